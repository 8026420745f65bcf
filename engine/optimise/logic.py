"""The allocations within a box, for z3 to search."""

from __future__ import annotations

from itertools import pairwise

from attrs import frozen

from dassa.engine.optimise.problem import Awards, Box, ClearingProblem
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.to_z3 import Script, any_of


def _whole(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


@frozen
class Allocations:
    """Integer terms for each offer's award and for the cost, held to the requirements."""

    box: Box
    awards: tuple[str, ...]
    cost: str

    @classmethod
    def within(cls, script: Script, problem: ClearingProblem, box: Box) -> Allocations:
        awards, costs = [], [_whole(problem.cost([low for low, _ in box]))]
        for offer, (low, high) in zip(problem.offers, box, strict=True):
            taken = []
            for start, end, price, divisible in offer.pieces(low, high):
                part = script.declare("Int")
                script.require(f"(<= 0 {part} {end - start})")
                if not divisible:
                    script.require(f"(or (<= {part} 0) (>= {part} {end - start}))")
                taken.append((part, end - start))
                costs.append(f"(* {_whole(price)} {part})")
            for (part, size), (following, _) in pairwise(taken):
                script.require(f"(or (<= {following} 0) (>= {part} {size}))")
            award = script.declare("Int") if taken else str(low)
            if taken:
                script.require(f"(= {award} (+ {low} {' '.join(part for part, _ in taken)}))")
            awards.append(award)
        for volume, cover in zip(problem.volumes, problem.covers, strict=True):
            counted = [award for offer, award in zip(problem.offers, awards, strict=True) if offer.category in cover]
            script.require(f"(>= (+ 0 0 {' '.join(counted)}) {volume})")
        return cls(box, tuple(awards), f"(+ 0 {' '.join(costs)})")

    def costs_at_most(self, cost: int) -> str:
        return f"(<= {self.cost} {_whole(cost)})"

    def found(self, question: Question) -> Awards:
        pairs = zip(self.awards, self.box, strict=True)
        return tuple(low if low == high else question.integers([award])[0] for award, (low, high) in pairs)


def cheaper_than(problem: ClearingProblem, core: Box, cost: int) -> Awards | None:
    """z3's answer to "is there a better one?". None is a proof that the core holds none."""
    script = Script()
    allocations = Allocations.within(script, problem, core)
    question = Question(script)
    return allocations.found(question) if question.allows(allocations.costs_at_most(cost - 1)) else None


def another_as_cheap(problem: ClearingProblem, core: Box, awards: Awards) -> bool:
    """Is there a tie? If z3 cannot tell, there may be."""
    script = Script()
    allocations = Allocations.within(script, problem, core)
    script.require(allocations.costs_at_most(problem.cost(awards)))
    differs = any_of(f"(distinct {term} {award})" for term, award in zip(allocations.awards, awards, strict=True))
    try:
        return Question(script).allows(differs)
    except UndecidedError:
        return True
