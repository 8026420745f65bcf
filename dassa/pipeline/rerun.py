"""`dassa.rerun`: work out the published tables from the inputs alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl
from attrs import field, frozen

from dassa.engine.case.store import stacked
from dassa.engine.markets.dassa.charges.supplier_charge import Charges
from dassa.engine.markets.dassa.rerun import rerun_part
from dassa.engine.markets.dassa.settlement.rad_report import by_month
from dassa.engine.markets.dassa.settlement.scalars import SCALARS
from dassa.pipeline.inputs import DASSA, Overlays, PathLike, Settings, open_case, select
from dassa.pipeline.months import monthly_scalars
from dassa.pipeline.neighbours import open_market, published_tables
from dassa.reports.folder import Folder
from dassa.reports.manifest import provenance
from dassa.reports.sheets import write_csv
from dassa.rules.problems import InputError, Problem
from dassa.runner.parts import Progress, is_long, plan
from dassa.runner.resuming import Checkpoints
from dassa.runner.workers import Crew

_CHARGES = {"published_charge_rates": "rate_eur", "published_charges": "amount", "published_monthly_charges": "amount"}


@frozen
class Rerun:
    """`tables` holds the published tables, `ledgers` the working ones, and `omissions` what was left out."""

    tables: Mapping[str, pl.DataFrame]
    ledgers: Mapping[str, pl.DataFrame]
    omissions: tuple[str, ...]
    _provenance: Mapping[str, Any] = field(repr=False)
    _checkpoints: Checkpoints | None = field(repr=False)

    def write(self, out: PathLike) -> None:
        with Folder(Path(out), "rerun-manifest.json", {**self._provenance, "omissions": self.omissions}) as folder:
            for name, frame in {**self.tables, **self.ledgers}.items():
                write_csv(frame, folder.path(f"{name}.csv"))
        if self._checkpoints:
            self._checkpoints.discard()


def rerun(
    case: PathLike,
    *,
    market: str = DASSA,
    rules: Overlays = (),
    settings: Settings | None = None,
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
    opened, book = open_case(case, rules, settings, published=False, market=market)
    selection = select(book, days, periods, services)
    if market != DASSA:
        results, left_out = published_tables(open_market(opened, book, selection))
        return Rerun(results, {}, tuple(left_out), provenance(opened, book, str(selection)), None)
    planned, settled = plan(opened, selection), "availability" in opened.files
    saved = Checkpoints(opened, book, "rerun", selection, reduce) if resume and is_long(planned) else None
    with Crew(workers, scheduler, saved) as crew:
        scalars = monthly_scalars(opened, book, planned, crew, needed=settled)
        job = partial(rerun_part, book=book, scalars=scalars, reduce=reduce)
        parts = list(crew.work("rerun", job, opened, planned, progress))
    frames = {name: [part.frames[name] for part in parts] for name in (parts[0].frames if parts else ())}
    omissions = [text for part in parts for text in part.omissions]
    for name, frame in Charges(opened, book).published_tables().items():
        frames[name] = [selection.apply(frame).drop_nulls(_CHARGES[name])]
        if untold := selection.apply(frame)[_CHARGES[name]].null_count():
            omissions.append(f"{untold:,} row(s) of {name} lack a quantity, a forecast or a rate")
    if not frames:
        raise InputError([Problem(opened.name, "the case holds no inputs from which to work out a result")])
    if settled and parts:
        months = {part.day.replace(day=1): book.on(part.day) for part in planned}
        frames["published_scalars"] = [
            selection.apply(scalars.of(month, rules)).with_columns(month=month).drop_nulls(SCALARS)
            for month, rules in months.items()
        ]
    ledgers = {"holdings": stacked(frames["holdings"])} if parts else {}
    if "published_rad_report" in frames:
        ledgers["rad_months"] = by_month(stacked(frames["published_rad_report"]))
    tables = {
        name: stacked([frame.select(list(opened.layout.columns(name))) for frame in frames[name]])
        for name in opened.layout.tables
        if name in frames
    }
    return Rerun(tables, ledgers, tuple(omissions), provenance(opened, book, str(selection)), saved)
