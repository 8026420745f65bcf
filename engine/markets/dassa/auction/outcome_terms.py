"""An auction's awards, cost and prices as z3 terms, built from the rules' own formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from dassa.engine.markets.dassa.auction.auction import Auction
from dassa.engine.markets.dassa.auction.pricing import binding_facts, need_facts
from dassa.engine.markets.dassa.auction.requirements import in_scarcity
from dassa.engine.optimise.problem import Box
from dassa.rules.language import terms as smt
from dassa.rules.language.interpret import Facts
from dassa.rules.language.terms import Symbolic, Term
from dassa.rules.language.to_z3 import Script

# Whether the step is a winner's last, its price, and whether each requirement needs it.
_LastStep = tuple[Term, int, dict[int, Term]]


class OutcomeModel:
    """`awards` holds a term in MW for each of the auction's bids, and `box` the range that each may take."""

    def __init__(self, script: Script, auction: Auction, awards: Sequence[Term], box: Box) -> None:
        self.script, self.auction, self.awards, self.box = script, auction, awards, box
        self.toward = [script.define(self.volume(cover)) for cover in auction.problem.covers]

    def volume(self, categories: frozenset[int]) -> Term:
        pairs = zip(self.auction.bids, self.awards, strict=True)
        return smt.total(award for bid, award in pairs if bid.offer.category in categories)

    def step_facts(self) -> Iterator[Facts]:
        """Those of the subject `award_step`, for every step."""
        for bid, award in zip(self.auction.bids, self.awards, strict=True):
            yield from self.auction.step_facts(bid, Symbolic(award))

    def cost(self) -> Term:
        node = self.auction.rules["award_step"].names["step_cost_eur"]
        return self.script.define(smt.total(self.script.row(facts).term(node) for facts in self.step_facts()))

    @cached_property
    def last_steps(self) -> list[_LastStep]:
        """Each step that could be a winner's last."""
        auction, script, lot, found = self.auction, self.script, self.auction.grain.lot_mw, []
        needed, toward = auction.rules["need"].names["needed"], list(map(Symbolic, self.toward))
        for bid, award, (low, high) in zip(auction.bids, self.awards, self.box, strict=True):
            for step, end in enumerate(bid.offer.ends):
                if (start := bid.offer.start(step)) < high and low <= end:
                    is_last = smt.and_(
                        smt.below(smt.number(start * lot), award), smt.at_most(award, smt.number(end * lot))
                    )
                    needs = {}
                    for index, cover in enumerate(auction.problem.covers):
                        if bid.offer.category in cover:
                            row = script.row({**need_facts(auction, index, 0, bid, step), "awarded_mw": toward[index]})
                            needs[index] = row.term(needed)
                    found.append((script.define(is_last, bool), bid.prices[step], needs))
        return found

    def may_not_bind(self, requirement: int) -> Term:
        facts = binding_facts(self.auction, requirement, Symbolic(self.toward[requirement]))
        test = self.script.row(facts).term(self.auction.rules["binding_test"].names["may_not_bind"])
        needed = (smt.and_(last, needs[requirement]) for last, _, needs in self.last_steps if requirement in needs)
        return self.script.define(smt.and_(test, smt.any_of(needed)), bool)

    def highest(self, category: int | None, aside: Sequence[Term]) -> tuple[Term, Term]:
        """The dearest last step that the category could stand in for (any, if None), and whether there is one."""
        covers, tick = self.auction.problem.covers, self.auction.grain.tick_eur
        by_price: dict[int, list[Term]] = {}
        for is_last, price, needs in self.last_steps:
            blocking = (index for index in needs if category is not None and category not in covers[index])
            free = (smt.or_(aside[index], smt.not_(needs[index])) for index in blocking)
            by_price.setdefault(price, []).append(smt.all_of([is_last, *free]))
        term, reached = smt.ZERO, []
        for price in sorted(by_price):
            reached.append(self.script.define(smt.any_of(by_price[price]), bool))
            term = self.script.define(smt.if_(reached[-1], smt.number(price * tick), term))
        return term, smt.any_of(reached)

    def price_facts(self, category: int, aside: Sequence[Term]) -> tuple[Facts, Term]:
        """Those of the subject `category_price`, and whether they give the category a price."""
        auction = self.auction
        marginal, has_marginal = self.highest(category, aside)
        highest, has_winner = self.highest(None, aside)
        scarce = bool(in_scarcity(auction.requirements, auction.categories)[category])
        facts = {
            **auction.facts,
            "category": str(auction.categories[category]),
            "marginal_price_eur": Symbolic(marginal),
            "highest_accepted_eur": Symbolic(highest),
            "in_scarcity": scarce,
        }

        def priced(marginal: int | None, highest: int | None) -> Term:
            # Whether there is a price depends only on which of the two facts there are.
            known = {**facts, "marginal_price_eur": marginal, "highest_accepted_eur": highest}
            return smt.flag(auction.rules["category_price"].value("clearing_price_eur", known) is not None)

        return facts, smt.if_(has_marginal, priced(1, 1), smt.if_(has_winner, priced(None, 1), priced(None, None)))


def exactly(flags: Sequence[Term], chosen: frozenset[int]) -> Term:
    """The flags at the chosen places are true, and no others."""
    return smt.all_of(each if index in chosen else smt.not_(each) for index, each in enumerate(flags))
