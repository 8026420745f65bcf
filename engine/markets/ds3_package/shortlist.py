"""Two exact tests that set aside bids which are in no cheapest set, so that the solver has fewer to try."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from operator import ge
from typing import NamedTuple

from dassa.engine.markets.ds3_package.bids import Bid, Bids
from dassa.engine.markets.ds3_package.polytope import CONSTANT, Vector, dot, form, lowest


class Shortlist(NamedTuple):
    """The bids that may win, and the bidders that must."""

    bids: Bids
    sure: frozenset[str] = frozenset()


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
