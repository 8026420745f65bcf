"""Checks the rules of one day against their subjects, and turns them into typed trees."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TypeVar

from attrs import evolve, frozen

from dassa.rules.document import Place
from dassa.rules.in_force import Check, SubjectRules, Wording
from dassa.rules.language import tree
from dassa.rules.language.parse import parse, parse_message
from dassa.rules.language.signatures import expect, suggest
from dassa.rules.language.tree import Definition, Fact, Formula, Message, Node, Operation, Parameter, Provision
from dassa.rules.language.types import FLAG, LanguageError, Type, parse_type
from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.schema import Rule, Subject

MAX_CHAIN = 30

T = TypeVar("T")


@frozen
class Placed:
    """A rule and where it is written."""

    rule: Rule
    place: Place
    overlay: bool = False


class _ReportedError(Exception):
    """The cause is on the list already; what depends on it adds nothing."""


class CompiledSubjects(Mapping[str, SubjectRules]):
    """A subject is compiled when it is first used. Going through them all raises InputError for every fault."""

    def __init__(self, compiler: Compiler) -> None:
        self._compiler = compiler
        self._compiled: dict[str, SubjectRules] = {}

    def _compile(self, names: Iterable[str]) -> None:
        self._compiled |= {name: self._compiler.subject(name) for name in names if name not in self._compiled}
        if problems := self._compiler.problems:
            raise InputError(sorted(problems, key=lambda problem: (problem.file, problem.line or 0)))

    def __getitem__(self, name: str) -> SubjectRules:
        if name not in self._compiled:
            self._compile([name])
        return self._compiled[name]

    def __iter__(self) -> Iterator[str]:
        self._compile(self._compiler.subjects)
        return iter(self._compiler.subjects)

    def __len__(self) -> int:
        return len(self._compiler.subjects)


def _never_ends(node: Node) -> bool:
    """Could the number have endless decimals?"""
    if node.type.kind != "number":
        return False
    if isinstance(node, Operation):
        if node.operator == "round":
            return False
        if node.operator == "/" or any(each.type.kind.endswith(("time", "clock")) for each in node.operands):
            return True
    return any(map(_never_ends, tree.children(node)))


class Compiler:
    def __init__(
        self,
        rules: Mapping[str, Placed],
        parameters: Mapping[str, Parameter],
        subjects: Mapping[str, Subject],
        lists: Mapping[str, tuple[str, ...]],
    ) -> None:
        self.parameters, self.subjects, self.lists = parameters, subjects, lists
        self.rules = {name: placed.rule for name, placed in rules.items()}
        self.problems: list[Problem] = []
        self.exceptions: dict[str, list[Placed]] = defaultdict(list)
        self.checks: dict[str, list[Placed]] = defaultdict(list)
        self.definers: dict[tuple[str, str], Placed] = {}
        self._nodes: dict[tuple[str, str], Fact | Definition | None] = {}
        self._owners: dict[str, dict[str, str]] = {}
        self._open: list[tuple[str, str]] = []
        self._lineages: dict[str, list[str]] = {}
        self._lineages = {name: self._lineage(name) for name in subjects}
        for placed in rules.values():
            try:
                self._file(placed)
            except LanguageError as error:
                self.problems.append(placed.place.problem(error.cause, error.hint))

    def _file(self, placed: Placed) -> None:
        rule = placed.rule
        for reading in rule.readings:
            if reading not in self.parameters or not self.parameters[reading].is_reading:
                raise LanguageError(f"{quoted(reading)} is not a reading", "declare it under `readings`")
        subject = self.subjects.get(base_of(rule, self.rules).for_each or "")
        if rule.severity != "breach" and subject and subject.decides_validity:
            raise LanguageError(f"failing this check makes {subject.about} invalid, so it cannot have a `severity`")
        if rule.exception_to:
            _check_exception(rule, self.rules)
            self.exceptions[rule.exception_to].append(placed)
        elif rule.for_each:
            if rule.for_each not in self.subjects:
                hint = suggest(rule.for_each, list(self.subjects))
                raise LanguageError(f"{quoted(rule.for_each)} is not a subject", hint)
            if rule.require:
                if not self.subjects[rule.for_each].stage:
                    raise LanguageError(f"`{rule.for_each}` is only calculated, so nothing can be required of it")
                self.checks[rule.for_each].append(placed)
            heirs = [s for s, line in self._lineages.items() if rule.for_each in line] if rule.define else []
            related = heirs + self._lineage(rule.for_each)
            for name in rule.define:
                if name in self.parameters or any(
                    (other, name) in self.definers or name in self.subjects[other].facts for other in related
                ):
                    hint = "choose another name, write an exception, or give this rule the id of the one it replaces"
                    raise LanguageError(f"`{name}` already has a meaning for `{rule.for_each}`", hint)
                self.definers[rule.for_each, name] = placed

    def _lineage(self, subject: str) -> list[str]:
        parents = self.subjects[subject].includes
        return self._lineages.get(subject) or [subject, *(each for parent in parents for each in self._lineage(parent))]

    def _visible(self, subject: str) -> dict[str, str]:
        """Each name that the subject's rules may use, with the subject that owns it."""
        if subject not in self._owners:
            lineage = self._lineage(subject)
            owners = {name: owner for owner in reversed(lineage) for name in self.subjects[owner].facts}
            self._owners[subject] = owners | {name: owner for owner, name in self.definers if owner in lineage}
        return self._owners[subject]

    def subject(self, subject: str) -> SubjectRules:
        entry = self.subjects[subject]
        for name in entry.results:
            if (subject, name) not in self.definers:
                cause = f"no rule in force defines `{name}` for `{subject}`, and the engine needs it"
                self.problems.append(Problem("the rulebook", cause, "keep it in the rule that you replace"))
        names = {name: node for name, owner in self._visible(subject).items() if (node := self._named(owner, name))}
        checks = [self._check(subject, placed) for placed in self.checks[subject]]
        return SubjectRules(subject, entry.stage, names, tuple(filter(None, checks)), self._sayings(subject))

    def _sayings(self, subject: str) -> dict[tuple[str, str], Message]:
        """Read after the definitions, since a sentence may quote the very name that it is about."""
        sayings = {}
        lineage = self._lineage(subject)
        definers = [(owner, placed) for (owner, _), placed in self.definers.items() if owner in lineage]
        waiting = list({placed.rule.id: (owner, placed) for owner, placed in definers}.values())
        while waiting:
            owner, placed = waiting.pop()
            waiting += [(owner, exception) for exception in self.exceptions[placed.rule.id]]
            for name, text in placed.rule.says.items():
                with suppress(_ReportedError):
                    build = partial(parse_message, text, partial(self._resolve, owner))
                    sayings[placed.rule.id, name] = self._attempt(placed.place.at("says", name), build)
        return sayings

    def _resolve(self, subject: str, name: str) -> Node:
        owners = self._visible(subject)
        if name not in owners:
            if name in self.parameters:
                return self.parameters[name]
            hint = suggest(name, [*owners, *self.parameters])
            hint = hint if hint.endswith("?") else f"`dassa rules show {subject}` lists the names; text needs quotes"
            raise LanguageError(f"{quoted(name)} is not known for `{subject}`", hint)
        if (owners[name], name) in self._open:
            raise LanguageError(f"`{name}` is defined in terms of itself")
        if len(self._open) > MAX_CHAIN:
            raise LanguageError(f"`{name}` ends a chain of more than {MAX_CHAIN} definitions")
        node = self._named(owners[name], name)
        if node is None:
            raise _ReportedError
        return node

    def _named(self, owner: str, name: str) -> Fact | Definition | None:
        key = owner, name
        if key not in self._nodes:
            fact = self.subjects[owner].facts.get(name)
            if fact:
                type_ = parse_type(fact.type, self.lists)
                limits = [None if each is None else Fraction(each) for each in (fact.at_least, fact.at_most)]
                self._nodes[key] = Fact(type_, name, fact.about, fact.optional, fact.table, fact.if_missing, *limits)
            else:
                self._open.append(key)
                try:
                    self._nodes[key] = self._definition(owner, name)
                except _ReportedError:
                    self._nodes[key] = None
                self._open.pop()
        return self._nodes[key]

    def _definition(self, subject: str, name: str) -> Definition:
        result = self.subjects[subject].results.get(name)
        declared = parse_type(result.type, self.lists) if result else None
        provision = self._provision(subject, self.definers[subject, name], name, declared)
        return Definition(declared or _widest(provision), name, provision)

    def _provision(self, subject: str, placed: Placed, name: str | None, wanted: Type | None) -> Provision:
        """The formula for `name` (or the requirement, where there is no name), with its exceptions."""
        rule = placed.rule
        place = placed.place.at("define", name) if name else placed.place.at("require")
        body = self._formula(subject, place, rule.define[name] if name else rule.require or "", wanted)
        if name in self.subjects[subject].results and _never_ends(body.node):
            cause = f"`{name}` could have endless decimals, and the engine stores it exactly"
            self.problems.append(place.problem(cause, "say how it is rounded, as in round(a / b, 2)"))
        when = self._formula(subject, placed.place.at("when"), rule.when, FLAG) if rule.when else None
        exceptions = tuple(
            self._provision(subject, each, name, wanted or evolve(body.node.type, choices=()))
            for each in self.exceptions[rule.id]
            if name is None or name in each.rule.define
        )
        title = rule.meaning.get(name or "", rule.title)
        return Provision(rule.id, rule.clause[0], title, when, body, exceptions, rule.readings)

    def _check(self, subject: str, placed: Placed) -> Check | None:
        try:
            node = Definition(FLAG, placed.rule.id, self._provision(subject, placed, None, FLAG))
            return Check(node, self._wordings(subject, placed, None))
        except _ReportedError:
            return None

    def _wordings(self, subject: str, placed: Placed, base: Wording | None) -> dict[str, Wording]:
        rule, place = placed.rule, placed.place
        message = Message((f"this does not hold: {rule.title}",))
        if rule.otherwise:
            build = partial(parse_message, rule.otherwise, partial(self._resolve, subject))
            message = self._attempt(place.at("otherwise"), build)
        published = self._formula(subject, place.at("published"), rule.published, None) if rule.published else None
        expected = self._formula(subject, place.at("expected"), rule.expected, None) if rule.expected else None
        impact = self._formula(subject, place.at("impact"), rule.impact, parse_type("EUR", {})) if rule.impact else None
        severity = base.severity if base and "severity" not in rule.model_fields_set else rule.severity
        wording = Wording(severity, message, published, expected, impact)
        wordings = {rule.id: wording}
        for exception in self.exceptions[rule.id]:
            wordings |= self._wordings(subject, exception, wording)
        return wordings

    def _formula(self, subject: str, place: Place, text: str, wanted: Type | None) -> Formula:
        formula = self._attempt(place, lambda: parse(text, partial(self._resolve, subject)))
        if wanted is not None:
            self._attempt(place, lambda: expect(formula.node, wanted))
        return formula

    def _attempt(self, place: Place, build: Callable[[], T]) -> T:
        try:
            return build()
        except LanguageError as error:
            self.problems.append(place.problem(error.cause, error.hint))
            raise _ReportedError from None


