"""Unlawful scarcity prices, rows with nothing behind them, and coverage."""

import pytest

from tests.cases import only
from tests.engine.markets.imbalance.cases import audit, half_hour, rerun, said
from tests.engine.markets.imbalance.test_disputes import dispute

UNCALLED_FOR, TOO_HIGH = (1, 640, 500, 3000, 0, 0), (1, 640, 100, 340, 40, 2)


def scarce(row):
    """The first price is 640 and not 40, so the half hour is 160 and not 60. S is 10 MWh short."""
    prices = [40, 50, 60, 60, 70, 80]
    return {
        "acceptances": [(number, price, 10, 1, 1, "S", 0) for number, price in enumerate(prices, 1)],
        "positions": [("S", 0, 10)],
        "scarcity_prices": [row],
        "published_imbalance_prices": list(enumerate([640, *prices[1:]], 1)),
        "published_settlement_prices": [(160,)],
        "published_payments": [("S", "imbalance", -1600)],
    }


@pytest.mark.parametrize(
    ("row", "settings", "first", "average"),
    [
        (UNCALLED_FOR, {}, 40, 60),
        (TOO_HIGH, {}, 340, 110),
        (TOO_HIGH, {"scarcity_out_of_range": "disregarded"}, 40, 60),
        ((1, 640, 100, 340, 0, 0), {}, 40, 60),
    ],
)
def test_an_unlawful_scarcity_price_is_not_used(tmp_path, row, settings, first, average):
    moved = f"{10 * (160 - average)}.00"
    assert rerun(tmp_path / "a", settings, **scarce(row)).tables["published_imbalance_prices"][0, -1] == first
    findings = audit(tmp_path / "a", settings, **scarce(row)).findings
    assert {each.stage for each in findings} == {"scarcity"}
    assert [each.impact_eur for each in findings if each.impact_eur] == [moved]
    dossier = dispute(tmp_path, scarce(row), **settings).dossier
    assert (only(dossier.prices).corrected, only(dossier.parties).total_eur) == (f"{average}.00", moved)


def test_an_unlawful_scarcity_price_is_one_fault_with_no_five_minute_prices_published(tmp_path):
    tables = scarce(UNCALLED_FOR)
    del tables["published_imbalance_prices"]
    finding = only(audit(tmp_path, **tables).findings)
    assert (finding.rule, finding.impact_eur) == ("imbalance.scarcity-trigger", "1000.00")


@pytest.mark.parametrize(("row", "held", "material"), [((1, 640), 0, None), (UNCALLED_FOR, 1, None)])
def test_a_dispute_takes_no_scarcity_price_on_trust(tmp_path, row, held, material):
    tables = scarce(row)
    assert dispute(tmp_path, tables | {"acceptances": tables["acceptances"][held:]}).material is material


def test_a_scarcity_price_that_was_passed_over_is_cited(tmp_path):
    tables = scarce((1, 700, 500, 3000, 40, 2))
    assert only(audit(tmp_path, **tables).findings).clause == "ISEM-4.5.9.2"


@pytest.mark.parametrize(
    ("tables", "severity"),
    [({"scarcity_prices": [(2, 640, 500, 3000, 40, 2)]}, "unchecked"), ({"backup_prices": [(2, 55)]}, "note")],
)
def test_a_row_for_a_period_that_the_case_lacks_is_a_finding(tmp_path, tables, severity):
    result = audit(tmp_path, acceptances=[(1, 40, 10, 1, 1)], published_imbalance_prices=[(1, 40)], **tables)
    assert said(result) == [(severity, "strays")]


def test_an_empty_table_of_settlement_prices_is_no_pass(tmp_path):
    tables = {"published_imbalance_prices": [(1, 40)], "published_settlement_prices": []}
    assert audit(tmp_path, acceptances=[(1, 40, 10, 1, 1)], **tables).summary.exit_status == 3


def test_every_published_row_is_compared(tmp_path):
    tables = half_hour()
    tables["published_payments"].append(("S", "premium", 0))
    coverage = audit(tmp_path, **tables).summary.coverage
    assert sorted((each.checked, each.unchecked) for each in coverage) == [(1, 0), (6, 0), (8, 0)]
