"""The rules of one trading day, compiled and ready to apply."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import polars as pl
from attrs import frozen

from dassa.rules.language import to_polars
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.linear import Constraint, Lineariser, NotLinearError
from dassa.rules.language.trace import Step, Tracer
from dassa.rules.language.tree import Definition, Fact, Formula, Message, Node, Parameter, walk
from dassa.rules.language.values import Value
from dassa.rules.problems import InputError, Problem
from dassa.rules.schema import Rule, Severity


@frozen(eq=False)
class Wording:
    """What to report when a check fails."""

    severity: Severity
    message: Message
    published: Formula | None
    expected: Formula | None
    impact: Formula | None


@frozen(eq=False)
class Check:
    """A requirement with its exceptions. `wordings` has an entry for each of their rules."""

    node: Definition
    wordings: Mapping[str, Wording]

    @property
    def id(self) -> str:
        return self.node.name


@frozen(eq=False)
class SubjectRules:
    """All that the rules say of one kind of thing."""

    name: str
    stage: str
    names: Mapping[str, Fact | Definition]
    checks: tuple[Check, ...]
    sayings: Mapping[tuple[str, str], Message]

    def nodes(self) -> tuple[Fact | Definition, ...]:
        return (*self.names.values(), *(check.node for check in self.checks))

    def define(self, frame: pl.DataFrame, *names: str) -> pl.DataFrame:
        return to_polars.evaluate(frame, {name: self.names[name] for name in names})

    def verdicts(self, frame: pl.DataFrame) -> pl.DataFrame:
        """A column for each check, named by its rule: true, false, or null where it cannot be told."""
        outputs: dict[str, Node] = {f"holds {check.id}": check.node for check in self.checks}
        return to_polars.evaluate(frame, outputs).select(pl.col(name).alias(name[len("holds ") :]) for name in outputs)

    def inputs(self, row: Facts) -> Facts:
        """The row without the values that these rules gave it, so that they are worked out afresh."""
        return {name: value for name, value in row.items() if not isinstance(self.names.get(name), Definition)}

    def value(self, name: str, facts: Facts) -> Value:
        return Interpreter(facts).value(self.names[name])

    def number(self, name: str, facts: Facts) -> Fraction | None:
        return Interpreter(facts).number(self.names[name])

    def constraints(self, facts: Facts, built_in: Collection[str] = ()) -> list[Constraint]:
        """The checks as constraints on the facts that are `Linear`, bar those `built_in` to the optimiser.

        A check that is not linear is left out, so the optimiser's answer must still be judged.
        """
        lineariser, found = Lineariser(facts), []
        for check in self.checks:
            if check.id not in built_in and all(each.severity == "breach" for each in check.wordings.values()):
                with suppress(NotLinearError):
                    found += lineariser.constraints(check.node)
        return found

    def trace(self, name: str, facts: Facts, origins: Mapping[str, Step] | None = None) -> Step:
        return Tracer(facts, origins, self.sayings).step(self.names[name])


@frozen(eq=False)
class RulesInForce:
    rules: Mapping[str, Rule]
    parameters: Mapping[str, Parameter]
    subjects: Mapping[str, SubjectRules]
    lists: Mapping[str, tuple[str, ...]]
    stages: tuple[str, ...]
    # The rules that an overlay adds, replaces, withdraws or makes an exception to.
    amended: frozenset[str]
    # The rulebook's other rules: those withdrawn, or dated for other days.
    not_in_force: frozenset[str]

    def __getitem__(self, subject: str) -> SubjectRules:
        return self.subjects[subject]

    def cited(self, rule: str) -> Rule | None:
        """None for a rule that is not in force. Raises KeyError for an id that the rulebook does not have."""
        return None if rule in self.not_in_force else self.rules[rule]

    def value(self, name: str) -> Value:
        """A parameter, such as `bid_cap.POR`, or a reading."""
        parameter, _, key = name.partition(".")
        setting = self.parameters[parameter].settings.get(key)
        return None if setting is None else setting.value

    def number(self, name: str) -> Fraction:
        value = self.value(name)
        if not isinstance(value, Fraction):
            raise InputError([Problem("the rulebook", f"the parameter `{name}` has no value", "give it with --set")])
        return value

    def not_followed(self, procedure: str) -> str | None:
        """Why a procedure cannot be relied on: an overlay amends a rule that it `assumes`, or one behind that."""
        assumed = self.rules[procedure].assumes
        if self.amended and (changed := sorted(self.amended & self.behind(assumed))):
            return f"an overlay changes the rule {changed[0]}, and {procedure} cannot follow it"
        return None

    def amends(self, subject: str) -> bool:
        """Whether an overlay adds or changes a check of the subject, or a rule behind one."""
        return bool(self.amended and self.amended & self.behind(tuple(check.id for check in self[subject].checks)))

    @lru_cache(maxsize=256)  # noqa: B019 - a rulebook keeps its compiled rules anyway
    def behind(self, rules: tuple[str, ...]) -> frozenset[str]:
        """These rules, and each that defines a name which they use."""
        nodes = (node for subject in self.subjects.values() for node in subject.nodes())
        roots = [node for node in nodes if isinstance(node, Definition) and node.provision.rule in rules]
        used = (node.provision for node in walk(*roots) if isinstance(node, Definition))
        return frozenset({*rules, *(each.rule for provision in used for each in provision.family())})

    def procedure(self, rule: str, shown: str, *inputs: Step, name: str = "", value: Value = None) -> Step:
        """The step for something that a registered procedure worked out."""
        entry = self.rules[rule]
        value = shown if value is None else value
        cited = (entry.title, rule, entry.clause[0])
        return Step("rule", name or rule, value, shown, *cited, readings=entry.readings, inputs=inputs)
