"""The prices at which a batch's accepted orders may be settled."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from dassa.engine.judging.judge import needed
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.values import round_half_away


class Accepted(NamedTuple):
    price: Fraction
    mw: Fraction
    in_part: bool


class Prices(NamedTuple):
    """The price for sellers and for buyers. An order that it would put out of merit is settled as bid."""

    sell: Fraction
    buy: Fraction
    marginal: Fraction


def allowed_prices(
    sells: Sequence[Accepted],
    buys: Sequence[Accepted],
    rules: RulesInForce,
    *,
    tso_selling: bool,
    paid: Fraction | None,
) -> list[Prices]:
    """Every pair that complies; the re-run takes the first. `paid` is what the sellers are published as getting."""
    highest, lowest = max(each.price for each in sells), min(each.price for each in buys)
    marginals = dict.fromkeys([each.price for each in (*sells, *buys) if each.in_part] or [highest, lowest])
    if highest > lowest:
        squares = rules.value("two_prices") == "least_squares"
        return [
            each for marginal in marginals for each in two_prices(sells, buys, marginal, squares=squares, paid=paid)
        ]
    facts = {"highest_sell": highest, "lowest_buy": lowest, "tso_selling": tso_selling}
    prices = [needed(rules["price_range"], "batch_price", facts | {"marginal_price": each}) for each in marginals]
    return [Prices(price, price, marginal) for marginal, price in zip(marginals, prices, strict=True)]


def _level(orders: Sequence[Accepted], total: Fraction, marginal: Fraction) -> Fraction:
    """The price, nearest the marginal one, at which sellers get `total` with none below its own."""
    ranked = sorted(orders)
    if total == sum(each.price * each.mw for each in ranked):
        return min(marginal, ranked[0].price)
    for count in range(len(ranked), 0, -1):
        as_bid = sum(each.price * each.mw for each in ranked[count:])
        level = (total - as_bid) / sum(each.mw for each in ranked[:count])
        if level >= ranked[count - 1].price:
            return level
    raise AssertionError("the total is less than the sellers ask")


def two_prices(
    sells: Sequence[Accepted], buys: Sequence[Accepted], marginal: Fraction, *, squares: bool, paid: Fraction | None
) -> Iterator[Prices]:
    """Both prices are piecewise linear in the total paid, so the best lies at a bend or, for squares, between two."""
    mirrored = [each._replace(price=-each.price) for each in buys]
    least, most = (sum((each.price * each.mw for each in side), Fraction(0)) for side in (sells, buys))

    def at(total: Fraction) -> tuple[Fraction, Fraction]:
        return _level(sells, total, marginal) - marginal, -_level(mirrored, -total, -marginal) - marginal

    def distance(total: Fraction) -> Fraction:
        return sum((gap * gap if squares else abs(gap) for gap in at(total)), Fraction(0))

    levels = {marginal, *(each.price for each in (*sells, *buys))}
    bends = {sum((max(level, each.price) * each.mw for each in sells), Fraction(0)) for level in levels}
    bends |= {sum((min(level, each.price) * each.mw for each in buys), Fraction(0)) for level in levels}
    totals = sorted(total for total in bends if least <= total <= most)
    for low, high in pairwise(totals[:]) if squares else ():
        first, second = (2 * low + high) / 3, (low + 2 * high) / 3
        slopes = [(after - before) / (second - first) for before, after in zip(at(first), at(second), strict=True)]
        pull = sum((gap * slope for gap, slope in zip(at(first), slopes, strict=True)), Fraction(0))
        lowest = first - pull / sum((slope * slope for slope in slopes), Fraction(0))
        totals += [lowest] if low < lowest < high else []
    best = min(map(distance, totals), default=None)
    # Where the distance is flat, any total along it is as good; the published one is tried too.
    for total in [*totals, *([paid] if paid is not None and least <= paid <= most else [])]:
        if distance(total) == best:
            sell, buy = (round_half_away(marginal + gap, 2) for gap in at(total))
            yield Prices(sell, buy, marginal)


def average(parts: Sequence[tuple[Fraction, Fraction]], *, exactly: bool = False) -> Fraction:
    """Of prices, by their volumes; to the cent where they differ."""
    mean = sum(price * mw for price, mw in parts) / sum((mw for _, mw in parts), Fraction(0))
    return mean if exactly or all(price == mean for price, _ in parts) else round_half_away(mean, 2)
