"""The two parts of a batch: the TSO's orders with their buyers, and then the orders that pass between providers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from dassa.engine.markets.dassa.trading.published import PublishedBatch
from dassa.engine.markets.dassa.trading.rows import TradeRow
from dassa.engine.markets.dassa.trading.scarcity import is_barred, may_fill, seeking
from dassa.engine.markets.dassa.trading.state import Order, TradingState


class BatchPart(NamedTuple):
    """`guessed` says that the rows do not show which part a buyer traded in."""

    orders: list[Order]
    rows: list[TradeRow]
    guessed: bool = False


def parts_of(state: TradingState, resting: Sequence[Order], published: PublishedBatch) -> list[BatchPart]:
    rows, volumes = list(published.rows), published.volumes()
    sales = [order for order in resting if order.is_tso_sale]
    orders, sought = {*resting, *volumes}, seeking(state, sales)
    free = {order for order in orders if not order.is_tso_sale and not is_barred(state, sought, order)}
    if not sales:
        return [BatchPart([order for order in resting if order in free], rows)]
    first = {o for o in orders if o.is_tso_sale or (o.is_buy and (o not in free or may_fill(state, sales, o)))}
    shared = first & free
    owed = sum((-mw if o.is_buy else mw for o, mw in volumes.items() if o in first - shared), Fraction(0))
    balanced = sum(mw if order.is_buy else -mw for order, mw in volumes.items()) == 0
    astray = any((one in first) != (other in first) and not {one, other} & shared for one, other in published.matched())
    if astray or (balanced and not 0 <= owed <= sum(volumes.get(order, 0) for order in shared)):
        return [BatchPart([order for order in resting if order.is_buy or order.is_tso_sale], rows)]

    by_id = published.orders
    parts: tuple[list[TradeRow], list[TradeRow]] = [], []
    unnamed = []
    for row in rows:
        order = by_id[row["order_id"]]
        if order not in shared:
            parts[order not in first].append(row)
        elif row["counter_order_id"]:
            parts[not by_id[row["counter_order_id"]].is_tso_sale].append(row)
        else:
            unnamed.append(row)
    named = PublishedBatch(state, published.judge, published.at, parts[0], by_id).volumes()
    owed -= sum(mw for order, mw in named.items() if order in shared)
    guessed = 0 < owed < sum(Fraction(row["traded_mw"]) for row in unnamed)
    # The TSO takes the highest bids, and a row at its own bid is the likelier to be the TSO's.
    for row in sorted(unnamed, key=lambda row: (row["price"] != (bid := by_id[row["order_id"]].price), -bid)):
        mw = Fraction(row["traded_mw"])
        taken = min(max(owed, Fraction(0)), mw)
        owed -= taken
        parts[0].extend([{**row, "traded_mw": taken}] if taken else [])
        parts[1].extend([{**row, "traded_mw": mw - taken}] if taken < mw or not mw else [])
    return [
        BatchPart([order for order in resting if order in members], own, guessed)
        for members, own in zip((first, free), parts, strict=True)
    ]
