"""Finds a least-cost allocation, and checks the solver's answer in whole numbers."""

from __future__ import annotations

from functools import cached_property

from attrs import define, field, frozen

from dassa.engine.optimise.clear_programme import solve_programme
from dassa.engine.optimise.problem import Awards, Box, ClearingProblem, GaveUpError
from dassa.engine.optimise.search import Proof, Search

# Counted in relaxations, so that they are the same on every machine. By the first, Pyomo is the quicker.
SOLVES_BEFORE_PYOMO = 300
SOLVES_FOR_A_PROOF = 4000


@frozen(eq=False, slots=False)
class Solution:
    problem: ClearingProblem
    box: Box
    awards: Awards
    cost: int
    _search: Search | None

    @cached_property
    def core(self) -> Box:
        """Holds every allocation that is as cheap."""
        return self._search.core(self.cost) if self._search else self.box

    def proof(self) -> Proof:
        """Its bound is below the cost where the work limit came first."""
        if self._search is None:
            return Proof(0, (("duals", *[0] * len(self.problem.volumes)),))
        self._search.carry_on(SOLVES_FOR_A_PROOF)
        if self._search.cost < self.cost:
            raise GaveUpError("HiGHS called an allocation least-cost, and it is not")
        return self._search.proof()


@define
class Solver:
    """Remembers its answers, since pricing and other readings ask the same questions again.

    With `reduce` off, the whole auction goes to Pyomo.
    """

    reduce: bool = True
    _answers: dict[ClearingProblem, Solution] = field(factory=dict, init=False)

    def solve(self, problem: ClearingProblem) -> Solution:
        if problem not in self._answers:
            solution = least_cost(problem, problem.whole_box(), reduce=self.reduce)
            if solution is None:
                raise GaveUpError("the offers cannot meet the volumes to be cleared")
            self._answers[problem] = solution
        return self._answers[problem]


def least_cost(problem: ClearingProblem, box: Box, *, reduce: bool = True) -> Solution | None:
    """None where nothing in the box meets the requirements."""
    if not problem.meets([high for _, high in box]):
        return None
    if not problem.offers:
        return Solution(problem, box, (), 0, None)
    search = Search(problem, box)
    if not reduce:
        awards = solve_programme(problem, box)
    elif search.carry_on(SOLVES_BEFORE_PYOMO):
        awards = search.awards
    else:
        awards = solve_programme(problem, search.core(problem.cost(_trimmed(problem, box, search.awards))))
    if not problem.is_feasible(awards) or (cost := problem.cost(awards)) > search.cost:
        raise GaveUpError("the allocation from HiGHS failed the exact check")
    trimmed = _trimmed(problem, box, awards)
    search.consider(trimmed)
    return Solution(problem, box, trimmed, cost if trimmed == awards else problem.cost(trimmed), search)


def _trimmed(problem: ClearingProblem, box: Box, awards: Awards) -> Awards:
    """Give back what no requirement needs, dearest first. It matters most for volume that costs nothing."""
    kept = list(awards)
    spare = [given - wanted for given, wanted in zip(problem.toward(awards), problem.volumes, strict=True)]
    covering = {
        category: [index for index, cover in enumerate(problem.covers) if category in cover]
        for category in {offer.category for offer in problem.offers}
    }
    loose = {category for category, rows in covering.items() if all(spare[row] > 0 for row in rows)}
    steps = [
        (-offer.prices[step], index, -step)
        for index, offer in enumerate(problem.offers)
        if kept[index] and offer.category in loose
        for step in range(offer.last_step(kept[index]) + 1)
        if offer.prices[step] >= 0
    ]
    for _, index, negated in sorted(steps):
        offer, step = problem.offers[index], -negated
        if kept[index] > offer.ends[step]:
            continue
        rows = covering[offer.category]
        held = max(kept[index] - max(offer.start(step), box[index][0]), 0)
        cut = min([held, *(spare[row] for row in rows)])
        if offer.divisible[step] or cut == held:
            kept[index] -= cut
            for row in rows:
                spare[row] -= cut
    return tuple(kept)
