"""The day-ahead and intraday markets, and the contracts that hedge them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.contract import Market, PartRun, Payment, Price, Results, Rows
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.checks import refusals
from dassa.engine.markets.energy.day import Day
from dassa.engine.markets.energy.example import example, plant_faults
from dassa.engine.markets.energy.rows import Row, tables_on
from dassa.engine.markets.energy.strays import strays
from dassa.rules.book import Rulebook
from dassa.rules.problems import Problem

_INPUTS = {
    "published_intraday_trades": "intraday_orders",
    "published_cfd_payments": "cfds",
    "published_ftr_payments": "ftrs",
}


class EnergyRun(PartRun):
    def _days(self, *, published: bool = True) -> Iterator[Day]:
        given = frozenset(self.case.published if published else ())
        return (Day(self.book.on(day), day, tables_on(self.case, day), given, self.selection) for day in self.days())

    def count(self) -> int:
        def selected(day: Day) -> bool:
            return any("period" in row and self.selection.covers(row) for rows in day.tables.values() for row in rows)

        return sum(map(selected, self._days())) if self.selection.periods else len(self.days())

    def checks(self) -> Iterator[Worksheet | Finding]:
        for day in self._days():
            yield from day.sheets()
            yield from strays(day, self.case.layout)
        for table in self.case.published:
            if not self.case.store.days(table, inputs := _INPUTS.get(table, "auction_orders")):
                message = f"`{table}` has no rows, and with none in `{inputs}` nothing shows that it should have none"
                stage, first = self.case.layout.tables[table].stage, min(self.days(), default=None)
                yield self.remark("unchecked", stage, "energy.strays", message, trading_day=first, reference=table)

    def results(self) -> Results:
        tables: dict[str, list[Row]] = defaultdict(list)
        omitted: dict[str, list[str]] = defaultdict(list)
        for day in self._days(published=False):
            day.results(tables, omitted)
        return Results(tables, [f"{listed(places, 1)}: {cause}" for cause, places in omitted.items()])

    def prices(self) -> Iterator[Price]:
        return (price for day in self._days() for price in day.prices())

    def payments(self) -> Iterator[Payment]:
        return (payment for day in self._days() for payment in day.payments())


class Energy(Market):
    part_run = EnergyRun
    priced_by = ("trading_day", "period")
    plant_faults = staticmethod(plant_faults)

    @staticmethod
    def example(book: Rulebook, rerun: object) -> Iterable[tuple[str, Rows]]:
        return example().items()

    @staticmethod
    def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
        for day in case.store.days(*case.files):
            for table, row, column, cause, hint in refusals(tables_on(case, day), book.on(day)):
                number = row[f"{table}_row"]
                file = "the corrections to " * (number < 0) + case.files[table]
                problems.extend([Problem(file, cause, hint, abs(number), column)])


MARKET = Energy
