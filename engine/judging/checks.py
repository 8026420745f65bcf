"""Turns what a market gives to be checked into faults."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dassa.engine.case.case import Selection
from dassa.engine.judging.findings import Finding, sentence
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.work import Work
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.terms import all_of, not_
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.unknowns import UnknownRow

# A fault is explained from its check and facts. A bare finding is reported as it is, if it is in the selection.
Check = Worksheet | Fault | Finding
SECOND_OPINION = "audit.second-opinion"
DISAGREE_ON = "z3 and the audit disagree on"
NOT_CONFIRMED = "z3 reached its work limit, so it has not confirmed"


def judged(
    checks: Iterable[Check],
    book: Rulebook,
    selection: Selection,
    work: Work,
    *,
    in_full: int = 40,
    z3_all: bool = False,
) -> Iterator[Fault]:
    """Only the first `in_full` faults of a worksheet keep what z3 needs to explain them."""
    for each in checks:
        if isinstance(each, Worksheet):
            sheet, judge = each.select(selection), work.judge(book.on(each.day))
            for index, fault in enumerate(sheet.faults(judge)):
                yield whatever_is_missing(fault) if index < in_full else Fault(fault.finding)
            yield from _dissent(sheet, judge) if z3_all else ()
        elif isinstance(each, Fault):
            yield each
        elif selection.covers(dict(each)):
            yield Fault(each)


def whatever_is_missing(fault: Fault) -> Fault:
    """An unchecked finding becomes a breach if its check fails for every value of the facts that it lacks."""
    finding = fault.finding
    if fault.severity != "unchecked" or fault.check is None or fault.check.wordings[finding.rule].severity != "breach":
        return fault
    row = UnknownRow(Script(), [fault.check.node], fault.facts)
    if not row.rules_out(row.term(fault.check.node)):
        return fault
    about = f" for {finding.reference}" if finding.reference else ""
    figure = f"the published figure of {finding.published}" if finding.published else "what is published"
    message = f"{figure}{about} breaks the rule {finding.rule} whatever is missing ({fault.cause})"
    return Fault(finding.but(severity="breach", message=sentence(message)))


def _dissent(sheet: Worksheet, judge: Judge) -> Iterator[Fault]:
    """Puts each decided verdict to z3, which must find it possible on the same facts."""
    subject, script, agreed = judge.rules[sheet.subject], Script(), []
    for facts in sheet.facts(judge.rules) if subject.checks else ():
        row, interpreter = script.row(facts), Interpreter(facts)
        for check in subject.checks:
            if (holds := interpreter.value(check.node)) is not None:
                agreed.append(row.term(check.node) if holds else not_(row.term(check.node)))
    try:
        cause = "" if not agreed or Question(script).allows(all_of(agreed)) else DISAGREE_ON
    except UndecidedError:
        cause = NOT_CONFIRMED
    if cause:
        yield judge.remark("unchecked", subject.stage, SECOND_OPINION, None, f"{cause} the checks of `{subject.name}`")
