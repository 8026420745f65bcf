"""Planted faults, ties, missing facts, bad input and disputes in synthetic package auctions."""

import random
from fractions import Fraction
from functools import lru_cache

import pytest

import dassa
from dassa.engine.markets.ds3_package import auction, winners
from dassa.engine.markets.ds3_package.winners import UnprovedError
from dassa.engine.optimise import programme
from tests.cases import DAY, breaches, of, only
from tests.engine.markets.ds3_package.cases import MARKET, Packages, por_and_sor


@pytest.fixture
def settled(tmp_path):
    """A1 wins. B's 60 for 20 sets the price at 3, and A2 asks more than the tariff allows.

    In period 1 A is brought down from full load, and in period 2 it is off: 50 - 30 / (80 x 0.5) is 49.25.
    """
    case = Packages(tmp_path).service("R", 20, 5, basis="reserve")
    case.package("A1", 40, "R:20").package("A2", 60, "R:10").package("A4", 39, "R:11")
    case.package("B1", 60, "R:20").published("A1", R=3)
    case.plant("A", "conventional", {"R": 20}, max_mw=100, min_mw=80, energy_cost=50)
    case.plant("B", "storage", {"R": 20}, max_mw=20)
    case.output("A", 100, 80, 1, energy_price=90).output("A", 0, 0, 2, energy_price=30).output("B", 0, 0, 1)
    line = {"bidder": "A", "trading_day": DAY}
    case.add("published_payments", **line, period=1, service="R", amount=30)
    case.add("published_offers", **line, period=1, kind="dec", mw=20, price=90)
    case.add("published_offers", **line, period=2, kind="inc", mw=80, price="49.25")
    return case


def stray_payment(case, bidder="B", service="R"):
    case.add("published_payments", bidder=bidder, trading_day=DAY, period=1, service=service, amount=5)


FAULTS = [
    ("winner-is-valid", lambda case: case.published("A2")),
    ("winner-was-bid", lambda case: case.published("A1 Z9")),
    ("one-win-a-bidder", lambda case: case.published("A1 A4")),
    ("requirement-is-met", lambda case: case.published("A4")),
    ("requirement-is-met", lambda case: case.published("")),
    ("least-sum", lambda case: case.published("B1")),
    ("least-sum", lambda case: case.published("A1 B1")),
    ("price-is-right", lambda case: case.published(R="3.01")),
    ("price-is-published", lambda case: case.published(Other=3)),
    ("payment-is-right", lambda case: case.change("published_payments", {}, amount="30.01")),
    ("payment-is-right", stray_payment),
    ("offer-is-made", lambda case: case.remove("published_offers", kind="inc")),
    ("offer-is-made", lambda case: case.change("published_offers", {"kind": "dec"}, mw=19)),
    ("offer-price", lambda case: case.change("published_offers", {"kind": "inc"}, price=50)),
]


def test_the_hand_worked_case_is_clean(settled):
    assert settled.audit().summary.exit_status == 0


@pytest.mark.parametrize(("rule", "plant"), FAULTS)
def test_one_fault_is_one_breach(settled, rule, plant):
    plant(settled)
    assert only(breaches(settled.audit())).rule == f"ds3.{rule}"


def test_payments_that_follow_a_wrong_price_are_no_further_breach(settled):
    settled.published(R=4).change("published_payments", {}, amount=40)
    settled.change("published_offers", {"kind": "inc"}, price=49)
    assert only(breaches(settled.audit())).impact_eur == "175200.00"


@pytest.mark.parametrize(
    "spoil",
    [
        lambda case: case.remove("positions", bidder="A", period=1),
        lambda case: case.remove("providers", bidder="A"),
        lambda case: case.tables.pop("capabilities"),
        lambda case: case.change("volume_requirements", {}, basis=""),
        lambda case: case.change("positions", {"bidder": "A", "period": 1}, energy_price=""),
        lambda case: case.published(R=3, Other=1),
        lambda case: stray_payment(case, bidder="Z"),
        lambda case: stray_payment(case, service="Other"),
        lambda case: case.change("published_offers", {"kind": "dec"}, mw=21),
        lambda case: case.add("published_offers", bidder="B", trading_day=DAY, period=1, kind="inc", mw=5, price=1),
    ],
)
def test_what_cannot_be_told_is_unchecked(settled, spoil):
    spoil(settled)
    assert settled.audit().summary.exit_status == 3


