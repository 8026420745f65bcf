"""One auction, re-run from its valid offers: the price, and the awards that follow from a schedule."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from dassa.engine.contract import Rows
from dassa.engine.judging.judge import Origins, UncheckableError, decide, needed, require_followed, require_kept
from dassa.engine.judging.worksheet import filled
from dassa.engine.markets.capacity.model import Constrained, clear
from dassa.engine.markets.capacity.offers import Offer
from dassa.engine.markets.capacity.schedule import Demand, OfferStep, Quantities, schedules, total
from dassa.engine.markets.figures import ZERO, cited, worked
from dassa.engine.markets.limits import limits
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits

SCHEDULE, CLEAR = "capacity.unconstrained", "capacity.constrained"
# Neither is linear, so the optimiser has them built in.
_BUILT_IN = ("capacity.award-quantity", "capacity.award-in-order")


def enclosing(area: str | None, areas: Mapping[str, Facts]) -> tuple[str, ...]:
    """The area and those around it, innermost first. It stops at one that is unknown or met before."""
    chain: list[str] = []
    while area is not None and area in areas and area not in chain:
        chain.append(area)
        area = areas[area]["within"]
    return tuple(chain)


class Auction:
    """Raises UncheckableError where the offers give no price. Level steps of units with more `settled` go first."""

    def __init__(
        self,
        rules: RulesInForce,
        terms: Facts,
        offers: Mapping[str, Offer],
        curve: Rows,
        areas: Rows,
        settled: Mapping[str, Fraction] | None = None,
    ) -> None:
        self.rules, self.terms, self.offers = rules, terms, offers
        self.amended = any(map(rules.amends, ("award", "award_price", "area_result", "allocation")))
        self._curve = sorted(curve, key=lambda row: row["point"])
        points = tuple((Fraction(row["mw"]), Fraction(row["price_eur"])) for row in self._curve)
        self.demand = Demand(points, rules.number("lot_mw"))
        named = {row["area"]: row for row in areas}
        self.areas = {name: named[name] for name in sorted(named, key=lambda at: (-len(enclosing(at, named)), at))}
        for unit, offer in offers.items():
            if offer.valid is None:
                raise UncheckableError("capacity.validation", f"the offer of {unit} is in doubt: {offer.verdict}")
        valid = (self._step(row) for offer in offers.values() if offer.valid for row in offer.steps)
        steps = sorted(valid, key=lambda step: (step.unit, step.step))
        if settled:
            steps.sort(key=lambda step: (-settled.get(step.unit, ZERO), step.mw, step.flexible))
        self.steps = sorted(steps, key=lambda step: (step.price, not step.clean, step.years))
        self.schedule = next(schedules(self.steps, self.demand, {}))
        if not self.schedule:
            raise UncheckableError(SCHEDULE, "no valid offer is under the demand curve")
        self.price_facts, self.price_origins = self._pricing()
        self.price_working = rules["auction_price"].trace("clearing_price_eur", self.price_facts, self.price_origins)
        if not isinstance(self.price_working.value, Fraction):
            raise UncheckableError(self.price_working.rule, "; ".join(self.price_working.gaps()))
        self.price = self.price_working.value

    def _step(self, row: Facts) -> OfferStep:
        sizes, areas = (Fraction(row["mw"]), Fraction(row["price_eur"])), enclosing(row["area"], self.areas)
        facts = {**self.terms, **row, "exempt": bool(row["exempt"])}
        return OfferStep(row["unit"], row["step"], *sizes, row["flexible"], row["years"], row["clean"], areas, facts)

    def _pricing(self) -> tuple[Facts, Origins]:
        *_, last = self.schedule
        bought, price = total(self.schedule), digits(last.price, 2)
        left = (step.price for step in self.steps if self.schedule.get(step, ZERO) < step.mw)
        facts = {**self.terms, "matter": "the clearing price", "last_offer_eur": last.price}
        facts |= {"next_offer_eur": next(left, None), "demand_price_eur": self.demand.price_at(bought)}
        inputs = [cited("offers", last.facts, "price_eur", f"the price of {last}", "EUR/MW")]
        inputs += [
            cited("demand_curve", row, "price_eur", f"the demand curve at {digits(row['mw'])} MW", "EUR/MW")
            for row in self._curve
        ]
        said = (
            f"The unconstrained auction schedules {digits(bought)} MW, cheapest first. "
            f"The last is {last}, at {price} EUR/MW, which is the price-setting offer."
        )
        step = worked(self.rules, SCHEDULE, last.price, "EUR/MW", *inputs, name="last_offer_eur", said=said)
        return facts, {step.name: step}

    def clearings(self, preferred: Quantities) -> Iterator[Clearing]:
        """One for each lawful schedule that assures different steps, those most like `preferred` first."""
        for schedule in schedules(self.steps, self.demand, preferred):
            clearing = Clearing(self, schedule)
            yield clearing
            if not (self.terms["transitional"] or self.amended or clearing.problem.assured):
                return

    def award_price(self, step: OfferStep, price: Fraction) -> Fraction:
        subject = self.rules["step_result"]
        return needed(subject, "due_price_eur", filled(subject, {**step.facts, "clearing_price_eur": price}))


@frozen(eq=False, slots=False)
class Clearing:
    """The constrained auction that follows from one unconstrained schedule."""

    auction: Auction
    schedule: Quantities

    def _offered(self, step: OfferStep) -> Facts:
        facts = {**step.facts, "clearing_price_eur": self.auction.price, "scheduled_mw": self.schedule.get(step, ZERO)}
        return filled(self.auction.rules["award"], facts)

    def facts(self, step: OfferStep) -> Facts:
        least, most = self._limits[step]
        return {**self._offered(step), "least_mw": least, "most_mw": most}

    @cached_property
    def _limits(self) -> dict[OfferStep, tuple[Fraction, Fraction]]:
        """The least and the most that the checks allow on each step."""
        subject, lot, found = self.auction.rules["award"], self.auction.demand.lot, {}
        for step in self.auction.steps:
            least, most = limits(subject, {**self._offered(step), "fits_step": True}, ["cleared_mw"], lot, _BUILT_IN)
            found[step] = max(least or ZERO, ZERO), step.mw if most is None else max(ZERO, min(most, step.mw))
        return found

    @cached_property
    def eligible(self) -> dict[OfferStep, Fraction]:
        """The most that can clear, on each step on which any can."""
        return {step: most for step, (_, most) in self._limits.items() if most == step.mw or (most and step.flexible)}

    def area_facts(self, area: str) -> Facts:
        eligible = sum(most for step, most in self.eligible.items() if area in step.areas)
        facts = {"matter": area, "eligible_mw": eligible, "clearing_price_eur": self.auction.price, "reported_mw": 0}
        return {**self.auction.areas[area], **facts}

    def _after(self, step: OfferStep) -> list[OfferStep]:
        rules, earlier = self.auction.rules, []
        if rules.value("step_order") == "cheapest_first":
            earlier += [each for each in self.eligible if each.unit == step.unit and each.price < step.price]
        if decide(rules["step_result"], "last_resort", self.facts(step)):
            existing = [each for each in self.eligible if each.facts["capacity"] == "existing"]
            for area in reversed(step.areas) if rules.value("existing_first") == "same_area" else ():
                inside = [each for each in existing if area in each.areas]
                if sum(each.mw for each in inside) < Fraction(self.auction.areas[area]["required_mw"]):
                    return earlier + inside
            earlier += existing
        return earlier

    @cached_property
    def problem(self) -> Constrained:
        subject, lot = self.auction.rules["area_result"], self.auction.demand.lot
        areas = {area: limits(subject, self.area_facts(area), ["area_cleared_mw"], lot) for area in self.auction.areas}
        return Constrained(
            self.auction.demand,
            list(self.eligible),
            {step: least for step, (least, _) in self._limits.items() if least},
            {step: self._after(step) for step in self.eligible},
            {area: max(least or ZERO, ZERO) for area, (least, _) in areas.items()},
            {step: most for step, most in self.eligible.items() if most < step.mw},
            {area: most for area, (_, most) in areas.items() if most is not None},
        )

    def _require_kept(self, cleared: Quantities) -> None:
        auction, rules = self.auction, self.auction.rules
        steps = {step: {**self.facts(step), "cleared_mw": cleared.get(step, ZERO)} for step in auction.steps}
        prices = ({**steps[step], "awarded_price_eur": auction.award_price(step, auction.price)} for step in cleared)
        areas = (
            {**self.area_facts(area), "area_cleared_mw": sum(mw for step, mw in cleared.items() if area in step.areas)}
            for area in auction.areas
        )
        for subject, rows in (("award", steps.values()), ("award_price", prices), ("area_result", areas)):
            require_kept(rules, CLEAR, subject, rows)
        welfare = dict.fromkeys(("published_welfare_eur", "best_welfare_eur"), self.problem.welfare(cleared))
        whole = {**welfare, "approximate": bool(auction.terms["approximate"]), "differences": None}
        require_kept(rules, CLEAR, "allocation", [whole])

    @cached_property
    def solved(self) -> Quantities | str:
        """The awards of greatest welfare, or why there are none."""
        try:
            require_followed(self.auction.rules, CLEAR)
            found = clear(self.problem, total(self.schedule))
            # A remembered answer holds equal steps whose rows may be another case's.
            cleared = {step: found[step] for step in self.eligible if step in found}
            if self.auction.amended:
                self._require_kept(cleared)
        except GaveUpError as error:
            return str(error)
        except UncheckableError as error:
            return error.cause
        return cleared

    @property
    def best(self) -> Quantities:
        if isinstance(self.solved, str):
            raise UncheckableError(CLEAR, self.solved)
        return self.solved
