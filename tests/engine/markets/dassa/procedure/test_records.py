"""Every record table, from files. Row 1 of a file is its headings."""

from itertools import product

import pytest

from dassa.engine.case.layout import load_layout
from tests.cases import DAY, Case, only
from tests.engine.markets.dassa.procedure.cases import cells, found, rows_of, verdicts

AUCTION = {"trading_day": DAY, "period": 1, "service": "POR", "direction": "up"}
POR_UP = {"service": "POR", "direction": "up"}
SEATS = "chair cru ur eirgrid soni market_operator esbn nien generator dsu interconnector assetless flexible supplier"
SEATS += " renewable storage"


def auction(case):
    """IE_A wins 30 at 5 and IE_B 20 at 9. IE_C's bid is above the cap and is rejected."""
    case.tables = Case(case.root).tables
    case.change("days", {}, gbp_per_eur="0.85")
    case.need(50, threshold=10)
    case.bid("IE_A", "30@5"), case.bid("IE_B", "30@9"), case.bid("IE_C", "30@48")
    case.status("B1", "accepted"), case.status("B2", "accepted"), case.status("B3", "rejected")


def awarded(case):
    auction(case)
    case.awards(IE_A=30, IE_B=20)


def register(case):
    case.add("units", unit="IE_A", party="Party A", zone="IE", technology="dsu")
    entry = {"response": "dynamic", "ffr_category": "", "qualified_mw": 60, "valid_from": "2027-05-01"}
    case.add("qualifications", unit="IE_A", **POR_UP, **entry)


def confirmed(case):
    auction(case)
    for unit, mw in (("IE_A", 30), ("IE_B", 20)):
        case.add("published_confirmations", unit=unit, **AUCTION, confirmed_mw=mw, lapsed_mw=0)
    case.available(IE_A=25, IE_B=20)


def traded(case):
    """IE_A passes 10 MW to IE_B, on the evening before."""
    auction(case)
    case.add(
        "published_bilateral_status", trade_id=case.bilateral("IE_A", "IE_B", 10, "2027-06-14T18:00"), status="accepted"
    )
    for unit, mw in (("IE_A", 20), ("IE_B", 30)):
        case.add("published_confirmations", unit=unit, **AUCTION, confirmed_mw=mw, lapsed_mw=0)


def traded_in_an_absent_auction(case):
    """The trading stage cannot validate this trade, so the records alone judge it."""
    traded(case), case.change("requirements", {}, period=2)


def declared(case):
    confirmed(case), case.remove("availability", unit="IE_B")


def seller_registered(case):
    traded_in_an_absent_auction(case)
    case.add("trading_register", unit="IE_A", **POR_UP)


def rad(case):
    auction(case)
    for unit, mw in (("IE_B", 4), ("IE_C", 6)):
        case.add("published_rad_orders", unit=unit, **AUCTION, assigned_mw=mw)
    case.add("published_rad_prices", **AUCTION, zone="IE", response="dynamic", ffr_category="", price_eur=2)


def committee(case):
    for number, seat in enumerate(SEATS.split()):
        case.add("committee_members", date="2027-01-01", member=f"Member {number}", seat=seat)
    for name, day in (("First", "2027-01-31"), ("Second", "2027-03-31")):
        case.add("committee_meetings", **{**cells(MEETING), "matter": name, "held_on": day})


def another_party(case):
    case.add("party_register", **cells("matter=A effective_on=2027-01-01 party_id=P1 expires_on=2031-12-31"))


def charge_year(case):
    case.add("charge_years", year_starts="2027-10-01", forecast_cost_eur=125, forecast_demand_mwh=40)


def deferred(case):
    case.add("published_deferrals", party="A", month="2027-06", due_eur=100, paid_eur=80)
    case.add("payment_funds", month="2027-06", funds_eur=80)


MEETING = """matter=Third held_on=2027-05-31 chaired=yes providers=4 regulators=1 operators=1 in_person=yes
    unconfirmed_observers=0"""
AT = f"trading_day={DAY} period=1 service=POR direction=up"

