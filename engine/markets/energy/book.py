"""One order book of continuous trading."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from dassa.engine.judging.judge import UncheckableError, decide, known
from dassa.engine.markets.figures import ZERO
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

MOST_SLICES = 10_000


class Trade(NamedTuple):
    buy_order_id: str
    sell_order_id: str
    price: Fraction


class Waiting(NamedTuple):
    """`place` is its turn among orders of one price, and `showing` what is left of its slice."""

    order: Facts
    place: tuple[int, int]
    left: Fraction
    showing: Fraction


Book = Mapping[str, Waiting]
Trades = dict[Trade, Fraction]


# What the rules say of an order by itself.
TERMS = ("in_time", "all_or_none", "waits", "queue_price", "slice_mwh")


def with_terms(order: Facts, rules: RulesInForce) -> Facts:
    """Raises UncheckableError where the rules leave one undecided."""
    facts = {**order, **dict.fromkeys(("due_trades", "fate", "traded_mwh"))}
    terms = {name: known(rules["arrival"], name, facts) for name in TERMS}
    if terms["slice_mwh"] * MOST_SLICES < order["mwh"]:
        raise UncheckableError("energy.restrictions", f"it cuts an order into over {MOST_SLICES:,} slices")
    return {**order, **terms}


def _waiting(order: Facts, place: tuple[int, int], left: Fraction) -> Waiting:
    return Waiting(order, place, left, min(left, order["slice_mwh"]))


def _joined(book: Book, order: Facts, turn: int, left: Fraction) -> Book:
    return {**book, order["order_id"]: _waiting(order, (turn, 0), left)} if left > 0 and order["waits"] else book


def arrive(book: Book, order: Facts, turn: int, rules: RulesInForce) -> tuple[Trades, Book]:
    """The trades that the order is due, and the book after them. Orders come `with_terms`."""
    meeting, after = rules["meeting"], dict(book)
    others = ((name, each) for name, each in book.items() if each.order["side"] != order["side"])
    queue = [(each.order["queue_price"], each.place, name) for name, each in others if order["in_time"]]
    heapify(queue)
    trades: Trades = {}
    left, slices = order["mwh"], 0
    while left and queue:
        rank, place, name = heappop(queue)
        other = after[name]
        price, till = other.order["price"], other.order["good_till"]
        facts = {**order, "waiting_price": price, "waiting_mwh": other.left, "waiting_till": till}
        if decide(meeting, "lapsed", facts):
            del after[name]
            continue
        if not decide(meeting, "may_trade", facts):
            # Unless an overlay says otherwise, the orders behind one that is too dear are dearer still.
            if not rules.amended and not decide(meeting, "crosses", facts):
                break
            continue
        del after[name]
        taken = min(left, other.left if decide(meeting, "whole_only", facts) else other.showing)
        left -= taken
        buyer, seller = (order["order_id"], name) if order["side"] == "buy" else (name, order["order_id"])
        trade = Trade(buyer, seller, known(meeting, "trade_price", facts))
        trades[trade] = trades.get(trade, ZERO) + taken
        if taken < other.showing:
            after[name] = other._replace(left=other.left - taken, showing=other.showing - taken)
        elif taken < other.left:
            slices += 1
            place = (turn, slices) if rules.value("iceberg_priority") == "new_time" else place
            after[name] = _waiting(other.order, place, other.left - taken)
            heappush(queue, (rank, place, name))
    if left and order["all_or_none"]:
        return {}, _joined(book, order, turn, order["mwh"])
    return trades, _joined(after, order, turn, left)


def volumes_of(trades: Trades) -> dict[tuple[str, str], Fraction]:
    """By buyer and seller, whatever the price."""
    volumes: dict[tuple[str, str], Fraction] = {}
    for trade, volume in trades.items():
        volumes[trade[:2]] = volumes.get(trade[:2], ZERO) + volume
    return volumes


def impose(book: Book, order: Facts, turn: int, trades: Trades) -> Book:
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
