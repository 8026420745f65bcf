"""The constrained auction, as an integer programme whose answer is rebuilt in exact arithmetic."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from attrs import field, frozen

from dassa.engine.markets.capacity.schedule import Demand, OfferStep, Quantities, total
from dassa.engine.markets.figures import ZERO
from dassa.engine.optimise.problem import GaveUpError
from dassa.engine.optimise.programme import Programme

_MOST_SOLVES = 100
_Variables = dict[OfferStep, int]


@frozen
class Constrained:
    """`steps` are in order of price, and `needs` has inner areas first. A step clears only `after` others, in full.

    `most` and `caps` hold the upper limits that the rules put on some steps and on some areas.
    """

    demand: Demand
    steps: Sequence[OfferStep] = field(hash=False)
    assured: Quantities = field(hash=False)
    after: Mapping[OfferStep, Sequence[OfferStep]] = field(hash=False)
    needs: Mapping[str, Fraction] = field(hash=False)
    most: Quantities = field(hash=False)
    caps: Mapping[str, Fraction] = field(hash=False)

    def _room(self, step: OfferStep, cleared: Quantities) -> Fraction:
        left = (
            self.caps[area] - sum(mw for each, mw in cleared.items() if area in each.areas)
            for area in step.areas
            if area in self.caps
        )
        return min([self.most.get(step, step.mw) - cleared[step], *left])

    def welfare(self, cleared: Quantities) -> Fraction:
        return self.demand.worth(total(cleared)) - sum(step.price * mw for step, mw in cleared.items())

    def filled(self, shut: Collection[OfferStep]) -> Quantities:
        """The best quantities where these steps get nothing, and all that the others wait for clears in full.

        As areas nest, it is best to meet each from its cheapest steps, innermost first, and then buy on merit.
        """
        cleared = {step: self.assured.get(step, ZERO) if step.flexible else step.mw for step in self.steps}
        cleared = {step: mw for step, mw in cleared.items() if step not in shut}
        whole = {earlier: earlier.mw for step in cleared for earlier in self.after[step]}
        if not {*whole, *self.assured} <= {*cleared}:
            raise GaveUpError("the solver's answer leaves out a step that must clear")
        cleared |= whole
        for area, need in self.needs.items():
            inside = [step for step in cleared if area in step.areas]
            short = need - sum(cleared[step] for step in inside)
            for step in inside:
                more = max(ZERO, min(short, self._room(step, cleared)))
                cleared[step], short = cleared[step] + more, short - more
            if short > 0:
                raise GaveUpError(f"the solver's answer leaves {area} short")
        if any(self._room(step, cleared) < 0 for step in cleared):
            raise GaveUpError("what must clear is more than the rules allow")
        bought = total(cleared)
        for step in cleared:
            more = self.demand.wanted(step.price, bought, self._room(step, cleared))
            cleared[step], bought = cleared[step] + more, bought + more
        return {step: mw for step, mw in cleared.items() if mw}


# A breach is audited again under each other reading, and most leave the problem as it was.
@lru_cache(maxsize=16)
def clear(problem: Constrained, near: Fraction) -> Quantities:
    """The awards of greatest welfare, whose total is expected `near` this. Raises GaveUpError."""
    demand, switched = problem.demand, [step for step in problem.steps if problem.after[step] or not step.flexible]
    for area, need in problem.needs.items():
        if need > sum(step.mw for step in problem.steps if area in step.areas):
            raise GaveUpError(f"no awards can meet the constraint in {area}")
    for step, least in problem.assured.items():
        if step not in problem.after or least > problem.most.get(step, step.mw):
            raise GaveUpError(f"no award on {step} can keep to the rules")
    if not switched:
        return problem.filled(())
    # Worth is measured from `near`, and in MW at the curve's top price, to keep the solver's numbers small.
    scale = demand.points[0][1] or Fraction(1)
    programme, awarded, is_open = _programme(problem, switched)
    bought, worth = programme.variable(whole=False), programme.variable(whole=False)
    programme.limit({bought: 1, **dict.fromkeys(awarded.values(), -1)}, 0, 0)
    welfare = {worth: scale, **{name: -step.price for step, name in awarded.items()}}
    bounded: set[Fraction] = set()
    found: list[Quantities] = []
    totals = {near, *(mw for mw, _ in demand.points)}
    for _ in range(_MOST_SOLVES):
        # HiGHS takes no quadratic with integers. The chords either side of a total make the model exact there.
        for at in sorted({max(ZERO, mw - side) for mw in totals for side in (ZERO, demand.lot)}):
            slope = demand.gain(ZERO, at, demand.lot) / demand.lot / scale
            height = (demand.worth(at) - demand.worth(near)) / scale - slope * at
            programme.limit({worth: 1, bought: -slope}, most=height)
        bounded |= totals
        values = programme.solve(welfare, maximise=True)
        found.append(problem.filled({step for step, name in is_open.items() if not values[name]}))
        if (totals := {total(found[-1])}) <= bounded:
            return max(found, key=problem.welfare)
    raise GaveUpError(f"the result had not settled after {_MOST_SOLVES} solves")


def _programme(problem: Constrained, switched: Sequence[OfferStep]) -> tuple[Programme, _Variables, _Variables]:
    """With a variable for each step's award, and one for whether each switched step is open."""
    programme = Programme()
    mw = {
        step: programme.variable(problem.assured.get(step, 0), problem.most.get(step, step.mw), whole=False)
        for step in problem.steps
    }
    is_open = {step: programme.variable(0, 1) for step in switched}
    for step, name in is_open.items():
        programme.limit({mw[step]: 1, name: -step.mw}, None if step.flexible else 0, 0)
        for earlier in problem.after[step]:
            programme.no_more({name: earlier.mw}, than={mw[earlier]: 1})
    for area, need in problem.needs.items():
        if need:
            programme.limit({mw[step]: 1 for step in mw if area in step.areas}, least=need)
    for area, cap in problem.caps.items():
        if inside := {mw[step]: 1 for step in mw if area in step.areas}:
            programme.limit(inside, most=cap)
    return programme, mw, is_open
