"""A synthetic hour. Its first five minutes hold the figures of the guide's worked example."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from dassa.engine.contract import Rows

_DAY = {"trading_day": "2027-06-15"}
_COLUMNS = ("unit", "price", "mwh", "so_flag", "non_marginal_flag")
_WORKED = [
    *[("GU_A", 100, 20, 0, 1), ("GU_A", 90, 40, 0, 1), ("GU_B", 80, 2, 1, 1), ("GU_B", 70, 10, 1, 1)],
    *[("GU_C", 60, 15, 0, 1), ("GU_B", 50, 10, 1, 1), ("GU_B", 40, 5, 1, 1), ("GU_C", 30, 10, 1, 0)],
    *[("GU_C", 20, 20, 1, 0), ("GU_D", 50, -10, 1, 1), ("GU_E", 40, -20, 0, 1), ("GU_D", 30, -3, 1, 1)],
    *[("GU_E", 20, -20, 1, 0), ("GU_E", 10, -20, 0, 1), ("GU_D", 5, -10, 1, 1)],
]
_SHORT = [("GU_B", 80, 12, 1, 1), ("GU_B", 70, 15, 1, 1), ("GU_E", 40, -5, 0, 1)]
_LONG = [("GU_A", 90, 5, 0, 1), ("GU_D", 30, -12, 1, 1), ("GU_E", 10, -20, 0, 1), ("GU_E", 40, -6, 1, 0)]
_BALANCED = [("GU_A", 90, 8, 0, 1), ("GU_E", 40, -8, 0, 1)]
_PERIODS = {36: [_WORKED, _SHORT, _BALANCED, _LONG, _LONG, _SHORT], 37: [_SHORT] * 6}
_PARTIES = {"GU_A": "Alder", "GU_B": "Alder", "GU_C": "Birch", "GU_D": "Birch", "GU_E": "Cedar", "SU_F": "Damson"}


def example(*_: object) -> Iterable[tuple[str, Rows]]:
    acceptances: list[dict[str, Any]] = [
        {
            **_DAY,
            "period": period,
            "pricing_period": number,
            **dict(zip(_COLUMNS, row, strict=True)),
            "eligible_mwh": row[2],
        }
        for period, parts in _PERIODS.items()
        for number, rows in enumerate(parts, 1)
        for row in rows
    ]
    positions = []
    for period in _PERIODS:
        own = [row for row in acceptances if row["period"] == period]
        moved = {unit: sum(row["mwh"] for row in own if row["unit"] == unit) for unit in _PARTIES}
        # The supplier takes what the generators add.
        moved["SU_F"] = -sum(moved.values())
        for unit, party in _PARTIES.items():
            traded = -1000 if unit == "SU_F" else 200
            figures = {"metered_mwh": traded + moved[unit], "ex_ante_mwh": traded}
            positions.append({**_DAY, "period": period, "unit": unit, "party": party, **figures})
    scarce = {"scarcity_price": 650, "strike_price": 500, "price_cap": 3000, "reserve_short_mw": 40, "restore_hours": 2}
    return {
        "parameters": [{"name": "qpar_mwh", "value": 20}],
        "acceptances": acceptances,
        "backup_prices": [{**_DAY, "period": 36, "pricing_period": 3, "backup_price": 55}],
        "scarcity_prices": [{**_DAY, "period": 37, "pricing_period": 6, **scarce}],
        "positions": positions,
    }.items()


def plant_faults(cells: Mapping[str, list[dict[str, Any]]]) -> list[str]:
    cells["published_imbalance_prices"][0]["price_eur_mwh"] = "80.00"
    average = cells["published_settlement_prices"][-1]
    average["price_eur_mwh"] = str(Decimal(average["price_eur_mwh"]) + 10)
    premium = next(row for row in cells["published_payments"] if row["kind"] == "premium")
    premium["amount_eur"] = str(Decimal(premium["amount_eur"]) - 100)
    return [
        "period 36: the first five minutes are priced at the marginal action, not at the average over QPAR",
        "period 37: the settlement price is 10 EUR/MWh too high",
        f"period {premium['period']}: the premium of {premium['unit']} is 100 EUR short",
    ]
