"""`dassa.statement`: one party's payments and charges."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import polars as pl
from attrs import field, frozen

from dassa.engine.case.store import stacked
from dassa.explain.markets.dassa.statement import statement_lines
from dassa.pipeline.inputs import Overlays, PathLike, Settings, open_case, select
from dassa.pipeline.months import monthly_scalars
from dassa.reports.statement import write_statement
from dassa.rules.book import Rulebook
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted
from dassa.runner.parts import Progress, plan
from dassa.runner.workers import Crew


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
    parts = plan(opened, select(book, days))
    if not parts:
        raise InputError([Problem(opened.name, "the case holds no auction")])
    with Crew(workers) as crew:
        scalars = monthly_scalars(opened, book, parts, crew, needed=True)
        job = partial(statement_lines, book=book, scalars=scalars, party=party)
        lines = stacked(list(crew.work("statement", job, opened, parts, progress)))
    return Statement(party, tuple(sorted({part.day for part in parts})), lines, book)
