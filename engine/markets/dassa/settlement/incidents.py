"""Performance incidents in the periods that a case holds, set against what each unit had to deliver."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import polars as pl

from dassa.engine.case.calendar import period_start
from dassa.engine.case.case import Tables
from dassa.engine.case.frames import exact_frame
from dassa.engine.markets.dassa.auction.bids import BIDDER
from dassa.engine.markets.dassa.keys import KEY_SCHEMA, PRODUCT, AuctionKey, key_frame
from dassa.engine.markets.dassa.settlement.scalars import VOID
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

if TYPE_CHECKING:
    from dassa.engine.markets.dassa.settlement.chain import Chain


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


def incident_record(chain: Chain, keys: list[AuctionKey]) -> pl.DataFrame:
    """For each incident in these auctions, what it adds to the sums in `VOID`."""
    rows = []
    for row, tied in _incident_facts(chain, keys):
        counts = chain.judge.rules["incident"].value("counts", row)
        sums = int(not counts), 0 if counts else row["q"], int(counts is None), int(tied)
        rows.append((*AuctionKey.of(row), row["unit"], *sums))
    return exact_frame(rows, {**KEY_SCHEMA, "unit": pl.String(), **dict.fromkeys(VOID, pl.Decimal(38, 0))})


def _incident_facts(chain: Chain, keys: list[AuctionKey]) -> Iterator[tuple[Facts, bool]]:
    """Those of the subject `incident`, and whether a result that is not published could make them otherwise."""
    tables, subject = chain.tables, chain.judge.rules["incident"]
    holders = chain.commitments.frame.select(*BIDDER, "confirmed_mw", "provided_mw", holds=pl.lit(True))
    frame = incidents_in(keys, tables, chain.judge.rules).join(holders, on=BIDDER, how="left")
    for row in frame.join(tables["published_rad_orders"], on=BIDDER, how="left").iter_rows(named=True):
        key, unit = AuctionKey.of(row), row["unit"]
        if not row["holds"] and key not in chain.trading.unknown:
            row |= {"confirmed_mw": 0, "provided_mw": 0}
        tied = key not in chain.trading.unknown and bool(chain.doubt(key)) and unit in chain.most_held(key)
        if tables.publishes("published_rad_orders", key):
            row["assigned_mw"] = row["assigned_mw"] or 0
        # RAD is run only where the answer turns on it.
        elif subject.value("counts", row) is None and key not in chain.rad.unknown:
            auction = chain.rad.auctions.get(key)
            row["assigned_mw"] = auction.assigned.get(unit, 0) if auction else 0
            tied |= auction is None or (unit in auction.offers and auction.may_tie())
        yield row, tied
