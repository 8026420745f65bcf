"""Dated parameters and readings, and the overrides that a case or a command puts on them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from fractions import Fraction

from attrs import evolve, frozen

from dassa.rules.document import Place
from dassa.rules.language.signatures import suggest
from dassa.rules.language.tree import Parameter, Setting
from dassa.rules.language.types import LanguageError, Type, parse_type
from dassa.rules.language.values import Value, read_value
from dassa.rules.problems import InputError, quoted
from dassa.rules.schema import ParameterEntry, ParameterValue, Reading


@frozen
class Override:
    name: str
    text: str
    origin: str


@frozen
class DatedParameter:
    """A parameter's values through time. A later entry of `history` prevails while it is in force."""

    name: str
    title: str
    type: Type
    key_type: Type | None = None
    above: Fraction | None = None
    at_least: Fraction | None = None
    history: tuple[ParameterValue, ...] = ()
    is_reading: bool = False

    def names(self) -> list[str]:
        return [f"{self.name}.{key}" for key in self.key_type.choices] if self.key_type else [self.name]

    def read(self, text: str) -> Value:
        value = read_value(text, self.type)
        if isinstance(value, Fraction):
            if self.above is not None and value <= self.above:
                raise LanguageError(f"`{self.name}` must be above {self.above}, not {text}")
            if self.at_least is not None and value < self.at_least:
                raise LanguageError(f"`{self.name}` must be at least {self.at_least}, not {text}")
        return value

    def on(self, day: dt.date, overrides: Mapping[str, Override]) -> Parameter:
        settings = {
            key: Setting(self.read(text), entry.clause, entry.status)
            for entry in self.history
            if entry.in_force(day)
            for key, text in entry.value.items()
        }
        for name in overrides.keys() & self.names():
            key = name.partition(".")[2]
            clause = settings[key].clause if key in settings else ""
            settings[key] = Setting(self.read(overrides[name].text), clause, "overridden")
        settings = dict(sorted(settings.items()))
        return Parameter(self.type, self.name, self.title, settings, None, self.key_type, self.is_reading)


def from_reading(reading: Reading) -> DatedParameter:
    value = ParameterValue.model_validate({"value": reading.default, "clause": reading.clause[0], "status": "draft"})
    type_ = Type("text", choices=tuple(reading.choices))
    return DatedParameter(reading.name, reading.question, type_, history=(value,), is_reading=True)


def amend(
    known: DatedParameter | None, entry: ParameterEntry, place: Place, lists: Mapping[str, tuple[str, ...]]
) -> DatedParameter:
    """A new parameter, or a known one with more values."""
    try:
        parameter = known or _declare(entry, lists)
        if entry.type and parse_type(entry.type, lists) != parameter.type:
            raise LanguageError(f"`{entry.name}` is {parameter.type}, and that cannot change")
    except LanguageError as error:
        raise InputError([place.problem(error.cause, error.hint)]) from None
    problems = []
    keys = parameter.key_type.choices if parameter.key_type else ("",)
    starts: set[tuple[dt.date | None, str]] = set()
    for index, dated in enumerate(entry.values):
        for key, text in dated.value.items():
            try:
                if key not in keys:
                    hint = f"give a value for any of {', '.join(keys)}" if parameter.key_type else "give one value"
                    raise LanguageError(f"`{entry.name}` has no value for {quoted(key or 'everything')}", hint)
                if (dated.start, key) in starts:
                    raise LanguageError(f"`{entry.name}` has two values from the same day", "give each its `from`")
                starts.add((dated.start, key))
                parameter.read(text)
            except LanguageError as error:
                problems.append(place.at("values", index, "value", key).problem(error.cause, error.hint))
    if problems:
        raise InputError(problems)
    in_order = sorted(entry.values, key=lambda dated: dated.start or dt.date.min)
    return evolve(parameter, history=(*parameter.history, *in_order))


def _declare(entry: ParameterEntry, lists: Mapping[str, tuple[str, ...]]) -> DatedParameter:
    if not (entry.title and entry.type):
        raise LanguageError(
            f"`{entry.name}` is not a known parameter", "check its spelling; a new one needs a `title` and a `type`"
        )
    type_ = parse_type(entry.type, lists)
    if entry.per and entry.per not in lists:
        raise LanguageError(f"{quoted(entry.per)} is not a list of choices", suggest(entry.per, list(lists)))
    limits = [read_value(text, type_) if text else None for text in (entry.above, entry.at_least)]
    above, at_least = [limit if isinstance(limit, Fraction) else None for limit in limits]
    key_type = parse_type(entry.per, lists) if entry.per else None
    return DatedParameter(entry.name, entry.title, type_, key_type, above, at_least)
