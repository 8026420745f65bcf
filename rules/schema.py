"""What a rule file may hold."""

from __future__ import annotations

import datetime as dt
import keyword
import re
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from dassa.rules.problems import quoted

Status = Literal["decided", "proposed", "draft", "assumed", "superseded", "withdrawn"]
Severity = Literal["breach", "unchecked", "note"]


def _name(text: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", text) or keyword.iskeyword(text) or text in ("true", "false"):
        raise ValueError(f"{quoted(text)} cannot be a name: use lower-case letters, digits and underscores")
    return text


def _rule_id(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]*", text):
        raise ValueError(f"{quoted(text)} cannot be a rule's id: use letters, digits, dots and dashes")
    return text


def _sentence(text: str) -> str:
    if not text.strip():
        raise ValueError("this is empty")
    return " ".join(text.split())


def _iso_date(value: Any) -> Any:
    # pydantic would read a bare number as seconds since 1970.
    if isinstance(value, str) and not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError(f"{quoted(value)} is not a date: write it as 2027-06-15")
    return value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Name = Annotated[str, AfterValidator(_name)]
Text = Annotated[str, AfterValidator(_sentence)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(_listed)]
Date = Annotated[dt.date, BeforeValidator(_iso_date)]


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Dated(Entry):
    """In force from one trading day until another, both included."""

    start: Date | None = Field(None, alias="from")
    until: Date | None = None
    approved_on: Date | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.until and self.until < self.start:
            raise ValueError(f"`until` ({self.until}) is before `from` ({self.start})")
        if self.approved_on and (self.start or dt.date.min) < self.approved_on:
            raise ValueError(
                f"this takes effect {f'on {self.start}' if self.start else 'on every day, having no `from`'}, "
                f"before its approval on {self.approved_on}; an amendment has no retrospective effect (SSC 3.3.6)"
            )
        return self

    def in_force(self, day: dt.date) -> bool:
        return (self.start or dt.date.min) <= day <= (self.until or dt.date.max)


class Source(Entry):
    title: Text
    publisher: Text
    issued: Text


class FactEntry(Entry):
    type: Text
    about: Text
    optional: bool = False
    table: str = ""
    if_missing: str = ""
    at_least: Decimal | None = None
    at_most: Decimal | None = None


class Subject(Entry):
    """A kind of thing that rules speak of. One with a `stage` can carry checks."""

    about: Text
    stage: str = ""
    # Failing any check makes the thing invalid, so no check can be merely advisory.
    decides_validity: bool = False
    includes: Texts = ()
    facts: dict[Name, FactEntry] = {}
    results: dict[Name, FactEntry] = {}


class ParameterValue(Dated):
    # One value is held under the empty name; `per` gives a value for each choice.
    value: Annotated[dict[str, str], BeforeValidator(lambda value: {"": value} if isinstance(value, str) else value)]
    clause: Text
    status: Status


class ParameterEntry(Entry):
    """An overlay that changes a parameter gives only its name and values."""

    name: Name
    title: Text | None = None
    type: Text | None = None
    per: Text | None = None
    above: Text | None = None
    at_least: Text | None = None
    # Set on the auditor's allowance for rounding, which a case may narrow and never widen.
    tolerance: bool = False
    # Set on a total: the parameter whose values are its shares.
    sum_of: Text | None = None
    values: tuple[ParameterValue, ...] = ()


class Reading(Entry):
    """A gap or a conflict in the sources, and the ways to read it."""

    name: Name
    clause: Texts
    question: Text
    choices: dict[Name, Text]
    default: Name
    why: Text

    @model_validator(mode="after")
    def _default_is_a_choice(self) -> Self:
        if self.default not in self.choices:
            raise ValueError(f"the default {quoted(self.default)} is not one of {', '.join(self.choices)}")
        return self


class Example(Entry):
    given: dict[str, str] = {}
    settings: dict[str, str] = Field({}, alias="set")
    on: Date | None = None
    holds: Literal["true", "false", "unchecked"] | None = None
    gives: dict[str, str] = {}

    @model_validator(mode="after")
    def _expects_something(self) -> Self:
        if (self.holds is None) == (not self.gives):
            raise ValueError("an example needs either `holds` or `gives`")
        return self


class Rule(Dated):
    """A check (`require`), a calculation (`define`) or a registered procedure (`computed_by`)."""

    id: Annotated[str, AfterValidator(_rule_id)]
    clause: Texts
    status: Status
    title: Text
    for_each: Text | None = None
    exception_to: Text | None = None
    when: Text | None = None
    require: Text | None = None
    otherwise: Text | None = None
    severity: Severity = "breach"
    published: Text | None = None
    expected: Text | None = None
    impact: Text | None = None
    define: dict[Name, Text] = {}
    # What a defined name stands for, where the title does not say.
    meaning: dict[Name, Text] = {}
    # A sentence for the plain account of a defined name.
    says: dict[Name, Text] = {}
    computed_by: Text | None = None
    method: Text | None = None
    # The rules whose content a procedure has built in, so that it cannot follow an amendment to them.
    assumes: Texts = ()
    # Set on a check that only reads a yes or no which the audited party supplies.
    declared: bool = False
    tests: Texts = ()
    readings: Texts = ()
    examples: tuple[Example, ...] = ()

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        kinds = sum(map(bool, (self.require, self.define, self.computed_by)))
        undefined = {*self.says, *self.meaning} - {*self.define}
        faults = [
            (not self.clause, "needs a `clause`"),
            (kinds != 1, "needs exactly one of `require`, `define` and `computed_by`"),
            (not (self.for_each or self.exception_to or self.computed_by), "needs `for_each`"),
            (self.exception_to and not self.when, "is an exception, so it needs `when`"),
            (
                self.status == "superseded" and not self.exception_to,
                "is superseded, which marks an old rule kept as an exception; to take one away, write `withdrawn`",
            ),
            (undefined, "has `says` or `meaning` for a name it does not define"),
            (self.define and self.when and not self.exception_to, "has `when` with `define`, so needs `exception_to`"),
            (self.assumes and not self.computed_by, "is no procedure, so it cannot have `assumes`"),
            (self.declared and not self.require, "is no check, so it cannot be `declared`"),
            (self.computed_by and (self.exception_to or self.examples), "is a procedure: no exceptions or examples"),
            (
                not self.require and (self.otherwise or self.published or self.expected or self.impact),
                "has no `require`, so it can have no `otherwise`, `published`, `expected` or `impact`",
            ),
        ]
        for found, cause in faults:
            if found:
                raise ValueError(f"the rule {quoted(self.id)} {cause}")
        return self


class Property(Entry):
    """Something to prove of the rules for every input. With `differ`, `other_x` is x in a second row."""

    id: Annotated[str, AfterValidator(_rule_id)]
    clause: Texts
    title: Text
    # A source's own claim may be false without the rulebook being at fault.
    claimed_by_source: bool = False
    for_each: Text | None = None
    given: dict[str, str] = {}
    settings: dict[str, str] = Field({}, alias="set")
    free: Texts = ()
    differ: Texts = ()
    assume: Text = "true"
    claim: Text | None = None
    proved_by: Text | None = None
    bound: Text | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not (self.proved_by or (self.for_each and self.claim)):
            raise ValueError(f"the property {quoted(self.id)} needs `for_each` and `claim`")
        return self


class Provision(Entry):
    """A numbered section of a source. Its rules are those that cite it; one with none says why."""

    clause: Text
    title: Text
    not_checkable: Text | None = None
    not_implemented: Text | None = None
    # The sections whose rules give effect to this one, where it only sums them up or leads into them.
    through: Texts = ()


class SourceError(Entry):
    clause: Text
    error: Text


class MarketEntry(Entry):
    """`counts` is the thing that a report counts, and `caveat` what every report says of the sources."""

    title: Text
    counts: Text
    # The fields of a finding that name one such thing. With none, a case holds just one.
    counted_by: Texts = ("trading_day", "period", "service", "direction")
    caveat: Text


class RuleFile(Entry):
    market: MarketEntry | None = None
    # The stage of the market that this file's rules and readings belong to.
    stage: str = ""
    stages: dict[Name, Text] = {}
    topics: dict[Name, Text] = {}
    sources: dict[str, Source] = {}
    lists: dict[Name, tuple[str, ...]] = {}
    subjects: dict[Name, Subject] = {}
    parameters: tuple[ParameterEntry, ...] = ()
    readings: tuple[Reading, ...] = ()
    rules: tuple[Rule, ...] = ()
    properties: tuple[Property, ...] = ()
    provisions: tuple[Provision, ...] = ()
    source_errors: tuple[SourceError, ...] = ()
