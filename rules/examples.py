"""Runs the examples inside each rule, on all three back ends."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping

import polars as pl

from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed, base_of
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language import to_polars
from dassa.rules.language.ask import Question
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.signatures import suggest
from dassa.rules.language.terms import not_
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.tree import Constant, Definition, Fact, Operation, names_in
from dassa.rules.language.types import FLAG, LanguageError, Type
from dassa.rules.language.values import Value, read_value, show
from dassa.rules.parameters import Override
from dassa.rules.problems import Problem, quoted
from dassa.rules.schema import Example, Rule


def failed_examples(book: Rulebook, placed: Placed) -> Iterator[Problem]:
    for index, example in enumerate(placed.rule.examples):
        try:
            _run(book, placed.rule, example)
        except LanguageError as error:
            cause = f"example {index + 1} of `{placed.rule.id}` fails: {error.cause}"
            yield placed.place.at("examples", index).problem(cause, error.hint)


def _run(book: Rulebook, rule: Rule, example: Example) -> None:
    for name, text in example.settings.items():
        book.check_override(name, text)
    book = book.overridden(Override(name, text, "example") for name, text in example.settings.items())
    rules = book.on(example.on or rule.start or dt.date.min)
    if rules.rules.get(rule.id) != rule:
        raise LanguageError("this version of the rule is not in force on the example's day", "date it with `on`")
    subject = rules[base_of(rule, rules.rules).for_each or ""]
    facts: dict[str, Value] = {name: None for name, node in subject.names.items() if isinstance(node, Fact)}
    facts |= {name: _read(text, _node(subject, name).type) for name, text in example.given.items()}
    for node, wanted in _expectations(rules, subject, rule, example):
        found = Interpreter(facts).value(node)
        if found != wanted:
            raise LanguageError(f"`{node.name}` is {show(found, node.type)}, not {show(wanted, node.type)}")
        types = {name: subject.names[name].type for name in facts}
        if not back_ends_agree(node, facts, types):
            raise LanguageError(f"Polars, z3 and the interpreter do not agree on `{node.name}`")


def _expectations(
    rules: RulesInForce, subject: SubjectRules, rule: Rule, example: Example
) -> Iterator[tuple[Fact | Definition, Value]]:
    if example.holds is not None:
        if not rule.require:
            raise LanguageError("the rule defines values, so its example needs `gives`")
        check = next(check for check in subject.checks if check.id == base_of(rule, rules.rules).id)
        yield check.node, {"true": True, "false": False, "unchecked": None}[example.holds]
    for name, text in example.gives.items():
        if name in example.given:
            raise LanguageError(f"{quoted(name)} is both given and expected")
        yield _node(subject, name), _read(text, _node(subject, name).type)


def _node(subject: SubjectRules, name: str) -> Fact | Definition:
    if name not in subject.names:
        raise LanguageError(f"{quoted(name)} is not known for `{subject.name}`", suggest(name, list(subject.names)))
    return subject.names[name]


def _read(text: str, type_: Type) -> Value:
    return None if text == "missing" else read_value(text, type_)


def back_ends_agree(node: Fact | Definition, facts: Mapping[str, Value], types: Mapping[str, Type]) -> bool:
    """Do Polars and z3 give the interpreter's answer for this row?"""
    wanted = Interpreter(facts).value(node)
    equal = Operation(FLAG, "==", (node, node if wanted is None else Constant(node.type, wanted)))
    used = names_in(node) & facts.keys()
    frame = pl.DataFrame([pl.Series(" row", [1]), *(to_polars.series(n, [facts[n]], types[n]) for n in used)])
    in_polars = to_polars.evaluate(frame, {" equal": equal})[" equal"][0]
    if wanted is None:
        return in_polars is None
    script = Script()
    return in_polars is True and Question(script).rules_out(not_(script.row(facts).term(equal)))
