"""What an audit covers, and the published material that it cannot place."""

from __future__ import annotations

import datetime as dt

from dassa.engine.case.case import Case
from dassa.engine.findings import Finding
from dassa.engine.judge import Judge
from dassa.rules.book import Rulebook
from dassa.rules.problems import quoted

_RULE = "audit.published-in-full"
_NAMED = 5


def unplaced(case: Case, book: Rulebook, day: dt.date) -> list[Finding]:
    judge = Judge(book.on(day))
    faults = [
        judge.remark("unchecked", "case", _RULE, None, f"the published table {quoted(label)} is not one that is known")
        for label in case.unknown_published
    ]
    for name in case.published:
        table = case.layout.tables[name]
        if table.belongs_to:
            link = case.layout.tables[table.belongs_to].key[0]
            strays = sorted(set(case.store.get(name)[link]))
            if strays:
                listed = ", ".join(map(quoted, strays[:_NAMED])) + (
                    f" and {len(strays) - _NAMED} more" * (len(strays) > _NAMED)
                )
                message = f"`{name}` has results for {listed}, which `{table.belongs_to}` does not hold"
                faults.append(judge.remark("unchecked", table.stage, _RULE, None, message))
    return [fault.finding for fault in faults]
