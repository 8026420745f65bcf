"""Reads one table: matches its headings to the layout and types each column."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from difflib import get_close_matches

import polars as pl
from attrs import define, field

from dassa.engine.case import moments, numbers
from dassa.engine.case.cells import Converter
from dassa.engine.case.grids import ROW, Grid, read_grids
from dassa.engine.case.layout import Column, Layout, squashed
from dassa.engine.case.problems import Problems
from dassa.engine.case.sources import Source
from dassa.rules.problems import InputError, Problem, quoted

MAX_ROWS = 500_000_000


@define
class TableReader:
    layout: Layout
    lists: Mapping[str, tuple[str, ...]]
    problems: Problems
    # How the files were read, for the report.
    remarks: dict[str, None] = field(factory=dict)
    # The decimal marks seen so far in files with each delimiter.
    _marks: dict[str, set[str]] = field(factory=dict)

    def empty(self, table: str) -> pl.DataFrame:
        columns = self.layout.columns(table)
        schema = {name: column.dtype(self.lists) for name, column in columns.items()}
        signs = {f"{name}_sign": pl.String() for name, column in columns.items() if column.currency == "local"}
        return pl.DataFrame(schema={**schema, **signs, f"{table}_row": pl.Int64()})

    def read(self, table: str, source: Source) -> Iterator[pl.DataFrame]:
        """Blocks of good rows. Each bad one is on the list of problems."""
        columns = self.layout.columns(table)
        seen: set[str] = set()
        try:
            for grid in read_grids(source, columns):
                self.problems.extend(grid.problems)
                if grid.cells.height and grid.cells[ROW][-1] > MAX_ROWS:
                    raise InputError([Problem(source.label, f"the table has more than {MAX_ROWS:,} rows", "split it")])
                cells = self._named(source.label, grid, columns)
                mark = self._decimal_mark(source.label, grid, cells, columns, seen)
                yield self._typed(table, source.label, cells, columns, mark)
        except InputError as error:
            self.problems.extend(error.problems)

    def _named(self, label: str, grid: Grid, columns: Mapping[str, Column]) -> pl.DataFrame:
        names = {squashed(name): name for name in columns}
        places: dict[str, str] = {}
        others = []
        for index, heading in enumerate(grid.headings):
            name = names.get(squashed(heading))
            if name in places:
                raise InputError([Problem(label, "two columns have this heading", "keep one", grid.heading_row, name)])
            if name:
                places[name] = str(index)
            elif heading.strip():
                others.append(heading.strip())
                self.remarks[f"{label}: the column {quoted(heading.strip())} is not known, and was ignored"] = None
            elif grid.cells[str(index)].str.strip_chars().str.len_bytes().max():
                self.remarks[f"{label}: column {index + 1} has values but no heading, and was ignored"] = None
        for name, column in columns.items():
            close = get_close_matches(name, [other.lower() for other in others], n=1, cutoff=0.85)
            if name not in places and (close or not column.optional):
                cause = "the column is missing" if not column.optional else f"{quoted(close[0])} is nearly this heading"
                hint = f"should {quoted(close[0])} be `{name}`?" if close else f"add it: {column.about}"
                if len(places) < 2 <= len(columns) - 1:
                    cause, hint = "no row of headings was found", f"the columns are {', '.join(columns)}"
                    raise InputError([Problem(label, cause, hint, grid.heading_row)])
                self.problems.extend([Problem(label, cause, hint, grid.heading_row, name)])
        if grid.encoding == "cp1252":
            self.remarks[f"{label}: the text is not UTF-8, and was read as Windows-1252"] = None
        cells = grid.cells.select(
            ROW, *(pl.col(place).str.strip_chars().replace("", None).alias(name) for name, place in places.items())
        )
        return cells.filter(pl.any_horizontal(pl.lit(False), *(pl.col(name).is_not_null() for name in places)))

    def _decimal_mark(
        self, label: str, grid: Grid, cells: pl.DataFrame, columns: Mapping[str, Column], seen: set[str]
    ) -> str | None:
        figures = [cells[name] for name in cells.columns if name != ROW and columns[name].type == "number"]
        has_commas = any(each.str.contains(",", literal=True).any() for each in figures)
        if not has_commas and not seen and grid.delimiter != ";":
            others = self._marks.setdefault(grid.delimiter, set())
            if "," not in others:
                return "."
        for each in figures:
            seen |= numbers.decimal_marks(each)
        others = self._marks.setdefault(grid.delimiter, set())
        others |= seen
        # A spreadsheet separates with semicolons because the comma is its decimal mark.
        marks = seen or (others if grid.delimiter != "," else set())
        marks = marks or ({","} if has_commas and grid.delimiter == ";" else set())
        if len(marks) > 1 and grid.delimiter != ";":
            marks = seen & {"."}
        elif len(seen) > 1:
            marks = {","}
        if marks == {","}:
            self.remarks[f"{label}: commas were read as decimal marks"] = None
        return next(iter(marks)) if len(marks) == 1 else None

    def _typed(
        self, table: str, label: str, cells: pl.DataFrame, columns: Mapping[str, Column], mark: str | None
    ) -> pl.DataFrame:
        converter = Converter(self.lists, self.layout.spellings, mark)
        typed = {f"{table}_row": cells[ROW]}
        good = pl.repeat(True, cells.height, eager=True)
        for name, column in columns.items():
            if name not in cells.columns:
                good &= column.optional
                continue
            typed[name], faults = converter.convert(cells[name], column)
            bad = cells[name].is_in(list(faults)).fill_null(False)
            if not (column.optional or column.blank):
                bad |= cells[name].is_null()
            if bad.any():
                good &= ~bad
                said = {text: (fault.cause, fault.hint) for text, fault in faults.items()}
                empty = "the cell is empty", f"fill it in: {column.about}"
                offenders = cells.filter(bad).select(ROW, text=name)
                self.problems.add_rows(label, name, offenders, ROW, lambda row, s=said, e=empty: s.get(row["text"], e))  # type: ignore[misc]
            if column.currency == "local":
                sign = cells[name].str.extract(f"({numbers.SIGN})").str.to_uppercase()
                typed[f"{name}_sign"] = sign.replace({"€": "EUR", "£": "GBP"})
            self._remark_on_dates(label, name, column, cells[name])
        schema = self.empty(table).schema
        frame = pl.DataFrame(typed).filter(good)
        return frame.select(
            name if name in typed else pl.lit(None, dtype).alias(name) for name, dtype in schema.items()
        )

    def _remark_on_dates(self, label: str, name: str, column: Column, cells: pl.Series) -> None:
        if column.type in ("date", "time", "month") and cells.str.contains(moments.DAY_FIRST).any():
            self.remarks[f"{label}: dates such as 01/02/2027 were read day first"] = None
        if column.type == "time" and cells.str.contains(r"^[^:]*:[0-9]{2}([^:0-9]|$)").any():
            self.remarks[f"{label}: some times in `{name}` have no seconds, and were read as on the minute"] = None
