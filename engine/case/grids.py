"""Reads a source as text cells under their headings, a block of rows at a time."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import IO

import polars as pl
from attrs import frozen

from dassa.engine.case.layout import squashed
from dassa.engine.case.packing import UNREADABLE, unreadable
from dassa.engine.case.parquet import LONG_CELL, MAX_CELL_BYTES, measure
from dassa.engine.case.sources import MAX_FILE_BYTES, Source
from dassa.rules.problems import InputError, Problem

BLOCK_CHARACTERS = 2**24
BLOCK_ROWS = 200_000
BLOCK_CELLS = 2**21
MAX_ROWS = 500_000_000
MAX_COLUMNS = 500
MAX_ROW_CHARACTERS = 2**20
MAX_ZIPPED_PARQUET_BYTES = 2**29
TITLE_ROWS = 30
ROW = " row"
# Alone under a sheet's headings, this says that the table is given and has no rows.
NO_ROWS = "none"
_DELIMITERS = ",;\t|"
# Not through Excel, which would drop seconds and leading zeros.
_SAVE_AS_UTF8 = "export it again as UTF-8, or save it as UTF-8 from a text editor such as Notepad"
# Read as Windows-1252, these would garble a name: letters in UTF-8, or a word in another alphabet.
_NOT_WESTERN = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\x80-\xff]{4}|(?:[\x81-\x8f][@-~]){2}")

Cells = Sequence[str | None]


@frozen
class Grid:
    """`cells` has a text column named by each heading's position, and the spreadsheet row number.

    The first grid of a table has the rows that lie `above` its headings, in the same form.
    """

    headings: tuple[str, ...]
    heading_row: int
    cells: pl.DataFrame
    delimiter: str = ""
    encoding: str = ""
    problems: tuple[Problem, ...] = ()
    above: pl.DataFrame | None = None


def read_grids(source: Source, columns: Collection[str]) -> Iterator[Grid]:
    """At least one grid, however empty the table."""
    if source.size > MAX_FILE_BYTES:
        raise InputError([Problem(source.label, f"the file is larger than {MAX_FILE_BYTES:,} bytes", "split the case")])
    reader = {".parquet": _parquet, ".xlsx": _sheet}.get(source.suffix, _text)
    try:
        yield from reader(source, {squashed(name) for name in columns})
    except (*UNREADABLE, pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise InputError([unreadable(source.label, error)]) from None


def _check_size(source: Source, rows: int = 0, columns: int = 0) -> None:
    if rows > MAX_ROWS:
        raise InputError([Problem(source.label, f"the table has more than {MAX_ROWS:,} rows", "split the case")])
    if columns > MAX_COLUMNS:
        raise InputError([Problem(source.label, f"the table has more than {MAX_COLUMNS} columns", "remove the others")])


def _score(row: Cells, wanted: set[str]) -> int:
    return len(wanted & {squashed(cell) for cell in row[: MAX_COLUMNS + 1] if cell})


def _heading_row(source: Source, rows: Sequence[Cells], wanted: set[str]) -> int:
    """The row that names most of the table's columns; what lies above it is a title."""
    if not any(cell and cell.strip() for row in rows for cell in row):
        raise InputError([Problem(source.label, "the table is empty", "it needs at least its row of headings")])
    best = max(range(len(rows)), key=lambda index: _score(rows[index], wanted))
    _check_size(source, columns=len(rows[best]))
    return best


def _numbered(cells: pl.DataFrame, first_row: int) -> pl.DataFrame:
    renamed = cells.rename({name: str(index) for index, name in enumerate(cells.columns)})
    return renamed.with_columns(pl.int_range(first_row, first_row + cells.height, dtype=pl.Int64).alias(ROW))


