"""Audits the stages after the auction in one part of a case, with one finding for each root cause."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

import polars as pl
from attrs import evolve, frozen

from dassa.engine.judging.compared import Compared
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault
from dassa.engine.markets.dassa.audit.effects import changes, put_right, rounds, with_effects
from dassa.engine.markets.dassa.audit.withheld import whatever_is_missing
from dassa.engine.markets.dassa.audit.withheld_money import impossible_lines
from dassa.engine.markets.dassa.keys import KEY, AuctionKey, rows_by_auction
from dassa.engine.markets.dassa.settlement import published
from dassa.engine.markets.dassa.settlement.chain import Chain
from dassa.engine.markets.dassa.settlement.doubts import TIED_RAD, in_doubt
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.rad_report import FIXED_FIGURES, RAD_FIGURES, check_report
from dassa.explain.conflicts import conflict_of
from dassa.explain.markets.dassa.refusals import explain_refusal

_VOLUME_STAGES = ("clearing", "trading", "commitments", "rad")
_BATCH_SUBJECTS = ("traded_order", "batch", "match", "trade_price")
STAGE_TABLES = {
    "trading": ("published_order_status", "published_bilateral_status", "published_trades"),
    "commitments": ("published_confirmations",),
    "rad": ("published_rad_status", "published_rad_orders", "published_rad_prices"),
    "settlement": ("published_adjusted_prices",),
}
# The published tables that cannot be checked without each month's scalars.
NEED_SCALARS = ("published_payments", "published_scalars", "published_rad_report")


@frozen
class MoneyAudit:
    """`findings` holds those of earlier stages too, with their effects.

    `scalar_changes` holds the lines that wrong scalars moved, and `record_changes` what putting
    wrong volumes right would add to the units' monthly records.
    """

    findings: list[Finding]
    scalar_changes: list[pl.DataFrame]
    record_changes: list[pl.DataFrame]


def stage_faults(ledger: Ledger, stages: Collection[str] | None = None) -> Iterator[Fault]:
    chain = ledger.chain
    tables, judge = chain.tables, chain.judge
    wanted = {
        name
        for stage, names in STAGE_TABLES.items()
        if stages is None or stage in stages
        for name in names
        if name in tables
    }
    if wanted & {*STAGE_TABLES["trading"]}:
        yield from chain.trading.faults
    if "published_confirmations" in wanted:
        yield from (_unless_in_doubt(fault, chain) for fault in chain.commitments.check())
        for key in rows_by_auction(tables["published_confirmations"]).keys() & chain.trading.unknown.keys():
            message = f"the confirmed volumes are unchecked: {chain.trading.unknown[key]}"
            yield judge.remark("unchecked", "commitments", "commitment.published", key, message)
    if wanted & {*STAGE_TABLES["rad"]}:
        yield from (_unless_in_doubt(fault, chain) for fault in chain.rad.check())
    if "published_adjusted_prices" in wanted:
        yield from (_unless_in_doubt(fault, chain) for fault in chain.adjusted.check(judge, chain.trading.unknown))


def _unless_in_doubt(fault: Fault, chain: Chain) -> Fault:
    doubt = chain.doubt(AuctionKey(*fault.finding.auction)) if fault.severity == "breach" else None
    return in_doubt(fault, doubt) if doubt else fault


def _report_faults(ledger: Ledger) -> Iterator[Fault]:
    chain = ledger.chain
    for fault in check_report(chain, ledger, chain.judge) if "published_rad_report" in chain.tables else ():
        key, figure = AuctionKey(*fault.finding.auction), fault.finding.reference
        if fault.severity == "breach" and figure in RAD_FIGURES and chain.rad.auctions[key].may_tie():
            yield in_doubt(fault, TIED_RAD)
        else:
            yield fault if figure in FIXED_FIGURES else _unless_in_doubt(fault, chain)


def _explained(fault: Fault) -> Finding:
    return fault.finding.but(conflict=conflict_of(fault)) if fault.severity == "breach" else whatever_is_missing(fault)


def _offer_findings(chain: Chain) -> Iterator[Finding]:
    for fault, offer in chain.rad.check_offers() if any(name in chain.tables for name in STAGE_TABLES["rad"]) else ():
        conflict, remedies = explain_refusal(offer, chain.judge.rules) if offer.broken else ((), ())
        yield fault.finding.but(conflict=conflict, remedies=remedies)


def plain_findings(ledger: Ledger, stages: Collection[str]) -> list[Finding]:
    """Enough to tell whether a breach is still there under another reading."""
    faults = list(stage_faults(ledger, stages))
    if "rad" in stages:
        faults += [fault for fault, _ in ledger.chain.rad.check_offers()]
        faults += _report_faults(ledger)
    if "settlement" in stages and "published_payments" in ledger.chain.tables:
        wrong = published.failing(published.beside_published(ledger), ledger.chain.judge)
        faults += published.payment_faults(published.with_doubts(wrong, ledger), ledger, in_full=0)
    # A reading that only turns one fault of a batch into another has not removed it.
    moved = [in_doubt(fault, "it is under another reading") for fault in faults if fault.subject in _BATCH_SUBJECTS]
    return [fault.finding for fault in faults + moved]


def audit_money(ledger: Ledger, earlier: Sequence[Finding]) -> MoneyAudit:
    """A figure that is right by the true value of an earlier one, though not by its published value, is not blamed."""
    chain = ledger.chain
    tables, settled = chain.tables, "published_payments" in chain.tables
    findings = [*earlier, *map(_explained, stage_faults(ledger))]
    # A line counts as compared only once it is known that its amount was decided.
    judge = evolve(chain.judge, compared=Compared())
    wrong = published.failing(published.beside_published(ledger), judge) if settled else None

    stages, record_changes = list(chain.judge.rules.stages), []
    for planned in rounds([each for each in findings if each.severity == "breach"]):
        if not (batch := [each for each in planned if each in findings]):
            continue
        other = put_right(ledger, batch, and_later=True)
        moved = changes(ledger, other, settled=settled)
        if any(name in tables for name in NEED_SCALARS) and any(each.stage in _VOLUME_STAGES for each in batch):
            record_changes += [other.chain.record(), chain.record(other.chain.keys).with_columns(-pl.col(pl.Decimal))]
        right = {each.auction: each for each in batch}
        later = any(each.severity == "breach" and each.stage in stages[stages.index("trading") :] for each in findings)
        rechecked = stage_faults(put_right(ledger, batch, and_later=False)) if later else ()
        remaining = {fault.finding.identity for fault in rechecked if fault.severity != "note"}
        findings = [
            with_effects(each, moved.filter(**dict(zip(KEY, each.auction, strict=True)))) if each in batch else each
            for each in findings
            if each.severity != "breach"
            or each.auction not in right
            or stages.index(each.stage) <= max(stages.index(right[each.auction].stage), stages.index("pricing"))
            or each.identity in remaining
        ]
        wrong = None if wrong is None else published.without_those_right_in(wrong, other)

    scalar_changes = []
    if wrong is not None and ledger.scalars.differ(tables.day.replace(day=1), chain.judge.rules):
        other = Ledger(chain, ledger.scalars.corrected())
        scalar_changes, wrong = [changes(ledger, other, settled=True)], published.without_those_right_in(wrong, other)
    if wrong is not None:
        wrong, impossible = impossible_lines(
            wrong, ledger, {each.auction for each in findings if each.severity == "breach"}
        )
        findings += impossible
        wrong = published.with_doubts(published.allowing_for_ties(wrong, ledger), ledger)
        untold = wrong.filter(pl.col("holds").is_null() | pl.col("doubt").is_not_null())["published_payments_row"]
        rows = judge.compared.rows("settlement", "published_payments")
        if "settlement" in judge.compared.stages:
            chain.judge.compared.add_rows(
                "settlement", "published_payments", rows.filter(~rows.is_in(untold.implode()))
            )
        faults = list(published.payment_faults(wrong, ledger))
        findings += [_explained(fault) if fault.origins else fault.finding for fault in faults]
    troubled = {each.auction for each in findings if each.severity == "breach"}
    findings += [_explained(each) for each in _report_faults(ledger) if each.finding.auction not in troubled]
    if any(name in tables for name in STAGE_TABLES["trading"]):
        findings += [fault.finding for fault in chain.trading.unsought()]
    findings += [fault.finding for fault in published.unlisted_prices(ledger)]
    return MoneyAudit([*findings, *_offer_findings(chain)], scalar_changes, record_changes)
