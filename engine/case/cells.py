"""Turns a column of text into typed values, and lists each cell that will not turn."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import polars as pl
from attrs import frozen

from dassa.engine.case import moments, numbers
from dassa.engine.case.layout import Column, squashed
from dassa.engine.case.workbooks import MERGED, UNCALCULATED
from dassa.rules.language.types import LanguageError
from dassa.rules.problems import quoted

MAX_TEXT = 200
# The type of an override's value: text for the rulebook to read, which may be a number.
SETTING = "setting"
_FLAGS = dict.fromkeys(("true", "yes", "y", "t", "1", "1.0"), True) | dict.fromkeys(
    ("false", "no", "n", "f", "0", "0.0"), False
)
_ISO_TIME = r"^20[0-9]{2}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-5][0-9][+-][01][0-9]:[0-5][0-9]$"
_SPOILT = {
    r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!)": ("{} is a formula's error", "mend the formula"),
    "###+": ("{} shows a column that was too narrow", "get the value from the workbook that it came from"),
    UNCALCULATED: (
        "the cell's formula has no stored result that was ever worked out",
        "open it in Excel, press Ctrl+Alt+F9, and save it",
    ),
    MERGED: ("the cell is merged with the one above", "unmerge them, and fill in each row"),
}
_SHORTENED = r"^[0-9]\.[0-9]+E\+[0-9]{2}$"
_PLAIN_NAME = rf"^[A-Za-z0-9][A-Za-z0-9 _-]{{0,{MAX_TEXT - 1}}}$"
_FEW = 100
# What databases and programs write for an empty cell. Those after the first three could be names.
_NULLS = ("null", "(null)", "\\n", "na", "<na>", "n/a", "nan", "nat", "none", "nil")
_INVISIBLE = r"[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"

Faults = dict[str, LanguageError]


@frozen
class Converter:
    """`mark` is the table's decimal mark, or None where it cannot be told."""

    lists: Mapping[str, tuple[str, ...]]
    spellings: Mapping[str, tuple[str, ...]]
    mark: str | None
    points_as_thousands: bool = False

    def nulls(self, cells: pl.Series, column: Column) -> list[str]:
        """The texts in the column that stand for an empty cell."""
        may_be_empty = column.optional or column.blank
        if column.type == SETTING or not (may_be_empty or column.type == "text"):
            return []
        words = set(_NULLS if may_be_empty else _NULLS[:3]) - {each.lower() for each in self.lists.get(column.type, ())}
        # Among figures, a dash may be an accountant's zero.
        words |= {"-"} if may_be_empty and column.type not in ("number", "integer") else set()
        short = cells.filter(cells.str.len_bytes() <= max(map(len, _NULLS))).unique()
        return sorted(short.filter(short.str.to_lowercase().is_in(words)))

    def convert(self, cells: pl.Series, column: Column) -> tuple[pl.Series, Faults]:
        """The typed column, with null for each bad cell, and what is wrong with each distinct bad text."""
        if column.type == "text":
            return _texts(cells)
        if column.type == "number":
            return self._numbers(cells, column)
        dtype = column.dtype(self.lists)
        if column.type == "time":
            usual = cells.set(~cells.str.contains(_ISO_TIME).fill_null(False), None)
            quick = usual.str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_unit="us", time_zone="UTC", strict=False)
            rest, faults = _each_distinct(cells.set(quick.is_not_null(), None), moments.read_time, dtype)
            return quick.fill_null(rest), faults
        readers: dict[str, Callable[[str], Any]] = {
            "integer": self._integer,
            "flag": _flag,
            "date": moments.read_date,
            "month": moments.read_month,
            SETTING: self._setting,
        }
        values, faults = _each_distinct(
            cells, readers.get(column.type) or self._chooser(column.type, may_be_empty=column.blank), dtype
        )
        return values, faults | _out_of_bounds(cells, values, column)

    def _number(self, text: str) -> Decimal:
        return numbers.read_number(text, self.mark, points_as_thousands=self.points_as_thousands)

    def _setting(self, text: str) -> str:
        """Undoes what a spreadsheet does to a number, a date or a time of day."""
        if len(text) > MAX_TEXT:
            raise LanguageError(f"{quoted(text)} is longer than {MAX_TEXT} characters", "shorten it")
        if re.fullmatch(moments.DAY_FIRST + "[0-9]{2}|20[0-9]{2}-.* 00:00:00", text):
            return moments.read_date(text).isoformat()
        if re.fullmatch(numbers.PLAIN, text) and self.mark == ".":
            return text
        if re.fullmatch(r"[+-]?[0-9][0-9.,\s]*([eE][+-]?[0-9]+)?", text):
            return f"{self._number(text):f}"
        return re.sub(r"^1899-12-3[01] ", "", text)

    def _integer(self, text: str) -> int:
        number = self._number(re.sub(r"^([0-9]+)[.,]00?$", r"\1", text))
        if number % 1 or abs(number) >= 10**9 or numbers.currency_of(text):
            raise LanguageError(f"{quoted(text)} is not a whole number", "write it as 36")
        return int(number)

    def _chooser(self, name: str, *, may_be_empty: bool) -> Callable[[str], str | int]:
        choices = self.lists[name]
        known = {squashed(each): choice for choice in choices for each in (choice, *self.spellings.get(choice, ()))}

        def choose(text: str) -> str | int:
            numbered = choices[0].isdigit()
            choice = known.get(re.sub(r"[.,]0+$", "", text) if numbered else squashed(text))
            if choice is None:
                what = name.removeprefix("required_").replace("_", " ").replace("area", "zone")
                hint = f"use one of {', '.join(choices)}" + ", or leave it empty where none applies" * may_be_empty
                raise LanguageError(f"{quoted(text)} is not a known {what}", hint)
            return int(choice) if numbered else choice

        return choose

    def _numbers(self, cells: pl.Series, column: Column) -> tuple[pl.Series, Faults]:
        def read(text: str) -> str:
            sign = numbers.currency_of(text)
            if sign and column.currency not in (sign, "local"):
                wanted = f"is in {column.currency}" if column.currency else "is not money"
                raise LanguageError(f"{quoted(text)} is marked as {sign}, and this column {wanted}", "check the value")
            return f"{self._number(text):f}"

        plain = cells.str.contains(numbers.PLAIN if self.mark == "." else r"^-?[0-9]{1,8}$").fill_null(False)
        text, faults = cells, Faults()
        if not plain.all():
            others, faults = _each_distinct(cells.set(plain, None), read, pl.String())
            text = cells.zip_with(plain, others)
        places = text.unique().str.extract(r"\.([0-9]*[1-9])").str.len_bytes().max()
        values = text.cast(pl.Decimal(38, numbers.DECIMAL_PLACES)).cast(
            pl.Decimal(38, places if isinstance(places, int) else 0)
        )
        return values, faults | _out_of_bounds(cells, values, column)


