"""Clauses and figures put to z3, which finds the fewest that cannot all be true."""

from __future__ import annotations

from dassa.engine.judging.findings import Statement
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.quick import QuickQuestion
from dassa.rules.language.terms import Term
from dassa.rules.language.to_z3 import Script


class Claims:
    """Statements, each with a label that puts it to z3."""

    def __init__(self, *, small: bool = True) -> None:
        self.script = Script()
        self.question = (QuickQuestion if small else Question)(self.script)
        self._statements: dict[Term, Statement] = {}

    def figure(self, text: str, term: Term) -> None:
        self._statements[self.script.label(term)] = Statement(kind="figure", text=text)

    def clause(self, rule: str, clause: str, text: str, term: Term) -> None:
        self._statements[self.script.label(term)] = Statement(kind="clause", text=text, rule=rule, clause=clause)

    def conflict(self, *, must: bool = True) -> tuple[Statement, ...]:
        """Clauses first. Empty where z3 reaches its limit, or finds none and none `must` be there."""
        try:
            labels = self.question.conflict(list(self._statements))
        except UndecidedError:
            return ()
        if labels is None and must:
            raise AssertionError("z3 finds no conflict where the interpreter found a fault")
        return tuple(sorted((self._statements[label] for label in labels or ()), key=lambda each: each.kind))
