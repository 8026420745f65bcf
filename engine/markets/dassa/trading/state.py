"""The state of one auction's trading: who holds what, who may hold what, and which minimums must be kept."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from attrs import define, frozen

from dassa.engine.judging.judge import decide, needed
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.requirements import Requirement, Scope
from dassa.engine.markets.dassa.keys import TSO, AuctionKey, Category, categories_of
from dassa.engine.markets.dassa.trading.batch import Batch, Link, Side
from dassa.engine.markets.dassa.trading.holdings import Holdings
from dassa.engine.markets.dassa.trading.rows import OrderRow
from dassa.engine.markets.dassa.trading.timetable import moment
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts


class Absence(NamedTuple):
    """Why an order is not in a batch, and the rule that says so, if another than the order book's."""

    words: str
    rule: str | None = None


@define(eq=False)
class Order:
    """`price` is in euro, and `open_mw` is what is left. `covers` holds the categories that may fill a TSO order."""

    row: OrderRow
    price: Fraction
    open_mw: Fraction
    covers: frozenset[int] = frozenset()
    valid: bool = True

    @property
    def id(self) -> str:
        return self.row["order_id"]

    @property
    def unit(self) -> str:
        return self.row["unit"]

    @property
    def is_buy(self) -> bool:
        return self.row["side"] == "buy"

    @property
    def is_tso_sale(self) -> bool:
        return self.unit == TSO and not self.is_buy

    @property
    def whole_only(self) -> bool:
        return self.row["fill_or_kill"] or not self.row["divisible"]


@frozen(eq=False)
class Book:
    """A batch, with the orders and the categories behind its positions. A TSO's parcel has no category."""

    batch: Batch
    sells: tuple[Order, ...]
    buys: tuple[Order, ...]
    categories: tuple[tuple[Category | None, ...], ...]


class Qualification(NamedTuple):
    """`mw` is None where entries compete."""

    category: Category
    mw: Fraction | None


@frozen(eq=False)
class TradingState:
    key: AuctionKey
    day: AuctionDay
    holdings: Holdings
    # The auction's row of `trading_limits`.
    limits: Facts
    register: Mapping[str, Qualification]

    @property
    def rules(self) -> RulesInForce:
        return self.day.rules

    @property
    def zones(self) -> Mapping[str, str]:
        return self.day.participation.zones

    @property
    def minimums(self) -> Sequence[tuple[Scope, Facts]]:
        return self.day.requirements.get(self.key, [])

    def supply(self) -> Sequence[Requirement]:
        """Asked only for a TSO order, as it needs the bids."""
        return () if self.key in self.day.suspended else self.day.auction(self.key).requirements

    @property
    def lot(self) -> Fraction:
        return self.rules.number("volume_step")

    @property
    def categories(self) -> tuple[Category, ...]:
        return categories_of(self.key.service, self.rules.lists)

    def submission(self, table: str, row: Facts) -> dict[str, object]:
        return {
            **row,
            **moment(self.rules, self.key, self.day.participation.results_at, row["submitted_at"]),
            "sent_mw": row["mw"],
            "suspended": self.key in self.day.suspended,
            "submission_table": table,
            "submission_row": row[f"{table}_row"],
        }

    def participant(self, unit: str, at: dt.datetime) -> Facts:
        return self.day.participation.facts(unit, self.key, at)

    def party(self, unit: str) -> str:
        return self.day.participation.parties.get(unit, unit)

    def qualified_mw(self, unit: str) -> Fraction | None:
        return self.register.get(unit, (None, None))[1]

    def may_hold(self, unit: str, category: Category) -> bool:
        return unit in self.register and _may_hold(self.rules, self.register[unit].category, category)

    def counts(self, unit: str, category: Category | None) -> tuple[int, ...]:
        """Toward which minimums an order of this category counts in this unit's hands."""
        if category is None or unit not in self.zones:
            return (0,) * len(self.minimums)
        position = self.categories.index(category._replace(zone=self.zones[unit]))
        return tuple(int(position in scope.covers) for scope, _ in self.minimums)

    def effect(self, seller: str, buyer: str, category: Category | None) -> tuple[int, ...]:
        gained = self.counts(buyer, category or self.register.get(buyer, (None,))[0])
        return tuple(new - old for new, old in zip(gained, self.counts(seller, category), strict=True))

    def slack(self) -> list[Fraction]:
        """How much each minimum can lose."""
        volumes: dict[tuple[str | None, Category], tuple[str, Fraction]] = {}
        for parcel in self.holdings:
            place = self.zones.get(parcel.unit), parcel.category
            volumes[place] = parcel.unit, parcel.mw + volumes.get(place, ("", 0))[1]
        counted = [(self.counts(unit, category), mw) for (_, category), (unit, mw) in volumes.items()]
        slack = []
        for index, (_, facts) in enumerate(self.minimums):
            held = sum((mw for counts, mw in counted if counts[index]), Fraction(0))
            before = {"required_mw": facts["required_mw"], "held_mw": held}
            slack.append(held - needed(self.rules["traded_minimum"], "floor_mw", before))
        return slack

    def book(self, volumes: Mapping[Order, Fraction], *, any_quality: bool = False, ranked: bool = False) -> Book:
        """The batch in which each order is for the volume given. No unit may sell more than it holds.

        Orders at one price stand in the order given if they are `ranked`, and else by id, which no verdict rests on.
        """
        orders = list(volumes) if ranked else sorted(volumes, key=lambda order: order.id)
        buys = sorted((order for order in orders if order.is_buy), key=lambda order: -order.price)
        sells = sorted((order for order in orders if not order.is_buy), key=lambda order: order.price)
        runs: list[Sequence[tuple[Category | None, Fraction]]] = [
            [(None, volumes[order])] if order.unit == TSO else self.holdings.oldest(order.unit, volumes[order])
            for order in sells
        ]

        def fits(sell: Order, category: Category | None, buy: Order) -> bool:
            if category is not None:
                return any_quality or self.may_hold(buy.unit, category)
            own = self.register.get(buy.unit)
            return own is not None and (any_quality or self.categories.index(own.category) in sell.covers)

        links = tuple(
            Link(s, p, b, self.effect(sell.unit, buy.unit, category))
            for s, sell in enumerate(sells)
            for p, (category, _) in enumerate(runs[s])
            for b, buy in enumerate(buys)
            if fits(sell, category, buy)
        )
        lot, can_lose = self.lot, any(effect < 0 for link in links for effect in link.effect)
        parcels = [tuple(mw // lot for _, mw in own) for own in runs]
        batch = Batch(
            tuple(Side(order.price, own, order.whole_only) for order, own in zip(sells, parcels, strict=True)),
            tuple(Side(order.price, (volumes[order] // lot,), order.whole_only) for order in buys),
            links,
            tuple(mw // lot for mw in self.slack()) if can_lose else (),
        )
        return Book(batch, tuple(sells), tuple(buys), tuple(tuple(category for category, _ in own) for own in runs))


@lru_cache(maxsize=4096)
def _may_hold(rules: RulesInForce, own: Category, category: Category) -> bool:
    facts = {**category._asdict(), "buyer_response": own.response, "buyer_ffr_category": own.ffr_category}
    return decide(rules["substitution"], "may_hold", facts)
