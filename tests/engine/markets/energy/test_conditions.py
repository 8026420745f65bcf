"""Orders that span periods. A deep offer and a deep bid at one price hold hours 1 and 2 at 40 and 60."""

import pytest

from tests.engine.markets.energy.cases import audit, rerun, said

PRICES = {1: 40, 2: 60}
DEEP = [f"{side} {at} SEM {side} {price} 999" for at, price in PRICES.items() for side in ("buy", "sell")]
ALONE = ["1 0 0", "2 0 0"]


def judged(folder, orders, conditions, volumes, **settings):
    signs = {line.split()[0]: 1 if " sell " in line else -1 for line in orders}
    cells = [line.split() for line in volumes]
    nets = {at: sum(signs[name] * int(mwh) for name, period, mwh in cells if int(period) == at) for at in PRICES}
    result = audit(
        folder,
        settings,
        auction_orders=DEEP + orders,
        order_conditions=conditions,
        capacities=ALONE,
        published_auction_prices=[f"{at} SEM {price}" for at, price in PRICES.items()],
        published_auction_volumes=volumes + [f"{'buy' if n > 0 else 'sell'} {at} {abs(n)}" for at, n in nets.items()],
    )
    return said(result)


def block(name, price, side="sell"):
    return [f"{name} {at} SEM {side} {price} 10 block" for at in PRICES]


def whole(*names):
    return [f"{name} {at} 10" for name in names for at in PRICES]


@pytest.mark.parametrize(
    ("orders", "volumes", "settings", "expected"),
    [
        (block("B", 50), whole("B"), {}, []),
        (block("B", "50.01"), whole("B"), {}, ["block-price"]),
        (block("B", "49.99", "buy"), whole("B"), {}, ["block-price"]),
        (block("B", 50), [], {}, []),
        (block("B", 45), ["B 2 10"], {}, ["block-whole"]),
        (block("B", 45)[1:], whole("B"), {}, ["block-whole"]),
        (block("B", 45), ["B 1 5", "B 2 5"], {}, ["block-whole"]),
        (block("B", 45), ["B 1 5", "B 2 5"], {"block_acceptance": "same_share"}, []),
        (block("B", 45), [], {}, ["note block-rejected"]),
        (block("B", 45), [], {"rejected_in_the_money": "breach"}, ["block-owed"]),
    ],
)
def test_a_block_is_whole_and_meets_its_limit_on_average(tmp_path, orders, volumes, settings, expected):
    assert judged(tmp_path, orders, [], volumes, **settings) == expected


@pytest.mark.parametrize(
    ("prices", "accepted", "expected"),
    [
        ((55, 45, 99), "PC", []),
        ((55, 46, 99), "PC", ["block-price"]),
        ((55, 45, 99), "P", ["block-price", "note block-rejected"]),
        ((10, 51, 99), "PC", ["block-price"]),
        ((55, 52, 43), "PCG", []),
        ((55, 45, 99), "C", ["block-parent"]),
        ((55, 45, 99), "", []),
    ],
)
def test_a_child_may_carry_its_parent_but_not_the_other_way(tmp_path, prices, accepted, expected):
    orders = [line for name, price in zip("PCG", prices, strict=True) for line in block(name, price)]
    assert judged(tmp_path, orders, ["C P", "G C"], whole(*accepted)) == expected


@pytest.mark.parametrize(("accepted", "expected"), [("A", []), ("AB", ["exclusive-group"])])
def test_one_block_of_an_exclusive_group(tmp_path, accepted, expected):
    assert judged(tmp_path, block("A", 45) + block("B", 45), ["A - H", "B - H"], whole(*accepted)) == expected


@pytest.mark.parametrize(
    ("conditions", "volumes", "settings", "expected"),
    [
        ("1000 25", (20, 20), {}, []),
        ("1001 25", (20, 20), {}, ["minimum-income"]),
        ("1001 25", (0, 0), {}, []),
        ("1000 25", (0, 0), {}, ["note income-rejected"]),
        ("1000 25", (0, 0), {"rejected_in_the_money": "breach"}, ["income-owed"]),
        ("0 25", (20, 10), {}, ["welfare"]),
        ("9999 25 1", (10, 0), {}, []),
        ("9999 25 1", (0, 0), {}, ["welfare"]),
        ("9999 25 1", (20, 0), {"scheduled_stop": "every_pair"}, []),
    ],
)
def test_a_minimum_income(tmp_path, conditions, volumes, settings, expected):
    """All 40 MWh would earn 20 x 40 + 20 x 60 = 2,000."""
    orders = [f"M {at} SEM sell {10 * step} 10 complex {step}" for at in PRICES for step in (1, 2)]
    volumes = [f"M {at} {volume}" for at, volume in zip(PRICES, volumes, strict=True)]
    assert judged(tmp_path, orders, [f"M - - {conditions}"], volumes, **settings) == expected


@pytest.mark.parametrize(
    ("volumes", "expected"),
    [
        ((0, 10), []),
        ((40, 50), []),
        ((0, 50), ["gradient"]),
        ((0, 5), ["welfare"]),
        ((20, 15), ["accepted-volume"] * 2),
    ],
)
def test_a_load_gradient_excuses_only_the_move_that_it_bars(tmp_path, volumes, expected):
    orders = [f"R {at} SEM sell 50 50 complex" for at in PRICES]
    volumes = [f"R {at} {volume}" for at, volume in zip(PRICES, volumes, strict=True)]
    assert judged(tmp_path, orders, ["R - - - - - 10 5"], volumes) == expected


@pytest.mark.parametrize(("price", "volumes"), [(49, (0, 10)), (51, (40, 50))])
def test_periods_that_a_gradient_ties_must_not_gain_by_moving_together(tmp_path, price, volumes):
    orders = [f"R {at} SEM sell {price} 50 complex" for at in PRICES]
    volumes = [f"R {at} {volume}" for at, volume in zip(PRICES, volumes, strict=True)]
    assert judged(tmp_path, orders, ["R - - - - - 10 5"], volumes) == ["gradient-run"]


def test_blocks_are_never_guessed(tmp_path):
    tables = {"auction_orders": [*DEEP, "B 1 SEM sell 5 10 block"], "capacities": ALONE}
    result = rerun(tmp_path, **tables)
    assert result.tables["published_auction_prices"]["period"].to_list() == [2]
    assert "`assumed_mwh`" in result.omissions[0]
    prices = ["1 SEM 40", "2 SEM 60"]
    assert said(audit(tmp_path, **tables, published_auction_prices=prices)) == ["unchecked published-price"]
