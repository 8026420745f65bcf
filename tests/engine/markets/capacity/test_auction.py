"""Auditing offers, the price and the awards: one fault, one finding."""

import random
from copy import deepcopy

import pytest

from dassa.engine.markets.capacity.model import clear
from dassa.engine.optimise.problem import GaveUpError
from dassa.rules.problems import InputError
from tests.cases import breaches, only
from tests.engine.markets.capacity.cases import CapacityCase


@pytest.fixture(scope="module")
def right_tables(tmp_path_factory):
    """The price is 40. A clears 120 and B 10; CITY takes C's whole 10 at 60, and EAST 20 of D at 50."""
    case = CapacityCase(tmp_path_factory.mktemp("right"))
    case.offer("A", (100, 5, "whole"), (20, 10)).offer("B", (80, 40)).offer("N", (10, 45, "new"))
    case.offer("C", (10, 60, "whole"), area="CITY").offer("D", (40, 50), area="EAST")
    case.area("EAST", 30)
    case.area("CITY", 5, within="EAST")
    assert case.cleared() == (40, {"A1": 100, "A2": 20, "B1": 10, "C1": 10, "D1": 20})
    case.publish("published_capacity_payments")
    return case.tables


@pytest.fixture
def case(tmp_path, right_tables):
    case = CapacityCase(tmp_path)
    case.tables = deepcopy(right_tables)
    return case


def set_award(case, unit, step, mw):
    if case.rows("published_awards", unit=unit, step=step):
        case.remove("published_awards", unit=unit, step=step)
    price = max([40, *(row["price_eur"] for row in case.rows("offers", unit=unit, step=step))])
    case.add("published_awards", unit=unit, step=step, cleared_mw=mw, awarded_price_eur=price)


def test_an_invalid_offer_is_a_note_if_rejected_and_a_breach_if_accepted(tmp_path):
    """Each unit is named after the rule that it breaks."""
    case = CapacityCase(tmp_path)
    case.offer("offer-steps", *((1, 90 + n) for n in range(6)))
    case.offer("offer-quantity", (10, 90), existing_mw=9)
    case.offer("offer-new-above-existing", (10, 90), (10, 90, "new"))
    case.offer("offer-flexibility", (10, 90), (10, 91, "whole"))
    case.offer("offer-long-term", (10, 90, "new", 5), long_term_mw=9)
    case.offer("step-cap", (10, 90), existing_cap_eur=89)
    case.offer("step-duration", (10, 90, 2))
    case.offer("offer-qualified", (10, 90))
    units = sorted(row["unit"] for row in case.tables["units"])
    case.offer("A", (10, 5)).remove("units", unit="offer-qualified")
    case.add("published_offer_status", unit="A", status="accepted")
    statuses = [case.add("published_offer_status", unit=unit, status="rejected") for unit in units]
    found = [(each.unit, each.severity, each.rule) for each in case.findings()]
    assert found == [(unit, "note", f"capacity.{unit}") for unit in units]
    for status in statuses:
        status["status"] = "accepted"
    assert case.found() == [("breach", "offer-status")] * len(units)


def test_a_wrong_status_is_worth_the_award_that_it_withheld_or_gave(case):
    def worth():
        return [each.impact_eur for each in case.findings() if each.stage == "offers"]

    case.change("published_offer_status", {"unit": "D"}, status="rejected")
    set_award(case, "D", 1, 0)
    assert worth() == ["1000.00"]
    case.change("units", {"unit": "D"}, existing_cap_eur=49)
    case.change("published_offer_status", {"unit": "D"}, status="accepted")
    set_award(case, "D", 1, 7)
    assert worth() == ["350.00"]


def test_an_award_may_be_finer_than_a_lot_but_not_a_lot_short(tmp_path):
    """The curve falls to 10 at 166 and two thirds."""
    case = CapacityCase(tmp_path, [(100, 30), (200, 0)], transitional=True).offer("A", (200, 10))
    case.award(10, A="166.6667")
    assert case.found() == [("note", "other-result")]
    case.award(10, A="166.666")
    assert case.found() == [("breach", "award-assured")]


