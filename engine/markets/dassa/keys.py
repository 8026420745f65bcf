"""The names by which an auction, a unit and a category are known in every table."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import polars as pl

from dassa.rules.language.interpret import Facts

KEY = ["trading_day", "period", "service", "direction"]
PRODUCT = ["service", "direction"]
CATEGORY = ["zone", "response", "ffr_category"]
# A unit in an auction, and a unit's entry in the register.
BIDDER = [*KEY, "unit"]
ENTRY = ["unit", *PRODUCT]

# The shape of the tables, which the file format fixes.
HAS_SUB_CATEGORIES = "FFR"
WITHOUT_RESPONSE = "RR"
WHOLE_ISLAND = "ALL"
TSO = "TSO"
CURRENCIES = {"IE": "EUR", "NI": "GBP"}

KEY_SCHEMA: dict[str, pl.DataType] = dict(zip(KEY, (pl.Date(), pl.Int32(), pl.String(), pl.String()), strict=True))


class AuctionKey(NamedTuple):
    trading_day: dt.date
    period: int
    service: str
    direction: str

    @classmethod
    def of(cls, row: Facts) -> AuctionKey:
        return cls(*(row[name] for name in KEY))

    def __str__(self) -> str:
        return f"{self.trading_day} period {self.period} {self.service} {self.direction}"


class Category(NamedTuple):
    zone: str
    response: str | None
    ffr_category: int | None

    @classmethod
    def of(cls, row: Facts) -> Category:
        return cls(*(row[name] for name in CATEGORY))

    def __str__(self) -> str:
        speed = f"sub-category {self.ffr_category}" if self.ffr_category else None
        return " ".join(filter(None, (self.zone, self.response, speed)))


def categories_of(service: str, lists: Mapping[str, tuple[str, ...]]) -> tuple[Category, ...]:
    responses = (None,) if service == WITHOUT_RESPONSE else lists["response"]
    speeds = tuple(map(int, lists["ffr_category"])) if service == HAS_SUB_CATEGORIES else (None,)
    return tuple(Category(zone, kind, speed) for zone in lists["zone"] for kind in responses for speed in speeds)


def rows_by_auction(frame: pl.DataFrame) -> dict[AuctionKey, list[dict[str, Any]]]:
    """For small tables only: each row becomes an object."""
    grouped: dict[AuctionKey, list[dict[str, Any]]] = {}
    for row in frame.iter_rows(named=True):
        grouped.setdefault(AuctionKey.of(row), []).append(row)
    return grouped


def key_frame(keys: Iterable[tuple[object, ...]]) -> pl.DataFrame:
    return pl.DataFrame([tuple(key) for key in keys], schema=KEY_SCHEMA, orient="row")
