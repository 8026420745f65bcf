"""Branch and bound in whole numbers. Its tree is the proof that nothing is cheaper."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import count

import numpy as np
from attrs import define, frozen

from dassa.engine.optimise import reduction
from dassa.engine.optimise.problem import Awards, Box, ClearingProblem
from dassa.engine.optimise.relaxation import DUAL_SCALE, Array, Relaxation

# ("split", offer, at most, at least), followed by its two halves; ("duals", ...); or ("short", requirement).
Entry = tuple[str | int, ...]


@frozen
class Proof:
    """No allocation costs less than `lower_bound`. `tree` is in depth-first order."""

    lower_bound: int
    tree: tuple[Entry, ...]


@define
class _Branch:
    entry: Entry
    bound: int | None = None
    halves: tuple[_Branch, ...] = ()


class Search:
    """Takes the branch with the lowest bound first. It can be stopped, told of an allocation, and carried on."""

    def __init__(self, problem: ClearingProblem, box: Box) -> None:
        """The box must be able to meet the requirements."""
        self._relaxation = relaxation = Relaxation(problem)
        self._open: list[tuple[int, int, _Branch, Array, Array, tuple[int, int, int]]] = []
        self._order = count(0, -1)
        least, most = (relaxation.fill(limits) for limits in zip(*box, strict=True))
        self._best, self.cost = most, relaxation.cost(most)
        self.solves = 0
        self._root = self._branch(least, most)
        self._problem, self._box, self._fills = problem, box, (least, most)
        self._duals = tuple(map(int, self._root.entry[1:]))

    def core(self, cost: int) -> Box:
        """Holds every least-cost allocation, given that one costs this or less."""
        gap = cost * DUAL_SCALE - self._relaxation.scaled_bound(*self._fills, self._duals)
        return reduction.core(self._problem, self._box, self._duals, gap)

    @property
    def awards(self) -> Awards:
        """The cheapest allocation seen."""
        return self._relaxation.awards(self._best)

    def consider(self, awards: Awards) -> None:
        self._consider(self._relaxation.fill(awards))

    def _consider(self, fill: Array) -> None:
        if (cost := self._relaxation.cost(fill)) < self.cost and self._relaxation.unmet(fill) is None:
            self._best, self.cost = fill, cost

    def _branch(self, least: Array, most: Array) -> _Branch:
        relaxation = self._relaxation
        if (short := relaxation.unmet(most)) is not None:
            return _Branch(("short", short))
        self.solves += 1
        relaxed, duals = relaxation.solve(least, most)
        bound = -(-relaxation.scaled_bound(least, most, duals) // DUAL_SCALE)
        branch = _Branch(("duals", *duals), bound)
        if bound < self.cost:
            below, above = (np.minimum(np.maximum(fill, least), most) for fill in relaxation.rounded(relaxed))
            self._consider(above)
            step = int((above - below).argmax())
            if above[step] > below[step]:
                start = int(relaxation.starts[step])
                split = int(relaxation.owner[step]), start + int(below[step]), start + int(above[step])
                heapq.heappush(self._open, (bound, next(self._order), branch, least, most, split))
        return branch

    def carry_on(self, most_solves: int) -> bool:
        """Whether the cheapest allocation seen is now proved least."""
        relaxation = self._relaxation
        while self._open and self._open[0][0] < self.cost and self.solves < most_solves:
            _, _, branch, least, most, (offer, below, above) = heapq.heappop(self._open)
            own = relaxation.owner == offer
            capped = np.where(own, np.minimum(most, np.maximum(below - relaxation.starts, 0)), most)
            raised = np.where(own, np.maximum(least, np.minimum(above, relaxation.ends) - relaxation.starts), least)
            branch.halves = self._branch(least, capped), self._branch(raised, most)
            branch.entry, branch.bound = ("split", offer, below, above), None
        return self.proof().lower_bound == self.cost

    def _branches(self) -> Iterator[_Branch]:
        waiting = [self._root]
        while waiting:
            branch = waiting.pop()
            yield branch
            waiting += reversed(branch.halves)

    def proof(self) -> Proof:
        branches = list(self._branches())
        bounds = (branch.bound for branch in branches if branch.bound is not None)
        return Proof(min(self.cost, *bounds), tuple(branch.entry for branch in branches))
