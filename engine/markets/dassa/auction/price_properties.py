"""The properties of prices, for z3: any few winners, in any categories, under any requirements.

Which requirements need which steps is left wholly open, so the proofs hold however that is decided.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import compress, product

from dassa.engine.markets.dassa.auction.requirements import scope_of
from dassa.engine.markets.dassa.keys import HAS_SUB_CATEGORIES, WHOLE_ISLAND, Category, categories_of
from dassa.rules.in_force import RulesInForce
from dassa.rules.language import terms as smt
from dassa.rules.language.ask import Question
from dassa.rules.language.terms import Symbolic, Term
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
        cap = smt.number(rules.number(f"bid_cap.{service}") * rules.number("period_hours"))
        for place, bid, needs in zip(self.places, self.bids, self.needs, strict=True):
            is_category = smt.at_most(smt.integer(0), place, smt.integer(len(self.categories) - 1))
            script.require(smt.and_(is_category, smt.at_most(smt.ZERO, bid, cap)))
            for scope, need in zip(self.scopes, needs, strict=True):
                script.require(
                    smt.implies(need, smt.any_of(smt.equal(place, smt.integer(each)) for each in scope.covers))
                )
        scarce = [script.declare(bool) for _ in self.scopes]
        subject, shared = rules["category_price"], {"service": service, "dam_price": Symbolic(script.declare(Fraction))}
        shared["highest_accepted_eur"] = Symbolic(self.highest([smt.TRUE] * WINNERS))
        shared["scarcity_price_eur"] = Symbolic(script.row(shared).term(subject.names["scarcity_price_eur"]))
        self.prices, self.priced = [], []
        for index in range(len(self.categories)):
            short = smt.any_of(compress(scarce, (index in scope.shares_scarcity for scope in self.scopes)))
            stands_in = self.stands_in(index)
            facts = {**shared, "marginal_price_eur": Symbolic(self.highest(stands_in)), "in_scarcity": Symbolic(short)}
            self.prices.append(script.row(facts).term(subject.names["clearing_price_eur"]))
            self.priced.append(smt.any_of([short, *stands_in]))

    def stands_in(self, category: int, *, zonal_too: bool = True) -> list[Term]:
        """For each winner: could the category have met every requirement that needs it?"""
        barred = [category not in each.covers or not (zonal_too or each.area == WHOLE_ISLAND) for each in self.scopes]
        return [smt.all_of(map(smt.not_, compress(needs, barred))) for needs in self.needs]

    def highest(self, counted: Iterable[Term]) -> Term:
        term = smt.ZERO
        for counts, bid in zip(counted, self.bids, strict=True):
            term = self.script.define(smt.if_(smt.and_(counts, smt.above(bid, term)), bid, term))
        return term

    def gets(self, category: int, price: Term) -> Term:
        """The category has a price, of at least this."""
        return smt.and_(self.priced[category], smt.at_least(self.prices[category], price))

    def counterexample(self, claims: Callable[[_Market], Iterable[Term]]) -> str | None:
        question = Question(self.script)
        if not question.allows(smt.not_(smt.all_of(claims(self)))):
            return None
        winners = zip(map(question.integer, self.places), map(question.value, self.bids), strict=True)
        return "winners: " + "; ".join(f"{self.categories[place]} at {digits(bid or 0, 2)}" for place, bid in winners)


def winners_get_their_bid(market: _Market) -> Iterator[Term]:
    for place, bid in zip(market.places, market.bids, strict=True):
        for category in range(len(market.categories)):
            yield smt.implies(smt.equal(place, smt.integer(category)), market.gets(category, bid))


def better_quality_never_gets_less(market: _Market) -> Iterator[Term]:
    for (better, one), (worse, other) in product(enumerate(market.categories), repeat=2):
        if at_least_as_good(one, other):
            yield smt.implies(market.priced[worse], market.gets(better, market.prices[worse]))


def no_zone_is_below_the_island(market: _Market) -> Iterator[Term]:
    for (index, category), (twin, other) in product(enumerate(market.categories), repeat=2):
        if category[1:] == other[1:]:
            yield smt.at_least(market.prices[index], market.highest(market.stands_in(twin, zonal_too=False)))


def _prove(claims: Callable[[_Market], Iterable[Term]], rules: RulesInForce) -> str | None:
    """Exact rounding can keep z3 busy for minutes, so it is used only to confirm a counterexample."""
    doubt = _Market(rules, loose_rounding=True).counterexample(claims)
    return doubt and _Market(rules, loose_rounding=False).counterexample(claims)


PROVERS: dict[str, Callable[[RulesInForce], str | None]] = {
    prover.__name__: partial(_prove, prover)
    for prover in (winners_get_their_bid, better_quality_never_gets_less, no_zone_is_below_the_island)
}
