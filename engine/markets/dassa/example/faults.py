"""Plants a few faults in a synthetic case's published tables, each in an auction of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

import polars as pl

from dassa.engine.markets.dassa.keys import KEY, AuctionKey

Frames = dict[str, pl.DataFrame]
Row = dict[str, Any]
# Each row in which a fault could be planted, with the act that plants it and says what it did.
Sites = Iterator[tuple[Row, Callable[[], str]]]


def plant_faults(frames: Frames) -> list[str]:
    """`frames` holds each table as text. Returns what was planted."""
    used: set[AuctionKey] = set()
    planted = []
    planters: list[Callable[[Frames], Sites]] = [
        _late_bid,
        _dearer,
        _short,
        _price,
        _trade_price,
        _confirmation,
        _rad_price,
        _payment,
    ]
    for planter in planters:
        row, plant = next((row, plant) for row, plant in planter(frames) if AuctionKey.of(row) not in used)
        used.add(AuctionKey.of(row))
        planted.append(f"{AuctionKey.of(row)}: {plant()}")
    return planted


def _change(frames: Frames, table: str, row: Row, column: str, value: object) -> None:
    frame = frames[table]
    same = pl.all_horizontal(
        pl.col(name).eq_missing(row[name]) for name in frame.columns if name in row and name != column
    )
    frames[table] = frame.with_columns(pl.when(same).then(pl.lit(str(value))).otherwise(column).alias(column))


def _late_bid(frames: Frames) -> Sites:
    for row in (
        frames["published_bid_status"]
        .filter(status="rejected")
        .join(frames["bids"], on="bid_id")
        .sort("bid_id")
        .to_dicts()
    ):

        def plant(row: Row = row) -> str:
            _change(frames, "published_bid_status", row, "status", "accepted")
            return f"the late bid {row['bid_id']} is accepted"

        yield row, plant


def _steps_around_awards(frames: Frames) -> pl.DataFrame:
    """Each winner's divisible steps, with how far its award lies from the step's two ends."""
    volume, award = (pl.col(name).cast(pl.Decimal(38, 3)) for name in ("cumulative_mw", "awarded_mw"))
    steps = frames["bids"].with_columns(start=volume.shift().over("bid_id").fill_null(0)).filter(divisible="true")
    quality = frames["qualifications"].join(frames["units"].select("unit", "zone"), on="unit")
    won = steps.join(frames["published_orders"], on=["unit", *KEY]).join(quality, on=["unit", "service", "direction"])
    return won.with_columns(taken=award - pl.col("start"), left=volume - award).sort("bid_id", "step")


def _move(frames: Frames, row: Row, change: str) -> None:
    _change(frames, "published_orders", row, "awarded_mw", Decimal(row["awarded_mw"]) + Decimal(change))


def _dearer(frames: Frames) -> Sites:
    steps = _steps_around_awards(frames).filter(zone="IE")
    marginal = steps.filter(pl.col("taken") > 0, pl.col("left") > 1)
    cheaper = steps.filter(pl.col("taken") > 1, pl.col("left") == 0)
    for row in marginal.sort("period", "bid_id", descending=True).to_dicts():
        for other in cheaper.filter(
            pl.col(name).eq_missing(row[name]) for name in (*KEY, "response", "ffr_category")
        ).to_dicts():
            if Decimal(other["price"]) < Decimal(row["price"]):

                def plant(row: Row = row, other: Row = other) -> str:
                    _move(frames, row, "1")
                    _move(frames, other, "-1")
                    return f"1 MW is moved from {other['unit']} to the dearer {row['unit']}"

                yield row, plant


def _short(frames: Frames) -> Sites:
    for row in _steps_around_awards(frames).filter(pl.col("taken") > 1, pl.col("left") > 0).to_dicts():

        def plant(row: Row = row) -> str:
            _move(frames, row, "-0.5")
            return f"{row['unit']} is awarded 0.5 MW too little"

        yield row, plant


def _off_by(frames: Frames, table: str, rows: pl.DataFrame, column: str, change: str, what: str) -> Sites:
    for row in rows.to_dicts():

        def plant(row: Row = row) -> str:
            _change(frames, table, row, column, Decimal(row[column]) + Decimal(change))
            return what.format_map(row)

        yield row, plant


def _trade_price(frames: Frames) -> Sites:
    rows = frames["published_trades"].join(
        frames["trade_orders"].select("order_id", *KEY), on="order_id", maintain_order="left"
    )
    return _off_by(
        frames, "published_trades", rows, "price", "0.40", "order {order_id} is settled 0.40 EUR/MW too high"
    )


def _confirmation(frames: Frames) -> Sites:
    rows = frames["published_confirmations"].filter(pl.col("lapsed_mw").cast(pl.Decimal(38, 3)) > 2)
    return _off_by(
        frames,
        "published_confirmations",
        rows,
        "confirmed_mw",
        "2",
        "{unit} is published with 2 MW too much confirmed",
    )


def _rad_price(frames: Frames) -> Sites:
    rows = frames["published_rad_prices"]
    return _off_by(frames, "published_rad_prices", rows, "price_eur", "0.50", "a RAD price is 0.50 EUR/MW too high")


def _payment(frames: Frames) -> Sites:
    rows = frames["published_payments"].filter(kind="compensation")
    return _off_by(frames, "published_payments", rows, "amount", "25", "{unit} is charged 25.00 too much compensation")


def _price(frames: Frames) -> Sites:
    rows = frames["published_prices"].filter(service="POR", period="36")
    return _off_by(
        frames, "published_prices", rows, "price_eur", "1.25", "the price of {zone} {response} is 1.25 EUR/MW too high"
    )
