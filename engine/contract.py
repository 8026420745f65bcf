"""What a market provides. Every command is written once against this page.

A market is `rules/NAME/`, and `engine/markets/NAME/` with its `tables.yaml` and a `market.py` that defines `MARKET`.
"""

from __future__ import annotations

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from importlib import import_module
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Protocol

import polars as pl
from attrs import evolve, frozen
from typing_extensions import TypeVar

from dassa.engine.case.case import Case, Focus, Selection
from dassa.engine.case.problems import Problems
from dassa.engine.judging.checks import Check, judged
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.omissions import Omission
from dassa.engine.judging.seconds import whatever_the_seconds
from dassa.engine.judging.work import Work
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.problems import InputError, Problem
from dassa.rules.schema import Severity

T = TypeVar("T")
# What a market's `prepare` gives every part, and what each part's audit passes on. Both must be able to be pickled.
Shared = TypeVar("Shared", default=Any)
Carried = TypeVar("Carried", default=Any)
Purpose = Literal["audit", "results", "payments"]
Rows = Sequence[Facts]


@frozen
class Options:
    z3_all: bool = False
    reduce: bool = True
    monitor: bool = True


class Part(NamedTuple):
    """A piece of the case that can be worked on apart. `size` is how many of the market's `counts` it holds."""

    selection: Selection
    size: int


class Runner(Protocol):
    """Gives a job each part's share of the case, here or elsewhere, and returns the results in order."""

    def __call__(
        self, name: str, job: Callable[[Case, Selection], T], case: Case, parts: Sequence[Part]
    ) -> Iterator[T]: ...


def in_turn(name: str, job: Callable[[Case, Selection], T], case: Case, parts: Sequence[Part]) -> Iterator[T]:
    """The runner that stays in this process."""
    selections = [part.selection for part in parts]
    return map(job, case.cuts(selections), selections)


class Results(NamedTuple):
    """The rows of each table that `rerun` writes, and a sentence on each thing that the inputs did not allow."""

    tables: Mapping[str, Rows | pl.DataFrame]
    omissions: Sequence[str | Omission] = ()


class Price(NamedTuple):
    """One price that can be disputed. `ours` is what the rules give, and is None where that is not known."""

    place: str
    name: str
    published: Fraction | None
    ours: Fraction | None
    working: Step | None = None


Verdict = Literal["agrees", "differs", "unchecked", "not published"]


class Payment(NamedTuple):
    """One line of money, which `line` names. A charge is negative, and an unknown amount is None."""

    place: str
    unit: str
    party: str
    kind: str
    # Zero where its table leaves the line out, and None where no such table is given.
    published: Fraction | None
    # On the rules' own results. Where results may tie, they are the lawful ones nearest to those published.
    ours: Fraction | None
    # On the earlier results as published, such as awards and prices; on our own where they are not.
    due: Fraction | None = None
    # What the rules' checks say of `published` beside `due`.
    verdict: Verdict = "unchecked"
    trading_day: dt.date | None = None
    period: int | None = None
    # The stage that checks the published amount, and those whose breaches can part `due` from `ours`.
    stage: str = ""
    follows_from: tuple[str, ...] = ()
    # What `due` is worked out from, for a statement to show.
    factors: Mapping[str, Fraction | None] = {}
    currency: str = "EUR"
    per_euro: Fraction | None = Fraction(1)

    @property
    def paid(self) -> Fraction | None:
        """Where no amount is published, it is taken to follow from what is."""
        return self.due if self.published is None else self.published

    @property
    def on_right_result(self) -> bool:
        """An earlier result is published wrong, and the checks accept this line as following from the right one."""
        if self.verdict != "agrees" or self.published is None or self.ours is None or self.due is None:
            return False
        return abs(self.published - self.ours) < abs(self.published - self.due)

    @property
    def line(self) -> tuple[str, ...]:
        return self.place, self.unit, self.kind, self.currency


def unknown_payments(place: object) -> Payment:
    """Stands for a place of which nobody's money is known."""
    return Payment(str(place), "", "", "payment", None, None, currency="")


