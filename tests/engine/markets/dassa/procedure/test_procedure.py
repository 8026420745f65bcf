"""The dated log, from files. Row 1 of a file is its headings."""

import datetime as dt
from itertools import product

import pytest
import yaml

from dassa.rules.load import load_rulebook
from tests.amending import amended
from tests.cases import only
from tests.engine.markets.dassa.procedure.cases import cells, found, log, rows_of, verdicts

REFERRED = """dispute_received=2027-09-01 dispute_notified=2027-09-01 regulators_told=2027-09-01
    first_meeting=2027-09-01 referred=2027-09-02 referral_copied=2027-09-02 referral_forwarded=2027-09-02"""
BOARD = f"{REFERRED} board_appointed=2027-09-03"

# Each is a matter with every step on its last day. 3 September 2027 is a Friday, and 25 October a holiday.
MATTERS = {
    "accession": """accession_applied=2027-09-03 accession_queried=2027-09-17 accession_clarified=2027-10-15
        accession_complete=2027-10-15 deed_sent=2027-11-01 deed_received=2027-11-02 deed_returned=2027-11-30
        accession_fee_paid=2027-12-01 accession_effective=2027-12-01 accession_published=2027-12-02""",
    "party": """party_applied=2027-09-03 party_contacted=2027-11-01 party_queried=2027-09-03
        party_clarified=2027-10-01 party_complete=2027-10-01 party_accepted=2027-12-13""",
    "unit": """unit_applied=2027-09-03 unit_contacted=2027-09-17 qualification_applied=2027-09-03
        qualification_decided=2027-12-02""",
    "refusal": "qualification_applied=2027-09-03 qualification_refused=2027-12-02 refusal_justified=2027-12-02",
    "leaving": """deregistration_notified=2027-09-03 deregistration_effective=2027-11-01
        termination_notified=2027-09-03 termination_effective=2028-01-13""",
    "default": """default_noticed=2027-09-03 suspension_ordered=2027-09-10 default_unremedied=2027-10-01
        termination_approved=2027-10-01 termination_ordered=2027-10-01""",
    "modification": """urgent_proposal_submitted=2027-09-01 urgent_proposal_copied=2027-09-01 found_urgent=2027-09-02
        emergency_workshop=2027-09-03 recommendation_consulted=2027-09-03 recommendation_published=2027-09-06
        modification_approved=2027-09-10 modification_published=2027-09-13 modification_directed_from=2027-10-01
        modification_effective=2027-10-01""",
    "rejection": "modification_rejected=2027-09-03 rejection_reasoned=2027-09-03 modification_published=2027-09-06",
    "dispute": """dispute_served=2027-09-03 pricing_dispute_received=2027-09-03 dispute_notified=2027-09-10
        regulators_told=2027-09-10 materiality_assessed=2027-09-10 first_meeting=2027-09-17 referred=2027-11-01
        referral_copied=2027-11-01 referral_forwarded=2027-11-02 referral_received=2027-11-01
        board_size_agreed=2027-11-15 members_nominated=2027-12-06 board_appointed=2027-12-13 decided=2028-01-27
        decision_received=2028-01-28 dissatisfaction_notified=2028-02-21 court_started=2028-03-01""",
    "extended": f"{REFERRED} large_board_appointed=2027-09-03 decision_extended_until=2027-11-05 decided=2027-11-05",
    "reviews": """previous_call=2027-09-03 call_for_evidence=2028-09-03 previous_panel_review=2027-09-03
        panel_reviewed=2028-09-03 previous_cap_review=2027-09-03 cap_reviewed=2028-09-03
        previous_layered_assessment=2027-09-03 layered_assessed=2028-09-03 previous_rate_review=2027-09-03
        rate_reviewed=2028-09-03 zonal_cap_decided=2028-09-03 zonal_cap_effective=2028-10-01
        layered_contract_starts=2027-10-01 layered_contract_ends=2028-09-30""",
    "rad": """rad_term_started=2026-09-01 rad_last_day=2030-08-31 previous_rad_review=2026-08-01
        rad_reviewed=2028-08-01 rad_phase_out_planned=2028-08-01 rad_extension_proposed=2028-08-01
        rad_extension_approved=2028-09-01 rad_extension_starts=2028-09-01""",
    "charge": """first_assumptions_presented=2026-04-30 first_forecast_submitted=2026-05-31 charge_submitted=2026-05-31
        charge_rate_approved=2026-09-01 charge_rate_published=2026-09-06 tariff_year_starts=2026-10-01
        mid_year_reviewed=2027-04-01""",
}


