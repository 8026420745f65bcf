"""Each rule that Python consults is amended, and the outcome moves or is unchecked."""

import pytest

from tests.amending import amended, consulted
from tests.engine.markets.imbalance.cases import audit, half_hour, in_period, rerun, said

# The net imbalance is 25. NIV tagging keeps 10 at 30, 10 at 50 and 5 at 200, which the bid limits to 90.
# PAR tagging keeps the dearest 10, so the price is (5 x 90 + 5 x 50) / 10 = 70.
ACTIONS = [(30, 10, 1, 1), (50, 10, 1, 1), (200, 10, 0, 1), (90, -5, 1, 1)]
PRICES = {
    "ranked-set": ({"define": {"ranked": "price < 100"}}, 40),
    "tagging-order": ({"define": {"par_rank": "-dearness"}}, 30),
    "flags": ({"define": {"unflagged": "non_marginal_flag == 1"}}, 125),
    "marginal-action": ({"define": {"may_be_marginal": "unflagged and price < 40"}}, 30),
    "reference-price": ({"define": {"reference_price": "price + 10"}}, 75),
    # The bid's 5 MWh now come between the two offers.
    "niv-tag": ({"define": {"niv_kept_mwh": "abs(mwh)"}}, 90),
    "weight": ({"define": {"weight_mwh": "niv_kept_mwh"}}, 50),
    "no-weight": ({"define": {"weight_mwh": "abs(mwh) * 2"}}, 80),
    "price": ({"define": {"imbalance_price": "min(round(exact_price, 2), 65)"}}, 65),
}
# What each does to H's lines in `half_hour`, which are an imbalance of 240 and a premium of 150.
PAYMENTS = {
    "settlement-price": ({"average_price": "price_total / pricing_periods + 1"}, [244, 146]),
    "top-up": ({"top_up_eur": "margin * abs(mwh)"}, [240, 190]),
    "payment": ({"amount_eur": "round(exact_eur * 2, 2)"}, [480, 300]),
    "unrounded-payment": ({"unrounded_eur": "exact_eur + 1"}, [240, 150]),
}


def overlay(root, rule, **changes):
    return [amended(root, f"imbalance.{rule}", "imbalance", **changes)]


def test_every_consulted_rule_is_amended():
    own = {rule.removeprefix("imbalance.") for rule in consulted("imbalance") if rule.startswith("imbalance.")}
    assert own <= {*PRICES, *PAYMENTS, "scarcity-in-range"}


@pytest.mark.parametrize("rule", PRICES)
def test_an_amendment_moves_the_price(tmp_path, rule):
    changes, price = PRICES[rule]
    rules, actions = overlay(tmp_path, rule, **changes), in_period(1, ACTIONS) + in_period(2, ACTIONS)
    tables = {"qpar": 10, "acceptances": actions, "published_imbalance_prices": [(1, price), (2, 70)]}
    findings = audit(tmp_path / "case", rules=rules, **tables).findings
    assert [(each.reference, each.expected) for each in findings] == [("pricing period 2", f"{price}.00")]


@pytest.mark.parametrize("rule", PAYMENTS)
def test_an_amendment_moves_the_payments(tmp_path, rule):
    define, amounts = PAYMENTS[rule]
    rules = overlay(tmp_path, rule, define=define)
    paid = rerun(tmp_path / "case", rules=rules, **half_hour()).tables["published_payments"]
    assert paid.filter(unit="H")["amount_eur"].to_list() == amounts
    assert audit(tmp_path / "case", rules=rules, **half_hour()).summary.exit_status == 1


def test_an_amendment_moves_what_stands_in_for_a_scarcity_price(tmp_path):
    rules = overlay(tmp_path, "scarcity-in-range", define={"price_in_range": "strike_price"})
    tables = {"acceptances": in_period(1, ACTIONS), "scarcity_prices": [(1, 4000, 500, 3000, 40, 2)]}
    assert rerun(tmp_path / "case", rules=rules, **tables).tables["published_imbalance_prices"][0, -1] == 500


def test_a_flag_that_an_amendment_leaves_undecided_is_not_taken_for_a_no(tmp_path):
    rules = overlay(tmp_path, "flags", define={"unflagged": "abs(mwh) < qpar_mwh"})
    tables = {"qpar": None, "acceptances": in_period(1, ACTIONS), "published_imbalance_prices": [(1, 70)]}
    result = audit(tmp_path / "case", rules=rules, **tables)
    assert said(result) == [("unchecked", "published-price")]
    assert "imbalance.flags" in rerun(tmp_path / "case", rules=rules, **tables).omissions[0]
