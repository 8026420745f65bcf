"""The types of the columns that pass between stages, and what several stages do with them."""

from __future__ import annotations

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.keys import CATEGORY, CURRENCIES, KEY, KEY_SCHEMA, AuctionKey

MW = pl.Decimal(38, 3)
EUR = pl.Decimal(38, 2)
# With no places of its own, it takes those of whatever it is stacked on.
NO_NUMBER = pl.lit(None, pl.Decimal(38, 0))
CATEGORY_SCHEMA: dict[str, pl.DataType] = dict(zip(CATEGORY, (pl.String(), pl.String(), pl.Int32()), strict=True))
BIDDER_SCHEMA = {**KEY_SCHEMA, "unit": pl.String()}


def with_unit_facts(frame: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """Adds the facts of the subject `unit_currency`, and the unit's party."""
    units = tables["units"].select("unit", "party", "zone", "units_row")
    return (
        frame.join(units, on="unit", how="left", maintain_order="left")
        .join(tables["days"], on="trading_day", how="left", maintain_order="left")
        .with_columns(currency=pl.col("zone").replace_strict(CURRENCIES, default=None, return_dtype=pl.String))
    )


def either(frame: pl.DataFrame, first: str, second: str) -> pl.Expr:
    """The first column where it has a value, else the second, losing no decimal places."""
    places = max(dtype.scale for name in (first, second) if isinstance(dtype := frame.schema[name], pl.Decimal))
    return pl.coalesce(pl.col(first, second).cast(pl.Decimal(38, places)))


def sum_if_known(column: str) -> pl.Expr:
    return pl.when(pl.col(column).null_count() == 0).then(pl.col(column).sum())


def keeps_all(judge: Judge, subject: str, frame: pl.DataFrame) -> pl.Series:
    """Whether each row keeps every check of the subject; null where that cannot be told."""
    verdicts = judge.verdicts(subject, frame)
    return verdicts.select(pl.all_horizontal(pl.all())).to_series() if verdicts.width else pl.Series([True])


def frames_by_auction(frame: pl.DataFrame) -> dict[AuctionKey, pl.DataFrame]:
    return {AuctionKey(*key): part for key, part in frame.partition_by(KEY, as_dict=True).items()}
