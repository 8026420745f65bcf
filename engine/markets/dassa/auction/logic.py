"""An auction's awards, cost and prices as z3 terms, built from the rules' own formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dassa.engine.markets.dassa.auction.auction import Auction
from dassa.engine.markets.dassa.auction.pricing import binding_facts, need_facts
from dassa.engine.markets.dassa.auction.requirements import in_scarcity
from dassa.engine.optimise.problem import Box
from dassa.rules.language.interpret import Facts
from dassa.rules.language.to_z3 import Script, Term, all_of, any_of, number, total


class OutcomeModel:
    """`awards` holds a term in MW for each of the auction's bids, and `box` the range that each may take."""

    def __init__(self, script: Script, auction: Auction, awards: Sequence[str], box: Box) -> None:
        self.script, self.auction, self.awards, self.box = script, auction, awards, box
        self.toward = [script.define(self.volume(cover)) for cover in auction.problem.covers]
        self._last_steps: list[tuple[str, int, dict[int, str]]] | None = None

    def volume(self, categories: frozenset[int]) -> str:
        pairs = zip(self.auction.bids, self.awards, strict=True)
        return total(award for bid, award in pairs if bid.offer.category in categories)

    def step_facts(self) -> Iterator[Facts]:
        """Those of the subject `award_step`, for every step."""
        for bid, award in zip(self.auction.bids, self.awards, strict=True):
            yield from self.auction.step_facts(bid, Term(award))

    def cost(self) -> str:
        node = self.auction.rules["award_step"].names["step_cost_eur"]
        return self.script.define(total(self.script.row(facts).term(node) for facts in self.step_facts()))

    def last_steps(self) -> list[tuple[str, int, dict[int, str]]]:
        """For each step that could be a winner's last: whether it is, its price, and which requirements need it."""
        if self._last_steps is None:
            auction, script, lot = self.auction, self.script, self.auction.grain.lot_mw
            needed = auction.rules["need"].names["needed"]
            self._last_steps = []
            for bid, award, (low, high) in zip(auction.bids, self.awards, self.box, strict=True):
                for step, end in enumerate(bid.offer.ends):
                    start = bid.offer.start(step)
                    if start < high and low <= end:
                        is_last = f"(and (< {number(start * lot)} {award}) (<= {award} {number(end * lot)}))"
                        needs = {
                            index: script.row(
                                {**need_facts(auction, index, 0, bid, step), "awarded_mw": Term(self.toward[index])}
                            ).term(needed)
                            for index, cover in enumerate(auction.problem.covers)
                            if bid.offer.category in cover
                        }
                        self._last_steps.append((script.define(is_last, "Bool"), bid.prices[step], needs))
        return self._last_steps

    def may_not_bind(self, requirement: int) -> str:
        facts = binding_facts(self.auction, requirement, Term(self.toward[requirement]))
        test = self.script.row(facts).term(self.auction.rules["binding_test"].names["may_not_bind"])
        needs_some = any_of(
            f"(and {last} {needs[requirement]})" for last, _, needs in self.last_steps() if requirement in needs
        )
        return self.script.define(f"(and {test} {needs_some})", "Bool")

    def highest(self, category: int | None, aside: Sequence[str]) -> tuple[str, str]:
        """The dearest last step that the category could stand in for (any, if None), and whether there is one."""
        covers, tick = self.auction.problem.covers, self.auction.grain.tick_eur
        by_price: dict[int, list[str]] = {}
        for is_last, price, needs in self.last_steps():
            blocking = (index for index in needs if category is not None and category not in covers[index])
            free = (f"(or {aside[index]} (not {needs[index]}))" for index in blocking)
            by_price.setdefault(price, []).append(all_of([is_last, *free]))
        term, reached = "0.0", []
        for price in sorted(by_price):
            reached.append(self.script.define(any_of(by_price[price]), "Bool"))
            term = self.script.define(f"(ite {reached[-1]} {number(price * tick)} {term})")
        return term, any_of(reached)

    def price_facts(self, category: int, aside: Sequence[str]) -> tuple[Facts, str]:
        """Those of the subject `category_price`, and whether they give the category a price."""
        auction = self.auction
        marginal, has_marginal = self.highest(category, aside)
        highest, has_winner = self.highest(None, aside)
        scarce = bool(in_scarcity(auction.requirements, auction.categories)[category])
        facts = {
            **auction.facts,
            "category": str(auction.categories[category]),
            "marginal_price_eur": Term(marginal),
            "highest_accepted_eur": Term(highest),
            "in_scarcity": scarce,
        }

        def priced(**known: int | None) -> str:
            # Whether there is a price depends only on which of the two facts there are.
            value = auction.rules["category_price"].value("clearing_price_eur", {**facts, **known})
            return "false" if value is None else "true"

        none, some = (
            priced(marginal_price_eur=None, highest_accepted_eur=None),
            priced(marginal_price_eur=None, highest_accepted_eur=1),
        )
        both = priced(marginal_price_eur=1, highest_accepted_eur=1)
        return facts, f"(ite {has_marginal} {both} (ite {has_winner} {some} {none}))"
