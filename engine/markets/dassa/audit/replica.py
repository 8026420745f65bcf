"""Some auctions of a day as published, and with each result that breaks a rule put right."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import Case, Selection, Tables
from dassa.engine.judging.checks import judged
from dassa.engine.judging.findings import Finding, sentence
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.judging.work import Work
from dassa.engine.markets.dassa.auction.audit import AuctionAudit, audit_auctions
from dassa.engine.markets.dassa.auction.day import AuctionDay, solving
from dassa.engine.markets.dassa.auction.pricing import Pricing, price_allocation
from dassa.engine.markets.dassa.auction.ties import allocation_giving
from dassa.engine.markets.dassa.audit.later_stages import STAGE_TABLES, stage_faults, stages_after
from dassa.engine.markets.dassa.inputs.lookup import Lookup
from dassa.engine.markets.dassa.keys import KEY, AuctionKey, key_frame
from dassa.engine.markets.dassa.procedure.results import thresholds_used
from dassa.engine.markets.dassa.register.entries import check_register
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.published_scalars import check_scalars
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver, least_cost
from dassa.rules.book import Rulebook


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
class Replica:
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
    def unaudited(self) -> Stages:
        """As published, for those who need no findings."""
        return Stages.of(self.tables, self.day.judge, self.solver)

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


def with_sound_scalars(scalars: Scalars, months: Sequence[dt.date], book: Rulebook) -> Scalars:
    """A published scalar stands unless it breaks a rule."""
    faults = (fault for month in months for fault in check_scalars(scalars, month, Judge(book.on(month))))
    wrong = [fault.facts["published_scalars_row"] for fault in faults if fault.severity == "breach"]
    sound = scalars.tables["published_scalars"].filter(~pl.col("published_scalars_row").is_in(wrong))
    return evolve(scalars, tables={**scalars.tables, "published_scalars": sound})


def unlawful_thresholds(case: Case, book: Rulebook, days: Collection[dt.date], products: Selection) -> list[Finding]:
    sheets = (each for each in thresholds_used(Lookup(case, book)) if each.day in days)
    return [each.finding for each in judged(sheets, book, products, Work(), in_full=0) if each.severity == "breach"]
