"""Where no awards are published: is there a least-cost allocation that gives the published figures?"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Literal

from attrs import frozen

from dassa.engine.markets.dassa.auction.auction import Auction
from dassa.engine.markets.dassa.auction.outcome_terms import OutcomeModel, exactly
from dassa.engine.markets.dassa.auction.pricing import Pricing, may_not_bind, price_allocation, set_aside
from dassa.engine.optimise.allocation_terms import Allocations
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.terms import Term, all_of, and_, as_real, equal, implies, not_, number, times

_MOST_PRICE_LISTS = 30


@frozen
class Claim:
    """A price or a volume of one category. A price of None is no price."""

    kind: Literal["price", "volume"]
    category: int
    value: Fraction | None

    def holds(self, pricing: Pricing) -> bool:
        if self.kind == "price":
            return pricing.price(self.category) == self.value
        return pricing.auction.volumes(pricing.awards)[self.category] == self.value


def allocation_giving(rerun: Pricing, claims: Sequence[Claim], solver: Solver) -> Pricing:
    """A least-cost allocation that meets every claim, or else one that no other betters on the claims it meets."""
    auction = rerun.auction
    if all(claim.holds(rerun) for claim in claims):
        return rerun
    if all(low == high for low, high in solver.solve(auction.problem).core):
        return rerun
    search = _Search(auction, claims, solver)
    if whole := search.find(claims):
        return whole
    best = rerun
    for claim in claims:
        if not claim.holds(best):
            best = search.find([claim, *(each for each in claims if each.holds(best))]) or best
    return best


def irreconcilable(auction: Auction, claims: Sequence[Claim], solver: Solver) -> list[Claim]:
    """Claims that no least-cost allocation meets together, though without any one of them some allocation does."""
    search, kept = _Search(auction, claims, solver), list(claims)
    if search.find(kept):
        return []
    for claim in reversed(claims):
        rest = [each for each in kept if each != claim]
        if not search.find(rest):
            kept = rest
    return kept


def other_pricings(first: Pricing, categories: Sequence[int], solver: Solver) -> Iterator[Pricing]:
    """A least-cost allocation for each other list of prices that ties allow these categories."""
    if any(low < high for low, high in solver.solve(first.auction.problem).core):
        search, seen = _Search(first.auction, [], solver), [first]
        while found := search.find_other(
            [[Claim("price", each, known.price(each)) for each in categories] for known in seen]
        ):
            if len(seen) > _MOST_PRICE_LISTS:
                raise UndecidedError
            seen.append(found)
            yield found


class _Search:
    """z3 may set aside any requirement that might not bind. Each wrong guess is corrected by the solver, for good."""

    def __init__(self, auction: Auction, claims: Sequence[Claim], solver: Solver) -> None:
        self.auction, self.solver = auction, solver
        least = solver.solve(auction.problem)
        self.allocations = Allocations(auction.problem, least.core)
        self.script = script = self.allocations.script
        script.require(self.allocations.costs_at_most(least.cost))
        self.cost = least.cost
        awards = [times(number(auction.grain.lot_mw), as_real(lots)) for lots in self.allocations.awards]
        self.model = OutcomeModel(script, auction, [script.define(award) for award in awards], least.core)
        self.doubtful = [self.model.may_not_bind(index) for index in range(len(auction.requirements))]
        self.aside = [script.declare(bool) for _ in self.doubtful]
        for aside, doubtful in zip(self.aside, self.doubtful, strict=True):
            script.require(implies(aside, doubtful))
        self.labels = {claim: script.label(self._term(claim)) for claim in claims}
        self.question = Question(script)
        self.corrected: set[frozenset[int]] = set()

    def _term(self, claim: Claim) -> Term:
        if claim.kind == "volume":
            return equal(self.model.volume(frozenset({claim.category})), number(claim.value or 0))
        facts, priced = self.model.price_facts(claim.category, self.aside)
        price = self.script.row(facts).term(self.auction.rules["category_price"].names["clearing_price_eur"])
        return not_(priced) if claim.value is None else and_(priced, equal(price, number(claim.value)))

    def find(self, claims: Sequence[Claim]) -> Pricing | None:
        return self._find([self.labels[claim] for claim in claims], lambda found: all(c.holds(found) for c in claims))

    def find_other(self, lists: Sequence[Sequence[Claim]]) -> Pricing | None:
        """An allocation that meets none of these lists of claims in full. The last list is new since the last call."""
        self.script.require(not_(all_of(map(self._term, lists[-1]))))
        return self._find([], lambda found: not any(all(claim.holds(found) for claim in each) for each in lists))

    def _find(self, labels: Sequence[Term], accept: Callable[[Pricing], bool]) -> Pricing | None:
        while self.question.possible(*labels):
            awards = self.allocations.found(self.question)
            if not self.auction.problem.is_feasible(awards) or self.auction.problem.cost(awards) != self.cost:
                raise UndecidedError
            pricing = price_allocation(self.auction, awards, self.solver)
            if accept(pricing):
                return pricing
            doubtful = may_not_bind(self.auction, awards, pricing.last_steps)
            if doubtful in self.corrected:
                raise UndecidedError
            self.corrected.add(doubtful)
            aside = set_aside(self.auction, doubtful, self.solver)
            self.script.require(implies(exactly(self.doubtful, doubtful), exactly(self.aside, aside)))
        return None
