"""The empty workbook, and `dassa validate`."""

import re
import subprocess
import sys
import zipfile

import fastexcel
import pytest

import dassa
from dassa.engine.case.layout import load_layout
from dassa.rules.load import markets
from tests.cases import breaches
from tests.engine.case.files import refusal, rewrite
from tests.engine.case.test_semopx import results


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    return dassa.write_templates(tmp_path_factory.mktemp("template"))


def filled(empty, folder, tables):
    """Types rows under the headings, as a person would."""
    names, layout = fastexcel.read_excel(empty).sheet_names, load_layout("dassa")
    typed = {}
    for table, rows in tables.items():
        typed[f"xl/worksheets/sheet{names.index(table) + 1}.xml"] = "".join(
            f'<row r="{number}">'
            + "".join(
                f'<c r="{chr(65 + place)}{number}" t="inlineStr"><is><t>{row[name]}</t></is></c>'
                for place, name in enumerate(layout.columns(table))
                if name in row
            )
            + "</row>"
            for number, row in enumerate(rows, 2)
        )
    folder.mkdir()
    (folder / empty.name).write_bytes(empty.read_bytes())
    return rewrite(
        folder / empty.name, lambda part, xml: xml.replace("</sheetData>", f"{typed.get(part, '')}</sheetData>")
    )


@pytest.mark.parametrize("market", markets())
def test_every_column_is_there_and_explained(tmp_path, cli, market):
    assert cli("example", tmp_path, "--templates", "--market", market)[0] == 0
    book, layout = fastexcel.read_excel(tmp_path / "case.xlsx"), load_layout(market)
    explained = {(row[0], row[1]): row[4] for row in book.load_sheet("Columns explained").to_polars().rows()}
    for table in layout.tables:
        columns = layout.columns(table)
        assert book.load_sheet(table).to_polars().columns == list(columns)
        assert [explained[table, name] for name in columns] == [column.about for column in columns.values()]


def test_a_drop_down_lists_its_column_s_choices(empty):
    book = fastexcel.read_excel(empty)
    xml = zipfile.ZipFile(empty).read(f"xl/worksheets/sheet{book.sheet_names.index('bids') + 1}.xml").decode()
    letter, last = re.search(r'sqref="F2:F\d+"><formula1>\'Choices\'!\$(\w)\$2:\$\w\$(\d+)', xml).groups()
    choices = book.load_sheet("Choices").to_polars().to_series(ord(letter) - 65)
    assert list(choices[: int(last) - 1]) == ["up", "down"]


def test_only_the_filled_sheets_count(empty, clean, tmp_path):
    del clean.tables["days"]
    path = filled(empty, tmp_path / "mine", clean.tables)
    (path.parent / "semopx.csv").write_text(results(rate="1"))
    result = dassa.validate(path.parent)
    assert result.published == ("published_bid_status", "published_orders", "published_prices")
    assert result.rows == {**{name: len(rows) for name, rows in clean.tables.items()}, "days": 1, "dam_prices": 48}
    assert dassa.audit(path.parent, monitor=False).summary.opinion == "compliant"


def test_none_says_that_nothing_was_awarded(empty, case, tmp_path):
    case.need(10), case.bid("IE_A", "20@8"), case.accept_all(), case.add("published_orders", unit="None")
    assert breaches(dassa.audit(filled(empty, tmp_path / "mine", case.tables), monitor=False))[0].stage == "clearing"


def test_a_filled_template_is_never_overwritten(tmp_path):
    dassa.write_templates(tmp_path).write_bytes(b"filled in")
    assert "would be overwritten" in refusal(dassa.write_templates, tmp_path)


def test_validate_exits_2_on_an_empty_template_or_an_unknown_market(empty, cli):
    status, printed = cli("validate", empty)
    assert (status, printed.count("is missing")) == (2, 4)
    status, printed = cli("validate", empty, "--market", "../x")
    assert (status, "is not a market" in printed) == (2, True)


def test_validate_lists_the_tables_and_needs_no_solver(clean):
    clean.tables["days"][0]["trading_day"] = "15/06/2027"
    script = (
        "import sys; sys.modules |= dict.fromkeys(['z3', 'pyomo', 'highspy']); from dassa.cli.main import run; run()"
    )
    done = subprocess.run([sys.executable, "-c", script, "validate", clean.write()], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert re.search(r"bids +13 +bids.csv", done.stdout)
    assert "days.csv: dates such as 01/02/2027 were read day first" in done.stdout
    assert "It has not been audited" in done.stdout
