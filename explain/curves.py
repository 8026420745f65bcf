"""A supply curve, with its requirements and prices, as data for a chart."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from attrs import frozen


@frozen
class RequirementRow:
    name: str
    is_total: bool
    required_mw: str
    offered_mw: str
    to_clear_mw: str
    awarded_mw: str
    scarce: bool
    short: bool


@frozen
class PriceRow:
    category: str
    awarded_mw: str
    published: str
    expected: str
    set_by: str


@frozen
class Curve:
    """`blocks` runs from the cheapest step up: its price in ticks, its size in lots, and whether it is taken."""

    key: tuple[Any, ...]
    lot_mw: Fraction
    tick_eur: Fraction
    blocks: tuple[tuple[int, int, bool], ...]
    awards_are_published: bool
    requirements: tuple[RequirementRow, ...]
    prices: tuple[PriceRow, ...]
