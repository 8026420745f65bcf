"""Asking the rules for a figure that trading acts on."""

from __future__ import annotations

from fractions import Fraction

from dassa.engine.judging.judge import Fault, UncheckableError
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language.interpret import Facts


def figure(subject: SubjectRules, name: str, facts: Facts) -> Fraction:
    """One that is missing leaves the auction's trading unchecked."""
    if (value := subject.number(name, facts)) is None:
        step = subject.trace(name, facts)
        raise UncheckableError(step.rule, f"`{name}` is not known, as {'; '.join(step.gaps())}")
    return value


def citing(fault: Fault, rules: RulesInForce, rule: str | None) -> Fault:
    """A check that serves several provisions cites the one that was broken."""
    if rule is None or rule not in rules.rules or fault.finding.rule in rules.amended:
        return fault
    return fault.but(clause=rules.rules[rule].clause[0])
