"""The dated log, from files. Row 1 of a file is its headings."""

import pytest

from tests.cases import only
from tests.codes.procedural import cells, found, rows_of, verdicts


def log(case, events, matter="M1"):
    for event, date in cells(events).items():
        case.add("procedure_log", matter=matter, event=event, date=date)


# Each is a matter with every step on its last day. 3 September 2027 is a Friday, and 25 October a holiday.
MATTERS = {
    "accession": """accession_applied=2027-09-03 accession_queried=2027-09-17 accession_clarified=2027-10-15
        accession_complete=2027-10-15 deed_sent=2027-11-01 deed_received=2027-11-02 deed_returned=2027-11-30
        accession_fee_paid=2027-12-01 accession_effective=2027-12-01 accession_published=2027-12-02""",
    "party": """party_applied=2027-09-03 party_contacted=2027-11-01 party_queried=2027-09-03
        party_clarified=2027-10-01 party_complete=2027-10-01 party_accepted=2027-12-13""",
    "unit": """unit_applied=2027-09-03 unit_contacted=2027-09-17 qualification_applied=2027-09-03
        qualification_decided=2027-12-02 qualification_refused=2027-12-02 refusal_justified=2027-12-02""",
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
    "silence": "large_board_appointed=2027-09-03 decision_extended_until=2027-11-05 decided=2027-11-05",
    "reviews": """previous_call=2027-09-03 call_for_evidence=2028-09-03 previous_panel_review=2027-09-03
        panel_reviewed=2028-09-03 previous_cap_review=2027-09-03 cap_reviewed=2028-09-03
        previous_layered_assessment=2027-09-03 layered_assessed=2028-09-03 previous_rate_review=2027-09-03
        rate_reviewed=2028-09-03 zonal_cap_decided=2028-09-03 zonal_cap_effective=2028-10-01
        layered_contract_starts=2027-10-01 layered_contract_ends=2028-09-30""",
    "rad": """rad_term_started=2027-05-01 rad_last_day=2029-04-30 previous_rad_review=2027-03-01
        rad_reviewed=2029-03-01 rad_phase_out_planned=2029-03-01 rad_extension_proposed=2029-03-01
        rad_extension_approved=2029-04-01 rad_extension_starts=2029-05-01""",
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
    ("rad", "rad_last_day", "2029-05-01", "rad.term", "2029-04-30"),
    ("rad", "rad_extension_approved", "2029-05-02", "rad.extension", None),
    ("charge", "charge_submitted", "2026-10-01", "charge.set-before-the-year", "2026-09-30"),
]


def test_one_wrong_date_gives_one_breach_that_cites_its_row(records):
    for matter, event, date, rule, _ in WRONG_DATES:
        log(records, f"{MATTERS[matter]} {event}={date}", rule)
    findings = found(records)
    for _, event, _, rule, expected in WRONG_DATES:
        finding = only([each for each in findings if each.reference == rule])
        assert (finding.severity, finding.rule, finding.expected) == ("breach", rule, expected)
        row = records.rows("procedure_log").index(only(records.rows("procedure_log", matter=rule, event=event))) + 2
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


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ("default_noticed=2027-09-17", []),
        ("default_noticed=2027-09-18", [("breach", "registration.unit-contacted")]),
        ("deregistration_notified=2027-09-03 deregistration_effective=2027-12-01", []),
    ],
)
def test_a_step_not_taken_is_late_only_once_the_log_shows_something_done_later(records, other, expected):
    log(records, "unit_applied=2027-09-03")
    log(records, other, "M2")
    assert verdicts(records) == expected


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ("decided=2027-09-03 dissatisfaction_notified=2027-09-24", []),
        ("decided=2027-09-03 dissatisfaction_notified=2027-09-27", [("unchecked", "dispute.dissatisfaction")]),
        ("board_appointed=2027-09-03 dissatisfaction_notified=2027-10-15", [("breach", "dispute.no-decision")]),
        ("board_appointed=2027-09-03 dissatisfaction_notified=2027-10-18", [("breach", "dispute.decided")]),
        ("dissatisfaction_notified=2027-10-18", [("unchecked", "dispute.no-decision")]),
        ("layered_contract_starts=2027-10-01", [("unchecked", "layered.length")]),
        ("found_urgent=2027-09-03", [("note", "modification.emergency-workshop")]),
        ("board_appointed=2027-09-03 decided=2027-10-18 decision_extended_until=2027-10-18", []),
        (
            "board_appointed=2027-09-03 decided=2027-10-18 meeting_extended_until=2027-10-18",
            [("breach", "dispute.decided")],
        ),
    ],
)
def test_what_the_log_leaves_out_is_not_guessed(records, events, expected):
    log(records, events)
    assert verdicts(records) == expected
