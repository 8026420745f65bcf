"""The balancing market's imbalance prices and payments."""

from __future__ import annotations

from dassa.engine.markets.imbalance.checks import check_case
from dassa.engine.markets.imbalance.run import ImbalanceRun
from dassa.engine.markets.parts import DailyMarket
from dassa.engine.markets.strays import EmptyTables


class Imbalance(DailyMarket):
    part_run = ImbalanceRun
    priced_by = ("trading_day", "period")
    check_case = staticmethod(check_case)

    def case_checks(self, shared: None, carried: object) -> list[EmptyTables]:
        tables = ImbalanceRun(self.case, self.book, self.selection).unproven_empty()
        cause = "the case holds too little to show that it should have none"
        return [EmptyTables(self, "imbalance.strays", dict.fromkeys(tables, cause))]


MARKET = Imbalance
