import re
from pathlib import Path

import pytest

from dassa.rules.load import load_rulebook, markets
from dassa.rules.traceability import UNEXPLAINED, citations, coverage, traceability_csv, traces

ROOT = Path(__file__).parents[2]
BOOKS = [load_rulebook(market=name) for name in markets()]
BOOK = BOOKS[0]


def defines(path, name):
    return re.search(rf"^\s*(def|class) {name}\b", (ROOT / path).read_text(encoding="utf-8"), re.MULTILINE)


def test_the_traceability_file_is_not_stale():
    # Compared outside the assert, as pytest takes minutes to show how two such long texts differ.
    fresh = (ROOT / "spec_traceability.csv").read_text(encoding="utf-8") == traceability_csv(*BOOKS)
    assert fresh, "run `make generate`"


@pytest.mark.parametrize("book", BOOKS, ids=markets())
def test_each_rule_has_a_test_and_a_home(book):
    for rule in (placed.rule for placed in book.rules):
        assert rule.examples or rule.tests, rule.id
        assert all(defines(*test.split("::")) for test in rule.tests), rule.id
        assert not rule.computed_by or (defines(*rule.computed_by.split(":")) and rule.method), rule.id
        assert all(clause.partition("-")[0] in book.sources for clause in rule.clause), rule.id


@pytest.mark.parametrize("book", BOOKS, ids=markets())
def test_each_reading_is_relied_on_by_a_rule(book):
    assert {name for row in traces(book) for name in row.readings.split("; ")} - {""} == set(book.readings)


def test_every_clause_that_is_cited_is_in_the_inventory_once():
    listed = [each.clause for each in BOOK.provisions]
    cited = {*citations(BOOK), *(each.clause for each in BOOK.source_errors)}
    cited |= {clause for each in BOOK.provisions for clause in each.through}
    assert cited - set(listed) == set()
    assert len(listed) == len(set(listed))


def test_every_provision_is_accounted_for():
    assert [each.provision.clause for each in coverage(BOOK) if each.gap == UNEXPLAINED] == []
    assert {row.clause for row in traces(BOOK)} == {each.clause for each in BOOK.provisions}


def test_a_row_has_no_rule_only_where_it_gives_a_reason():
    for row in traces(BOOK):
        assert (row.status in ("not-checkable", "not-implemented")) == (not row.rule_id)
        assert row.title
