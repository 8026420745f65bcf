"""Exact values: reading them, rounding them and showing them.

Dates are held as days since 1970 and times as hours, so that all three back ends need only
rational arithmetic. None is a missing value.
"""

from __future__ import annotations

import datetime as dt
import re
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

from dassa.rules.language.types import LanguageError, Type

Value = Fraction | bool | str | None

IRISH_TIME = ZoneInfo("Europe/Dublin")
MICROSECONDS_PER_HOUR = 3_600_000_000
WHOLE_DIGITS = 15
DECIMAL_PLACES = 18
_EPOCH = dt.datetime(1970, 1, 1)
_MICROSECOND = dt.timedelta(microseconds=1)
_NUMBER = re.compile(rf"[+-]?[0-9]{{1,{WHOLE_DIGITS}}}(\.[0-9]{{1,{DECIMAL_PLACES}}})?")
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
_SHOWN_PLACES = 12
_EXAMPLES = {
    "number": "47.00",
    "flag": "true or false",
    "date": "2027-06-15",
    "time": "2027-06-14T15:30:00+01:00",
    "local_time": "2027-06-14T15:30:00",
    "clock": "15:30",
}


def exact(value: object) -> Value:
    """The language's form of a Python value. A float is refused: it never holds money."""
    if value is None or type(value) is Fraction or isinstance(value, (bool, str)):
        return value
    if isinstance(value, (int, Decimal)):
        return Fraction(*value.as_integer_ratio())
    if isinstance(value, dt.datetime):
        plain = value.astimezone(dt.UTC).replace(tzinfo=None) if value.tzinfo else value
        return Fraction((plain - _EPOCH) // _MICROSECOND, MICROSECONDS_PER_HOUR)
    if isinstance(value, dt.date):
        return Fraction((value - _EPOCH.date()).days)
    if isinstance(value, dt.time):
        return exact(dt.datetime.combine(_EPOCH, value.replace(tzinfo=None)))
    raise TypeError(f"{value!r} is not an exact value")


def read_value(text: str, type_: Type) -> Value:
    """Read a value that a person typed in a rule file or after `--set`."""
    text = text.strip()
    if type_.kind == "text":
        if type_.choices and text not in type_.choices:
            raise LanguageError(f"`{text}` is not a choice here", f"use one of {', '.join(type_.choices)}")
        return text
    try:
        return _read(text, type_)
    except (ValueError, KeyError, OverflowError):
        wanted, example = ("a whole number", "10") if type_.whole else (type_, _EXAMPLES[type_.kind])
        raise LanguageError(f"`{text}` is not {wanted}", f"write it as {example}") from None


def _read(text: str, type_: Type) -> Value:
    if type_.kind == "flag":
        return _FLAGS[text.lower()]
    if type_.kind == "date":
        return exact(dt.date.fromisoformat(text))
    if type_.kind == "number":
        if not _NUMBER.fullmatch(text) or (type_.whole and Fraction(text).denominator != 1):
            raise ValueError(text)
        return Fraction(text)
    moment = dt.time.fromisoformat(text) if type_.kind == "clock" else dt.datetime.fromisoformat(text)
    if (moment.tzinfo is not None) != (type_.kind == "time"):
        raise ValueError(text)
    return exact(moment)


def round_half_away(number: Fraction, places: int) -> Fraction:
    scale = 10**places
    size = (2 * abs(number.numerator) * scale + number.denominator) // (2 * number.denominator)
    return Fraction(size if number >= 0 else -size, scale)


def decimal_places(denominator: int) -> int | None:
    """How many decimal places a fraction with this denominator needs; None if they never end."""
    twos = fives = 0
    while denominator % 2 == 0:
        denominator, twos = denominator // 2, twos + 1
    while denominator % 5 == 0:
        denominator, fives = denominator // 5, fives + 1
    return max(twos, fives) if denominator == 1 else None


def digits(number: Fraction | Decimal | int, least_places: int = 0) -> str:
    """Every digit of a number. One whose digits never end is cut short and ends in an ellipsis."""
    top, bottom = number.as_integer_ratio()
    needed = decimal_places(bottom)
    places = max(_SHOWN_PLACES if needed is None else needed, least_places)
    whole, part = divmod(abs(top) * 10**places // bottom, 10**places)
    text = f"{'-' if top < 0 else ''}{whole}" + (f".{part:0{places}d}" if places else "")
    return f"{text}…" if needed is None else text


def to_datetime(hours: Fraction) -> dt.datetime:
    return _EPOCH + int(hours * MICROSECONDS_PER_HOUR // 1) * _MICROSECOND


def show(value: Value, type_: Type, *, unit: bool = True, currency: str = "") -> str:
    """A value as a reader sees it. `currency` names the unit `local`, where it is known."""
    if value is None:
        return "missing"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if type_.kind == "number":
        text = digits(value, 2 if type_.is_money else 0)
        name = type_.unit_name.replace("local", currency or "local")
        return f"{text} {name}" if unit and name and name != "EUR/EUR" else text
    if type_.kind == "date":
        return to_datetime(value * 24).date().isoformat()
    moment = to_datetime(value)
    if type_.kind == "time":
        return moment.replace(tzinfo=dt.UTC).astimezone(IRISH_TIME).isoformat(" ")
    return moment.time().isoformat() if type_.kind == "clock" else moment.isoformat(" ")
