"""One auction's secondary trading, from the awards to the last batch."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial

from attrs import define, field

from dassa.engine.judging.judge import Fault, Judge, UncheckableError, needed, require_followed
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.auction.day import solving
from dassa.engine.markets.dassa.keys import TSO
from dassa.engine.markets.dassa.trading.batches import Batches
from dassa.engine.markets.dassa.trading.choices import Choices
from dassa.engine.markets.dassa.trading.orders import OrderBook
from dassa.engine.markets.dassa.trading.root_causes import root_causes
from dassa.engine.markets.dassa.trading.rows import BilateralRow, OrderRow, TradeRow, TradingRows
from dassa.engine.markets.dassa.trading.scarcity import tso_scope
from dassa.engine.markets.dassa.trading.state import Absence, Order, TradingState
from dassa.engine.markets.dassa.trading.timetable import batch_times
from dassa.engine.markets.dassa.trading.validation import bilateral_facts, order_facts, validate
from dassa.rules.language.interpret import Facts

# The units whose holdings or orders something sent bears on, and what it does.
Event = tuple[set[str], Callable[[], None]]


@define(eq=False, slots=False)
class AuctionTrading:
    """Each step starts from the published result of the one before, where there is one.

    Without `checking`, published trades are carried out and not compared with a match of our own.
    `error` is what stopped it short; the faults found until then stand.
    """

    state: TradingState
    judge: Judge
    given: TradingRows
    checking: bool
    choices: Choices
    faults: list[Fault] = field(factory=list)
    error: UncheckableError | None = None
    valid_orders: dict[str, bool] = field(factory=dict)
    valid_bilaterals: dict[str, bool] = field(factory=dict)
    _orders: dict[str, Order] = field(factory=dict)
    _misjudged: set[Order] = field(factory=set)

    def __attrs_post_init__(self) -> None:
        self._book = OrderBook(self.state, self.choices)
        sellers = {row["unit"] for row in self.given.orders if row["side"] == "sell"}
        sellers |= {row["seller"] for row in self.given.bilaterals}
        self.batches = Batches(self._book, self.judge, self._orders, sellers, self.given.trades is None, self.checking)

    def run(self) -> AuctionTrading:
        try:
            with solving("trading.matching"):
                self._run()
            self.faults += self._left_out()
        except UncheckableError as error:
            self.error = error
        self.faults += [*self.batches.price_faults, *root_causes(self.batches.batch_faults, self._misjudged)]
        return self

    @property
    def uncertainty(self) -> str | None:
        """Why the holdings may not be those that the operators settled."""
        return self.batches.searched_uncertainty()

    @property
    def traded_mw(self) -> Fraction:
        return sum((each.mw for each in self.state.holdings.bought if each.seller != TSO), Fraction(0))

    @property
    def tso_bought_mw(self) -> Fraction:
        return sum((each.mw for each in self.state.holdings.bought if each.seller == TSO), Fraction(0))

    @property
    def tso_unfilled_mw(self) -> Fraction:
        sales = (order for order in self._book.standing.values() if order.is_tso_sale)
        return sum((max(order.open_mw, Fraction(0)) for order in sales), Fraction(0))

    def tso_sought_mw(self, covers: frozenset[int]) -> Fraction:
        """What the TSO offered to these categories. An order that was replaced counts for what it sold."""
        sales = (order for order in self._orders.values() if order.is_tso_sale and order.covers & covers)
        standing = set(self._book.standing.values())
        return sum((Fraction(each.row["mw"]) - each.open_mw * (each not in standing) for each in sales), Fraction(0))

    def _run(self) -> None:
        state, given = self.state, self.given
        if state.limits or (given.bilaterals and given.approvals is not None):
            require_followed(state.rules, "trading.order-book")
        self._orders.update((row["order_id"], self._order(row)) for row in given.orders)
        sent: dict[dt.datetime, list[tuple[bool, Event]]] = defaultdict(list)
        for order in sorted(self._orders.values(), key=lambda order: (-len(order.covers), order.id)):
            event = {order.unit}, partial(self._place, order)
            sent[order.row["submitted_at"]].append((order.is_tso_sale, event))
        for pair in sorted(given.bilaterals, key=lambda row: row["trade_id"]):
            trade = {pair["seller"], pair["buyer"], TSO}, partial(self._trade_bilaterally, pair)
            sent[pair["submitted_at"]].append((True, trade))
        for notice in sorted(given.lapses, key=lambda row: row["unit"]):
            lapse = {notice["unit"]}, partial(state.holdings.lapse, notice["unit"], Fraction(notice["mw"]))
            sent[notice["submitted_at"]].append((True, lapse))
        published: dict[dt.datetime, list[TradeRow]] = defaultdict(list)
        for row in given.trades or ():
            published[row["batch_at"]].append(row)
        times = batch_times(state.rules, state.key, state.day.participation.results_at) if given.orders else frozenset()
        for at in sorted({*sent, *times, *published}):
            for _, happen in self._in_turn(sent.get(at, [])):
                happen()
            if at in published or (at in times and self._book.standing):
                self.batches.run(at, published.get(at, []), is_batch=at in times)

    def _in_turn(self, sent: Sequence[tuple[bool, Event]]) -> Iterator[Event]:
        """What is sent at one moment may have come in any order. Each is flagged if it can bear on another."""
        tied = []
        for bears, event in sent:
            if any(other is not event and (bears or too) and event[0] & other[0] for too, other in sent):
                tied.append(event)
            else:
                yield event
        yield from self.choices.arrange(tied)

    def _order(self, row: OrderRow) -> Order:
        state = self.state
        rate = next(iter(state.day.tables["days"]["gbp_per_eur"]), None)
        facts = {"stated_price": row["price"], "zone": state.zones.get(row["unit"], "IE"), "gbp_per_eur": rate}
        price = needed(state.rules["order_price"], "limit_price", facts)
        return Order(row, price, Fraction(row["mw"]), tso_scope(state, row) if row["unit"] == TSO else frozenset())

    def _left_out(self) -> list[Fault]:
        given = self.given
        if given.order_results is None and given.bilateral_results is None:
            return []

        def silent(valid: Mapping[str, bool], results: Mapping[str, Facts] | None) -> list[str]:
            return [] if results is None else sorted(valid.keys() - results.keys())

        orders = silent(self.valid_orders, given.order_results)
        # An invalid order that traded has its finding in the batch.
        traded = {name for row in given.trades or () for name in (row["order_id"], row["counter_order_id"])}
        facts = {
            "invalid_orders": listed(name for name in orders if not self.valid_orders[name] and name not in traded),
            "valid_orders": listed(name for name in orders if self.valid_orders[name]),
            "bilaterals": listed(silent(self.valid_bilaterals, given.bilateral_results)),
        }
        return self.judge.row("notifications", {**self.state.key._asdict(), **facts})

    def _place(self, order: Order) -> None:
        outcome = (self.given.order_results or {}).get(order.id)
        facts = order_facts(self.state, order, self._book.unexpired(order.row["submitted_at"]))
        broken, _, findings = validate(self.judge, "trade_order", facts, outcome)
        self.faults += findings
        if any(fault.severity == "breach" for fault in findings):
            self._misjudged.add(order)
        self.valid_orders[order.id] = order.valid = not broken
        if not (outcome["status"] == "rejected" if outcome else broken):
            self._book.add(order)
        elif broken:
            self._book.close(order, Absence(f"it is invalid: {broken[0].cause}", broken[0].finding.rule))
        else:
            self._book.close(order, Absence("it was rejected"))

    def _trade_bilaterally(self, row: BilateralRow) -> None:
        state, given, name, at, mw = self.state, self.given, row["trade_id"], row["submitted_at"], Fraction(row["mw"])
        outcome = (given.bilateral_results or {}).get(name)
        approval = None if given.approvals is None else given.approvals.get(name, {})
        facts = bilateral_facts(state, row, approval, self._book.resting(at))
        broken, may_refuse, findings = validate(self.judge, "bilateral_trade", facts, outcome)
        self.faults += findings
        refused = bool(broken) or (may_refuse and outcome is None and self.choices.pick((True, False)))
        self.valid_bilaterals[name] = not refused
        if outcome["status"] == "rejected" if outcome else refused:
            return
        if not 0 < mw <= facts["seller_mw"]:
            self.batches.uncertainty = f"trade {name} was accepted and could not have been carried out"
            return
        seller, buyer = row["seller"], row["buyer"]
        for category, part in state.holdings.oldest(seller, mw):
            state.holdings.transfer(seller, buyer, category, part, "bilateral_trades", row["bilateral_trades_row"], at)
