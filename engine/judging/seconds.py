"""A time with no seconds may be anywhere in its minute. What turns on where is unchecked.

The checks are made again with such times at the end of their minutes, so this holds at any gate or deadline.
"""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Case
from dassa.engine.case.store import Store
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault

Columns = Sequence[tuple[str, str]]


class _Later(Store):
    """Each column's times come just before those of the column before it, where they share a minute."""

    def __init__(self, case: Case, columns: Columns) -> None:
        vars(self).update(vars(case.store))
        self._case, self._columns = case, columns

    def get(self, table: str, day: dt.date | None = None) -> pl.DataFrame:
        return self._case.store.get(table, day).with_columns(
            pl.when(_is_rough(self._case, table, name))
            .then(pl.col(name) + dt.timedelta(minutes=1, microseconds=-1 - rank))
            .otherwise(name)
            for rank, (owner, name) in enumerate(self._columns)
            if owner == table
        )


def _is_rough(case: Case, table: str, name: str) -> pl.Expr:
    return pl.col(name).is_in(case.rough_times[table, name].implode())


def _same(finding: Finding) -> tuple[Any, ...]:
    """A figure that is itself a time moves with the seconds, and the fault is still the same."""
    figures = (re.sub("[0-9]{2}:[0-9:.]+", "", each or "") for each in (finding.published, finding.expected))
    return finding.identity, finding.severity, finding.rule, *figures


def whatever_the_seconds(
    faults: Iterable[Fault], case: Case, days: Sequence[dt.date], again: Callable[[Case], Iterable[Fault]]
) -> Iterator[Fault]:
    """The faults, with each that the missing seconds could make or remove as unchecked."""
    columns = [
        (table, name)
        for table, name in case.rough_times
        if any(case.store.get(table, day).select(_is_rough(case, table, name).any()).item() for day in (None, *days))
    ]
    if not columns:
        yield from faults
        return
    faults = list(faults)
    others = [
        {_same(each.finding): each.finding for each in again(evolve(case, store=_Later(case, order)))}
        for order in ([columns, columns[::-1]] if len(columns) > 1 else [columns])
    ]
    where = ", ".join(f"`{name}` of {table}" for table, name in columns)

    def unchecked(finding: Finding, when: str) -> Fault:
        message = (
            f"This turns on the seconds, which are missing from times in {where}; give the times in full. "
            f"If they were {when}, the finding would be: {finding.message}"
        )
        return Fault(finding.but(severity="unchecked", message=message, expected=None, impact_eur=None, effects=()))

    for fault in faults:
        sure = fault.severity != "breach" or all(_same(fault.finding) in other for other in others)
        yield fault if sure else unchecked(fault.finding, "on the minute")
    told = {fault.finding.identity for fault in faults if fault.severity != "note"}
    for finding in (each for other in others for each in other.values()):
        if finding.severity != "note" and finding.identity not in told:
            told.add(finding.identity)
            yield unchecked(finding, "late in their minute")
