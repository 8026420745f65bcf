"""Checks the price on each row of a published batch."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial

from dassa.engine.judging.findings import euro
from dassa.engine.judging.judge import Fault, Judge, Origins
from dassa.engine.markets.dassa.trading.batch_result import BatchResult
from dassa.engine.markets.dassa.trading.prices import Prices, average
from dassa.engine.markets.dassa.trading.root_causes import as_one, citing
from dassa.engine.markets.dassa.trading.rows import TradeRow
from dassa.engine.markets.dassa.trading.state import Order
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits


def average_prices(own: Mapping[Order, Sequence[TradeRow]]) -> dict[Order, Fraction]:
    """Each order's published price; an average to the cent where its rows differ."""
    prices = {}
    for order, rows in own.items():
        parts = [(Fraction(row["price"]), Fraction(row["traded_mw"])) for row in rows if row["price"] is not None]
        if len(parts) == len(rows):
            prices[order] = average(parts)
    return prices


def price_faults(
    result: BatchResult, own: Mapping[Order, Sequence[TradeRow]], judge: Judge, place: Facts
) -> list[Fault]:
    """One finding for the batch, worth all of its wrong prices."""
    volumes, published = result.volumes(), average_prices(own)
    paid = sum((mw * published.get(order, 0) for order, mw in volumes.items() if not order.is_buy), Fraction(0))
    if not (lists := result.price_lists(paid)):
        return []
    due, prices = max(
        lists, key=lambda each: sum(row["price"] == price for order, price in each[0].items() for row in own[order])
    )
    faults = []
    for order in sorted(volumes, key=lambda order: (order.is_buy, order.id)):
        for row, mw, price in _dues(result, order, own[order], due[order]):
            facts = {
                **place,
                "order_id": order.id,
                "unit": order.unit,
                "published_trades_row": row["published_trades_row"],
                "is_tso": order.is_tso_sale,
                "traded_mw": mw,
                "settled_price": row["price"],
                "due_price": price,
            }
            faults += judge.row("trade_price", facts, partial(_working, result, prices))
    faults = [citing(fault, judge.rules, None if result.optimised else "match.simple") for fault in faults]
    amounts = [Fraction(each.finding.impact_eur) for each in faults if each.finding.impact_eur is not None]
    return [as_one(faults).but(impact_eur=euro(sum(amounts)) if amounts else None)] if faults else []


def _dues(
    result: BatchResult, order: Order, rows: Sequence[TradeRow], due: Fraction
) -> Iterator[tuple[TradeRow, Fraction, Fraction]]:
    """Each row, or part of one, with its volume and the price that is due on it.

    In simple matching a seller has a price for each match. Its rows may give those, or their average.
    """
    matches = {} if result.optimised or order.is_buy else result.buyers_of(order)
    stated = {row["price"] for row in rows}
    if len({buy.price for buy in matches}) > 1:
        mean = average([(buy.price, mw) for buy, mw in matches.items()], exactly=True)
        named: dict[str | None, Fraction] = {buy.id: buy.price for buy in matches}
        if stated == {mean}:
            due = mean
        elif stated != {due} and all(row["counter_order_id"] in named for row in rows):
            yield from ((row, Fraction(row["traded_mw"]), named[row["counter_order_id"]]) for row in rows)
            return
        elif len(stated) > 1:
            yield from _in_price_order(rows, matches)
            return
    yield from ((row, Fraction(row["traded_mw"]), due) for row in rows)


def _in_price_order(
    rows: Sequence[TradeRow], matches: Mapping[Order, Fraction]
) -> Iterator[tuple[TradeRow, Fraction, Fraction]]:
    unsettled = sorted(((buy.price, mw) for buy, mw in matches.items()), reverse=True)
    for row in sorted(rows, key=lambda row: row["price"] or 0):
        left = Fraction(row["traded_mw"])
        while left:
            price, mw = unsettled.pop()
            yield row, min(left, mw), price
            unsettled += [(price, mw - left)] if mw > left else []
            left -= min(left, mw)


def _working(result: BatchResult, prices: Prices | None, facts: Facts) -> Origins:
    rules, due, accepted = result.state.rules, facts["due_price"], result.volumes()
    highest = max(order.price for order in accepted if not order.is_buy)
    lowest = min(order.price for order in accepted if order.is_buy)
    if prices is not None and highest <= lowest:
        limits = {
            "marginal_price": prices.marginal,
            "highest_sell": highest,
            "lowest_buy": lowest,
            "tso_selling": any(order.is_tso_sale for order in accepted),
        }
        return {"due_price": rules["price_range"].trace("batch_price", limits)}
    rule = "match.simple" if prices is None else "trade-price.two-prices"
    return {"due_price": rules.procedure(rule, f"{digits(due, 2)} EUR/MW", name="due_price", value=due)}
