"""Which other reading of the sources would remove a breach."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from dassa.engine.judging.findings import Finding
from dassa.rules.book import Rulebook
from dassa.rules.problems import InputError

# Audits again, under another rulebook, at least the places and stages of these breaches.
Recheck = Callable[[Rulebook, Sequence[Finding]], Sequence[Finding]]


def other_readings(book: Rulebook, day: dt.date, names: Collection[str]) -> Iterator[tuple[str, str, Rulebook]]:
    """Each alternative to these readings, with the rulebook under it."""
    for name in (name for name in book.readings if name in names):
        for choice in book.readings[name].choices:
            if choice != book.on(day).value(name):
                yield name, choice, book.under(name, choice)


def with_alternatives(
    findings: Sequence[Finding],
    book: Rulebook,
    day: dt.date,
    recheck: Recheck,
    tried: Callable[[Finding], Iterable[str]],
) -> list[Finding]:
    """`tried` gives the readings that are worth trying for a breach."""
    resting: dict[str, list[Finding]] = {}
    for breach in (finding for finding in findings if finding.severity == "breach"):
        for name in tried(breach):
            resting.setdefault(name, []).append(breach)
    before = {each.message for each in findings if each.severity == "unchecked"}
    cures: dict[tuple[object, ...], list[tuple[str, str]]] = {}
    for name, choice, other in other_readings(book, day, resting):
        try:
            remaining = [each for each in recheck(other, resting[name]) if each.severity != "note"]
        except InputError:
            continue
        identities = {each.identity for each in remaining}
        # A breach is not removed where the alternative only makes its auction impossible to check.
        unsure = {each.auction for each in remaining if each.severity == "unchecked" and each.message not in before}
        for breach in resting[name]:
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
