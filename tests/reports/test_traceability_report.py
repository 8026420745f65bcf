"""The traceability report, on a market small enough to count by hand and on the real rulebook."""

import csv
import json
import re
import zipfile
from html import unescape

import fastexcel
import pytest
from pypdf import PdfReader

from dassa.reports.manifest import fingerprint
from dassa.reports.rule_runs import read_runs
from dassa.reports.traceability import write_report
from dassa.rules import load
from dassa.rules.problems import InputError

MARKET = """
market: {title: Fruit, counts: crate, caveat: The code is synthetic.}
sources:
  FC: {title: The Fruit Code, publisher: The Orchard, issued: May 2020}
stages: {sale: Selling}
stage: sale
subjects:
  crate:
    about: one crate
    stage: sale
    facts:
      apples: {type: count, about: the apples in it}
      gift: {type: flag, about: whether it is a gift}
parameters:
  - {name: most, title: Most apples, type: count, values: [{value: 40, clause: FC-2.1, status: assumed}]}
readings:
  - name: bruised
    clause: FC-2.1
    question: Does a bruised apple count?
    choices: {counts: It counts., ignored: It is left out.}
    default: counts
    why: It takes up room.
rules:
  - {id: crate.full, clause: FC-2.1, status: decided, title: A crate is not overfilled, for_each: crate,
     require: apples <= most, readings: bruised, examples: [{given: {apples: 41}, holds: false}]}
  - {id: crate.gift, clause: FC-2.1, status: draft, title: A gift may hold more, exception_to: crate.full,
     when: gift, require: apples <= most + 2}
  - {id: crate.empty, clause: FC-2.2, status: draft, title: A crate is not empty, for_each: crate, require: apples > 0}
  - {id: crate.room, clause: FC-2.2, status: draft, title: Room left, for_each: crate, define: {room: most - apples}}
properties:
  - {id: room-adds-up, clause: FC-2.2, title: Room adds up, for_each: crate, claim: room + apples == most}
source_errors:
  - {clause: FC-2.2, error: It says pears.}
"""
INVENTORY = """
provisions:
  - {clause: FC-1, title: Preface, not_checkable: It thanks the growers.}
  - {clause: FC-2, title: Crates, through: [FC-2.1, FC-2.2]}
  - {clause: FC-2.1, title: Fullness}
  - {clause: FC-2.2, title: Contents, not_implemented: Weight is not checked.}
  - {clause: FC-3, title: Labels, not_implemented: Labels are not read.}
"""


@pytest.fixture
def fruit(tmp_path, monkeypatch):
    def book(*overlays, inventory=INVENTORY):
        for folder in ("fruit", "shared"):
            (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / "shared" / "none.yaml").write_text("rules: []")
        (tmp_path / "fruit" / "all.yaml").write_text(MARKET + inventory, encoding="utf-8")
        with monkeypatch.context() as patch:
            patch.setattr(load, "_HOME", tmp_path)
            patch.setattr(load, "_built_in", load._built_in.__wrapped__)
            return load.load_rulebook(overlays, "fruit")

    return book


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def write_traceability(book, out, audit=None, pdf=True):
    return write_report(book, audit and read_runs(audit), out, pdf=pdf)


def audit_folder(folder, digest, runs):
    cited = [("crate.full", "breach"), ("crate.full", "breach"), ("crate.room", "unchecked"), ("crate.old", "note")]
    findings = [{"rule": rule, "severity": severity} for rule, severity in cited]
    folder.mkdir()
    (folder / "findings.json").write_text(json.dumps({"format": 1, "summary": runs, "findings": findings}))
    if digest:
        (folder / "manifest.json").write_text(json.dumps({"case": "harvest", "rulebook": {"sha256": digest}}))
    return folder


def page(out):
    return (out / "traceability.html").read_text(encoding="utf-8")


def text(out):
    bare = re.sub(r"(?s)<style>.*?</style>|</?(a|b|i|span|code|var)\b[^>]*>", "", page(out))
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", bare)).split())


