"""Sets RAD's published offers, assignments and prices against the rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from attrs import evolve

from dassa.engine.judging.judge import Fault, Judge, Origins, UncheckableError
from dassa.engine.markets.dassa.auction.bid_results import BidFaults, check_bid_results
from dassa.engine.markets.dassa.inputs.working import missing
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.engine.markets.dassa.rad.auction import Need, RadAuction
from dassa.engine.markets.dassa.rad.day import RAD_RESULTS, RadDay
from dassa.rules.language.interpret import Facts


def check_rad(rad: RadDay) -> list[Fault]:
    judge, tables, faults = rad.judge, rad.tables, []
    if not any(name in tables for name in RAD_RESULTS):
        return []
    for key, auction in rad.auctions.items():
        own = _assignments(auction, judge) if auction.published_orders is not None else []
        if "published_rad_prices" in tables and _breaches(own):
            own += _prices_wrong_either_way(auction, judge)
        elif "published_rad_prices" in tables:
            own += _prices(auction, judge)
            if own and auction.may_tie():
                cause = "the RAD prices differ from the re-run's, but no assignments are published and offers tie"
                own = [judge.remark("unchecked", "rad", "rad.published-price", key, cause)]
        faults += [*own, *_unset_needs(rad, auction)]
    for key, cause in rad.unknown.items():
        faults += _ineligible(rad, key)
        faults.append(judge.remark("unchecked", "rad", "rad.clear", key, f"the RAD results are unchecked: {cause}"))
    return faults


def _ineligible(rad: RadDay, key: AuctionKey) -> Iterator[Fault]:
    """Where RAD cannot be run, an assignment may still break a rule whatever the final offers were."""
    for row in rad.orders.get(key, []):
        facts = {**row, **rad.results.day.participation.facts(row["unit"], key), "residual_mw": None}
        faults = Judge(rad.rules).row("rad_assignment", facts)
        yield from _breaches(faults)[:1]


def _unset_needs(rad: RadDay, auction: RadAuction) -> Iterator[Fault]:
    key, given = auction.key, {need.scope.covers for need in auction.needs}
    for scope, row in rad.results.day.requirements.get(key, []) if given else ():
        if scope.covers not in given:
            mw = rad.rules["rad_requirement"].number("rad_required_mw", rad.need_facts(key, scope, row))
            facts = {**key._asdict(), "requirement": scope.name, "rad_required_mw": mw}
            yield from rad.judge.row("rad_scope", facts)


def check_offers(rad: RadDay) -> list[tuple[Fault, BidFaults]]:
    if rad.tables["rad_offers"].is_empty():
        return []
    checked = check_bid_results(rad.offers.book, rad.offers.tables, rad.judge)
    # The checks that compare these rows are those of the stage `bids`.
    compared, table = rad.judge.compared, "published_rad_status"
    if (rows := compared.rows("bids", table)).len():
        compared.add_rows("rad", table, rows)
    return [
        (fault.but(stage="rad", message=fault.finding.message.replace("Bid ", "RAD offer ", 1)), bid)
        for fault, bid in checked
    ]


def _assignments(auction: RadAuction, judge: Judge) -> list[Fault]:
    faults: list[Fault] = []
    published = auction.published_orders or {}
    for unit, row in sorted(published.items()):
        # With nothing to buy there are no final offers, and the total speaks for whatever is assigned.
        if auction.in_use or auction.offers or row["assigned_mw"] <= 0:
            found = judge.row("rad_assignment", {**row, **auction.assignment_facts(unit, row["assigned_mw"])})
            faults += (_breaches(found) or found)[:1]
    if not _breaches(faults):
        for need, facts in auction.toward(auction.assigned):
            short = judge.row("rad_cleared_requirement", facts, partial(_need_origins, auction, need))
            faults = [each for each in faults if not (short and each.subject == short[0].subject)] + short
    if _breaches(faults):
        return faults
    least, origins = None, {}
    try:
        least = auction.cost(auction.cheapest)
    except UncheckableError as error:
        origins["least_cost_eur"] = missing("least_cost_eur", "the cost", error.cause)
    whole = judge.row("rad_allocation", auction.allocation_facts(auction.assigned, least), lambda _: origins)
    if _breaches(whole):
        rows = (row["published_rad_orders_row"] for row in published.values())
        judge.compared.add_rows("rad", "published_rad_orders", rows)
    return faults + whole


def _need_origins(auction: RadAuction, need: Need, _: Facts) -> Origins:
    return {"rad_required_mw": auction.trace_need(need)}


def _prices(auction: RadAuction, judge: Judge) -> list[Fault]:
    faults, named = [], {str(each): each for each in (*auction.priced_categories(), *auction.published_prices)}
    for category in (each for each in auction.categories if str(each) in named):
        volume = sum(mw for unit, mw in auction.assigned.items() if auction.category_of(unit) == category)
        row = auction.published_prices.get(category, {"price_eur": None})
        facts = {**row, **auction.price_facts(category), "assigned_mw": volume}
        faults += judge.row("published_rad_price", facts, lambda own: auction.price_origins(named[own["category"]]))
    return faults


def _prices_wrong_either_way(auction: RadAuction, judge: Judge) -> list[Fault]:
    """After a breach in the assignments: the prices that fit neither them nor the least-cost ones."""
    faults, own = _prices(auction, judge), evolve(auction, published_orders=None)
    try:
        wrong = {each.finding.reference for each in _prices(own, Judge(judge.rules))}
    except UncheckableError:
        return []
    faults = [each for each in _breaches(faults) if each.finding.reference in wrong]
    return [] if faults and own.may_tie() else faults


def _breaches(faults: Sequence[Fault]) -> list[Fault]:
    return [fault for fault in faults if fault.severity == "breach"]
