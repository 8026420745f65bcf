"""A part for each trading day, for the markets whose days can be worked on apart."""

from __future__ import annotations

import datetime as dt
import inspect
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar, cast

import polars as pl
import yaml
from attrs import evolve

from dassa.engine.case.case import Selection
from dassa.engine.contract import Checks, Market, Part, PartRun, Payment, Purpose, Runner
from dassa.engine.judging.worksheet import Worksheet

Run = TypeVar("Run", bound="AuctionRun")


class DailyMarket(Market):
    """Its small synthetic case is written out, with its faults, in the `example.yaml` beside the market's class."""

    @classmethod
    def _written(cls, section: str) -> Any:
        """Every cell is read as text."""
        text = Path(inspect.getfile(cls)).with_name("example.yaml").read_text(encoding="utf-8")
        return yaml.load(text, yaml.BaseLoader)[section]

    @classmethod
    def example(cls, *_: object) -> Iterator[tuple[str, pl.DataFrame]]:
        return ((name, pl.read_csv(text.encode(), infer_schema=False)) for name, text in cls._written("tables").items())

    @classmethod
    def plant_faults(cls, tables: dict[str, list[dict[str, Any]]], /) -> list[str]:
        for fault in (faults := cls._written("faults")):
            row = next(row for row in tables[fault["table"]] if fault["where"].items() <= row.items())
            row |= fault.get("set", {})
            row |= {name: Decimal(row[name]) + Decimal(more) for name, more in fault.get("add", {}).items()}
            if "remove" in fault:
                tables[fault["table"]].remove(row)
        return [fault["says"] for fault in faults]

    def days_are_independent(self) -> bool:
        return True

    def _size(self, day: Selection) -> int:
        return self.part_run(self.case, self.book, day).count()

    def parts(self) -> list[Part]:
        (whole,), days = super().parts(), self.days()
        if not (days[1:] and self.days_are_independent()):
            return [whole]
        each_day = (evolve(self.selection, days=frozenset({day})) for day in days)
        return [Part(each, self._size(each)) for each in each_day]


class AuctionRun(PartRun):
    """An auction, with all the selected days under its contracts. Those that `passed` in their parts are not redone."""

    passed: Collection[dt.date] = ()


class ContractDay(PartRun):
    """One day under an auction's contracts, checked on what is published of the auction and of the days before.

    A day that does not pass is left to the whole case, which alone can say where the fault began, or what another
    reading would make of it.
    """

    @abstractmethod
    def sheets(self) -> Iterable[Worksheet]: ...

    @cached_property
    def _passing(self) -> list[Worksheet] | None:
        sheets = [sheet.select(self.selection) for sheet in self.sheets()]
        return sheets if all(sheet.holds(self.book.on(sheet.day)) for sheet in sheets) else None

    def count(self) -> int:
        return 0

    def checks(self) -> list[Worksheet]:
        return self._passing or []

    def payments(self) -> list[Payment]:
        """For this purpose, what is shared is each day's lines."""
        return list(self.shared[self.days()[0]])

    def carried(self) -> list[dt.date]:
        return [] if self._passing is None else self.days()


class AuctionMarket(DailyMarket, Generic[Run]):
    """One auction, which is solved and audited once, and a part for each day under its contracts."""

    day_run: ClassVar[type[ContractDay]]
    reduces = True

    @cached_property
    def whole(self) -> Run:
        return cast("Run", super().run())

    @abstractmethod
    def for_each_day(self, purpose: Purpose) -> object:
        """What a day needs of the auction, and of the days before it."""

    def _size(self, day: Selection) -> int:
        """What is counted belongs to the auction, and is done with the last day."""
        return self.whole.count() if self.days()[-1] in day.days else 0

    def prepare(self, runner: Runner, purpose: Purpose) -> object:
        if not self.parts()[1:]:
            return None
        if purpose != "payments":
            return self.for_each_day(purpose)
        # What is right for a day rests on the whole case. A line of no day goes with the first.
        lines, first = defaultdict(list), self.days()[0]
        for each in self.whole.payments():
            lines[each.trading_day or first].append(each)
        return lines

    def run(self, shared: object = None) -> PartRun:
        if shared is None:
            return self.whole
        run = self.day_run(self.case, self.book, self.selection, self.options)
        run.shared = shared
        return run

    def runs(self, shared: object = None) -> Iterator[PartRun]:
        """In this process nothing is gained by cutting the case."""
        Market.parts(self)
        return iter([self.whole])

    def case_checks(self, shared: object, carried: Sequence[list[dt.date] | None]) -> Iterator[Checks]:
        if by_part := [days for days in carried if days is not None]:
            self.whole.passed = {day for days in by_part for day in days}
            yield self.whole
