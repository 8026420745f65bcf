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


@pytest.mark.parametrize(
    ("kind", "time", "found"),
    [
        ("terminated", "15:30", [("breach", "bid.ended-before-the-auction")]),
        ("terminated", "22:00", [("unchecked", "bid.ended-after-the-auction")]),
        ("suspended", "15:30", []),
    ],
)
def test_an_award_on_a_bid_sent_before_a_bar(case, kind, time, found):
    two_bids(case, "IE_A"), bar(case, bar=kind, starts_at=f"2027-06-14T{time}")
    assert in_the_auction(case) == found


def test_a_suspension_does_not_hide_the_termination_that_follows_it(case):
    two_bids(case, "IE_A"), bar(case, starts_at="2027-06-14T14:30")
    bar(case, bar="terminated", starts_at="2027-06-14T15:00")
    assert in_the_auction(case) == [("breach", "bid.ended-before-the-auction")]


@pytest.mark.parametrize("status", ["accepted", "rejected", None])
@pytest.mark.parametrize(
    ("kind", "time", "lawful"),
    [("terminated", "22:00", True), ("suspended", "15:30", True), ("suspended", "22:00", False)],
)
def test_leaving_a_barred_unit_out_does_not_turn_on_its_published_status(case, status, kind, time, lawful):
    case.need(10), case.bid("IE_A", "10@1"), case.bid("IE_B", "10@2"), case.awards(IE_B=10)
    bar(case, bar=kind, starts_at=f"2027-06-14T{time}")
    if status:
        case.status("B1", status), case.status("B2", "accepted")
    assert (in_the_auction(case) == []) == lawful


@pytest.mark.parametrize(
    ("event", "date", "doubted"),
    [
        ("accession_effective", "2027-07-01", True),
        ("party_accepted", "2027-07-01", True),
        ("party_accepted", "2027-06-01", False),
        ("qualification_refused", "2027-05-01", True),
        ("qualification_refused", "2027-07-01", False),
    ],
)
def test_a_bid_is_in_doubt_if_the_log_shows_its_unit_not_yet_admitted(case, event, date, doubted):
    two_bids(case, "IE_A"), log(case, **{event: date})
    assert {severity for severity, _ in in_the_auction(case)} == ({"unchecked"} if doubted else set())


@pytest.mark.parametrize(
    ("unit", "kind", "time", "if_accepted"),
    [
        ("IE_A", "terminated", "17:00", ["bilateral.seller-registered"]),
        ("IE_B", "terminated", "22:00", ["bilateral.buyer-not-barred"]),
        ("IE_A", "suspended", "17:00", []),
        ("IE_B", "suspended", "22:00", []),
    ],
)
def test_a_trade_with_a_barred_side_may_be_rejected(case, unit, kind, time, if_accepted):
    two_bids(case, "IE_A"), bar(case, matter=unit, bar=kind, starts_at=f"2027-06-14T{time}")
    trade(case, "rejected")
    assert breaches(case.audit()) == []
    case.change("published_bilateral_status", {"trade_id": "T"}, status="accepted")
    assert [each.rule for each in breaches(case.audit())] == if_accepted


def trade(case, status):

    sides = {"seller": "IE_A", "buyer": "IE_B", "mw": 4, "submitted_at": "2027-06-14T18:00"}
    case.add("bilateral_trades", trade_id="T", **case.key, **sides)
    case.add("published_bilateral_status", trade_id="T", status=status)


@pytest.mark.parametrize(("limit", "found"), [(5, []), (4, ["limit.density"])])
def test_density_needs_no_confirmations(case, limit, found):
    two_bids(case, "IE_A")
    trade(case, "accepted"), case.add("trading_limits", **case.key, most_density_mw=limit)
    assert [each.rule for each in case.audit().findings if each.severity != "note"] == found


def test_a_place_in_the_matrix_cannot_end_before_it_starts(case):
    two_bids(case, "IE_A")
    case.add("trading_register", unit="IE_A", service="POR", direction="up", valid_from=DAY, valid_to="2027-06-01")
    assert only(breaches(case.audit())).rule == "trading.matrix-dates"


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


def test_a_trade_of_zero_when_no_batch_runs_is_not_counted_as_checked(case):
    two_bids(case, "IE_A")
    order = {"order_id": "S", "unit": "IE_A", "side": "sell", "price": 5, "mw": 4, "divisible": True}
    case.add("trade_orders", **case.key, **order, submitted_at="2027-06-14T18:05")
    row = case.add("published_trades", batch_at="2027-06-14T18:30", order_id="S", traded_mw=0, price=9)
    assert case.audit().summary.exit_status == 0
    row["batch_at"] = "2027-06-14T18:17"
    assert case.audit().summary.exit_status == 3
