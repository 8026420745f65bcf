"""`dassa.statement`: one party's payments and charges."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import polars as pl
from attrs import field, frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.store import stacked
from dassa.explain.disputes.corrections import parties_of
from dassa.explain.explainer import explainer_for
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_market, select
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
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    days: Iterable[dt.date | str] = (),
    workers: int = 1,
    progress: Progress | None = None,
) -> Statement:
    """Raises InputError where the case cannot be used or has no such party."""
    opened, book = open_case(case, rules, settings, market=market)
    if owners := set(parties_of(opened).values()):
        _require(party, owners, "`units` has no party")
    whole = open_market(opened, book, select(book, days))
    if not (parts := whole.parts()):
        raise InputError([Problem(opened.name, f"the case holds no {book.about.counts}")])
    with Workers(workers) as runner:
        shared = whole.prepare(runner, "payments")
        lines = stacked(list(runner("statement", partial(_lines, book, shared, party), opened, parts, progress)))
    if lines.is_empty() and not owners:
        paid = {each.party for run in whole.runs(shared) for each in run.payments()}
        _require(party, paid, "the case has no payment or charge for")
    return Statement(party, tuple(whole.days()), lines, book)


def _require(party: str, known: set[str], cause: str) -> None:
    if party not in known:
        raise InputError([Problem("--party", f"{cause} {quoted(party)}", suggest(party, sorted(known)[:200]))])


def _lines(book: Rulebook, shared: object, party: str, case: Case, selection: Selection) -> pl.DataFrame:
    return explainer_for(book.market).statement(open_market(case, book, selection).run(shared), party)
