"""What changes in each party's money between two ledgers, and in the scalars of later months."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import polars as pl
from attrs import evolve

from dassa.engine.auction.register import ENTRY
from dassa.engine.judge import Judge
from dassa.engine.market import KEY, AuctionKey
from dassa.engine.settlement.commitments import with_unit_facts
from dassa.engine.settlement.payments import LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.settlement.published import beside_published
from dassa.engine.settlement.scalars import SCALARS, Scalars
from dassa.explain.disputes.dossier import MoneyChange, ScalarChange
from dassa.explain.disputes.materiality import figure
from dassa.explain.payments import is_settled
from dassa.rules.book import Rulebook
from dassa.rules.language.values import round_half_away


def _amounts(ledger: Ledger, *, paid: bool) -> pl.DataFrame:
    """Where nothing is settled, each holding at its price stands for its payment."""
    if is_settled(ledger.chain.tables):
        return beside_published(ledger).select(*LINE, amount="amount" if paid else "due", listed=True)
    value = pl.col("parcel_value_eur")
    sums = ledger.parcels.group_by(*KEY, "unit").agg(amount=pl.when(value.null_count() == 0).then(value.sum()))
    return sums.select(*KEY, "unit", kind=pl.lit("dassa"), amount="amount", listed=True)


def money_changes(before: Ledger, after: Ledger, *, from_paid: bool, through: str = "") -> Iterator[MoneyChange]:
    """With `from_paid`, the change is from the published payments, if there are any."""
    tables, rules = after.chain.tables, after.chain.judge.rules
    paid, settled = from_paid and "published_payments" in before.chain.tables, is_settled(tables)
    both = _amounts(before, paid=paid).join(_amounts(after, paid=False), on=LINE, how="full", coalesce=True)
    both = both.with_columns(
        pl.when(f"listed{side}").then(f"amount{side}").otherwise(0).alias(name)
        for name, side in (("was", ""), ("now", "_right"))
    ).filter((pl.col("was") != pl.col("now")).fill_null(True))
    unheld = {*after.chain.trading.unknown, *(() if paid else before.chain.trading.unknown)}
    for row in with_unit_facts(both.sort(LINE), tables).iter_rows(named=True):
        sign = -1 if row["kind"] in OWED_BY_THE_UNIT else 1
        was, now = (None if row[name] is None else sign * Fraction(row[name]) for name in ("was", "now"))
        rate = rules["unit_currency"].number("exchange_rate", row) if settled else Fraction(1)
        change = None if was is None or now is None else now - was
        if AuctionKey.of(row) in unheld or (paid and change and abs(change) <= rules.number("payment_tolerance")):
            continue
        yield MoneyChange(
            place=str(AuctionKey.of(row)),
            unit=row["unit"],
            party=row["party"] or "",
            kind=row["kind"],
            through=through or row["kind"],
            currency=(row["currency"] or "") if settled else "EUR",
            before=figure(was),
            after=figure(now),
            change_eur=figure(round_half_away(change / rate, 2)) if change is not None and rate else None,
        )
    for key in sorted(unheld):
        unknown = {"before": None, "after": None, "change_eur": None}
        yield MoneyChange(place=str(key), unit="", party="", kind="dassa", through="dassa", currency="", **unknown)


def with_sound_scalars(scalars: Scalars, months: Sequence[dt.date], book: Rulebook) -> Scalars:
    """A published scalar stands unless it breaks a rule."""
    faults = (fault for month in months for fault in scalars.check(month, Judge(book.on(month))))
    wrong = [fault.facts["published_scalars_row"] for fault in faults if fault.severity == "breach"]
    sound = scalars.tables["published_scalars"].filter(~pl.col("published_scalars_row").is_in(wrong))
    return evolve(scalars, tables={**scalars.tables, "published_scalars": sound})


def scalar_changes(
    before: Scalars, after: Scalars, months: Sequence[dt.date], books: Sequence[Rulebook], parties: Mapping[str, str]
) -> Iterator[ScalarChange]:
    for month in months:
        was, now = (
            each.corrected().of(month, book.on(month)).select(*ENTRY, *SCALARS)
            for each, book in zip((before, after), books, strict=True)
        )
        both = was.join(now, on=ENTRY).sort(ENTRY)
        for name in SCALARS:
            for row in both.filter(pl.col(name).ne_missing(pl.col(f"{name}_right"))).iter_rows(named=True):
                yield ScalarChange(
                    unit=row["unit"],
                    party=parties.get(row["unit"], ""),
                    product=f"{row['service']} {row['direction']}",
                    month=f"{month:%Y-%m}",
                    scalar=name.removesuffix("_scalar"),
                    before=figure(row[name], 0),
                    after=figure(row[f"{name}_right"], 0),
                )
