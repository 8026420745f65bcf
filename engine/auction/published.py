"""The figures published for one auction."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from attrs import frozen

from dassa.engine.case.case import Tables
from dassa.engine.market import AuctionKey, Category, frames_by_auction

Row = Mapping[str, Any]


@frozen
class Published:
    """A field is None where the case has no such table."""

    orders: Mapping[str, Row] | None
    prices: Mapping[Category, Row] | None
    volumes: Mapping[Category, Row] | None

    def awarded_mw(self) -> dict[str, Fraction]:
        return {unit: Fraction(row["awarded_mw"]) for unit, row in (self.orders or {}).items()}

    def price(self, category: Category) -> Fraction | None:
        row = (self.prices or {}).get(category)
        return None if row is None else Fraction(row["price_eur"])

    def volume(self, category: Category) -> Fraction:
        row = (self.volumes or {}).get(category)
        return Fraction(0 if row is None else row["cleared_mw"])


class PublishedDay:
    TABLES = ("published_orders", "published_prices", "published_volumes")

    def __init__(self, tables: Tables) -> None:
        self._frames = {name: frames_by_auction(tables[name]) for name in self.TABLES if name in tables}

    def __bool__(self) -> bool:
        return bool(self._frames)

    def of(self, key: AuctionKey) -> Published:
        def rows(table: str) -> list[dict[str, Any]] | None:
            if table not in self._frames:
                return None
            return self._frames[table][key].to_dicts() if key in self._frames[table] else []

        orders, prices, volumes = map(rows, self.TABLES)
        return Published(
            None if orders is None else {row["unit"]: row for row in orders},
            None if prices is None else {Category.of(row): row for row in prices},
            None if volumes is None else {Category.of(row): row for row in volumes},
        )
