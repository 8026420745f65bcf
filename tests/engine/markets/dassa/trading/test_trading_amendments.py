"""IE_A holds 30 and NI_A 20, of which Northern Ireland must keep 15. T01 sells 10 at 1, and T02 bids 3 for 20."""

from decimal import Decimal

import pytest

from tests.amending import added_check, amended, consulted
from tests.cases import breaches, of, only


@pytest.fixture
def market(evening):
    evening.need(50), evening.need(15, "NI"), evening.bid("IE_A", "30@5"), evening.bid("NI_A", "20@5")
    evening.unit("IE_B"), evening.awards(IE_A=30, NI_A=20), evening.dam(100)
    evening.order("IE_A", "sell", 10, 1), evening.order("IE_B", "buy", 20, 3)
    return evening


def from_the_north(case):
    case.change("trade_orders", {"order_id": "T01"}, unit="NI_A")


def to_static(case):
    case.change("qualifications", {"unit": "IE_B"}, response="static")


def short_by_5(case):
    """The TSO's order is T03."""
    case.change("requirements", {"zone": "ALL"}, required_mw=55), case.order("TSO", "sell", 5, 0, "11:00")


def one_price(case):
    short_by_5(case), case.add("parameters", name="tso_matching", value="one_price")
    case.change("trade_orders", {"order_id": "T01"}, price=9)


def limited(case):
    case.add("trading_limits", **case.key, most_mw=20)


def both(mw, price=3):
    return {"T01": (mw, {price}), "T02": (mw, {price})}


# A rule, a change to the case, an amendment, and what then trades.
FOLLOWED = [
    ("trading.window", None, {"define": {"trading_closes": "period_start - 9 * period_hours"}}, {}),
    ("trading.opening", None, {"define": {"has_opened": "false"}}, {}),
    ("trading.batch-times", None, {"define": {"batch_runs": "false"}}, {}),
    ("order.price-in-euro", None, {"define": {"limit_price": "2 * stated_price * one_to_one"}}, both(10, 6)),
    ("trading.restrictions", None, {"define": {"too_dense": "total_mw > 1"}}, {}),
    ("trading.substitution", to_static, {"define": {"may_hold": "true"}}, both(10)),
    ("batch.quality", to_static, {"status": "withdrawn"}, both(10)),
    # Both orders are partly filled, so either price complies, and the re-run takes the seller's.
    ("trading.minimum-floor", from_the_north, {"define": {"floor_mw": "required_mw - 2"}}, both(7, 1)),
    ("batch.minimums", from_the_north, {"status": "withdrawn"}, both(10)),
    ("trade-price.one-price", None, {"define": {"batch_price": "highest_sell"}}, both(10, 1)),
    (
        "trade-price.tso-order",
        one_price,
        {"define": {"batch_price": "highest_sell"}},
        {"T03": (5, {0}), "T02": (5, {0})},
    ),
]
BUILT_IN = ["trade.in-the-book", "trade.within-order", "batch.balance", "limit.volume", "bilateral.approved"]
METHODS = ["match.greatest-welfare", "match.price-order", "match.pairs"]
REFUSALS = {"order.may-be-refused": "order", "bilateral.may-be-refused": "bilateral"}


def test_every_rule_that_trading_consults_is_amended_here():
    tested = {*(rule for rule, *_ in FOLLOWED), *BUILT_IN, *METHODS, *REFUSALS, "trading.scarcity-bar"}
    assert consulted("dassa", "60-trading.yaml") <= tested


@pytest.mark.parametrize(("rule", "change", "amendment", "traded"), FOLLOWED, ids=[each[0] for each in FOLLOWED])
def test_an_amendment_moves_the_match(market, tmp_path, rule, change, amendment, traded):
    if change:
        change(market)
    assert market.traded(rules=amended(tmp_path, rule, **amendment)) == traded


@pytest.mark.parametrize("rule", BUILT_IN)
def test_an_amendment_to_what_is_built_in_leaves_the_trading_unchecked(market, tmp_path, rule):
    limited(market), market.trade("T01", 10, 3), market.trade("T02", 10, 3)
    audit = market.audit(rules=amended(tmp_path, rule, status="withdrawn"))
    assert breaches(audit) == []
    assert any(each.stage == "trading" and rule in each.message for each in of("unchecked", audit))


@pytest.mark.parametrize("rule", METHODS)
def test_with_the_method_withdrawn_our_own_match_convicts_nobody(market, tmp_path, rule):
    market.untested(), market.available(IE_A=75, NI_A=75, IE_B=75)
    market.pay("IE_A", 150), market.pay("NI_A", 100)
    audit = market.audit(rules=amended(tmp_path, rule, status="withdrawn"))
    assert breaches(audit) == []
    assert any(rule in each.message for each in of("unchecked", audit))


@pytest.mark.parametrize(("rule", "kind"), REFUSALS.items())
def test_an_overlay_may_allow_a_refusal(market, tmp_path, rule, kind):
    name = {"order_id": "T01"} if kind == "order" else {"trade_id": market.bilateral("IE_A", "IE_B", 1, "13:00")}
    market.add(f"published_{kind}_status", **name, status="rejected")
    assert breaches(market.audit(rules=amended(tmp_path, rule, define={"may_refuse": "true"}))) == []


def test_with_the_bar_lifted_a_buyer_meets_the_tso_and_then_a_provider(market, tmp_path):
    short_by_5(market)
    market.trade("T03", 5, ""), market.trade("T01", 10, 3), market.trade("T02", 15, 3)
    assert "shut it out" in only(breaches(market.audit())).message
    lifted = amended(tmp_path, "trading.scarcity-bar", define={"barred": "false"})
    assert market.audit(rules=lifted).summary.exit_status == 0


@pytest.mark.parametrize(
    ("subject", "require", "first"),
    [
        ("traded_order", "traded_mw <= 4", [4]),
        ("batch", "2 * bought_mw < 12", [Decimal("5.999")]),
        ("traded_order", 'unit != "IE_B" or traded_mw >= 11', []),
    ],
)
@pytest.mark.parametrize("method", ["optimisation", "simple_a"])
def test_an_added_check_bounds_the_match(market, tmp_path, subject, require, first, method):
    options = {"rules": added_check(tmp_path, subject, require), "settings": {"matching": method}}
    market.publish(**options)
    assert [row["traded_mw"] for row in market.tables["published_trades"][:1]] == first
    assert market.audit(**options).summary.exit_status == 0


def test_a_check_that_is_not_linear_leaves_the_match_unchecked_and_blames_no_solver(market, tmp_path):
    market.trade("T01", 9, 3), market.trade("T02", 9, 3)
    audit = market.audit(rules=added_check(tmp_path, "traded_order", "multiple_of(traded_mw, 3)"))
    assert breaches(audit) == []
    assert "mine.added" in only(of("unchecked", audit)).message
