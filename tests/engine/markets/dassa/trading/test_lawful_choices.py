"""No verdict turns on an id or on the order of rows."""

import random
from fractions import Fraction
from itertools import product

import pytest

from dassa.engine.markets.dassa.trading.batch import Batch, Link, Side
from dassa.engine.markets.dassa.trading.simple import simple_match
from tests.cases import breaches, of, only

TIMES = ("12:00", "12:30", "13:00")


def in_price_order(draw, sells, buys, short):
    """A lot at a time from the cheapest seller to the highest bidder, with each tie drawn at random."""
    lots = []
    while pairs := [
        (sell, buy)
        for sell, buy in product(sells, buys)
        if sell["left"] and buy["left"] and sell["price"] <= buy["price"]
        if sell["unit"] != "TSO" or (sell["zone"] in ("ALL", buy["zone"]) and max(short["ALL"], short[buy["zone"]]) > 0)
    ]:
        best = min((sell["price"], -buy["price"]) for sell, buy in pairs)
        sell, buy = draw.choice([pair for pair in pairs if (pair[0]["price"], -pair[1]["price"]) == best])
        sell["left"], buy["left"] = sell["left"] - 1, buy["left"] - 1
        if sell["unit"] == "TSO":
            short["ALL"], short[buy["zone"]] = short["ALL"] - 1, short[buy["zone"]] - 1
        lots.append((sell, buy))
    return lots


def by_brute_force(draw, sells, buys):
    """Any volumes of the greatest welfare, at the price of a marginal order."""
    orders = [*sells, *buys]
    signs = [-1] * len(sells) + [1] * len(buys)
    welfare = {
        volumes: sum(sign * mw * order["price"] for sign, mw, order in zip(signs, volumes, orders, strict=True))
        for volumes in product(*(range(order["left"] + 1) for order in orders))
        if sum(volumes[: len(sells)]) == sum(volumes[len(sells) :])
    }
    most = max(welfare.values())
    volumes = draw.choice([each for each, gain in welfare.items() if gain == most])
    traded = [(order, mw) for order, mw in zip(orders, volumes, strict=True) if mw]
    if not traded:
        return []
    low = max(order["price"] for order, _ in traded if order in sells)
    high = min(order["price"] for order, _ in traded if order in buys)
    marginal = draw.choice([order["price"] for order, mw in traded if mw < order["left"]] or [low, high])
    for order, mw in traded:
        order["left"] -= mw
    return [(order, mw, min(max(marginal, low), high)) for order, mw in traded]


def lawful_period(case, draw, method):
    """The island is 3 or 4 short, and the north 2. The TSO seeks both, and the providers' orders tie."""
    short = {"ALL": draw.choice((3, 4)), "NI": 2, "IE": 0}
    sellers = [f"IE_{name}" for name in draw.sample("ABCDEF", 2)]
    buyers = [f"{zone}_{name}" for zone, name in zip(("IE", "IE", "NI", "NI"), draw.sample("PQRSTUVW", 4), strict=True)]
    case.need(20 + short["ALL"]), case.need(2, "NI"), case.dam(100), case.awards(**dict.fromkeys(sellers, 10))
    names, orders = iter(draw.sample(range(100), 8)), []

    def send(unit, side, mw, price, at, zone=None):
        case.order(unit, side, mw, price, at, zone=zone)
        row = case.tables["trade_orders"][-1]
        row["order_id"] = f"P{case.key['period']}_{next(names)}"
        case.add("published_order_status", order_id=row["order_id"], status="accepted")
        orders.append({**row, "left": mw, "at": at, "zone": zone or unit[:2]})

    send("TSO", "sell", short["ALL"], 0, "11:50", "ALL"), send("TSO", "sell", 2, 0, "11:50", "NI")
    for unit in sellers:
        case.bid(unit, "10@1"), send(unit, "sell", draw.randint(1, 3), draw.choice((1, 1, 2)), draw.choice(TIMES))
    for unit in buyers:
        case.unit(unit), send(unit, "buy", draw.randint(2, 3), draw.choice((3, 3, 4)), draw.choice(TIMES[:2]))

    named = draw.random() < 0.5
    for at in (*TIMES, "13:30", "14:00"):
        live = [order for order in orders if order["left"] and order["at"] <= at]
        tso = [o for o in live if o["unit"] == "TSO" and max(short["ALL"], short["NI"]) > 0]
        sells = [order for order in live if order["side"] == "sell" and order["unit"] != "TSO"]
        buys = [order for order in live if order["side"] == "buy"]
        barred = {zone for order in tso for zone in (("IE", "NI") if order["zone"] == "ALL" else ("NI",))}
        sells, free = ([order for order in side if order["zone"] not in barred] for side in (sells, buys))
        rows = {}
        lots = in_price_order(draw, tso, buys, short)
        if method == "optimisation":
            rows |= {(order["order_id"], price, None): mw for order, mw, price in by_brute_force(draw, sells, free)}
        else:
            lots += in_price_order(draw, sells, free, short)
        for sell, buy in lots:
            for own, other in ((sell, buy), (buy, sell)):
                key = (
                    own["order_id"],
                    "" if own["unit"] == "TSO" else buy["price"],
                    other["order_id"] if named else None,
                )
                rows[key] = rows.get(key, 0) + 1
        for (name, price, counter), mw in rows.items():
            case.trade(name, mw, price, at, counter_order_id=counter)


