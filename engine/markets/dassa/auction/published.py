"""The figures published for one auction."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from dassa.engine.case.case import Tables
from dassa.engine.markets.dassa.keys import KEY, AuctionKey, Category, rows_by_auction
from dassa.rules.language.interpret import Facts


@frozen(slots=False)
class Published:
    """A field is None where the case has no such table."""

    orders: Mapping[str, Decimal] | None
    prices: Mapping[Category, Facts] | None
    volumes: Mapping[Category, Facts] | None

    @cached_property
    def awarded_mw(self) -> Mapping[str, Fraction]:
        return {unit: Fraction(*mw.as_integer_ratio()) for unit, mw in (self.orders or {}).items()}

    def price(self, category: Category) -> Fraction | None:
        row = (self.prices or {}).get(category)
        return None if row is None else Fraction(row["price_eur"])

    def volume(self, category: Category) -> Fraction:
        row = (self.volumes or {}).get(category)
        return Fraction(0 if row is None else row["cleared_mw"])


class PublishedDay:
    def __init__(self, tables: Tables) -> None:
        self._orders: dict[tuple[object, ...], dict[str, Decimal]] | None = None
        if "published_orders" in tables:
            awards = tables["published_orders"].group_by(KEY).agg("unit", "awarded_mw")
            self._orders = {tuple(key): dict(zip(units, mw, strict=True)) for *key, units, mw in awards.iter_rows()}
        self._prices, self._volumes = (
            rows_by_auction(tables[name]) if name in tables else None
            for name in ("published_prices", "published_volumes")
        )
        self._figures: dict[AuctionKey, Published] = {}

    def __bool__(self) -> bool:
        return any(table is not None for table in (self._orders, self._prices, self._volumes))

    def of(self, key: AuctionKey) -> Published:
        if key not in self._figures:
            prices, volumes = (
                None if table is None else {Category.of(row): row for row in table.get(key, ())}
                for table in (self._prices, self._volumes)
            )
            self._figures[key] = Published(None if self._orders is None else self._orders.get(key, {}), prices, volumes)
        return self._figures[key]
