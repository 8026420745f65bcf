"""The day whose rules an auction is judged by, where the case may not give its date."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection

from dassa.rules.book import Rulebook
from dassa.rules.language.tree import Definition, Parameter, walk


def date_needed(book: Rulebook, latest: dt.date, stages: Collection[str], subjects: Collection[str]) -> str:
    """Why an auction that was held on some day up to `latest` cannot be judged; empty if every such day is alike."""
    days = [day for day in book.change_days if day <= latest]
    before = _in_force(book, days[0], stages, subjects) if days[1:] else {}
    for day in days[1:]:
        now = _in_force(book, day, stages, subjects)
        if changed := sorted(name for name in {*before, *now} if before.get(name) != now.get(name)):
            return f"{changed[0]} changes on {day}, so the auction's date is needed: give `held_on` in `auction`"
    return ""


def _in_force(book: Rulebook, day: dt.date, stages: Collection[str], subjects: Collection[str]) -> dict[str, object]:
    """The rules of these subjects and stages, and the value of each parameter that is theirs."""
    rules = book.on(day)
    own = [each for each in rules.subjects.values() if each.stage in stages or each.name in subjects]
    nodes = list(walk(*(node for each in own for node in each.nodes())))
    used = (each.rule for node in nodes if isinstance(node, Definition) for each in node.provision.family())
    names = {node.name for node in nodes if isinstance(node, Parameter)}
    names |= {name for name in rules.parameters if book.stage_of.get(name) in stages}
    found: dict[str, object] = {f"the rule {name}": rules.rules[name] for name in used}
    for name in names:
        found[f"`{name}`"] = {key: setting.value for key, setting in rules.parameters[name].settings.items()}
    return found
