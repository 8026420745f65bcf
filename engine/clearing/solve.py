"""Finds a least-cost allocation, and checks the solver's answer in whole numbers."""

from __future__ import annotations

from attrs import define, field, frozen

from dassa.engine.clearing import reduction
from dassa.engine.clearing.model import solve_model
from dassa.engine.clearing.problem import Awards, Box, ClearingProblem, GaveUpError
from dassa.engine.clearing.relaxation import DUAL_SCALE, Relaxation, Relaxed, branches, halves

_DIVE_LIMIT = 30


@frozen
class Solution:
    """`core` holds every allocation that is as cheap."""

    awards: Awards
    cost: int
    core: Box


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
    if not can_meet(problem, box):
        return None
    if not problem.offers:
        return Solution((), 0, ())
    relaxation = Relaxation(problem)
    root = relaxation.solve(box)
    awards = _dive(problem, relaxation, box, root)
    known = problem.cost(awards)
    if not reduce:
        awards = solve_model(problem, box)
    elif reduction.scaled_bound(problem, box, root.duals) <= (known - 1) * DUAL_SCALE:
        awards = solve_model(problem, reduction.core(problem, box, root.duals, known))
    if not problem.is_feasible(awards) or problem.cost(awards) > known:
        raise GaveUpError("the allocation from HiGHS failed the exact check")
    awards = _trimmed(problem, box, awards)
    cost = problem.cost(awards)
    return Solution(awards, cost, reduction.core(problem, box, root.duals, cost))


def can_meet(problem: ClearingProblem, box: Box) -> bool:
    return problem.meets([high for _, high in box])


def _dive(problem: ClearingProblem, relaxation: Relaxation, box: Box, relaxed: Relaxed) -> Awards:
    """A good allocation, found quickly. The better it is, the smaller the core."""
    inner = box
    for _ in range(_DIVE_LIMIT):
        split = branches(problem, inner, relaxed)
        if split is None:
            break
        sides = [(relaxation.solve(half), half) for half in halves(inner, *split) if can_meet(problem, half)]
        relaxed, inner = min(sides, key=lambda side: side[0].cost)
    rounded = tuple(
        offer.around(min(max(volume, low), high))[1]
        for offer, volume, (low, high) in zip(problem.offers, relaxed.ceilings, box, strict=True)
    )
    return _trimmed(problem, box, rounded if problem.meets(rounded) else tuple(high for _, high in box))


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
