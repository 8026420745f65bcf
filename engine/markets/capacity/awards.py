"""The published price and awards, set against the re-run."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice

from dassa.engine.contract import PartRun
from dassa.engine.judging.findings import euro
from dassa.engine.judging.judge import Judge, Origins, UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.capacity.auction import CLEAR, SCHEDULE, Auction, Clearing, enclosing
from dassa.engine.markets.capacity.schedule import OfferStep, Quantities, lost_tie
from dassa.engine.markets.figures import ZERO, cited, keyed, shown, worked
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

AWARDS, PRICE = "published_awards", "published_auction_price"
# The orders of level offers that are tried, to find one that explains the awards.
_MOST_ORDERS = 40
_SHOWN = ("best_mw", "due_price_eur")


def _why_scheduled(clearing: Clearing, step: OfferStep) -> str:
    *_, last = schedule = clearing.schedule
    if mw := schedule.get(step):
        why = f"the unconstrained auction schedules {'all' if mw == step.mw else f'{digits(mw)} MW'} of it"
    elif step.price == last.price:
        why = f"is not scheduled: it lost a tie to {lost_tie(step, schedule, clearing.auction.demand)}"
    else:
        why = "is not scheduled: cheaper offers fill all that the demand curve takes at that price"
    return f"This step offers {digits(step.mw)} MW at {digits(step.price, 2)} EUR/MW, and {why}."


def _why_moved(clearing: Clearing, step: OfferStep) -> str:
    """Why the constrained auction differs from the unconstrained one."""
    best, schedule = clearing.best, clearing.schedule
    mw, scheduled = best.get(step, ZERO), schedule.get(step, ZERO)
    if step not in clearing.problem.after:
        if clearing.auction.rules["step_result"].value("excluded", clearing.facts(step)):
            return "it is new capacity above the clearing price, and has no exemption"
        return "the rules allow no award on it"
    if mw == scheduled:
        return ""
    for area in step.areas if mw > scheduled else ():
        need, others = clearing.problem.needs[area], sum(best[each] for each in best if area in each.areas) - mw
        if others + scheduled < need == others + mw or (others + scheduled < need and not step.flexible):
            return f"{area} needs {digits(need)} MW, and the other awards there give {digits(others)} MW"
    if not step.flexible and 0 < scheduled < step.mw:
        choice = "leaving it out" if mw else "taking it whole"
        return f"it is inflexible, and {choice} would give no more net social welfare"
    moves = {each: best.get(each, ZERO) - schedule.get(each, ZERO) for each in clearing.eligible}
    rivals = listed(str(each) for each, move in moves.items() if move * moves[step] < 0)
    instead = f", which takes {'less' if mw > scheduled else 'more'} from {rivals}" if rivals else ""
    return f"that is part of the result with the greatest net social welfare{instead}"


def step_origins(clearing: Clearing, step: OfferStep) -> Origins:
    """Why a step was or was not scheduled and cleared, in words."""
    rules, price, mw = clearing.auction.rules, clearing.auction.price_working, clearing.schedule.get(step, ZERO)
    inputs = price, cited("offers", step.facts, "mw", f"the quantity of {step}", "MW")
    scheduled = worked(rules, SCHEDULE, mw, "MW", *inputs, name="scheduled_mw", said=_why_scheduled(clearing, step))
    if isinstance(clearing.solved, str):
        best = worked(rules, CLEAR, None, "MW", scheduled, name="best_mw", gap=clearing.solved)
    else:
        mw, why = clearing.best.get(step, ZERO), _why_moved(clearing, step)
        said = f"The constrained auction clears {digits(mw)} MW of it{': ' * bool(why)}{why}."
        best = worked(rules, CLEAR, mw, "MW", scheduled, name="best_mw", said=said)
    return {"clearing_price_eur": price, "scheduled_mw": scheduled, "best_mw": best}


class Awards:
    def __init__(self, run: PartRun, auction: Auction, day: dt.date) -> None:
        self.run, self.auction, self.day = run, auction, day
        self.given, self._judge = AWARDS in run.case.files, Judge(auction.rules)
        self._steps = {(step.unit, step.step): step for step in auction.steps}
        self._rows = keyed(run, AWARDS)
        self.cleared: Quantities = {
            self._steps[key]: Fraction(row["cleared_mw"])
            for key, row in self._rows.items()
            if key in self._steps and row["cleared_mw"]
        }
        self._price_row = next(iter(run.rows(PRICE)), {})
        self.published_price = Fraction(self._price_row["clearing_price_eur"]) if self._price_row else None

    def _breaks(self, sheet: Worksheet) -> int:
        return sum(each != "note" for each in sheet.severities(self.auction.rules))

    @cached_property
    def _fitted(self) -> tuple[Clearing, bool]:
        """The lawful order of tied offers that best explains the awards, and whether no untried one could do better."""
        clearings, tried = self.auction.clearings(self.cleared), {}
        for clearing in islice(clearings, _MOST_ORDERS):
            broken = sum(map(self._breaks, self._feasibility(clearing))) if self.given else 0
            tried[clearing] = broken, self._welfare_lost(clearing) if self.given and not broken else ZERO
            if not any(tried[clearing]):
                return clearing, True
        return min(tried, key=tried.__getitem__), next(clearings, None) is None

    def _welfare_lost(self, clearing: Clearing) -> Fraction:
        try:
            return max(ZERO, clearing.problem.welfare(clearing.best) - clearing.problem.welfare(self.cleared))
        except UncheckableError:
            return ZERO

    def right(self) -> Quantities:
        """The published awards if they are lawful, and otherwise the re-run's."""
        clearing = self._fitted[0]
        feasible = self.given and not any(map(self._breaks, self._feasibility(clearing)))
        lawful = feasible and "breach" not in self._allocation(clearing).severities(self.auction.rules)
        return self.cleared if lawful else clearing.best

    def _step_facts(self, clearing: Clearing, step: OfferStep) -> Facts:
        problem = clearing.problem
        # A step that is short of its own assured quantity is blamed there, and not again on those after it.
        waiting = (
            str(each)
            for each in problem.after.get(step, ())
            if max(self.cleared.get(each, ZERO), problem.assured.get(each, ZERO)) < each.mw
            and (each.flexible or each not in self.cleared)
        )
        row = self._rows.get((step.unit, step.step), {"cleared_mw": 0})
        return {**clearing.facts(step), **row, "waits_for": next(waiting, None)}

    def _strays(self) -> Iterator[Facts]:
        for (unit, step), row in self._rows.items():
            if (unit, step) not in self._steps:
                offer = self.auction.offers.get(unit)
                invalid = offer and offer.fault and f"its offer is invalid, as {offer.fault.cause}"
                facts = {"verdict": invalid or "it offered no such step", "falls_under": offer and offer.clause}
                yield {**row, "matter": f"step {step}", **facts}

    def _areas(self, clearing: Clearing) -> Iterator[Facts]:
        problem, lacking = clearing.problem, dict[str, Fraction]()
        for area, need in problem.needs.items():
            inside = {step: self.cleared.get(step, ZERO) for step in self.auction.steps if area in step.areas}
            on_steps = sum(
                max(problem.assured.get(step, ZERO), step.mw if mw and not step.flexible else ZERO, mw) - mw
                for step, mw in inside.items()
            )
            within = (mw for inner, mw in lacking.items() if area in enclosing(inner, self.auction.areas))
            reported = on_steps + sum(within)
            lacking[area] = max(ZERO, need - sum(inside.values()) - reported)
            yield {**clearing.area_facts(area), "area_cleared_mw": sum(inside.values()), "reported_mw": reported}

    def _area_origins(self, facts: Facts) -> Origins:
        mw, inside = Fraction(facts["area_cleared_mw"]), [each for each in self.cleared if facts["area"] in each.areas]
        inputs = (cited(AWARDS, self._rows[each.unit, each.step], "cleared_mw", str(each), "MW") for each in inside)
        name, about = "area_cleared_mw", "the published awards in the area"
        return {name: Step("fact", name, mw, shown(mw, "MW"), about, inputs=tuple(inputs))}

    def _feasibility(self, clearing: Clearing) -> Iterator[Worksheet]:
        yield Worksheet("award", self.day, [self._step_facts(clearing, step) for step in self._steps.values()])
        yield Worksheet("stray_award", self.day, list(self._strays()))
        yield Worksheet("area_result", self.day, list(self._areas(clearing)), self._area_origins)

    def _allocation(self, clearing: Clearing) -> Worksheet:
        best, rules = clearing.best, self.auction.rules
        ours, theirs = (clearing.problem.welfare(each) for each in (best, self.cleared))
        if theirs - ours > rules.number("money_tolerance"):
            raise UncheckableError(CLEAR, "the published awards are better than the solver's")
        moved = {
            step: f"{digits(best.get(step, ZERO))} MW (not {digits(self.cleared.get(step, ZERO))})"
            for step in self._steps.values()
            if best.get(step) != self.cleared.get(step)
        }
        facts = {**self.auction.terms, "matter": "the awards", "approximate": bool(self.auction.terms["approximate"])}
        facts |= {"published_welfare_eur": theirs, "best_welfare_eur": ours}
        facts["differences"] = listed(f"{change} on {step}" for step, change in moved.items())
        inputs = (
            Step("fact", "best_mw", change, change, str(step), table="offers", row=step.facts["offers_row"])
            for step, change in moved.items()
        )
        step = rules.procedure(CLEAR, f"{euro(ours)} EUR", *inputs, name="best_welfare_eur", value=ours)
        return Worksheet("allocation", self.day, [facts], lambda _: {"best_welfare_eur": step})

    def _award_prices(self, clearing: Clearing) -> Worksheet:
        """After a wrong clearing price, an award's price may follow from either that or the right one."""
        rows = []
        for step in self.cleared:
            ours = self._step_facts(clearing, step)
            theirs = {**ours, "clearing_price_eur": self.published_price}
            fits = self.published_price is not None and self._judge.holds("award_price", theirs)
            rows.append(theirs if fits else ours)
        return Worksheet("award_price", self.day, rows, self._price_origins)

    def _price_origins(self, facts: Facts) -> Origins:
        if facts["clearing_price_eur"] == self.published_price:
            step = cited(PRICE, self._price_row, "clearing_price_eur", "the published clearing price", "EUR/MW")
            return {"clearing_price_eur": step}
        return {"clearing_price_eur": self.auction.price_working}

    def price_sheet(self) -> Worksheet:
        auction, published = self.auction, self.published_price
        subject, facts = "auction_price", dict(auction.price_facts)
        if PRICE in self.run.case.files:
            subject = "published_price"
            facts |= {"published_price_eur": published, f"{PRICE}_row": self._price_row.get(f"{PRICE}_row")}
        if published is not None:
            facts["moved_eur"] = sum(
                abs(mw * (auction.award_price(step, published) - auction.award_price(step, auction.price)))
                for step, mw in (self.cleared if self.given else auction.schedule).items()
            )
        return Worksheet(subject, self.day, [facts], lambda _: auction.price_origins, ("clearing_price_eur",))

    def _explained(self, clearing: Clearing, subject: str) -> Worksheet:
        best = None if isinstance(clearing.solved, str) else clearing.solved
        rows = [
            {**self._step_facts(clearing, step), "best_mw": None if best is None else best.get(step, ZERO)}
            for _, step in sorted(self._steps.items())
        ]
        return Worksheet(
            subject, self.day, rows, lambda row: step_origins(clearing, self._steps[row["unit"], row["step"]]), _SHOWN
        )

    def sheets(self, *, explained: bool) -> Iterator[Worksheet]:
        """Raises UncheckableError, after the rows that can be checked.

        Unless they are to be `explained`, awards that break a rule need no solve.
        """
        clearing, settled = self._fitted
        if explained and not (self.given and settled):
            yield self._explained(clearing, "step_result")
        if not self.given:
            return
        yield self._award_prices(clearing)
        steps, strays, areas = self._feasibility(clearing)
        yield strays
        if not settled:
            cause = (
                f"none of the first {_MOST_ORDERS} lawful orders of the tied offers explains them, and there are more"
            )
            raise UncheckableError(SCHEDULE, cause)
        yield self._explained(clearing, "award") if explained else steps
        yield areas
        if not any(map(self._breaks, (steps, strays, areas))):
            yield self._allocation(clearing)

    def at_stake(self, unit: str) -> Fraction | None:
        """A year of what the unit won on an invalid offer, or of the right award that it lacks on a valid one."""
        if not self.auction.offers[unit].valid:
            rows = [row for row in self._rows.values() if row["unit"] == unit and row["cleared_mw"]]
            if not self.given or any(row["awarded_price_eur"] is None for row in rows):
                return None
            return sum((abs(Fraction(row["cleared_mw"]) * Fraction(row["awarded_price_eur"])) for row in rows), ZERO)
        try:
            worths = [
                max(mw - self.cleared.get(step, ZERO), ZERO) * abs(self.auction.award_price(step, self.auction.price))
                for step, mw in self.right().items()
                if step.unit == unit
            ]
        except UncheckableError:
            return None
        return sum(worths, ZERO)
