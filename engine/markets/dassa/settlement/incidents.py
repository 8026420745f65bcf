"""Performance incidents in the periods that a case holds, set against what each unit had to deliver."""

from __future__ import annotations

import polars as pl

from dassa.engine.case.calendar import period_start
from dassa.engine.case.case import Tables
from dassa.engine.markets.dassa.keys import KEY_SCHEMA, PRODUCT, AuctionKey, key_frame
from dassa.rules.in_force import RulesInForce


def incidents_in(keys: list[AuctionKey], tables: Tables, rules: RulesInForce) -> pl.DataFrame:
    """Those in the periods of these auctions, each with its auction's key."""
    first, second = (period_start(tables.day, period, rules) for period in (1, 2))
    since = (pl.col("at") - first).dt.total_microseconds()
    period = since // ((second - first) // (second - first).resolution) + 1
    return (
        tables["incidents"]
        .with_columns(period=period.cast(KEY_SCHEMA["period"], strict=False))
        .join(key_frame(keys), on=["period", *PRODUCT])
    )
