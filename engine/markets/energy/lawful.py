"""Judges an auction's own answer, so that none is used which rests on an unlawful input or ignores an amendment."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from dassa.engine.case.case import Selection
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.markets.energy.auction import Auction
from dassa.engine.markets.energy.coupling import ZONES
from dassa.engine.markets.energy.period import FLOWS, PRICES, VOLUMES
from dassa.engine.markets.energy.rows import Tables
from dassa.rules.language.interpret import Facts

# These lie behind the rules that the clear has built in, but it asks them.
_ASKED = frozenset({"energy.capacity", "energy.rent", "energy.admission"})


def followed(auction: Auction) -> Auction:
    """For an audit: with no re-clear of a period that an overlay changes in a way that the clear cannot follow."""
    rules = auction.rules
    if not (rules.amended and auction.periods):
        return auction
    if cause := evolve(rules, amended=rules.amended - _ASKED).not_followed("energy.clear"):
        return evolve(auction, unknown=dict.fromkeys(auction.periods, cause))
    if cause := rules.not_followed("energy.block-totals"):
        ramped = (at for order in auction.orders.values() if order.ramps for at in order.pairs)
        auction = evolve(auction, unknown=dict.fromkeys(ramped, cause))
    return _without(auction, [each for each in _own_breaches(auction) if each.finding.period is not None])


def lawful(auction: Auction) -> Auction:
    """For a re-run or a dispute: with no flow beyond its limit, and no order accepted against the rules."""
    if not auction.periods:
        return auction
    auction = evolve(auction, unknown=followed(auction).unknown, corrected=True)
    if not (auction.given or auction.rules.amended) and all(o.is_a("simple") for o in auction.orders.values()):
        return auction
    while True:
        breaches = list(_own_breaches(auction))
        # An order that was never admitted goes first, as the others may be sound without it.
        refused = [each for each in breaches if each.subject == "refused_order"]
        struck = {each.facts["order_id"] for each in refused or filter(_should_be_rejected, breaches)}
        if VOLUMES not in auction.given or struck <= auction.struck:
            return _without(auction, breaches)
        auction = evolve(auction, struck=auction.struck | struck)


def _should_be_rejected(fault: Fault) -> bool:
    """Other faults, such as a block accepted in part, could be put right in several ways."""
    if fault.subject == "block":
        return bool(fault.facts["least_share"] == fault.facts["most_share"] == 1)
    return fault.subject == "income" and bool(fault.facts["running"])


def _without(auction: Auction, breaches: list[Fault]) -> Auction:
    unknown: dict[int, str] = {}
    for fault in sorted(breaches, key=lambda each: each.finding.rule):
        names = fault.facts.get("members") or [fault.facts.get("order_id")]
        periods = [at for name in names if name in auction.orders for at in auction.orders[name].pairs]
        # A load gradient ties all of its order's periods together.
        whole = fault.subject == "published_ramp"
        for at in periods if whole or fault.finding.period is None else [fault.finding.period]:
            unknown.setdefault(at, f"its result would break the rule {fault.finding.rule}")
    return evolve(auction, unknown={**unknown, **auction.unknown}) if unknown else auction


def _own_breaches(auction: Auction) -> Iterator[Fault]:
    """What an audit would find if our answer were published."""
    ours: dict[str, list[Facts]] = {PRICES: [], VOLUMES: [], FLOWS: []}
    uncleared = {}
    for at, period in auction.periods.items():
        for order in period.orders:
            volume = period.right_volume(order) or period.held.get(order) or 0
            ours[VOLUMES].append({**period.place, "order_id": order.facts["order_id"], "accepted_mwh": volume})
        prices = ((zone, period.price(zone)) for zone in ZONES)
        ours[PRICES] += [{**period.place, "zone": zone, "price_eur_mwh": p} for zone, p in prices if p is not None]
        if isinstance(period.clear, str):
            uncleared[at] = period.clear
        else:
            ours[FLOWS].append({**period.place, "flow_mwh": period.link.flow if period.stands else period.clear.flow})
    tables: Tables = {name: [{**row, f"{name}_row": 0} for row in rows] for name, rows in ours.items()}
    own = Auction(auction.rules, auction.day, auction.name, {**auction.tables, **tables}, frozenset(ours), uncleared)
    for sheet in own.sheets(Selection()):
        for fault in sheet.faults(Judge(auction.rules)):
            # A price that no order bounds is left out, and that is no fault of the volumes.
            unpriced = fault.facts.get("published_price", 0) is None
            if fault.severity == "breach" and fault.finding.period not in uncleared and not unpriced:
                yield fault
