"""What the rulebook's checks on a batch and on a traded order let the matching do."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dassa.engine.markets.dassa.trading.batch import Side
from dassa.engine.markets.dassa.trading.scarcity import with_shortfalls
from dassa.engine.markets.dassa.trading.state import Book, Order, TradingState
from dassa.rules.language.interpret import Facts
from dassa.rules.language.linear import Constraint, Linear, bounds

_LOTS = "lots"


@frozen(eq=False)
class Conditions:
    state: TradingState
    at: dt.datetime

    @property
    def place(self) -> dict[str, object]:
        return {**self.state.key._asdict(), "batch_at": self.at}

    def batch_facts(self, bought: Fraction | Linear, sold: Fraction | Linear) -> dict[str, object]:
        """Those of a batch with nothing amiss but, perhaps, its volumes."""
        sound = {"pairs_agree": True, "quality_kept": True, "broken_minimum": None, "past_shortfall_mw": 0}
        return {**self.place, "bought_mw": bought, "sold_mw": sold, **sound}

    def order_facts(self, order: Order, traded: Fraction | Linear) -> dict[str, object]:
        return {
            **self.place,
            "order_id": order.id,
            "unit": order.unit,
            "traded_mw": traded,
            "kept_out_by": None,
            "open_mw": order.open_mw,
            "whole_only": order.whole_only,
        }

    def forbids(self, **changed: object) -> bool:
        """Whether no batch of any volume complies with these facts."""
        return any(not each.terms for each in self._on_batch(changed))

    def kept_minimums(self) -> list[int]:
        return [n for n, (scope, _) in enumerate(self.state.minimums) if self.forbids(broken_minimum=scope.name)]

    def open_book(self, orders: Sequence[Order], *, capped: bool = True) -> Book:
        """What is left of the orders, within the checks. Unless `capped`, the TSO may buy past the shortfall."""
        state = self.state
        volumes = {order: order.open_mw for order in orders}
        book = state.book(volumes, any_quality=not self.forbids(quality_kept=False))
        if capped and any(order.is_tso_sale for order in book.sells) and self.forbids(past_shortfall_mw=state.lot):
            book = with_shortfalls(state, book)
        batch = book.batch.keeping(self.kept_minimums()) if book.batch.slack else book.batch
        least, most = _range(self._on_batch({}))
        sells, buys = map(self._bounded, book.sells, batch.sells), map(self._bounded, book.buys, batch.buys)
        return evolve(book, batch=evolve(batch, sells=tuple(sells), buys=tuple(buys), least=least, most=most))

    @property
    def _volume(self) -> Linear:
        return Linear({_LOTS: self.state.lot})

    def _on_batch(self, changed: Facts) -> list[Constraint]:
        facts = {**self.batch_facts(self._volume, self._volume), **changed}
        return self.state.rules["batch"].constraints(facts)

    def _bounded(self, order: Order, side: Side) -> Side:
        rules = self.state.rules
        built_in = rules.rules["trading.matching"].assumes
        least, most = _range(rules["traded_order"].constraints(self.order_facts(order, self._volume), built_in))
        return side._replace(least=least, most=most)


def _range(constraints: Sequence[Constraint]) -> tuple[int, int | None]:
    """The checks bear only on what trades, so no volume at all is always allowed too."""
    least, most = bounds(constraints, _LOTS)
    if any(not each.terms for each in constraints):
        return 0, 0
    return max(least or 0, 0), most and max(most, 0)
