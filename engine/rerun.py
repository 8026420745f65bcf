"""Every published table that one part of a case allows, from its inputs alone."""

from __future__ import annotations

import polars as pl
from attrs import frozen

from dassa.engine.auction import rerun as auction
from dassa.engine.auction.day import AuctionDay
from dassa.engine.case.case import Tables
from dassa.engine.clearing.solve import Solver
from dassa.engine.judge import Judge, UncheckableError
from dassa.rules.book import Rulebook


@frozen
class PartRerun:
    """`omissions` says what could not be worked out, and why."""

    frames: dict[str, pl.DataFrame]
    omissions: list[str]


def rerun_part(tables: Tables, book: Rulebook, *, reduce: bool) -> PartRerun:
    day, solver = AuctionDay(tables, Judge(book.on(tables.day))), Solver(reduce)
    clears, omissions = [], []
    for key in day.keys:
        try:
            clears.append(auction.clear(day, key, solver))
        except UncheckableError as error:
            omissions.append(f"{key} is not cleared: {error.cause}")
    for each in clears:
        for index, volume in enumerate(each.auction.volumes(each.awards)):
            if volume and each.price(index) is None:
                causes = "; ".join(each.trace(index).gaps())
                omissions.append(f"{each.auction.key} has no price for {each.auction.categories[index]}: {causes}")
    if untold := day.book.bids["valid"].null_count():
        omissions.append(f"{tables.day}: {untold} bid(s) have no status, as a fact that a rule needs is missing")
    frames = {
        "published_bid_status": auction.bid_statuses(day),
        "published_orders": auction.orders(clears),
        "published_volumes": auction.volumes(clears),
        "published_prices": auction.prices(clears).drop_nulls("price_eur"),
    }
    return PartRerun(frames, omissions)
