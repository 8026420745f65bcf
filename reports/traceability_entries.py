"""The entries of the traceability report, which its page and its workbook both show."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from attrs import frozen

from dassa.reports.rule_runs import AuditRuns, Runs
from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed
from dassa.rules.language.values import show
from dassa.rules.language.words import Line, in_words, opening
from dassa.rules.schema import Dated, Rule, Severity
from dassa.rules.traceability import Compiled, compiled, implementation_of, readings_of, tests_of


@frozen
class Statement:
    """One formula of a rule. `lines` is empty for a version that is never in force, as it is never compiled."""

    lines: tuple[Line, ...]
    exact: str
    meaning: str = ""


@frozen
class RuleEntry:
    rule: Rule
    kind: str
    stage: str
    in_force: bool
    dates: str
    subject: str
    statements: tuple[Statement, ...]
    implementation: str
    tests: Sequence[str]
    exceptions: Sequence[str]
    readings: Sequence[str]
    parameters: frozenset[str]
    runs: Runs | None
    # Why there is no count, where there is an audit.
    no_count: str
    findings: Counter[Severity]

    @property
    def status(self) -> str:
        return self.rule.status if self.in_force or self.rule.status == "withdrawn" else "replaced"


@frozen
class ValueEntry:
    """One dated entry of a parameter. `values` is by choice, or under the empty name where there is only one."""

    name: str
    title: str
    values: dict[str, str]
    dates: str
    clause: str
    status: str
    used_by: Sequence[str]


def _dates(dated: Dated) -> str:
    limits = (("from", dated.start), ("until", dated.until), ("approved on", dated.approved_on))
    return ", ".join(f"{word} {day}" for word, day in limits if day)


def rule_entries(book: Rulebook, audit: AuditRuns | None) -> list[RuleEntry]:
    """Each version of each rule, stage by stage."""
    dated = {name for name, each in book.parameters.items() if any(v.start or v.until for v in each.history)}
    entries = [_rule_entry(book, placed, dated, audit) for placed in book.rules]
    order = [*{**book.stages, **book.topics}, ""]
    return sorted(entries, key=lambda entry: order.index(entry.stage))


def _stage(book: Rulebook, placed: Placed, subject: str) -> str:
    """That of the rule's file. An overlay's rule goes with the rule that it amends, or with its subject."""
    related = (placed.rule.id, placed.rule.exception_to)
    files = [each.place.document.content for each in (placed, *book.rules) if each.rule.id in related]
    stages = [content.get("stage") for content in files if isinstance(content, dict)]
    stages += [book.subjects[subject].stage] if subject else []
    return next((str(stage) for stage in stages if stage in {**book.stages, **book.topics}), "")


def _rule_entry(book: Rulebook, placed: Placed, dated: set[str], audit: AuditRuns | None) -> RuleEntry:
    rule, version = placed.rule, compiled(book, placed)
    kind = "declared" if rule.declared else "check" if rule.require else "calculation" if rule.define else "procedure"
    subject = version.subject if version else ""
    counted = audit if version else None
    runs = (counted.runs or {}).get(rule.id) if counted else None
    if counted is None or runs:
        no_count = ""
    elif not rule.require:
        no_count = f"a {kind} has no count of its own"
    elif counted.runs is None:
        no_count = "the audit kept no counts"
    else:
        no_count = f"counted with {rule.exception_to}" if rule.exception_to else "did not run"
    exceptions = [each.rule.id for each in book.rules if each.rule.exception_to == rule.id and compiled(book, each)]
    return RuleEntry(
        rule=rule,
        kind=kind,
        stage=_stage(book, placed, subject),
        in_force=version is not None,
        dates=_dates(rule),
        subject=book.subjects[subject].about if subject else "",
        statements=tuple(_statements(book, rule, version, dated) if version else _as_written(rule)),
        implementation=rule.computed_by or f"{implementation_of(placed)}, line {placed.place.line}",
        tests=tests_of(placed),
        exceptions=list(dict.fromkeys(exceptions)),
        readings=readings_of(book, placed),
        parameters=frozenset(node.name for node in version.settings()) if version else frozenset(),
        runs=runs,
        no_count=no_count,
        findings=counted.findings.get(rule.id, Counter()) if counted else Counter(),
    )


def _as_written(rule: Rule) -> Iterator[Statement]:
    definitions = (f"{name} = {text}" for name, text in rule.define.items())
    texts = [rule.when and f"when {rule.when}", rule.require, *definitions]
    return (Statement((), text) for text in texts if text)


def _meanings(book: Rulebook, subject: str) -> dict[str, str]:
    entry = book.subjects[subject]
    inherited = {name: about for parent in entry.includes for name, about in _meanings(book, parent).items()}
    return inherited | {name: result.about for name, result in entry.results.items()}


def _statements(book: Rulebook, rule: Rule, version: Compiled, dated: set[str]) -> Iterator[Statement]:
    if not version.formulas:
        return
    meanings = _meanings(book, version.subject)
    _, first = next(iter(version.formulas.values()))
    if first.when:
        lines = in_words(first.when.node, "This applies only where ", meanings=meanings, dated=dated)
        yield Statement(lines, f"when {first.when.text}")
    if rule.require:
        # A check that only raises a note, or stops the audit short, places no duty on anyone.
        lead = "It is required that " if rule.severity == "breach" else "The test is that "
        lead = "The audited party must declare that " if rule.declared else lead
        yield Statement(in_words(first.body.node, lead, meanings=meanings, dated=dated), rule.require)
    for name, text in rule.define.items():
        node, own = version.formulas[name]
        lines = in_words(own.body.node, *opening(node, meanings), meanings=meanings, dated=dated)
        yield Statement(lines, f"{name} = {text}", rule.meaning.get(name, ""))


def users(name: str, rules: Sequence[RuleEntry]) -> list[str]:
    """The rules in force that name a parameter or a reading."""
    found = (each.rule.id for each in rules if each.in_force and (name in each.parameters or name in each.readings))
    return list(dict.fromkeys(found))


def value_entries(book: Rulebook, rules: Sequence[RuleEntry]) -> list[ValueEntry]:
    entries = []
    for name, parameter in book.parameters.items():
        if parameter.is_reading:
            continue
        used_by = users(name, rules)
        for dated in parameter.history:
            values = {key: show(parameter.read(text), parameter.type) for key, text in dated.value.items()}
            entries.append(
                ValueEntry(name, parameter.title, values, _dates(dated), dated.clause, dated.status, used_by)
            )
        if not parameter.history:
            entries.append(ValueEntry(name, parameter.title, {"": "none"}, "", "", "no value", used_by))
    return entries
