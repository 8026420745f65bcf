"""The TSO's sell orders: how much they may be for, and whom they shut out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from dassa.engine.auction.requirements import scope_of
from dassa.engine.judge import decide
from dassa.engine.market import WHOLE_ISLAND, Category
from dassa.engine.trading.floor import Floor, Order


def tso_scope(floor: Floor, row: Mapping[str, Any]) -> frozenset[int]:
    stated = row["zone"], row["response"], row["ffr_category"]
    scarce = [each for each in floor.supply() if each.scarce]
    if not any(stated) and len(scarce) == 1:
        return scarce[0].scope.covers
    return scope_of(floor.rules, floor.key.service, stated[0] or WHOLE_ISLAND, stated[1] or "any", stated[2]).covers


def still_scarce(floor: Floor, covers: frozenset[int], sales: Sequence[Order]) -> Fraction:
    """The most that a new order may be for. It replaces any of the open `sales` that has its scope."""
    bought = [({floor.categories.index(each.category)}, each.mw) for each in floor.holdings if each.winner is None]
    sought = [(set(order.covers), order.open_mw) for order in sales if order.covers != covers]
    lacking = (
        each.shortfall_mw - sum(mw for categories, mw in bought + sought if categories <= each.scope.covers)
        for each in floor.supply()
        if each.scarce and covers and covers <= each.scope.covers
    )
    return max([Fraction(0), *lacking])


def bar_facts(floor: Floor, sales: Sequence[Order], volumes: Iterable[tuple[str, Category]]) -> dict[str, bool]:
    """Those of the subject `scarcity_bar`, for volume of each category in the hands of each unit."""
    places = (category._replace(zone=floor.zones[unit]) for unit, category in volumes if unit in floor.zones)
    in_scope = any(floor.categories.index(place) in sale.covers for place in places for sale in sales)
    return {"tso_order_open": bool(sales), "in_tso_scope": in_scope}


def is_barred(floor: Floor, sales: Sequence[Order], order: Order) -> bool:
    """Is this provider's order kept from meeting another provider's?"""
    if order.is_buy:
        categories = [floor.register[order.unit][0]] if order.unit in floor.register else []
    else:
        categories = [category for category, _ in floor.holdings.oldest(order.unit, order.open_mw)]
    facts = bar_facts(floor, sales, ((order.unit, category) for category in categories))
    return decide(floor.rules["scarcity_bar"], "barred", facts)
