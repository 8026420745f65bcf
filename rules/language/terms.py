"""Terms for z3. Each is SMT-LIB text, as that is far quicker to build in bulk than z3's own objects."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import NewType

from attrs import frozen

Term = NewType("Term", str)
TRUE, FALSE, ZERO = Term("true"), Term("false"), Term("0.0")


@frozen
class Symbolic:
    """A fact that is a term rather than a value. `given` says whether an optional fact applies."""

    term: Term
    given: Term = TRUE


def applied(operator: str, *operands: Term) -> Term:
    """For the language's own use. Other packages call the operators below."""
    return Term(f"({operator} {' '.join(operands)})")


not_ = partial(applied, "not")
and_ = partial(applied, "and")
or_ = partial(applied, "or")
implies = partial(applied, "=>")
if_ = partial(applied, "ite")
equal = partial(applied, "=")
distinct = partial(applied, "distinct")
# A comparison may be a chain: `at_most(low, term, high)`.
at_most = partial(applied, "<=")
at_least = partial(applied, ">=")
below = partial(applied, "<")
above = partial(applied, ">")
plus = partial(applied, "+")
times = partial(applied, "*")
over = partial(applied, "/")
as_real = partial(applied, "to_real")


def flag(value: bool) -> Term:
    return TRUE if value else FALSE


def integer(value: int) -> Term:
    """To go with variables that are declared `int`. A rule's figures are all reals: see `number` and `as_real`."""
    return Term(str(value) if value >= 0 else f"(- {-value})")


def number(value: Fraction | int) -> Term:
    size = f"{abs(value.numerator)}.0"
    if value.denominator != 1:
        size = f"(/ {size} {value.denominator}.0)"
    return Term(f"(- {size})" if value < 0 else size)


def total(terms: Iterable[Term]) -> Term:
    return plus(ZERO, ZERO, *terms)


def all_of(terms: Iterable[Term]) -> Term:
    return and_(TRUE, *terms)


def any_of(terms: Iterable[Term]) -> Term:
    return or_(FALSE, *terms)
