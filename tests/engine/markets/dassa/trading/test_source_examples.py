"""The order books of PS Appendices A and B. An order is "price:volume", with a star if it is non-divisible."""

from decimal import Decimal

import pytest

from tests.cases import breaches, only

ONE_PRICE = {"tso_matching": "one_price"}
B1_BUYS = "-12:150* 15:9 25:17* 36:6 48:45* 59:55 65:5* 70:30*"


def book(case, buys, sells="", at="12:00", prefix="B"):
    """Each order comes from a unit of its own, and each seller won what it sells. Returns the ids by side and price."""
    ids = {}
    for side, text in (("buy", buys), ("sell", sells)):
        for order in text.split():
            price, mw = order.split(":")
            unit = f"IE_{prefix}{side}{price}"
            if side == "sell":
                case.bid(unit, f"{mw.rstrip('*')}@1", qualified=500)
            case.unit(unit, qualified=500)
            ids[case.order(unit, side, mw, price, at)] = f"{side} {price}"
    return ids


def held(case):
    return sum(row["cumulative_mw"] for row in case.tables["bids"])


@pytest.mark.parametrize(
    ("buys", "sells", "volumes", "sell_price", "buy_price"),
    [
        (
            "12:150 15:9 25:17 36:6 48:45 59:55 65:5 70:30",
            "10:15 18:115 24:120 35:12 40:25 46:23 58:30 90:68",
            "buy 25=17, buy 36=6, buy 48=45, buy 59=55, buy 65=5, buy 70=30, sell 10=15, sell 18=115, sell 24=28",
            "24",
            "24",
        ),
        (
            "12:150* 15:9 25:17* 36:6 48:45* 59:55 65:5* 70:30*",
            "10:15 18:115* 24:120 35:12 40:25* 46:23* 58:30 90:68*",
            "buy 25=17, buy 36=6, buy 48=45, buy 59=55, buy 65=5, buy 70=30, sell 10=15, sell 18=115, sell 24=28",
            "24",
            "24",
        ),
        (
            "12:150* 15:9 25:17* 36:6 48:45* 59:55 65:5* 70:30*",
            "10:15 18:25* 24:50 35:35 40:45* 46:23* 58:30 90:68*",
            "buy 36=6, buy 48=45, buy 59=55, buy 65=5, buy 70=30, sell 10=15, sell 18=25, "
            "sell 24=50, sell 35=6, sell 40=45",
            "35",
            "36.62",
        ),
        (
            "120:140* 150:9 250:17* 360:6 480:45* 590:55 650:5* 700:30*",
            "10:15 18:25* 24:50 35:35 40:45 46:23* 58:30 90:68*",
            "buy 120=140, buy 250=17, buy 480=45, buy 590=54, buy 650=5, buy 700=30, sell 10=15, sell 18=25, "
            "sell 24=50, sell 35=35, sell 40=45, sell 46=23, sell 58=30, sell 90=68",
            "120",
            "120",
        ),
    ],
    ids=["A-1", "A-2", "A-3", "A-4"],
)
def test_the_order_books_of_appendix_a(evening, buys, sells, volumes, sell_price, buy_price):
    evening.lift_limits()
    ids = book(evening, buys, sells)
    evening.need(held(evening))
    expected = {}
    for name, mw in (each.split("=") for each in volumes.split(", ")):
        side, own = name.split()
        price = max(Decimal(own), Decimal(sell_price)) if side == "sell" else min(Decimal(own), Decimal(buy_price))
        expected[name] = int(mw), {price}
    assert {ids[order]: result for order, result in evening.traded().items()} == expected

    for order, name in ids.items():
        if name in expected:
            evening.trade(order, expected[name][0], *expected[name][1])
    assert evening.audit().summary.opinion == "compliant"


