"""Which other reading of the sources would remove a breach."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Sequence

from dassa.engine.findings import Finding
from dassa.rules.book import Rulebook
from dassa.rules.parameters import Override
from dassa.rules.problems import InputError

Recheck = Callable[[Rulebook], Sequence[Finding]]


def other_readings(book: Rulebook, day: dt.date, stages: set[str]) -> Iterator[tuple[str, str, Rulebook]]:
    """Each alternative to a reading of these stages, with the rulebook under it."""
    for name, reading in book.readings.items():
        if book.stage_of[name] in {"", *stages}:
            for choice in reading.choices:
                if choice != book.on(day).value(name):
                    yield name, choice, book.overridden([Override(name, choice, "alternative")])


def with_alternatives(findings: Sequence[Finding], book: Rulebook, day: dt.date, recheck: Recheck) -> list[Finding]:
    """`recheck` audits again, under another rulebook, at least the places that have a breach."""
    breaches = [finding for finding in findings if finding.severity == "breach"]
    if not breaches:
        return list(findings)
    stages = list(book.stages)
    last = max(stages.index(breach.stage) for breach in breaches)
    cures: dict[tuple[object, ...], list[tuple[str, str]]] = {}
    for name, choice, other in other_readings(book, day, set(stages[: last + 1])):
        try:
            remaining = [each for each in recheck(other) if each.severity != "note"]
        except InputError:
            continue
        identities = {each.identity for each in remaining}
        # A breach is not removed where the alternative only makes its auction impossible to check.
        unsure = {each.auction for each in remaining if each.severity == "unchecked"}
        unsure -= {each.auction for each in findings if each.severity == "unchecked"}
        for breach in breaches:
            if breach.identity not in identities and breach.auction not in unsure:
                cures.setdefault(breach.identity, []).append((name, choice))
    return [_cured(each, cures.get(each.identity, [])) if each.severity == "breach" else each for each in findings]


def _cured(breach: Finding, cures: list[tuple[str, str]]) -> Finding:
    if not cures:
        return breach
    settings = tuple(dict.fromkeys(f"{name}={choice}" for name, choice in cures))
    return breach.but(
        removed_by=settings,
        readings=tuple(sorted({*breach.readings, *(name for name, _ in cures)})),
        message=f"{breach.message[:-1]} (no breach under the reading {' or '.join(settings)}).",
    )
