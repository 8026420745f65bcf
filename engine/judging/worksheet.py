"""Rows that need no clear: each is audited and explained by its subject's rules alone."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import Selection
from dassa.engine.judging.judge import Fault, Judge, OriginsOf
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language.interpret import Facts
from dassa.rules.language.tree import Fact
from dassa.rules.schema import Severity

NAMES = ("unit", "party", "matter")


def filled(subject: SubjectRules, facts: Facts) -> Facts:
    """The row, with each fact that it leaves out as missing."""
    return {**{name: None for name, node in subject.names.items() if isinstance(node, Fact)}, **facts}


@frozen(eq=False)
class Worksheet:
    """The rules in force on `day` apply. `results` names what an explanation shows besides the checks.

    A frame holds every fact of the subject; a row given as a mapping may leave out those that are missing.
    Its `stands_for` gives, by table, the published rows that its checks compare through a sum.
    """

    subject: str
    day: dt.date
    rows: pl.DataFrame | Sequence[Facts]
    origins: OriginsOf | None = None
    results: tuple[str, ...] = ()

    def facts(self, rules: RulesInForce) -> Iterator[Facts]:
        blank = filled(rules[self.subject], {})
        rows = self.rows.iter_rows(named=True) if isinstance(self.rows, pl.DataFrame) else self.rows
        return ({**blank, **row} for row in rows)

    def faults(self, judge: Judge) -> list[Fault]:
        if not judge.rules[self.subject].checks:
            return []
        if isinstance(self.rows, pl.DataFrame):
            return judge.frame(self.subject, self.rows, self.origins)
        found = []
        for facts in self.facts(judge.rules):
            found += (faults := judge.row(self.subject, facts, self.origins))
            if all(fault.severity != "unchecked" for fault in faults):
                for table, numbers in facts.get("stands_for", {}).items():
                    judge.compared.add_rows(judge.rules[self.subject].stage, table, numbers)
        return found

    def severities(self, rules: RulesInForce) -> list[Severity]:
        """Of its faults, for a procedure that tries rows out. Nothing is counted or explained."""
        return [fault.severity for fault in evolve(self, origins=None).faults(Judge(rules))]

    def holds(self, rules: RulesInForce) -> bool:
        return all(Judge(rules).holds(self.subject, facts) for facts in self.facts(rules))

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
