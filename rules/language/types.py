"""Types and units of measure."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from typing import Literal

from attrs import frozen

Kind = Literal["number", "flag", "text", "date", "time", "local_time", "clock"]
Unit = tuple[tuple[str, int], ...]

_UNITS: dict[str, Unit] = {
    "MW": (("MW", 1),),
    "h": (("h", 1),),
    "MWh": (("MW", 1), ("h", 1)),
    "s": (("s", 1),),
    "Hz": (("Hz", 1),),
    "EUR": (("EUR", 1),),
    "GBP": (("GBP", 1),),
    # The bidder's own currency: euro in Ireland, sterling in Northern Ireland.
    "local": (("local", 1),),
}
_CURRENCIES = ("EUR", "GBP", "local")


class LanguageError(ValueError):
    """A fault in a type, a value or an expression, in words for its author."""

    def __init__(self, cause: str, hint: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.hint = hint


@frozen
class Type:
    kind: Kind
    # None marks a bare literal, which takes the unit of whatever it is set against.
    unit: Unit | None = ()
    choices: tuple[str, ...] = ()
    whole: bool = False

    @property
    def unit_name(self) -> str:
        powers = dict(self.unit or ())
        if powers.get("MW") in (1, -1) and powers.get("MW") == powers.get("h"):
            powers["MWh"] = powers.pop("MW")
            del powers["h"]
        above = "*".join(name for name, power in powers.items() for _ in range(power))
        below = "".join(f"/{name}" for name, power in powers.items() for _ in range(-power))
        return f"{above or '1'}{below}" if below else above

    @property
    def is_money(self) -> bool:
        return sum(power for name, power in self.unit or () if name in _CURRENCIES) == 1

    def __str__(self) -> str:
        if self.kind == "number":
            return f"an amount in {self.unit_name}" if self.unit else "a plain number"
        return {
            "flag": "a yes or no",
            "text": "text",
            "date": "a date",
            "time": "an instant",
            "local_time": "an Irish date and time",
            "clock": "a time of day",
        }[self.kind]


FLAG = Type("flag")
TEXT = Type("text")
DATE = Type("date")
TIME = Type("time")
LOCAL_TIME = Type("local_time")
CLOCK = Type("clock")
NUMBER = Type("number")
COUNT = Type("number", whole=True)
LITERAL = Type("number", unit=None)
HOURS = Type("number", _UNITS["h"])

_NAMED = {each.kind: each for each in (FLAG, TEXT, DATE, TIME, LOCAL_TIME, CLOCK, NUMBER)} | {"count": COUNT}


def combine(left: Unit, right: Unit, sign: int) -> Unit:
    """The unit of a product (sign 1) or a quotient (sign -1)."""
    powers = Counter(dict(left))
    for name, power in right:
        powers[name] += sign * power
    return tuple(sorted((name, power) for name, power in powers.items() if power))


def parse_type(text: str, lists: Mapping[str, tuple[str, ...]]) -> Type:
    """Read `flag`, `EUR/MWh` or the name of a list of choices."""
    if text in _NAMED:
        return _NAMED[text]
    if text in lists:
        return Type("text", choices=lists[text])
    unit: Unit = ()
    for operator, name in re.findall(r"([*/])([^*/]*)", f"*{text}"):
        if name.strip() not in _UNITS:
            hint = f"use one of {', '.join([*_NAMED, *lists])}, or a unit made of {', '.join(_UNITS)}"
            raise LanguageError(f"`{text}` is not a type or a unit", hint)
        unit = combine(unit, _UNITS[name.strip()], 1 if operator == "*" else -1)
    return Type("number", unit)
