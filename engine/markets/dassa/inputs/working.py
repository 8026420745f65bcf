"""The steps of a derivation that are given, or that code and not a rule works out."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, exact


def fact(
    name: str,
    value: Fraction | Decimal | None,
    unit: str,
    about: str,
    *inputs: Step,
    table: str = "",
    row: int | None = None,
) -> Step:
    """Money is shown to the cent at least."""
    shown = "missing" if value is None else f"{digits(value, 0 if unit in ('', 'MW') else 2)} {unit}".rstrip()
    return Step("fact", name, exact(value), shown, about, table=table, row=row, inputs=inputs)


def cell(name: str, unit: str, about: str, table: str, row: Facts, column: str = "") -> Step:
    """A figure as a row of the case gives it."""
    return fact(name, row[column or name], unit, about, table=table, row=row[f"{table}_row"])


def missing(name: str, about: str, gap: str) -> Step:
    return Step("fact", name, None, "missing", about, gap=gap)
