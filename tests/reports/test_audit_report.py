import re
import sys

import pypdf
import pytest

import dassa
from dassa.reports import audit as audit_files
from dassa.reports import pages


@pytest.fixture
def faulty(clean):
    clean.change("published_prices", {"period": 2}, price_eur="9.10")
    clean.add("parameters", name="bid_cap.POR", value=100)
    return clean


def test_the_first_page_gives_opinion_scope_money_overrides_and_readings(faulty, tmp_path):
    del faulty.tables["published_bid_status"]
    assert faulty.audit().write(tmp_path / "out") == []
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(tmp_path / "out/report.pdf").pages]
    for words in (
        "do not follow the rules",
        "€5.00",
        "out of scope",
        "bid_cap.POR",
        "100.00 EUR/MWh",
        "gate_window=inclusive",
    ):
        assert words in pages[0]
    assert "9.10 published" in " ".join(pages)


def test_the_html_stands_alone_and_each_link_has_a_target(faulty, tmp_path):
    faulty.audit().write(tmp_path / "out", pdf=False)
    html = (tmp_path / "out/report.html").read_text()
    links = re.findall(r'(?:href|src)="([^"]*)"', html)
    assert "#a-2027-06-15-2-POR-up" in links
    assert all(link.startswith("#") and f'id="{link[1:]}"' in html for link in links)


def test_without_pango_or_a_browser_the_message_says_what_to_install(faulty, cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setenv("DASSA_BROWSER", str(tmp_path / "no-browser"))
    status, printed = cli("audit", faulty.write(), "--out", tmp_path / "out")
    assert (status, "libpango" in printed) == (1, True)
    assert ((tmp_path / "out/report.html").exists(), (tmp_path / "out/report.pdf").exists()) == (True, False)


def test_a_failure_while_writing_leaves_the_last_run_whole(faulty, tmp_path, monkeypatch):
    out = tmp_path / "out"
    faulty.audit(periods=[1]).write(out, pdf=False)
    before = {path.name: path.read_bytes() for path in out.iterdir()}
    monkeypatch.setattr(audit_files, "write_pdf", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        faulty.audit().write(out)
    assert {path.name: path.read_bytes() for path in out.iterdir()} == before


def test_a_run_replaces_its_own_files_and_no_others(faulty, tmp_path):
    out, audit = tmp_path / "out", faulty.audit()
    audit.write(out)
    (out / "notes.txt").write_text("mine")
    audit.write(out, pdf=False)
    assert ((out / "notes.txt").read_text(), (out / "report.pdf").exists()) == ("mine", False)
    (out / "findings.csv").write_text("my comments")
    with pytest.raises(dassa.InputError, match=r"findings\.csv: this file would be overwritten"):
        audit.write(out, pdf=False)
    assert (out / "findings.csv").read_text() == "my comments"


def test_a_rerun_into_the_case_cannot_destroy_what_was_published(faulty):
    folder = faulty.write()
    with pytest.raises(dassa.InputError, match=r"published_prices\.csv"):
        dassa.rerun(folder).write(folder)
    assert "9.10" in (folder / "published_prices.csv").read_text()


def test_backticks_become_code_and_the_rest_stays_text():
    assert pages._with_code("<b> `a<b`") == "&lt;b&gt; <code>a&lt;b</code>"
