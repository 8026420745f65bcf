"""Plants a few faults in a synthetic case's published tables, each in an auction of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

import polars as pl

from dassa.engine.market import KEY, AuctionKey

Frames = dict[str, pl.DataFrame]
Row = dict[str, Any]


def plant_faults(frames: Frames) -> list[str]:
    """`frames` holds each table as text. Returns what was planted."""
    used: set[AuctionKey] = set()
    planted = []
    planters: list[Callable[[Frames], Iterator[tuple[Row, Callable[[], str]]]]] = [_late_bid, _dearer, _short, _price]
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


def _late_bid(frames: Frames) -> Iterator[tuple[Row, Callable[[], str]]]:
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


def _dearer(frames: Frames) -> Iterator[tuple[Row, Callable[[], str]]]:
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


def _short(frames: Frames) -> Iterator[tuple[Row, Callable[[], str]]]:
    for row in _steps_around_awards(frames).filter(pl.col("taken") > 1, pl.col("left") > 0).to_dicts():

        def plant(row: Row = row) -> str:
            _move(frames, row, "-0.5")
            return f"{row['unit']} is awarded 0.5 MW too little"

        yield row, plant


def _price(frames: Frames) -> Iterator[tuple[Row, Callable[[], str]]]:
    for row in frames["published_prices"].filter(service="POR", period="36").to_dicts():

        def plant(row: Row = row) -> str:
            _change(frames, "published_prices", row, "price_eur", Decimal(row["price_eur"]) + Decimal("1.25"))
            return f"the price of {row['zone']} {row['response']} is 1.25 EUR/MW too high"

        yield row, plant
