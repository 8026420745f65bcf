"""One fault at a time in a clean case: each is a breach in its own auction and no other."""

import pytest

from tests.cases import breaches, of, only

FIRST = {"period": 1, "service": "POR"}


def award(case, unit, mw):
    case.change("published_orders", {**FIRST, "unit": unit}, awarded_mw=mw)


def price_one_cent_off(case):
    case.change("published_prices", {**FIRST, "zone": "IE"}, price_eur="8.01")


def zonal_price_ignored(case):
    case.change("published_prices", {**FIRST, "zone": "NI"}, price_eur="8.00")


def a_kilowatt_short(case):
    award(case, "IE_C", "9.999")


def a_kilowatt_too_much(case):
    award(case, "IE_C", "10.001")


def split_step(case):
    award(case, "IE_B", 19), award(case, "IE_C", 11)


def slightly_dearer(case):
    award(case, "IE_C", "9.999"), case.awards(IE_D="0.001")
    price_one_cent_off(case)


def more_than_was_bid(case):
    award(case, "IE_A", 51), award(case, "IE_C", 9)


def between_two_lots(case):
    award(case, "IE_C", "10.0005")


def zonal_minimum_ignored(case):
    award(case, "NI_A", 10), award(case, "IE_C", 20)


def late_bid_accepted(case):
    case.status(case.bid("IE_E", "10@30", at="2027-06-14T15:30:01+01:00"), "accepted")


def valid_bid_rejected(case):
    case.change("published_bid_status", {"bid_id": "B4"}, status="rejected")


def award_with_no_bid(case):
    case.remove("published_orders", **FIRST, unit="IE_C"), case.unit("IE_Z"), case.awards(IE_Z=10)


def missing_award(case):
    case.remove("published_orders", **FIRST, unit="IE_C")


def missing_auction(case):
    case.remove("published_orders", **FIRST)


def missing_price(case):
    case.remove("published_prices", **FIRST, zone="NI")


def missing_status(case):
    case.remove("published_bid_status", bid_id="B4")


def test_the_clean_case_passes(clean):
    audit = clean.audit(z3="all")
    assert (audit.summary.exit_status, audit.summary.auctions, audit.summary.auctions_confirmed_by_z3) == (0, 3, 3)


@pytest.mark.parametrize(
    ("plant", "rule", "published", "expected", "impact"),
    [
        (price_one_cent_off, "price.clearing-price", "8.01", "8.00", "0.80"),
        (zonal_price_ignored, "price.clearing-price", "8.00", "14.00", "120.00"),
        (a_kilowatt_short, "clear.requirement-met", "99.999", "100", "0.01"),
        (a_kilowatt_too_much, "clear.least-cost", "750.008", "750.00", "0.01"),
        (split_step, "clear.whole-step", "19", "20", "6.00"),
        (slightly_dearer, "clear.least-cost", "750.00001", "750.00", "0.00001"),
        (more_than_was_bid, "clear.within-bid", "51", "50", "8.00"),
        (between_two_lots, "clear.volume-step", "10.0005", None, "0.004"),
        (zonal_minimum_ignored, "clear.requirement-met", "10", "20", "140.00"),
        (late_bid_accepted, "bid.gate-window", "accepted", "rejected", "0.00"),
        (valid_bid_rejected, "bid.valid-accepted", "rejected", "accepted", "0.00"),
        (award_with_no_bid, "clear.valid-bid", "10", "0", "80.00"),
        (missing_award, "clear.requirement-met", "90", "100", "80.00"),
        (missing_auction, "clear.requirement-met", "0", "100", "800.00"),
        (missing_price, "price.published", None, "14.00", "280.00"),
        (missing_status, "bid.result-published", None, "accepted", None),
    ],
)
def test_one_fault_gives_one_breach(clean, plant, rule, published, expected, impact):
    plant(clean)
    audit = clean.audit(z3="all")
    found = only(breaches(audit))
    assert (found.period, found.service, found.direction) == (1, "POR", "up")
    assert (found.rule, found.published, found.expected, found.impact_eur) == (rule, published, expected, impact)
    assert found.derivation
    assert {each.kind for each in found.conflict} == {"clause", "figure"}
    assert (audit.summary.exit_status, of("unchecked", audit)) == (1, [])


def test_a_dearer_allocation_names_who_was_displaced(clean):
    award(clean, "IE_C", 4), clean.awards(IE_D=6), price_one_cent_off(clean)
    found = only(breaches(clean.audit()))
    assert [(each.unit, each.published_mw, each.cheaper_mw) for each in found.displaced] == [
        ("IE_C", "4", "10"),
        ("IE_D", "6", "0"),
    ]
    assert "displaced: IE_C by 6 MW" in found.message
    assert clean.audit(settings={"cost_tolerance": "0.06"}).summary.opinion == "compliant"


def test_a_late_bid_that_wins_is_wrong_in_validation_and_in_the_clear(clean):
    for row in clean.rows("bids", bid_id="B3"):
        row["submitted_at"] = "2027-06-14T16:00:00"
    audit = clean.audit()
    assert [(each.rule, each.unit) for each in breaches(audit)] == [
        ("bid.gate-window", "IE_C"),
        ("clear.valid-bid", "IE_C"),
    ]
    assert audit.summary.money_at_stake_eur == "80.00"


@pytest.mark.parametrize("awards", [{"IE_B": 20}, {"IE_C": 20}, {"IE_B": "7.5", "IE_C": "12.5"}])
def test_a_tie_broken_another_way_is_no_breach(clean, awards):
    clean.remove("published_orders", period=2, unit="IE_B")
    clean.at(2).awards(**awards)
    assert clean.audit().summary.exit_status == 0


@pytest.mark.other_readings
def test_a_breach_that_another_reading_removes_says_so(clean):
    clean.status(clean.bid("IE_E", "10@30", at="2027-06-14T15:30:00"), "rejected")
    found = only(breaches(clean.audit()))
    assert found.removed_by == ("gate_window=exclusive",)
    assert "gate_window" in found.readings
    assert clean.audit(settings={"gate_window": "exclusive"}).summary.opinion == "compliant"


def test_a_wrong_total_is_a_breach(clean):
    for row in clean.rerun().tables["published_volumes"].to_dicts():
        clean.add("published_volumes", **row)
    assert clean.audit().summary.opinion == "compliant"
    clean.change("published_volumes", {**FIRST, "zone": "IE"}, cleared_mw=81)
    assert only(breaches(clean.audit())).expected == "80"
