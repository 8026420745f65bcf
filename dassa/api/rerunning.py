"""`dassa.rerun`: work out the published tables from the inputs alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl
from attrs import field, frozen

from dassa.api.inputs import Overlays, PathLike, Settings, open_case, select
from dassa.api.work import Progress, plan, work_through
from dassa.engine.case.store import stacked
from dassa.engine.rerun import rerun_part
from dassa.reports.folder import Folder
from dassa.reports.manifest import provenance
from dassa.reports.sheets import write_csv


@frozen
class Rerun:
    """`tables` maps each published table's name to its rows; `omissions` says what the inputs did not allow."""

    tables: Mapping[str, pl.DataFrame]
    omissions: tuple[str, ...]
    _provenance: Mapping[str, Any] = field(repr=False)

    def write(self, out: PathLike) -> None:
        with Folder(Path(out), "rerun-manifest.json", {**self._provenance, "omissions": self.omissions}) as folder:
            for name, frame in self.tables.items():
                write_csv(frame, folder.path(f"{name}.csv"))


def rerun(
    case: PathLike,
    *,
    rules: Overlays = (),
    settings: Settings | None = None,
    days: Iterable[dt.date | str] = (),
    periods: Iterable[int] = (),
    services: Iterable[str] = (),
    reduce: bool = True,
    workers: int = 1,
    progress: Progress | None = None,
) -> Rerun:
    """Raises InputError where the case cannot be used."""
    opened, book = open_case(case, rules, settings, published=False)
    selection = select(book, days, periods, services)
    job = partial(rerun_part, book=book, reduce=reduce)
    parts = list(work_through(job, opened, plan(opened, selection), workers, progress))
    tables = {
        name: stacked([part.frames[name] for part in parts if name in part.frames]).select(
            list(opened.layout.columns(name))
        )
        for name in opened.layout.tables
        if any(name in part.frames for part in parts)
    }
    omissions = tuple(text for part in parts for text in part.omissions)
    return Rerun(tables, omissions, provenance(opened, book, str(selection)))
