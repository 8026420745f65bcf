import pytest

import dassa
from dassa.rules.problems import InputError
from tests.engine.markets.imbalance.cases import DAY, half_hour, two_lawful_prices, write


def dispute(home, tables, corrected=None, folder="corrections", **settings):
    notice = f"type: pricing\nraised_on: 2027-06-22\npublished_on: {DAY}\ntrading_day: {DAY}\nperiod: 36\n"
    if corrected:
        write(home / "claim", qpar=None, acceptances=corrected)
        notice += f"{folder}: claim\n"
    (home / "dispute.yaml").write_text(notice)
    return dassa.dispute(write(home / "case", **tables), home / "dispute.yaml", market="imbalance", settings=settings)


@pytest.mark.parametrize(
    ("price", "average", "material"), [(98, "63.00", False), ("98.06", "63.01", True), (62, "57.00", False)]
)
def test_only_a_change_of_more_than_five_per_cent_is_material(tmp_path, price, average, material):
    result = dispute(tmp_path, half_hour(), [(6, price, 10, 1, 1, "G", 10)])
    assert (result.in_time, result.material) == (True, material)
    assert [(each.published, each.replicated, each.corrected) for each in result.dossier.prices] == [
        ("60.00", "60.00", average)
    ]
    assert any(each.changes_outcome for each in result.dossier.other_readings) is not material


def test_a_correction_replaces_its_pricing_period_and_resettles_each_party(tmp_path):
    result = dispute(tmp_path, half_hour(), [(2, 56, 10, 1, 1, "G", 10), (2, 75, -2, 0, 1, "W", -2)])
    assert [each.change.split(",")[0] for each in result.dossier.corrections] == [
        "removed: price 50",
        "added: price 56",
    ]
    # The half hour goes from 60 to 61.
    assert {each.party: each.total_eur for each in result.dossier.parties} == {
        "Alder": "40.00",
        "Birch": "-2.00",
        "Cedar": "-60.00",
    }
    assert result.write(tmp_path / "out", pdf=False) == []


def test_with_no_payments_published_a_wrong_price_still_moves_money(tmp_path):
    tables = half_hour() | {"published_settlement_prices": [(61,)]}
    del tables["published_payments"]
    assert {each.party: each.total_eur for each in dispute(tmp_path, tables).dossier.parties}["Cedar"] == "60.00"


@pytest.mark.parametrize(
    ("published", "reading", "material"), [(6, "half_hour", False), (1, "half_hour", None), (1, "five_minutes", True)]
)
def test_a_case_may_hold_only_the_five_minutes_in_dispute(tmp_path, published, reading, material):
    prices = half_hour()["published_imbalance_prices"][:published]
    tables = {"acceptances": [(1, 40, 10, 1, 1)], "published_imbalance_prices": prices}
    assert dispute(tmp_path, tables, [(1, 46, 10, 1, 1)], disputed_price=reading).material is material


def test_acceptances_cannot_be_removed_one_by_one(tmp_path):
    with pytest.raises(InputError, match="cannot be told apart"):
        dispute(tmp_path, half_hour(), [(2, 75, -2, 0, 1, "W", -2)], folder="removals")


def test_a_price_rounded_in_another_lawful_way_moves_no_money(tmp_path):
    dossier = dispute(tmp_path, two_lawful_prices() | {"published_settlement_prices": [(50,)]}).dossier
    assert [(each.published, each.corrected) for each in dossier.prices] == [("50.00", "50.00")]
    assert not dossier.parties


def test_half_a_cent_rounded_to_zero_is_not_material(tmp_path):
    tables = {"acceptances": [(1, "0.005", 1, 1, 1)], "published_imbalance_prices": [(1, 0)]}
    assert dispute(tmp_path, tables, disputed_price="five_minutes").material is False
