"""spec_traceability.csv: a row for each rule and clause."""

from __future__ import annotations

import csv
import datetime as dt
import io
from collections.abc import Iterator
from typing import NamedTuple

from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed
from dassa.rules.language.tree import Definition, Parameter

EXAMPLES_TEST = "tests/rules/test_examples.py::test_examples_hold"


class Trace(NamedTuple):
    rule_id: str
    clause: str
    status: str
    title: str
    implementation: str
    tests: str
    readings: str


def readings_of(book: Rulebook, placed: Placed) -> list[str]:
    """Those that the rule names, and those in its own formulas."""
    rule, names = placed.rule, set(placed.rule.readings)
    for subject in book.on(rule.start or dt.date.min).subjects.values():
        nodes = [*subject.names.values(), *(check.node for check in subject.checks)]
        for provision in (each for node in nodes if isinstance(node, Definition) for each in node.provision.family()):
            if provision.rule == rule.id:
                used = (
                    node for formula in (provision.when, provision.body) if formula for *_, node in formula.references
                )
                names |= {node.name for node in used if isinstance(node, Parameter) and node.is_reading}
    return sorted(names)


def traces(book: Rulebook) -> Iterator[Trace]:
    for placed in book.rules:
        rule = placed.rule
        run_by = "dassa rules check" if placed.overlay else f"{EXAMPLES_TEST}[{rule.id}]"
        tests = "; ".join([run_by] * bool(rule.examples) + list(rule.tests))
        file = rule.computed_by.partition(":")[0] if rule.computed_by else placed.place.document.name
        readings = "; ".join(readings_of(book, placed))
        for clause in rule.clause:
            yield Trace(rule.id, clause, rule.status, rule.title, file, tests, readings)


def traceability_csv(book: Rulebook) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Trace._fields)
    writer.writerows([f"'{cell}" if cell.startswith(tuple("=+-@")) else cell for cell in row] for row in traces(book))
    return text.getvalue()
