"""Cuts a case into parts that do not depend on each other."""

from __future__ import annotations

import datetime as dt
from collections.abc import Container

from attrs import evolve

from dassa.engine.case.case import Case, Selection
from dassa.engine.contract import Part
from dassa.engine.markets.dassa.auction.day import auction_days, auction_keys
from dassa.rules.problems import InputError, Problem

# Fixed, so that the result is the same for any number of workers.
PERIODS_IN_A_PART = 6


def plan(
    case: Case, selection: Selection, *, whole_days: bool = False, within: Container[dt.date] | None = None
) -> list[Part]:
    """`within` holds the first day of each month that is wanted."""
    days = auction_days(case)
    parts, found = [], set[object]()
    for day in (day for day in days if not selection.days or day in selection.days):
        if within is not None and day.replace(day=1) not in within:
            continue
        groups: dict[int, list[int]] = {}
        for key in auction_keys(case.on(day).select(selection)):
            groups.setdefault(0 if whole_days else (key.period - 1) // PERIODS_IN_A_PART, []).append(key.period)
            found.update(key)
        own = evolve(selection, days=frozenset({day}))
        parts += [Part(evolve(own, periods=frozenset(each)), len(each)) for each in groups.values()]
    # Asking for something that is not there must not look like a pass.
    asked = ("day", selection.days), ("period", selection.periods), ("service", selection.services)
    absent = [f"{name} {value}" for name, values in asked for value in sorted(values) if value not in found]
    # Records that stand alone are audited whatever is selected.
    if not days and any(case.layout.tables[name].alone for name in case.files):
        return []
    if (not parts or absent) and within is None:
        held = f"it runs from {days[0]} to {days[-1]}" if days else "`bids` and `requirements` have no rows"
        what = f" for {', '.join(absent) if parts else selection}" if str(selection) else ""
        raise InputError([Problem(case.name, f"the case holds no auction{what}", held)])
    return parts
