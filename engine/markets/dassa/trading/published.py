"""Checks the trades published for one batch, and works out what they did to the holdings."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from attrs import define, evolve, field

from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.keys import TSO
from dassa.engine.markets.dassa.trading.batch import Link, Pairs
from dassa.engine.markets.dassa.trading.batch_result import BatchResult, is_optimised, match_simply, simple_results
from dassa.engine.markets.dassa.trading.choices import Choices
from dassa.engine.markets.dassa.trading.conditions import Conditions
from dassa.engine.markets.dassa.trading.optimise import pair_up
from dassa.engine.markets.dassa.trading.published_prices import average_prices, price_faults
from dassa.engine.markets.dassa.trading.root_causes import BatchFault, as_one, citing
from dassa.engine.markets.dassa.trading.rows import TradeRow
from dassa.engine.markets.dassa.trading.state import Absence, Book, Order, TradingState
from dassa.engine.markets.figures import ZERO
from dassa.rules.language.interpret import Facts

_TSO_SALE = "order.tso-in-scarcity"


@define(eq=False)
class PublishedBatch:
    """`batch_faults` holds the faults in its volumes, and `price_faults` the one in its prices, if it has one."""

    state: TradingState
    judge: Judge
    at: dt.datetime
    rows: Sequence[TradeRow]
    orders: Mapping[str, Order]
    batch_faults: list[BatchFault] = field(factory=list)
    price_faults: list[Fault] = field(factory=list)
    past_shortfall_mw: Fraction = ZERO
    _own: dict[Order, list[TradeRow]] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        for row in self.rows:
            if row["counter_order_id"] not in (None, *self.orders):
                cause = f"`trade_orders` has no order {row['counter_order_id']} in this auction to be a counterparty"
                raise UncheckableError("audit.published-in-full", cause)
            if row["traded_mw"]:
                self._own.setdefault(self.orders[row["order_id"]], []).append(row)
        # One row may stand for both sides of a match.
        stated = set(self._own)
        for name, row in _with_counterparty(self.rows):
            if row["traded_mw"] and (other := self.orders[name]) not in stated:
                self._own.setdefault(other, []).append({**row, "counter_order_id": row["order_id"]})

    @property
    def conditions(self) -> Conditions:
        return Conditions(self.state, self.at)

    def volumes(self) -> dict[Order, Fraction]:
        return {order: sum((Fraction(row["traded_mw"]) for row in rows), ZERO) for order, rows in self._own.items()}

    def prices(self) -> dict[Order, Fraction]:
        return average_prices(self._own)

    def matched(self) -> Iterator[tuple[Order, Order]]:
        """The pairs that the rows name."""
        for order, rows in self._own.items():
            yield from ((order, self.orders[name]) for name, _ in _with_counterparty(rows))

    def _note(self, subject: str, facts: Facts, orders: Iterable[Order], rule: str | None = None) -> None:
        """A fault of the whole batch is given only where none of its orders explains it."""
        faults = self.judge.row(subject, {**self.conditions.place, **facts})
        if faults and not self.batch_faults:
            self.batch_faults.append(BatchFault(citing(faults[0], self.state.rules, rule), set(orders)))

    def result(self, kept_out_by: Callable[[Order], Absence | None], choices: Choices) -> BatchResult | None:
        """The published trades as a result; None where they could not have happened."""
        state, volumes, conditions = self.state, self.volumes(), self.conditions
        if not volumes:
            return BatchResult(state, state.book({}), {})
        broken: dict[tuple[str, str | None], dict[Order, Fault]] = {}
        for order in sorted(volumes, key=lambda order: order.id):
            cause, rule = kept_out_by(order) or (None, None)
            absence = {"kept_out_by": cause, "published_trades_row": self._own[order][0]["published_trades_row"]}
            for fault in self.judge.row("traded_order", conditions.order_facts(order, volumes[order]) | absence):
                cited = citing(fault, state.rules, rule if fault.finding.rule == "trade.in-the-book" else None)
                broken.setdefault((fault.finding.rule, cause), {})[order] = cited
        self.batch_faults += [BatchFault(as_one(list(each.values())), set(each)) for each in broken.values()]
        bought = sum((mw for order, mw in volumes.items() if order.is_buy), ZERO)
        sold = sum(volumes.values()) - bought
        facts = conditions.batch_facts(bought, sold)
        sales = [order for order in volumes if not order.is_buy and order.unit != TSO]
        possible = (
            bought == sold
            and all(mw % state.lot == 0 for mw in volumes.values())
            and len({order.unit for order in sales}) == len(sales)
            and all(volumes[order] <= state.holdings.held(order.unit) for order in sales)
        )
        result = self._paired(self._ranked(volumes, choices), facts) if possible else None
        if result and not self._has_unqualified_buyer():
            facts["past_shortfall_mw"] = self.past_shortfall_mw = result.past_shortfall_mw
        self._note("batch", facts, volumes)
        if result is None and not self.batch_faults and all(order.valid for order in volumes):
            cause = f"the trades published for {self.at:%H:%M} UTC break no rule in force, and cannot be carried out"
            raise UncheckableError("trading.holdings", cause)
        return result

    def _ranked(self, volumes: Mapping[Order, Fraction], choices: Choices) -> dict[Order, Fraction]:
        """The orders, with those at one price in an order that the operators may have chosen."""
        orders = sorted(volumes, key=lambda order: (order.is_buy, order.price, order.id))
        sells = [order for order in orders if not order.is_buy]
        if any(self.matched()) or len(orders) - len(sells) < 2:
            return {order: volumes[order] for order in orders}
        kinds = {kind for order in sells for kind in self.state.holdings.kinds(order.unit)}
        # In simple matching a seller has its buyers' prices, so those show who was first.
        priced = len(sells) > 1 and not is_optimised(self.state, sells)
        mixed = priced or len({category for category, *_ in kinds}) > 1
        sign, paid = 1 if self.state.rules.value("matching") == "simple_b" else -1, self.prices()
        ranked = []
        for _, equals in groupby(orders, key=lambda order: (order.is_buy, order.price)):
            tie = sorted(equals, key=lambda order: sign * paid.get(order, 0))
            ranked += choices.arrange(tie, in_trading=mixed) if len(kinds) > 1 else tie
        return {order: volumes[order] for order in ranked}

    def _has_unqualified_buyer(self) -> bool:
        """A buyer that is not qualified has no quality or zone to test, and its order has a finding of its own."""
        return any(order.is_buy and order.unit not in self.state.register for order in self._own)

    def _paired(self, volumes: Mapping[Order, Fraction], facts: dict[str, object]) -> BatchResult | None:
        """Gives up one constraint after another, those that the rules lift first, and notes in `facts` which went."""
        state, conditions, book = self.state, self.conditions, self.state.book(volumes, ranked=True)
        pairs, facts["pairs_agree"] = self._pairs(book)
        if not self._has_unqualified_buyer() and (flows := pair_up(book.batch, pairs)) is not None:
            return BatchResult(state, book, flows)
        loose, kept = state.book(volumes, any_quality=True, ranked=True), conditions.kept_minimums()
        lifted = [] if conditions.forbids(quality_kept=False) else [(loose, kept)]
        ways = [(book, kept), *lifted, (book, []), (loose, [])]
        for each, minimums in ways[-1:] if self._has_unqualified_buyer() else ways:
            if (flows := pair_up(each.batch.keeping(minimums), pairs)) is not None:
                result = BatchResult(state, each, flows)
                facts |= {} if self._has_unqualified_buyer() else result.pairing_facts(kept)
                return result
        return None

    def _pairs(self, book: Book) -> tuple[Pairs | None, bool]:
        """The matches that the rows name, if they name any, and whether those add up."""
        named: list[Counter[tuple[int, int]]] = [Counter(), Counter()]
        for order, rows in self._own.items():
            for name, row in _with_counterparty(rows):
                other = self.orders[name]
                sell, buy = (other, order) if order.is_buy else (order, other)
                if sell not in book.sells or buy not in book.buys:
                    return None, False
                pair = book.sells.index(sell), book.buys.index(buy)
                named[order.is_buy][pair] += Fraction(row["traded_mw"]) // self.state.lot
        pairs = named[0] | named[1]
        agree = all(
            sum(lots for pair, lots in pairs.items() if pair[side] == index) == order.lots
            for side, orders in enumerate((book.batch.sells, book.batch.buys))
            for index, order in enumerate(orders)
        )
        return (pairs, True) if agree else (None, not pairs)

    def compare(self, result: BatchResult, book: Book, best: BatchResult | None) -> BatchResult:
        """Checks the match against the open `book`, and its prices. Returns the result to carry out.

        With no `best`, the operators may leave trades out.
        """
        state, named, volumes = self.state, any(self.matched()), result.volumes()
        # A simple method pairs its orders itself, where the rows do not.
        if not named and not result.optimised and (own := match_simply(state, result.book)).volumes() == volumes:
            result = own
        if best is not None and not self.batch_faults and not self._has_unqualified_buyer():
            if not best.optimised:
                best = (self._closest(result, book) if volumes else None) or best
                result = best if not named and best.volumes() == volumes else result
            elif result.welfare_eur > best.welfare_eur and len(book.batch.lacking or ()) < 2:
                cause = "HiGHS called a match the best, and it is not"
                if changed := listed(sorted(state.rules.amended)):
                    cause = f"the published match does better than ours, which may not follow the overlay's {changed}"
                raise UncheckableError("match.optimisation", cause)
            due = best.volumes()
            moved = [order for order in volumes | due if volumes.get(order) != due.get(order)]
            from_tso = not best.optimised and any(order.is_tso_sale for order in book.sells)
            self._note("match", result.against(best, named=named), moved or volumes, _TSO_SALE if from_tso else None)
        if result.flows and all(each.fault.subject == "match" for each in self.batch_faults):
            self.price_faults = price_faults(result, self._own, self.judge, self.conditions.place)
        return result

    def _closest(self, result: BatchResult, book: Book) -> BatchResult | None:
        """A lawful result of simple matching with the published volumes, and if possible the published pairs."""
        named, volumes, found = any(self.matched()), result.volumes(), None
        for each in simple_results(self.state, book, [result] if named else self._pairings(result, book)):
            if each.volumes() == volumes:
                if not named or each.by_prices_paired() == result.by_prices_paired():
                    return each
                found = found or each
        return found

    def _pairings(self, result: BatchResult, book: Book) -> Iterator[BatchResult]:
        """Ours, and then one in which no order takes what a better-priced one still wanted."""
        yield result
        volumes, own = result.volumes(), result.book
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
            yield BatchResult(self.state, own, flows)


def _with_counterparty(rows: Iterable[TradeRow]) -> Iterator[tuple[str, TradeRow]]:
    return ((row["counter_order_id"], row) for row in rows if row["counter_order_id"])
