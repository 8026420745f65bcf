"""The replay of one product's continuous trading, beside its published trades."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, permutations, product
from math import factorial, prod
from operator import itemgetter
from typing import NamedTuple

from attrs import evolve, frozen

from dassa.engine.calendar import period_start
from dassa.engine.judge import Origins
from dassa.engine.markets.energy.book import Book, Trade, Trades, arrive, impose, volumes_of
from dassa.engine.markets.energy.coupling import sold
from dassa.engine.markets.energy.rows import ZERO, Row, Tables, cell, grouped, local
from dassa.engine.markets.figures import shown, worked
from dassa.engine.naming import listed
from dassa.engine.worksheet import Worksheet
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

TRADES = "published_intraday_trades"
# The most sequences of orders with one time stamp that are tried, and the most books carried on after faults.
_SEQUENCES, _BOOKS = 120, 8


class Arrival(NamedTuple):
    """`best` is the keenest order that was waiting on the other side."""

    order: Row
    due: Trades
    published: Trades
    best: Row | None

    @property
    def wrong(self) -> bool:
        return self.due != self.published

    @property
    def misplaced(self) -> bool:
        return volumes_of(self.due) != volumes_of(self.published)

    @property
    def names(self) -> set[str]:
        return {self.order["order_id"], *(name for trade in (*self.due, *self.published) for name in trade[:2])}


@frozen(eq=False, slots=False)
class Session:
    """`trades` is None where none are published. `orders` are in order of time, and then of row."""

    rules: RulesInForce
    orders: Sequence[Row]
    trades: Sequence[Row] | None

    def replay(self, orders: Sequence[Row], *, audited: bool) -> list[Arrival]:
        turns = {order["order_id"]: turn for turn, order in enumerate(orders)}
        published: dict[int, Trades] = defaultdict(dict)
        for row in self.trades or ():
            trade = Trade(row["buy_order_id"], row["sell_order_id"], row["price"])
            own = published[max(turns.get(name, -1) for name in trade[:2])]
            own[trade] = own.get(trade, ZERO) + row["mwh"]
        books: list[Book] = [{}]
        arrivals = []
        for turn, order in enumerate(orders):
            outcomes = [(*arrive(book, order, turn, self.rules), book) for book in books]
            made = published[turn] if audited else outcomes[0][0]
            fitting = [each for each in outcomes if volumes_of(each[0]) == volumes_of(made)]
            due, _, before = (fitting or outcomes)[0]
            if fitting:
                books = [after for _, after, _ in fitting]
            else:
                books = [each for _, after, book in outcomes for each in (after, impose(book, order, turn, made))]
                books = books if len(books) <= _BOOKS else books[: _BOOKS // 2] + books[-_BOOKS // 2 :]
            arrivals.append(Arrival(order, due, made, None if due else _best(before, order)))
        return arrivals

    @cached_property
    def _audit(self) -> tuple[list[Arrival], set[str]]:
        """In the sequence that best explains the trades; and the orders whose sequence was not searched."""
        arrivals = self.replay(self.orders, audited=self.trades is not None)
        involved = {name for each in arrivals if each.wrong for name in each.names}
        moments = list(grouped(self.orders, "submitted_at").values())
        tied = [len(same) > 1 and any(order["order_id"] in involved for order in same) for same in moments]
        open_ones = [same for same, is_tied in zip(moments, tied, strict=True) if is_tied]
        if prod(factorial(len(same)) for same in open_ones) > _SEQUENCES:
            return arrivals, {order["order_id"] for same in open_ones for order in same}
        choices = (permutations(same) if is_tied else [same] for same, is_tied in zip(moments, tied, strict=True))
        for sequence in product(*choices) if open_ones else ():
            other = self.replay(list(chain(*sequence)), audited=True)
            arrivals = min(arrivals, other, key=lambda replay: sum(each.wrong + each.misplaced for each in replay))
            if not any(each.wrong for each in arrivals):
                break
        return arrivals, set()

    def rerun(self) -> Iterator[tuple[Trade, Fraction]]:
        """Ties go as the published trades suggest, if there are any."""
        arrivals = self._audit[0]
        if any(each.wrong for each in arrivals):
            arrivals = self.replay([each.order for each in arrivals], audited=False)
        return (trade for each in arrivals for trade in each.due.items())

    @cached_property
    def _later(self) -> dict[str, Trades]:
        """Each order's trades while it waited."""
        later: dict[str, Trades] = defaultdict(dict)
        for each in self._audit[0]:
            for trade, volume in each.published.items():
                later[_other(trade, each.order)][trade] = volume
        return later

    def _fate(self, arrival: Arrival) -> str:
        order, later = arrival.order, self._later[arrival.order["order_id"]]
        left = order["mwh"] - sum(arrival.published.values()) - sum(later.values())
        waited = f"while it waited it traded {_told(later, order)}" if later else ""
        end = "the book closed" if order["good_till"] is None else "it expired or the book closed"
        why = f"as it was {order['restriction']}".replace("_", "-") if order["restriction"] else f"when {end}"
        rest = f"{shown(left, 'MWh')} was cancelled {why}" if left > 0 else "it was filled"
        return "; ".join(filter(None, (waited, rest))) if order["in_time"] else "it never entered the book"

    def _facts(self, arrival: Arrival) -> Row:
        order, due, published, best = arrival
        right, made = volumes_of(due), volumes_of(published)
        prices = {trade[:2]: trade.price for trade in (*published, *due)}
        gaps = [(made.get(pair, ZERO) - right.get(pair, ZERO), abs(price)) for pair, price in prices.items()]
        worth = max(sum(sign * gap * price for gap, price in gaps if sign * gap > 0) for sign in (1, -1))
        errors = {
            "misplaced_mwh": sum((abs(gap) for gap, _ in gaps), ZERO),
            "misplaced_eur": order["span"] * Fraction(worth),
            "mispriced_eur": order["span"]
            * sum((v * abs(t.price - prices[t[:2]]) for t, v in published.items()), ZERO),
        }
        waiting = f"the best waiting was {best['order_id']} at {shown(best['price'], 'EUR/MWh')}" if best else ""
        if best and sold(order, best["price"] - order["price"]) >= 0:
            waiting = "the waiting orders could not fill it as a whole"
        why = (waiting or "no order was waiting on the other side") if order["in_time"] else "its book was closed"
        doubted = arrival.wrong and arrival.names & self._audit[1]
        return {
            **{name: value for name, value in order.items() if name != "in_time"},
            **(dict.fromkeys(errors) if doubted else errors),
            "due_trades": _told(due, order) or f"no trade ({why})",
            "published_trades": _told(published, order) or "none",
            "traded_mwh": sum((*published.values(), *self._later[order["order_id"]].values()), ZERO),
            "fate": self._fate(arrival),
        }

    def _origins(self, facts: Facts) -> Origins:
        names = next(each.names for each in self._audit[0] if each.order["order_id"] == facts["order_id"])
        inputs = [
            cell(order, "intraday_orders", "price", "EUR/MWh", f"the limit of {order['order_id']}")
            for order in self.orders
            if order["order_id"] in names
        ]
        inputs += [
            cell(row, TRADES, "mwh", "MWh", f"the trade {row['trade_id']}")
            for row in self.trades or ()
            if facts["order_id"] in (row["buy_order_id"], row["sell_order_id"])
        ]
        gap = "too many orders share a time stamp to tell in which sequence they came"
        return {
            name: evolve(worked(self.rules, "energy.match", facts[name], unit, *inputs), gap=gap)
            for name, unit in (("misplaced_mwh", "MWh"), ("mispriced_eur", "EUR"))
        }

    def sheet(self) -> Worksheet:
        subject = "arrival" if self.trades is None else "published_arrival"
        rows = [self._facts(each) for each in self._audit[0]]
        return Worksheet(subject, self.orders[0]["trading_day"], rows, self._origins, ("outcome",))


