"""Winner determination: the cheapest whole bids, at most one a bidder, that meet every requirement."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from operator import ge
from typing import NamedTuple

from dassa.engine.markets.ds3_package.bids import Bid, Bids, supplied
from dassa.engine.markets.ds3_package.polytope import CONSTANT, Vector, dot, form, lowest
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.programme import InexactError, InfeasibleError, Programme, StoppedError

# How often an answer that meets the requirements only within the solver's tolerance is sent back.
_RETRIES = 5
_LARGEST_COST = 10**9
# So few bids are quick to solve, and the sum of their winners rules out most of the others.
_FEW = 100
# Bids by their places in a list.
_Places = tuple[int, ...]
# The most that the winners may supply, by the place of each service that has such a limit.
Caps = tuple[tuple[int, Fraction], ...]


class UnprovedError(GaveUpError):
    """`best` meets the need, by the exact check, but may not be the cheapest."""

    def __init__(self, cause: str, best: Bids | None) -> None:
        super().__init__(cause)
        self.best = best


def total(bids: Sequence[Bid]) -> Fraction:
    return sum((bid.compared for bid in bids), Fraction(0))


def meets(winners: Sequence[Bid], need: Vector, caps: Caps = ()) -> bool:
    exclusive, volumes = len({bid.bidder for bid in winners}) == len(winners), supplied(winners, len(need))
    return exclusive and all(map(ge, volumes, need)) and all(volumes[k] <= cap for k, cap in caps)


class Shortlist(NamedTuple):
    """The bids that may win, and the bidders that must."""

    bids: Bids
    sure: frozenset[str] = frozenset()


# Two exact tests that set aside bids which are in no cheapest set, so that the solver has fewer to try.
def undominated(bids: Bids, need: Vector) -> Bids:
    """Without each bid whose bidder offers as much of all that is needed for less."""
    kept: dict[str, dict[Bid, Vector]] = defaultdict(dict)
    for bid in sorted(bids, key=lambda bid: bid.compared):
        own, useful = kept[bid.bidder], tuple(map(min, bid.expected, need))
        if not any(all(map(ge, volumes, useful)) and other.compared < bid.compared for other, volumes in own.items()):
            own[bid] = useful
    return tuple(bid for bid in bids if bid in kept[bid.bidder])


def floors(bids: Bids, need: Vector) -> dict[Bid | str, Fraction]:
    """The least that a set which meets the need can ask if it holds each bid, or leaves out each bidder.

    At any prices, a set asks at least what the need is worth, less what its bidders gain. The prices
    that make this highest are those at which the auction would clear if bids could be split.
    """
    needed = [k for k, volume in enumerate(need) if volume]
    bidders = {name: len(need) + index for index, name in enumerate(dict.fromkeys(bid.bidder for bid in bids))}
    rows = [
        form({bidders[bid.bidder]: 1, CONSTANT: bid.compared, **{k: -bid.expected[k] for k in needed}}) for bid in bids
    ]
    rows += [form({k: 1}) for k in needed]
    objective = form({**dict.fromkeys(bidders.values(), 1), **{k: -need[k] for k in needed}})
    highest = sum(bid.compared for bid in bids)
    corner = (*(volume and highest / volume for volume in need), *[Fraction(0)] * len(bidders))
    prices = (lowest([objective], rows, corner, [-1] * len(need) + [1] * len(bidders)) or ())[: len(need)]

    gains, most = {bid: dot(bid.expected, prices) - bid.compared for bid in bids}, dict.fromkeys(bidders, Fraction(0))
    for bid, gain in gains.items():
        most[bid.bidder] = max(most[bid.bidder], gain)
    least = dot(need, prices) - sum(most.values())
    forgone: dict[Bid | str, Fraction] = {bid: most[bid.bidder] - gain for bid, gain in gains.items()}
    return {choice: least + loss for choice, loss in (*forgone.items(), *most.items())}


def within(bids: Bids, least: Mapping[Bid | str, Fraction], limit: Fraction) -> Shortlist:
    """What the floors leave open to a set that asks no more than `limit`."""
    kept = tuple(bid for bid in bids if least[bid] <= limit)
    return Shortlist(kept, frozenset(bid.bidder for bid in kept if least[bid.bidder] > limit))


def cheapest(bids: Bids, need: Vector, caps: Caps = (), *, reduce: bool = True) -> Bids | None:
    """None where no set meets the need. Raises UnprovedError."""
    shortlist, known = _shortlist(bids, need, caps, reduce=reduce)
    found, doubt = _search(shortlist, need, caps)
    best = min((_among(bids, each) for each in (found, known) if each is not None), key=total, default=None)
    if doubt or best != found:
        raise UnprovedError(doubt or "HiGHS missed a set of winners that is better than its own answer", best)
    return best


def ties(bids: Bids, need: Vector, first: Bids, caps: Caps = (), *, reduce: bool = True) -> Iterator[Bids]:
    """Each other set that costs no more than `first`, the cheapest. Raises GaveUpError."""
    found, shortlist = [first], _shortlist(bids, need, caps, reduce=reduce)[0]
    while True:
        other, doubt = _search(shortlist, need, caps, found)
        if other is None or total(other) > total(first):
            break
        found.append(other)
        yield _among(bids, other)
    if doubt:
        raise GaveUpError(doubt)


def _among(bids: Bids, chosen: Bids) -> Bids:
    """A bid from the cache may be another case's, equal in the auction but with other quantities or rows."""
    return tuple(filter(set(chosen).__contains__, bids))


