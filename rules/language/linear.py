"""A check as linear constraints, so that an optimiser takes its conditions from the rulebook.

Some facts of the row are sums of the optimiser's variables, which are whole numbers. The others decide each branch.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import product
from math import ceil, floor, gcd, lcm
from typing import Any, NamedTuple

from attrs import frozen

from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.tree import Definition, Fact, Node, Operation, names_in


class NotLinearError(Exception):
    """The check is no set of linear constraints on this row, or a fact that it needs is missing."""


@frozen(eq=False)
class Linear:
    """A constant, plus each variable times its coefficient."""

    terms: Mapping[Hashable, Fraction]
    constant: Fraction = Fraction(0)

    @classmethod
    def total(cls, parts: Iterable[Linear]) -> Linear:
        terms: dict[Hashable, Fraction] = {}
        constant = Fraction(0)
        for part in parts:
            constant += part.constant
            for name, coefficient in part.terms.items():
                terms[name] = terms.get(name, 0) + coefficient
        return cls(terms, constant)

    def times(self, factor: Fraction | int) -> Linear:
        return Linear({name: each * factor for name, each in self.terms.items()}, self.constant * factor)


class Constraint(NamedTuple):
    """The variables, times their coefficients, come to at least the bound. With no terms, it can never hold."""

    rule: str
    terms: Mapping[Any, int]
    at_least: int

    def holds(self, values: Mapping[Any, int]) -> bool:
        return sum(coefficient * values[name] for name, coefficient in self.terms.items()) >= self.at_least


def bounds(constraints: Iterable[Constraint], variable: Hashable) -> tuple[int | None, int | None]:
    """The least and the most that the constraints on this variable alone allow. None is no limit."""
    own = [(each.terms[variable], each.at_least) for each in constraints if each.terms.keys() == {variable}]
    least = max((-(-bound // factor) for factor, bound in own if factor > 0), default=None)
    return least, min((bound // factor for factor, bound in own if factor < 0), default=None)


_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class Lineariser:
    def __init__(self, facts: Facts) -> None:
        self._open = {name: value for name, value in facts.items() if isinstance(value, Linear)}
        self._known = Interpreter({**facts, **dict.fromkeys(self._open)})

    def constraints(self, check: Definition) -> list[Constraint]:
        """Whole numbers keep all of them exactly when the check holds. Raises NotLinearError."""
        return self._required(check.name, check, True)

    def _is_known(self, node: Node) -> bool:
        if isinstance(node, Definition) and node.name in self._known.facts:
            return node.name not in self._open
        return names_in(node).isdisjoint(self._open)

    def _value(self, node: Node) -> Any:
        """With the variables missing, a value comes out only where they cannot change it."""
        if (value := self._known.value(node)) is None:
            raise NotLinearError
        return value

    def _branch(self, node: Operation) -> Node:
        return node.operands[1 if self._truth(node.operands[0]) else 2]

    def _truth(self, node: Node) -> bool:
        constraints = self._required("", node, True)
        if constraints and all(each.terms for each in constraints):
            raise NotLinearError
        return not constraints

    def _required(self, rule: str, node: Node, truth: bool) -> list[Constraint]:
        never = [Constraint(rule, {}, 1)]
        if self._is_known(node):
            return [] if self._value(node) == truth else never
        if isinstance(node, Definition):
            return self._required(rule, node.body, truth)
        if not isinstance(node, Operation):
            raise NotLinearError
        name, operands = node.operator, node.operands
        if name == "given":
            return [] if truth else never
        if name == "not":
            return self._required(rule, operands[0], not truth)
        if name == "if":
            return self._required(rule, self._branch(node), truth)
        if name in ("and", "or"):
            return self._joined(rule, operands, truth, every=(name == "and") == truth)
        if name in _OPPOSITE and operands[0].type.kind == "number":
            return self._compared(rule, name if truth else _OPPOSITE[name], *operands)
        raise NotLinearError

    def _joined(self, rule: str, operands: Iterable[Node], truth: bool, *, every: bool) -> list[Constraint]:
        """Every operand must have this truth, or else one of them must."""
        parts, stuck = [], False
        for operand in operands:
            try:
                part = self._required(rule, operand, truth)
            except NotLinearError:
                stuck = True
                continue
            possible = all(each.terms for each in part)
            if not (possible if every else part):
                return part
            parts += [part] * possible
        if stuck or (len(parts) > 1 and not every):
            raise NotLinearError
        return [each for part in parts for each in part] if parts else [Constraint(rule, {}, 1)]

    def _compared(self, rule: str, relation: str, left: Node, right: Node) -> list[Constraint]:
        if relation == "!=":
            raise NotLinearError
        if relation == "==":
            return self._compared(rule, ">=", left, right) + self._compared(rule, "<=", left, right)
        more, less = (left, right) if relation[0] == ">" else (right, left)
        pairs = product(self._pieces(more, "min"), self._pieces(less, "max"))
        gaps = (Linear.total((low, high.times(-1))) for low, high in pairs)
        found = (_in_whole_numbers(rule, gap, strict="=" not in relation) for gap in gaps)
        return [each for each in found if each.terms or each.at_least > 0]

    def _pieces(self, node: Node, extreme: str) -> list[Linear]:
        """Sums of which the number is the least ("min") or the greatest ("max")."""
        if self._is_known(node):
            return [Linear({}, self._value(node))]
        if isinstance(node, Fact | Definition) and node.name in self._open:
            return [self._open[node.name]]
        if isinstance(node, Definition):
            return self._pieces(node.body, extreme)
        if not isinstance(node, Operation):
            raise NotLinearError
        name, operands = node.operator, node.operands
        if name == "if":
            return self._pieces(self._branch(node), extreme)
        if name == extreme:
            return [piece for operand in operands for piece in self._pieces(operand, extreme)]
        if name in ("+", "-"):
            rights = self._scaled(operands[1], Fraction(1 if name == "+" else -1), extreme)
            return [Linear.total((left, right)) for left in self._pieces(operands[0], extreme) for right in rights]
        if name == "*" and self._is_known(operands[0]):
            return self._scaled(operands[1], self._value(operands[0]), extreme)
        if name in ("*", "/") and self._is_known(operands[1]):
            factor = self._value(operands[1])
            if factor or name == "*":
                return self._scaled(operands[0], factor if name == "*" else 1 / factor, extreme)
        raise NotLinearError

    def _scaled(self, node: Node, factor: Fraction, extreme: str) -> list[Linear]:
        turned = extreme if factor >= 0 else "max" if extreme == "min" else "min"
        return [piece.times(factor) for piece in self._pieces(node, turned)]


def _in_whole_numbers(rule: str, gap: Linear, *, strict: bool) -> Constraint:
    """That the gap is at least zero, or above it."""
    terms = {name: Fraction(each) for name, each in gap.terms.items() if each}
    scale = Fraction(lcm(*(c.denominator for c in terms.values())), gcd(*(c.numerator for c in terms.values())) or 1)
    bound = -gap.constant * scale
    least = floor(bound) + 1 if strict else ceil(bound)
    return Constraint(rule, {name: int(each * scale) for name, each in terms.items()}, least)
