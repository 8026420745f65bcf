"""A formula in English, made from the same tree that the engine runs.

Grouping is never left to the reader. Conditions and choices become indented lists, mixed arithmetic is
bracketed, and a part that would nest too deep is given a letter and set out below, as a statute does.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from string import ascii_uppercase
from typing import Literal, TypeGuard

from attrs import evolve, frozen

from dassa.rules.language.tree import Constant, Definition, Fact, Node, Operation, Parameter, Setting
from dassa.rules.language.types import HOURS, Type
from dassa.rules.language.values import digits, show

_DEEPEST_BRACKET = 2
_ARITHMETIC = {"+": "plus", "-": "minus", "*": "times", "/": "divided by"}
_COMPARED = {
    "<": "is less than",
    "<=": "is at most",
    ">": "is more than",
    ">=": "is at least",
    "==": "is",
    "!=": "is not",
}
_COMPARED_IN_TIME = _COMPARED | {
    "<": "is before",
    "<=": "is no later than",
    ">": "is after",
    ">=": "is no earlier than",
}
_LISTS = {
    ("and", True): "all of these hold:",
    ("and", False): "at least one of these does not hold:",
    ("or", True): "at least one of these holds:",
    ("or", False): "none of these holds:",
}
_EXTREMES = {("min", True): "low", ("max", True): "high", ("min", False): "earli", ("max", False): "lat"}
_CALENDAR = {"working_day": "Working Days", "months_after": "months"}
_UNIT_WORDS = {"mw": "MW", "mwh": "MWh", "eur": "EUR", "gbp": "GBP", "hz": "Hz", "s": "seconds", "fpn": "FPN"}


@frozen
class Term:
    """A named thing in a sentence. `name` is the parameter, reading or fact, or the rule that defines the term."""

    kind: Literal["fact", "parameter", "reading", "defined", "letter"]
    text: str
    name: str = ""
    value: str = ""

    def __str__(self) -> str:
        if self.kind == "letter":
            return self.text
        return f"[{self.text}: {self.value}]" if self.value else f"[{self.text}]"


Words = tuple[str | Term, ...]


@frozen
class Line:
    """Words, and the indented list that they lead into."""

    words: Words
    parts: tuple[Line, ...] = ()

    def after(self, *lead: str | Term) -> Line:
        return Line((*lead, *self.words), self.parts)


def plain(lines: Iterable[Line], depth: int = 0) -> str:
    """As text, with each term in square brackets."""
    rows = []
    for line in lines:
        rows.append("    " * (depth - 1) + "  - " * bool(depth) + "".join(map(str, line.words)))
        if line.parts:
            rows.append(plain(line.parts, depth + 1))
    return "\n".join(rows)


def spelt(name: str) -> str:
    return " ".join(_UNIT_WORDS.get(word, word) for word in name.split("_"))


def in_words(
    node: Node, *lead: str | Term, meanings: Mapping[str, str] | None = None, dated: Collection[str] = ()
) -> tuple[Line, ...]:
    """The formula after the words `lead`, then a line for each letter that it uses.

    `meanings` says what defined names stand for. A parameter in `dated` has no one value to show.
    """
    writer = _Writer(meanings or {}, dated)
    lines = [writer.line(node).after(*lead)]
    # A lettered part may add letters of its own, so the list grows as it is read.
    for part in writer.lettered:
        verb = " is whether " if part.type.kind == "flag" else " is "
        lines.append(writer.line(part).after("where ", writer.letter(part), verb))
    return tuple(lines)


def opening(node: Definition, meanings: Mapping[str, str]) -> Words:
    """The words that lead into the formula of a defined name."""
    term = _defined(node, meanings)
    return (_asserted(term) or term, " means that ") if node.type.kind == "flag" else (term, " is ")


def _defined(node: Definition, meanings: Mapping[str, str]) -> Term:
    return Term("defined", _noun(meanings.get(node.name) or spelt(node.name), node.type), node.provision.rule)


def _noun(about: str, type_: Type) -> str:
    """A moment is often described by what happens at it, which cannot stand in a comparison."""
    moment = {"date": "the date", "time": "the time", "local_time": "the time"}.get(type_.kind)
    if moment and about.startswith("when "):
        return f"{moment} {about}"
    return f"{moment} for “{about}”" if moment and about[0].isupper() else about


def _asserted(term: Term) -> Term | None:
    """A term that reads "whether it rains", as the statement "it rains"."""
    statement = term.text.removeprefix("whether ")
    return evolve(term, text=statement) if statement != term.text and not term.value else None


def _is(node: Node, *operators: str) -> TypeGuard[Operation]:
    return isinstance(node, Operation) and node.operator in operators


def _flat(node: Node, operator: str) -> Iterator[Node]:
    if _is(node, operator):
        for operand in node.operands:
            yield from (operand,) if _absolute(operand) or _one_of(operand) else _flat(operand, operator)
    else:
        yield node


def _negated(node: Node) -> Node | None:
    match node:
        case Operation(operator="-", operands=(Constant(value=0), operand)):
            return operand
    return None


def _absolute(node: Node) -> Node | None:
    """The parser writes abs(x) as max(x, 0 - x)."""
    return node.operands[0] if _is(node, "max") and _negated(node.operands[1]) is node.operands[0] else None


def _one_of(node: Node) -> tuple[Node, list[Node]] | None:
    """The parser writes `x in [a, b]` as x == a or x == b."""
    if not _is(node, "or"):
        return None
    tests = [each.operands for each in node.operands if _is(each, "==") and isinstance(each.operands[1], Constant)]
    if len(tests) == len(node.operands) and all(left is tests[0][0] for left, _ in tests):
        return tests[0][0], [right for _, right in tests]
    return None


def _fallback(node: Node) -> tuple[Node, Node] | None:
    """The two sides of `x if given(x) else y`."""
    match node:
        case Operation(operator="if", operands=(Operation(operator="given", operands=(fact,)), then, otherwise)):
            return (then, otherwise) if then is fact and then.type.kind != "flag" else None
    return None


def _series(items: Sequence[Words], last: str) -> Words:
    gaps = ["", *[", "] * (len(items) - 2), f" {last} "]
    return tuple(word for gap, item in zip(gaps, items, strict=False) for word in (gap, *item))


class _Writer:
    def __init__(self, meanings: Mapping[str, str], dated: Collection[str]) -> None:
        self.meanings, self.dated = meanings, dated
        self.lettered: list[Node] = []

    def letter(self, node: Node) -> Term:
        if node not in self.lettered:
            self.lettered.append(node)
        lap, index = divmod(self.lettered.index(node), len(ascii_uppercase))
        return Term("letter", f"{ascii_uppercase[index]}{lap or ''}")

    def line(self, node: Node) -> Line:
        if _is(node, "if") and not _fallback(node):
            return Line(("this holds:" if node.type.kind == "flag" else "as follows:",), tuple(self._cases(node)))
        return self._condition(node) if node.type.kind == "flag" else Line(self._amount(node, 0))

    def _cases(self, node: Node) -> Iterator[Line]:
        lead = "if "
        while _is(node, "if") and not _fallback(node):
            test, then, node = node.operands
            condition, value = self._condition(test).after(lead), self.line(then)
            if condition.parts:
                yield from (condition, value.after("then "))
            else:
                yield value.after(*condition.words, ", then ")
            lead = "otherwise, if "
        yield self.line(node).after("otherwise, ")

    def _condition(self, node: Node, holds: bool = True) -> Line:
        if isinstance(node, Constant):
            return Line(("yes" if node.value == holds else "no",))
        denial = () if holds else ("it is not the case that ",)
        if not isinstance(node, Operation):
            term = self._term(node)
            if statement := _asserted(term):
                return Line((*denial, statement))
            return Line((term, " holds" if holds else " does not hold"))
        first, verb = node.operands[0], " is " if holds else " is not "
        if node.operator == "not":
            return self._condition(first, not holds)
        if found := _one_of(node):
            choices = [self._amount(each, 0, found[0].type) for each in found[1]]
            some = "one of " if len(choices) > 1 else ""
            return Line((*self._side(found[0]), verb, some, *_series(choices, "or")))
        if node.operator in ("and", "or"):
            return Line((_LISTS[node.operator, holds],), tuple(map(self._condition, _flat(node, node.operator))))
        if node.operator == "given":
            return Line((*self._side(first), verb, "given"))
        if node.operator == "multiple_of":
            step = self._operand(node.operands[1], 0, first.type)
            return Line((*self._operand(first, 0), verb, "a whole multiple of ", *step))
        if node.operator in _COMPARED:
            left, right = node.operands
            words = (_COMPARED if left.type.kind in ("number", "text", "flag") else _COMPARED_IN_TIME)[node.operator]
            words += " the same as" if left.type.kind == "flag" and not isinstance(right, Constant) else ""
            return Line((*denial, *self._side(left, right.type), f" {words} ", *self._side(right, left.type)))
        return Line((self.letter(node), " holds" if holds else " does not hold"))

    def _side(self, node: Node, like: Type | None = None) -> Words:
        """A side of a comparison needs brackets only where a comma in it could be taken to end it."""
        return self._operand(node, 0) if _is(node, "if", "round") else self._amount(node, 0, like)

    def _operand(self, node: Node, depth: int, like: Type | None = None) -> Words:
        if not isinstance(node, Operation):
            return self._amount(node, depth, like)
        if depth >= _DEEPEST_BRACKET or (node.operator == "if" and not _fallback(node)):
            return (self.letter(node),)
        return ("(", *self._amount(node, depth + 1), ")")

    def _amount(self, node: Node, depth: int, like: Type | None = None) -> Words:
        if isinstance(node, Constant):
            return (_constant(node, like),)
        if not isinstance(node, Operation):
            return (self._term(node),)
        part = partial(self._operand, depth=depth)
        first, last = node.operands[0], node.operands[-1]
        if pair := _fallback(node):
            return (*part(pair[0]), " or, if that is not given, ", *part(pair[1], like=node.type))
        if node.operator == "if" or node.type.kind == "flag":
            return (self.letter(node),)
        if inside := _absolute(node):
            return ("the size, ignoring its sign, of ", *part(inside))
        if node.operator in ("min", "max"):
            items = [part(each, like=node.type) for each in _flat(node, node.operator)]
            stem = _EXTREMES[node.operator, node.type.kind == "number"]
            return (f"the {stem}{'er' if len(items) == 2 else 'est'} of ", *_series(items, "and"))
        if node.operator == "round":
            (places,) = part(last)
            return (*part(first), f", rounded to {places} decimal place{'' if places == '1' else 's'}")
        if node.operator in _CALENDAR:
            return (*part(last), f" {_CALENDAR[node.operator]} after ", *part(first))
        if node.operator in _ARITHMETIC:
            return self._arithmetic(node, depth)
        return (f"the {spelt(node.operator)} of ", *_series([part(each) for each in node.operands], "and"))

    def _arithmetic(self, node: Operation, depth: int) -> Words:
        part = partial(self._operand, depth=depth)
        (left, right), operator = node.operands, node.operator
        if right.type.kind == "clock" and _is(left, "*"):
            # The parser writes at(day, clock) as day * 24 + clock.
            return (*part(right), " on ", *part(left.operands[0]))
        if left.type.kind != "number":
            if right.type.kind != "number":
                unit = "days" if left.type.kind == "date" else "hours"
                return (f"the {unit} from ", *part(right), " to ", *part(left))
            way = " after " if operator == "+" else " before "
            if left.type.kind != "date":
                return (*part(right, like=HOURS), way, *part(left))
            one = isinstance(right, Constant) and right.value == 1
            return (*(("the day",) if one else (*part(right), " days")), way, *part(left))
        if inside := _negated(node):
            return ("the negative of ", *part(inside))
        adds = operator in ("+", "-")
        # Only a run that reads rightly from left to right goes without brackets.
        runs = _is(left, "+", "-") and left.operands[0].type.kind == "number" and not _negated(left)
        runs = runs if adds else operator == "*" and _is(left, "*")
        like = node.type if adds else None
        start = self._amount(left, depth) if runs else part(left, like=like)
        return (*start, f" {_ARITHMETIC[operator]} ", *part(right, like=like))

    def _term(self, node: Fact | Parameter | Definition) -> Term:
        if isinstance(node, Definition):
            return _defined(node, self.meanings)
        if isinstance(node, Parameter):
            return self._parameter(node)
        return Term("fact", _noun(node.about or spelt(node.name), node.type), node.name)

    def _parameter(self, node: Parameter) -> Term:
        if node.is_reading:
            taken = node.settings[""]
            how = "set to" if taken.status == "overridden" else "by default"
            return Term("reading", f"the reading on {spelt(node.name)}, {how} “{taken.value}”", node.name)
        text, settings = node.about, node.settings
        if isinstance(node.key, Constant):
            text = f"{text}, for {node.key.value}"
            settings = {"": settings[key]} if (key := str(node.key.value)) in settings else {}
        elif node.key is not None:
            by = self.letter(node.key) if isinstance(node.key, Operation) else self._term(node.key)
            text = f"{text}, by {by.text}"
        order = node.key_type.choices if node.key_type else ()
        shown = {key: _setting(settings[key], node.type) for key in ("", *order) if key in settings}
        values = [f"{key} {each}".strip() for key, each in shown.items()]
        if len(shown) == len(order) > 1 and len(set(shown.values())) == 1:
            values = [f"{shown[order[0]]} for each"]
        value = "depends on the date" if node.name in self.dated else "; ".join(values) or "no value set"
        return Term("parameter", text, node.name, value)


def _setting(setting: Setting, type_: Type) -> str:
    shown = show(setting.value, type_)
    shown = shown.removesuffix(":00") if type_.kind == "clock" else shown
    return f"{shown} ({setting.status})" if setting.status in ("assumed", "overridden") else shown


def _constant(node: Constant, like: Type | None) -> str:
    """A bare number takes the unit of what it is set against."""
    if isinstance(node.value, str):
        return f"“{node.value}”"
    if isinstance(node.value, Fraction) and not (like and like.kind == "number" and node.value):
        return digits(node.value)
    return show(node.value, like or node.type)
