"""What z3 can tell of every rule, with no case and no declared property."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.ask import UndecidedError
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.terms import not_
from dassa.rules.language.to_z3 import Script
from dassa.rules.language.tree import Definition, Node, Parameter, Provision, walk
from dassa.rules.language.unknowns import UnknownRow, describe
from dassa.rules.problems import Problem


def definitions(rules: RulesInForce) -> list[Definition]:
    """Every defined name and every check, once."""
    nodes = (node for each in rules.subjects.values() for node in each.nodes())
    return list(dict.fromkeys(node for node in nodes if isinstance(node, Definition)))


def overlapping_exceptions(book: Rulebook) -> Iterator[Problem]:
    places = {placed.rule.id: placed.place for placed in book.rules}
    for day in book.change_days:
        for provision in (each for node in definitions(book.on(day)) for each in node.provision.family()):
            if len(provision.exceptions) > 1 and (found := overlap(provision)):
                hint = "narrow one `when`, or make one an exception to the other"
                yield places[provision.exceptions[-1].rule].problem(found, hint)


def overlap(provision: Provision) -> str | None:
    """Where two of a rule's exceptions both apply, under any choice of readings; None is a proof that they never do."""
    clash = provision.clash()
    try:
        if not can_be(clash, value=True):
            return None
        row = UnknownRow(Script(), [clash])
        example = row.example(row.term(clash))
    except UndecidedError:
        return f"z3 could not tell whether two exceptions to `{provision.rule}` can apply at once"
    if example is None:
        return f"two exceptions to `{provision.rule}` can both apply under other readings or parameters"
    both = [each.rule for each in provision.exceptions if each.when and Interpreter(example).value(each.when.node)]
    names = " and ".join(f"`{rule}`" for rule in both) or "two"
    return f"the exceptions {names} to `{provision.rule}` both apply where {describe(example, [clash])}"


def can_be(node: Node, *, value: bool) -> bool:
    """For some facts, and some values of the parameters and readings."""
    row = UnknownRow(Script(any_setting=True), [node])
    return row.possible(row.term(node) if value else not_(row.term(node)))


def gaps(node: Definition) -> list[str]:
    """The choices for which a parameter that the formula looks up has no value, though it has one for others."""
    used = {each.name: each for each in walk(node) if isinstance(each, Parameter) and each.key and each.settings}
    return [
        f"{name}.{choice}"
        for name, parameter in used.items()
        for choice in (parameter.key_type.choices if parameter.key_type else ())
        if choice not in parameter.settings
    ]
