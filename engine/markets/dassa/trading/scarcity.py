"""The TSO's sell orders: how much they may be for, how much they may trade, and whom they shut out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from attrs import evolve

from dassa.engine.judging.judge import decide
from dassa.engine.markets.dassa.auction.requirements import scope_of
from dassa.engine.markets.dassa.keys import WHOLE_ISLAND, Category
from dassa.engine.markets.dassa.trading.rows import OrderRow
from dassa.engine.markets.dassa.trading.state import Book, Order, TradingState
from dassa.rules.in_force import RulesInForce


def tso_scope(state: TradingState, row: OrderRow) -> frozenset[int]:
    stated = row["zone"], row["response"], row["ffr_category"]
    scarce = [each for each in state.supply() if each.scarce]
    if not any(stated) and len(scarce) == 1:
        return scarce[0].scope.covers
    return scope_of(state.rules, state.key.service, stated[0] or WHOLE_ISLAND, stated[1] or "any", stated[2]).covers


def shortfalls(state: TradingState) -> list[tuple[frozenset[int], Fraction]]:
    """The categories of each scarce requirement, widest first, and what it lacks after the TSO's purchases."""
    bought = [(state.categories.index(each.category), each.mw) for each in state.holdings if each.winner is None]
    return [
        (each.scope.covers, each.shortfall_mw - sum(mw for category, mw in bought if category in each.scope.covers))
        for each in sorted(state.supply(), key=lambda each: -len(each.scope.covers))
        if each.scarce
    ]


def order_room(state: TradingState, covers: frozenset[int], sales: Sequence[Order]) -> dict[str, Fraction]:
    """The most that a new order may be for. It replaces any of the open `sales` that has its scope."""
    others = [order for order in sales if order.covers != covers]
    room = {"scarce_mw": Fraction(0), "unsought_mw": Fraction(0)}
    for scope, mw in shortfalls(state):
        if covers and covers <= scope:
            within = sum(order.open_mw for order in others if order.covers <= scope)
            touching = sum(order.open_mw for order in others if order.covers & scope)
            room["scarce_mw"] = max(room["scarce_mw"], mw - within)
            room["unsought_mw"] = max(room["unsought_mw"], mw - touching)
    return room


def seeking(state: TradingState, sales: Sequence[Order]) -> list[Order]:
    """The orders for which something is still short. One that was wrongly accepted stands all the same."""
    short = [scope for scope, mw in shortfalls(state) if mw > 0] if sales else []
    return [order for order in sales if not order.valid or any(scope & order.covers for scope in short)]


def with_shortfalls(state: TradingState, book: Book) -> Book:
    """The book, with what each requirement lacks and which of them each buyer would count toward."""
    short, buys = shortfalls(state), []
    for order, side in zip(book.buys, book.batch.buys, strict=True):
        own = state.categories.index(state.register[order.unit].category) if order.unit in state.register else None
        buys.append(side._replace(cures=tuple(index for index, (scope, _) in enumerate(short) if own in scope)))
    lacking = tuple(max(mw // state.lot, 0) for _, mw in short)
    return evolve(book, batch=evolve(book.batch, buys=tuple(buys), lacking=lacking))


def bar_facts(state: TradingState, sales: Sequence[Order], volumes: Iterable[tuple[str, Category]]) -> dict[str, bool]:
    """Those of the subject `scarcity_bar`, for volume of each category in the hands of each unit."""
    places = (category._replace(zone=state.zones[unit]) for unit, category in volumes if unit in state.zones)
    in_scope = bool(sales) and any(state.categories.index(place) in sale.covers for place in places for sale in sales)
    return {"tso_order_open": bool(sales), "in_tso_scope": in_scope}


def may_fill(state: TradingState, sales: Sequence[Order], order: Order) -> bool:
    return bar_facts(state, sales, _volumes(state, order))["in_tso_scope"]


def is_barred(state: TradingState, sales: Sequence[Order], order: Order) -> bool:
    """Is this provider's order kept from meeting another provider's?"""
    return _barred(state.rules, **bar_facts(state, sales, _volumes(state, order) if sales else ()))


@lru_cache(maxsize=256)
def _barred(rules: RulesInForce, **facts: bool) -> bool:
    return decide(rules["scarcity_bar"], "barred", facts)


def _volumes(state: TradingState, order: Order) -> list[tuple[str, Category]]:
    if order.is_buy:
        return [(order.unit, state.register[order.unit].category)] if order.unit in state.register else []
    return [(order.unit, category) for category, _ in state.holdings.oldest(order.unit, order.open_mw)]
