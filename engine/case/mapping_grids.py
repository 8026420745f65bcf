"""Recasts an operator's grid as one with a table's own headings. Each row keeps its number."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import polars as pl
from attrs import define, evolve, field

from dassa.engine.case.cells import Converter
from dassa.engine.case.grids import ROW, Grid
from dassa.engine.case.layout import Column, squashed
from dassa.engine.case.mapping import NUMBER, STEP, TableMapping
from dassa.engine.case.mapping_times import instant, period_of
from dassa.engine.case.moments import DAY_FIRST, NO_SECONDS, read_date
from dassa.engine.case.problems import Problems
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.problems import InputError, Problem, quoted

# The cell that `latest_by` names, carried beside the table's columns.
VERSION = " version"
_MOMENT = " moment"
_SLASHED = r"^([0-9]{1,2})([/.-])([0-9]{1,2})([/.-][0-9]{2})"


def plain(heading: str) -> str:
    """Only case and spacing are let pass: `Price (£)` is not `Price (€)`."""
    return re.sub(r"[\s_]+", "", heading).casefold()


def numbered(pattern: str, headings: Iterable[str]) -> Iterator[tuple[int, int]]:
    """The step and the position of each heading that fits."""
    before, _, after = plain(pattern).partition(NUMBER)
    for index, heading in enumerate(headings):
        if found := re.fullmatch(f"{re.escape(before)}([0-9]{{1,6}}){re.escape(after)}", plain(heading)):
            yield int(found[1]), index


@define
class Recast:
    """One file's way to one table. `elsewhere` are the entries of the other tables that the file is given to."""

    label: str
    entry: TableMapping
    columns: dict[str, Column]
    book: Callable[[], Rulebook]
    problems: Problems
    elsewhere: tuple[TableMapping, ...] = ()
    # The file's heading for each of the table's columns that has another name there.
    originals: dict[str, str] = field(factory=dict)
    kept: int = 0
    left_out: int = 0
    _places: dict[str, int] = field(factory=dict)
    _steps: dict[int, dict[str, int]] = field(factory=dict)
    _tests: dict[int, tuple[str, ...]] = field(factory=dict)
    _others: dict[int, str] = field(factory=dict)
    _headings: tuple[str, ...] = ()

    def frames(self, grid: Grid) -> Iterator[tuple[pl.DataFrame, dict[str, str]]]:
        """The rows under the table's names, a step at a time, and the headings that they came from."""
        if not self._headings:
            self._find(grid)
        cells = self._data(grid.cells)
        frame = cells.select(
            ROW, *(pl.col(str(index)).alias(name) for name, index in self._places.items()), *map(str, self._others)
        )
        frame = frame.with_columns(
            pl.lit(text.strip() or None, pl.String).alias(name) for name, text in self.entry.constants.items()
        )
        frame = self._placed(self._spelt(frame, frame.columns))
        if not self._steps:
            yield frame, self.originals
            return
        cells = cells.join(frame.select(ROW), on=ROW, how="semi", maintain_order="left")
        filled = {
            step: pl.any_horizontal(self._is_filled(name, cells[str(index)]) for name, index in places.items())
            for step, places in self._steps.items()
        }
        # A row with no step at all is kept as its first, so that it is refused and not lost.
        filled[min(filled)] |= ~pl.any_horizontal(filled.values())
        for step, places in self._steps.items():
            own = [cells[str(index)].alias(name) for name, index in places.items()]
            rows = frame.with_columns(*own, pl.lit(str(step)).alias(STEP)).filter(cells.select(filled[step])[:, 0])
            if rows.height or step == min(filled):
                headings = {name: self._headings[index].strip() for name, index in places.items()}
                yield self._spelt(rows, places), self.originals | headings

    def _is_filled(self, name: str, cells: pl.Series) -> pl.Expr:
        """A step that is not used may say NULL, or a word that the mapping makes empty."""
        empty = Converter({}, {}, None).nulls(cells, self.columns[name].model_copy(update={"blank": True}))
        empty += [old for old, new in self.entry.values.get(name, {}).items() if not new]
        return ~pl.col(cells.name).is_in(empty).fill_null(True)

    def grid(self, grid: Grid, frame: pl.DataFrame, above: pl.DataFrame | None) -> Grid:
        names = [name for name in frame.columns if name in self.columns]
        order = [*names, *map(str, self._others)]

        def positional(rows: pl.DataFrame) -> pl.DataFrame:
            return rows.select(*(pl.col(name).alias(str(index)) for index, name in enumerate(order)), ROW)

        above = None if above is None else positional(above)
        return evolve(grid, headings=(*names, *self._others.values()), cells=positional(frame), above=above)

    def _find(self, grid: Grid) -> None:
        entry, headings, faults = self.entry, grid.headings, []

        def fault(heading: str, cause: str, hint: str) -> None:
            faults.append(Problem(self.label, cause, hint, grid.heading_row, heading))

        def only(heading: str, found: list[int], *, needed: bool = True) -> list[int]:
            if found[1:]:
                fault(heading, "two columns have this heading", "keep one")
            elif needed and not found:
                there = ", ".join(quoted(each) for each in headings[:40] if each)
                fault(heading, "the mapping names this column, and the file lacks it", f"the file has {there}")
            return found[:1]

        def at(heading: str, *, needed: bool = True) -> list[int]:
            return only(heading, [n for n, each in enumerate(headings) if plain(each) == plain(heading)], needed=needed)

        for name, each in {**entry.columns, _MOMENT: entry.period_from, VERSION: entry.latest_by}.items():
            # XML leaves out what is empty in every row.
            spare = name in self.columns and not grid.heading_row
            spare = spare and (self.columns[name].optional or self.columns[name].blank)
            if each and (found := at(each.column, needed=not spare)):
                self._places[name] = found[0]
        self._tests = {index: kept for heading, kept in entry.where.items() for index in at(heading)}
        steps = {name: list(numbered(pattern, headings)) for name, pattern in entry.steps.items()}
        for step in sorted({step for pairs in steps.values() for step, _ in pairs} or [1] * bool(steps)):
            self._steps[step] = {
                name: index
                for name, pairs in steps.items()
                for index in only(entry.steps[name].replace(NUMBER, str(step)), [n for s, n in pairs if s == step])
            }
        used = {*self._places.values(), *self._tests, *(n for each in self._steps.values() for n in each.values())}
        used |= {n for each in self.elsewhere for one in each.steps.values() for _, n in numbered(one, headings)}
        ignored, theirs = (
            set(map(plain, entry.ignore)),
            {plain(h) for each in self.elsewhere for h in (*each.headings, *each.ignore)},
        )
        names, mapped = {squashed(name): name for name in self.columns}, set(self._places.values())
        stated = {*entry.constants, *entry.steps, *[STEP] * bool(steps)}
        for index, heading in enumerate(headings):
            name = names.get(squashed(heading), "")
            # A column under the table's own name is read as that, unless the mapping makes another of it.
            renamed = index in mapped and any(self._places.get(each) == index for each in entry.columns)
            if plain(heading) in ignored or renamed:
                continue
            if name in stated:
                fault(heading, "the mapping gives this column too", "take it out of the mapping, or `ignore` this one")
            elif name in self._places and name not in entry.columns:
                fault(heading, "two columns have this heading", "keep one")
            elif name and name not in entry.columns:
                self._places[name] = index
            elif index not in used and plain(heading) not in theirs:
                self._others[index] = f"{heading} (not mapped)" if name else heading
        if faults:
            raise InputError(faults)
        self._headings = headings
        self.originals = {name: headings[self._places[name]].strip() for name in entry.columns if name in self._places}
        self.originals |= entry.steps | {name: f"{name} (a constant in the mapping)" for name in entry.constants}
        if entry.period_from:
            derived = (name for name in self._derived() if name not in self._places)
            self.originals |= dict.fromkeys(derived, headings[self._places[_MOMENT]].strip())

    def _data(self, cells: pl.DataFrame) -> pl.DataFrame:
        """Trimmed, and without blank rows and repeated headings, which constants would make look like data."""
        cells = cells.with_columns(pl.exclude(ROW).str.strip_chars().replace("", None))
        read = {*self._places.values(), *(index for each in self._steps.values() for index in each.values())}
        same = (pl.col(str(index)).eq_missing(self._headings[index].strip()) for index in read)
        cells = cells.filter(
            pl.any_horizontal(pl.exclude(ROW).is_not_null()), ~pl.all_horizontal(pl.lit(len(read) > 1), *same)
        )
        tests = (
            pl.col(str(index)).fill_null("").str.to_lowercase().is_in([each.lower() for each in kept])
            for index, kept in self._tests.items()
        )
        kept = cells.filter(pl.lit(True), *tests)
        self.left_out += cells.height - kept.height
        self.kept += kept.height
        return kept

    def _spelt(self, frame: pl.DataFrame, names: Iterable[str]) -> pl.DataFrame:
        """The mapping's values, order of dates and zones, put on these columns."""
        for name in names:
            kind = self.columns[name].type if name in self.columns else "time" if name == _MOMENT else ""
            if values := self.entry.values.get(name):
                text, fold = pl.col(name).fill_null(""), kind != "text"
                loose = {old.lower(): new for old, new in values.items()} if fold else {}
                loose = loose if len(loose) == len(values) else {}
                second = text.str.to_lowercase().replace_strict(loose, default=text) if loose else text
                frame = frame.with_columns(text.replace_strict(values, default=second).replace("", None).alias(name))
            if self.entry.dates and (kind in ("date", "time") or name == VERSION):
                frame = self._each(frame, name, self._year_first)
            if kind == "time" and name != _MOMENT and (zone := self.entry.zone_of(name)):
                frame = self._each(frame, name, lambda text, zone=zone: _with_offset(text, zone))
        return frame

    def _year_first(self, text: str) -> str:
        if not (parts := re.match(_SLASHED + "(?:[0-9]{2})?", text)):
            return text
        date = parts[0] if self.entry.dates == "day-first" else re.sub(_SLASHED, r"\3\2\1\4", parts[0])
        try:
            return read_date(date).isoformat() + text[parts.end() :]
        except LanguageError:
            raise LanguageError(f"{quoted(text)} is not a {self.entry.dates} date", "check `dates`") from None

    def _derived(self) -> list[str]:
        assert self.entry.period_from
        return [name for name in ("trading_day", "period", self.entry.period_from.part) if name in self.columns]

    def _placed(self, frame: pl.DataFrame) -> pl.DataFrame:
        """With the trading day and period of each row's time. Where the file states them too, they must agree."""
        if not (rule := self.entry.period_from):
            return frame
        zone, book, names = rule.zone or self.entry.zone_of(_MOMENT), self.book(), self._derived()
        parts = len(book.lists[self.columns[rule.part].type]) if rule.part else int("period" in names)
        frame = frame.with_columns(pl.col(_MOMENT).alias(" text"))
        frame = self._each(
            frame, _MOMENT, lambda text: " ".join(map(str, period_of(text, zone, rule.marks, parts, book)))
        )
        for index, name in enumerate(names):
            ours = pl.col(_MOMENT).str.split(" ").list.get(index)
            if name in frame.columns:
                stated = {text: _as_derived(text, name) for text in frame[name].drop_nulls().unique()}
                theirs = pl.col(name).replace(stated)
                wrong = frame.filter(theirs != ours).select(ROW, text=" text", theirs=name, ours=ours)
                self.problems.add_rows(self.label, self.originals.get(name, name), wrong, ROW, _disagreement)
                ours = ours.fill_null(pl.col(name))
            if name == "trading_day":
                # Slashes are kept, so that the reader can tell if the month came first.
                slashed = ours.str.replace(r"^([0-9]{4})-([0-9]{2})-([0-9]{2})$", "${3}/${2}/${1}")
                ours = pl.when(pl.col(" text").str.contains(DAY_FIRST)).then(slashed).otherwise(ours)
            frame = frame.with_columns(ours.alias(name))
        return frame

    def _each(self, frame: pl.DataFrame, name: str, read: Callable[..., str]) -> pl.DataFrame:
        """A column with each distinct text read once. A row whose text cannot be is a problem, and is dropped."""
        texts, faults = {}, {}
        for text in frame[name].drop_nulls().unique():
            try:
                texts[text] = read(text)
            except LanguageError as error:
                faults[text] = error.cause, error.hint
        if faults:
            bad = pl.col(name).is_in(list(faults)).fill_null(False)
            heading = self._headings[self._places[name]].strip() if name in self._places else name
            self.problems.add_rows(self.label, heading, frame.filter(bad), ROW, lambda row: faults[row[name]])
            frame = frame.filter(~bad)
        return frame.with_columns(pl.col(name).replace(texts))


def _with_offset(text: str, zone: str) -> str:
    """Missing seconds and slashes in the date are kept, as the reader looks at both for a spreadsheet's damage."""
    if not re.search("[0-9]", text):
        return text
    moment = instant(text, zone)
    written = moment.isoformat(timespec="minutes" if re.match(NO_SECONDS, text) else "auto")
    return f"{moment:%d/%m/%Y}{written[10:]}" if re.match(DAY_FIRST, text) else written


def _as_derived(text: str, name: str) -> str:
    try:
        return read_date(text).isoformat() if name == "trading_day" else re.sub(r"^0+|[.,]0+$", "", text)
    except LanguageError:
        return text


def _disagreement(row: dict[str, Any]) -> tuple[str, str]:
    cause = f"this is {quoted(row['theirs'])}, but the time {quoted(row['text'])} gives {row['ours']}"
    return cause, "check `zone` and `marks` in the mapping's `period_from`"
