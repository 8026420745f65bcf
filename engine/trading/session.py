"""One auction's secondary trading, from the awards to the last batch."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import define, field, frozen

from dassa.engine.judge import Fault, Judge, UncheckableError
from dassa.engine.naming import listed
from dassa.engine.trading.batch import Batch
from dassa.engine.trading.causes import Blame, root_causes
from dassa.engine.trading.deal import Deal, is_optimised, match
from dassa.engine.trading.floor import TSO, Book, Floor, Order
from dassa.engine.trading.optimise import has_rival
from dassa.engine.trading.published import PublishedBatch
from dassa.engine.trading.scarcity import is_barred, tso_scope
from dassa.engine.trading.validation import bilateral_facts, order_facts, validate

Row = Mapping[str, Any]


@frozen
class Papers:
    """One auction's rows. `trades` is None where none are published, so that the re-run's own stand.

    The results are None where their table is not published.
    """

    orders: Sequence[Row]
    bilaterals: Sequence[Row]
    order_results: Mapping[str, Row] | None
    bilateral_results: Mapping[str, Row] | None
    trades: Sequence[Row] | None


@define(eq=False)
class Session:
    """Each step starts from the published result of the one before, where there is one.

    Without `checking`, published trades are carried out and not compared with a match of our own.
    """

    floor: Floor
    judge: Judge
    papers: Papers
    checking: bool = True
    faults: list[Fault] = field(factory=list)
    valid_orders: dict[str, bool] = field(factory=dict)
    valid_bilaterals: dict[str, bool] = field(factory=dict)
    trades: list[tuple[dt.datetime, str, Fraction, Fraction, str | None]] = field(factory=list)
    traded_mw: Fraction = Fraction(0)
    tso_bought_mw: Fraction = Fraction(0)
    _doubt: str | None = None
    # The batches that we matched by optimisation, and have not yet searched for a tie.
    _unsearched: list[Batch] = field(factory=list)
    _orders: dict[str, Order] = field(factory=dict)
    _book: dict[object, Order] = field(factory=dict)
    _closed: dict[Order, str] = field(factory=dict)
    _tested_at: dict[Order, int] = field(factory=dict)
    _blames: list[Blame] = field(factory=list)
    _misjudged: set[Order] = field(factory=set)
    _quiet: set[object] = field(factory=set)

    def run(self) -> Session:
        papers = self.papers
        self._orders = {row["order_id"]: Order(row, Fraction(row["mw"])) for row in papers.orders}
        published: dict[dt.datetime, list[Row]] = {}
        for row in papers.trades or ():
            published.setdefault(row["batch_at"], []).append(row)
        times = set(self.floor.batch_times())
        events: list[tuple[dt.datetime, int, str, Row]] = [
            (row["submitted_at"], 0, row["order_id"], row) for row in papers.orders
        ]
        events += [(row["submitted_at"], 1, row["trade_id"], row) for row in papers.bilaterals]
        events += [(at, 2, "", {}) for at in times | published.keys()]
        for at, kind, name, row in sorted(events, key=lambda event: event[:3]):
            if kind == 0:
                self._place(self._orders[name])
            elif kind == 1:
                self._trade_bilaterally(row)
            elif self._book or at in published:
                self._run_batch(at, published.get(at, []), is_batch=at in times)
        self.faults += root_causes(self._blames, self._misjudged)
        self.faults += self._left_out()
        return self

    @property
    def doubt(self) -> str | None:
        """Why the holdings may not be those that the operators settled. The search is costly, so it waits."""
        while self._unsearched and not self._doubt:
            if has_rival(self._unsearched.pop()):
                self._doubt = "no trades are published, and another match has the same welfare"
        return self._doubt

    @property
    def tso_unfilled_mw(self) -> Fraction:
        return sum((max(order.open_mw, Fraction(0)) for order in self._book.values() if order.is_tso_sale), Fraction(0))

    def tso_sought_mw(self, covers: frozenset[int]) -> Fraction:
        """What the TSO offered to these categories. An order that was replaced counts for what it sold."""
        sales = (order for order in self._orders.values() if order.is_tso_sale and order.covers & covers)
        standing = set(self._book.values())
        return sum((Fraction(each.row["mw"]) - each.open_mw * (each not in standing) for each in sales), Fraction(0))

    def _left_out(self) -> list[Fault]:
        papers = self.papers
        if papers.order_results is None and papers.bilateral_results is None:
            return []

        def silent(valid: Mapping[str, bool], results: Mapping[str, Row] | None) -> list[str]:
            return [] if results is None else sorted(valid.keys() - results.keys())

        orders = silent(self.valid_orders, papers.order_results)
        # An invalid order that traded has its finding in the batch.
        traded = {row[name] for row in papers.trades or () for name in ("order_id", "counter_order_id")}
        facts = {
            "invalid_orders": listed(name for name in orders if not self.valid_orders[name] and name not in traded),
            "valid_orders": listed(name for name in orders if self.valid_orders[name]),
            "bilaterals": listed(silent(self.valid_bilaterals, papers.bilateral_results)),
        }
        return self.judge.row("notifications", {**self.floor.key._asdict(), **facts})

    def _place(self, order: Order) -> None:
        if order.unit == TSO:
            order.covers = tso_scope(self.floor, order.row)
        result = (self.papers.order_results or {}).get(order.id)
        facts = order_facts(self.floor, order, self._tso_sales(order.row["submitted_at"]) if order.is_tso_sale else ())
        broken, findings = validate(self.judge, "trade_order", facts, result)
        self.faults += findings
        if any(fault.severity == "breach" for fault in findings):
            self._misjudged.add(order)
        self.valid_orders[order.id] = not broken
        if result["status"] == "rejected" if result else broken:
            self._closed[order] = f"it is invalid: {broken[0].cause}" if broken else "it was rejected"
            return
        place = order.unit, order.covers, order.is_tso_sale
        if older := self._book.get(place):
            if older.row["submitted_at"] == order.row["submitted_at"]:
                raise UncheckableError(
                    "trading.order-book", f"orders {older.id} and {order.id} came at the same moment"
                )
            self._closed[older] = f"order {order.id} had replaced it"
        self._book[place] = order
        self._tested_at[order] = self.floor.holdings.changes

    def _trade_bilaterally(self, row: Row) -> None:
        floor, result, mw = self.floor, (self.papers.bilateral_results or {}).get(row["trade_id"]), Fraction(row["mw"])
        facts = bilateral_facts(
            floor, row, [each for each in self._open_orders(row["submitted_at"]) if each.is_tso_sale]
        )
        broken, findings = validate(self.judge, "bilateral_trade", facts, result)
        self.faults += findings
        self.valid_bilaterals[row["trade_id"]] = not broken
        if result["status"] == "rejected" if result else broken:
            return
        if not 0 < mw <= facts["seller_mw"]:
            self._doubt = f"trade {row['trade_id']} was accepted and could not have been carried out"
            return
        for category, part in floor.holdings.oldest(row["seller"], mw):
            floor.holdings.transfer(
                row["seller"],
                row["buyer"],
                category,
                part,
                "bilateral_trades",
                row["bilateral_trades_row"],
                row["submitted_at"],
            )
        self.traded_mw += mw

    def _tso_sales(self, at: dt.datetime) -> list[Order]:
        sales = (order for order in self._book.values() if order.is_tso_sale and order not in self._closed)
        return [order for order in sales if not self._why_closed(order, at)]

    def _open_orders(self, at: dt.datetime) -> list[Order]:
        for order in self._book.values():
            if order not in self._closed and (cause := self._why_closed(order, at)):
                self._closed[order] = cause
        return [order for order in self._book.values() if order not in self._closed]

    def _why_closed(self, order: Order, at: dt.datetime) -> str | None:
        holdings = self.floor.holdings
        if order.open_mw < self.floor.lot:
            return "nothing was left of it"
        if order.row["good_till"] is not None and order.row["good_till"] < at:
            return "it had expired"
        # An invalid order that was accepted stays in the book, as its acceptance is the fault.
        if order.unit != TSO and self.valid_orders[order.id] and self._tested_at[order] != holdings.changes:
            self._tested_at[order] = holdings.changes
            oversold = not order.is_buy and order.open_mw > holdings.held(order.unit)
            if oversold or not self.judge.holds("trade_order", order_facts(self.floor, order)):
                return "its unit's holding did not support it"
        return None

    def _run_batch(self, at: dt.datetime, rows: list[Row], *, is_batch: bool) -> None:
        resting = self._open_orders(at) if is_batch else []
        shut_out = dict.fromkeys(resting, "a TSO sell order shut it out")
        for taken, own in self._lanes(at, resting, rows):
            state = tuple(taken), self.floor.holdings.changes
            if own or (state not in self._quiet and len({order.is_buy for order in taken}) == 2):
                self._quiet.add(state)
                if self.papers.trades is None:
                    self._carry_out_own(at, taken)
                elif own or self.checking:
                    causes: dict[Order, str | None] = {**self._closed, **shut_out, **dict.fromkeys(taken)}
                    absent = "it had not been submitted" if is_batch else "no batch for this period runs at that time"
                    self._follow(self._published(at, own), taken, causes if is_batch else {}, absent)
        for order in resting:
            if order.row["fill_or_kill"]:
                self._closed[order] = "it was fill-or-kill, and had had its batch"

    def _published(self, at: dt.datetime, rows: list[Row]) -> PublishedBatch:
        return PublishedBatch(self.floor, self.judge, at, rows, self._orders)

    def _lanes(self, at: dt.datetime, resting: list[Order], rows: list[Row]) -> list[tuple[list[Order], list[Row]]]:
        """The orders that are matched together, with their rows: the TSO's and its buyers', and then the rest."""
        if not (sales := [order for order in resting if order.is_tso_sale]):
            return [(resting, rows)]
        published = self._published(at, rows)
        volumes = published.volumes()
        orders = {*resting, *volumes}
        barred = {order for order in orders if order.is_tso_sale or is_barred(self.floor, sales, order)}
        with_tso = {order for order in barred if order.is_buy or order.is_tso_sale}
        net = {order: mw if order.is_buy else -mw for order, mw in volumes.items()}
        crossed = sum(net.values()) == 0 and sum(net.get(order, 0) for order in with_tso) != 0
        if crossed or any((one in with_tso) != (other in with_tso) for one, other in published.matched()):
            return [([order for order in resting if order.is_buy or order.is_tso_sale], rows)]
        ids = {order.id for order in with_tso}
        return [
            ([order for order in resting if order in with_tso], [row for row in rows if row["order_id"] in ids]),
            ([order for order in resting if order not in barred], [row for row in rows if row["order_id"] not in ids]),
        ]

    def _open_book(self, taken: list[Order]) -> Book:
        return self.floor.book({order: order.open_mw for order in taken})

    def _follow(
        self, batch: PublishedBatch, taken: list[Order], causes: Mapping[Order, str | None], absent: str
    ) -> None:
        """`causes` says why each order is not in the batch, and `absent` why any other is not."""
        deal, upset = batch.deal(lambda order: causes.get(order, absent)), set()
        if deal is None:
            units = {order.unit for order in (*batch.volumes(), *self._carry_out_own(batch.at, taken).volumes())}
            upset = {order for order in self._orders.values() if order.unit in units}
            self._doubt = "the published trades could not have happened as they stand"
        else:
            if self.checking or not deal.optimised:
                deal = batch.compare(deal, match(self.floor, self._open_book(taken)))
            self._carry_out(batch.at, deal, batch.prices())
        self._blames += [*batch.blames[:-1], *(each._replace(upset=upset) for each in batch.blames[-1:])]
        self.faults += batch.price_faults

    def _carry_out_own(self, at: dt.datetime, taken: list[Order]) -> Deal:
        book = self._open_book(taken)
        deal = match(self.floor, book)
        self._unsearched += [book.batch] if is_optimised(self.floor, book) else []
        if not deal.flows:
            return deal
        prices = deal.price_lists()[0][0]
        if deal.optimised:
            self.trades += [(at, order.id, mw, prices[order], None) for order, mw in deal.volumes().items()]
        else:
            for sell in deal.book.sells:
                for buy, mw in deal.buyers_of(sell).items():
                    self.trades += [(at, sell.id, mw, buy.price, buy.id), (at, buy.id, mw, buy.price, sell.id)]
        if len({order.price for order in taken}) < len(taken):
            self._doubt = "no trades are published, and orders at one price could have been matched otherwise"
        self._carry_out(at, deal, prices)
        return deal

    def _carry_out(self, at: dt.datetime, deal: Deal, prices: Mapping[Order, Fraction]) -> None:
        for sell, _, _, mw in deal.matches():
            if sell.unit == TSO:
                self.tso_bought_mw += mw
            else:
                self.traded_mw += mw
        deal.carry_out(at, prices)
