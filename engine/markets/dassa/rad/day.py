"""Builds each RAD auction of a trading day from what was held, lost and available."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm
from typing import Any

import polars as pl

from dassa.engine.case.case import Tables
from dassa.engine.case.frames import exact_frame
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.auction.auction import Grain
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.requirements import Scope, requirement_facts
from dassa.engine.markets.dassa.auction.rerun import PRICES
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.commitments.confirmation import Commitments
from dassa.engine.markets.dassa.inputs.columns import BIDDER_SCHEMA, EUR, MW, frames_by_auction
from dassa.engine.markets.dassa.keys import BIDDER, CATEGORY, KEY, AuctionKey, Category, categories_of, rows_by_auction
from dassa.engine.markets.dassa.rad.auction import SUBJECTS, Need, RadAuction
from dassa.engine.markets.dassa.rad.term import rad_may_run
from dassa.engine.optimise.problem import Offer
from dassa.rules.language.interpret import Facts

NO_NEED = "`realtime_requirements` has no row for this auction"
RAD_RESULTS = ("published_rad_orders", "published_rad_prices")
# A case with any of these is about RAD, so each of its auctions needs a real-time requirement.
_RAD_TABLES = ("realtime_requirements", "rad_offers", "published_rad_report", *RAD_RESULTS)
ASSIGNMENTS = {**BIDDER_SCHEMA, "assigned_mw": MW, "rad_price_eur": EUR}


def offer_tables(tables: Tables) -> Tables:
    """The tables with RAD's offers and their results standing in for the bids and theirs."""
    offers = tables["rad_offers"].rename({"rad_offers_row": "bids_row"}).with_columns(divisible=pl.lit(True))
    results = tables["published_rad_status"].rename({"published_rad_status_row": "published_bid_status_row"})
    awards = tables["published_rad_orders"].rename({"assigned_mw": "awarded_mw"})
    own = {"published_bid_status": "published_rad_status", "published_orders": "published_rad_orders"}
    given = tables.given - set(own) | {name for name in own if own[name] in tables}
    frames = {**tables.frames, "bids": offers, "published_bid_status": results, "published_orders": awards}
    return Tables(
        tables.day, frames, given, stand_ins={"bids": "rad_offers", "published_bid_status": "published_rad_status"}
    )