class _OnCase:
    """A case under one rulebook, and the part of it that is selected."""

    def __init__(self, case: Case, book: Rulebook, selection: Selection, options: Options | None = None) -> None:
        self.case, self.book, self.selection, self.options = case, book, selection, options or Options()

    def days(self) -> list[dt.date]:
        """The selected trading days."""
        return [day for day in self.case.store.days(*self.case.files) if self.selection.covers({"trading_day": day})]

    def rows(self, table: str, day: dt.date | None = None) -> list[dict[str, Any]]:
        """A day's rows of a dated table, or all of any other. Each has its number in `<table>_row`."""
        return self.case.store.get(table, day).to_dicts()

    def remark(self, severity: Severity, stage: str, rule: str, message: str, **details: Any) -> Finding:
        rules = self.book.on(details.get("trading_day") or dt.date.max)
        return Judge(rules).remark(severity, stage, rule, None, message, **details).finding


class Checks(_OnCase, ABC):
    """Something to audit. A procedure that applies rules itself takes its judge from `work`, so that it is counted."""

    @cached_property
    def work(self) -> Work:
        return Work()

    @abstractmethod
    def checks(self) -> Iterable[Check]:
        """Each row for the rules to judge, and each fault that a procedure finds itself."""

    def audited(self) -> Iterator[Fault]:
        faults = judged(self.checks(), self.book, self.selection, self.work, z3_all=self.options.z3_all)
        return whatever_the_seconds(faults, self.case, self.days(), self._on) if self.case.rough_times else faults

    def _on(self, case: Case) -> Iterator[Fault]:
        """What the same checks find in another case. Nothing already worked out is kept, and nothing is counted."""
        other = copy(self)
        other.case, other.options = case, evolve(self.options, monitor=False)
        for name in vars(self):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(other, name)
        return judged(other.checks(), self.book, self.selection, other.work, z3_all=self.options.z3_all)

    def under(self, book: Rulebook) -> Checks:
        """The same checks under another rulebook."""
        return type(self)(self.case, book, self.selection, self.options)

    def readings_behind(self, breach: Finding) -> Iterable[str]:
        """Those under whose other choices the breach might not arise."""
        return [name for name in self.book.readings if self.book.stage_of[name] != "disputes"]

    def checks_again(self, breaches: Sequence[Finding]) -> Iterable[Check]:
        """Enough to show whether these breaches stand. Other places, and money at stake, may be left out."""
        return self.checks()

    def again(self, book: Rulebook, breaches: Sequence[Finding], known: Sequence[Finding]) -> list[Finding]:
        """What is found under another reading. A breach stands where that only puts another fault in its place."""
        checks = self.under(book).checks_again(breaches)
        found = [each.finding for each in judged(checks, book, self.selection, Work(), in_full=0)]
        before = {(each.severity, each.identity) for each in known}
        new = [each for each in found if each.severity != "note" and (each.severity, each.identity) not in before]
        places = {(each.stage, each.trading_day, each.period) for each in new}
        return found + [
            breach
            for breach in breaches
            for stage, day, period in places
            if stage == breach.stage and day in (None, breach.trading_day) and period in (None, breach.period)
        ]


class PartRun(Checks, Generic[Shared, Carried]):
    """One part of a case, from its inputs to its money. `shared` is what the market's `prepare` gave."""

    shared: Shared

    def under(self, book: Rulebook) -> Checks:
        other = type(self)(self.case, book, self.selection, self.options)
        other.shared = self.shared
        return other

    @abstractmethod
    def count(self) -> int:
        """How many of the things that the rulebook's `market.counts` names are selected."""

    @abstractmethod
    def results(self) -> Results:
        """From the inputs alone."""

    def prices(self) -> Iterable[Price]:
        """Those selected, for a dispute. Where results may tie, `ours` is the lawful one nearest to that published."""
        return ()

    def payments(self) -> Iterable[Payment]:
        """Those selected, for statements, resettlement and money at stake. Nothing here is counted in `work`."""
        return ()

    def optima(self) -> Mapping[str, Mapping[str, Any]]:
        """By name, each problem that is owed a certificate, as the certificate states it. No solver is used."""
        return {}

    def carried(self) -> Carried | None:
        """Once it is audited, what the checks of the whole case need of this part."""
        return None


