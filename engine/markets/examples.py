"""A small synthetic case that is written out, with its faults, in the `example.yaml` beside a market's class."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from dassa.engine.contract import Market


class WithWrittenExample(Market):
    @classmethod
    def _written(cls, section: str) -> Any:
        """Every cell is read as text."""
        text = Path(inspect.getfile(cls)).with_name("example.yaml").read_text(encoding="utf-8")
        return yaml.load(text, yaml.BaseLoader)[section]

    @classmethod
    def example(cls, *_: object) -> Iterator[tuple[str, pl.DataFrame]]:
        return ((name, pl.read_csv(text.encode(), infer_schema=False)) for name, text in cls._written("tables").items())

    @classmethod
    def plant_faults(cls, tables: dict[str, list[dict[str, Any]]], /) -> list[str]:
        for fault in (faults := cls._written("faults")):
            row = next(row for row in tables[fault["table"]] if fault["where"].items() <= row.items())
            row |= fault.get("set", {})
            row |= {name: Decimal(row[name]) + Decimal(more) for name, more in fault.get("add", {}).items()}
            if "remove" in fault:
                tables[fault["table"]].remove(row)
        return [fault["says"] for fault in faults]
