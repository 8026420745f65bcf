"""What an overlay on the awards does to the clear: its limits reach the solver, or the least cost is unchecked."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.judging.judge import require_followed, require_kept
from dassa.engine.markets.dassa.auction.auction import OPTIMISATION, Auction
from dassa.engine.optimise.problem import Awards
from dassa.rules.language.interpret import Facts


def _rows(auction: Auction, awards: Awards) -> Iterator[tuple[str, Facts]]:
    lot = auction.grain.lot_mw
    for bid, award in zip(auction.bids, awards, strict=True):
        if award:
            yield "award", auction.award_facts(bid, award * lot)
        yield from (("award_step", facts) for facts in auction.step_facts(bid, award * lot))
    for each, lots in zip(auction.requirements, auction.problem.toward(awards), strict=True):
        yield "cleared_requirement", auction.requirement_facts(each, lots * lot)


def require_modelled(auction: Auction, awards: Awards | None = None) -> None:
    """Raises UncheckableError if a rule that the solver has built in was changed, or these awards break a check."""
    require_followed(auction.rules, OPTIMISATION)
    if awards is not None and auction.rules.amended:
        for subject, facts in _rows(auction, awards):
            require_kept(auction.rules, OPTIMISATION, subject, [facts])