def test_a_log_with_every_step_on_its_last_day_complies(records):
    for matter, events in MATTERS.items():
        log(records, events, matter)
    audit = records.audit()
    assert (audit.findings, audit.summary.opinion, audit.summary.auctions) == ((), "compliant", 0)


# A matter, the event to move, its new date, the rule that then fails, and the date that the rule expects.
WRONG_DATES = [
    ("accession", "deed_sent", "2027-11-02", "accession.deed-sent", "2027-11-01"),
    ("accession", "accession_fee_paid", "2027-12-02", "accession.fee-first", None),
    ("party", "party_accepted", "2027-12-14", "registration.party-confirmed", "2027-12-13"),
    ("unit", "qualification_decided", "2027-12-03", "qualification.decided", "2027-12-02"),
    ("leaving", "deregistration_effective", "2027-10-29", "deregistration.notice", "2027-11-01"),
    ("default", "default_unremedied", "2027-10-02", "termination.grounds", None),
    ("modification", "modification_effective", "2027-10-02", "modification.on-the-day-directed", "2027-10-01"),
    ("dispute", "regulators_told", "2027-09-13", "dispute.regulators-told", "2027-09-10"),
    ("dispute", "dispute_notified", "2027-09-13", "dispute.parties-told", "2027-09-10"),
    ("dispute", "members_nominated", "2027-12-07", "dispute.members-named", "2027-12-06"),
    ("dispute", "board_appointed", "2027-12-14", "dispute.third-member", "2027-12-13"),
    ("dispute", "dissatisfaction_notified", "2028-02-22", "dispute.dissatisfaction", "2028-02-21"),
    ("reviews", "cap_reviewed", "2028-09-04", "cap.reviewed", "2028-09-03"),
    ("reviews", "layered_contract_ends", "2028-10-01", "layered.length", "2028-09-30"),
    ("rad", "rad_last_day", "2030-09-01", "rad.term", "2030-08-31"),
    ("rad", "rad_extension_approved", "2028-09-02", "rad.extension", None),
    ("charge", "tariff_year_starts", "2026-09-01", "charge.set-before-the-year", "2026-08-31"),
]


@pytest.mark.parametrize(("matter", "event", "date", "rule", "expected"), WRONG_DATES)
def test_one_wrong_date_gives_one_breach_that_cites_its_row(records, matter, event, date, rule, expected):
    log(records, f"{MATTERS[matter]} {event}={date}")
    finding = only([each for each in found(records) if each.severity != "note"])
    assert (finding.severity, finding.rule, finding.expected) == ("breach", rule, expected)
    row = records.rows("procedure_log").index(only(records.rows("procedure_log", event=event))) + 2
    assert ("procedure_log", row) in rows_of(finding)
    assert finding.conflict


@pytest.mark.parametrize(
    ("applied", "due", "late"),
    [
        ("2027-07-05", "2027-07-20", "2027-07-21"),  # 12 July, a holiday in Northern Ireland alone
        ("2027-10-18", "2027-11-02", "2027-11-03"),  # 25 October, in Ireland alone
        ("2027-03-08", "2027-03-23", "2027-03-24"),  # 17 March, in both
    ],
)
def test_a_holiday_in_either_jurisdiction_moves_a_deadline(records, applied, due, late):
    log(records, f"unit_applied={applied} unit_contacted={due}", "in time")
    log(records, f"unit_applied={applied} unit_contacted={late}", "late")
    finding = only(found(records))
    assert (finding.reference, finding.published, finding.expected) == ("late", late, due)


def by_matter(case, matters, **options):
    """Audits many matters at once, and gives the breaches and unchecked results of each."""
    for matter, events in matters.items():
        log(case, events, matter)
    findings = [each for each in found(case, **options) if each.severity != "note"]
    return {matter: [each for each in findings if each.reference == matter] for matter in matters}


def written(events):
    return " ".join(f"{event}={date}" for event, date in events.items())


# The procedures that stand alone: RAD and the reviews are judged across matters.
SEPARATE = {name: cells(MATTERS[name]) for name in MATTERS if name not in ("reviews", "rad")}

