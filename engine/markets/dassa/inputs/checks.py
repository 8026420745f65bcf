"""What must be true across the columns and tables of a DASSA case before any rule can be applied."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.origins import row_named
from dassa.engine.case.problems import Problems
from dassa.engine.case.read import frames_of
from dassa.engine.markets.dassa.keys import CATEGORY, CURRENCIES, HAS_SUB_CATEGORIES, PRODUCT, WITHOUT_RESPONSE
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import Problem, quoted

_SAME_ON_EACH_STEP = ("unit", "period", *PRODUCT, "submitted_at", *CATEGORY)


def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
    for table in case.files:
        entry = case.layout.tables[table]
        for frame in frames_of(case, table):
            if frame.is_empty():
                continue
            rows = _Rows(case.files[table], f"{table}_row", frame, problems)
            if "quality" in entry.groups:
                _quality_is_whole(rows)
            if table in ("requirements", "realtime_requirements"):
                _scopes_differ(rows, book)
            if table in ("bids", "rad_offers"):
                _steps_agree(rows)
            if table == "dam_prices" and (moved := sorted(book.overrides.keys() & {"day_starts", "period_hours"})):
                cause = f"SEMOpx's times are matched to the rulebook's periods, and `{moved[0]}` is overridden"
                files = frame.filter(pl.col("dam_prices_table") != table)["dam_prices_table"].unique()
                problems.extend(Problem(file, cause, "give `dam_prices` as a table instead") for file in files)
            if table == "history":
                cause = "{unavailable_mw} MW is unavailable, of only {confirmed_mw} MW confirmed"
                rows.refuse("unavailable_mw", pl.col("unavailable_mw") > pl.col("confirmed_mw"), cause, "check both")
            for name in frame.columns:
                if name.endswith("_sign"):
                    _currency_matches(rows, name, case.store.get("units"))


class _Rows(NamedTuple):
    file: str
    row: str
    frame: pl.DataFrame
    problems: Problems

    def refuse(self, column: str, where: pl.Expr, cause: str, hint: str, frame: pl.DataFrame | None = None) -> None:
        """`cause` may name the row's cells in braces."""
        offenders = (self.frame if frame is None else frame).filter(where)
        self.problems.add_rows(
            self.file, column, offenders, self.row, partial(_say, self.row.removesuffix("_row"), cause, hint)
        )


def _say(table: str, cause: str, hint: str, row: Facts) -> tuple[str, str]:
    cells = {name: quoted(cell) if isinstance(cell, str) else cell for name, cell in row.items()}
    return cause.format_map(
        cells | {name: row_named(table, row[name]) for name in ("first", "twin") if name in row}
    ), hint


def _quality_is_whole(rows: _Rows) -> None:
    service, response, speed = pl.col("service"), pl.col("response"), pl.col("ffr_category")
    plain, graded = service == WITHOUT_RESPONSE, service == HAS_SUB_CATEGORIES
    rows.refuse("response", ~plain & response.is_null(), "{service} needs a response", "write dynamic or static")
    rows.refuse("response", plain & response.is_not_null(), "{service} has no kinds of response", "leave it empty")
    rows.refuse("ffr_category", graded & speed.is_null(), "{service} needs a sub-category", "write 1, 2 or 3")
    _no_stray_sub_category(rows)


def _no_stray_sub_category(rows: _Rows) -> None:
    stray = (pl.col("service") != HAS_SUB_CATEGORIES) & pl.col("ffr_category").is_not_null()
    rows.refuse("ffr_category", stray, "{service} has no sub-categories", "leave it empty")


def _scopes_differ(rows: _Rows, book: Rulebook) -> None:
    _no_stray_sub_category(rows)
    slowest = max(map(int, book.lists["ffr_category"]))
    speed = pl.col("ffr_category")
    blank_twin = pl.col(rows.row).filter(speed.is_null()).first().over("period", *PRODUCT, "zone", "response")
    rows.refuse(
        "ffr_category",
        (speed == slowest) & pl.col("twin").is_not_null(),
        f"sub-category {slowest} or faster is any sub-category, so this has the same scope as {{twin}}",
        "keep the right one and delete the other",
        rows.frame.with_columns(twin=blank_twin),
    )


def _steps_agree(rows: _Rows) -> None:
    if rows.frame.select("bid_id", *_SAME_ON_EACH_STEP).n_unique() == rows.frame["bid_id"].n_unique():
        return
    frame = rows.frame.with_columns(first=pl.col(rows.row).first().over("bid_id"))
    for name in _SAME_ON_EACH_STEP:
        differs = pl.col(name).ne_missing(pl.col(name).first().over("bid_id"))
        cause = "this differs from {first}, another step of the bid {bid_id}"
        rows.refuse(name, differs, cause, "make the steps agree, or give an update a bid_id of its own", frame)


def _currency_matches(rows: _Rows, sign: str, units: pl.DataFrame) -> None:
    if rows.frame[sign].null_count() < rows.frame.height:
        if "currency" in rows.frame.columns:
            frame = rows.frame.with_columns(own="currency")
        else:
            frame = rows.frame.join(units.select("unit", own=pl.col("zone").replace_strict(CURRENCIES)), on="unit")
        cause = f"the value is marked as {{{sign}}}, and this row of {{unit}} is in {{own}}"
        rows.refuse(sign.removesuffix("_sign"), pl.col(sign) != pl.col("own"), cause, "check the value", frame)
