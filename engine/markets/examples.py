"""A market's small synthetic case, whose input tables are written out in its `example.yaml`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import polars as pl
import yaml

Cells = Mapping[str, list[dict[str, Any]]]


def example_beside(file: str) -> Callable[..., Iterator[tuple[str, pl.DataFrame]]]:
    def example(*_: object) -> Iterator[tuple[str, pl.DataFrame]]:
        tables = yaml.safe_load(Path(file).with_name("example.yaml").read_text(encoding="utf-8"))
        return ((name, pl.read_csv(text.encode(), infer_schema=False)) for name, text in tables.items())

    return example


def row_where(rows: list[dict[str, Any]], **cells: str) -> dict[str, Any]:
    return next(row for row in rows if cells.items() <= row.items())
