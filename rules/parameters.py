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
from dassa.rules.language.values import Value, read_value, round_half_away
from dassa.rules.problems import InputError, quoted
from dassa.rules.schema import ParameterEntry, ParameterValue, Reading

COMMAND_LINE = "--set"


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
    is_tolerance: bool = False
    sum_of: str | None = None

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

    def widened_by(self, override: Override) -> bool:
        """Whether this is a tolerance, and the override allows more than the rulebook does on some day."""
        value, key = self.read(override.text), override.name.partition(".")[2]
        own = (self.read(entry.value[key]) for entry in self.history if key in entry.value)
        return self.is_tolerance and any(isinstance(each, Fraction) and each < Fraction(str(value)) for each in own)

    def on(self, day: dt.date) -> Parameter:
        settings = {
            key: Setting(self.read(text), entry.clause, entry.status)
            for entry in self.history
            if entry.in_force(day)
            for key, text in entry.value.items()
        }
        settings = dict(sorted(settings.items()))
        return Parameter(self.type, self.name, self.title, settings, None, self.key_type, self.is_reading)


def parameters_on(
    day: dt.date, parameters: Mapping[str, DatedParameter], overrides: Mapping[str, Override]
) -> dict[str, Parameter]:
    """The rulebook's values, then the case's, then the command's. After each, a total and its shares agree."""
    values = {name: each.on(day) for name, each in parameters.items()}
    amended = {name for name, each in parameters.items() if any(entry.in_force(day) for entry in each.history[1:])}
    _reconcile(values, parameters, amended)
    for by_command in (False, True):
        layer = [each for each in overrides.values() if (each.origin == COMMAND_LINE) == by_command]
        for override in layer:
            name, _, key = override.name.partition(".")
            clause = values[name].settings[key].clause if key in values[name].settings else ""
            setting = Setting(parameters[name].read(override.text), clause, "overridden")
            settings = {**values[name].settings, key: setting}
            values[name] = evolve(values[name], settings=dict(sorted(settings.items())))
        _reconcile(values, parameters, {each.name.partition(".")[0] for each in layer})
    return values


def _sum(parameter: Parameter) -> Fraction:
    return sum((each.value for each in parameter.settings.values() if isinstance(each.value, Fraction)), Fraction(0))


def shares_add_up(values: Mapping[str, Parameter], total: DatedParameter) -> bool:
    return not total.sum_of or _sum(values[total.sum_of]) == _sum(values[total.name])


def _reconcile(values: dict[str, Parameter], parameters: Mapping[str, DatedParameter], changed: set[str]) -> None:
    """Of a total and its shares, the one that was left alone is scaled to fit the other."""
    for total in (each for each in parameters.values() if not shares_add_up(values, each)):
        pair = {total.name, total.sum_of or ""}
        if len(pair & changed) == 1 and all(_sum(values[name]) for name in pair):
            (leads,), (follows,) = pair & changed, pair - changed
            factor = _sum(values[leads]) / _sum(values[follows])
            settings = {
                key: Setting(round_half_away(each.value * factor, 12), each.clause, f"derived from {leads}")
                for key, each in values[follows].settings.items()
                if isinstance(each.value, Fraction)
            }
            # What rounding leaves over goes to the last share, so that they add up exactly.
            *others, last = settings
            rest = _sum(values[leads]) - _sum(evolve(values[follows], settings={key: settings[key] for key in others}))
            values[follows] = evolve(values[follows], settings={**settings, last: evolve(settings[last], value=rest)})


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
        hint = "check its spelling; a new one needs a `title` and a `type`"
        raise LanguageError(f"`{entry.name}` is not a known parameter", hint)
    type_ = parse_type(entry.type, lists)
    if entry.per and entry.per not in lists:
        raise LanguageError(f"{quoted(entry.per)} is not a list of choices", suggest(entry.per, list(lists)))
    limits = [read_value(text, type_) if text else None for text in (entry.above, entry.at_least)]
    above, at_least = [limit if isinstance(limit, Fraction) else None for limit in limits]
    key_type = parse_type(entry.per, lists) if entry.per else None
    return DatedParameter(
        entry.name, entry.title, type_, key_type, above, at_least, is_tolerance=entry.tolerance, sum_of=entry.sum_of
    )
