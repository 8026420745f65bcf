"""Missing data is unchecked, never a pass."""

import pytest

from dassa.engine.optimise import programme, solve
from tests.cases import breaches, of, only


def statuses(audit):
    return {stage.stage: stage.status for stage in audit.summary.stages}


def test_a_published_table_that_is_not_known_is_unchecked(clean):
    clean.tables["published_price"] = clean.tables.pop("published_prices")
    audit = clean.audit()
    assert "published_price.csv" in only(of("unchecked", audit)).message
    assert (audit.summary.exit_status, statuses(audit)["pricing"]) == (3, "out of scope")


def test_a_status_for_a_bid_that_the_case_lacks_is_unchecked(clean):
    clean.status("B99", "accepted")
    assert "`B99`" in only(of("unchecked", clean.audit())).message


def test_an_auction_with_no_total_is_unchecked(clean):
    clean.remove("requirements", period=1, service="POR", zone="ALL")
    audit = clean.audit()
    assert (only(of("unchecked", audit)).rule, breaches(audit)) == ("requirement.all-island-total", [])
    assert statuses(audit)["pricing"] == statuses(audit)["clearing"] == "partly unchecked"


def test_a_scarcity_price_with_no_day_ahead_price_is_unchecked(case):
    case.need(50), case.bid("IE_A", "10@1"), case.awards(IE_A=10), case.price(47)
    assert "`dam_prices` has no price" in only(case.audit().findings).message
    assert "has no price for IE dynamic" in only(case.rerun().omissions)


def test_a_threshold_is_needed_only_where_there_is_a_shortfall(case):
    case.need(10, threshold=""), case.bid("IE_A", "10@1"), case.awards(IE_A=10)
    assert case.audit().summary.exit_status == 0
    case.tables["requirements"][0]["required_mw"] = 11
    assert case.audit().summary.exit_status == 3


def test_a_bundle_cannot_be_switched_on_and_pass(clean):
    assert {each.rule for each in clean.audit(settings={"implicit_bundle_mw": 50}).findings} == {
        "requirement.no-bundles"
    }


def test_a_solver_that_gives_up_leaves_the_auction_unchecked(clean, monkeypatch):
    monkeypatch.setattr(programme, "TIME_LIMIT_SECONDS", 0)
    audit = clean.audit(reduce=False, periods=[1], services=["POR"])
    assert "HiGHS stopped" in only(audit.findings).message
    assert audit.summary.exit_status == 3


@pytest.mark.parametrize("answer", [lambda box: tuple(0 for _ in box), lambda box: tuple(high for _, high in box)])
def test_a_wrong_answer_from_the_solver_is_caught(clean, monkeypatch, answer):
    monkeypatch.setattr(solve, "solve_programme", lambda problem, box: answer(box))
    assert [each.severity for each in clean.audit(reduce=False).findings] == ["unchecked"] * 3


def test_an_award_is_set_against_its_bid_even_where_the_auction_cannot_be_cleared(case):
    del case.tables["days"]
    case.need(40), case.bid("IE_A", "30@5"), case.bid("NI_A", "30@5"), case.awards(IE_A=300, NI_A=10)
    audit = case.audit()
    assert (only(breaches(audit)).unit, len(of("unchecked", audit))) == ("IE_A", 1)


def test_a_price_that_only_the_cost_tolerance_could_explain_is_unchecked(case):
    case.need(50), case.bid("IE_A", "50@5"), case.bid("IE_B", "30@5.01"), case.price("5.01")
    assert case.audit(settings={"cost_tolerance": 1}).summary.exit_status == 3


def test_a_selection_audits_only_its_own_auctions(clean):
    clean.change("published_prices", {"period": 2}, price_eur=1)
    audit = clean.audit(periods=[1], services=["por"])
    assert (audit.summary.exit_status, audit.summary.auctions, audit.summary.selection) == (
        0,
        1,
        "period 1; service POR",
    )
