"""The limits that a subject's checks put on a figure which an auction's optimiser chooses."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from dassa.engine.judging.worksheet import filled
from dassa.rules.in_force import SubjectRules
from dassa.rules.language.interpret import Facts
from dassa.rules.language.linear import Linear, bounds


class Limits(NamedTuple):
    """None where there is no limit on that side."""

    least: Fraction | None = None
    most: Fraction | None = None


def limits(
    subject: SubjectRules, facts: Facts, names: Collection[str], grain: Fraction, built_in: Collection[str] = ()
) -> Limits:
    """The range that the linear checks leave to one figure, which the facts `names` hold and which moves by `grain`."""
    row = filled(subject, {**facts, **dict.fromkeys(names, Linear({"figure": grain}))})
    constraints = subject.constraints(row, built_in)
    if not all(each.terms for each in constraints):
        return Limits(grain, Fraction(0))
    return Limits(*(None if end is None else end * grain for end in bounds(constraints, "figure")))