# For each table: what else the case holds, a clean record, a cell to leave empty, and faults with their rules.
RECORDS = {
    "publications": (
        None,
        f"""trading_day={DAY} requirements_at=2027-06-14T09:00:00Z results_at=2027-06-14T15:00:00Z
        energy_market_at=2027-06-14T10:00:00Z auction_at=2027-06-14T14:35:00Z schedule_at=2027-06-14T15:00:00Z""",
        "results_at",
        {
            "requirements_at=2027-06-14T09:00:01Z": "publication.requirements",
            "schedule_at=2027-06-14T14:30:00Z": "publication.order-of-markets",
        },
    ),
    "unit_eligibility": (
        register,
        """unit=IE_A gives_other=no site_details=yes party_registered=yes in_balancing_market=yes same_party=yes
        test_report=yes test_booked=yes wiring_certificate=yes proven_technology=yes monitored=no
        distribution_connected=no intermediary=no""",
        "same_party",
        {"same_party=no": "eligibility.same-party", "test_report=no": "eligibility.evidence"},
    ),
    "capabilities": (
        None,
        """unit=IE_A service=FFR direction=up response=dynamic ffr_category=2 activation_s=0.3 sustained_s=10
        setting_change_s=60 trigger_hz=49.9 trajectory_end_hz=49.7 energy_given=90 energy_taken_back=89""",
        "trigger_hz",
        {"activation_s=0.31": "capability.timing", "energy_taken_back=90": "capability.recovery"},
    ),
    "committee_meetings": (
        committee,
        MEETING,
        "providers",
        {
            "providers=3": "committee.quorum",
            "held_on=2027-06-01": "committee.frequency",
            "in_person=no": "committee.attendance",
        },
    ),
    "dispute_boards": (
        None,
        """matter=D1 parties=2 members=1 size_agreed=yes from_panel=yes panel_members=10 panel_approved=10
        panel_published=10 contested=yes self_appointed=no unreasoned_decisions=0 unreasoned_objections=0""",
        "from_panel",
        {"parties=3": "board.size", "self_appointed=yes": "board.no-self-appointment"},
    ),
    "committee_appointments": (
        None,
        "matter=A1 seat=chair by_sem_committee=yes licence_applies=no nominees=1 alternates=1",
        "nominees",
        {"by_sem_committee=no": "appointment.chair"},
    ),
    "modification_proposals": (
        committee,
        """matter=P1 accepted_on=2027-01-10 on_template=yes draft_text=yes from_party=yes voted_on=2027-03-31 votes=16
        group_from=2027-01-31 group_reports=1 sent_on=2027-04-01 sent_with_views=yes""",
        "votes",
        {"votes=17": "proposal.votes", "group_reports=0": "proposal.working-group"},
    ),
    "reopened_prices": (
        None,
        "matter=D1 first_price_eur=20 new_price_eur=21.01 board_directed=no",
        "new_price_eur",
        {"new_price_eur=21": "dispute.reopened-only-if-material"},
    ),
    "party_register": (
        another_party,
        "matter=B effective_on=2027-02-01 party_id=P2 expires_on=2031-12-31",
        "party_id",
        {"party_id=P1": "party.identifier", "matter=A": "party.identifier"},
    ),
    "test_reports": (
        register,
        "unit=IE_A service=POR direction=up response=dynamic ffr_category= approved_on=2027-05-01 approved_mw=60",
        "approved_mw",
        {
            "approved_mw=59.9": "report.volume",
            "distribution_limit_mw=50": "report.volume",
            "response=static": "report.quality",
            "approved_on=2027-05-02": "report.first",
        },
    ),
    "trading_register": (
        seller_registered,
        f"unit=IE_B service=POR direction=up valid_from={DAY}",
        None,
        {"valid_from=2027-06-16": "trading.in-the-matrix"},
    ),
    "threshold_forecasts": (
        auction,
        """starts_on=2027-01-01 service=POR direction=up zone=ALL response=any forecast_mw=10 cover_mw=10
        weekly_update=no""",
        "cover_mw",
        {"cover_mw=12": "threshold.basis", "forecast_mw=12 cover_mw=12": "threshold.as-forecast"},
    ),
    "energy_positions": (
        confirmed,
        f"unit=IE_A trading_day={DAY} period=1 position_mw=70 highest_mw=100",
        "highest_mw",
        {"position_mw=70.1": "commitment.kept-out-of-energy"},
    ),
    "incident_assessments": (
        confirmed,
        f"unit=IE_A {AT} expected_mw=25",
        "expected_mw",
        {"expected_mw=30": "incident.assessed-volume"},
    ),
    "declarations": (
        declared,
        f"unit=IE_A {AT} declared_mw=30 measured_mw=25",
        "declared_mw",
        {"declared_mw=0": "declaration.made", "measured_mw=24": "declaration.measured"},
    ),
    "rejection_notices": (auction, "bid_id=B3 reasons=1", "reasons", {"reasons=0": "bid.rejected-with-reasons"}),
    "bilateral_approvals": (
        traded_in_an_absent_auction,
        "trade_id=X1 seller_approved=yes buyer_approved=yes",
        "buyer_approved",
        {"buyer_approved=no": "bilateral.approved"},
    ),
    "trading_limits": (
        traded,
        f"{AT} least_mw=10 most_mw=10 most_buyers=1 most_density_mw=25",
        None,
        {"most_buyers=0": "limit.buyers", "most_density_mw=24": "limit.density"},
    ),
    "posted_results": (
        rad,
        f"priced_in=rad {AT} zone=IE response=dynamic ffr_category= price_gbp=1.70 total_mw=10",
        "price_gbp",
        {"price_gbp=1.72": "posted.sterling-price", "total_mw=6": "posted.rad-total"},
    ),
    "billing_months": (
        deferred,
        """month=2027-06 invoiced_on=2027-07-30 ie_charge_due=2027-08-10 ie_network_due=2027-08-10
        ni_charge_due=2027-07-28 ni_network_due=2027-07-28 providers_paid_on=2027-08-11 capital_left_eur=0""",
        "ie_network_due",
        {
            "providers_paid_on=2027-08-10": "billing.suppliers-first",
            "ni_charge_due=2027-06-30 ni_network_due=2027-06-30": "billing.in-order",
            "capital_left_eur=5": "billing.last-resort",
        },
    ),
    "cost_forecasts": (
        charge_year,
        """year_starts=2027-10-01 auction_eur=100 compensation_eur=5 rad_eur=10 contracts_eur=20 other_eur=0
        operator_demand_mwh=40""",
        "rad_eur",
        {"compensation_eur=6": "forecast.cost", "operator_demand_mwh=41": "forecast.demand"},
    ),
    "repayments": (
        deferred,
        "party=A month=2027-06 repaid_eur=20 funds_recovered=yes",
        "repaid_eur",
        {"repaid_eur=19": "billing.made-good"},
    ),
    "procurement_shares": (
        None,
        "matter=2027 standard_mwh=100 standard_day_ahead_mwh=40 all_mwh=200 all_day_ahead_mwh=60",
        "all_mwh",
        {"standard_day_ahead_mwh=39": "procurement.day-ahead-shares"},
    ),
}


