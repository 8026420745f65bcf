"""The charges, the dated log and the other records of the Code's procedures, as rows for their rules."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterator

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.layout import Table
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.charges.deferrals import deferral_sheets
from dassa.engine.markets.dassa.charges.supplier_charge import Charges
from dassa.engine.markets.dassa.inputs.lookup import Lookup, cited, days_of, irish, taken, total
from dassa.engine.markets.dassa.procedure import completeness, registers, results
from dassa.engine.markets.dassa.procedure.log import Log, last_date
from dassa.engine.markets.dassa.procedure.versions import DAYS, dated_sheets
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts

_DEFERRALS = "published_deferrals"


def billing_months(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("billing_months"):
        cut = total(each["due_eur"] - each["paid_eur"] for each in lookup.find(_DEFERRALS, row, "month"))
        yield {**row, "matter": f"{row['month']:%Y-%m}", "deferred_eur": cut}


def rad_months(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("rad_months"):
        month = row["month"]
        orders = (lookup.case.store.get("published_rad_orders", day) for day in days_of(month))
        seen = sum(frame.filter(pl.col("assigned_mw") > 0)["period"].n_unique() for frame in orders)
        whole = "published_rad_orders" in lookup and lookup.holds_month(month)
        facts = {"periods_seen": seen, "periods_used": seen if whole else None}
        yield {**row, **facts, "matter": f"{month:%Y-%m}", "run_local": irish(row["run_at"])}


def cost_forecasts(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("cost_forecasts"):
        year = lookup.one("charge_years", row, "year_starts")
        facts = taken(year, "charge_years", "forecast_cost_eur", "forecast_demand_mwh")
        yield {**row, **facts, "matter": f"the year from {row['year_starts']}"}


def repayments(lookup: Lookup) -> Iterator[Facts]:
    """Each row, and each reduced payment that has none."""
    rows = {(row["party"], row["month"]): row for row in lookup.rows("repayments")}
    for cut in lookup.rows(_DEFERRALS):
        key = cut["party"], cut["month"]
        if key in rows or cut["paid_eur"] < cut["due_eur"]:
            rows[key] = {**cut, **rows.get(key, {})}
    for (party, month), row in rows.items():
        yield {**row, "matter": f"{party} for {month:%Y-%m}"}


def committees(lookup: Lookup) -> Iterator[Worksheet]:
    """A derivation cites the first row of a date's list."""
    members, book = lookup.case.store.get("committee_members"), lookup.book
    for (day,), listed in members.partition_by("date", as_dict=True).items():
        held, rules = Counter(listed["seat"]), book.on(day)
        empty = [seat for seat in book.lists["seat"] if held[seat] < rules.number(f"seats.{seat}")]
        facts = {"matter": f"the committee of {day}", "members": listed.height, "empty_seats": ", ".join(empty) or None}
        yield Worksheet("committee", day, [{**facts, "committee_members_row": listed["committee_members_row"][0]}])


def meetings(lookup: Lookup) -> Iterator[Facts]:
    held = sorted(lookup.rows("committee_meetings"), key=lambda row: (row["held_on"], row["matter"]))
    ends = last_date(lookup.case, lookup.book)
    for previous, row, following in zip([{}, *held], held, [*held[1:], {}], strict=False):
        yield {
            **row,
            "log_ends": ends,
            "previous_on": previous.get("held_on"),
            "next_on": following.get("held_on"),
            **cited("previous_meeting", "committee_meetings", previous),
            **cited("next_meeting", "committee_meetings", following),
        }


def proposals(lookup: Lookup) -> Iterator[Facts]:
    sizes = Counter(row["date"] for row in lookup.rows("committee_members"))
    held = [row["held_on"] for row in lookup.rows("committee_meetings")]
    for row in lookup.rows("modification_proposals"):
        listed = max((day for day in sizes if row["voted_on"] and day <= row["voted_on"]), default=None)
        # The meeting that sets a group up is owed no report.
        since, until = row["group_from"], row["group_until"] or dt.date.max
        met = sum(since < day <= until for day in held) if held and since else None
        yield {**row, "voters": sizes.get(listed), "group_meetings": met}


# The record tables whose subjects need more than the table's own cells.
_JOINED: dict[str, Callable[[Lookup], Iterator[Facts]]] = {
    "committee_meetings": meetings,
    "modification_proposals": proposals,
    "unit_eligibility": registers.eligibilities,
    "capabilities": registers.capabilities,
    "party_register": registers.party_entries,
    "test_reports": registers.tested_entries,
    "bars": registers.bars,
    "trading_register": registers.traders,
    "publications": results.publications,
    "threshold_forecasts": results.threshold_forecasts,
    "energy_positions": results.energy_positions,
    "incident_assessments": results.assessments,
    "declarations": results.declarations,
    "rejection_notices": results.rejections,
    "bilateral_approvals": results.approvals,
    "trading_limits": results.trading_limits,
    "posted_results": results.posted_results,
    "billing_months": billing_months,
    "rad_months": rad_months,
    "cost_forecasts": cost_forecasts,
    "repayments": repayments,
}


def record_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet | Finding]:
    lookup = Lookup(case, book)
    yield from Charges(case, book).sheets()
    yield from deferral_sheets(lookup)
    yield from Log(lookup).sheets()
    yield from committees(lookup)
    yield from results.thresholds_used(lookup)
    for name, table in lookup.case.layout.tables.items():
        if table.subject and table.checked_in and name in lookup:
            rows = _JOINED[name](lookup) if name in _JOINED else lookup.rows(name)
            yield from dated_sheets(
                table.subject, ({**row, DAYS: row.get(DAYS) or _days(lookup, table, row)} for row in rows), lookup.book
            )
    places = ({**row, DAYS: lookup.days[:1]} for row in lookup.rows("trading_register"))
    yield from dated_sheets("matrix_entry", places, book)
    if "capabilities" in lookup:
        yield from dated_sheets("evidenced_entry", registers.evidenced_entries(lookup), book)
    yield from dated_sheets("lacking_record", completeness.lacking(lookup), book)
    yield from dated_sheets("stray_record", completeness.strays(lookup), book)
    yield from _not_followed(lookup)


def _days(lookup: Lookup, table: Table, row: Facts) -> list[dt.date]:
    """A record's own date, or else the first of its matter in the log."""
    if day := row.get(table.dated_by):
        return [day]
    return sorted(each["date"] for each in lookup.find("procedure_log", {"matter": row.get("matter")}, "matter"))[:1]


def _not_followed(lookup: Lookup) -> Iterator[Finding]:
    """Validation has taken over the work of some checks on records, and cannot follow an amendment to them."""
    for day in lookup.days if "bars" in lookup or "trading_register" in lookup else ():
        if cause := (rules := lookup.book.on(day)).not_followed("participant.records"):
            message = f"who may take part on {day} is unchecked: {cause}"
            fault = Judge(rules).remark("unchecked", "procedure", "participant.records", None, message, trading_day=day)
            yield fault.finding
