"""Secondary trades balance, and pass on only what is held."""

import pytest

from tests.cases import only
from tests.engine.markets.capacity.cases import Settled


@pytest.fixture
def case(tmp_path):
    case = Settled(tmp_path).offer("H").offer("K")
    case.award(1200, G=180)
    return case


@pytest.mark.parametrize(
    ("plant", "rule"),
    [
        (lambda case: case.trade("S", G=-30, H=20, K=10), None),
        (lambda case: case.trade("SOLD", G=-30).trade("BOUGHT", H=30), None),
        (lambda case: case.trade("T-4", "2027-10-01", "2037-09-30", H=30), None),
        (lambda case: case.trade("Z", G=-30, H=30).trade("A", H=-30, K=30), None),
        (lambda case: case.trade("S", G=-30), "trade-balances"),
        (lambda case: case.trade("S", H=30), "trade-balances"),
        (lambda case: case.trade("S", G=-30, H=31), "trade-balances"),
        (lambda case: case.trade("S", G=-30).trade("S", ends="2028-01-19", H=30), "trade-balances"),
        (lambda case: case.trade("S", H=-1, G=1), "passes-on-what-it-holds"),
        (lambda case: case.trade("S", G=-99, H=99).trade("T", "2028-01-20", G=-99, K=99), "passes-on-what-it-holds"),
        (lambda case: case.trade("S", G=-9, H=9).trade("T", ends="2028-01-21", H=-9, K=9), "passes-on-what-it-holds"),
    ],
)
def test_the_register_balances_on_every_day(case, plant, rule):
    plant(case)
    assert case.found() == [("breach", rule)] * bool(rule)


def test_an_entry_for_another_year_and_a_trade_at_two_prices_are_noted(case):
    case.trade("OLD", "2026-01-11", "2026-01-20", G=-1, H=1).trade("S", G=-1, K=1)
    case.change("register", {"unit": "K"}, price_eur=400)
    assert case.found() == [("note", "entry-in-year"), ("note", "trade-price")]


def test_with_no_awards_published_a_holding_that_a_tie_might_explain_is_unchecked(case):
    del case.tables["published_awards"]
    assert case.trade("S", G=-180, H=180).found() == []
    assert case.trade("T", G=-1, H=1).found() == [("unchecked", "passes-on-what-it-holds")]


def january(rerun):
    rows = rerun.tables["published_capacity_payments"].to_dicts()
    return {row["unit"]: row["amount_eur"] for row in rows if str(row["month"]).startswith("2028-01")}


def test_an_unlawful_trade_is_left_out_of_a_rerun_and_a_dispute(case):
    """S is lawful, and moves 300. K holds nothing, so T's 100 is not G's."""
    case.trade("S", G=-30, H=30).trade("T", K=-10, G=10)
    rerun = case.rerun()
    assert (january(rerun), only(rerun.omissions)[-11:]) == ({"G": 17700, "H": 300}, "left out: T")
    for unit, amount in (("G", 17800), ("H", 300), ("K", -100)):
        case.add("published_capacity_payments", unit=unit, month="2028-01", amount_eur=amount)
    assert case.found() == [("breach", "passes-on-what-it-holds")]
    parties = case.dispute("type: settlement\nparty: K Ltd\nmateriality_eur: 1").dossier.parties
    assert {each.party: each.total_eur for each in parties} == {"G Ltd": "-100.00", "K Ltd": "100.00"}


def test_trades_that_are_unlawful_only_together_leave_their_month_unknown(case):
    rerun = case.trade("S", G=-99, H=99).trade("T", G=-99, K=99).rerun()
    assert (january(rerun), rerun.omissions[-1][-17:]) == ({}, "not settled: S, T")
