"""`dassa.write_example`: a synthetic case to try the commands on."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

import polars as pl

from dassa.engine.contract import Rows, market_named
from dassa.pipeline.inputs import DEFAULT_MARKET, PathLike, open_rulebook
from dassa.pipeline.rerun import rerun
from dassa.reports.folder import Folder
from dassa.reports.sheets import write_csv
from dassa.rules.language.values import digits

_ABOUT = """\
A synthetic case, written by `dassa example`. Every unit, party, bid and price in it is made up,
and its published tables come from `dassa rerun`.
"""


def write_example(folder: PathLike, *, faults: bool = False, market: str = DEFAULT_MARKET) -> list[str]:
    """Write a case whose published results keep the rules or, with `faults`, break a few. Returns those planted."""
    return write_synthetic(Path(folder), faults=faults, market=market)


def write_synthetic(
    out: Path, *recipe: Any, faults: bool = False, market: str = DEFAULT_MARKET, workers: int = 1
) -> list[str]:
    """`recipe` is passed to the market's own example, where that takes one."""
    book, kind = open_rulebook(market=market), market_named(market)
    with Folder(out, "example-manifest.json", {}) as folder:

        def results() -> Mapping[str, pl.DataFrame]:
            return rerun(folder.staging, market=market, workers=workers).tables

        for name, rows in kind.example(book, results, *recipe):
            with folder.path(f"{name}.csv").open("ab") as file:
                _as_text(rows).write_csv(file, include_header=not file.tell())
        for name, frame in results().items():
            if name not in kind.not_in_example and not folder.path(f"{name}.csv").exists():
                write_csv(frame, folder.path(f"{name}.csv"))
        planted = []
        if faults:
            paths = sorted(folder.staging.glob("*.csv"))
            tables = {path.stem: pl.read_csv(path.read_bytes(), infer_schema=False).to_dicts() for path in paths}
            planted = kind.plant_faults(tables)
            for name in (name for name in tables if tables[name]):
                _as_text(tables[name]).write_csv(folder.path(f"{name}.csv"))
        listed = "\nFaults planted:\n\n" * bool(planted) + "".join(f"- {text}\n" for text in planted)
        folder.path("ABOUT.md").write_text(_ABOUT + listed, encoding="utf-8", newline="\n")
    return planted


def _as_text(rows: Rows | pl.DataFrame) -> pl.DataFrame:
    if isinstance(rows, pl.DataFrame):
        return rows

    def text(cell: object) -> str | None:
        return digits(cell) if isinstance(cell, Fraction) else None if cell in (None, "") else str(cell)

    names = dict.fromkeys((name for row in rows for name in row), pl.String)
    return pl.DataFrame([[text(row.get(name)) for name in names] for row in rows], names, orient="row")
