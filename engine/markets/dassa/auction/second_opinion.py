"""Puts a whole auction through z3, from the same rules, and sets its verdicts against the audit's."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import polars as pl

from dassa.engine.judging.checks import DISAGREE_ON, NOT_CONFIRMED, SECOND_OPINION
from dassa.engine.judging.judge import Fault
from dassa.engine.markets.dassa.auction.audit import AuctionAudit, award_facts
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.outcome import Outcome
from dassa.engine.markets.dassa.auction.outcome_terms import OutcomeModel
from dassa.engine.markets.dassa.inputs.columns import frames_by_auction
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.engine.optimise.allocation_terms import cheaper_than
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.language.ask import Question, UndecidedError
from dassa.rules.language.interpret import Facts
from dassa.rules.language.terms import Symbolic, Term, all_of, any_of, distinct, flag, not_, number
from dassa.rules.language.to_z3 import Script


class SecondOpinion:
    def __init__(self, day: AuctionDay) -> None:
        self._day = day
        self._frames = {
            "bid": frames_by_auction(day.book.bids),
            "bid_step": frames_by_auction(day.book.steps),
            "award": frames_by_auction(award_facts(day)),
        }

    def _rows(self, subject: str, key: AuctionKey) -> list[Facts]:
        return list(self._frames[subject].get(key, pl.DataFrame()).iter_rows(named=True))

    def _holds(self, script: Script, subject: str, facts: Facts) -> Term:
        row = script.row(self._day.rules[subject].inputs(facts))
        return all_of(row.term(check.node) for check in self._day.rules[subject].checks)

    def dissent(self, audit: AuctionAudit) -> Fault | None:
        """None where z3 confirms the audit of this auction."""
        script = Script()
        question = Question(script)
        try:
            cause = next((cause for cause, term in self._doubts(script, audit) if question.allows(term)), None)
            if cause is None and audit.outcome is not None:
                least = audit.outcome.solver.solve(audit.outcome.auction.problem)
                if cheaper_than(least.problem, least.core, least.cost) is not None:
                    cause = "z3 finds an allocation cheaper than the one that HiGHS called least-cost"
        except UndecidedError:
            cause = f"{NOT_CONFIRMED} this auction"
        except GaveUpError as error:
            cause = f"z3 has no least cost to confirm, as {error}"
        remark = self._day.judge.remark
        return None if cause is None else remark("unchecked", "clearing", SECOND_OPINION, audit.key, cause)

    def _doubts(self, script: Script, audit: AuctionAudit) -> Iterator[tuple[str, Term]]:
        """Pairs of a disagreement in words and a term that can hold only if there is one."""
        keeps: dict[str, list[Term]] = {}
        for subject in ("bid", "bid_step"):
            for facts in self._rows(subject, audit.key):
                keeps.setdefault(facts["bid_id"], []).append(self._holds(script, subject, facts))
        told = (bid for bid in self._rows("bid", audit.key) if bid["valid"] is not None)
        differs = (distinct(all_of(keeps[bid["bid_id"]]), flag(bid["valid"])) for bid in told)
        yield f"{DISAGREE_ON} which bids are valid", any_of(differs)

        outcome = audit.outcome
        if outcome is None or any(fault.severity == "unchecked" for fault in audit.faults):
            return
        breached = {fault.subject for fault in audit.faults if fault.subject}
        # A shortfall that comes of an award on no valid bid is not reported apart.
        explained = {"cleared_requirement"} if "award" in breached else set()
        for subject, rows in self._outcome_rows(script, outcome).items():
            if rows and subject not in explained:
                holds = all_of(self._holds(script, subject, facts) for facts in rows)
                disagrees = holds if subject in breached else not_(holds)
                yield f"{DISAGREE_ON} the checks of `{subject}`", disagrees

    def _outcome_rows(self, script: Script, outcome: Outcome) -> dict[str, list[Facts]]:
        auction, pricing, rows = outcome.auction, outcome.pricing, {}
        lot, problem = auction.grain.lot_mw, auction.problem
        if outcome.published.orders is not None:
            awarded, volumes = outcome.published.awarded_mw, outcome.category_volumes()
            terms = [number(awarded.get(bid.unit, Fraction(0))) for bid in auction.bids]
            model = OutcomeModel(script, auction, terms, problem.whole_box())
            rows["award"], rows["award_step"] = self._rows("award", auction.key), list(model.step_facts())
            rows["cleared_requirement"] = [
                {**outcome.requirement_facts(index, volumes), "awarded_mw": Symbolic(toward)}
                for index, toward in enumerate(model.toward)
            ]
            lots = auction.lots(awarded)
            if lots is not None and problem.is_feasible(lots):
                least = auction.grain.eur(outcome.solver.solve(problem).cost)
                rows["allocation"] = [{**auction.facts, "cost_eur": Symbolic(model.cost()), "least_cost_eur": least}]
        if pricing is not None and outcome.published.prices is not None:
            box = tuple((lots, lots) for lots in pricing.awards)
            model = OutcomeModel(script, auction, [number(lots * lot) for lots in pricing.awards], box)
            aside = [flag(index in pricing.set_aside) for index in range(len(auction.requirements))]
            rows["published_price"] = [
                {**outcome.price_facts(pricing, index, volume), **model.price_facts(index, aside)[0]}
                for index, volume in enumerate(auction.volumes(pricing.awards))
                if volume or auction.categories[index] in outcome.published.prices
            ]
        return rows
