"""The faults that are planted in `example.yaml`."""

from __future__ import annotations

from decimal import Decimal

from dassa.engine.markets.examples import Cells


def plant_faults(tables: Cells) -> list[str]:
    price, payment = tables["published_clearing_prices"][0], tables["published_payments"][-1]
    price["price"] = Decimal(price["price"]) + Decimal("0.25")
    payment["amount"] = Decimal(payment["amount"]) + 10
    offer = tables["published_offers"].pop(0)
    return [
        f"The price of {price['service']} is 0.25 too high.",
        f"{payment['bidder']} is paid 10 EUR too much for {payment['service']} in period {payment['period']}.",
        f"{offer['bidder']} makes no {offer['kind'].upper()} offer in period {offer['period']}, though it owes one.",
    ]