def sheet(out, name):
    return fastexcel.read_excel(out / "traceability.xlsx").load_sheet(name).to_polars().rows()


def csv_rows(out):
    with (out / "spec_traceability.csv").open(encoding="utf-8", newline="") as file:
        return [row[:4] for row in csv.reader(file)][1:]


def test_the_pdf_opens_with_the_counts_and_goes_on_to_the_formulas(fruit, out):
    assert write_traceability(fruit(), out) == []
    first, *rest = [" ".join(each.extract_text().split()) for each in PdfReader(out / "traceability.pdf").pages]
    assert "Of 5 provisions, rules implement 1 in full and 1 in part; 1 is not implemented." in first
    assert "FC 1 1 0 1 1 1 5" in first
    assert "Draft In a draft of a code 2 0 1 0 3" in first
    assert "apples <= most + 2" in " ".join(rest)


def test_the_page_traces_both_ways(fruit, out):
    write_traceability(fruit(), out, pdf=False)
    shown = text(out)
    for expected in (
        "FC-1 Preface not checkable It thanks the growers.",
        "FC-2 Crates indirect Through: FC-2.1, FC-2.2",
        "FC-2.1 Fullness implemented Rules: crate.full, crate.gift Parameters: most Readings: bruised",
        "Properties: room-adds-up Missing: Weight is not checked.",
        "For one crate, unless an exception applies (crate.gift): It is required that the apples in it is at most "
        "Most apples: 40 (assumed) apples <= most Readings: bruised.",
        "in place of crate.full: This applies only where it is a gift",
        "Assumed value FC-2.1 Most apples (most) 40",
        "Alternative, ignored: It is left out.",
        "FC-2.2 It says pears.",
    ):
        assert expected in shown
    assert "DASSA" not in shown


def test_the_csv_has_every_provision(fruit, out):
    write_traceability(fruit(), out, pdf=False)
    assert [row for row in csv_rows(out) if not row[0]] == [
        ["", "FC-1", "not-checkable", "It thanks the growers."],
        ["", "FC-2", "not-checkable", "It has no rule of its own, and is covered through FC-2.1, FC-2.2."],
        ["", "FC-2.2", "not-implemented", "Weight is not checked."],
        ["", "FC-3", "not-implemented", "Labels are not read."],
    ]


def test_a_market_with_no_inventory_still_lists_what_is_cited(fruit, out):
    write_traceability(fruit(inventory=""), out, pdf=False)
    assert "This rulebook has no inventory of provisions." in text(out)
    assert "FC-2.2 Rules: crate.empty, crate.room" in text(out)
    assert sheet(out, "Provisions") == []


def test_withdrawn_rules_implement_nothing(fruit, overlay, out):
    amendments = overlay("""
    rules:
      - {id: crate.empty, clause: FC-3, status: withdrawn, title: Gone, for_each: crate, require: apples > 0}
    provisions:
      - {clause: FC-3, title: Labels}
      - {clause: FC-4, title: Round, through: FC-5}
      - {clause: FC-5, title: About, through: [FC-4, FC-3]}
    """)
    write_traceability(fruit(amendments), out, pdf=False)
    assert [(row[0], *row[2:4]) for row in sheet(out, "Provisions")[3:]] == [
        ("FC-2.2", "partly implemented", "crate.room"),
        *((clause, "not implemented", None) for clause in ("FC-3", "FC-4", "FC-5")),
    ]
    assert [row[3] for row in sheet(out, "Rules") if row[0] == "crate.empty"] == ["replaced", "withdrawn"]


def test_each_dated_version_has_its_own_formula(fruit, overlay, out):
    amendments = overlay("""
    - {id: crate.empty, from: 2030-01-01, clause: FC-2.2, status: draft, title: Six, for_each: crate,
       require: apples >= 6}
    """)
    write_traceability(fruit(amendments), out, pdf=False)
    assert [(row[4], row[8]) for row in sheet(out, "Rules") if row[0] == "crate.empty"] == [
        (None, "It is required that [the apples in it] is more than 0"),
        ("from 2030-01-01", "It is required that [the apples in it] is at least 6"),
    ]


