"""Holds a case's rows by table and trading day."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict

import polars as pl


class Store:
    def __init__(self, empties: dict[str, pl.DataFrame]) -> None:
        self._empties = empties
        self._parts: dict[tuple[str, dt.date | None], list[pl.DataFrame]] = defaultdict(list)
        self.rows: Counter[str] = Counter()

    def is_daily(self, table: str) -> bool:
        return "trading_day" in self._empties[table].columns

    def add(self, table: str, frame: pl.DataFrame) -> None:
        self.rows[table] += frame.height
        if self.is_daily(table):
            for (day,), part in frame.partition_by("trading_day", as_dict=True).items():
                self._parts[table, day].append(part)
        else:
            self._parts[table, None].append(frame)

    def days(self, *tables: str) -> list[dt.date]:
        return sorted({day for table, day in self._parts if day and table in tables})

    def get(self, table: str, day: dt.date | None = None) -> pl.DataFrame:
        """A day's rows; with no day, the rows that belong to none."""
        parts = self._parts.get((table, day if self.is_daily(table) else None))
        return stacked(parts) if parts else self._empties[table]


def stacked(frames: list[pl.DataFrame]) -> pl.DataFrame:
    """Frames end to end, each decimal column with the most places that any of them needs."""
    places: dict[str, int] = defaultdict(int)
    for frame in frames:
        for name, dtype in frame.schema.items():
            if isinstance(dtype, pl.Decimal):
                places[name] = max(places[name], dtype.scale)
    widened = [pl.col(name).cast(pl.Decimal(38, scale)) for name, scale in places.items()]
    return pl.concat([frame.with_columns(widened) for frame in frames])
