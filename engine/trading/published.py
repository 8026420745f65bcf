"""Checks the trades published for one batch, and works out what they did to the holdings."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import define, field

from dassa.engine.judge import Fault, Judge, Origins, UncheckableError
from dassa.engine.trading.batch import Pairs
from dassa.engine.trading.deal import Deal
from dassa.engine.trading.floor import TSO, Book, Floor, Order
from dassa.engine.trading.optimise import pair_up
from dassa.engine.trading.prices import Prices
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits, round_half_away

Row = Mapping[str, Any]


@define(eq=False)
class PublishedBatch:
    """`volume_faults` and `price_faults` each hold the batch's first of that kind, if it has one."""

    floor: Floor
    judge: Judge
    at: dt.datetime
    rows: Sequence[Row]
    orders: Mapping[str, Order]
    volume_faults: list[Fault] = field(factory=list)
    price_faults: list[Fault] = field(factory=list)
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
        """Each order's published price; an average to the cent where its rows differ."""
        prices = {}
        for (order, rows), mw in zip(self._own.items(), self.volumes().values(), strict=True):
            if all(row["price"] is not None for row in rows):
                average = sum(Fraction(row["price"]) * Fraction(row["traded_mw"]) for row in rows) / mw
                prices[order] = average if len({row["price"] for row in rows}) == 1 else round_half_away(average, 2)
        return prices

    def _facts(self, order: Order | None = None) -> dict[str, Any]:
        facts = {**self.floor.key._asdict(), "batch_at": self.at}
        if order is None:
            return facts
        row = self._own[order][0]["published_trades_row"]
        return {**facts, "order_id": order.id, "unit": order.unit, "published_trades_row": row}

    def _note(self, subject: str, facts: Facts) -> None:
        self.volume_faults = (self.volume_faults + self.judge.row(subject, facts))[:1]

    def deal(self, kept_out_by: Callable[[Order], str | None]) -> Deal | None:
        """The published trades as a deal; None where they could not have happened."""
        floor, volumes = self.floor, self.volumes()
        for order, mw in volumes.items():
            state = {"kept_out_by": kept_out_by(order), "open_mw": order.open_mw, "whole_only": order.whole_only}
            self._note("traded_order", {**self._facts(order), "traded_mw": mw, **state})
        bought, sold = (sum(mw for order, mw in volumes.items() if order.is_buy == side) for side in (True, False))
        facts = {
            "bought_mw": bought,
            "sold_mw": sold,
            "pairs_agree": True,
            "quality_kept": True,
            "broken_minimum": None,
        }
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
        deal = self._paired(volumes, facts) if possible else None
        self._note("batch", {**self._facts(), **facts})
        return deal

    def _paired(self, volumes: Mapping[Order, Fraction], facts: dict[str, Any]) -> Deal | None:
        """Gives up one constraint after another, and notes in `facts` which had to go."""
        floor, book = self.floor, self.floor.book(volumes)
        pairs, facts["pairs_agree"] = self._pairs(book)
        if (flows := pair_up(book.batch, pairs)) is None:
            if (flows := pair_up(book.batch.without_minimums(), pairs)) is not None:
                facts["broken_minimum"] = floor.minimums[book.batch.broken(flows)[0]][0].name
            else:
                facts["quality_kept"], book = False, floor.book(volumes, any_quality=True)
                flows = pair_up(book.batch.without_minimums(), pairs)
        return None if flows is None else Deal(floor, book, flows)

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

    def compare(self, deal: Deal, best: Deal) -> Deal:
        """Checks the match and its prices. Returns the deal to carry out."""
        if not self.volume_faults:
            if best.optimised and deal.welfare_eur > best.welfare_eur:
                raise UncheckableError("match.optimisation", "HiGHS called a match the best, and it is not")
            figures = {"welfare_eur": deal.welfare_eur, "best_welfare_eur": best.welfare_eur}
            same = deal.by_price() == best.by_price()
            self._note("match", {**self._facts(), **figures, "optimised": best.optimised, "same_volumes": same})
        # A simple method pairs its orders itself, where the rows do not.
        if not any(row["counter_order_id"] for row in self.rows) and deal.volumes() == best.volumes():
            deal = best
        if deal.flows and all(fault.subject == "match" for fault in self.volume_faults):
            self._check_prices(deal)
        return deal

    def _check_prices(self, deal: Deal) -> None:
        volumes, published = deal.volumes(), self.prices()
        paid = sum((mw * published.get(order, 0) for order, mw in volumes.items() if not order.is_buy), Fraction(0))
        lists = deal.price_lists(paid)
        if not lists:
            return
        due, prices = max(
            lists, key=lambda each: sum(published.get(order) == price for order, price in each[0].items())
        )
        faults = []
        for order, mw in volumes.items():
            figures = {
                "is_tso": order.unit == TSO,
                "traded_mw": mw,
                "settled_price": published.get(order),
                "due_price": due[order],
            }
            faults += self.judge.row(
                "trade_price", {**self._facts(order), **figures}, lambda row: self._working(deal, prices, row)
            )
        if faults:
            others = [str(fault.finding.reference) for fault in faults[1:]]
            more = f"; likewise {', '.join(others)}." if others else "."
            self.price_faults = [faults[0].but(message=faults[0].finding.message[:-1] + more)]

    def _working(self, deal: Deal, prices: Prices | None, facts: Facts) -> Origins:
        rules, due, accepted = self.floor.rules, facts["due_price"], deal.volumes()
        highest = max(order.price for order in accepted if not order.is_buy)
        lowest = min(order.price for order in accepted if order.is_buy)
        if prices is not None and highest <= lowest:
            tso_selling = any(order.unit == TSO for order in accepted)
            limits = {
                "marginal_price": prices.marginal,
                "highest_sell": highest,
                "lowest_buy": lowest,
                "tso_selling": tso_selling,
            }
            return {"due_price": rules["price_range"].trace("batch_price", limits)}
        rule = "match.simple" if prices is None else "trade-price.two-prices"
        return {"due_price": rules.procedure(rule, f"{digits(due, 2)} EUR/MW", name="due_price", value=due)}
