"""An auction's order book: which orders rest in it, and why the others do not."""

from __future__ import annotations

import datetime as dt
from typing import NamedTuple

from attrs import define, field

from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.markets.dassa.keys import TSO
from dassa.engine.markets.dassa.trading.choices import Choices
from dassa.engine.markets.dassa.trading.state import Absence, Order, TradingState
from dassa.engine.markets.dassa.trading.validation import broken_rules, order_facts
from dassa.rules.language.interpret import Facts


class _Test(NamedTuple):
    """An order's last test: what it stood on, and why the order failed it."""

    changes: int
    standing: Facts
    failed: Absence | None = None


@define(eq=False)
class OrderBook:
    """`absent` says why each order that was sent is not resting now."""

    state: TradingState
    choices: Choices
    standing: dict[object, Order] = field(factory=dict)
    absent: dict[Order, Absence] = field(factory=dict)
    _closed: set[Order] = field(factory=set)
    _tests: dict[Order, _Test] = field(factory=dict)

    def add(self, order: Order) -> None:
        place, at = (order.unit, order.covers, order.is_tso_sale), order.row["submitted_at"]
        if older := self.standing.get(place):
            if older.row["submitted_at"] == at:
                names = " and ".join(sorted((older.id, order.id)))
                raise UncheckableError("trading.order-book", f"orders {names} came at the same moment")
            self.close(older, Absence(f"order {order.id} had replaced it"))
        self.standing[place] = order
        self._tests[order] = _Test(self.state.holdings.changes, self.state.participant(order.unit, at))

    def close(self, order: Order, cause: Absence) -> None:
        self._closed.add(order)
        self.absent[order] = cause

    def unexpired(self, at: dt.datetime) -> list[Order]:
        for order in (order for order in self.standing.values() if order not in self._closed):
            if order.open_mw < self.state.lot:
                self.close(order, Absence("nothing was left of it"))
            elif order.row["good_till"] is not None and order.row["good_till"] < at:
                self.close(order, Absence("it had expired"))
        return [order for order in self.standing.values() if order not in self._closed]

    def resting(self, at: dt.datetime) -> list[Order]:
        # An invalid order that was accepted stays in the book, as its acceptance is the fault.
        return [order for order in self.unexpired(at) if order.unit == TSO or not order.valid or self._holds(order, at)]

    def _holds(self, order: Order, at: dt.datetime) -> bool:
        """Tests the order again, if its unit's holding or standing has changed."""
        state, last = self.state, self._tests[order]
        standing = state.participant(order.unit, at) if state.day.participation.varies else last.standing
        now = _Test(state.holdings.changes, standing)
        if now[:2] == last[:2]:
            return last.failed is None
        judge, facts = Judge(state.rules), order_facts(state, order)
        if broken := broken_rules(judge, "trade_order", facts):
            words = f"its unit's holding did not support it: {broken[0].cause}"
            self.close(order, Absence(words, broken[0].finding.rule))
        elif not order.is_buy and order.open_mw > state.holdings.held(order.unit):
            self.close(order, Absence("its unit's holding did not support it"))
        elif broken := broken_rules(judge, "trade_order", {**facts, **now.standing}):
            self.absent[order] = Absence(broken[0].cause, broken[0].finding.rule)
        elif last.failed and self.choices.pick((False, True)):
            # The operators may have cancelled it, or only held it back.
            self.close(order, last.failed)
        else:
            self.absent.pop(order, None)
        self._tests[order] = now._replace(failed=self.absent.get(order))
        return order not in self.absent
