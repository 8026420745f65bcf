"""An auction's certificate: its bids, an allocation, and the proof that none is cheaper."""

from __future__ import annotations

import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from dassa.engine.auction.auction import Auction
from dassa.engine.clearing.problem import Awards
from dassa.engine.clearing.relaxation import DUAL_SCALE
from dassa.engine.clearing.search import Proof
from dassa.rules.language.values import digits

FORMAT = 1


def statement_of(auction: Auction, awarded_mw: Mapping[str, Fraction] | None) -> dict[str, Any]:
    """What a certificate is about. All of it comes from the case, with no solver."""
    names = [str(category) for category in auction.categories]
    published = None if awarded_mw is None else {unit: digits(mw) for unit, mw in sorted(awarded_mw.items()) if mw}
    return {
        "auction": str(auction.key),
        "lot_mw": digits(auction.grain.lot_mw),
        "tick_eur": digits(auction.grain.tick_eur),
        "bids": [
            {
                "unit": bid.unit,
                "bid_id": bid.bid_id,
                "category": names[bid.offer.category],
                "ticks": bid.offer.prices,
                "cumulative_lots": bid.offer.ends,
                "divisible": bid.offer.divisible,
            }
            for bid in auction.bids
        ],
        "requirements": [
            {"name": each.scope.name, "lots": lots, "covers": [names[index] for index in sorted(each.scope.covers)]}
            for each, lots in zip(auction.requirements, auction.problem.volumes, strict=True)
        ],
        "published_mw": published,
    }


def certificate(auction: Auction, awarded_mw: Mapping[str, Fraction] | None, awards: Awards, proof: Proof) -> bytes:
    """One line of `certificates.jsonl`; `check.py` describes it."""
    problem, verdict = auction.problem, None
    cost = problem.cost(awards)
    if awarded_mw is not None:
        lots = auction.lots(awarded_mw)
        feasible = lots is not None and problem.is_feasible(lots)
        verdict = (
            "infeasible" if lots is None or not feasible else "dearer" if problem.cost(lots) > cost else "as cheap"
        )
    content = {
        "format": FORMAT,
        **statement_of(auction, awarded_mw),
        "published_is": verdict,
        "allocation": awards,
        "cost": cost,
        "lower_bound": proof.lower_bound,
        "dual_scale": DUAL_SCALE,
        "tree": proof.tree,
    }
    return json.dumps(content, separators=(",", ":")).encode() + b"\n"
