"""Rows that need no clear: each is audited and explained by its subject's rules alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import Selection
from dassa.engine.judging.judge import Fault, Judge, OriginsOf
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.tree import Fact


@frozen(eq=False)
class Worksheet:
    """The rules in force on `day` apply. `results` names what an explanation shows besides the checks.

    A frame holds every fact of the subject; a row given as a mapping may leave out those that are missing.
    """

    subject: str
    day: dt.date
    rows: pl.DataFrame | Sequence[Facts]
    origins: OriginsOf | None = None
    results: tuple[str, ...] = ()

    def facts(self, rules: RulesInForce) -> Iterator[Facts]:
        blank = {name: None for name, node in rules[self.subject].names.items() if isinstance(node, Fact)}
        rows = self.rows.iter_rows(named=True) if isinstance(self.rows, pl.DataFrame) else self.rows
        return ({**blank, **row} for row in rows)

    def faults(self, judge: Judge) -> list[Fault]:
        if not judge.rules[self.subject].checks:
            return []
        if isinstance(self.rows, pl.DataFrame):
            return judge.frame(self.subject, self.rows, self.origins)
        return [fault for facts in self.facts(judge.rules) for fault in judge.row(self.subject, facts, self.origins)]

    def select(self, selection: Selection) -> Worksheet:
        if isinstance(self.rows, pl.DataFrame):
            return evolve(self, rows=selection.apply(self.rows))
        return evolve(self, rows=[row for row in self.rows if selection.covers(row)])

    def about(self, name: str) -> Worksheet:
        """The rows of one unit, party or matter."""
        if isinstance(self.rows, pl.DataFrame):
            named = (pl.col(column) == name for column in NAMES if column in self.rows.columns)
            return evolve(self, rows=self.rows.filter(pl.any_horizontal(pl.lit(False), *named)))
        return evolve(self, rows=[row for row in self.rows if any(row.get(column) == name for column in NAMES)])


NAMES = ("unit", "party", "matter")
