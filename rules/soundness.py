"""What z3 can tell of the rulebook with no case at all."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction

from dassa.rules.book import Rulebook
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.to_z3 import Script, Term
from dassa.rules.language.tree import Definition, Fact, Node, Provision, walk
from dassa.rules.language.values import Value, show
from dassa.rules.problems import Problem


class AnyRow:
    """A row whose facts are all unknown."""

    def __init__(self, *roots: Node) -> None:
        self.script = Script()
        self.facts = {node.name: node for node in walk(*roots) if isinstance(node, Fact)}
        self._terms = {
            name: Term(self.script.unknown(fact.type), self.script.declare("Bool") if fact.optional else "true")
            for name, fact in self.facts.items()
        }
        self.row = self.script.row(self._terms)

    def example(self, term: str) -> dict[str, Value] | None:
        """Facts under which the term holds; None is a proof that there are none."""
        question = Question(self.script)
        if not question.allows(term):
            return None
        return {name: self._value(question, fact) for name, fact in self.facts.items()}

    def _value(self, question: Question, fact: Fact) -> Value:
        term = self._terms[fact.name]
        if fact.optional and not question.values([term.given], "Bool")[0]:
            return None
        if fact.type.kind == "text":
            words = {code: word for word, code in self.script.words.items()}
            code = question.integers([term.text])[0]
            return words.get(code, f"other text {code}")
        if term.text.startswith("("):
            return Fraction(question.integers([term.text.split()[1].rstrip(")")])[0])
        return question.values([term.text], "Bool" if fact.type.kind == "flag" else "Real")[0]

    def describe(self, example: Mapping[str, Value]) -> str:
        shown = {
            name: "not given" if value is None else show(value, self.facts[name].type)
            for name, value in example.items()
        }
        return ", ".join(f"{name} is {text}" for name, text in shown.items()) or "any row"


def overlapping_exceptions(book: Rulebook) -> Iterator[Problem]:
    places = {placed.rule.id: placed.place for placed in book.rules}
    for day in book.change_days:
        for subject in book.on(day).subjects.values():
            nodes = [*subject.names.values(), *(check.node for check in subject.checks)]
            for provision in (each for n in nodes if isinstance(n, Definition) for each in n.provision.family()):
                if len(provision.exceptions) > 1 and (found := _overlap(provision)):
                    hint = "narrow one `when`, or make one an exception to the other"
                    yield places[provision.exceptions[-1].rule].problem(found, hint)


def _overlap(provision: Provision) -> str | None:
    clash = provision.clash()
    rows = AnyRow(clash)
    try:
        example = rows.example(rows.row.term(clash))
    except UndecidedError:
        return f"z3 could not tell whether two exceptions to `{provision.rule}` can apply at once"
    if example is None:
        return None
    both = [each.rule for each in provision.exceptions if each.when and Interpreter(example).value(each.when.node)]
    names = " and ".join(f"`{rule}`" for rule in both) or "two"
    return f"the exceptions {names} to `{provision.rule}` both apply where {rows.describe(example)}"
