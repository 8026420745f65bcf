from decimal import Decimal

import pytest

from tests.cases import breaches, of, only


@pytest.fixture
def unit(evening):
    evening.need(10), evening.bid("IE_A", "10@10"), evening.available(IE_A=10), evening.untested()
    return evening


def scalars(case, **options):
    return case.rerun(**options).tables["published_scalars"].select("availability_scalar", "event_scalar").row(0)


def test_five_months_are_weighted_and_a_sixth_is_forgotten(unit):
    for month, lost in (("2027-05", 50), ("2027-04", 25), ("2027-02", 100), ("2027-01", 100)):
        unit.past("IE_A", month, 100, lost)
    # (1 + 0.8 x 0.5 + 0.6 x 0.75 + 0.4 + 0) / 3 = 0.75, and (0.75 - 0.5) / 0.47 = 0.5319148936...
    assert scalars(unit)[0] == Decimal("0.531914893617")
    assert unit.paid() == {"IE_A dassa": Decimal("53.19")}
    # The cube root of 0.75 is 0.9085602964...
    assert unit.paid(settings={"availability_factor_form": "cube_root"}) == {"IE_A dassa": Decimal("86.93")}


def test_incidents_are_averaged_rounded_and_weighted(unit):
    for at, q in (("05-02T09:00", 1), ("05-03T09:00", 0), ("05-04T09:00", 0), ("04-30T22:59", 1), ("03-31T09:00", 1)):
        unit.incident("IE_A", f"2027-{at}", q)
    # 1 - 0.33 x 0.5 - 1 x 0.1 = 0.735
    assert scalars(unit)[1] == Decimal("0.74")


def test_an_incident_after_23_00_belongs_to_the_next_trading_day_s_month(unit):
    unit.incident("IE_A", "2027-05-31T23:00", "0.5")
    assert scalars(unit)[1] == Decimal("0.5")


def test_a_later_period_counts_whatever_is_selected(unit):
    unit.at(40, day="2027-06-20").need(10), unit.bid("IE_A", "10@10", at="2027-06-19T12:00"), unit.available(IE_A=0)
    # June is half available: (2.5 / 3 - 0.5) / 0.47 = 0.7092...
    assert unit.paid(days=["2027-06-15"], periods=[35]) == {"IE_A dassa": Decimal("70.92")}


def test_exempt_volume_is_unpaid_and_does_not_touch_the_scalar(unit):
    unit.tables["availability"][0].update(available_mw=4, tso_caused=True)
    assert unit.paid() == {"IE_A dassa": 40}


def test_a_missing_availability_leaves_other_periods_unchecked_only_if_it_could_move_the_scalar(unit):
    unit.pay("IE_A", 100)
    unit.at(36).need(10), unit.bid("IE_A", "10@10"), unit.pay("IE_A", 100)
    assert [each.period for each in of("unchecked", unit.audit())] == [35, 36]
    unit.past("IE_A", "2027-06", 1000, 0)
    audit = unit.audit()
    assert (only(of("unchecked", audit)).period, breaches(audit)) == (36, [])
    assert "`availability` has no figure" in audit.findings[0].message
