"""A user adds or changes a rule with a folder of YAML and no Python."""

from decimal import Decimal

import pytest

import dassa
from tests.cases import breaches, of, only

EXEMPTION = """
- id: mine.{name}
  clause: MOD-1
  status: decided
  title: An exemption from the cap
  exception_to: bid.price-cap
  when: {when}
  require: price_eur <= 60
"""


def test_a_new_rule_rejects_a_bid_and_changes_the_clear(clean, overlay):
    rules = overlay("""
- id: mine.small-blocks
  clause: MOD-1
  status: decided
  title: A non-divisible step is at most 15 MW
  for_each: bid_step
  when: not divisible
  require: cumulative_mw - previous_mw <= 15
  otherwise: step {step} is a block of {cumulative_mw - previous_mw}
""")
    audit = clean.audit(rules=rules)
    assert [(each.rule, each.unit) for each in breaches(audit)] == [
        ("mine.small-blocks", "IE_B"),
        ("clear.valid-bid", "IE_B"),
    ]
    assert "step 1 is a block of 20 MW" in breaches(audit)[0].message
    assert "is 15 MW, not 20 MW" in breaches(audit)[0].remedies[0]
    assert audit.summary.amendments == ("overlay/mine.yaml adds the rule mine.small-blocks",)


def test_a_rule_with_the_same_id_replaces_the_built_in_one(clean, overlay):
    rules = overlay("""
- {id: bid.max-pairs, clause: MOD-2, status: decided, title: One pair only, for_each: bid, require: pairs == 1}
""")
    assert {each.reference for each in breaches(clean.audit(rules=rules)) if each.clause == "MOD-2"} == {"B1", "B5"}


def test_a_day_is_judged_by_the_value_in_force_on_it(case, overlay):
    rules = overlay("""
parameters:
  - name: bid_cap
    values:
      - {from: 2027-06-16, until: 2027-06-16, value: {POR: 80}, clause: MOD-3, status: decided}
""")
    for day in (15, 16, 17):
        for service in ("POR", "SOR"):
            case.at(1, service, day=f"2027-06-{day}").need(1)
            case.bid("IE_A", "5@40.01", at=f"2027-06-{day - 1}T12:00:00")
    case.accept_all()
    found = only(breaches(case.audit(rules=rules)))
    assert (str(found.trading_day), found.service, found.rule) == ("2027-06-16", "POR", "bid.price-cap")


def test_a_dated_rule_leaves_earlier_days_to_the_old_one(case, overlay):
    rules = overlay("""
- id: bid.max-pairs
  from: 2027-06-16
  clause: MOD-2
  status: decided
  title: One pair only
  for_each: bid
  require: pairs == 1
""")
    for day in (15, 16):
        case.at(day=f"2027-06-{day}").need(1)
        case.bid("IE_A", "5@1 5@2", at=f"2027-06-{day - 1}T12:00:00")
    case.accept_all()
    assert str(only(breaches(case.audit(rules=rules))).trading_day) == "2027-06-16"


def test_an_exception_displaces_its_base_rule_only_where_it_applies(case, overlay):
    case.need(1), case.bid("NI_A", "5@55"), case.bid("IE_A", "5@55"), case.accept_all()
    audit = case.audit(rules=overlay(EXEMPTION.format(name="north", when='zone == "NI"')))
    assert only(breaches(audit)).unit == "IE_A"


def test_two_exceptions_that_both_apply_are_an_error_and_never_a_pass(case, overlay):
    rules = overlay(
        EXEMPTION.format(name="north", when='zone == "NI"') + EXEMPTION.format(name="blocks", when="not divisible")
    )
    (problem,) = dassa.check_rules(rules=rules)
    assert "both apply where zone is NI, divisible is no" in problem.cause
    case.need(1), case.bid("NI_A", "5*@1"), case.accept_all()
    assert "two exceptions to `bid.price-cap` apply at once" in only(of("unchecked", case.audit(rules=rules))).message


def test_a_rule_can_be_withdrawn(case, overlay):
    rules = overlay(
        "- {id: bid.price-cap, clause: MOD-4, status: withdrawn, title: No cap, for_each: bid_step, require: 'true'}"
    )
    case.need(1), case.bid("IE_A", "5@999"), case.accept_all()
    assert case.audit(rules=rules).summary.opinion == "compliant"


def test_the_command_line_prevails_over_the_case(case):
    case.need(1), case.bid("IE_A", "5@55"), case.accept_all()
    case.add("parameters", name="bid_cap.POR", value=110)
    assert case.audit().summary.opinion == "compliant"
    audit = case.audit(settings={"bid_cap.POR": "109.98"})
    assert only(breaches(audit)).rule == "bid.price-cap"
    used = only(audit.summary.overrides)
    assert (used.value, used.rulebook_value, used.origin) == ("109.98 EUR/MWh", "94.00 EUR/MWh", "--set")


@pytest.mark.parametrize(
    ("awards", "rule"),
    [
        ({"IE_A": 25, "IE_B": 25}, "{id: mine.share, for_each: award, require: awarded_mw != 30, status: decided,"),
        ({"IE_A": 30, "IE_B": 20}, "{id: clear.whole-step, for_each: award_step, require: 'true', status: withdrawn,"),
    ],
)
def test_a_constraint_that_the_optimiser_cannot_follow_leaves_the_cost_unchecked(case, overlay, awards, rule):
    case.need(50), case.bid("IE_A", "30@5"), case.bid("IE_B", "30@9"), case.awards(**awards)
    rules = overlay(f"- {rule} clause: MOD-5, title: Ours}}")
    assert only(case.audit(rules=rules).findings).severity == "unchecked"
    assert "is not cleared" in only(case.rerun(rules=rules).omissions)


def test_a_value_that_an_overlay_leaves_missing_is_never_taken_for_no(clean, overlay):
    text = """
parameters: [{{name: margin, title: Not yet set, type: MW}}]
rules: [{{id: mine.gap, clause: MOD-6, status: draft, title: Ours, exception_to: {}, when: 'true',
         define: {{{}: margin > 0}}}}]
"""
    assert clean.audit(rules=overlay(text.format("price.needed-step", "needed"))).summary.exit_status == 3
    with pytest.raises(dassa.InputError, match="`margin` has no value"):
        clean.audit(rules=overlay(text.format("requirement.covers", "covered")))


def test_a_check_that_rejects_a_bid_cannot_be_a_mere_note(overlay):
    rules = overlay(
        "- {id: x, clause: M, status: draft, title: Ours, for_each: bid, require: pairs < 3, severity: note}"
    )
    assert "cannot have a `severity`" in only(dassa.check_rules(rules=rules)).cause


def test_a_finer_price_step_is_not_rounded_away(case):
    case.need(50), case.bid("IE_A", "50@5.004"), case.bid("IE_B", "50@5.001"), case.bid("IE_C", "5@47.004")
    assert case.cleared(settings={"price_step": "0.001"}) == ({"IE_B": 50}, {"IE dynamic": Decimal("5.001")})
