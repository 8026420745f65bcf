"""The worked figures of the DS3 report."""

from fractions import Fraction

import pytest

from tests.cases import breaches, only
from tests.engine.markets.ds3_package.cases import Packages, por_and_sor


def lines(case, table, *columns, **settings):
    return case.rerun(**settings).tables[table].select(*columns).rows()


def reserve_winner(root, technology="conventional", basis="reserve", quantity=30, **details):
    """A's contract clears at the tariff of 2, so a half-hour's payment equals its volume."""
    case = Packages(root).service("R", quantity, 2, basis=basis).package("A1", 1, f"R:{quantity}")
    return case.plant("A", technology, {"R": 30}, max_mw=100, **details)


def paid_by_period(case, positions, **settings):
    for period, levels in enumerate(positions, 1):
        case.output("A", *levels, period)
    paid = dict(lines(case, "published_payments", "period", "amount", **settings))
    return [paid.get(period, 0) for period in range(1, len(positions) + 1)]


@pytest.mark.parametrize(
    ("technology", "volumes"),
    [("conventional", [0, 20, 0, 10, 20, 10, 0, 20, 0]), ("storage", [0, 20, 30, 10, 20, 30, 30, 30, 30])],
)
def test_tables_2_and_3(tmp_path, technology, volumes):
    positions = [(market, dispatch) for market in (100, 90, 0) for dispatch in (100, 80, 0)]
    assert paid_by_period(reserve_winner(tmp_path, technology), positions) == volumes


def test_table_4_with_the_factor_for_inertia(tmp_path):
    case = reserve_winner(tmp_path, basis="inertia", min_mw=15)
    assert paid_by_period(case, [(50, 50), (50, 0), (0, 50), (0, 0)]) == [60, 60, 60, 0]


def test_figure_1_has_two_interpretations(tmp_path):
    assert paid_by_period(reserve_winner(tmp_path), [(75, 90)]) == [25]
    assert paid_by_period(reserve_winner(tmp_path), [(75, 90)], higher_position="higher_output") == [10]


@pytest.mark.parametrize(
    ("settings", "paid"), [({}, []), ({"loser_share": 1}, [10]), ({"loser_share": 1, "loser_volume": "whole"}, [20])]
)
def test_a_loser_brought_down_from_90_to_80(tmp_path, settings, paid):
    case = reserve_winner(tmp_path).package("B1", 40, "R:20").plant("B", "conventional", {"R": 20}, max_mw=100)
    case.output("A", 100, 100).output("B", 90, 80)
    assert lines(case, "published_payments", "bidder", "amount", **settings) == [("B", each) for each in paid]


@pytest.mark.parametrize(("choice", "paid"), [("unpaid", 40), ("paid", 50)])
def test_a_winner_of_40_that_has_50_available(tmp_path, choice, paid):
    case = reserve_winner(tmp_path, quantity=40)
    case.change("capabilities", {}, capability=50)
    assert paid_by_period(case, [(50, 50)], beyond_contract=choice) == [paid]


@pytest.mark.parametrize(("choice", "price"), [("energy_price", 35), ("net_cost", Fraction(50 * 70 - 2 * 30, 70))])
def test_boxes_1_to_3(tmp_path, choice, price):
    case = reserve_winner(tmp_path, min_mw=70, energy_cost=50)
    case.output("A", 95, 70, 1, energy_price=80).output("A", 0, 70, 2, energy_price=35).output("A", 70, 70, 3)
    dec, inc = lines(case, "published_offers", "kind", "mw", "price", inc_price=choice)
    assert dec == ("dec", 25, 80)
    assert inc == ("inc", 70, round(Fraction(price), 2))


@pytest.mark.parametrize(("x", "y", "total"), [(0, "28.54", 285), (10, "13.54", 235), ("19.03", 0, 190)])
def test_box_4_a_million_a_year_is_just_covered(tmp_path, x, y, total):
    assert round(10 * (Fraction(x) + Fraction(y))) == total
    for amount, winners in ((1_000_000, "A1"), (1_001_000, "")):
        case = Packages(tmp_path).service("X", 6, x).service("Y", 4, y).package("A1", amount, "X:10@0.6 Y:10@0.4")
        assert case.result(amount_basis="annual")[0] == winners