def record(case, table, changes=""):
    """Returns the record's row."""
    background, clean, *_ = RECORDS[table]
    if background:
        background(case)
    case.add(table, **{**cells(clean), **cells(changes)})
    return len(case.tables[table]) + 1


def test_every_record_table_is_tested():
    tables = {name for name, table in load_layout("dassa").tables.items() if table.checked_in == "procedure"}
    assert tables == {*RECORDS, "procedure_log", "committee_members", "bars", "rad_months"}


@pytest.mark.parametrize("table", RECORDS)
def test_a_clean_record_passes(records, table):
    record(records, table)
    assert verdicts(records) == []


@pytest.mark.parametrize(
    ("table", "changes", "rule"), [(table, *fault) for table, each in RECORDS.items() for fault in each[3].items()]
)
def test_one_fault_gives_one_finding_that_cites_its_row(records, table, changes, rule):
    row = record(records, table, changes)
    finding = only(found(records))
    assert (finding.severity, finding.rule) == ("note" if table == "procurement_shares" else "breach", rule)
    assert (table, row) in rows_of(finding)


@pytest.mark.parametrize("table", [table for table, each in RECORDS.items() if each[2]])
def test_an_empty_cell_is_unchecked(records, table):
    record(records, table, f"{RECORDS[table][2]}=")
    assert only(found(records)).severity == "unchecked"


def test_a_case_with_no_records_has_no_procedural_finding(records):
    seller_registered(records), records.tables.pop("trading_register")
    assert [finding for finding in records.audit().findings if finding.stage == "procedure"] == []


def test_records_that_need_an_auction_are_unchecked_without_one(records):
    needy = ["unit_eligibility", "modification_proposals", "test_reports", "energy_positions", "incident_assessments"]
    for table in [*needy, "declarations", "trading_limits", "posted_results", "cost_forecasts", "repayments"]:
        records.add(table, **cells(RECORDS[table][1]))
    records.add("bars", matter="IE_A", bar="suspended", starts_at="2027-06-01T00:00:00Z")
    rules = """eligibility.monitored proposal.votes proposal.working-group report.volume commitment.kept-out-of-energy
        incident.assessed-volume declaration.measured limit.volume limit.buyers limit.density posted.sterling-price
        posted.rad-total forecast.cost forecast.demand billing.made-good bar.nothing-accepted"""
    assert sorted(verdicts(records)) == [("unchecked", rule) for rule in sorted(rules.split())]


