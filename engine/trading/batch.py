"""One batch of one auction, in whole lots, and matching it in price order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from attrs import evolve, frozen


class Side(NamedTuple):
    """An order in a batch. A sell order is for `parcels`, oldest first; a buy order has one."""

    price: Fraction
    parcels: tuple[int, ...]
    whole_only: bool

    @property
    def lots(self) -> int:
        return sum(self.parcels)


class Link(NamedTuple):
    """A way from a seller's parcel to a buyer, and what a lot sent along it adds to each minimum."""

    sell: int
    parcel: int
    buy: int
    effect: tuple[int, ...]


Flows = Mapping[Link, int]
# The lots that pass from each sell order to each buy order.
Pairs = Mapping[tuple[int, int], int]


@frozen
class Batch:
    """Sells run from the cheapest up and buys from the highest down. Each minimum can lose its `slack`."""

    sells: tuple[Side, ...]
    buys: tuple[Side, ...]
    links: tuple[Link, ...]
    slack: tuple[int, ...]

    def sold(self, flows: Flows) -> list[int]:
        return [sum(lots for link, lots in flows.items() if link.sell == sell) for sell in range(len(self.sells))]

    def bought(self, flows: Flows) -> list[int]:
        return [sum(lots for link, lots in flows.items() if link.buy == buy) for buy in range(len(self.buys))]

    def welfare(self, flows: Flows) -> Fraction:
        gains = (lots * (self.buys[link.buy].price - self.sells[link.sell].price) for link, lots in flows.items())
        return sum(gains, Fraction(0))

    def broken(self, flows: Flows) -> list[int]:
        """The minimums that these trades take too much from."""
        return [
            index
            for index, slack in enumerate(self.slack)
            if slack + sum(lots * link.effect[index] for link, lots in flows.items()) < 0
        ]

    def split(self, flows: Flows) -> list[tuple[bool, int]]:
        """The non-divisible orders that are partly filled: whether each is a buy, and its position."""
        sides = ((True, self.buys, self.bought(flows)), (False, self.sells, self.sold(flows)))
        return [
            (is_buy, index)
            for is_buy, orders, totals in sides
            for index, (order, total) in enumerate(zip(orders, totals, strict=True))
            if order.whole_only and 0 < total < order.lots
        ]

    def allows(self, flows: Flows) -> bool:
        taken: Counter[tuple[int, int]] = Counter()
        for link, lots in flows.items():
            taken[link.sell, link.parcel] += lots
        for index, (order, left) in enumerate(zip(self.sells, self.sold(flows), strict=True)):
            for parcel, size in enumerate(order.parcels):
                if taken[index, parcel] != min(size, left):
                    return False
                left -= taken[index, parcel]
        within = all(lots <= order.lots for order, lots in zip(self.buys, self.bought(flows), strict=True))
        return within and min(flows.values(), default=0) >= 0 and not self.split(flows) and not self.broken(flows)

    def fills_all(self, flows: Flows) -> bool:
        return self.sold(flows) == [each.lots for each in self.sells] and self.bought(flows) == [
            each.lots for each in self.buys
        ]

    def without_minimums(self) -> Batch:
        return evolve(self, slack=())


def in_order(batch: Batch, links: Sequence[Link], pairs: Pairs | None = None) -> dict[Link, int]:
    """Send as much as fits along each link in turn, whether or not that splits an order."""
    unsold = [list(order.parcels) for order in batch.sells]
    wanted, slack, allowed = [order.lots for order in batch.buys], list(batch.slack), dict(pairs or {})
    flows = {}
    for link in links:
        if any(unsold[link.sell][: link.parcel]):
            continue
        limits = [unsold[link.sell][link.parcel], wanted[link.buy]]
        limits += [left for left, effect in zip(slack, link.effect, strict=False) if effect < 0]
        limits += [] if pairs is None else [allowed.get((link.sell, link.buy), 0)]
        if (lots := min(limits)) > 0:
            flows[link] = lots
            unsold[link.sell][link.parcel] -= lots
            wanted[link.buy] -= lots
            slack = [left + lots * effect for left, effect in zip(slack, link.effect, strict=False)]
            allowed[link.sell, link.buy] = allowed.get((link.sell, link.buy), 0) - lots
    return flows


def crossing(batch: Batch) -> list[Link]:
    return [link for link in batch.links if batch.sells[link.sell].price <= batch.buys[link.buy].price]


def simple_match(batch: Batch, *, lowest_buy_first: bool = False) -> dict[Link, int]:
    sign = 1 if lowest_buy_first else -1
    links = sorted(
        crossing(batch), key=lambda link: (link.sell, link.parcel, sign * batch.buys[link.buy].price, link.buy)
    )
    while split := batch.split(flows := in_order(batch, links)):
        # The one that the matching reached first.
        link = next(link for link in flows if (True, link.buy) in split or (False, link.sell) in split)
        if (True, link.buy) in split:
            links = [each for each in links if each.buy != link.buy]
        else:
            links = [each for each in links if each.sell != link.sell]
    return flows


def welfare_bound(batch: Batch) -> Fraction:
    """The welfare of the plain merit order, which no match can pass."""
    sells, buys = (tuple(Side(each.price, (each.lots,), False) for each in side) for side in (batch.sells, batch.buys))
    links = tuple(Link(sell, 0, buy, ()) for sell in range(len(sells)) for buy in range(len(buys)))
    free = Batch(sells, buys, links, ())
    return free.welfare(in_order(free, crossing(free)))
