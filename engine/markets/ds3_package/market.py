"""The package auction for system services that the DS3 design report proposes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.contract import Market, PartRun, Payment, Price, Results, Rows
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.ds3_package.auction import Auction
from dassa.engine.markets.ds3_package.award_sheets import bid_sheets, winner_sheets
from dassa.engine.markets.ds3_package.bids import PLACES
from dassa.engine.markets.ds3_package.checks import check_tables
from dassa.engine.markets.ds3_package.delivery import Delivery, Terms, terms_of
from dassa.engine.markets.ds3_package.example import example_tables, plant
from dassa.engine.markets.ds3_package.pricing import Account, Pricing
from dassa.engine.markets.ds3_package.unplaced import unplaced
from dassa.rules.book import Rulebook
from dassa.rules.language.values import round_half_away


class PackageAuctionRun(PartRun):
    @cached_property
    def _delivery(self) -> Delivery:
        auction = Auction(self)
        return Delivery(auction, Pricing(auction))

    def count(self) -> int:
        return 1

    def checks(self) -> Iterator[Worksheet | Finding]:
        yield from unplaced(self)
        if error := self._delivery.auction.obstacle:
            for table in ("package_bids", *self.case.published):
                entry, message = self.case.layout.tables[table], f"`{table}` could not be checked, as {error.cause}"
                yield self.remark("unchecked", entry.stage or entry.checked_in, error.rule, message)
            return
        yield from self._delivery.pricing.sheets()
        yield from winner_sheets(self._delivery.auction)
        yield from bid_sheets(self._delivery.auction)
        for day in self.days():
            yield from self._delivery.sheets(day)

    def results(self) -> Results:
        auction = self._delivery.auction
        if doubt := auction.obstacle.cause if auction.obstacle else auction.clear.doubt:
            return Results({}, [f"There are no winners or prices, as {doubt}."])
        clear = auction.clear
        outcome, omissions = auction.outcome(clear.winners), []
        terms = terms_of(auction, outcome)
        tables: dict[str, Rows] = {"published_winners": [bid.facts for bid in outcome.winners]}
        if clear.winners is None:
            fallback = " The prices are the regulated tariffs." * outcome.falls_back
            omissions.append(f"The auction fails, as {auction.why_failed(clear)}.{fallback}")
        if outcome.prices is None:
            omissions.append(f"There are no prices, as {outcome.why_none}.")
        else:
            prices = {k: round_half_away(v, PLACES) for k, v in zip(auction.services, outcome.prices, strict=True)}
            tables["published_clearing_prices"] = [{"service": name, "price": prices[name]} for name in prices]
        if auction.gives("positions"):
            for table, rows in (("published_offers", self._offers(terms)), ("published_payments", self._paid(terms))):
                owed = [row for row in rows if row.get("mw", row.get("amount")) != 0]
                tables[table] = [row for row in owed if None not in row.values()]
                if unknown := len(owed) - len(tables[table]):
                    omissions.append(
                        f"`{table}` lacks {unknown:,} lines for which a fact is missing; `dassa explain` says which."
                    )
        return Results(tables, omissions)

    def _paid(self, terms: Terms) -> Iterator[dict[str, Any]]:
        for day in self.days():
            for row, under in self._delivery.lines("published_payments", day, terms):
                facts = under(terms)
                key = {name: facts[name] for name in ("bidder", "trading_day", "period", "service")}
                due = self.book.on(day)["payment"].number("due", facts)
                # A published figure that is exact, or lawfully rounded, is the right one.
                stands = bool(row.get("amount")) and self._delivery.holds("published_payments", day, row, facts)
                yield {**key, "amount": Fraction(row["amount"]) if stands else due and round_half_away(due, 2)}

    def _offers(self, terms: Terms) -> Iterator[dict[str, Any]]:
        for day in self.days():
            for _, under in self._delivery.lines("published_offers", day, terms):
                facts = under(terms)
                mw, price = (
                    self.book.on(day)["required_offer"].number(name, facts) for name in ("owed_mw", "owed_price")
                )
                key = {name: facts[name] for name in ("bidder", "trading_day", "period", "kind")}
                yield {**key, "mw": mw, "price": price and round_half_away(price, 2)}

    def prices(self) -> Iterator[Price]:
        auction = self._delivery.auction
        outcome, wrong, doubt = (None, 0, "") if auction.obstacle else self._delivery.lawful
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
                working = subject.trace("price", facts, Account(auction, outcome).price_origins(facts))
                ours = theirs if theirs is not None and auction.fits(facts) and name not in short else working.value
            yield Price(
                "the auction",
                name,
                theirs,
                round_half_away(ours, PLACES) if isinstance(ours, Fraction) else None,
                working,
            )

    def payments(self) -> Iterator[Payment]:
        """Each period's where positions are given; otherwise what each winner expects in a year."""
        auction = self._delivery.auction
        if auction.obstacle:
            return
        outcome = self._delivery.lawful.outcome
        prices = {price.name: price.ours for price in self.prices()}
        terms = terms_of(auction, outcome)._replace(prices={k: v for k, v in prices.items() if v is not None})
        if auction.gives("positions"):
            given = {day: auction.keyed("published_payments", day) for day in self.days()}
            was = {tuple(row.values())[:4]: row["amount"] for row in self._paid(self._delivery.published_terms)}
            now = {tuple(row.values())[:4]: row["amount"] for row in self._paid(terms)}
            for name, day, period, service in sorted({*was, *now}):
                key, row = (name, day, period, service), given[day].get((name, period, service), {"amount": 0})
                paid = Fraction(row["amount"]) if auction.gives("published_payments") else was.get(key, Fraction(0))
                yield Payment(f"{day}, period {period}", name, name, service, paid, now.get(key, Fraction(0)))
            return
        theirs = [auction.bids[key] for key in auction.keyed("published_winners") if key in auction.bids]
        ours = outcome.winners if outcome else ()
        before = auction.yearly(
            theirs if auction.gives("published_winners") else ours, self._delivery.published_terms.prices
        )
        after = auction.yearly(ours, terms.prices)
        for name, service in sorted({*before, *after}):
            due = after.get((name, service), Fraction(0)) if outcome and not outcome.falls_back else None
            yield Payment("a year, as expected", name, name, service, before.get((name, service), Fraction(0)), due)


class PackageAuction(Market):
    part_run = PackageAuctionRun
    plant_faults = staticmethod(plant)

    @staticmethod
    def example(book: Rulebook, rerun: object) -> Iterable[tuple[str, Rows]]:
        return example_tables().items()

    @staticmethod
    def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
        check_tables(case, problems)


MARKET = PackageAuction
