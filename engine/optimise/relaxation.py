"""The linear relaxation, on HiGHS. It only suggests: all that comes from it is checked in whole numbers."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dassa.engine.optimise.highs import own_scheduler
from dassa.engine.optimise.problem import Awards, ClearingProblem, GaveUpError

# Duals are rounded to sixtieths of a tick, which holds halves, thirds, quarters and fifths exactly.
DUAL_SCALE = 60
_NOISE = 1e-6

# Scaling and steepest edge cost more than they save on a matrix of a few rows of ones.
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "threads": 1,
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
}

Array = NDArray[Any]


class Relaxation:
    """Every step of every offer, side by side. A `fill` holds the lots taken of each."""

    def __init__(self, problem: ClearingProblem) -> None:
        import highspy

        offers, counts = problem.offers, [len(offer.ends) for offer in problem.offers]
        categories, *by_offer = zip(*offers, strict=True)
        prices, ends, divisible = (list(chain.from_iterable(each)) for each in by_offer)
        # No sensible dual passes this. Where sums might then pass 64 bits, Python's own integers are used.
        self._most_dual = 64 * DUAL_SCALE * max(max(prices), -min(prices), 1)
        lots = sum(offer.ends[-1] for offer in offers) + sum(problem.volumes)
        self._whole = np.int64 if self._most_dual * (len(problem.volumes) + 1) * lots < 2**62 else object
        self.owner = np.repeat(np.arange(len(offers)), counts)
        self._first = np.cumsum([0, *counts[:-1]])
        self._prices = np.array(prices, self._whole)
        self.ends = np.array(ends, np.int64)
        self.starts = np.concatenate(([0], self.ends[:-1]))
        self.starts[self._first] = 0
        self._sizes = self.ends - self.starts
        self._blocks = ~np.array(divisible, bool)
        kinds = range(max(categories) + 1)
        covered = np.array([[kind in cover for kind in kinds] for cover in problem.covers], np.int64)
        self._covers = covered.reshape(len(problem.covers), len(kinds))[:, np.repeat(categories, counts)]
        self._volumes = np.array(problem.volumes, np.int64)
        self._columns = np.arange(len(prices), dtype=np.int32)

        self._optimal = highspy.HighsModelStatus.kOptimal
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        steps, rows = np.nonzero(self._covers.T)
        width, height, nothing = len(prices), len(problem.volumes), np.zeros(len(prices))
        self._highs.passModel(
            *(width, height, len(rows), int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0),
            *(self._prices.astype(float), nothing, self._sizes.astype(float)),
            *(self._volumes.astype(float), np.full(height, highspy.kHighsInf)),
            np.searchsorted(steps, self._columns).astype(np.int32),
            rows.astype(np.int32),
            np.ones(len(rows)),
            nothing.astype(np.int32),
        )

    def fill(self, awards: Any) -> Array:
        """Each offer's steps taken in order, up to its award."""
        return np.minimum(np.maximum(np.asarray(awards)[self.owner] - self.starts, 0), self._sizes)  # type: ignore[no-any-return]

    def awards(self, fill: Array) -> Awards:
        return tuple(np.add.reduceat(fill, self._first).tolist())

    def cost(self, fill: Array) -> int:
        return int(self._prices @ fill.astype(self._whole))

    def unmet(self, fill: Array) -> int | None:
        """A requirement that this leaves short."""
        short = self._covers @ fill < self._volumes
        return int(short.argmax()) if short.any() else None

    def solve(self, least: Array, most: Array) -> tuple[Array, tuple[int, ...]]:
        """The best fill between two, which may split any step or lot, and the duals. `most` must leave none short."""
        highs = self._highs
        highs.changeColsBounds(len(self._columns), self._columns, least.astype(float), most.astype(float))
        with own_scheduler():
            highs.run()
        if (status := highs.getModelStatus()) != self._optimal:
            raise GaveUpError(f"HiGHS stopped with the status {highs.modelStatusToString(status)}")
        solution = highs.getSolution()
        duals = tuple(min(max(0, round(dual * DUAL_SCALE)), self._most_dual) for dual in solution.row_dual)
        return self.fill(np.add.reduceat(solution.col_value, self._first)), duals

    def scaled_bound(self, least: Array, most: Array, duals: tuple[int, ...]) -> int:
        """No allocation between the two fills costs less than this over DUAL_SCALE, whatever the duals are."""
        charges = np.array(duals, self._whole)
        margins = self._prices * DUAL_SCALE - charges @ self._covers
        return int(charges @ self._volumes) + int(margins @ np.where(margins < 0, most, least).astype(self._whole))

    def rounded(self, relaxed: Array) -> tuple[Array, Array]:
        """The nearest fills below and above that split no lot and no non-divisible step."""
        below, above = np.floor(relaxed + _NOISE).astype(np.int64), np.ceil(relaxed - _NOISE).astype(np.int64)
        split = self._blocks & (above > 0) & (below < self._sizes)
        return np.where(split, 0, below), np.where(split, self._sizes, above)
