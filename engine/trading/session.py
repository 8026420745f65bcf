"""One auction's secondary trading, from the awards to the last batch."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import define, field, frozen

from dassa.engine.judge import Fault, Judge, UncheckableError
from dassa.engine.trading.deal import Deal, match
from dassa.engine.trading.floor import TSO, Floor, Order
from dassa.engine.trading.published import PublishedBatch
from dassa.engine.trading.validation import bilateral_facts, order_facts, tso_scope, validate

Row = Mapping[str, Any]


@frozen
class Papers:
    """One auction's rows. `trades` is None where none are published, so that the re-run's own stand."""

    orders: Sequence[Row]
    bilaterals: Sequence[Row]
    order_results: Mapping[str, Row]
    bilateral_results: Mapping[str, Row]
    trades: Sequence[Row] | None


@define(eq=False)
class Session:
    """Each step starts from the published result of the one before, where there is one.

    Without `checking`, published trades are carried out and not compared with a match of our own.
    `doubt` says why the holdings may not be those that the operators settled.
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
    doubt: str | None = None
    _orders: dict[str, Order] = field(factory=dict)
    _book: dict[object, Order] = field(factory=dict)
    _closed: dict[Order, str] = field(factory=dict)
    _tested_at: dict[Order, int] = field(factory=dict)
    _volume_faults: list[Fault] = field(factory=list)
    _quiet: object = None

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
        # Orders left unmatched by one fault would be found again in each later batch.
        self.faults += sorted(self._volume_faults, key=lambda fault: fault.subject == "match")[:1]
        return self

    @property
    def tso_unfilled_mw(self) -> Fraction:
        return sum((max(order.open_mw, Fraction(0)) for order in self._book.values() if order.unit == TSO), Fraction(0))

    def _place(self, order: Order) -> None:
        if order.unit == TSO:
            order.covers = tso_scope(self.floor, order.row)
        result = self.papers.order_results.get(order.id)
        broken, findings = validate(self.judge, "trade_order", order_facts(self.floor, order), result)
        self.faults += findings
        self.valid_orders[order.id] = not broken
        if result["status"] == "rejected" if result else broken:
            self._closed[order] = f"it is invalid: {broken[0].cause}" if broken else "it was rejected"
            return
        if older := self._book.get((order.unit, order.covers)):
            if older.row["submitted_at"] == order.row["submitted_at"]:
                raise UncheckableError(
                    "trading.order-book", f"orders {older.id} and {order.id} came at the same moment"
                )
            self._closed[older] = f"order {order.id} had replaced it"
        self._book[order.unit, order.covers] = order
        self._tested_at[order] = self.floor.holdings.changes

    def _trade_bilaterally(self, row: Row) -> None:
        floor, result, mw = self.floor, self.papers.bilateral_results.get(row["trade_id"]), Fraction(row["mw"])
        tso_order_open = any(order.unit == TSO for order in self._open_orders(row["submitted_at"]))
        facts = bilateral_facts(floor, row, tso_order_open=tso_order_open)
        broken, findings = validate(self.judge, "bilateral_trade", facts, result)
        self.faults += findings
        self.valid_bilaterals[row["trade_id"]] = not broken
        if result["status"] == "rejected" if result else broken:
            return
        if not 0 < mw <= facts["seller_mw"]:
            self.doubt = f"trade {row['trade_id']} was accepted and could not have been carried out"
            return
        for category, part in floor.holdings.oldest(row["seller"], mw):
            floor.holdings.transfer(
                row["seller"], row["buyer"], category, part, "bilateral_trades", row["bilateral_trades_row"]
            )
        self.traded_mw += mw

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
        if order.unit != TSO:
            unsupported = not order.is_buy and order.open_mw > holdings.held(order.unit)
            if self.valid_orders[order.id] and self._tested_at[order] != holdings.changes:
                self._tested_at[order] = holdings.changes
                unsupported = unsupported or not self.judge.holds("trade_order", order_facts(self.floor, order))
            if unsupported:
                return "its unit's holding did not support it"
        return None

    def _run_batch(self, at: dt.datetime, rows: list[Row], *, is_batch: bool) -> None:
        resting = self._open_orders(at) if is_batch else []
        scarcity = any(order.unit == TSO and not order.is_buy for order in resting)
        taken = [order for order in resting if order.is_buy or not scarcity or order.unit == TSO]

        def kept_out_by(order: Order) -> str | None:
            if not is_batch:
                return "no batch for this period runs at that time"
            waiting = "a TSO sell order shut it out" if order in resting else "it had not been submitted"
            return None if order in taken else self._closed.get(order, waiting)

        state = tuple(taken), self.floor.holdings.changes
        if rows or (state != self._quiet and len({order.is_buy for order in taken}) == 2):
            self._quiet = state
            if self.papers.trades is None:
                self._carry_out_own(at, match(self.floor, taken), taken)
            elif rows or self.checking:
                self._follow(PublishedBatch(self.floor, self.judge, at, rows, self._orders), taken, kept_out_by)
        for order in resting:
            if order.row["fill_or_kill"]:
                self._closed[order] = "it was fill-or-kill, and had had its batch"

    def _follow(self, batch: PublishedBatch, taken: list[Order], kept_out_by: Callable[[Order], str | None]) -> None:
        deal = batch.deal(kept_out_by)
        if deal is None:
            self._carry_out_own(batch.at, match(self.floor, taken), taken)
            self.doubt = "the published trades could not have happened as they stand"
        else:
            if self.checking or not deal.optimised:
                deal = batch.compare(deal, match(self.floor, taken))
            self._carry_out(deal, batch.prices())
        self._volume_faults += batch.volume_faults
        self.faults += batch.price_faults

    def _carry_out_own(self, at: dt.datetime, deal: Deal, taken: list[Order]) -> None:
        if not deal.flows:
            return
        prices = deal.price_lists()[0][0]
        if deal.optimised:
            self.trades += [(at, order.id, mw, prices[order], None) for order, mw in deal.volumes().items()]
        else:
            matched: dict[tuple[Order, Order], Fraction] = {}
            for sell, buy, _, mw in deal.matches():
                matched[sell, buy] = matched.get((sell, buy), 0) + mw
            for (sell, buy), mw in matched.items():
                self.trades += [(at, sell.id, mw, buy.price, buy.id), (at, buy.id, mw, buy.price, sell.id)]
        if len({order.price for order in taken}) < len(taken):
            self.doubt = "no trades are published, and orders at one price could have been matched otherwise"
        self._carry_out(deal, prices)

    def _carry_out(self, deal: Deal, prices: Mapping[Order, Fraction]) -> None:
        for sell, _, _, mw in deal.matches():
            if sell.unit == TSO:
                self.tso_bought_mw += mw
            else:
                self.traded_mw += mw
        deal.carry_out(prices)
