"""What one batch trades, and at what prices."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction

from attrs import frozen

from dassa.engine.trading.batch import Flows, Link, simple_match
from dassa.engine.trading.floor import TSO, Book, Floor, Order
from dassa.engine.trading.holdings import Parcel
from dassa.engine.trading.optimise import best_match, pair_up
from dassa.engine.trading.prices import Accepted, Prices, allowed_prices
from dassa.rules.language.values import round_half_away


@frozen(eq=False)
class Deal:
    floor: Floor
    book: Book
    flows: Flows

    def matches(self) -> Iterator[tuple[Order, Order, Link, Fraction]]:
        for link, lots in sorted(self.flows.items()):
            yield self.book.sells[link.sell], self.book.buys[link.buy], link, lots * self.floor.lot

    def volumes(self) -> dict[Order, Fraction]:
        volumes: dict[Order, Fraction] = {}
        for sell, buy, _, mw in self.matches():
            for order in (sell, buy):
                volumes[order] = volumes.get(order, 0) + mw
        return volumes

    def by_price(self) -> Mapping[tuple[bool, Fraction], int]:
        """The lots that each side trades at each price, which no tie can change."""
        lots: Counter[tuple[bool, Fraction]] = Counter()
        for order, mw in self.volumes().items():
            lots[order.is_buy, order.price] += mw // self.floor.lot
        return lots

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
        return self.book.batch.welfare(self.flows) * self.floor.lot

    @property
    def optimised(self) -> bool:
        return is_optimised(self.floor, self.book)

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
        return [
            ({o: min(each.buy, o.price) if o.is_buy else max(each.sell, o.price) for o in volumes}, each)
            for each in (
                allowed_prices(sells, buys, self.floor.rules, tso_selling=tso_selling, paid=paid) if volumes else ()
            )
        ]

    def _average(self, seller: Order) -> Fraction:
        """Its buyers' price; to the cent where they have several."""
        buyers = self.buyers_of(seller)
        average = sum(buy.price * mw for buy, mw in buyers.items()) / sum(buyers.values(), Fraction(0))
        return average if all(buy.price == average for buy in buyers) else round_half_away(average, 2)

    def carry_out(self, at: dt.datetime, prices: Mapping[Order, Fraction]) -> None:
        floor = self.floor
        for sell, buy, link, mw in self.matches():
            category, row = self.book.categories[link.sell][link.parcel], buy.row["trade_orders_row"]
            if category is None:
                own = floor.register[buy.unit][0]
                floor.holdings.add(
                    Parcel(buy.unit, own, mw, None, TSO, prices.get(buy, buy.price), "trade_orders", row, mw, at)
                )
            else:
                floor.holdings.transfer(sell.unit, buy.unit, category, mw, "trade_orders", row, at)
            sell.open_mw -= mw
            buy.open_mw -= mw


def is_optimised(floor: Floor, book: Book) -> bool:
    if any(order.unit == TSO for order in book.sells):
        return floor.rules.value("tso_matching") == "one_price"
    return floor.rules.value("matching") == "optimisation"


def match_simply(floor: Floor, book: Book) -> Deal:
    lowest_first = floor.rules.value("matching") == "simple_b" and not any(order.is_tso_sale for order in book.sells)
    return Deal(floor, book, simple_match(book.batch, lowest_buy_first=lowest_first))


def match(floor: Floor, book: Book) -> Deal:
    """The re-run's deal."""
    if not is_optimised(floor, book):
        return match_simply(floor, book)
    # Paired as a published batch with no counterparties would be, so that the two agree.
    traded = floor.book(Deal(floor, book, best_match(book.batch)).volumes())
    flows = pair_up(traded.batch)
    assert flows is not None
    return Deal(floor, traded, flows)