def test_each_list_of_the_committee_fills_every_seat(records):
    committee(records)
    for row in records.rows("committee_members")[:-1]:
        records.add("committee_members", **{**row, "date": "2027-05-31"})
    finding = only(found(records))
    assert finding.message == "The committee of 2027-05-31 has 15 members, of at most 20, and nobody for storage."
    assert rows_of(finding) == {("committee_members", 18)}


def test_fast_acting_reserve_can_be_read_more_widely(records):
    record(records, "unit_eligibility")
    assert verdicts(records, settings={"fast_acting_reserve": "up_to_tor1"}) == [("breach", "eligibility.monitored")]


def test_an_entry_is_set_against_each_report_that_stood_while_it_was_in_force(records):
    record(records, "test_reports", "approved_on=2027-01-01 approved_mw=10")
    for day, mw in (("2027-04-01", 50), ("2027-06-01", 60)):
        records.add("test_reports", **{**records.rows("test_reports")[0], "approved_on": day, "approved_mw": mw})
    finding = only(found(records))
    assert (finding.published, finding.expected) == ("60", "50")
    assert rows_of(finding) == {("qualifications", 2), ("test_reports", 3)}


@pytest.mark.parametrize(
    ("table", "changes"),
    [
        ("test_reports", "direction=down"),
        ("threshold_forecasts", "starts_on=2027-06-16"),
        ("rejection_notices", "bid_id=B1"),
        ("bilateral_approvals", "trade_id=X9"),
        ("posted_results", "priced_in=dassa price_gbp=7.65"),
    ],
)
def test_what_a_table_should_cover_and_does_not_is_unchecked(records, table, changes):
    record(records, table, changes)
    assert {finding.severity for finding in found(records)} == {"unchecked"}


def test_a_weekly_update_replaces_the_year_ahead_threshold(records):
    record(records, "threshold_forecasts", "forecast_mw=12 cover_mw=12")
    update = cells("starts_on=2027-06-14 forecast_mw=10 weekly_update=yes reasons_given=yes")
    records.add("threshold_forecasts", **{**records.rows("threshold_forecasts")[0], **update})
    assert verdicts(records) == []


def test_a_clearing_price_in_sterling_is_set_against_the_one_in_euro(records):
    auction(records), records.price("9.00")
    records.add("posted_results", **cells(f"priced_in=dassa {AT} zone=IE response=dynamic ffr_category= price_gbp=9"))
    finding = only(found(records))
    assert (finding.expected, rows_of(finding)) == (
        "7.65",
        {("posted_results", 2), ("published_prices", 2), ("days", 2)},
    )


def test_a_day_that_was_suspended_owes_no_results(records):
    auction(records), record(records, "publications", "results_at= auction_at=")
    assert {severity for severity, _ in verdicts(records)} == {"unchecked", "note"}
    records.add("suspensions", **AUCTION, rad_available=True)
    assert verdicts(records) == [("note", "publication.every-auction")]


def test_auctions_absent_from_a_published_day_are_noted(records):
    auction(records), record(records, "publications")
    finding = only(found(records))
    assert (finding.severity, finding.rule) == ("note", "publication.every-auction")
    assert "575 of the day's auctions, the first being 2027-06-15 period 1 FFR up" in finding.message


@pytest.mark.parametrize(
    ("matter", "starts", "ends", "expected"),
    [
        ("IE_B", "2027-06-01T00:00", "2027-06-14T12:00", []),
        ("IE_B", "2027-06-14T23:30", "", []),
        ("IE_B", "2027-06-14T12:01", "", [("note", "bar.earlier-awards")]),
        ("IE_C", "2027-06-01T00:00", "", []),
        ("IE_X", "2027-06-01T00:00", "", [("unchecked", "bar.nothing-accepted")]),
    ],
)
def test_a_bar_bears_only_on_what_was_accepted_while_it_stood(records, matter, starts, ends, expected):
    """Bids are sent at noon on 14 June, for the half hour from 23:00."""
    awarded(records)
    records.add("bars", matter=matter, bar="suspended", starts_at=starts, ends_at=ends)
    assert verdicts(records) == expected


def test_a_purchase_that_no_stage_validates_is_still_set_against_a_bar_and_a_limit(records):
    traded_in_an_absent_auction(records)
    for unit in ("IE_A", "IE_B"):
        records.add("bars", matter=unit, bar="suspended", starts_at="2027-06-14T17:00", ends_at="2027-06-14T19:00")
    records.add("trading_limits", **AUCTION, most_mw=9)
    assert {(each.rule, each.reference) for each in found(records)} == {
        ("bar.nothing-accepted", "IE_B"),
        ("limit.volume", None),
    }


