"""`dassa.write_example`: a synthetic case to try the commands on."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from pathlib import Path

import polars as pl

from dassa.engine.markets.dassa.example.faults import plant_faults
from dassa.engine.markets.dassa.example.inputs import Recipe, daily_tables, standing_tables
from dassa.engine.markets.dassa.example.settlement import later_tables, record_tables
from dassa.pipeline.inputs import DASSA, PathLike, open_rulebook
from dassa.pipeline.neighbours import write_tables
from dassa.pipeline.rerun import rerun
from dassa.reports.folder import Folder
from dassa.reports.sheets import write_csv

# These repeat other tables, so a figure changed by hand would be two faults.
_LEFT_OUT = ("published_volumes", "published_rad_report")
_ABOUT = """\
A synthetic case, written by `dassa example`. Every unit, party, bid and price in it is made up,
and its published tables come from `dassa rerun`.
"""


def write_example(folder: PathLike, *, faults: bool = False, market: str = DASSA) -> list[str]:
    """Write a case whose published results keep the rules or, with `faults`, break a few. Returns those planted."""
    if market == DASSA:
        return write_synthetic(Path(folder), Recipe(), faults=faults)
    open_rulebook(market=market)
    with Folder(Path(folder), "example-manifest.json", {}) as out:
        return _described(out, write_tables(out, market, faults=faults))


def _described(folder: Folder, planted: list[str]) -> list[str]:
    listed = "".join(f"- {text}\n" for text in planted)
    folder.path("ABOUT.md").write_text(_ABOUT + (f"\nFaults planted:\n\n{listed}" if planted else ""), encoding="utf-8")
    return planted


def write_synthetic(out: Path, recipe: Recipe, *, faults: bool = False, workers: int = 1) -> list[str]:
    book = open_rulebook()
    days = [recipe.first_day + dt.timedelta(days=offset) for offset in range(recipe.days)]
    with Folder(out, "example-manifest.json", {}) as folder:
        latest: dict[str, pl.DataFrame] = {}

        def append(frames: Mapping[str, pl.DataFrame]) -> None:
            for name, frame in frames.items():
                with folder.path(f"{name}.csv").open("ab") as file:
                    frame.write_csv(file, include_header=name not in latest)
                latest[name] = frame

        append(standing_tables(recipe, book.on(days[0])))
        requirements = {}
        for day in days:
            append(daily_tables(recipe, day, book.on(day)))
            requirements[day] = latest["requirements"]
        tables = rerun(folder.staging, workers=workers).tables
        if recipe.settled:
            append(record_tables(recipe, book.on(days[0])))
            for day in days:
                append(
                    later_tables(
                        recipe, day, book.on(day), requirements[day], tables["published_orders"].filter(trading_day=day)
                    )
                )
            tables = rerun(folder.staging, workers=workers).tables
        for name in (name for name in tables if name not in _LEFT_OUT):
            write_csv(tables[name], folder.path(f"{name}.csv"))
        return _described(folder, _plant(folder) if faults else [])


def _plant(folder: Folder) -> list[str]:
    frames = {path.stem: pl.read_csv(path, infer_schema=False) for path in folder.staging.glob("*.csv")}
    planted = plant_faults(frames)
    for name, frame in frames.items():
        frame.write_csv(folder.path(f"{name}.csv"))
    return planted
