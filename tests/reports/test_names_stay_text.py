"""A name that looks like markup, a formula, SMT or a path is only ever text."""

import csv
import json
import re
import zipfile
from html.parser import HTMLParser

import pytest
from pypdf import PdfReader

import dassa
from dassa.pipeline.explain import write_explanation
from tests.cases import DAY, Case, breaches

TAG, FORMULA, PATH, SMT = "<script>x</script>", "=1+1", "../x", '|") (assert false) ("|'
# Breaks out of an attribute, a style sheet, an SVG title or a template.
MARKUP = "\"'></title></style><evil onload=x>{{7*7}}"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags += [tag, *(name for name, _ in attributes)]

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Every output of one small case, in which each unit's award, price or payment is wrong."""
    root = tmp_path_factory.mktemp("names")
    case, out = Case(root).at(35), root / "out" / "inner"
    case.need(50)
    for unit, steps in {TAG: "30@5", FORMULA: "30@20", PATH: "30@30", SMT: "30*@31", MARKUP: "30@32"}.items():
        case.bid(unit, steps)
        case.unit(unit, zone="IE", party=FORMULA if unit == FORMULA else PATH + MARKUP)
        case.tables["bids"][-1]["bid_id"] = f"@{unit}"
        case.available(**{unit: 30}), case.pay(unit, 7)
    case.awards(**{TAG: 31, FORMULA: 20, SMT: 5, MARKUP: 1}), case.price("19.00"), case.accept_all(), case.untested()
    case.tables["units"][0][MARKUP] = "an unknown column"
    for matter in (FORMULA, MARKUP):
        case.add("procedure_log", matter=matter, event="dispute_received", date=DAY)
    folder = case.write()
    rule = {"id": "mine", "clause": MARKUP, "status": "draft", "title": FORMULA + MARKUP, "for_each": "bid"}
    rule |= {"require": f"unit != {PATH!r} or unit == {SMT!r}", "otherwise": TAG}
    (root / "rules").mkdir()
    (root / "rules/mine.yaml").write_text(json.dumps([rule]))
    notice = {"type": "pricing", "raised_on": "2027-06-18", **case.key, "party": PATH + MARKUP, "reference": PATH}
    (root / "notice.yaml").write_text(
        json.dumps(notice | dict.fromkeys(("details", "clauses", "remedy"), TAG + MARKUP))
    )

    rules = {"rules": root / "rules"}
    audit = dassa.audit(folder, z3="all", **rules)
    audit.write(out / "audit")
    dassa.rerun(folder, **rules).write(out / "rerun")
    dassa.statement(folder, party=PATH + MARKUP, **rules).write(out / "statement")
    dassa.statement(folder, party=FORMULA, **rules).write(out / "formula", pdf=False)
    dassa.dispute(folder, root / "notice.yaml", **rules).write(out / "dossier", pdf=False)
    write_explanation(dassa.explain_unit(folder, unit=MARKUP, day=DAY, period=35, **rules), out / "unit")
    write_explanation(dassa.explain_matter(folder, matter=MARKUP, **rules), out / "matter")
    dassa.write_traceability(out / "trace", pdf=False, **rules)
    return audit, out


def test_no_page_or_chart_gains_an_element(written):
    pages = {path: Page(path) for path in written[1].rglob("*.html")}
    assert len(pages) == 8
    assert any("svg" in page.tags for page in pages.values())
    for path, page in pages.items():
        assert not {"evil", "onload"} & set(page.tags), path
        assert TAG not in path.read_text(encoding="utf-8")
        assert MARKUP in page.text or path.parent.name == "formula", path


def test_a_pdf_prints_the_name(written):
    for name in ("audit/report", "statement/statement"):
        text = "".join(page.extract_text() for page in PdfReader(written[1] / f"{name}.pdf").pages)
        assert "<evilonload=x>" in "".join(text.split()), name


def test_no_spreadsheet_gains_a_formula(written):
    cells = set()
    for path in written[1].rglob("*.csv"):
        cells |= {cell for row in csv.reader(path.read_text(encoding="utf-8-sig").splitlines()) for cell in row}
    assert {"'=1+1", "'@=1+1"} <= cells
    assert [cell for cell in cells if re.match(r"[=+@]|-(?![0-9.]+$)", cell)] == []
    books = [zipfile.ZipFile(path) for path in written[1].rglob("*.xlsx")]
    parts = b"".join(book.read(name) for book in books for name in book.namelist())
    assert (len(books), b">=1+1<" in parts, re.findall(rb"<f[ >]", parts)) == (3, True, [])


def test_no_name_becomes_a_path(written):
    out = written[1]
    assert [path.name for path in out.parent.iterdir()] == ["inner"]
    assert all(path.is_dir() for path in out.iterdir())
    assert [path for path in out.glob("*/*") if not re.fullmatch(r"[a-z_-]+\.[a-z]+", path.name)] == []


def test_z3_explains_a_breach_whatever_the_unit_is_called(written):
    explained = {finding.unit for finding in breaches(written[0]) if finding.conflict}
    assert {SMT, TAG, PATH} <= explained