def _widest(provision: Provision) -> Type:
    """The type of a name that no subject declares: that of its formulas."""
    types = [each.body.node.type for each in provision.family()]
    type_ = next((each for each in types if each.unit is not None), types[0])
    choices = type_.choices if all(each.choices == type_.choices for each in types) else ()
    return evolve(type_, whole=all(each.whole for each in types), choices=choices)


def base_of(rule: Rule, rules: Mapping[str, Rule]) -> Rule:
    """The rule at the head of a chain of exceptions."""
    for _ in range(MAX_CHAIN):
        rule = rules.get(rule.exception_to or "", rule)
    return rule


def _check_exception(rule: Rule, rules: Mapping[str, Rule]) -> None:
    chain = [rule]
    while (parent := chain[-1].exception_to) is not None:
        if parent not in rules:
            raise LanguageError(f"{quoted(parent)} is not a rule in force", "`dassa rules list` gives the ids")
        if rules[parent] in chain or len(chain) > MAX_CHAIN:
            raise LanguageError(f"`{rule.id}` is an exception to itself, or to too long a chain of exceptions")
        chain.append(rules[parent])
    base = chain[1]
    if rule.for_each and rule.for_each != chain[-1].for_each:
        raise LanguageError(f"`{base.id}` is about `{chain[-1].for_each}`, and so must its exception be")
    if bool(rule.require) != bool(base.require) or not rule.define.keys() <= base.define.keys():
        does = (
            f"defines {', '.join(base.define)}" if base.define else "is a check" if base.require else "is a procedure"
        )
        raise LanguageError(f"`{base.id}` {does}, and its exception can only change that")
