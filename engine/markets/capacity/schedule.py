"""The demand curve, and the unconstrained auction against it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise

from attrs import field, frozen

from dassa.engine.markets.figures import ZERO
from dassa.rules.language.interpret import Facts


@frozen(cache_hash=True)
class OfferStep:
    """`areas` are the local constraints that it counts toward, innermost first."""

    unit: str
    step: int
    mw: Fraction
    price: Fraction
    flexible: bool
    years: int
    clean: bool
    areas: tuple[str, ...]
    facts: Facts = field(eq=False, repr=False)

    def __str__(self) -> str:
        return f"step {self.step} of {self.unit}"


# MW by step, with no entry for a step that gets none.
Quantities = Mapping[OfferStep, Fraction]


def total(quantities: Quantities) -> Fraction:
    return sum(quantities.values(), ZERO)


@frozen
class Demand:
    """`points` are pairs of MW and price, from the left. Quantities move in whole lots."""

    points: tuple[tuple[Fraction, Fraction], ...]
    lot: Fraction

    def _stretches(self, mw: Fraction) -> Iterator[tuple[Fraction, Fraction, Fraction]]:
        """The width and the two end prices of each straight stretch, as far as `mw`."""
        for (left, high), (right, low) in pairwise([(ZERO, self.points[0][1]), *self.points]):
            if (width := min(right, mw) - left) > 0:
                yield width, high, high + (low - high) * width / (right - left)

    def price_at(self, mw: Fraction) -> Fraction:
        return min((low for *_, low in self._stretches(mw)), default=ZERO) if mw <= self.points[-1][0] else ZERO

    def worth(self, mw: Fraction) -> Fraction:
        return sum((width * (high + low) / 2 for width, high, low in self._stretches(mw)), ZERO)

    def gain(self, price: Fraction, start: Fraction, mw: Fraction) -> Fraction:
        """The welfare from buying `mw` more at this price."""
        return self.worth(start + mw) - self.worth(start) - price * mw

    def wanted(self, price: Fraction, start: Fraction, most: Fraction) -> Fraction:
        """How much more is worth buying. A lot that only breaks even is bought, as far as the curve goes."""

        def refused(index: int) -> bool:
            at = start + index * self.lot
            gain = self.gain(price, at, self.lot)
            return gain < 0 or (gain == 0 and at >= self.points[-1][0])

        lots = most // self.lot
        if not lots or refused(0):
            return ZERO
        return bisect_left(range(lots), True, key=refused) * self.lot if refused(lots - 1) else most


def _rank(step: OfferStep, demand: Demand, start: Fraction) -> tuple[bool, Fraction, int]:
    """The three tests of a tie. The least goes first."""
    mw = demand.wanted(step.price, start, step.mw) if step.flexible else step.mw
    return not step.clean, -max(demand.gain(step.price, start, mw), ZERO), step.years


def schedules(steps: Sequence[OfferStep], demand: Demand, preferred: Quantities) -> Iterator[Quantities]:
    """Each schedule that the tie order allows, its steps in the order taken. `steps` are in order of price.

    Of steps that the order leaves level, those with the greater share in `preferred` are tried first.
    """
    taken: dict[OfferStep, Fraction] = {}
    start = ZERO
    for price, group in groupby(steps, lambda step: step.price):
        tied = {step: step.mw for step in group}
        if (room := demand.wanted(price, start, total(tied))) < total(tied):
            break
        taken |= tied
        start += room
    else:
        yield taken
        return
    candidates = sorted(tied, key=lambda step: -preferred.get(step, ZERO) / step.mw)
    stack: list[Quantities] = [{}]
    seen = set()
    while stack:
        placed = stack.pop()
        if not (left := room - total(placed)):
            yield {**taken, **placed}
            continue
        ranks = {step: _rank(step, demand, start + room - left) for step in candidates if step not in placed}
        first = min(ranks.values())
        for step in (step for step in reversed(ranks) if ranks[step] == first):
            longer = {**placed, step: min(step.mw, left)}
            if (state := frozenset(longer.items())) not in seen:
                seen.add(state)
                stack.append(longer)


def lost_tie(step: OfferStep, schedule: Quantities, demand: Demand) -> str:
    """What the last step scheduled had over one at the same price that was left."""
    *_, last = schedule
    ranks = (_rank(each, demand, total(schedule) - schedule[last]) for each in (last, step))
    tests = "is clean technology", "adds more net social welfare", "has the shorter duration"
    decisive = (test for test, won, lost in zip(tests, *ranks, strict=True) if won != lost)
    return f"{last}, which {next(decisive, 'is level with it on every test, so that either could go first')}"
