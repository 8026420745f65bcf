"""RAD offers, validated as bids are, and the final offers that are made of them."""

from __future__ import annotations

from fractions import Fraction

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.optimise.problem import Offer


def offer_tables(tables: Tables) -> Tables:
    """The tables with RAD's offers and their results standing in for the bids and theirs."""
    offers = tables["rad_offers"].rename({"rad_offers_row": "bids_row"}).with_columns(divisible=pl.lit(True))
    results = tables["published_rad_status"].rename({"published_rad_status_row": "published_bid_status_row"})
    given = tables.given - {"published_bid_status"} | (
        {"published_bid_status"} if "published_rad_status" in tables else set()
    )
    frames = {**tables.frames, "bids": offers, "published_bid_status": results}
    return Tables(
        tables.day, frames, given, stand_ins={"bids": "rad_offers", "published_bid_status": "published_rad_status"}
    )


def final_offer(
    category: int, offered: list[tuple[Fraction, int]], lots: int, added: tuple[Fraction, int], tick: Fraction
) -> Offer:
    """`offered` and `added` are prices with their sizes; `lots` is all that the unit has available."""
    sizes: dict[int, int] = {}
    for price, size in sorted([*offered, added]):
        if (size := min(size, lots)) > 0:
            sizes[int(price / tick)] = sizes.get(int(price / tick), 0) + size
            lots -= size
    ends = [sum(list(sizes.values())[: count + 1]) for count in range(len(sizes))]
    return Offer(category, tuple(sizes), tuple(ends), (True,) * len(sizes))
