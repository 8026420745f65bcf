"""The package auction for system services that the DS3 design report proposes."""

from __future__ import annotations

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.contract import Purpose, Results
from dassa.engine.markets.ds3_package.delivery import Terms
from dassa.engine.markets.ds3_package.run import DeliveryDay, PackageAuctionRun
from dassa.engine.markets.parts import AuctionMarket
from dassa.engine.markets.strays import Refusal
from dassa.rules.book import Rulebook
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import quoted

_REPEATED = (
    ("package_bids", ("bidder", "bid_id"), "bid", ("amount", "start_year", "contract_years")),
    ("volume_steps", ("step",), "step", ("budget",)),
)


def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
    """What must be true across a case's rows and tables before the auction can be run."""

    def refuse(table: str, column: str, test: pl.Expr, cause: str, hint: str) -> None:
        """`cause` has `{}` for the cell."""
        for row in case.store.get(table).filter(test).to_dicts() if table in case.files else ():
            problems.extend([Refusal(table, row, column, cause.format(quoted(str(row[column]))), hint).problem(case)])

    refuse("auction", "held_on", pl.int_range(pl.len()) > 0, "{} is a second date", "a case holds one auction")
    for first in case.store.days(*case.files)[:1]:
        cause, hint = f"{{}} is after {first}, a day under the auction's contracts", "check both dates"
        refuse("auction", "held_on", pl.col("held_on") > first, cause, hint)
    services = case.store.get("volume_requirements")["service"].to_list()
    for table in ("package_bids", "volume_steps", "capabilities"):
        for name in sorted(set(case.store.get(table)["service"]) - set(services)):
            close = suggest(name, services)
            hint = close if close.endswith("?") else "add it there, with a quantity of 0 if none is needed"
            refuse(table, "service", pl.col("service") == name, "`volume_requirements` has no service {}", hint)
    for table, key, thing, columns in _REPEATED:
        for column in columns:
            differs = pl.col(column).ne_missing(pl.col(column).first().over(key))
            hint = f"give the whole {thing}'s figure on each of its rows"
            refuse(table, column, differs, f"this differs from the first row of the same {thing}", hint)
    long_term = pl.any_horizontal(pl.col("start_year", "contract_years").is_not_null()).any()
    for column in ("start_year", "contract_years"):
        hint = "give it for every bid; one-year contracts are a separate auction, and go in a case of their own"
        refuse(
            "package_bids", column, long_term & pl.col(column).is_null(), "this is empty in a long-term auction", hint
        )

    links = case.store.get("providers").filter(pl.col("technology") == "interconnector")["bidder"].to_list()
    hint = "an interconnector takes the price: remove its bids, or correct `providers`"
    refuse("package_bids", "bidder", pl.col("bidder").is_in(links), "{} is an interconnector", hint)
    able = case.store.get("capabilities")["bidder"].to_list()
    unable = pl.col("bidder").is_in(links) & ~pl.col("bidder").is_in(able)
    hint = "add its rows, since they come off the requirements"
    refuse("providers", "bidder", unable, "the interconnector {} has no row in `capabilities`", hint)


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