def test_an_audit_gives_each_rule_its_counts(fruit, tmp_path, out):
    book, runs = fruit(), {"rule_runs": {"crate.full": {"ran": 1200, "failed": 2}}}
    audit = audit_folder(tmp_path / "audit", fingerprint(book.files), runs)
    assert write_traceability(book, out, audit=audit, pdf=False) == []
    assert sheet(out, "Audit") == [
        ("crate.full", "check", 1200, 2, 2, 0, 0, None),
        ("crate.gift", "check", None, None, 0, 0, 0, "counted with crate.full"),
        ("crate.empty", "check", None, None, 0, 0, 0, "did not run"),
        ("crate.room", "calculation", None, None, 0, 1, 0, "a calculation has no count of its own"),
    ]
    assert "ran 1,200 times, failed 2; findings that cite it: 2 breaches." in text(out)
    assert "not in force in this rulebook crate.old: findings that cite it: 1 note." in text(out)


@pytest.mark.parametrize(
    ("digest", "runs", "doubt"),
    [
        ("f" * 64, {"rule_runs": {}}, "The audit used another rulebook (ffffffffffff,"),
        ("", {"rule_runs": {}}, "manifest.json is missing or unreadable"),
        (None, {}, "The audit kept no count"),
    ],
)
def test_a_doubt_about_the_audit_is_on_the_page_and_in_the_workbook(fruit, tmp_path, out, digest, runs, doubt):
    book = fruit()
    audit = audit_folder(tmp_path / "audit", fingerprint(book.files) if digest is None else digest, runs)
    (warning,) = write_traceability(book, out, audit=audit, pdf=False)
    assert doubt in warning
    assert warning in text(out)
    assert ("Warning", warning) in sheet(out, "About")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "there is no such file"),
        (b"{", "Invalid JSON"),
        (b"\xff\xfe", "Invalid JSON"),
        (b'{"summary": {}}', "at `findings`"),
        (b'{"summary": {"rule_runs": {"a": {"ran": -1, "failed": 0}}}, "findings": []}', "`summary.rule_runs.a.ran`"),
    ],
)
def test_findings_that_cannot_be_read_are_refused(fruit, tmp_path, out, content, cause):
    if content:
        (tmp_path / "findings.json").write_bytes(content)
    with pytest.raises(InputError) as refusal:
        write_traceability(fruit(), out, audit=tmp_path, pdf=False)
    (problem,) = refusal.value.problems
    assert problem.file == str(tmp_path / "findings.json")
    assert cause in problem.cause
    assert not out.exists()


def test_a_users_text_stays_text(fruit, overlay, out):
    amendments = overlay("""
    rules:
      - {id: mine, clause: '"><script>', status: draft, title: =1+1, for_each: crate, require: apples < odd}
    parameters:
      - {name: odd, title: <script>one</script>, type: count, values: [{value: 1, clause: FC-1, status: assumed}]}
    provisions:
      - {clause: FC-9, title: <script>two</script>, not_checkable: "@SUM(A1) `<script>`"}
    """)
    write_traceability(fruit(amendments), out, pdf=False)
    assert "<script" not in page(out)
    assert "is less than <script>one</script>: 1" in text(out)
    assert {"'=1+1", "'@SUM(A1) `<script>`"} <= {row[3] for row in csv_rows(out)}
    assert ("mine", "=1+1") in [row[:2] for row in sheet(out, "Rules")]
    with zipfile.ZipFile(out / "traceability.xlsx") as archive:
        assert [name for name in archive.namelist() if re.search(b"<f[ >]", archive.read(name))] == []


def test_the_real_rulebook_has_words_for_every_rule_and_no_dead_link(out):
    book = load.load_rulebook()
    write_traceability(book, out, pdf=False)
    assert {row[0] for row in sheet(out, "Rules") if row[8]} == {placed.rule.id for placed in book.rules}
    anchors = re.findall(r' id="([^"]+)"', page(out))
    assert len(anchors) == len(set(anchors))
    assert set(re.findall(r'href="#([^"]+)"', page(out))) <= set(anchors)
