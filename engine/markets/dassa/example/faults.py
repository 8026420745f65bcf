"""Plants a few faults in a synthetic case's published tables, each in an auction of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import polars as pl

from dassa.engine.markets.dassa.keys import KEY, AuctionKey
from dassa.rules.language.interpret import Facts

Frames = dict[str, pl.DataFrame]


class _Site(NamedTuple):
    """Where a fault could be planted: what it would be, and each row of the table with its new value in the column."""

    what: str
    table: str
    column: str
    changes: Sequence[tuple[Facts, object]]

    @property
    def auction(self) -> AuctionKey:
        return AuctionKey.of(self.changes[0][0])


def plant_faults(tables: dict[str, list[dict[str, Any]]]) -> list[str]:
    """`tables` holds each table as text. Returns what was planted."""
    frames = {name: pl.DataFrame(rows, dict.fromkeys(rows[0], pl.String)) for name, rows in tables.items() if rows}
    planted: dict[AuctionKey, str] = {}
    for sites in (_late_bid, _dearer, _short, _price, _trade_price, _confirmation, _rad_price, _payment):
        site = next(each for each in sites(frames) if each.auction not in planted)
        planted[site.auction], column = site.what, site.column
        for row, value in site.changes:
            frame = frames[site.table]
            same = [pl.col(name).eq_missing(row[name]) for name in frame.columns if name in row and name != column]
            changed = pl.when(same).then(pl.lit(str(value))).otherwise(column)
            frames[site.table] = frame.with_columns(changed.alias(column))
    tables |= {name: frame.to_dicts() for name, frame in frames.items()}
    return [f"{auction}: {what}" for auction, what in planted.items()]


def _late_bid(frames: Frames) -> Iterator[_Site]:
    rejected = frames["published_bid_status"].filter(status="rejected").join(frames["bids"], on="bid_id")
    for row in rejected.sort("bid_id").to_dicts():
        yield _Site(f"the late bid {row['bid_id']} is accepted", "published_bid_status", "status", [(row, "accepted")])


def _steps_around_awards(frames: Frames) -> pl.DataFrame:
    """Each winner's divisible steps, with how far its award lies from the step's two ends."""
    volume, award = (pl.col(name).cast(pl.Decimal(38, 3)) for name in ("cumulative_mw", "awarded_mw"))
    steps = frames["bids"].with_columns(start=volume.shift().over("bid_id").fill_null(0)).filter(divisible="true")
    quality = frames["qualifications"].join(frames["units"].select("unit", "zone"), on="unit")
    won = steps.join(frames["published_orders"], on=["unit", *KEY]).join(quality, on=["unit", "service", "direction"])
    return won.with_columns(taken=award - pl.col("start"), left=volume - award).sort("bid_id", "step")


def _dearer(frames: Frames) -> Iterator[_Site]:
    steps = _steps_around_awards(frames).filter(zone="IE")
    marginal = steps.filter(pl.col("taken") > 0, pl.col("left") > 1)
    cheaper = steps.filter(pl.col("taken") > 1, pl.col("left") == 0)
    for row in marginal.sort("period", "bid_id", descending=True).to_dicts():
        alike = cheaper.filter(pl.col(name).eq_missing(row[name]) for name in (*KEY, "response", "ffr_category"))
        for other in alike.to_dicts():
            if Decimal(other["price"]) < Decimal(row["price"]):
                what = f"1 MW is moved from {other['unit']} to the dearer {row['unit']}"
                changes = [(row, Decimal(row["awarded_mw"]) + 1), (other, Decimal(other["awarded_mw"]) - 1)]
                yield _Site(what, "published_orders", "awarded_mw", changes)


def _off_by(table: str, rows: pl.DataFrame, column: str, change: str, what: str) -> Iterator[_Site]:
    for row in rows.to_dicts():
        yield _Site(what.format_map(row), table, column, [(row, Decimal(row[column]) + Decimal(change))])


def _short(frames: Frames) -> Iterator[_Site]:
    rows = _steps_around_awards(frames).filter(pl.col("taken") > 1, pl.col("left") > 0)
    return _off_by("published_orders", rows, "awarded_mw", "-0.5", "{unit} is awarded 0.5 MW too little")


def _price(frames: Frames) -> Iterator[_Site]:
    rows = frames["published_prices"].filter(service="POR", period="36")
    return _off_by(
        "published_prices", rows, "price_eur", "1.25", "the price of {zone} {response} is 1.25 EUR/MW too high"
    )


def _trade_price(frames: Frames) -> Iterator[_Site]:
    rows = frames["published_trades"].join(
        frames["trade_orders"].select("order_id", *KEY), on="order_id", maintain_order="left"
    )
    return _off_by("published_trades", rows, "price", "0.40", "order {order_id} is settled 0.40 EUR/MW too high")


def _confirmation(frames: Frames) -> Iterator[_Site]:
    rows = frames["published_confirmations"].filter(pl.col("lapsed_mw").cast(pl.Decimal(38, 3)) > 2)
    return _off_by(
        "published_confirmations", rows, "confirmed_mw", "2", "{unit} is published with 2 MW too much confirmed"
    )


def _rad_price(frames: Frames) -> Iterator[_Site]:
    rows = frames["published_rad_prices"]
    return _off_by("published_rad_prices", rows, "price_eur", "0.50", "a RAD price is 0.50 EUR/MW too high")


def _payment(frames: Frames) -> Iterator[_Site]:
    rows = frames["published_payments"].filter(kind="compensation")
    return _off_by("published_payments", rows, "amount", "25", "{unit} is charged 25.00 too much compensation")
