"""Reads a workbook's sheets as text.

fastexcel does the reading. It takes #N/A for an empty cell, keeps nine decimal places, and sets aside memory
for every cell up to the furthest one, so each sheet's XML is surveyed first.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO, TYPE_CHECKING
from xml.etree import ElementTree

import polars as pl

from dassa.engine.case.packing import UNREADABLE, check_packing, unreadable
from dassa.rules.problems import InputError, Problem

if TYPE_CHECKING:
    import fastexcel

MAX_WORKBOOK_BYTES = 2**29
MAX_SHEET_CELLS = 25_000_000
# A workbook is a template if it has this defined name or the first of these sheets.
TEMPLATE_MARK = "dassa_template"
GUIDE_SHEETS = ("How to fill this in", "Columns explained", "Choices")
# These stand for cells that look empty to a program and not to a person.
UNCALCULATED = "#UNCALCULATED!"
MERGED = "#MERGED!"

_PIECE = 2**23
_TAG = r"(?:\w+:)?"
_CELL = rf"<{_TAG}c(?:\s[^>]*[^/>])?>(?s:.*?)</{_TAG}c>"
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}(?!\2")[0-9]+"')
_CONTENT = re.compile(rf"<{_TAG}(?:v|f|is)[\s>]".encode())
_CSV_HINT = "have the table exported as a CSV file, not through Excel"


class Workbook:
    def __init__(self, file: str, opener: Callable[[], IO[bytes]], size: int) -> None:
        self.file, self._open, self._size = file, opener, size
        self._surveyed: dict[str, pl.DataFrame] = {}

    @property
    def sheets(self) -> list[str]:
        """Those that may hold a table. In a template, a sheet that was not filled in is no table."""
        if not self.is_template:
            return list(self._parts)
        return [name for name in self._parts if name not in GUIDE_SHEETS and self._is_filled(name)]

    @cached_property
    def filled_sheets(self) -> list[str]:
        """Those with anything on them."""
        with self._reading(self.file):
            return [name for name in self.sheets if _CONTENT.search(self._archive.read(self._parts[name]))]

    @property
    def counts_from_1904(self) -> bool:
        return any(each.get("date1904") in ("1", "true") for each in self._index.iterfind("{*}workbookPr"))

    @property
    def _is_calculated(self) -> bool:
        """A program that writes formulas stores 0 for each, and leaves it to Excel to work them out."""
        settings = self._index.find("{*}calcPr")
        if settings is None or settings.get("calcOnSave") in ("0", "false"):
            return False
        return settings.get("fullCalcOnLoad") not in ("1", "true")

    @property
    def is_template(self) -> bool:
        names = {each.get("name") for each in self._index.iterfind(".//{*}definedName")}
        return TEMPLATE_MARK in names or GUIDE_SHEETS[0] in self._parts

    def cells(self, sheet: str) -> pl.DataFrame:
        """The sheet from its first row and its first filled column."""
        if sheet in self._surveyed:
            return self._surveyed.pop(sheet)
        label = f"{self.file}, sheet {sheet}"
        with self._reading(label):
            mends = self._survey(label, self._archive.read(self._parts[sheet]))
            if mends is None:
                return pl.DataFrame()
            loaded = self._reader.load_sheet(sheet, header_row=None, skip_rows=0, dtypes="string")
            return _mended(loaded.to_polars(), [each.absolute_index + 1 for each in loaded.selected_columns], mends)

    def _is_filled(self, sheet: str) -> bool:
        cells = self._surveyed[sheet] = self.cells(sheet)
        if cells.is_empty():
            return False
        rows = cells.filter(pl.any_horizontal(pl.all().str.strip_chars() != ""))
        return rows.height > 1 or not all(cell.isidentifier() for row in rows.rows() for cell in row if cell)

    @contextmanager
    def _reading(self, label: str) -> Iterator[None]:
        import fastexcel

        faults = fastexcel.FastExcelError, ElementTree.ParseError, LookupError, ValueError, pl.exceptions.PolarsError
        try:
            yield
        except (*UNREADABLE, *faults) as error:
            raise InputError([unreadable(label, error)]) from None

    @cached_property
    def _data(self) -> bytes:
        with self._open() as stream:
            return stream.read()

    @cached_property
    def _archive(self) -> zipfile.ZipFile:
        if self._size > MAX_WORKBOOK_BYTES:
            raise InputError([Problem(self.file, f"it is larger than {MAX_WORKBOOK_BYTES:,} bytes", _CSV_HINT)])
        archive = zipfile.ZipFile(io.BytesIO(self._data))
        check_packing(self.file, archive, MAX_WORKBOOK_BYTES)
        return archive

    @cached_property
    def _reader(self) -> fastexcel.ExcelReader:
        import fastexcel

        return fastexcel.read_excel(self._data)

    def _xml(self, part: str) -> ElementTree.Element:
        with self._reading(self.file), self._archive.open(part) as stream:
            return ElementTree.fromstring(stream.read(_PIECE))

    @cached_property
    def _index(self) -> ElementTree.Element:
        return self._xml("xl/workbook.xml")

    @cached_property
    def _parts(self) -> dict[str, str]:
        targets = {each.get("Id"): each.get("Target", "") for each in self._xml("xl/_rels/workbook.xml.rels")}
        return {
            sheet.get("name", ""): f"xl/{targets.get(link, '').removeprefix('/').removeprefix('xl/')}"
            for sheet in self._index.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }

    @cached_property
    def _text_sizes(self) -> pl.Series:
        """The length of each shared text. A cell holds only its number, so a small file can stand for a great deal."""
        parts = [name for name in self._archive.namelist() if name.lower() == "xl/sharedstrings.xml"]
        xml = self._archive.read(parts[0]) if parts else b""
        stated = re.search(rb'uniqueCount="([0-9]+)"', xml[:2000])
        if stated and int(stated[1]) > len(xml):
            raise ValueError(stated[1])
        texts = _matches(xml, b"si>", rf"<{_TAG}si/>|<{_TAG}si>(?s:.*?)</{_TAG}si>")
        return pl.concat([pl.Series([], dtype=pl.Int64), *(each.str.len_bytes().cast(pl.Int64) for each in texts)])

    def _survey(self, label: str, xml: bytes) -> pl.DataFrame | None:
        """The row, column and true text of each cell that fastexcel would misread; None for an empty sheet."""
        sizes = self._text_sizes
        pieces = [_described(each, calculated=self._is_calculated) for each in _matches(xml, b"row>", _CELL)]
        cells = pl.concat(pieces or [_described(pl.Series([], dtype=pl.String))])
        if cells.is_empty():
            return None
        if cells["row"].has_nulls():
            raise InputError([Problem(label, "its cells have no addresses", "open it in Excel and save it again")])
        first, last, height = cells.select(pl.min("column"), last=pl.max("column"), height=pl.max("row")).row(0)
        if height * (last - first + 1) > MAX_SHEET_CELLS:
            cause = f"it reaches row {height:,} and column {last:,}; the limit is {MAX_SHEET_CELLS:,} cells"
            raise InputError([Problem(label, cause, f"delete any stray cell far from the table, or {_CSV_HINT}")])
        if sizes.gather(cells["shared"].drop_nulls()).sum() > MAX_WORKBOOK_BYTES:
            raise InputError([Problem(label, f"its text comes to more than {MAX_WORKBOOK_BYTES:,} bytes", _CSV_HINT)])
        merged = [(int(row) + 1, _column_number(letters.decode()), MERGED) for letters, row in _MERGE.findall(xml)]
        mends = cells.drop("shared").drop_nulls("text")
        merges = pl.DataFrame(merged, schema=mends.schema, orient="row")
        return pl.concat([mends, merges.filter(pl.col("row") <= height + 1)])


def _matches(xml: bytes, end: bytes, pattern: str) -> Iterator[pl.Series]:
    """Each match, a piece of the XML at a time. A piece stops after a closing tag that ends with `end`."""
    closing, start = re.compile(rb"</(?:\w+:)?" + end), 0
    while start < len(xml):
        stop = found.end() if (found := closing.search(xml, start + _PIECE)) else len(xml)
        yield pl.Series([xml[start:stop].decode()]).str.extract_all(pattern)[0]
        start = stop


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _described(cells: pl.Series, *, calculated: bool = True) -> pl.DataFrame:
    xml, kind, value = pl.col("xml"), pl.col("kind"), pl.col("value")
    parts = cells.to_frame("xml").select(
        xml.str.extract_groups(r"""^[^>]*\sr=["'](?<letters>[A-Z]{1,3})(?<row>[0-9]{1,8})["']""").struct.unnest(),
        kind=xml.str.extract(r"""^[^>]*\st=["'](\w+)""").fill_null("n"),
        value=xml.str.extract(rf"<{_TAG}v(?:\s[^>]*)?>([^<]+)"),
        formula=xml.str.contains(rf"<{_TAG}f[\s>/]"),
    )
    numbers = {letters: _column_number(letters) for letters in parts["letters"].drop_nulls().unique()}
    # A date has five digits before its point, so it is not taken for a long decimal.
    long = value.str.contains(r"^-?[0-9]{1,4}\.[0-9]{10}|[eE]-")
    placeholder = pl.col("formula") & value.fill_null("0").str.contains(r"^0(\.0*)?$") & (not calculated)
    return parts.filter(value.is_not_null() | pl.col("formula") | kind.is_in(["inlineStr", "e"])).select(
        pl.col("row").cast(pl.Int64),
        column=pl.col("letters").replace_strict(numbers, default=None, return_dtype=pl.Int64),
        text=pl.when(((kind == "n") & value.is_null()) | placeholder)
        .then(pl.lit(UNCALCULATED))
        .when((kind == "e") | ((kind == "n") & long))
        .then(value.fill_null("#N/A")),
        shared=pl.when(kind == "s").then(value).cast(pl.Int64),
    )


def _mended(loaded: pl.DataFrame, numbers: list[int], mends: pl.DataFrame) -> pl.DataFrame:
    height = max(loaded.height, mends.select(pl.max("row")).item() or 0)
    columns = {
        number: cells.cast(pl.String).extend_constant(None, height - loaded.height)
        for number, cells in zip(numbers, loaded, strict=True)
    }
    for (number,), part in mends.partition_by("column", as_dict=True).items():
        if number in columns:
            columns[number].scatter(part["row"] - 1, part["text"])
    return pl.DataFrame({str(number): cells for number, cells in columns.items()})
