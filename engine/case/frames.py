"""Building frames from exact values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import polars as pl

from dassa.rules.language.values import decimal_places, digits


def exact_frame(rows: Sequence[Sequence[Any]], schema: Mapping[str, pl.DataType]) -> pl.DataFrame:
    """A decimal column gets more places than the schema gives it if a value needs them."""
    columns = zip(*rows, strict=True) if rows else ([] for _ in schema)
    return pl.DataFrame(
        [
            _decimals(name, values, dtype.scale) if isinstance(dtype, pl.Decimal) else pl.Series(name, values, dtype)
            for (name, dtype), values in zip(schema.items(), columns, strict=True)
        ]
    )


def _decimals(name: str, values: Sequence[Any], least_places: int) -> pl.Series:
    numbers = [None if value is None else Fraction(value) for value in values]
    places = decimal_places(lcm(*{number.denominator for number in numbers if number is not None}))
    if places is None:
        raise ValueError(f"{name} has a value whose decimals never end")
    texts = [None if number is None else digits(number) for number in numbers]
    return pl.Series(name, texts, pl.String).cast(pl.Decimal(38, max(places, least_places)))
