"""The neighbouring markets. Each is a folder here that defines `MARKET`, and a folder of the same name in `rules/`."""

from __future__ import annotations

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

import polars as pl

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.frames import exact_frame
from dassa.engine.case.problems import Problems
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.language.trace import Step
from dassa.rules.schema import Severity

Rows = Sequence[Mapping[str, Any]]


class Results(NamedTuple):
    """The rows of each published table, and a sentence on each thing that the inputs did not allow."""

    tables: Mapping[str, Rows]
    omissions: Sequence[str] = ()


class Price(NamedTuple):
    """One price that can be disputed. `ours` is what the rules give, and is None where that is not known."""

    place: str
    name: str
    published: Fraction | None
    ours: Fraction | None
    working: Step | None = None


class Payment(NamedTuple):
    """One line of money, in euro. A charge is negative, and `published` is None where no such table is given."""

    place: str
    unit: str
    party: str
    kind: str
    published: Fraction | None
    ours: Fraction | None


class Market(ABC):
    """One case of a market under one rulebook. The core reads the case, and judges, explains and reports the rows."""

    # The fields of the dispute file that name one price.
    priced_by: tuple[str, ...] = ()

    def __init__(self, case: Case, book: Rulebook, selection: Selection) -> None:
        self.case, self.book, self.selection = case, book, selection

    @staticmethod  # noqa: B027 - a market need have none
    def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
        """What must be true across rows and tables before any rule can be applied."""

    @abstractmethod
    def count(self) -> int:
        """How many of the things that the rulebook's `market.counts` names are selected."""

    @abstractmethod
    def sheets(self) -> Iterable[Worksheet | Finding]:
        """Each row to be checked or explained, and each finding that a procedure makes itself."""

    @abstractmethod
    def results(self) -> Results:
        """From the inputs alone."""

    @staticmethod
    @abstractmethod
    def example() -> Mapping[str, Rows]:
        """The tables of a small synthetic case. The published ones that `results` gives are added to them."""

    @staticmethod
    @abstractmethod
    def plant_faults(tables: Mapping[str, list[dict[str, Any]]], /) -> list[str]:
        """Changes a few cells of the example, which are all text, and says what each fault is."""

    def sheets_again(self, breaches: Sequence[Finding]) -> Iterable[Worksheet | Finding]:
        """Enough to show whether these breaches stand. Other places, and money at stake, may be left out."""
        return self.sheets()

    def prices(self) -> Iterable[Price]:
        """Those selected, for a dispute. Where results may tie, `ours` is the lawful one nearest to that published."""
        return ()

    def payments(self) -> Iterable[Payment]:
        """Those selected, at our own prices, for a dispute's resettlement."""
        return ()

    def days(self) -> list[dt.date]:
        """The selected trading days."""
        return [day for day in self.case.store.days(*self.case.files) if self.selection.covers({"trading_day": day})]

    def rows(self, table: str, day: dt.date | None = None) -> list[dict[str, Any]]:
        """A day's rows of a dated table, or all of any other. Each has its number in `<table>_row`."""
        return self.case.store.get(table, day).to_dicts()

    def remark(self, severity: Severity, stage: str, rule: str, message: str, **details: Any) -> Finding:
        rules = self.book.on(details.get("trading_day") or dt.date.max)
        return Judge(rules).remark(severity, stage, rule, None, message, **details).finding

    def frame(self, table: str, rows: Rows) -> pl.DataFrame:
        columns = self.case.layout.columns(table)
        schema = {name: column.dtype(self.book.lists) for name, column in columns.items()}
        schema |= {name: pl.Decimal(38, 2) for name, column in columns.items() if column.currency}
        return exact_frame([[row.get(name) for name in schema] for row in rows], schema)


def market_named(name: str) -> type[Market]:
    market: type[Market] = import_module(f"{__name__}.{name.replace('-', '_')}").MARKET
    return market
