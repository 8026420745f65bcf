import datetime as dt
from decimal import Decimal

import pytest

import dassa
from tests.cases import breaches, of, only

YEAR = {
    "year_starts": "2026-10-01",
    "forecast_cost_eur": 194_000,
    "forecast_demand_mwh": 40_000,
    "last_cost_eur": 110_000,
    "last_compensation_eur": 2000,
    "last_revenue_eur": 100_000,
    "earlier_cost_eur": 90_000,
    "earlier_compensation_eur": 1000,
    "earlier_revenue_eur": 95_000,
    "earlier_estimate_eur": -4000,
}


@pytest.fixture
def year(case):
    """The k-factor is 8,000 - 2,000, so the rate is 200,000 / 40,000 = 5. The forward rates average 0.86."""
    case.tables = {}
    case.add("charge_years", **YEAR)
    for day, rate in zip(range(27, 32), ("0.84", "0.85", "0.86", "0.87", "0.88"), strict=True):
        case.add("forward_rates", date=f"2026-07-{day}", gbp_per_eur=rate)
    case.add("forward_rates", date="2026-07-24", gbp_per_eur=2)
    case.add("published_charge_rates", year_starts="2026-10-01", k_factor_eur=6000, rate_eur=5, rate_gbp="4.30")
    return case


def demand(case, unit, mwh, day="2027-02-01", period=1, charged=None):
    case.add("supplier_demand", unit=unit, zone=unit[:2], trading_day=day, period=period, metered_mwh=mwh)
    if charged is not None:
        case.add("published_charges", unit=unit, trading_day=day, period=period, amount=charged)


def test_the_rate_follows_from_the_forecasts(year):
    assert year.audit().summary.exit_status == 0
    assert year.rerun().tables["published_charge_rates"].row(0) == (dt.date(2026, 10, 1), 6000, 5, Decimal("4.3"))


def test_a_wrong_rate_is_one_breach_and_not_one_in_each_charge(year):
    year.change("published_charge_rates", {}, rate_eur="5.10", rate_gbp="4.386")
    demand(year, "IE_S", 10, charged=51)
    breach = only(breaches(year.audit()))
    assert (breach.rule, breach.impact_eur) == ("charge.published-rate", "4000.00")


def test_a_missing_forward_rate_is_unchecked(year):
    year.remove("forward_rates", date="2026-07-29")
    assert only(of("unchecked", year.audit())).rule == "charge.published-sterling-rate"


def test_each_period_is_charged_at_its_zone_s_rate_and_that_day_s_factor(year):
    year.add("charge_factors", starts_on="2027-04-01", approved_on="2027-03-01", factor="1.1")
    demand(year, "IE_S", 10, charged=50), demand(year, "NI_S", 10, charged=43), demand(year, "IE_X", -10)
    demand(year, "IE_S", 10, "2027-04-01", charged=55)
    assert year.audit().findings == ()
    year.change("published_charges", {"unit": "NI_S"}, amount="51.60")
    year.add("published_charges", unit="IE_X", trading_day="2027-02-01", period=1, amount=-50)
    assert [(each.unit, each.expected, each.impact_eur) for each in breaches(year.audit())] == [
        ("IE_X", "0.00", "50.00"),
        ("NI_S", "43.00", "10.00"),
    ]


@pytest.mark.parametrize(("day", "mwh"), [("2027-10-01", 10), ("2027-02-01", "")], ids=["no rate", "no quantity"])
def test_a_charge_that_lacks_a_fact_is_unchecked(year, day, mwh):
    demand(year, "IE_S", mwh, day, charged=50)
    assert year.audit().summary.exit_status == 3


def test_a_month_is_the_sum_of_its_periods(year):
    for day in range(1, 29):
        for period in range(1, 49):
            demand(year, "IE_S", -1 if period == 1 else "0.001", f"2027-02-{day:02}", period)
    month = year.add("published_monthly_charges", unit="IE_S", month="2027-02", amount="6.58")  # 28 x 47 x 0.005
    assert year.audit().findings == ()
    assert year.rerun().tables["published_monthly_charges"]["amount"].to_list() == [Decimal("6.58")]
    month["amount"] = "13.16"
    assert only(breaches(year.audit())).impact_eur == "6.58"
    year.tables["supplier_demand"].pop()
    assert year.audit().summary.exit_status == 3


def test_payments_are_deferred_pro_rata(year):
    year.add("payment_funds", month="2027-02", funds_eur=800)
    year.add("published_deferrals", party="A", month="2027-02", due_eur=100, paid_eur=80)
    other = year.add("published_deferrals", party="B", month="2027-02", due_eur=900, paid_eur=720)
    assert year.audit().findings == ()
    other["paid_eur"] = 700
    assert only(breaches(year.audit())).expected == "720.00"


def test_a_charge_is_explained_down_to_its_rows(year, cli, tmp_path):
    demand(year, "NI_S", 10, charged=43)
    folder = year.write()
    lines = only(dassa.explain_matter(folder, matter="NI_S").accounts).derivation
    assert {("supplier_demand", 2), ("published_charge_rates", 2)} <= {(line.table, line.row) for line in lines}
    status, printed = cli("explain", folder, "--matter", "NI_S", "--out", tmp_path / "out")
    assert (status, "10 MWh is charged at 4.30 GBP/MWh" in printed) == (0, True)


@pytest.mark.parametrize(("rate", "status"), [("5.004", 1), ("5.0001", 1), ("5.000", 0)])
def test_a_rate_is_held_to_the_places_that_it_shows(year, rate, status):
    year.change("published_charge_rates", {}, rate_eur=rate, rate_gbp="")
    assert year.audit().summary.exit_status == status


@pytest.mark.parametrize(("sterling", "status"), [("4.35", 0), ("4.36", 0), ("4.3556", 0), ("4.354", 1), ("4.37", 1)])
def test_the_sterling_rate_may_come_from_the_unrounded_rate(year, sterling, status):
    """202,584 / 40,000 is 5.0646. At 0.86 that is 4.355556, and the published 5.06 is 4.3516."""
    year.change("charge_years", {}, forecast_cost_eur=196_584)
    year.change("published_charge_rates", {}, rate_eur="5.06", rate_gbp=sterling)
    assert year.audit().summary.exit_status == status
