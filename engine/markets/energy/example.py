"""A synthetic day. Its first intraday book and its contracts hold the figures of the guide's examples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from dassa.engine.contract import Rows

_DAY = {"trading_day": "2027-06-15"}
_DAM = {**_DAY, "auction": "DAM"}
# An order, its party, zone, side and type; then for each hour its price, its volume and any volume assumed.
_ORDERS: list[tuple[str, dict[int, tuple[int, ...]]]] = [
    ("WIND Alder SEM sell simple", {17: (0, 100), 18: (0, 400), 19: (0, 50)}),
    ("GAS Birch SEM sell simple", {17: (45, 300), 18: (30, 300), 19: (70, 300)}),
    ("PEAK Birch SEM sell simple", {19: (120, 100)}),
    ("HOMES Cedar SEM buy simple", {17: (500, 350), 18: (500, 500), 19: (500, 480)}),
    ("GB_GEN Damson GB sell simple", {17: (40, 550), 18: (45, 600), 19: (50, 900)}),
    ("GB_LOAD Elm GB buy simple", {17: (500, 500), 18: (500, 500), 19: (500, 500)}),
    ("START Alder SEM sell block", {18: (55, 20, 20), 19: (55, 20, 20)}),
    ("RUN_ON Alder SEM sell block", {19: (40, 10, 10)}),
    ("EARLY Birch SEM sell block", {17: (42, 30, 0)}),
    ("LATE Birch SEM sell block", {19: (42, 30, 30)}),
    ("COAL Birch SEM sell complex", {17: (25, 40, 40), 18: (25, 50, 50), 19: (25, 60, 60)}),
]
_CONDITIONS: list[dict[str, Any]] = [
    {"order_id": "RUN_ON", "parent_id": "START"},
    {"order_id": "EARLY", "exclusive_group": "HYDRO"},
    {"order_id": "LATE", "exclusive_group": "HYDRO"},
    {"order_id": "COAL", "fixed_eur": 2000, "variable_eur_mwh": 30, "increase_mwh": 20},
]
_INTRADAY: list[tuple[str, int, str, int, int, str, dict[str, Any]]] = [
    ("Alder", 35, "sell", 50, 10, "16:00:00", {}),
    ("Birch", 35, "sell", 40, 20, "16:00:01", {}),
    ("Cedar", 35, "buy", 80, 20, "16:01:00", {}),
    ("Alder", 36, "sell", 60, 30, "16:02:00", {"peak_mwh": 10}),
    ("Birch", 36, "sell", 60, 10, "16:03:00", {"good_till": "2027-06-14T17:00:00"}),
    ("Cedar", 36, "buy", 65, 50, "16:04:00", {"restriction": "fill_or_kill"}),
    ("Cedar", 36, "buy", 65, 25, "16:05:00", {"restriction": "immediate_or_cancel"}),
]


def _auction_orders() -> Iterator[dict[str, Any]]:
    for names, hours in _ORDERS:
        order = dict(zip(("order_id", "party", "zone", "side", "order_type"), names.split(), strict=True))
        for hour, figures in hours.items():
            pair = dict(zip(("price", "mwh", "assumed_mwh"), figures, strict=False))
            yield {**_DAM, "period": hour, "unit": f"U_{order['order_id']}", **order, "step": 1, **pair}


def example(*_: object) -> Iterable[tuple[str, Rows]]:
    intraday = [
        {"order_id": f"ID{number}", **_DAY, "period": period, "unit": f"U_{party.upper()}", "party": party}
        | {"side": side, "price": price, "mwh": mwh, "submitted_at": f"2027-06-14T{time}", **more}
        for number, (party, period, side, price, mwh, time, more) in enumerate(_INTRADAY, 1)
    ]
    cfd = {"contract_id": "CFD1", "seller": "Birch", "buyer": "Cedar", "market": "DAM", "strike_price": 40, "mwh": 10}
    ftr = {"contract_id": "FTR1", "holder": "Birch", "from_zone": "SEM", "mw": 10, "loss_factor": 0}
    hours = [{**_DAY, "period": hour} for hour in (17, 18, 19)]
    return {
        "auction_orders": list(_auction_orders()),
        "order_conditions": [_DAM | row for row in _CONDITIONS],
        "capacities": [{**_DAM, **hour, "sem_to_gb_mw": 100, "gb_to_sem_mw": 100} for hour in hours],
        "intraday_orders": intraday,
        "cfds": [cfd | hour for hour in hours],
        "ftrs": [ftr | hour for hour in hours],
    }.items()


def plant_faults(cells: Mapping[str, list[dict[str, Any]]]) -> list[str]:
    def change(table: str, where: dict[str, str], **values: str) -> None:
        next(row for row in cells[table] if where.items() <= row.items()).update(values)

    change("published_auction_prices", {"period": "19", "zone": "SEM"}, price_eur_mwh="120.00")
    change("order_conditions", {"order_id": "COAL"}, fixed_eur="4000")
    change("published_intraday_trades", {"buy_order_id": "ID3"}, price="80.00")
    change("published_ftr_payments", {"period": "19"}, amount_eur="-200.00")
    return [
        "hour 19: the SEM price is set by an offer that is not accepted",
        "the complex order COAL is accepted below its minimum income",
        "period 35: the intraday order ID3 pays its own price, not that of the waiting offer",
        "hour 19: the holder of FTR1 is charged for a negative spread",
    ]
