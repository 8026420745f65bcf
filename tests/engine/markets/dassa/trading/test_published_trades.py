"""IE_A and IE_B each win 50 at 10, unless a test says otherwise."""

import pytest

from tests.cases import breaches, clock, of, only

SIMPLE_A, SIMPLE_B = ({"settings": {"matching": method}} for method in ("simple_a", "simple_b"))


@pytest.fixture
def market(evening):
    evening.need(100), evening.bid("IE_A", "50@10"), evening.bid("IE_B", "50@10")
    evening.unit("IE_C"), evening.unit("IE_D"), evening.awards(IE_A=50, IE_B=50)
    return evening


@pytest.fixture
def north_short(evening):
    """Northern Ireland is 20 MW short of its 30. The TSO's order for them is T01."""
    evening.need(80), evening.need(30, "NI"), evening.bid("IE_A", "70@10"), evening.bid("NI_A", "10@10")
    evening.unit("IE_C"), evening.unit("NI_C"), evening.dam(100)
    evening.order("TSO", "sell", 20, 0, "11:00", zone="NI")
    return evening


def rules_of(findings):
    return sorted(each.rule for each in findings)


def test_wrong_prices_do_not_average_out_and_all_count_as_money(market):
    sell, buy = market.order("IE_A", "sell", 20, 2), market.order("IE_C", "buy", 10, 5)
    market.trade(sell, 10, 2), market.trade(buy, 5, 1), market.trade(buy, 5, 3)
    found = only(breaches(market.audit()))
    assert (found.rule, found.impact_eur) == ("trade-price.settled", "10.00")


@pytest.mark.parametrize(
    ("rows", "stake"),
    [([(10, "7.00")], "0.00"), ([(5, 9), (5, 5)], "0.00"), ([(5, 8), (5, 6)], "10.00"), ([(4, 9), (6, 5)], "4.00")],
)
def test_a_simply_matched_seller_has_its_buyers_prices_or_their_average(market, rows, stake):
    sell = market.order("IE_A", "sell", 10, 1)
    market.trade(market.order("IE_C", "buy", 5, 9), 5, 9), market.trade(market.order("IE_D", "buy", 5, 5), 5, 5)
    for row in rows:
        market.trade(sell, *row)
    assert market.audit(**SIMPLE_A).summary.money_at_stake_eur == stake


@pytest.mark.other_readings
def test_simple_matching_fixes_who_is_paired(market):
    """Option B pairs 1 with 5 and 6 with 9, so each seller is 40 out."""
    cheap, dear = market.order("IE_A", "sell", 10, 1), market.order("IE_B", "sell", 10, 6)
    market.trade(market.order("IE_C", "buy", 10, 9), 10, 9, counter_order_id=cheap)
    market.trade(market.order("IE_D", "buy", 10, 5), 10, 5, counter_order_id=dear)
    found = only(breaches(market.audit(**SIMPLE_B)))
    assert (found.rule, found.impact_eur, found.removed_by) == ("match.pairs", "80.00", ())


def test_independent_faults_each_have_a_finding(market):
    sell, early = market.order("IE_A", "sell", 40, 2), market.order("IE_C", "buy", 10, 5)
    late = market.order("IE_D", "buy", 10, 5, "13:00", good_till=clock("13:00"))
    market.trade(sell, 12, 2), market.trade(early, 12, 2)
    market.trade(sell, 10, 2, "14:00"), market.trade(late, 10, 2, "14:00")
    assert rules_of(breaches(market.audit())) == ["trade.in-the-book", "trade.within-order"]


@pytest.mark.parametrize(
    ("mw", "buyer", "rule"), [(60, "IE_C", "order.sell-within-holding"), (20, "IE_Z", "order.buyer-qualified")]
)
def test_an_invalid_order_that_is_accepted_and_trades_is_one_breach(market, mw, buyer, rule):
    for order in (market.order("IE_A", "sell", mw, 2), market.order(buyer, "buy", 10, 5)):
        market.add("published_order_status", order_id=order, status="accepted"), market.trade(order, 10, 2)
    assert only(breaches(market.audit())).rule == rule


