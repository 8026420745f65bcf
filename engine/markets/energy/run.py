"""The selected trading days: their checks, results, prices and payments."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from dassa.engine.contract import PartRun, Payment, Price, Results
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.day import Day
from dassa.engine.markets.energy.payments import payments
from dassa.engine.markets.energy.rows import tables_on
from dassa.engine.markets.energy.strays import strays
from dassa.engine.markets.strays import periods_held
from dassa.rules.language.interpret import Facts


class EnergyRun(PartRun):
    def _days(self, *, published: bool = True) -> Iterator[Day]:
        given = frozenset(self.case.published if published else ())
        return (Day(self, day, tables_on(self.case, day), given) for day in self.days())

    def count(self) -> int:
        days = {day for day, _ in periods_held(self, *self.case.files)}
        return len(days if self.selection.periods else self.days())

    def checks(self) -> Iterator[Worksheet | Finding]:
        for day in self._days():
            yield from day.sheets()
            yield from strays(day)

    def results(self) -> Results:
        tables: dict[str, list[Facts]] = defaultdict(list)
        omitted = [each for day in self._days(published=False) for each in day.results(tables)]
        return Results(tables, omitted)

    def prices(self) -> Iterator[Price]:
        return (price for day in self._days() for price in day.prices())

    def payments(self) -> Iterator[Payment]:
        return (payment for day in self._days() for payment in payments(day))
