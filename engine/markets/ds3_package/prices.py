"""Price determination: least excursion, then most revenue, then nearest to a multiple of the tariffs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from dassa.engine.judging.judge import UncheckableError
from dassa.engine.markets.ds3_package.bids import Bid, Bids, supplied
from dassa.engine.markets.ds3_package.polytope import CONSTANT, Form, Vector, dot, form, lowest, nearest
from dassa.engine.markets.limits import Limits


@lru_cache(maxsize=32)
def three_steps(
    bids: Bids, winners: Bids, tariffs: Vector, ranges: tuple[Limits, ...], earnings: tuple[Limits, ...]
) -> Vector | None:
    """`ranges` limit each price, and `earnings` what each winner earns. None where no prices keep to both."""
    volumes = supplied(winners, len(tariffs))
    # The variables are the prices that are free to move, and then each bidder's excursion.
    free = [k for k, tariff in enumerate(tariffs) if tariff and volumes[k]]
    bidders = {name: len(free) + index for index, name in enumerate(dict.fromkeys(bid.bidder for bid in bids))}
    caps, sold = tuple(most for k in free if (most := ranges[k].most) is not None), tuple(volumes[k] for k in free)
    if len(caps) < len(free):
        raise UncheckableError("ds3.three-steps", "no linear check caps each price, so revenue may have no maximum")
    rows = [row for bid, own in zip(winners, earnings, strict=True) for row in _within(bid.expected, free, own)]
    rows += _conditions(bids, winners, free, bidders)
    rows += [form({at: 1, CONSTANT: -least}) for at, k in enumerate(free) if (least := ranges[k].least) is not None]
    steps = form(dict.fromkeys(bidders.values(), 1)), form({index: -volume for index, volume in enumerate(sold)})
    corner, signs = (*caps, *[Fraction(0)] * len(bidders)), [-1] * len(free) + [1] * len(bidders)

    def extreme(slope: Vector) -> Vector:
        return (lowest([*steps, form(dict(enumerate(slope)))], rows, corner, signs) or ())[: len(free)]

    if (first := lowest(steps, rows, corner, signs)) is None:
        return None
    start = first[: len(free)]
    guides = tuple(tariffs[k] for k in free)
    target = tuple(tariff * dot(sold, start) / dot(sold, guides) for tariff in guides)
    weights = tuple(volume / tariff for volume, tariff in zip(sold, guides, strict=True))
    prices = dict(zip(free, nearest(target, weights, start, extreme), strict=True))
    return tuple(prices.get(k, Fraction(0)) for k in range(len(tariffs)))


def _within(volumes: Vector, free: list[int], limits: Limits) -> Iterator[Form]:
    for sign, limit in zip((1, -1), limits, strict=True):
        if limit is not None:
            yield form({CONSTANT: -sign * limit, **{at: sign * volumes[k] for at, k in enumerate(free)}})


def _conditions(bids: Bids, winners: Bids, free: list[int], bidders: dict[str, int]) -> Iterator[Form]:
    def payoff(bid: Bid) -> dict[int, Fraction]:
        return {CONSTANT: -bid.amount, **{index: bid.expected[k] for index, k in enumerate(free)}}

    won = {bid.bidder: payoff(bid) for bid in winners}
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
