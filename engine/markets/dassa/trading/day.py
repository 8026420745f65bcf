"""Secondary trading across a trading day, and the parcels held when it closes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import Any

import polars as pl

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.inputs.columns import BIDDER_SCHEMA, CATEGORY_SCHEMA, EUR, MW, frames_by_auction
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, Category, key_frame, rows_by_auction
from dassa.engine.markets.dassa.trading.auction import AuctionTrading
from dassa.engine.markets.dassa.trading.choices import MOST_WAYS, Choices, every_way
from dassa.engine.markets.dassa.trading.holdings import Holdings, Parcel
from dassa.engine.markets.dassa.trading.rows import TradingRows
from dassa.engine.markets.dassa.trading.state import Qualification, TradingState
from dassa.rules.language.interpret import Facts

PARCELS = {
    **BIDDER_SCHEMA,
    **CATEGORY_SCHEMA,
    "mw": MW,
    "winner": pl.String(),
    "seller": pl.String(),
    "tso_bid_eur": EUR,
    "table": pl.String(),
    "row": pl.Int64(),
    "gained_mw": MW,
    "held_from": pl.Datetime("us", "UTC"),
}
_TRADES = {
    "batch_at": pl.Datetime("us", "UTC"),
    "order_id": pl.String(),
    "traded_mw": MW,
    "price": EUR,
    "counter_order_id": pl.String(),
}
_SENT = ("trade_orders", "bilateral_trades", "self_lapses")
_PUBLISHED = ("published_order_status", "published_bilateral_status", "published_trades")


class TradingDay:
    """`unknown` says why an auction's holdings cannot be told; such an auction has no parcels."""

    def __init__(self, results: AuctionResults, judge: Judge, *, checking: bool) -> None:
        self._results, self._judge, self._tables, self._checking = results, judge, results.tables, checking
        self.auctions: dict[AuctionKey, AuctionTrading] = {}
        self.faults: list[Fault] = []
        rows = {name: rows_by_auction(self._tables[name]) for name in (*_SENT, *_PUBLISHED, "trading_limits")}
        self._rows: Mapping[str, Mapping[AuctionKey, list[Any]]] = rows
        approvals = self._tables["bilateral_approvals"].to_dicts() if "bilateral_approvals" in self._tables else None
        self._approvals = _by("trade_id", approvals)
        busy = [key for key in results.keys if key in rows["trade_orders"] or key in rows["bilateral_trades"]]
        awards = results.orders.join(key_frame(busy), on=KEY, how="semi", maintain_order="left")
        self._awards = frames_by_auction(awards)
        self.unknown = dict(results.unknown)
        if results.day.withheld:
            self.unknown |= dict.fromkeys(busy, "other parties' orders are withheld")
        for key in busy:
            if key in self.unknown:
                self._give_up(key, UncheckableError("trading.holdings", self.unknown[key]))
                continue
            secondary = _best_fitting(partial(self._run, key))
            judge.ran.update(secondary.judge.ran)
            judge.failed.update(secondary.judge.failed)
            judge.compared.add(secondary.judge.compared)
            self.faults += secondary.faults
            if secondary.error:
                self._give_up(key, secondary.error)
            else:
                self.auctions[key] = secondary

    def _give_up(self, key: AuctionKey, error: UncheckableError) -> None:
        self.unknown[key] = error.cause
        message = f"the trading in this auction is unchecked: {error.cause}"
        self.faults.append(self._judge.remark("unchecked", "trading", error.rule, key, message))

    def _run(self, key: AuctionKey, choices: Choices) -> AuctionTrading:
        """With a judge of its own, as only the way of choosing that is kept counts."""
        orders, bilaterals, lapses = (self._rows[name].get(key, []) for name in _SENT)
        statuses, outcomes, trades = (
            self._rows[name].get(key, []) if self._tables.publishes(name, key) else None for name in _PUBLISHED
        )
        results = _by("order_id", statuses), _by("trade_id", outcomes)
        given = TradingRows(orders, bilaterals, lapses, self._approvals, *results, trades)
        return AuctionTrading(self._state(key), Judge(self._judge.rules), given, self._checking, choices).run()

    def other_ways(self, key: AuctionKey) -> Iterator[AuctionTrading | None]:
        """For each way of choosing in turn, its outcome if that fits the published trading and leaves new holdings."""
        if (ours := self.auctions.get(key)) and ours.choices.met:
            seen = {ours.state.holdings.closing()}
            for secondary in every_way(partial(self._run, key)):
                closing = secondary.state.holdings.closing()
                is_new = _fault_count(secondary) <= _fault_count(ours) and closing not in seen
                seen |= {closing} if is_new else set()
                yield secondary if is_new else None

    def shortfalls_not_offered(self) -> Iterator[Fault]:
        """A note for each scarce requirement whose shortfall the TSO did not offer in full."""
        day = self._results.day
        for key in (key for key in self._results.keys if key not in self.unknown and key not in day.suspended):
            with suppress(UncheckableError):
                for each in (each for each in day.auction(key).requirements if each.scarce):
                    sought = self.auctions[key].tso_sought_mw(each.scope.covers) if key in self.auctions else 0
                    facts = {"requirement": each.scope.name, "shortfall_mw": each.shortfall_mw, "sought_mw": sought}
                    yield from self._judge.row("scarce_requirement", {**key._asdict(), **facts})

    @cached_property
    def _registers(self) -> dict[tuple[str, str], dict[str, Qualification]]:
        registers: dict[tuple[str, str], dict[str, Qualification]] = {}
        for row in self._results.day.participation.register.iter_rows(named=True):
            entry = Qualification(Category.of(row), Fraction(row["qualified_mw"]) if row["alone"] else None)
            registers.setdefault((row["service"], row["direction"]), {})[row["unit"]] = entry
        return registers

    def _state(self, key: AuctionKey) -> TradingState:
        day, awards = self._results.day, self._awards.get(key)
        columns = "unit", "awarded_mw", "published_orders_row", *CATEGORY
        holdings = Holdings(
            Parcel(unit, Category(*category), Fraction(mw), unit, None, None, "published_orders", row, Fraction(mw))
            for unit, mw, row, *category in (() if awards is None else awards.select(columns).iter_rows())
        )
        register = self._registers.get((key.service, key.direction), {})
        return TradingState(key, day, holdings, self._rows["trading_limits"].get(key, [{}])[0], register)

    @cached_property
    def parcels(self) -> pl.DataFrame:
        """The ledger: a row for each parcel held when trading closes."""
        moved = [key for key, secondary in self.auctions.items() if secondary.traded_mw or secondary.tso_bought_mw]
        traded = [
            (*key, each.unit, *each.category, *each[2:]) for key in moved for each in self.auctions[key].state.holdings
        ]
        untouched = self._results.orders.join(key_frame([*moved, *self.unknown]), on=KEY, how="anti").with_columns(
            mw="awarded_mw",
            winner="unit",
            seller=pl.lit(None, pl.String),
            tso_bid_eur=pl.lit(None, EUR),
            table=pl.lit("published_orders"),
            row="published_orders_row",
            gained_mw="awarded_mw",
            held_from=pl.lit(None, PARCELS["held_from"]),
        )
        ledger = stacked([untouched.select(list(PARCELS)), exact_frame(traded, PARCELS)])
        return ledger.sort(*KEY, "unit", maintain_order=True)

    def published_tables(self) -> dict[str, pl.DataFrame]:
        auctions, frames = self.auctions.values(), {}
        if "trade_orders" in self._tables:
            frames["published_order_status"] = _statuses("order_id", (each.valid_orders for each in auctions))
            trades = [trade for each in auctions for trade in each.batches.trades]
            frames["published_trades"] = exact_frame(trades, _TRADES)
        if "bilateral_trades" in self._tables:
            frames["published_bilateral_status"] = _statuses("trade_id", (each.valid_bilaterals for each in auctions))
        return frames


