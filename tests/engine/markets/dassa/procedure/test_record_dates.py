"""A rule applies to a record only from its date."""

import pytest

from tests.amending import added_check
from tests.engine.markets.dassa.procedure.cases import verdicts
from tests.engine.markets.dassa.procedure.test_records import auction, record


def from_2028(case, subject, require, start="2028-01-01"):
    return [added_check(case.root, subject, require, **{"from": start})]


@pytest.mark.parametrize(("date", "expected"), [("2027-12-31", []), ("2028-01-01", [("breach", "mine.added")])])
def test_a_record_is_judged_by_the_rules_of_its_date(records, date, expected):
    record(records, "dispute_boards", f"date={date}")
    assert verdicts(records, rules=from_2028(records, "board", "members >= 3")) == expected


def test_a_record_with_no_date_is_unchecked_if_the_versions_disagree(records):
    record(records, "dispute_boards")
    assert verdicts(records, rules=from_2028(records, "board", "members >= 3")) == [("unchecked", "records.dated")]
    assert verdicts(records, rules=from_2028(records, "board", "members >= 1")) == []


def test_a_fault_under_every_version_is_a_breach_with_no_date(records):
    record(records, "dispute_boards", "self_appointed=yes")
    assert verdicts(records, rules=from_2028(records, "board", "members >= 3")) == [
        ("breach", "board.no-self-appointment"),
        ("unchecked", "records.dated"),
    ]


def test_a_record_takes_its_date_from_its_matter_in_the_log(records):
    record(records, "dispute_boards"), records.add("procedure_log", matter="D1", event="referred", date="2028-02-01")
    assert ("breach", "mine.added") in verdicts(records, rules=from_2028(records, "board", "members >= 3"))


@pytest.mark.parametrize(("start", "expected"), [("2027-06-16", []), ("2027-06-15", [("breach", "mine.added")])])
def test_evidence_is_judged_on_the_days_that_the_case_holds(records, start, expected):
    auction(records)
    for unit, mw in (("IE_A", 75), ("IE_B", 80), ("IE_C", 80)):
        quality = {"service": "POR", "direction": "up", "response": "dynamic", "ffr_category": ""}
        records.add("test_reports", unit=unit, **quality, approved_on="2027-01-01", approved_mw=mw)
    assert verdicts(records, rules=from_2028(records, "tested_entry", "approved_mw >= 80", start)) == expected
