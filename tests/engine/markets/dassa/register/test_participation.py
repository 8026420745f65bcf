import datetime as dt

import polars as pl
import pytest

from dassa.engine.case.read import read_case
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.rules.load import load_rulebook
from tests.cases import DAY, breaches, of, only

TRADING_DAY = dt.date.fromisoformat(DAY)


def day_of(case):
    book = load_rulebook()
    return AuctionDay(
        read_case(case.write(), book, {}, lambda *_: None)[0].on(TRADING_DAY), Judge(book.on(TRADING_DAY))
    )


def test_a_frame_gets_the_facts_that_one_row_does(case):
    case.need(5)
    for unit in ("IE_A", "IE_B", "IE_C", "IE_D"):
        case.bid(unit, "10@1")
        case.add("party_register", matter=f"Party {unit}", effective_on="2027-01-01", expires_on="2030-01-01")
    case.change("party_register", {"matter": "Party IE_B"}, expires_on="2027-06-14")
    case.add("bars", matter="Party IE_A", bar="suspended", starts_at="2027-06-14T11:00")
    case.add("trading_register", unit="IE_C", service="POR", direction="up")
    product = {"service": "POR", "direction": "up", "response": "dynamic", "ffr_category": ""}
    case.add("test_reports", unit="IE_D", **product, approved_on="2027-01-01", approved_mw="7.5")
    day = day_of(case)
    frame = day.participation.attach(day.tables["bids"].sort("unit"))
    for row in frame.iter_rows(named=True):
        facts = day.participation.facts(row["unit"], AuctionKey.of(row), row["submitted_at"])
        assert facts == {name: row[name] for name in facts}
    flags = ("may_bid", "may_buy", "may_sell", "may_be_assigned")
    assert day.rules["participant"].define(frame, *flags).select(pl.col(flags)).rows() == [
        (False, False, False, False),
        (False, False, False, False),
        (True, True, True, True),
        (True, False, False, True),
    ]


POR_UP = {"service": "POR", "direction": "up", "response": "dynamic", "ffr_category": ""}
UNITS = ("IE_A", "IE_B")


def parties(case, **changes):
    for unit in UNITS:
        dates = {"effective_on": "2027-01-01", "party_id": unit, "expires_on": "2030-01-01"}
        case.add("party_register", matter=f"Party {unit}", **dates | (changes if unit == "IE_A" else {}))


def reports(case, **changes):
    for unit in UNITS:
        report = {**POR_UP, "approved_on": "2027-01-01", "approved_mw": 75}
        case.add("test_reports", unit=unit, **report | (changes if unit == "IE_A" else {}))


def capabilities(case, **changes):
    for unit in UNITS:
        tested = {**POR_UP, "activation_s": 4, "sustained_s": 20, "setting_change_s": 30, "trigger_hz": "49.8"}
        tested |= {"trajectory_end_hz": "49.6", "largest_step_mw": 25, "smallest_step_mw": 25}
        case.add("capabilities", unit=unit, **tested | (changes if unit == "IE_A" else {}))


def eligibility(case, **changes):
    yes = (
        "site_details party_registered in_balancing_market same_party test_report wiring_certificate proven_technology"
    )
    for unit in UNITS:
        row = dict.fromkeys(yes.split(), True) | dict.fromkeys(("distribution_connected", "intermediary"), False)
        case.add("unit_eligibility", unit=unit, **row | (changes if unit == "IE_A" else {}))


def bar(case, **row):
    case.add("bars", **{"matter": "Party IE_A", "bar": "suspended", "starts_at": "2027-06-01T00:00"} | row)


def log(case, matter="Party IE_A", **events):
    for event, date in events.items():
        case.add("procedure_log", matter=matter, event=event, date=date)


def two_bids(case, winner):
    """IE_A's bid is the cheaper. It is accepted if it wins, and rejected if not."""
    case.need(10), case.bid("IE_A", "10@1"), case.bid("IE_B", "10@2"), case.awards(**{winner: 10})
    case.status("B1", "accepted" if winner == "IE_A" else "rejected"), case.status("B2", "accepted")


def in_the_auction(case, **options):
    findings = case.audit(**options).findings
    return [(each.severity, each.rule) for each in findings if each.stage != "procedure" and each.severity != "note"]


