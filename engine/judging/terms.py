"""The terms of an audit: who changed which parameter or reading, and the changes that the audit cannot take."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import Literal

from dassa.engine.judging.findings import Finding, Record
from dassa.engine.judging.judge import Judge
from dassa.rules.book import Rulebook
from dassa.rules.language.values import show
from dassa.rules.parameters import COMMAND_LINE, shares_add_up

_RULE = "audit.own-terms"


class OverrideUsed(Record):
    name: str
    value: str
    rulebook_value: str
    origin: Literal["case", "--set"]


def overrides_used(book: Rulebook, *days: dt.date) -> tuple[OverrideUsed, ...]:
    """`rulebook_value` is that of the first of the days on which the override changes anything."""
    used = []
    for name, override in sorted(book.overrides.items()):
        owner, _, key = name.partition(".")
        parameter = book.parameters[owner]
        value = show(parameter.read(override.text), parameter.type)
        settings = (book.parameters_on(day, {})[owner].settings.get(key) for day in days or [dt.date.max])
        before = (show(each.value, parameter.type) if each else "none" for each in settings)
        used.append(
            OverrideUsed(
                name=name,
                value=value,
                rulebook_value=next((each for each in before if each != value), value),
                origin="--set" if override.origin == COMMAND_LINE else "case",
            )
        )
    return tuple(used)


def changes_by_case(overrides: Sequence[OverrideUsed]) -> list[str]:
    """Each in words, with what it replaced."""
    return [
        f"{each.name} is {each.value}, "
        + ("where the rulebook gives no value" if each.rulebook_value == "none" else f"not {each.rulebook_value}")
        for each in overrides
        if each.origin == "case" and each.value != each.rulebook_value
    ]


def terms_findings(book: Rulebook, days: Sequence[dt.date]) -> Iterator[Finding]:
    judge = Judge(book.on(min(days, default=dt.date.max)))
    for override in book.disregarded:
        message = (
            f"the case widens `{override.name}` to {override.text}, which was disregarded: "
            "a tolerance is the auditor's, who may set it with --set"
        )
        yield judge.remark("note", "case", _RULE, None, message, reference=override.name).finding
    totals = [each for each in book.parameters.values() if each.sum_of]
    for total in totals:
        if not all(shares_add_up(book.on(day).parameters, total) for day in days):
            message = (
                f"`{total.name}` and `{total.sum_of}` are both changed, and the shares no longer add up to the total, "
                "so what rests on them is not known; change one, and the other follows"
            )
            yield judge.remark("unchecked", "case", _RULE, None, message, reference=total.name).finding
