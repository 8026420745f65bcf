"""Tables for spreadsheets, in which a user's text never runs as a formula."""

from __future__ import annotations

from pathlib import Path

import polars as pl

from dassa.rules.language.values import IRISH_TIME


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
    frame = (
        frame.with_columns(pl.col("^month$").dt.to_string("%Y-%m")) if frame.schema.get("month") == pl.Date else frame
    )
    accented = any(column.str.contains(r"[^\x00-\x7f]").any() for column in frame.select(text)) if for_excel else False
    frame.write_csv(path, include_bom=accented)
