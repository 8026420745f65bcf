import json

import pytest

import dassa
from tests.cases import DAY, only


def account(case, unit, **options):
    return only(dassa.explain_unit(case.write(), unit=unit, day=DAY, period=1, service="POR", **options).auctions)


def test_a_zonal_price_names_its_bid_and_its_requirement(clean):
    said = account(clean, "NI_B")
    assert said.account[1] == (
        "The price of NI dynamic is 14.00 EUR/MW, set by step 2 of bid B5 from NI_A, "
        "which is needed by the Northern Ireland minimum and the all-island total."
    )
    # All 30 MW at 20, in place of NI_A's 260 and IE_C's 80.
    assert said.steps[0].why.endswith(
        "dearer than the clearing price of 14.00 EUR/MW. With all of it the auction would cost 260.00 EUR more."
    )
    assert [(line.table, line.row) for line in said.price_derivation if line.name == "price_eur"] == [("bids", 8)]


def test_a_cleared_step_says_what_it_saved(clean):
    # Without its 20 MW at 7, IE_C gives 20 more at 8.
    assert account(clean, "IE_A").steps[1].why.startswith("Cleared: without it the auction would cost 20.00 EUR more.")


def test_a_cheap_block_that_lost_is_explained(case):
    case.need(10), case.bid("IE_A", "50*@2"), case.bid("IE_B", "10@5")
    assert (
        account(case, "IE_A").steps[0].why
        == "Not cleared: it can be taken only whole. With all of it the auction would cost 50.00 EUR more."
    )


def test_a_scarcity_price_is_worked_out(case):
    case.dam(1000), case.need(50), case.bid("IE_A", "10@1")
    said = account(case, "IE_A")
    assert "the scarcity price, 94.00 EUR/MW, because the all-island total is 40 MW short" in said.account[1]
    assert "round(94.00 / 500.00 * 1000.00 * 0.5, 2)" in [line.worked for line in said.price_derivation]
    assert "could not meet its requirements" in said.steps[0].why


def test_a_refused_bid_and_a_breach_are_both_told(clean):
    clean.status(clean.bid("IE_E", "10@48"), "accepted")
    said = account(clean, "IE_E")
    assert "above the cap of 47.00" in said.bids[0].result
    assert only(said.cautions).startswith("Breach (PS-4.2.5.1)")


def test_an_unknown_unit_is_an_error_with_a_hint(clean):
    with pytest.raises(dassa.InputError, match="did you mean"):
        account(clean, "IE_AA")


def test_the_command_prints_text_or_json(clean, cli):
    arguments = ("explain", clean.write(), "--unit", "IE_A", "--day", DAY, "--period", 1)
    assert "IE_A offered 50 MW and is awarded 50 MW in the published results." in cli(*arguments)[1]
    assert [each["service"] for each in json.loads(cli(*arguments, "--json")[1])["auctions"]] == ["POR", "RR"]
