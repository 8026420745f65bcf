"""The package auction for system services that the DS3 design report proposes."""

from __future__ import annotations

from dassa.engine.contract import Purpose, Results
from dassa.engine.markets.ds3_package.checks import check_case
from dassa.engine.markets.ds3_package.delivery import Terms
from dassa.engine.markets.ds3_package.run import DeliveryDay, PackageAuctionRun
from dassa.engine.markets.parts import AuctionMarket


class PackageAuction(AuctionMarket[PackageAuctionRun]):
    part_run = PackageAuctionRun
    day_run = DeliveryDay
    check_case = staticmethod(check_case)

    def days_are_independent(self) -> bool:
        """They are once the auction's result is known."""
        return not self.whole.auction.doubt

    def for_each_day(self, purpose: Purpose) -> Terms:
        return self.whole.settlement.published_terms if purpose == "audit" else self.whole.rerun_terms

    def case_results(self, shared: Terms | None, tables: object) -> Results:
        return Results({}) if shared is None else self.whole.auction_results()


MARKET = PackageAuction
