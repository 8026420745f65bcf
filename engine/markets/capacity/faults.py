"""The faults that are planted in `example.yaml`."""

from __future__ import annotations

from dassa.engine.markets.examples import Cells, row_where


def plant_faults(tables: Cells) -> list[str]:
    row_where(tables["published_offer_status"], unit="OLD")["status"] = "accepted"
    row_where(tables["published_awards"], unit="TOWN")["awarded_price_eur"] = "40000"
    row_where(tables["published_awards"], unit="BASE", step="2")["cleared_mw"] = "90"
    row_where(tables["published_obligations"], unit="MID", period="37")["obligated_mwh"] = "90"
    charge = row_where(tables["published_difference_charges"], unit="MID", period="39", kind="undelivered")
    charge["amount_eur"] = "85500"
    return [
        "OLD's offer is accepted, though it is above its price cap",
        "TOWN is awarded the clearing price, though its own offer is higher",
        "BASE loses 10 MW that the unconstrained auction scheduled",
        "MID's obligation in period 37 does not follow demand",
        "MID is charged beyond its annual stop-loss limit in period 39",
    ]
