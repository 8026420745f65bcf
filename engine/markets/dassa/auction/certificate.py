"""An auction's certificate: its bids, an allocation, and the proof that none is cheaper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic_core import to_json

from dassa.engine.judging.judge import Fault
from dassa.engine.judging.work import Work
from dassa.engine.markets.dassa.auction.auction import Auction
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.published import Published
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.relaxation import DUAL_SCALE
from dassa.engine.optimise.search import Proof
from dassa.engine.optimise.solve import Solution, Solver
from dassa.rules.language.values import digits

FORMAT = 1
_PROOF = "audit.certificate"


def statement_of(auction: Auction, published: Published) -> dict[str, Any]:
    """What a certificate is about. All of it comes from the case, with no solver."""
    names = [str(category) for category in auction.categories]
    awarded = {unit: f"{mw.normalize():f}" for unit, mw in sorted((published.orders or {}).items()) if mw}
    return {
        "auction": str(auction.key),
        "lot_mw": digits(auction.grain.lot_mw),
        "tick_eur": digits(auction.grain.tick_eur),
        "bids": [
            {
                "unit": bid.unit,
                "bid_id": bid.bid_id,
                "category": names[offer.category],
                "ticks": offer.prices,
                "cumulative_lots": offer.ends,
                "divisible": offer.divisible,
            }
            for bid, offer in zip(auction.bids, auction.problem.offers, strict=True)
        ],
        "requirements": [
            {"name": each.scope.name, "lots": lots, "covers": [names[index] for index in sorted(each.scope.covers)]}
            for each, lots in zip(auction.requirements, auction.problem.volumes, strict=True)
        ],
        "published_mw": None if published.orders is None else awarded,
    }


def certificate(auction: Auction, published: Published, least: Solution, proof: Proof) -> bytes:
    """One line of `certificates.jsonl`; `check.py` describes it."""
    problem, verdict = auction.problem, None
    if published.orders is not None:
        lots, verdict = auction.lots(published.orders), "as cheap"
        if lots is None or (lots != least.awards and not problem.is_feasible(lots)):
            verdict = "infeasible"
        elif lots != least.awards and problem.cost(lots) > least.cost:
            verdict = "dearer"
    content = {
        "format": FORMAT,
        **statement_of(auction, published),
        "published_is": verdict,
        "allocation": least.awards,
        "cost": least.cost,
        "lower_bound": proof.lower_bound,
        "dual_scale": DUAL_SCALE,
        "tree": proof.tree,
    }
    return to_json(content) + b"\n"


def certify(day: AuctionDay, solver: Solver, faults: Sequence[Fault], work: Work) -> Iterator[Fault]:
    reported = {each.finding.auction for each in faults if each.finding.rule == "clear.optimisation"}
    for auction in (each for each in clearable(day) if each.key not in reported):
        try:
            least = solver.solve(auction.problem)
            proof = least.proof()
        except GaveUpError as error:
            message = f"the least cost of this auction is not known: {error}"
            yield day.judge.remark("unchecked", "clearing", _PROOF, auction.key, message)
            continue
        work.certificates.append(certificate(auction, day.published.of(auction.key), least, proof))
        if proof.lower_bound < least.cost:
            gap = work.gaps[str(auction.key)] = digits(auction.grain.eur(least.cost - proof.lower_bound))
            message = (
                f"the least cost is solver-optimal, not proved: the proof reached its work limit {gap} EUR below it"
            )
            yield day.judge.remark("note", "clearing", _PROOF, auction.key, message)
