"""One period of an auction: its re-clear around what is held, and the prices that later stages use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice

from attrs import evolve, frozen

from dassa.engine.judging.judge import Origins
from dassa.engine.markets.energy.coupling import GB, SEM, ZONES, Clear, Range, couple, other_zone, sold
from dassa.engine.markets.energy.link import Link
from dassa.engine.markets.energy.orders import Order
from dassa.engine.markets.energy.rows import cell, sections_of
from dassa.engine.markets.figures import ZERO, shown, total, worked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step

PRICES, VOLUMES, FLOWS = "published_auction_prices", "published_auction_volumes", "published_flows"


@frozen(eq=False, slots=False)
class Period:
    """`zones` are those whose orders the case holds, and `given` names the published tables that are used."""

    rules: RulesInForce
    place: Facts
    orders: Sequence[Order]
    zones: frozenset[str]
    given: frozenset[str]
    capacity: Facts
    prices: Mapping[str, Facts]
    flow_row: Facts
    # Published volumes of orders that the case lacks.
    strays: Sequence[Facts]
    # Why it is not to be cleared.
    unknown: str = ""
    # An audit clears around a fault, so as to report it once. A re-run and a dispute put it right.
    corrected: bool = False

    def __str__(self) -> str:
        return "{trading_day}, {auction} period {period}".format_map(self.place)

    @property
    def number(self) -> int:
        return int(self.place["period"])

    @cached_property
    def link(self) -> Link:
        nets = dict.fromkeys(self.zones if VOLUMES in self.given and self.orders else (), ZERO)
        for order in self.orders if nets else ():
            nets[order.facts["zone"]] += sold(order.facts, order.stated(self.number))
        flow = Fraction(self.flow_row.get("flow_mwh", 0)) if FLOWS in self.given else None
        return Link(self.rules, self.place, self.capacity, flow, nets, self.zones, self.corrected)

    @cached_property
    def free(self) -> dict[Order, list[Facts]]:
        """A volume beyond its order is one fault, so it is held where the other volumes were fitted to it."""
        at, fitted = self.number, self.link.balanced and not self.corrected
        return {
            order: order.live(at)
            for order in self.orders
            if order.is_free(at) and not (fitted and order.published(at) > order.offered(at))
        }

    @cached_property
    def held(self) -> dict[Order, Fraction | None]:
        def volume(order: Order) -> Fraction | None:
            if VOLUMES in self.given:
                return order.published(self.number)
            if not order.admitted:
                return ZERO
            return None if self.given else total(pair["assumed_mwh"] for pair in order.pairs[self.number])

        return {order: volume(order) for order in self.orders if order not in self.free}

    @cached_property
    def clear(self) -> Clear | str:
        """Or why there is none."""
        if not self.orders or self.strays:
            return "`auction_orders` lacks orders of this period"
        if cause := self.unknown or min(filter(None, (order.undecided for order in self.orders)), default=""):
            return cause
        if None in self.held.values():
            lacking = f"the case has no `{VOLUMES}`" if self.given else "some have no `assumed_mwh`"
            return f"block and complex orders are not cleared again, and {lacking}"
        if self.link.bounds is None:
            return self.link.why_unbounded
        held = {zone: self.link.beyond_orders(zone) for zone in ZONES}
        for order, volume in self.held.items():
            held[order.facts["zone"]] += sold(order.facts, volume or ZERO)
        clear = couple([pair for pairs in self.free.values() for pair in pairs], held, *self.link.bounds)
        if clear is None:
            return "no volumes can balance the orders and the flow that are taken as given"
        # What is held may itself be the fault, and must not put the blame on a price.
        doubtful = not self.link.balanced and (self.held or self.link.held)
        if doubtful and not all(self._in_range(clear, zone) for zone in self.prices):
            return "the published volumes do not balance"
        return clear

    def published_price(self, zone: str) -> Fraction | None:
        return self.prices[zone]["price_eur_mwh"] if zone in self.prices else None

    def _is_near(self, price: Fraction, exact: Fraction) -> bool:
        return abs(price - exact) <= self.rules.number("price_rounding")

    def right_price(self, zone: str) -> Fraction | None:
        """The published price, if it is a lawful one however rounded. Otherwise ours."""
        published, due = self.published_price(zone), self.due[zone]
        return published if published is not None and due is not None and self._is_near(published, due) else due

    def _in_range(self, clear: Clear, zone: str) -> bool:
        price = self.published_price(zone)
        return price is not None and self._is_near(price, clear.ranges[zone].nearest(price))

    @cached_property
    def volumes(self) -> dict[Order, Fraction]:
        """The re-clear's; empty where there is none."""
        if isinstance(self.clear, str):
            return {}
        accepted = iter(self.clear.accepted)
        cleared = {order: sum(islice(accepted, len(pairs)), ZERO) for order, pairs in self.free.items()}
        return {order: cleared[order] if order in cleared else self.held[order] or ZERO for order in self.orders}

    def _welfare(self, order: Order, volume: Fraction) -> Fraction:
        welfare = ZERO
        for pair in self.free[order]:
            taken = min(volume, pair["mwh"])
            welfare, volume = welfare - sold(pair, taken) * pair["price"], volume - taken
        return welfare

    @cached_property
    def lost(self) -> Fraction | None:
        """The welfare that the published volumes forgo, where they can be compared with the re-clear's."""
        if not (self.volumes and self.link.nets and self.link.balanced):
            return None
        gains = (self._welfare(o, self.volumes[o]) - self._welfare(o, o.published(self.number)) for o in self.free)
        return sum(gains, ZERO)

    @cached_property
    def stands(self) -> bool:
        """Whether the published volumes are as good as the re-clear's, however they break a tie."""
        at, bounds, flow = self.number, self.link.bounds, self.link.flow
        kept = all(
            o.stated(at) == o.published(at) and (o in self.held or o.stated(at) <= o.offered(at)) for o in self.orders
        )
        return self.lost == 0 and kept and bounds is not None and flow is not None and bounds[0] <= flow <= bounds[1]

    def right_volume(self, order: Order) -> Fraction | None:
        return order.published(self.number) if self.stands else self.volumes.get(order)

    @cached_property
    def _ranges(self) -> dict[str, tuple[Range, Fraction | None]]:
        """Each zone's range and middle. The two prices are tied, so a lawful one narrows the other's range."""
        if isinstance(clear := self.clear, str):
            return {}
        middles = {zone: clear.ranges[zone].middle() for zone in ZONES}
        if (sem := middles[SEM]) is not None and (gb := middles[GB]) is not None:
            middles[GB] = clear.beside(GB, _point(SEM, sem)).nearest(gb)
        first, second = sorted(ZONES, key=lambda zone: not self._in_range(clear, zone))
        ranges, price = dict(clear.ranges), self.published_price(first)
        if price is not None and self.rules.value("price_in_range") == "anywhere":
            ranges[second] = clear.beside(second, _point(first, ranges[first].nearest(price)))
        return {zone: (ranges[zone], middles[zone]) for zone in self.zones}

    @cached_property
    def price_facts(self) -> dict[str, Facts]:
        return {zone: self._price_facts(zone) for zone in ZONES}

    def _price_facts(self, zone: str) -> Facts:
        bounds, middle = self._ranges.get(zone, (Range(), None))
        (lowest, highest), own = bounds.ends, [order for order in self.orders if order.facts["zone"] == zone]
        traded = total(order.published(self.number) if self.link.nets else self.volumes.get(order) for order in own)
        return {
            **self.prices.get(zone, {}),
            **self.place,
            "zone": zone,
            "matter": f"{self.place['auction']} price {zone}",
            "published_price": self.published_price(zone),
            "traded_mwh": traded,
            "falls_under": sections_of(self.place["auction"]),
            "middle_price": middle,
            "lowest_price": lowest,
            "highest_price": highest,
            "lowest_set_by": _described(bounds.floor, "an accepted offer", "an unmet bid"),
            "highest_set_by": _described(bounds.ceiling, "an unsold offer", "an accepted bid"),
        }

    def price_origins(self, facts: Facts) -> Origins:
        bounds, middle = self._ranges.get(facts["zone"], (Range(), None))
        ends = {
            name: cell(pair, "auction_orders", "price", "EUR/MWh", f"the limit of {pair['order_id']}")
            for name, pair in zip(("lowest_price", "highest_price"), bounds, strict=True)
            if pair and "order_id" in pair
        }
        step = worked(self.rules, "energy.clear", middle, "EUR/MWh", *ends.values())
        unset = f"no order that the case holds sets a {facts['zone']} price"
        limits = {name: worked(self.rules, "energy.clear", facts[name], "EUR/MWh", end) for name, end in ends.items()}
        return {**limits, "middle_price": evolve(step, gap=self.clear if isinstance(self.clear, str) else unset)}

    @cached_property
    def due(self) -> dict[str, Fraction | None]:
        """The lawful prices nearest to those published."""
        return {zone: self.rules["published_zone_price"].number("due_price", self.price_facts[zone]) for zone in ZONES}

    def due_step(self, zone: str) -> Step:
        facts = self.price_facts[zone]
        name = "due_price" if zone in self.prices else "clearing_price"
        return self.rules["published_zone_price"].trace(name, facts, self.price_origins(facts))

    def price(self, zone: str) -> Fraction | None:
        """What volumes are judged at: the published price, unless it is known to be wrong."""
        if self.corrected and self.unknown:
            return None
        return self.published_price(zone) if self.due[zone] is None else self.due[zone]

    def sure_price(self, zone: str) -> Fraction | None:
        """The same, but not known where it is only one of a range."""
        facts, price = self.price_facts[zone], self.price(zone)
        only = facts["lowest_price"] == facts["highest_price"] or self.rules.value("price_in_range") == "middle"
        return price if only or not self.given or price == self.published_price(zone) else None

    def used_price(self, zone: str) -> Fraction | None:
        return self.published_price(zone) if zone in self.prices else self.sure_price(zone)

    def published_step(self, zone: str) -> Step:
        return cell(self.prices[zone], PRICES, "price_eur_mwh", "EUR/MWh", f"the published {zone} price")

    def price_step(self, zone: str) -> Step:
        stands = zone in self.prices and self.price(zone) == self.published_price(zone)
        return self.published_step(zone) if stands else self.due_step(zone)


def _point(zone: str, price: Fraction) -> Range:
    bound = {"price": price, "zone": zone}
    return Range(bound, bound)


def _described(pair: Facts | None, offer: str, bid: str) -> str | None:
    if pair is None:
        return None
    price = shown(pair["price"], "EUR/MWh")
    if "order_id" not in pair:
        return f"{price} (the {pair['zone']} price, as more could flow to or from {other_zone(pair['zone'])})"
    return f"{price} ({offer if pair['side'] == 'sell' else bid} of {pair['order_id']} in {pair['zone']})"
