"""From each rule to its clauses and from each provision to its rules; and spec_traceability.csv, which holds both."""

from __future__ import annotations

import csv
import io
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

from attrs import field, frozen

from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed
from dassa.rules.language import tree
from dassa.rules.language.tree import Definition, Parameter
from dassa.rules.schema import Provision

EXAMPLES_TEST = "tests/rules/test_examples.py::test_examples_hold"
UNEXPLAINED = "No rule in force cites it, and the rulebook gives no reason."

DECLARED = "Declared, not checked"

State = Literal["implemented", "partly implemented", "declared", "indirect", "not checkable", "not implemented"]
STATES: tuple[State, ...] = get_args(State)


class Trace(NamedTuple):
    rule_id: str
    clause: str
    status: str
    title: str
    implementation: str = ""
    tests: str = ""
    readings: str = ""


@frozen
class Compiled:
    """One version of a rule, as the engine runs it."""

    # Empty for a procedure.
    subject: str = ""
    # Each name that the rule defines, or the check that it belongs to, with the rule's own formula for it.
    formulas: dict[str, tuple[Definition, tree.Provision]] = field(factory=dict)

    def settings(self) -> list[Parameter]:
        """The parameters and readings that its own formulas name."""
        formulas = [formula for _, each in self.formulas.values() for formula in (each.when, each.body) if formula]
        return [node for formula in formulas for *_, node in formula.references if isinstance(node, Parameter)]


@frozen
class Citations:
    """`declared` holds the rules that only read what the audited party says, and `rules` the others."""

    rules: list[str] = field(factory=list)
    declared: list[str] = field(factory=list)
    parameters: list[str] = field(factory=list)
    readings: list[str] = field(factory=list)
    properties: list[str] = field(factory=list)


@frozen
class Coverage:
    """What becomes of one provision. `gap` says what is not implemented."""

    provision: Provision
    state: State
    cited_by: Citations
    gap: str


@lru_cache(maxsize=4)
def _versions(book: Rulebook) -> dict[int, Compiled]:
    """By each rule's identity, since an overlay may repeat a rule word for word."""
    found: dict[int, Compiled] = {}
    for day in book.change_days:
        rules = book.on(day)
        fresh = {name: Compiled() for name, rule in rules.rules.items() if id(rule) not in found}
        for subject in rules.subjects.values():
            for node in (each for each in subject.nodes() if isinstance(each, Definition)):
                owner = rules.rules[node.provision.rule].for_each or ""
                for each in (each for each in node.provision.family() if each.rule in fresh):
                    fresh[each.rule] = Compiled(owner, fresh[each.rule].formulas | {node.name: (node, each)})
        found |= {id(rules.rules[name]): each for name, each in fresh.items()}
    return found


def compiled(book: Rulebook, placed: Placed) -> Compiled | None:
    """None for a version that is withdrawn, or replaced on every day."""
    return _versions(book).get(id(placed.rule))


def readings_of(book: Rulebook, placed: Placed) -> list[str]:
    """Those that the rule names, and those in its own formulas."""
    used = (compiled(book, placed) or Compiled()).settings()
    return sorted({*placed.rule.readings, *(node.name for node in used if node.is_reading)})


def implementation_of(placed: Placed) -> str:
    return placed.rule.computed_by.partition(":")[0] if placed.rule.computed_by else placed.place.document.name


def tests_of(placed: Placed) -> list[str]:
    run_by = "dassa rules check" if placed.overlay else f"{EXAMPLES_TEST}[{placed.rule.id}]"
    return [run_by] * bool(placed.rule.examples) + list(placed.rule.tests)


def citations(book: Rulebook) -> dict[str, Citations]:
    """Each clause that is cited, with what cites it. A rule that is never in force gives effect to nothing."""
    cited: dict[str, Citations] = defaultdict(Citations)

    def add(names: list[str], name: str) -> None:
        if name not in names:
            names.append(name)

    for placed in book.rules:
        for clause in placed.rule.clause if compiled(book, placed) else ():
            add(cited[clause].declared if placed.rule.declared else cited[clause].rules, placed.rule.id)
    for name, parameter in book.parameters.items():
        for value in () if parameter.is_reading else parameter.history:
            add(cited[value.clause].parameters, name)
    for name, reading in book.readings.items():
        for clause in reading.clause:
            add(cited[clause].readings, name)
    for claim, _ in book.properties:
        for clause in claim.clause:
            add(cited[clause].properties, claim.id)
    return dict(cited)


def coverage(book: Rulebook) -> list[Coverage]:
    """Every provision, in the order of the inventory. An overlay's entry replaces one for the same clause."""
    cited, provisions = citations(book), {each.clause: each for each in book.provisions}
    covered = []
    for clause, provision in provisions.items():
        cited_by, gap = cited.get(clause, Citations()), provision.not_implemented or ""
        state: State
        if cited_by.rules:
            state = "partly implemented" if gap else "implemented"
        elif cited_by.declared:
            state = "declared"
        elif provision.not_checkable and not gap:
            state = "not checkable"
        elif gap:
            state = "partly implemented" if _takes_effect(provision.through, provisions, cited) else "not implemented"
        elif _takes_effect((clause,), provisions, cited) or cited_by.readings or cited_by.properties:
            state = "indirect"
        else:
            state, gap = "not implemented", UNEXPLAINED
        covered.append(Coverage(provision, state, cited_by, gap))
    return covered


def _takes_effect(
    clauses: tuple[str, ...], provisions: Mapping[str, Provision], cited: Mapping[str, Citations]
) -> bool:
    """Does following `through` from these clauses end at a rule or a parameter?"""
    reached = list(clauses)
    for clause in reached:
        reached += [each for each in provisions[clause].through if each not in reached] if clause in provisions else []
    return any(each.rules or each.declared or each.parameters for each in map(cited.get, reached) if each)


def _indirectly(each: Coverage) -> str:
    cited_by = each.cited_by
    kinds = {"parameter": cited_by.parameters, "reading": cited_by.readings, "property": cited_by.properties}
    means = [*each.provision.through, *(f"the {kind} {name}" for kind, names in kinds.items() for name in names)]
    return f"It has no rule of its own, and is covered through {', '.join(means)}."


def traces(book: Rulebook) -> Iterator[Trace]:
    """A row for each rule and clause; then one for each provision, or part of one, that no rule checks."""
    for placed in book.rules:
        rule, tests, readings = placed.rule, "; ".join(tests_of(placed)), "; ".join(readings_of(book, placed))
        title = f"{DECLARED}: {rule.title}" if rule.declared else rule.title
        for clause in rule.clause:
            yield Trace(rule.id, clause, rule.status, title, implementation_of(placed), tests, readings)
    for each in coverage(book):
        # The file has two statuses for a row with no rule, and a summary of other sections has nothing left to do.
        reason = _indirectly(each) if each.state == "indirect" else each.provision.not_checkable
        if reason:
            yield Trace("", each.provision.clause, "not-checkable", reason)
        if each.gap:
            yield Trace("", each.provision.clause, "not-implemented", each.gap)


def traceability_csv(*books: Rulebook) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Trace._fields)
    rows = dict.fromkeys(row for book in books for row in traces(book))
    writer.writerows([f"'{cell}" if cell.startswith(tuple("=+-@")) else cell for cell in row] for row in rows)
    return text.getvalue()
