"""Runs an auction's batches: it follows the published trades, or makes the re-run's own."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from typing import Any

from attrs import define, field

from dassa.engine.judging.judge import Fault, Judge, UncheckableError, require_followed
from dassa.engine.markets.dassa.trading.batch import Batch
from dassa.engine.markets.dassa.trading.causes import Blame
from dassa.engine.markets.dassa.trading.conditions import Conditions
from dassa.engine.markets.dassa.trading.deal import Deal, match
from dassa.engine.markets.dassa.trading.floor import Absence, Book, Floor, Order
from dassa.engine.markets.dassa.trading.lanes import Lane, lanes_of
from dassa.engine.markets.dassa.trading.optimise import has_rival
from dassa.engine.markets.dassa.trading.orders import OrderBook
from dassa.engine.markets.dassa.trading.published import PublishedBatch
from dassa.engine.markets.dassa.trading.restrictions import admitted, passes

Row = Mapping[str, Any]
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
    blames: list[Blame] = field(factory=list)
    price_faults: list[Fault] = field(factory=list)
    trades: list[tuple[dt.datetime, str, Fraction, Fraction, str | None]] = field(factory=list)
    doubt: str | None = None
    # The batches that we matched by optimisation, and have not yet searched for a tie.
    _unsearched: list[Batch] = field(factory=list)
    _quiet: set[object] = field(factory=set)

    @property
    def floor(self) -> Floor:
        return self.book.floor

    def searched_doubt(self) -> str | None:
        """The search for a tie is costly, so it waits until it is asked for."""
        while self._unsearched and not self.doubt:
            if has_rival(self._unsearched.pop()):
                self.doubt = "no trades are published, and another match has the same welfare"
        return self.doubt

    def run(self, at: dt.datetime, rows: list[Row], *, is_batch: bool) -> None:
        floor, resting = self.floor, self.book.resting(at) if is_batch else []
        # An amended check may turn on the time, so that a batch differs from the last though its orders do not.
        timed = floor.rules.amends("batch") or floor.rules.amends("traded_order")
        state = tuple(resting), floor.holdings.changes, timed and at
        if rows or state not in self._quiet:
            self._quiet.add(state)
            for lane in lanes_of(floor, resting, PublishedBatch(floor, self.judge, at, rows, self.orders)):
                taken = [order for order in lane.orders if order.open_mw >= floor.lot]
                if lane.rows or len({order.is_buy for order in taken}) == 2:
                    if self.own:
                        self._carry_out_own(at, taken)
                    elif lane.rows or self.checking:
                        causes = {**self.book.absent, **dict.fromkeys(resting, _SHUT_OUT)}
                        self._follow(at, lane, taken, causes if is_batch else None)
        for order in resting:
            if order.row["fill_or_kill"]:
                self.book.close(order, Absence("it was fill-or-kill, and had had its batch"))

    def _follow(self, at: dt.datetime, lane: Lane, taken: list[Order], causes: Mapping[Order, Absence] | None) -> None:
        """`causes` says why an order that was sent is not in the lane; it is None where no batch runs."""

        def kept_out_by(order: Order) -> Absence | None:
            if causes is None:
                return Absence("no batch for this period runs at that time", "trading.batch-times")
            return None if order in lane.orders else causes.get(order, Absence("it had not been submitted"))

        batch, upset = PublishedBatch(self.floor, self.judge, at, lane.rows, self.orders), set[Order]()
        try:
            if (deal := batch.deal(kept_out_by, self.book.choices)) is None:
                self.doubt = "the published trades could not have happened as they stand"
                units = {order.unit for order in (*batch.volumes(), *self._carry_out_own(at, taken).volumes())}
                upset = {order for order in self.orders.values() if order.unit in units}
            else:
                if self.checking or not deal.optimised:
                    deal = batch.compare(deal, *self._best(at, taken, list(deal.volumes())))
                self._carry_out(at, deal, batch.prices())
        finally:
            self.blames += [] if lane.guessed else batch.blames[:-1]
            self.blames += [] if lane.guessed else [each._replace(upset=upset) for each in batch.blames[-1:]]
        if lane.guessed and (faults := [*(each.fault for each in batch.blames), *batch.price_faults]):
            if not batch.past_shortfall_mw:
                cause = "the published trades do not say who bought from the TSO, and who from another provider"
                raise UncheckableError("trading.scarcity-bar", f"{cause}; on our own guess, {faults[0].cause}")
            self.blames += batch.blames
        self.price_faults += batch.price_faults
        self.judge.compared.add_rows("trading", "published_trades", (row["published_trades_row"] for row in lane.rows))

    def _best(self, at: dt.datetime, taken: list[Order], chosen: Sequence[Order] = ()) -> tuple[Book, Deal | None]:
        """The orders that had to be matched, and the re-run's deal; None if the operators may refuse that."""
        floor, conditions = self.floor, Conditions(self.floor, at)
        require_followed(floor.rules, "trading.matching")
        capped = all(order.valid for order in taken if order.is_tso_sale)
        deal = match(floor, book := conditions.open_book(taken, capped=capped))
        if passes(floor, "too_many_buyers", deal.volumes()):
            deal = match(floor, book := conditions.open_book(admitted(floor, taken, chosen), capped=capped))
            self.doubt = "no trades are published, and the TSOs chose who could buy" if self.own else self.doubt
        if floor.rules.amended and capped:
            deal.require_lawful(conditions)
        return book, None if passes(floor, "too_dense", deal.volumes()) else deal

    def _carry_out_own(self, at: dt.datetime, taken: list[Order]) -> Deal:
        book, deal = self._best(at, taken)
        if deal is None:
            self.doubt = "no trades are published, and the TSOs may refuse those that leave provision too dense"
            return Deal(self.floor, book, {})
        self._unsearched += [book.batch] if deal.optimised else []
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
            self.doubt = "no trades are published, and orders at one price could have been matched otherwise"
        self.doubt = self.doubt or self.floor.rules.not_followed("trading.holdings")
        self._carry_out(at, deal, prices)
        return deal

    def _carry_out(self, at: dt.datetime, deal: Deal, prices: Mapping[Order, Fraction]) -> None:
        deal.carry_out(at, prices)
        for order in deal.volumes():
            if order.is_buy and order.unit in self.sellers:
                self.floor.holdings.arrange_newest(order.unit, at, self.book.choices)
