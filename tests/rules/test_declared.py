"""A check that takes the audited party's word is marked, and is never called checked."""

import csv

import fastexcel
import pytest

import dassa
from dassa.cli.showing import print_entry
from dassa.engine.case.layout import load_layout
from dassa.rules.language.tree import Fact, walk
from dassa.rules.load import load_rulebook, markets


@pytest.mark.parametrize("market", markets())
def test_each_check_that_reads_only_a_record_s_own_yes_or_no_is_declared(market):
    book, layout = load_rulebook(market=market), load_layout(market)
    rules = book.on(book.change_days[-1])
    records = {name for name, table in layout.tables.items() if table.checked_in}
    unmarked = []
    # A condition of validity is a ground on which the published result is really checked.
    subjects = (each for name, each in rules.subjects.items() if not book.subjects[name].decides_validity)
    for check in (check for subject in subjects for check in subject.checks):
        facts = [node for node in walk(check.node.provision.body.node) if isinstance(node, Fact)]
        supplied = [each for each in facts if each.table in records and each.name in layout.columns(each.table)]
        if supplied and all(each.type.kind == "flag" for each in facts) and not rules.rules[check.id].declared:
            unmarked.append(check.id)
    assert unmarked == []


def test_the_traceability_report_calls_them_declared(tmp_path):
    dassa.write_traceability(tmp_path, pdf=False)
    rows = csv.DictReader((tmp_path / "spec_traceability.csv").read_text(encoding="utf-8").splitlines())
    titles = {row["rule_id"]: row["title"] for row in rows}
    assert titles["appointment.chair"] == "Declared, not checked: The SEM Committee appoints the chair"
    assert "eclared" not in titles["proposal.votes"]
    workbook = fastexcel.read_excel(tmp_path / "traceability.xlsx")
    kinds = dict(workbook.load_sheet("Rules").to_polars().select("Rule", "Kind").rows())
    assert (kinds["appointment.chair"], kinds["proposal.votes"]) == ("declared", "check")
    states = dict(workbook.load_sheet("Provisions").to_polars().select("Clause", "State").rows())
    assert (states["SSC-3.3.5"], states["SSC-3.3.4"]) == ("declared", "implemented")
    page = (tmp_path / "traceability.html").read_text(encoding="utf-8")
    assert "<code>appointment.chair</code> · <b>declared, not checked</b>" in page


def test_a_rule_in_the_terminal_says_that_it_is_declared(capsys):
    for rule, declared in (("appointment.chair", True), ("proposal.votes", False)):
        print_entry(load_rulebook(), rule)
        assert ("not checked" in capsys.readouterr().out) == declared
