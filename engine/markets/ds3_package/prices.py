"""Price determination: least excursion, then most revenue, then nearest to a multiple of the tariffs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from dassa.engine.markets.ds3_package.bids import Bid, Bids, supplied
from dassa.engine.markets.ds3_package.polytope import CONSTANT, Form, Vector, dot, form, lowest, nearest


@lru_cache(maxsize=32)
def three_steps(bids: Bids, winners: Bids, tariffs: Vector, *, floor: bool) -> Vector | None:
    """None where a winner cannot earn its amount even at the tariffs."""
    volumes = supplied(winners, len(tariffs))
    # The variables are the prices that are free to move, and then each bidder's excursion.
    free = [k for k, tariff in enumerate(tariffs) if tariff and volumes[k]]
    bidders = {name: len(free) + index for index, name in enumerate(dict.fromkeys(bid.bidder for bid in bids))}
    caps, sold = tuple(tariffs[k] for k in free), tuple(volumes[k] for k in free)
    rows = list(_conditions(bids, winners, free, bidders))
    rows += [form({index: 1}) for index in range(len(free)) if floor]
    steps = form(dict.fromkeys(bidders.values(), 1)), form({index: -volume for index, volume in enumerate(sold)})
    corner, signs = (*caps, *[Fraction(0)] * len(bidders)), [-1] * len(free) + [1] * len(bidders)

    def extreme(slope: Vector) -> Vector:
        return (lowest([*steps, form(dict(enumerate(slope)))], rows, corner, signs) or ())[: len(free)]

    if (first := lowest(steps, rows, corner, signs)) is None:
        return None
    start = first[: len(free)]
    target = tuple(cap * dot(sold, start) / dot(sold, caps) for cap in caps)
    weights = tuple(volume / cap for volume, cap in zip(sold, caps, strict=True))
    prices = dict(zip(free, nearest(target, weights, start, extreme), strict=True))
    return tuple(prices.get(k, Fraction(0)) for k in range(len(tariffs)))


def _conditions(bids: Bids, winners: Bids, free: list[int], bidders: dict[str, int]) -> Iterator[Form]:
    def payoff(bid: Bid) -> dict[int, Fraction]:
        return {CONSTANT: -bid.amount, **{index: bid.expected[k] for index, k in enumerate(free)}}

    won = {bid.bidder: payoff(bid) for bid in winners}
    yield from map(form, won.values())
    for bid in bids:
        own = won.get(bid.bidder, {})
        yield form({bidders[bid.bidder]: 1, **{index: own.get(index, 0) - term for index, term in payoff(bid).items()}})


def standings(bids: Bids, winners: Bids, prices: Vector) -> dict[str, list[tuple[Fraction, Bid]]]:
    """Each bidder's losing bids, best first, with what it would gain by winning that one instead."""
    won, gains = {bid.bidder: bid.payoff(prices) for bid in winners}, defaultdict(list)
    for bid in bids:
        if bid not in winners:
            gains[bid.bidder].append((bid.payoff(prices) - won.get(bid.bidder, 0), bid))
    return {name: sorted(own, key=lambda pair: -pair[0]) for name, own in gains.items()}
