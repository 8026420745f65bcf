"""The price of each category, given an allocation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import groupby

from attrs import define, evolve, frozen

from dassa.engine.judging.judge import Origins, decide
from dassa.engine.markets.dassa.auction.auction import Auction, Bid
from dassa.engine.markets.dassa.auction.requirements import in_scarcity
from dassa.engine.markets.dassa.inputs.working import fact
from dassa.engine.optimise.problem import Awards
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import Value, digits


@define(eq=False, slots=False)
class LastStep:
    """A winner's last accepted step. `price` is in ticks."""

    bid: Bid
    position: int
    price: int
    _needs: Callable[[Bid, int], frozenset[int]]

    @cached_property
    def needed_by(self) -> frozenset[int]:
        """The requirements that would be short without it. Most steps are too cheap for that to be asked."""
        return self._needs(self.bid, self.position)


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

    def has_price(self, category: int) -> bool:
        """A scarce category has a price, even where a missing fact hides it."""
        return self.price(category) is not None or self.facts(category)["in_scarcity"]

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
        working = [fact("price_eur", price, "EUR/MW", about, table="bids", row=bid.rows[step.position])]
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
    toward, need = auction.problem.toward(awards), auction.rules["need"]

    @cache
    def whatever_size(index: int, divisible: bool) -> Value:
        """None where the rule's answer turns on the step's size."""
        facts = {"divisible": divisible, "step_mw": None, "to_clear_mw": auction.requirements[index].to_clear_mw}
        return need.value("needed", facts | {"awarded_mw": toward[index] * auction.grain.lot_mw})

    def is_needed(index: int, bid: Bid, step: int) -> bool:
        known = whatever_size(index, bid.offer.divisible[step])
        if known is None:
            return decide(need, "needed", need_facts(auction, index, toward[index], bid, step))
        return bool(known)

    def needs(bid: Bid, step: int) -> frozenset[int]:
        covering = (index for index, cover in enumerate(auction.problem.covers) if bid.offer.category in cover)
        return frozenset(index for index in covering if is_needed(index, bid, step))

    winners = ((bid, bid.offer.last_step(award)) for bid, award in zip(auction.bids, awards, strict=True) if award)
    steps = (LastStep(bid, step, bid.prices[step], needs) for bid, step in winners)
    return tuple(sorted(steps, key=lambda step: (-step.price, step.bid.unit)))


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
    """For each category, the dearest step that only its own requirements need; of equals, the least needed."""
    marginal: dict[int, LastStep] = {}
    waiting = frozenset(range(len(auction.categories)))
    for _, equals in groupby(steps, lambda step: step.price):
        for step in sorted(equals, key=lambda step: len(step.needed_by)):
            priced = waiting.intersection(*(auction.problem.covers[index] for index in step.needed_by - aside))
            marginal |= dict.fromkeys(priced, step)
            waiting -= priced
        if not waiting:
            break
    return tuple(map(marginal.get, range(len(auction.categories))))


def price_allocation(auction: Auction, awards: Awards, solver: Solver) -> Pricing:
    steps, aside = last_steps(auction, awards), frozenset[int]()

    def prices(aside: frozenset[int]) -> list[int | None]:
        return [step.price if step else None for step in marginal_steps(auction, steps, aside)]

    test, lot = auction.rules["binding_test"], auction.grain.lot_mw
    utmost = frozenset(
        index
        for index, lots in enumerate(auction.problem.toward(awards))
        if test.value("may_not_bind", binding_facts(auction, index, lots * lot)) is not False
    )
    # Setting more aside never lowers a price, so where the two extremes agree no solve can matter.
    if utmost and prices(utmost) != prices(aside):
        aside = set_aside(auction, may_not_bind(auction, awards, steps), solver)
    return Pricing(auction, awards, steps, aside, marginal_steps(auction, steps, aside))
