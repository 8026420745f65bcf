"""An amendment to a rule that Python consults takes effect, or leaves what it touches unchecked."""

import pytest

import dassa
from tests.amending import added_check, amended, consulted
from tests.cases import DAY, breaches, of, only
from tests.engine.markets.ds3_package.cases import MARKET, Packages

FILES = "10-bids 20-winners 30-prices 40-payments 50-offers"


@pytest.fixture
def case(tmp_path):
    """A1 wins, and B's 18 for 15 sets the price at 1.2. C1 asks more than the tariff. A has 4 MW of headroom."""
    case = Packages(tmp_path).service("R", 10, 3, basis="reserve")
    case.package("A1", 10, "R:10").package("B1", 18, "R:15").package("C1", 31, "R:10")
    for name in "ABC":
        case.plant(name, "conventional", {"R": 15}, max_mw=100, min_mw=20).output(name, 96, 96, energy_price=50)
    return case


def outcome(case, overlay):
    """The winners, the price, the payments and the MW of the offers owed."""
    tables = case.rerun([overlay]).tables
    columns = {"clearing_prices": "price", "payments": "amount", "offers": "mw"}
    figures = (float(sum(tables[f"published_{table}"][column])) for table, column in columns.items())
    return " ".join(tables["published_winners"]["bid_id"]), *figures


# Where B wins, every price from its 1.2 up leaves A more to gain, so the price is 1.2.
B_WINS = ("B1", 1.2, 2.4, 11)
MOVED = {
    "hourly-amount": ({"define": {"hourly_amount": "amount / period_hours"}}, ("A1", 2.4, 4.8, 6)),
    "compared-amount": ({"define": {"compared_amount": '(2 if unit == "A" else 1) * hourly_amount'}}, B_WINS),
    # With A1 invalid, no losing bid holds the price below the tariff.
    "reservation-price": ({"require": "hourly_amount >= 11"}, ("B1", 3, 6, 11)),
    "volume-to-buy": ({"define": {"to_buy": "quantity + 1"}}, B_WINS),
    "requirement-is-met": ({"require": "supplied > to_buy"}, B_WINS),
    "winner-is-valid": ({"require": 'not given(defect) and unit != "A"'}, B_WINS),
    "price": ({"define": {"price": "min(three_step_price, 1.1)"}}, ("A1", 1.1, 2.2, 6)),
    "price-within-tariff": ({"require": "published <= 0.35 * tariff"}, ("A1", 1.05, 2.1, 6)),
    "price-floor": ({"require": "published >= 2"}, ("A1", 2, 4, 6)),
    "winner-earns-its-amount": ({"require": "earned >= 1.5 * asked"}, ("A1", 1.5, 3, 6)),
    "realisable-reserve": ({"define": {"realisable": "capability"}}, ("A1", 1.2, 6, 6)),
    "available": ({"define": {"available": "at_market + 1"}}, ("A1", 1.2, 3, 6)),
    "paid-volume": ({"define": {"paid_volume": "contracted"}}, ("A1", 1.2, 6, 6)),
    "payment": ({"define": {"due": "2 * paid_volume * price * period_hours"}}, ("A1", 1.2, 4.8, 6)),
    "dec-offer": ({"define": {"owed_mw": "reserve * one_mw"}}, ("A1", 1.2, 2.4, 10)),
}
BUILT_IN = {
    "one-win-a-bidder": {"status": "withdrawn"},
    "excursion": {"define": {"excursion": "0"}},
    "surplus": {"define": {"surplus": "0"}},
}


def test_each_rule_that_python_consults_is_amended_here():
    tested = {f"ds3.{name}" for name in (*MOVED, *BUILT_IN, "price-taker", "volume-step", "payment-clause")}
    assert consulted(MARKET, *(f"{name}.yaml" for name in FILES.split())) <= tested


@pytest.mark.parametrize("rule", MOVED)
def test_an_amendment_moves_the_outcome_and_the_audit_agrees(case, rule):
    changes, expected = MOVED[rule]
    overlay = amended(case.root, f"ds3.{rule}", MARKET, **changes)
    assert outcome(case, overlay) == expected
    case.publish(rules=[overlay])
    assert case.audit([overlay]).summary.exit_status == 0


