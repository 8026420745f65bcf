"""Reads one table: matches its headings to the layout and types each column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from functools import cache, partial

import polars as pl
from attrs import Factory, define, field

from dassa.engine.case import moments, numbers
from dassa.engine.case.case import PLACE
from dassa.engine.case.cells import SETTING, Converter
from dassa.engine.case.date_order import DateOrder
from dassa.engine.case.grids import ROW, Grid, read_grids
from dassa.engine.case.layout import Column, Layout, squashed
from dassa.engine.case.mapping_reader import MappedReader
from dassa.engine.case.non_data_rows import tidied
from dassa.engine.case.problems import Problems
from dassa.engine.case.sources import TABLE_SUFFIXES, Source
from dassa.rules.problems import InputError, Problem, quoted

MAX_PROBLEMS = 100_000
EXCEL_ROWS = 2**20
# Tables whose rows may come from several files, so that each row says what a derivation should cite.
MANY_FILES = ("days", "dam_prices")
_FIGURE = rf"^([-+\u2212( ]|{numbers.SIGN})*[.,]?[0-9][0-9.,' ]*([eE][-+]?[0-9]+)?([ %)]|{numbers.SIGN}|MWh?)*$"
_ROW_NUMBERS = ("", "id", "index", "line", "no", "row", "rowid", "unnamed0")

Blocks = Iterator[pl.DataFrame]
Keep = Callable[[pl.DataFrame], pl.Series]


@define
class TableReader:
    layout: Layout
    lists: Mapping[str, tuple[str, ...]]
    problems: Problems
    # How the files were read, for the report.
    remarks: dict[str, None] = field(factory=dict)
    hashes: dict[str, str] = field(factory=dict)
    # The case's files, which may show the decimal mark of a table that does not show its own.
    neighbours: list[Source] = field(factory=list)
    # The columns of figures in published tables that are not known, and so cannot be checked: table and heading.
    unknown_figures: dict[tuple[str, str], None] = field(factory=dict)
    # By table and column, the times that have no seconds.
    rough_times: dict[tuple[str, str], pl.Series] = field(factory=dict)
    mapped: MappedReader | None = None
    # What keeps the opinion from being clean: a stage or "case", and a sentence.
    doubts: dict[tuple[str, str], None] = field(factory=dict)
    _marks: dict[str, set[str]] | None = None
    _dates: DateOrder = field(default=Factory(lambda self: DateOrder(self.layout), takes_self=True))

    def compare_files(self) -> None:
        """Once every file is read, lists the damage that shows only beside the others."""
        self.problems.extend(self._dates.problems())

    def empty(self, table: str) -> pl.DataFrame:
        return _empty(tuple(self.schema(table).items()))

    def schema(self, table: str) -> dict[str, pl.DataType]:
        columns = self.layout.columns(table)
        schema = {name: column.dtype(self.lists) for name, column in columns.items()}
        schema |= {f"{name}_sign": pl.String() for name, column in columns.items() if column.currency == "local"}
        schema |= {f"{name}_places": pl.Int32() for name, column in columns.items() if column.places}
        schema |= {f"{table}_table": pl.String()} if table in MANY_FILES else {}
        return {**schema, f"{table}_row": pl.Int64()}

    def read(self, table: str, source: Source, keep: Keep | None = None) -> Blocks:
        """Blocks of good rows. Each bad one is on the list of problems.

        `keep` is shown each block's columns of an auction's key, and chooses the rows that are worth typing.
        """
        columns, label = self.layout.columns(table), source.label
        if table == "parameters":
            columns["value"] = columns["value"].model_copy(update={"type": SETTING})
        seen: set[str] = set()
        cells = pl.DataFrame()
        try:
            for grid, originals in self._grids(table, source, columns):
                if self.problems.count(label) > MAX_PROBLEMS:
                    raise InputError([Problem(label, "so much is wrong that the rest was not read", column="all")])
                self.problems.extend(grid.problems)
                places = self._places(label, grid, columns)
                if self.layout.tables[table].stage:
                    self._note_unknown_figures(table, grid, places)
                cells = _named(grid.cells, places)
                converter = self._converter(label, grid, cells, columns, seen)
                cells = self._without_nulls(label, cells, columns, converter)
                self._note_dates(table, label, cells, columns)
                if grid.above is not None and grid.above.height:
                    self._check_titles(table, label, _named(grid.above, places), columns, converter)
                keys = [
                    converter.convert(cells[name], columns[name])[0].alias(name)
                    for name in PLACE
                    if keep and name in places
                ]
                kept = cells.filter(keep(pl.DataFrame(keys))) if keep and keys else cells
                yield self._typed(table, label, kept, columns, converter, originals)
            if cells.height and source.suffix != ".parquet":
                self._check_last_row(table, label, cells.row(-1, named=True))
        except InputError as error:
            self.problems.extend(error.problems)

    def _grids(
        self, table: str, source: Source, columns: Mapping[str, Column]
    ) -> Iterator[tuple[Grid, dict[str, str]]]:
        """Each with the file's own heading for any column that has another name there."""
        if self.mapped:
            return self.mapped.grids(table, source)
        dated = {squashed(name) for name, column in columns.items() if column.is_dated}
        grids = tidied(source, read_grids(source, columns), lambda each: squashed(each) in dated, self.remarks)
        return ((grid, {}) for grid in grids)

    def _places(self, label: str, grid: Grid, columns: Mapping[str, Column]) -> dict[str, str]:
        """Each of the table's columns that is there, with its name in the grid."""
        names = {squashed(name): name for name in columns}
        places: dict[str, str] = {}
        others: dict[str, str] = {}
        for index, heading in enumerate(grid.headings):
            name = names.get(squashed(heading))
            if name in places:
                raise InputError(
                    [Problem(label, "two columns have this heading", "keep the right one", grid.heading_row, name)]
                )
            if name:
                places[name] = str(index)
            elif heading := heading.strip():
                others[squashed(re.split(r"[(\[]", heading[:100])[0])] = heading
                self.remarks[f"{label}: the column {quoted(heading)} is not known, and was ignored"] = None
            else:
                self._check_unheaded(label, grid, index)
        for name, column in columns.items():
            close = [others[each] for each in get_close_matches(squashed(name), others, n=1, cutoff=0.85)]
            if name not in places and (close or not column.optional):
                cause = "the column is missing" if not column.optional else f"{quoted(close[0])} is nearly this heading"
                hint = f"add it: {column.about}"
                if close:
                    hint = f"should {quoted(close[0])} be `{name}`? Only if it means the same, in the same unit: "
                    hint += column.about
                if len(places) < 2 <= len(columns) - 1:
                    cause, hint = "no row of headings was found", f"the columns are {', '.join(columns)}"
                    raise InputError([Problem(label, cause, hint, grid.heading_row)])
                self.problems.extend([Problem(label, cause, hint, grid.heading_row, name)])
        if grid.encoding == "cp1252":
            self.remarks[f"{label}: the text is not UTF-8, and was read as Windows-1252"] = None
        return places

    def _note_unknown_figures(self, table: str, grid: Grid, places: Mapping[str, str]) -> None:
        """A column that only numbers the rows, or says where they belong, publishes no result."""
        columns = (each for name in self.layout.tables for each in self.layout.columns(name).items())
        placing = {
            squashed(name) for name, column in columns if name in PLACE or column.type not in ("number", "integer")
        }
        for index, heading in enumerate(grid.headings):
            if str(index) not in places.values() and squashed(heading) not in placing:
                cells = grid.cells[str(index)].str.strip_chars()
                counts = squashed(heading) in _ROW_NUMBERS and (cells.cast(pl.Int64, strict=False).diff() > 0).all()
                if cells.str.contains(_FIGURE).any() and not (counts and cells.str.contains("^[0-9]*$").all()):
                    self.unknown_figures[table, heading.strip() or f"no. {index + 1}"] = None

    def _check_unheaded(self, label: str, grid: Grid, index: int) -> None:
        cells = grid.cells[str(index)].str.strip_chars()
        if cells.str.len_bytes().max():
            self.remarks[f"{label}: column {index + 1} has values but no heading, and was ignored"] = None
            # An unquoted 1,050 pushes the rest of its row along by one.
            if grid.delimiter == "," and index and grid.headings[index - 1].strip():
                cause = f"column {index + 1} has a number and no heading, so a comma may have split a value"
                hint = "put quotes round the value; only if nothing was split, give the column a heading"
                pushed = grid.cells.filter(cells.str.contains(r"^-?[0-9.]+$"))
                self.problems.add_rows(label, "", pushed, ROW, lambda _: (cause, hint))

    def _check_titles(
        self, table: str, label: str, titles: pl.DataFrame, columns: Mapping[str, Column], converter: Converter
    ) -> None:
        """A sort that takes in the headings leaves rows of the table above them."""
        if titles.height:
            self.remarks[f"{label}: what lies above the headings was taken for a title, and ignored"] = None
        if any(each.type not in ("text", SETTING) and not each.optional for each in columns.values()):
            filled = titles.filter(pl.sum_horizontal(pl.all().is_not_null()) > 2)
            rows = TableReader(self.layout, self.lists, Problems())._typed(table, label, filled, columns, converter, {})
            said = "this row of the table lies above its headings", "move the headings to the top"
            self.problems.add_rows(label, "", rows, f"{table}_row", lambda _: said)

    def _check_last_row(self, table: str, label: str, last: Mapping[str, str]) -> None:
        row = int(last[ROW])
        if row == EXCEL_ROWS:
            cause = "the table ends on Excel's last row, so it has probably been cut short"
            hint = "export it without Excel; if it is whole, add a blank row above its headings"
            raise InputError([Problem(label, cause, hint, row)])
        key = self.layout.tables[table].key
        if len(key) == 1 and (squashed(last.get(key[0]) or "-x") in ("total", "totals", "grandtotal", "")):
            raise InputError([Problem(label, f"{quoted(last[key[0]])} is not a row of the table", "delete it", row)])

    def _converter(
        self, label: str, grid: Grid, cells: pl.DataFrame, columns: Mapping[str, Column], seen: set[str]
    ) -> Converter:
        figures = [cells[name] for name in cells.columns if name != ROW and columns[name].type in ("number", SETTING)]
        mark = self._decimal_mark(grid.delimiter, figures, seen)
        if mark == ",":
            self.remarks[f"{label}: commas were read as decimal marks"] = None
        grouped = mark == "," and any(each.str.contains(numbers.POINTS_AS_THOUSANDS).any() for each in figures)
        return Converter(self.lists, self.layout.spellings, mark, grouped)

    def _decimal_mark(self, delimiter: str, figures: list[pl.Series], seen: set[str]) -> str | None:
        """`seen` holds the marks that this table has shown so far."""
        has_commas = any(each.str.contains(",", literal=True).any() for each in figures)
        if delimiter in (",", "") and not (has_commas or seen):
            return "."
        for each in figures:
            seen |= numbers.decimal_marks(each)
        if len(seen) > 1:
            # The cells that have the other mark are refused. Semicolons are used where the mark is a comma.
            return "," if delimiter == ";" else "."
        marks = seen
        if not seen and delimiter != "," and any(each.str.contains("[.,]").any() for each in figures):
            marks = self._marks_elsewhere(delimiter) or (set() if has_commas or delimiter == ";" else {"."})
        return next(iter(marks)) if len(marks) == 1 else None

    def _marks_elsewhere(self, delimiter: str) -> set[str]:
        """What the first rows of the case's tables with this delimiter show."""
        if self._marks is None:
            self._marks = {}
            tables = {squashed(name): name for name in self.layout.tables}
            for source in self.neighbours:
                if squashed(source.stem) in tables and source.suffix in TABLE_SUFFIXES:
                    columns = self.layout.columns(tables[squashed(source.stem)])
                    figures = {squashed(name) for name, column in columns.items() if column.type == "number"}
                    with suppress(InputError):
                        grid = next(read_grids(source, columns))
                        places = (str(n) for n, heading in enumerate(grid.headings) if squashed(heading) in figures)
                        marks = (numbers.decimal_marks(grid.cells[place].str.strip_chars()) for place in places)
                        self._marks.setdefault(grid.delimiter, set()).update(*marks)
        return self._marks.get(delimiter, set())

    def _typed(
        self,
        table: str,
        label: str,
        cells: pl.DataFrame,
        columns: Mapping[str, Column],
        converter: Converter,
        originals: Mapping[str, str],
    ) -> pl.DataFrame:
        cells = self._without_scraps(label, cells, columns)
        typed = {f"{table}_row": cells[ROW]}
        good = pl.repeat(True, cells.height, eager=True)
        for name, column in columns.items():
            if name not in cells.columns:
                good = good if column.optional else good & False
                continue
            typed[name], faults = converter.convert(cells[name], column)
            needed = not (column.optional or column.blank)
            if faults or (needed and cells[name].null_count()):
                bad = cells[name].is_in(list(faults)).fill_null(needed)
                good &= ~bad
                said = {text: (fault.cause, fault.hint) for text, fault in faults.items()}
                empty = "the cell is empty", f"fill it in: {column.about}"
                offenders = cells.filter(bad).select(ROW, text=name)
                self.problems.add_rows(label, originals.get(name, name), offenders, ROW, partial(_said, said, empty))
            if column.currency == "local":
                sign = cells[name].str.extract(f"({numbers.SIGN})").str.to_uppercase()
                typed[f"{name}_sign"] = sign.replace({"€": "EUR", "£": "GBP"})
            if column.places:
                shown = cells[name].str.extract(f"[{converter.mark or '.'}]([0-9]+)[^0-9]*$")
                typed[f"{name}_places"] = shown.str.len_bytes().cast(pl.Int32)
            if column.type == "time":
                self._note_times(table, label, column, cells[name], typed[name])
        schema = self.schema(table)
        if table in MANY_FILES:
            typed[f"{table}_table"] = pl.repeat(table, cells.height, dtype=pl.String, eager=True)
        frame = pl.DataFrame(typed).filter(good)
        return frame.select(
            name if name in typed else pl.lit(None, dtype).alias(name) for name, dtype in schema.items()
        )

    def _without_nulls(
        self, label: str, cells: pl.DataFrame, columns: Mapping[str, Column], converter: Converter
    ) -> pl.DataFrame:
        for name in cells.drop(ROW).columns:
            if nulls := converter.nulls(cells[name], columns[name]):
                self.remarks[f"{label}: {', '.join(map(quoted, nulls))} in `{name}` was read as an empty cell"] = None
                cells = cells.with_columns(pl.col(name).replace(nulls, None))
        return cells

    def _without_scraps(self, label: str, cells: pl.DataFrame, columns: Mapping[str, Column]) -> pl.DataFrame:
        """A row that lacks most of its cells is one problem, and filling it in is seldom the remedy."""
        needed = [name for name in cells.drop(ROW).columns if not (columns[name].optional or columns[name].blank)]
        if len(needed) < 3 or not any(cells[name].has_nulls() for name in needed):
            return cells
        scrap = pl.sum_horizontal(pl.col(needed).is_null()) * 2 > len(needed)
        cause = "most of the row is empty, so it seems to be a total, a note or a trailer, or to be cut short"
        hint = "delete it if it is no data; otherwise get the whole row"
        self.problems.add_rows(label, "", cells.filter(scrap), ROW, lambda _: (cause, hint))
        return cells.filter(~scrap)

    def _note_dates(self, table: str, label: str, cells: pl.DataFrame, columns: Mapping[str, Column]) -> None:
        for name in cells.drop(ROW).columns:
            dated = columns[name].is_dated or columns[name].type == SETTING
            if dated and self._dates.gather(table, label, name, cells):
                self.remarks[f"{label}: dates such as 01/02/2027 were read day first"] = None

    def _note_times(self, table: str, label: str, column: Column, cells: pl.Series, times: pl.Series) -> None:
        name = cells.name
        if not cells.str.contains(moments.OFFSET).all():
            self.remarks[f"{label}: times in `{name}` with no offset were read as Irish time, not as UTC"] = None
        short = cells.str.contains(moments.NO_SECONDS)
        if not short.any():
            return
        exact = short & (cells.str.contains(moments.ON_THE_MINUTE) | column.scheduled)
        if exact.any():
            self.remarks[f"{label}: some times in `{name}` have no seconds, and were read as on the minute"] = None
        if len(rough := times.filter(short & ~exact).drop_nulls()):
            self.remarks[f"{label}: some times in `{name}` have no seconds, so what turns on them is unchecked"] = None
            self.rough_times[table, name] = pl.concat([self.rough_times.get((table, name), rough), rough]).unique()


def _said(faults: Mapping[str, tuple[str, str]], empty: tuple[str, str], row: Mapping[str, str]) -> tuple[str, str]:
    return faults.get(row["text"], empty)


@cache
def _empty(schema: tuple[tuple[str, pl.DataType], ...]) -> pl.DataFrame:
    return pl.DataFrame(schema=dict(schema))


def _named(cells: pl.DataFrame, places: Mapping[str, str]) -> pl.DataFrame:
    """The table's own columns, trimmed, without the rows that are blank."""
    trimmed = cells.select(ROW, *(pl.col(place).str.strip_chars().alias(name) for name, place in places.items()))
    named = trimmed.with_columns(pl.when(pl.col(name).str.len_bytes() > 0).then(name) for name in places)
    return named.filter(pl.any_horizontal(pl.lit(False), *(pl.col(name).is_not_null() for name in places)))
