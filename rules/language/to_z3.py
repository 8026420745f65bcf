"""The logical back end: the same expressions as terms for z3.

A missing fact becomes a free variable, so z3 proves only what holds whatever its value.
Text never reaches the solver: each distinct word is given a number.
"""

from __future__ import annotations

from fractions import Fraction

from dassa.rules.language import terms as smt
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.terms import Symbolic, Term
from dassa.rules.language.tree import Constant, Definition, Fact, Node, Operation, Parameter, names_in
from dassa.rules.language.types import Type
from dassa.rules.language.values import Value, exact
from dassa.rules.language.working_days import CALENDAR_FUNCTIONS

_NAMES = {"==": "=", "!=": "distinct", "if": "ite"}
# What a variable holds: `bool`, `int` or `Fraction`.
Sort = type[int | Fraction]
_SORTS = {bool: "Bool", int: "Int", Fraction: "Real"}


def _sort(type_: Type) -> Sort:
    return bool if type_.kind == "flag" else int if type_.kind == "text" else Fraction


class Script:
    """The declarations and assertions of one question.

    With `any_setting`, parameters and readings are unknowns too. With `loose_rounding`, z3 knows less of
    rounding than is true: what it then proves still holds, but an example that it finds may not be real.
    """

    def __init__(self, *, any_setting: bool = False, loose_rounding: bool = False) -> None:
        self.any_setting, self.loose_rounding = any_setting, loose_rounding
        self._roundings: dict[Term, list[tuple[Term, Term]]] = {}
        self._shared: dict[tuple[str, ...], Term] = {}
        self.lines: list[str] = []
        self.words: dict[str, int] = {}
        self.sorts: dict[Term, Sort] = {}
        self._names = 0

    def declare(self, sort: Sort) -> Term:
        self._names += 1
        self.sorts[name := Term(f"v{self._names}")] = sort
        self.lines.append(f"(declare-const {name} {_SORTS[sort]})")
        return name

    def define(self, term: Term, sort: Sort = Fraction) -> Term:
        """A short name for a term that is used more than once."""
        if not term.startswith("("):
            return term
        self._names += 1
        self.lines.append(f"(define-const d{self._names} {_SORTS[sort]} {term})")
        return Term(f"d{self._names}")

    def require(self, term: Term) -> None:
        self.lines.append(f"(assert {term})")

    def label(self, term: Term) -> Term:
        """A switch that asserts the term when it is assumed."""
        name = self.declare(bool)
        self.require(smt.implies(name, term))
        return name

    def unknown(self, type_: Type) -> Term:
        """A free value of this type."""
        if type_.whole or type_.kind == "date":
            return smt.as_real(self.declare(int))
        name = self.declare(_sort(type_))
        if type_.choices:
            self.require(smt.any_of(smt.equal(name, self.literal(choice, type_)) for choice in type_.choices))
        return name

    def unknown_fact(self, fact: Fact) -> Term:
        term = self.unknown(fact.type)
        for test, limit in ((smt.at_least, fact.at_least), (smt.at_most, fact.at_most)):
            if limit is not None:
                self.require(test(term, smt.number(limit)))
        return term

    def shared(self, key: tuple[str, ...], type_: Type) -> Term:
        """One unknown for each key, however often it is asked for."""
        if key not in self._shared:
            self._shared[key] = self.unknown(type_)
        return self._shared[key]

    def loosely_rounded(self, term: Term, scale: Term) -> Term:
        """Within half a unit of the last place, in the same order as other such roundings, and true at 0 and 1."""
        term, rounded = self.define(term), self.declare(Fraction)
        self.require(Term(f"(<= (- 0.5) (* (- {rounded} {term}) {scale}) 0.5)"))
        known = self._roundings.setdefault(scale, [(smt.ZERO, smt.ZERO), (smt.number(1), smt.number(1))])
        for other, other_rounded in known:
            for test in (smt.at_most, smt.at_least):
                self.require(smt.implies(test(term, other), test(rounded, other_rounded)))
        known.append((term, rounded))
        return rounded

    def literal(self, value: Value, type_: Type) -> Term:
        if value is None:
            return self.unknown(type_)
        if isinstance(value, bool):
            return smt.flag(value)
        if isinstance(value, str):
            return smt.integer(self.words.setdefault(value, len(self.words)))
        return smt.number(value)

    def row(self, facts: Facts) -> Row:
        return Row(self, facts)


class Row:
    """One row of facts, each a value or `Symbolic`."""

    def __init__(self, script: Script, facts: Facts) -> None:
        self.script = script
        self.facts = facts
        self._terms: dict[Node, Term] = {}

    def term(self, node: Node) -> Term:
        if node not in self._terms:
            self._terms[node] = self._build(node)
        return self._terms[node]

    def _build(self, node: Node) -> Term:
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
        return fact.term if isinstance(fact, Symbolic) else self.script.literal(exact(fact), node.type)

    def _parameter(self, node: Parameter) -> Term:
        literal = self.script.literal
        if self.script.any_setting or not node.settings:
            return self.script.shared((node.name, self.term(node.key) if node.key else ""), node.type)
        key = "" if node.key is None else self.facts.get(node.key.name) if isinstance(node.key, Fact) else None
        if isinstance(key, str):
            return literal(node.settings[key].value if key in node.settings else None, node.type)
        assert node.key is not None
        term = literal(None, node.type)
        for name, setting in node.settings.items():
            chosen = smt.equal(self.term(node.key), literal(name, node.key.type))
            term = smt.if_(chosen, literal(setting.value, node.type), term)
        return term

    def _operation(self, node: Operation) -> Term:
        name, define = node.operator, self.script.define
        if name == "given":
            assert isinstance(node.operands[0], Fact)
            fact = self.facts[node.operands[0].name]
            return fact.given if isinstance(fact, Symbolic) else smt.flag(fact is not None)
        terms = [self.term(operand) for operand in node.operands]
        if name in CALENDAR_FUNCTIONS:
            # z3 has no calendar: a date that it cannot be told is some unknown date.
            read = map(self.facts.get, names_in(node))
            known = not (self.script.any_setting or any(isinstance(each, Symbolic) for each in read))
            day = Interpreter(self.facts).value(node) if known else None
            return self.script.shared((name, *terms), node.type) if day is None else self.script.literal(day, node.type)
        if name in ("min", "max"):
            left, right = map(define, terms)
            return smt.if_((smt.at_most if name == "min" else smt.at_least)(left, right), left, right)
        if name == "multiple_of":
            return smt.applied("is_int", smt.over(*terms))
        if name == "round":
            places = node.operands[1]
            assert isinstance(places, Constant)
            scale = smt.number(10 ** int(places.value or 0))
            if self.script.loose_rounding:
                return self.script.loosely_rounded(terms[0], scale)
            scaled = define(smt.times(terms[0], scale))
            nearest = f"(ite (>= {scaled} 0.0) (to_int (+ {scaled} 0.5)) (- (to_int (- 0.5 {scaled}))))"
            return smt.over(smt.as_real(Term(nearest)), scale)
        return smt.applied(_NAMES.get(name, name), *terms)
