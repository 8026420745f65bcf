"""An amendment to the requirements, the clear or the prices takes effect, or the audit says that it cannot tell."""

import pytest

import dassa
from tests.amending import added_check, amended, consulted
from tests.cases import breaches, of, only


@pytest.fixture
def plain(case):
    """NI_A's whole 20 MW at 6 passes NI's minimum of 10, and IE_A gives the other 30 at 7. The price is 7."""
    case.need(50), case.need(10, "NI"), case.dam(100)
    case.bid("IE_A", "40@7"), case.bid("IE_B", "40@9"), case.bid("NI_A", "20*@6")
    return case


PLAIN = {"IE_A": 30, "NI_A": 20}
# Each amendment, with the awards and the price in Ireland that it gives.
FOLLOWED = {
    "insufficiency.shortfall": ({"shortfall_mw": "required_mw"}, {"IE_A": 20, "NI_A": 20}, 47),
    "insufficiency.scarce": ({"scarce": "true"}, PLAIN, 47),
    "insufficiency.volume-to-clear": ({"to_clear_mw": "required_mw + 5"}, {"IE_A": 35, "NI_A": 20}, 7),
    "price.pay-as-clear": ({"clearing_price_eur": "marginal_price_eur + 1"}, PLAIN, 8),
}
BUILT_IN = {
    "clear.valid-bid": {"require": "true"},
    "clear.within-bid": {"require": "awarded_mw <= 2 * bid_mw"},
    "clear.volume-step": {"require": "multiple_of(awarded_mw, 10)"},
    "clear.sequential-filling": {"define": {"step_cost_eur": "2 * accepted_mw * net_price_eur"}},
    "clear.whole-step": {"status": "withdrawn"},
}
OWN_TESTS = {
    *("requirement.covers", "insufficiency.scarcity-scope", "price.scarcity-price", "clear.net-price"),
    *("price.needed-step", "price.may-not-bind"),
}


def test_every_rule_that_python_consults_is_amended_here():
    files = "30-requirements.yaml", "40-clearing.yaml", "50-prices.yaml"
    assert consulted("dassa", *files) <= {"clear.requirement-met", *FOLLOWED, *BUILT_IN, *OWN_TESTS}


@pytest.mark.parametrize("rule", FOLLOWED)
def test_an_amended_formula_moves_the_result(plain, tmp_path, rule):
    define, awards, price = FOLLOWED[rule]
    found, prices = plain.cleared(rules=amended(tmp_path, rule, define=define))
    assert (found, prices["IE dynamic"]) == (awards, price)


@pytest.mark.parametrize("rule", BUILT_IN)
def test_an_amendment_to_what_the_solver_has_built_in_leaves_the_cost_unchecked(plain, tmp_path, rule):
    plain.awards(**PLAIN)
    audit = plain.audit(rules=amended(tmp_path, rule, **BUILT_IN[rule]))
    assert (rule in only(of("unchecked", audit)).message, breaches(audit)) == (True, [])


def test_what_counts_toward_a_requirement(case, tmp_path):
    case.need(20), case.need(10, "NI"), case.bid("IE_A", "40@5"), case.bid("NI_A", "40@9")
    assert case.cleared(
        rules=amended(tmp_path, "requirement.covers", define={"in_area": 'area == "ALL" or zone == "IE"'})
    )[0] == {"IE_A": 20}


def test_the_reach_and_the_price_of_scarcity(case, tmp_path):
    case.need(50), case.need(30, "NI"), case.dam(100), case.bid("IE_A", "40@5"), case.bid("NI_A", "10@9")
    wider = amended(tmp_path, "insufficiency.scarcity-scope", define={"shares_scarcity": "true"})
    dearer = amended(
        tmp_path, "price.scarcity-price", define={"scarcity_price_eur": "bid_cap[service] * 2 * period_hours"}
    )
    assert case.cleared()[1] == {"IE dynamic": 5, "NI dynamic": 47}
    assert case.cleared(rules=[wider, dearer])[1] == {"IE dynamic": 94, "NI dynamic": 94}


def test_the_price_on_which_steps_are_chosen(case, tmp_path):
    case.need(10), case.bid("IE_A", "10@5", response="static"), case.bid("IE_B", "10@6")
    dearer = amended(tmp_path, "clear.net-price", define={"net_price_eur": "price_eur + 2"})
    assert case.cleared(rules=dearer)[0] == {"IE_B": 10}


def test_which_steps_are_needed_and_which_minimums_bind(case, tmp_path):
    case.need(100), case.need(10, "NI")
    case.bid("IE_A", "40@5 30@30"), case.bid("IE_B", "30@30"), case.bid("NI_A", "60*@20")
    assert case.cleared()[1]["IE dynamic"] == 20
    binds = amended(tmp_path, "price.may-not-bind", define={"may_not_bind": "false"})
    assert case.cleared(rules=binds)[1]["IE dynamic"] == 5
    unneeded = amended(tmp_path, "price.needed-step", define={"needed": "false"})
    assert case.cleared(rules=[binds, unneeded])[1]["IE dynamic"] == 20


def test_an_added_limit_on_an_award_reaches_the_solver_and_the_certificate(plain, tmp_path):
    rules = added_check(tmp_path, "award", "awarded_mw <= 25")
    assert plain.cleared(rules=rules) == ({"IE_A": 25, "IE_B": 5, "NI_A": 20}, {"IE dynamic": 9, "NI dynamic": 9})
    plain.awards(IE_A=25, IE_B=5, NI_A=20)
    audit = plain.audit(rules=rules)
    audit.write(tmp_path / "out", pdf=False)
    assert (audit.summary.exit_status, dassa.verify(tmp_path / "out", rules=rules).failures) == (0, ())
    (
        plain.change("published_orders", {"unit": "IE_A"}, awarded_mw=24),
        plain.change("published_orders", {"unit": "IE_B"}, awarded_mw=6),
    )
    assert only(breaches(plain.audit(rules=rules))).impact_eur == "2.00"


def test_a_limit_that_a_whole_step_cannot_keep_leaves_the_step_out(case, tmp_path):
    case.need(20), case.bid("IE_A", "30*@1"), case.bid("IE_B", "10@2 20*@3"), case.bid("IE_C", "25@9")
    assert case.cleared(rules=added_check(tmp_path, "award", "awarded_mw <= 25"))[0] == {"IE_B": 10, "IE_C": 10}


@pytest.mark.parametrize(
    ("changes", "awards"),
    [
        ({"require": "awarded_mw >= 1.1 * to_clear_mw"}, {"IE_A": 35, "NI_A": 20}),
        ({"require": "awarded_mw >= to_clear_mw - 20"}, {"IE_A": 10, "NI_A": 20}),
        ({"status": "withdrawn"}, {}),
        ({"status": "withdrawn", "from": "2027-06-16"}, PLAIN),
    ],
)
def test_an_amended_requirement_reaches_the_solver(plain, tmp_path, changes, awards):
    assert plain.cleared(rules=amended(tmp_path, "clear.requirement-met", **changes))[0] == awards
