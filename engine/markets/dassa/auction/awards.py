"""Checks each published award against the bid that it was made on."""

from __future__ import annotations

import polars as pl

from dassa.engine.judging.judge import Fault
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.keys import BIDDER, AuctionKey


def award_facts(day: AuctionDay) -> pl.DataFrame:
    totals = day.standing_steps.filter("last_step").select(*BIDDER, "bids_row", bid_mw="cumulative_mw")
    # Twin bids leave their auction unchecked; either will do here.
    awards = day.tables["published_orders"].join(totals.unique(BIDDER, keep="first"), on=BIDDER, how="left")
    return awards.sort(BIDDER).with_columns(pl.col("bid_mw").fill_null(0), has_bid=pl.col("bid_mw").is_not_null())


def check_awards(day: AuctionDay) -> dict[AuctionKey, list[Fault]]:
    awarded = day.tables["published_orders"].select(*BIDDER, "awarded_mw", "published_orders_row")
    steps = day.standing_steps.join(awarded, on=BIDDER, how="left", maintain_order="left")
    faults = day.judge.frame("award", award_facts(day))
    faults += day.judge.frame("award_step", steps.with_columns(pl.col("awarded_mw").fill_null(0)))
    unsure = set(day.book.unsure().select(BIDDER).iter_rows())
    faults = [fault for fault in faults if (*fault.finding.auction, fault.finding.unit) not in unsure]
    by_auction: dict[AuctionKey, list[Fault]] = {}
    for fault in faults:
        by_auction.setdefault(AuctionKey(*fault.finding.auction), []).append(fault)
    return by_auction
