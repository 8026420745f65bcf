"""Obligations, difference charges, stop-loss limits and payments."""

import pytest

import dassa
from tests.cases import only
from tests.engine.markets.capacity.cases import WEDNESDAY, Settled


@pytest.fixture
def case(tmp_path):
    return Settled(tmp_path)


def test_the_guides_generator_owes_60_mwh_of_its_90(case):
    case.period().publish()
    assert case.figures("published_obligations", "obligated_mwh") == [60]


def test_the_guides_interconnector_is_exposed_on_20_mwh_whatever_flowed(case):
    case.offer("I", (480, 0), technology="interconnector").period(("DAM", 150, 800), unit="I").limit("I")
    case.add("performance", **case.key, unit="I", available_mwh=220)
    assert case.charges("I", load_following="all_units") == []
    case.publish()
    assert case.figures("published_obligations", "obligated_mwh", "I") == [240]
    assert case.figures("published_difference_charges", "amount_eur", "I") == [20 * 400]


def test_each_rise_in_the_position_is_charged_at_its_own_reference_price(case):
    """The position goes 30, 20, 40, 50. So 30 pay 100, 10 pay 200 and 10 pay 400; and 10 are undelivered."""
    case.period(("DAM", 30, 600), ("IDM", -10, 2000), ("IDM", 20, 700), ("BM", 10, 100))
    assert case.charges() == [9000, 4000]


def test_delivery_beyond_the_obligation_is_charged_only_under_the_other_reading(case):
    assert case.period(("BM", 80, 1000)).charges() == [60 * 500]
    assert case.charges(charged_delivery="all_delivered") == [80 * 500]


def test_a_demand_side_unit_pays_only_if_it_fails_an_instruction(case):
    case.offer("D", (40, 0), technology="dsu").period(("BM", 10, 2000), unit="D").limit("D")
    row = case.add("performance", **case.key, unit="D", shortfall_mwh=0)
    assert case.charges("D") == []
    row["shortfall_mwh"] = 4
    assert case.charges("D") == [4 * 400]
    assert case.charges("D", dsu_failure="whole_obligation") == [14 * 400]


def test_the_weekly_limit_starts_again_and_the_annual_one_does_not(case):
    """Each period's full charge is 24,000. Sunday the 16th starts a week."""
    case.change("stop_loss", {}, week_limit_eur=40000, week_before_eur=1000, year_limit_eur=80000, year_before_eur=9000)
    for day, period in (("15", 47), ("15", 48), ("16", 1), ("16", 2), ("16", 3)):
        case.period(day=f"2028-01-{day}", period=period)
    case.publish()
    assert case.figures("published_difference_charges", "amount_eur") == [24000, 15000, 24000, 8000]
    assert case.found(days=["2028-01-16"]) == []
    charges = case.tables["published_difference_charges"]
    charges[0]["amount_eur"] = 20000
    assert case.found() == [("breach", "published-undelivered-charge")]
    charges[1]["amount_eur"] = 19000
    assert case.found() == [("breach", "published-undelivered-charge")]


def test_after_a_gap_a_charge_is_unchecked_unless_no_earlier_charges_could_explain_it(case):
    case.period().period(period=40).publish(settings={"periods_left_out": "uncharged"})
    assert case.found(settings={"periods_left_out": "uncharged"}) == []
    assert case.found() == [("unchecked", "published-undelivered-charge")]
    case.change("published_difference_charges", {"period": 40}, amount_eur=25000)
    assert case.found() == [("breach", "published-undelivered-charge")]


def test_a_secondary_trade_moves_the_payment_and_the_obligation(case):
    case.offer("H").period()
    for unit, mw in (("G", -30), ("H", 30)):
        case.add("register", entry="S", unit=unit, starts_on="2028-01-11", ends_on="2028-01-20", mw=mw, price_eur=372)
    case.publish()
    # 30 MW at 31 a month, for 10 days of 31.
    assert case.figures("published_capacity_payments", "amount_eur") == [18000] * 3 + [17700] + [18000] * 8
    assert case.figures("published_capacity_payments", "amount_eur", "H") == [300]
    assert [case.figures("published_obligations", "obligated_mwh", unit) for unit in "GH"] == [[50], [10]]
    case.publish(settings={"monthly_share": "days"})
    assert float(case.figures("published_capacity_payments", "amount_eur", "H")[0]) == 304.92


def test_secondary_trades_stay_within_nameplate_and_seventy_days_above_derated_capacity(case):
    case.change("units", {}, derated_mw=180, nameplate_mw=200)
    case.award(1200, G=180)
    entry = case.add("register", entry="S", unit="G", starts_on="2027-09-01", ends_on="2027-12-09", mw=20, price_eur=0)
    entry["source"] = "award"
    assert case.found() == []
    entry |= {"ends_on": "2027-12-10", "mw": 21}
    assert case.found() == [("breach", "within-nameplate"), ("breach", "days-above-derated")]


def test_a_payment_or_a_charge_that_is_a_cent_off_is_a_breach(case):
    case.period().award(1200, G=180)
    case.add("published_capacity_payments", unit="G", month="2028-01", amount_eur="17999.99")
    case.add("published_difference_charges", **case.key, unit="G", kind="undelivered", amount_eur="24000.01")
    assert case.found() == [("breach", "published-payment"), ("breach", "published-undelivered-charge")]


