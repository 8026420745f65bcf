"""The party's word, label and terms do not outweigh the case's records and the rules. 14 June 2027 is a Monday."""

import pytest

import dassa
from tests.cases import DAY
from tests.engine.markets.imbalance.cases import half_hour, write
from tests.explain.disputes.notices import repriced, run, totals

pytestmark = pytest.mark.usefixtures("one_reading")
GENERAL = {"type": "general", "aware_on": DAY, "raised_on": "2027-07-05", "materiality_eur": 50}


def conflicts(result):
    return {each.item: (each.stated, each.used) for each in result.dossier.conflicts}


def log(case, matter="D-1", **events):
    for event, date in events.items():
        case.add("procedure_log", matter=matter, event=event, date=date)


def test_the_record_of_publication_stands_against_the_notice_and_its_corrections(auction):
    """23:30 UTC on the 14th is the 15th in Ireland."""
    row = auction.add("publications", trading_day=DAY, requirements_at="", results_at="2027-06-14T23:30Z")
    claim = {"publications": [{**row, "results_at": "2027-07-01T12:00"}]}
    result = run(auction, claim, published_on="2027-07-01", raised_on="2027-07-02")
    assert (result.in_time, str(result.deadline)) == (False, "2027-06-22")
    assert conflicts(result) == {"published_on": ("2027-07-01", "2027-06-15")}


@pytest.mark.parametrize(("reference", "in_time"), [("D-1", False), ("d 1", False), ("D-2", True)])
def test_the_log_gives_the_kind_and_date_of_its_matter(auction, reference, in_time):
    log(auction, pricing_dispute_received="2027-07-06")
    result = run(auction, **GENERAL, reference=reference)
    logged = {"type": ("general", "pricing"), "raised_on": ("2027-07-05", "2027-07-06")}
    assert (result.in_time, conflicts(result)) == (in_time, {} if in_time else logged)
    assert ("It does have D-1" in " ".join(result.dossier.cautions)) is in_time


def test_an_answered_query_is_not_unresolved_and_sets_the_limit_whatever_the_label(auction):
    result = run(auction, **GENERAL, response_on="2027-06-21", query_unresolved="yes")
    assert (result.in_time, str(result.deadline), result.dossier.complete) == (False, "2027-06-28", False)
    assert set(conflicts(result)) == {"type", "query_unresolved"}


@pytest.mark.parametrize("word", [{"query_unresolved": "yes"}, {"response_on": "2027-07-02"}])
def test_the_operators_answer_comes_from_the_log(auction, word):
    log(auction, settlement_query_raised="2027-06-17", settlement_query_answered="2027-06-21")
    result = run(auction, type="settlement", reference="D-1", raised_on="2027-07-05", **word)
    assert (result.in_time, str(result.deadline), set(conflicts(result))) == (False, "2027-06-28", set(word))


def test_a_deemed_dispute_needs_no_notice(auction):
    dossier = run(auction, type="settlement", query_unresolved="yes", raised_on="2027-12-01").dossier
    assert (dossier.deemed, dossier.complete, dossier.notice_lacks, dossier.in_time) == (True, True, (), True)


@pytest.mark.parametrize(("raised_on", "in_time"), [("2027-06-21", True), ("2027-06-22", False)])
def test_corrections_that_move_a_price_make_a_pricing_dispute(settled, raised_on, in_time):
    result = run(settled, repriced(settled, "IE_B", 22), **GENERAL | {"raised_on": raised_on})
    assert (result.dossier.type, result.in_time, result.material) == ("pricing", in_time, True)


def test_another_dispute_is_settled_at_the_published_price(settled):
    """The price should be 20. At the published 15, IE_A's 30 MW are due 450."""
    settled.change("published_prices", {}, price_eur=15)
    settled.change("published_payments", {"unit": "IE_A"}, amount=440)
    settled.change("published_payments", {"unit": "IE_B"}, amount=300)
    result = run(settled, **GENERAL)
    assert (result.in_time, result.material, totals(result)) == (True, False, {"Party IE_A": "10.00"})
    assert [(each.replicated, each.corrected) for each in result.dossier.prices] == [("20.00", "15.00")]


def imbalance(home, tables, text, **claim):
    if claim:
        write(home / "claim", qpar=None, **claim)
    notice = f"raised_on: 2027-07-05\naware_on: {DAY}\ntrading_day: {DAY}\nperiod: 36\nmateriality_eur: 1\n{text}\n"
    (home / "notice.yaml").write_text(notice + "corrections: claim\n" * bool(claim))
    return dassa.dispute(write(home / "case", **tables), home / "notice.yaml", market="imbalance")


def test_a_label_reopens_no_price_in_a_neighbouring_market(tmp_path):
    tables = half_hour() | {"published_settlement_prices": [(70,)]}
    del tables["published_payments"]
    result = imbalance(tmp_path, tables, "type: general")
    assert (result.in_time, result.material, totals(result)) == (True, False, {})
    result = imbalance(tmp_path, tables, f"type: general\npublished_on: {DAY}", acceptances=[(6, 98, 10, 1, 1)])
    assert (result.dossier.type, result.in_time) == ("pricing", False)


def test_a_correction_cannot_bring_in_a_scarcity_price_with_no_scarcity(tmp_path):
    result = imbalance(tmp_path, half_hour(), "type: pricing", scarcity_prices=[(1, 650, 500, 3000, 0, 0)])
    assert result.material is None
    assert "breaks a rule" in " ".join(result.dossier.cautions)


