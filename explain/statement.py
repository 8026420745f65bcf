"""One party's lines beside what was published, and their totals."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import polars as pl

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.contract import Payment
from dassa.rules.language.values import digits, round_half_away

# An amount whose decimals never end is shown to this many.
_PLACES = 6
_ON_RIGHT_RESULT = "It follows from the right price or award, not the published one."
_TEXT, _MONEY = pl.String(), pl.Decimal(38, 2)
_LINES: dict[str, pl.DataType] = {
    "unit": _TEXT,
    "trading_day": pl.Date(),
    "period": pl.Int32(),
    **dict.fromkeys(("place", "kind", "factors", "currency"), _TEXT),
    "recomputed": _MONEY,
    "published": _MONEY,
    "published_currency": _TEXT,
    "difference": _MONEY,
    **dict.fromkeys(("status", "remark"), _TEXT),
}


class Form(NamedTuple):
    """How a market's statement shows its lines."""

    # The heading, style and template of each column that says which line it is.
    names: tuple[tuple[str, str, str], ...] = (
        ("Place", "", "{place}"),
        ("Unit", "", "{unit}"),
        ("Kind", "", "{kind}"),
        ("Worked out from", "soft", "{factors}"),
    )
    # The heading, column and least decimal places of each factor that has a column to itself.
    factors: tuple[tuple[str, str, int], ...] = ()
    # The kinds that count as charges. With none, each negative line does.
    charges: tuple[str, ...] = ()
    follows_from: str = "prices, volumes and other results"
    formula: str = ""


def statement_lines(payments: Iterable[Payment]) -> pl.DataFrame:
    def shown(amount: Fraction | None) -> Fraction | None:
        return None if amount is None else round_half_away(amount, _PLACES)

    rows = []
    for line in payments:
        due, published = shown(line.due), shown(line.published)
        factors = (f"{name} {'missing' if value is None else digits(value)}" for name, value in line.factors.items())
        said = ("differs", _ON_RIGHT_RESULT) if line.on_right_result else (line.verdict, None)
        rows.append(
            (
                *(line.unit, line.trading_day, line.period, line.place, line.kind, ", ".join(factors), line.currency),
                *(due, published, None if published is None else line.currency),
                None if due is None or published is None else published - due,
                *(("unchecked", "A fact that it needs is missing.") if due is None else said),
            )
        )
    return exact_frame(rows, _LINES)


def totals(lines: pl.DataFrame, by: Sequence[str], charges: Sequence[str]) -> pl.DataFrame:
    """Currencies are never added together: a published amount counts in the one in which it is published.

    A line that cannot be worked out is left out of the recomputed sums and the difference.
    """
    recomputed, published = pl.col("recomputed"), pl.col("published")
    charge = pl.col("kind").is_in(charges) if charges else recomputed < 0
    foreign = (pl.col("published_currency") != pl.col("currency")).fill_null(False)
    moved = lines.filter(foreign).with_columns(
        currency="published_currency", recomputed=published * 0, status=pl.lit("differs")
    )
    rows = stacked([lines.with_columns(published=pl.when(foreign).then(published * 0).otherwise(published)), moved])
    return (
        rows.with_columns(month=pl.col("trading_day").dt.to_string("%Y-%m"))
        .group_by(*by, "currency")
        .agg(
            payments=recomputed.filter(~charge).sum(),
            charges=recomputed.filter(charge).sum(),
            recomputed=recomputed.sum(),
            published=pl.when(published.count() > 0).then(published.sum()),
            difference=pl.when(published.count() > 0).then((published - recomputed).sum()),
            unchecked_lines=(pl.col("status") == "unchecked").sum(),
        )
        .sort(*by, "currency")
    )