def _best(book: Book, order: Row) -> Row | None:
    now, keenest = order["submitted_at"], min if order["side"] == "buy" else max
    waiting = (each.order for each in book.values() if (each.order["good_till"] or now) >= now)
    return keenest((each for each in waiting if each["side"] != order["side"]), key=itemgetter("price"), default=None)


def _other(trade: Trade, order: Row) -> str:
    return trade.sell_order_id if trade.buy_order_id == order["order_id"] else trade.buy_order_id


def _told(trades: Trades, order: Row) -> str | None:
    return listed(
        f"{shown(volume, 'MWh')} {'from' if trade.buy_order_id == order['order_id'] else 'to'} {_other(trade, order)} "
        f"at {shown(trade.price, 'EUR/MWh')}"
        for trade, volume in trades.items()
    )


def sessions(rules: RulesInForce, tables: Tables, *, published: bool) -> Iterator[Session]:
    """A trade goes to the book of its later order. One that names an unknown order goes to none."""
    orders = {}
    for row in sorted(tables["intraday_orders"], key=itemgetter("submitted_at")):
        span = (row["last_period"] or row["period"]) - row["period"] + 1
        facts = row | {"span": span, "product": (row["period"], span), "matter": row["order_id"]}
        facts["submitted_local"] = local(row["submitted_at"])
        facts["starts_at"] = period_start(row["trading_day"], row["period"], rules)
        orders[row["order_id"]] = facts | {"in_time": rules["arrival"].value("in_time", facts)}
    trades = defaultdict(list)
    for row in tables[TRADES]:
        if row["buy_order_id"] in orders and row["sell_order_id"] in orders:
            later = max(orders[row["buy_order_id"]], orders[row["sell_order_id"]], key=itemgetter("submitted_at"))
            trades[later["product"]].append(row)
    for key, own in sorted(grouped(orders.values(), "product").items()):
        yield Session(rules, own, trades[key] if published else None)
