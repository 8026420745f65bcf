"""Audits one part of a case, and explains each finding."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import polars as pl
from attrs import define, field

from dassa.engine.auction.audit import AuctionAudit, audit_auctions
from dassa.engine.auction.day import AuctionDay
from dassa.engine.auction.register import check_register
from dassa.engine.auction.second_opinion import SecondOpinion
from dassa.engine.case.case import Tables
from dassa.engine.clearing.solve import Solver
from dassa.engine.findings import Finding
from dassa.engine.judge import Judge
from dassa.engine.market import KEY_SCHEMA, AuctionKey
from dassa.explain.alternatives import with_alternatives
from dassa.explain.conflicts import conflict_of
from dassa.explain.curves import Curve, curve_of
from dassa.explain.outcomes import outcome_conflict
from dassa.explain.refusals import explain_refusal
from dassa.rules.book import Rulebook


@define
class PartAudit:
    """`ran` and `failed` count the rows that each rule was applied to."""

    findings: list[Finding] = field(factory=list)
    auctions: list[AuctionKey] = field(factory=list)
    curves: list[Curve] = field(factory=list)
    ran: Counter[str] = field(factory=Counter)
    failed: Counter[str] = field(factory=Counter)
    confirmed: int = 0

    def add(self, other: PartAudit) -> None:
        self.findings += other.findings
        self.auctions += other.auctions
        self.curves += other.curves
        self.ran += other.ran
        self.failed += other.failed
        self.confirmed += other.confirmed


def audit_register(tables: Tables, book: Rulebook) -> PartAudit:
    judge = Judge(book.on(tables.day))
    findings = [fault.finding.but(conflict=conflict_of(fault)) for fault in check_register(tables, judge)]

    def recheck(other: Rulebook) -> list[Finding]:
        return [fault.finding for fault in check_register(tables, Judge(other.on(tables.day)))]

    return PartAudit(with_alternatives(findings, book, tables.day, recheck), ran=judge.ran, failed=judge.failed)


def audit_part(tables: Tables, book: Rulebook, *, z3_all: bool, reduce: bool) -> PartAudit:
    judge, solver = Judge(book.on(tables.day)), Solver(reduce)
    day = AuctionDay(tables, judge)
    second = SecondOpinion(day) if z3_all else None
    part = PartAudit(auctions=day.keys, ran=judge.ran, failed=judge.failed)
    for audit in audit_auctions(day, solver):
        findings = list(_explained(audit, day))
        if second is not None:
            dissent = second.dissent(audit)
            findings += [dissent.finding] if dissent else []
            part.confirmed += not any(finding.severity == "unchecked" for finding in findings)
        if findings and audit.outcome is not None:
            part.curves.append(curve_of(audit.outcome))
        part.findings += findings

    breached = sorted({finding.auction for finding in part.findings if finding.severity == "breach"})
    again = tables.only(pl.DataFrame(breached, schema=KEY_SCHEMA, orient="row"))

    def recheck(other: Rulebook) -> list[Finding]:
        audits = audit_auctions(AuctionDay(again, Judge(other.on(tables.day))), solver)
        return [fault.finding for audit in audits for fault in audit.all_faults()]

    part.findings = with_alternatives(part.findings, book, tables.day, recheck)
    return part


def _explained(audit: AuctionAudit, day: AuctionDay) -> Iterator[Finding]:
    for fault, bid in audit.bid_faults:
        if bid.broken:
            conflict, remedies = explain_refusal(bid, day.rules)
            yield fault.finding.but(conflict=conflict, remedies=remedies)
        else:
            yield fault.finding.but(conflict=conflict_of(fault)) if fault.severity == "breach" else fault.finding
    for fault in audit.faults:
        if fault.severity != "breach":
            yield fault.finding
        else:
            yield fault.finding.but(
                conflict=outcome_conflict(fault, audit.outcome) if audit.outcome else conflict_of(fault)
            )
