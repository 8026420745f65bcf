"""Winner determination: the cheapest whole bids, at most one a bidder, that meet every requirement."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm

from dassa.engine.clearing.model import InfeasibleError, run_highs
from dassa.engine.clearing.problem import GaveUpError
from dassa.engine.markets.ds3_package.bids import Bid, supplied
from dassa.engine.markets.ds3_package.polytope import Vector

Bids = tuple[Bid, ...]
# How often an answer that meets the requirements only within the solver's tolerance is sent back.
_RETRIES = 5
_LARGEST_COST = 10**9


def total(bids: Sequence[Bid]) -> Fraction:
    return sum((bid.compared for bid in bids), Fraction(0))


def meets(winners: Sequence[Bid], need: Vector) -> bool:
    exclusive = len({bid.bidder for bid in winners}) == len(winners)
    return exclusive and all(got >= volume for got, volume in zip(supplied(winners, len(need)), need, strict=True))


def cheapest(bids: Bids, need: Vector, barred: tuple[Bids, ...] = ()) -> Bids | None:
    """None where no set but those `barred` meets the need. Raises GaveUpError."""
    if isinstance(answer := _answer(bids, need, barred), GaveUpError):
        raise answer
    return answer


# An audit asks again under each reading, and most leave the problem as it was.
@lru_cache(maxsize=32)
def _answer(bids: Bids, need: Vector, barred: tuple[Bids, ...]) -> Bids | GaveUpError | None:
    if not any(need) and () not in barred:
        return ()
    for _ in range(_RETRIES):
        try:
            winners = _solve(bids, need, barred)
        except GaveUpError as error:
            return error
        if winners is None or (meets(winners, need) and winners not in barred):
            return winners
        barred = (*barred, winners)
    return GaveUpError("the answers of HiGHS failed the exact check")


def ties(bids: Bids, need: Vector, first: Bids) -> Iterator[Bids]:
    """Each other set that costs no more than `first`."""
    found = [first]
    while (other := cheapest(bids, need, tuple(found))) is not None and total(other) <= total(first):
        found.append(other)
        yield other


def _solve(bids: Bids, need: Vector, barred: tuple[Bids, ...]) -> Bids | None:
    import pyomo.core as pyo

    if not bids or any(volume and not any(bid.expected[k] for bid in bids) for k, volume in enumerate(need)):
        return None
    model = pyo.ConcreteModel()
    model.wins = pyo.Var(range(len(bids)), domain=pyo.Binary)
    wins = dict(zip(bids, model.wins.values(), strict=True))
    own = defaultdict(list)
    for bid, win in wins.items():
        own[bid.bidder].append(win)
    model.rules = pyo.ConstraintList()
    for choices in own.values():
        model.rules.add(pyo.quicksum(choices) <= 1)
    for k, volume in enumerate(need):
        if volume:
            model.rules.add(pyo.quicksum(float(bid.expected[k]) * wins[bid] for bid in bids) >= float(volume))
    for winners in barred:
        model.rules.add(pyo.quicksum(1 - win if bid in winners else win for bid, win in wins.items()) >= 1)
    # In whole numbers, as far as they stay small, no saving is lost in the solver's tolerance.
    dearest = max(bid.compared for bid in bids) or Fraction(1)
    scale = min(Fraction(lcm(*(bid.compared.denominator for bid in bids))), _LARGEST_COST / dearest)
    model.cost = pyo.Objective(expr=pyo.quicksum(float(bid.compared * scale) * wins[bid] for bid in bids))
    try:
        run_highs(model)
    except InfeasibleError:
        return None
    return tuple(bid for bid, win in wins.items() if round(win.value or 0))
