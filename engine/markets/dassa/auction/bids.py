"""Validates a day's bids, and finds the one that stands for each unit and auction."""

from __future__ import annotations

import polars as pl
from attrs import frozen

from dassa.engine.case.case import Tables
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.inputs.columns import keeps_all
from dassa.engine.markets.dassa.keys import BIDDER, CATEGORY, CURRENCIES, ENTRY
from dassa.engine.markets.dassa.register.entries import entries_in_force
from dassa.engine.markets.dassa.register.participation import Participation
from dassa.rules.language.values import IRISH_TIME

_OF_THE_STEP = ["bid_id", "step", "price", "cumulative_mw", "divisible", "bids_row"]
_OF_THE_BIDDER = ["technology", "currency", "units_row", "qualified_mw", "qualifications_row"]
_OF_THE_BIDDER += ["tested_mw", "distribution_mw", "test_reports_row"]


@frozen
class BidBook:
    """`bids` has a row a bid, with `valid` and `stands`, each null where it cannot be told.

    `steps` has a row a step, in order, with its prices in euro and whether it `keeps` every rule.
    """

    bids: pl.DataFrame
    steps: pl.DataFrame

    def unsure(self) -> pl.DataFrame:
        """The bids of which it is not known whether they stand."""
        return self.bids.filter(pl.col("stands").is_null() | (pl.col("stands") & (pl.col("valid_at_once") > 1)))

    def standing_steps(self) -> pl.DataFrame:
        return self.steps.join(self.bids.filter("stands"), on="bid_id", how="semi", maintain_order="left")


def validate_bids(tables: Tables, judge: Judge, participation: Participation) -> BidBook:
    rows = tables["bids"].sort("bid_id", "step")
    bids = participation.attach(_bid_facts(rows, tables))
    steps = _step_facts(rows, bids, tables)
    steps = judge.rules["bid_step"].define(steps, "price_eur", "net_price_eur")

    steps = steps.with_columns(keeps=keeps_all(judge, "bid_step", steps))
    by_step = steps.group_by("bid_id").agg(pl.col("keeps").all(ignore_nulls=False))
    bids = bids.join(by_step, on="bid_id", maintain_order="left")
    bids = bids.with_columns(valid=pl.col("keeps") & keeps_all(judge, "bid", bids)).drop("keeps")
    bids = judge.rules["bid"].define(bids, "left_out")
    return BidBook(judge.rules["bid_version"].define(_with_rivals(bids), "stands"), steps)


def _bid_facts(rows: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    bids = rows.group_by("bid_id", maintain_order=True).agg(
        pl.col(*BIDDER, "submitted_at", "bids_row").first(),
        pl.col(CATEGORY).first().name.prefix("stated_"),
        pairs=pl.len(),
    )
    units = tables["units"].select("unit", "zone", "technology", "units_row")
    results, winners = tables["published_bid_status"], tables["published_orders"].filter(pl.col("awarded_mw") > 0)
    won = pl.col("bid_id").is_in(bids.join(winners, on=BIDDER, how="semi")["bid_id"].implode())
    awarded = won if "published_orders" in tables else pl.lit(None, pl.Boolean)
    passed_over = ~awarded.fill_null(True) & ~pl.col("bid_id").is_in(results["bid_id"].implode())
    return _with_entry(bids.join(units, on="unit", how="left", maintain_order="left"), tables).with_columns(
        tables.cited("bids"),
        submitted_local=pl.col("submitted_at").dt.convert_time_zone(IRISH_TIME.key).dt.replace_time_zone(None),
        awarded=awarded,
        rejected=pl.col("bid_id").is_in(results.filter(status="rejected")["bid_id"].implode()) | passed_over,
        currency=pl.col("zone").replace_strict(CURRENCIES, default=None, return_dtype=pl.String),
    )


def _with_entry(bids: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """Each bid with its register entry: among several, the one whose quality it states."""
    entries = entries_in_force(tables).select(*ENTRY, "response", "ffr_category", "qualified_mw", "qualifications_row")
    joined = bids.join(entries, on=ENTRY, how="left", maintain_order="left_right")
    if joined.height > bids.height:
        fits = pl.all_horizontal(
            pl.col(f"stated_{name}").is_null() | pl.col(f"stated_{name}").eq_missing(pl.col(name))
            for name in ("response", "ffr_category")
        )
        joined = (
            joined.filter(fits | ~fits.any().over("bid_id"))
            .with_columns(qualified_mw=pl.when(pl.len().over("bid_id") == 1).then("qualified_mw"))
            .unique("bid_id", keep="first", maintain_order=True)
        )
    return joined


def _step_facts(rows: pl.DataFrame, bids: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    same_bid = pl.col("bid_id") == pl.col("bid_id").shift()
    bidder = bids.select("bid_id", *BIDDER, *CATEGORY, *_OF_THE_BIDDER)
    return (
        rows.select(_OF_THE_STEP)
        .with_columns(
            tables.cited("bids"),
            previous_price=pl.when(same_bid).then(pl.col("price").shift()),
            previous_mw=pl.when(same_bid).then(pl.col("cumulative_mw").shift()).fill_null(0),
            last_step=pl.col("bid_id").ne_missing(pl.col("bid_id").shift(-1)),
        )
        .join(bidder, on="bid_id", maintain_order="left")
        .join(tables["days"], on="trading_day", how="left", maintain_order="left")
    )


def _with_rivals(bids: pl.DataFrame) -> pl.DataFrame:
    """Counts the unit's valid bids that came later, and those that came at the same moment."""
    count = pl.col("valid").fill_null(False).cast(pl.Int64)
    at_once = count.sum().over(*BIDDER, "submitted_at")
    ranked = bids.sort(*BIDDER, "submitted_at", "bid_id").with_columns(valid_so_far=count.cum_sum().over(BIDDER))
    later = count.sum().over(BIDDER) - pl.col("valid_so_far").max().over(*BIDDER, "submitted_at")
    return ranked.with_columns(later_valid_bids=later, valid_at_once=at_once).drop("valid_so_far")
