"""What an audit reports, in the form in which it is stored."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from fractions import Fraction
from operator import not_
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from dassa.engine.case.case import Case
from dassa.engine.case.origins import part_and_row
from dassa.rules.language.trace import Step, StepKind
from dassa.rules.language.values import digits, round_half_away
from dassa.rules.schema import Severity

T = TypeVar("T")


class Record(BaseModel):
    """Every amount is a decimal string."""

    model_config = ConfigDict(frozen=True)


class Line(Record):
    """One step of a derivation. The lines after it of greater `depth` are what it was worked out from."""

    depth: int
    kind: StepKind
    name: str
    value: str
    about: str = ""
    rule: str = ""
    clause: str = ""
    status: str = ""
    formula: str = ""
    worked: str = ""
    table: str = ""
    row: int | None = None
    # The file, where the table's name does not tell it; and the operator's heading, where a mapping renames it.
    file: str = Field(default="", exclude_if=not_)
    heading: str = Field(default="", exclude_if=not_)
    # Which of the table's files, until `cited` has named it.
    part: int = Field(default=0, exclude=True)

    def source(self, files: Mapping[str, str]) -> str:
        column = f", column {self.heading}" * bool(self.heading)
        return f"{self.file or files.get(self.table, self.table)}, row {self.row}{column}"


class Statement(Record):
    """One member of a set of clauses and figures that cannot all be true."""

    kind: Literal["clause", "figure"]
    text: str
    rule: str = ""
    clause: str = ""


class Displacement(Record):
    unit: str
    published_mw: str
    cheaper_mw: str


class Effect(Record):
    """What a party gets on the published figure, less what it would get on the right one."""

    party: str
    amount_eur: str


class WrongLine(Record):
    trading_day: dt.date
    period: int
    service: str
    direction: str
    unit: str
    published: str
    expected: str


class Finding(Record):
    severity: Severity
    stage: str
    rule: str
    clause: str
    trading_day: dt.date | None = None
    period: int | None = None
    service: str | None = None
    direction: str | None = None
    unit: str | None = None
    published: str | None = None
    expected: str | None = None
    impact_eur: str | None = None
    readings: tuple[str, ...] = ()
    message: str
    # The bid, requirement or category concerned.
    reference: str | None = None
    # Each `name=choice` under which this breach would not arise.
    removed_by: tuple[str, ...] = ()
    # Other stages of this auction that the same cause leaves unchecked.
    also_unchecked: tuple[str, ...] = ()
    conflict: tuple[Statement, ...] = ()
    remedies: tuple[str, ...] = ()
    displaced: tuple[Displacement, ...] = ()
    effects: tuple[Effect, ...] = ()
    # The payment lines that this one finding stands for, where they share a cause.
    lines: tuple[WrongLine, ...] = ()
    derivation: tuple[Line, ...] = ()

    @property
    def auction(self) -> tuple[Any, ...]:
        return self.trading_day, self.period, self.service, self.direction

    def auctions(self) -> list[tuple[Any, ...]]:
        """Its own auction, or those of the lines that it stands for."""
        places = ((line.trading_day, line.period, line.service, line.direction) for line in self.lines)
        return list(dict.fromkeys(places)) or [self.auction]

    @property
    def identity(self) -> tuple[Any, ...]:
        """What stays the same when a finding is met again under another reading."""
        return *self.auction, self.stage, self.unit, self.reference

    def but(self, **changes: Any) -> Finding:
        return self.model_copy(update=changes)


def lines_of(*steps: Step) -> tuple[Line, ...]:
    """A derivation laid out flat. A step that is used twice is worked out where it first appears."""
    seen: set[Step] = set()

    def lay(step: Step, depth: int) -> Iterator[Line]:
        again = step in seen
        seen.add(step)
        part, row = part_and_row(step.row or 0)
        yield Line(
            depth=depth,
            kind=step.kind,
            name=step.name,
            value=step.shown,
            about=f"{step.about} (worked out above)" if again and step.inputs else step.about,
            rule=step.rule,
            clause=step.clause,
            status=step.status,
            formula="" if again else step.formula,
            worked="" if again or step.worked in (step.shown, step.shown.split(" ")[0]) else step.worked,
            table=f"the corrections to {step.table}" if step.row and step.row < 0 else step.table,
            row=step.row and row,
            part=part,
        )
        for source in () if again else step.inputs:
            yield from lay(source, depth + 1)

    return tuple(line for step in steps for line in lay(step, 0))


def cited(record: T, case: Case) -> T:
    """A record, or several, in which each row that is mentioned has the name of its own file."""
    named = {table: label for table, label in case.files.items() if label.rpartition(".")[0] != table}

    def walk(value: Any) -> Any:
        if isinstance(value, Line) and value.row:
            table = value.table.removeprefix("the corrections to ")
            label = case.origins.file(table, value.part) or case.files.get(value.table, "")
            heading = case.origins.headings.get(label, {}).get(value.name, "")
            file = label if value.part or value.table in named else ""
            value = value.model_copy(update={"file": file, "heading": heading})
        if isinstance(value, BaseModel):
            return value.model_copy(update={name: walk(each) for name, each in value})
        if type(value) in (tuple, list):
            return type(value)(map(walk, value))
        return case.origins.spelt(value) if type(value) is str else value

    found: T = walk(record) if named or case.origins.parts or case.origins.headings else record
    return found


def euro(amount: Fraction | int) -> str:
    """Money at stake, to the cent. Less than half a cent keeps its digits, so that it does not read as nothing."""
    return digits(round_half_away(Fraction(amount), 2) or round_half_away(Fraction(amount), 12), 2)


def sentence(text: str) -> str:
    """With a full stop, and a capital unless it opens with a name that has its own case."""
    first = text.split(" ", 1)[0]
    opening = first in (
        "in",
        "what",
        "the",
        "a",
        "an",
        "no",
        "it",
        "this",
        "bid",
        "order",
        "trade",
        "two",
        "step",
        "nothing",
        "its",
        "only",
        "any",
        "without",
        "with",
        "under",
        "neither",
        "compensation",
    )
    return f"{text[0].upper() if opening else text[0]}{text[1:]}{'' if text.endswith('.') else '.'}"
