"""A dispute's corrections: rows that replace those of the case with the same key, or take them away."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import polars as pl
from attrs import field, frozen


@frozen
class Corrections:
    """Each is a folder, a zip or a workbook of tables."""

    rows: Path | None = None
    removals: Path | None = None
    # If not, they are only kept out of a case in whose folder they lie.
    applied: bool = field(default=True, kw_only=True)

    def unapplied(self) -> Corrections:
        return Corrections(self.rows, self.removals, applied=False)

    def within(self, case: Path) -> list[str]:
        paths, home = (each.resolve() for each in (self.rows, self.removals) if each), case.resolve()
        return [path.relative_to(home).as_posix() for path in paths if home in path.parents]


@frozen
class Changes:
    added: dict[str, pl.DataFrame] = field(factory=dict)
    removed: dict[str, pl.DataFrame] = field(factory=dict)
    hashes: dict[str, str] = field(factory=dict)

    def applied(self, table: str, key: Sequence[str], frames: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        """A corrected row's number is made negative, which is how a derivation knows to cite the corrections."""
        for frame in frames:
            for gone in (each[table] for each in (self.added, self.removed) if table in each):
                frame = frame.join(gone, on=key, how="anti", nulls_equal=True, maintain_order="left")
            yield frame
        if table in self.added:
            yield self.added[table].with_columns(-pl.col(f"{table}_row"))
