"""Rows at odds with the rest of their case, and tables that nothing can be set against."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from dassa.engine.case.case import Case
from dassa.engine.case.read import frames_of
from dassa.engine.contract import Checks, Market
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import Problem


class Refusal(NamedTuple):
    """A cell that must be mended before any rule can be applied."""

    table: str
    row: Facts
    column: str
    cause: str
    hint: str

    def problem(self, case: Case) -> Problem:
        file, number = case.place(self.table, self.row[f"{self.table}_row"])
        return Problem(file, self.cause, self.hint, number, self.column)


IN_FULL = "audit.published-in-full"


def all_rows(case: Case, table: str) -> list[Facts]:
    return [row for frame in frames_of(case, table) for row in frame.to_dicts()]


def periods_held(run: Checks, *tables: str) -> set[tuple[dt.date, int]]:
    """The selected periods for which any of these tables has a row."""
    frames = (run.case.store.get(table, day) for day in run.days() for table in tables)
    own = (run.selection.apply(frame) for frame in frames if {"trading_day", "period"} <= {*frame.columns})
    return {place for frame in own for place in frame.select("trading_day", "period").unique().iter_rows()}


def unchecked(run: Checks, table: str, message: str, rule: str = IN_FULL, **details: Any) -> Finding:
    """In the stage that audits the table."""
    entry = run.case.layout.tables[table]
    return run.remark("unchecked", entry.stage or entry.checked_in, rule, message, **details)


def unproven_empty(run: Checks, tables: Iterable[str], inputs: str) -> Iterator[Finding]:
    """An empty table passes only if some selected row of `inputs` shows that nothing is owed."""
    for table in tables:
        if table in run.case.files and not (run.case.store.rows[table] or periods_held(run, inputs)):
            message = f"`{table}` has no rows, and the case has no `{inputs}` to show that none is owed"
            yield unchecked(run, table, message)


def stray_rows(
    run: Checks, table: str, names: Iterable[str], lacking: str, stage: str, *, matters: bool
) -> Iterator[Finding]:
    """A note, unless it `matters` to something that is published."""
    if named := listed(names):
        message = f"`{table}` has rows for {named}, which {lacking}"
        yield run.remark("unchecked" if matters else "note", stage, IN_FULL, message, reference=table)


class EmptyTables(Checks):
    """`causes` says, for each table that is empty on every day, why that cannot be judged."""

    def __init__(self, market: Market, rule: str, causes: Mapping[str, str]) -> None:
        super().__init__(market.case, market.book, market.selection, market.options)
        self._rule, self._causes = rule, causes

    def checks(self) -> Iterator[Finding]:
        for table, cause in self._causes.items():
            place = {"trading_day": min(self.days(), default=None), "reference": table}
            yield unchecked(self, table, f"`{table}` has no rows, and {cause}", self._rule, **place)