def test_other_readings_are_tried_on_unlawful_awards_with_no_more_solves(tmp_path, monkeypatch):
    solves = []
    monkeypatch.setattr("dassa.engine.markets.capacity.auction.clear", lambda *args: solves.append(1) or clear(*args))
    case = CapacityCase(tmp_path).offer("A", (150, 10)).offer("B", (90, 30, "whole"), (10, 35, "whole"))
    case.award(30, A=150, B=5)
    assert only(case.audit(market="capacity").findings).rule == "capacity.award-quantity"
    assert len(solves) == 1


def test_a_unit_that_withholds_is_in_breach_or_by_another_reading_invalid(case):
    case.change("units", {"unit": "N"}, new_mw=15, firm_offer_mw=12)
    assert case.found() == [("breach", "duty-to-offer")]
    assert case.found(settings={"short_offer": "invalid"}) == [("breach", "offer-status")]


@pytest.mark.parametrize(
    ("unit", "step", "mw", "rule", "impact"),
    [
        ("C", 1, 4, "award-quantity", "240.00"),
        ("A", 2, 21, "award-quantity", "40.00"),
        ("N", 1, 10, "award-excluded", "450.00"),
        ("A", 1, 0, "award-in-order", "800.00"),
        ("D", 1, 15, "area-met", "200.00"),
        ("GHOST", 1, 3, "award-on-offer", "120.00"),
        # The last 10 MW are worth 45 on average, and cost 40.
        ("B", 1, 0, "greatest-welfare", "50.00"),
    ],
)
def test_a_wrong_award_is_one_breach(case, unit, step, mw, rule, impact):
    set_award(case, unit, step, mw)
    finding = only(case.findings())
    assert (finding.severity, finding.rule, finding.impact_eur) == ("breach", f"capacity.{rule}", impact)


def test_a_shortfall_in_an_inner_area_is_not_reported_again_for_the_outer(case):
    set_award(case, "C", 1, 0)
    set_award(case, "D", 1, 25)
    assert only(case.findings()).reference == "CITY"


def test_a_worse_result_is_shown_beside_the_better_and_is_unchecked_if_approximation_is_allowed(case):
    set_award(case, "B", 1, 0)
    assert "clears 10 MW (not 0) on step 1 of B" in only(case.findings()).message
    case.change("auction", {}, approximate=True)
    assert case.found() == [("unchecked", "approximation")]


@pytest.mark.parametrize("carried_through", [False, True])
def test_a_wrong_price_is_one_breach_whether_or_not_awards_follow_it(case, carried_through):
    case.change("published_auction_price", {}, clearing_price_eur=42)
    for row in case.tables["published_awards"] * carried_through:
        row["awarded_price_eur"] = max(42, row["awarded_price_eur"])
    finding = only(case.findings())
    assert (finding.rule, finding.impact_eur) == ("capacity.published-price", "260.00")


def test_level_offers_may_go_in_any_order_but_a_clean_one_goes_first(tmp_path):
    case = CapacityCase(tmp_path, transitional=True).offer("BASE", (120, 10))
    case.offer("A", (50, 40)).offer("B", (50, 40)).award(40, BASE=120, B=40)
    assert case.found() == []
    case.change("units", {"unit": "A"}, clean=True)
    assert case.found() == [("breach", "award-assured")]
    case.change("auction", {}, transitional=False)
    assert case.found() == [("note", "other-result")]


def test_too_many_level_offers_leave_unexplained_awards_unchecked(tmp_path, monkeypatch):
    monkeypatch.setattr("dassa.engine.markets.capacity.awards._MOST_ORDERS", 2)
    case = CapacityCase(tmp_path, transitional=True).offer("BASE", (120, 10))
    case.offer("A", (40, 40)).offer("B", (40, 40)).offer("C", (40, 40)).award(40, BASE=120, C=40)
    assert case.found() == []
    case.award(40, BASE=120)
    assert case.found() == [("unchecked", "unconstrained")]


