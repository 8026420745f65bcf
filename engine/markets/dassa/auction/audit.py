"""Audits the auction stages of a trading day, or of part of one."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import polars as pl
from attrs import frozen

from dassa.engine.judging.findings import euro
from dassa.engine.judging.judge import Fault, UncheckableError
from dassa.engine.markets.dassa.auction.bid_results import BidFaults, check_bid_results
from dassa.engine.markets.dassa.auction.day import AuctionDay, solving
from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.engine.markets.dassa.keys import BIDDER, AuctionKey
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.values import digits


@frozen(eq=False)
class AuctionAudit:
    """`outcome` is None where the auction could not be built, or nothing of its clear is published."""

    key: AuctionKey
    bid_faults: list[tuple[Fault, BidFaults]]
    faults: list[Fault]
    outcome: Outcome | None

    def all_faults(self) -> list[Fault]:
        return [fault for fault, _ in self.bid_faults] + self.faults


def audit_auctions(day: AuctionDay, solver: Solver) -> Iterator[AuctionAudit]:
    published = day.published
    award_faults = check_awards(day) if "published_orders" in day.tables else {}
    bid_faults: dict[AuctionKey, list[tuple[Fault, BidFaults]]] = {}
    for fault, bid in check_bid_results(day.book, day.tables, day.judge):
        bid_faults.setdefault(AuctionKey.of(bid.facts), []).append((fault, bid))

    for key in day.keys:
        figures, faults, outcome = published.of(key), day.check_setup(key), None
        if not published or key in day.suspended:
            # With no clear to check, what only the clear needs is no gap in the audit.
            faults = [fault for fault in faults if fault.severity == "breach" or fault.subject == "requirement"]
        elif any(fault.severity == "unchecked" for fault in faults):
            faults = [f.but(also_unchecked=("clearing", "pricing")) if f.severity == "unchecked" else f for f in faults]
        else:
            try:
                with solving():
                    outcome = Outcome(day.auction(key), figures, day.judge, solver, list(award_faults.get(key, [])))
                    outcome.check()
            except UncheckableError as error:
                stage = "pricing" if figures.orders is None and figures.volumes is None else "clearing"
                later = ("pricing",) if stage == "clearing" else ()
                message = f"the awards and prices of this auction are unchecked: {error.cause}"
                faults.append(day.judge.remark("unchecked", stage, error.rule, key, message, also_unchecked=later))
        # Even where the auction cannot be built, an award can be set against its own bid.
        faults += outcome.faults if outcome else [] if key in day.suspended else award_faults.get(key, [])
        yield _valued(AuctionAudit(key, bid_faults.get(key, []), faults, outcome), day)


def _valued(audit: AuctionAudit, day: AuctionDay) -> AuctionAudit:
    """Put a figure on the volume that was awarded, or withheld, because of a fault in a bid or an award."""
    outcome = audit.outcome
    breached = any(fault.severity == "breach" for fault in audit.all_faults())
    if outcome is None or outcome.published.orders is None or not breached:
        return audit
    awarded = outcome.published.awarded_mw

    def worth(unit: str, volume: Fraction) -> str | None:
        category = day.category_of(unit, audit.key)
        price = outcome.published.price(category) if category else None
        return euro(0) if not volume else None if price is None else euro(abs(volume * price))

    counted, faults, bid_faults = set(), [], []
    for fault in audit.faults:
        if fault.finding.rule in ("clear.valid-bid", "clear.within-bid") and fault.finding.impact_eur is None:
            counted.add(fault.finding.unit)
            excess = max(Fraction(fault.facts["awarded_mw"]) - Fraction(fault.facts["bid_mw"]), Fraction(0))
            fault = fault.but(impact_eur=worth(fault.facts["unit"], excess))
        faults.append(fault)
    for fault, bid in audit.bid_faults:
        unit = bid.facts["unit"]
        if fault.severity == "breach" and bid.facts["status"] is not None:
            if unit in counted:
                # The money is on the award's finding, and is not counted twice.
                fault = fault.but(message=f"{fault.finding.message[:-1]}; it won {digits(awarded[unit])} MW.")
            elif bid.broken and not awarded.get(unit):
                fault = fault.but(impact_eur=euro(0))
            elif any(each.finding.rule == "clear.least-cost" and each.severity == "breach" for each in faults):
                fault = fault.but(
                    message=f"{fault.finding.message[:-1]}; what that cost is on the finding for the clear."
                )
            elif not bid.broken and (due := _due(outcome, bid.facts["bid_id"])) is not None:
                fault = fault.but(impact_eur=worth(unit, max(due - awarded.get(unit, 0), Fraction(0))))
        bid_faults.append((fault, bid))
    return AuctionAudit(audit.key, bid_faults, faults, outcome)


def _due(outcome: Outcome, bid_id: str) -> Fraction | None:
    """What the re-run awards on this bid."""
    try:
        awards = outcome.solver.solve(outcome.auction.problem).awards
    except GaveUpError:
        return None
    pairs = zip(outcome.auction.bids, awards, strict=True)
    return sum(lots for bid, lots in pairs if bid.bid_id == bid_id) * outcome.auction.grain.lot_mw


def award_facts(day: AuctionDay) -> pl.DataFrame:
    totals = day.standing_steps.filter("last_step").select(*BIDDER, "bids_row", bid_mw="cumulative_mw")
    # Twin bids leave their auction unchecked; either will do here.
    awards = day.tables["published_orders"].join(totals.unique(BIDDER, keep="first"), on=BIDDER, how="left")
    return awards.sort(BIDDER).with_columns(pl.col("bid_mw").fill_null(0), has_bid=pl.col("bid_mw").is_not_null())


def check_awards(day: AuctionDay) -> dict[AuctionKey, list[Fault]]:
    """Each published award against the bid that it was made on."""
    awarded = day.tables["published_orders"].select(*BIDDER, "awarded_mw", "published_orders_row")
    steps = day.standing_steps.join(awarded, on=BIDDER, how="left", maintain_order="left")
    faults = day.judge.frame("award", award_facts(day))
    faults += day.judge.frame("award_step", steps.with_columns(pl.col("awarded_mw").fill_null(0)))
    unsure = set(day.book.unsure().select(BIDDER).iter_rows())
    by_auction: dict[AuctionKey, list[Fault]] = {}
    for fault in (each for each in faults if (*each.finding.auction, each.finding.unit) not in unsure):
        by_auction.setdefault(AuctionKey(*fault.finding.auction), []).append(fault)
    return by_auction
