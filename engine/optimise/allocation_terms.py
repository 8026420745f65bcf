"""The allocations within a box, for z3 to search."""

from __future__ import annotations

from itertools import pairwise

from dassa.engine.optimise.problem import Awards, Box, ClearingProblem
from dassa.rules.language.ask import Question
from dassa.rules.language.terms import Term, any_of, at_least, at_most, distinct, equal, integer, or_, plus, times
from dassa.rules.language.to_z3 import Script

_NONE = integer(0)


class Allocations:
    """Integer terms for each offer's award and for the cost, held to the requirements."""

    def __init__(self, problem: ClearingProblem, box: Box) -> None:
        self.script = script = Script()
        awards, costs = [], [integer(problem.cost([low for low, _ in box]))]
        for offer, (low, high) in zip(problem.offers, box, strict=True):
            taken = []
            for start, end, price, divisible in offer.pieces(low, high):
                part, size = script.declare(int), integer(end - start)
                script.require(at_most(_NONE, part, size))
                if not divisible:
                    script.require(or_(at_most(part, _NONE), at_least(part, size)))
                taken.append((part, size))
                costs.append(times(integer(price), part))
            for (part, size), (following, _) in pairwise(taken):
                script.require(or_(at_most(following, _NONE), at_least(part, size)))
            award = script.declare(int) if taken else integer(low)
            if taken:
                script.require(equal(award, plus(integer(low), *(part for part, _ in taken))))
            awards.append(award)
        for volume, cover in zip(problem.volumes, problem.covers, strict=True):
            counted = [award for offer, award in zip(problem.offers, awards, strict=True) if offer.category in cover]
            script.require(at_least(plus(_NONE, _NONE, *counted), integer(volume)))
        self.box, self.awards, self.cost = box, awards, plus(_NONE, *costs)

    def costs_at_most(self, cost: int) -> Term:
        return at_most(self.cost, integer(cost))

    def found(self, question: Question) -> Awards:
        pairs = zip(self.awards, self.box, strict=True)
        return tuple(low if low == high else question.integer(award) for award, (low, high) in pairs)


def cheaper_than(problem: ClearingProblem, core: Box, cost: int) -> Awards | None:
    """z3's answer to "is there a better one?". None is a proof that the core holds none."""
    allocations = Allocations(problem, core)
    question = Question(allocations.script)
    return allocations.found(question) if question.allows(allocations.costs_at_most(cost - 1)) else None


def another_as_cheap(problem: ClearingProblem, core: Box, awards: Awards) -> bool:
    """Is there a tie? If z3 cannot tell, there may be."""
    allocations = Allocations(problem, core)
    allocations.script.require(allocations.costs_at_most(problem.cost(awards)))
    differs = any_of(map(distinct, allocations.awards, map(integer, awards)))
    return not Question(allocations.script).rules_out(differs)