@pytest.mark.parametrize(
    ("package", "price", "worth"),
    [
        ("X:10@0.6 Y:10@0.4", 10, 100),
        ("X:10@0.6 Y:10@0.4", 8, 80),
        ("X:10@0.8 Y:10@0.6", 8, 112),
        ("X:15@0.6 Y:15@0.4", 7, 105),
    ],
)
def test_stated_availabilities_set_what_a_winner_is_guaranteed(tmp_path, package, price, worth):
    said = Packages(tmp_path).service("X", 1, price).service("Y", 1, price).package("A1", 100, package).explained("A")
    assert f"is worth {worth}.00 EUR/h" in said
    assert ("A wins with A1" in said) == (worth >= 100)


def test_the_cheaper_pair_wins_though_it_holds_the_dearest_unit_price(tmp_path):
    case = Packages(tmp_path).service("R", 10, 20).package("A1", 80, "R:8").package("B1", 30, "R:2")
    case.package("C1", 70, "R:5").package("D1", 70, "R:5")
    assert case.result() == ("A1 B1", {"R": 15})
    breach = only(breaches(case.published("C1 D1").audit()))
    assert (breach.published, breach.expected, breach.impact_eur) == ("140.00", "110.00", "262800.00")
    assert "taking A1 of A (80.00 EUR/h), B1 of B (30.00 EUR/h) in place of C1 of C" in breach.message


def test_an_excursion_of_25_at_a_price_of_15(tmp_path):
    case = Packages(tmp_path).service("POR", 6, 15).package("A1", 40, "POR:10@0.5").package("A2", 60, "POR:20@0.4")
    said = case.package("B1", 15, "POR:1").explained("A")
    assert "A1, which asks 40.00 EUR/h and is worth 75.00 EUR/h" in said
    assert "A would be 25.00 EUR/h better off with A2" in said


def test_the_third_step_splits_por_and_sor_as_the_tariffs(tmp_path):
    case = por_and_sor(tmp_path)
    assert case.result() == ("B1", {"POR": 1, "SOR": Fraction("0.333333")})
    assert case.published("B1", POR=1, SOR="0.33").audit().summary.exit_status == 0


@pytest.fixture
def long_term(tmp_path):
    case = Packages(tmp_path).service("R", 50, 30)
    for name, mw, years, start, amount in (
        ("A1", 50, 5, 4, 1000),
        ("B1", 30, 2, 2, 600),
        ("C1", 20, 3, 3, 350),
        ("D1", 20, 5, 4, 300),
    ):
        case.package(name, amount, f"R:{mw}", start_year=start, contract_years=years)
    return case


@pytest.mark.parametrize(
    ("settings", "sums"),
    [
        ({}, (1000, 950, 900)),
        ({"discount_rate": "0.1"}, (729, Fraction("823.5"), Fraction("758.7"))),
        ({"adjust_for_length": "true", "most_contract_years": 5}, (1000, 450, 540)),
    ],
)
def test_the_three_long_term_outcomes(long_term, settings, sums):
    outcomes = dict(zip(("A1", "B1 C1", "B1 D1"), sums, strict=True))
    best = min(outcomes, key=outcomes.get)
    assert long_term.result(**settings)[0] == best
    for winners in outcomes.keys() - {best}:
        breach = only(breaches(long_term.published(winners).audit(**settings)))
        assert (Fraction(breach.published), Fraction(breach.expected)) == (outcomes[winners], outcomes[best])


def test_a_requirement_is_scaled_back_to_its_budget(long_term):
    long_term.add("volume_steps", step=1, service="R", quantity=50, budget=800)
    last = long_term.add("volume_steps", step=2, service="R", quantity=40, budget=700)
    assert long_term.result()[0] == "C1 D1"
    assert "meet step 2 for 650.00 EUR/h" in long_term.explained("step 2")
    last["budget"] = 649
    assert long_term.result()[0] == ""


@pytest.mark.parametrize(("choice", "winners", "paid"), [("lower", "A1", 20), ("higher", "", 0)])
def test_an_interconnector_comes_off_the_requirement_and_takes_the_price(tmp_path, choice, winners, paid):
    case = Packages(tmp_path).service("R", 40, 2, basis="reserve", max_quantity=20).package("A1", 1, "R:20")
    case.plant("A", "storage", {"R": 20}, max_mw=20).plant("L", "interconnector", {"R": 100}, max_mw=500)
    case.output("A", 20, 20).output("L", -100, -100)
    assert case.result(interconnector_volume=choice)[0] == winners
    assert (
        sum(amount for (amount,) in lines(case, "published_payments", "amount", interconnector_volume=choice)) == paid
    )
