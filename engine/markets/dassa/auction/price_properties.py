"""The properties of prices, for z3: any few winners, in any categories, under any requirements.

Which requirements need which steps is left wholly open, so the proofs hold however that is decided.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import product

from dassa.engine.markets.dassa.auction.requirements import scope_of
from dassa.engine.markets.dassa.keys import HAS_SUB_CATEGORIES, WHOLE_ISLAND, Category, categories_of
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.ask import Question
from dassa.rules.language.to_z3 import Script, Term, all_of, any_of, number
from dassa.rules.language.values import digits

WINNERS = 4


def at_least_as_good(better: Category, worse: Category) -> bool:
    response = better.response == worse.response or better.response == "dynamic"
    return better.zone == worse.zone and response and (better.ffr_category or 0) <= (worse.ffr_category or 0)


class _Market:
    """FFR has every kind of category and requirement; another service's are among them."""

    def __init__(self, rules: RulesInForce, *, loose_rounding: bool) -> None:
        service, lists, self.script = HAS_SUB_CATEGORIES, rules.lists, Script(loose_rounding=loose_rounding)
        script, self.categories = self.script, categories_of(service, lists)
        speeds = [None, *map(int, lists["ffr_category"])]
        self.scopes = [
            scope_of(rules, service, *each) for each in product(lists["area"], lists["required_response"], speeds)
        ]
        self.places = [script.declare("Int") for _ in range(WINNERS)]
        self.bids = [script.declare("Real") for _ in range(WINNERS)]
        self.needs = [[script.declare("Bool") for _ in self.scopes] for _ in range(WINNERS)]
        cap = number(rules.number(f"bid_cap.{service}") * rules.number("period_hours"))
        for place, bid, needs in zip(self.places, self.bids, self.needs, strict=True):
            script.require(f"(and (<= 0 {place} {len(self.categories) - 1}) (<= 0.0 {bid} {cap}))")
            for scope, need in zip(self.scopes, needs, strict=True):
                script.require(f"(=> {need} {any_of(f'(= {place} {each})' for each in scope.covers)})")
        scarce = [script.declare("Bool") for _ in self.scopes]
        subject, shared = rules["category_price"], {"service": service, "dam_price": Term(script.declare("Real"))}
        shared["highest_accepted_eur"] = Term(self.highest(lambda _: "true"))
        shared["scarcity_price_eur"] = Term(script.row(shared).term(subject.names["scarcity_price_eur"]))
        self.prices, self.priced = [], []
        for index in range(len(self.categories)):
            short = any_of(
                flag for scope, flag in zip(self.scopes, scarce, strict=True) if index in scope.shares_scarcity
            )
            stands_in = self.stands_in(index)
            facts = {**shared, "marginal_price_eur": Term(self.highest(stands_in)), "in_scarcity": Term(short)}
            self.prices.append(script.row(facts).term(subject.names["clearing_price_eur"]))
            self.priced.append(any_of([short, *map(stands_in, range(WINNERS))]))

    def stands_in(self, category: int, *, zonal_too: bool = True) -> Callable[[int], str]:
        barred = [
            n
            for n, s in enumerate(self.scopes)
            if category not in s.covers or not (zonal_too or s.area == WHOLE_ISLAND)
        ]
        return lambda winner: all_of(f"(not {self.needs[winner][n]})" for n in barred)

    def highest(self, counts: Callable[[int], str]) -> str:
        term = "0.0"
        for winner, bid in enumerate(self.bids):
            term = self.script.define(f"(ite (and {counts(winner)} (> {bid} {term})) {bid} {term})")
        return term

    def counterexample(self, claims: list[str]) -> str | None:
        question = Question(self.script)
        if not question.allows(f"(not {all_of(claims)})"):
            return None
        winners = zip(question.integers(self.places), question.values(self.bids, "Real"), strict=True)
        return "winners: " + "; ".join(f"{self.categories[place]} at {digits(bid or 0, 2)}" for place, bid in winners)  # type: ignore[arg-type]


def winners_get_their_bid(market: _Market) -> str | None:
    winners, prices = (
        zip(market.places, market.bids, strict=True),
        list(enumerate(zip(market.prices, market.priced, strict=True))),
    )
    return market.counterexample(
        [f"(=> (= {place} {n}) (and {has} (>= {price} {bid})))" for place, bid in winners for n, (price, has) in prices]
    )


def better_quality_never_gets_less(market: _Market) -> str | None:
    pairs = [
        (b, w)
        for (b, one), (w, other) in product(enumerate(market.categories), repeat=2)
        if at_least_as_good(one, other)
    ]
    return market.counterexample(
        [
            f"(=> {market.priced[w]} (and {market.priced[b]} (>= {market.prices[b]} {market.prices[w]})))"
            for b, w in pairs
        ]
    )


def no_zone_is_below_the_island(market: _Market) -> str | None:
    claims = [
        f"(>= {market.prices[index]} {market.highest(market.stands_in(twin, zonal_too=False))})"
        for (index, category), (twin, other) in product(enumerate(market.categories), repeat=2)
        if category[1:] == other[1:]
    ]
    return market.counterexample(claims)


def _prove(claim: Callable[[_Market], str | None], rules: RulesInForce) -> str | None:
    """Exact rounding can keep z3 busy for minutes, so it is used only to confirm a counterexample."""
    return claim(_Market(rules, loose_rounding=True)) and claim(_Market(rules, loose_rounding=False))


PROVERS: dict[str, Callable[[RulesInForce], str | None]] = {
    prover.__name__: partial(_prove, prover)
    for prover in (winners_get_their_bid, better_quality_never_gets_less, no_zone_is_below_the_island)
}
