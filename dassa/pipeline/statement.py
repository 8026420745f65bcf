"""`dassa.statement`: one party's payments and charges."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl
from attrs import field, frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.store import stacked
from dassa.explain.markets.dassa.statement import statement_lines
from dassa.pipeline.inputs import Overlays, PathLike, Settings, open_case, open_market, select
from dassa.reports.statement import write_statement
from dassa.rules.book import Rulebook
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted
from dassa.runner.workers import Progress, Workers


@frozen
class Statement:
    """`lines` has a row for each payment and charge, with its factors. Charges are negative."""

    party: str
    days: tuple[dt.date, ...]
    lines: pl.DataFrame
    _book: Rulebook = field(repr=False)

    def write(self, out: PathLike, *, pdf: bool = True) -> list[str]:
        """Write the statement as HTML, PDF and xlsx. Returns warnings, such as why there is no PDF."""
        return write_statement(self.party, self.days, self.lines, self._book, Path(out), pdf=pdf)


def statement(
    case: PathLike,
    *,
    party: str,
    rules: Overlays = (),
    settings: Settings | None = None,
    days: Iterable[dt.date | str] = (),
    workers: int = 1,
    progress: Progress | None = None,
) -> Statement:
    """Raises InputError where the case cannot be used or has no such party."""
    opened, book = open_case(case, rules, settings)
    parties = sorted(set(opened.store.get("units")["party"]))
    if party not in parties:
        raise InputError([Problem("--party", f"`units` has no party {quoted(party)}", suggest(party, parties[:200]))])
    whole = open_market(opened, book, select(book, days))
    if not whole.parts():
        raise InputError([Problem(opened.name, "the case holds no auction")])
    with Workers(workers) as runner:
        job = partial(_lines, book, whole.prepare(runner, "payments"), party)
        lines = stacked(list(runner("statement", job, opened, whole.parts(), progress)))
    return Statement(party, tuple(whole.days()), lines, book)


def _lines(book: Rulebook, shared: Any, party: str, case: Case, selection: Selection) -> pl.DataFrame:
    return statement_lines(case.on(min(selection.days)).select(selection), book, shared, party)
