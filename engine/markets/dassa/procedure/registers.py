"""The facts of who may take part: each record with the register entries, bids and orders that bear on it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import cast

import polars as pl

from dassa.engine.case.calendar import period_start
from dassa.engine.case.read import frames_of
from dassa.engine.markets.dassa.inputs.lookup import Lookup, auction_of, cited, taken
from dassa.engine.markets.dassa.keys import BIDDER, ENTRY, PRODUCT, TSO
from dassa.engine.markets.dassa.procedure.versions import DAYS
from dassa.engine.markets.dassa.register.entries import Entry, in_force_on
from dassa.engine.markets.dassa.register.evidence import EVIDENCE, Evidence
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

# Each table of submissions, with its column for the unit that takes volume on, and the table of its results.
_SUBMISSIONS = {
    "bids": ("unit", "published_bid_status"),
    "rad_offers": ("unit", "published_rad_status"),
    "trade_orders": ("unit", "published_order_status"),
    "bilateral_trades": ("buyer", "published_bilateral_status"),
}


def _evidence(lookup: Lookup) -> Evidence:
    given = {name: lookup.case.store.get(name) for name in EVIDENCE if name in lookup}
    return Evidence(given, lookup.case.store.get("units"), lookup.book.lists["service"])


def _entries(rows: Iterable[Facts]) -> list[Entry]:
    return cast("list[Entry]", list(rows))


def _days_in_force(lookup: Lookup, *entries: Entry) -> dict[str, list[dt.date]]:
    """Evidence must hold on each of the case's days on which an entry rests on it; with none, on the entry's first."""
    days = [day for day in lookup.days if not entries or any(in_force_on(entry, day) for entry in entries)]
    return {DAYS: days or [day for entry in entries if (day := entry["valid_from"] or entry["valid_to"])]}


def eligibilities(lookup: Lookup) -> Iterator[Facts]:
    evidence = _evidence(lookup)
    for row in lookup.rows("unit_eligibility"):
        entries = _entries(lookup.find("qualifications", row, "unit"))
        services = {entry["service"] for entry in entries} if "qualifications" in lookup else None
        yield {**evidence.eligibility(row, services), **_days_in_force(lookup, *entries)}


def capabilities(lookup: Lookup) -> Iterator[Facts]:
    """A test on which no register entry rests may well have failed: that is why the unit is not qualified."""
    evidence = _evidence(lookup)
    for row in lookup.rows("capabilities"):
        entries = _entries(lookup.find("qualifications", row, *ENTRY))
        entries = [each for each in entries if evidence.capability(each) == row]
        if entries or "qualifications" not in lookup:
            yield row | _days_in_force(lookup, *entries)


def evidenced_entries(lookup: Lookup) -> Iterator[Facts]:
    evidence = _evidence(lookup)
    for entry in _entries(lookup.rows("qualifications")):
        yield {**evidence.entry(entry), **_days_in_force(lookup, entry)}


def party_entries(lookup: Lookup) -> Iterator[Facts]:
    by_party: dict[str, Facts] = {}
    by_id: dict[str, Facts] = {}
    rows = sorted(lookup.rows("party_register"), key=lambda row: (row["effective_on"], row["matter"]))
    for row in rows:
        if row["party_id"] is not None:
            own, holder = by_party.setdefault(row["matter"], row), by_id.setdefault(row["party_id"], row)
            row |= {"first_id": own["party_id"], **cited("first_id", "party_register", own)}
            row |= {"first_holder": holder["matter"], **cited("first_holder", "party_register", holder)}
        yield row


def tested_entries(lookup: Lookup) -> Iterator[Facts]:
    evidence = _evidence(lookup)
    if "qualifications" not in lookup:
        yield from ({**report, "paired": False} for report in lookup.rows("test_reports"))
    for entry in _entries(lookup.rows("qualifications")):
        days = _days_in_force(lookup, entry)
        first = entry["valid_from"] or min(days[DAYS], default=None)
        for number, report in enumerate(_standing(evidence.reports(entry), first, entry["valid_to"]) or [{}]):
            # A later report takes over from its own date, so only the first can have come too late.
            yield {**evidence.tested(entry, report), **days, "valid_from": None if number else first}


def _standing(reports: list[Facts], first: dt.date | None, last: dt.date | None) -> list[Facts]:
    """The reports that stood on some day of the entry. With no first day, only the last of them is sure to have."""
    last = last or dt.date.max
    issued = [report for report in reports if report["approved_on"] <= last] or reports[:1]
    return [report for report, later in pairwise(issued) if later["approved_on"] > (first or last)] + issued[-1:]


def bars(lookup: Lookup) -> Iterator[Facts]:
    for bar in lookup.rows("bars"):
        bar[DAYS] = [bar["starts_at"].astimezone(IRISH_TIME).date()]
        units = [row["unit"] for row in lookup.rows("units") if bar["matter"] in (row["unit"], row["party"])]
        if not units or "bids" not in lookup:
            yield bar
            continue
        sent = [row for table in _SUBMISSIONS for row in _sent_under(lookup, bar, units, table)]
        accepted = [row for row in sent if row["status"] == "accepted"]
        unjudged = [row for row in accepted if not row["validated"]]
        first = min(unjudged or accepted, key=lambda row: (row["submitted_at"], row["matter"]), default={})
        yield {
            **bar,
            **{name: first.get(name) for name in ("submission_table", "submission_row")},
            "accepted": len(accepted),
            "accepted_unjudged": len(unjudged),
            "first_accepted": first.get("matter"),
            "undecided": sum(row["status"] is None and not row["validated"] for row in sent),
            "earlier_awards": _earlier_awards(lookup, bar, units),
        }


def _submission(lookup: Lookup, table: str, row: Facts) -> Facts:
    """With its published result, and whether a stage of the audit validates it."""
    link, results = lookup.case.layout.tables[table].key[0], _SUBMISSIONS[table][1]
    result = lookup.one(results, row, link)
    return {
        **auction_of(row),
        "matter": row[link],
        "submitted_at": row["submitted_at"],
        "status": result.get("status"),
        "validated": table in ("bids", "rad_offers") or lookup.holds(row),
        **cited("submission", table, row),
        **cited("result", results, result),
    }


def _during(bar: Facts) -> pl.Expr:
    sent = pl.col("submitted_at")
    return pl.all_horizontal(sent >= bar["starts_at"], sent < bar["ends_at"] if bar["ends_at"] else True)


def _sent_under(lookup: Lookup, bar: Facts, units: list[str], table: str) -> Iterator[Facts]:
    tests = [pl.col(_SUBMISSIONS[table][0]).is_in(units), _during(bar)]
    tests += [pl.col("side") == "buy"] if table == "trade_orders" else []
    for frame in frames_of(lookup.case, table):
        once = frame.filter(tests).unique(lookup.case.layout.tables[table].key[0], keep="first", maintain_order=True)
        yield from (_submission(lookup, table, row) for row in once.iter_rows(named=True))


def _earlier_awards(lookup: Lookup, bar: Facts, units: list[str]) -> int:
    count, store = 0, lookup.case.store
    for day in store.days("published_orders"):
        awards = store.get("published_orders", day).filter(pl.col("unit").is_in(units), pl.col("awarded_mw") > 0)
        for period in awards.join(store.get("bids", day).filter(~_during(bar)), on=BIDDER, how="semi")["period"]:
            starts, ends = (period_start(day, each, lookup.book.on(day)) for each in (period, period + 1))
            count += ends > bar["starts_at"] and starts < (bar["ends_at"] or ends)
    return count


def traders(lookup: Lookup) -> Iterator[Facts]:
    for table, sides in (("trade_orders", ("unit",)), ("bilateral_trades", ("seller", "buyer"))):
        for row in lookup.rows(table):
            facts = _submission(lookup, table, row)
            for unit in (row[side] for side in sides if row[side] != TSO):
                entries = lookup.find("trading_register", {**row, "unit": unit}, "unit", *PRODUCT)
                current = [entry for entry in entries if in_force_on(entry, row["trading_day"])]
                entry = taken(next(iter(current or entries), {}), "trading_register")
                yield {**facts, **entry, "unit": unit, "in_matrix": bool(current)}
