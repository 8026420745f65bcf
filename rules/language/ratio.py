"""Exact rational arithmetic on Polars integer columns.

Integer columns wrap round in silence, so every column carries a bound on its size, and an
operation that could pass 128 bits raises `TooWideError` before it runs.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import lcm

import polars as pl
from attrs import frozen

_NARROW = 2**63 - 1
_WIDE = 10**38 - 1


class TooWideError(ArithmeticError):
    """The numbers could outgrow a 128-bit column."""


def _width(bound: int) -> type[pl.DataType]:
    if bound > _WIDE:
        raise TooWideError
    return pl.Int64 if bound <= _NARROW else pl.Int128


@frozen(eq=False)
class Integer:
    """An integer column whose values all lie within plus or minus `bound`."""

    expr: pl.Expr
    bound: int

    @classmethod
    def of(cls, value: int) -> Integer:
        return cls(pl.lit(value, dtype=_width(abs(value))), abs(value))

    def widened(self, bound: int) -> pl.Expr:
        return self.expr.cast(_width(max(bound, self.bound)))

    def _with(self, other: Integer, operate: Callable[[pl.Expr, pl.Expr], pl.Expr], bound: int) -> Integer:
        room = max(bound, self.bound, other.bound)
        return Integer(operate(self.widened(room), other.widened(room)), bound)

    def __add__(self, other: Integer) -> Integer:
        return self._with(other, pl.Expr.add, self.bound + other.bound)

    def __sub__(self, other: Integer) -> Integer:
        return self._with(other, pl.Expr.sub, self.bound + other.bound)

    def __mul__(self, other: Integer | int | None) -> Integer:
        if other is None or other == 1:
            return self
        factor = Integer.of(other) if isinstance(other, int) else other
        return self._with(factor, pl.Expr.mul, self.bound * factor.bound)

    def __floordiv__(self, other: Integer) -> Integer:
        return self._with(other, pl.Expr.floordiv, self.bound)

    def __mod__(self, other: Integer) -> Integer:
        return self._with(other, pl.Expr.mod, other.bound)

    def size(self) -> Integer:
        return Integer(self.expr.abs(), self.bound)

    def sign(self) -> Integer:
        return Integer((self.expr > 0).cast(pl.Int64) - (self.expr < 0).cast(pl.Int64), 1)


def pick(condition: pl.Expr, then: pl.Expr, otherwise: pl.Expr) -> pl.Expr:
    """If-else in which a missing condition gives a missing value."""
    return pl.when(condition).then(then).when(~condition).then(otherwise)


def _pick_integer(condition: pl.Expr, then: Integer, otherwise: Integer) -> Integer:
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
        if value is None:
            return cls(Integer(pl.lit(None, dtype=pl.Int64), 0))
        return cls(Integer.of(value.numerator), value.denominator)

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
        sign = other.top.sign()
        # A zero divisor makes the top missing, and with it everything that follows.
        nonzero = Integer(pl.when(sign.expr != 0).then(sign.expr), 1)
        shared = Fraction(other.scale, self.scale)
        top = self.top * nonzero * shared.numerator * other.bottom
        return Ratio(top, shared.denominator, other.top.size() * self.bottom)

    def compare(self, other: Ratio, test: Callable[[pl.Expr, pl.Expr], pl.Expr]) -> pl.Expr:
        left, right = self.tops(other)
        bound = max(left.bound, right.bound)
        return test(left.widened(bound), right.widened(bound))

    def multiple_of(self, step: Ratio) -> pl.Expr:
        left, right = self.tops(step)
        return (left % right).expr == 0

    def rounded(self, places: int) -> Ratio:
        """Half away from zero."""
        shift = Fraction(10**places, self.scale)
        if self.bottom is None and shift.denominator == 1:
            return self
        below = Integer.of(shift.denominator) * self.bottom
        size = (self.top.size() * (2 * shift.numerator) + below) // (below * 2)
        bound = self.top.bound * shift.numerator // shift.denominator + 1
        return Ratio(Integer(size.expr, bound) * self.top.sign(), 10**places)

    def where(self, condition: pl.Expr, otherwise: Ratio) -> Ratio:
        scale = lcm(self.scale, otherwise.scale)
        top = _pick_integer(condition, self.top * (scale // self.scale), otherwise.top * (scale // otherwise.scale))
        if self.bottom is None and otherwise.bottom is None:
            return Ratio(top, scale)
        one = Integer.of(1)
        return Ratio(top, scale, _pick_integer(condition, self.bottom or one, otherwise.bottom or one))
