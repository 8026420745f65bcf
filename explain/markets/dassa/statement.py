"""One party's lines, each with its factors and beside what was published."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.keys import BIDDER, CURRENCIES, KEY, key_frame
from dassa.engine.markets.dassa.rad.day import eligible_units
from dassa.engine.markets.dassa.settlement.payments import KINDS, LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.markets.dassa.settlement.published import (
    allowing_for_ties,
    beside_published,
    failing,
    with_uncertainty,
)
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook
from dassa.rules.language import to_polars
from dassa.rules.language.parse import parse
from dassa.rules.language.values import digits

# Each factor of each kind of line, in the rule language. Volume, price, scalars and rate multiply to the amount.
_HOLDING = {name: name for name in ("held_mw", "lapsed_mw", "unavailable_mw")}
_FORMULAS = {
    "dassa": {
        **_HOLDING,
        "price_eur": "round(order_price_eur, 12)",
        "availability_scalar": "availability_scalar",
        "event_scalar": "event_scalar",
    },
    "compensation": {**_HOLDING, "price_eur": "round(average_rate_eur, 12)"},
    "penalty": {**_HOLDING, "price_eur": "round(average_rate_eur, 12)"},
    "rad": {"price_eur": "rad_price_eur", "event_scalar": "event_scalar"},
    "fallback": {"price_eur": "fallback_tariff[service] * period_hours"},
}
FACTORS = (*_HOLDING, "volume_mw", "price_eur", "availability_scalar", "event_scalar", "exchange_rate")
_NONE = pl.lit(None, pl.Decimal(38, 0))


def _factors(ledger: Ledger, kind: str, units: pl.DataFrame) -> pl.DataFrame:
    rules, (subject, volume) = ledger.stages.judge.rules, KINDS[kind]
    names = {**rules.parameters, **rules[subject].names}
    formulas = {**_FORMULAS[kind], "volume_mw": volume, "exchange_rate": "exchange_rate"}
    rows = ledger.rows_of(kind).join(units, on="unit", how="semi")
    rows = to_polars.evaluate(
        rows, {f"factor {name}": parse(text, names.__getitem__).node for name, text in formulas.items()}
    )
    if kind in OWED_BY_THE_UNIT:
        # An exempt lapse has a line too, so that the party can see that it was not charged.
        lost = pl.col("lapsed_mw").ne_missing(0) | pl.col("unavailable_mw").ne_missing(0)
        rows = rows.filter(pl.col(volume).ne_missing(0) | (lost & (kind == "compensation")))
    return rows.select(
        *BIDDER,
        kind=pl.lit(kind),
        **{name: pl.col(f"factor {name}") if name in formulas else _NONE for name in FACTORS},
    )


def _unknown_lines(ledger: Ledger, units: pl.DataFrame) -> pl.DataFrame:
    """Where an auction's holdings or its RAD are not known, a unit may have a line that nothing else shows."""
    stages = ledger.stages
    holders = key_frame(stages.trading.unknown).join(units.select("unit", kind=pl.lit("dassa")), how="cross")
    providers = eligible_units(stages.results, list(stages.rad.unknown)).join(units, on="unit", how="semi")
    return pl.concat([holders, providers.select(*KEY, "unit", kind=pl.lit("rad"))])


def _verdicts(lines: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """The lines that do not hold, judged as the audit judges them."""
    wrong = with_uncertainty(allowing_for_ties(failing(lines, ledger.stages.judge), ledger), ledger)
    return wrong.select(
        *LINE,
        differs=~pl.col("holds") & pl.col("uncertainty").is_null(),
        tied=pl.col("holds").is_null() | pl.col("uncertainty").is_not_null(),
    )


def statement_lines(tables: Tables, book: Rulebook, scalars: Scalars, party: str) -> pl.DataFrame:
    ledger = Ledger(Stages.of(tables, Judge(book.on(tables.day)), Solver()), scalars)
    units, is_published = tables["units"].filter(party=party).select("unit", "zone"), "published_payments" in tables
    factors = stacked([_factors(ledger, kind, units) for kind in KINDS])
    lines = beside_published(ledger).join(units, on="unit", how="semi")
    listed = lines.select(*LINE, "amount", "published_currency", "due", listed=pl.lit(True))
    frame = (
        factors.join(listed, on=LINE, how="full", coalesce=True)
        .with_columns(due=pl.when("listed").then("due").otherwise(0))
        .join(_unknown_lines(ledger, units), on=LINE, how="full", coalesce=True)
        .join(_verdicts(lines if is_published else lines.clear(), ledger), on=LINE, how="left")
        .join(units, on="unit")
    )
    sign = pl.when(pl.col("kind").is_in(OWED_BY_THE_UNIT)).then(-1).otherwise(1)
    frame = frame.with_columns(
        currency=pl.col("zone").replace_strict(CURRENCIES),
        recomputed=pl.col("due") * sign,
        published=pl.col("amount").fill_null(0) * sign if is_published else _NONE,
    )
    foreign = (pl.col("published_currency") != pl.col("currency")).fill_null(False) & (pl.col("published") != 0)
    difference = pl.when(~foreign).then(pl.col("published") - pl.col("recomputed"))
    unknown, tolerance = pl.col("due").is_null(), Decimal(digits(ledger.stages.judge.rules.number("payment_tolerance")))
    status = (
        pl.when("differs")
        .then(pl.lit("differs"))
        .when(unknown | pl.col("tied"))
        .then(pl.lit("unchecked"))
        .otherwise(pl.lit("agrees" if is_published else "not published"))
    )
    # The causes themselves may name another party's units.
    remark = (
        pl.when(foreign)
        .then(pl.lit("It is published in the wrong currency."))
        .when(unknown)
        .then(pl.lit("A fact that it needs is missing."))
        .when("tied")
        .then(pl.lit("A tie in results that are not published could explain the difference."))
        .when(pl.col("differs").is_null() & (difference.abs() > tolerance))
        .then(pl.lit("It follows from the published scalar as rounded, or from a tie in the re-clear."))
    )
    order = {kind: index for index, kind in enumerate(KINDS)}
    return frame.select(
        "unit",
        *KEY,
        "kind",
        *FACTORS,
        "currency",
        "recomputed",
        "published",
        published_currency=pl.when(foreign)
        .then("published_currency")
        .when(pl.col("published").is_not_null())
        .then("currency"),
        difference=difference,
        status=status,
        remark=remark,
    ).sort(*KEY, "unit", pl.col("kind").replace_strict(order))


def totals(lines: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """Currencies are never added together: a published amount counts in the one in which it is published.

    A line that cannot be worked out is left out of the recomputed sums and the difference.
    """
    recomputed, published, charge = pl.col("recomputed"), pl.col("published"), pl.col("kind").is_in(OWED_BY_THE_UNIT)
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
