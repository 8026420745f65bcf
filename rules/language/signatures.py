"""What each operator and function accepts, and the type that it gives."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import partial, reduce

from attrs import evolve

from dassa.rules.language import types
from dassa.rules.language.tree import Constant, Fact, Node, Operation
from dassa.rules.language.types import CLOCK, COUNT, DATE, FLAG, HOURS, LITERAL, LOCAL_TIME, TEXT, LanguageError, Type
from dassa.rules.language.values import DECIMAL_PLACES

_INSTANTS = ("time", "local_time")


def suggest(word: str, known: Sequence[str]) -> str:
    close = get_close_matches(word, known, n=1)
    return f"did you mean `{close[0]}`?" if close else f"use one of {', '.join(known)}"


def common(left: Type, right: Type) -> Type:
    """The type in which two values can be compared, added or chosen between."""
    if left.kind == right.kind == "text":
        return left if left.choices == right.choices else TEXT
    if left.kind == right.kind and (None in (left.unit, right.unit) or left.unit == right.unit):
        unit = right.unit if left.unit is None else left.unit
        return Type(left.kind, unit, whole=left.whole and right.whole)
    raise LanguageError(f"{left} cannot be set against {right}", "both sides need the same type and unit")


def expect(node: Node, wanted: Type) -> None:
    """Refuse a node that cannot stand where `wanted` is needed."""
    try:
        common(node.type, wanted)
    except LanguageError:
        raise LanguageError(f"it gives {node.type} where {wanted} is needed") from None
    if isinstance(node, Operation) and node.operator == "if":
        for branch in node.operands[1:]:
            expect(branch, wanted)
    text = node.value if isinstance(node, Constant) else None
    if isinstance(text, str) and wanted.choices and text not in wanted.choices:
        raise LanguageError(f"`{text}` is not a choice here", suggest(text, wanted.choices))


def _numbers(*nodes: Node) -> None:
    for node in nodes:
        if node.type.kind != "number":
            raise LanguageError(f"{node.type} cannot be used as a number")


def _sum(operator: str, left: Node, right: Node) -> Type:
    kinds = left.type.kind, right.type.kind
    if kinds[0] in _INSTANTS and kinds[1] == "number":
        expect(right, HOURS)
        return left.type
    if kinds == ("date", "number"):
        if not right.type.whole:
            raise LanguageError("a date moves only by a whole number of days")
        return DATE
    if operator == "-" and kinds[0] == kinds[1] and kinds[0] in ("date", "clock", *_INSTANTS):
        return COUNT if kinds[0] == "date" else HOURS
    _numbers(left, right)
    return common(left.type, right.type)


def binary(operator: str, left: Node, right: Node) -> Operation:
    if operator in ("+", "-"):
        type_ = _sum(operator, left, right)
    elif operator in ("*", "/"):
        _numbers(left, right)
        unit = types.combine(left.type.unit or (), right.type.unit or (), 1 if operator == "*" else -1)
        bare = left.type.unit is None and right.type.unit is None
        whole = operator == "*" and left.type.whole and right.type.whole
        type_ = Type("number", None if bare else unit, whole=whole)
    else:
        kind = common(left.type, right.type).kind
        expect(left, right.type)
        expect(right, left.type)
        if operator not in ("==", "!=") and kind in ("text", "flag"):
            raise LanguageError(f"{left.type} has no order", "compare it with == or !=")
        type_ = FLAG
    return Operation(type_, operator, (left, right))


def logical(operator: str, *operands: Node) -> Operation:
    for operand in operands:
        expect(operand, FLAG)
    return Operation(FLAG, operator, operands)


def choice(condition: Node, then: Node, otherwise: Node) -> Operation:
    expect(condition, FLAG)
    return Operation(common(then.type, otherwise.type), "if", (condition, then, otherwise))


def negative(operand: Node) -> Node:
    _numbers(operand)
    if isinstance(operand, Constant) and isinstance(operand.value, Fraction):
        return Constant(operand.type, -operand.value)
    return binary("-", Constant(evolve(LITERAL, whole=True), Fraction(0)), operand)


def _extreme(name: str, *operands: Node) -> Node:
    type_ = reduce(common, [operand.type for operand in operands])
    if type_.kind in ("text", "flag"):
        raise LanguageError(f"{type_} has no order")
    return reduce(lambda left, right: Operation(type_, name, (left, right)), operands)


def _round(number: Node, places: Node) -> Node:
    _numbers(number)
    if not (isinstance(places, Constant) and places.value in range(DECIMAL_PLACES + 1) and places.type.whole):
        raise LanguageError(f"`round` needs its places written out, from 0 to {DECIMAL_PLACES}")
    return Operation(number.type, "round", (number, places))


def _multiple_of(number: Node, step: Node) -> Node:
    _numbers(number, step)
    common(number.type, step.type)
    return Operation(FLAG, "multiple_of", (number, step))


def _given(fact: Node) -> Node:
    if not (isinstance(fact, Fact) and fact.optional):
        hint = "a fact that is missing makes the rule unchecked; a rule cannot test for that"
        raise LanguageError("`given` takes only a fact that may not apply", hint)
    return Operation(FLAG, "given", (fact,))


def _at(day: Node, clock: Node) -> Node:
    expect(day, DATE)
    expect(clock, CLOCK)
    midnight = Operation(LOCAL_TIME, "*", (day, Constant(LITERAL, Fraction(24))))
    return Operation(LOCAL_TIME, "+", (midnight, clock))


def _later_date(name: str, day: Node, count: Node) -> Node:
    expect(day, DATE)
    if not count.type.whole:
        raise LanguageError(f"`{name}` moves a date only by a whole number")
    return Operation(DATE, name, (day, count))


# Name -> (fewest arguments, most arguments, builder).
FUNCTIONS: dict[str, tuple[int, int, Callable[..., Node]]] = {
    "min": (2, 20, lambda *operands: _extreme("min", *operands)),
    "max": (2, 20, lambda *operands: _extreme("max", *operands)),
    "abs": (1, 1, lambda number: _extreme("max", number, negative(number))),
    "round": (2, 2, _round),
    "multiple_of": (2, 2, _multiple_of),
    "given": (1, 1, _given),
    "at": (2, 2, _at),
    "working_day": (2, 2, partial(_later_date, "working_day")),
    "months_after": (2, 2, partial(_later_date, "months_after")),
}
