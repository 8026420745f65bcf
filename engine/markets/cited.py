"""A worksheet whose rows say which clause they fall under, and which published rows they stand for."""

from __future__ import annotations

from attrs import frozen

from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.worksheet import Worksheet


@frozen(eq=False)
class CitedSheet(Worksheet):
    """A row's `falls_under` lists clauses, of which a finding cites the first that its rule has.

    Its `stands_for` gives, by table, the published rows that its checks compare through a sum.
    """

    def faults(self, judge: Judge) -> list[Fault]:
        subject, found = judge.rules[self.subject], []
        for facts in self.facts(judge.rules) if subject.checks else ():
            faults = judge.row(self.subject, facts, self.origins)
            if all(fault.severity != "unchecked" for fault in faults):
                for table, numbers in facts.get("stands_for", {}).items():
                    judge.compared.add_rows(subject.stage, table, numbers)
            for fault in faults:
                own = judge.rules.rules[fault.finding.rule].clause
                clause = next((each for each in facts.get("falls_under", ()) if each in own), None)
                found.append(fault.but(clause=clause) if clause else fault)
        return found
