"""Audits worksheets, and explains each finding."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Sequence

from dassa.engine.case.case import Selection
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets import Market
from dassa.engine.markets.dassa.audit.withheld import whatever_is_missing
from dassa.explain.alternatives import with_alternatives
from dassa.explain.conflicts import conflict_of
from dassa.explain.part import PartAudit
from dassa.rules.book import Rulebook

# The faults of one worksheet that go to z3.
_EXPLAINED = 40


def audit_sheets(
    sheets: Iterable[Worksheet | Finding], book: Rulebook, selection: Selection, explained: int = _EXPLAINED
) -> PartAudit:
    part = PartAudit()
    for sheet in sheets:
        if isinstance(sheet, Finding):
            part.findings += [sheet] * selection.covers(dict(sheet))
            continue
        faults = sheet.select(selection).faults(Judge(book.on(sheet.day), part.ran, part.failed, part.compared))
        for fault in faults[:explained]:
            breach = fault.severity == "breach"
            part.findings.append(
                fault.finding.but(conflict=conflict_of(fault)) if breach else whatever_is_missing(fault)
            )
        part.findings += [fault.finding for fault in faults[explained:]]
    return part


def audit_market(under: Callable[[Rulebook], Market], book: Rulebook) -> PartAudit:
    """A breach is audited again under every other reading, to see which would remove it."""
    market = under(book)
    part = audit_sheets(market.sheets(), book, market.selection)

    known = {(each.severity, each.identity) for each in part.findings}

    def recheck(other: Rulebook, breaches: Sequence[Finding]) -> list[Finding]:
        """A breach stands where the reading only puts another fault, or a doubt, in its place."""
        found = audit_sheets(under(other).sheets_again(breaches), other, market.selection, explained=0).findings
        new = {
            (each.stage, (each.trading_day, each.period))
            for each in found
            if each.severity != "note" and (each.severity, each.identity) not in known
        }
        return found + [
            breach
            for breach in breaches
            for stage, place in new
            if stage == breach.stage and all(a in (None, b) for a, b in zip(place, breach.auction, strict=False))
        ]

    day = min(market.days(), default=dt.date.max)
    readings = [name for name in book.readings if book.stage_of[name] != "disputes"]
    part.findings = with_alternatives(part.findings, book, day, recheck, tried=lambda _: readings)
    return part