def final_offer(category: int, provider: Facts, grain: Grain) -> Offer:
    """The steps offered and the step added to them, cheapest first, as far as the unit has volume available."""
    steps = zip(provider["price_eur"] or (), provider["size"] or (), strict=True)
    left, sizes = Fraction(provider["residual_mw"]) // grain.lot_mw, Counter[int]()
    for price, mw in sorted([*steps, (provider["added_price_eur"], provider["added_mw"])]):
        if (lots := min(Fraction(mw) // grain.lot_mw, left)) > 0:
            sizes[int(Fraction(price) / grain.tick_eur)] += lots
            left -= lots
    return Offer(category, tuple(sizes), tuple(accumulate(sizes.values())), (True,) * len(sizes))


class RadDay:
    """`unknown` says why RAD could not be run for an auction."""

    def __init__(
        self, results: AuctionResults, commitments: Commitments, judge: Judge, unheld: Mapping[AuctionKey, str]
    ) -> None:
        self.results, self._commitments, self.judge, self.rules = results, commitments, judge, judge.rules
        self.tables, suspended = results.tables, results.day.suspended
        self.auctions: dict[AuctionKey, RadAuction] = {}
        self.unknown: dict[AuctionKey, str] = {}
        given = rows_by_auction(self.tables["realtime_requirements"])
        self.orders = rows_by_auction(self.tables["published_rad_orders"])
        self._prices = rows_by_auction(self.tables["published_rad_prices"])
        # RAD has nothing to buy where it was down, or outside its term. Results outside it have their own finding.
        down = set(results.day.without_rad)
        if not rad_may_run(self.tables["procedure_log"], self.tables.day, self.rules):
            down |= {key for key in results.keys if key not in self.orders and key not in self._prices}
        self._realtime = {key: [] if key in down else given[key] for key in results.keys if key in given or key in down}
        in_scope = any(name in self.tables for name in _RAD_TABLES)
        for key in sorted(key for key in results.keys if in_scope or key in suspended or key in down):
            try:
                if key not in self._realtime:
                    raise UncheckableError("rad.requirement", NO_NEED)
                if key in unheld and key not in down:
                    raise UncheckableError("rad.requirement", unheld[key])
                if results.day.withheld and key not in down:
                    raise UncheckableError("withheld.explains", "other parties' offers are withheld")
                auction = self._auction(key)
                _ = auction.assigned
                self.auctions[key] = auction
            except UncheckableError as error:
                self.unknown[key] = error.cause

    @cached_property
    def offers(self) -> AuctionDay:
        return AuctionDay(offer_tables(self.tables), self.judge)

    @cached_property
    def _holdings(self) -> dict[AuctionKey, list[tuple[Any, ...]]]:
        """Volume by its holder's zone and its order's quality, with the share of it that was lost."""
        holders = self._commitments.frame.select(
            *BIDDER, "zone", "held_mw", lost=pl.col("lapsed_mw") + pl.col("unavailable_mw")
        )
        parcels = self._commitments.parcels.drop("zone").join(holders, on=BIDDER).drop_nulls("zone")
        parcels = parcels.with_columns(held_mw=pl.when(pl.col("lost").ne_missing(0)).then("held_mw"))
        sums = parcels.group_by(*KEY, *CATEGORY, "held_mw", "lost").agg(pl.col("mw").sum())
        return {key: frame.drop(KEY).rows() for key, frame in frames_by_auction(sums).items()}

    def need_facts(self, key: AuctionKey, scope: Scope, realtime: Facts) -> Facts:
        """Those of the subject `rad_requirement`."""
        day, categories = self.results.day, categories_of(key.service, self.rules.lists)
        dassa = next((facts for own, facts in day.requirements.get(key, []) if own.covers == scope.covers), {})
        counted = [each[3:] for each in self._holdings.get(key, []) if categories.index(each[:3]) in scope.covers]
        lost = [
            None if gone is None else Fraction(mw) * Fraction(gone) / Fraction(held) if gone else 0
            for held, gone, mw in counted
        ]
        return {
            "realtime_mw": realtime["required_mw"],
            "realtime_requirements_row": realtime.get("realtime_requirements_row"),
            "suspended": key in day.suspended,
            "dassa_mw": dassa.get("required_mw"),
            "requirements_row": dassa.get("requirements_row"),
            "held_mw": sum(Fraction(mw) for *_, mw in counted),
            "lost_mw": None if None in lost else sum(filter(None, lost)),
        }

    def _needs(self, key: AuctionKey) -> Iterator[Need]:
        subject, rows = self.rules["rad_requirement"], requirement_facts(self._realtime[key], self.rules)
        if rows and not any(scope.is_total for scope, _ in rows):
            raise UncheckableError(
                "rad.requirement", "`realtime_requirements` has no all-island total for this auction"
            )
        for scope, row in rows:
            facts = self.need_facts(key, scope, row)
            if (mw := subject.number("rad_required_mw", facts)) is None:
                raise UncheckableError("rad.requirement", "; ".join(subject.trace("rad_required_mw", facts).gaps()))
            yield Need(scope, facts, mw)

    @cached_property
    def _providers(self) -> dict[AuctionKey, pl.DataFrame]:
        steps = self.offers.standing_steps.with_columns(size=pl.col("cumulative_mw") - pl.col("previous_mw"))
        offers = steps.group_by(BIDDER).agg(
            "price_eur",
            "size",
            offered_mw=pl.col("cumulative_mw").max(),
            pairs=pl.len(),
            lowest_price_eur=pl.col("price_eur").min(),
        )
        holders = self._commitments.frame.select(*BIDDER, obligation_mw="confirmed_mw", holds=pl.lit(True))
        frame = (
            self.results.eligible_units(list(self._realtime))
            .join(offers, on=BIDDER, how="left")
            .join(holders, on=BIDDER, how="left")
        )
        frame = frame.with_columns(
            pl.col("offered_mw", "pairs").fill_null(0),
            declared=pl.col("available_mw").is_not_null(),
            obligation_mw=pl.when("holds").then("obligation_mw").otherwise(0),
        )
        return frames_by_auction(
            self.rules["rad_provider"].define(frame.sort(BIDDER), "residual_mw", "added_mw", "added_price_eur")
        )

    def _auction(self, key: AuctionKey) -> RadAuction:
        needs, lot = list(self._needs(key)), self.rules.number("volume_step")
        providers: dict[str, Facts] = {}
        amended = bool(needs) and any(map(self.rules.amends, SUBJECTS))
        if (amended or any(need.mw for need in needs)) and key in self._providers:
            if key in self.offers.undecided:
                raise self.offers.undecided[key]
            frame = self._providers[key]
            unknown = pl.col("may_be_assigned", "residual_mw", "added_mw", "added_price_eur").is_null()
            doubtful = frame.filter(pl.any_horizontal(unknown), pl.col("residual_mw").ne_missing(0))
            if untold := listed(doubtful["unit"], 1):
                raise UncheckableError(
                    "rad.final-offer", f"the eligibility, availability or obligation of {untold} is not known"
                )
            providers = {row["unit"]: row for row in frame.iter_rows(named=True) if row["residual_mw"] >= lot}
        prices = {price for row in providers.values() for price in (row["added_price_eur"], *(row["price_eur"] or ()))}
        grain = Grain(lot, Fraction(1, lcm(*(Fraction(price).denominator for price in prices))))
        categories = categories_of(key.service, self.rules.lists)
        offers = {unit: final_offer(categories.index(Category.of(row)), row, grain) for unit, row in providers.items()}
        orders = {row["unit"]: row for row in self.orders.get(key, [])}
        given = orders if self.tables.publishes("published_rad_orders", key) else None
        published = {Category.of(row): row for row in self._prices.get(key, [])}
        return RadAuction(key, self.results, grain, needs, offers, providers, given, published)

    def assignments(self) -> pl.DataFrame:
        rows = []
        for key, auction in self.auctions.items():
            categories = {unit: auction.category_of(unit) for unit in auction.assigned}
            prices = {category: category and auction.price(category) for category in set(categories.values())}
            rows += [(*key, unit, mw, prices[categories[unit]]) for unit, mw in auction.assigned.items()]
        return exact_frame(rows, ASSIGNMENTS)

    def prices(self) -> pl.DataFrame:
        rows = [(*key, *own, rad.price(own)) for key, rad in self.auctions.items() for own in rad.priced_categories()]
        return exact_frame(rows, PRICES)

    def price_for_compensation(self, key: AuctionKey, category: Category) -> Fraction | None:
        """Zero where RAD gives the category no price."""
        for row in (row for row in self._prices.get(key, []) if Category.of(row) == category):
            return Fraction(row["price_eur"])
        if (auction := self.auctions.get(key)) is None:
            return None
        return auction.price(category) if category in auction.priced_categories() else Fraction(0)
