"""One auction, ready to clear: its standing bids and its requirements."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from attrs import evolve, frozen

from dassa.engine.judging.judge import require_followed, require_kept
from dassa.engine.markets.dassa.auction.requirements import Requirement, Scope, assess_supply
from dassa.engine.markets.dassa.keys import AuctionKey, Category, categories_of
from dassa.engine.optimise.problem import Awards, ClearingProblem, Offer
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.linear import Linear, bounds

OPTIMISATION = "clear.optimisation"


class Bid(NamedTuple):
    """A standing bid. `offer` carries the net prices, and `prices` those that were bid, in ticks."""

    unit: str
    bid_id: str
    offer: Offer
    prices: tuple[int, ...]
    steps: tuple[int, ...]
    rows: tuple[int, ...]

    def cut_to(self, lots: int) -> Bid:
        offer = self.offer.cut_to(min(lots, self.offer.ends[-1]))
        kept = len(offer.ends)
        return Bid(self.unit, self.bid_id, offer, self.prices[:kept], self.steps[:kept], self.rows[:kept])


@frozen
class Grain:
    """The lot and the tick, in which an auction's volumes and prices are whole numbers."""

    lot_mw: Fraction
    tick_eur: Fraction

    def eur(self, cost: int) -> Fraction:
        return cost * self.lot_mw * self.tick_eur


@frozen(eq=False)
class Auction:
    key: AuctionKey
    rules: RulesInForce
    grain: Grain
    categories: tuple[Category, ...]
    bids: tuple[Bid, ...]
    requirements: tuple[Requirement, ...]
    problem: ClearingProblem
    # The auction's key and its period's day-ahead price.
    facts: Facts

    @classmethod
    def of(
        cls,
        key: AuctionKey,
        rules: RulesInForce,
        grain: Grain,
        bids: Sequence[Bid],
        requirements: Sequence[tuple[Scope, Facts]],
        facts: Facts,
    ) -> Auction:
        offered: dict[int, int] = {}
        for bid in bids:
            offered[bid.offer.category] = offered.get(bid.offer.category, 0) + bid.offer.ends[-1]
        assessed = assess_supply(requirements, {c: lots * grain.lot_mw for c, lots in offered.items()}, rules)
        # A fixed shuffle: the same in any order of rows, and no unit wins every tie.
        salt = str(key)
        ordered = sorted(bids, key=lambda bid: hashlib.blake2s(f"{salt}{bid.unit}".encode()).digest())
        problem = ClearingProblem(
            tuple(bid.offer for bid in ordered),
            tuple(ceil(each.to_clear_mw / grain.lot_mw) for each in assessed),
            tuple(each.scope.covers for each in assessed),
        )
        categories = categories_of(key.service, rules.lists)
        auction = cls(key, rules, grain, categories, tuple(ordered), assessed, problem, facts)
        return auction._as_amended() if rules.amended else auction

    def _as_amended(self) -> Auction:
        """With the most for each award, and the least toward each requirement, that the checks in force set."""
        rules, volume = self.rules, Linear({"lots": self.grain.lot_mw})
        built_in, offers = rules.rules[OPTIMISATION].assumes, {}
        limited = any(rules.amends(subject) for subject in ("award", "award_step"))
        for bid in self.bids:
            rows = [
                ("award", self.award_facts(bid, volume)),
                *(("award_step", f) for f in self.step_facts(bid, volume)),
            ]
            found = (each for subject, row in rows if limited for each in rules[subject].constraints(row, built_in))
            most = bounds(found, "lots")[1]
            if most is None or most >= bid.offer.ends[-1]:
                offers[bid] = bid.offer
            elif most > 0 and (lots := bid.offer.around(most)[0]):
                offers[bid] = bid.offer.cut_to(lots)
        volumes = (
            bounds(rules["cleared_requirement"].constraints(self.requirement_facts(each, volume)), "lots")[0] or 0
            for each in self.requirements
        )
        problem = evolve(self.problem, offers=tuple(offers.values()), volumes=tuple(max(each, 0) for each in volumes))
        return evolve(self, bids=tuple(offers), problem=problem)

    def with_bids(self, bids: Sequence[Bid]) -> Auction:
        published = [(each.scope, each.facts) for each in self.requirements]
        return Auction.of(self.key, self.rules, self.grain, bids, published, self.facts)

    def award_facts(self, bid: Bid, awarded_mw: object) -> Facts:
        """Those of the subject `award`."""
        bid_mw = bid.offer.ends[-1] * self.grain.lot_mw
        return {**self.facts, "unit": bid.unit, "awarded_mw": awarded_mw, "has_bid": True, "bid_mw": bid_mw}

    def requirement_facts(self, requirement: Requirement, awarded_mw: object) -> Facts:
        """Those of the subject `cleared_requirement`, bar the price that values a fault."""
        own = {"requirement": requirement.scope.name, "to_clear_mw": requirement.to_clear_mw, "awarded_mw": awarded_mw}
        return {**self.facts, **own, "lowest_price_eur": None}

    def step_facts(self, bid: Bid, awarded_mw: object) -> Iterator[Facts]:
        """Those of the subject `award_step`."""
        for index, step in enumerate(bid.steps):
            yield {
                **self.facts,
                "unit": bid.unit,
                "step": step,
                "divisible": bid.offer.divisible[index],
                "previous_mw": bid.offer.start(index) * self.grain.lot_mw,
                "cumulative_mw": bid.offer.ends[index] * self.grain.lot_mw,
                "net_price_eur": bid.offer.prices[index] * self.grain.tick_eur,
                "awarded_mw": awarded_mw,
            }

    def volumes(self, awards: Awards) -> list[Fraction]:
        """The MW awarded in each category."""
        totals = self.problem.by_category(awards)
        return [totals.get(index, 0) * self.grain.lot_mw for index in range(len(self.categories))]

    def lots(self, awarded_mw: Mapping[str, Fraction | Decimal]) -> Awards | None:
        """Published awards as lots; None if one lies outside every bid or between two lots."""
        size, per = self.grain.lot_mw.as_integer_ratio()
        most, lots = {bid.unit: bid.offer.ends[-1] for bid in self.bids}, {}
        for unit, mw in awarded_mw.items():
            numerator, denominator = mw.as_integer_ratio()
            lots[unit], rest = divmod(numerator * per, denominator * size)
            if rest or not 0 <= lots[unit] <= most.get(unit, 0):
                return None
        return tuple(lots.get(bid.unit, 0) for bid in self.bids)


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
