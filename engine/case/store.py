"""Holds a case's rows by table and trading day: in memory while they are few, and then on disk."""

from __future__ import annotations

import datetime as dt
import tempfile
from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cached_property
from pathlib import Path

import polars as pl

from dassa.engine.case.scratch import Scratch
from dassa.rules.problems import InputError, Problem

BYTES_IN_MEMORY = 200 * 2**20


class Store:
    def __init__(self, empties: dict[str, pl.DataFrame]) -> None:
        self._empties = empties
        self._parts: dict[tuple[str, dt.date | None], list[pl.DataFrame | Path]] = defaultdict(list)
        self._bytes = self._files = 0
        self.rows: Counter[str] = Counter()

    def is_daily(self, table: str) -> bool:
        return "trading_day" in self._empties[table].columns

    def add(self, table: str, frame: pl.DataFrame) -> None:
        self.rows[table] += frame.height
        if self.is_daily(table):
            for (day,), part in frame.partition_by("trading_day", as_dict=True).items():
                self._parts[table, day].append(self._kept(part))
        else:
            self._parts[table, None].append(frame)

    @cached_property
    def _scratch(self) -> Scratch:
        return Scratch()

    def _kept(self, part: pl.DataFrame) -> pl.DataFrame | Path:
        if self._bytes + part.estimated_size() <= BYTES_IN_MEMORY:
            self._bytes += int(part.estimated_size())
            return part
        self._files += 1
        try:
            path = self._scratch.path / f"{self._files}.arrow"
            part.write_ipc(path, compression="lz4")
        except OSError as error:
            cause = f"a long case is kept in temporary files, and none can be written ({error.strerror or error})"
            raise InputError([Problem(tempfile.gettempdir(), cause, "free some space, or set TMPDIR")]) from None
        return path

    def only(self, days: Collection[dt.date]) -> Store:
        store = Store(self._empties)
        store.rows = self.rows
        store._parts.update({key: [self.get(*key)] for key in self._parts if key[1] is None or key[1] in days})
        return store

    def days(self, *tables: str) -> list[dt.date]:
        return sorted({day for table, day in self._parts if day and table in tables})

    def get(self, table: str, day: dt.date | None = None) -> pl.DataFrame:
        """A day's rows; with no day, the rows that belong to none."""
        parts = self._parts.get((table, day if self.is_daily(table) else None), ())
        frames = [pl.read_ipc(part) if isinstance(part, Path) else part for part in parts]
        return stacked(frames) if len(frames) > 1 else frames[0] if frames else self._empties[table]


def stacked(frames: list[pl.DataFrame]) -> pl.DataFrame:
    """Frames end to end, each decimal column with the most places that any of them needs."""
    places: dict[str, int] = defaultdict(int)
    for frame in frames:
        for name, dtype in frame.schema.items():
            if isinstance(dtype, pl.Decimal):
                places[name] = max(places[name], dtype.scale)
    widened = [pl.col(name).cast(pl.Decimal(38, scale)) for name, scale in places.items()]
    return pl.concat([frame.with_columns(widened) for frame in frames])
