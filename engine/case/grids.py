"""Reads a source as text cells under their headings, a block of rows at a time."""

from __future__ import annotations

import codecs
import csv
import io
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import IO

import polars as pl
from attrs import frozen

from dassa.engine.case.layout import squashed
from dassa.engine.case.sources import UNREADABLE, Source, unreadable, workbook_bytes
from dassa.rules.problems import InputError, Problem

BLOCK_CHARACTERS = 2**24
BLOCK_ROWS = 200_000
MAX_COLUMNS = 500
MAX_ROW_CHARACTERS = 2**20
TITLE_ROWS = 30
ROW = " row"
_DELIMITERS = ",;\t|"


@frozen
class Grid:
    """`cells` has a text column named by each heading's position, and the spreadsheet row number."""

    headings: tuple[str, ...]
    heading_row: int
    cells: pl.DataFrame
    delimiter: str = ""
    encoding: str = ""
    problems: tuple[Problem, ...] = ()


def read_grids(source: Source, columns: Collection[str]) -> Iterator[Grid]:
    """At least one grid, however empty the table."""
    reader = {".parquet": _parquet, ".xlsx": _sheet}.get(source.suffix, _text)
    try:
        yield from reader(source, {squashed(name) for name in columns})
    except (*UNREADABLE, pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise InputError([unreadable(source.label, error)]) from None


def _score(row: Sequence[str | None], wanted: set[str]) -> int:
    return len(wanted & {squashed(cell) for cell in row if cell})


def _heading_row(source: Source, rows: Sequence[Sequence[str | None]], wanted: set[str]) -> int:
    """The row that names most of the table's columns; what lies above it is a title."""
    if not any(cell and cell.strip() for row in rows for cell in row):
        raise InputError([Problem(source.label, "the table is empty", "it needs at least its row of headings")])
    best = max(range(len(rows)), key=lambda index: _score(rows[index], wanted))
    if len(rows[best]) > MAX_COLUMNS:
        raise InputError([Problem(source.label, f"the table has more than {MAX_COLUMNS} columns", "remove the others")])
    return best


def _numbered(cells: pl.DataFrame, first_row: int) -> pl.DataFrame:
    renamed = cells.rename({name: str(index) for index, name in enumerate(cells.columns)})
    return renamed.with_columns(pl.int_range(first_row, first_row + cells.height, dtype=pl.Int64).alias(ROW))


def _parquet(source: Source, wanted: set[str]) -> Iterator[Grid]:
    with source.open() as stream:
        table = pl.scan_parquet(stream if isinstance(stream, io.BufferedReader) else stream.read())
        schema = table.collect_schema()
        if len(schema) > MAX_COLUMNS:
            raise InputError([Problem(source.label, f"the table has more than {MAX_COLUMNS} columns")])
        text = table.select(
            (pl.col(name) if squashed(name) in wanted else pl.lit(None)).cast(pl.String).alias(name) for name in schema
        )
        for start in range(0, max(table.select(pl.len()).collect().item(), 1), BLOCK_ROWS):
            yield Grid(tuple(schema), 1, _numbered(text.slice(start, BLOCK_ROWS).collect(), start + 2))


def _sheet(source: Source, wanted: set[str]) -> Iterator[Grid]:
    import fastexcel

    try:
        book = fastexcel.read_excel(workbook_bytes(source))
        if source.sheet is None and len(book.sheet_names) > 1:
            hint = "keep one sheet, or give one workbook with a sheet for each table as the case"
            raise InputError([Problem(source.label, "the workbook has several sheets", hint)])
        cells = book.load_sheet(source.sheet or 0, header_row=None, skip_rows=0, dtypes="string").to_polars()
    except fastexcel.FastExcelError as error:
        raise InputError([unreadable(source.label, error)]) from None
    top = _heading_row(source, cells.head(TITLE_ROWS).rows(), wanted)
    yield Grid(tuple(cell or "" for cell in cells.row(top)), top + 1, _numbered(cells[top + 1 :], top + 2))


def _encoding(source: Source) -> str:
    with source.open() as stream:
        block = stream.read(2**20)
        if block[:4] in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
            return "utf-32"
        if block[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            return "utf-16"
        if block[:4] == b"PK\x03\x04":
            raise InputError([Problem(source.label, "this is a workbook or a zip, not text", "name it .xlsx")])
        if b"\0" in block[:2]:
            return "utf-16-le" if block[0] else "utf-16-be"
        decoder, marked = codecs.getincrementaldecoder("utf-8")(), block.startswith(codecs.BOM_UTF8)
        try:
            while block and not marked:
                decoder.decode(block)
                block = stream.read(2**20)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return "cp1252"
    return "utf-8-sig"


def _text(source: Source, wanted: set[str]) -> Iterator[Grid]:
    encoding = _encoding(source)
    try:
        with io.TextIOWrapper(source.open(), encoding=encoding) as stream:
            blocks = _blocks(source, stream)
            text = next(blocks, "")
            delimiter, row, headings, text = _split_headings(source, text, wanted)
            heading_row = row
            while True:
                cells, problems = _cells(source, text, delimiter, len(headings), row + 1)
                yield Grid(headings, heading_row, _numbered(cells, row + 1), delimiter, encoding, problems)
                row += cells.height
                if not (text := next(blocks, "")):
                    break
    except UnicodeError:
        hint = "save it from Excel as CSV UTF-8"
        raise InputError([Problem(source.label, "the text is not UTF-8, UTF-16 or Windows-1252", hint)]) from None


def _blocks(source: Source, stream: IO[str]) -> Iterator[str]:
    """The text in pieces that end with a whole row."""
    while block := stream.read(BLOCK_CHARACTERS):
        tail, quotes = [], block.count('"')
        size = 0
        while size < MAX_ROW_CHARACTERS and (line := stream.readline(MAX_ROW_CHARACTERS)):
            tail.append(line)
            size, quotes = size + len(line), quotes + line.count('"')
            if quotes % 2 == 0:
                break
        if tail and len(tail[-1]) >= MAX_ROW_CHARACTERS:
            raise InputError([Problem(source.label, f"a row is longer than {MAX_ROW_CHARACTERS:,} characters")])
        if "\0" in block:
            raise InputError([Problem(source.label, "this is not a text file", "save it from Excel as CSV UTF-8")])
        yield block + "".join(tail)


def _split_headings(source: Source, text: str, wanted: set[str]) -> tuple[str, int, tuple[str, ...], str]:
    lines = list(islice(io.StringIO(text[:MAX_ROW_CHARACTERS]), TITLE_ROWS))
    try:
        tries = {each: [next(csv.reader([line], delimiter=each), []) for line in lines] for each in _DELIMITERS}
    except csv.Error:
        raise InputError([Problem(source.label, "a cell is too long to be part of a table")]) from None
    delimiter = max(tries, key=lambda each: max((_score(row, wanted) for row in tries[each]), default=0))
    top = _heading_row(source, tries[delimiter], wanted)
    return delimiter, top + 1, tuple(tries[delimiter][top]), text[sum(map(len, lines[: top + 1])) :]


def _cells(
    source: Source, text: str, delimiter: str, width: int, first_row: int
) -> tuple[pl.DataFrame, tuple[Problem, ...]]:
    schema = {str(index): pl.String for index in range(width)}
    # Polars is many times quicker, but forgives broken quoting and cannot say which row is ragged.
    if '"' not in text:
        try:
            data = (delimiter.join(schema) + "\n" + text).encode()
            return pl.read_csv(data, separator=delimiter, infer_schema=False, quote_char=None), ()
        except pl.exceptions.PolarsError:
            pass
    rows: list[list[str]] = []
    problems = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True, skipinitialspace=True):
            if any(cell.strip() for cell in row[width:]):
                cause = f"the row has {len(row)} cells, and there are {width} headings"
                hint = f"put quotes round a value that holds `{delimiter}`"
                problems.append(Problem(source.label, cause, hint, first_row + len(rows)))
                row = []
            rows.append(row[:width] + [""] * (width - len(row)))
    except csv.Error:
        cause, hint = "a quotation mark is out of place or never closed", 'inside quotes, write " as ""'
        raise InputError([*problems, Problem(source.label, cause, hint, first_row + len(rows))]) from None
    return pl.DataFrame(rows, schema=schema, orient="row"), tuple(problems)
