"""An amendment to a rule that Python consults takes effect, or leaves what it touches unchecked."""

from decimal import Decimal

import pytest

import dassa
from tests.amending import added_check, amended, consulted
from tests.engine.markets.capacity.cases import CapacityCase, Settled

MARKET = "capacity"
FILES = "20-pricing 30-clearing 35-register 40-payments 50-obligations 60-charges"
USUAL = {"A1": 120, "B1": 30, "C1": 10}


@pytest.fixture
def case(tmp_path):
    """The curve takes 160 MW at B's 40. CITY needs 10, and N's are cheaper than C's but are new."""
    case = CapacityCase(tmp_path).offer("A", (120, 10)).offer("B", (80, 40))
    case.offer("C", (30, 60), area="CITY").offer("N", (30, 50, "new"), area="CITY").area("CITY", 10)
    return case


def awards(case, overlay):
    rows = case.rerun(rules=[overlay]).tables["published_awards"].to_dicts()
    return {f"{row['unit']}{row['step']}": row["cleared_mw"] for row in rows}


AWARDS = {
    "area-need": ({"define": {"to_meet_mw": "required_mw + 5"}}, {"A1": 120, "B1": 25, "C1": 15}),
    "area-met": ({"require": "area_cleared_mw >= 2 * to_meet_mw"}, {"A1": 120, "B1": 20, "C1": 20}),
    "new-above-price": ({"define": {"excluded": "false"}}, {"A1": 120, "B1": 30, "N1": 10}),
    "award-excluded": ({"status": "withdrawn"}, {"A1": 120, "B1": 30, "N1": 10}),
    "transitional": ({"define": {"assured_mw": "scheduled_mw"}}, {"A1": 120, "B1": 40, "C1": 10}),
    "clearing-price": ({"define": {"clearing_price_eur": "last_offer_eur + 10"}}, {"A1": 120, "B1": 30, "N1": 10}),
}
BUILT_IN = {
    "award-quantity": {"require": "cleared_mw <= 2 * mw"},
    "flexibility": {"define": {"fits_step": "0 <= cleared_mw <= mw"}},
    "award-in-order": {"status": "withdrawn"},
    "award-on-offer": {"require": "cleared_mw <= 1"},
}
# Unamended, G earns 18,000 a month and owes 60 MWh. It sells 30 at 600, so pays 3,000 and then 30 x 400.
PAID, OWED, CHARGED = "published_capacity_payments", "published_obligations", "published_difference_charges"
SETTLED = {
    "pay-as-bid": ({"due_price_eur": "2 * price_eur"}, PAID, [36000]),
    "earned": ({"earned_eur": "holding_mw * holding_price_eur"}, PAID, [216000]),
    "payment": ({"due_eur": "all_earned_eur + 1"}, PAID, [18001]),
    "obligation": ({"obligation_mwh": "held_mw * period_hours"}, OWED, [90]),
    "trade-charge": ({"reference_eur_mwh": "imbalance_eur_mwh"}, CHARGED, [12000, 12000]),
    "delivered-charge": ({"due_eur": "2 * trade_charges_eur"}, CHARGED, [6000, 12000]),
    "undelivered": ({"undelivered_mwh": "obligation_mwh"}, CHARGED, [3000, 24000]),
    "undelivered-charge": ({"due_eur": "min(full_charge_eur, 5000)"}, CHARGED, [3000, 5000]),
}


def test_each_rule_that_python_consults_is_amended_here():
    tested = {f"capacity.{name}" for name in (*AWARDS, *BUILT_IN, *SETTLED, "entry-kind")}
    assert consulted(MARKET, *(f"{name}.yaml" for name in FILES.split())) <= tested


@pytest.mark.parametrize("rule", AWARDS)
def test_an_amendment_moves_the_awards(case, rule):
    changes, expected = AWARDS[rule]
    assert awards(case, amended(case.root, f"capacity.{rule}", MARKET, **changes)) == expected


