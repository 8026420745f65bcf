"""What an audit covers, and the published material that it cannot place."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

from attrs import evolve

from dassa.engine.case.case import Case
from dassa.engine.findings import Finding
from dassa.engine.judge import Judge
from dassa.rules.book import Rulebook
from dassa.rules.problems import quoted

_RULE = "audit.published-in-full"
_NAMED = 5


def with_known_units(case: Case, book: Rulebook) -> Case:
    """Where bids are withheld, the known units are those that have a bid or an order in the case."""
    days = case.store.days("bids", "trade_orders")
    if not any(book.on(day).value("bids_withheld") for day in days):
        return case
    units = {unit for day in days for name in ("bids", "trade_orders") for unit in case.store.get(name, day)["unit"]}
    return evolve(case, known_units=tuple(sorted(units)))


def unplaced(case: Case, book: Rulebook, days: Sequence[dt.date]) -> list[Finding]:
    judge = Judge(book.on(min(days, default=dt.date.max)))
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
    if case.known_units is not None:
        message = "other parties' bids are withheld, so whatever is published of their units is unchecked"
        faults.append(judge.remark("unchecked", "case", "withheld.explains", None, message))
    held = {day.replace(day=1) for day in case.store.days(*case.files)}
    if months := sorted(set(case.store.get("published_scalars")["month"]) - held):
        message = (
            f"`published_scalars` has {', '.join(f'{month:%Y-%m}' for month in months)}, of which the case holds no day"
        )
        faults.append(judge.remark("unchecked", "settlement", _RULE, None, message))
    return [fault.finding for fault in faults]
