"""The account of one unit in one trading period."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from dassa.engine.judging.findings import Finding, sentence
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.markets.dassa.auction.audit import AuctionAudit
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.pricing import Pricing
from dassa.engine.markets.dassa.auction.rerun import clear
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.published_scalars import check_scalars
from dassa.engine.optimise.solve import Solver
from dassa.explain.accounts import AuctionAccount
from dassa.explain.markets.dassa.awards import bid_accounts, price_account, step_accounts
from dassa.explain.markets.dassa.payments import payment_accounts
from dassa.rules.language.values import digits


def _allocation(day: AuctionDay, audit: AuctionAudit, solver: Solver) -> tuple[Pricing, str]:
    outcome = audit.outcome
    if outcome is not None and outcome.published.orders is not None:
        lots, pricing = outcome.lots, outcome.pricing
        if lots is not None and pricing and pricing.awards == lots and outcome.auction.problem.is_feasible(lots):
            return pricing, "in the published results"
        return clear(day, audit.key, solver), "in the re-run (the published awards break the rules)"
    if outcome is not None and outcome.pricing is not None:
        return outcome.pricing, "in the re-run (no awards are published)"
    return clear(day, audit.key, solver), "in the re-run"


def _trades(ledger: Ledger, key: AuctionKey, unit: str) -> Iterator[str]:
    secondary = ledger.stages.trading.auctions.get(key)
    volumes: dict[tuple[str, str], Fraction] = {}
    for each in secondary.state.holdings.bought if secondary else ():
        if unit in (each.unit, each.seller):
            how = "in a bilateral trade" if each.table == "bilateral_trades" else "in secondary trading"
            result = ("bought", f"from {each.seller} {how}") if each.unit == unit else ("sold", f"to {each.unit} {how}")
            volumes[result] = volumes.get(result, 0) + each.mw
    yield from (f"It {verb} {digits(mw)} MW {other}." for (verb, other), mw in volumes.items())


def auction_account(
    ledger: Ledger, audit: AuctionAudit, findings: Sequence[Finding], unit: str
) -> AuctionAccount | None:
    """None where the unit had no part in the auction."""
    day, solver, key = ledger.stages.day, ledger.stages.solver, audit.key
    bids, payments = tuple(bid_accounts(day, key, unit)), tuple(payment_accounts(ledger, key, unit))
    rows = day.tables["published_orders"].filter(unit=unit, **key._asdict())
    published = Fraction(rows["awarded_mw"].sum()) if "published_orders" in day.tables else None
    faults = [each for each in findings if each.auction == key and each.severity != "note"]
    # The unit's own lines are shown beside the published ones anyway.
    faults = [each for each in faults if each.rule != "payment.published-amount" or each.severity != "breach"]
    faults = [each for each in faults if each.unit in (None, unit) or each.stage in ("bids", "clearing")]
    trades = tuple(_trades(ledger, key, unit))
    if not (bids or published or payments or trades or any(fault.unit == unit for fault in faults)):
        return None
    if payments:
        place = {"unit": unit, "service": key.service, "direction": key.direction}
        of_scalars = check_scalars(ledger.scalars, key.trading_day.replace(day=1), Judge(day.rules), **place)
        faults += [each.finding for each in of_scalars]
    cautions = tuple(f"{fault.severity.capitalize()} ({fault.clause}): {fault.message}" for fault in faults)
    known = AuctionAccount(
        service=key.service, direction=key.direction, account=(), bids=bids, payments=payments, cautions=cautions
    )
    try:
        pricing, source = _allocation(day, audit, solver)
    except UncheckableError as error:
        cause = sentence(f"the auction cannot be cleared: {error.cause}")
        return known.model_copy(update={"account": (cause, *trades)})
    auction = pricing.auction
    bid = next((bid for bid in auction.bids if bid.unit == unit), None)
    if bid is None:
        said = (f"{unit} has no valid bid in this auction, so the auction awards it nothing.", *trades)
        return known.model_copy(update={"account": said, "awarded_mw": "0"})
    award = pricing.awards[auction.bids.index(bid)] * auction.grain.lot_mw
    offered = bid.offer.ends[-1] * auction.grain.lot_mw
    about_price, derivation = price_account(pricing, bid.offer.category)
    price = pricing.price(bid.offer.category)
    account = [f"{unit} offered {digits(offered)} MW and is awarded {digits(award)} MW {source}.", about_price]
    if published is not None and published != award:
        account.insert(1, f"The published award is {digits(published)} MW.")
    return known.model_copy(
        update={
            "account": (*account, *trades),
            "steps": tuple(step_accounts(pricing, bid, solver)),
            "awarded_mw": digits(award),
            "price_eur": None if price is None else digits(price, 2),
            "price_derivation": derivation,
        }
    )
