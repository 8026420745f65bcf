from decimal import Decimal

import pytest

from tests.cases import breaches, of, only


@pytest.fixture
def market(evening):
    """IE_A holds 30 of dynamic at 5, IE_S 20 of static at 3, and NI_A 20 at 8. NI must keep 15."""
    evening.need(70), evening.need(15, "NI"), evening.need(50, response="dynamic")
    evening.bid("IE_A", "30@5"), evening.bid("IE_S", "20@3", response="static"), evening.bid("NI_A", "20@5")
    evening.unit("IE_B"), evening.unit("IE_C"), evening.unit("IE_T", "static"), evening.unit("NI_B")
    return evening


def statuses(case, table="published_order_status"):
    return dict(case.rerun().tables[table].rows())


@pytest.mark.parametrize(
    ("order", "rule"),
    [
        (("IE_A", "sell", 5, 1, "2027-06-14T15:59:59"), "order.in-window"),
        (("IE_A", "sell", 5, 1, "15:00:01"), "order.in-window"),
        (("IE_A", "sell", "0.0005", 1), "order.minimum-volume"),
        (("IE_A", "sell", "30.001", 1), "order.sell-within-holding"),
        (("IE_A", "buy", "45.001", 1), "order.buy-within-qualification"),
        (("IE_Z", "buy", 1, 1), "order.buyer-qualified"),
        (("TSO", "sell", 1, 0), "order.tso-in-scarcity"),
    ],
)
def test_an_invalid_order_that_is_accepted_is_one_breach(market, order, rule):
    market.add("published_order_status", order_id=market.order(*order), status="accepted")
    found = only(breaches(market.audit()))
    assert (found.stage, found.rule) == ("trading", rule)
    market.tables["published_order_status"][0]["status"] = "rejected"
    assert market.audit().summary.opinion == "compliant"


def test_the_first_and_last_instants_of_the_window_are_in_it(market):
    market.order("IE_A", "sell", 5, 1, "2027-06-14T16:00:00"), market.order("IE_B", "buy", 9, 2, "15:00:00")
    trades = market.rerun().tables["published_trades"]
    assert [(f"{at:%H:%M}", mw, price) for at, _, mw, price, _ in trades.rows()] == [("14:00", 5, 2)] * 2


def test_an_order_rests_until_it_expires_or_is_replaced(market):
    sell = market.order("IE_A", "sell", 30, 1, "09:10", good_till="2027-06-15T11:00")
    replaced, early = market.order("IE_B", "buy", 20, 2, "10:01"), market.order("IE_B", "buy", 4, 2, "10:20")
    last, late = market.order("IE_C", "buy", 6, 2, "11:00"), market.order("NI_B", "buy", 6, 2, "11:01")
    traded = {order: mw for order, (mw, _) in market.traded().items()}
    assert traded == {sell: 10, early: 4, last: 6}
    assert statuses(market)[replaced] == statuses(market)[late] == "accepted"


def test_fill_or_kill_has_one_batch_and_is_never_split(market):
    market.order("IE_B", "buy", 10, 5, fill_or_kill=True), market.order("IE_A", "sell", 9, 1)
    market.order("IE_A", "sell", 10, 1, "12:30")
    assert market.traded() == {}


def test_a_lower_quality_cannot_buy_a_higher_one_s_order(market):
    market.order("IE_A", "sell", 5, 1), market.order("IE_T", "buy", 5, 9)
    static, dynamic = market.order("IE_S", "sell", 8, 2), market.order("IE_B", "buy", 8, 3)
    traded = {order: mw for order, (mw, _) in market.traded().items()}
    assert traded == {"T01": 5, "T02": 5, static: 8, dynamic: 8}
    holdings = market.rerun().ledgers["holdings"]
    assert holdings.filter(unit="IE_T").select("response", "mw").rows() == [("static", 5)]


def test_trading_stops_at_a_zonal_minimum(market):
    sell, buy = market.order("NI_A", "sell", 20, 1), market.order("IE_B", "buy", 20, 2)
    assert market.traded()[sell][0] == 5
    market.trade(sell, 6, 1), market.trade(buy, 6, 1)
    assert "leaves the Northern Ireland minimum short" in only(breaches(market.audit())).message


