"""`dassa.rerun`: work out the published tables from the inputs alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl
from attrs import field, frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.contract import Options, Results, Rows, market_named
from dassa.engine.judging.omissions import Omission, worded
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_market, select
from dassa.reports.folder import Folder
from dassa.reports.manifest import provenance
from dassa.reports.sheets import write_csv
from dassa.rules.book import Rulebook
from dassa.runner.resuming import Checkpoints
from dassa.runner.workers import Progress, Workers


@frozen
class Rerun:
    """`tables` holds the published tables, `ledgers` the working ones, and `omissions` what was left out."""

    tables: Mapping[str, pl.DataFrame]
    ledgers: Mapping[str, pl.DataFrame]
    omissions: tuple[str, ...]
    _provenance: Mapping[str, Any] = field(repr=False)
    _checkpoints: Checkpoints | None = field(repr=False)

    @property
    def resumed(self) -> bool:
        """Whether some of the work was taken over from an interrupted run."""
        return bool(self._checkpoints and self._checkpoints.resumed)

    def write(self, out: PathLike) -> None:
        with Folder(Path(out), "rerun-manifest.json", {**self._provenance, "omissions": self.omissions}) as folder:
            for name, frame in {**self.tables, **self.ledgers}.items():
                write_csv(frame, folder.path(f"{name}.csv"))
        if self._checkpoints:
            self._checkpoints.discard()


def rerun(
    case: PathLike,
    *,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
    days: Iterable[dt.date | str] = (),
    periods: Iterable[int] = (),
    services: Iterable[str] = (),
    reduce: bool = True,
    workers: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
    progress: Progress | None = None,
) -> Rerun:
    """Raises InputError where the case cannot be used."""
    opened, book = open_case(case, rules, settings, published=False, market=market, mapping=mapping)
    selection, options = select(book, days, periods, services), Options(reduce=reduce)
    whole = open_market(opened, book, selection, options)
    parts = whole.parts()
    saved = Checkpoints.of(opened, book, parts, "rerun", selection, options) if resume else None
    pieces: dict[str, list[pl.DataFrame]] = {}
    omissions: list[str | Omission] = []
    with Workers(workers, scheduler, saved) as runner:
        shared = whole.prepare(runner, "results")
        for own, left_out in runner("rerun", partial(_rerun_part, book, options, shared), opened, parts, progress):
            omissions += left_out
            for name, frame in own.items():
                pieces.setdefault(name, []).append(frame)
    frames = {name: stacked(each) for name, each in pieces.items()}
    rest = whole.case_results(shared, frames)
    frames |= _framed(rest, opened, book, selection)
    published = [name for name, table in opened.layout.tables.items() if name in frames and table.stage]
    tables = {name: frames.pop(name) for name in published}
    omitted = tuple(worded([*omissions, *rest.omissions]))
    return Rerun(tables, frames, omitted, provenance(opened, book, str(selection)), saved)


def _rerun_part(
    book: Rulebook, options: Options, shared: Any, case: Case, selection: Selection
) -> tuple[dict[str, pl.DataFrame], Sequence[str | Omission]]:
    results = market_named(book.market)(case, book, selection, options).run(shared).results()
    return _framed(results, case, book, selection), results.omissions


def _framed(results: Results, case: Case, book: Rulebook, selection: Selection) -> dict[str, pl.DataFrame]:
    """A published table gets its own columns, in order. A working table stays as it is."""

    def frame(name: str, rows: Rows | pl.DataFrame) -> pl.DataFrame:
        if isinstance(rows, pl.DataFrame):
            return rows.select(list(case.layout.columns(name))) if name.startswith("published_") else rows
        columns = case.layout.columns(name)
        schema = {
            heading: pl.Decimal(38, 2) if each.currency else each.dtype(book.lists) for heading, each in columns.items()
        }
        return selection.apply(exact_frame([[row.get(heading) for heading in schema] for row in rows], schema))

    return {name: frame(name, rows) for name, rows in results.tables.items()}
