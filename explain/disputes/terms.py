"""Which overrides a dispute is judged under. Neither side sets a tolerance, a time limit or the threshold."""

from __future__ import annotations

import datetime as dt

from attrs import evolve

from dassa.engine.judging.terms import changes_by_case, overrides_used
from dassa.rules.book import Rulebook


def _of_disputes(book: Rulebook, name: str) -> bool:
    return book.stage_of.get(name.partition(".")[0]) == "disputes"


def auditors_terms(book: Rulebook, day: dt.date) -> tuple[Rulebook, str]:
    """The rulebook without what the case may not set, and what the verdict must say of all that it sets."""
    used = overrides_used(book, day)
    barred = [each for each in used if each.origin == "case" and _of_disputes(book, each.name)]
    changes = changes_by_case([each for each in used if each not in barred])
    ignored = [f"`{each.name}` of {each.value}" for each in barred if each.value != each.rulebook_value]
    ignored += [f"`{each.name}` of {each.text}" for each in book.disregarded]
    said = [f"This rests on the case's own parameters: {'; '.join(changes)}."] * bool(changes)
    said += [f"The case's {', '.join(ignored)} is disregarded unless given with `--set`."] * bool(ignored)
    kept = {name: each for name, each in book.overrides.items() if name not in (other.name for other in barred)}
    return evolve(book, overrides=kept) if barred else book, " ".join(said)


def corrected_terms(book: Rulebook, before: Rulebook, after: Rulebook, day: dt.date) -> tuple[Rulebook, list[str]]:
    """`book` with the corrections to parameters that a party may make, and the names of the others.

    It may restore the rulebook's value, or correct a figure that the rulebook leaves to the case.
    """
    overrides = {name: each for name, each in book.overrides.items() if name in after.overrides}
    refused = [each.name for each in after.disregarded if each not in before.disregarded]
    unchanged = overrides_used(before, day)
    for each in (each for each in overrides_used(after, day) if each not in unchanged):
        if each.rulebook_value == each.value or (each.rulebook_value == "none" and each.name not in book.readings):
            overrides[each.name] = after.overrides[each.name]
        else:
            refused.append(each.name)
    return book if overrides == book.overrides else evolve(book, overrides=overrides), refused
