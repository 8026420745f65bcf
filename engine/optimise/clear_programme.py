"""The clear as an integer programme, for when the search has not finished."""

from __future__ import annotations

from itertools import pairwise

from dassa.engine.optimise.problem import Awards, Box, ClearingProblem
from dassa.engine.optimise.programme import Programme

_NOISE = 1e-6


def solve_programme(problem: ClearingProblem, box: Box) -> Awards:
    """A least-cost allocation within the box, by the solver's account."""
    # Divisible volume nearly always comes out in whole lots by itself, and HiGHS is far quicker so.
    volumes = _solve(problem, box, whole_lots=False)
    if any(abs(volume - round(volume)) >= _NOISE for volume in volumes):
        volumes = _solve(problem, box, whole_lots=True)
    return tuple(map(round, volumes))


def _solve(problem: ClearingProblem, box: Box, *, whole_lots: bool) -> list[float]:
    programme, lows = Programme(), [low for low, _ in box]
    # For each variable: its offer's place, the lots that one unit of it stands for, and their price.
    steps: dict[int, tuple[int, int, int]] = {}
    for index, offer in enumerate(problem.offers):
        pieces, taken = list(offer.pieces(*box[index])), []
        sizes = [piece.end - piece.start for piece in pieces]
        for piece, size in zip(pieces, sizes, strict=True):
            taken.append(programme.variable(0, size, whole=whole_lots) if piece.divisible else programme.variable(0, 1))
            steps[taken[-1]] = index, 1 if piece.divisible else size, piece.price
        # Divisible steps fill in order by themselves, as their prices rise. The others must be made to.
        blocks = [step for step, piece in enumerate(pieces) if not piece.divisible]
        for before, after in pairwise([None, *blocks, None]):
            for step in range(0 if before is None else before + 1, len(pieces) if after is None else after):
                if before is not None:
                    programme.no_more({taken[step]: 1}, than={taken[before]: sizes[step]})
                if after is not None:
                    programme.no_more({taken[after]: sizes[step]}, than={taken[step]: 1})
            if before is not None and after is not None:
                programme.no_more({taken[after]: 1}, than={taken[before]: 1})

    needed = False
    for volume, fixed, cover in zip(problem.volumes, problem.toward(lows), problem.covers, strict=True):
        counted = {name: lots for name, (index, lots, _) in steps.items() if problem.offers[index].category in cover}
        if counted and volume > fixed:
            programme.limit(counted, least=volume - fixed)
            needed = True
    volumes = [float(low) for low in lows]
    cost = {name: lots * price for name, (_, lots, price) in steps.items()}
    if needed or any(cost.values()):
        for (index, lots, _), value in zip(steps.values(), programme.solve(cost), strict=True):
            volumes[index] += lots * value
    return volumes
