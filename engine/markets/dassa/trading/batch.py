"""One batch of one auction, in whole lots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from attrs import evolve, frozen


class Side(NamedTuple):
    """An order in a batch. A sell order is for `parcels`, oldest first; a buy order has one.

    If it trades at all, it trades from `least` to `most`. `cures` holds the shortfalls that a buyer counts toward.
    """

    price: Fraction
    parcels: tuple[int, ...]
    whole_only: bool
    least: int = 0
    most: int | None = None
    cures: tuple[int, ...] = ()

    @property
    def lots(self) -> int:
        return sum(self.parcels)

    @property
    def fewest(self) -> int:
        return max(self.least, self.lots * self.whole_only)

    @property
    def room(self) -> int:
        return self.lots if self.most is None else min(self.lots, self.most)


class Link(NamedTuple):
    """A way from a seller's parcel to a buyer, and what a lot sent along it adds to each minimum."""

    sell: int
    parcel: int
    buy: int
    effect: tuple[int, ...]


Flows = Mapping[Link, int]
# The lots that pass from each sell order to each buy order.
Pairs = Mapping[tuple[int, int], int]
# A link, and any limit on what has passed between its two orders when its turn ends.
Turn = tuple[Link, Pairs | None]


@frozen
class Batch:
    """Sells run from the cheapest up and buys from the highest down. Each minimum can lose its `slack`.

    Where the TSO sells, `lacking` holds each shortfall, widest first. The batch trades nothing, or `least` to `most`.
    """

    sells: tuple[Side, ...]
    buys: tuple[Side, ...]
    links: tuple[Link, ...]
    slack: tuple[int, ...]
    lacking: tuple[int, ...] | None = None
    least: int = 0
    most: int | None = None

    def sold(self, flows: Flows) -> list[int]:
        return [sum(lots for link, lots in flows.items() if link.sell == sell) for sell in range(len(self.sells))]

    def bought(self, flows: Flows) -> list[int]:
        return [sum(lots for link, lots in flows.items() if link.buy == buy) for buy in range(len(self.buys))]

    def welfare(self, flows: Flows) -> Fraction:
        gains = (lots * (self.buys[link.buy].price - self.sells[link.sell].price) for link, lots in flows.items())
        return sum(gains, Fraction(0))

    def broken(self, flows: Flows) -> list[int]:
        """The minimums that these trades take too much from."""
        gained = [sum(lots * link.effect[index] for link, lots in flows.items()) for index in range(len(self.slack))]
        return [index for index, slack in enumerate(self.slack) if slack + gained[index] < 0]

    def split(self, flows: Flows) -> list[tuple[bool, int]]:
        """The orders that trade less than they must: whether each is a buy, and its position."""
        sides = ((True, self.buys, self.bought(flows)), (False, self.sells, self.sold(flows)))
        return [
            (is_buy, index)
            for is_buy, orders, totals in sides
            for index, (order, total) in enumerate(zip(orders, totals, strict=True))
            if 0 < total < order.fewest
        ]

    def past_shortfall(self, flows: Flows) -> int:
        """The lots for which nothing was short, in whatever order they were bought."""
        if self.lacking is None:
            return 0
        lacking, bought = self.lacking, dict(enumerate(self.bought(flows)))
        excess = sum(bought.pop(buy) for buy, order in enumerate(self.buys) if not order.cures)
        # The last lots bought went toward a requirement that they did not overfill; and so on backwards.
        while bought:
            toward = {n: [buy for buy in bought if n in self.buys[buy].cures] for n in range(len(lacking))}
            over, index = min((sum(map(bought.__getitem__, own)) - lacking[n], n) for n, own in toward.items() if own)
            excess += max(over, 0)
            bought = {buy: lots for buy, lots in bought.items() if buy not in toward[index]}
        return excess

    def allows(self, flows: Flows) -> bool:
        taken: Counter[tuple[int, int]] = Counter()
        for link, lots in flows.items():
            taken[link.sell, link.parcel] += lots
        for index, (order, left) in enumerate(zip(self.sells, self.sold(flows), strict=True)):
            for parcel, size in enumerate(order.parcels):
                if taken[index, parcel] != min(size, left):
                    return False
                left -= taken[index, parcel]
        totals = zip((*self.sells, *self.buys), (*self.sold(flows), *self.bought(flows)), strict=True)
        total = sum(flows.values())
        return (
            all(lots <= order.room for order, lots in totals)
            and min(flows.values(), default=0) >= 0
            and (not total or self.least <= total <= (total if self.most is None else self.most))
            and not (self.split(flows) or self.broken(flows) or self.past_shortfall(flows))
        )

    def keeping(self, minimums: Collection[int] = ()) -> Batch:
        """The batch in which only these minimums bind."""
        everything = sum(order.lots for order in self.sells)
        slack = tuple(lots if index in minimums else everything for index, lots in enumerate(self.slack))
        return evolve(self, slack=slack if minimums else ())


def in_order(batch: Batch, turns: Sequence[Turn], start: Flows | None = None) -> dict[Link, int]:
    """Send as much as fits along each link in turn, whether or not that splits an order."""
    unsold = [list(order.parcels) for order in batch.sells]
    offered, wanted = ([order.room for order in side] for side in (batch.sells, batch.buys))
    slack, lacking = list(batch.slack), list(batch.lacking or ())
    flows: Counter[Link] = Counter()
    passed: Counter[tuple[int, int]] = Counter()

    def send(link: Link, lots: int) -> None:
        flows[link] += lots
        passed[link.sell, link.buy] += lots
        unsold[link.sell][link.parcel] -= lots
        offered[link.sell] -= lots
        wanted[link.buy] -= lots
        slack[:] = [left + lots * effect for left, effect in zip(slack, link.effect, strict=False)]
        for index in batch.buys[link.buy].cures:
            lacking[index] -= lots

    for link, lots in (start or {}).items():
        send(link, lots)
    position, held_up = 0, None
    while position < len(turns):
        link, limit = turns[position]
        limits = [unsold[link.sell][link.parcel], offered[link.sell], wanted[link.buy]]
        limits += [] if limit is None else [limit.get((link.sell, link.buy), 0) - passed[link.sell, link.buy]]
        limits += [] if batch.most is None else [batch.most - flows.total()]
        limits += [] if batch.lacking is None else [max((lacking[n] for n in batch.buys[link.buy].cures), default=0)]
        # An older parcel or a minimum may hold a link up only until another has traded.
        waits = [left for left, effect in zip(slack, link.effect, strict=False) if effect < 0]
        lots = 0 if any(unsold[link.sell][: link.parcel]) else min(limits + waits)
        if lots > 0:
            send(link, lots)
        if lots > 0 and held_up is not None:
            position, held_up = held_up, None
        else:
            held_up = position if held_up is None and lots < min(limits) > 0 else held_up
            position += 1
    return dict(flows)


def crossing(batch: Batch) -> list[Link]:
    return [link for link in batch.links if batch.sells[link.sell].price <= batch.buys[link.buy].price]


def welfare_bound(batch: Batch) -> Fraction:
    """The welfare of the plain merit order, which no match can pass."""
    sells, buys = (tuple(Side(each.price, (each.lots,), False) for each in side) for side in (batch.sells, batch.buys))
    links = tuple(Link(sell, 0, buy, ()) for sell in range(len(sells)) for buy in range(len(buys)))
    free = Batch(sells, buys, links, ())
    return free.welfare(in_order(free, [(link, None) for link in crossing(free)]))
