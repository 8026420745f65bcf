"""The day-ahead and intraday markets, and the contracts that hedge them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.findings import Finding
from dassa.engine.markets import Market, Payment, Price, Results
from dassa.engine.markets.energy.checks import refusals
from dassa.engine.markets.energy.day import Day
from dassa.engine.markets.energy.example import example, plant_faults
from dassa.engine.markets.energy.rows import Row, tables_on
from dassa.engine.naming import listed
from dassa.engine.worksheet import Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.problems import Problem, quoted


class Energy(Market):
    priced_by = ("trading_day", "period")

    @staticmethod
    def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
        for day in case.store.days(*case.files):
            for table, row, column, cause, hint in refusals(tables_on(case, day), book.on(day)):
                number = row[f"{table}_row"]
                file = "the corrections to " * (number < 0) + case.files[table]
                problems.extend([Problem(file, cause, hint, abs(number), column)])

    def _days(self, *, published: bool = True) -> Iterator[Day]:
        given = frozenset(self.case.published if published else ())
        return (Day(self.book.on(day), day, tables_on(self.case, day), given, self.selection) for day in self.days())

    def count(self) -> int:
        def selected(day: Day) -> bool:
            return any("period" in row and self.selection.covers(row) for rows in day.tables.values() for row in rows)

        return sum(map(selected, self._days())) if self.selection.periods else len(self.days())

    def sheets(self) -> Iterator[Worksheet | Finding]:
        for day in self._days():
            yield from day.sheets()
            for table, row, name, lacking in day.strays():
                number = abs(row[f"{table}_row"])
                message = f"in row {number}, `{table}` names {quoted(name)}, for which `{lacking}` has no row"
                place = {"trading_day": day.day, "period": row.get("period"), "reference": name}
                stage = self.case.layout.tables[table].stage
                yield self.remark("unchecked", stage, "audit.published-in-full", message, **place)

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

    example = staticmethod(example)
    plant_faults = staticmethod(plant_faults)


MARKET = Energy
