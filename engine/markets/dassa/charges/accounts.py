"""The facts of the operators' monthly and yearly records."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from dassa.engine.markets.dassa.inputs.lookup import Lookup, days_of, irish, taken, total
from dassa.rules.language.interpret import Facts

_DEFERRALS = "published_deferrals"


def billing_months(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("billing_months"):
        cut = total(each["due_eur"] - each["paid_eur"] for each in lookup.find(_DEFERRALS, row, "month"))
        yield {**row, "matter": f"{row['month']:%Y-%m}", "deferred_eur": cut}


def rad_months(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("rad_months"):
        month = row["month"]
        orders = (lookup.case.store.get("published_rad_orders", day) for day in days_of(month))
        seen = sum(frame.filter(pl.col("assigned_mw") > 0)["period"].n_unique() for frame in orders)
        whole = "published_rad_orders" in lookup and lookup.holds_month(month)
        facts = {"periods_seen": seen, "periods_used": seen if whole else None}
        yield {**row, **facts, "matter": f"{month:%Y-%m}", "run_local": irish(row["run_at"])}


def cost_forecasts(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("cost_forecasts"):
        year = lookup.one("charge_years", row, "year_starts")
        facts = taken(year, "charge_years", "forecast_cost_eur", "forecast_demand_mwh")
        yield {**row, **facts, "matter": f"the year from {row['year_starts']}"}


def repayments(lookup: Lookup) -> Iterator[Facts]:
    """Each row, and each reduced payment that has none."""
    rows = {(row["party"], row["month"]): row for row in lookup.rows("repayments")}
    for cut in lookup.rows(_DEFERRALS):
        key = cut["party"], cut["month"]
        if key in rows or cut["paid_eur"] < cut["due_eur"]:
            rows[key] = {**cut, **rows.get(key, {})}
    for (party, month), row in rows.items():
        yield {**row, "matter": f"{party} for {month:%Y-%m}"}
