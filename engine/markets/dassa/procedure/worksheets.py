"""The charges, the dated log and the other records of the Code's procedures, as rows for their rules."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator

from dassa.engine.case.case import Case
from dassa.engine.case.layout import Table
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.charges import accounts
from dassa.engine.markets.dassa.charges.deferrals import deferral_sheets
from dassa.engine.markets.dassa.charges.supplier_charge import Charges
from dassa.engine.markets.dassa.inputs.lookup import Lookup
from dassa.engine.markets.dassa.procedure import completeness, governance, registers, results
from dassa.engine.markets.dassa.procedure.log import Log
from dassa.engine.markets.dassa.procedure.versions import DAYS, dated_sheets
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts

# The record tables whose subjects need more than the table's own cells.
_JOINED: dict[str, Callable[[Lookup], Iterator[Facts]]] = {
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


def record_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet | Finding]:
    lookup = Lookup(case, book)
    yield from Charges(case, book).sheets()
    yield from deferral_sheets(lookup)
    yield from Log(lookup).sheets()
    yield from governance.committees(lookup)
    yield from results.thresholds_used(lookup)
    for name, table in lookup.case.layout.tables.items():
        if table.subject and table.checked_in and name in lookup:
            rows = _JOINED[name](lookup) if name in _JOINED else lookup.rows(name)
            yield from dated_sheets(
                table.subject, ({**row, DAYS: row.get(DAYS) or _days(lookup, table, row)} for row in rows), lookup.book
            )
    places = ({**row, DAYS: lookup.days[:1]} for row in lookup.rows("trading_register"))
    yield from dated_sheets("matrix_entry", places, lookup.book)
    if "capabilities" in lookup:
        yield from dated_sheets("evidenced_entry", registers.evidenced_entries(lookup), lookup.book)
    yield from dated_sheets("lacking_record", completeness.lacking(lookup), lookup.book)
    yield from dated_sheets("stray_record", completeness.strays(lookup), lookup.book)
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
