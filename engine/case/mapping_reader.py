"""Reads a table's files through the mapping, and settles what spans several files: versions and repeats."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain
from typing import Any

import polars as pl
from attrs import define, evolve, field

from dassa.engine.case import mapping as mappings
from dassa.engine.case.calendar import period_start
from dassa.engine.case.cells import SETTING, Converter
from dassa.engine.case.grids import ROW, Grid, read_grids
from dassa.engine.case.layout import Column, Layout, load_layout, squashed
from dassa.engine.case.mapping import NUMBER, STEP, LatestBy, PeriodFrom, TableMapping
from dassa.engine.case.mapping_grids import VERSION, Recast, numbered
from dassa.engine.case.mapping_times import instant
from dassa.engine.case.moments import OFFSET, YEARS, read_date
from dassa.engine.case.non_data_rows import tidied
from dassa.engine.case.problems import Problems
from dassa.engine.case.sources import Source
from dassa.engine.case.xml_reports import read_report
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.language.values import IRISH_TIME
from dassa.rules.parameters import COMMAND_LINE, Override
from dassa.rules.problems import InputError, Problem, quoted

_CALENDAR = ("day_starts", "period_hours")
_EDGE = re.compile(r"(?:period|interval|delivery)?(start|end)(?:time|datetime)?(utc)?")
_STEPS_LOOKED_FOR = 20


def grids_of(source: Source, headings: Sequence[str], element: str = "") -> Iterator[Grid]:
    return iter([read_report(source, headings, element)]) if source.suffix == ".xml" else read_grids(source, headings)


def edge_of(heading: str) -> re.Match[str] | None:
    """Whether a heading says that its times start or end a period, and whether it says that they are in UTC."""
    return _EDGE.fullmatch(squashed(heading))


@define
class MappedReader:
    """`sources` has each table's files, once they are matched. Any other file, such as a correction, is not mapped."""

    book: Rulebook
    problems: Problems
    remarks: dict[str, None]
    mapping: mappings.Mapping = field(factory=mappings.Mapping)
    settings: Mapping[str, str] = field(factory=dict)
    sources: Mapping[str, Sequence[Source]] = field(factory=dict)
    # By table and file: the file's heading for each column that has another name there.
    originals: dict[tuple[str, str], dict[str, str]] = field(factory=dict)
    _superseded: dict[str, dict[str, pl.Series]] = field(factory=dict)
    _seen: dict[str, set[tuple[Any, ...]]] = field(factory=dict)
    _labels: dict[str, set[str]] = field(factory=dict)
    # By table, how many rows the mapping's `where` has kept, and how many it has left out.
    _counts: dict[str, tuple[int, int]] = field(factory=dict)
    _calendar: Rulebook | None = None

    @property
    def layout(self) -> Layout:
        return load_layout(self.book.market)

    def grids(self, table: str, source: Source) -> Iterator[tuple[Grid, dict[str, str]]]:
        """Grids with the table's own headings, each with what those were in the file, where they differ."""
        entry, grids = self._opened(table, source)
        if entry is None:
            yield from ((grid, {}) for grid in grids)
            return
        recast = self._recast(table, source, entry, self.problems)
        superseded = self._out_of_date(table, entry).get(source.label) if entry.latest_by else None
        for grid in grids:
            above = None
            if grid.above is not None and grid.above.height:
                titles = self._recast(table, source, entry, Problems()).frames(evolve(grid, cells=grid.above))
                above = next(titles)[0]
            for frame, originals in recast.frames(grid):
                self.originals[table, source.label] = recast.originals
                rows = frame if superseded is None else frame.filter(~pl.col(ROW).is_in(superseded.implode()))
                yield recast.grid(grid, self._new(table, rows) if entry.distinct else rows, above), originals
                above, grid = None, evolve(grid, problems=())
        if entry.period_from and not (entry.period_from.zone or entry.zone_of("")):
            said = f"`{table}`: any time in {quoted(entry.period_from.column)} with no offset was read as Irish time"
            self.remarks[said] = None
        self._check_where(table, source, recast)
        if self.mapping.tables.get(table) and recast.left_out:
            self.remarks[f"{source.label}: the mapping's `where` left {recast.left_out:,} row(s) out of `{table}`"] = (
                None
            )
        if self.mapping.tables.get(table) and entry.ignore:
            self.remarks[f"`{table}`: the mapping ignores {', '.join(map(quoted, entry.ignore))}"] = None

    def _check_where(self, table: str, source: Source, recast: Recast) -> None:
        """A slip in `where` must not empty a table, which would mean that nothing happened."""
        entry, place = self.mapping.tables.get(table), self.mapping.place
        if entry and place and entry.where and not entry.optional and self._entry(table, source) is entry:
            kept, left_out = self._counts.get(table, (0, 0))
            kept, left_out = self._counts[table] = kept + recast.kept, left_out + recast.left_out
            last = next(each for each in reversed(self.sources[table]) if self._entry(table, each) is entry)
            if left_out and not kept and source.label == last.label:
                hint = "correct it; or, if there are rightly none, add `optional: yes`"
                self.problems.extend([place.at(table, "where").problem(f"no row of `{table}` is like this", hint)])

    def _entry(self, table: str, source: Source) -> TableMapping | None:
        if table not in self._labels:
            self._labels[table] = {each.label for each in self.sources.get(table, ())}
        return self.mapping.entry_of(table, source) if source.label in self._labels[table] else None

    def _opened(self, table: str, source: Source) -> tuple[TableMapping | None, Iterator[Grid]]:
        stated, columns = self._entry(table, source), self.layout.columns(table)
        first = next(grids := self._raw(table, source, stated))
        entry = self._implied(source.label, first, columns, stated)
        # Which columns are unpacked, and which hold day numbers, is settled as a file is opened.
        if entry and (entry is not stated or entry.steps) and source.suffix in (".parquet", ".xlsx"):
            steps = [first.headings[n] for each in entry.steps.values() for _, n in numbered(each, first.headings)]
            first = next(grids := self._raw(table, source, entry, steps))
            entry = self._implied(source.label, first, columns, stated)
        return entry, chain([first], grids)

    def _raw(self, table: str, source: Source, entry: TableMapping | None, also: Sequence[str] = ()) -> Iterator[Grid]:
        wanted = [*self.layout.columns(table), *also]
        if entry:
            steps = (each.replace(NUMBER, str(n)) for each in entry.steps.values() for n in range(_STEPS_LOOKED_FOR))
            wanted += [*entry.headings, *steps]
        renamed = {name: each.column for name, each in entry.columns.items()} if entry else {}
        dated = [renamed.get(name, name) for name, column in self.layout.columns(table).items() if column.is_dated]
        dated += [entry.period_from.column] if entry and entry.period_from else []
        grids = grids_of(source, wanted, entry.element if entry else "")
        return tidied(source, grids, lambda h: squashed(h) in map(squashed, dated) or bool(edge_of(h)), self.remarks)

    def _recast(self, table: str, source: Source, entry: TableMapping, problems: Problems) -> Recast:
        others = tuple(each for name, each in self.mapping.tables_of(source).items() if name != table)
        return Recast(source.label, entry, self.layout.columns(table), self._overridden, problems, others)

    def _implied(
        self, label: str, grid: Grid, columns: Mapping[str, Column], entry: TableMapping | None
    ) -> TableMapping | None:
        """Adds what a file's own headings put beyond doubt, where it lacks its steps or its periods."""
        known = entry or TableMapping()
        given = {*map(squashed, (*grid.headings, *known.columns, *known.constants))}
        if STEP in columns and not columns[STEP].optional and STEP not in given and not known.steps:
            steps = {name: name + NUMBER for name in columns if any(numbered(name + NUMBER, grid.headings))}
            figures = {name for name, each in columns.items() if each.type == "number" and not each.optional}
            if steps and all(name in steps or squashed(name) in given for name in figures):
                entry = known = known.model_copy(update={"steps": steps})
                self.remarks[f"{label}: the numbered columns were read as steps side by side"] = None
            elif sum(bool(re.search(r"(?<![0-9])0?[12]\W*$", each)) for each in grid.headings) > 1:
                hint = "give a row for each step, or name the columns under `steps` in a mapping (docs/mapping.md)"
                raise InputError([Problem(label, "the steps seem to lie side by side", hint, grid.heading_row)])
        if "period" not in columns or columns["period"].optional or "period" in given or known.period_from:
            return entry
        edges = [(index, edge) for index, each in enumerate(grid.headings) if (edge := edge_of(each))]
        for index, edge in sorted(edges, key=lambda each: each[1][1] != "start")[:1]:
            heading, times = grid.headings[index], grid.cells[str(index)].str.strip_chars().replace("", None)
            if not (edge[2] or times.str.contains(OFFSET).all()):
                raise InputError([Problem(label, *self._no_zone(heading), grid.heading_row, "period")])
            rule = PeriodFrom.model_validate(
                {"column": heading, "marks": edge[1], "zone": "UTC" if edge[2] else str(IRISH_TIME)}
            )
            self.remarks[f"{label}: each period was worked out from its {edge[1]}, in {quoted(heading)}"] = None
            others = (grid.headings[each] for each, _ in edges if each != index)
            entry = known.model_copy(update={"period_from": rule, "ignore": (*known.ignore, *others)})
        return entry

    def _no_zone(self, heading: str) -> tuple[str, str]:
        day = read_date(f"{YEARS[-1]}-01-01")
        start = period_start(day, 1, self.book.on(day)).astimezone(IRISH_TIME)
        cause = f"the column is missing, and the times in {quoted(heading)} do not say their zone"
        counted = f"period 1 starts at {start:%H:%M} Irish time on the day before"
        return cause, f"state the zone under `period_from` in a mapping (docs/mapping.md), or add the column: {counted}"

    def _overridden(self) -> Rulebook:
        """The rulebook with any calendar that the case or `--set` gives. A bad value is refused where it is read."""
        if self._calendar is None:
            self._calendar = self.book
            stated: dict[str, str] = {}
            quiet = evolve(self, problems=Problems(), remarks={}, originals={}, seen={}, superseded={}, counts={})
            value = Column(type=SETTING, about="")
            for source in self.sources.get("parameters", ()):
                with suppress(InputError, KeyError):
                    for grid, _ in quiet.grids("parameters", source):
                        cells = {squashed(h): grid.cells[str(n)].str.strip_chars() for n, h in enumerate(grid.headings)}
                        texts = cells["value"].str.replace(",", ".")
                        stated |= dict(zip(cells["name"], self._converter().convert(texts, value)[0], strict=True))
            for name in _CALENDAR:
                if text := self.settings.get(name) or stated.get(name):
                    with suppress(LanguageError):
                        self.book.check_override(name, text)
                        self._calendar = self._calendar.overridden([Override(name, text, COMMAND_LINE)])
        return self._calendar

    def _converter(self) -> Converter:
        return Converter(self.book.lists, self.layout.spellings, ".")

    def _new(self, table: str, frame: pl.DataFrame) -> pl.DataFrame:
        seen, fresh = self._seen.setdefault(table, set()), []
        for row in frame.select(name for name in self.layout.columns(table) if name in frame.columns).iter_rows():
            fresh.append(row not in seen)
            seen.add(row)
        if not all(fresh):
            self.remarks[f"`{table}`: rows that were repeated exactly were counted once"] = None
        return frame.filter(pl.Series(fresh, dtype=pl.Boolean))

    def _out_of_date(self, table: str, entry: TableMapping) -> dict[str, pl.Series]:
        """By file, the rows that have a later version in any of the table's files."""
        if table in self._superseded:
            return self._superseded[table]
        assert entry.latest_by
        rule, columns = entry.latest_by, self.layout.columns(table)
        # Steps side by side are one row, which a later version replaces whole.
        key = [name for name in rule.per or self.layout.tables[table].key if not (entry.steps and name == STEP)]
        parts, converter = [], self._converter()
        for source in (each for each in self.sources[table] if self._same(table, each, rule)):
            # What is wrong with a file is said when its turn comes.
            with suppress(InputError):
                own, grids = self._opened(table, source)
                recast = self._recast(table, source, own or entry, Problems())
                for grid in grids:
                    for frame, _ in recast.frames(grid):
                        # Keys are compared as values, as one file may write 03/06/2027 and another 2027-06-03.
                        keys = (
                            converter.convert(frame[name], columns[name])[0].cast(pl.String).fill_null(frame[name])
                            if name in frame.columns
                            else pl.Series([None] * frame.height, dtype=pl.String)
                            for name in key
                        )
                        named = (each.alias(name) for name, each in zip(key, keys, strict=True))
                        parts.append(frame.select(ROW, VERSION, *named, pl.lit(source.label).alias(" file")))
        self._superseded[table] = {}
        if parts:
            rows = self._ranked(pl.concat(parts), rule, entry.zone_of(VERSION))
            old = rows.filter(pl.col(" rank") < pl.col(" rank").max().over(key)).unique([" file", ROW])
            self._superseded[table] = {str(file): each[ROW] for (file,), each in old.group_by(" file")}
            said = f"`{table}`: {old.height:,} row(s) were superseded by a later {quoted(rule.column)}"
            if rows.filter(pl.col(" rank") == pl.col(" rank").max().over(key))[" rank"].n_unique() > 1:
                said += "; a row that no later version gives again still stands"
            self.remarks[said] = None
        return self._superseded[table]

    def _same(self, table: str, source: Source, rule: LatestBy) -> bool:
        entry = self._entry(table, source)
        return entry is not None and entry.latest_by == rule

    def _ranked(self, rows: pl.DataFrame, rule: LatestBy, zone: str) -> pl.DataFrame:
        """Versions are put in order only if all are of the kind that most of them are."""
        read = {text: _version(text, rule, zone) for text in rows[VERSION].drop_nulls().unique().sort()}
        kinds = [each[0] for each in read.values() if each]
        usual = max(dict.fromkeys(kinds), key=kinds.count, default="")
        values = {text: each[1] for text, each in read.items() if each and each[0] == usual}
        order = {value: rank for rank, value in enumerate(sorted(set(values.values())))}
        ranks = {text: order[value] for text, value in values.items()}
        rank = (
            pl.col(VERSION).replace_strict(ranks, default=None, return_dtype=pl.Int64)
            if ranks
            else pl.lit(None, pl.Int64)
        )
        rows = rows.with_columns(rank.alias(" rank"))
        for (file,), bad in rows.filter(pl.col(" rank").is_null()).group_by(" file", maintain_order=True):
            self.problems.add_rows(str(file), rule.column, bad.unique(ROW), ROW, _unordered)
        return rows


def _version(text: str, rule: LatestBy, zone: str) -> tuple[str, Any] | None:
    """Its kind and its value. 1.10 may come before or after 1.9, so only whole numbers are put in order."""
    if rule.order:
        names = [each.casefold() for each in rule.order]
        return ("named", names.index(text.casefold())) if text.casefold() in names else None
    if parts := re.fullmatch(r"([^0-9]*?)([0-9]{1,20})(?:[.,]0+)?", text):
        return f"after {parts[1].casefold()}", Decimal(parts[2])
    with suppress(LanguageError):
        return "time", instant(text, zone)
    with suppress(LanguageError):
        return "date", read_date(text)
    return None


def _unordered(row: dict[str, Any]) -> tuple[str, str]:
    if row[VERSION] is None:
        return "the cell is empty", "fill in the row's version"
    hint = "list the versions, earliest first, under `order` in the mapping's `latest_by`"
    return f"it is not known whether {quoted(row[VERSION])} is earlier or later than the other versions", hint
