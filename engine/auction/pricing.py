"""The price of each category, given an allocation."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from attrs import evolve, frozen

from dassa.engine.auction.auction import Auction, Bid
from dassa.engine.auction.requirements import in_scarcity
from dassa.engine.clearing.problem import Awards
from dassa.engine.clearing.solve import Solver
from dassa.engine.judge import Origins, decide
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits


class LastStep(NamedTuple):
    """A winner's last accepted step, and the requirements that would be short without it."""

    bid: Bid
    position: int
    needed_by: frozenset[int]

    @property
    def price(self) -> int:
        return self.bid.prices[self.position]


@frozen(eq=False)
class Pricing:
    """`marginal` has each category's price-setting step, if it has one."""

    auction: Auction
    awards: Awards
    last_steps: tuple[LastStep, ...]
    set_aside: frozenset[int]
    marginal: tuple[LastStep | None, ...]

    def _eur(self, step: LastStep | None) -> Fraction | None:
        return None if step is None else step.price * self.auction.grain.tick_eur

    def facts(self, category: int) -> Facts:
        """Those of the subject `category_price`."""
        auction = self.auction
        return {
            **auction.facts,
            "category": str(auction.categories[category]),
            "marginal_price_eur": self._eur(self.marginal[category]),
            "highest_accepted_eur": self._eur(self.last_steps[0] if self.last_steps else None),
            "in_scarcity": bool(in_scarcity(auction.requirements, auction.categories)[category]),
        }

    def price(self, category: int) -> Fraction | None:
        return self.auction.rules["category_price"].number("clearing_price_eur", self.facts(category))

    def trace(self, category: int) -> Step:
        return self.auction.rules["category_price"].trace(
            "clearing_price_eur", self.facts(category), self.origins(category)
        )

    def needs(self, step: LastStep) -> list[int]:
        return sorted(step.needed_by - self.set_aside)

    def origins(self, category: int) -> Origins:
        auction, origins = self.auction, {}
        if (step := self.marginal[category]) is not None:
            origins["marginal_price_eur"] = self._trace_marginal(step)
        for scarce in in_scarcity(auction.requirements, auction.categories)[category][:1]:
            working = scarce.trace("scarce", auction.rules)
            origins["in_scarcity"] = evolve(working, about=f"{working.about}: the {scarce.scope.name}")
        return origins

    def _trace_marginal(self, step: LastStep) -> Step:
        auction, rules, bid = self.auction, self.auction.rules, step.bid
        price = self._eur(step)
        shown = f"{digits(price or 0, 2)} EUR/MW"
        about = f"step {bid.steps[step.position]} of bid {bid.bid_id}, the last accepted from {bid.unit}"
        working = [Step("fact", "price_eur", price, shown, about, table="bids", row=bid.rows[step.position])]
        toward = auction.problem.toward(self.awards)
        for index in self.needs(step):
            requirement = auction.requirements[index]
            origins = {"to_clear_mw": requirement.trace("to_clear_mw", rules)}
            need = rules["need"].trace("needed", need_facts(auction, index, toward[index], bid, step.position), origins)
            working.append(evolve(need, about=f"The {requirement.scope.name} needs this step"))
        if self.set_aside:
            names = ", ".join(auction.requirements[index].scope.name for index in sorted(self.set_aside))
            working.append(rules.procedure("price.set-aside", names, name="set_aside"))
        marginal = rules.procedure("price.marginal-step", shown, *working, name="marginal_price_eur", value=price)
        return evolve(marginal, readings=(*marginal.readings, "binding_requirements"))


def need_facts(auction: Auction, requirement: int, toward: int, bid: Bid, step: int) -> Facts:
    lot, offer = auction.grain.lot_mw, bid.offer
    return {
        "divisible": offer.divisible[step],
        "step_mw": (offer.ends[step] - offer.start(step)) * lot,
        "awarded_mw": toward * lot,
        "to_clear_mw": auction.requirements[requirement].to_clear_mw,
    }


def last_steps(auction: Auction, awards: Awards) -> tuple[LastStep, ...]:
    """Dearest first."""
    need, lot, steps = auction.rules["need"], auction.grain.lot_mw, []
    requirements = [
        {"awarded_mw": lots * lot, "to_clear_mw": each.to_clear_mw}
        for each, lots in zip(auction.requirements, auction.problem.toward(awards), strict=True)
    ]
    # Where the rule's answer does not turn on a step's size, it is the same for every such step.
    whatever_size = {
        divisible: [need.value("needed", {**facts, "divisible": divisible, "step_mw": None}) for facts in requirements]
        for divisible in (True, False)
    }
    for bid, award in zip(auction.bids, awards, strict=True):
        if award:
            offer = bid.offer
            step = offer.last_step(award)
            known = whatever_size[offer.divisible[step]]
            own = (
                {"divisible": offer.divisible[step], "step_mw": (offer.ends[step] - offer.start(step)) * lot}
                if None in known
                else {}
            )
            needed_by = frozenset(
                index
                for index, cover in enumerate(auction.problem.covers)
                if offer.category in cover
                and (decide(need, "needed", requirements[index] | own) if known[index] is None else known[index])
            )
            steps.append(LastStep(bid, step, needed_by))
    return tuple(sorted(steps, key=lambda step: (-step.price, len(step.needed_by), step.bid.unit)))


def binding_facts(auction: Auction, requirement: int, awarded_mw: object) -> Facts:
    own = auction.requirements[requirement]
    return {"is_total": own.scope.is_total, "awarded_mw": awarded_mw, "to_clear_mw": own.to_clear_mw}


def may_not_bind(auction: Auction, awards: Awards, steps: Iterable[LastStep]) -> frozenset[int]:
    toward, test = auction.problem.toward(awards), auction.rules["binding_test"]
    return frozenset(
        index
        for index in frozenset().union(*(step.needed_by for step in steps))
        if decide(test, "may_not_bind", binding_facts(auction, index, toward[index] * auction.grain.lot_mw))
    )


def set_aside(auction: Auction, doubtful: frozenset[int], solver: Solver) -> frozenset[int]:
    """The auction holds its requirements in the order in which they are tested."""
    aside: frozenset[int] = frozenset()
    for index in sorted(doubtful):
        if solver.solve(auction.problem.without(aside | {index})).cost == solver.solve(auction.problem).cost:
            aside |= {index}
    return aside


def marginal_steps(auction: Auction, steps: Sequence[LastStep], aside: frozenset[int]) -> tuple[LastStep | None, ...]:
    covers = auction.problem.covers
    return tuple(
        next((step for step in steps if all(category in covers[index] for index in step.needed_by - aside)), None)
        for category in range(len(auction.categories))
    )


def price_allocation(auction: Auction, awards: Awards, solver: Solver) -> Pricing:
    steps = last_steps(auction, awards)
    doubtful, aside = may_not_bind(auction, awards, steps), frozenset[int]()

    def prices(aside: frozenset[int]) -> list[int | None]:
        return [step and step.price for step in marginal_steps(auction, steps, aside)]

    # Setting more aside never lowers a price, so where the two extremes agree no solve can matter.
    if doubtful and prices(doubtful) != prices(aside):
        aside = set_aside(auction, doubtful, solver)
    return Pricing(auction, awards, steps, aside, marginal_steps(auction, steps, aside))
