import datetime as dt
from decimal import Decimal
from itertools import product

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
    year.change("published_charge_rates", {}, k_factor_eur=10_000)
    breach = only(breaches(year.audit()))
    assert (breach.clause, breach.impact_eur) == ("SSC-10.2.3", "4000.00")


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
    breach = only(breaches(year.audit()))
    assert (breach.clause, breach.impact_eur) == ("SSC-10.3.2", "6.58")
    year.tables["supplier_demand"].pop()
    assert year.audit().summary.exit_status == 3


def test_a_month_left_out_before_one_that_is_billed_is_unchecked(year):
    demand(year, "IE_S", 10), year.add("published_monthly_charges", unit="IE_S", month="2027-03", amount=0)
    assert any("has no row for 2027-02" in each.message for each in of("unchecked", year.audit()))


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


@pytest.mark.parametrize(
    ("rate", "sterling", "status"),
    [
        ("5.00", "4.30", 0),
        ("5", "", 0),
        ("5.000", "", 1),
        ("€5.0000", "", 1),
        ("5.0040", "4.3034", 0),
        ("5.004", "4.300", 1),
    ],
)
def test_trailing_zeros_are_places_too(year, rate, sterling, status):
    """200,160 / 40,000 is 5.004, which at 0.86 is 4.30344."""
    year.change("charge_years", {}, forecast_cost_eur=194_160)
    year.change("published_charge_rates", {}, rate_eur=rate, rate_gbp=sterling)
    assert year.audit().summary.exit_status == status


@pytest.mark.parametrize(
    ("rate", "sterling", "status"),
    [
        ("5.000004", "4.300003", 0),
        ("5.000004", "4.300004", 0),
        ("5.0000043", "4.3000037", 0),
        ("5.000000", "", 1),
        ("5.0000044", "", 1),
        ("5.000004", "4.300000", 1),
    ],
)
def test_the_sixth_and_later_places_are_held(year, rate, sterling, status):
    """200,000.172 / 40,000 is 5.0000043, which at 0.86 is 4.3000037; 5.000004 gives 4.3000034."""
    year.change("charge_years", {}, forecast_cost_eur="194000.172")
    year.change("published_charge_rates", {}, rate_eur=rate, rate_gbp=sterling)
    assert year.audit().summary.exit_status == status


def deferred(case, **dues):
    """IE_A earns 30 x 5 = 150 EUR, and NI_A 20 x 5 x 0.8 = 80 GBP, which is 100 EUR. Funds cover half."""
    case.change("days", {}, gbp_per_eur="0.8")
    case.need(50), case.bid("IE_A", "30@5"), case.bid("NI_A", "20@4")
    case.pay("IE_A", 150), case.pay("NI_A", 80)
    case.add("payment_funds", month="2027-06", funds_eur=sum(dues.values()) / 2)
    for unit, due in dues.items():
        case.add("published_deferrals", party=f"Party {unit}", month="2027-06", due_eur=due, paid_eur=due / 2)


def of_the_charges(case, **options):
    return [(each.severity, each.reference[:10]) for each in case.audit(**options).findings if each.stage == "charges"]


@pytest.mark.parametrize(
    ("dues", "expected"),
    [
        ({"IE_A": 150, "NI_A": 100}, []),
        ({"IE_A": 900, "NI_A": 100}, [("unchecked", "Party IE_A")]),
        ({"IE_A": 150, "NI_A": 80}, [("unchecked", "Party NI_A")]),
        ({"NI_A": 100}, [("unchecked", "Party IE_A")]),
    ],
)
def test_a_sum_due_is_set_against_the_payments_in_part_of_a_month(case, dues, expected):
    deferred(case, **dues)
    assert of_the_charges(case) == expected


def test_a_sum_due_may_be_net_of_compensation(case):
    deferred(case, IE_A=140, NI_A=100), case.pay("IE_A", 10, "compensation")
    assert of_the_charges(case) == []


def test_in_a_whole_month_nothing_else_can_explain_a_low_sum(case):
    deferred(case, IE_A=100, NI_A=120)
    # One period a day, and every other auction suspended, make a whole month that is quick to read.
    case.add("parameters", name="period_hours", value=24)
    held = dict(case.key)
    for day, service, direction in product(range(1, 31), ("FFR", "POR", "SOR", "TOR1", "TOR2", "RR"), ("up", "down")):
        if (key := case.at(1, service, direction, f"2027-06-{day:02d}").key) != held:
            case.add("suspensions", **key, rad_available=True)
    found = of_the_charges(case, days=[held["trading_day"]], services=["POR"])
    assert found == [("breach", "Party IE_A"), ("unchecked", "Party NI_A")]
