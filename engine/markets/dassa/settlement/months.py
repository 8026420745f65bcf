"""The one step that crosses days: each unit's monthly record, for the scalars."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from functools import partial

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.store import stacked
from dassa.engine.contract import Runner, in_turn
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.parts import plan
from dassa.engine.markets.dassa.register.entries import ENTRY
from dassa.engine.markets.dassa.settlement.scalars import RECORD, Scalars, months_before
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook

_UNDATED = ("qualifications", "history", "incidents", "published_scalars")


def _record(book: Rulebook, case: Case, selection: Selection) -> pl.DataFrame:
    (day,) = selection.days
    return Stages.of(case.on(day).select(selection), Judge(book.on(day)), Solver()).record()


def monthly_scalars(
    case: Case, book: Rulebook, days: Sequence[dt.date], selection: Selection, runner: Runner = in_turn, *, needed: bool
) -> Scalars:
    """From all of the case's periods in the months that bear on these days, whichever of them are selected."""
    record = pl.DataFrame(schema=RECORD)
    products = evolve(selection, days=frozenset(), periods=frozenset()) if days else Selection()
    if needed and days:
        reach = range(len(book.lists["month_back"]))
        months = {months_before(day.replace(day=1), count) for day in days for count in reach}
        for sums in runner(
            "record", partial(_record, book), case, plan(case, products, whole_days=True, within=months)
        ):
            record = stacked([record, sums]).group_by(*ENTRY, "month").sum()
    return Scalars(record, undated(case, products))


def undated(case: Case, products: Selection) -> dict[str, pl.DataFrame]:
    return {name: products.apply(case.rows(name)) for name in _UNDATED}
