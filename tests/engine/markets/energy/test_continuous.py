import pytest

from tests.engine.markets.energy.cases import audit, rerun, said

GUIDE = ["1 16:00:00 sell 50 10", "2 16:00:01 sell 40 20"]
ICEBERG = ["1 16:00:00 sell 40 30 - 10", "2 16:00:01 sell 40 10", "3 16:01:00 buy 40 25"]
BLOCKS = ["1 16:00:00 sell 40 30 - - - 20 23", "2 16:00:01 buy 50 30", "3 16:01:00 buy 50 10 - - - 20 23"]


@pytest.mark.parametrize(
    ("orders", "settings", "expected"),
    [
        # The guide's three examples. A last order shows what each leaves in the book.
        ([*GUIDE, "3 16:01:00 buy 80 20", "4 17:00:00 buy 99 99"], {}, ["3 2 20 40", "4 1 10 50"]),
        (
            ["1 16:00:00 sell 40 10", GUIDE[1], "3 16:01:00 buy 80 20", "4 17:00:00 buy 99 99"],
            {},
            ["3 1 10 40", "3 2 10 40", "4 2 10 40"],
        ),
        ([*GUIDE, "3 16:01:00 buy 80 35", "4 17:00:00 sell 0 99"], {}, ["3 2 20 40", "3 1 10 50", "3 4 5 80"]),
        ([*GUIDE, "3 16:01:00 buy 80 35 fill_or_kill", "4 17:00:00 sell 0 99"], {}, []),
        ([*GUIDE, "3 16:01:00 buy 45 35 immediate_or_cancel", "4 17:00:00 sell 0 99"], {}, ["3 2 20 40"]),
        (["1 16:00:00 sell 40 9 - - 16:30:00", "2 16:30:00 buy 40 1", "3 16:30:01 buy 40 1"], {}, ["2 1 1 40"]),
        (ICEBERG, {}, ["3 1 15 40", "3 2 10 40"]),
        (ICEBERG, {"iceberg_priority": "first_time"}, ["3 1 25 40"]),
        (BLOCKS, {}, ["3 1 10 40"]),
        (BLOCKS, {"intraday_block": "whole"}, []),
        # Period 20 starts at 08:30.
        ([*GUIDE, "3 2027-06-15T07:30:00 buy 80 1", "4 2027-06-15T07:30:01 buy 80 1"], {}, ["3 2 1 40"]),
        ([*GUIDE, "3 2027-06-15T07:30:00 buy 80 1"], {"window_ends": "exclusive"}, []),
    ],
)
def test_orders_match_by_price_and_time(tmp_path, orders, settings, expected):
    trades = rerun(tmp_path, settings, intraday_orders=orders).tables["published_intraday_trades"]
    rows = trades.select("buy_order_id", "sell_order_id", "mwh", "price").rows()
    assert [f"{buy} {sell} {mwh:.0f} {price:.0f}" for buy, sell, mwh, price in rows] == expected


@pytest.mark.parametrize(
    ("trades", "expected"),
    [
        (["3 2 5 40", "3 2 15 40", "4 1 10 50"], []),
        (["3 2 20 80", "4 1 10 50"], [("trade-price", "800.00")]),
        (["4 1 10 50"], [("published-match", "800.00")]),
        (["4 2 10 40"], [("published-match", "800.00")]),
        (["3 1 10 50", "3 2 10 40", "4 2 10 40"], [("published-match", "500.00")]),
        (["2 3 20 40", "4 1 10 50"], [("published-match", "800.00")]),
        (["3 2 20 40", "4 1 10 50", "5 1 1 50"], [("published-match", "50.00")]),
        (["3 2 20 40", "4 1 10 50", "9 1 1 50"], [("unchecked audit.published-in-full", None)]),
    ],
)
def test_one_wrong_trade_is_one_finding(tmp_path, trades, expected):
    orders = [*GUIDE, "3 16:01:00 buy 80 20", "4 16:02:00 buy 80 10", "5 16:03:00 buy 80 1 - - - 21"]
    result = audit(tmp_path, intraday_orders=orders, published_intraday_trades=trades)
    assert list(zip(said(result), (each.impact_eur for each in result.findings), strict=True)) == expected


def test_an_order_outside_the_window_may_not_trade(tmp_path):
    orders = ["1 11:44:59 sell 40 10", "2 16:00:00 buy 40 10", "3 16:01:00 sell 40 10"]
    assert said(audit(tmp_path, intraday_orders=orders, published_intraday_trades=["2 3 10 40"])) == [
        "note book-closed"
    ]
    assert said(audit(tmp_path, intraday_orders=orders, published_intraday_trades=["2 1 10 40"])) == ["published-match"]


@pytest.mark.parametrize(
    ("sellers", "trade", "expected"),
    [
        (3, "B 2 10 40", []),
        (3, "B 2 10 50", []),
        (3, "B 2 10 45", ["trade-price"]),
        (9, "B 0 10 40", []),
        (9, "B 2 10 40", []),
        (9, "B 2 10 45", ["unchecked published-match", "unchecked trade-price"] * 2),
    ],
)
def test_orders_with_one_time_stamp_may_come_in_any_sequence(tmp_path, sellers, trade, expected):
    orders = [*(f"{name} 16:00:00 sell 40 10" for name in range(sellers)), "B 16:00:00 buy 50 10"]
    assert said(audit(tmp_path, intraday_orders=orders, published_intraday_trades=[trade])) == expected
