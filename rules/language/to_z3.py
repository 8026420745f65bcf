"""The logical back end: the same expressions as SMT-LIB text, for z3.

A missing fact becomes a free variable, so z3 proves only what holds whatever its value.
Text never reaches the solver: each distinct word is given a number.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from attrs import frozen

from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.tree import Constant, Definition, Fact, Node, Operation, Parameter, walk
from dassa.rules.language.types import Type
from dassa.rules.language.values import Value, exact
from dassa.rules.language.working_days import CALENDAR_FUNCTIONS

_NAMES = {"==": "=", "!=": "distinct", "if": "ite"}


@frozen
class Term:
    """A fact that is an SMT term rather than a value. `given` says whether an optional fact applies."""

    text: str
    given: str = "true"


def number(value: Fraction | int) -> str:
    size = f"{abs(value.numerator)}.0"
    if value.denominator != 1:
        size = f"(/ {size} {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


def total(terms: Iterable[str]) -> str:
    return f"(+ 0.0 0.0 {' '.join(terms)})"


def all_of(terms: Iterable[str]) -> str:
    return f"(and true {' '.join(terms)})"


def any_of(terms: Iterable[str]) -> str:
    return f"(or false {' '.join(terms)})"


def _sort(type_: Type) -> str:
    return {"flag": "Bool", "text": "Int"}.get(type_.kind, "Real")


class Script:
    """The declarations and assertions of one question.

    With `any_setting`, parameters and readings are unknowns too. With `loose_rounding`, z3 knows less of
    rounding than is true: what it then proves still holds, but an example that it finds may not be real.
    """

    def __init__(self, *, any_setting: bool = False, loose_rounding: bool = False) -> None:
        self.any_setting, self.loose_rounding = any_setting, loose_rounding
        self._roundings: dict[str, list[tuple[str, str]]] = {}
        self._shared: dict[tuple[str, ...], str] = {}
        self.lines: list[str] = []
        self.words: dict[str, int] = {}
        self._names = 0

    def declare(self, sort: str) -> str:
        self._names += 1
        self.lines.append(f"(declare-const v{self._names} {sort})")
        return f"v{self._names}"

    def define(self, term: str, sort: str = "Real") -> str:
        """A short name for a term that is used more than once."""
        if not term.startswith("("):
            return term
        self._names += 1
        self.lines.append(f"(define-const d{self._names} {sort} {term})")
        return f"d{self._names}"

    def require(self, term: str) -> None:
        self.lines.append(f"(assert {term})")

    def label(self, term: str) -> str:
        """A switch that asserts the term when it is assumed."""
        name = self.declare("Bool")
        self.require(f"(=> {name} {term})")
        return name

    def unknown(self, type_: Type) -> str:
        """A free value of this type."""
        if type_.whole or type_.kind == "date":
            return f"(to_real {self.declare('Int')})"
        name = self.declare(_sort(type_))
        if type_.choices:
            self.require(any_of(f"(= {name} {self.literal(choice, type_)})" for choice in type_.choices))
        return name

    def unknown_fact(self, fact: Fact) -> str:
        term = self.unknown(fact.type)
        for test, limit in ((">=", fact.at_least), ("<=", fact.at_most)):
            if limit is not None:
                self.require(f"({test} {term} {number(limit)})")
        return term

    def shared(self, key: tuple[str, ...], type_: Type) -> str:
        """One unknown for each key, however often it is asked for."""
        if key not in self._shared:
            self._shared[key] = self.unknown(type_)
        return self._shared[key]

    def loosely_rounded(self, term: str, scale: str) -> str:
        """Within half a unit of the last place, in the same order as other such roundings, and true at 0 and 1."""
        term, rounded = self.define(term), self.declare("Real")
        self.require(f"(<= (- 0.5) (* (- {rounded} {term}) {scale}) 0.5)")
        known = self._roundings.setdefault(scale, [("0.0", "0.0"), ("1.0", "1.0")])
        for other, other_rounded in known:
            for test in ("<=", ">="):
                self.require(f"(=> ({test} {term} {other}) ({test} {rounded} {other_rounded}))")
        known.append((term, rounded))
        return rounded

    def literal(self, value: Value, type_: Type) -> str:
        if value is None:
            return self.unknown(type_)
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, str):
            return str(self.words.setdefault(value, len(self.words)))
        return number(value)

    def row(self, facts: Facts) -> Row:
        return Row(self, facts)


class Row:
    """One row of facts, each a value or a `Term`."""

    def __init__(self, script: Script, facts: Facts) -> None:
        self.script = script
        self.facts = facts
        self._terms: dict[Node, str] = {}

    def term(self, node: Node) -> str:
        if node not in self._terms:
            self._terms[node] = self._build(node)
        return self._terms[node]

    def _build(self, node: Node) -> str:
        if isinstance(node, Operation):
            return self._operation(node)
        if isinstance(node, Constant):
            return self.script.literal(node.value, node.type)
        if isinstance(node, Parameter):
            return self._parameter(node)
        if isinstance(node, Definition) and node.name not in self.facts:
            return self.script.define(self.term(node.body), _sort(node.type))
        fact = self.facts[node.name]
        if fact is None and isinstance(node, Fact):
            return self.script.unknown_fact(node)
        return fact.text if isinstance(fact, Term) else self.script.literal(exact(fact), node.type)

    def _parameter(self, node: Parameter) -> str:
        literal = self.script.literal
        if self.script.any_setting or not node.settings:
            return self.script.shared((node.name, self.term(node.key) if node.key else ""), node.type)
        key = "" if node.key is None else self.facts.get(node.key.name) if isinstance(node.key, Fact) else None
        if isinstance(key, str):
            return literal(node.settings[key].value if key in node.settings else None, node.type)
        assert node.key is not None
        term = literal(None, node.type)
        for name, setting in node.settings.items():
            chosen = f"(= {self.term(node.key)} {literal(name, node.key.type)})"
            term = f"(ite {chosen} {literal(setting.value, node.type)} {term})"
        return term

    def _operation(self, node: Operation) -> str:
        name, define = node.operator, self.script.define
        if name == "given":
            assert isinstance(node.operands[0], Fact)
            fact = self.facts[node.operands[0].name]
            return fact.given if isinstance(fact, Term) else "false" if fact is None else "true"
        terms = [self.term(operand) for operand in node.operands]
        if name in CALENDAR_FUNCTIONS:
            # z3 has no calendar: a date that it cannot be told is some unknown date.
            read = (self.facts.get(each.name) for each in walk(node) if isinstance(each, Fact | Definition))
            known = not (self.script.any_setting or any(isinstance(each, Term) for each in read))
            day = Interpreter(self.facts).value(node) if known else None
            return self.script.shared((name, *terms), node.type) if day is None else self.script.literal(day, node.type)
        if name in ("min", "max"):
            left, right = map(define, terms)
            return f"(ite ({'<=' if name == 'min' else '>='} {left} {right}) {left} {right})"
        if name == "multiple_of":
            return f"(is_int (/ {terms[0]} {terms[1]}))"
        if name == "round":
            places = node.operands[1]
            assert isinstance(places, Constant)
            scale = number(10 ** int(places.value or 0))
            if self.script.loose_rounding:
                return self.script.loosely_rounded(terms[0], scale)
            scaled = define(f"(* {terms[0]} {scale})")
            nearest = f"(ite (>= {scaled} 0.0) (to_int (+ {scaled} 0.5)) (- (to_int (- 0.5 {scaled}))))"
            return f"(/ (to_real {nearest}) {scale})"
        return f"({_NAMES.get(name, name)} {' '.join(terms)})"
