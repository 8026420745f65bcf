"""Some auctions of a day as published, and as the rules give them on corrected inputs."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import polars as pl
from attrs import evolve, frozen

from dassa.engine.judging.findings import lines_of
from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.engine.markets.dassa.audit.replica import Replica
from dassa.engine.markets.dassa.keys import ENTRY, AuctionKey
from dassa.engine.markets.dassa.settlement.months import record_of
from dassa.engine.markets.dassa.settlement.scalars import SCALARS, Scalars
from dassa.explain.curves import Curve
from dassa.explain.disputes.dossier import BidShown, PriceChange, ScalarChange, figure
from dassa.explain.disputes.materiality import price_change
from dassa.explain.markets.dassa.curves import curve_of
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.values import digits


@frozen(eq=False)
class Replication:
    original: Replica
    corrected: Replica

    def prices(self, rules: RulesInForce) -> Iterator[PriceChange]:
        """`rules` gives the threshold."""
        figures = self.original.day.published
        for key in self.original.day.keys:
            published, before, after = figures.of(key), self.original.pricing(key), self.corrected.pricing(key)
            either = before or after
            owed, won = (each.auction.volumes(each.awards) if each else None for each in (before, after))
            for index, category in enumerate(either.auction.categories if either else published.prices or ()):
                price, was_won = published.price(category), bool(owed and owed[index])
                if price is None and not was_won and not (won and won[index]):
                    continue
                replicated, corrected = (each.price(index) if each else None for each in (before, after))
                price = replicated if published.prices is None and was_won else price
                change = price_change(rules, str(key), str(category), price, replicated, corrected)
                working = lines_of(after.trace(index)) if after else ()
                yield change.model_copy(update={"counted": price is not None or was_won, "derivation": working})

    def bids(self, key: AuctionKey) -> Iterator[BidShown]:
        """The bids that stand after the corrections, and any winner whose bid no longer does."""
        after, orders = self.corrected.pricing(key), self.original.as_published.results.orders
        before = dict(orders.filter(**key._asdict()).select("unit", "awarded_mw").iter_rows())
        units = (run.tables["units"].select("unit", "party") for run in (self.corrected, self.original))
        parties = {unit: party for frame in units for unit, party in frame.iter_rows()}
        shown = dict.fromkeys(before, ("", "no standing bid", Fraction(0) if after else None))
        for bid, award in zip(after.auction.bids, after.awards, strict=True) if after else ():
            assert after is not None
            grain, offer = after.auction.grain, bid.offer
            steps = ", ".join(
                f"{digits((end - offer.start(n)) * grain.lot_mw)}{'' if divisible else '*'}"
                f" at {digits(price * grain.tick_eur, 2)}"
                for n, (end, price, divisible) in enumerate(zip(offer.ends, bid.prices, offer.divisible, strict=True))
            )
            shown[bid.unit] = str(after.auction.categories[offer.category]), steps, award * grain.lot_mw
        for unit, (category, steps, due) in sorted(shown.items()):
            awards = {"awarded_mw": figure(before.get(unit, Fraction(0)), 0), "corrected_mw": figure(due, 0)}
            yield BidShown(
                place=str(key), unit=unit, party=parties.get(unit, ""), category=category, steps=steps, **awards
            )

    def curve(self, key: AuctionKey) -> Curve | None:
        """The corrected clear, with the published prices."""
        if (pricing := self.corrected.pricing(key)) is None:
            return None
        published = evolve(self.original.day.published.of(key), orders=None)
        run = self.corrected
        return curve_of(Outcome(pricing.auction, published, run.day.judge, run.solver, [], pricing))

    def record_changes(self, scalars: Scalars) -> list[pl.DataFrame]:
        """What the corrections add to the units' monthly records."""
        before, after = self.original.as_published, self.corrected.put_right(scalars)
        return [record_of(after), record_of(before).with_columns(-pl.col(pl.Decimal))]


def scalar_changes(
    before: Scalars, after: Scalars, months: Sequence[dt.date], books: Sequence[Rulebook], parties: Mapping[str, str]
) -> Iterator[ScalarChange]:
    for month in months:
        was, now = (
            each.corrected().of(month, book.on(month)).select(*ENTRY, *SCALARS)
            for each, book in zip((before, after), books, strict=True)
        )
        both = was.join(now, on=ENTRY).sort(ENTRY)
        for name in SCALARS:
            for row in both.filter(pl.col(name).ne_missing(pl.col(f"{name}_right"))).iter_rows(named=True):
                yield ScalarChange(
                    unit=row["unit"],
                    party=parties.get(row["unit"], ""),
                    product=f"{row['service']} {row['direction']}",
                    month=f"{month:%Y-%m}",
                    scalar=name.removesuffix("_scalar"),
                    before=figure(row[name], 0),
                    after=figure(row[f"{name}_right"], 0),
                )
