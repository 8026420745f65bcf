"""The properties of prices, for z3: any few winners, in any categories, under any requirements.

Which requirements need which steps is left wholly open, so the proofs hold however that is decided.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product

from dassa.engine.markets.dassa.auction.requirements import scope_of
from dassa.engine.markets.dassa.keys import HAS_SUB_CATEGORIES, WHOLE_ISLAND, Category, categories_of
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.ask import Question
from dassa.rules.language.terms import (
    TRUE,
    ZERO,
    Symbolic,
    Term,
    above,
    all_of,
    and_,
    any_of,
    at_least,
    at_most,
    equal,
    if_,
    implies,
    integer,
    not_,
    number,
)
from dassa.rules.language.to_z3 import Script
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
        self.places = [script.declare(int) for _ in range(WINNERS)]
        self.bids = [script.declare(Fraction) for _ in range(WINNERS)]
        self.needs = [[script.declare(bool) for _ in self.scopes] for _ in range(WINNERS)]
        cap = number(rules.number(f"bid_cap.{service}") * rules.number("period_hours"))
        for place, bid, needs in zip(self.places, self.bids, self.needs, strict=True):
            script.require(and_(at_most(integer(0), place, integer(len(self.categories) - 1)), at_most(ZERO, bid, cap)))
            for scope, need in zip(self.scopes, needs, strict=True):
                script.require(implies(need, any_of(equal(place, integer(each)) for each in scope.covers)))
        scarce = [script.declare(bool) for _ in self.scopes]
        subject, shared = rules["category_price"], {"service": service, "dam_price": Symbolic(script.declare(Fraction))}
        shared["highest_accepted_eur"] = Symbolic(self.highest(lambda _: TRUE))
        shared["scarcity_price_eur"] = Symbolic(script.row(shared).term(subject.names["scarcity_price_eur"]))
        self.prices, self.priced = [], []
        for index in range(len(self.categories)):
            short = any_of(
                each for scope, each in zip(self.scopes, scarce, strict=True) if index in scope.shares_scarcity
            )
            stands_in = self.stands_in(index)
            facts = {**shared, "marginal_price_eur": Symbolic(self.highest(stands_in)), "in_scarcity": Symbolic(short)}
            self.prices.append(script.row(facts).term(subject.names["clearing_price_eur"]))
            self.priced.append(any_of([short, *map(stands_in, range(WINNERS))]))

    def stands_in(self, category: int, *, zonal_too: bool = True) -> Callable[[int], Term]:
        barred = [
            n
            for n, s in enumerate(self.scopes)
            if category not in s.covers or not (zonal_too or s.area == WHOLE_ISLAND)
        ]
        return lambda winner: all_of(not_(self.needs[winner][n]) for n in barred)

    def highest(self, counts: Callable[[int], Term]) -> Term:
        term = ZERO
        for winner, bid in enumerate(self.bids):
            term = self.script.define(if_(and_(counts(winner), above(bid, term)), bid, term))
        return term

    def gets(self, category: int, price: Term) -> Term:
        """The category has a price, of at least this."""
        return and_(self.priced[category], at_least(self.prices[category], price))

    def counterexample(self, claims: Callable[[_Market], Iterable[Term]]) -> str | None:
        question = Question(self.script)
        if not question.allows(not_(all_of(claims(self)))):
            return None
        winners = zip(map(question.integer, self.places), map(question.value, self.bids), strict=True)
        return "winners: " + "; ".join(f"{self.categories[place]} at {digits(bid or 0, 2)}" for place, bid in winners)


def winners_get_their_bid(market: _Market) -> Iterator[Term]:
    for place, bid in zip(market.places, market.bids, strict=True):
        for category in range(len(market.categories)):
            yield implies(equal(place, integer(category)), market.gets(category, bid))


def better_quality_never_gets_less(market: _Market) -> Iterator[Term]:
    for (better, one), (worse, other) in product(enumerate(market.categories), repeat=2):
        if at_least_as_good(one, other):
            yield implies(market.priced[worse], market.gets(better, market.prices[worse]))


def no_zone_is_below_the_island(market: _Market) -> Iterator[Term]:
    for (index, category), (twin, other) in product(enumerate(market.categories), repeat=2):
        if category[1:] == other[1:]:
            yield at_least(market.prices[index], market.highest(market.stands_in(twin, zonal_too=False)))


def _prove(claims: Callable[[_Market], Iterable[Term]], rules: RulesInForce) -> str | None:
    """Exact rounding can keep z3 busy for minutes, so it is used only to confirm a counterexample."""
    doubt = _Market(rules, loose_rounding=True).counterexample(claims)
    return doubt and _Market(rules, loose_rounding=False).counterexample(claims)


PROVERS: dict[str, Callable[[RulesInForce], str | None]] = {
    prover.__name__: partial(_prove, prover)
    for prover in (winners_get_their_bid, better_quality_never_gets_less, no_zone_is_below_the_island)
}
