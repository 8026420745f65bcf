"""Rows that point at a provider which the case lacks, and published tables that nothing can be set against."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.contract import PartRun
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.rules.problems import quoted

_RULE = "audit.published-in-full"


def unplaced(market: PartRun) -> Iterator[Finding]:
    case = market.case
    known = {row["bidder"] for table in ("package_bids", "providers") for row in market.rows(table)}
    positions = [row for day in market.days() for row in market.rows("positions", day) if market.selection.covers(row)]
    delivered = [table for table in ("published_payments", "published_offers") if table in case.files]
    for table in delivered:
        if not (positions or case.store.rows[table]):
            message = f"`{table}` has no rows, and the case has no `positions` to show that none is owed"
            yield market.remark("unchecked", case.layout.tables[table].stage, _RULE, message)
    # A capability with no bid is no fault, unless it may be that of an interconnector which `providers` left out.
    for table, rows, stage, matters in (
        ("capabilities", market.rows("capabilities"), "bids", "providers" in case.files),
        ("positions", positions, case.layout.tables[(delivered or ["published_payments"])[0]].stage, bool(delivered)),
    ):
        if strangers := listed(map(quoted, sorted({row["bidder"] for row in rows} - known))):
            message = f"`{table}` has rows for {strangers}, which neither `package_bids` nor `providers` holds"
            yield market.remark("unchecked" if matters else "note", stage, _RULE, message, reference=table)
