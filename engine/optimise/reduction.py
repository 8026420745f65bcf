"""An exact lower bound from any duals, and the small core that the gap to it leaves open.

Charge each category the sum of the duals of the requirements that cover it. An allocation then costs
the bound, plus what each offer loses by straying from the volume that suits it best at that charge,
plus the duals' worth of any surplus. So no offer can stray by more than the gap is worth.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from dassa.engine.optimise.problem import Box, ClearingProblem, Offer
from dassa.engine.optimise.relaxation import DUAL_SCALE


def _charges(problem: ClearingProblem, duals: Sequence[int]) -> dict[int, int]:
    charges: dict[int, int] = defaultdict(int)
    for dual, cover in zip(duals, problem.covers, strict=True):
        for category in cover:
            charges[category] += dual
    return charges


def _best_volume(offer: Offer, low: int, high: int, charge: int) -> int:
    best = 0
    for price, end in zip(offer.prices, offer.ends, strict=True):
        if price * DUAL_SCALE >= charge:
            break
        best = end
    return low if best < low else min(best, high)


def scaled_bound(problem: ClearingProblem, box: Box, duals: Sequence[int]) -> int:
    """No allocation in the box costs less than this, divided by DUAL_SCALE."""
    charges = _charges(problem, duals)
    bound = sum(dual * volume for dual, volume in zip(duals, problem.volumes, strict=True))
    for offer, (low, high) in zip(problem.offers, box, strict=True):
        charge = charges[offer.category]
        if best := _best_volume(offer, low, high, charge):
            bound += offer.cost(best) * DUAL_SCALE - charge * best
    return bound


def within_cost(problem: ClearingProblem, box: Box, duals: Sequence[int], cost: int) -> Box:
    """A box that holds every allocation costing at most `cost`, which must be no less than the bound."""
    charges = _charges(problem, duals)
    gap = cost * DUAL_SCALE - scaled_bound(problem, box, duals)
    return tuple(
        _reach(offer, low, high, charges[offer.category], gap)
        for offer, (low, high) in zip(problem.offers, box, strict=True)
    )


def _reach(offer: Offer, low: int, high: int, charge: int, gap: int) -> tuple[int, int]:
    best = _best_volume(offer, low, high, charge)
    ends = []
    for sign, pieces in ((-1, reversed(list(offer.pieces(low, best)))), (1, offer.pieces(best, high))):
        reached, left = best, gap
        for start, end, price, divisible in pieces:
            loss = sign * (price * DUAL_SCALE - charge)
            if loss * (end - start) > left:
                reached += sign * (left // loss) if divisible else 0
                break
            reached, left = reached + sign * (end - start), left - loss * (end - start)
        ends.append(reached)
    return ends[0], ends[1]


def core(problem: ClearingProblem, box: Box, duals: Sequence[int], cost: int) -> Box:
    """A box that holds every least-cost allocation, given that one costs `cost` or less.

    Within a category, a least-cost allocation takes freely divisible volume in price order. So a
    piece can move only if all those nearer the charge have moved in full, and together they too
    must fit in the gap.
    """
    charges = _charges(problem, duals)
    gap = cost * DUAL_SCALE - scaled_bound(problem, box, duals)
    limits = [list(pair) for pair in within_cost(problem, box, duals, cost)]
    queues: dict[tuple[int, bool], list[tuple[int, int, int, int]]] = defaultdict(list)
    for index, (offer, (low, high)) in enumerate(zip(problem.offers, limits, strict=True)):
        pieces = list(offer.pieces(low, high))
        if all(piece.divisible for piece in pieces):
            for start, end, price, _ in pieces:
                if loss := price * DUAL_SCALE - charges[offer.category]:
                    queues[offer.category, loss > 0].append((abs(loss), index, start, end))
    for (_, dearer), queue in queues.items():
        spent = 0
        for loss, tied in groupby(sorted(queue), key=lambda piece: piece[0]):
            out_of_reach = spent + loss > gap
            for _, index, start, end in tied:
                spent += loss * (end - start)
                if out_of_reach and dearer:
                    limits[index][1] = min(limits[index][1], start)
                elif out_of_reach:
                    limits[index][0] = max(limits[index][0], end)
    return tuple((low, high) for low, high in limits)
