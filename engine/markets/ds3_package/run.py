"""The auction and the days under its contracts, as a whole and a day at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property

from dassa.engine.contract import Payment, Price, Results, Rows
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.ds3_package.auction import Auction
from dassa.engine.markets.ds3_package.award_sheets import bid_sheets, winner_sheets
from dassa.engine.markets.ds3_package.bids import PLACES
from dassa.engine.markets.ds3_package.delivery import LINES, OFFERS, PAYMENTS, Delivery, Terms
from dassa.engine.markets.ds3_package.pricing import PriceWorking
from dassa.engine.markets.ds3_package.settlement import Settlement, terms_of
from dassa.engine.markets.parts import AuctionRun, ContractDay
from dassa.engine.markets.strays import stray_rows, unchecked, unproven_empty
from dassa.rules.language.values import round_half_away
from dassa.rules.problems import quoted


class PackageAuctionRun(AuctionRun):
    @cached_property
    def auction(self) -> Auction:
        return Auction(self)

    @cached_property
    def settlement(self) -> Settlement:
        return Settlement(self.auction)

    def count(self) -> int:
        return 1

    def checks(self) -> Iterator[Worksheet | Finding]:
        yield from self._strays()
        if error := self.auction.obstacle:
            for table in ("package_bids", *self.case.published):
                yield unchecked(self, table, f"`{table}` could not be checked, as {error.cause}", error.rule)
            return
        yield from self.settlement.pricing.sheets()
        yield from winner_sheets(self.auction)
        yield from bid_sheets(self.auction)
        for day in (day for day in self.days() if day not in self.passed):
            for table in LINES:
                yield self.settlement.delivery.sheet(table, day, list(self.settlement.rows(table, day)))

    def _strays(self) -> Iterator[Finding]:
        delivered = [table for table in (PAYMENTS, OFFERS) if table in self.case.files]
        yield from unproven_empty(self, delivered, "positions")
        known = {row["bidder"] for table in ("package_bids", "providers") for row in self.rows(table)}
        positions = [row for day in self.days() for row in self.rows("positions", day) if self.selection.covers(row)]
        # A capability with no bid is no fault, unless it may be that of an interconnector which `providers` left out.
        for table, rows, stage, matters in (
            ("capabilities", self.rows("capabilities"), "bids", "providers" in self.case.files),
            ("positions", positions, self.case.layout.tables[(delivered or [PAYMENTS])[0]].stage, bool(delivered)),
        ):
            names = map(quoted, sorted({row["bidder"] for row in rows} - known))
            lacking = "neither `package_bids` nor `providers` holds"
            yield from stray_rows(self, table, names, lacking, stage, matters=matters)

    @property
    def rerun_terms(self) -> Terms:
        return terms_of(self.auction, self.auction.outcome(self.auction.clear.winners))

    def auction_results(self) -> Results:
        auction, clear = self.auction, self.auction.clear
        outcome, omissions = auction.outcome(clear.winners), []
        tables: dict[str, Rows] = {"published_winners": [bid.facts for bid in outcome.winners]}
        if clear.winners is None:
            fallback = " The prices are the regulated tariffs." * outcome.falls_back
            omissions.append(f"The auction fails, as {auction.why_failed(clear)}.{fallback}")
        if outcome.prices is None:
            omissions.append(f"There are no prices, as {outcome.why_none}.")
        else:
            prices = {k: round_half_away(v, PLACES) for k, v in zip(auction.services, outcome.prices, strict=True)}
            tables["published_clearing_prices"] = [{"service": name, "price": prices[name]} for name in prices]
        return Results(tables, omissions)

    def results(self) -> Results:
        if self.auction.doubt:
            return Results({}, [f"There are no winners or prices, as {self.auction.doubt}."])
        won, delivered = self.auction_results(), self.settlement.delivery.results(self.rerun_terms)
        return Results({**won.tables, **delivered.tables}, [*won.omissions, *delivered.omissions])

    def prices(self) -> Iterator[Price]:
        auction = self.auction
        outcome, wrong, doubt = (None, 0, "") if auction.obstacle else self.settlement.lawful
        published, subject = auction.keyed("published_clearing_prices"), auction.rules["service_price"]
        # A rounded price stands as the right one only if it leaves no winner short.
        short = {name for bid in auction.short(outcome) for name in bid.quantities} if outcome else ()
        known = outcome and not (wrong and doubt)
        rows = {facts["service"]: facts for facts in auction.price_facts(outcome)} if outcome and known else {}
        for name in sorted({*auction.services, *published}):
            theirs, ours, working = Fraction(published[name]["price"]) if name in published else None, None, None
            if outcome and (facts := rows.get(name)):
                if theirs is None and not facts["supplied"]:
                    continue
                working = subject.trace("price", facts, PriceWorking(auction, outcome).price_origins(facts))
                ours = theirs if theirs is not None and auction.fits(facts) and name not in short else working.value
            right = round_half_away(ours, PLACES) if isinstance(ours, Fraction) else None
            yield Price("the auction", name, theirs, right, working)

    def payments(self) -> Iterable[Payment]:
        prices = {price.name: price.ours for price in self.prices() if price.ours is not None}
        return () if self.auction.obstacle else self.settlement.payments(prices)


class DeliveryDay(ContractDay):
    shared: Terms

    def sheets(self) -> Iterator[Worksheet]:
        delivery, (day,) = Delivery(Auction(self)), self.days()
        for table in LINES:
            lines = delivery.lines(table, day, self.shared)
            yield delivery.sheet(table, day, [{**under(self.shared), **row} for row, under in lines])

    def results(self) -> Results:
        return Delivery(Auction(self)).results(self.shared)