# Events that may be left out: the Code gives them no time limit, or the other dates show that it was kept.
DISPENSABLE = """accession_complete accession_clarified accession_published party_contacted party_clarified
    party_complete deregistration_effective termination_effective suspension_ordered termination_ordered
    urgent_proposal_submitted urgent_proposal_copied found_urgent emergency_workshop recommendation_published
    modification_published modification_directed_from dispute_served referral_copied referral_forwarded
    referral_received board_size_agreed court_started charge_submitted deregistration_notified"""


def test_leaving_out_a_step_never_switches_its_deadline_off(records):
    matters = {
        f"{name} {event}": written({each: date for each, date in events.items() if each != event})
        for name, events in SEPARATE.items()
        for event in events
    }
    results = by_matter(records, {**matters, "later": "default_noticed=2029-01-01"})
    passed = {matter.split()[1] for matter in matters if not results[matter]}
    assert passed == {*DISPENSABLE.split(), "mid_year_reviewed"}


# Events that follow no other in their matter, and start no clock.
FIRST = """accession_fee_paid deregistration_notified termination_notified default_noticed urgent_proposal_submitted
    urgent_proposal_copied recommendation_consulted recommendation_published modification_rejected dispute_served
    first_assumptions_presented first_forecast_submitted charge_submitted"""


def test_a_slip_back_in_the_year_of_any_later_step_is_a_breach(records):
    matters = {
        f"{name} {event}": written({**events, event: f"2025{date[4:]}"})
        for name, events in SEPARATE.items()
        for event, date in events.items()
    }
    results = by_matter(records, matters)
    passed = {matter.split()[1] for matter in matters if all(each.severity != "breach" for each in results[matter])}
    assert passed == {*FIRST.split(), "mid_year_reviewed"}


def test_dates_that_run_backwards_cite_their_own_clause_and_both_rows(records):
    log(records, "qualification_applied=2027-09-03 qualification_decided=2026-12-01")
    finding = only(found(records))
    assert (finding.severity, finding.rule, finding.clause) == ("breach", "log.in-order", "SSC-5.1.2")
    assert rows_of(finding) == {("procedure_log", 2), ("procedure_log", 3)}


def test_each_clause_that_a_pair_of_events_gives_is_one_that_its_rule_cites():
    rules = load_rulebook().on(dt.date(2027, 1, 1))
    for rule, tables in (("in-order", "comes_after comes_before recurs_as"), ("earlier-step", "presupposes")):
        clauses = {each.clause for name in tables.split() for each in rules.parameters[name].settings.values()}
        assert clauses == set(rules.rules[f"log.{rule}"].clause)


LATE = {"open_matters": "late_once_overdue"}
SHOWN_BY = {
    "procedure_log": "matter=M2 event=default_noticed date={}",
    "reopened_prices": "matter=D first_price_eur=1 new_price_eur=2 date={}",
    "days": "trading_day={} gbp_per_eur=0.85",
}


@pytest.mark.parametrize("table", SHOWN_BY)
@pytest.mark.parametrize(
    ("date", "settings", "expected"),
    [("2027-09-17", LATE, []), ("2027-09-18", {}, ["unchecked"]), ("2027-09-18", LATE, ["breach"])],
)
def test_a_step_is_overdue_once_any_table_shows_a_later_date(records, table, date, settings, expected):
    log(records, "unit_applied=2027-09-03")
    records.add(table, **cells(SHOWN_BY[table].format(date)))
    assert verdicts(records, settings=settings) == [(each, "registration.unit-contacted") for each in expected]


def test_a_date_set_ahead_makes_nothing_overdue(records):
    log(records, "unit_applied=2027-09-03")
    log(records, "deregistration_notified=2027-09-03 deregistration_effective=2027-12-01", "M2")
    records.add("party_register", **cells("matter=A effective_on=2027-10-01 party_id=P1 expires_on=2031-12-31"))
    assert verdicts(records) == []


ORDERED = """default_noticed=2027-09-03 default_unremedied=2027-09-06 termination_approved=2027-09-07
    termination_ordered=2027-09-08"""
