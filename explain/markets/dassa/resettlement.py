"""What changes in each party's money between two ledgers, and in the scalars of later months."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import polars as pl
from attrs import evolve

from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.inputs.columns import with_unit_facts
from dassa.engine.markets.dassa.keys import CURRENCIES, ENTRY, KEY, AuctionKey
from dassa.engine.markets.dassa.settlement.payments import LINE, OWED_BY_THE_UNIT, Ledger
from dassa.engine.markets.dassa.settlement.published import (
    allowing_for_ties,
    beside_published,
    failing,
    with_uncertainty,
)
from dassa.engine.markets.dassa.settlement.published_scalars import check_scalars
from dassa.engine.markets.dassa.settlement.scalars import SCALARS, Scalars
from dassa.explain.disputes.dossier import MoneyChange, ScalarChange
from dassa.explain.disputes.materiality import figure, unknown_line
from dassa.explain.markets.dassa.payments import is_settled
from dassa.rules.book import Rulebook
from dassa.rules.language.values import round_half_away

_ZONES = {currency: zone for zone, currency in CURRENCIES.items()}


def _amounts(ledger: Ledger, *, paid: bool) -> pl.DataFrame:
    """Where nothing is settled, each holding at its price stands for its payment."""
    if is_settled(ledger.stages.tables):
        lines = beside_published(ledger)
        currency = pl.coalesce("published_currency", "currency") if paid else pl.col("currency")
        return lines.select(*LINE, "due", paid_in=currency, amount="amount" if paid else "due", listed=True)
    value = pl.col("parcel_value_eur")
    sums = ledger.parcels.group_by(*KEY, "unit").agg(due=pl.when(value.null_count() == 0).then(value.sum()))
    return sums.select(*KEY, "unit", "due", kind=pl.lit("dassa"), paid_in=pl.lit("EUR"), amount="due", listed=True)


def _at_fault(ledger: Ledger) -> dict[tuple[object, ...], bool]:
    """The published lines that do not pass an audit, each with whether a tie might explain it."""
    wrong = allowing_for_ties(failing(beside_published(ledger), Judge(ledger.stages.judge.rules)), ledger)
    return {
        tuple(line): bool(uncertainty)
        for *line, uncertainty in with_uncertainty(wrong, ledger).select(*LINE, "uncertainty").iter_rows()
    }


def money_changes(before: Ledger, after: Ledger, *, from_paid: bool, through: str = "") -> Iterator[MoneyChange]:
    """With `from_paid`, the change is from the published payments, if there are any.

    A line whose currency changes is two: one repaid, and one paid. A unit keeps the party that it had before.
    """
    tables, rules = after.stages.tables, after.stages.judge.rules
    paid, key_columns = from_paid and "published_payments" in before.stages.tables, [*LINE, "paid_in"]
    both = _amounts(before, paid=paid).join(
        _amounts(after, paid=False), on=key_columns, how="full", coalesce=True, nulls_equal=True
    )
    both = both.with_columns(
        pl.when(f"listed{side}").then(f"amount{side}").otherwise(0).alias(name)
        for name, side in (("was", ""), ("now", "_right"))
    ).filter((pl.col("was") != pl.col("now")).fill_null(True))
    unheld = {*after.stages.trading.unknown, *(() if paid else before.stages.trading.unknown)}
    at_fault = _at_fault(before) if paid and both.height else {}
    parties = dict(before.stages.tables["units"].select("unit", "party").iter_rows())
    for row in with_unit_facts(both.sort(key_columns), tables).iter_rows(named=True):
        sign, line = -1 if row["kind"] in OWED_BY_THE_UNIT else 1, tuple(row[name] for name in LINE)
        was, now = (None if row[name] is None else sign * Fraction(row[name]) for name in ("was", "now"))
        now = None if at_fault.get(line) else now
        rate = rules["unit_currency"].number("exchange_rate", {**row, "zone": _ZONES.get(row["paid_in"])})
        change = None if was is None or now is None else now - was
        stands = line not in at_fault and row["due"] is not None and row["due"] == row["due_right"]
        close = change and abs(change) <= rules.number("payment_tolerance")
        if AuctionKey.of(row) in unheld or (paid and (stands or close)):
            continue
        yield MoneyChange(
            place=str(AuctionKey.of(row)),
            unit=row["unit"],
            party=parties.get(row["unit"]) or row["party"] or "",
            kind=row["kind"],
            through=through or row["kind"],
            currency=row["paid_in"] or "",
            before=figure(was),
            after=figure(now),
            change_eur=figure(round_half_away(change / rate, 2)) if change is not None and rate else None,
        )
    yield from map(unknown_line, sorted(unheld))


def with_sound_scalars(scalars: Scalars, months: Sequence[dt.date], book: Rulebook) -> Scalars:
    """A published scalar stands unless it breaks a rule."""
    faults = (fault for month in months for fault in check_scalars(scalars, month, Judge(book.on(month))))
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
