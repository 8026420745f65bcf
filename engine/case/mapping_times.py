"""Times in a stated zone, and the trading day and period in which one falls."""

from __future__ import annotations

import datetime as dt
import re
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from dassa.engine.case import moments
from dassa.engine.case.calendar import duration, period_start
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.language.values import IRISH_TIME
from dassa.rules.problems import quoted

_MIDNIGHT = re.compile(r"(?<=[T ])24(?=:00(?::00)?(?![:0-9.]))")
_DAY = dt.timedelta(days=1)


@cache
def zone_named(name: str) -> dt.tzinfo:
    if name.upper() in ("UTC", "GMT", "Z"):
        return dt.UTC
    if offset := re.fullmatch(r"(?:UTC)?([+-])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?", name):
        return dt.timezone(int(f"{offset[1]}1") * dt.timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0)))
    if known := next((each for each in available_timezones() if each.lower() == name.lower()), None):
        return ZoneInfo(known)
    raise ValueError(f"{quoted(name)} is not a known time zone: use UTC, a name such as Europe/Dublin, or +01:00")


def instant(text: str, zone: str) -> dt.datetime:
    """In UTC. A time's own offset prevails over the zone, which is Irish time where none is stated."""
    plain, next_day = _MIDNIGHT.subn("00", text)
    try:
        moment, timed = moments._moment(plain)
    except ValueError:
        raise LanguageError(f"{quoted(text)} is not a date and time", "write it as 2027-06-14T15:30:00") from None
    # A spreadsheet's number for midnight is a whole number.
    if not (timed or re.fullmatch(r"[0-9]{5}([.,]0+)?", text)):
        raise LanguageError(f"{quoted(text)} has no time of day", "write it as 2027-06-14T15:30:00")
    moment += next_day * _DAY
    if moment.tzinfo:
        return moment.astimezone(dt.UTC)
    clocks = zone_named(zone) if zone else IRISH_TIME
    early, late = (moment.replace(tzinfo=clocks, fold=fold).astimezone(dt.UTC) for fold in (0, 1))
    if early != late:
        what = "happens twice, as the clocks go back" if early < late else "does not exist, as the clocks go forward"
        hint = "check the mapping's `zone`; if it is right, ask for times in UTC or with their offsets"
        raise LanguageError(f"{quoted(text)} in {clocks} {what}", hint)
    return early


def period_of(text: str, zone: str, marks: str, parts: int, book: Rulebook) -> tuple[dt.date, int, int]:
    """The trading day, the period, and which of the period's equal `parts` the time starts or ends.

    With no parts, any time will do: it is only the day that is wanted.
    """
    moment, ends = instant(text, zone), marks == "end"
    inside = moment - dt.timedelta(microseconds=ends)
    days = (inside.date() + n * _DAY for n in (2, 1, 0, -1))
    day = next(each for each in days if period_start(each, 1, book.on(each)) <= inside)
    if not parts:
        return day, 0, 0
    rules = book.on(day)
    length = max(duration(rules.number("period_hours")) / parts, dt.timedelta(seconds=1))
    count, over = divmod(moment - period_start(day, 1, rules), length)
    if over:
        cause = f"{quoted(text)} is not the {marks} of a period of {length.total_seconds() / 60:g} minutes"
        raise LanguageError(
            cause, "check the `column` in `period_from`, and give its `part` if the rows are for parts of a period"
        )
    period, part = divmod(count - ends, parts)
    return day, period + 1, part + 1
