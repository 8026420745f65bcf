"""Runs an auction's batches: it follows the published trades, or makes the re-run's own."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from typing import NamedTuple

from attrs import define, field

from dassa.engine.judging.judge import Fault, Judge, UncheckableError, require_followed
from dassa.engine.markets.dassa.trading.batch import Batch
from dassa.engine.markets.dassa.trading.batch_result import BatchResult, match
from dassa.engine.markets.dassa.trading.conditions import Conditions
from dassa.engine.markets.dassa.trading.optimise import has_rival
from dassa.engine.markets.dassa.trading.orders import OrderBook
from dassa.engine.markets.dassa.trading.published import PublishedBatch
from dassa.engine.markets.dassa.trading.restrictions import admitted, passes
from dassa.engine.markets.dassa.trading.root_causes import BatchFault
from dassa.engine.markets.dassa.trading.rows import TradeRow
from dassa.engine.markets.dassa.trading.scarcity import is_barred, may_fill, seeking
from dassa.engine.markets.dassa.trading.state import Absence, Book, Order, TradingState

_SHUT_OUT = Absence("a TSO sell order shut it out", "trading.scarcity-bar")


@define(eq=False)
class Batches:
    """`sellers` are the units that ever seek to sell. With `own`, no trades are published."""

    book: OrderBook
    judge: Judge
    orders: Mapping[str, Order]
    sellers: Set[str]
    own: bool
    checking: bool
    batch_faults: list[BatchFault] = field(factory=list)
    price_faults: list[Fault] = field(factory=list)
    trades: list[tuple[dt.datetime, str, Fraction, Fraction, str | None]] = field(factory=list)
    uncertainty: str | None = None
    # The batches that we matched by optimisation, and have not yet searched for a tie.
    _unsearched: list[Batch] = field(factory=list)
    _already_run: set[object] = field(factory=set)

    @property
    def state(self) -> TradingState:
        return self.book.state

    def searched_uncertainty(self) -> str | None:
        """The search for a tie is costly, so it waits until it is asked for."""
        while self._unsearched and not self.uncertainty:
            if has_rival(self._unsearched.pop()):
                self.uncertainty = "no trades are published, and another match has the same welfare"
        return self.uncertainty

    def run(self, at: dt.datetime, rows: list[TradeRow], *, is_batch: bool) -> None:
        state, resting = self.state, self.book.resting(at) if is_batch else []
        # An amended check may turn on the time, so that a batch differs from the last though its orders do not.
        timed = state.rules.amends("batch") or state.rules.amends("traded_order")
        situation = tuple(resting), state.holdings.changes, timed and at
        if rows or situation not in self._already_run:
            self._already_run.add(situation)
            for part in parts_of(state, resting, PublishedBatch(state, self.judge, at, rows, self.orders)):
                taken = [order for order in part.orders if order.open_mw >= state.lot]
                if part.rows or len({order.is_buy for order in taken}) == 2:
                    if self.own:
                        self._carry_out_own(at, taken)
                    elif part.rows or self.checking:
                        causes = {**self.book.absent, **dict.fromkeys(resting, _SHUT_OUT)}
                        self._follow(at, part, taken, causes if is_batch else None)
        for order in resting:
            if order.row["fill_or_kill"]:
                self.book.close(order, Absence("it was fill-or-kill, and had had its batch"))

    def _follow(
        self, at: dt.datetime, part: BatchPart, taken: list[Order], causes: Mapping[Order, Absence] | None
    ) -> None:
        """`causes` says why an order that was sent is not in the part; it is None where no batch runs."""

        def kept_out_by(order: Order) -> Absence | None:
            if causes is None:
                return Absence("no batch for this period runs at that time", "trading.batch-times")
            return None if order in part.orders else causes.get(order, Absence("it had not been submitted"))

        batch, upset = PublishedBatch(self.state, self.judge, at, part.rows, self.orders), set[Order]()
        try:
            if (result := batch.result(kept_out_by, self.book.choices)) is None:
                self.uncertainty = "the published trades could not have happened as they stand"
                units = {order.unit for order in (*batch.volumes(), *self._carry_out_own(at, taken).volumes())}
                upset = {order for order in self.orders.values() if order.unit in units}
            else:
                if self.checking or not result.optimised:
                    result = batch.compare(result, *self._best(at, taken, list(result.volumes())))
                self._carry_out(at, result, batch.prices())
        finally:
            if batch.batch_faults and not part.guessed:
                self.batch_faults += [*batch.batch_faults[:-1], batch.batch_faults[-1]._replace(upset=upset)]
        if part.guessed and (faults := [*(each.fault for each in batch.batch_faults), *batch.price_faults]):
            if not batch.past_shortfall_mw:
                cause = "the published trades do not say who bought from the TSO, and who from another provider"
                raise UncheckableError("trading.scarcity-bar", f"{cause}; on our own guess, {faults[0].cause}")
            self.batch_faults += batch.batch_faults
        self.price_faults += batch.price_faults
        # Where no batch runs, there is nothing to set a row of zero against.
        compared = (row["published_trades_row"] for row in part.rows if row["traded_mw"] or causes is not None)
        self.judge.compared.add_rows("trading", "published_trades", compared)

    def _best(
        self, at: dt.datetime, taken: list[Order], chosen: Sequence[Order] = ()
    ) -> tuple[Book, BatchResult | None]:
        """The orders that had to be matched, and the re-run's result; None if the operators may refuse that."""
        state, conditions = self.state, Conditions(self.state, at)
        require_followed(state.rules, "trading.matching")
        capped = all(order.valid for order in taken if order.is_tso_sale)
        result = match(state, book := conditions.open_book(taken, capped=capped))
        if passes(state, "too_many_buyers", result.volumes()):
            result = match(state, book := conditions.open_book(admitted(state, taken, chosen), capped=capped))
            if self.own:
                self.uncertainty = "no trades are published, and the TSOs chose who could buy"
        if state.rules.amended and capped:
            result.require_lawful(conditions)
        return book, None if passes(state, "too_dense", result.volumes()) else result

    def _carry_out_own(self, at: dt.datetime, taken: list[Order]) -> BatchResult:
        book, result = self._best(at, taken)
        if result is None:
            self.uncertainty = "no trades are published, and the TSOs may refuse those that leave provision too dense"
            return BatchResult(self.state, book, {})
        self._unsearched += [book.batch] if result.optimised else []
        if not result.flows:
            return result
        prices = result.price_lists()[0][0]
        if result.optimised:
            self.trades += [(at, order.id, mw, prices[order], None) for order, mw in result.volumes().items()]
        else:
            for sell in result.book.sells:
                for buy, mw in result.buyers_of(sell).items():
                    self.trades += [(at, sell.id, mw, buy.price, buy.id), (at, buy.id, mw, buy.price, sell.id)]
        if len({order.price for order in taken}) < len(taken):
            self.uncertainty = "no trades are published, and orders at one price could have been matched otherwise"
        self.uncertainty = self.uncertainty or self.state.rules.not_followed("trading.holdings")
        self._carry_out(at, result, prices)
        return result

    def _carry_out(self, at: dt.datetime, result: BatchResult, prices: Mapping[Order, Fraction]) -> None:
        result.carry_out(at, prices)
        for order in result.volumes():
            if order.is_buy and order.unit in self.sellers:
                self.state.holdings.arrange_newest(order.unit, at, self.book.choices)


