"""Trading days and their periods."""

from __future__ import annotations

import datetime as dt
from fractions import Fraction

from dassa.rules.in_force import RulesInForce
from dassa.rules.language.values import IRISH_TIME, MICROSECONDS_PER_HOUR, to_datetime


def duration(hours: Fraction) -> dt.timedelta:
    return dt.timedelta(microseconds=int(hours * MICROSECONDS_PER_HOUR))


def on_day_before(day: dt.date, clock: Fraction) -> dt.datetime:
    """The instant at which Irish clocks show this time on D-1."""
    local = dt.datetime.combine(day - dt.timedelta(days=1), to_datetime(clock).time(), IRISH_TIME)
    return local.astimezone(dt.UTC)


def period_start(day: dt.date, period: int, rules: RulesInForce) -> dt.datetime:
    return on_day_before(day, rules.number("day_starts")) + duration((period - 1) * rules.number("period_hours"))


def periods_in(day: dt.date, rules: RulesInForce) -> int:
    length = period_start(day + dt.timedelta(days=1), 1, rules) - period_start(day, 1, rules)
    return length // max(duration(rules.number("period_hours")), dt.timedelta(seconds=1))
