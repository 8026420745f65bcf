"""Checks the trades published for one batch, and works out what they did to the holdings."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import define, field

from dassa.engine.judge import Fault, Judge, UncheckableError
from dassa.engine.trading.batch import Pairs
from dassa.engine.trading.causes import Blame, as_one
from dassa.engine.trading.deal import Deal, match_simply
from dassa.engine.trading.floor import TSO, Book, Floor, Order
from dassa.engine.trading.optimise import pair_up
from dassa.engine.trading.settled import average_prices, price_faults
from dassa.rules.language.interpret import Facts

Row = Mapping[str, Any]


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

    def _facts(self, order: Order | None = None) -> dict[str, Any]:
        facts = {**self.floor.key._asdict(), "batch_at": self.at}
        if order is None:
            return facts
        row = self._own[order][0]["published_trades_row"]
        return {**facts, "order_id": order.id, "unit": order.unit, "published_trades_row": row}

    def _note(self, subject: str, facts: Facts, orders: Iterable[Order]) -> None:
        """A fault of the whole batch is given only where none of its orders explains it."""
        faults = self.judge.row(subject, {**self._facts(), **facts})
        if faults and not self.blames:
            self.blames.append(Blame(faults[0], set(orders)))

    def deal(self, kept_out_by: Callable[[Order], str | None]) -> Deal | None:
        """The published trades as a deal; None where they could not have happened."""
        floor, volumes = self.floor, self.volumes()
        broken: dict[tuple[str, str | None], dict[Order, Fault]] = {}
        for order, mw in volumes.items():
            state = {
                "kept_out_by": (cause := kept_out_by(order)),
                "open_mw": order.open_mw,
                "whole_only": order.whole_only,
            }
            for fault in self.judge.row("traded_order", {**self._facts(order), "traded_mw": mw, **state}):
                broken.setdefault((fault.finding.rule, cause), {})[order] = fault
        self.blames += [Blame(as_one(list(each.values())), set(each)) for each in broken.values()]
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
        self._note("batch", facts, volumes)
        return deal

    def _has_strangers(self) -> bool:
        """A buyer that is not qualified has no quality or zone to test, and its order has a finding of its own."""
        return any(order.is_buy and order.unit not in self.floor.register for order in self._own)

    def _paired(self, volumes: Mapping[Order, Fraction], facts: dict[str, Any]) -> Deal | None:
        """Gives up one constraint after another, and notes in `facts` which had to go."""
        floor, book = self.floor, self.floor.book(volumes)
        pairs, facts["pairs_agree"] = self._pairs(book)
        if self._has_strangers():
            book = floor.book(volumes, any_quality=True)
            flows = pair_up(book.batch.without_minimums(), pairs)
        elif (flows := pair_up(book.batch, pairs)) is None:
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
        named, volumes, due = any(self.matched()), deal.volumes(), best.volumes()
        # A simple method pairs its orders itself, where the rows do not.
        if not named and volumes == due:
            deal = best
        elif not named and not deal.optimised and (own := match_simply(self.floor, deal.book)).volumes() == volumes:
            deal = own
        if not self.blames and not self._has_strangers():
            if best.optimised and deal.welfare_eur > best.welfare_eur:
                raise UncheckableError("match.optimisation", "HiGHS called a match the best, and it is not")
            ours, theirs, lot = best.by_prices_paired(), deal.by_prices_paired(), self.floor.lot
            excess: dict[Fraction, Fraction] = {}
            for sell, buy in ours | theirs:
                excess[sell] = excess.get(sell, 0) + (theirs[sell, buy] - ours[sell, buy]) * lot * buy
            facts = {
                "optimised": best.optimised,
                "welfare_eur": deal.welfare_eur,
                "best_welfare_eur": best.welfare_eur,
                "same_volumes": deal.by_price() == best.by_price(),
                "mispaired_mw": (theirs - ours).total() * lot if named else 0,
                "mispaid_eur": sum(map(abs, excess.values())),
            }
            moved = [order for order in volumes | due if volumes.get(order) != due.get(order)]
            self._note("match", facts, moved or volumes)
        if deal.flows and all(each.fault.subject == "match" for each in self.blames):
            self.price_faults = price_faults(deal, self._own, self.judge, self._facts())
        return deal
