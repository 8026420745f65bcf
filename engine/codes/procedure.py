"""The dated log and the other records of the Code's procedures, as rows for their rules."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator

from dassa.engine.case.case import Case
from dassa.engine.codes import accounts, governance, registers, results
from dassa.engine.codes.joins import Joins, Row
from dassa.engine.worksheet import Worksheet
from dassa.rules.book import Rulebook

# The record tables whose subjects need more than the table's own cells.
_JOINED: dict[str, Callable[[Joins], Iterator[Row]]] = {
    "committee_meetings": governance.meetings,
    "modification_proposals": governance.proposals,
    "unit_eligibility": registers.eligibilities,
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


def procedure_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet]:
    joins = Joins(case, book)
    yield from governance.matters(joins)
    yield from governance.committees(joins)
    yield from results.thresholds_used(joins)
    for name, table in case.layout.tables.items():
        if table.subject and table.checked_in and name in joins:
            by_day: dict[dt.date, list[Row]] = {}
            for row in _JOINED[name](joins) if name in _JOINED else joins.rows(name):
                # A record with no date of its own is judged by the latest rules.
                by_day.setdefault(row.get(table.dated_by) or dt.date.max, []).append(row)
            yield from (Worksheet(table.subject, day, rows) for day, rows in by_day.items())
