"""Two versions of the rulebook: proved equal, or with an input on which they differ."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Literal

from dassa.engine.judging.findings import Record
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language.ask import UndecidedError
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.terms import ZERO, Symbolic, all_of, distinct, equal
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.tree import Constant, Definition, Fact, Node, Parameter, children, walk
from dassa.rules.language.types import FLAG
from dassa.rules.language.unknowns import UnknownRow, describe, leaves
from dassa.rules.language.values import read_value, show

_ALWAYS = Constant(FLAG, True)


class Difference(Record):
    """`name` is a check's id, a value that the engine uses, or a setting that a procedure reads itself."""

    subject: str
    name: str
    result: Literal["differs", "equal", "undecided"]
    where: str = ""
    before: str = ""
    after: str = ""
    from_day: dt.date | None = None


@lru_cache(maxsize=20_000)
def _shape(node: Node) -> object:
    """Equal for two trees that are the same formula with the same values."""
    if isinstance(node, Parameter):
        own: object = node.name, tuple((key, setting.value) for key, setting in node.settings.items())
    elif isinstance(node, Constant):
        own = node.value
    else:
        own = node.name if isinstance(node, Fact | Definition) else node.operator
    return type(node), own, tuple(map(_shape, children(node)))


def compare(before: RulesInForce, after: RulesInForce, results: dict[str, list[str]]) -> Iterator[Difference]:
    """`results` names each subject's results. What is written the same in both is not listed."""
    read: set[str] = set()
    shown: set[str] = set()
    for subject, names in results.items():
        old, new = (
            {**{c.id: c.node for c in rules[subject].checks}, **{n: rules[subject].names[n] for n in names}}
            for rules in (before, after)
        )
        read |= {each.name for each in walk(*old.values(), *new.values()) if isinstance(each, Parameter)}
        for name in dict.fromkeys([*old, *new]):
            pair = old.get(name, _ALWAYS), new.get(name, _ALWAYS)
            if _shape(pair[0]) != _shape(pair[1]):
                yield (found := _difference(subject, name, pair, _examples(name, before, after)))
                if found.result == "differs":
                    shown |= {each.name for each in walk(*pair) if isinstance(each, Parameter)}
        yield from _reported_differently(before[subject], after[subject])
    # A procedure may read a setting too, so one that changes no formula is still not proved to change nothing.
    for name in sorted((before.parameters.keys() & after.parameters.keys()) - shown):
        if _shape(before.parameters[name]) != _shape(after.parameters[name]):
            was, now = (
                ", ".join(show(s.value, rules.parameters[name].type) for s in rules.parameters[name].settings.values())
                for rules in (before, after)
            )
            result: Literal["differs", "undecided"] = "undecided" if name in read else "differs"
            yield Difference(subject="", name=name, result=result, where="a procedure reads it", before=was, after=now)


def _reported_differently(before: SubjectRules, after: SubjectRules) -> Iterator[Difference]:
    """A check that fails on the same inputs may still be given another severity, or another sum at stake."""
    old, new = ({rule: w for c in each.checks for rule, w in c.wordings.items()} for each in (before, after))
    for rule, was, now in ((rule, old[rule], new[rule]) for rule in old if rule in new):
        differs = partial(Difference, subject=before.name, result="differs", where="the check fails")
        if was.severity != now.severity:
            yield differs(name=f"severity of {rule}", before=was.severity, after=now.severity)
        texts = [each.impact.text if each.impact else "not stated" for each in (was, now)]
        if texts[0] != texts[1] and was.impact and now.impact:
            yield _difference(before.name, f"impact of {rule}", (was.impact.node, now.impact.node), [])
        elif texts[0] != texts[1]:
            yield differs(name=f"impact of {rule}", before=texts[0], after=texts[1])


def _examples(name: str, *versions: RulesInForce) -> list[dict[str, str]]:
    rules = (rule for each in versions for rule in each.rules.values() if name == rule.id or name in rule.define)
    return [example.given for rule in rules for example in rule.examples]


def _telling_apart(row: UnknownRow, pair: tuple[Node, Node]) -> Facts | None:
    """An example that divides by zero shows nothing, so one with no zero is preferred to it."""
    apart = distinct(*map(row.term, pair))
    facts = row.example(apart)
    if facts is not None and any(Interpreter(facts).value(node) is None for node in pair):
        numbers = (fact for name, fact in row.facts.items() if row.nodes[name].type.kind == "number")
        no_zero = [distinct(fact.term, ZERO) for fact in numbers if isinstance(fact, Symbolic)]
        return row.example(all_of([apart, *no_zero])) or facts
    return facts


def _difference(subject: str, name: str, pair: tuple[Node, Node], examples: list[dict[str, str]]) -> Difference:
    difference = partial(Difference, subject=subject, name=name)

    def witness(facts: Facts) -> Difference | None:
        values = [Interpreter(facts).value(node) for node in pair]
        words = {"yes": "holds", "no": "fails"} if name != getattr(pair[0], "name", name) or "." in name else {}
        shown = (show(value, node.type) for value, node in zip(values, pair, strict=True))
        was, now = (words.get(text, text) for text in shown)
        differs = difference(result="differs", where=describe(facts, pair), before=was, after=now)
        return differs if values[0] != values[1] else None

    # Parts that are the same in both can be left as unknowns, which is quicker and gives a shorter example.
    shapes = [{each.name: _shape(each) for each in walk(node) if isinstance(each, Definition)} for node in pair]
    same = [name for name, shape in shapes[0].items() if shapes[1].get(name) == shape]
    for free in (same, []):
        try:
            row = UnknownRow(Script(), pair, free=free)
            facts = _telling_apart(row, pair)
        except UndecidedError:
            continue
        if facts is None:
            return difference(result="equal")
        if (found := witness(facts)) and (not free or _reachable(pair, facts, free)):
            return found
    # z3 has no calendar, so a changed deadline is shown by the rules' own examples.
    for given in examples:
        texts = ((node, given.get(node.name, "missing")) for node in leaves(pair, given))
        example = {node.name: None if text == "missing" else read_value(text, node.type) for node, text in texts}
        if found := witness(example):
            return found
    return difference(result="undecided")


def _reachable(pair: tuple[Node, Node], facts: Facts, free: list[str]) -> bool:
    """Is there an input that gives the unknown parts these values?"""
    parts = [node for node in leaves(pair, free) if isinstance(node, Definition)]
    known = {name: value for name, value in facts.items() if name not in free}
    row = UnknownRow(Script(), parts, known)
    pins = all_of(equal(row.term(node), row.script.literal(facts[node.name], node.type)) for node in parts)
    try:
        return row.possible(pins)
    except UndecidedError:
        return False
