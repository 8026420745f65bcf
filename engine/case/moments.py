"""Dates and times as people and spreadsheets write them. Dates with slashes are day-first."""

from __future__ import annotations

import datetime as dt
import re
from fractions import Fraction

import polars as pl

from dassa.rules.language.types import LanguageError
from dassa.rules.language.values import IRISH_TIME
from dassa.rules.problems import quoted

YEARS = range(2000, 2100)
DAY_FIRST = r"^[0-9]{1,2}[/.-][0-9]{1,2}[/.-][0-9]{2}"
NO_SECONDS = r"^[^:]*:[0-9]{2}([^:0-9]|$)"
# No spreadsheet writes this form, so it has lost nothing: whoever wrote it meant the minute itself.
ON_THE_MINUTE = r"^[0-9-]{10}T[0-9]{2}:[0-9]{2}$"
OFFSET = r"(?i):[0-9.,]+ ?([ap]m)? ?(Z|UTC|GMT|[+-][0-9:]+)$"
_EXAMPLE = "2027-06-14 15:30:00 if it is Irish time, and with its offset if not: 2027-06-14T14:30:00Z for UTC"
_MONTHS = "january february march april may june july august september october november december"
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
_SERIAL = re.compile(r"[0-9]{5}([.,][0-9]{1,20})?")
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_WEEKDAY = r"(?:(?P<weekday>mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DATES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<year>[0-9]{4})[/.-](?P<month>[0-9]{1,2})[/.-](?P<day>[0-9]{1,2})",
        r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
        rf"{_DAY}[/.-](?P<month>[0-9]{{1,2}})[/.-]{_YEAR}",
        rf"{_WEEKDAY}{_DAY}[ /-](?P<month>[a-z]{{3,9}})\.?,?[ /-]{_YEAR}",
        rf"{_WEEKDAY}(?P<month>[a-z]{{3,9}})\.? {_DAY},? (?P<year>[0-9]{{4}})",
    )
]
_CLOCK = re.compile(
    r"(?P<date>.+?)(?:T|,? +)(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})"
    r"(?::(?P<second>[0-9]{2})(?:[.,](?P<part>[0-9]{1,9}))?)?"
    r" ?(?P<half>am|pm)? ?(?P<offset>Z|UTC|GMT|[+-][0-9]{2}(?::?[0-9]{2})?)?",
    re.IGNORECASE,
)


def _month(name: str) -> int:
    if name.isdigit():
        return int(name)
    return [month.startswith(name.lower()) for month in _MONTHS.split()].index(True) + 1


def _date(text: str) -> dt.date:
    for pattern in _DATES:
        if parts := pattern.fullmatch(text):
            year = int(parts["year"]) + (YEARS[0] if len(parts["year"]) == 2 else 0)
            day = dt.date(year, _month(parts["month"]), int(parts["day"]))
            if (parts.groupdict().get("weekday") or "").lower() in ("", _WEEKDAYS[day.weekday()]):
                return day
    raise ValueError(text)


def _moment(text: str) -> tuple[dt.datetime, bool]:
    """The moment, and whether the text gave a time of day."""
    if _SERIAL.fullmatch(text):
        days = Fraction(text.replace(",", "."))
        moment, timed = _EXCEL_EPOCH + dt.timedelta(seconds=round(days * 86400)), days.denominator != 1
    elif parts := _CLOCK.fullmatch(text[:100]):
        hour = int(parts["hour"])
        if parts["half"]:
            if not 1 <= hour <= 12:
                raise ValueError(text)
            hour = hour % 12 + (12 if parts["half"].lower() == "pm" else 0)
        offset = (parts["offset"] or "").upper()
        zone = dt.time.fromisoformat(f"00:00{'Z' if offset.isalpha() else offset}").tzinfo
        micro = int((parts["part"] or "").ljust(6, "0")[:6])
        clock = dt.time(hour, int(parts["minute"]), int(parts["second"] or 0), micro, zone)
        moment, timed = dt.datetime.combine(_date(parts["date"]), clock), True
    else:
        moment, timed = dt.datetime.combine(_date(text), dt.time()), False
    if moment.year not in YEARS:
        raise ValueError(text)
    return moment, timed


def _unreadable(text: str, kind: str, example: str) -> LanguageError:
    cause, hint = f"{quoted(text)} is not {kind} from {YEARS[0]} to {YEARS[-1]}", f"write it as {example}"
    if re.match(DAY_FIRST, text):
        # To mend only the dates that are refused would leave the others misread.
        hint += "; a date with slashes is read day first, so if this has its month first, "
        hint += "rewrite every date in the file, or state `dates: month-first` in a mapping"
    return LanguageError(cause, hint)


def from_1904(cells: pl.Series) -> pl.Series:
    """Day numbers of a workbook that counts from 1904, as any other would hold them."""
    parts = cells.str.extract_groups(r"^\s*([0-9]{5})([.,][0-9]+)?\s*$").struct.unnest()
    days = parts["1"].cast(pl.Int32) + (dt.datetime(1904, 1, 1) - _EXCEL_EPOCH).days
    return (days.cast(pl.String) + parts["2"].fill_null("")).fill_null(cells).alias(cells.name)


def read_date(text: str) -> dt.date:
    try:
        moment = _moment(text)[0]
    except ValueError:
        raise _unreadable(text, "a date", "2027-06-15") from None
    if moment.time() != dt.time():
        hint = "give the trading day itself, which for a time late in the evening is the next date"
        raise LanguageError(f"{quoted(text)} has a time of day, so its trading day is not clear", hint)
    return moment.date()


def read_month(text: str) -> dt.date:
    """A month as its first day, which is how Excel stores one."""
    year_first = f"{text}-01" if text[:4].isdigit() else ""
    for whole in (year_first, f"01/{text}" if len(text) > 5 else "", text):
        try:
            day = read_date(whole)
        except LanguageError:
            continue
        if day.day == 1:
            return day
    raise _unreadable(text, "a month", "2027-06")


def read_time(text: str) -> dt.datetime:
    """An instant in UTC. With no offset, the text is Irish time."""
    try:
        moment, timed = _moment(text)
    except ValueError:
        raise _unreadable(text, "a date and time", _EXAMPLE) from None
    if not timed:
        raise LanguageError(f"{quoted(text)} has no time of day", f"write it as {_EXAMPLE}")
    if moment.tzinfo is None:
        early, late = (moment.replace(tzinfo=IRISH_TIME, fold=fold).astimezone(dt.UTC) for fold in (0, 1))
        if early != late:
            what = (
                "happens twice, as the clocks go back" if early < late else "does not exist, as the clocks go forward"
            )
            hint = "add its offset, +01:00 or +00:00; if the column is in UTC, every time in it needs +00:00"
            raise LanguageError(f"the Irish time {quoted(text)} {what}", hint)
        return early
    return moment.astimezone(dt.UTC)
