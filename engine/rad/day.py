"""Builds each RAD auction of a trading day from what was held, lost and available."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any

import polars as pl

from dassa.engine.auction.auction import Grain
from dassa.engine.auction.bid_results import BidFaults, check_bid_results
from dassa.engine.auction.bids import BIDDER
from dassa.engine.auction.day import AuctionDay, solving
from dassa.engine.auction.register import ENTRY, entries_in_force
from dassa.engine.auction.requirements import requirement_facts
from dassa.engine.auction.results import AuctionResults
from dassa.engine.judge import Fault, Judge, UncheckableError
from dassa.engine.market import (
    CATEGORY,
    KEY,
    PRODUCT,
    AuctionKey,
    Category,
    categories_of,
    frames_by_auction,
    key_frame,
    rows_by_auction,
)
from dassa.engine.rad.auction import Need, RadAuction
from dassa.engine.rad.offers import final_offer, offer_tables
from dassa.engine.settlement.commitments import Commitments

NO_NEED = "`realtime_requirements` has no row for this auction"


def qualified_units(results: AuctionResults, keys: list[AuctionKey]) -> pl.DataFrame:
    """Every registered unit in each of these auctions, with its availability."""
    tables = results.tables
    entries = entries_in_force(tables).join(tables["units"].select("unit", "zone"), on="unit")
    entries = (
        entries.with_columns(qualified_mw=pl.when(pl.len().over(ENTRY) == 1).then("qualified_mw"))
        .sort(CATEGORY)
        .unique(ENTRY, keep="first")
    )
    return key_frame(keys).join(entries, on=PRODUCT).join(tables["availability"], on=BIDDER, how="left").sort(BIDDER)


class RadDay:
    """`unknown` says why an auction with a real-time requirement could not be run."""

    def __init__(
        self, results: AuctionResults, commitments: Commitments, judge: Judge, unheld: Mapping[AuctionKey, str]
    ) -> None:
        self._results, self._commitments, self._judge, self._rules = results, commitments, judge, judge.rules
        self._tables, suspended = results.tables, results.day.suspended
        self.auctions: dict[AuctionKey, RadAuction] = {}
        self.unknown: dict[AuctionKey, str] = {}
        self._realtime = {
            key: rows
            for key, rows in rows_by_auction(self._tables["realtime_requirements"]).items()
            if key in results.keys and (key not in suspended or suspended[key]["rad_available"])
        }
        self._orders = rows_by_auction(self._tables["published_rad_orders"])
        self._prices = rows_by_auction(self._tables["published_rad_prices"])
        for key in sorted(self._realtime):
            try:
                if key in unheld:
                    raise UncheckableError("rad.requirement", unheld[key])
                if results.day.withheld:
                    raise UncheckableError("withheld.explains", "other parties' offers are withheld")
                with solving("rad.clear"):
                    auction = self._auction(key)
                    self._results.solver.solve(auction.problem)
                self.auctions[key] = auction
            except UncheckableError as error:
                self.unknown[key] = error.cause
        self.unknown |= {
            key: NO_NEED
            for key in results.keys
            if key in suspended and suspended[key]["rad_available"] and key not in self._realtime
        }

    @cached_property
    def offers(self) -> AuctionDay:
        return AuctionDay(offer_tables(self._tables), self._judge)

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

    def _needs(self, key: AuctionKey) -> Iterator[Need]:
        day, categories = self._results.day, categories_of(key.service, self._rules.lists)
        dassa = {scope.covers: facts for scope, facts in day.requirements.get(key, [])}
        for scope, row in requirement_facts(self._realtime[key], self._rules):
            counted = [each[3:] for each in self._holdings.get(key, []) if categories.index(each[:3]) in scope.covers]
            lost = [
                None if gone is None else Fraction(mw) * Fraction(gone) / Fraction(held) if gone else 0
                for held, gone, mw in counted
            ]
            facts = {
                "realtime_mw": row["required_mw"],
                "realtime_requirements_row": row["realtime_requirements_row"],
                "suspended": key in day.suspended,
                "dassa_mw": dassa.get(scope.covers, {}).get("required_mw"),
                "requirements_row": dassa.get(scope.covers, {}).get("requirements_row"),
                "held_mw": sum(Fraction(mw) for *_, mw in counted),
                "lost_mw": None if None in lost else sum(filter(None, lost)),
            }
            mw = self._rules["rad_requirement"].number("rad_required_mw", facts)
            if mw is None:
                raise UncheckableError(
                    "rad.requirement", "; ".join(self._rules["rad_requirement"].trace("rad_required_mw", facts).gaps())
                )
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
            qualified_units(self._results, list(self._realtime))
            .join(offers, on=BIDDER, how="left")
            .join(holders, on=BIDDER, how="left")
        )
        frame = frame.with_columns(
            pl.col("offered_mw", "pairs").fill_null(0),
            declared=pl.col("available_mw").is_not_null(),
            obligation_mw=pl.when("holds").then("obligation_mw").otherwise(0),
        )
        return frames_by_auction(
            self._rules["rad_provider"].define(frame.sort(BIDDER), "residual_mw", "added_mw", "added_price_eur")
        )

    def _auction(self, key: AuctionKey) -> RadAuction:
        needs, lot = list(self._needs(key)), self._rules.number("volume_step")
        providers: dict[str, Mapping[str, Any]] = {}
        if any(need.mw for need in needs) and key in self._providers:
            if key in self.offers.doubts:
                raise self.offers.doubts[key]
            frame = self._providers[key]
            if untold := frame.filter(pl.col("residual_mw").is_null())["unit"].to_list():
                more = f" and {len(untold) - 1} more" * (len(untold) > 1)
                raise UncheckableError(
                    "rad.final-offer", f"the availability or the obligation of {untold[0]}{more} is not known"
                )
            providers = {row["unit"]: row for row in frame.iter_rows(named=True) if row["residual_mw"] >= lot}
        prices = {price for row in providers.values() for price in (row["added_price_eur"], *(row["price_eur"] or ()))}
        grain = Grain(lot, Fraction(1, lcm(*(Fraction(price).denominator for price in prices))))
        categories = categories_of(key.service, self._rules.lists)
        offers = {
            unit: final_offer(
                categories.index(Category.of(row)),
                [
                    (Fraction(price), Fraction(size) // lot)
                    for price, size in zip(row["price_eur"] or (), row["size"] or (), strict=True)
                ],
                Fraction(row["residual_mw"]) // lot,
                (Fraction(row["added_price_eur"]), Fraction(row["added_mw"]) // lot),
                grain.tick_eur,
            )
            for unit, row in providers.items()
        }
        orders = (
            {row["unit"]: row for row in self._orders.get(key, [])}
            if self._tables.publishes("published_rad_orders", key)
            else None
        )
        published = {Category.of(row): row for row in self._prices.get(key, [])}
        sources = () if key in self._results.day.suspended else (self._results.orders, self._tables["published_prices"])
        priced = frozenset(
            Category(*each)
            for frame in sources
            for each in frame.filter(**key._asdict()).select(CATEGORY).unique().rows()
        )
        return RadAuction(key, self._results, grain, needs, offers, providers, orders, published, priced)

    def check_offers(self) -> list[tuple[Fault, BidFaults]]:
        if self._tables["rad_offers"].is_empty():
            return []
        checked = check_bid_results(self.offers.book, self.offers.tables, self._judge)
        return [
            (fault.but(stage="rad", message=fault.finding.message.replace("Bid ", "RAD offer ", 1)), bid)
            for fault, bid in checked
        ]

    def check(self) -> list[Fault]:
        judge, tables, faults = self._judge, self._tables, []
        for key, auction in self.auctions.items():
            own = auction.check_assignments(judge) if auction.published_orders is not None else []
            if "published_rad_prices" in tables and not own:
                own = auction.check_prices(judge)
                if own and auction.may_tie():
                    cause = "the RAD prices differ from the re-run's, but no assignments are published and offers tie"
                    own = [judge.remark("unchecked", "rad", "rad.published-price", key, cause)]
            faults += own
        if "published_rad_orders" in tables or "published_rad_prices" in tables:
            stray = dict.fromkeys((self._orders.keys() | self._prices.keys()) - self.auctions.keys(), NO_NEED)
            for key, cause in (stray | self.unknown).items():
                faults.append(
                    judge.remark("unchecked", "rad", "rad.clear", key, f"the RAD results are unchecked: {cause}")
                )
        return faults
