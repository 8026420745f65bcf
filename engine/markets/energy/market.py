"""The day-ahead and intraday markets, and the contracts that hedge them."""

from __future__ import annotations

from dassa.engine.markets.energy.checks import check_case
from dassa.engine.markets.energy.run import EnergyRun
from dassa.engine.markets.parts import DailyMarket
from dassa.engine.markets.strays import EmptyTables

_INPUTS = {
    "published_intraday_trades": "intraday_orders",
    "published_cfd_payments": "cfds",
    "published_ftr_payments": "ftrs",
}


class Energy(DailyMarket):
    part_run = EnergyRun
    priced_by = ("trading_day", "period")
    check_case = staticmethod(check_case)

    def case_checks(self, shared: None, carried: object) -> list[EmptyTables]:
        causes = {
            table: f"with none in `{inputs}` nothing shows that it should have none"
            for table in self.case.published
            if not self.case.store.days(table, inputs := _INPUTS.get(table, "auction_orders"))
        }
        return [EmptyTables(self, "energy.strays", causes)]


MARKET = Energy
