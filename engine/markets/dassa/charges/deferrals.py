"""Payments that were cut when funds fell short, set against the payments that the case itself holds."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import polars as pl

from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.inputs.lookup import Lookup, days_of
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import round_half_away

_DEFERRALS = "published_deferrals"
_NOTHING: Facts = {"earned_eur": 0, "charged_eur": 0, "sterling_lines": 0}


def deferral_sheets(lookup: Lookup) -> Iterator[Worksheet]:
    if _DEFERRALS not in lookup:
        return
    for month in sorted({row["month"] for table in (_DEFERRALS, "payment_funds") for row in lookup.rows(table)}):
        funds = lookup.one("payment_funds", {"month": month}, "month")
        rows = lookup.find(_DEFERRALS, {"month": month}, "month")
        shared = {**funds, "all_due_eur": sum(row["due_eur"] for row in rows)}
        yield Worksheet("deferral", month, [{**row, **shared, **_matter(row["party"], month)} for row in rows])
        paid = _payments(lookup, month)
        owed = sum(each["earned_eur"] - each["charged_eur"] for each in paid.values() if each["earned_eur"] is not None)
        if paid and (rows or owed > funds["funds_eur"]):
            whole = lookup.holds_month(month)
            listed = {row["party"]: row for row in rows}
            sums = []
            for party in sorted({*listed, *paid}):
                own = {**listed.get(party, {"party": party, "due_eur": 0}), **paid.get(party, _NOTHING)}
                sums.append({**own, **_matter(party, month), "has_row": party in listed, "whole_month": whole})
            yield Worksheet("sum_due", month, sums)


def _matter(party: str, month: dt.date) -> Facts:
    return {"matter": f"{party}, for {month:%Y-%m},"}


def _payments(lookup: Lookup, month: dt.date) -> Mapping[str, Facts]:
    """Each party's sums in euro; they are missing if a day with a line in sterling has no rate."""
    sums: dict[str, dict[str, Any]] = {}
    for day in days_of(month):
        rates = {"EUR": 1, "GBP": lookup.one("days", {"trading_day": day}).get("gbp_per_eur")}
        lines = lookup.case.rows("published_payments", day).group_by("unit", "kind", "currency")
        for unit, kind, currency, amount, count in lines.agg(pl.col("amount").sum(), pl.len()).iter_rows():
            own = sums.setdefault(lookup.party_of(unit), dict(_NOTHING))
            name = "charged_eur" if kind in lookup.book.lists["paid_by_the_unit"] else "earned_eur"
            if not (rate := rates[currency]):
                own |= {"earned_eur": None, "charged_eur": None}
            elif own[name] is not None:
                own[name] += round_half_away(Fraction(amount) / Fraction(rate), 2)
                own["sterling_lines"] += count * (currency != "EUR")
    return sums
