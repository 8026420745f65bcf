"""Chooses the version of the rules by which each record is judged."""

from __future__ import annotations

import datetime as dt
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts

# A row's key for the days on which it must hold. With none, it is not known when it had to.
DAYS = "judged on"


def dated_sheets(subject: str, rows: Iterable[Facts], book: Rulebook) -> Iterator[Worksheet | Finding]:
    by_day: dict[dt.date, list[Facts]] = {}
    for row in map(dict, rows):
        own = row.pop(DAYS)
        days = list({bisect_right(book.change_days, day): day for day in sorted(own) or book.change_days}.values())
        if len(days) > 1:
            faults = {day: _faults(subject, day, row, book) for day in days}
            if own:
                days = _with_new_faults(faults)
            else:
                days = [min(reversed(days), key=lambda day: len(faults[day]))]
                if disputed := set.union(*faults.values()) - set.intersection(*faults.values()):
                    yield _undated(subject, row, book, min(disputed)[0])
                    days = [day for day in days if not faults[day] & disputed]
        for day in days:
            by_day.setdefault(day, []).append(row)
    yield from (Worksheet(subject, day, rows) for day, rows in by_day.items())


def _faults(subject: str, day: dt.date, row: Facts, book: Rulebook) -> set[tuple[str, str]]:
    return {(each.finding.rule, each.severity) for each in Worksheet(subject, day, [row]).faults(Judge(book.on(day)))}


def _with_new_faults(faults: dict[dt.date, set[tuple[str, str]]]) -> list[dt.date]:
    """A fault that outlasts an amendment is still one fault."""
    days: list[dt.date] = []
    for day in sorted(faults, key=lambda day: -len(faults[day])):
        if not days or faults[day].difference(*(faults[each] for each in days)):
            days.append(day)
    return days


def _undated(subject: str, row: Facts, book: Rulebook, rule: str) -> Finding:
    name = row.get("matter") or row.get("unit") or row.get("bid_id") or row.get("trade_id")
    message = f"the record of {name} has no date, and the rule {rule} judges it differently on different dates"
    judge, reference = Judge(book.on(dt.date.min)), f"{subject} {name}"
    return judge.remark("unchecked", "procedure", "records.dated", None, message, reference=reference).finding