def test_a_solver_that_gives_up_or_errs_leaves_the_winners_unchecked(tmp_path, monkeypatch):
    def gives_up(*_, **__):
        raise UnprovedError("HiGHS stopped", None)

    case = por_and_sor(tmp_path).published("B1", POR=1, SOR="0.33")
    for solver in (gives_up, lambda bids, *_, **__: bids[:1], lambda *_, **__: None):
        monkeypatch.setattr(auction, "cheapest", solver)
        audit = case.audit()
        assert (audit.summary.exit_status, only(of("unchecked", audit)).stage) == (3, "winners")
    monkeypatch.setattr(auction, "cheapest", gives_up)
    case.change("volume_requirements", {"service": "POR"}, quantity=21)
    assert only(breaches(case.audit())).rule == "ds3.requirement-is-met"


def test_the_best_set_found_before_the_solver_stops_can_prove_a_breach_but_no_pass(tmp_path, monkeypatch):
    """Every bid asks the same for each unit, so the solver needs many nodes to find the nearest fit."""
    case = Packages(tmp_path).service("R", 1001, 5).service("S", 1001, 5)
    for at, name in enumerate("ABCDEFGHIJKLMNOPQRSTUVWXYZ"):
        r, s = 60 + at * 37 % 89, 60 + at * at * 53 % 97
        case.package(f"{name}1", r + s, f"R:{r} S:{s}")
    everyone, best = " ".join(row["bid_id"] for row in case.tables["package_bids"][::2]), case.result()[0]
    monkeypatch.setattr(programme, "NODE_LIMIT", 1)
    monkeypatch.setattr(winners, "_solve", lru_cache(winners._solve.__wrapped__))

    audit = case.published(everyone).audit()
    assert only(breaches(audit)).rule == "ds3.least-sum"
    assert "others may ask less" in only(of("unchecked", audit)).message
    assert case.published(best).audit().summary.exit_status == 3
    assert only(breaches(case.published("", R=5, S=5).audit())).rule == "ds3.requirement-is-met"
    assert not case.rerun().tables


def test_a_contract_is_not_taken_from_an_earlier_case_with_the_same_expected_quantities(tmp_path):
    for package, paid in (("R:10", 10), ("R:20@0.5", 20)):
        case = Packages(tmp_path).service("R", 10, 2, basis="reserve").package("A1", 1, package)
        case.plant("A", "storage", {"R": 20}, max_mw=20).output("A", 0, 0)
        assert only(case.rerun().tables["published_payments"]["amount"].to_list()) == paid


def test_a_quick_starter_with_no_position_is_not_taken_to_be_available(tmp_path):
    case = Packages(tmp_path).service("R", 10, 2, basis="ramping", horizon_hours=8).package("A1", 1, "R:10")
    case.plant("A", "conventional", {"R": 10}, start_hours=1).output("A", 0, 0, period=2)
    for period, amount in ((1, 0), (2, 10)):
        case.add("published_payments", bidder="A", trading_day=DAY, period=period, service="R", amount=amount)
    assert case.audit().summary.exit_status == 3


def test_a_table_of_no_winners_is_a_result_by_itself(tmp_path):
    case = por_and_sor(tmp_path).published("")
    assert only(breaches(case.audit())).rule == "ds3.requirement-is-met"
    case.change("volume_requirements", {"service": "POR"}, quantity=36)
    assert case.audit().summary.exit_status == 0