def test_a_row_of_zero_for_an_unknown_unit_or_step_is_reported(case):
    case.award(1200, G=180)
    case.add("published_awards", unit="G", step=2, cleared_mw=0, awarded_price_eur="")
    for unit, amount in (("G", 18000), ("GHOST", 0)):
        case.add("published_capacity_payments", unit=unit, month="2028-01", amount_eur=amount)
    assert case.found() == [("unchecked", "audit.published-in-full")] * 2


def test_after_a_wrong_award_a_payment_may_follow_from_either(case):
    case.award(1000, G=180)
    case.add("published_capacity_payments", unit="G", month="2027-10", amount_eur=18000)
    case.add("published_capacity_payments", unit="G", month="2027-11", amount_eur=15000)
    assert case.found() == [("breach", "award-price")]


def test_a_wrong_obligation_is_one_breach_worth_what_it_does_to_the_charges(case):
    case.period().publish()
    case.change("published_obligations", {}, obligated_mwh=90)
    case.change("published_difference_charges", {}, amount_eur=36000)
    finding = only(case.findings())
    assert (finding.rule, finding.impact_eur) == ("capacity.published-obligation", "12000.00")


def test_a_missing_row_is_a_breach_and_a_strangers_is_reported(case):
    case.period().period(period=38).publish()
    tables = "published_capacity_payments", "published_obligations", "published_difference_charges"
    rows = {table: case.tables[table].pop(1) for table in tables}
    stages = ["charges", "obligations", "payments"]
    assert sorted((each.severity, each.stage) for each in case.findings()) == [("breach", each) for each in stages]
    for table, row in rows.items():
        case.tables[table] += [row, {**row, "unit": "GHOST"}]
    found = {(each.stage, each.unit) for each in case.findings()}
    assert found == {(each, "GHOST") for each in stages}


@pytest.mark.parametrize("table", ["strike_prices", "energy_trades", "stop_loss", "periods"])
def test_a_charge_is_unchecked_without_any_table_that_it_needs(case, table):
    case.period(("DAM", 30, 600)).award(1200, G=180)
    for kind, amount in (("delivered", 30 * 100), ("undelivered", 30 * 400)):
        case.add("published_difference_charges", **case.key, unit="G", kind=kind, amount_eur=amount)
    del case.tables[table]
    assert {each.severity for each in case.findings()} == {"unchecked"}


def test_with_no_awards_published_a_payment_that_a_tie_might_explain_is_unchecked(case):
    case.publish("published_awards")
    assert case.found() == []
    case.tables["published_capacity_payments"][0]["amount_eur"] = 9000
    assert case.found() == [("unchecked", "published-payment")]


@pytest.mark.parametrize(("threshold", "material"), [("999.99", True), ("1000", False)])
def test_an_overcharge_is_material_if_it_passes_the_threshold(case, threshold, material):
    case.period().award(1200, G=180)
    case.add("published_difference_charges", **case.key, unit="G", kind="undelivered", amount_eur=25000)
    result = case.dispute(f"type: settlement\nparty: G Ltd\ntrading_day: {WEDNESDAY}\nmateriality_eur: {threshold}")
    assert (result.material, only(result.dossier.parties).total_eur) == (material, "1000.00")


@pytest.mark.parametrize(("amount", "found"), [("100.125", 0), ("100.12", 0), ("100.13", 0), ("100.134", 1)])
def test_a_payment_may_be_exact_or_rounded_either_way(case, amount, found):
    """1.00125 MW at 1,200 a year is 100.125 a month."""
    case.add(
        "register", entry="T-4", unit="H", starts_on="2027-10-01", ends_on="2028-09-30", mw="1.00125", price_eur=1200
    )
    case.offer("H").award(1200, G=180)
    for unit, paid in (("G", 18000), ("H", amount)):
        case.add("published_capacity_payments", unit=unit, month="2028-01", amount_eur=paid)
    assert case.found() == [("breach", "published-payment")] * found


@pytest.mark.parametrize("table", ["energy_trades", "performance", "published_obligations"])
def test_a_row_for_a_period_that_the_case_lacks_is_reported(case, table):
    case.period().publish()
    row = (case.tables.get(table) or [{**case.key, "unit": "G", "services_mwh": 1}])[0]
    case.add(table, **{**row, "period": 5})
    assert any(each.severity == "unchecked" and each.reference == table for each in case.findings())


def test_empty_tables_with_no_periods_are_no_pass(case):
    case.award(1200, G=180)
    folder = case.write()
    (folder / "published_obligations.csv").write_text("unit,trading_day,period,obligated_mwh\n")
    (folder / "published_difference_charges.csv").write_text("unit,trading_day,period,kind,amount_eur\n")
    summary = dassa.audit(folder, market="capacity").summary
    assert summary.exit_status == 3
    assert all(each.status != "checked" for each in summary.stages if each.stage in ("obligations", "charges"))


def test_every_row_of_a_lawful_case_is_compared_rows_of_zero_too(case):
    case.offer("DEAR", (10, 2001)).offer("NEW", (10, 2001, "new")).period().publish()
    for unit in ("DEAR", "NEW"):
        case.add("published_awards", unit=unit, step=1, cleared_mw=0, awarded_price_eur="")
        case.add("published_capacity_payments", unit=unit, month="2028-01", amount_eur=0)
        case.add("published_obligations", **case.key, unit=unit, obligated_mwh=0)
        case.add("published_difference_charges", **case.key, unit=unit, kind="delivered", amount_eur=0)
    summary = case.audit(market="capacity").summary
    assert (summary.exit_status, [each.unchecked for each in summary.coverage]) == (0, [0] * 6)
