"""The Capacity Market: one primary auction, and the settlement of its capacity year."""

from __future__ import annotations

from dassa.engine.contract import Purpose
from dassa.engine.markets.capacity.checks import check_case
from dassa.engine.markets.capacity.lines import CHARGES
from dassa.engine.markets.capacity.run import CapacityDay, CapacityRun
from dassa.engine.markets.capacity.settlement import AsPublished
from dassa.engine.markets.parts import AuctionMarket


class Capacity(AuctionMarket[CapacityRun]):
    part_run = CapacityRun
    day_run = CapacityDay
    check_case = staticmethod(check_case)

    def days_are_independent(self) -> bool:
        """Unless the charges are published, a day's stop-loss limits are known only by working out all before it."""
        return CHARGES in self.case.files

    def for_each_day(self, purpose: Purpose) -> AsPublished:
        return self.whole.settlement.as_published()


MARKET = Capacity
