"""Which file and row a row's number stands for, in a table that comes in several files or sheets."""

from __future__ import annotations

import re

import polars as pl
from attrs import define, field

# A row's number is its own, plus this for each place that its file has among the table's. A lone file has place 0.
_STRIDE = 2**32
_FILE = re.compile(r"file ([0-9]{1,9}) of `(\w+)`")


def part_and_row(number: int) -> tuple[int, int]:
    return divmod(abs(number), _STRIDE)


def part_of(number: pl.Expr) -> pl.Expr:
    return number.abs() // _STRIDE


def number_of(part: int, row: int) -> int:
    return part * _STRIDE + row


def row_named(table: str, number: int) -> str:
    """For a sentence written with no case at hand. `Origins.spelt` later puts in the file's name."""
    part, row = part_and_row(number)
    return f"row {row} of file {part} of `{table}`" if part else f"row {row}"


@define
class Origins:
    parts: dict[str, list[str]] = field(factory=dict)
    # By file: the operator's own heading for each column that a mapping renames.
    headings: dict[str, dict[str, str]] = field(factory=dict)

    def numbering(self, table: str, label: str) -> pl.Expr:
        """Gives a file's rows their numbers. A new file becomes the table's next part."""
        if label not in (labels := self.parts.setdefault(table, [])):
            labels.append(label)
        return pl.col(f"{table}_row") + number_of(labels.index(label) + 1, 0)

    def file(self, table: str, part: int) -> str:
        """Empty where the table has only one."""
        labels = self.parts.get(table, ())
        return labels[part - 1] if 0 < part <= len(labels) else ""

    def place(self, table: str, number: int, whole: str) -> tuple[str, int]:
        """The file and its row. `whole` names the table's files together."""
        part, row = part_and_row(number)
        return self.file(table, part) or "the corrections to " * (number < 0) + whole, row

    def spelt(self, text: str) -> str:
        return _FILE.sub(lambda found: self.file(found[2], int(found[1])) or found[0], text)
