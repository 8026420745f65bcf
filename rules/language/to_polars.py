"""The bulk back end: the same expressions over every row of a frame, in exact arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import cast

import polars as pl

from dassa.rules.language.interpret import OPERATORS, Interpreter
from dassa.rules.language.ratio import Integer, Ratio, TooWideError, pick
from dassa.rules.language.tree import Constant, Definition, Fact, Node, Operation, Parameter
from dassa.rules.language.types import Type
from dassa.rules.language.values import MICROSECONDS_PER_HOUR, Value, decimal_places, digits, to_datetime
from dassa.rules.language.working_days import CALENDAR_FUNCTIONS

Column = pl.Series | Ratio

_DTYPES: dict[str, pl.DataType] = {
    "flag": pl.Boolean(),
    "text": pl.String(),
    "date": pl.Date(),
    "time": pl.Datetime("us", "UTC"),
    "local_time": pl.Datetime("us"),
    "clock": pl.Time(),
}


class _NeedsInterpreterError(Exception):
    """Deadlines are few, and are counted a row at a time."""


def evaluate(frame: pl.DataFrame, outputs: Mapping[str, Node]) -> pl.DataFrame:
    """The frame with a column for each output. A number must be a terminating decimal."""
    if frame.is_empty():
        return _row_by_row(frame, outputs)
    try:
        compiler = _Compiler(frame)
        columns = {name: _stored(compiler.column(node), node.type) for name, node in outputs.items()}
    except (TooWideError, _NeedsInterpreterError):
        return _row_by_row(frame, outputs)
    whole = (each if len(each) == frame.height else each.new_from_index(0, frame.height) for each in columns.values())
    return frame.with_columns(each.alias(name) for name, each in zip(columns, whole, strict=True))


def series(name: str, values: list[Value], type_: Type) -> pl.Series:
    """Exact values as a column."""
    if type_.kind in ("flag", "text"):
        return pl.Series(name, values, dtype=_DTYPES[type_.kind])
    numbers = [value if isinstance(value, Fraction) else None for value in values]
    if type_.kind == "number":
        places = max((decimal_places(n.denominator) or 0 for n in numbers if n is not None), default=0)
        return pl.Series(name, [n if n is None else Decimal(digits(n)) for n in numbers], dtype=pl.Decimal(38, places))
    hours = 24 if type_.kind == "date" else 1
    moments = pl.Series(name, [n if n is None else to_datetime(n * hours) for n in numbers], dtype=pl.Datetime("us"))
    return moments.cast(_DTYPES[type_.kind])


def _row_by_row(frame: pl.DataFrame, outputs: Mapping[str, Node]) -> pl.DataFrame:
    """Slow, and right for numbers of any length."""
    values: dict[str, list[Value]] = {name: [] for name in outputs}
    for row in frame.iter_rows(named=True):
        interpreter = Interpreter(row)
        for name, node in outputs.items():
            values[name].append(interpreter.value(node))
    return frame.with_columns(series(name, values[name], node.type) for name, node in outputs.items())


def _stored(column: Column, type_: Type) -> pl.Series:
    if isinstance(column, pl.Series):
        return column
    if type_.kind == "number":
        places = decimal_places(column.scale)
        if places is None or column.bottom is not None or places > 37:
            raise TooWideError
        whole = (column.top * (10**places // column.scale)).column.cast(pl.Decimal(38, 0))
        scaled: pl.Series = whole * pl.Series([Decimal(1).scaleb(-places)], dtype=pl.Decimal(38, places))
        return scaled
    ticks = Fraction(1 if type_.kind == "date" else MICROSECONDS_PER_HOUR, column.scale)
    count = ((column.top * ticks.numerator) // (Integer.of(ticks.denominator) * column.bottom)).column.cast(pl.Int64)
    return (count * 1000 if type_.kind == "clock" else count).cast(_DTYPES[type_.kind])


class _Settled(Interpreter):
    """Gives a value only where parameters and readings settle it, whatever the row."""

    def value(self, node: Node) -> Value:
        if isinstance(node, Fact) or (isinstance(node, Operation) and node.operator == "given"):
            return None
        return super().value(node)


class _Compiler:
    def __init__(self, frame: pl.DataFrame) -> None:
        self.frame = frame
        self._names = set(frame.columns)
        self._columns: dict[Node, Column] = {}
        self._settled = _Settled(dict.fromkeys(frame.columns))

    def column(self, node: Node) -> Column:
        if node not in self._columns:
            self._columns[node] = self._build(node)
        return self._columns[node]

    def _flag(self, node: Node) -> pl.Series:
        column = self.column(node)
        assert isinstance(column, pl.Series)
        return column

    def _build(self, node: Node) -> Column:
        if isinstance(node, Constant):
            return _constant(node.value, node.type)
        if isinstance(node, Parameter):
            return self._parameter(node)
        if isinstance(node, Fact) or (isinstance(node, Definition) and node.name in self._names):
            return self._input(self.frame.get_column(node.name), node.type)
        return self.column(node.body) if isinstance(node, Definition) else self._operation(node)

    def _input(self, column: pl.Series, type_: Type) -> Column:
        if type_.kind in ("flag", "text"):
            return column.cast(_DTYPES[type_.kind])
        dtype = column.dtype
        if dtype == pl.Null:
            return Ratio.of(None)
        if isinstance(dtype, pl.Decimal):
            scale = 10**dtype.scale
        elif dtype == _DTYPES["time"] or dtype == _DTYPES["local_time"]:
            scale = MICROSECONDS_PER_HOUR
        elif dtype == pl.Time:
            scale = MICROSECONDS_PER_HOUR * 1000
        elif dtype.is_integer() or dtype == pl.Date:
            scale = 1
        else:
            raise TypeError(f"column {column.name} holds {dtype}, which is not exact")
        top = Integer.measured(column.to_physical())
        return Ratio(Integer(top.widened(0), top.bound), scale)

    def _parameter(self, node: Parameter) -> Column:
        if node.key is None:
            setting = node.settings.get("")
            return _constant(setting.value if setting else None, node.type)
        key = self._flag(node.key)
        column = _constant(None, node.type)
        for name, setting in node.settings.items():
            column = _choose(key == pl.Series([name]), _constant(setting.value, node.type), column)
        return column

    def _operation(self, node: Operation) -> Column:
        name, operands = node.operator, node.operands
        # A branch that the readings rule out costs no time, and no width.
        if name == "if" and (chosen := self._settled.value(operands[0])) is not None:
            return self.column(operands[1 if chosen else 2])
        if name in ("and", "or"):
            flags = [self._flag(operand) for operand in operands]
            return reduce(operator.and_ if name == "and" else operator.or_, flags)
        if name == "not":
            return ~self._flag(operands[0])
        if name == "if":
            return _choose(self._flag(operands[0]), self.column(operands[1]), self.column(operands[2]))
        left = self.column(operands[0])
        if name == "given":
            return (left.top.column if isinstance(left, Ratio) else left).is_not_null()
        right = self.column(operands[1])
        if isinstance(left, pl.Series):
            return cast(pl.Series, OPERATORS[name](left, right))
        assert isinstance(right, Ratio)
        if name in OPERATORS:
            return left.compare(right, OPERATORS[name]) if node.type.kind == "flag" else OPERATORS[name](left, right)
        if name in ("min", "max"):
            return left.where(left.compare(right, operator.le if name == "min" else operator.ge), right)
        if name in CALENDAR_FUNCTIONS:
            raise _NeedsInterpreterError
        if name == "round":
            return left.rounded(right.top.bound)
        assert name == "multiple_of"
        return left.multiple_of(right)


def _constant(value: Value, type_: Type) -> Column:
    if type_.kind in ("flag", "text"):
        return pl.Series([value], dtype=_DTYPES[type_.kind])
    return Ratio.of(value if isinstance(value, Fraction) else None)


def _choose(condition: pl.Series, then: Column, otherwise: Column) -> Column:
    if isinstance(then, Ratio) and isinstance(otherwise, Ratio):
        return then.where(condition, otherwise)
    assert isinstance(then, pl.Series)
    assert isinstance(otherwise, pl.Series)
    return pick(condition, then, otherwise)
