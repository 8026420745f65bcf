"""From an expression's text to a typed tree. The text is parsed, never run."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from attrs import evolve

from dassa.rules.language import signatures
from dassa.rules.language.tree import Constant, Fork, Formula, Message, Node, Operation, Parameter, children
from dassa.rules.language.types import FLAG, LITERAL, NUMBER, TEXT, LanguageError
from dassa.rules.language.values import read_value

MAX_LENGTH = 4000
MAX_DEPTH = 40
# With every defined name written out in full. A few short lines could otherwise take for ever to work out.
MAX_FULL_DEPTH = 120
MAX_FULL_TERMS = 200_000
MAX_FACTORS = 100

Resolver = Callable[[str], Node]

_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}


@lru_cache(maxsize=4096)
def _syntax(text: str) -> ast.expr:
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(text, mode="eval").body


def parse(text: str, resolve: Resolver) -> Formula:
    text = " ".join(text.split())
    if len(text) > MAX_LENGTH:
        raise LanguageError(f"the expression is longer than {MAX_LENGTH} characters", "define its parts by name")
    try:
        root = _syntax(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        hint = "to compare, write ==" if re.search(r"[^<>=!]=[^=]", text) else "check its brackets and quotes"
        if curly := re.search(r"[\u2010-\u201f\u2212\u2260-\u2265\u00d7\u00f7]", text):
            hint = f"retype `{curly[0]}` with plain quotes or signs, such as - * / <= and >="
        raise LanguageError(f"`{text[:80]}` cannot be read as an expression", hint) from None
    parser = _Parser(text, resolve)
    node = parser.build(root, 0)
    if parser.span(root)[1] < len(text.rstrip(") ")):
        raise LanguageError(f"`{text[:80]}` has text after its end", "put a comment on a line of its own")
    size = _size(node)
    for measure, limit, cause in (
        (size.depth, MAX_FULL_DEPTH, "nests more than {:,} deep"),
        (size.terms, MAX_FULL_TERMS, "has more than {:,} terms"),
        (size.factors, MAX_FACTORS, "multiplies more than {:,} numbers together"),
    ):
        if measure > limit:
            raise LanguageError(f"with its names written out, the expression {cause.format(limit)}", "simplify it")
    references = sorted(parser.references, key=lambda reference: reference[0])
    return Formula(text, node, tuple(references), tuple(parser.forks))


class _Size(NamedTuple):
    depth: int
    terms: int
    factors: int


@lru_cache(maxsize=2**16)
def _size(node: Node) -> _Size:
    if not (parts := [_size(each) for each in children(node)]):
        return _Size(1, 1, 1)
    depths, terms, factors = zip(*parts, strict=True)
    product = isinstance(node, Operation) and node.operator in ("*", "/")
    return _Size(max(depths) + 1, sum(terms), sum(factors) if product else max(factors))


def parse_message(text: str, resolve: Resolver) -> Message:
    pieces = re.split(r"\{([^{}]*)\}", " ".join(text.split()))
    if any("{" in piece or "}" in piece for piece in pieces):
        raise LanguageError("the message has a brace with no partner")
    return Message(tuple(parse(piece, resolve) if odd % 2 else piece for odd, piece in enumerate(pieces)))


class _Parser:
    def __init__(self, text: str, resolve: Resolver) -> None:
        self.text = text
        self.resolve = resolve
        self.references: list[tuple[int, int, Node]] = []
        self.forks: list[Fork] = []

    def span(self, node: ast.expr) -> tuple[int, int]:
        if self.text.isascii():
            return node.col_offset, node.end_col_offset or 0
        encoded = self.text.encode()  # ast counts bytes
        return len(encoded[: node.col_offset].decode()), len(encoded[: node.end_col_offset].decode())

    def source(self, node: ast.expr) -> str:
        return self.text[slice(*self.span(node))]

    def build(self, node: ast.expr, depth: int) -> Node:
        if depth > MAX_DEPTH:
            raise LanguageError(f"the expression nests more than {MAX_DEPTH} deep", "define its parts by name")

        def inner(child: ast.expr) -> Node:
            return self.build(child, depth + 1)

        match node:
            case ast.Constant(value=str(text)):
                return Constant(TEXT, text)
            case ast.Constant(value=bool(flag)):
                return Constant(FLAG, flag)
            case ast.Constant(value=int() | float()):
                number = read_value(self.source(node), NUMBER)
                whole = isinstance(number, Fraction) and number.denominator == 1
                return Constant(evolve(LITERAL, whole=whole), number)
            case ast.Name(id="true" | "false" | "TRUE" | "FALSE" as word):
                return Constant(FLAG, word.lower() == "true")
            case ast.Name(id=name):
                return self._reference(node, name, None)
            case ast.Subscript(value=ast.Name(id=name), slice=key):
                before = len(self.references)
                key_node = inner(key)
                del self.references[before:]
                return self._reference(node, name, key_node)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return signatures.negative(inner(operand))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return signatures.logical("not", inner(operand))
            case ast.BoolOp(op=operator, values=values):
                return signatures.logical("and" if isinstance(operator, ast.And) else "or", *map(inner, values))
            case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
                return signatures.binary(_OPERATORS[type(operator)], inner(left), inner(right))
            case ast.IfExp(test=test, body=body, orelse=orelse):
                condition = inner(test)
                self.forks.append(Fork(self.span(node), condition, self.span(body), self.span(orelse)))
                return signatures.choice(condition, inner(body), inner(orelse))
            case ast.Compare(
                left=left, ops=[ast.In() | ast.NotIn() as test], comparators=[ast.List(elts) | ast.Tuple(elts)]
            ) if elts:
                member = inner(left)
                found = signatures.logical("or", *[signatures.binary("==", member, inner(e)) for e in elts])
                return found if isinstance(test, ast.In) else signatures.logical("not", found)
            case ast.Compare(left=left, ops=ops, comparators=rest) if all(type(op) in _OPERATORS for op in ops):
                sides = [inner(side) for side in (left, *rest)]
                links = [signatures.binary(_OPERATORS[type(op)], *sides[i : i + 2]) for i, op in enumerate(ops)]
                return links[0] if len(links) == 1 else signatures.logical("and", *links)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return _function(name, len(arguments))(*map(inner, arguments))
        hint = f"it has + - * /, comparisons, and, or, not, in, if-else and {', '.join(signatures.FUNCTIONS)}"
        raise LanguageError(f"`{self.source(node)[:80]}` is not part of the rule language", hint)

    def _reference(self, where: ast.expr, name: str, key: Node | None) -> Node:
        node = self.resolve(name)
        key_type = node.key_type if isinstance(node, Parameter) else None
        if key is None and key_type is not None:
            hint = f'say which, as in {name}["{key_type.choices[0]}"]'
            raise LanguageError(f"`{name}` has a value for each of {', '.join(key_type.choices)}", hint)
        if key is not None:
            if not isinstance(node, Parameter) or key_type is None:
                raise LanguageError(f"`{name}` has only one value", "take away the square brackets")
            signatures.expect(key, key_type)
            if key.type.choices and not set(key.type.choices) & set(key_type.choices):
                raise LanguageError(f"`{name}` has values for {', '.join(key_type.choices)} only")
            node = evolve(node, key=key)
        self.references.append((*self.span(where), node))
        return node


def _function(name: str, arguments: int) -> Callable[..., Node]:
    if name not in signatures.FUNCTIONS:
        raise LanguageError(f"`{name}` is not a function", signatures.suggest(name, list(signatures.FUNCTIONS)))
    fewest, most, builder = signatures.FUNCTIONS[name]
    if not fewest <= arguments <= most:
        count = str(fewest) if fewest == most else f"{fewest} to {most}"
        raise LanguageError(f"`{name}` takes {count} values, not {arguments}")
    return builder
