"""The contracts and prices that each published line is held to: those published, or the right ones."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from operator import itemgetter

from dassa.engine.contract import Payment
from dassa.engine.judging.worksheet import filled
from dassa.engine.markets.ds3_package.auction import Auction, Outcome
from dassa.engine.markets.ds3_package.bids import PLACES
from dassa.engine.markets.ds3_package.delivery import LINES, PAYMENTS, Delivery, Terms
from dassa.engine.markets.ds3_package.pricing import Fit, Pricing
from dassa.engine.markets.figures import with_verdict
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import round_half_away

_KEY = itemgetter("bidder", "period", "service")
_EARLIER = ("winners", "pricing")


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


class Settlement:
    def __init__(self, auction: Auction) -> None:
        self.auction, self.pricing, self.delivery = auction, Pricing(auction), Delivery(auction)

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
        tables = [table for table in LINES if self.auction.gives(table)]
        if not (tables and self._ties and self._ties[1:]):
            return None
        days = self.auction.run.days()

        def misfits(outcome: Outcome) -> int:
            terms = self._terms(outcome)
            return sum(
                not self.delivery.holds(table, day, {**under(terms), **row})
                for table in tables
                for day in days
                for row, under in self.delivery.lines(table, day, terms)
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
        published = {name: Fraction(row["price"]) for name, row in auction.keyed("published_clearing_prices").items()}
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

    def rows(self, table: str, day: dt.date) -> Iterator[Facts]:
        """Each line's facts, under the first terms on which it holds."""
        holds = partial(self.delivery.holds, table, day)
        for row, under in self.delivery.lines(table, day, self.published_terms):
            facts: Facts = {**under(self.published_terms), **row}
            if self.auction.gives(table) and not holds(facts):
                unsure = {**under(Terms({}, {})), **row} if self._ties is None or self._ties[1:] else facts
                facts = next(filter(holds, ({**under(terms), **row} for terms in self._other_terms)), unsure)
                if table == PAYMENTS:
                    subject = self.auction.run.book.on(day)["payment"]
                    facts = {**facts, "falls_under": subject.value("governed_by", filled(subject, facts))}
            yield facts

    def payments(self, prices: Mapping[str, Fraction]) -> Iterator[Payment]:
        """At these right prices: each period's where positions are given, and otherwise a year's."""
        terms = terms_of(self.auction, self.lawful.outcome)._replace(prices=prices)
        if not self.auction.gives("positions"):
            yield from self._expected(prices)
            return
        for day in self.auction.run.days():
            subject = self.auction.run.book.on(day)["published_payment"]
            checked = {_KEY(row): row for row in self.rows(PAYMENTS, day)}
            ours, due = (
                defaultdict(Fraction, {_KEY(row): row["amount"] for row in self.delivery.payments_due(day, each)})
                for each in (terms, self.published_terms)
            )
            for key in sorted({*ours, *due}):
                name, period, service = key
                # A line that only the right contracts give is owed nothing under those published.
                facts = checked.get(key, {"trading_day": day, "period": period, "amount": 0})
                published = Fraction(facts["amount"]) if self.auction.gives(PAYMENTS) else None
                payment = Payment(f"{day}, period {period}", name, name, service, published, ours[key], due[key])
                yield with_verdict(payment._replace(follows_from=_EARLIER), subject, facts, "amount")

    def _expected(self, prices: Mapping[str, Fraction]) -> Iterator[Payment]:
        auction, outcome = self.auction, self.lawful.outcome
        theirs = [auction.bids[key] for key in auction.keyed("published_winners") if key in auction.bids]
        right = outcome.winners if outcome else ()
        due = auction.yearly(theirs if auction.gives("published_winners") else right, self.published_terms.prices)
        ours = auction.yearly(right, prices)
        for key in sorted({*due, *ours}):
            name, service = key
            amount = ours.get(key, Fraction(0)) if outcome and not outcome.falls_back else None
            payment = Payment("a year, as expected", name, name, service, None, amount, due.get(key, Fraction(0)))
            yield payment._replace(verdict="not published", follows_from=_EARLIER)
