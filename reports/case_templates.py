"""An empty workbook for a case: a sheet for each table, with its columns explained and its choices listed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from dassa.engine.case.grids import NO_ROWS
from dassa.engine.case.layout import Column, Layout, Table
from dassa.engine.case.workbooks import GUIDE_SHEETS, TEMPLATE_MARK
from dassa.reports.sheets import workbook
from dassa.rules.book import Rulebook
from dassa.rules.load import market_flag

_GUIDE, _COLUMNS, _CHOICES = GUIDE_SHEETS
_LAST_ROW = 2**20 - 1
# Excel refuses a longer prompt.
_PROMPT_TITLE, _PROMPT = 32, 255
_STEPS = (
    "Each sheet is one table. Type or paste its rows under the headings; click a cell to see what it holds.",
    "A dark heading's column must be filled in. A pale one's may be left empty where it does not apply.",
    "A sheet with no rows is left out of the case, so there is no need to delete it.",
    f"To say that a result was published and had no rows, write {NO_ROWS} under the first heading.",
    "A time with no offset is Irish time. Give its seconds.",
    "Save the workbook, and check it with: dassa validate {file}",
)
# The Text format stops Excel from turning a reference such as 1-2 or 007 into a date or a number.
_FORMATS = {"text": "@", "date": "yyyy-mm-dd", "time": "yyyy-mm-dd hh:mm:ss", "month": "yyyy-mm"}
_KINDS = {
    "text": "Text",
    "number": "A number",
    "integer": "A whole number",
    "flag": "Yes or No",
    "date": "A date, as 2027-06-15",
    "time": "A date and time, as 2027-06-14 15:30:00",
    "month": "A month, as 2027-06",
}


def write_template(layout: Layout, rulebook: Rulebook, path: Path) -> None:
    used = {column.type for table in layout.tables for column in layout.columns(table).values()}
    lists = {name: choices for name, choices in rulebook.lists.items() if name in used} | {
        "flag": ("Yes", "No"),
        "parameter": tuple(sorted(name for each in rulebook.parameters.values() for name in each.names())),
    }
    tables = dict(sorted(layout.tables.items(), key=lambda each: (not each[1].needed, each[1].alone)))
    with workbook(path) as book:
        _guide(book, tables, path.name + market_flag(rulebook.market))
        explained = [
            (table, name, "No" if column.optional or column.blank else "Yes", _holds(column, lists), column.about)
            for table in tables
            for name, column in layout.columns(table).items()
        ]
        widths = {"Table": 28, "Column": 28, "Always filled": 15, "Holds": 45, "Meaning": 80}
        _listing(book, book.add_worksheet(_COLUMNS), 0, widths, explained).freeze_panes(1, 0)
        for name, table in tables.items():
            _table(book, name, table, layout.columns(name), lists)
        choices = book.add_worksheet(_CHOICES)
        choices.set_column(0, len(lists), 28)
        choices.write_row(0, 0, list(lists), book.add_format({"bold": True, "bottom": 1}))
        for index, values in enumerate(lists.values()):
            choices.write_column(1, index, values)
        book.define_name(TEMPLATE_MARK, "=TRUE")


def _holds(column: Column, lists: Mapping[str, Sequence[str]]) -> str:
    if column.type not in _KINDS:
        return f"One of {', '.join(lists[column.type])}"
    limits = {"above": column.above, "at least": column.at_least, "at most": column.at_most}
    money = [f"in {column.currency}"] if column.currency not in ("", "local") else []
    return ", ".join([_KINDS[column.type], *money, *(f"{word} {n}" for word, n in limits.items() if n is not None)])


def _role(table: Table) -> str:
    if table.needed:
        return "Needed"
    if table.stage:
        return "Published: audited if filled in"
    if table.alone and table.checked_in:
        return "A record: audited if filled in"
    return "Empty means that none happened" if table.happenings else "Where it applies"


def _guide(book: Any, tables: Mapping[str, Table], file: str) -> None:
    sheet = book.add_worksheet(_GUIDE)
    sheet.write_string(0, 0, "A case for dassa", book.add_format({"bold": True, "font_size": 14}))
    sheet.write_column(1, 0, [step.format(file=file) for step in _STEPS])
    top = len(_STEPS) + 2
    rows = [(name, _role(table), table.about) for name, table in tables.items()]
    _listing(book, sheet, top, {"Sheet": 30, "Use": 34, "Holds": 100}, rows)
    for row, name in enumerate(tables, top + 1):
        sheet.write_url(row, 0, f"internal:'{name}'!A2", string=name)


def _listing(book: Any, sheet: Any, top: int, widths: Mapping[str, int], rows: Sequence[Sequence[str]]) -> Any:
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    for index, width in enumerate(widths.values()):
        sheet.set_column(index, index, width)
    sheet.write_row(top, 0, list(widths), book.add_format({"bold": True, "bottom": 1}))
    for number, row in enumerate(rows, top + 1):
        sheet.write_row(number, 0, row, wrapped)
    sheet.autofilter(top, 0, top + len(rows), len(widths) - 1)
    return sheet


def _table(
    book: Any, name: str, table: Table, columns: Mapping[str, Column], lists: Mapping[str, Sequence[str]]
) -> None:
    from xlsxwriter.utility import xl_range_abs

    sheet = book.add_worksheet(name)
    if table.needed or table.stage:
        sheet.set_tab_color("#1F3864" if table.needed else "#548235")
    dark = book.add_format({"bold": True, "bg_color": "#1F3864", "font_color": "white"})
    pale = book.add_format({"bold": True, "bg_color": "#DDE5F3"})
    for index, (heading, column) in enumerate(columns.items()):
        style = book.add_format({"num_format": _FORMATS[column.type]}) if column.type in _FORMATS else None
        sheet.set_column(index, index, max(len(heading) + 3, 20 if column.type in ("text", "time") else 12), style)
        sheet.write_string(0, index, heading, pale if column.optional or column.blank else dark)
        prompt = {
            "validate": "any",
            "input_title": heading[:_PROMPT_TITLE],
            "input_message": f"{column.about}.\n{_holds(column, lists)}."[:_PROMPT],
        }
        sheet.data_validation(0, index, 0, index, prompt)
        kind = "parameter" if (name, heading) == ("parameters", "name") else column.type
        if kind in lists:
            place = list(lists).index(kind)
            source = f"='{_CHOICES}'!{xl_range_abs(1, place, len(lists[kind]), place)}"
            # A warning, since the reader takes other spellings, and an overlay may add a parameter.
            prompt = prompt | {"validate": "list", "source": source, "error_type": "warning"}
        sheet.data_validation(1, index, _LAST_ROW, index, prompt)
    sheet.freeze_panes(1, 0)
