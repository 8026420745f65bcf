"""Figures that a market's procedures find, any of which may be missing."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from attrs import evolve

from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits


def total(values: Iterable[Fraction | Decimal | None]) -> Fraction | None:
    """Missing if any one is."""
    listed = list(values)
    return None if None in listed else sum((Fraction(each) for each in listed if each), Fraction(0))


def shown(value: Fraction | None, unit: str) -> str:
    return "missing" if value is None else f"{digits(value, 2 * unit.startswith('EUR'))} {unit}"


def cited(table: str, row: Facts, column: str, about: str, unit: str = "") -> Step:
    """A cell that a procedure read."""
    value = Fraction(row[column])
    return Step("fact", column, value, f"{digits(value)} {unit}".rstrip(), about, table=table, row=row[f"{table}_row"])


def worked(rules: RulesInForce, rule: str, value: Fraction | None, unit: str, *inputs: Step, name: str = "") -> Step:
    """The step for a figure that the procedure `rule` found."""
    return evolve(rules.procedure(rule, shown(value, unit), *inputs, name=name), value=value)
