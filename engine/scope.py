"""What an audit covers, and the published material that it cannot place."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

from dassa.engine.case.case import Case
from dassa.engine.findings import Finding
from dassa.engine.judge import Judge
from dassa.rules.book import Rulebook
from dassa.rules.problems import quoted

_RULE = "audit.published-in-full"
_NAMED = 5


def unplaced(case: Case, book: Rulebook, days: Sequence[dt.date]) -> list[Finding]:
    judge = Judge(book.on(days[0]))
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
    held = {day.replace(day=1) for day in case.store.days(*case.files)}
    if months := sorted(set(case.store.get("published_scalars")["month"]) - held):
        message = (
            f"`published_scalars` has {', '.join(f'{month:%Y-%m}' for month in months)}, of which the case holds no day"
        )
        faults.append(judge.remark("unchecked", "settlement", _RULE, None, message))
    return [fault.finding for fault in faults]
