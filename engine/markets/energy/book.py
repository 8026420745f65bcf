"""One order book of continuous trading."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from dassa.engine.markets.energy.rows import ZERO, Row
from dassa.rules.in_force import RulesInForce


class Trade(NamedTuple):
    buy_order_id: str
    sell_order_id: str
    price: Fraction


class Waiting(NamedTuple):
    """`place` is its turn among orders of one price, and `showing` what is left of its slice."""

    order: Row
    place: tuple[int, int]
    left: Fraction
    showing: Fraction


Book = Mapping[str, Waiting]
Trades = dict[Trade, Fraction]


def _waiting(order: Row, place: tuple[int, int], left: Fraction) -> Waiting:
    return Waiting(order, place, left, min(left, order["peak_mwh"] or left))


def _joined(book: Book, order: Row, turn: int, left: Fraction) -> Book:
    waits = left > 0 and order["in_time"] and not order["restriction"]
    return {**book, order["order_id"]: _waiting(order, (turn, 0), left)} if waits else book


def arrive(book: Book, order: Row, turn: int, rules: RulesInForce) -> tuple[Trades, Book]:
    """The trades that the order is due, and the book after them."""
    if not order["in_time"]:
        return {}, book
    now, sign = order["submitted_at"], 1 if order["side"] == "buy" else -1
    after = {name: each for name, each in book.items() if (each.order["good_till"] or now) >= now}
    whole = order["span"] > 1 and rules.value("intraday_block") == "whole"
    queue = [
        (sign * each.order["price"], each.place, name)
        for name, each in after.items()
        if each.order["side"] != order["side"]
        and sign * each.order["price"] <= sign * order["price"]
        and (not whole or each.left == order["mwh"])
    ]
    if order["restriction"] == "fill_or_kill" and sum(after[name].left for *_, name in queue) < order["mwh"]:
        return {}, after
    heapify(queue)
    trades: Trades = {}
    left, slices = order["mwh"], 0
    while left and queue:
        rank, place, name = heappop(queue)
        other = after.pop(name)
        taken = min(left, other.left if whole else other.showing)
        left -= taken
        buyer, seller = (order["order_id"], name)[::sign]
        trade = Trade(buyer, seller, other.order["price"])
        trades[trade] = trades.get(trade, ZERO) + taken
        if taken < other.showing:
            after[name] = other._replace(left=other.left - taken, showing=other.showing - taken)
        elif taken < other.left:
            slices += 1
            place = (turn, slices) if rules.value("iceberg_priority") == "new_time" else place
            after[name] = _waiting(other.order, place, other.left - taken)
            heappush(queue, (rank, place, name))
    return trades, _joined(after, order, turn, left)


def volumes_of(trades: Trades) -> dict[tuple[str, str], Fraction]:
    """By buyer and seller, whatever the price."""
    volumes: dict[tuple[str, str], Fraction] = {}
    for trade, volume in trades.items():
        volumes[trade[:2]] = volumes.get(trade[:2], ZERO) + volume
    return volumes


def impose(book: Book, order: Row, turn: int, trades: Trades) -> Book:
    """The book after trades that the rules do not give."""
    after = dict(book)
    for names, volume in volumes_of(trades).items():
        for name in after.keys() & names:
            other = after.pop(name)
            if volume < other.showing:
                after[name] = other._replace(left=other.left - volume, showing=other.showing - volume)
            elif volume < other.left:
                after[name] = _waiting(other.order, other.place, other.left - volume)
    return _joined(after, order, turn, order["mwh"] - sum(trades.values()))
