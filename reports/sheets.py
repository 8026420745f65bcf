"""Tables for spreadsheets, in which a user's text never runs as a formula."""

from __future__ import annotations

import datetime as dt
import io
import tempfile
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import polars as pl

from dassa.rules.language.values import IRISH_TIME

_SHEET_ROWS = 1_000_000
_WIDEST = 70


def write_csv(frame: pl.DataFrame, path: Path, *, for_excel: bool = False) -> None:
    """Text that would run gets an apostrophe in front, which the case reader takes off again.

    Excel needs a byte-order mark to read accents rightly, and few other programs want one.
    """
    text = pl.col(pl.String)
    is_number = text.str.contains(r"^-?[0-9]+(\.[0-9]+)?$")
    safe = pl.when(is_number).then(text).otherwise(text.str.replace(r"^('*[=+@\t\r-])", "'${1}"))
    frame = frame.with_columns(safe.name.keep()).with_columns(
        pl.col(pl.Datetime("us", "UTC")).dt.convert_time_zone(IRISH_TIME.key).dt.to_string("%Y-%m-%dT%H:%M:%S%.f%:z")
    )
    if frame.schema.get("month") == pl.Date:
        frame = frame.with_columns(pl.col("^month$").dt.to_string("%Y-%m"))
    accented = any(column.str.contains(r"[^\x00-\x7f]").any() for column in frame.select(text)) if for_excel else False
    frame.write_csv(path, include_bom=accented)


@contextmanager
def workbook(path: Path, **options: object) -> Iterator[Any]:
    """A full disk is an OSError. The working files lie beside `path`, so that a killed run's are cleared with it."""
    import xlsxwriter

    packed = io.BytesIO()
    with tempfile.TemporaryDirectory(dir=path.parent, ignore_cleanup_errors=True) as folder:
        options |= {"strings_to_formulas": False, "strings_to_urls": False, "tmpdir": folder}
        book = xlsxwriter.Workbook(packed, options)
        book.set_properties({"created": dt.datetime(2000, 1, 1)})
        yield book
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            # Lets its zip close now, and not after `packed` has.
            traceback.clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
    path.write_bytes(packed.getvalue())


def write_workbook(sheets: Mapping[str, pl.DataFrame], path: Path) -> None:
    """A table too long for one sheet goes on over more."""
    with workbook(path, constant_memory=True, default_date_format="yyyy-mm-dd") as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        money = book.add_format({"num_format": "#,##0.00"})
        for title, whole in sheets.items():
            for count, start in enumerate(range(0, max(whole.height, 1), _SHEET_ROWS)):
                frame = whole.slice(start, _SHEET_ROWS)
                sheet = book.add_worksheet(f"{title} {count + 1}" if count else title)
                for index, column in enumerate(frame):
                    longest = column.cast(pl.String).str.len_chars().max()
                    width = max(len(column.name) + 4, min(longest + 2, _WIDEST) if isinstance(longest, int) else 0)
                    style = wrapped if width == _WIDEST else money if column.dtype == pl.Decimal(38, 2) else None
                    sheet.set_column(index, index, width, style)
                sheet.write_row(0, 0, frame.columns, bold)
                for number, row in enumerate(frame.iter_rows(), 1):
                    for index, cell in enumerate(row):
                        if cell is not None:
                            # `write` would take text in braces for an array formula.
                            (sheet.write_string if isinstance(cell, str) else sheet.write)(number, index, cell)
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, frame.height, max(frame.width - 1, 0))