def _parquet(source: Source, wanted: set[str]) -> Iterator[Grid]:
    with source.open() as stream:
        if not isinstance(stream, io.BufferedReader) and source.size > MAX_ZIPPED_PARQUET_BYTES:
            cause = f"a Parquet file in a zip may not be larger than {MAX_ZIPPED_PARQUET_BYTES:,} bytes"
            raise InputError([Problem(source.label, cause, "unzip it first")])
        data = stream if isinstance(stream, io.BufferedReader) else io.BytesIO(stream.read())
        measure(source.label, data, lambda name: squashed(name) in wanted)
        table = pl.scan_parquet(data)
        schema, rows = table.collect_schema(), table.select(pl.len()).collect().item()
        _check_size(source, rows, len(schema))
        known = [name for name in schema if squashed(name) in wanted]
        for start in range(0, max(rows, 1), BLOCK_ROWS):
            block = table.slice(start, BLOCK_ROWS).select(pl.col(known)).collect()
            # Parquet stores a repeated text once, and cleaning the column would write each out.
            if any(map(_has_long_text, block)):
                raise InputError([Problem(source.label, LONG_CELL)])
            text = block.cast(pl.String)
            cells = text.select(name if name in known else pl.lit(None, pl.String).alias(name) for name in schema)
            yield Grid(tuple(schema), 1, _numbered(cells, start + 2))


def _has_long_text(column: pl.Series) -> bool:
    if column.dtype in (pl.Categorical, pl.Enum, pl.Binary):
        column = column.unique().cast(pl.String)
    return column.dtype == pl.String and (column.str.len_bytes() > MAX_CELL_BYTES).any()


def _sheet(source: Source, wanted: set[str]) -> Iterator[Grid]:
    assert source.workbook
    sheets = [source.sheet] if source.sheet else source.workbook.filled_sheets or source.workbook.sheets[:1]
    if len(sheets) != 1:
        hint = "name each sheet after its table, or save each as a workbook of its own"
        raise InputError([Problem(source.label, "the workbook has several sheets", hint)])
    cells = source.workbook.cells(sheets[0])
    top = _heading_row(source, cells.head(TITLE_ROWS).rows(), wanted)
    body = cells[top + 1 :]
    if (
        body.count().sum_horizontal().item() == 1
        and squashed(body.select(pl.coalesce(pl.all()).max()).item()) == NO_ROWS
    ):
        body = body.clear()
    headings = tuple(cell or "" for cell in cells.row(top))
    yield Grid(headings, top + 1, _numbered(body, top + 2), above=_numbered(cells.head(top), 1))


def marked_encoding(start: bytes) -> str:
    """The encoding that a file's first bytes show; empty where they show none."""
    if start[:4] in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return "utf-32"
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig" if start.startswith(codecs.BOM_UTF8) else ""


def _not_text(source: Source) -> InputError:
    return InputError([Problem(source.label, "this is not a text file: it holds a NUL byte", _SAVE_AS_UTF8)])


def _encoding(source: Source) -> str:
    with source.open() as stream:
        block = stream.read(2**20)
        if block[:4] in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
            raise InputError([Problem(source.label, "this is a workbook or a zip, not text", "save it as .xlsx")])
        if marked := marked_encoding(block):
            return marked
        decoder = codecs.getincrementaldecoder("utf-8")()
        with suppress(UnicodeDecodeError):
            while block:
                if b"\0" in block:
                    raise _not_text(source)
                decoder.decode(block)
                block = stream.read(2**20)
            decoder.decode(b"", final=True)
            return "utf-8"
    with source.open() as stream:
        while block := stream.read(2**20):
            if _NOT_WESTERN.search(block):
                cause = "the text mixes two encodings, or is in a code page other than Windows-1252"
                raise InputError([Problem(source.label, cause, _SAVE_AS_UTF8)])
    return "cp1252"