def test_table_a3_by_least_squares_shares_the_gap(evening):
    evening.lift_limits()
    ids = book(evening, "36:6 48:45* 59:55 65:5* 70:30*", "10:15 18:25* 24:50 35:35 40:45*")
    evening.need(held(evening))
    prices = {
        ids[order]: price for order, (_, (price,)) in evening.traded(settings={"two_prices": "least_squares"}).items()
    }
    # Below 35 the order at 35 is paid as bid, so 90 s + 2010 = 135 b + 216, nearest to (35, 35).
    assert (prices["sell 10"], prices["buy 70"]) == (Decimal("34.25"), Decimal("36.12"))


@pytest.fixture
def short_by(evening):
    def build(mw):
        evening.lift_limits(), evening.dam(100)
        evening.bid("IE_A", "10@1")
        ids = book(evening, B1_BUYS, "20:10 50:30" if mw == 100 else "")
        evening.need(held(evening)), evening.need(held(evening) + mw, response="dynamic", threshold=50)
        ids[evening.order("TSO", "sell", mw, 0, response="dynamic")] = "TSO"
        return ids

    return build


def test_table_b1_gives_one_price_of_15(evening, short_by):
    ids = short_by(100)
    first = [
        row
        for row in evening.rerun(settings=ONE_PRICE).tables["published_trades"].to_dicts()
        if row["batch_at"].hour == 11 and not row["batch_at"].minute
    ]
    volumes = {"buy 15": 4, "buy 36": 6, "buy 59": 55, "buy 65": 5, "buy 70": 30, "TSO": 100}
    assert {ids[row["order_id"]]: (row["traded_mw"], row["price"]) for row in first} == {
        name: (mw, 15) for name, mw in volumes.items()
    }


def test_table_b2_pays_each_buyer_scarcity_less_its_own_bid(evening, short_by):
    short_by(100)
    # The table gives no scarcity price, and ours is below its highest bids.
    ledger = evening.rerun(settings={"bid_above_scarcity": "set_off"}).ledgers["holdings"].filter(bought_from="TSO")
    assert sorted(ledger.select("unit", "mw", "price_eur").rows()) == [
        ("IE_Bbuy15", 4, 47 - 15),
        ("IE_Bbuy36", 6, 47 - 36),
        ("IE_Bbuy59", 55, 47 - 59),
        ("IE_Bbuy65", 5, 47 - 65),
        ("IE_Bbuy70", 30, 47 - 70),
    ]


def test_tables_b3_and_b4_carry_the_tso_order_forward(evening, short_by):
    ids = short_by(500)
    ids |= book(evening, "22:90 29:35* 40:60 50:145* 62:155 70:50* 75:30* -15:150*", at="12:30", prefix="C")
    rows = evening.rerun(settings=ONE_PRICE).tables["published_trades"].to_dicts()
    first, second = (
        {ids[row["order_id"]]: (row["traded_mw"], row["price"]) for row in rows if row["batch_at"].minute == minute}
        for minute in (0, 30)
    )
    assert first == {
        name: (mw, 15)
        for name, mw in {
            "buy 15": 9,
            "buy 25": 17,
            "buy 36": 6,
            "buy 48": 45,
            "buy 59": 55,
            "buy 65": 5,
            "buy 70": 30,
            "TSO": 167,
        }.items()
    }
    assert second == {
        "buy 50": (145, 50),
        "buy 62": (108, 50),
        "buy 70": (50, 50),
        "buy 75": (30, 50),
        "TSO": (333, 50),
    }


def test_a_seller_that_trades_beside_a_tso_order_is_a_breach(evening):
    evening.dam(100), evening.need(30), evening.bid("IE_A", "10@1"), evening.unit("IE_B")
    evening.order("TSO", "sell", 20, 0)
    sell, buy = evening.order("IE_A", "sell", 5, 1, good_till="2027-06-15T12:00"), evening.order("IE_B", "buy", 5, 2)
    evening.trade(sell, 5, 1), evening.trade(buy, 5, 1)
    assert "a TSO sell order shut it out" in only(breaches(evening.audit())).message
