import pytest

import dassa
from tests.cases import only

CAP = """
rules:
  - id: bid.price-cap
    clause: PS-4.2.5.1
    status: proposed
    title: The cap
    for_each: bid_step
    require: {}
"""


def test_the_rulebook_is_proved_and_the_sources_false_claims_are_shown(cli):
    status, printed = cli("rules", "prove")
    assert status == 0
    assert printed.count("false in the source") == printed.count("A worked case") == 3
    assert "only for up to four winners" in printed


def test_a_broken_rule_fails_its_proof(overlay):
    broken = """
parameters:
  - {name: bid_cap, values: [{value: {POR: 95}, clause: PS-4.2.5.1, status: assumed}]}
rules:
  - {id: never, clause: PS-3, status: assumed, title: Never fails, for_each: bid_step, require: price > 1 or price < 2}
  - id: price.pay-as-clear
    clause: SSC-6.9
    status: assumed
    title: Half the marginal price
    for_each: category_price
    define: {clearing_price_eur: "round(marginal_price_eur / 2, 2)"}
  - id: scalar.event
    clause: PS-8.9.2.5
    status: assumed
    title: The sign is wrong
    for_each: scalars
    define: {event_scalar: "round(max(1 + weighted_ks, 0), 2)"}
"""
    proofs = {each.id: each for each in dassa.prove_rules(rules=overlay(broken)) if each.is_fault}
    assert {name for name, each in proofs.items() if each.result == "false"} == {
        "every-check-can-hold-and-fail",
        "winners-get-their-bid",
        "no-zone-is-below-the-island",
        "scalars-stay-within-0-and-1",
        "scalars-never-rise-as-performance-falls",
    }
    assert proofs["every-check-can-hold-and-fail"].detail == "`never` can never fail"


def test_a_rule_written_another_way_is_proved_equal(overlay, cli):
    status, printed = cli(
        "rules", "diff", "--rules", overlay(CAP.format("not price_eur / period_hours > bid_cap[service]"))
    )
    assert (status, "bid.price-cap: written differently, and proved equal" in printed) == (0, True)


def test_rules_that_differ_at_one_point_are_told_apart_there(overlay):
    strict = CAP.format('price_eur <= bid_cap[service] * period_hours and not (service == "POR" and price_eur == 47)')
    found = only(dassa.compare_rules(rules=overlay(strict)).differences)
    assert (found.before, found.after, found.where) == ("holds", "fails", "price_eur is 47.00 EUR/MW, service is POR")


@pytest.mark.parametrize(
    "setting", [{"matching": "simple_a"}, {"compensation": "adjusted_ex_ante"}, {"pricing_dispute_days": 6}]
)
def test_a_setting_that_a_procedure_or_the_calendar_reads_is_never_proved_equal(setting):
    assert dassa.compare_rules(settings=setting).equal is not True


def test_a_case_shows_who_gains(clean):
    """At one price, period 1's Irish winners get 14 in place of 8."""
    found = dassa.compare_rules(settings={"price_formation": "single_price"}, case=clean.write())
    gains = {each.party: each.total_eur for each in found.parties}
    assert gains == {"Party IE_A": "300.00", "Party IE_B": "120.00", "Party IE_C": "60.00"}


def test_an_amendment_that_takes_effect_before_its_approval_is_refused(overlay, cli):
    rule = CAP.format("price_eur <= 40") + "    from: 2027-06-01\n    approved_on: 2027-06-02\n"
    status, printed = cli("rules", "diff", "--rules", overlay(rule))
    assert (status, "SSC 3.3.6" in printed) == (2, True)
    later = dassa.compare_rules(rules=overlay(rule.replace("06-02", "06-01")))
    assert str(only(later.differences).from_day) == "2027-06-01"


CHARGE = """
rules:
  - id: charge.published
    clause: SSC-10.3.1
    status: draft
    title: The charge
    for_each: published_charge
    require: abs(amount - charge) <= payment_tolerance
    severity: {}
    impact: {} * abs(amount - charge) / per_eur
"""


@pytest.mark.parametrize(("severity", "times", "name"), [("note", 1, "severity"), ("breach", 2, "impact")])
def test_a_check_that_is_reported_differently_is_not_proved_equal(overlay, severity, times, name):
    found = dassa.compare_rules(rules=overlay(CHARGE.format(severity, times)))
    assert [each.name for each in found.differences if each.result == "differs"] == [f"{name} of charge.published"]


def test_a_withdrawn_check_is_shown_on_an_input_that_failed_it(overlay):
    withdrawn = CAP.format("price_eur <= 40").replace("proposed", "withdrawn")
    found = only(dassa.compare_rules(rules=overlay(withdrawn)).differences)
    assert (found.before, found.after) == ("fails", "holds")
