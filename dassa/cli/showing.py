"""Rules, parameters, readings and subjects in the terminal."""

from __future__ import annotations

import datetime as dt

from dassa.cli.terminal import say, table
from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed
from dassa.rules.language.signatures import suggest
from dassa.rules.language.tree import Fact
from dassa.rules.language.values import show
from dassa.rules.parameters import DatedParameter
from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.traceability import readings_of


def dates(start: dt.date | None, until: dt.date | None) -> str:
    limits = " ".join(f"{word} {day}" for word, day in (("from", start), ("until", until)) if day)
    return f" ({limits})" if limits else ""


def _values(parameter: DatedParameter) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for entry in parameter.history:
        meaning = parameter.title + dates(entry.start, entry.until)
        for key, text in entry.value.items():
            value = show(parameter.read(text), parameter.type)
            rows.append((f"{parameter.name}.{key}".rstrip("."), value, entry.clause, entry.status, meaning))
    return rows or [(name, "none", "", "", parameter.title) for name in parameter.names()]


def print_settings(book: Rulebook) -> None:
    rows = [row for parameter in book.parameters.values() if not parameter.is_reading for row in _values(parameter)]
    table(("Parameter", "Value", "Clause", "Status", "Meaning"), rows)
    say()
    readings = [
        (name, each.default, ", ".join(choice for choice in each.choices if choice != each.default))
        for name, each in book.readings.items()
    ]
    table(("Reading", "Default", "Alternatives"), readings)


def print_entry(book: Rulebook, name: str) -> None:
    versions = [placed for placed in book.rules if name == placed.rule.id or name.upper() in placed.rule.clause]
    setting = name.partition(".")[0]
    if versions:
        for placed in versions:
            _print_rule(book, placed)
    elif name in book.readings:
        reading = book.readings[name]
        say(f"{name} ({', '.join(reading.clause)}): {reading.question}", "bold")
        for choice, meaning in reading.choices.items():
            say(f"{choice}{' (default)' * (choice == reading.default)}: {meaning}", indent=2)
        say(f"Why the default: {reading.why}", indent=2)
    elif setting in book.parameters and name in (setting, *book.parameters[setting].names()):
        table(("Parameter", "Value", "Clause", "Status", "Meaning"), _values(book.parameters[setting]))
    elif name in book.subjects:
        _print_subject(book, name)
    else:
        hint = suggest(name, [*(placed.rule.id for placed in book.rules), *book.parameters, *book.subjects])
        hint = hint if hint.endswith("?") else "`dassa rules list` names the rules"
        raise InputError([Problem("the rulebook", f"nothing is called {quoted(name)}", hint)])


def _print_rule(book: Rulebook, placed: Placed) -> None:
    rule = placed.rule
    say(f"{rule.id}: {rule.title}{dates(rule.start, rule.until)}", "bold")
    cited = [(book.sources.get(clause.partition("-")[0]), clause) for clause in rule.clause]
    rows = [
        *(("clause", f"{clause}: {source.title}, {source.issued}" if source else clause) for source, clause in cited),
        ("status", rule.status),
        ("declared", "not checked: this only reads a yes or no that the audited party supplies" * rule.declared),
        ("for each", rule.for_each),
        ("exception to", rule.exception_to),
        ("when", rule.when),
        ("require", rule.require),
        *(("define", f"{name} = {formula}") for name, formula in rule.define.items()),
        ("otherwise", rule.otherwise),
        ("method", rule.method),
        ("computed by", rule.computed_by),
        ("exceptions", ", ".join(each.rule.id for each in book.rules if each.rule.exception_to == rule.id)),
        ("readings", ", ".join(readings_of(book, placed))),
        ("written in", f"{placed.place.document.name}, line {placed.place.line}"),
    ]
    for example in rule.examples:
        given = ", ".join(f"{name} {value}" for name, value in {**example.settings, **example.given}.items())
        gives = ", ".join(f"{name} {value}" for name, value in example.gives.items())
        verdict = {"true": "holds", "false": "fails", "unchecked": "unchecked", None: gives}[example.holds]
        rows.append(("example", f"{given or 'nothing given'} -> {verdict}"))
    for label, text in rows:
        if text:
            for line in f"{label + ':':14}{text}".split("\n"):
                say(line, indent=2)
    say()


def _print_subject(book: Rulebook, name: str) -> None:
    say(f"{name}: {book.subjects[name].about}", "bold")
    rows = []
    for each, node in book.on(book.change_days[-1])[name].names.items():
        if isinstance(node, Fact):
            meaning = node.about + "; may not apply" * node.optional
        else:
            meaning = f"defined by {node.provision.rule}"
        rows.append((each, node.type.unit_name or ", ".join(node.type.choices) or node.type.kind, meaning))
    table(("Name", "Type", "Meaning"), rows)
