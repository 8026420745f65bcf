"""The faults that are planted in `example.yaml`."""

from __future__ import annotations

from decimal import Decimal

from dassa.engine.markets.examples import Cells, row_where


def plant_faults(tables: Cells) -> list[str]:
    tables["published_imbalance_prices"][0]["price_eur_mwh"] = "80.00"
    average = tables["published_settlement_prices"][-1]
    average["price_eur_mwh"] = str(Decimal(average["price_eur_mwh"]) + 10)
    premium = row_where(tables["published_payments"], kind="premium")
    premium["amount_eur"] = str(Decimal(premium["amount_eur"]) - 100)
    return [
        "period 36: the first five minutes are priced at the marginal action, not at the average over QPAR",
        "period 37: the settlement price is 10 EUR/MWh too high",
        f"period {premium['period']}: the premium of {premium['unit']} is 100 EUR short",
    ]
