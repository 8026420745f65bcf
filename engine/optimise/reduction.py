"""The small core that is left open by the gap to a lower bound. The gap is in the scale of the duals.

Charge each category the sum of the duals of the requirements that cover it. An allocation then costs
the bound, plus what each offer loses by straying from the volume that suits it best at that charge,
plus the duals' worth of any surplus. So no offer can stray by more than the gap is worth.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from dassa.engine.optimise.problem import Box, ClearingProblem, Offer
from dassa.engine.optimise.relaxation import DUAL_SCALE


def _reach(offer: Offer, low: int, high: int, charge: int, gap: int) -> list[int]:
    """The least and the most that the offer can be awarded without losing more than the gap."""
    # It does best by taking every step that is cheaper than the charge.
    cheaper = bisect_left(offer.prices, charge, key=lambda price: price * DUAL_SCALE)
    best = min(max(low, offer.start(cheaper)), high)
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
    return ends


def core(problem: ClearingProblem, box: Box, duals: Sequence[int], gap: int) -> Box:
    """A box that holds every least-cost allocation, given that one is within `gap` of the bound.

    Within a category, a least-cost allocation takes freely divisible volume in price order. So a
    piece can move only if all those nearer the charge have moved in full, and together they too
    must fit in the gap.
    """
    charges: dict[int, int] = defaultdict(int)
    for dual, cover in zip(duals, problem.covers, strict=True):
        for category in cover:
            charges[category] += dual
    limits = [_reach(offer, *box[index], charges[offer.category], gap) for index, offer in enumerate(problem.offers)]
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
