"""RAD offers, validated as bids are, and the final offers that are made of them."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import accumulate

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.markets.dassa.auction.auction import Grain
from dassa.engine.optimise.problem import Offer
from dassa.rules.language.interpret import Facts


def offer_tables(tables: Tables) -> Tables:
    """The tables with RAD's offers and their results standing in for the bids and theirs."""
    offers = tables["rad_offers"].rename({"rad_offers_row": "bids_row"}).with_columns(divisible=pl.lit(True))
    results = tables["published_rad_status"].rename({"published_rad_status_row": "published_bid_status_row"})
    awards = tables["published_rad_orders"].rename({"assigned_mw": "awarded_mw"})
    own = {"published_bid_status": "published_rad_status", "published_orders": "published_rad_orders"}
    given = tables.given - set(own) | {name for name in own if own[name] in tables}
    frames = {**tables.frames, "bids": offers, "published_bid_status": results, "published_orders": awards}
    return Tables(
        tables.day, frames, given, stand_ins={"bids": "rad_offers", "published_bid_status": "published_rad_status"}
    )


def final_offer(category: int, provider: Facts, grain: Grain) -> Offer:
    """The steps offered and the step added to them, cheapest first, as far as the unit has volume available."""
    steps = zip(provider["price_eur"] or (), provider["size"] or (), strict=True)
    left, sizes = Fraction(provider["residual_mw"]) // grain.lot_mw, Counter[int]()
    for price, mw in sorted([*steps, (provider["added_price_eur"], provider["added_mw"])]):
        if (lots := min(Fraction(mw) // grain.lot_mw, left)) > 0:
            sizes[int(Fraction(price) / grain.tick_eur)] += lots
            left -= lots
    return Offer(category, tuple(sizes), tuple(accumulate(sizes.values())), (True,) * len(sizes))
