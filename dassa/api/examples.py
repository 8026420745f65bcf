"""`dassa.write_example`: a synthetic case to try the commands on."""

from __future__ import annotations

import datetime as dt
from pathlib import Path

import polars as pl

from dassa.api.inputs import PathLike, open_rulebook
from dassa.api.rerunning import rerun
from dassa.engine.synthetic.faults import plant_faults
from dassa.engine.synthetic.inputs import Recipe, daily_tables, standing_tables
from dassa.reports.folder import Folder
from dassa.reports.sheets import write_csv

_ABOUT = """\
A synthetic case, written by `dassa example`. Every unit, party, bid and price in it is made up,
and its published tables come from `dassa rerun`.
"""


def write_example(folder: PathLike, *, faults: bool = False) -> list[str]:
    """Write a case whose published results keep the rules or, with `faults`, break a few. Returns those planted."""
    return write_synthetic(Path(folder), Recipe(), faults=faults)


def write_synthetic(out: Path, recipe: Recipe, *, faults: bool = False, workers: int = 1) -> list[str]:
    book = open_rulebook()
    with Folder(out, "example-manifest.json", {}) as folder:
        frames = standing_tables(recipe, book.on(recipe.first_day))
        for name, frame in frames.items():
            write_csv(frame, folder.path(f"{name}.csv"))
        for offset in range(recipe.days):
            day = recipe.first_day + dt.timedelta(days=offset)
            for name, frame in daily_tables(recipe, day, book.on(day)).items():
                frames[name] = frame
                with folder.path(f"{name}.csv").open("ab") as file:
                    frame.write_csv(file, include_header=not offset)
        published = {
            name: frame.cast(pl.String) for name, frame in rerun(folder.staging, workers=workers).tables.items()
        }
        # Totals are left out, so that an award changed by hand is one fault.
        del published["published_volumes"]
        frames |= published
        planted = plant_faults(frames) if faults else []
        for name in published:
            write_csv(frames[name], folder.path(f"{name}.csv"))
        listed = "".join(f"- {text}\n" for text in planted)
        folder.path("ABOUT.md").write_text(
            _ABOUT + (f"\nFaults planted:\n\n{listed}" if planted else ""), encoding="utf-8"
        )
    return planted