def test_a_tso_buy_order_shuts_nobody_out(market):
    market.add("published_order_status", order_id=market.order("TSO", "buy", 5, 1), status="accepted")
    market.add("published_bilateral_status", trade_id=market.bilateral("IE_A", "IE_C", 5, "12:10"), status="accepted")
    assert only(breaches(market.audit())).rule == "order.buyer-qualified"


def test_a_result_is_owed_for_a_bilateral_trade_and_an_invalid_order(market):
    market.add("published_order_status", order_id=market.order("IE_A", "sell", 5, 2), status="accepted")
    market.add("published_bilateral_status", trade_id=market.bilateral("IE_A", "IE_C", 5), status="accepted")
    market.order("IE_B", "sell", 5, 2)
    assert "trading.acceptance-listed" in rules_of(of("note", audit := market.audit()))
    assert breaches(audit) == []
    market.order("IE_D", "sell", 5, 2), market.bilateral("IE_A", "IE_D", 5, "12:10")
    assert rules_of(breaches(market.audit())) == ["trading.bilateral-notified", "trading.rejection-notified"]


@pytest.mark.parametrize(("bid", "status"), [(3, 3), ("2.99", 1)])
def test_payments_that_an_equally_good_match_would_give_are_unchecked(market, bid, status):
    """A whole 10 at 3 and a whole 6 at 5 both have a welfare of 30."""
    market.order("IE_A", "sell", 10, 0), market.order("IE_C", "buy", "10*", bid), market.order("IE_D", "buy", "6*", 5)
    market.untested(), market.available(IE_A=50, IE_B=50, IE_C=50, IE_D=50)
    market.pay("IE_A", 420), market.pay("IE_B", 500), market.pay("IE_C", 80)
    assert market.audit().summary.exit_status == status


@pytest.mark.other_readings
def test_one_batch_at_gate_closure_is_a_reading(market):
    market.order("IE_A", "sell", 10, 1), market.order("IE_C", "buy", 20, 2)
    market.trade("T01", 10, 2, "15:00"), market.trade("T02", 10, 2, "15:00")
    assert only(breaches(market.audit())).removed_by == ("batch_schedule=at_gate_closure",)


def test_open_tso_orders_together_seek_no_more_than_the_shortfall(north_short):
    north_short.order("TSO", "sell", 20, 0, "11:10", zone="NI", response="dynamic")
    buy = north_short.order("NI_C", "buy", 40, 5)
    assert north_short.traded()[buy][0] == 20


def test_a_bid_in_part_cents_against_the_tso_passes_its_own_audit(north_short):
    north_short.order("NI_C", "buy", 10, "5.005"), north_short.publish()
    assert north_short.audit().summary.opinion == "compliant"


def test_a_tso_order_shuts_out_only_its_own_zone(north_short):
    case, whole = north_short, {"settings": {"tso_order_scope": "whole_auction"}}
    case.order("IE_A", "sell", 10, 2), case.order("IE_C", "buy", 5, 5), case.order("NI_C", "buy", 8, 9)
    case.bilateral("IE_A", "IE_C", 1), case.bilateral("IE_A", "NI_C", 1)
    assert case.traded() == {"T01": (8, {9}), "T04": (8, {9}), "T02": (5, {2}), "T03": (5, {2})}
    assert set(case.traded(**whole)) == {"T01", "T04"}
    case.publish()
    assert [row["status"] for row in case.tables["published_bilateral_status"]] == ["accepted", "rejected"]
    assert case.audit().summary.opinion == "compliant"


def test_a_buyer_in_the_short_zone_may_not_pass_the_tso_by(north_short):
    sell, buy = north_short.order("IE_A", "sell", 5, 2), north_short.order("NI_C", "buy", 5, 9)
    north_short.trade(sell, 5, 2), north_short.trade(buy, 5, 2)
    assert "a TSO sell order shut it out" in only(breaches(north_short.audit())).message


@pytest.mark.parametrize(("mw", "notes"), [(20, []), (15, [("15", "20")])])
def test_a_shortfall_that_the_tso_does_not_seek_in_full_is_noted(north_short, mw, notes):
    north_short.change("trade_orders", {"unit": "TSO"}, mw=mw), north_short.publish()
    found = [each for each in north_short.audit().findings if each.rule == "order.tso-seeks-shortfall"]
    assert [(each.published, each.expected) for each in found] == notes
