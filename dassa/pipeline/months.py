"""The one step that crosses days: each unit's monthly record, for the scalars."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Case, Selection, Tables
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.focus import Focus
from dassa.engine.markets.dassa.register.entries import ENTRY
from dassa.engine.markets.dassa.settlement.chain import Chain
from dassa.engine.markets.dassa.settlement.scalars import RECORD, Scalars, months_before
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook
from dassa.runner.parts import Part, plan
from dassa.runner.workers import Crew

_UNDATED = ("qualifications", "history", "incidents", "published_scalars")


def _record(tables: Tables, book: Rulebook) -> pl.DataFrame:
    return Chain.of(tables, Judge(book.on(tables.day)), Solver()).record()


def monthly_scalars(
    case: Case, book: Rulebook, parts: Sequence[Part], crew: Crew | None = None, *, needed: bool
) -> Scalars:
    """From all of the case's periods in the months that bear on these parts, whichever of them are selected."""
    record = pl.DataFrame(schema=RECORD)
    products = evolve(parts[0].selection, days=frozenset(), periods=frozenset()) if parts else Selection()
    if needed and parts:
        reach = range(len(book.lists["month_back"]))
        months = {months_before(part.day.replace(day=1), count) for part in parts for count in reach}
        days = plan(case, products, whole_days=True, within=months)
        for sums in (crew or Crew()).work("record", partial(_record, book=book), case, days):
            record = stacked([record, sums]).group_by(*ENTRY, "month").sum()
    return Scalars(record, undated(case, products))


def undated(case: Case, products: Selection) -> dict[str, pl.DataFrame]:
    return {name: products.apply(case.rows(name)) for name in _UNDATED}


def focus_on(selection: Selection, book: Rulebook, *, and_later: bool) -> Focus:
    """One day's selection, with the months behind its scalars and, `and_later`, those whose scalars it is behind."""
    month, reach = min(selection.days).replace(day=1), len(book.lists["month_back"]) - 1
    return Focus(selection, months_before(month, reach), months_before(month, -reach * and_later), not and_later)
