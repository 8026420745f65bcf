"""Audits the stages after the auction in one part of a case, with one finding for each root cause."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

import polars as pl
from attrs import define, evolve, field

from dassa.engine.judging.checks import whatever_is_missing
from dassa.engine.judging.compared import Compared
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.auction.audit import AuctionAudit
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.audit.effects import changes, put_right, rounds, with_effects
from dassa.engine.markets.dassa.audit.withheld_money import impossible_lines
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, Category, rows_by_auction
from dassa.engine.markets.dassa.rad.published import check_offers, check_rad
from dassa.engine.markets.dassa.settlement import published
from dassa.engine.markets.dassa.settlement.months import record_of
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.rad_report import FIXED_FIGURES, RAD_FIGURES, check_report
from dassa.engine.markets.dassa.settlement.stages import TIED_RAD, Stages, as_unchecked
from dassa.engine.markets.dassa.trading.auction import AuctionTrading
from dassa.engine.markets.dassa.trading.choices import MOST_WAYS
from dassa.engine.optimise.solve import Solver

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
_LATER = ("commitments", "rad", "settlement")
_TABLES = (*NEED_SCALARS, *(name for stage in _LATER for name in STAGE_TABLES[stage]))


@define
class Carried:
    """What the checks of the whole case need of one part.

    `scalar_changes` holds the lines that wrong scalars moved, and `record_changes` what putting
    wrong volumes right would add to the units' monthly records. The others are for the monitor.
    """

    scalar_changes: list[pl.DataFrame] = field(factory=list)
    record_changes: list[pl.DataFrame] = field(factory=list)
    lapses: list[pl.DataFrame] = field(factory=list)
    without_minimums: Counter[dt.date] = field(factory=Counter)


def stages_after(day: AuctionDay, audits: Sequence[AuctionAudit], solver: Solver) -> Stages:
    """The later stages, standing on the allocations that the audit of the auctions priced."""
    pricings = {each.key: each.outcome.pricing for each in audits if each.outcome and each.outcome.pricing}
    return Stages(day, day.tables, day.keys, day.judge, solver, pricings, checking=True)


def stage_faults(ledger: Ledger, names: Collection[str] = tuple(STAGE_TABLES)) -> Iterator[Fault]:
    stages = ledger.stages
    tables, judge = stages.tables, stages.judge
    wanted = {name for stage in STAGE_TABLES if stage in names for name in STAGE_TABLES[stage] if name in tables}
    if wanted & {*STAGE_TABLES["trading"]}:
        yield from stages.trading.faults
    if "published_confirmations" in wanted:
        yield from (_unless_uncertain(fault, stages) for fault in stages.commitments.check())
        for key in rows_by_auction(tables["published_confirmations"]).keys() & stages.trading.unknown.keys():
            message = f"the confirmed volumes are unchecked: {stages.trading.unknown[key]}"
            yield judge.remark("unchecked", "commitments", "commitment.published", key, message)
    if wanted & {*STAGE_TABLES["rad"]}:
        yield from (_unless_uncertain(fault, stages) for fault in check_rad(stages.rad))
    if "published_adjusted_prices" in wanted:
        yield from (_unless_uncertain(fault, stages) for fault in stages.adjusted.check(judge, stages.trading.unknown))


def _unless_uncertain(fault: Fault, stages: Stages) -> Fault:
    uncertainty = stages.uncertainty(AuctionKey(*fault.finding.auction)) if fault.severity == "breach" else None
    return as_unchecked(fault, uncertainty) if uncertainty else fault


def _report_faults(ledger: Ledger) -> Iterator[Fault]:
    stages = ledger.stages
    for fault in check_report(ledger) if "published_rad_report" in stages.tables else ():
        key, figure = AuctionKey(*fault.finding.auction), fault.finding.reference
        if fault.severity == "breach" and figure in RAD_FIGURES and stages.rad.auctions[key].may_tie():
            yield as_unchecked(fault, TIED_RAD)
        else:
            yield fault if figure in FIXED_FIGURES else _unless_uncertain(fault, stages)


def _unlisted_prices(ledger: Ledger) -> Iterator[Fault]:
    """A note for each auction whose charges rest on an adjusted price that is left out of those published."""
    stages, place = ledger.stages, [*KEY, *CATEGORY]
    if "published_adjusted_prices" in stages.tables:
        used = ledger.parcels.drop_nulls("adjusted_price_eur").select(place).unique().sort(place)
        unlisted = used.join(
            stages.tables["published_adjusted_prices"], on=place, how="anti", nulls_equal=True, maintain_order="left"
        )
        for key, rows in rows_by_auction(unlisted).items():
            facts = {**key._asdict(), "left_out": listed(str(Category.of(row)) for row in rows)}
            yield from stages.judge.row("adjusted_price_list", facts)


def plain_findings(ledger: Ledger, names: Collection[str]) -> list[Finding]:
    """Enough to tell whether a breach is still there under another reading."""
    faults = list(stage_faults(ledger, names))
    if "rad" in names:
        faults += [fault for fault, _ in check_offers(ledger.stages.rad)]
        faults += _report_faults(ledger)
    if "settlement" in names and "published_payments" in ledger.stages.tables:
        wrong = published.failing(published.beside_published(ledger), ledger.stages.judge)
        faults += published.payment_faults(published.with_uncertainty(wrong, ledger), ledger, in_full=0)
    # A reading that only turns one fault of a batch into another has not removed it.
    moved = [as_unchecked(fault, "it is under another reading") for fault in faults if fault.subject in _BATCH_SUBJECTS]
    return [fault.finding for fault in faults + moved]


def audit_later_stages(ledger: Ledger, earlier: Sequence[Fault], carried: Carried) -> list[Fault]:
    """The faults of every stage, those of the `earlier` ones included, with their effects.

    A figure that is right by the true value of an earlier one, though not by its published value, is not blamed.
    """
    stages = ledger.stages
    tables, settled = stages.tables, "published_payments" in stages.tables
    faults = [*earlier, *map(whatever_is_missing, stage_faults(ledger))]
    # A line counts as compared only once it is known that its amount was decided.
    judge = evolve(stages.judge, compared=Compared())
    wrong = published.failing(published.beside_published(ledger), judge) if settled else None
    for planned in rounds(_breaches(faults)):
        standing = set(map(id, _breaches(faults)))
        if batch := [each for each in planned if id(each) in standing]:
            faults, other = _put_right(ledger, faults, batch, carried)
            wrong = None if wrong is None else published.without_those_right_in(wrong, other)
    if wrong is not None:
        faults += _payment_faults(ledger, wrong, _breaches(faults), judge.compared, carried)
    troubled = {each.auction for each in _breaches(faults)}
    faults += [whatever_is_missing(each) for each in _report_faults(ledger) if each.finding.auction not in troubled]
    if any(name in tables for name in STAGE_TABLES["trading"]):
        faults += [Fault(each.finding) for each in stages.trading.shortfalls_not_offered()]
    faults += [Fault(each.finding) for each in _unlisted_prices(ledger)]
    for fault, offer in check_offers(stages.rad) if any(name in tables for name in STAGE_TABLES["rad"]) else ():
        faults.append(Fault(fault.finding, about=offer))
    return faults


def _breaches(faults: Sequence[Fault]) -> list[Finding]:
    return [each.finding for each in faults if each.severity == "breach"]


def _put_right(
    ledger: Ledger, faults: Sequence[Fault], batch: Sequence[Finding], carried: Carried
) -> tuple[list[Fault], Ledger]:
    """The faults, with the batch valued and without those that only follow from it; and the ledger as it should be."""
    stages, names = ledger.stages, list(ledger.rules.stages)
    other = put_right(ledger, batch, and_later=True)
    moved = changes(ledger, other, settled="published_payments" in stages.tables)
    if any(name in stages.tables for name in NEED_SCALARS) and any(each.stage in _VOLUME_STAGES for each in batch):
        undone = record_of(stages, other.stages.keys).with_columns(-pl.col(pl.Decimal))
        carried.record_changes += [record_of(other.stages), undone]
    right, kept = {each.auction: each for each in batch}, []
    later = any(each.stage in names[names.index("trading") :] for each in _breaches(faults))
    rechecked = stage_faults(put_right(ledger, batch, and_later=False)) if later else ()
    remaining = {fault.finding.identity for fault in rechecked if fault.severity != "note"}
    for fault in faults:
        own, cause = fault.finding, right.get(fault.finding.auction)
        if own is cause:
            kept.append(evolve(fault, finding=with_effects(own, moved.filter(**AuctionKey(*own.auction)._asdict()))))
        elif (
            own.severity != "breach"
            or cause is None
            or names.index(own.stage) <= max(names.index(cause.stage), names.index("pricing"))
            or own.identity in remaining
        ):
            kept.append(fault)
    return kept, other


def _payment_faults(
    ledger: Ledger, wrong: pl.DataFrame, breaches: Sequence[Finding], compared: Compared, carried: Carried
) -> list[Fault]:
    stages = ledger.stages
    if ledger.scalars.differ(ledger.month, ledger.rules):
        other = Ledger(stages, ledger.scalars.corrected())
        carried.scalar_changes.append(changes(ledger, other, settled=True))
        wrong = published.without_those_right_in(wrong, other)
    wrong, impossible = impossible_lines(wrong, ledger, {each.auction for each in breaches})
    wrong = published.with_uncertainty(published.allowing_for_ties(wrong, ledger), ledger)
    untold = wrong.filter(pl.col("holds").is_null() | pl.col("uncertainty").is_not_null())["published_payments_row"]
    if "settlement" in compared.stages:
        rows = compared.rows("settlement", "published_payments")
        stages.judge.compared.add_rows("settlement", "published_payments", rows.filter(~rows.is_in(untold.implode())))
    faults = published.payment_faults(wrong, ledger)
    return [*map(Fault, impossible), *(whatever_is_missing(f) if f.origins else Fault(f.finding) for f in faults)]


def follow_as_settled(ledger: Ledger) -> Ledger:
    """Gives the stages the lawful holdings that leave the fewest faults in what is published after trading.

    It must come before any stage after trading is worked out.
    """
    trading = ledger.stages.trading if any(name in ledger.stages.tables for name in _TABLES) else None
    auctions = {key: each for key, each in trading.auctions.items() if each.choices.met} if trading else {}
    faults = _fault_counts(ledger, auctions) if auctions else Counter()
    for key in (key for key in auctions if faults[key]):
        assert trading
        ways = trading.other_ways(key)
        for secondary in filter(None, islice(ways, MOST_WAYS)):
            if (count := _fault_counts(ledger, {key: secondary})[key]) < faults[key]:
                faults[key], trading.auctions[key] = count, secondary
            if not faults[key]:
                break
        if faults[key] and list(islice(ways, 1)):
            batches = trading.auctions[key].batches
            batches.uncertainty = "too many things tie in trading for every order of them to be tried"
    return ledger


def _fault_counts(ledger: Ledger, auctions: Mapping[AuctionKey, AuctionTrading]) -> Counter[object]:
    other = ledger.stages.only(list(auctions))
    other.trading.auctions |= auctions
    found = plain_findings(Ledger(other, ledger.scalars), _LATER)
    return Counter(each.auction for each in found if each.severity != "note")
