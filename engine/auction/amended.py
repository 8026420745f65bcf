"""The optimiser's constraints are fixed in code. This keeps an overlay on the awards from being ignored."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.auction.auction import Auction
from dassa.engine.clearing.problem import Awards
from dassa.engine.judge import Judge, UncheckableError
from dassa.rules.language.interpret import Facts

_MODELLED = (
    *("clear.valid-bid", "clear.within-bid", "clear.volume-step"),
    *("clear.sequential-filling", "clear.whole-step", "clear.requirement-met"),
)
_SUBJECTS = ("award", "award_step", "cleared_requirement")


def _rows(auction: Auction, awards: Awards) -> Iterator[tuple[str, Facts]]:
    lot = auction.grain.lot_mw
    for bid, award in zip(auction.bids, awards, strict=True):
        if award:
            own = {"unit": bid.unit, "awarded_mw": award * lot, "has_bid": True, "bid_mw": bid.offer.ends[-1] * lot}
            yield "award", {**auction.facts, **own}
        yield from (("award_step", facts) for facts in auction.step_facts(bid, award * lot))
    for each, lots in zip(auction.requirements, auction.problem.toward(awards), strict=True):
        own = {"requirement": each.scope.name, "to_clear_mw": each.to_clear_mw, "awarded_mw": lots * lot}
        yield "cleared_requirement", {**auction.facts, **own, "lowest_price_eur": None}


def require_modelled(auction: Auction, awards: Awards | None = None) -> None:
    """Raises UncheckableError if a constraint of the model was changed, or these awards break an added check."""
    rules = auction.rules
    if changed := [name for name in _MODELLED if name in rules.amended]:
        raise UncheckableError(
            "clear.optimisation", f"an overlay changes {changed[0]}, and the optimiser cannot follow it"
        )
    if awards is not None and any(check.id in rules.amended for name in _SUBJECTS for check in rules[name].checks):
        judge = Judge(rules)
        for subject, facts in _rows(auction, awards):
            for fault in judge.row(subject, facts):
                if fault.severity != "note":
                    cause = (
                        f"the optimiser cannot follow the overlay's rule {fault.finding.rule}, and its answer breaks it"
                    )
                    raise UncheckableError("clear.optimisation", cause)