def test_a_price_below_a_cent_may_not_be_rounded_away(tmp_path):
    case = Packages(tmp_path).service("SIR", 1000, "0.005").package("A1", 1, "SIR:1000").package("B1", 4, "SIR:1000")
    assert case.published(SIR="0.004").audit().summary.exit_status == 0
    assert only(breaches(case.published(SIR=0).audit())).impact_eur == "35040.00"


def test_a_payment_may_follow_from_the_unrounded_price(tmp_path):
    """Half an hour of 20.25 at a third is 3.375, and at 0.333333 is just less."""
    case = Packages(tmp_path).service("R", 30, 5, basis="reserve").package("A1", 1, "R:30").package("B1", 10, "R:30")
    case.plant("B", "storage", {"R": 30}, max_mw=30)
    case.plant("A", "conventional", {"R": 30}, max_mw=100).output("A", "79.75", "79.75")
    case.add("published_payments", bidder="A", trading_day=DAY, period=1, service="R", amount="3.38")
    assert case.published("A1", R="0.333333").audit().summary.exit_status == 0


@pytest.mark.parametrize(("won", "s"), [("A1", 0), ("B1", 5), (None, 0), (None, 5)])
def test_either_side_of_a_tie_is_lawful(tmp_path, won, s):
    """R clears at 2 either way. S is at zero if nobody supplies it, and at its tariff if B does."""
    case = Packages(tmp_path).service("R", 10, 5).service("S", 0, 5)
    case.package("A1", 20, "R:10").package("B1", 20, "R:10 S:10")
    prices = {"R": 2, "S": s}
    assert case.published(won, **prices).audit().summary.exit_status == 0
    assert only(breaches(case.published(**{**prices, "R": 3}).audit())).service == "R"


def test_a_failed_auction_falls_back_on_the_tariffs(tmp_path):
    case = por_and_sor(tmp_path)
    case.change("volume_requirements", {"service": "POR"}, quantity=36)
    assert case.result() == ("", {"POR": 3, "SOR": 1})
    assert case.published("", POR=3, SOR=1).audit().summary.exit_status == 0
    assert "at most 35 of POR" in only(breaches(case.published("A1 B1").audit())).message
    for row in case.tables["package_bids"]:
        row.update(start_year=2, contract_years=5)
    assert case.audit().summary.exit_status == 3


@pytest.mark.other_readings
def test_readings_of_the_restrictions_change_the_winners(tmp_path):
    case = Packages(tmp_path).service("R", 5, 10).package("A1", 20, "R:10@0.5").package("A2", 30, "R:10@0.8")
    case.package("B1", 40, "R:5")
    assert case.result(same_package="one_bid_only")[0] == "B1"
    assert only(breaches(case.published("B1").audit())).removed_by == ("same_package=one_bid_only",)
    assert any("A1 of A could not win" in note.message for note in of("note", case.published("A1").audit()))

    case = Packages(tmp_path).service("R", 5, 10).package("A1", 60, "R:10@0.5")
    assert "no prices within the tariffs" in only(case.rerun(reservation_price="whole_quantities").omissions)


@pytest.mark.other_readings
def test_a_reading_that_only_changes_the_fault_is_not_said_to_remove_it(tmp_path):
    case = Packages(tmp_path).service("R", 5, 10).package("A1", 20, "R:10@0.5").package("A2", 30, "R:10@0.8")
    assert only(breaches(case.package("B1", 40, "R:5").published("A2").audit())).removed_by == ()
    assert only(breaches(case.published("A1", R=9).audit())).removed_by == ()

    case = Packages(tmp_path).service("R", 9, 10, max_quantity=5).service("S", 1, 1).package("A1", 1, "R:5 S:1")
    case.plant("L", "interconnector", {"R": 9}).plant("A", "storage", {"R": 5, "S": 1})
    assert only(breaches(case.published("", R=10).audit())).removed_by == ()


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"amount": 21}, "differs from the first row"),
        ({"service": "S0R"}, "has no service"),
        ({"availability": 80}, "availability"),
        ({"start_year": 2}, "long-term"),
    ],
)
def test_bad_input_names_its_row(tmp_path, changes, said):
    case = por_and_sor(tmp_path)
    case.change("package_bids", {"bid_id": "A1", "service": "SOR"}, **changes)
    with pytest.raises(dassa.InputError, match=said) as error:
        case.rerun()
    assert "package_bids.csv, row 3" in str(error.value)


