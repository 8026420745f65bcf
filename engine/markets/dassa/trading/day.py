"""Secondary trading across a trading day, and the parcels held when it closes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import polars as pl

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.keys import (
    CATEGORY,
    CATEGORY_SCHEMA,
    KEY,
    KEY_SCHEMA,
    AuctionKey,
    Category,
    frames_by_auction,
    key_frame,
    rows_by_auction,
)
from dassa.engine.markets.dassa.trading.auction import AuctionTrading, TradingRows
from dassa.engine.markets.dassa.trading.choices import Choices, every_way
from dassa.engine.markets.dassa.trading.holdings import Holdings, Parcel
from dassa.engine.markets.dassa.trading.search import best_fitting, trouble
from dassa.engine.markets.dassa.trading.state import Qualification, TradingState

PARCELS = {
    **KEY_SCHEMA,
    "unit": pl.String(),
    **CATEGORY_SCHEMA,
    "mw": pl.Decimal(38, 3),
    "winner": pl.String(),
    "seller": pl.String(),
    "tso_bid_eur": pl.Decimal(38, 2),
    "table": pl.String(),
    "row": pl.Int64(),
    "gained_mw": pl.Decimal(38, 3),
    "held_from": pl.Datetime("us", "UTC"),
}
_TRADES = {
    "batch_at": pl.Datetime("us", "UTC"),
    "order_id": pl.String(),
    "traded_mw": pl.Decimal(38, 3),
    "price": pl.Decimal(38, 2),
    "counter_order_id": pl.String(),
}
_TABLES = (
    "trade_orders",
    "bilateral_trades",
    "self_lapses",
    "published_order_status",
    "published_bilateral_status",
    "published_trades",
)


class TradingDay:
    """`unknown` says why an auction's holdings cannot be told; such an auction has no parcels."""

    def __init__(self, results: AuctionResults, judge: Judge, *, checking: bool) -> None:
        self._results, self._judge, self._tables, self._checking = results, judge, results.tables, checking
        self.auctions: dict[AuctionKey, AuctionTrading] = {}
        self.faults: list[Fault] = []
        self._rows = rows = {name: rows_by_auction(self._tables[name]) for name in _TABLES}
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
            secondary = best_fitting(partial(self._run, key))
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
        orders, bilaterals, lapses, statuses, outcomes, trades = (self._rows[name].get(key, []) for name in _TABLES)
        publishes = self._tables.publishes
        given = TradingRows(
            orders,
            bilaterals,
            lapses,
            self._approvals,
            {row["order_id"]: row for row in statuses} if publishes("published_order_status", key) else None,
            {row["trade_id"]: row for row in outcomes} if publishes("published_bilateral_status", key) else None,
            trades if publishes("published_trades", key) else None,
        )
        return AuctionTrading(self._state(key), Judge(self._judge.rules), given, self._checking, choices).run()

    def other_ways(self, key: AuctionKey) -> Iterator[AuctionTrading | None]:
        """For each way of choosing in turn, the session if it fits the published trading and leaves new holdings."""
        if (ours := self.auctions.get(key)) and ours.choices.met:
            seen = {ours.state.holdings.closing()}
            for secondary in every_way(partial(self._run, key)):
                is_new = trouble(secondary) <= trouble(ours) and secondary.state.holdings.closing() not in seen
                seen |= {secondary.state.holdings.closing()} if is_new else set()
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
    def _approvals(self) -> dict[str, dict[str, Any]] | None:
        rows = self._tables["bilateral_approvals"].iter_rows(named=True)
        return {row["trade_id"]: row for row in rows} if "bilateral_approvals" in self._tables else None

    @cached_property
    def _limits(self) -> dict[AuctionKey, dict[str, Any]]:
        return {key: rows[0] for key, rows in rows_by_auction(self._tables["trading_limits"]).items()}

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
        return TradingState(key, day, holdings, self._limits.get(key, {}), register)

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
            tso_bid_eur=pl.lit(None, pl.Decimal(38, 2)),
            table=pl.lit("published_orders"),
            row="published_orders_row",
            gained_mw="awarded_mw",
            held_from=pl.lit(None, PARCELS["held_from"]),
        )
        return stacked([untouched.select(list(PARCELS)), exact_frame(traded, PARCELS)]).sort(
            *KEY, "unit", maintain_order=True
        )

    def published_tables(self) -> dict[str, pl.DataFrame]:
        def statuses(name: str, valid: list[tuple[str, bool]]) -> pl.DataFrame:
            rows: list[tuple[Any, ...]] = [(each, "accepted" if holds else "rejected") for each, holds in sorted(valid)]
            return exact_frame(rows, {name: pl.String(), "status": pl.String()})

        auctions, frames = self.auctions.values(), {}
        if "trade_orders" in self._tables:
            frames["published_order_status"] = statuses(
                "order_id", [each for s in auctions for each in s.valid_orders.items()]
            )
            frames["published_trades"] = exact_frame(
                [trade for secondary in auctions for trade in secondary.batches.trades], _TRADES
            )
        if "bilateral_trades" in self._tables:
            frames["published_bilateral_status"] = statuses(
                "trade_id", [each for s in auctions for each in s.valid_bilaterals.items()]
            )
        return frames