def _out_of_bounds(cells: pl.Series, values: pl.Series, column: Column) -> Faults:
    faults = {}
    limits: list[tuple[Decimal | None, Callable[[Any], pl.Series], str]] = [
        (column.above, values.le, "above"),
        (column.at_least, values.lt, "at least"),
        (column.at_most, values.gt, "at most"),
    ]
    for limit, beyond, words in limits:
        if limit is not None:
            for each in cells.filter(beyond(limit)).unique():
                faults[each] = LanguageError(f"{quoted(each)} must be {words} {limit}", "check the value")
    return faults


def _spoilt(text: str) -> LanguageError | None:
    for pattern, (cause, hint) in _SPOILT.items() if text.startswith("#") else ():
        if re.fullmatch(pattern, text):
            return LanguageError(cause.format(quoted(text)), hint)
    if text.lower() in _NULLS:
        return LanguageError(f"{quoted(text)} stands for an empty cell, and a value is needed", "find the true value")
    if text == "-":
        return LanguageError(
            "a dash could be zero, or no value", "write the value; leave it empty only if there is none"
        )
    return None


def _texts(cells: pl.Series) -> tuple[pl.Series, Faults]:
    distinct = cells.unique()
    if distinct.str.contains(_PLAIN_NAME).all():
        return cells, {}
    names, lengths = distinct, distinct.str.len_chars()
    # Names that look the same must be the same, or a registered unit would seem unknown.
    if (lengths != distinct.str.len_bytes()).any():
        names = distinct.str.replace_all(_INVISIBLE, "").str.replace_all(r"\p{Zs}", " ").str.strip_chars()
        names = names.str.normalize("NFC")
    faults: Faults = {}
    for text in distinct.filter((lengths > MAX_TEXT) | names.str.contains(rf"\p{{Cc}}|^#|^$|{_SHORTENED}")):
        if spoilt := _spoilt(text):
            faults[text] = spoilt
        elif len(text) > MAX_TEXT:
            faults[text] = LanguageError(f"{quoted(text)} is longer than {MAX_TEXT} characters", "shorten it")
        elif re.match(_SHORTENED, text):
            hint = "export it again, with the column formatted as text"
            faults[text] = LanguageError(f"{quoted(text)} is a reference that a spreadsheet has cut short", hint)
        elif not (text.startswith("#") and text.isprintable()):
            faults[text] = LanguageError(f"{quoted(text)} holds a line break or another control character", "retype it")
    # Exports write ="007" to keep a spreadsheet from taking it for a number.
    names = names.str.replace(r'^="([0-9A-Za-z][^"]*)"$', "${1}")
    # An apostrophe keeps such text from running as a formula; it is not part of the text.
    names = names.str.replace(r"^'('*[=+@-])", "${1}")
    return cells if names.equals(distinct) else cells.replace_strict(distinct, names), faults


def _flag(text: str) -> bool:
    if text.lower() not in _FLAGS:
        raise LanguageError(f"{quoted(text)} is not a yes or a no", "write true or false")
    return _FLAGS[text.lower()]


def _each_distinct(cells: pl.Series, read: Callable[[str], Any], dtype: pl.DataType) -> tuple[pl.Series, Faults]:
    values: dict[str, Any] = {}
    faults: Faults = {}
    few = cells.to_list() if len(cells) <= _FEW else None
    for text in cells.drop_nulls().unique() if few is None else {each for each in few if each is not None}:
        try:
            values[text] = read(text)
        except LanguageError as error:
            faults[text] = _spoilt(text) or error
    if few is not None:
        return pl.Series(cells.name, list(map(values.get, few)), dtype), faults
    if not values:
        return pl.Series(cells.name, dtype=dtype).extend_constant(None, len(cells)), faults
    new = pl.Series(list(values.values()), dtype=dtype)
    return cells.replace_strict(pl.Series(list(values)), new, default=None, return_dtype=dtype), faults