def test_the_properties_are_proved():
    assert {proof.result for proof in dassa.prove_rules(market=MARKET)} == {"proved"}


def test_an_explanation_says_why(settled):
    assert "losing bid B1 of B" in settled.explained("R")
    assert "B wins nothing" in settled.explained("B")


@pytest.mark.parametrize(("amount", "price", "material"), [(63, "3.15", False), ("63.2", "3.16", True)])
@pytest.mark.parametrize("periods", [True, False])
def test_a_dispute_is_material_above_five_per_cent(settled, tmp_path, amount, price, material, periods):
    for table in () if periods else ("positions", "published_payments", "published_offers"):
        del settled.tables[table]
    corrections = Packages(tmp_path).package("B1", amount, "R:20").write()
    notice = tmp_path / "dispute.yaml"
    notice.write_text(
        f"type: pricing\npublished_on: 2027-06-01\nraised_on: 2027-06-03\ncorrections: {corrections.name}"
    )
    dossier = dassa.dispute(settled.write(), notice, market=MARKET).dossier
    assert (dossier.in_time, dossier.material, only(dossier.prices).corrected) == (True, material, price)
    assert Fraction(only(dossier.parties).total_eur) == (Fraction(price) - 3) * 20 * (
        Fraction(1, 2) if periods else 8760
    )


def test_a_dispute_that_reopens_no_price_settles_at_the_published_one(settled, tmp_path):
    """The payments follow the right price of 3, but 4 is published: 20 MW for half an hour is owed 10 more."""
    settled.change("published_clearing_prices", {}, price=4)
    (notice := tmp_path / "dispute.yaml").write_text("type: general\naware_on: 2027-06-16\nraised_on: 2027-06-17")
    line = only(dassa.dispute(settled.write(), notice, market=MARKET).dossier.lines)
    assert (line.before, line.after, line.change_eur) == ("30.00", "40.00", "10.00")


def test_a_line_paid_at_the_right_price_says_so_and_puts_no_money_at_stake(settled):
    settled.change("published_clearing_prices", {}, price=4)
    paid = dassa.statement(settled.write(), party="A", market=MARKET).lines.filter(period=1).row(0, named=True)
    assert (paid["status"], "the right price" in paid["remark"]) == ("differs", True)
    assert only(breaches(settled.audit())).effects == ()


def test_a_payment_of_one_euro_too_much_puts_that_euro_at_stake(settled):
    settled.change("published_payments", {}, amount=31)
    assert [(each.party, each.amount_eur) for each in only(breaches(settled.audit())).effects] == [("A", "1.00")]


def test_the_bids_count_as_checked_though_an_invalid_one_is_only_a_note(settled):
    assert {each.stage: each.status for each in settled.audit().summary.stages}["bids"] == "checked"


def test_every_row_of_a_lawful_case_is_compared_rows_of_zero_too(settled):
    settled.service("S", 0, 5, basis="reserve").published(R=3, S=0)
    settled.add("published_payments", bidder="B", trading_day=DAY, period=1, service="R", amount=0)
    settled.add("published_offers", bidder="A", trading_day=DAY, period=1, kind="inc", mw=0, price=0)
    summary = settled.audit().summary
    assert (summary.exit_status, [each.unchecked for each in summary.coverage]) == (0, [0] * 4)


@pytest.mark.parametrize("table", ["published_payments", "published_offers"])
def test_an_empty_table_with_no_positions_is_no_pass(tmp_path, table):
    case = por_and_sor(tmp_path).published("B1")
    case.tables[table] = []
    assert case.audit().summary.exit_status == 3


