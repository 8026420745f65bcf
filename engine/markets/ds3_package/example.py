"""A small synthetic auction, with two trading periods under its contracts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from dassa.engine.contract import Rows

_DAY = "2027-06-15"
# Each bid's amount, and its quantity and availability of each service.
_BIDS: dict[tuple[str, str], tuple[int, dict[str, tuple[int, str]]]] = {
    ("Ash", "A1"): (90, {"POR": (20, "0.8"), "SOR": (30, "0.8")}),
    ("Ash", "A2"): (150, {"POR": (40, "0.75"), "SOR": (40, "0.75"), "RM8": (60, "0.9")}),
    ("Birch", "B1"): (70, {"POR": (20, "0.95"), "SOR": (20, "0.95")}),
    ("Birch", "B2"): (45, {"POR": (10, "1"), "SOR": (10, "1")}),
    ("Cedar", "C1"): (60, {"SOR": (30, "0.5"), "RM8": (50, "0.9")}),
    ("Cedar", "C2"): (30, {"RM8": (50, "0.9")}),
    ("Damson", "D1"): (130, {"POR": (30, "0.7"), "SOR": (30, "0.7"), "RM8": (40, "0.8")}),
    ("Damson", "D2"): (95, {"POR": (45, "0.7")}),
}
_CAPABILITIES = {
    "Ash": {"POR": 40, "SOR": 40, "RM8": 60},
    "Birch": {"POR": 20, "SOR": 20},
    "Cedar": {"SOR": 30, "RM8": 50},
    "Damson": {"POR": 30, "SOR": 30, "RM8": 40},
    "Link": {"POR": 100, "SOR": 100},
}


def _table(columns: str, *rows: tuple[Any, ...]) -> Rows:
    return [dict(zip(columns.split(), row, strict=True)) for row in rows]


def example(*_: object) -> Iterable[tuple[str, Rows]]:
    bids = ((*key, amount, name, *line) for key, (amount, lines) in _BIDS.items() for name, line in lines.items())
    capabilities = ((bidder, *line) for bidder, lines in _CAPABILITIES.items() for line in lines.items())
    outputs = {
        35: {"Ash": (190, 160), "Birch": (0, 0), "Cedar": (60, 60), "Damson": (150, 120), "Link": (300, 300)},
        36: {"Ash": (0, 80), "Birch": (15, 15), "Cedar": (0, 0), "Damson": (0, 0), "Link": (480, 480)},
    }
    positions = (
        (name, _DAY, period, *levels, price)
        for period, price in ((35, 95), (36, 40))
        for name, levels in outputs[period].items()
    )
    return {
        "package_bids": _table("bidder bid_id amount service quantity availability", *bids),
        "volume_requirements": _table(
            "service quantity tariff max_quantity basis horizon_hours",
            ("POR", 95, 4, 50, "reserve", None),
            ("SOR", 110, 3, 50, "reserve", None),
            ("RM8", 90, 1, None, "ramping", 8),
        ),
        "capabilities": _table("bidder service capability", *capabilities),
        "providers": _table(
            "bidder technology max_mw min_mw start_hours energy_cost start_cost",
            ("Ash", "conventional", 200, 80, 4, 60, 400),
            ("Birch", "storage", 20, 0, 0, None, None),
            ("Cedar", "conventional", 100, 30, 1, 85, 150),
            ("Damson", "conventional", 150, 60, 10, 55, 900),
            ("Link", "interconnector", 500, None, None, None, None),
        ),
        "positions": _table("bidder trading_day period market_mw dispatch_mw energy_price", *positions),
    }.items()


def plant_faults(tables: Mapping[str, list[dict[str, Any]]]) -> list[str]:
    price, payment = tables["published_clearing_prices"][0], tables["published_payments"][-1]
    price["price"] = Decimal(price["price"]) + Decimal("0.25")
    payment["amount"] = Decimal(payment["amount"]) + 10
    offer = tables["published_offers"].pop(0)
    return [
        f"The price of {price['service']} is 0.25 too high.",
        f"{payment['bidder']} is paid 10 EUR too much for {payment['service']} in period {payment['period']}.",
        f"{offer['bidder']} makes no {offer['kind'].upper()} offer in period {offer['period']}, though it owes one.",
    ]
