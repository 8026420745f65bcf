"""The exact interpreter: one row, in fractions.

A missing value spreads, except where the answer is the same whatever it is: `no and missing` is no.
Dividing by zero gives a missing value.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from dassa.rules.language.tree import Constant, Definition, Fact, Node, Operation, Parameter, Setting
from dassa.rules.language.values import Value, exact, round_half_away
from dassa.rules.language.working_days import CALENDAR_FUNCTIONS

Facts = Mapping[str, Any]

# These serve for columns too.
OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
# Each takes one operand or two, and is missing if either is.
_STRICT: dict[str, Callable[..., Value]] = {
    **OPERATORS,
    "/": lambda left, right: left / right if right else None,
    "not": operator.not_,
    "min": min,
    "max": max,
    "round": lambda number, places: round_half_away(number, int(places)),
    "multiple_of": lambda number, step: number % step == 0 if step else None,
    **CALENDAR_FUNCTIONS,
}


class Interpreter:
    """Evaluates nodes against one row of facts. A defined name that the row holds is taken as given."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self._defined: dict[Definition, Value] = {}

    def value(self, node: Node) -> Value:
        if isinstance(node, Operation):
            return self._operate(node)
        if isinstance(node, Fact):
            return exact(self.facts[node.name])
        if isinstance(node, Constant):
            return node.value
        if isinstance(node, Parameter):
            setting = self.setting(node)[1]
            return None if setting is None else setting.value
        if node.name in self.facts:
            return exact(self.facts[node.name])
        if node not in self._defined:
            self._defined[node] = self.value(node.body)
        return self._defined[node]

    def number(self, node: Node) -> Fraction | None:
        value = self.value(node)
        if value is None or isinstance(value, Fraction):
            return value
        raise TypeError(f"{value!r} is not a number")

    def setting(self, parameter: Parameter) -> tuple[str, Setting | None]:
        """The full name of the value that this row selects, such as `bid_cap.POR`, and that value."""
        if parameter.key is None:
            return parameter.name, parameter.settings.get("")
        key = self.value(parameter.key)
        if not isinstance(key, str):
            return parameter.name, None
        return f"{parameter.name}.{key}", parameter.settings.get(key)

    def _operate(self, node: Operation) -> Value:
        name, operands = node.operator, node.operands
        if name in _STRICT:
            left = self.value(operands[0])
            if len(operands) == 1:
                return None if left is None else _STRICT[name](left)
            right = self.value(operands[1])
            return None if left is None or right is None else _STRICT[name](left, right)
        if name in ("and", "or"):
            decisive = name == "or"
            result: bool | None = not decisive
            for operand in operands:
                value = self.value(operand)
                if value is decisive:
                    return decisive
                if value is None:
                    result = None
            return result
        if name == "if":
            condition = self.value(operands[0])
            return None if condition is None else self.value(operands[1 if condition else 2])
        assert name == "given"
        return self.value(operands[0]) is not None