@pytest.mark.parametrize("method", ["optimisation", "simple_a"])
@pytest.mark.parametrize("seed", range(2))
def test_every_lawful_choice_passes_whatever_the_ids_and_the_order_of_rows(case, method, seed):
    draw = random.Random(seed)
    for period in range(35, 49):
        lawful_period(case.at(period), draw, method)
    for rows in case.tables.values():
        draw.shuffle(rows)
    audit = case.audit(settings={"matching": method})
    assert [each.message for each in audit.findings if each.severity != "note"] == []
    assert all(each.unchecked == 0 for each in audit.summary.coverage)


@pytest.mark.parametrize("seed", range(3))
def test_simple_matching_stops_only_when_no_pair_can_trade(seed):
    draw = random.Random(seed)
    for _ in range(300):
        sells, buys = (
            tuple(Side(Fraction(price), (draw.randint(1, 5),), draw.random() < 0.7) for price in prices)
            for prices in ((1, 2, 3), (9, 8, 2))
        )
        batch = Batch(sells, buys, tuple(Link(s, 0, b, ()) for s in range(3) for b in range(3)), ())
        flows = simple_match(batch)
        assert batch.allows(flows)
        for (sell, sold), (buy, bought) in product(zip(sells, batch.sold(flows)), zip(buys, batch.bought(flows))):  # noqa: B905
            lots = min(sell.lots - sold, buy.lots - bought)
            splits = any(order.whole_only and lots < order.lots for order in (sell, buy))
            assert not lots or splits or sell.price > buy.price


@pytest.fixture
def tied(evening):
    """IE_A's 10 of dynamic at 5 and IE_S's 10 of static at 3 are sold at one price, to IE_B and IE_C."""
    evening.need(20), evening.need(10, response="dynamic"), evening.awards(IE_A=10, IE_S=10)
    evening.bid("IE_A", "10@5"), evening.bid("IE_S", "10@3", response="static")
    evening.unit("IE_B"), evening.unit("IE_C"), evening.unit("IE_T", "static")
    for unit, side, price in (("IE_A", "sell", 1), ("IE_S", "sell", 1), ("IE_B", "buy", 2), ("IE_C", "buy", 2)):
        evening.trade(evening.order(unit, side, 10, price), 10, 2)
    return evening


@pytest.mark.parametrize(("to_b", "to_c", "status"), [(50, 30, 0), (30, 50, 0), (50, 50, 1)])
def test_payments_may_follow_any_pairing_of_tied_orders(tied, to_b, to_c, status):
    tied.untested(), tied.available(IE_B=75, IE_C=75), tied.pay("IE_B", to_b), tied.pay("IE_C", to_c)
    assert tied.audit().summary.exit_status == status


@pytest.mark.parametrize(("sellers", "status"), [(["IE_B"], 0), (["IE_C"], 0), (["IE_B", "IE_C"], 1)])
def test_either_tied_buyer_may_have_had_the_static_order_to_sell_on(tied, sellers, status):
    for seller in sellers:
        tied.add("published_bilateral_status", trade_id=tied.bilateral(seller, "IE_T", 5, "13:00"), status="accepted")
    assert tied.audit().summary.exit_status == status


@pytest.mark.parametrize("outcomes", [("accepted", "rejected"), ("rejected", "accepted"), ("accepted", "accepted")])
def test_of_two_trades_sent_at_one_moment_either_may_be_first(evening, outcomes):
    evening.need(10), evening.bid("IE_A", "10@5"), evening.unit("IE_B"), evening.unit("IE_C")
    for buyer, status in zip(("IE_B", "IE_C"), outcomes, strict=True):
        evening.add("published_bilateral_status", trade_id=evening.bilateral("IE_A", buyer, 10), status=status)
    audit = evening.audit()
    assert (len(breaches(audit)), of("unchecked", audit)) == ("rejected" not in outcomes, [])


@pytest.mark.parametrize("times", [("12:00", "12:00"), ("12:00", "12:30")])
def test_the_tso_stops_when_nothing_is_short(evening, times):
    """20 from the north cure both shortfalls."""
    evening.need(80), evening.need(30, "NI"), evening.bid("IE_A", "50@1"), evening.bid("NI_A", "10@1"), evening.dam(100)
    for zone, buyer, at in zip(("ALL", "NI"), ("NI_B", "NI_C"), times, strict=True):
        evening.unit(buyer)
        evening.trade(evening.order("TSO", "sell", 20, 0, "11:00", zone=zone), 20, "", at)
        evening.trade(evening.order(buyer, "buy", 20, 5, at), 20, 5, at)
    found = only(breaches(evening.audit()))
    assert (found.rule, found.clause) == ("batch.within-shortfall", "PS-7.2.2")
    assert sum(mw for mw, _ in evening.traded().values()) == 2 * 20