def test_a_bar_cannot_end_before_it_starts(records):
    awarded(records)
    records.add("bars", matter="IE_A", bar="suspended", starts_at="2027-06-01T00:00", ends_at="2027-05-20T00:00")
    assert verdicts(records) == [("breach", "bar.dates")]


def test_a_failed_test_is_no_fault_if_the_unit_was_not_qualified_on_it(records):
    register(records), record(records, "capabilities", "activation_s=5")
    assert verdicts(records) == [("unchecked", "entry.capability-given")]


def with_an_incident(case):
    confirmed(case), case.incident("IE_B", "2027-06-14T23:10", "0.5")


def without_fpns(case):
    confirmed(case), case.untested()


def with_two_units(case):
    register(case), case.unit("IE_B")


@pytest.mark.parametrize(
    ("background", "table", "lacks"),
    [
        (with_two_units, "unit_eligibility", "IE_B"),
        (register, "party_register", "Party A"),
        (confirmed, "declarations", "IE_B"),
        (without_fpns, "energy_positions", "IE_B"),
        (with_an_incident, "incident_assessments", "IE_B"),
        (lambda case: case.add("charge_years", year_starts="2028-10-01"), "cost_forecasts", "2028-10-01"),
        (
            lambda case: (case.at(day="2027-06-16").need(0), case.unit("IE_A"), case.bid("IE_A", "1@1")),
            "publications",
            "2027-06-16",
        ),
    ],
)
def test_a_table_that_lacks_a_needed_row_does_not_pass(records, background, table, lacks):
    if table == "publications":
        records.tables = Case(records.root).tables
    background(records), records.add(table, **cells(RECORDS[table][1]))
    finding = only([each for each in found(records) if each.rule == "records.complete"])
    assert (finding.severity, finding.reference) == ("unchecked", table)
    assert f"no row for {lacks}," in finding.message


@pytest.mark.parametrize(
    ("table", "column"),
    [
        *((table, "unit") for table in ("unit_eligibility", "test_reports", "trading_register", "energy_positions")),
        ("rejection_notices", "bid_id"),
        ("bilateral_approvals", "trade_id"),
    ],
)
def test_a_record_of_something_that_the_case_lacks_is_a_finding(records, table, column):
    record(records, table)
    records.add(table, **{**records.rows(table)[-1], column: "NOBODY"})
    assert verdicts(records) == [("unchecked", "records.placed")]


def test_a_notice_of_rejection_for_an_accepted_bid_is_a_finding(records):
    record(records, "rejection_notices"), records.add("rejection_notices", bid_id="B1", reasons=1)
    assert verdicts(records) == [("unchecked", "bid.notice-agrees")]


RAD_MONTH = "month=2027-06 run_at=2027-06-30T22:00:00Z batches=1 reported_on=2027-07-20 periods_reported=1"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ("", [("unchecked", "rad.periods-reported")]),
        ("periods_reported=0", [("breach", "rad.periods-reported")]),
        ("run_at=2027-06-30T21:59:00Z", [("breach", "rad.one-batch"), ("unchecked", "rad.periods-reported")]),
        ("reported_on=2027-06-29", [("breach", "rad.reported-after-run"), ("unchecked", "rad.periods-reported")]),
        ("periods_reported=0 batches=", [("breach", "rad.periods-reported"), ("unchecked", "rad.one-batch")]),
    ],
)
def test_part_of_a_month_can_show_only_that_a_rad_report_counts_too_few_periods(records, changes, expected):
    rad(records)
    records.add("rad_months", **{**cells(RAD_MONTH), **cells(changes)})
    findings = found(records)
    assert [(finding.severity, finding.rule) for finding in findings] == expected
    assert ("rad_months", 2) in rows_of(findings[0])


@pytest.mark.parametrize(("reported", "expected"), [(1, []), (2, [("breach", "rad.periods-reported")])])
def test_a_whole_month_gives_the_count_of_periods(records, reported, expected):
    rad(records)
    records.add("rad_months", **{**cells(RAD_MONTH), "periods_reported": reported})
    # One period a day, and every other auction suspended, make a whole month that is quick to read.
    records.add("parameters", name="period_hours", value=24)
    for day, service, direction in product(range(1, 31), ("FFR", "POR", "SOR", "TOR1", "TOR2", "RR"), ("up", "down")):
        key = {**AUCTION, "trading_day": f"2027-06-{day:02d}", "service": service, "direction": direction}
        if key != AUCTION:
            records.add("suspensions", **key, rad_available=True)
    assert verdicts(records, days=[DAY], services=["POR"]) == expected
