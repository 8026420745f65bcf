"""Every published table that one part of a case allows, from its inputs alone."""

from __future__ import annotations

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.contract import Results
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction import rerun as auction
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, Category
from dassa.engine.markets.dassa.settlement.derivations import why_missing
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.rad_report import report_figures
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook


def rerun_part(tables: Tables, book: Rulebook, scalars: Scalars, *, reduce: bool) -> Results:
    stages = Stages.of(tables, Judge(book.on(tables.day)), Solver(reduce))
    frames: dict[str, pl.DataFrame] = {}
    omissions: list[str] = []
    _auctions(stages, frames, omissions)
    frames.update(stages.trading.published_tables())
    ledger = Ledger(stages, scalars)
    frames["holdings"] = ledger.holdings()
    omissions.extend(
        f"{key} has no trades: {cause}"
        for key, cause in stages.trading.unknown.items()
        if key not in stages.results.unknown
    )
    if "gate_positions" in tables or "availability" in tables:
        frames["published_confirmations"] = stages.commitments.frame.drop_nulls("confirmed_mw")
    if "availability" in tables:
        _settlement(ledger, frames, omissions)
    return Results(frames, omissions)


def _auctions(stages: Stages, frames: dict[str, pl.DataFrame], omissions: list[str]) -> None:
    day, results = stages.day, stages.results
    frames["published_bid_status"] = auction.bid_statuses(day)
    frames["published_orders"] = results.orders
    omissions.extend(f"{key} is not cleared: {cause}" for key, cause in results.unknown.items())
    clears = [results.pricing(key) for key in day.keys if key not in results.unknown and key not in day.suspended]
    prices = auction.prices(clears)
    frames["published_volumes"] = auction.volumes(clears)
    frames["published_prices"] = prices.drop_nulls("price_eur")
    for row in prices.filter(pl.col("price_eur").is_null()).iter_rows(named=True):
        key, category = AuctionKey.of(row), Category.of(row)
        gaps = "; ".join(results.trace_price(key, category).gaps())
        omissions.append(f"{key} has no price for {category}: {gaps}")
    if untold := day.book.bids["valid"].null_count():
        omissions.append(f"{stages.tables.day}: {untold} bid(s) have no status, as a fact that a rule needs is missing")


def _settlement(ledger: Ledger, frames: dict[str, pl.DataFrame], omissions: list[str]) -> None:
    stages = ledger.stages
    owed = ledger.parcels.drop_nulls("adjusted_price_eur").unique([*KEY, *CATEGORY])
    frames["published_adjusted_prices"] = owed.sort(*KEY, *CATEGORY)
    frames["published_payments"] = ledger.lines.drop_nulls("due").rename({"due": "amount"})
    for row in ledger.lines.filter(pl.col("due").is_null()).iter_rows(named=True):
        key, unit, kind = AuctionKey.of(row), row["unit"], row["kind"]
        omissions.append(f"{key} has no {kind} line for {unit}: {why_missing(ledger, key, unit, kind)}")
    omissions.extend(f"{key} has no RAD results: {cause}" for key, cause in stages.rad.unknown.items())
    if "realtime_requirements" in stages.tables:
        frames["published_rad_orders"] = ledger.rad_payments
        frames["published_rad_prices"] = stages.rad.prices().drop_nulls("price_eur")
        frames["published_rad_report"] = frames["rad_months"] = report_figures(ledger)
    if "rad_offers" in stages.tables:
        frames["published_rad_status"] = auction.bid_statuses(stages.rad.offers)
