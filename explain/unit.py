"""The account of one unit in one trading period."""

from __future__ import annotations

import datetime as dt

from dassa.engine.auction.audit import AuctionAudit
from dassa.engine.auction.day import AuctionDay
from dassa.engine.auction.pricing import Pricing
from dassa.engine.auction.rerun import clear
from dassa.engine.clearing.solve import Solver
from dassa.engine.findings import Line, Record, sentence
from dassa.engine.judge import UncheckableError
from dassa.explain.awards import BidAccount, StepAccount, bid_accounts, price_account, step_accounts
from dassa.rules.language.values import digits


class AuctionAccount(Record):
    service: str
    direction: str
    account: tuple[str, ...]
    bids: tuple[BidAccount, ...]
    steps: tuple[StepAccount, ...] = ()
    awarded_mw: str | None = None
    price_eur: str | None = None
    price_derivation: tuple[Line, ...] = ()
    # The audit's breaches and unchecked matters in this auction.
    cautions: tuple[str, ...] = ()


class Explanation(Record):
    format: int = 1
    unit: str
    trading_day: dt.date
    period: int
    auctions: tuple[AuctionAccount, ...]
    # The file of each table that a derivation cites.
    files: dict[str, str]


def _allocation(day: AuctionDay, audit: AuctionAudit, solver: Solver) -> tuple[Pricing, str]:
    outcome = audit.outcome
    if outcome is not None and outcome.published.orders is not None:
        lots = outcome.auction.lots(outcome.published.awarded_mw())
        if outcome.pricing is not None and outcome.pricing.awards == lots:
            return outcome.pricing, "in the published results"
    elif outcome is not None and outcome.pricing is not None:
        return outcome.pricing, "in the re-run (no awards are published)"
    return clear(day, audit.key, solver), "in the re-run"


def auction_account(day: AuctionDay, audit: AuctionAudit, unit: str, solver: Solver) -> AuctionAccount | None:
    """None where the unit neither bid nor won."""
    key, bids = audit.key, tuple(bid_accounts(day, audit.key, unit))
    published = audit.outcome.published.awarded_mw().get(unit) if audit.outcome else None
    faults = [fault.finding for fault in audit.all_faults() if fault.severity != "note"]
    if not bids and not published and not any(fault.unit == unit for fault in faults):
        return None
    cautions = tuple(f"{fault.severity.capitalize()} ({fault.clause}): {fault.message}" for fault in faults)
    known = AuctionAccount(service=key.service, direction=key.direction, account=(), bids=bids, cautions=cautions)
    try:
        pricing, source = _allocation(day, audit, solver)
    except UncheckableError as error:
        return known.model_copy(update={"account": (sentence(f"the auction cannot be cleared: {error.cause}"),)})
    auction = pricing.auction
    bid = next((bid for bid in auction.bids if bid.unit == unit), None)
    if bid is None:
        said = (f"{unit} has no valid bid in this auction, so the rules award it nothing.",)
        return known.model_copy(update={"account": said, "awarded_mw": "0"})
    award, offered = (
        lots * auction.grain.lot_mw for lots in (pricing.awards[auction.bids.index(bid)], bid.offer.ends[-1])
    )
    about_price, derivation = price_account(pricing, bid.offer.category)
    price = pricing.price(bid.offer.category)
    account = [f"{unit} offered {digits(offered)} MW and is awarded {digits(award)} MW {source}.", about_price]
    if published is not None and published != award:
        account.insert(1, f"The published award is {digits(published)} MW.")
    return known.model_copy(
        update={
            "account": tuple(account),
            "steps": tuple(step_accounts(pricing, bid, solver)),
            "awarded_mw": digits(award),
            "price_eur": None if price is None else digits(price, 2),
            "price_derivation": derivation,
        }
    )
