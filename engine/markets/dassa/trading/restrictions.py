"""The TSOs' limits on how many parties buy and on the density of provision, for which they may refuse a trade."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from dassa.engine.judging.judge import decide
from dassa.engine.markets.dassa.keys import TSO
from dassa.engine.markets.dassa.trading.state import Order, TradingState

LIMITS = ("least_mw", "most_mw", "most_buyers", "most_density_mw")


def restriction_facts(
    state: TradingState, gains: Mapping[str, Fraction], bidders: Iterable[str] = ()
) -> dict[str, object]:
    """Those of the subject `restriction`, were each unit to gain so much and the `bidders` to buy too."""
    facts = {name: state.limits.get(name) for name in (*LIMITS, "trading_limits_row")}
    if not state.limits and not state.rules.amended:
        return {**facts, "buying_parties": None, "total_mw": None, "holding_parties": None}
    held: Counter[str] = Counter()
    for unit, mw in (*((each.unit, each.mw) for each in state.holdings), *gains.items()):
        held[state.party(unit)] += mw // state.lot if unit != TSO else 0
    buyers = [unit for unit, mw in gains.items() if mw > 0]
    buyers += [*bidders, *(each.unit for each in state.holdings.bought)] if buyers else []
    return {
        **facts,
        "buying_parties": len(set(map(state.party, buyers))),
        "total_mw": held.total() * state.lot,
        "holding_parties": len(+held),
    }


def passes(state: TradingState, limit: str, volumes: Mapping[Order, Fraction]) -> bool:
    """Would these trades go past the limit, which is a result of the subject `restriction`?"""
    gains: dict[str, Fraction] = {}
    for order, mw in volumes.items():
        gains[order.unit] = gains.get(order.unit, 0) + (mw if order.is_buy else -mw)
    return bool(volumes) and decide(state.rules["restriction"], limit, restriction_facts(state, gains))


def admitted(state: TradingState, orders: Sequence[Order], chosen: Iterable[Order]) -> list[Order]:
    """The orders of the sellers, of the `chosen` buyers, and of the highest bidders for whom there is room."""
    buyers = {order: state.lot for order in chosen if order.is_buy}
    parties = {state.party(each.unit) for each in state.holdings.bought} | {state.party(each.unit) for each in buyers}
    for order in sorted((order for order in orders if order.is_buy), key=lambda order: -order.price):
        if state.party(order.unit) in parties or not passes(state, "too_many_buyers", {**buyers, order: state.lot}):
            buyers[order] = state.lot
    return [order for order in orders if order in buyers or not order.is_buy]