@pytest.mark.parametrize("rule", BUILT_IN)
def test_an_amendment_to_what_is_built_in_leaves_the_awards_unchecked(case, rule):
    case.publish("published_capacity_payments")
    (found,) = case.findings(rules=[amended(case.root, f"capacity.{rule}", MARKET, **BUILT_IN[rule])])
    assert (found.severity, f"capacity.{rule}" in found.message) == ("unchecked", True)


@pytest.mark.parametrize("rule", SETTLED)
def test_an_amendment_moves_the_settlement(tmp_path, rule):
    define, table, expected = SETTLED[rule]
    overlay = amended(tmp_path, f"capacity.{rule}", MARKET, define=define)
    figures = Settled(tmp_path).period(("DAM", 30, 600)).rerun(rules=[overlay]).tables[table][:, -1].to_list()
    assert (figures[:1] if table == PAID else figures) == expected


def test_an_amendment_decides_which_entries_are_trades(tmp_path):
    case = Settled(tmp_path).trade("S", G=5)
    case.award(1200, G=180)
    assert case.found(rules=[amended(tmp_path, "capacity.entry-kind", MARKET, define={"is_award": "true"})]) == []


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(
    ("subject", "require", "expected"),
    [
        ("award", "cleared_mw <= 100", {"A1": 100, "B1": 50, "C1": 10}),
        ("award", 'unit != "C" or cleared_mw >= 25', {"A1": 120, "B1": 15, "C1": 25}),
        ("area_result", "area_cleared_mw <= 10", USUAL),
        ("award", "cleared_mw == 0 or cleared_mw >= 5", USUAL),
    ],
)
def test_an_added_check_binds_the_clear(case, subject, require, expected, whole):
    """A dear inflexible step sends the clear to the solver."""
    if whole:
        case.offer("W", (10, 99, "whole"))
    overlay = added_check(case.root, subject, require, "ISEM-4.6.10")
    assert awards(case, overlay) == expected
    case.publish("published_capacity_payments", rules=[overlay])
    assert case.found(rules=[overlay]) == []


def test_a_cap_on_an_area_moves_volume_out_of_it(case):
    case.change("units", {"unit": "A"}, area="CITY")
    overlay = added_check(case.root, "area_result", "area_cleared_mw <= 90", "ISEM-4.6.7")
    assert awards(case, overlay) == {"A1": 90, "B1": 70}


def test_a_check_that_is_not_linear_and_that_the_best_awards_break_leaves_welfare_unchecked(case):
    case.award(40, A=120, B=20, C=20)
    case.change("published_awards", {"unit": "C"}, awarded_price_eur=60)
    (found,) = case.findings(
        rules=[added_check(case.root, "award", "cleared_mw == 0 or cleared_mw >= 20", "ISEM-4.6.10")]
    )
    assert (found.severity, "mine.added" in found.message) == ("unchecked", True)


def test_a_check_on_the_whole_that_the_best_awards_break_gives_no_result(case):
    overlay = added_check(case.root, "allocation", "published_welfare_eur <= 1", "ISEM-4.6.10")
    assert "mine.added" in case.rerun(rules=[overlay]).omissions[0]


def test_an_auction_is_judged_by_the_rules_of_its_own_day(case):
    def found(starts):
        overlay = amended(case.root, "capacity.step-cap", MARKET, require="price_eur <= 50", **{"from": starts})
        return {each for each, _ in case.found(rules=[overlay])}

    case.publish("published_capacity_payments")
    assert (found("2027-10-02"), found("2027-01-01")) == (set(), {"unchecked"})
    case.change("auction", {}, held_on="2027-01-01")
    assert (found("2027-01-02"), "breach" in found("2027-01-01")) == (set(), True)
    case.change("auction", {}, held_on="2027-10-02")
    with pytest.raises(dassa.InputError, match="is before 2027-10-02"):
        case.findings()


def test_an_amendment_within_a_month_applies_from_its_day(tmp_path):
    """Ten days of 31 earn nothing."""
    overlay = amended(tmp_path, "capacity.earned", MARKET, define={"earned_eur": "0"}, **{"from": "2027-10-22"})
    assert Settled(tmp_path).rerun(rules=[overlay]).tables[PAID]["amount_eur"].to_list() == [Decimal("12193.55")]
