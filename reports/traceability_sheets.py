"""The traceability report as a workbook, a sheet for each of its lists."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import get_args

import polars as pl

from dassa.reports.traceability_entries import RuleEntry, ValueEntry, users
from dassa.rules.book import Rulebook
from dassa.rules.language.words import plain
from dassa.rules.schema import Severity
from dassa.rules.traceability import DECLARED, Coverage, Trace, traces

Cell = str | int | Sequence[str] | None


def _sheet(columns: Sequence[str], rows: Iterable[Sequence[Cell]]) -> pl.DataFrame:
    cells = [
        [
            cell if isinstance(cell, int) else (cell if isinstance(cell, str) else "; ".join(cell or ())) or None
            for cell in row
        ]
        for row in rows
    ]
    return pl.DataFrame(cells, schema=list(columns), orient="row", infer_schema_length=None)


def sheets(
    book: Rulebook,
    about: Sequence[tuple[str, str]],
    provisions: Sequence[Coverage],
    rules: Sequence[RuleEntry],
    values: Sequence[ValueEntry],
    *,
    audited: bool,
) -> dict[str, pl.DataFrame]:
    return {
        "About": _sheet(("Item", "Value"), about),
        "Provisions": _provisions(provisions),
        "Rules": _rules(book, rules),
        **({"Audit": _runs(rules)} if audited else {}),
        "Parameters": _sheet(
            ("Parameter", "Meaning", "For", "Value", "Dates", "Clause", "Status", "Named by"),
            (
                (each.name, each.title, key, value, each.dates, each.clause, each.status, each.used_by)
                for each in values
                for key, value in each.values.items()
            ),
        ),
        "Readings": _sheet(
            ("Reading", "Clauses", "Question", "Choice", "Default", "Meaning", "Why the default", "Rules"),
            (
                (name, each.clause, each.question, choice, "yes" * taken, meaning, each.why * taken, users(name, rules))
                for name, each in book.readings.items()
                for choice, meaning in each.choices.items()
                for taken in [choice == each.default]
            ),
        ),
        "Source errors": _sheet(("Clause", "Error"), ((each.clause, each.error) for each in book.source_errors)),
        "Properties": _properties(book),
        "Rule by clause": _sheet(Trace._fields, traces(book)),
    }


def _provisions(provisions: Sequence[Coverage]) -> pl.DataFrame:
    columns = (
        *("Clause", "Title", "State", "Rules", "Parameters", "Readings", "Properties", "Through"),
        *("Why data cannot check it", "What is not implemented", DECLARED),
    )
    rows = (
        (
            *(each.provision.clause, each.provision.title, each.state),
            *(each.cited_by.rules, each.cited_by.parameters, each.cited_by.readings, each.cited_by.properties),
            *(each.provision.through, each.provision.not_checkable, each.gap, each.cited_by.declared),
        )
        for each in provisions
    )
    return _sheet(columns, rows)


def _rules(book: Rulebook, rules: Sequence[RuleEntry]) -> pl.DataFrame:
    columns = (
        *("Rule", "Title", "Clauses", "Status", "Dates", "Stage", "Kind", "Applies to", "In words", "Exact expression"),
        *("Exception to", "Exceptions", "Readings", "Implementation", "Tests"),
    )
    rows = (
        (
            *(each.rule.id, each.rule.title, each.rule.clause, each.status, each.dates),
            *({**book.stages, **book.topics}.get(each.stage), each.kind, each.subject),
            each.rule.method or plain(line for statement in each.statements for line in statement.lines),
            "\n".join(statement.exact for statement in each.statements),
            *(each.rule.exception_to, each.exceptions, each.readings, each.implementation, each.tests),
        )
        for each in rules
    )
    return _sheet(columns, rows)


def _runs(rules: Sequence[RuleEntry]) -> pl.DataFrame:
    rows = (
        (
            *(name, each.kind),
            *((each.runs.ran, each.runs.failed) if each.runs else (None, None)),
            *(each.findings[severity] for severity in get_args(Severity)),
            each.no_count,
        )
        for name, each in {each.rule.id: each for each in rules if each.in_force}.items()
    )
    return _sheet(("Rule", "Kind", "Ran", "Failed", "Breaches", "Unchecked", "Notes", "Why there is no count"), rows)


def _properties(book: Rulebook) -> pl.DataFrame:
    rows = (
        (
            *(each.id, each.title, each.clause, "the source" if each.claimed_by_source else "the rulebook"),
            "; ".join(f"{name} = {value}" for name, value in {**each.settings, **each.given}.items()),
            *(None if each.assume == "true" else each.assume, each.claim, each.proved_by, each.bound),
        )
        for each, _ in book.properties
    )
    columns = ("Property", "Title", "Clauses", "Claimed by", "Given", "Assuming", "Claim", "Tested by", "Only for")
    return _sheet(columns, rows)
