"""The clear, the audit of it and the order book, each against a slow and obvious method."""

import datetime as dt
import random
from collections import Counter
from fractions import Fraction
from itertools import product

from dassa.engine.case.case import Selection
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.energy.auction import Auction
from dassa.engine.markets.energy.book import arrive, with_terms
from dassa.engine.markets.energy.coupling import couple
from dassa.rules.load import load_rulebook

DAY = dt.date(2027, 6, 15)
RULES = load_rulebook(market="energy").on(DAY)
SIGNS = {"sell": 1, "buy": -1}
PLAIN = dict.fromkeys(("has_losses", "loss_factor", "has_ramp_limit"))


def random_pairs(draw, count):
    zones = ["SEM", "GB", *draw.choices(["SEM", "GB"], k=count - 2)]
    return [
        {
            "zone": zone,
            "side": draw.choice(list(SIGNS)),
            "price": Fraction(draw.randint(-1, 2)),
            "mwh": draw.randint(1, 2),
        }
        for zone in zones
    ]


def outcomes(pairs, held, least, most):
    """The welfare and the flow of every set of whole volumes that balances."""
    found = {}
    for volumes in product(*(range(pair["mwh"] + 1) for pair in pairs)):
        nets = dict(held)
        for pair, volume in zip(pairs, volumes, strict=True):
            nets[pair["zone"]] += SIGNS[pair["side"]] * volume
        if nets["SEM"] == -nets["GB"] and least <= nets["SEM"] <= most:
            welfare = -sum(SIGNS[p["side"]] * p["price"] * v for p, v in zip(pairs, volumes, strict=True))
            found[volumes] = welfare, nets["SEM"]
    return found


def supports(pairs, volumes, prices, flow, least, most):
    """No order, and no trader on the link, would choose otherwise at these prices."""
    for pair, volume in zip(pairs, volumes, strict=True):
        gain = SIGNS[pair["side"]] * (prices[pair["zone"]] - pair["price"])
        if gain * volume < max(0, gain * pair["mwh"]):
            return False
    spread = prices["GB"] - prices["SEM"]
    return spread * flow == max(spread * least, spread * most)


def test_coupling_agrees_with_brute_force():
    draw, grid = random.Random(1), range(-2, 4)
    for _ in range(300):
        pairs, held = random_pairs(draw, 5), {zone: draw.choice([0, 0, 1, -1]) for zone in ("SEM", "GB")}
        bounds = -draw.randint(0, 2), draw.randint(0, 2)
        clear, every = couple(pairs, held, *bounds), outcomes(pairs, held, *bounds)
        assert (clear is None) == (not every)
        if clear:
            assert every[tuple(clear.accepted)] == (max(every.values())[0], clear.flow)
            both = ({"SEM": sem, "GB": gb} for sem in grid for gb in grid)
            lawful = [each for each in both if supports(pairs, clear.accepted, each, clear.flow, *bounds)]
            for zone, own in clear.ranges.items():
                assert {each[zone] for each in lawful} == {price for price in grid if own.nearest(price) == price}


def numbered(table, rows):
    place = {"trading_day": DAY, "auction": "DAM", "period": 1}
    return {table: [{**place, **row, f"{table}_row": number} for number, row in enumerate(rows, 2)]}


def test_the_audit_passes_a_result_only_if_it_is_an_equilibrium():
    draw, verdicts = random.Random(2), Counter()
    for _ in range(400):
        pairs, (back, out) = random_pairs(draw, 4), draw.choices(range(3), k=2)
        every = outcomes(pairs, {"SEM": 0, "GB": 0}, -back - 1, out + 1)
        volumes = max(draw.choices(list(every), k=4), key=every.get)
        flow, prices = every[volumes][1], {"SEM": Fraction(draw.randint(-1, 2))}
        prices["GB"] = draw.choice([prices["SEM"], Fraction(draw.randint(-1, 2))])
        rest = {"order_type": "simple", "submitted_at": None, "step": 1}
        results = ({"order_id": f"O{at}", "accepted_mwh": volume} for at, volume in enumerate(volumes))
        published = {
            **numbered("published_auction_volumes", results),
            **numbered("published_auction_prices", ({"zone": z, "price_eur_mwh": p} for z, p in prices.items())),
            **numbered("published_flows", [{"flow_mwh": flow}]),
        }
        tables = {
            **numbered("auction_orders", (pair | rest | {"order_id": f"O{at}"} for at, pair in enumerate(pairs))),
            **numbered("capacities", [PLAIN | {"sem_to_gb_mw": out, "gb_to_sem_mw": back}]),
            **numbered("order_conditions", []),
        }
        sheets = Auction(RULES, DAY, "DAM", tables | published, frozenset(published)).sheets(Selection())
        severities = {fault.severity for sheet in sheets for fault in sheet.faults(Judge(RULES))}
        lawful = -back <= flow <= out and supports(pairs, volumes, prices, flow, -back, out)
        assert severities == (set() if lawful else {"breach"})
        verdicts[lawful] += 1
    assert min(verdicts[True], verdicts[False]) > 30


def lot_by_lot(orders):
    """One queue in order of time, from which one MWh is taken at a time."""
    queue, trades = [], Counter()
    for order in orders:
        queue = [each for each in queue if each["left"] and (each["good_till"] or 99) >= order["submitted_at"]]
        sign, left = SIGNS[order["side"]], order["mwh"]
        able = [
            each for each in queue if each["side"] != order["side"] and sign * (each["price"] - order["price"]) >= 0
        ]
        if order["restriction"] == "fill_or_kill" and sum(each["left"] for each in able) < left:
            continue
        while left and (others := [each for each in queue if each in able and each["left"]]):
            best = max(others, key=lambda each, sign=sign: sign * each["price"])
            names = {best["side"]: best["order_id"], order["side"]: order["order_id"]}
            trades[names["buy"], names["sell"], best["price"]] += 1
            left, best["left"], best["done"] = left - 1, best["left"] - 1, best["done"] + 1
            if best["peak_mwh"] and best["done"] % best["peak_mwh"] == 0:
                queue.append(queue.pop(queue.index(best)))
        if not order["restriction"]:
            queue.append({**order, "left": left, "done": 0})
    return trades


def test_matching_agrees_with_a_lot_by_lot_replay():
    draw = random.Random(3)
    for _ in range(500):
        orders = [
            {"order_id": f"O{turn}", "submitted_at": turn, "in_time": True, "span": 1}
            | {"side": draw.choice(list(SIGNS)), "price": draw.randint(-1, 1), "mwh": draw.randint(1, 6)}
            | {"restriction": draw.choice([None] * 4 + ["fill_or_kill", "immediate_or_cancel"])}
            | {"peak_mwh": draw.choice([None, 1, 2]), "good_till": draw.choice([None, turn + 2])}
            for turn in range(12)
        ]
        book, trades = {}, {}
        for turn, order in enumerate(orders):
            made, book = arrive(book, with_terms(order, RULES), turn, RULES)
            trades |= made
        assert trades == lot_by_lot(orders)
