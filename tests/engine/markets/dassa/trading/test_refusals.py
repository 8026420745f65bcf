"""IE_A and IE_B each hold 20. For each refusal, rejecting complies and accepting is one breach."""

import pytest

from tests.cases import DAY, breaches, clock, of, only


@pytest.fixture
def market(evening):
    evening.need(40), evening.bid("IE_A", "20@5"), evening.bid("IE_B", "20@5"), evening.awards(IE_A=20, IE_B=20)
    evening.unit("IE_C"), evening.unit("IE_D")
    return evening


def barred(case, since="10:00"):
    case.add("bars", matter="IE_C", bar="suspended", starts_at=clock(since))


def matrix_without(unit):
    def build(case):
        for each in {"IE_A", "IE_B", "IE_C"} - {unit}:
            case.add("trading_register", unit=each, service="POR", direction="up")

    return build


def limit(**limits):
    return lambda case: case.add("trading_limits", **case.key, **limits)


def lapsed(case):
    case.lapse("IE_A", 11, "11:00")


def late_results(case):
    case.add("publications", trading_day=DAY, requirements_at="", results_at=clock("12:01"))


def unapproved(case):
    case.add("bilateral_approvals", trading_day=DAY, trade_id="X1", seller_approved=True, buyer_approved=False)


def suspended(case):
    case.add("suspensions", **case.key, rad_available=False), case.tables.pop("published_orders")


def in_trading(findings):
    return [each.rule for each in findings if each.stage == "trading" or each.rule.startswith(("bar.", "limit."))]


@pytest.mark.parametrize(
    ("records", "kind", "rule"),
    [
        (barred, "buy", "order.buyer-not-barred"),
        (barred, "bilateral", "bilateral.buyer-not-barred"),
        (matrix_without("IE_A"), "sell", "order.in-the-matrix"),
        (matrix_without("IE_C"), "buy", "order.in-the-matrix"),
        (matrix_without("IE_A"), "bilateral", "bilateral.in-the-matrix"),
        (limit(most_mw=9), "buy", "order.within-limits"),
        (limit(least_mw=11), "bilateral", "bilateral.within-limits"),
        (lapsed, "sell", "order.sell-not-lapsed"),
        (lapsed, "bilateral", "bilateral.not-lapsed"),
        (late_results, "buy", "order.in-window"),
        (unapproved, "bilateral", "bilateral.both-approve"),
        (suspended, "buy", "order.auction-ran"),
    ],
)
def test_a_refusal_that_the_code_requires(market, records, kind, rule):
    records(market)
    if kind == "bilateral":
        row = market.add("published_bilateral_status", trade_id=market.bilateral("IE_A", "IE_C", 10), status="accepted")
    else:
        order = market.order("IE_C" if kind == "buy" else "IE_A", kind, 10, 1)
        row = market.add("published_order_status", order_id=order, status="accepted")
    assert in_trading(breaches(market.audit())) == [rule]
    row["status"] = "rejected"
    assert in_trading(each for each in market.audit().findings if each.severity != "note") == []


@pytest.mark.other_readings
def test_lapsed_volume_may_be_sold_under_the_other_reading(market):
    (
        lapsed(market),
        market.add("published_order_status", order_id=market.order("IE_A", "sell", 10, 1), status="accepted"),
    )
    assert "lapsed_volume_sale=may_be_sold" in only(breaches(market.audit())).removed_by


def test_a_resting_order_cannot_trade_once_its_unit_is_barred(market):
    barred(market, "12:10")
    buy, sell = market.order("IE_C", "buy", 10, 2), market.order("IE_A", "sell", 10, 2, "12:20")
    assert market.traded() == {}
    market.trade(buy, 10, 2, "12:30"), market.trade(sell, 10, 2, "12:30")
    found = only(breaches(market.audit()))
    assert (found.rule, found.clause) == ("trade.in-the-book", "SSC-4.6")


@pytest.mark.parametrize(
    ("buyers", "rules"), [([0], []), ([1], []), ([], ["match.greatest-welfare"]), ([0, 1], ["limit.buyers"])]
)
def test_with_room_for_one_buyer_the_operators_choose_which(market, buyers, rules):
    limit(most_buyers=1)(market)
    sell, buys = market.order("IE_A", "sell", 20, 1), [market.order(unit, "buy", 5, 2) for unit in ("IE_C", "IE_D")]
    market.trade(sell, 5 * len(buyers), 1)
    for index in buyers:
        market.trade(buys[index], 5, 1)
    audit = market.audit()
    assert (in_trading(breaches(audit)), in_trading(of("unchecked", audit))) == (rules, [])


@pytest.mark.parametrize(("mw", "rules"), [(20, []), (19, ["trading.validation-result"])])
def test_a_trade_may_be_refused_only_if_it_leaves_provision_too_dense(market, mw, rules):
    limit(most_density_mw=30)(market)
    market.add("published_bilateral_status", trade_id=market.bilateral("IE_A", "IE_B", mw), status="rejected")
    assert in_trading(breaches(market.audit())) == rules


def test_batches_keep_to_the_half_hour_when_results_are_late(market):
    late_results(market), market.order("IE_A", "sell", 5, 1, "12:01"), market.order("IE_C", "buy", 5, 1, "12:02")
    assert {f"{at:%H:%M}" for at in market.rerun().tables["published_trades"]["batch_at"]} == {"11:30"}


def test_an_order_from_the_north_may_be_read_as_in_sterling(market):
    """4.00 pounds are 5.00 euro."""
    market.change("days", {}, gbp_per_eur="0.8"), market.unit("NI_C")
    market.order("IE_A", "sell", 5, "4.50"), market.order("NI_C", "buy", 9, 4)
    assert market.traded() == {}
    assert market.traded(settings={"order_currency": "unit_currency"}) == {"T01": (5, {5}), "T02": (5, {5})}
