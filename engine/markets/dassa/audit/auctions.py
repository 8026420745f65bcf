"""Audits one part of a case, and explains each finding."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import polars as pl

from dassa.engine.case.case import Case, Tables
from dassa.engine.case.store import stacked
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.markets.dassa.auction.audit import AuctionAudit, audit_auctions
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.second_opinion import SecondOpinion
from dassa.engine.markets.dassa.audit.certifying import certify
from dassa.engine.markets.dassa.audit.effects import with_effects
from dassa.engine.markets.dassa.audit.money import audit_money, plain_findings
from dassa.engine.markets.dassa.audit.monitor import monitor_part
from dassa.engine.markets.dassa.audit.pairings import follow_as_settled
from dassa.engine.markets.dassa.audit.withheld import impossible_prices, whatever_is_missing
from dassa.engine.markets.dassa.keys import key_frame
from dassa.engine.markets.dassa.register.entries import ENTRY, check_register
from dassa.engine.markets.dassa.settlement.chain import Chain
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.optimise.solve import Solver
from dassa.explain.alternatives import readings_up_to, with_alternatives
from dassa.explain.conflicts import conflict_of
from dassa.explain.markets.dassa.curves import curve_of
from dassa.explain.markets.dassa.outcomes import outcome_conflict
from dassa.explain.markets.dassa.refusals import explain_refusal
from dassa.explain.part import PartAudit
from dassa.rules.book import Rulebook

_SCALED = ("payment.published-amount", "scalar.published-availability")
# In each part, the auctions with only a note that get a supply curve.
_CURVES_FOR_NOTES = 6
_AUCTION_STAGES = ("bids", "requirements", "clearing", "pricing")


def audit_register(tables: Tables, book: Rulebook) -> PartAudit:
    judge = Judge(book.on(tables.day))
    findings = [fault.finding.but(conflict=conflict_of(fault)) for fault in check_register(tables, judge)]

    def recheck(other: Rulebook, _: object) -> list[Finding]:
        return [fault.finding for fault in check_register(tables, Judge(other.on(tables.day)))]

    return PartAudit(
        with_alternatives(findings, book, tables.day, recheck),
        ran=judge.ran,
        failed=judge.failed,
        compared=judge.compared,
    )


def audit_scalars(scalars: Scalars, day: dt.date, book: Rulebook, moved: Sequence[pl.DataFrame]) -> PartAudit:
    """The published scalars of the day's month. `moved` holds the lines that wrong ones changed."""
    judge, month = Judge(book.on(day)), day.replace(day=1)
    findings, valued = [], set()
    for fault in scalars.check(month, judge):
        finding, own = fault.finding, {name: fault.facts[name] for name in ENTRY}
        if fault.severity == "breach":
            finding = finding.but(conflict=conflict_of(fault))
            # Where both of a unit's scalars are wrong, the money is counted on the first.
            if moved and tuple(own.values()) not in valued:
                valued.add(tuple(own.values()))
                finding = with_effects(
                    finding, stacked(list(moved)).filter(pl.col("trading_day").dt.month_start() == month, **own)
                )
        findings.append(finding)

    def recheck(other: Rulebook, _: object) -> list[Finding]:
        return [fault.finding for fault in scalars.check(month, Judge(other.on(day)))]

    return PartAudit(
        with_alternatives(findings, book, day, recheck), ran=judge.ran, failed=judge.failed, compared=judge.compared
    )


