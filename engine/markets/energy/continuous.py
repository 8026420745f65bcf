"""The replay of one product's continuous trading, beside its published trades."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress, permutations, product
from math import factorial, prod
from operator import itemgetter
from typing import Any, NamedTuple

from attrs import evolve, frozen

from dassa.engine.case.calendar import period_start
from dassa.engine.judging.judge import Origins, UncheckableError, require_kept
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.book import TERMS, Book, Trade, Trades, arrive, impose, volumes_of, with_terms
from dassa.engine.markets.energy.coupling import sold
from dassa.engine.markets.energy.rows import Tables, cell, local
from dassa.engine.markets.figures import ZERO, grouped, shown, worked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

TRADES = "published_intraday_trades"
# The most sequences of orders with one time stamp that are tried, and the most books carried on after faults.
_SEQUENCES, _BOOKS = 120, 8
_NEVER = dt.datetime.max.replace(tzinfo=dt.UTC)


class Arrival(NamedTuple):
    """`best` is the keenest order that was waiting on the other side."""

    order: Facts
    due: Trades
    published: Trades
    best: Facts | None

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
    """`trades` is None where none are published."""

    rules: RulesInForce
    orders: Sequence[Facts]
    trades: Sequence[Facts] | None

    @property
    def name(self) -> str:
        first, span = self.orders[0]["product"]
        return f"P{first}" + f"-{first + span - 1}" * bool(span > 1)

    def replay(self, orders: Sequence[Facts], *, audited: bool) -> list[Arrival]:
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
        orders = sorted((with_terms(order, self.rules) for order in self.orders), key=self._likely_turn)
        moments = list(grouped(orders, "submitted_at").values())
        best = self.replay(orders, audited=self.trades is not None)
        involved, searched = _involved(best), [False] * len(moments)
        # Another sequence may bring another moment's orders into question, so the search widens until none does.
        while True:
            tied = [len(same) > 1 and any(order["order_id"] in involved for order in same) for same in moments]
            if tied == searched:
                return best, set()
            open_ones, searched = list(compress(moments, tied)), tied
            if prod(factorial(len(same)) for same in open_ones) > _SEQUENCES:
                return best, involved
            choices = (permutations(same) if is_tied else [same] for same, is_tied in zip(moments, tied, strict=True))
            for sequence in product(*choices):
                other = self.replay(list(chain(*sequence)), audited=True)
                if not any(each.wrong for each in other):
                    return other, set()
                involved |= _involved(other)
                best = min(best, other, key=lambda replay: sum(each.wrong + each.misplaced for each in replay))

    @cached_property
    def _dealings(self) -> dict[str, list[tuple[dt.datetime, Fraction, Fraction]]]:
        """Of each order's published trades: when the other order came, the volume negated, and the price."""
        times, dealings = {order["order_id"]: order["submitted_at"] for order in self.orders}, defaultdict(list)
        for row in self.trades or ():
            for own, other in permutations((row["buy_order_id"], row["sell_order_id"])):
                dealings[own].append((times.get(other, _NEVER), -row["mwh"], row["price"]))
        return {name: sorted(own) for name, own in dealings.items()}

    def _likely_turn(self, order: Facts) -> tuple[Any, ...]:
        """Orders of one time stamp go by what they say and how they traded, so that no row or id decides."""
        now, dealings = order["submitted_at"], self._dealings.get(order["order_id"], [])
        took = any(at == now and price != order["price"] for at, _, price in dealings)
        unfilled = order["mwh"] + sum(volume for _, volume, _ in dealings) > 0
        terms = (str(order[name]) for name in ("side", "price", "mwh", "restriction", "peak_mwh", "good_till"))
        first = dealings[0][0] if dealings else _NEVER
        return now, took, first, unfilled, dealings, *terms, order["order_id"]

    @cached_property
    def gap(self) -> str:
        """Why the book cannot be replayed under the rules as they are amended."""
        try:
            ours = self.rerun()
            if self.rules.amends("published_arrival"):
                rows = [{**row, "trade_id": "", f"{TRADES}_row": 0} for row in ours]
                facts = evolve(self, trades=rows).sheet().facts(self.rules)
                require_kept(self.rules, "energy.match", "published_arrival", facts)
        except UncheckableError as error:
            return f"under {error.rule}, {error.cause}"
        return ""

    def rerun(self) -> list[Facts]:
        """Ties go as the published trades suggest, if there are any."""
        arrivals = self._audit[0]
        if any(each.wrong for each in arrivals):
            arrivals = self.replay([each.order for each in arrivals], audited=False)
        return [trade._asdict() | {"mwh": volume} for each in arrivals for trade, volume in each.due.items()]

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

    @cached_property
    def _rows(self) -> dict[Trade, list[Facts]]:
        return grouped(self.trades or (), *Trade._fields)

    @cached_property
    def _named(self) -> dict[str, Facts]:
        return {each.order["order_id"]: each.order for each in self._audit[0]}

    def _sections(self, arrival: Arrival) -> list[str]:
        """The window or an order's own terms, where wrong trades break those and not just price and time."""
        order, due, made = arrival.order, volumes_of(arrival.due), volumes_of(arrival.published)
        others = [self._named[name] for pair in made.keys() - due.keys() for name in pair if name in self._named]
        if not all(each["in_time"] for each in others):
            return ["ISEM-4.4.5"]
        now = order["submitted_at"]
        gone = (not each["waits"] or (each["good_till"] or now) < now for each in others if each is not order)
        return ["ISEM-4.4.6"] * (any(gone) or (order["all_or_none"] and 0 < sum(made.values()) < order["mwh"]))

    def _facts(self, arrival: Arrival) -> Facts:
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
            "price_error": max((abs(trade.price - prices[trade[:2]]) for trade in published), default=ZERO),
        }
        waiting = f"the best waiting was {best['order_id']} at {shown(best['price'], 'EUR/MWh')}" if best else ""
        if best and sold(order, best["price"] - order["price"]) >= 0:
            waiting = "the waiting orders could not fill it as a whole"
        why = (waiting or "no order was waiting on the other side") if order["in_time"] else "its book was closed"
        doubted = arrival.wrong and arrival.names & self._audit[1]
        return {
            **{name: value for name, value in order.items() if name not in TERMS},
            **(dict.fromkeys(errors) if doubted else errors),
            "due_trades": _told(due, order) or f"no trade ({why})",
            "published_trades": _told(published, order) or "none",
            "traded_mwh": sum((*published.values(), *self._later[order["order_id"]].values()), ZERO),
            "fate": self._fate(arrival),
            "falls_under": self._sections(arrival),
            "stands_for": {TRADES: [row[f"{TRADES}_row"] for trade in published for row in self._rows[trade]]},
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
            name: worked(self.rules, "energy.match", facts[name], unit, *inputs, gap=gap)
            for name, unit in (("misplaced_mwh", "MWh"), ("mispriced_eur", "EUR"))
        }

    def sheet(self) -> Worksheet:
        subject = "arrival" if self.trades is None else "published_arrival"
        rows = [self._facts(each) for each in self._audit[0]]
        return Worksheet(subject, self.orders[0]["trading_day"], rows, self._origins, ("outcome",))


