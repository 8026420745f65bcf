"""The register on one trading day."""

from __future__ import annotations

import datetime as dt
from decimal import Decimal
from typing import TypedDict

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.markets.dassa.keys import ENTRY
from dassa.rules.language.interpret import Facts


class Entry(TypedDict):
    """A row of the register."""

    unit: str
    service: str
    direction: str
    response: str | None
    ffr_category: int | None
    qualified_mw: Decimal
    valid_from: dt.date | None
    valid_to: dt.date | None
    qualifications_row: int


def in_force_on(entry: Facts, day: dt.date) -> bool:
    return bool((entry["valid_from"] or day) <= day <= (entry["valid_to"] or day))


def in_force(day: dt.date) -> pl.Expr:
    return (pl.col("valid_from") <= day).fill_null(True) & (pl.col("valid_to") >= day).fill_null(True)


def entries_in_force(tables: Tables) -> pl.DataFrame:
    return tables["qualifications"].filter(in_force(tables.day))


def check_register(tables: Tables, judge: Judge) -> list[Fault]:
    """The day's entries, and those that can be in force on no day."""
    entries = entries_in_force(tables).sort(*ENTRY, "valid_from", "valid_to", "response", "ffr_category")
    entries = entries.with_columns(rival_entries=pl.int_range(pl.len()).over(ENTRY))
    # Competing entries are a fault of their own, so they have no say in what is usual.
    single = entries.filter(pl.len().over(ENTRY) == 1, pl.col("response").is_not_null())
    for name, group in (("usual_response", ["unit"]), ("usual_response_in_direction", ["unit", "direction"])):
        usual = single.group_by(group).agg(pl.col("response").mode().min().alias(name))
        entries = entries.join(single.select(ENTRY).join(usual, on=group), on=ENTRY, how="left", maintain_order="left")
    backwards = tables["qualifications"].filter(pl.col("valid_to") < pl.col("valid_from"))
    entries = pl.concat([entries, backwards], how="diagonal").with_columns(pl.col("rival_entries").fill_null(0))
    registered = pl.col("unit").is_in(tables["units"]["unit"].implode())
    return judge.frame("qualification", entries.with_columns(unit_registered=registered))
