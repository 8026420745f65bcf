"""Audits one part of a case, and explains each finding."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import polars as pl
from attrs import define, field

from dassa.engine.auction.auction import Auction
from dassa.engine.auction.audit import AuctionAudit, audit_auctions
from dassa.engine.auction.day import AuctionDay
from dassa.engine.auction.monitoring import lacks_a_minimum, lapse_records, lapses, market_structure
from dassa.engine.auction.register import ENTRY, check_register
from dassa.engine.auction.rerun import ready
from dassa.engine.auction.second_opinion import SecondOpinion
from dassa.engine.case.case import Case, Tables
from dassa.engine.case.store import stacked
from dassa.engine.certificates.write import certificate
from dassa.engine.chain import Chain
from dassa.engine.clearing.problem import GaveUpError
from dassa.engine.clearing.solve import Solver
from dassa.engine.findings import Finding
from dassa.engine.judge import Judge, UncheckableError
from dassa.engine.market import AuctionKey, key_frame
from dassa.engine.settlement.payments import Ledger
from dassa.engine.settlement.scalars import Scalars
from dassa.engine.worksheet import Worksheet
from dassa.explain.alternatives import with_alternatives
from dassa.explain.conflicts import conflict_of
from dassa.explain.curves import Curve, curve_of
from dassa.explain.effects import with_effects
from dassa.explain.money import audit_money, plain_findings
from dassa.explain.outcomes import outcome_conflict
from dassa.explain.refusals import explain_refusal
from dassa.explain.withheld import impossible_prices, whatever_is_missing
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits

_SCALED = ("payment.published-amount", "scalar.published-availability")
_PROOF = "audit.certificate"
# The faults of one worksheet that go to z3.
_EXPLAINED = 40
# In each part, the auctions with only a note that get a supply curve.
_CURVES_FOR_NOTES = 6
_AUCTION_STAGES = ("bids", "requirements", "clearing", "pricing")


@define
class PartAudit:
    """`ran` and `failed` count the rows that each rule was applied to."""

    findings: list[Finding] = field(factory=list)
    auctions: list[AuctionKey] = field(factory=list)
    curves: list[Curve] = field(factory=list)
    ran: Counter[str] = field(factory=Counter)
    failed: Counter[str] = field(factory=Counter)
    confirmed: int = 0
    certificates: list[bytes] = field(factory=list)
    # The exact gap, in euro, of each auction whose proof reached its work limit.
    gaps: dict[str, str] = field(factory=dict)
    structures: list[Facts] = field(factory=list)
    lapses: list[pl.DataFrame] = field(factory=list)
    without_minimums: Counter[dt.date] = field(factory=Counter)
    scalar_changes: list[pl.DataFrame] = field(factory=list)
    record_changes: list[pl.DataFrame] = field(factory=list)

    def add(self, other: PartAudit) -> None:
        """All but the certificates, which are too bulky to gather."""
        self.findings += other.findings
        self.auctions += other.auctions
        self.curves += other.curves
        self.ran += other.ran
        self.failed += other.failed
        self.confirmed += other.confirmed
        self.gaps |= other.gaps
        self.structures += other.structures
        self.lapses += other.lapses
        self.without_minimums += other.without_minimums
        self.scalar_changes += other.scalar_changes
        self.record_changes += other.record_changes


def audit_register(tables: Tables, book: Rulebook) -> PartAudit:
    judge = Judge(book.on(tables.day))
    findings = [fault.finding.but(conflict=conflict_of(fault)) for fault in check_register(tables, judge)]

    def recheck(other: Rulebook, _: object) -> list[Finding]:
        return [fault.finding for fault in check_register(tables, Judge(other.on(tables.day)))]

    return PartAudit(
        with_alternatives(findings, book, tables.day, recheck),
        ran=judge.ran,
        failed=judge.failed,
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

    return PartAudit(with_alternatives(findings, book, day, recheck), ran=judge.ran, failed=judge.failed)


def audit_part(
    tables: Tables, book: Rulebook, scalars: Scalars, *, z3_all: bool, reduce: bool, monitor: bool
) -> PartAudit:
    judge, solver = Judge(book.on(tables.day)), Solver(reduce)
    day = AuctionDay(tables, judge)
    second = SecondOpinion(day) if z3_all else None
    part, audits = PartAudit(auctions=day.keys, ran=judge.ran, failed=judge.failed), list(audit_auctions(day, solver))
    for audit in audits:
        findings = list(_explained(audit, day))
        if second is not None:
            dissent = second.dissent(audit)
            findings += [dissent.finding] if dissent else []
            part.confirmed += not any(finding.severity == "unchecked" for finding in findings)
        part.findings += findings
    _certify(day, solver, part)

    def again(findings: Sequence[Finding], other: Rulebook) -> AuctionDay:
        breached = sorted({finding.auction for finding in findings})
        return AuctionDay(tables.only(key_frame(breached)), Judge(other.on(tables.day)))

    def recheck_auctions(other: Rulebook, breaches: Sequence[Finding]) -> list[Finding]:
        return [
            fault.finding for audit in audit_auctions(again(breaches, other), solver) for fault in audit.all_faults()
        ]

    part.findings = with_alternatives(part.findings, book, tables.day, recheck_auctions, whole_stages=True)
    part.findings += _withheld_prices(day)
    chain = chain_after(day, audits, solver)
    money = audit_money(Ledger(chain, scalars), part.findings)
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
        _monitor(chain, part)
    return part


def _cleared(day: AuctionDay) -> Iterator[Auction]:
    for key in day.keys:
        with suppress(UncheckableError):
            yield ready(day, key)


def _certify(day: AuctionDay, solver: Solver, part: PartAudit) -> None:
    reported = {each.auction for each in part.findings if each.rule == "clear.optimisation"}
    for auction in (each for each in _cleared(day) if each.key not in reported):
        try:
            least = solver.solve(auction.problem)
            proof = least.proof()
        except GaveUpError as error:
            message = f"the least cost of this auction is not known: {error}"
            part.findings.append(day.judge.remark("unchecked", "clearing", _PROOF, auction.key, message).finding)
            continue
        part.certificates.append(certificate(auction, day.published.of(auction.key), least, proof))
        if proof.lower_bound < least.cost:
            gap = part.gaps[str(auction.key)] = digits(auction.grain.eur(least.cost - proof.lower_bound))
            message = (
                f"the least cost is solver-optimal, not proved: the proof reached its work limit {gap} EUR below it"
            )
            part.findings.append(day.judge.remark("note", "clearing", _PROOF, auction.key, message).finding)


def _withheld_prices(day: AuctionDay) -> Iterator[Finding]:
    if day.withheld and "published_prices" in day.tables:
        for key in (key for key in day.keys if key not in day.suspended):
            with suppress(UncheckableError):
                yield from impossible_prices(day.known_auction(key), day.published.of(key), day.judge)


def _monitor(chain: Chain, part: PartAudit) -> None:
    day = chain.day
    parties = dict(day.tables["units"].select("unit", "party").iter_rows())
    for auction in _cleared(day):
        scopes = [each.scope for each in auction.requirements]
        part.without_minimums[auction.key.trading_day] += lacks_a_minimum(scopes, auction.categories)
        if auction.bids:
            part.structures.append(market_structure(auction, parties))
            part.findings += [fault.finding for fault in day.judge.row("market_structure", part.structures[-1])]
    if "self_lapses" in day.tables or "gate_positions" in day.tables:
        part.lapses.append(lapses(chain.commitments.frame))


def monitor_days(whole: PartAudit, book: Rulebook) -> Iterator[Worksheet]:
    """What can be told only of a whole day."""
    for day, count in whole.without_minimums.items():
        yield Worksheet("day_of_requirements", day, [{"trading_day": day, "without_minimums": count}])
    for record in lapse_records(stacked(whole.lapses)) if whole.lapses else ():
        yield Worksheet("lapse_record", record["trading_day"], [record])


def audit_sheets(sheets: Iterable[Worksheet], book: Rulebook) -> PartAudit:
    part = PartAudit()
    for sheet in sheets:
        faults = sheet.faults(Judge(book.on(sheet.day), part.ran, part.failed))
        for fault in faults[:_EXPLAINED]:
            breach = fault.severity == "breach"
            part.findings.append(
                fault.finding.but(conflict=conflict_of(fault)) if breach else whatever_is_missing(fault)
            )
        part.findings += [fault.finding for fault in faults[_EXPLAINED:]]
    return part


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
        ledger = Ledger(chain_after(auctions, audits, solver), true)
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
