"""The rulebook: every version of every rule and parameter."""

from __future__ import annotations

import datetime as dt
import hashlib
import json
import pickle
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from typing import Any

from attrs import evolve, field, fields, frozen

from dassa.rules.compile import CompiledSubjects, Compiler, Placed
from dassa.rules.document import Place
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.signatures import suggest
from dassa.rules.language.tree import Parameter
from dassa.rules.language.types import LanguageError
from dassa.rules.parameters import DatedParameter, Override, parameters_on
from dassa.rules.problems import quoted
from dassa.rules.schema import Dated, MarketEntry, Property, Provision, Reading, Source, SourceError, Subject


@frozen(eq=False, slots=False)
class Rulebook:
    """`rules` holds each version in rising order of precedence; `files` holds each file's SHA-256, with LF."""

    market: str
    about: MarketEntry
    sources: Mapping[str, Source]
    stages: Mapping[str, str]
    topics: Mapping[str, str]
    lists: Mapping[str, tuple[str, ...]]
    subjects: Mapping[str, Subject]
    parameters: Mapping[str, DatedParameter]
    readings: Mapping[str, Reading]
    # The stage of each reading and parameter that belongs to one.
    stage_of: Mapping[str, str]
    rules: tuple[Placed, ...]
    files: Mapping[str, str]
    properties: tuple[tuple[Property, Place], ...]
    provisions: tuple[Provision, ...]
    source_errors: tuple[SourceError, ...]
    # What overlays add or change, in words for the report's first page.
    amendments: tuple[str, ...] = ()
    # Each file's SHA-256 with its line endings as they are, which is what an earlier release recorded.
    files_as_written: Mapping[str, str] = field(factory=dict)
    overrides: Mapping[str, Override] = field(factory=dict)
    # The tolerances that the case would widen.
    disregarded: tuple[Override, ...] = ()
    _compiled: dict[dt.date, RulesInForce] = field(factory=dict, init=False)
    _variants: dict[tuple[str, str], Rulebook] = field(factory=dict, init=False)

    @cached_property
    def change_days(self) -> list[dt.date]:
        """The first day of each span over which nothing changes."""
        dated: list[Dated] = [placed.rule for placed in self.rules]
        dated += [value for parameter in self.parameters.values() for value in parameter.history]
        ends = {each.until + dt.timedelta(days=1) for each in dated if each.until and each.until < dt.date.max}
        return sorted({dt.date.min, *ends, *(each.start for each in dated if each.start)})

    @cached_property
    def identity(self) -> str:
        """The same for two rulebooks that are read from the same files and overridden alike."""
        settings = {name: (override.text, override.origin) for name, override in self.overrides.items()}
        return hashlib.sha256(json.dumps([list(self.files.items()), sorted(settings.items())]).encode()).hexdigest()

    @cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps({each.alias: getattr(self, each.name) for each in fields(Rulebook) if each.init})

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker is sent the rulebook with every part, and compiles it once."""
        return _unpickled, (self._pickled,)

    def on(self, day: dt.date) -> RulesInForce:
        """No amendment reaches back (SSC 3.3.6), so each day has its own rules."""
        first = self.change_days[bisect_right(self.change_days, day) - 1]
        if first not in self._compiled:
            chosen = {placed.rule.id: placed for placed in self.rules if placed.rule.in_force(first)}
            rules = {name: placed for name, placed in chosen.items() if placed.rule.status != "withdrawn"}
            parameters = self.parameters_on(first, self.overrides)
            compiler = Compiler(rules, parameters, self.subjects, self.lists)
            overlaid = [placed.rule for placed in chosen.values() if placed.overlay]
            amended = frozenset(name for rule in overlaid for name in (rule.id, rule.exception_to) if name)
            others = frozenset(placed.rule.id for placed in self.rules).difference(rules)
            self._compiled[first] = RulesInForce(
                compiler.rules, parameters, CompiledSubjects(compiler), self.lists, tuple(self.stages), amended, others
            )
        return self._compiled[first]

    def parameters_on(self, day: dt.date, overrides: Mapping[str, Override]) -> dict[str, Parameter]:
        return parameters_on(day, self.parameters, overrides)

    def check_override(self, name: str, text: str) -> None:
        owners = {each: parameter for parameter in self.parameters.values() for each in parameter.names()}
        if name not in owners:
            hint = suggest(name, list(owners))
            hint = hint if hint.endswith("?") else "`dassa rules list --parameters` names them all"
            raise LanguageError(f"{quoted(name)} is not a parameter or a reading", hint)
        owners[name].read(text)

    def under(self, reading: str, choice: str) -> Rulebook:
        """This rulebook with one reading changed. Kept, since every part of a case asks for the same ones."""
        if (reading, choice) not in self._variants:
            self._variants[reading, choice] = self.overridden([Override(reading, choice, "alternative")])
        return self._variants[reading, choice]

    def overridden(self, overrides: Iterable[Override]) -> Rulebook:
        """This rulebook with values replaced. Each must have passed `check_override`."""
        merged = {**self.overrides, **{override.name: override for override in overrides}}
        return self if merged == self.overrides else evolve(self, overrides=merged)

    def with_case_terms(self, overrides: Iterable[Override]) -> Rulebook:
        """As `overridden`, but a tolerance belongs to the auditor, and the case cannot widen one."""
        given = list(overrides)
        wider = tuple(each for each in given if self.parameters[each.name.partition(".")[0]].widened_by(each))
        book = self.overridden(each for each in given if each not in wider)
        return evolve(book, disregarded=wider) if wider else book


@lru_cache(maxsize=4)
def _unpickled(data: bytes) -> Rulebook:
    return Rulebook(**pickle.loads(data))