def test_what_cannot_be_told_is_unchecked(case, monkeypatch):
    def give_up(*_):
        raise GaveUpError("out of time")

    case.remove("published_offer_status", unit="A")
    case.add("published_offer_status", unit="GHOST", status="accepted")
    assert case.found() == [("unchecked", "offer-status"), ("unchecked", "audit.published-in-full")]
    del case.tables["published_offer_status"]
    monkeypatch.setattr("dassa.engine.markets.capacity.auction.clear", give_up)
    assert case.found() == [("unchecked", "constrained")]
    case.change("units", {"unit": "B"}, existing_cap_eur="")
    assert case.found() == [("unchecked", "validation")] * 2


def test_bad_input_is_refused_by_row(case):
    def refusal():
        with pytest.raises(InputError) as error:
            case.findings()
        return str(error.value)

    case.change("units", {"unit": "C"}, area="CITTY")
    case.change("local_constraints", {"area": "EAST"}, within="CITY")
    case.change("demand_curve", {"point": 1}, price_eur=101)
    case.change("offers", {"unit": "B"}, mw="1.0001")
    case.change("published_auction_price", {}, year_starts="2028-10-01")
    said = refusal()
    assert "row 5, column area: `local_constraints` has no `CITTY`" in said
    assert "`EAST` lies within itself" in said
    assert "row 3, column price_eur: 101 is more than at point 0" in said
    assert "not a whole number of lots" in said
    assert "does not fit the auction's capacity year" in said
    case.change("offers", {"unit": "B"}, mw="lots")
    case.change("auction", {}, year_ends="2026-01-01")
    said = refusal()
    assert "row 4, column mw" in said
    assert "is before 2027-10-01" in said


@pytest.mark.parametrize(("price", "material"), [("42.00", False), ("42.01", True)])
def test_a_correction_is_material_if_it_moves_the_price_by_over_five_per_cent(tmp_path, price, material):
    case = CapacityCase(tmp_path).offer("A", (120, 10)).offer("B", (80, 40))
    case.add("published_auction_price", year_starts="2027-10-01", clearing_price_eur=40)
    case.add("published_capacity_payments", unit="A", month="2027-10", amount_eur=400)
    case.add("published_capacity_payments", unit="B", month="2027-10", amount_eur="133.33")
    (folder := case.root / "fixes").mkdir()
    (folder / "offers.csv").write_text(f"unit,step,capacity,mw,price_eur,flexible,years\nB,1,existing,80,{price},yes,1")
    result = case.dispute("type: pricing\npublished_on: 2027-04-01\ncorrections: fixes")
    assert (result.in_time, result.material) == (True, material)
    assert not breaches(result.dossier)
    # A's 120 MW gain 2 a year each, and one month is published.
    assert material or {each.party: each.total_eur for each in result.dossier.parties}["A Ltd"] == "20.00"


@pytest.mark.parametrize("seed", range(8))
def test_any_winner_of_a_tie_passes_whatever_the_names_and_the_order_of_rows(tmp_path, seed):
    """Three steps tie for the last 40 MW. At 40 a year, a month earns 400 for 120 MW and 133.33 for 40."""
    draw, case = random.Random(seed), CapacityCase(tmp_path, transitional=seed % 2 == 0)
    base, winner, *_ = names = draw.sample("ABCDEFG", 4)
    case.offer(base, (120, 10))
    for name in names[1:]:
        case.offer(name, (40, 40, *["whole"] * (seed % 3 == 0)))
    for unit, amount in ((base, 400), (winner, "133.33")):
        case.add("published_capacity_payments", unit=unit, month="2027-10", amount_eur=amount)
    if seed < 4:
        case.award(40, **{base: 120, winner: 40})
    for rows in case.tables.values():
        draw.shuffle(rows)
    assert [each for each in case.found() if each[0] != "note"] == []


def test_an_accepted_invalid_offer_cites_the_clause_that_it_broke(case):
    case.change("units", {"unit": "D"}, existing_mw=39)
    assert {each.clause for each in case.findings() if each.unit == "D"} == {"ISEM-4.6.8"}
