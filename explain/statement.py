"""One party's lines, each with its factors and beside what was published."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from dassa.engine.auction.bids import BIDDER
from dassa.engine.case.case import Tables
from dassa.engine.case.store import stacked
from dassa.engine.chain import Chain
from dassa.engine.clearing.solve import Solver
from dassa.engine.judge import Judge
from dassa.engine.market import CURRENCIES, KEY, key_frame
from dassa.engine.settlement.payments import KINDS, LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.settlement.published import beside_published, failing
from dassa.engine.settlement.scalars import Scalars
from dassa.rules.book import Rulebook
from dassa.rules.language import to_polars
from dassa.rules.language.parse import parse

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
    rules, (subject, volume) = ledger.chain.judge.rules, KINDS[kind]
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


def statement_lines(tables: Tables, book: Rulebook, scalars: Scalars, party: str) -> pl.DataFrame:
    judge = Judge(book.on(tables.day))
    ledger, units = (
        Ledger(Chain.of(tables, judge, Solver()), scalars),
        tables["units"].filter(party=party).select("unit", "zone"),
    )
    factors = stacked([_factors(ledger, kind, units) for kind in KINDS])
    lines = beside_published(ledger).join(units, on="unit", how="semi")
    wrong = failing(lines, judge).select(*LINE, differs=~pl.col("holds"))
    # Where an auction's holdings are not known, every unit of the party may have a line in it.
    unknown = key_frame(ledger.chain.trading.unknown).join(units.select("unit", kind=pl.lit("dassa")), how="cross")
    frame = factors.join(lines.select(*LINE, "amount", "due", listed=pl.lit(True)), on=LINE, how="full", coalesce=True)
    frame = frame.with_columns(due=pl.when("listed").then("due").otherwise(0)).join(
        unknown, on=LINE, how="full", coalesce=True
    )
    is_published = "published_payments" in tables
    frame = frame.join(wrong, on=LINE, how="left").join(units, on="unit")
    sign = pl.when(pl.col("kind").is_in(OWED_BY_THE_UNIT)).then(-1).otherwise(1)
    frame = frame.with_columns(
        recomputed=pl.col("due") * sign, published=pl.col("amount").fill_null(0) * sign if is_published else _NONE
    )
    status = (
        pl.when(pl.col("due").is_null())
        .then(pl.lit("unchecked"))
        .when("differs")
        .then(pl.lit("differs"))
        .otherwise(pl.lit("agrees"))
    )
    order = {kind: index for index, kind in enumerate(KINDS)}
    return frame.select(
        "unit",
        *KEY,
        "kind",
        *FACTORS,
        pl.col("zone").replace_strict(CURRENCIES).alias("currency"),
        "recomputed",
        "published",
        difference=pl.col("published") - pl.col("recomputed"),
        status=status
        if is_published
        else pl.when(pl.col("due").is_null()).then(pl.lit("unchecked")).otherwise(pl.lit("not published")),
    ).sort(*KEY, "unit", pl.col("kind").replace_strict(order))


def totals(lines: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """Currencies are never added together. An unchecked line is left out of the recomputed sums and the difference."""
    recomputed, charge = pl.col("recomputed"), pl.col("kind").is_in(OWED_BY_THE_UNIT)
    return (
        lines.with_columns(month=pl.col("trading_day").dt.to_string("%Y-%m"))
        .group_by(*by, "currency")
        .agg(
            payments=recomputed.filter(~charge).sum(),
            charges=recomputed.filter(charge).sum(),
            recomputed=recomputed.sum(),
            published=pl.when(pl.col("published").count() > 0).then(pl.col("published").sum()),
            difference=pl.when(pl.col("published").count() > 0).then(pl.col("difference").sum()),
            unchecked_lines=recomputed.null_count(),
        )
        .sort(*by, "currency")
    )
