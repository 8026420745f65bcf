"""The faults that are planted in `example.yaml`."""

from __future__ import annotations

from dassa.engine.markets.examples import Cells, row_where


def plant_faults(tables: Cells) -> list[str]:
    row_where(tables["published_auction_prices"], period="19", zone="SEM")["price_eur_mwh"] = "120.00"
    row_where(tables["order_conditions"], order_id="COAL")["fixed_eur"] = "4000"
    row_where(tables["published_intraday_trades"], buy_order_id="ID3")["price"] = "80.00"
    row_where(tables["published_ftr_payments"], period="19")["amount_eur"] = "-200.00"
    return [
        "hour 19: the SEM price is set by an offer that is not accepted",
        "the complex order COAL is accepted below its minimum income",
        "period 35: the intraday order ID3 pays its own price, not that of the waiting offer",
        "hour 19: the holder of FTR1 is charged for a negative spread",
    ]
