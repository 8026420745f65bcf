"""The audited party does not set the terms of the audit."""

from decimal import Decimal

import pytest

import dassa
from dassa.rules.load import load_rulebook, markets
from dassa.rules.parameters import Override
from tests.cases import breaches, of, only


@pytest.fixture
def underpaid(evening):
    """IE_A is due 50 MW at 10 euro, and is paid 1 euro."""
    evening.need(50), evening.bid("IE_A", "50@10"), evening.awards(IE_A=50), evening.price(10)
    evening.untested(), evening.available(IE_A=50), evening.pay("IE_A", 1)
    return evening


def test_a_case_cannot_widen_a_tolerance(underpaid):
    underpaid.add("parameters", name="payment_tolerance", value=1000)
    audit = underpaid.audit()
    assert only(breaches(audit)).impact_eur == "499.00"
    assert "`payment_tolerance` to 1000, which was disregarded" in only(of("note", audit)).message
    assert audit.summary.overrides == ()


def test_the_auditor_can(underpaid):
    assert underpaid.audit(settings={"payment_tolerance": 1000}).summary.exit_status == 0


def test_a_case_may_narrow_one(underpaid):
    underpaid.change("published_payments", {}, amount="500.01")
    assert underpaid.audit().summary.exit_status == 0
    underpaid.add("parameters", name="payment_tolerance", value=0)
    assert underpaid.audit().summary.exit_status == 1


@pytest.mark.parametrize("market", markets())
def test_every_allowance_for_rounding_is_the_auditors(market):
    book = load_rulebook(market=market)
    allowances = [
        each
        for each in book.parameters.values()
        if not each.is_reading
        and (each.title.startswith("How far") or "tolerance" in each.name or "rounding" in each.name)
    ]
    wide = [Override(name, "1000000", "parameters.csv") for each in allowances for name in each.names()]
    assert wide
    assert book.with_case_terms(wide).overrides == {}


def test_the_verdict_says_what_the_case_changed_and_what_it_replaced(case, cli, tmp_path):
    case.need(10), case.bid("IE_A", "10@90"), case.awards(IE_A=10), case.price(90)
    case.add("parameters", name="bid_cap.POR", value=200), case.add("parameters", name="compensation", value="none")
    case.add("parameters", name="max_volume.POR", value=75)
    status, said = cli("audit", case.write(), "--out", tmp_path / "out", "--no-pdf")
    page = (tmp_path / "out/report.html").read_text()
    for verdict in (said.splitlines()[0], page[page.index("<strong>Opinion") :].split("</strong>")[0]):
        assert "bid_cap.POR is 200.00 EUR/MWh, not 94.00 EUR/MWh; compensation is none, not " in verdict
        assert "max_volume" not in verdict
    assert status == 0


def test_what_the_auditor_sets_is_not_laid_at_the_cases_door(clean):
    clean.add("parameters", name="bid_cap.POR", value=200)
    assert clean.audit(settings={"bid_cap.POR": 100}).summary.verdict == "everything published was checked and holds."


def scarcity_price(case, dam, **options):
    case.need(50), case.bid("IE_A", "10@1"), case.dam(dam)
    return case.cleared(**options)[1]["IE dynamic"]


def test_a_total_cap_set_alone_is_shared_out(case):
    assert scarcity_price(case, 95, settings={"total_bid_cap": 1000}) == 94  # 94/500 of 1,000, for half an hour


def test_a_service_cap_set_alone_moves_the_total(case):
    assert scarcity_price(case, 1200, settings={"bid_cap.POR": 194}) == 194  # 194/600 of 1,200, for half an hour


@pytest.mark.parametrize(("starts", "price"), [("2027-06-15", 94), ("2027-06-16", 47)])
def test_an_overlay_of_the_total_is_shared_out_from_its_date(case, overlay, starts, price):
    value = f"{{value: 1000, from: {starts}, clause: MOD-1, status: decided}}"
    assert scarcity_price(case, 95, rules=overlay(f"parameters: [{{name: total_bid_cap, values: [{value}]}}]")) == price


def test_the_auditors_total_is_shared_out_over_the_cases_caps(case):
    case.add("parameters", name="bid_cap.POR", value=194)
    assert scarcity_price(case, 95, settings={"total_bid_cap": 1000}) == Decimal("161.67")  # 194/600 of 1,000, halved


def test_a_total_and_caps_that_disagree_withhold_the_opinion(clean):
    assert clean.audit(settings={"total_bid_cap": 600, "bid_cap.POR": 194}).summary.exit_status == 0
    audit = clean.audit(settings={"total_bid_cap": 700, "bid_cap.POR": 194})
    assert "no longer add up" in only(of("unchecked", audit)).message


def test_the_caps_still_provably_add_up_when_one_is_changed():
    proofs = dassa.prove_rules(settings={"bid_cap.POR": 194})
    assert not only([each for each in proofs if "cap" in each.id and "total" in each.id]).is_fault