def _involved(arrivals: Sequence[Arrival]) -> set[str]:
    return {name for each in arrivals if each.wrong for name in each.names}


def _best(book: Book, order: Facts) -> Facts | None:
    now, keenest = order["submitted_at"], min if order["side"] == "buy" else max
    waiting = (each.order for each in book.values() if (each.order["good_till"] or now) >= now)
    return keenest((each for each in waiting if each["side"] != order["side"]), key=itemgetter("price"), default=None)


def _other(trade: Trade, order: Facts) -> str:
    return trade.sell_order_id if trade.buy_order_id == order["order_id"] else trade.buy_order_id


def _told(trades: Trades, order: Facts) -> str | None:
    return listed(
        f"{shown(volume, 'MWh')} {'from' if trade.buy_order_id == order['order_id'] else 'to'} {_other(trade, order)} "
        f"at {shown(trade.price, 'EUR/MWh')}"
        for trade, volume in trades.items()
    )


def sessions(rules: RulesInForce, tables: Tables, *, published: bool) -> Iterator[Session]:
    """A trade goes to the book of its later order. One that names an unknown order goes to none."""
    orders = {}
    for row in tables["intraday_orders"]:
        span = (row["last_period"] or row["period"]) - row["period"] + 1
        facts = {**row, "span": span, "product": (row["period"], span), "matter": row["order_id"]}
        facts["submitted_local"] = local(row["submitted_at"])
        facts["starts_at"] = period_start(row["trading_day"], row["period"], rules)
        orders[row["order_id"]] = facts
    trades = defaultdict(list)
    for row in tables[TRADES]:
        if row["buy_order_id"] in orders and row["sell_order_id"] in orders:
            later = max(orders[row["buy_order_id"]], orders[row["sell_order_id"]], key=itemgetter("submitted_at"))
            trades[later["product"]].append(row)
    for key, own in sorted(grouped(orders.values(), "product").items()):
        yield Session(rules, own, trades[key] if published else None)
