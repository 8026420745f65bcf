"""A few periods of one trading day, from the bids to the payments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from attrs import evolve

from dassa.engine.case.case import Tables
from dassa.engine.contract import PartRun, Payment, Results
from dassa.engine.judging.checks import whatever_is_missing
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault, Judge, UncheckableError
from dassa.engine.markets.dassa.auction.audit import AuctionAudit, audit_auctions
from dassa.engine.markets.dassa.auction.certificate import certify, statement_of
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.engine.markets.dassa.auction.second_opinion import SecondOpinion
from dassa.engine.markets.dassa.audit import withheld
from dassa.engine.markets.dassa.audit.later_stages import (
    Carried,
    audit_later_stages,
    follow_as_settled,
    plain_findings,
    stages_after,
)
from dassa.engine.markets.dassa.audit.monitor import monitor_part
from dassa.engine.markets.dassa.audit.replica import Replica
from dassa.engine.markets.dassa.keys import key_frame
from dassa.engine.markets.dassa.settlement.lines import payments_of
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.rerun import rerun_part
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook

_AUCTION_STAGES = ("bids", "requirements", "clearing", "pricing")


class DassaRun(PartRun[Scalars, Carried]):
    @cached_property
    def tables(self) -> Tables:
        return self.case.on(min(self.selection.days)).select(self.selection)

    @cached_property
    def solver(self) -> Solver:
        return Solver(self.options.reduce)

    @cached_property
    def day(self) -> AuctionDay:
        return AuctionDay(self.tables, self.work.judge(self.book.on(self.tables.day)))

    @cached_property
    def audits(self) -> list[AuctionAudit]:
        return list(audit_auctions(self.day, self.solver))

    @cached_property
    def ledger(self) -> Ledger:
        return follow_as_settled(Ledger(stages_after(self.day, self.audits, self.solver), self.shared))

    @cached_property
    def _carried(self) -> Carried:
        return Carried()

    def carried(self) -> Carried:
        return self._carried

    def count(self) -> int:
        return len(self.day.keys)

    def checks(self) -> Iterator[Fault]:
        day, work = self.day, self.work
        work.auctions, work.suspended = list(day.keys), [str(key) for key in day.keys if key in day.suspended]
        faults = list(self._auction_faults())
        faults += certify(day, self.solver, faults, work)
        if day.withheld and "published_prices" in day.tables:
            for key in (key for key in day.keys if key not in day.suspended):
                with suppress(UncheckableError):
                    faults += withheld.impossible_prices(day.known_auction(key), day.published.of(key), day.judge)
        yield from audit_later_stages(self.ledger, faults, self._carried)
        if self.options.monitor and not day.withheld:
            yield from monitor_part(self.ledger.stages, work, self._carried)

    def _auction_faults(self) -> Iterator[Fault]:
        second, confirmed = SecondOpinion(self.day) if self.options.z3_all else None, 0
        for audit in self.audits:
            faults = [evolve(fault, about=bid) for fault, bid in audit.bid_faults]
            faults += [whatever_is_missing(evolve(fault, about=audit.outcome)) for fault in audit.faults]
            if second is not None:
                faults += filter(None, [second.dissent(audit)])
                confirmed += all(fault.severity != "unchecked" for fault in faults)
            yield from faults
        self.work.confirmed = confirmed

    def readings_behind(self, breach: Finding) -> Sequence[str]:
        """A clear's derivation does not show all that shaped it, so every reading up to its stage is tried."""
        if breach.stage not in _AUCTION_STAGES:
            return breach.readings
        names = _AUCTION_STAGES[: _AUCTION_STAGES.index(breach.stage) + 1] if breach.rule != withheld.RULE else ()
        return [name for name in self.book.readings if self.book.stage_of[name] in names]

    def again(self, book: Rulebook, breaches: Sequence[Finding], known: Sequence[Finding]) -> list[Finding]:
        def day_of(some: Sequence[Finding]) -> AuctionDay:
            keys = key_frame(sorted({each.auction for each in some}))
            return AuctionDay(self.tables.only(keys), Judge(book.on(self.tables.day)))

        found = []
        if earlier := [each for each in breaches if each.stage in _AUCTION_STAGES]:
            audits = audit_auctions(day_of(earlier), self.solver)
            found += [fault.finding for audit in audits for fault in audit.all_faults()]
        if later := [each for each in breaches if each.stage not in _AUCTION_STAGES]:
            ledger = Ledger(stages_after(day_of(later), [], self.solver), self.shared)
            found += plain_findings(ledger, {each.stage for each in later})
        return found

    def results(self) -> Results:
        return rerun_part(self.tables, self.book, self.shared, reduce=self.options.reduce)

    @cached_property
    def replica(self) -> Replica:
        return Replica(self.tables, self.book, self.solver)

    def payments(self) -> Iterable[Payment]:
        lines = payments_of(Ledger(self.replica.unaudited, self.shared))
        if not self.case.published:
            return lines
        right = payments_of(Ledger(self.replica.put_right(self.shared), self.shared))
        ours = {each.line: each for each in right}
        due = {
            each.line: each._replace(ours=ours[each.line].ours if each.line in ours else Fraction(0)) for each in lines
        }
        return ({line: each._replace(due=Fraction(0)) for line, each in ours.items()} | due).values()

    def optima(self) -> Mapping[str, Mapping[str, Any]]:
        return {str(each.key): statement_of(each, self.day.published.of(each.key)) for each in clearable(self.day)}