class Market(_OnCase, ABC, Generic[Shared, Carried]):
    """A whole case of one market: how it is cut into parts, and all that crosses them."""

    part_run: ClassVar[type[PartRun]]
    # The fields of the dispute file that name one price.
    priced_by: ClassVar[tuple[str, ...]] = ()
    # Whether it has an optimiser, to which `--no-reduce` gives each problem whole.
    reduces: ClassVar[bool] = False
    # The proofs that a property of its rulebook may name. Each gives a counterexample, or None.
    provers: ClassVar[Mapping[str, Callable[[RulesInForce], str | None]]] = {}
    # The results that are left out of its example.
    not_in_example: ClassVar[tuple[str, ...]] = ()

    @staticmethod
    def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
        """What must be true across rows and tables before any rule can be applied."""

    @staticmethod
    def as_audited(case: Case, book: Rulebook) -> Case:
        """The case without any rows that the rulebook's settings put beyond the audit."""
        return case

    @staticmethod
    def focus(selection: Selection, book: Rulebook, *, and_later: bool) -> Focus | None:
        """The rows that one day's selection depends on and, `and_later`, those that depend on it. None is all."""
        return None

    @staticmethod
    @abstractmethod
    def example(
        book: Rulebook, rerun: Callable[[], Mapping[str, pl.DataFrame]], /
    ) -> Iterable[tuple[str, Rows | pl.DataFrame]]:
        """Rows of a small synthetic case, by table. `rerun` gives the results of those yielded so far."""

    @staticmethod
    @abstractmethod
    def plant_faults(tables: dict[str, list[dict[str, Any]]], /) -> list[str]:
        """Changes a few cells of the example, which are all text, and says what each fault is."""

    def parts(self) -> list[Part]:
        """The whole selection as one, unless overridden. Asking for what is not there must not look like a pass."""
        size, dated = self.run().count(), any(map(self.case.store.is_daily, self.case.files))
        if self.selection.days - set(self.days()) or (str(self.selection) and not (dated and size)):
            raise InputError([Problem(self.case.name, f"the case holds nothing for {self.selection}")])
        return [Part(self.selection, size)]

    def prepare(self, runner: Runner, purpose: Purpose) -> Shared | None:
        """What every part needs from the others. That for an audit must serve for payments too."""
        return None

    def run(self, shared: Shared | None = None) -> PartRun:
        """The selection as one part."""
        run = self.part_run(self.case, self.book, self.selection, self.options)
        run.shared = shared
        return run

    def runs(self, shared: Shared | None = None) -> Iterator[PartRun]:
        """Each part in turn."""

        def run(case: Case, selection: Selection) -> PartRun:
            return type(self)(case, self.book, selection, self.options).run(shared)

        return in_turn("", run, self.case, self.parts())

    def case_checks(self, shared: Shared, carried: Sequence[Carried]) -> Iterable[Checks]:
        """What belongs to no one part. `carried` holds what each part's audit passed on."""
        return ()

    def reconciled(self, findings: list[Finding], shared: Shared, carried: Sequence[Carried]) -> list[Finding]:
        """All the findings, with each fault that several parts show told once."""
        return findings

    def case_results(self, shared: Shared, tables: Mapping[str, pl.DataFrame]) -> Results:
        """What belongs to no one part. `tables` holds the parts' results."""
        return Results({})

    def worksheets(self) -> Iterator[Worksheet]:
        """The rows that `explain` can account for by their rules alone."""
        shared: Any = self.prepare(in_turn, "results")
        for each in (*self.runs(shared), *self.case_checks(shared, ())):
            yield from (sheet for sheet in each.checks() if isinstance(sheet, Worksheet))


def market_named(name: str) -> type[Market]:
    market: type[Market] = import_module(f"dassa.engine.markets.{name.replace('-', '_')}.market").MARKET
    return market
