"""Ways to save a synthetic case, and to see what the reader makes of it."""

import csv
import io
import zipfile

import pytest
import xlsxwriter

import dassa
from dassa.engine.case.layout import load_layout
from dassa.engine.case.problems import Problems
from dassa.engine.case.sources import find_sources
from dassa.engine.case.table import TableReader
from dassa.rules.load import load_rulebook


def read(path):
    """Each table's rows as the reader types them, with no checks across tables; and its remarks."""
    sources = find_sources(path)
    reader = TableReader(load_layout("dassa"), load_rulebook().lists, Problems(), neighbours=sources)
    tables = {
        each.stem: [row for block in reader.read(each.stem, each) for row in block.drop(f"{each.stem}_row").to_dicts()]
        for each in sources
    }
    reader.problems.raise_any()
    return tables, " ".join(reader.remarks)


def refusal(call, *arguments, **options):
    with pytest.raises(dassa.InputError) as error:
        call(*arguments, **options)
    return str(error.value)


def as_text(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def workbook(path, sheets, then=None):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if then:
            then(sheet)
    return path


def rewrite(path, change):
    """Applies `change(name, text)` to each part of a workbook."""
    with zipfile.ZipFile(path) as old:
        parts = {name: change(name, old.read(name).decode()) for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, text in parts.items():
            new.writestr(name, text)
    return path
