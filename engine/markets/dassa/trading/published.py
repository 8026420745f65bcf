"""Checks the trades published for one batch, and works out what they did to the holdings."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from attrs import define, evolve, field

from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.trading.asking import citing
from dassa.engine.markets.dassa.trading.batch import Link, Pairs
from dassa.engine.markets.dassa.trading.causes import Blame, as_one
from dassa.engine.markets.dassa.trading.choices import Choices
from dassa.engine.markets.dassa.trading.conditions import Conditions
from dassa.engine.markets.dassa.trading.deal import Deal, is_optimised, match_simply, simple_deals
from dassa.engine.markets.dassa.trading.floor import TSO, Absence, Book, Floor, Order
from dassa.engine.markets.dassa.trading.optimise import pair_up
from dassa.engine.markets.dassa.trading.settled import average_prices, price_faults
from dassa.rules.language.interpret import Facts

Row = Mapping[str, Any]
_TSO_SALE = "order.tso-in-scarcity"


@define(eq=False)
class PublishedBatch:
    """`blames` holds the faults in its volumes, and `price_faults` the one in its prices, if it has one."""

    floor: Floor
    judge: Judge
    at: dt.datetime
    rows: Sequence[Row]
    orders: Mapping[str, Order]
    blames: list[Blame] = field(factory=list)
    price_faults: list[Fault] = field(factory=list)
    past_shortfall_mw: Fraction = Fraction(0)
    _own: dict[Order, list[Row]] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        for row in self.rows:
            if row["counter_order_id"] not in (None, *self.orders):
                cause = f"`trade_orders` has no order {row['counter_order_id']} in this auction to be a counterparty"
                raise UncheckableError("audit.published-in-full", cause)
            if row["traded_mw"]:
                self._own.setdefault(self.orders[row["order_id"]], []).append(row)
        # One row may stand for both sides of a match.
        stated = set(self._own)
        for row in (row for row in self.rows if row["traded_mw"] and row["counter_order_id"]):
            if (other := self.orders[row["counter_order_id"]]) not in stated:
                self._own.setdefault(other, []).append({**row, "counter_order_id": row["order_id"]})

    def volumes(self) -> dict[Order, Fraction]:
        return {
            order: sum((Fraction(row["traded_mw"]) for row in rows), Fraction(0)) for order, rows in self._own.items()
        }

    def prices(self) -> dict[Order, Fraction]:
        return average_prices(self._own)

    def matched(self) -> Iterator[tuple[Order, Order]]:
        """The pairs that the rows name."""
        for order, rows in self._own.items():
            yield from ((order, self.orders[row["counter_order_id"]]) for row in rows if row["counter_order_id"])

    def _note(self, subject: str, facts: Facts, orders: Iterable[Order], rule: str | None = None) -> None:
        """A fault of the whole batch is given only where none of its orders explains it."""
        faults = self.judge.row(subject, {**self.floor.key._asdict(), "batch_at": self.at, **facts})
        if faults and not self.blames:
            self.blames.append(Blame(citing(faults[0], self.floor.rules, rule), set(orders)))

    def deal(self, kept_out_by: Callable[[Order], Absence | None], choices: Choices) -> Deal | None:
        """The published trades as a deal; None where they could not have happened."""
        floor, volumes, conditions = self.floor, self.volumes(), Conditions(self.floor, self.at)
        if not volumes:
            return Deal(floor, floor.book({}), {})
        broken: dict[tuple[str, str | None], dict[Order, Fault]] = {}
        for order in sorted(volumes, key=lambda order: order.id):
            cause, rule = kept_out_by(order) or (None, None)
            state = {"kept_out_by": cause, "published_trades_row": self._own[order][0]["published_trades_row"]}
            for fault in self.judge.row("traded_order", conditions.order_facts(order, volumes[order]) | state):
                cited = citing(fault, floor.rules, rule if fault.finding.rule == "trade.in-the-book" else None)
                broken.setdefault((fault.finding.rule, cause), {})[order] = cited
        self.blames += [Blame(as_one(list(each.values())), set(each)) for each in broken.values()]
        bought, sold = (
            sum((mw for o, mw in volumes.items() if o.is_buy == side), Fraction(0)) for side in (True, False)
        )
        facts = conditions.batch_facts(bought, sold)
        sellers = Counter(order.unit for order in volumes if not order.is_buy and order.unit != TSO)
        possible = bought == sold and all(
            mw % floor.lot == 0
            and (
                order.unit not in sellers
                or order.is_buy
                or (mw <= floor.holdings.held(order.unit) and sellers[order.unit] == 1)
            )
            for order, mw in volumes.items()
        )
        deal = self._paired(self._ranked(volumes, choices), conditions, facts) if possible else None
        if deal and not self._has_strangers():
            facts["past_shortfall_mw"] = self.past_shortfall_mw = deal.past_shortfall_mw
        self._note("batch", facts, volumes)
        if deal is None and not self.blames and all(order.valid for order in volumes):
            cause = f"the trades published for {self.at:%H:%M} UTC break no rule in force, and cannot be carried out"
            raise UncheckableError("trading.holdings", cause)
        return deal

    def _ranked(self, volumes: Mapping[Order, Fraction], choices: Choices) -> dict[Order, Fraction]:
        """The orders, with those at one price in an order that the operators may have chosen."""
        orders = sorted(volumes, key=lambda order: (order.is_buy, order.price, order.id))
        sells = [order for order in orders if not order.is_buy]
        if any(self.matched()) or len(orders) - len(sells) < 2:
            return {order: volumes[order] for order in orders}
        kinds = {kind for order in sells for kind in self.floor.holdings.kinds(order.unit)}
        # In simple matching a seller has its buyers' prices, so those show who was first.
        priced = len(sells) > 1 and not is_optimised(self.floor, sells)
        mixed = priced or len({category for category, *_ in kinds}) > 1
        sign, paid = 1 if self.floor.rules.value("matching") == "simple_b" else -1, self.prices()
        ranked = []
        for _, equals in groupby(orders, key=lambda order: (order.is_buy, order.price)):
            tie = sorted(equals, key=lambda order: sign * paid.get(order, 0))
            ranked += choices.arrange(tie, in_trading=mixed) if len(kinds) > 1 else tie
        return {order: volumes[order] for order in ranked}

    def _has_strangers(self) -> bool:
        """A buyer that is not qualified has no quality or zone to test, and its order has a finding of its own."""
        return any(order.is_buy and order.unit not in self.floor.register for order in self._own)

    def _paired(self, volumes: Mapping[Order, Fraction], conditions: Conditions, facts: dict[str, Any]) -> Deal | None:
        """Gives up one constraint after another, those that the rules lift first, and notes in `facts` which went."""
        floor, book = self.floor, self.floor.book(volumes, ranked=True)
        pairs, facts["pairs_agree"] = self._pairs(book)
        if not self._has_strangers() and (flows := pair_up(book.batch, pairs)) is not None:
            return Deal(floor, book, flows)
        loose, kept = floor.book(volumes, any_quality=True, ranked=True), conditions.kept_minimums()
        lifted = [] if conditions.forbids(quality_kept=False) else [(loose, kept)]
        for each, minimums in (
            [(loose, [])] if self._has_strangers() else [(book, kept), *lifted, (book, []), (loose, [])]
        ):
            if (flows := pair_up(each.batch.keeping(minimums), pairs)) is not None:
                deal = Deal(floor, each, flows)
                facts |= {} if self._has_strangers() else deal.amiss(kept)
                return deal
        return None

    def _pairs(self, book: Book) -> tuple[Pairs | None, bool]:
        """The matches that the rows name, if they name any, and whether those add up."""
        named: list[Counter[tuple[int, int]]] = [Counter(), Counter()]
        for order, rows in self._own.items():
            for row in (row for row in rows if row["counter_order_id"]):
                other = self.orders[row["counter_order_id"]]
                sell, buy = (other, order) if order.is_buy else (order, other)
                if sell not in book.sells or buy not in book.buys:
                    return None, False
                named[order.is_buy][book.sells.index(sell), book.buys.index(buy)] += (
                    Fraction(row["traded_mw"]) // self.floor.lot
                )
        pairs = named[0] | named[1]
        agree = all(
            sum(lots for pair, lots in pairs.items() if pair[side] == index) == order.lots
            for side, orders in enumerate((book.batch.sells, book.batch.buys))
            for index, order in enumerate(orders)
        )
        return (pairs, True) if agree else (None, not pairs)

    def compare(self, deal: Deal, book: Book, best: Deal | None) -> Deal:
        """Checks the match against the open `book`, and its prices. Returns the deal to carry out.

        With no `best`, the operators may leave trades out.
        """
        floor, named, volumes = self.floor, any(self.matched()), deal.volumes()
        # A simple method pairs its orders itself, where the rows do not.
        if not named and not deal.optimised and (own := match_simply(floor, deal.book)).volumes() == volumes:
            deal = own
        if best is not None and not self.blames and not self._has_strangers():
            if not best.optimised:
                best = (self._likest(deal, book) if volumes else None) or best
                deal = best if not named and best.volumes() == volumes else deal
            elif deal.welfare_eur > best.welfare_eur and len(book.batch.lacking or ()) < 2:
                raise UncheckableError("match.optimisation", self._beaten())
            due = best.volumes()
            moved = [order for order in volumes | due if volumes.get(order) != due.get(order)]
            from_tso = not best.optimised and any(order.is_tso_sale for order in book.sells)
            self._note("match", deal.against(best, named=named), moved or volumes, _TSO_SALE if from_tso else None)
        if deal.flows and all(each.fault.subject == "match" for each in self.blames):
            self.price_faults = price_faults(deal, self._own, self.judge, {**floor.key._asdict(), "batch_at": self.at})
        return deal

    def _beaten(self) -> str:
        if changed := listed(sorted(self.floor.rules.amended)):
            return f"the published match does better than ours, which may not follow the overlay's {changed}"
        return "HiGHS called a match the best, and it is not"

    def _likest(self, deal: Deal, book: Book) -> Deal | None:
        """A lawful result of simple matching with the published volumes, and if possible the published pairs."""
        named, volumes, found = any(self.matched()), deal.volumes(), None
        for each in simple_deals(self.floor, book, [deal] if named else self._pairings(deal, book)):
            if each.volumes() == volumes:
                if not named or each.by_prices_paired() == deal.by_prices_paired():
                    return each
                found = found or each
        return found

    def _pairings(self, deal: Deal, book: Book) -> Iterator[Deal]:
        """Ours, and then one in which no order takes what a better-priced one still wanted."""
        yield deal
        volumes, own = deal.volumes(), deal.book
        ways = {(book.sells[link.sell], book.buys[link.buy]) for link in book.batch.links}
        wanting = {order for order in (*book.sells, *book.buys) if volumes.get(order, 0) < order.open_mw}
        wanting = {order for order in wanting if not order.whole_only}

        def in_merit(link: Link) -> bool:
            sell, buy = own.sells[link.sell], own.buys[link.buy]
            return sell.price <= buy.price and not any(
                ((sell, other) in ways and other.price > buy.price)
                or ((other, buy) in ways and other.price < sell.price)
                for other in wanting
            )

        if volumes and (flows := pair_up(evolve(own.batch, links=tuple(filter(in_merit, own.batch.links))))):
            yield Deal(self.floor, own, flows)