def _text(source: Source, wanted: set[str]) -> Iterator[Grid]:
    encoding = _encoding(source)
    try:
        with io.TextIOWrapper(source.open(), encoding=encoding) as stream:
            blocks = _blocks(source, stream)
            delimiter, (*titles, headings), text = _split_headings(source, next(blocks, ""), wanted)
            heading_row = row = len(titles) + 1
            above: pl.DataFrame | None = _padded(titles, range(1, row), len(headings))
            while True:
                for cells, problems, last_row in _cells(source, text, delimiter, len(headings), row):
                    _check_size(source, row := last_row)
                    yield Grid(tuple(headings), heading_row, cells, delimiter, encoding, problems, above)
                    above = None
                if not (text := next(blocks, "")):
                    break
    except UnicodeError:
        cause = "the text mixes two encodings, or is not UTF-8, UTF-16 or Windows-1252"
        raise InputError([Problem(source.label, cause, _SAVE_AS_UTF8)]) from None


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
            raise _not_text(source)
        yield block + "".join(tail)


def _split_headings(source: Source, text: str, wanted: set[str]) -> tuple[str, list[list[str]], str]:
    """The delimiter, the rows down to the headings, and the text after them."""
    tries: dict[str, list[tuple[list[str], int]]] = {}
    for each in _DELIMITERS:
        stream, tries[each] = io.StringIO(text[:MAX_ROW_CHARACTERS]), []
        with suppress(csv.Error):
            for row in islice(csv.reader(stream, delimiter=each, skipinitialspace=True), TITLE_ROWS):
                tries[each].append((row, stream.tell()))
    delimiter = max(tries, key=lambda each: max((_score(row, wanted) for row, _ in tries[each]), default=0))
    rows = [row for row, _ in tries[delimiter]]
    if text and not rows:
        raise InputError([Problem(source.label, "a cell is too long to be part of a table")])
    top = _heading_row(source, rows, wanted)
    return delimiter, [*rows[:top], rows[top] or [""]], text[tries[delimiter][top][1] :]


def _padded(rows: Sequence[list[str]], numbers: Sequence[int], width: int) -> pl.DataFrame:
    schema = {str(index): pl.String for index in range(width)}
    cells = pl.DataFrame([row[:width] + [""] * (width - len(row)) for row in rows], schema=schema, orient="row")
    return cells.with_columns(pl.Series(ROW, numbers, pl.Int64))


def _cells(
    source: Source, text: str, delimiter: str, width: int, number: int
) -> Iterator[tuple[pl.DataFrame, tuple[Problem, ...], int]]:
    """The rows that follow row `number`, in one batch or more, each with the number of the last row read."""
    # Polars is many times quicker, but forgives broken quoting, cannot say which row is ragged,
    # and fills out every blank line to the table's width.
    if '"' not in text and text.count("\n") * width <= len(text) + BLOCK_CELLS:
        data = (delimiter.join(map(str, range(width))) + "\n" + text).encode()
        try:
            cells = pl.read_csv(data, separator=delimiter, infer_schema=False, quote_char=None)
        except pl.exceptions.PolarsError:
            pass
        else:
            yield _numbered(cells, number + 1), (), number + cells.height
            return
    rows: list[list[str]] = []
    numbers: list[int] = []
    problems: list[Problem] = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True, skipinitialspace=True):
            number += 1
            if len(row) > width and any(cell.strip() for cell in row[width:]):
                cause = f"the row has {len(row)} cells, and there are {width} headings"
                problems.append(
                    Problem(source.label, cause, f"put quotes round a value that holds `{delimiter}`", number)
                )
            elif any(row):
                rows.append(row)
                numbers.append(number)
            if len(rows) * width >= BLOCK_CELLS or len(problems) >= BLOCK_ROWS:
                yield _padded(rows, numbers, width), tuple(problems), number
                rows, numbers, problems = [], [], []
    except csv.Error:
        cause = "a quotation mark is out of place or never closed, or a cell is far too long"
        raise InputError(
            [*problems, Problem(source.label, cause, 'inside quotes, write " as ""', number + 1)]
        ) from None
    yield _padded(rows, numbers, width), tuple(problems), number