class BatchPart(NamedTuple):
    """`guessed` says that the rows do not show which part a buyer traded in."""

    orders: list[Order]
    rows: list[TradeRow]
    guessed: bool = False


def parts_of(state: TradingState, resting: Sequence[Order], published: PublishedBatch) -> list[BatchPart]:
    rows, volumes = list(published.rows), published.volumes()
    sales = [order for order in resting if order.is_tso_sale]
    orders, sought = {*resting, *volumes}, seeking(state, sales)
    free = {order for order in orders if not order.is_tso_sale and not is_barred(state, sought, order)}
    if not sales:
        return [BatchPart([order for order in resting if order in free], rows)]
    first = {o for o in orders if o.is_tso_sale or (o.is_buy and (o not in free or may_fill(state, sales, o)))}
    shared = first & free
    owed = sum((-mw if o.is_buy else mw for o, mw in volumes.items() if o in first - shared), Fraction(0))
    balanced = sum(mw if order.is_buy else -mw for order, mw in volumes.items()) == 0
    astray = any((one in first) != (other in first) and not {one, other} & shared for one, other in published.matched())
    if astray or (balanced and not 0 <= owed <= sum(volumes.get(order, 0) for order in shared)):
        return [BatchPart([order for order in resting if order.is_buy or order.is_tso_sale], rows)]

    by_id = published.orders
    parts: tuple[list[TradeRow], list[TradeRow]] = [], []
    unnamed = []
    for row in rows:
        order = by_id[row["order_id"]]
        if order not in shared:
            parts[order not in first].append(row)
        elif row["counter_order_id"]:
            parts[not by_id[row["counter_order_id"]].is_tso_sale].append(row)
        else:
            unnamed.append(row)
    named = PublishedBatch(state, published.judge, published.at, parts[0], by_id).volumes()
    owed -= sum(mw for order, mw in named.items() if order in shared)
    guessed = 0 < owed < sum(Fraction(row["traded_mw"]) for row in unnamed)
    # The TSO takes the highest bids, and a row at its own bid is the likelier to be the TSO's.
    for row in sorted(unnamed, key=lambda row: (row["price"] != (bid := by_id[row["order_id"]].price), -bid)):
        mw = Fraction(row["traded_mw"])
        taken = min(max(owed, Fraction(0)), mw)
        owed -= taken
        parts[0].extend([{**row, "traded_mw": taken}] if taken else [])
        parts[1].extend([{**row, "traded_mw": mw - taken}] if taken < mw or not mw else [])
    return [
        BatchPart([order for order in resting if order in members], own, guessed)
        for members, own in zip((first, free), parts, strict=True)
    ]
