"""The awards and prices that later stages stand on: those published, or else the re-run's."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Tables
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import UncheckableError
from dassa.engine.markets.dassa.auction import rerun
from dassa.engine.markets.dassa.auction.day import AuctionDay, solving
from dassa.engine.markets.dassa.auction.pricing import Pricing, price_allocation
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, Category, rows_by_auction
from dassa.engine.markets.dassa.register.entries import ENTRY
from dassa.engine.optimise.allocation_terms import another_as_cheap
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits


class AuctionResults:
    """`pricings` holds what the audit has already priced. `unknown` says why an auction has no awards to go by."""

    def __init__(
        self,
        day: AuctionDay,
        tables: Tables,
        keys: list[AuctionKey],
        solver: Solver,
        pricings: Mapping[AuctionKey, Pricing],
    ) -> None:
        self.day, self.tables, self.keys, self.solver = day, tables, keys, solver
        self._pricings = dict(pricings)
        self.unknown: dict[AuctionKey, str] = {}

    def is_published(self, key: AuctionKey) -> bool:
        return self.tables.publishes("published_orders", key)

    def pricing(self, key: AuctionKey) -> Pricing:
        """Raises UncheckableError where the auction cannot be cleared."""
        if key not in self._pricings:
            awards = None
            if self.is_published(key):
                auction = rerun.ready(self.day, key)
                rows = self.tables["published_orders"].filter(**key._asdict()).select("unit", "awarded_mw").rows()
                awards = auction.lots(dict(rows))
            with solving():
                own = (
                    rerun.clear(self.day, key, self.solver)
                    if awards is None
                    else price_allocation(auction, awards, self.solver)
                )
            self._pricings[key] = own
        return self._pricings[key]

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
        categories = self.day.register.select(*ENTRY, *CATEGORY)
        published = (
            self.tables["published_orders"].filter(pl.col("awarded_mw") > 0).join(categories, on=ENTRY, how="left")
        )
        for row in published.filter(pl.col("zone").is_null()).sort(*KEY, "unit").iter_rows(named=True):
            cause = f"the register does not give {row['unit']}, which has an award, one category"
            self.unknown.setdefault(AuctionKey.of(row), cause)
        return stacked([own, published.drop_nulls("zone").select(own.columns)]).sort(*KEY, "unit")

    @cached_property
    def _published_prices(self) -> dict[tuple[AuctionKey, Category], tuple[Fraction, int]]:
        return {
            (key, Category.of(row)): (Fraction(row["price_eur"]), row["published_prices_row"])
            for key, rows in rows_by_auction(self.tables["published_prices"]).items()
            for row in rows
        }

    def price(self, key: AuctionKey, category: Category) -> Fraction | None:
        if (key, category) in self._published_prices:
            return self._published_prices[key, category][0]
        try:
            pricing = self.pricing(key)
        except UncheckableError:
            return None
        return pricing.price(pricing.auction.categories.index(category))

    def trace_price(self, key: AuctionKey, category: Category) -> Step:
        if (key, category) in self._published_prices:
            price, row = self._published_prices[key, category]
            shown, about = f"{digits(price, 2)} EUR/MW", f"the published price of {category}"
            return Step("fact", "clearing_price_eur", price, shown, about, table="published_prices", row=row)
        try:
            pricing = self.pricing(key)
        except UncheckableError as error:
            return Step("fact", "clearing_price_eur", None, "missing", f"the price of {category}", gap=error.cause)
        working = pricing.trace(pricing.auction.categories.index(category))
        return evolve(working, about=f"{working.about}: {category}")

    def may_tie(self, key: AuctionKey) -> bool:
        """Might the operators' awards, which are not published, rightly differ from the re-run's?"""
        if self.is_published(key) or key in self.unknown or key in self.day.suspended:
            return False
        problem = self.pricing(key).auction.problem
        least = self.solver.solve(problem)
        return another_as_cheap(problem, least.core, least.awards)
