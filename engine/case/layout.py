"""The tables that a market's case may hold, as data."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path

import polars as pl

from dassa.rules.book import Rulebook
from dassa.rules.document import read_document
from dassa.rules.load import load_rulebook
from dassa.rules.schema import Entry, Texts

_DTYPES: dict[str, pl.DataType] = {
    "number": pl.Decimal(38, 0),
    "integer": pl.Int32(),
    "flag": pl.Boolean(),
    "date": pl.Date(),
    "month": pl.Date(),
    "time": pl.Datetime("us", "UTC"),
}


class Column(Entry):
    type: str
    about: str
    optional: bool = False
    blank: bool = False
    currency: str = ""
    # Set where the places that a cell shows matter, zeros included. They are kept in the column `NAME_places`.
    places: bool = False
    # Set on a time that a timetable fixes, so that it is exact without its seconds.
    scheduled: bool = False
    above: Decimal | None = None
    at_least: Decimal | None = None
    at_most: Decimal | None = None

    @property
    def is_dated(self) -> bool:
        return self.type in ("date", "time", "month")

    def dtype(self, lists: Mapping[str, tuple[str, ...]]) -> pl.DataType:
        numbered = self.type in lists and lists[self.type][0].isdigit()
        return pl.Int32() if numbered else _DTYPES.get(self.type, pl.String())


class Displaces(Entry):
    """The rows that a corrected row with a new key stands for, in a table whose key holds what a party may dispute."""

    same: Texts
    # A first and a last day: only those rows whose days overlap its own.
    overlapping: Texts = ()
    # Only those rows that match in these columns too, if any does.
    preferring: Texts = ()


class Table(Entry):
    about: str
    needed: bool = False
    # Set on a published table: the stage of the market whose result it is.
    stage: str = ""
    # Set on a published table whose having no rows is itself a result, which the rules then check.
    may_be_empty: bool = False
    # Set on an input that the operators keep, and that is audited in its own right.
    checked_in: str = ""
    # Set on a table of happenings, whose absence means that none happened: the stage that reads it.
    happenings: str = ""
    groups: Texts = ()
    key: Texts = ()
    # Set where rows have no name of their own: many share a key, and a correction replaces them together.
    repeats: bool = False
    displaces: Displaces | None = None
    # The table whose rows give this one's their auction, through the first column of that table's key.
    belongs_to: str = ""
    # Set on a table that can be audited in a case with no auction.
    alone: bool = False
    # The subject whose facts are its other columns, bar those `derived`; and the column that dates a row.
    subject: str = ""
    derived: Texts = ()
    dated_by: str = ""
    columns: dict[str, Column] = {}


class Layout(Entry):
    spellings: dict[str, Texts] = {}
    groups: dict[str, dict[str, Column]] = {}
    tables: dict[str, Table]

    def columns(self, table: str) -> dict[str, Column]:
        entry = self.tables[table]
        shared = {name: column for group in entry.groups for name, column in self.groups[group].items()}
        leading = {name: entry.columns[name] for name in entry.key[:1] if shared and name.endswith("_id")}
        return leading | shared | entry.columns


@cache
def load_layout(market: str) -> Layout:
    here = Path(__file__).parent
    own = sorted((here.parent / "markets" / market.replace("-", "_")).glob("tables*.yaml"), key=lambda path: path.stem)
    first, *others = (
        read_document(path.name, path.read_bytes()).validate(Layout) for path in (*own, here / "shared.yaml")
    )
    first = first.model_copy(update={"groups": others[-1].groups | first.groups})
    tables = {name: table for layout in (first, *others) for name, table in layout.tables.items()}
    for name, table in tables.items():
        if table.subject:
            grouped = {column for group in table.groups for column in first.groups[group]}
            columns = _fact_columns(load_rulebook(market=market), name, table, grouped)
            tables[name] = table.model_copy(update={"columns": columns})
    return first.model_copy(update={"tables": tables})


def _fact_columns(book: Rulebook, name: str, table: Table, grouped: set[str]) -> dict[str, Column]:
    columns = {}
    for heading, fact in book.subjects[table.subject].facts.items():
        if fact.table == name and heading not in {*grouped, *table.derived, *table.columns}:
            known = fact.type in ("text", *_DTYPES, *book.lists)
            kind = fact.type if known else "integer" if fact.type == "count" else "number"
            about = f"{fact.about[0].upper()}{fact.about[1:]}" + f", in {fact.type}" * (kind != fact.type != "count")
            columns[heading] = Column(type=kind, about=about, optional=heading not in table.key)
    everything = {**table.columns, **columns}
    return {heading: everything[heading] for heading in table.key if heading in everything} | everything


def squashed(text: str) -> str:
    """A heading or a choice without its case, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", text).lower()
