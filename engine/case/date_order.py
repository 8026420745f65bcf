"""Dates with the month first. No cell such as 6/3/2027 shows it alone, but the rest of the case may."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress

import polars as pl
from attrs import define, field

from dassa.engine.case import moments
from dassa.engine.case.case import DAY
from dassa.engine.case.grids import ROW
from dassa.engine.case.layout import Layout
from dassa.rules.language.types import LanguageError
from dassa.rules.problems import Problem, quoted

# A bid or a notice is sent this near to its trading day.
_NEAR = [dt.timedelta(days=days) for days in (0, 1)]
_DATE = rf"({moments.DAY_FIRST}(?:[0-9]{{2}})?)"


@define
class _Dates:
    """The dates of one file, by column."""

    table: str
    # Trading days that are written in a way that shows which is the month.
    plain: set[dt.date] = field(factory=set)
    # Dates such as 6/3/2027 as they were read, each with its first row and its text.
    slashed: dict[str, dict[dt.date, tuple[int, str]]] = field(factory=lambda: defaultdict(dict))

    def shows_day_first(self) -> bool:
        return any(day.day > 12 for column in self.slashed.values() for day in column)

    def days(self) -> set[dt.date]:
        return self.plain | self.slashed.get(DAY, {}).keys()


def _swapped(day: dt.date) -> dt.date:
    return day.replace(month=day.day, day=day.month)


@define
class DateOrder:
    """Finds the files whose dates fit the case only if the month comes first."""

    layout: Layout
    _files: dict[tuple[str, str], _Dates] = field(factory=dict)

    def gather(self, table: str, label: str, name: str, cells: pl.DataFrame) -> bool:
        """Whether the column has any date that was read day first."""
        dates = self._files.setdefault((table, label), _Dates(table))
        slashed = cells[name].str.contains(moments.DAY_FIRST)
        for text in cells[name].filter(~slashed).unique() if name == DAY else ():
            with suppress(LanguageError):
                dates.plain.add(moments.read_date(text))
        if not slashed.any():
            return False
        firsts = cells.filter(slashed).select(ROW, pl.col(name).str.extract(_DATE))
        for row, text in firsts.unique(name, keep="first", maintain_order=True).iter_rows():
            with suppress(LanguageError):
                dates.slashed[name].setdefault(moments.read_date(text), (row, text))
        return True

    def problems(self) -> Iterator[Problem]:
        days: dict[str, set[dt.date]] = defaultdict(set)
        plain: dict[str, set[dt.date]] = defaultdict(set)
        for dates in self._files.values():
            days[dates.table] |= dates.days()
            plain[dates.table] |= dates.plain
        needed = {table for table in days if self.layout.tables[table].needed}
        # Dates that need not fall on a trading day are trusted, in a case whose other dates are written day first.
        habit = any(
            each.shows_day_first() or (each.table in needed and DAY in each.slashed) for each in self._files.values()
        )
        for (table, label), dates in self._files.items():
            if not dates.slashed or dates.shows_day_first():
                continue
            # The tables that every case has say best which days it is about. They may all have been saved alike.
            others = days.keys() - {table}
            case = _union(plain, others) if table in needed else set()
            case = case or _union(days, needed & others) or _union(days, others)
            for name, column in dates.slashed.items():
                timed = self.layout.columns(table)[name].type == "time"
                if timed and (own := dates.days()):
                    misfits = _gained(column, own, dates.plain | set(map(_swapped, dates.slashed.get(DAY, ()))), _NEAR)
                elif name == DAY:
                    misfits = _gained(column, case, case - days[table] if table in needed else case, _NEAR[:1])
                else:
                    misfits = [] if habit and not timed else _gained(column, case, case, _NEAR[: 1 + timed])
                if misfits:
                    yield _month_first(label, name, misfits[0], *column[misfits[0]])
                    break


def _union(days: dict[str, set[dt.date]], tables: set[str]) -> set[dt.date]:
    return set().union(*(days[table] for table in tables))


def _gained(
    read: Collection[dt.date], as_read: set[dt.date], other_way: set[dt.date], near: list[dt.timedelta]
) -> list[dt.date]:
    """The dates that fit only month first, if more fit that way."""
    fits = {day for day in read if any(day + gap in as_read for gap in near)}
    would = {day for day in read if any(_swapped(day) + gap in other_way for gap in near)}
    return sorted(would - fits) if len(would) > len(fits) else []


def _month_first(label: str, name: str, day: dt.date, row: int, text: str) -> Problem:
    cause = (
        f"{quoted(text)} was read day first, as {day.day} {day:%B}, but this file's dates fit "
        f"the rest of the case only month first, where it is {day.month} {_swapped(day):%B}"
    )
    hint = (
        f"write every date in the file year first ({_swapped(day)} or {day}, whichever is meant), "
        "or state `dates: month-first` or `day-first` in a mapping"
    )
    return Problem(label, cause, hint, row, name)