@pytest.mark.parametrize(
    ("fields", "invoiced", "in_time"),
    [
        ({}, None, None),
        ({"queried_on": "2029-06-15"}, None, True),
        ({"queried_on": "2029-06-16"}, None, False),
        ({"queried_on": "2029-06-16", "occurred_on": "2028-01-01"}, None, False),
        ({}, "2027-07-20", True),
    ],
)
def test_a_settlement_error_is_taken_up_within_two_years(auction, fields, invoiced, in_time):
    if invoiced:
        due = dict.fromkeys(("ie_charge_due", "ie_network_due", "ni_charge_due", "ni_network_due"), "2027-08-01")
        paid = {"providers_paid_on": "2027-08-10", "capital_left_eur": 0}
        auction.add("billing_months", month="2027-06", invoiced_on=invoiced, **due, **paid)
    assert (
        run(auction, type="settlement", response_on="2029-07-02", raised_on="2029-07-03", **fields).in_time is in_time
    )


def test_naming_a_recent_day_does_not_reopen_an_old_one(settled):
    old = settled.rows("availability", unit="IE_A")[0]
    settled.at(35, day="2029-07-16"), settled.need(10), settled.bid("IE_A", "10@5", at="2029-07-15T12:00")
    dates = {"aware_on": "2029-07-17", "raised_on": "2029-07-18"}
    assert run(settled, {"availability": [{**old, "available_mw": 1}]}, type="general", **dates).in_time is False


@pytest.mark.parametrize(
    ("events", "withdrawn"),
    [
        # Thirty Working Days from Friday 3 September end on 15 October.
        ({"referred": "2027-10-15"}, False),
        ({"referred": "2027-10-18"}, True),
        ({"referred": "2027-10-18", "referral_extended_until": "2027-10-18"}, False),
        ({"board_appointed": "2028-06-01"}, None),
        ({"regulators_told": "2027-10-18"}, None),
        ({"regulators_told": "2027-10-18", "dispute_ended": "2027-09-10"}, False),
    ],
)
def test_a_general_dispute_that_is_not_referred_in_time_stands_withdrawn(auction, events, withdrawn):
    log(auction, dispute_received="2027-09-01", first_meeting="2027-09-03", **events)
    dossier = run(auction, type="general", reference="D-1", aware_on="2027-08-25", raised_on="2027-09-01").dossier
    assert (dossier.withdrawn, dossier.in_time) == (withdrawn, None if withdrawn is None else not withdrawn)
    assert any("to decide" in each.step for each in dossier.timetable) is not bool(withdrawn)


def test_a_query_cannot_be_answered_before_its_trading_day(auction):
    assert run(auction, type="settlement", response_on="2027-06-11", raised_on="2027-06-16").in_time is None


@pytest.mark.parametrize(("name", "value"), [("price_materiality", "0.5"), ("pricing_dispute_days", 1)])
def test_the_case_does_not_set_the_threshold_or_the_limit(auction, name, value):
    auction.add("parameters", name=name, value=value)
    result = run(auction, repriced(auction, "IE_B", 22))
    assert (result.in_time, result.material) == (True, True)
    assert name in result.dossier.terms


def test_the_auditor_may_set_the_threshold(auction):
    assert run(auction, repriced(auction, "IE_B", 22), settings={"price_materiality": "0.5"}).material is False


@pytest.mark.parametrize(
    ("name", "value"),
    [("price_materiality", 0), ("bid_cap.POR", 30), ("gate_window", "exclusive"), ("cost_tolerance", 9)],
)
def test_a_correction_does_not_set_the_terms(auction, name, value):
    auction.change("bids", {"unit": "IE_B"}, submitted_at="2027-06-14T15:30:00")
    result = run(auction, repriced(auction, "IE_B", "20.50") | {"parameters": [{"name": name, "value": value}]})
    assert (result.material, result.dossier.prices[0].corrected) == (False, "20.50")
    assert f"`{name}` are not used" in " ".join(result.dossier.cautions)


def test_the_verdict_names_what_the_case_sets_and_a_correction_may_restore_it(auction):
    """The case's cap of 15 a period shuts out IE_B. Under the rulebook's, its bid sets the price."""
    row = auction.add("parameters", name="bid_cap.POR", value=30)
    dossier = run(auction, None, {"parameters": [row]}).dossier
    assert "bid_cap.POR is 30" in dossier.terms
    assert dossier.prices[0].corrected == "20.00" != dossier.prices[0].replicated


def test_a_price_that_rests_on_a_register_entry_in_breach_is_not_known(auction):
    """No unit can qualify for 80 MW of POR."""
    claim = {"qualifications": [{**auction.rows("qualifications", unit="IE_B")[0], "qualified_mw": 80}]}
    result = run(auction, claim | repriced(auction, "IE_B", 22))
    assert (result.material, result.dossier.prices[0].corrected) == (None, None)
    auction.change("qualifications", {"unit": "IE_C"}, qualified_mw=80)
    lawful = {"qualifications": auction.rows("qualifications", unit="IE_B")}
    assert run(auction, lawful | repriced(auction, "IE_B", 22)).material is True


def test_a_suspended_unit_s_bid_sets_no_price(auction):
    """Without IE_B, IE_C's 33.33 would set the price, whatever IE_B claims to have bid."""
    auction.add("bars", matter="IE_B", bar="suspended", starts_at="2027-06-01T00:00")
    assert run(auction, repriced(auction, "IE_B", 22)).dossier.prices[0].corrected == "33.33"


def test_a_threshold_that_is_not_as_forecast_is_not_taken_as_right(auction):
    scope = {"service": "POR", "direction": "up", "zone": "ALL", "response": "any"}
    auction.add("threshold_forecasts", **scope, starts_on="2027-01-01", forecast_mw=0, cover_mw=0, weekly_update="no")
    result = run(auction, {"requirements": [{**auction.tables["requirements"][0], "threshold_mw": 7}]})
    assert (result.material, result.dossier.prices[0].corrected) == (None, None)
