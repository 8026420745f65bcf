"""One party's lines, each with its factors and beside what was published."""

from __future__ import annotations

from decimal import Decimal

import polars as pl

from dassa.engine.case.store import stacked
from dassa.engine.markets.dassa.keys import BIDDER, CURRENCIES, KEY, key_frame
from dassa.engine.markets.dassa.settlement.lines import SIGN
from dassa.engine.markets.dassa.settlement.payments import KINDS, LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.markets.dassa.settlement.published import beside_published, not_holding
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
    providers = stages.results.eligible_units(list(stages.rad.unknown)).join(units, on="unit", how="semi")
    return pl.concat([holders, providers.select(*KEY, "unit", kind=pl.lit("rad"))])


def statement_lines(ledger: Ledger, party: str) -> pl.DataFrame:
    tables = ledger.stages.tables
    units, is_published = tables["units"].filter(party=party).select("unit", "zone"), "published_payments" in tables
    factors = stacked([_factors(ledger, kind, units) for kind in KINDS])
    lines = beside_published(ledger).join(units, on="unit", how="semi")
    listed = lines.select(*LINE, "amount", "published_currency", "due", listed=pl.lit(True))
    frame = (
        factors.join(listed, on=LINE, how="full", coalesce=True)
        .with_columns(due=pl.when("listed").then("due").otherwise(0))
        .join(_unknown_lines(ledger, units), on=LINE, how="full", coalesce=True)
        .join(not_holding(lines if is_published else lines.clear(), ledger), on=LINE, how="left")
        .join(units, on="unit")
    )
    frame = frame.with_columns(
        currency=pl.col("zone").replace_strict(CURRENCIES),
        recomputed=pl.col("due") * SIGN,
        published=pl.col("amount").fill_null(0) * SIGN if is_published else _NONE,
    )
    foreign = (pl.col("published_currency") != pl.col("currency")).fill_null(False) & (pl.col("published") != 0)
    difference = pl.when(~foreign).then(pl.col("published") - pl.col("recomputed"))
    unknown, tolerance = pl.col("due").is_null(), Decimal(digits(ledger.stages.judge.rules.number("payment_tolerance")))
    status = (
        pl.when("differs")
        .then(pl.lit("differs"))
        .when(unknown | pl.col("open"))
        .then(pl.lit("unchecked"))
        .otherwise(pl.lit("agrees" if is_published else "not published"))
    )
    # The causes themselves may name another party's units.
    remark = (
        pl.when(foreign)
        .then(pl.lit("It is published in the wrong currency."))
        .when(unknown)
        .then(pl.lit("A fact that it needs is missing."))
        .when("open")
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
