from decimal import Decimal

import pytest

from tests.cases import IN_TIME, breaches, of, only


def offer(case, unit, steps, at=IN_TIME):
    for number, step in enumerate(steps.split(), 1):
        mw, price = step.split("@")
        case.add(
            "rad_offers",
            bid_id=f"R-{unit}",
            unit=unit,
            **case.key,
            step=number,
            price=price,
            cumulative_mw=mw,
            submitted_at=at,
        )


def realtime(case, mw):
    case.add("realtime_requirements", **case.key, zone="ALL", response="any", ffr_category="", required_mw=mw)


@pytest.fixture
def gap(evening):
    """IE_A wins 50 at 10 and lapses 10, and the real-time need is 65: RAD buys 65 - 50 + 10 = 25.

    IE_A has nothing to spare. IE_B offered 10 at 4 and has 15, so 5 go in at zero. IE_C offered 40 at 12.
    """
    (
        evening.need(50),
        evening.bid("IE_A", "50@10"),
        evening.unit("IE_B"),
        evening.unit("IE_C"),
        evening.untested(),
        evening.dam(100),
    )
    evening.lapse("IE_A", 10), evening.available(IE_A=40, IE_B=15, IE_C=30), realtime(evening, 65)
    offer(evening, "IE_B", "10@4"), offer(evening, "IE_C", "40@12")
    evening.incident("IE_B", "2027-06-01T09:00", "0.2"), evening.past("IE_B", "2027-06", 100, 100)
    return evening


def rad_lines(case, **options):
    return {name: amount for name, amount in case.paid(**options).items() if name.endswith("rad")}


def test_rad_fills_the_gap_at_least_cost_and_caps_the_price(gap):
    tables = gap.rerun().tables
    assert tables["published_rad_orders"].select("unit", "assigned_mw").rows() == [("IE_B", 15), ("IE_C", 10)]
    assert tables["published_rad_prices"]["price_eur"].to_list() == [10]
    # The event scalar applies, and the availability scalar does not.
    assert rad_lines(gap) == {"IE_B rad": 120, "IE_C rad": 100}


def test_a_requirement_below_the_threshold_is_left_out(gap):
    assert rad_lines(gap, settings={"rad_threshold": 25}) != {}
    assert rad_lines(gap, settings={"rad_threshold": "25.001"}) == {}


def test_volume_that_nobody_took_on_is_added(gap):
    gap.tables["requirements"][0].update(required_mw=55, threshold_mw=10)
    assert gap.rerun().tables["published_rad_orders"]["assigned_mw"].sum() == 65 - 55 + 10 + 5


def test_an_invalid_offer_gives_way_to_the_default_price(gap):
    gap.change("rad_offers", {"unit": "IE_C"}, price="47.01")
    assert gap.rerun().tables["published_rad_prices"]["price_eur"].to_list() == [0]
    (
        gap.add("published_rad_status", bid_id="R-IE_B", status="accepted"),
        gap.add("published_rad_status", bid_id="R-IE_C", status="accepted"),
    )
    found = only(breaches(gap.audit()))
    assert (found.stage, found.rule, {line.table for line in found.derivation} & {"bids", "rad_offers"}) == (
        "rad",
        "bid.price-cap",
        {"rad_offers"},
    )


def test_extra_volume_joins_the_lowest_of_ten_pairs(gap):
    gap.remove("rad_offers", unit="IE_C"), offer(gap, "IE_C", " ".join(f"{n}@{n + 4}" for n in range(1, 11)))
    assert gap.rerun().tables["published_rad_prices"]["price_eur"].to_list() == [5]


@pytest.mark.parametrize(
    ("table", "where", "change", "rule"),
    [
        ("published_rad_orders", {"unit": "IE_B"}, {"assigned_mw": 16}, "rad.within-offer"),
        ("published_rad_orders", {"unit": "IE_C"}, {"assigned_mw": 9}, "rad.requirement-met"),
        ("published_rad_orders", {"unit": "IE_C"}, {"assigned_mw": 11}, "rad.least-cost"),
        ("published_rad_prices", {"zone": "IE"}, {"price_eur": 12}, "rad.published-price"),
        ("published_rad_report", {"period": 35}, {"own_unavailable_mw": 0}, "rad.report"),
        ("published_payments", {"unit": "IE_C"}, {"amount": 120}, "payment.published-amount"),
    ],
)
def test_a_fault_in_rad_is_one_breach(gap, table, where, change, rule):
    gap.publish()
    assert gap.audit().summary.opinion == "compliant"
    gap.change(table, where, **change)
    assert only(breaches(gap.audit())).rule == rule


def test_a_unit_that_declared_no_availability_leaves_rad_unchecked(gap):
    gap.publish("published_rad_report"), gap.unit("IE_D")
    audit = gap.audit()
    assert (breaches(audit), {each.stage for each in of("unchecked", audit)}) == ([], {"rad", "settlement"})
    assert gap.audit(settings={"undeclared_availability": "not_available"}).summary.opinion == "compliant"