@lru_cache(maxsize=32)
def _shortlist(bids: Bids, need: Vector, caps: Caps, *, reduce: bool) -> tuple[Shortlist, Bids | None]:
    """A shortlist that allows every cheapest set, and any set that was found on the way."""
    if not reduce or caps or any(bid.compared < 0 for bid in bids):
        # Both tests take it that more volume does no harm, and that no bid pays to win.
        return Shortlist(bids), None
    bids = undominated(bids, need)
    if len(bids) <= _FEW:
        return Shortlist(bids), None
    least = floors(bids, need)
    known, _ = _search(within(bids, least, sorted(least[bid] for bid in bids)[_FEW]), need, caps)
    return Shortlist(bids) if known is None else within(bids, least, total(known)), known


def _search(shortlist: Shortlist, need: Vector, caps: Caps, barred: Sequence[Bids] = ()) -> tuple[Bids | None, str]:
    """The best set found that passes the exact check, and why it may not be the best there is."""
    bids, sure = shortlist
    if meets((), need, caps) and () not in barred and all(bid.compared >= 0 for bid in bids):
        return (), ""
    # In whole numbers, as far as they stay small, no saving is lost in the solver's tolerance.
    dearest = max((abs(bid.compared) for bid in bids), default=0) or Fraction(1)
    scale = min(lcm(*((bid.compared / dearest).denominator for bid in bids)), _LARGEST_COST) / dearest
    offers = tuple((bid.bidder, bid.compared * scale, bid.expected) for bid in bids)
    refused = tuple(tuple(map(bids.index, winners)) for winners in barred)
    for _ in range(_RETRIES):
        places, doubt = _solve(offers, sure, need, caps, refused)
        if places is None:
            return None, doubt
        if meets(winners := tuple(bids[at] for at in places), need, caps) and places not in refused:
            return winners, doubt
        if doubt:
            return None, doubt
        refused = (*refused, places)
    return None, "the answers of HiGHS failed the exact check"


# An audit asks again under each reading, and most leave the shortlist as it was, or only scale its amounts.
@lru_cache(maxsize=32)
def _solve(
    offers: tuple[tuple[str, Fraction, Vector], ...],
    sure: frozenset[str],
    need: Vector,
    caps: Caps,
    barred: tuple[_Places, ...],
) -> tuple[_Places | None, str]:
    if not offers or any(volume and not any(offer[2][k] for offer in offers) for k, volume in enumerate(need)):
        return None, ""
    bidders, costs, expected = zip(*offers, strict=True)
    programme = Programme()
    wins = [programme.variable(0, 1) for _ in offers]
    own: dict[str, dict[int, int]] = {}
    for at, bidder in enumerate(bidders):
        own.setdefault(bidder, {})[at] = 1
    for bidder, choices in own.items():
        programme.limit(choices, int(bidder in sure), 1)
    for k, volume in enumerate(need):
        if volume:
            programme.limit({at: min(expected[at][k], volume) for at in wins}, least=volume)
    for k, cap in caps:
        if cap < 0:
            return None, ""
        if counted := {at: expected[at][k] for at in wins if expected[at][k]}:
            programme.limit(counted, most=cap)
    for places in barred:
        programme.limit({at: -1 if at in places else 1 for at in wins}, least=1 - len(places))
    try:
        values, doubt = programme.solve(dict(enumerate(costs))), ""
    except InfeasibleError:
        return None, ""
    except StoppedError as error:
        # An inexact answer casts no doubt: it is barred, and the search goes on.
        values, doubt = error.values, "" if isinstance(error, InexactError) else str(error)
    return tuple(at for at in wins if values[at]), doubt
