"""The dated log and the other records of the Code's procedures, as rows for their rules."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator

from dassa.engine.case.layout import Table
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.procedure import accounts, governance, links, registers, results
from dassa.engine.markets.dassa.procedure.joins import Joins, Row
from dassa.engine.markets.dassa.procedure.versions import DAYS, dated_sheets

# The record tables whose subjects need more than the table's own cells.
_JOINED: dict[str, Callable[[Joins], Iterator[Row]]] = {
    "committee_meetings": governance.meetings,
    "modification_proposals": governance.proposals,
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
    "billing_months": accounts.billing_months,
    "rad_months": accounts.rad_months,
    "cost_forecasts": accounts.cost_forecasts,
    "repayments": accounts.repayments,
}


def procedure_sheets(joins: Joins) -> Iterator[Worksheet | Finding]:
    yield from governance.matters(joins)
    yield from governance.committees(joins)
    yield from results.thresholds_used(joins)
    for name, table in joins.case.layout.tables.items():
        if table.subject and table.checked_in and name in joins:
            rows = _JOINED[name](joins) if name in _JOINED else joins.rows(name)
            yield from dated_sheets(
                table.subject, (row | {DAYS: row.get(DAYS) or _days(joins, table, row)} for row in rows), joins.book
            )
    if "capabilities" in joins:
        yield from dated_sheets("evidenced_entry", registers.evidenced_entries(joins), joins.book)
    yield from dated_sheets("lacking_record", links.lacking(joins), joins.book)
    yield from dated_sheets("stray_record", links.strays(joins), joins.book)
    yield from _not_followed(joins)


def _days(joins: Joins, table: Table, row: Row) -> list[dt.date]:
    """A record's own date, or else the first of its matter in the log."""
    if day := row.get(table.dated_by):
        return [day]
    return sorted(each["date"] for each in joins.find("procedure_log", {"matter": row.get("matter")}, "matter"))[:1]


def _not_followed(joins: Joins) -> Iterator[Finding]:
    """Validation has taken over the work of some checks on records, and cannot follow an amendment to them."""
    for day in joins.days if "bars" in joins or "trading_register" in joins else ():
        if cause := (rules := joins.book.on(day)).not_followed("participant.records"):
            message = f"who may take part on {day} is unchecked: {cause}"
            yield (
                Judge(rules)
                .remark("unchecked", "procedure", "participant.records", None, message, trading_day=day)
                .finding
            )