GROUNDS = [
    (parties, {"expires_on": "2027-06-14"}, "bid.party-registered"),
    (parties, {"effective_on": DAY}, "bid.party-registered"),
    (bar, {}, "bid.not-barred"),
    (log, {"termination_effective": "2027-06-14"}, "bid.not-barred"),
    (log, {"matter": "Termination of Party IE_A", "termination_ordered": "2027-06-13"}, "bid.not-barred"),
    (log, {"matter": "IE_A", "deregistration_effective": "2027-06-01"}, "bid.not-barred"),
    (reports, {"approved_mw": 9}, "bid.tested-volume"),
    (reports, {"distribution_limit_mw": 9}, "bid.tested-volume"),
    (reports, {"approved_on": "2027-06-16"}, "bid.supported"),
    (reports, {"response": "static"}, "bid.supported"),
    (capabilities, {"response": "static"}, "bid.supported"),
    (capabilities, {"activation_s": 6}, "bid.supported"),
    (eligibility, {"wiring_certificate": False}, "bid.supported"),
]


@pytest.mark.parametrize(("records", "changes", "rule"), GROUNDS)
def test_a_bid_that_the_records_forbid_is_rightly_rejected_and_wrongly_accepted(case, records, changes, rule):
    two_bids(case, "IE_B"), records(case, **changes)
    assert in_the_auction(case) == []
    case.change("published_bid_status", {"bid_id": "B1"}, status="accepted")
    assert in_the_auction(case) == [("breach", rule)]


@pytest.mark.parametrize(
    ("records", "changes"),
    [
        (parties, {"expires_on": DAY}),
        (bar, {"ends_at": "2027-06-14T12:00"}),
        (log, {"termination_ordered": "2027-06-01", "termination_effective": "2027-06-16"}),
        (log, {"matter": "Party IE_AB", "termination_effective": "2027-06-01"}),
        (reports, {"approved_mw": 10}),
        (capabilities, {}),
        (eligibility, {"monitored": False}),
    ],
)
def test_records_that_forbid_nothing_excuse_no_rejection(case, records, changes):
    two_bids(case, "IE_B"), records(case, **changes)
    assert ("breach", "bid.valid-accepted") in in_the_auction(case)


def test_an_accepted_bid_of_a_barred_party_is_one_breach(case):
    two_bids(case, "IE_B"), bar(case), case.change("published_bid_status", {"bid_id": "B1"}, status="accepted")
    assert only(breaches(case.audit())).clause == "SSC-4.6"


@pytest.mark.parametrize("winner", UNITS)
def test_a_bid_for_a_period_after_a_termination_may_be_accepted_or_rejected(case, winner):
    two_bids(case, winner), bar(case, bar="terminated", starts_at="2027-06-14T22:00")
    assert in_the_auction(case) == []


def test_a_later_registration_ends_a_termination_in_the_log(case):
    two_bids(case, "IE_A"), log(case, termination_effective="2026-06-01"), parties(case)
    assert in_the_auction(case) == []


def test_a_suspension_order_leaves_a_bid_in_doubt_until_its_times_are_given(case):
    two_bids(case, "IE_A"), log(case, suspension_ordered="2027-06-01")
    assert {severity for severity, _ in in_the_auction(case)} == {"unchecked"}
    bar(case, starts_at="2027-06-02T09:00", ends_at="2027-06-10T09:00")
    assert in_the_auction(case) == []


@pytest.mark.parametrize(("winner", "doubted"), [("IE_A", False), ("IE_B", True)])
def test_a_missing_record_puts_only_a_rejection_in_doubt(case, winner, doubted):
    two_bids(case, winner), capabilities(case), case.remove("capabilities", unit="IE_A")
    audit = case.audit()
    assert (breaches(audit), any(each.stage == "bids" for each in of("unchecked", audit))) == ([], doubted)
    assert audit.summary.exit_status == 3


def test_the_register_can_be_read_as_prevailing_over_the_records(case):
    two_bids(case, "IE_A"), capabilities(case, response="static")
    assert (
        only(breaches(case.audit(settings={"unsupported_entries": "register_prevails"}))).rule == "entry.tested-quality"
    )


def test_later_stages_see_the_volume_that_was_tested_and_allowed(case):
    two_bids(case, "IE_A"), reports(case, approved_mw=40, distribution_limit_mw="12.5")
    assert day_of(case).participation.entries["qualified_mw"].to_list() == [12.5, 75]


def test_a_termination_in_the_log_that_names_nobody_is_a_finding(case):
    two_bids(case, "IE_A"), log(case, "T1", termination_notified="2026-01-05", termination_effective="2027-06-01")
    assert only(case.audit().findings).rule == "records.placed"