PARTY = "party_applied=2027-09-03 party_complete=2027-09-17"
OUTCOMES = {
    "qualification_applied=2027-09-03 qualification_refused=2027-12-02 refusal_justified=2027-12-02": "",
    "qualification_applied=2027-09-03 qualification_refused=2027-12-03 refusal_justified=2027-12-03": (
        "breach qualification.decided"
    ),
    f"{PARTY} party_queried=2027-09-10 party_clarified=2027-09-17 party_accepted=2027-11-10": "",
    f"{PARTY} party_accepted=2027-11-01": "",
    f"{PARTY} party_accepted=2027-11-02": "breach registration.party-contacted",
    "party_applied=2027-09-03 party_queried=2027-09-10": "",
    "party_applied=2027-09-03 party_queried=2027-09-10 party_complete=2027-10-11 party_accepted=2027-10-11": (
        "unchecked registration.party-answer"
    ),
    f"{ORDERED} termination_effective=2027-09-09 deregistration_effective=2027-09-09": "",
    "termination_notified=2027-09-03 termination_effective=2028-01-13 deregistration_effective=2028-01-13": "",
    "qualification_decided=2027-09-03": "unchecked log.earlier-step",
    "dispute_received=2027-09-03 dispute_notified=2027-09-03 regulators_told=2027-09-03 dispute_ended=2027-09-06": "",
    "dispute_served=2027-09-03": "unchecked dispute.parties-told",
    REFERRED: "unchecked dispute.board-formed",
    f"{REFERRED} referral_received=2027-09-03 board_size_agreed=2027-10-11 "
    "board_appointed=2027-10-11 decided=2027-10-11": "breach dispute.members-named",
    f"{BOARD} decided=2027-09-03 dissatisfaction_notified=2027-09-24": "",
    f"{BOARD} decided=2027-09-03 dissatisfaction_notified=2027-09-27": "unchecked dispute.dissatisfaction",
    f"{BOARD} decided=2027-10-18 dissatisfaction_notified=2027-10-15 decision_extended_until=2027-10-18": (
        "breach dispute.no-decision"
    ),
    f"{BOARD} dissatisfaction_notified=2027-10-18": "unchecked dispute.decided",
    f"{BOARD} decided=2027-10-18 meeting_extended_until=2027-10-18": "breach dispute.decided",
    "dissatisfaction_notified=2027-10-18": "unchecked dispute.no-decision",
    "layered_contract_starts=2027-10-01": "unchecked layered.length",
    "accession_applied=2027-09-03 deed_sent=2027-09-06": "unchecked accession.deed-returned",
    "party_applied=2027-09-03 party_contacted=2027-09-06": "unchecked registration.party-confirmed",
    "party_applied=2027-09-03 party_contacted=2027-09-06 party_queried=2027-11-02": (
        "unchecked registration.party-queried"
    ),
    f"{PARTY} party_contacted=2027-09-06 party_accepted=2027-11-16": "unchecked registration.complete-on-receipt",
    "accession_applied=2027-09-03 accession_complete=2027-09-10 deed_sent=2027-09-20 deed_returned=2027-09-21": (
        "unchecked accession.complete-on-receipt"
    ),
    "qualification_applied=2027-09-03 qualification_decided=2027-10-01 qualification_refused=2027-12-03 "
    "refusal_justified=2027-12-03": "unchecked qualification.one-decision",
    f"{BOARD} decided=2027-09-03 dispute_served=2027-08-02": "unchecked dispute.received-when-served",
    f"{MATTERS['rejection']} modification_approved=2027-09-02": "unchecked modification.one-decision",
}


def test_an_equivalent_event_counts_and_a_missing_one_is_not_guessed(records):
    matters = {f"M{number}": events for number, events in enumerate(OUTCOMES)}
    results = by_matter(records, {**matters, "later": "default_noticed=2028-06-01"})
    said = {matters[name]: " ".join(f"{each.severity} {each.rule}" for each in results[name]) for name in matters}
    assert said == OUTCOMES