def test_an_order_keeps_its_category_and_price_through_two_trades(market):
    market.bilateral("IE_S", "IE_A", 10, "10:00"), market.bilateral("IE_A", "NI_B", 34, "11:00")
    ledger = market.rerun().ledgers["holdings"].filter(unit="NI_B")
    assert ledger.select("zone", "response", "mw", "bought_from", "won_by", "price_eur").rows() == [
        ("IE", "dynamic", 30, "IE_A", "IE_A", 5),
        ("IE", "static", 4, "IE_A", "IE_S", 3),
    ]


@pytest.mark.parametrize(
    ("trade", "rule"),
    [
        (("IE_A", "IE_B", 31), "bilateral.within-holding"),
        (("IE_A", "IE_Z", 1), "bilateral.within-qualification"),
        (("IE_A", "IE_T", 1), "bilateral.quality"),
        (("NI_A", "IE_B", 6), "bilateral.minimums"),
        (("IE_A", "IE_B", 1, "15:01"), "bilateral.in-window"),
    ],
)
def test_an_invalid_bilateral_trade_that_is_accepted_is_one_breach(market, trade, rule):
    market.add("published_bilateral_status", trade_id=market.bilateral(*trade), status="accepted")
    assert only(breaches(market.audit())).rule == rule


def test_no_bilateral_trade_goes_through_while_the_tso_is_buying_reserve(evening):
    evening.dam(100), evening.need(30), evening.bid("IE_A", "10@1"), evening.unit("IE_B"), evening.unit("IE_C")
    evening.order("TSO", "sell", 20, 0, "09:00"), evening.order("IE_C", "buy", 20, 1, "10:00")
    evening.bilateral("IE_A", "IE_B", 1, "09:30"), evening.bilateral("IE_A", "IE_B", 1, "10:01")
    assert statuses(evening, "published_bilateral_status") == {"X1": "rejected", "X2": "accepted"}


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("simple_a", {"T01": (10, {9}), "T03": (10, {9})}),
        ("simple_b", {"T01": (10, {4}), "T02": (10, {9}), "T03": (10, {9}), "T04": (10, {4})}),
    ],
)
def test_simple_matching_settles_at_the_buyer_s_price(market, method, expected):
    market.order("IE_A", "sell", 10, 2), market.order("IE_S", "sell", 10, 6)
    market.order("IE_B", "buy", 10, 9), market.order("IE_C", "buy", 10, 4)
    options = {"settings": {"matching": method}}
    assert market.traded(**options) == expected
    market.publish(**options)
    assert market.audit(**options).summary.opinion == "compliant"


@pytest.fixture
def crossed(market):
    """IE_A sells 10 at 1. IE_B and IE_C each bid 3 for 8."""
    return market.order("IE_A", "sell", 10, 1), market.order("IE_B", "buy", 8, 3), market.order("IE_C", "buy", 8, 3)


@pytest.mark.parametrize("split", [(8, 2), (2, 8), (Decimal("4.5"), Decimal("5.5"))])
def test_any_match_of_the_greatest_welfare_complies(market, crossed, split):
    for order, mw in zip(crossed, (10, *split), strict=True):
        market.trade(order, mw, 3)
    assert market.audit().summary.opinion == "compliant"


def test_one_row_may_stand_for_both_sides_of_a_match(market, crossed):
    (
        market.trade(crossed[1], 8, 3, counter_order_id=crossed[0]),
        market.trade(crossed[2], 2, 3, counter_order_id=crossed[0]),
    )
    assert market.audit().summary.opinion == "compliant"


@pytest.mark.parametrize(
    ("rows", "rule"),
    [
        ([(9, 3), (8, 3), (1, 3)], "match.greatest-welfare"),
        ([(10, 3), (8, 3), (3, 3)], "batch.balance"),
        ([(10, 3), (9, 3), (1, 3)], "trade.within-order"),
        ([(10, 2), (8, 2), (2, 2)], "trade-price.settled"),
        ([(10, 3, "12:10"), (8, 3, "12:10"), (2, 3, "12:10")], "trade.in-the-book"),
        ([(0, 3)], "match.greatest-welfare"),
    ],
)
def test_a_wrong_batch_is_one_breach(market, crossed, rows, rule):
    for order, row in zip(crossed, rows, strict=False):
        market.trade(order, *row)
    audit = market.audit()
    assert (only(breaches(audit)).rule, of("unchecked", audit)) == (rule, [])