def test_a_rad_payment_with_no_real_time_need_to_go_by_is_unchecked(gap):
    gap.publish("published_rad_report", "published_rad_orders", "published_rad_prices")
    del gap.tables["realtime_requirements"]
    assert "`realtime_requirements` has no row" in only(of("unchecked", gap.audit())).message


def test_the_monthly_report_adds_up(gap):
    for row, mw in zip(gap.tables["availability"], (50, 10, 30), strict=True):
        row["at_gate_mw"] = mw
    result = gap.rerun()
    assert result.tables["published_rad_report"].row(0)[4:] == (65, 50, 0, 0, 0, 90, 85, 80, 10, 0, 25, 220)
    assert result.ledgers["rad_months"].select("month", "periods_used", "rad_paid_eur").rows() == [("2027-06", 1, 220)]


def test_a_suspended_auction_is_settled_by_rad_up_to_the_bid_cap(gap):
    gap.add("suspensions", **gap.key, rad_available=True)
    # All 65 are bought: 45 at zero, 10 at 4, and 10 of IE_C's at 12.
    assert gap.paid() == {"IE_A rad": 480, "IE_B rad": 144, "IE_C rad": 120}
    gap.awards(IE_A=50)
    assert only(breaches(gap.audit())).rule == "fallback.no-results"


def test_with_no_rad_either_all_available_volume_gets_the_tariff(gap):
    gap.add("suspensions", **gap.key, rad_available=False)
    tariff = {"settings": {"fallback_tariff.POR": "4.50"}}
    assert gap.paid(**tariff) == {
        "IE_A fallback": 90,
        "IE_B fallback": Decimal("33.75"),
        "IE_C fallback": Decimal("67.50"),
    }
    gap.publish(**tariff)
    assert gap.audit(**tariff).summary.opinion == "compliant"
    assert "`fallback_tariff.POR` has no value" in only(of("unchecked", gap.audit())).message


def test_a_published_dassa_price_caps_a_category_with_no_award(gap):
    gap.unit("NI_A"), gap.available(NI_A=20), offer(gap, "NI_A", "20@11"), gap.price(10), gap.price(10, "NI")
    for zone, price in (("IE", 4), ("NI", 11)):
        gap.add("published_rad_prices", **gap.key, zone=zone, response="dynamic", ffr_category="", price_eur=price)
    found = only(breaches(gap.audit()))
    assert (found.reference, found.expected) == ("NI dynamic", "10.00")


def test_a_negative_assignment_is_a_breach_even_with_nothing_to_buy(gap):
    gap.tables["realtime_requirements"][0]["required_mw"] = 40
    gap.add("published_rad_orders", unit="IE_B", **gap.key, assigned_mw=-20)
    assert only(breaches(gap.audit())).rule == "rad.within-offer"


def test_a_report_that_a_tie_in_the_awards_could_explain_is_unchecked(evening):
    """Whichever wins, 10 or 0 MW are unavailable. The real-time need is 60 either way."""
    evening.need(50), evening.bid("IE_A", "50@10"), evening.bid("IE_B", "50@10"), evening.untested()
    evening.available(IE_A=40, IE_B=50), realtime(evening, 60)
    other = 10 - evening.rerun().tables["published_rad_report"]["own_unavailable_mw"][0]
    evening.add("published_rad_report", **evening.key, own_unavailable_mw=other, realtime_mw=61)
    audit = evening.audit()
    assert [each.reference for each in of("unchecked", audit) if each.reference] == ["own_unavailable_mw"]
    assert only(breaches(audit)).reference == "realtime_mw"


def test_a_terminated_unit_has_no_final_offer_and_no_tariff(gap):
    gap.add("bars", matter="Party IE_B", bar="terminated", starts_at="2027-05-01T00:00")
    assert rad_lines(gap) == {"IE_C rad": 250}
    gap.add("published_rad_orders", unit="IE_B", **gap.key, assigned_mw=15)
    assert only([each for each in breaches(gap.audit()) if each.stage == "rad"]).rule == "rad.eligible-unit"
    gap.add("suspensions", **gap.key, rad_available=False)
    assert set(gap.paid(settings={"fallback_tariff.POR": 1})) == {"IE_A fallback", "IE_C fallback"}


def test_a_category_that_won_nothing_is_capped_at_the_price_that_the_rule_gives_it(gap):
    gap.unit("NI_A"), gap.available(NI_A=20), offer(gap, "NI_A", "20@11")
    assert rad_lines(gap)["NI_A rad"] == 10 * 10


def test_an_auction_with_no_real_time_need_is_unchecked(gap):
    gap.publish("published_payments", "published_rad_report", "published_scalars")
    gap.at(36).need(50), gap.bid("IE_A", "50@10"), gap.awards(IE_A=50), gap.price(10)
    found = only([each for each in of("unchecked", gap.audit()) if each.rule == "rad.clear"])
    assert (found.period, "`realtime_requirements` has no row" in found.message) == (36, True)


def test_a_figure_left_out_of_the_report_is_unchecked(gap):
    gap.publish(), gap.change("published_rad_report", {"period": 35}, rad_paid_eur=None)
    assert "rad_paid_eur" in only(of("unchecked", gap.audit())).message
