"""Finds the rows of a case that a record is to be set against."""

from __future__ import annotations

import calendar
import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import Any

from attrs import field, frozen

from dassa.engine.case.calendar import periods_in
from dassa.engine.case.case import DAY, Case
from dassa.engine.case.read import frames_of
from dassa.engine.markets.dassa.keys import KEY, AuctionKey
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

_AUCTIONS = ("requirements", "suspensions", "published_orders")
_Index = dict[tuple[object, ...], list[Facts]]


@frozen(eq=False, slots=False)
class Lookup:
    """The rows of a whole case. An index holds one trading day at a time, so records are best taken in order of day."""

    case: Case
    book: Rulebook
    _indexes: dict[tuple[str, ...], tuple[dt.date | None, _Index]] = field(factory=dict)

    def __contains__(self, table: str) -> bool:
        return table in self.case.files

    @cached_property
    def days(self) -> list[dt.date]:
        """Those on which the case holds an auction."""
        return self.case.store.days("bids", *_AUCTIONS)

    def rows(self, table: str) -> Iterator[dict[str, Any]]:
        return (row for frame in frames_of(self.case, table) for row in frame.iter_rows(named=True))

    def find(self, table: str, like: Facts, *columns: str) -> list[Facts]:
        """The rows that agree with `like` in these columns, and in its trading day if the table has one."""
        day, name = like[DAY] if self.case.store.is_daily(table) else None, (table, *columns)
        if name not in self._indexes or self._indexes[name][0] != day:
            index: _Index = {}
            for row in self.case.store.get(table, day).iter_rows(named=True):
                index.setdefault(tuple(row[column] for column in columns), []).append(row)
            self._indexes[name] = day, index
        return self._indexes[name][1].get(tuple(like[column] for column in columns), [])

    def one(self, table: str, like: Facts, *columns: str) -> Facts:
        """Empty where there is no such row."""
        return next(iter(self.find(table, like, *columns)), {})

    def party_of(self, unit: str) -> str:
        """A unit that is not registered counts as a party of its own."""
        return str(self.one("units", {"unit": unit}, "unit").get("party", unit))

    def shows(self, unit: str | None = None) -> bool:
        """Whether the results of this unit, or of all units, can be relied on to be there."""
        return self.case.known_units is None or unit in self.case.known_units

    def holds(self, auction: Facts) -> bool:
        """Whether the case has enough of this auction for its stages to be worked through."""
        return any(self.find(table, auction, *KEY) for table in _AUCTIONS)

    def holds_month(self, month: dt.date) -> bool:
        return self.shows() and not any(map(self.absent_auctions, days_of(month)))

    def absent_auctions(self, day: dt.date) -> list[AuctionKey]:
        """Those that have neither a requirement nor a suspension."""
        held = {key for name in ("requirements", "suspensions") for key in self.case.store.get(name, day)[KEY].rows()}
        periods, lists = range(1, periods_in(day, self.book.on(day)) + 1), self.book.lists
        keys = (AuctionKey(day, *rest) for rest in product(periods, lists["service"], lists["direction"]))
        return [key for key in keys if key not in held]


def taken(row: Facts, table: str, *columns: str) -> dict[str, object]:
    """Some cells of a row that may be empty, with the row's number for a derivation."""
    return {name: row.get(name) for name in (*columns, f"{table}_row")}


def cited(alias: str, table: str, row: Facts) -> dict[str, object]:
    """Points the facts whose `table` is the alias to this row."""
    return {f"{alias}_table": table, f"{alias}_row": row.get(f"{table}_row")}


def auction_of(row: Facts) -> dict[str, object]:
    return {name: row.get(name) for name in KEY}


def days_of(month: dt.date) -> list[dt.date]:
    return [month.replace(day=n + 1) for n in range(calendar.monthrange(month.year, month.month)[1])]


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, Decimal(0))


def irish(moment: dt.datetime | None) -> dt.datetime | None:
    return moment and moment.astimezone(IRISH_TIME).replace(tzinfo=None)
