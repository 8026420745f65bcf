"""The standing facts of one auction's trading: who may hold what, and which minimums must be kept."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import define, frozen

from dassa.engine.auction.requirements import Requirement, Scope
from dassa.engine.calendar import duration, on_day_before, period_start
from dassa.engine.judge import decide
from dassa.engine.market import AuctionKey, Category, categories_of
from dassa.engine.trading.batch import Batch, Link, Side
from dassa.engine.trading.holdings import Holdings
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

TSO = "TSO"


@define(eq=False)
class Order:
    """`open_mw` is what is left of it. `covers` holds the categories that may buy from a TSO order."""

    row: Mapping[str, Any]
    open_mw: Fraction
    covers: frozenset[int] = frozenset()

    @property
    def id(self) -> str:
        return str(self.row["order_id"])

    @property
    def unit(self) -> str:
        return str(self.row["unit"])

    @property
    def price(self) -> Fraction:
        return Fraction(self.row["price"])

    @property
    def is_buy(self) -> bool:
        return bool(self.row["side"] == "buy")

    @property
    def is_tso_sale(self) -> bool:
        return self.unit == TSO and not self.is_buy

    @property
    def whole_only(self) -> bool:
        return bool(self.row["fill_or_kill"] or not self.row["divisible"])


@frozen(eq=False)
class Book:
    """A batch, with the orders and the categories behind its positions. A TSO's parcel has no category."""

    batch: Batch
    sells: tuple[Order, ...]
    buys: tuple[Order, ...]
    categories: tuple[tuple[Category | None, ...], ...]


@frozen(eq=False)
class Floor:
    """`register` gives each qualified unit's category and volume, the latter None where entries compete."""

    key: AuctionKey
    rules: RulesInForce
    holdings: Holdings
    zones: Mapping[str, str]
    register: Mapping[str, tuple[Category, Fraction | None]]
    minimums: Sequence[tuple[Scope, Facts]]
    # Called only for a TSO order, as it needs the bids.
    supply: Callable[[], Sequence[Requirement]]

    @property
    def lot(self) -> Fraction:
        return self.rules.number("volume_step")

    @property
    def categories(self) -> tuple[Category, ...]:
        return categories_of(self.key.service, self.rules.lists)

    def batch_times(self) -> list[dt.datetime]:
        rules = self.rules
        first = on_day_before(self.key.trading_day, rules.number("trading_opens"))
        last = period_start(*self.key[:2], rules) - duration(rules.number("trading_closes_before"))
        if rules.value("batch_schedule") == "at_gate_closure":
            return [last]
        interval = duration(rules.number("batch_interval"))
        return [min(first + count * interval, last) for count in range(-((first - last) // interval) + 1)]

    def submission(self, table: str, row: Mapping[str, Any]) -> dict[str, Any]:
        return {
            **row,
            "period_start": period_start(*self.key[:2], self.rules),
            "submitted_local": row["submitted_at"].astimezone(IRISH_TIME).replace(tzinfo=None),
            "submission_table": table,
            "submission_row": row[f"{table}_row"],
        }

    def qualification(self, unit: str) -> dict[str, Any]:
        return {"qualified": unit in self.register, "qualified_mw": self.register.get(unit, (None, None))[1]}

    def may_hold(self, unit: str, category: Category) -> bool:
        if unit not in self.register:
            return False
        own = self.register[unit][0]
        facts = {**category._asdict(), "buyer_response": own.response, "buyer_ffr_category": own.ffr_category}
        return decide(self.rules["substitution"], "may_hold", facts)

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
            floor = self.rules["traded_minimum"].number(
                "floor_mw", {"required_mw": facts["required_mw"], "held_mw": held}
            )
            slack.append(held - (held if floor is None else floor))
        return slack

    def book(self, volumes: Mapping[Order, Fraction], *, any_quality: bool = False) -> Book:
        """The batch in which each order is for the volume given. No unit may sell more than it holds."""
        buys = sorted((order for order in volumes if order.is_buy), key=lambda order: (-order.price, order.id))
        sells = sorted((order for order in volumes if not order.is_buy), key=lambda order: (order.price, order.id))
        runs: list[Sequence[tuple[Category | None, Fraction]]] = [
            [(None, volumes[order])] if order.unit == TSO else self.holdings.oldest(order.unit, volumes[order])
            for order in sells
        ]

        def fits(sell: Order, category: Category | None, buy: Order) -> bool:
            if category is not None:
                return any_quality or self.may_hold(buy.unit, category)
            own = self.register.get(buy.unit)
            return own is not None and (any_quality or self.categories.index(own[0]) in sell.covers)

        links = tuple(
            Link(s, p, b, self.effect(sell.unit, buy.unit, category))
            for s, sell in enumerate(sells)
            for p, (category, _) in enumerate(runs[s])
            for b, buy in enumerate(buys)
            if fits(sell, category, buy)
        )
        lot, can_lose = self.lot, any(effect < 0 for link in links for effect in link.effect)
        batch = Batch(
            tuple(
                Side(o.price, tuple(mw // lot for _, mw in own), o.whole_only)
                for o, own in zip(sells, runs, strict=True)
            ),
            tuple(Side(order.price, (volumes[order] // lot,), order.whole_only) for order in buys),
            links,
            tuple(mw // lot for mw in self.slack()) if can_lose else (),
        )
        return Book(batch, tuple(sells), tuple(buys), tuple(tuple(category for category, _ in own) for own in runs))
