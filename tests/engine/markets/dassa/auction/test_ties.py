"""Where no awards are published, the prices of any least-cost allocation comply."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import brute_force
from tests.cases import Case, breaches, only
from tests.tries import tries


@pytest.fixture
def tied(case):
    """Two allocations cost 100: A's whole 20 at 5, or B's 10 at 4 with C's whole 10 at 6."""
    case.need(20), case.bid("IE_A", "20*@5"), case.bid("IE_B", "10@4"), case.bid("IE_C", "10*@6")
    return case


@pytest.mark.parametrize(("price", "opinion"), [(5, "compliant"), (6, "compliant"), (4, "breach"), ("5.50", "breach")])
def test_either_price_of_a_tie_complies(tied, price, opinion):
    tied.price(price)
    assert tied.audit().summary.opinion == opinion


def test_with_awards_published_only_their_own_price_complies(tied):
    tied.awards(IE_A=20), tied.price(6)
    assert only(breaches(tied.audit())).expected == "5.00"


def test_prices_from_two_different_allocations_conflict(case):
    case.need(20), case.bid("IE_A", "20*@5"), case.bid("IE_B", "10@4"), case.bid("NI_C", "10*@6")
    case.price(5), case.price(6, "NI")
    figures = [each.text for each in only(breaches(case.audit())).conflict if each.kind == "figure"]
    assert sorted(figures) == [
        "The published price of IE dynamic: 5.00 EUR/MW.",
        "The published price of NI dynamic: 6.00 EUR/MW.",
    ]


@pytest.mark.parametrize(("north", "opinion"), [(7, "compliant"), (11, "breach")])
def test_published_volumes_may_split_a_tie_any_way(case, north, opinion):
    case.need(20), case.bid("IE_A", "20@5"), case.bid("NI_A", "10@5")
    for zone, mw in (("IE", 20 - north), ("NI", north)):
        case.add("published_volumes", **case.key, zone=zone, response="dynamic", ffr_category="", cleared_mw=mw)
    assert case.audit().summary.opinion == opinion


@tries(40)
@given(brute_force.auctions(highest_price=3), st.data())
def test_exactly_the_prices_of_least_cost_allocations_comply(tmp_path, auction, data):
    lists = [brute_force.prices(*auction, allocation) for allocation in brute_force.cheapest(*auction)[1][:12]]
    case = Case(tmp_path)
    brute_force.fill(case, *auction)
    chosen = data.draw(st.sampled_from(lists))
    for category, price in chosen.items():
        case.price(price, *category)
    assert case.audit().summary.opinion == "compliant"

    row = case.tables["published_prices"][0]
    category, row["price_eur"] = next(iter(chosen)), data.draw(st.integers(0, 3))
    if case.audit().summary.opinion == "compliant":
        everything = [brute_force.prices(*auction, each, chosen) for each in brute_force.cheapest(*auction)[1]]
        assert {**chosen, category: row["price_eur"]} in everything
