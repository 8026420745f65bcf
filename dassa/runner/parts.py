"""Cuts a case into parts that do not depend on each other."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import Any

from attrs import evolve, frozen

from dassa.engine.case.case import Case, Selection, Tables
from dassa.engine.markets.dassa.auction.day import auction_keys, names_auctions
from dassa.engine.markets.dassa.keys import KEY
from dassa.rules.problems import InputError, Problem

# Fixed, so that the result is the same for any number of workers.
PERIODS_IN_A_PART = 6

# Told the number of auctions done so far, and the number in all.
Progress = Callable[[int, int], None]


@frozen
class Part:
    day: dt.date
    selection: Selection
    auctions: int


def plan(
    case: Case, selection: Selection, *, whole_days: bool = False, within: Container[dt.date] | None = None
) -> list[Part]:
    """`within` holds the first day of each month that is wanted."""
    keyed = [name for name in case.files if names_auctions(name) and set(KEY) <= set(case.store.get(name).columns)]
    days = case.store.days(*keyed)
    parts, found = [], set[object]()
    for day in (day for day in days if not selection.days or day in selection.days):
        if within is not None and day.replace(day=1) not in within:
            continue
        groups: dict[int, list[int]] = {}
        for key in auction_keys(case.on(day).select(selection)):
            groups.setdefault(0 if whole_days else (key.period - 1) // PERIODS_IN_A_PART, []).append(key.period)
            found.update(key)
        parts += [Part(day, evolve(selection, periods=frozenset(each)), len(each)) for each in groups.values()]
    # Asking for something that is not there must not look like a pass.
    asked: dict[str, frozenset[Any]] = {
        "day": selection.days,
        "period": selection.periods,
        "service": selection.services,
    }
    absent = [f"{name} {value}" for name, values in asked.items() for value in sorted(values) if value not in found]
    # Records that stand alone are audited whatever is selected.
    if not days and any(case.layout.tables[name].alone for name in case.files):
        return []
    if (not parts or absent) and within is None:
        held = f"it runs from {days[0]} to {days[-1]}" if days else "`bids` and `requirements` have no rows"
        what = f" for {', '.join(absent) if parts else selection}" if str(selection) else ""
        raise InputError([Problem(case.name, f"the case holds no auction{what}", held)])
    return parts


def tables_of(case: Case, parts: Iterable[Part]) -> Iterator[Tables]:
    whole = None
    for part in parts:
        if whole is None or whole.day != part.day:
            whole = case.on(part.day)
        yield whole.select(part.selection)


def is_long(parts: Sequence[Part]) -> bool:
    """Long enough to be worth resuming."""
    return len({part.day for part in parts}) > 1
