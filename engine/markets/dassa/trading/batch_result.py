"""What one batch trades, and at what prices."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction

from attrs import frozen

from dassa.engine.judging.judge import require_kept
from dassa.engine.markets.dassa.keys import TSO
from dassa.engine.markets.dassa.trading.batch import Flows, Link
from dassa.engine.markets.dassa.trading.conditions import Conditions
from dassa.engine.markets.dassa.trading.holdings import Parcel
from dassa.engine.markets.dassa.trading.optimise import best_match, pair_up
from dassa.engine.markets.dassa.trading.prices import Accepted, Prices, allowed_prices, average
from dassa.engine.markets.dassa.trading.scarcity import with_shortfalls
from dassa.engine.markets.dassa.trading.simple import every_simple_match, simple_match
from dassa.engine.markets.dassa.trading.state import Book, Order, TradingState


@frozen(eq=False)
class BatchResult:
    state: TradingState
    book: Book
    flows: Flows

    def matches(self) -> Iterator[tuple[Order, Order, Link, Fraction]]:
        for link, lots in sorted(self.flows.items()):
            yield self.book.sells[link.sell], self.book.buys[link.buy], link, lots * self.state.lot

    def volumes(self) -> dict[Order, Fraction]:
        volumes: dict[Order, Fraction] = {}
        for sell, buy, _, mw in self.matches():
            for order in (sell, buy):
                volumes[order] = volumes.get(order, 0) + mw
        return volumes

    def by_prices_paired(self) -> Counter[tuple[Fraction, Fraction]]:
        """The lots that pass from sellers at one price to buyers at another."""
        lots: Counter[tuple[Fraction, Fraction]] = Counter()
        for sell, buy, link, _ in self.matches():
            lots[sell.price, buy.price] += self.flows[link]
        return lots

    def buyers_of(self, seller: Order) -> dict[Order, Fraction]:
        volumes: dict[Order, Fraction] = {}
        for sell, buy, _, mw in self.matches():
            if sell is seller:
                volumes[buy] = volumes.get(buy, 0) + mw
        return volumes

    @property
    def welfare_eur(self) -> Fraction:
        return self.book.batch.welfare(self.flows) * self.state.lot

    @property
    def optimised(self) -> bool:
        return is_optimised(self.state, self.book.sells)

    @property
    def past_shortfall_mw(self) -> Fraction:
        if not self.book.sells or not all(order.is_tso_sale and order.valid for order in self.book.sells):
            return Fraction(0)
        return with_shortfalls(self.state, self.book).batch.past_shortfall(self.flows) * self.state.lot

    def pairing_facts(self, kept: Collection[int]) -> dict[str, object]:
        """The facts of the subject `batch` that turn on the pairing. A minimum that must be `kept` is named first."""
        state, book = self.state, self.book
        broken = sorted(book.batch.broken(self.flows), key=lambda index: index not in kept)
        sizes = [side.lots * state.lot for side in (*book.batch.sells, *book.batch.buys)]
        fitting = state.book(dict(zip((*book.sells, *book.buys), sizes, strict=True)), ranked=True).batch.links
        minimum = state.minimums[broken[0]][0].name if broken else None
        return {"quality_kept": set(self.flows) <= set(fitting), "broken_minimum": minimum}

    def against(self, best: BatchResult, *, named: bool) -> dict[str, object]:
        """The facts of the subject `match`."""
        ours, theirs, lot = best.by_prices_paired(), self.by_prices_paired(), self.state.lot
        excess: dict[Fraction, Fraction] = {}
        for sell, buy in ours | theirs:
            excess[sell] = excess.get(sell, 0) + (theirs[sell, buy] - ours[sell, buy]) * lot * buy
        return {
            "optimised": best.optimised,
            "welfare_eur": self.welfare_eur,
            "best_welfare_eur": best.welfare_eur,
            "same_volumes": self.volumes() == best.volumes(),
            "mispaired_mw": (theirs - ours).total() * lot if named else 0,
            "mispaid_eur": sum(map(abs, excess.values())),
        }

    def require_lawful(self, conditions: Conditions) -> None:
        """Raises UncheckableError if it breaks an amended check that the matching could not take as a constraint."""
        if volumes := self.volumes():
            total = sum(volumes.values(), Fraction(0)) / 2
            batch = {**conditions.batch_facts(total, total), "past_shortfall_mw": self.past_shortfall_mw}
            rows = {
                "traded_order": [conditions.order_facts(order, mw) for order, mw in volumes.items()],
                "batch": [batch | self.pairing_facts(conditions.kept_minimums())],
                "match": [batch | self.against(self, named=False)],
            }
            for subject, facts in rows.items():
                require_kept(self.state.rules, "trading.matching", subject, facts)

    def price_lists(self, paid: Fraction | None = None) -> list[tuple[dict[Order, Fraction], Prices | None]]:
        """Each way of settling the accepted orders that complies; the re-run takes the first."""
        volumes = self.volumes()
        if not self.optimised:
            return [({order: order.price if order.is_buy else self._average(order) for order in volumes}, None)]
        sells, buys = (
            [Accepted(order.price, mw, mw < order.open_mw) for order, mw in volumes.items() if order.is_buy == is_buy]
            for is_buy in (False, True)
        )
        tso_selling = any(order.is_tso_sale for order in volumes)
        allowed = allowed_prices(sells, buys, self.state.rules, tso_selling=tso_selling, paid=paid) if volumes else []
        return [
            ({o: min(each.buy, o.price) if o.is_buy else max(each.sell, o.price) for o in volumes}, each)
            for each in allowed
        ]

    def _average(self, seller: Order) -> Fraction:
        return average([(buy.price, mw) for buy, mw in self.buyers_of(seller).items()])

    def carry_out(self, at: dt.datetime, prices: Mapping[Order, Fraction]) -> None:
        state = self.state
        for sell, buy, link, mw in self.matches():
            category, row = self.book.categories[link.sell][link.parcel], buy.row["trade_orders_row"]
            if category is None:
                own, price = state.register[buy.unit].category, prices.get(buy, buy.price)
                state.holdings.add(Parcel(buy.unit, own, mw, None, TSO, price, "trade_orders", row, mw, at))
            else:
                state.holdings.transfer(sell.unit, buy.unit, category, mw, "trade_orders", row, at)
            sell.open_mw -= mw
            buy.open_mw -= mw


def is_optimised(state: TradingState, sells: Iterable[Order]) -> bool:
    if any(order.unit == TSO for order in sells):
        return state.rules.value("tso_matching") == "one_price"
    return state.rules.value("matching") == "optimisation"


def _lowest_buy_first(state: TradingState, book: Book) -> bool:
    return state.rules.value("matching") == "simple_b" and not any(order.is_tso_sale for order in book.sells)


def match_simply(state: TradingState, book: Book) -> BatchResult:
    return BatchResult(state, book, simple_match(book.batch, lowest_buy_first=_lowest_buy_first(state, book)))


def simple_results(state: TradingState, book: Book, pairings: Iterable[BatchResult]) -> Iterator[BatchResult]:
    """What simple matching may give: with its ties settled as each of the `pairings` has them, and then every way."""
    lowest_first = _lowest_buy_first(state, book)
    for pairing in pairings:
        favoured: Counter[tuple[int, int]] = Counter()
        for sell, buy, link, _ in pairing.matches():
            if sell in book.sells and buy in book.buys:
                favoured[book.sells.index(sell), book.buys.index(buy)] += pairing.flows[link]
        yield BatchResult(state, book, simple_match(book.batch, lowest_buy_first=lowest_first, favoured=favoured))
    for flows in every_simple_match(book.batch, lowest_buy_first=lowest_first):
        yield BatchResult(state, book, flows)


def match(state: TradingState, book: Book) -> BatchResult:
    """The re-run's result."""
    if not is_optimised(state, book.sells):
        return match_simply(state, book)
    # Paired as a published batch with no counterparties would be, so that the two agree.
    best = BatchResult(state, book, best_match(book.batch))
    traded = state.book(best.volumes())
    flows = pair_up(traded.batch)
    return best if flows is None else BatchResult(state, traded, flows)
