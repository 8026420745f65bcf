"""The adjusted prices: each auction in which something lapsed, cleared again without it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import evolve

from dassa.engine.judging.judge import Fault, Judge, Origins, UncheckableError
from dassa.engine.markets.dassa.auction import rerun
from dassa.engine.markets.dassa.auction.day import solving
from dassa.engine.markets.dassa.auction.pricing import Pricing
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.auction.ties import Claim, allocation_giving, other_pricings
from dassa.engine.markets.dassa.commitments.confirmation import Commitments
from dassa.engine.markets.dassa.inputs.working import cell, fact, missing
from dassa.engine.markets.dassa.keys import BIDDER, CATEGORY, KEY, AuctionKey, Category, rows_by_auction
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import round_half_away


class AdjustedPrices:
    """`chosen` fixes, for some auctions, which of the re-clear's tied allocations is priced.

    `holders` gives other volumes to leave out than the commitments' own. No such price is published.
    """

    def __init__(
        self,
        results: AuctionResults,
        commitments: Commitments,
        chosen: Mapping[AuctionKey, Pricing],
        holders: pl.DataFrame | None = None,
    ) -> None:
        self._holders = commitments.frame if holders is None else holders
        self._results, self._commitments, self._rules = results, commitments, results.day.rules
        self._published = {
            key: {Category.of(row): row for row in rows}
            for key, rows in rows_by_auction(results.tables["published_adjusted_prices"]).items()
            if holders is None
        }
        self._pricings: dict[AuctionKey, Pricing | None] = dict(chosen)

    @cached_property
    def lapses(self) -> dict[AuctionKey, dict[str, Fraction | None]]:
        """What comes off each original winner's award; None where not known. Each unit named loses its other steps."""
        results = self._results
        if self._rules.value("compensation") == "adjusted_ex_ante":
            if "forecast_lapses" not in results.tables:
                return {key: {"": None} for key in results.keys}
            forecast = results.tables["forecast_lapses"].filter(pl.col("mw") > 0)
            forecasts = rows_by_auction(forecast.join(results.orders, on=BIDDER, how="semi"))
            return {key: {row["unit"]: Fraction(row["mw"]) for row in rows} for key, rows in forecasts.items()}
        holders = self._holders.select(*BIDDER, "held_mw", "own_bid_removed", lost="removed_mw")
        holders = holders.filter(pl.col("lost").ne_missing(0))
        parcels = self._commitments.parcels.drop_nulls("winner").join(holders, on=BIDDER)
        lapses: dict[AuctionKey, dict[str, Fraction | None]] = {}
        for *key, winner, mw, held, gone in parcels.select(*KEY, "winner", "mw", "held_mw", "lost").iter_rows():
            own = lapses.setdefault(AuctionKey(*key), {})
            before = own.get(winner, Fraction(0))
            own[winner] = (
                None if gone is None or before is None else before + Fraction(mw) * Fraction(gone) / Fraction(held)
            )
        for row in holders.filter(pl.col("own_bid_removed").ne_missing(False)).iter_rows(named=True):
            own = lapses.setdefault(AuctionKey.of(row), {})
            unknown = None in (row["lost"], row["own_bid_removed"])
            own[row["unit"]] = None if unknown else own.get(row["unit"], Fraction(0))
        return lapses

    def _cuts(self, key: AuctionKey) -> dict[str, Fraction]:
        """The volume to which each winner's bid is cut."""
        lapses, lot = self.lapses[key], self._rules.number("volume_step")
        if "" in lapses:
            raise UncheckableError("compensation.re-clear", "the case has no `forecast_lapses`")
        if None in lapses.values():
            raise UncheckableError("compensation.re-clear", "what another holder lapsed in this auction is not known")
        awards = self._results.awarded(key)
        return {
            unit: max(round_half_away((awards.get(unit, 0) - (lapsed or 0)) / lot, 0), Fraction(0)) * lot
            for unit, lapsed in sorted(lapses.items())
            if unit in awards or any(bid.unit == unit for bid in rerun.ready(self._results.day, key).bids)
        }

    def pricing(self, key: AuctionKey) -> Pricing | None:
        """None where nothing lapsed. Raises UncheckableError where the re-clear cannot be run."""
        if self._results.day.withheld:
            raise UncheckableError("withheld.explains", "other parties' bids and lapses are withheld")
        if key not in self._pricings and key in self.lapses:
            cuts, solver, auction = self._cuts(key), self._results.solver, rerun.ready(self._results.day, key)
            limits = {unit: int(mw / auction.grain.lot_mw) for unit, mw in cuts.items()}
            bids = [
                bid.cut_to(limits[bid.unit]) if bid.unit in limits else bid
                for bid in auction.bids
                if limits.get(bid.unit) != 0
            ]
            with solving():
                pricing = rerun.cleared(auction.with_bids(bids), solver)
                claims = [
                    Claim("price", auction.categories.index(category), Fraction(row["adjusted_price_eur"]))
                    for category, row in self._published.get(key, {}).items()
                ]
                self._pricings[key] = allocation_giving(pricing, claims, solver)
        return self._pricings.get(key)

    def _own(self, key: AuctionKey, category: Category) -> tuple[bool | None, Fraction | None]:
        try:
            pricing = self.pricing(key)
        except UncheckableError:
            return None, None
        if pricing is None:
            return False, None
        position = pricing.auction.categories.index(category)
        return pricing.has_price(position), pricing.price(position)

    def of(self, key: AuctionKey, category: Category) -> tuple[bool | None, Fraction | None]:
        """Whether the category has an adjusted price, and that price: the published one, where there is one."""
        row = self._published.get(key, {}).get(category)
        return self._own(key, category) if row is None else (True, Fraction(row["adjusted_price_eur"]))

    def alternatives(self, key: AuctionKey, parcels: pl.DataFrame) -> Iterator[Pricing]:
        """Tied allocations of the re-clear that give the categories of these parcels other prices."""
        if (pricing := self.pricing(key)) is not None:
            categories = dict.fromkeys(parcels.filter(**key._asdict()).select(CATEGORY).rows())
            positions = list(map(pricing.auction.categories.index, categories))
            with solving():
                yield from other_pricings(pricing, positions, self._results.solver)

    def may_tie(self, key: AuctionKey, parcels: pl.DataFrame) -> bool:
        try:
            return any(self.alternatives(key, parcels))
        except UncheckableError:
            return True

    def _working(self, key: AuctionKey, category: Category) -> Origins:
        rules = self._rules
        try:
            pricing = self.pricing(key)
        except UncheckableError as error:
            gap = f"the adjusted price is not known, as {error.cause}"
            return {name: missing(name, "the re-clear", gap) for name in ("has_adjusted_price", "adjusted_price_eur")}
        if pricing is None:
            step = rules.procedure("compensation.re-clear", "no", name="has_adjusted_price")
            said = "nothing lapsed at gate closure, so there is no adjusted price"
            return {"has_adjusted_price": evolve(step, value=False, said=said)}
        cuts = [
            fact("bid_mw", mw, "MW", f"the bid of {unit}, cut by what lapsed") for unit, mw in self._cuts(key).items()
        ]
        price = pricing.trace(pricing.auction.categories.index(category))
        step = rules.procedure("compensation.re-clear", price.shown, *cuts, price, name="adjusted_price_eur")
        return {"adjusted_price_eur": evolve(step, value=price.value)}

    def origins(self, key: AuctionKey, category: Category) -> Origins:
        row = self._published.get(key, {}).get(category)
        if row is None or self._own(key, category)[1] == row["adjusted_price_eur"]:
            return self._working(key, category)
        about = f"the published adjusted price of {category}"
        return {"adjusted_price_eur": cell("adjusted_price_eur", "EUR/MW", about, "published_adjusted_prices", row)}

    def check(self, judge: Judge, unknown: Mapping[AuctionKey, str]) -> list[Fault]:
        def origins(facts: Facts) -> Origins:
            return self._working(AuctionKey.of(facts), Category.of(facts))

        faults = []
        for key, rows in self._published.items():
            for category, row in rows.items():
                exists, price = (None, None) if key in unknown else self._own(key, category)
                # With nothing lapsed, or no price left, there is no uplift: the clearing price stands.
                due = self._results.price(key, category) if exists is False else price
                prices = {"published_price_eur": row["adjusted_price_eur"], "adjusted_price_eur": due}
                facts = {**row, **prices, "category": str(category)}
                faults += judge.row("published_adjusted_price", facts, origins if key not in unknown else None)
        return faults
