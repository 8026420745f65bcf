"""Some auctions of a day as published, and as the rules give them on corrected inputs."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import Tables
from dassa.engine.judging.findings import Finding, lines_of, sentence
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.markets.dassa.auction.audit import AuctionAudit, audit_auctions
from dassa.engine.markets.dassa.auction.day import AuctionDay, solving
from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.engine.markets.dassa.auction.pricing import Pricing, price_allocation
from dassa.engine.markets.dassa.auction.ties import allocation_giving
from dassa.engine.markets.dassa.audit.later_stages import STAGE_TABLES, stage_faults, stages_after
from dassa.engine.markets.dassa.keys import KEY, AuctionKey, key_frame
from dassa.engine.markets.dassa.register.entries import check_register
from dassa.engine.markets.dassa.settlement.months import record_of
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver, least_cost
from dassa.explain.curves import Curve
from dassa.explain.disputes.dossier import BidShown, PriceChange
from dassa.explain.disputes.materiality import figure, price_change
from dassa.explain.markets.dassa.curves import curve_of
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.values import digits


def _without(tables: Tables, names: Collection[str], keys: Collection[tuple[object, ...]]) -> Tables:
    frames = {name: tables[name].join(key_frame(keys), on=KEY, how="anti", maintain_order="left") for name in names}
    aside = tables.set_aside | {(name, key) for name in names for key in keys}
    return evolve(tables, frames={**tables.frames, **frames}, set_aside=aside)


def _keeping_awards(pricing: Pricing, published: Mapping[str, Decimal], solver: Solver) -> Pricing:
    """Among ties at these prices, one in which winners keep their awards, and then others gain none, where they can."""
    auction, awards = pricing.auction, pricing.awards
    problem, least = auction.problem, solver.solve(auction.problem)
    box, categories = least.core, range(len(auction.categories))
    lots = [int(Fraction(published.get(bid.unit, 0)) / auction.grain.lot_mw) for bid in auction.bids]
    for keeping in (True, False):
        for index in sorted(range(len(lots)), key=lots.__getitem__):
            low, high = box[index]
            had = min(max(lots[index], low), high)
            limits = (had, high) if keeping else (low, had)
            if limits == (low, high) or not problem.offers[index].allows(had):
                continue
            narrower = (*box[:index], limits, *box[index + 1 :])
            if not limits[0] <= awards[index] <= limits[1]:
                if (found := least_cost(problem, narrower)) is None or found.cost > least.cost:
                    continue
                other = price_allocation(auction, found.awards, solver)
                if any(other.price(each) != pricing.price(each) for each in categories):
                    continue
                pricing, awards = other, found.awards
            box = narrower
    return pricing


@frozen(eq=False, slots=False)
class Run:
    """One set of tables under one rulebook."""

    tables: Tables
    book: Rulebook
    solver: Solver
    # Only a pricing dispute can change a published price.
    reopens: bool = True

    @cached_property
    def day(self) -> AuctionDay:
        return AuctionDay(self.tables, Judge(self.book.on(self.tables.day)))

    @cached_property
    def audits(self) -> list[AuctionAudit]:
        return list(audit_auctions(self.day, self.solver))

    @cached_property
    def as_published(self) -> Stages:
        return stages_after(self.day, self.audits, self.solver)

    @cached_property
    def _cleared(self) -> tuple[dict[AuctionKey, Pricing | None], list[AuctionKey]]:
        """The allocation that the rules give each auction, and the auctions whose published awards do not stand."""
        pricings: dict[AuctionKey, Pricing | None] = {}
        recleared = []
        for audit in self.audits:
            outcome, faults = audit.outcome, [each for each in audit.faults if each.finding.stage == "clearing"]
            try:
                if outcome is None:
                    pricings[audit.key] = self.as_published.results.pricing(audit.key)
                elif any(each.severity == "breach" and each.subject != "cleared_volume" for each in faults):
                    recleared.append(audit.key)
                    with solving():
                        prices = [claim for claim in outcome.claims() if claim.kind == "price"]
                        nearest = allocation_giving(outcome.rerun(), prices, self.solver)
                        pricings[audit.key] = _keeping_awards(nearest, outcome.published.orders or {}, self.solver)
                else:
                    pricings[audit.key] = (
                        None if any(each.severity == "unchecked" for each in faults) else outcome.pricing
                    )
            except UncheckableError:
                pricings[audit.key] = None
        return pricings, recleared

    def pricing(self, key: AuctionKey) -> Pricing | None:
        return self._cleared[0].get(key)

    def unknowns(self) -> Iterator[tuple[AuctionKey, str]]:
        """What the rules leave open. Of an auction that is cleared again, only the new prices matter."""
        for audit in self.audits:
            if audit.key in self._cleared[1] and (pricing := self.pricing(audit.key)):
                won = (index for index, volume in enumerate(pricing.auction.volumes(pricing.awards)) if volume)
                gaps = [gap for index in won if pricing.price(index) is None for gap in pricing.trace(index).gaps()]
                said = [sentence(f"a price is not known, as {gap}") for gap in dict.fromkeys(gaps)]
                said += ["Nothing is bought, so there is no price."] * (not any(pricing.awards))
            else:
                said = [fault.finding.message for fault in audit.faults if fault.severity == "unchecked"]
            yield from ((audit.key, each) for each in said)

    def unlawful_inputs(self) -> Iterator[tuple[AuctionKey, Finding]]:
        """Each requirement in breach, and each register entry in breach of a unit that the rules would award."""
        entries = [each.finding for each in check_register(self.tables, self.day.judge) if each.severity == "breach"]
        for key in self.day.keys:
            own = (each for each in self.day.check_setup(key) if each.subject == "requirement")
            yield from ((key, each.finding) for each in own if each.severity == "breach")
            if pricing := self.pricing(key):
                bids = zip(pricing.auction.bids, pricing.awards, strict=True)
                winners = {(bid.unit, key.service, key.direction) for bid, award in bids if award}
                yield from ((key, each) for each in entries if (each.unit, each.service, each.direction) in winners)

    def put_right(self, scalars: Scalars) -> Stages:
        """Each published result stands unless it breaks a rule, so that a tie alone changes nothing."""
        pricings, recleared = self._cleared
        tables = _without(self.tables, ["published_orders"], recleared)
        tables = _without(tables, ["published_prices"], self.day.keys) if self.reopens else tables
        known = {key: pricing for key, pricing in pricings.items() if pricing}
        stages = Stages(self.day, tables, self.day.keys, self.day.judge, self.solver, known, checking=True)
        for stage, names in STAGE_TABLES.items():
            faults = stage_faults(Ledger(stages, scalars), [stage])
            if wrong := {fault.finding.auction for fault in faults if fault.severity != "note"}:
                stages = evolve(stages, tables=_without(stages.tables, names, wrong))
        return stages


@frozen(eq=False)
class Replication:
    original: Run
    corrected: Run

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
