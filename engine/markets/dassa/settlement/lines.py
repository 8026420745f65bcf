"""A ledger's lines as the contract's payments, each with the verdict of the audit's own checks."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.contract import Payment, unknown_payments
from dassa.engine.markets.dassa.inputs.columns import sum_if_known, with_unit_facts
from dassa.engine.markets.dassa.keys import BIDDER, CURRENCIES, AuctionKey
from dassa.engine.markets.dassa.settlement.payments import LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.markets.dassa.settlement.published import beside_published, not_holding

SIGN = pl.when(pl.col("kind").is_in(OWED_BY_THE_UNIT)).then(-1).otherwise(1)
_ZONES = {currency: zone for zone, currency in CURRENCIES.items()}


def is_settled(tables: Tables) -> bool:
    return "availability" in tables or "published_payments" in tables


def holdings_at_price(ledger: Ledger) -> pl.DataFrame:
    """Where nothing is settled, each holding at its price stands for its payment, in euro."""
    sums = ledger.parcels.group_by(BIDDER).agg(due=sum_if_known("parcel_value_eur"))
    return with_unit_facts(sums.with_columns(kind=pl.lit("dassa")), ledger.stages.tables)


def _beside_published(ledger: Ledger) -> pl.DataFrame:
    """A line that is published in the wrong currency is two: one that is not due, and one that is not paid."""
    lines = beside_published(ledger)
    verdict = pl.when("differs").then(pl.lit("differs")).when("open").then(pl.lit("unchecked"))
    lines = lines.join(not_holding(lines, ledger), on=LINE, how="left").with_columns(
        published="amount", verdict=verdict.otherwise(pl.lit("agrees"))
    )
    foreign = pl.col("published_currency").ne_missing(pl.col("currency")) & (pl.col("amount") != 0)
    nothing = pl.lit(0).cast(lines.schema["due"])
    repaid = lines.filter(foreign).with_columns(currency="published_currency", due=nothing)
    return pl.concat([lines.with_columns(published=pl.when(foreign).then(0).otherwise("amount")), repaid])


def payments_of(ledger: Ledger, *, published: bool = True) -> Iterator[Payment]:
    """`ours` is what this ledger gives. Unless `published`, any published amounts are left out."""
    tables, unheld = ledger.stages.tables, ledger.stages.trading.unknown
    if published and "published_payments" in tables:
        lines = _beside_published(ledger)
    else:
        lines = ledger.lines if is_settled(tables) else holdings_at_price(ledger).with_columns(currency=pl.lit("EUR"))
        lines = lines.with_columns(published=None, verdict=pl.lit("not published"))
    yield from map(unknown_payments, unheld)
    zone = pl.col("currency").replace_strict(_ZONES, default=None, return_dtype=pl.String)
    lines = ledger.stages.judge.rules["unit_currency"].define(lines.with_columns(zone=zone), "exchange_rate")
    for row in lines.with_columns(sign=SIGN).iter_rows(named=True):
        paid, due = (None if row[name] is None else row["sign"] * Fraction(row[name]) for name in ("published", "due"))
        yield Payment(
            place=str(AuctionKey.of(row)),
            unit=row["unit"],
            party=row["party"] or "",
            kind=row["kind"],
            published=paid,
            ours=due,
            due=due,
            verdict=row["verdict"],
            trading_day=row["trading_day"],
            period=row["period"],
            currency=row["currency"] or "",
            per_euro=row["exchange_rate"] and Fraction(row["exchange_rate"]),
        )
