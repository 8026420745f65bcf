"""A case that has been read, and the parts into which it is cut for work."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Protocol

import polars as pl
from attrs import evolve, field, frozen

from dassa.engine.case.corrections import Changes
from dassa.engine.case.layout import Layout
from dassa.engine.case.origins import Origins
from dassa.engine.case.store import Store

DAY = "trading_day"
# The columns, and the fields of a finding, that say where a row belongs. A market uses those that it needs.
PLACE = (DAY, "period", "service", "direction")


@frozen
class Selection:
    """The part of a case to work on. Empty means all."""

    days: frozenset[dt.date] = frozenset()
    periods: frozenset[int] = frozenset()
    services: frozenset[str] = frozenset()
    directions: frozenset[str] = frozenset()

    def _wanted(self) -> dict[str, Collection[Any]]:
        chosen = self.days, self.periods, self.services, self.directions
        return {name: values for name, values in zip(PLACE, chosen, strict=True) if values}

    def apply(self, frame: pl.DataFrame) -> pl.DataFrame:
        tests = [pl.col(name).is_in(list(values)) for name, values in self._wanted().items() if name in frame.columns]
        return frame.filter(*tests) if tests and frame.height else frame

    def covers(self, row: Mapping[str, Any]) -> bool:
        return all(row[name] in values for name, values in self._wanted().items() if row.get(name) is not None)

    def __str__(self) -> str:
        return "; ".join(
            f"{name.removeprefix('trading_')} {', '.join(map(str, sorted(values)))}"
            for name, values in self._wanted().items()
        )


class Focus(Protocol):
    """Which rows of a long case are worth reading, for a question about a small part of it."""

    def rows(self, table: str, keys: pl.DataFrame, read: Store, given: Collection[str]) -> pl.Series: ...


@frozen
class Tables:
    """Typed frames for one trading day or less. A table that the case lacks is here, empty."""

    day: dt.date
    frames: Mapping[str, pl.DataFrame]
    given: frozenset[str]
    # Pairs of a published table and an auction for which it is treated as not published.
    set_aside: frozenset[tuple[str, tuple[Any, ...]]] = frozenset()
    # The table whose rows a frame really holds, where one stands in for another.
    stand_ins: Mapping[str, str] = field(factory=dict)

    def __getitem__(self, table: str) -> pl.DataFrame:
        return self.frames[table]

    def __contains__(self, table: str) -> bool:
        return table in self.given

    def publishes(self, table: str, auction: tuple[Any, ...]) -> bool:
        return table in self.given and (table, auction) not in self.set_aside

    def select(self, selection: Selection) -> Tables:
        frames = {
            name: selection.apply(frame) if DAY in frame.columns else frame for name, frame in self.frames.items()
        }
        return evolve(self, frames=frames)

    def only(self, keys: pl.DataFrame) -> Tables:
        """Just the rows of these auctions."""
        frames = {
            name: frame.join(keys, on=keys.columns, how="semi", maintain_order="left")
            if frame.height and set(keys.columns) <= set(frame.columns)
            else frame
            for name, frame in self.frames.items()
        }
        return evolve(self, frames=frames)

    def cited(self, table: str) -> pl.Expr:
        """The column that tells a derivation which table a row is from."""
        return pl.lit(self.stand_ins.get(table, table)).alias(f"{table}_table")


@frozen
class Case:
    """`files` names the files of each table given, in a phrase; `hashes` holds each file's SHA-256."""

    path: Path
    layout: Layout
    store: Store
    files: Mapping[str, str]
    hashes: Mapping[str, str]
    remarks: tuple[str, ...]
    unknown_published: tuple[str, ...]
    changes: Changes = field(factory=Changes)
    # What keeps the opinion from being clean: a stage or "case", and a sentence.
    doubts: tuple[tuple[str, str], ...] = ()
    origins: Origins = field(factory=Origins)
    # Where others' bids are withheld: the units whose rows can be audited.
    known_units: tuple[str, ...] | None = None
    # A mapping that was given in place of the case's own.
    mapping_path: Path | None = None
    # By table and column, the times that were given with no seconds.
    rough_times: Mapping[tuple[str, str], pl.Series] = field(factory=dict, kw_only=True)

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def published(self) -> list[str]:
        return [name for name, table in self.layout.tables.items() if table.stage and name in self.files]

    def place(self, table: str, number: int) -> tuple[str, int]:
        """The file and the row that a number in `<table>_row` stands for."""
        return self.origins.place(table, number, self.files[table])

    def cuts(self, selections: Iterable[Selection]) -> Iterator[Case]:
        """For each selection, a case in memory with only its days' rows, and those of no day."""
        days, store = None, self.store
        for selection in selections:
            if selection.days != days:
                days, store = selection.days, self.store.only(selection.days or self.store.days(*self.files))
            yield evolve(self, store=store)

    def on(self, day: dt.date) -> Tables:
        return Tables(day, {name: self.rows(name, day) for name in self.layout.tables}, frozenset(self.files))

    def rows(self, table: str, day: dt.date | None = None) -> pl.DataFrame:
        frame = self.store.get(table, day)
        if self.known_units is None or not self.layout.tables[table].stage or "unit" not in frame.columns:
            return frame
        return frame.filter(pl.col("unit").is_in(self.known_units))
