"""The linear relaxation, on HiGHS. It only suggests: all that comes from it is checked in whole numbers."""

from __future__ import annotations

from typing import NamedTuple

import highspy
import numpy as np

from dassa.engine.clearing.problem import Box, ClearingProblem, GaveUpError

# Duals are rounded to sixtieths of a tick, which holds halves, thirds, quarters and fifths exactly.
DUAL_SCALE = 60
_NOISE = 1e-6


class Relaxed(NamedTuple):
    cost: float
    # Each offer's volume, rounded down and up. The two differ where the relaxation splits a lot.
    floors: list[int]
    ceilings: list[int]
    duals: tuple[int, ...]


class Relaxation:
    """One model, solved again for each box from the last solution."""

    def __init__(self, problem: ClearingProblem) -> None:
        offers = problem.offers
        self._owner = np.repeat(np.arange(len(offers)), [len(offer.ends) for offer in offers])
        ends = np.array([end for offer in offers for end in offer.ends], dtype=float)
        self._starts = np.array([start for offer in offers for start in (0, *offer.ends[:-1])], dtype=float)
        self._sizes = ends - self._starts
        self._columns = np.arange(len(ends), dtype=np.int32)
        categories = np.array([offer.category for offer in offers])[self._owner]
        rows = [self._columns[np.isin(categories, list(cover))] for cover in problem.covers]

        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(ends), len(rows)
        model.col_cost_ = np.array([price for offer in offers for price in offer.prices], dtype=float)
        model.col_lower_, model.col_upper_ = np.zeros(len(ends)), self._sizes
        model.row_lower_ = np.array(problem.volumes, dtype=float)
        model.row_upper_ = np.full(len(rows), highspy.kHighsInf)
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        model.a_matrix_.start_ = np.cumsum([0, *map(len, rows)]).tolist()
        model.a_matrix_.index_ = np.concatenate([self._columns[:0], *rows]).tolist()
        model.a_matrix_.value_ = [1.0] * sum(map(len, rows))
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("threads", 1)
        self._highs.passModel(model)

    def solve(self, box: Box) -> Relaxed:
        """The box must be able to meet the requirements."""
        limits = np.array(box, dtype=float)[self._owner] - self._starts[:, None]
        limits = np.clip(limits, 0, self._sizes[:, None])
        self._highs.changeColsBounds(len(self._columns), self._columns, limits[:, 0].copy(), limits[:, 1].copy())
        self._highs.run()
        status = self._highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise GaveUpError(f"HiGHS stopped with the status {self._highs.modelStatusToString(status)}")
        solution = self._highs.getSolution()
        totals = np.bincount(self._owner, weights=solution.col_value)
        return Relaxed(
            self._highs.getObjectiveValue(),
            np.floor(totals + _NOISE).astype(np.int64).tolist(),
            np.ceil(totals - _NOISE).astype(np.int64).tolist(),
            tuple(max(0, round(dual * DUAL_SCALE)) for dual in solution.row_dual),
        )


def branches(problem: ClearingProblem, box: Box, relaxed: Relaxed) -> tuple[int, int, int] | None:
    """An offer that the relaxation splits, with the awards next below and next above; None if it splits none."""
    best, widest = None, 0
    for index, (offer, low, high) in enumerate(zip(problem.offers, relaxed.floors, relaxed.ceilings, strict=True)):
        if high and box[index][0] <= low <= high <= box[index][1] and not (low == high and low in offer.ends):
            below, above = offer.around(low)[0], offer.around(high)[1]
            if above - below > widest:
                best, widest = (index, below, above), above - below
    return best


def halves(box: Box, offer: int, below: int, above: int) -> tuple[Box, Box]:
    low, high = box[offer]
    return (*box[:offer], (low, below), *box[offer + 1 :]), (*box[:offer], (above, high), *box[offer + 1 :])
