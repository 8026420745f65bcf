"""Gives each auction its certificate, and says where a proof falls short."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dassa.engine.judging.judge import Fault
from dassa.engine.judging.work import Work
from dassa.engine.markets.dassa.auction.certificate import certificate
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.rerun import clearable
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.values import digits

_PROOF = "audit.certificate"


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
