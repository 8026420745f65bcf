"""RAD's term, its extensions, and results outside them. The results here are for 15 June 2027."""

import datetime as dt

import polars as pl
import pytest

from dassa.engine.markets.dassa.rad.term import rad_may_run
from dassa.rules.load import load_rulebook
from tests.amending import amended, consulted
from tests.cases import DAY, Case, only
from tests.engine.markets.dassa.procedure.cases import cells, found, log, rows_of, verdicts

AUCTION = f"trading_day={DAY} period=1 service=POR direction=up"
CATEGORY = "zone=IE response=dynamic ffr_category="
ENDED = "rad_term_started=2025-06-15"
STEPS = "rad_reviewed=2027-06-01 rad_phase_out_planned=2027-06-01 rad_extension_proposed=2027-06-01"
APPROVED, STARTS = "rad_extension_approved=2027-06-10", "rad_extension_starts=2027-06-15"
RESULTS = {
    "published_rad_orders": "unit=IE_A assigned_mw=1",
    "published_rad_prices": f"{CATEGORY} price_eur=0",
    "published_rad_report": "rad_mw=1",
    "published_payments": "unit=IE_A kind=rad amount=1 currency=EUR",
}


def result(case, *matters, table="published_rad_orders", changes=""):
    case.need(50), case.bid("IE_A", "60@5")
    case.add(table, **cells(f"{AUCTION} {RESULTS[table]} {changes}"))
    for number, events in enumerate(matters):
        log(case, events, f"M{number}")


@pytest.fixture
def case(tmp_path):
    return Case(tmp_path)


@pytest.mark.parametrize("table", RESULTS)
def test_any_result_after_the_term_is_a_breach(case, table):
    result(case, ENDED, table=table)
    finding = only(found(case))
    assert (finding.severity, finding.clause) == ("breach", "SSC-9.1")
    assert finding.message == "RAD has results for 2027-06-15, but the log has it end on 2027-06-14."
    assert rows_of(finding) == {(table, 2), ("procedure_log", 2)}


@pytest.mark.parametrize(
    ("month", "outside"), [("2025-05", True), ("2025-06", False), ("2027-06", False), ("2027-07", True)]
)
def test_a_monthly_run_needs_a_day_of_its_month_in_the_term(records, month, outside):
    log(records, ENDED)
    records.add("rad_months", month=month, run_at="2027-08-01T00:00Z")
    assert (("breach", "rad.in-term") in verdicts(records)) == outside


def test_a_row_of_zero_is_no_result(case):
    result(case, ENDED, changes="assigned_mw=0")
    assert [each for each in case.audit().findings if each.rule == "rad.in-term"] == []


@pytest.mark.parametrize(
    ("matters", "expected"),
    [
        (["rad_term_started=2025-06-16"], []),
        (["rad_term_started=2027-06-16"], [("breach", "rad.in-term")]),
        (["rad_term_started=2027-05-01", "rad_last_day=2027-06-15"], []),
        (["rad_term_started=2027-05-01", "rad_last_day=2027-06-14"], [("breach", "rad.in-term")]),
        (["rad_last_day=2027-06-15"], [("unchecked", "rad.in-term"), ("unchecked", "rad.term")]),
        ([f"{ENDED} {STEPS} {APPROVED} {STARTS} rad_last_day=2029-06-14"], []),
        ([f"{ENDED} {STEPS} {APPROVED} {STARTS} rad_last_day=2029-06-15"], [("breach", "rad.term")]),
        ([f"{ENDED} rad_last_day=2027-06-14", STEPS, APPROVED, STARTS], []),
        ([ENDED, STEPS, APPROVED], []),
        ([ENDED, APPROVED], [("unchecked", "rad.extension")]),
        ([ENDED, STEPS, STARTS], [("breach", "rad.extension")]),
        ([ENDED, "rad_term_started=2027-06-15"], [("breach", "rad.extension")]),
        ([ENDED, STEPS, APPROVED, "rad_extension_starts=2027-06-16"], [("breach", "rad.in-term")]),
    ],
)
def test_the_term_is_read_from_every_matter(case, matters, expected):
    result(case, *matters)
    assert sorted(verdicts(case)) == expected


AMENDMENTS = {
    "rad.term-length": {"term_ends": "months_after(term_starts, 25)"},
    "rad.days-covered": {"rad_in_term": "trading_day <= term_ends + 1"},
}


@pytest.mark.parametrize("rule", AMENDMENTS)
def test_an_amendment_moves_the_days_on_which_rad_may_run(tmp_path, rule):
    entries = pl.DataFrame({"matter": ["M"], "event": ["rad_term_started"], "date": [dt.date(2025, 6, 15)]})
    day, overlay = dt.date(2027, 6, 15), amended(tmp_path, rule, define=AMENDMENTS[rule])
    assert not rad_may_run(entries, day, load_rulebook().on(day))
    assert rad_may_run(entries, day, load_rulebook([overlay]).on(day))
    assert consulted("dassa", "92-rad-term.yaml", "92-log.yaml", "92-deadlines.yaml", "92-steps.yaml") == {*AMENDMENTS}