def _by(column: str, rows: Sequence[Facts] | None) -> dict[str, Facts] | None:
    return None if rows is None else {row[column]: row for row in rows}


def _statuses(column: str, validities: Iterable[Mapping[str, bool]]) -> pl.DataFrame:
    rows = sorted((name, "accepted" if valid else "rejected") for each in validities for name, valid in each.items())
    return exact_frame(rows, {column: pl.String(), "status": pl.String()})


def _fault_count(secondary: AuctionTrading) -> tuple[int, bool]:
    """Its breaches, and whether anything was left unchecked."""
    severities = [fault.severity for fault in secondary.faults]
    return severities.count("breach"), secondary.error is not None or "unchecked" in severities


def _best_fitting(run: Callable[[Choices], AuctionTrading]) -> AuctionTrading:
    """Of the ways in which the operators could have made the choices left to them, one that fits their results."""
    ways, tried = every_way(run, in_trading=True), []
    for secondary in islice(ways, MOST_WAYS):
        if not any(_fault_count(secondary)):
            return secondary
        tried.append(secondary)
    best = min(tried, key=_fault_count)
    if next(ways, None):
        always = set.intersection(*({fault.finding.identity for fault in each.faults} for each in tried))
        for index, fault in enumerate(best.faults):
            if fault.severity == "breach" and fault.finding.identity not in always:
                message = f"{fault.finding.message[:-1]}; but too many things tie for every order of them to be tried."
                best.faults[index] = fault.but(severity="unchecked", message=message)
    return best
