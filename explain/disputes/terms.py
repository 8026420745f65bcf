"""Which overrides a dispute is judged under. Neither side sets a tolerance, a time limit or the threshold."""

from __future__ import annotations

import datetime as dt
from fractions import Fraction

from attrs import evolve

from dassa.engine.summary import overrides_used
from dassa.rules.book import Rulebook
from dassa.rules.language.values import Value
from dassa.rules.parameters import Override


def _values(book: Rulebook, override: Override, day: dt.date) -> tuple[Value, Value]:
    """The rulebook's, and the override's."""
    name, _, key = override.name.partition(".")
    own = book.parameters[name].on(day, {}).settings.get(key)
    return own.value if own else None, book.parameters[name].read(override.text)


def _the_auditors(book: Rulebook, override: Override, day: dt.date) -> bool:
    """Is it a term of the dispute itself, or a wider tolerance, that the command line did not set?"""
    name, (own, value) = override.name.partition(".")[0], _values(book, override, day)
    narrower = isinstance(own, Fraction) and isinstance(value, Fraction) and value < own
    widens = book.parameters[name].tolerance and not narrower
    return override.origin != "--set" and value != own and (widens or book.stage_of.get(name) == "disputes")


def auditors_terms(book: Rulebook, day: dt.date) -> tuple[Rulebook, str]:
    """The rulebook without what the case may not set, and what the verdict must say of all that it sets."""
    kept = {name: each for name, each in book.overrides.items() if not _the_auditors(book, each, day)}
    used, ignored = (
        "; ".join(
            f"`{each.name}` to {each.value} (the rulebook has {each.rulebook_value})"
            for each in overrides_used(book, day)
            if each.origin == "case" and each.value != each.rulebook_value and (each.name in kept) == wanted
        )
        for wanted in (True, False)
    )
    said = [f"This rests on the case's own terms: it sets {used}."] * bool(used)
    said += [f"The case sets {ignored}, which is ignored unless given with `--set`."] * bool(ignored)
    return evolve(book, overrides=kept) if ignored else book, " ".join(said)


def corrected_terms(book: Rulebook, before: Rulebook, after: Rulebook, day: dt.date) -> tuple[Rulebook, list[str]]:
    """`book` with the corrections to parameters that a party may make, and the names of the others.

    It may restore the rulebook's value, or correct a figure that the rulebook leaves to the case.
    """
    overrides, refused = {name: each for name, each in book.overrides.items() if name in after.overrides}, []
    for name, each in after.overrides.items():
        own, value = _values(book, each, day)
        if name in before.overrides and value == _values(book, before.overrides[name], day)[1]:
            continue
        if own in (None, value) and not _the_auditors(book, each, day):
            overrides[name] = each
        else:
            refused.append(name)
    return book if overrides == book.overrides else evolve(book, overrides=overrides), refused