@pytest.mark.parametrize(
    ("late", "further", "note", "breach"),
    [
        (
            "accession_applied=2027-09-03 accession_queried=2027-09-03 accession_clarified=2027-10-04",
            "deed_sent=2027-10-05",
            "accession.lapsed",
            "accession.answer-in-time",
        ),
        (
            "party_applied=2027-09-03 party_queried=2027-09-03 party_clarified=2027-10-04",
            "party_accepted=2027-10-05",
            "registration.party-lapsed",
            "registration.party-answer",
        ),
        (
            f"{REFERRED} referred=2027-10-14 referral_copied=2027-10-14 referral_forwarded=2027-10-14",
            "board_appointed=2027-10-15",
            "dispute.lapsed",
            "dispute.referred",
        ),
    ],
)
def test_a_late_answer_or_referral_is_a_breach_only_if_acted_on(records, late, further, note, breach):
    log(records, late), log(records, "default_noticed=2028-06-01", "later")
    assert verdicts(records) == [("note", note)]
    log(records, further)
    assert [rule for severity, rule in verdicts(records) if severity != "unchecked"] == [breach]


def test_a_board_for_two_does_not_gain_time_by_being_logged_as_one_for_more(records):
    log(records, f"{REFERRED} large_board_appointed=2027-09-03 decided=2027-10-18")
    records.add("dispute_boards", matter="M1", parties=2)
    assert ("unchecked", "dispute.longer-time") in verdicts(records)


@pytest.mark.parametrize(
    ("dates", "ends", "expected"),
    [
        ("2027-09-03 2028-09-03", "2029-09-03", []),
        ("2027-09-03 2028-09-03", "2029-09-04", ["unchecked"]),
        ("2027-09-03 2028-09-04", "2029-09-04", ["breach"]),
    ],
)
def test_a_duty_recurs_across_matters_and_to_the_end_of_the_case(records, dates, ends, expected):
    events = ("call_for_evidence", "panel_reviewed", "cap_reviewed", "layered_assessed", "rate_reviewed")
    for date, event in product(dates.split(), events):
        log(records, f"{event}={date}", f"{event} {date}")
    log(records, f"default_noticed={ends}")
    assert [severity for severity, _ in verdicts(records)] == expected * len(events)


@pytest.mark.parametrize(
    ("ends", "settings", "expected"),
    [
        ("2027-05-09", {}, []),
        ("2027-05-10", {}, [("unchecked", "committee.still-meets")]),
        ("2027-05-10", LATE, [("breach", "committee.stopped-meeting")]),
    ],
)
def test_a_committee_that_stops_meeting_does_not_pass(records, ends, settings, expected):
    quorum = cells("chaired=yes providers=4 regulators=1 operators=1 in_person=yes unconfirmed_observers=0")
    for day in ("2027-03-09", "2027-01-12"):
        records.add("committee_meetings", matter=day, held_on=day, **quorum)
    log(records, f"default_noticed={ends}")
    assert verdicts(records, settings=settings) == expected


def test_an_overlay_can_say_that_one_event_counts_as_another(records, tmp_path_factory):
    log(records, "unit_applied=2027-09-03 qualification_applied=2027-09-06 qualification_decided=2027-10-01")
    assert verdicts(records) == [("unchecked", "registration.unit-contacted")]
    value = {"value": {"qualification_applied": "unit_contacted"}, "clause": "SSC-4.4", "status": "assumed"}
    folder = tmp_path_factory.mktemp("overlay")
    (folder / "mine.yaml").write_text(yaml.safe_dump({"parameters": [{"name": "counts_as", "values": [value]}]}))
    assert verdicts(records, rules=[folder]) == []


@pytest.mark.parametrize(("starts", "expected"), [("2027-09-03", ["breach"]), ("2027-09-04", [])])
def test_an_amendment_applies_only_to_matters_begun_from_its_date(records, tmp_path_factory, starts, expected):
    log(records, "unit_applied=2027-09-03 unit_contacted=2027-09-17")
    changes = {"require": "unit_contacted <= unit_applied + 7", "from": starts}
    overlay = amended(tmp_path_factory.mktemp("overlay"), "registration.unit-contacted", **changes)
    assert [severity for severity, _ in verdicts(records, rules=[overlay])] == expected


@pytest.mark.parametrize(
    ("events", "rule"),
    [
        ("settlement_query_answered=2027-09-03 dispute_served=2027-09-13", "dispute.query-lapsed"),
        (
            f"{BOARD} decided=2027-09-03 decision_received=2027-09-06 dissatisfaction_notified=2027-09-28",
            "dispute.dissatisfaction-lapsed",
        ),
    ],
)
def test_a_late_notice_on_which_nothing_followed_is_a_note(records, events, rule):
    log(records, events)
    findings = found(records)
    assert {each.severity for each in findings} == {"note"}
    assert rule in [each.rule for each in findings]
