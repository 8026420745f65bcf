"""The rows of one auction's secondary trading, as the case's tables give them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypedDict

from dassa.rules.language.interpret import Facts


class OrderRow(TypedDict):
    order_id: str
    unit: str
    side: str
    price: Decimal
    mw: Decimal
    divisible: bool
    submitted_at: dt.datetime
    good_till: dt.datetime | None
    fill_or_kill: bool | None
    # For the TSO, the requirement that is short.
    zone: str | None
    response: str | None
    ffr_category: int | None
    trade_orders_row: int


class BilateralRow(TypedDict):
    trade_id: str
    seller: str
    buyer: str
    mw: Decimal
    submitted_at: dt.datetime
    bilateral_trades_row: int


class LapseRow(TypedDict):
    unit: str
    mw: Decimal
    submitted_at: dt.datetime


class TradeRow(TypedDict):
    batch_at: dt.datetime
    order_id: str
    traded_mw: Decimal | Fraction
    price: Decimal | None
    counter_order_id: str | None
    published_trades_row: int


class TradingRows(NamedTuple):
    """`trades` is None where none are published, so that the re-run's own stand.

    The results and the approvals are None where their table is not given.
    """

    orders: Sequence[OrderRow]
    bilaterals: Sequence[BilateralRow]
    lapses: Sequence[LapseRow]
    approvals: Mapping[str, Facts] | None
    order_results: Mapping[str, Facts] | None
    bilateral_results: Mapping[str, Facts] | None
    trades: Sequence[TradeRow] | None
