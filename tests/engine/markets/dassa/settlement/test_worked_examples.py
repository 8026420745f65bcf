"""WE examples A to J, and the example in PS 8.9.2.8.

The examples give 10 MW at 10 EUR/MW and no rate of compensation. Here the next bid is at 14, so the rate is 4.
"""

from decimal import Decimal

import pytest

import dassa
from tests.cases import DAY, clock, only

OF_2024 = {"lapsed_payment": "scaled_2024"}


def holder(case, technology="conventional", mw=10, **details):
    case.need(mw), case.bid("IE_A", f"{mw}@10"), case.bid("IE_B", "75@14")
    case.unit("IE_A", technology=technology, min_mw=20, max_mw=100, **details)
    case.available(IE_A=mw)


def money(case, **settings):
    paid = case.paid(settings=settings)
    return paid.get("IE_A dassa", 0), paid.get("IE_A compensation", 0)


@pytest.mark.parametrize(
    ("technology", "position", "lapse", "expected"),
    [
        ("conventional", {"fpn": 90}, 0, (100, 0)),
        ("wind", {"fpn": 100}, 0, (0, 40)),
        ("conventional", {"fpn": 100, "instructed_mw": 100}, 0, (0, 40)),
        ("conventional", {"fpn": 90, "instructed_mw": 100}, 0, (0, 0)),
        ("conventional", None, 10, (0, 40)),
        ("storage", None, 10, (0, 40)),
        ("conventional", {"fpn": 95}, 5, (50, 20)),
        ("interconnector", {"fpn": 50}, 0, (100, 0)),
        ("conventional", {"fpn": 0, "instructed_mw": 20}, 0, (100, 0)),
    ],
    ids=["A", "B", "D", "D2", "E", "G", "H", "I", "J"],
)
def test_an_example_gives_its_payment_and_its_compensation(evening, technology, position, lapse, expected):
    holder(evening, technology)
    if position:
        evening.position("IE_A", **position)
    if lapse:
        evening.lapse("IE_A", lapse)
    assert money(evening) == expected


def test_example_c_confirms_priority_dispatch_wind_with_no_fpn(evening):
    holder(evening, "wind", mw=2, priority_dispatch=True)
    assert money(evening) == (20, 0)


def test_example_d2_was_paid_a_share_in_2024(evening):
    holder(evening), evening.position("IE_A", 90, instructed_mw=100, dispensation_share="0.6")
    assert (money(evening), money(evening, **OF_2024)) == ((0, 0), (60, 0))
    assert money(evening, lapse_exemptions="no_exemptions") == (0, 40)


def test_example_f_is_exempt_and_was_paid_a_share_in_2024(evening):
    (
        holder(evening, "storage"),
        evening.lapse("IE_A", 10, "14:30"),
        evening.add("responses", unit="IE_A", at=clock("14:12")),
    )
    assert money(evening) == (0, 0)
    assert "no `dispensation_share`" in only(evening.rerun(settings=OF_2024).omissions)
    evening.position("IE_A", "", dispensation_share="0.25")
    assert money(evening, **OF_2024) == (25, 0)

    payments = only(dassa.explain_unit(evening.write(), unit="IE_A", day=DAY, period=35).auctions).payments
    assert [each.amount for each in payments] == ["0.00", "0.00"]
    assert "exempt: response at 2027-06-15 14:12:00+01:00, grace until 2027-06-15 22:12:00+01:00" in " ".join(
        payments[1].account
    )


def test_section_8_9_2_8_splits_50_mw_into_30_provided_and_20_unavailable(evening):
    holder(evening, mw=50), evening.position("IE_A", 40)
    evening.tables["availability"][0]["available_mw"] = 60
    assert money(evening) == (500, 0)
    evening.tables["availability"][0]["available_mw"] = 30
    # June is 60% available, so the factor is 2.6 / 3 and the scalar 0.780141843972.
    assert money(evening, compensation="dassa_price") == (Decimal("234.04"), 200)
    # A failed delivery is assessed on the 30 MW, and not on the 50.
    evening.incident("IE_A", clock("16:10"), 1)
    one_off = {"compensation": "dassa_price", "delivery_incentive": "one_off_penalty", "delivery_penalty_factor": 2}
    assert evening.paid(settings=one_off)["IE_A penalty"] == 30 * 10 * 2


@pytest.mark.parametrize(
    ("response", "lapse_exempt", "loss_exempt"),
    [
        ("08:00:00", False, False),
        ("08:00:01", True, True),
        ("15:00", True, True),
        ("15:00:01", False, True),
        ("16:29", False, True),
        ("16:30", False, False),
    ],
)
def test_the_edges_of_the_grace_period(evening, response, lapse_exempt, loss_exempt):
    holder(evening, "storage"), evening.lapse("IE_A", 1), evening.add("responses", unit="IE_A", at=clock(response))
    evening.tables["availability"][0]["available_mw"] = 7
    assert money(evening)[1] == 4 * ((not lapse_exempt) + 2 * (not loss_exempt))


def test_a_self_lapse_after_gate_closure_is_left_to_availability(evening):
    holder(evening, "storage"), evening.lapse("IE_A", 10, "15:00:01")
    assert money(evening) == (100, 0)
