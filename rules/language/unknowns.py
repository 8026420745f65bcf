"""A row whose facts are unknowns, and the example that z3 finds for them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TypeGuard

from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.interpret import Facts
from dassa.rules.language.terms import TRUE, Symbolic, Term, all_of, and_, applied, at_most, number, over
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.tree import Definition, Fact, Node, children, depth_first
from dassa.rules.language.values import Value, show

_HOUR_RANGE = (Fraction(500_000), Fraction(520_000))
# For an example that a person can follow: its step, and its range.
_ROUND_FIGURES = {
    "number": (Fraction(1, 1000), (Fraction(0), Fraction(100_000))),
    "date": (Fraction(1), (Fraction(20_900), Fraction(21_600))),
    "time": (Fraction(1, 3600), _HOUR_RANGE),
    "local_time": (Fraction(1, 3600), _HOUR_RANGE),
}


def leaves(roots: Iterable[Node], stop_at: Collection[str] = ()) -> Iterator[Fact | Definition]:
    """The facts that the roots read, and any defined name at which to stop."""

    def is_leaf(node: Node) -> TypeGuard[Fact | Definition]:
        return isinstance(node, Fact) or (isinstance(node, Definition) and node.name in stop_at)

    return filter(is_leaf, depth_first(roots, lambda node: () if is_leaf(node) else children(node)))


def describe(example: Mapping[str, Value], roots: Iterable[Node]) -> str:
    types = {node.name: node.type for node in leaves(roots, example)}
    shown = (
        f"{name} is {'not given' if example[name] is None else show(example[name], kind)}"
        for name, kind in types.items()
    )
    return ", ".join(shown) or "any row"


class UnknownRow:
    """`known` holds values, or another row's terms. A `free` defined name is an unknown in its own right."""

    def __init__(
        self, script: Script, roots: Iterable[Node], known: Facts | None = None, free: Collection[str] = ()
    ) -> None:
        self.script, known = script, known or {}
        self.nodes = {node.name: node for node in leaves(roots, {*known, *free})}
        self.facts = {name: known[name] if name in known else self._unknown(node) for name, node in self.nodes.items()}
        self.term = script.row(self.facts).term

    def _unknown(self, node: Fact | Definition) -> Symbolic:
        if isinstance(node, Definition):
            return Symbolic(self.script.unknown(node.type))
        return Symbolic(self.script.unknown_fact(node), self.script.declare(bool) if node.optional else TRUE)

    def possible(self, term: Term) -> bool:
        return self.solve(term) is not None

    def rules_out(self, term: Term) -> bool:
        """Does z3 prove that no values of the unknowns make the term true? Not if it reaches its limit."""
        try:
            return not self.possible(term)
        except UndecidedError:
            return False

    def solve(self, term: Term) -> Question | None:
        """The solver, holding a case in which the term is true; None is a proof that there is none."""
        label = self.script.label(term)
        try:
            question = Question(self.script, limit_share=20)
            return question if question.possible(label) else None
        except UndecidedError:
            question = Question(self.script, non_linear=True, limit_share=10)
            return question if question.possible(label) else None

    def in_round_figures(self) -> Term:
        terms = []
        for name, fact in self.facts.items():
            if isinstance(fact, Symbolic) and (kind := self.nodes[name].type.kind) in _ROUND_FIGURES:
                step, (low, high) = _ROUND_FIGURES[kind]
                on_step = applied("is_int", over(fact.term, number(step)))
                terms.append(and_(on_step, at_most(number(low), fact.term, number(high))))
        return all_of(terms)

    def example(self, term: Term) -> dict[str, Value] | None:
        question = self.readable(term)
        return None if question is None else self.values(question)

    def readable(self, term: Term, *others: UnknownRow) -> Question | None:
        """As `solve`, but in round figures where there are any."""
        found = self.solve(term)
        try:
            return found and (self.solve(all_of([term, *(row.in_round_figures() for row in (self, *others))])) or found)
        except UndecidedError:
            return found

    def values(self, question: Question) -> dict[str, Value]:
        return {name: self._value(question, name) for name in self.facts}

    def _value(self, question: Question, name: str) -> Value:
        fact: Symbolic | Value = self.facts[name]
        if not isinstance(fact, Symbolic):
            return fact
        if fact.given != TRUE and not question.value(fact.given):
            return None
        if self.nodes[name].type.kind == "text":
            words, code = {code: word for word, code in self.script.words.items()}, question.integer(fact.term)
            return words.get(code, f"name {code}")
        # A whole number is declared as an integer, and read as a real.
        return question.value(Term(fact.term.removeprefix("(to_real ").removesuffix(")")))
