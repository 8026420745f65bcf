"""Working Days and anniversaries, for deadlines. Dates are days since 1970, as everywhere in the language."""

from __future__ import annotations

import calendar
import datetime as dt
from fractions import Fraction
from functools import cache

_EPOCH = dt.date(1970, 1, 1)
_FURTHEST = 2000


@cache
def _holidays(year: int) -> frozenset[dt.date]:
    import holidays

    places = holidays.country_holidays("IE", years=year), holidays.country_holidays("GB", subdiv="NIR", years=year)
    return frozenset(day for place in places for day in place)


def is_working_day(day: dt.date) -> bool:
    return day.weekday() < calendar.SATURDAY and day not in _holidays(day.year)


def _date(days: Fraction) -> dt.date | None:
    return _EPOCH + dt.timedelta(days=int(days)) if 0 <= days < 100_000 else None


def working_day(days: Fraction, count: Fraction) -> Fraction | None:
    """The Working Day that is `count` of them after a date, or before it if negative."""
    day, step = _date(days), dt.timedelta(days=1 if count > 0 else -1)
    if day is None or abs(count) > _FURTHEST:
        return None
    for _ in range(abs(int(count))):
        day += step
        while not is_working_day(day):
            day += step
    return Fraction((day - _EPOCH).days)


def months_after(days: Fraction, count: Fraction) -> Fraction | None:
    """The same day of a later month, or that month's last day if it is shorter."""
    day = _date(days)
    if day is None or abs(count) > _FURTHEST:
        return None
    year, month = divmod(day.year * 12 + day.month - 1 + int(count), 12)
    return Fraction((dt.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1])) - _EPOCH).days)


CALENDAR_FUNCTIONS = {"working_day": working_day, "months_after": months_after}
