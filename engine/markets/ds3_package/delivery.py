"""Each trading period under the contracts: the payments due, and the balancing offers owed."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from attrs import frozen

from dassa.engine.judging.judge import Judge, Origins
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.ds3_package.auction import Auction, Outcome
from dassa.engine.markets.ds3_package.bids import PLACES, Keyed
from dassa.engine.markets.ds3_package.pricing import Fit, Pricing
from dassa.engine.markets.figures import cited
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import round_half_away

_LEVELS = {"at_market": "market_mw", "at_dispatch": "dispatch_mw"}
# The column that tells a provider's lines of one period apart, and the figure that no row means is zero.
_LINES = {"published_payments": ("service", "amount"), "published_offers": ("kind", "mw")}


class Terms(NamedTuple):
    """The contracted quantities of each provider whose contract is known, and the prices that are known."""

    contracts: Mapping[str, Mapping[str, Fraction]]
    prices: Mapping[str, Fraction]
    # Whether an offer's price counts the payments that it brings in cents, or exactly.
    in_cents: bool = True


def terms_of(auction: Auction, outcome: Outcome | None) -> Terms:
    """Under the tariffs there are no contracts of this kind, so none is known."""
    if outcome is None or outcome.falls_back:
        return Terms({}, {})
    contracts: dict[str, dict[str, Fraction]] = {name: {} for name in auction.keyed("providers")}
    contracts |= {bidder: {} for bidder, _ in auction.bids}
    contracts |= {bid.bidder: dict(bid.quantities) for bid in outcome.winners}
    for (name, service), volume in auction.taken.items():
        contracts[name][service] = volume
    prices = zip(auction.services, outcome.prices or (), strict=False)
    return Terms(contracts, {name: round_half_away(price, PLACES) for name, price in prices})


@frozen(eq=False, slots=False)
class Delivery:
    auction: Auction
    pricing: Pricing

    @cached_property
    def _tables(self) -> dict[str, Keyed]:
        return {name: self.auction.keyed(name) for name in ("providers", "capabilities", "published_clearing_prices")}

    @cached_property
    def _ties(self) -> list[Outcome] | None:
        """With no winners published, each lawful outcome that the published prices fit. None if there are too many."""
        auction = self.auction
        try:
            outcomes = [] if auction.gives("published_winners") else list(auction.lawful())
        except GaveUpError:
            return None
        return [each for each in outcomes if not self.pricing.nearest([each]).wrong] or outcomes

    @cached_property
    def _settled_on(self) -> Outcome | None:
        """Where winners tie and are not published, those that fit most published lines."""
        tables = [table for table in _LINES if self.auction.gives(table)]
        if not (tables and self._ties and self._ties[1:]):
            return None
        days = self.auction.market.days()

        def misfits(outcome: Outcome) -> int:
            terms = self._terms(outcome)
            return sum(
                not self.holds(table, day, row, under(terms))
                for table in tables
                for day in days
                for row, under in self.lines(table, day, terms)
            )

        return min(self._ties, key=misfits)

    @cached_property
    def lawful(self) -> Fit:
        """The lawful result that is nearest to all that is published."""
        return self.pricing.lawful._replace(outcome=self._settled_on or self.pricing.lawful.outcome)

    @cached_property
    def published_terms(self) -> Terms:
        """What is published of the auction, with our own result for the rest."""
        return self._terms(self._settled_on or self.pricing.checked.outcome)

    def holds(self, table: str, day: dt.date, row: Facts, facts: Facts) -> bool:
        return Judge(self.auction.market.book.on(day)).holds(table.removesuffix("s"), _Blank(facts, **row))

    def _terms(self, outcome: Outcome | None) -> Terms:
        auction = self.auction
        contracts, prices, _ = terms_of(auction, outcome)
        if auction.gives("published_winners") and not (outcome and outcome.falls_back):
            keys = auction.keyed("published_winners")
            winners = tuple(auction.bids[key] for key in keys if key in auction.bids)
            names = [bidder for bidder, _ in keys]
            unclear = {
                bidder for bidder, bid_id in keys if (bidder, bid_id) not in auction.bids or names.count(bidder) > 1
            }
            held = terms_of(auction, Outcome(winners, None)).contracts
            contracts = {name: own for name, own in held.items() if name not in unclear}
        published = {name: Fraction(row["price"]) for name, row in self._tables["published_clearing_prices"].items()}
        return Terms(contracts, {**prices, **published})

    @cached_property
    def _other_terms(self) -> list[Terms]:
        """After a wrong winner or price, a line may follow from the right one. A price may be exact or rounded."""
        right = terms_of(self.auction, self.lawful.outcome)
        others = [right, right._replace(prices=self.published_terms.prices)]
        if (outcome := self._settled_on or self.pricing.checked.outcome) and outcome.prices:
            exact = dict(zip(self.auction.services, outcome.prices, strict=True))
            others.append(self.published_terms._replace(prices=exact))
        if not self.auction.gives("published_clearing_prices"):
            step, own = self.auction.rules.number("price_step"), self.published_terms
            others.append(own._replace(prices={k: step * round_half_away(v / step, 0) for k, v in own.prices.items()}))
        return [*others, *(each._replace(in_cents=False) for each in (self.published_terms, *others))]

    def payment(self, day: dt.date, position: Facts, service: str, terms: Terms) -> Facts:
        name = position["unit"]
        unknown = {"capability": 0 if self.auction.gives("capabilities") else None}
        facts: dict[str, Any] = {
            **self._tables["capabilities"].get((name, service), unknown),
            **self.auction.services.get(service, {}),
            **position,
            "service": service,
            "matter": f"{service} in period {position['period']} of {day}",
            "price": terms.prices.get(service),
        }
        if name in terms.contracts and service in self.auction.services:
            facts["contracted"] = terms.contracts[name].get(service, Fraction(0))
        subject = self.auction.market.book.on(day)["service_position"]
        for volume, level in _LEVELS.items():
            # With no row of `positions`, even plant that is available at any output may be on an outage.
            if (output := facts.get(level)) is not None:
                facts[volume] = subject.number("realisable", _Blank(facts, output_mw=output))
        return _Blank(facts)

    def offer(self, day: dt.date, position: Facts, kind: str, terms: Terms) -> Facts:
        facts = _Blank(position, kind=kind, matter=f"{kind.upper()} in period {position['period']} of {day}")
        if (contract := terms.contracts.get(position["unit"])) is None:
            return facts
        held = [service for service, volume in contract.items() if volume]
        subject = self.auction.market.book.on(day)["payment"]
        stays, starts = (
            [self.payment(day, {**position, "dispatch_mw": facts[level]}, service, terms) for service in held]
            for level in ("market_mw", "min_mw")
        )
        if all(line["basis"] for line in stays):
            facts["reserve"] = max((line["contracted"] for line in stays if line["basis"] == "reserve"), default=0)
        if all(line["at_market"] is not None for line in stays):
            facts["short"] = max((line["contracted"] - line["at_market"] for line in stays), default=0)
        before, after = ([subject.number("due", line) for line in lines] for lines in (stays, starts))
        if None not in (*before, *after):
            was, now = (
                sum(round_half_away(due, 2) if terms.in_cents else due for due in dues if due)
                for dues in (before, after)
            )
            facts["payments_gained"] = now - was
        return facts

    def lines(self, table: str, day: dt.date, terms: Terms) -> Iterator[tuple[Facts, Callable[[Terms], Facts]]]:
        """Each line that is published or may be owed: its row, if any, and its facts under any terms."""
        auction, (column, figure) = self.auction, _LINES[table]
        positions, published = auction.keyed("positions", day), auction.keyed(table, day)
        periods = {key[1] for key in (*positions, *published)}
        holders = {(name, period) for name, own in terms.contracts.items() if own for period in periods}
        keys = set(published)
        for name, period in {*positions, *holders}:
            # A contract that is not known may be for anything.
            held = terms.contracts.get(name, auction.services)
            able = (each for each in auction.services if (name, each) in self._tables["capabilities"])
            parts = {*able, *held} if column == "service" else auction.rules.lists["offer"] if held else ()
            keys |= {(name, period, part) for part in parts}
        for name, period, part in sorted(keys):
            place = {"bidder": name, "unit": name, "trading_day": day, "period": period}
            if auction.market.selection.covers(place):
                position = {**self._tables["providers"].get(name, {}), **positions.get((name, period), {}), **place}
                facts = partial(self.payment if column == "service" else self.offer, day, position, part)
                yield published.get((name, period, part), {figure: 0}), facts

    def sheets(self, day: dt.date) -> Iterator[Worksheet]:
        for table, own, results in (
            ("published_offers", "required_offer", ("owed_mw",)),
            ("published_payments", "payment", ("available", "paid_volume", "due")),
        ):
            rows, given, holds = [], self.auction.gives(table), partial(self.holds, table, day, {})
            for row, under in self.lines(table, day, self.published_terms):
                facts = _Blank(under(self.published_terms), **row)
                if given and not holds(facts):
                    others = (_Blank(under(terms), **row) for terms in self._other_terms)
                    unsure = _Blank(under(Terms({}, {})), **row) if self._ties is None or self._ties[1:] else facts
                    facts = next(filter(holds, others), unsure)
                    if own == "payment":
                        facts["broken_clause"] = self.auction.market.book.on(day)[own].value("governed_by", facts)
                rows.append(facts)
            yield Worksheet(table.removesuffix("s") if given else own, day, rows, partial(self._origins, day), results)

    def _origins(self, day: dt.date, facts: Facts) -> Origins:
        if "service" not in facts:
            return {}
        subject, origins = self.auction.market.book.on(day)["service_position"], {}
        for volume, level in _LEVELS.items():
            if facts.get(level) is None:
                gap = "`positions` has no row for it in this period"
                origins[volume] = Step("fact", volume, None, "missing", gap=gap)
                continue
            output = cited("positions", facts, level, "the position")
            origins[volume] = subject.trace("realisable", _Blank(facts, output_mw=output.value), {"output_mw": output})
        row = self._tables["published_clearing_prices"].get(facts["service"])
        if row and row["price"] == facts["price"]:
            origins["price"] = cited("published_clearing_prices", row, "price", "the published price")
        for bid in self.auction.published or ():
            for line in bid.facts["lines"] if bid.bidder == facts["unit"] else ():
                if (line["service"], line["quantity"]) == (facts["service"], facts["contracted"]):
                    origins["contracted"] = cited(
                        "package_bids", line, "quantity", f"the quantity in winning bid {bid}"
                    )
        return origins


class _Blank(dict[str, Any]):
    """Facts in which any that is not given is missing."""

    def __missing__(self, name: str) -> None:
        return None
