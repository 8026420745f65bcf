"""Matches references that a spreadsheet has respelt, as `101` for `000101`, to the rows that they refer to."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import polars as pl

from dassa.engine.case.layout import Layout
from dassa.engine.case.origins import part_and_row, row_named
from dassa.engine.case.store import Store
from dassa.engine.case.table import TableReader
from dassa.rules.problems import quoted

_OWNERS = {"unit", "seller", "bidder", "party", "holder"}
# All that a spreadsheet could have touched, or made.
_AT_RISK = r"""^(['=]|[0-9][0-9.,]*$)"""
_RESPELT = r"^(['=0]|.*[.,])"
_HINT = "export the file again, with the column formatted as text"


def _bare(text: pl.Expr) -> pl.Expr:
    """What is the same however a spreadsheet has written it."""
    text = text.str.replace(r'^="(.*)"$', "${1}").str.replace("^'", "")
    grouped = text.str.contains(r"^[0-9]{1,3}(,[0-9]{3})+(\.0+)?$")
    text = pl.when(grouped).then(text.str.replace_all(",", "")).otherwise(text)
    return text.str.replace(r"^0*([0-9]+)([.,]0{1,2})?$", "${1}")


def _kept(text: pl.Expr) -> pl.Expr:
    """A spreadsheet keeps 15 digits of a number, and writes zeros for the rest."""
    bare = _bare(text)
    cut = bare.str.head(15) + bare.str.slice(15).str.replace_all(".", "0")
    return pl.when(bare.str.contains("^[0-9]+$")).then(cut).otherwise(bare)


def homes(layout: Layout, table: str) -> dict[str, tuple[str, list[str]]]:
    """For each column that refers to rows of other tables: their column, and those tables."""
    entry, columns, found = layout.tables[table], layout.columns(table), {}
    inputs = {name: each for name, each in layout.tables.items() if not each.stage}
    for column in (name for name, each in columns.items() if each.type == "text"):
        target = "unit" if column in ("seller", "buyer") else "_".join(column.split("_")[-2:])
        if target.endswith("_id"):
            owners = [name for name, each in inputs.items() if target in each.key and _OWNERS & {*layout.columns(name)}]
            tables = [entry.belongs_to] if entry.belongs_to in owners else owners
        else:
            registers = (
                ["units"] if "units" in inputs else [name for name, each in inputs.items() if target in each.key]
            )
            tables = [name for name in registers[:1] if target in _OWNERS & {*layout.columns(name)}]
        if tables and table not in tables:
            found[column] = target, tables
    return found


class References:
    """A table must be in the store before any that refers to it is `matched`."""

    def __init__(self, reader: TableReader, store: Store) -> None:
        self._reader, self._store = reader, store
        self._known: dict[tuple[str, ...], pl.Series] = {}

    def _frames(self, table: str) -> Iterator[pl.DataFrame]:
        return (self._store.get(table, day) for day in (None, *self._store.days(table)))

    def _names(self, column: str, tables: list[str]) -> pl.Series:
        if (key := (column, *tables)) not in self._known:
            frames = (frame for table in tables for frame in self._frames(table))
            self._known[key] = pl.concat([frame[column].unique() for frame in frames]).unique()
        return self._known[key]

    def matched(self, table: str, label: str, frame: pl.DataFrame) -> pl.DataFrame:
        for column, (target, tables) in homes(self._reader.layout, table).items():
            at_risk = frame[column].filter(frame[column].str.contains(_AT_RISK)).unique()
            if at_risk.is_empty():
                continue
            known = self._names(target, tables)
            if (strays := at_risk.filter(~at_risk.is_in(known.implode()))).is_empty():
                continue
            new, old = pl.col("given"), pl.col("meant")
            pairs = (
                strays.to_frame("given")
                .join(known.to_frame("meant"), left_on=_kept(new), right_on=_kept(old))
                .filter((_bare(new) == _bare(old)) | (_bare(new) == _kept(old)) | (_bare(old) == _kept(new)))
                .group_by("given")
                .agg(pl.col("meant").sort())
            )
            meant: dict[str, list[str]] = dict(pairs.sort("given").iter_rows())
            unclear = frame.filter(pl.col(column).is_in([name for name in meant if len(meant[name]) > 1]))

            def say(row: dict[str, Any], name: str = column, meant: Any = meant) -> tuple[str, str]:
                either = " or ".join(map(quoted, meant[row[name]][:2]))
                return f"{quoted(row[name])} may be {either}, as a spreadsheet would write it", _HINT

            self._reader.problems.add_rows(label, column, unclear, f"{table}_row", say)
            if sure := {name: each[0] for name, each in meant.items() if len(each) == 1}:
                frame = frame.with_columns(pl.col(column).replace(sure))
                given, read = map(quoted, next(iter(sure.items())))
                said = f"references in `{column}` that a spreadsheet has changed were matched, as {given} to {read}"
                self._reader.remarks[f"{label}: {said}"] = None
        return frame

    def check_twins(self, table: str, label: str) -> None:
        """A row that is in two files, or is corrected, would count twice if one of them had its reference respelt."""
        entry, row = self._reader.layout.tables[table], f"{table}_row"
        referring, columns = homes(self._reader.layout, table), self._reader.layout.columns(table)
        for column in (name for name in entry.key if columns[name].type == "text" and name not in referring):
            for frame in self._frames(table):
                if not frame[column].str.contains(_RESPELT).any():
                    continue
                key = [_bare(pl.col(name)) if name == column else pl.col(name) for name in entry.key]
                twins = frame.with_columns(first=pl.col(row).first().over(key), other=pl.col(column).first().over(key))
                twins = twins.filter(pl.col(column) != pl.col("other"))
                apart = [
                    a * b < 0 or part_and_row(a)[0] != part_and_row(b)[0] for a, b in twins.select(row, "first").rows()
                ]

                def say(each: dict[str, Any], name: str = column) -> tuple[str, str]:
                    other = f"{quoted(each['other'])}, of {row_named(table, each['first'])}"
                    return f"{quoted(each[name])} may be {other}, changed by a spreadsheet", _HINT

                self._reader.problems.add_rows(
                    label, column, twins.filter(pl.Series(apart, dtype=pl.Boolean)), row, say
                )
