"""The exact clear of one period in two coupled zones. A merit order needs no solver."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

from dassa.engine.markets.figures import ZERO
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import round_half_away

SEM, GB = ZONES = "SEM", "GB"
_price = itemgetter("price")


class Range(NamedTuple):
    """The pairs that bound a price from below and from above; None where nothing does."""

    floor: Facts | None = None
    ceiling: Facts | None = None

    @property
    def ends(self) -> tuple[Fraction | None, Fraction | None]:
        return self.floor["price"] if self.floor else None, self.ceiling["price"] if self.ceiling else None

    def nearest(self, price: Fraction) -> Fraction:
        low, high = self.ends
        return low if low is not None and price < low else high if high is not None and price > high else price

    def middle(self) -> Fraction | None:
        ends = [end for end in self.ends if end is not None]
        return self.nearest(round_half_away(sum(ends, ZERO) / len(ends), 2)) if ends else None

    def within(self, other: Range, *, above: bool, below: bool) -> Range:
        """Narrowed to prices that are no lower than the other's if `above`, and no higher if `below`."""
        floors = filter(None, (self.floor, other.floor if above else None))
        ceilings = filter(None, (self.ceiling, other.ceiling if below else None))
        return Range(max(floors, key=_price, default=None), min(ceilings, key=_price, default=None))


class Clear(NamedTuple):
    """`may_export` and `may_import` say whether more could flow from SEM, and to it."""

    accepted: Sequence[Fraction]
    flow: Fraction
    ranges: Mapping[str, Range]
    may_export: bool
    may_import: bool

    def beside(self, zone: str, other: Range) -> Range:
        """A zone's range, given the other's: a zone that could send more is not the cheaper one."""
        sends, takes = (self.may_export, self.may_import) if zone == SEM else (self.may_import, self.may_export)
        return self.ranges[zone].within(other, above=sends, below=takes)


def other_zone(zone: str) -> str:
    return GB if zone == SEM else SEM


def outward(zone: str, flow: Fraction) -> Fraction:
    """Turns a flow from SEM into the flow out of this zone, and back."""
    return flow if zone == SEM else -flow


def sold(order: Facts, volume: Fraction) -> Fraction:
    return volume if order["side"] == "sell" else -volume


def _fill(pairs: Mapping[int, Facts], export: Fraction) -> tuple[dict[int, Fraction], Range] | None:
    """With every bid served at first, the energy comes from the cheapest of the offers and of the bids given up."""
    needed = export + sum(pair["mwh"] for pair in pairs.values() if pair["side"] == "buy")
    ranks = {at: (pair["price"], *((0, at) if pair["side"] == "sell" else (1, -at))) for at, pair in pairs.items()}
    accepted, floor, ceiling = {}, None, None
    if needed < 0:
        return None
    for at in sorted(pairs, key=ranks.__getitem__):
        pair = pairs[at]
        taken = min(needed, pair["mwh"])
        needed -= taken
        accepted[at] = taken if pair["side"] == "sell" else pair["mwh"] - taken
        floor = pair if taken else floor
        ceiling = ceiling or (pair if taken < pair["mwh"] else None)
    return None if needed else (accepted, Range(floor, ceiling))


def couple(pairs: Sequence[Facts], held: Mapping[str, Fraction], least: Fraction, most: Fraction) -> Clear | None:
    """`held` is each zone's net sale outside these pairs, and the flow from SEM is bounded. None if none balances."""
    together = _fill(dict(enumerate(pairs)), -held[SEM] - held[GB])
    if together is None:
        return None
    wanted = held[SEM] + sum(sold(pair, together[0][at]) for at, pair in enumerate(pairs) if pair["zone"] == SEM)
    # Welfare is concave in the flow, so the best one within the bounds is the nearest to the best of all.
    flow = min(max(wanted, least), most)
    accepted: dict[int, Fraction] = {}
    ranges = {}
    for zone, export in ((SEM, flow), (GB, -flow)):
        alone = _fill({at: pair for at, pair in enumerate(pairs) if pair["zone"] == zone}, export - held[zone])
        if alone is None:
            return None
        accepted |= alone[0]
        ranges[zone] = alone[1]
    apart = Clear([accepted[at] for at in range(len(pairs))], flow, ranges, flow < most, flow > least)
    return apart._replace(ranges={zone: apart.beside(zone, ranges[other_zone(zone)]) for zone in ZONES})
