"""Applies the checks of a subject to rows, and words each failure as a finding."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import polars as pl
from attrs import define, evolve, field, frozen

from dassa.engine.case.case import PLACE
from dassa.engine.judging.compared import Compared
from dassa.engine.judging.findings import Finding, euro, lines_of, sentence
from dassa.rules.in_force import Check, RulesInForce, SubjectRules
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.trace import Step, Tracer
from dassa.rules.language.tree import Formula
from dassa.rules.schema import Severity

Origins = Mapping[str, Step]
# Called only for a row that fails, since the working behind its facts is costly to gather.
OriginsOf = Callable[[Facts], Origins]

_REFERENCES = ("bid_id", "order_id", "trade_id", "requirement", "category", "kind", "batch_at", "matter")


class UncheckableError(Exception):
    """A fact that a stage needs is missing, or a solver gave up."""

    def __init__(self, rule: str, cause: str) -> None:
        super().__init__(rule, cause)
        self.rule = rule
        self.cause = cause


def known(subject: SubjectRules, name: str, facts: Facts) -> Any:
    """A value that a procedure acts on. One that is missing must not be taken for a no, or for zero."""
    if name not in subject.names:
        raise UncheckableError("audit.published-in-full", f"no rule in force defines `{name}`")
    if (value := subject.value(name, facts)) is None:
        step = subject.trace(name, facts)
        raise UncheckableError(step.rule, f"`{name}` is not known, as {'; '.join(step.gaps())}")
    return value


def decide(subject: SubjectRules, name: str, facts: Facts) -> bool:
    return bool(known(subject, name, facts))


def needed(subject: SubjectRules, name: str, facts: Facts) -> Fraction:
    return Fraction(known(subject, name, facts))


def require_followed(rules: RulesInForce, procedure: str) -> None:
    """Raises UncheckableError where an overlay amends a rule that the procedure has built in."""
    if cause := rules.not_followed(procedure):
        raise UncheckableError(procedure, cause)


def require_kept(rules: RulesInForce, procedure: str, subject: str, rows: Iterable[Facts]) -> None:
    """Raises UncheckableError where a procedure's own answer breaks a check, which it then did not follow."""
    for facts in rows:
        for fault in Judge(rules).row(subject, facts):
            if fault.severity != "note":
                cause = (
                    f"the rule {fault.finding.rule} is not one that {procedure} can follow, and its answer breaks it"
                )
                raise UncheckableError(procedure, cause if fault.severity == "breach" else fault.cause)


@frozen(eq=False)
class Fault:
    """A finding, with the check and the facts from which z3 can explain it."""

    finding: Finding
    subject: str = ""
    check: Check | None = None
    facts: Facts = field(factory=dict)
    origins: Origins = field(factory=dict)
    # The rule's own words, before they are made into a sentence.
    cause: str = ""
    # Holds the working, so that whatever explains the fault need not do it again.
    tracer: Tracer | None = None
    # What the market's own explainer needs besides, such as the whole bid.
    about: object = None

    def but(self, **changes: Any) -> Fault:
        return evolve(self, finding=self.finding.but(**changes))

    @property
    def severity(self) -> Severity:
        return self.finding.severity


@define
class Judge:
    """`ran` and `failed` count rows, by rule."""

    rules: RulesInForce
    ran: Counter[str] = field(factory=Counter)
    failed: Counter[str] = field(factory=Counter)
    compared: Compared = field(factory=Compared)

    def verdicts(self, subject: str, frame: pl.DataFrame) -> pl.DataFrame:
        verdicts = self.rules[subject].verdicts(frame)
        for check, column in zip(self.rules[subject].checks, verdicts, strict=True):
            if not self.rules.rules[check.id].declared:
                self.compared.add_frame(self.rules[subject].stage, check, frame, column)
            self.ran[column.name] += len(column) - column.null_count()
            self.failed[column.name] += int((~column).sum())
        return verdicts

    def frame(self, subject: str, frame: pl.DataFrame, origins: OriginsOf | None = None) -> list[Fault]:
        if frame.is_empty():
            return []
        verdicts = self.verdicts(subject, frame)
        return [
            self.fault(subject, check, row, origins(row) if origins else {})
            for check in self.rules[subject].checks
            for row in frame.filter(verdicts[check.id].ne_missing(True)).iter_rows(named=True)
        ]

    def row(self, subject: str, facts: Facts, origins: OriginsOf | None = None) -> list[Fault]:
        interpreter, faults = Interpreter(facts), []
        for check in self.rules[subject].checks:
            holds = interpreter.value(check.node)
            declared, when = self.rules.rules[check.id].declared, check.node.provision.when
            self.ran[check.id] += holds is not None and not (declared and when and not interpreter.value(when.node))
            self.failed[check.id] += holds is False
            if holds is not None and not declared:
                self.compared.add_check(self.rules[subject].stage, check, interpreter)
            if not holds:
                faults.append(self.fault(subject, check, facts, origins(facts) if origins else {}))
        return faults

    def holds(self, subject: str, facts: Facts) -> bool:
        interpreter = Interpreter(facts)
        return all(interpreter.value(check.node) for check in self.rules[subject].checks)

    def fault(self, subject: str, check: Check, facts: Facts, origins: Origins) -> Fault:
        tracer = Tracer(facts, origins)
        step = tracer.step(check.node)
        if step.value:
            raise AssertionError(f"Polars and the interpreter disagree on {check.id}")
        wording = check.wordings[step.rule]

        def figure(formula: Formula | None) -> str | None:
            value = tracer.value(formula.node) if formula else None
            return None if formula is None or value is None else tracer.show(value, formula.node.type, unit=False)

        reference = next((str(facts[name]) for name in _REFERENCES if facts.get(name) is not None), None)
        decided = step.value is False
        cause = tracer.say(wording.message) if decided else "; ".join(step.gaps())
        impact = tracer.number(wording.impact.node) if decided and wording.impact else None
        place: dict[str, Any] = {name: facts.get(name) for name in (*PLACE, "unit")}
        about = f" for {reference}" if reference else ""
        finding = Finding(
            severity=wording.severity if decided else "unchecked",
            stage=self.rules[subject].stage,
            rule=step.rule,
            clause=self._clause(step, facts.get("falls_under")),
            **place,
            published=figure(wording.published),
            expected=figure(wording.expected) if decided else None,
            impact_eur=None if impact is None else euro(impact),
            readings=tuple(step.rests_on()),
            message=sentence(cause if decided else f"the rule {step.rule} could not be checked{about}: {cause}"),
            reference=reference,
            derivation=lines_of(step),
        )
        return Fault(finding, subject, check, facts, origins, cause, tracer)

    def _clause(self, step: Step, falls_under: str | Sequence[str] | None) -> str:
        """A row may say, in `falls_under`, which clause its finding cites.

        One clause is that broken, for a check that only sums up others. Of a list, the rule's first match is taken.
        """
        if isinstance(falls_under, str):
            return falls_under if step.value is False else step.clause
        return next((each for each in falls_under or () if each in self.rules.rules[step.rule].clause), step.clause)

    def remark(
        self, severity: Severity, stage: str, rule: str, key: Sequence[Any] | None, message: str, **details: Any
    ) -> Fault:
        """A finding that a registered procedure makes itself."""
        entry = self.rules.cited(rule)
        finding = Finding(
            severity=severity,
            stage=stage,
            rule=rule,
            clause=entry.clause[0] if entry else "",
            **dict(zip(PLACE, key or (), strict=False)),
            readings=entry.readings if entry else (),
            message=sentence(message),
            **details,
        )
        return Fault(finding, cause=message)
