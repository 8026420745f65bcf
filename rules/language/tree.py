"""The typed tree that every back end reads."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import TypeVar

from attrs import Factory, field, frozen

from dassa.rules.language.types import FLAG, Type
from dassa.rules.language.values import Value

_T = TypeVar("_T")


@frozen(eq=False)
class Constant:
    type: Type
    value: Value


@frozen(eq=False)
class Fact:
    """Something the engine reads from the case or works out by a join."""

    type: Type
    name: str
    about: str = ""
    # Blank means "does not apply" rather than "not known"; `given()` tests for it.
    optional: bool = False
    table: str = ""
    if_missing: str = ""
    # What is known of a number even when it is missing.
    at_least: Fraction | None = None
    at_most: Fraction | None = None


@frozen(eq=False)
class Setting:
    """One value of a parameter or a reading, with where it comes from."""

    value: Value
    clause: str
    status: str


@frozen(eq=False)
class Parameter:
    """A parameter or a reading. One with no `key` holds its value under the empty name."""

    type: Type
    name: str
    about: str
    settings: Mapping[str, Setting]
    key: Node | None = None
    key_type: Type | None = None
    is_reading: bool = False


@frozen(eq=False)
class Operation:
    type: Type
    operator: str
    operands: tuple[Node, ...]


Span = tuple[int, int]


@frozen(eq=False)
class Fork:
    """Where an if-else and its two branches stand in a formula's text."""

    whole: Span
    condition: Node
    then: Span
    otherwise: Span


@frozen(eq=False)
class Formula:
    """An expression with its source text, and where in that text each name stands."""

    text: str
    node: Node
    references: tuple[tuple[int, int, Node], ...]
    forks: tuple[Fork, ...] = ()


@frozen(eq=False)
class Message:
    """A sentence with `{expressions}` in it."""

    parts: tuple[str | Formula, ...]


@frozen(eq=False)
class Provision:
    """One rule's formula, with the exceptions that displace it."""

    rule: str
    clause: str
    title: str
    when: Formula | None
    body: Formula
    exceptions: tuple[Provision, ...] = ()
    readings: tuple[str, ...] = ()

    def flatten(self, type_: Type) -> Node:
        """The exceptions as plain conditions. Where two apply at once, there is no value."""
        node = self.body.node
        guarded = [(each.when.node, each.flatten(type_)) for each in self.exceptions if each.when]
        for condition, value in reversed(guarded):
            node = Operation(type_, "if", (condition, value, node))
        if len(guarded) > 1:
            node = Operation(type_, "if", (self.clash(), Constant(type_, None), node))
        return node

    def clash(self) -> Node:
        conditions = [each.when.node for each in self.exceptions if each.when]
        pairs = [Operation(FLAG, "and", pair) for pair in combinations(conditions, 2)]
        return Operation(FLAG, "or", (*pairs, Constant(FLAG, False)))

    def family(self) -> Iterator[Provision]:
        yield self
        for exception in self.exceptions:
            yield from exception.family()


@frozen(eq=False)
class Definition:
    """A name that a rule defines. A check is a definition too, named by its rule's id."""

    type: Type
    name: str
    provision: Provision
    body: Node = field(init=False, default=Factory(lambda self: self._body(), takes_self=True))

    def _body(self) -> Node:
        node = self.provision.flatten(self.type)
        if self.provision.when is None:
            return node
        # Only a check has a condition of its own, and it holds where that condition does not.
        return Operation(FLAG, "or", (Operation(FLAG, "not", (self.provision.when.node,)), node))


Node = Constant | Fact | Parameter | Operation | Definition


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Operation):
        return node.operands
    if isinstance(node, Definition):
        return (node.body,)
    if isinstance(node, Parameter) and node.key is not None:
        return (node.key,)
    return ()


def depth_first(roots: Iterable[_T], below: Callable[[_T], Sequence[_T]]) -> Iterator[_T]:
    """The roots and all that is below them, each once."""
    seen: set[_T] = set()
    stack = list(roots)[::-1]
    while stack:
        each = stack.pop()
        if each not in seen:
            seen.add(each)
            yield each
            stack.extend(reversed(below(each)))


def walk(*roots: Node) -> Iterator[Node]:
    return depth_first(roots, children)


def named(*roots: Node) -> list[Fact | Definition]:
    """The facts and defined names that the roots depend on."""
    return [each for each in walk(*roots) if isinstance(each, Fact | Definition)]


@lru_cache(maxsize=4096)
def names_in(node: Node) -> frozenset[str]:
    return frozenset(each.name for each in named(node))
