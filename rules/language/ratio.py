"""Exact rational arithmetic on Polars integer columns. A constant is a column of one row.

Integer columns wrap round in silence, so every column carries a bound on its size, and an
operation that could pass 128 bits raises `TooWideError` before it runs.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from math import lcm

import polars as pl
from attrs import frozen

_NARROW = 2**63 - 1
_WIDE = 10**38 - 1
_INT64, _INT128 = pl.Int64(), pl.Int128()

Operator = Callable[[pl.Series, pl.Series], pl.Series]


class TooWideError(ArithmeticError):
    """The numbers could outgrow a 128-bit column."""


def _width(bound: int) -> pl.DataType:
    if bound > _WIDE:
        raise TooWideError
    return _INT64 if bound <= _NARROW else _INT128


@frozen(eq=False)
class Integer:
    """An integer column whose values all lie within plus or minus `bound`."""

    column: pl.Series
    bound: int

    @classmethod
    def of(cls, value: int | None) -> Integer:
        return cls(pl.Series([value], dtype=_width(abs(value or 0))), abs(value or 0))

    @classmethod
    def measured(cls, column: pl.Series) -> Integer:
        return cls(column, max(abs(end) for end in (column.min(), column.max(), 0) if isinstance(end, int)))

    def widened(self, bound: int) -> pl.Series:
        width = _width(max(bound, self.bound))
        return self.column if self.column.dtype == width else self.column.cast(width)

    def _with(self, other: Integer, operate: Operator, bound: Callable[[int, int], int]) -> Integer:
        left, right = self, other
        # A bound that has been carried through several steps can be far above the real values.
        if bound(left.bound, right.bound) > _NARROW:
            left, right = Integer.measured(left.column), Integer.measured(right.column)
        room = max(bound(left.bound, right.bound), left.bound, right.bound)
        return Integer(operate(left.widened(room), right.widened(room)), bound(left.bound, right.bound))

    def __add__(self, other: Integer) -> Integer:
        return self._with(other, operator.add, operator.add)

    def __sub__(self, other: Integer) -> Integer:
        return self._with(other, operator.sub, operator.add)

    def __mul__(self, other: Integer | int | None) -> Integer:
        if other is None or other == 1:
            return self
        return self._with(Integer.of(other) if isinstance(other, int) else other, operator.mul, operator.mul)

    def __floordiv__(self, other: Integer) -> Integer:
        return self._with(other, operator.floordiv, lambda left, _: left)

    def __mod__(self, other: Integer) -> Integer:
        return self._with(other, operator.mod, lambda _, right: right)

    def signed_like(self, other: Integer) -> Integer:
        """Negated in the rows where `other` is negative."""
        lowest = other.column.min()
        if not isinstance(lowest, int) or lowest >= 0:
            return self
        return _pick_integer(other.column < Integer.of(0).widened(other.bound), Integer.of(0) - self, self)


def pick(condition: pl.Series, then: pl.Series, otherwise: pl.Series) -> pl.Series:
    """If-else in which a missing condition gives a missing value."""
    chosen = then.zip_with(condition, otherwise)
    return chosen.zip_with(condition.is_not_null(), chosen.clear(1)) if condition.null_count() else chosen


def _pick_integer(condition: pl.Series, then: Integer, otherwise: Integer) -> Integer:
    bound = max(then.bound, otherwise.bound)
    return Integer(pick(condition, then.widened(bound), otherwise.widened(bound)), bound)


def _product(left: Integer | None, right: Integer | None) -> Integer | None:
    return right if left is None else left * right


@frozen(eq=False)
class Ratio:
    """top / (scale x bottom). `bottom` is positive, and is there only after a division."""

    top: Integer
    scale: int = 1
    bottom: Integer | None = None

    @classmethod
    def of(cls, value: Fraction | None) -> Ratio:
        return cls(Integer.of(None)) if value is None else cls(Integer.of(value.numerator), value.denominator)

    def tops(self, other: Ratio) -> tuple[Integer, Integer]:
        """The two numerators over one positive denominator."""
        scale = lcm(self.scale, other.scale)
        return self.top * (scale // self.scale) * other.bottom, other.top * (scale // other.scale) * self.bottom

    def __add__(self, other: Ratio) -> Ratio:
        left, right = self.tops(other)
        return Ratio(left + right, lcm(self.scale, other.scale), _product(self.bottom, other.bottom))

    def __sub__(self, other: Ratio) -> Ratio:
        left, right = self.tops(other)
        return Ratio(left - right, lcm(self.scale, other.scale), _product(self.bottom, other.bottom))

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.top * other.top, self.scale * other.scale, _product(self.bottom, other.bottom))

    def __truediv__(self, other: Ratio) -> Ratio:
        shared, size = Fraction(other.scale, self.scale), other.top.signed_like(other.top)
        # Polars divides by zero to null, which makes the top missing, and with it all that follows.
        top = self.top.signed_like(other.top) * Integer(size.column // size.column, 1)
        return Ratio(top * shared.numerator * other.bottom, shared.denominator, size * self.bottom)

    def compare(self, other: Ratio, test: Operator) -> pl.Series:
        left, right = self.tops(other)
        bound = max(left.bound, right.bound)
        return test(left.widened(bound), right.widened(bound))

    def multiple_of(self, step: Ratio) -> pl.Series:
        left, right = self.tops(step)
        return Ratio(left % right).compare(Ratio.of(Fraction(0)), operator.eq)

    def rounded(self, places: int) -> Ratio:
        """Half away from zero."""
        shift = Fraction(10**places, self.scale)
        if self.bottom is None and shift.denominator == 1:
            return self
        below = Integer.of(shift.denominator) * self.bottom
        size = (self.top.signed_like(self.top) * (2 * shift.numerator) + below) // (below * 2)
        return Ratio(size.signed_like(self.top), 10**places)

    def where(self, condition: pl.Series, otherwise: Ratio) -> Ratio:
        scale = lcm(self.scale, otherwise.scale)
        top = _pick_integer(condition, self.top * (scale // self.scale), otherwise.top * (scale // otherwise.scale))
        if self.bottom is None and otherwise.bottom is None:
            return Ratio(top, scale)
        one = Integer.of(1)
        return Ratio(top, scale, _pick_integer(condition, self.bottom or one, otherwise.bottom or one))