def audit_part(
    tables: Tables, book: Rulebook, scalars: Scalars, *, z3_all: bool, reduce: bool, monitor: bool
) -> PartAudit:
    judge, solver = Judge(book.on(tables.day)), Solver(reduce)
    day = AuctionDay(tables, judge)
    second = SecondOpinion(day) if z3_all else None
    part, audits = (
        PartAudit(auctions=day.keys, ran=judge.ran, failed=judge.failed, compared=judge.compared),
        list(audit_auctions(day, solver)),
    )
    part.suspended = [str(key) for key in day.keys if key in day.suspended]
    for audit in audits:
        findings = list(_explained(audit, day))
        if second is not None:
            dissent = second.dissent(audit)
            findings += [dissent.finding] if dissent else []
            part.confirmed += not any(finding.severity == "unchecked" for finding in findings)
        part.findings += findings
    certify(day, solver, part)

    def again(findings: Sequence[Finding], other: Rulebook) -> AuctionDay:
        breached = sorted({finding.auction for finding in findings})
        return AuctionDay(tables.only(key_frame(breached)), Judge(other.on(tables.day)))

    def recheck_auctions(other: Rulebook, breaches: Sequence[Finding]) -> list[Finding]:
        return [
            fault.finding for audit in audit_auctions(again(breaches, other), solver) for fault in audit.all_faults()
        ]

    part.findings = with_alternatives(
        part.findings, book, tables.day, recheck_auctions, tried=partial(readings_up_to, book)
    )
    part.findings += _withheld_prices(day)
    chain = chain_after(day, audits, solver)
    money = audit_money(follow_as_settled(Ledger(chain, scalars)), part.findings)
    earlier = [each for each in money.findings if each.stage in _AUCTION_STAGES]
    later = [each for each in money.findings if each.stage not in _AUCTION_STAGES]

    def recheck_money(other: Rulebook, breaches: Sequence[Finding]) -> list[Finding]:
        auctions = again(breaches, other)
        return plain_findings(Ledger(chain_after(auctions, [], solver), scalars), {each.stage for each in breaches})

    part.findings = earlier + with_alternatives(later, book, tables.day, recheck_money)
    part.scalar_changes, part.record_changes = money.scalar_changes, money.record_changes
    troubled = {finding.auction for finding in part.findings if finding.severity != "note"}
    troubled.update(sorted({finding.auction for finding in part.findings} - troubled)[:_CURVES_FOR_NOTES])
    part.curves = [curve_of(audit.outcome) for audit in audits if audit.outcome and audit.key in troubled]
    if monitor and not day.withheld:
        monitor_part(chain, part)
    return part


def _withheld_prices(day: AuctionDay) -> Iterator[Finding]:
    if day.withheld and "published_prices" in day.tables:
        for key in (key for key in day.keys if key not in day.suspended):
            with suppress(UncheckableError):
                yield from impossible_prices(day.known_auction(key), day.published.of(key), day.judge)


def without_echoes(
    findings: Sequence[Finding], case: Case, book: Rulebook, true: Scalars, months: Sequence[dt.date]
) -> list[Finding]:
    """A wrong volume moves a unit's scalar for months. Lines and scalars that fit the `true` record are not blamed."""
    suspects = [each for each in findings if each.severity == "breach" and each.rule in _SCALED]
    remaining = {each.identity for day in months if suspects for each in audit_scalars(true, day, book, []).findings}
    for day in sorted({each.trading_day for each in suspects if each.trading_day}):
        tables = case.on(day).only(key_frame({each.auction for each in suspects if each.trading_day == day}))
        judge = Judge(book.on(day))
        auctions, solver = AuctionDay(tables, judge), Solver()
        audits = list(audit_auctions(auctions, solver))
        earlier = [fault.finding for audit in audits for fault in audit.all_faults()]
        ledger = follow_as_settled(Ledger(chain_after(auctions, audits, solver), true))
        remaining |= {each.identity for each in audit_money(ledger, earlier).findings}
    excused = {id(each) for each in suspects if each.identity not in remaining}
    return [each for each in findings if id(each) not in excused]


def chain_after(day: AuctionDay, audits: Sequence[AuctionAudit], solver: Solver) -> Chain:
    """The later stages, standing on the allocations that the audit of the auctions priced."""
    pricings = {each.key: each.outcome.pricing for each in audits if each.outcome and each.outcome.pricing}
    return Chain(day, day.tables, day.keys, day.judge, solver, pricings, checking=True)


def _explained(audit: AuctionAudit, day: AuctionDay) -> Iterator[Finding]:
    for fault, bid in audit.bid_faults:
        if bid.broken:
            conflict, remedies = explain_refusal(bid, day.rules)
            yield fault.finding.but(conflict=conflict, remedies=remedies)
        else:
            yield fault.finding.but(conflict=conflict_of(fault)) if fault.severity == "breach" else fault.finding
    for fault in audit.faults:
        if fault.severity != "breach":
            yield whatever_is_missing(fault)
        else:
            yield fault.finding.but(
                conflict=outcome_conflict(fault, audit.outcome) if audit.outcome else conflict_of(fault)
            )
