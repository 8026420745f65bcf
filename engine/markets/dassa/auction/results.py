"""The awards and prices that later stages stand on: those published, or else the re-run's."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import evolve, field, frozen

from dassa.engine.case.case import Tables
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import UncheckableError
from dassa.engine.markets.dassa.auction import rerun
from dassa.engine.markets.dassa.auction.day import AuctionDay, solving
from dassa.engine.markets.dassa.auction.pricing import Pricing, price_allocation
from dassa.engine.markets.dassa.inputs.working import cell, missing
from dassa.engine.markets.dassa.keys import BIDDER, CATEGORY, ENTRY, KEY, PRODUCT, AuctionKey, Category, key_frame
from dassa.engine.optimise.allocation_terms import another_as_cheap
from dassa.engine.optimise.problem import ClearingProblem
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step


@frozen(eq=False, slots=False)
class AuctionResults:
    """`pricings` holds what the audit has already priced. `unknown` says why an auction has no awards to go by."""

    day: AuctionDay
    tables: Tables
    keys: list[AuctionKey]
    solver: Solver
    pricings: dict[AuctionKey, Pricing]
    unknown: dict[AuctionKey, str] = field(factory=dict)

    def is_published(self, key: AuctionKey) -> bool:
        return self.tables.publishes("published_orders", key)

    def awarded(self, key: AuctionKey) -> dict[str, Fraction]:
        return {unit: Fraction(mw) for unit, mw in self.orders.filter(**key._asdict())["unit", "awarded_mw"].rows()}

    def pricing(self, key: AuctionKey) -> Pricing:
        """Raises UncheckableError where the auction cannot be cleared."""
        if key not in self.pricings:
            awards = None
            if self.is_published(key):
                auction = rerun.ready(self.day, key)
                rows = self.tables["published_orders"].filter(**key._asdict()).select("unit", "awarded_mw").rows()
                awards = auction.lots(dict(rows))
            if awards is None:
                self.pricings[key] = rerun.clear(self.day, key, self.solver)
            else:
                with solving():
                    self.pricings[key] = price_allocation(auction, awards, self.solver)
        return self.pricings[key]

    @cached_property
    def orders(self) -> pl.DataFrame:
        """Each award with its category, and its row if it is published."""
        clears = []
        for key in self.keys:
            if not self.is_published(key) and key not in self.day.suspended:
                try:
                    clears.append(self.pricing(key))
                except UncheckableError as error:
                    self.unknown[key] = error.cause
        own = rerun.orders(clears).with_columns(published_orders_row=pl.lit(None, pl.Int64))
        categories = self.day.participation.register.filter("alone").select(*ENTRY, *CATEGORY)
        published = (
            self.tables["published_orders"].filter(pl.col("awarded_mw") > 0).join(categories, on=ENTRY, how="left")
        )
        for row in published.filter(pl.col("zone").is_null()).sort(*KEY, "unit").iter_rows(named=True):
            cause = f"the register does not give {row['unit']}, which has an award, one category"
            self.unknown.setdefault(AuctionKey.of(row), cause)
        return stacked([own, published.drop_nulls("zone").select(own.columns)]).sort(*KEY, "unit")

    @cached_property
    def _published_prices(self) -> dict[tuple[AuctionKey, Category], Facts]:
        return {(AuctionKey.of(row), Category.of(row)): row for row in self.tables["published_prices"].to_dicts()}

    def price(self, key: AuctionKey, category: Category) -> Fraction | None:
        if row := self._published_prices.get((key, category)):
            return Fraction(row["price_eur"])
        try:
            pricing = self.pricing(key)
        except UncheckableError:
            return None
        return pricing.price(pricing.auction.categories.index(category))

    def trace_price(self, key: AuctionKey, category: Category) -> Step:
        if row := self._published_prices.get((key, category)):
            about = f"the published price of {category}"
            return cell("clearing_price_eur", "EUR/MW", about, "published_prices", row, "price_eur")
        try:
            pricing = self.pricing(key)
        except UncheckableError as error:
            return missing("clearing_price_eur", f"the price of {category}", error.cause)
        working = pricing.trace(pricing.auction.categories.index(category))
        return evolve(working, about=f"{working.about}: {category}")

    def qualified_units(self, keys: list[AuctionKey]) -> pl.DataFrame:
        """Every registered unit in each of these auctions, with its availability and the facts of `participant`."""
        entries = self.day.participation.register.drop("alone").unique(ENTRY, keep="first")
        frame = key_frame(keys).join(entries, on=PRODUCT).join(self.tables["availability"], on=BIDDER, how="left")
        return self.day.participation.attach(frame.sort(BIDDER), at=None)

    def eligible_units(self, keys: list[AuctionKey]) -> pl.DataFrame:
        """The same, without those that may not take part. `may_be_assigned` is null where that cannot be told."""
        frame = self.day.rules["participant"].define(self.qualified_units(keys), "may_be_assigned")
        return frame.filter(pl.col("may_be_assigned").ne_missing(False))

    def may_tie(self, key: AuctionKey) -> bool:
        """Might the operators' awards, which are not published, rightly differ from the re-run's?"""
        if self.is_published(key) or key in self.unknown or key in self.day.suspended:
            return False
        return self.has_tie(self.pricing(key).auction.problem)

    def has_tie(self, problem: ClearingProblem) -> bool:
        least = self.solver.solve(problem)
        return another_as_cheap(problem, least.core, least.awards)