@pytest.mark.parametrize("rule", BUILT_IN)
def test_an_amendment_to_what_is_built_in_is_unchecked(case, rule):
    audit = case.published("A1", R="1.2").audit([amended(case.root, f"ds3.{rule}", MARKET, **BUILT_IN[rule])])
    assert (audit.summary.exit_status, f"ds3.{rule}" in only(of("unchecked", audit)).message) == (3, True)


def test_amendments_to_interconnectors_and_to_steps_move_the_winners(case):
    case.plant("L", "interconnector", {"R": 5}).add("volume_steps", step=1, service="R", quantity=30, budget=20)
    case.add("volume_steps", step=2, service="R", quantity=15, budget=20)
    assert case.result()[0] == "A1"
    assert case.result(rules=[amended(case.root, "ds3.price-taker", MARKET, define={"taken": "0"})])[0] == "B1"
    overlay = amended(case.root, "ds3.volume-step", MARKET, define={"affordable": "given(least_sum)"})
    assert case.result(rules=[overlay])[0] == "A1 B1"


def test_an_amendment_moves_the_clause_of_a_wrong_payment(case):
    case.published("A1").add("published_payments", bidder="A", trading_day=DAY, period=1, service="R", amount=9)
    overlay = amended(case.root, "ds3.payment-clause", MARKET, define={"governed_by": '"DS3-8"'})
    assert only(breaches(case.audit([overlay]))).clause == "DS3-8"


@pytest.mark.parametrize(
    ("subject", "require", "winners", "price"),
    [
        ("package_bid", 'unit != "A"', "B1", 3),
        ("published_winner", "hourly_amount > 10", "B1", "1.2"),
        ("published_volume", "supplied >= 2 * to_buy", "A1 B1", 3),
        ("published_price", "published <= 1.1", "A1", "1.1"),
        ("winner_earnings", "earned <= asked + 1", "A1", "1.1"),
    ],
)
def test_an_added_check_binds_the_optimiser(case, subject, require, winners, price):
    overlay = added_check(case.root, subject, require, "DS3-6.2")
    assert case.published(winners, R=price).audit([overlay]).summary.exit_status == 0
    assert case.published("A1", R="1.2").audit([overlay]).summary.exit_status == 1


def test_a_cap_on_volume_lets_a_smaller_and_dearer_bid_win(tmp_path):
    case = Packages(tmp_path).service("R", 10, 3).package("A1", 10, "R:20").package("A2", 15, "R:11")
    assert (
        case.result(rules=[added_check(tmp_path, "published_volume", "supplied <= to_buy + 2", "DS3-6.2")])[0] == "A2"
    )


@pytest.mark.parametrize(
    ("subject", "require"), [("published_volume", "multiple_of(supplied, 3)"), ("allocation", "published_sum >= 15")]
)
def test_a_check_that_the_cheapest_winners_break_leaves_the_least_sum_unchecked(case, subject, require):
    audit = case.published("B1").audit([added_check(case.root, subject, require, "DS3-6.2")])
    assert (audit.summary.exit_status, "mine.added" in only(of("unchecked", audit)).message) == (3, True)


def test_an_amended_limit_is_applied_to_every_service_of_a_bid(tmp_path):
    """R has less to spare, but only S is above half of the capability."""
    case = Packages(tmp_path).service("R", 1, 3).service("S", 1, 3).package("A1", 1, "R:1 S:60")
    case.plant("A", "storage", {"R": 2, "S": 100}).published("A1")
    overlay = amended(tmp_path, "ds3.capability", MARKET, require="2 * tightest_quantity <= capability")
    assert only(breaches(case.audit([overlay]))).rule == "ds3.winner-is-valid"


def test_an_auction_is_judged_by_the_rules_of_its_own_day(case):
    def status(starts, rule="ds3.reservation-price", require="hourly_amount >= 11"):
        return case.audit([amended(case.root, rule, MARKET, require=require, **{"from": starts})]).summary.exit_status

    case.published("A1")
    assert (status("2040-01-01"), status("2020-01-01")) == (0, 3)
    assert status("2020-01-01", "ds3.payment-is-right", "amount == due") == 0
    row = case.add("auction", held_on="2020-01-01")
    assert (status("2020-01-02"), status("2020-01-01")) == (0, 1)
    row["held_on"] = "2040-01-01"
    with pytest.raises(dassa.InputError, match="a day under the auction's contracts"):
        case.audit()