@pytest.mark.parametrize("table", ["positions", "capabilities"])
def test_a_row_for_a_provider_that_the_case_lacks_is_reported(settled, table):
    settled.add(table, **{**settled.tables[table][0], "bidder": "Z"})
    assert any(each.reference == table for each in of("unchecked", settled.audit()))


@pytest.mark.parametrize(("amount", "status"), [("14.625", 0), ("14.62", 0), ("14.63", 0), ("14.631", 1)])
def test_a_payment_may_be_exact_or_rounded_either_way(settled, amount, status):
    """Half an hour of 9.75 at 3."""
    del settled.tables["published_offers"]
    settled.change("positions", {"bidder": "A", "period": 1}, dispatch_mw="90.25")
    settled.change("published_payments", {}, amount=amount)
    assert settled.audit().summary.exit_status == status


@pytest.mark.parametrize(
    ("asked", "rival", "tariff", "price", "rule", "impact"),
    [
        (520, 522, 1, "0.26", None, None),
        (521, 522, 1, "0.26", "winner-earns-its-amount", "8760.00"),
        (521, 522, 1, "0.261", None, None),
        (500, 516, "0.258", "0.26", "price-within-tariff", "35040.00"),
    ],
)
def test_rounding_may_not_break_a_guarantee(tmp_path, asked, rival, tariff, price, rule, impact):
    case = Packages(tmp_path).service("R", 2000, tariff).package("A1", asked, "R:2000").package("B1", rival, "R:2000")
    found = [(each.rule, each.impact_eur) for each in breaches(case.published("A1", R=price).audit())]
    assert found == [(f"ds3.{rule}", impact)] * bool(rule)


def test_a_dispute_does_not_take_a_price_that_leaves_a_winner_short_as_right(tmp_path):
    case = Packages(tmp_path).service("R", 2000, 1).package("A1", 521, "R:2000").package("B1", 522, "R:2000")
    (notice := tmp_path / "dispute.yaml").write_text("type: pricing\npublished_on: 2027-06-01\nraised_on: 2027-06-03")
    dossier = dassa.dispute(case.published("A1", R="0.26").write(), notice, market=MARKET).dossier
    assert only(dossier.prices).corrected == "0.261"


@pytest.mark.parametrize(
    ("plant", "clause"),
    [
        (lambda case: case.published("A2"), "DS3-5.4"),
        (lambda case: case.change("published_payments", {}, amount=31), "DS3-2.3"),
        (
            lambda case: case.add("published_payments", bidder="A", trading_day=DAY, period=2, service="R", amount=30),
            "DS3-2.1",
        ),
    ],
)
def test_a_breach_cites_the_clause_that_was_broken(settled, plant, clause):
    plant(settled)
    assert only(breaches(settled.audit())).clause == clause


@pytest.mark.parametrize("seed", range(6))
def test_any_winner_of_a_tie_passes_whatever_the_names_and_the_order_of_rows(tmp_path, seed):
    """Three bids tie at 20 for 10, so the price is 2 and half an hour earns 10."""
    draw, case = random.Random(seed), Packages(tmp_path).service("R", 10, 5, basis="reserve").published(R=2)
    winner, *_ = names = draw.sample("ABCDEFG", 3)
    for name in names:
        case.package(f"{name}1", 20, "R:10").plant(name, "storage", {"R": 10}, max_mw=10).output(name, 0, 0)
    case.add("published_payments", bidder=winner, trading_day=DAY, period=1, service="R", amount=10)
    case.published(f"{winner}1" if seed % 3 == 0 else None)
    for rows in case.tables.values():
        draw.shuffle(rows)
    assert case.audit().summary.exit_status == 0
    (notice := tmp_path / "dispute.yaml").write_text("type: pricing\npublished_on: 2027-06-01\nraised_on: 2027-06-03")
    assert not dassa.dispute(case.write(), notice, market=MARKET).dossier.parties
