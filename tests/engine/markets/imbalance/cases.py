"""Small imbalance cases. An action is its price, its volume and its two flags."""

import csv

import dassa

DAY = "2027-06-15"
# Tables of the guide, from rank 15 down to rank 1.
WORKED = [
    *[(100, 20, 0, 1), (90, 40, 0, 1), (80, 2, 1, 1), (70, 10, 1, 1), (60, 15, 0, 1), (50, 10, 1, 1), (40, 5, 1, 1)],
    *[(30, 10, 1, 0), (20, 20, 1, 0), (50, -10, 1, 1), (40, -20, 0, 1), (30, -3, 1, 1), (20, -20, 1, 0)],
    *[(10, -20, 0, 1), (5, -10, 1, 1)],
]
_COLUMNS = {
    "acceptances": (
        "pricing_period price mwh so_flag non_marginal_flag unit eligible_mwh settled_at "
        "rank constraint_id emergency_flag"
    ),
    "backup_prices": "pricing_period backup_price",
    "scarcity_prices": "pricing_period scarcity_price strike_price price_cap reserve_short_mw restore_hours",
    "positions": "unit metered_mwh ex_ante_mwh party",
    "published_imbalance_prices": "pricing_period price_eur_mwh",
    "published_tags": "pricing_period rank imbalance_price_flag niv_tag par_tag imbalance_price_tag",
    "published_net_imbalances": "pricing_period niv_mwh marginal_price",
    "published_settlement_imbalances": "niv_mwh",
    "published_settlement_prices": "price_eur_mwh",
    "published_payments": "unit kind amount_eur",
}


def in_period(number, actions):
    return [(number, *action) for action in actions]


def write(folder, qpar=20, **tables):
    """Rows of period 36. A table has only the columns that its longest row fills."""
    folder.mkdir(exist_ok=True)
    if qpar:
        (folder / "parameters.csv").write_text(f"name,value\nqpar_mwh,{qpar}\n")
    for name, rows in tables.items():
        columns = _COLUMNS[name].split()[: max(map(len, rows), default=None)]
        with (folder / f"{name}.csv").open("w", newline="") as file:
            lines = ((DAY, 36, *row, *[""] * (len(columns) - len(row))) for row in rows)
            csv.writer(file).writerows([("trading_day", "period", *columns), *lines])
    return folder


def audit(folder, settings=None, rules=(), **tables):
    return dassa.audit(write(folder, **tables), market="imbalance", settings=settings, rules=rules)


def rerun(folder, settings=None, rules=(), **tables):
    return dassa.rerun(write(folder, **tables), market="imbalance", settings=settings, rules=rules)


def said(result):
    return [(finding.severity, finding.rule.removeprefix("imbalance.")) for finding in result.findings]


def half_hour():
    """Worked by hand. G's unflagged offer prices each five minutes, which average 360 / 6 = 60."""
    prices = [40, 50, 60, 60, 70, 80]
    return {
        "acceptances": [
            *[(number, price, 10, 1, 1, "G", 10) for number, price in enumerate(prices, 1)],
            (1, 100, 4, 0, 1, "H", 3),
            (1, 25, -4, 0, 1, "W", -4),
            (2, 75, -2, 0, 1, "W", -2),
            (3, 500, 1, 0, 1, "H", 1, 90),
        ],
        "positions": [
            ("G", 160, 100, "Alder"),
            ("H", 4, 0, "Alder"),
            ("W", 44, 50, "Birch"),
            ("S", -210, -150, "Cedar"),
        ],
        "published_imbalance_prices": list(enumerate(prices, 1)),
        "published_settlement_prices": [(60,)],
        "published_payments": [
            ("G", "imbalance", 60 * 60),
            ("G", "premium", 10 * 10 + 20 * 10),
            ("H", "imbalance", 4 * 60),
            ("H", "premium", 40 * 3 + 30 * 1),
            ("S", "imbalance", -60 * 60),
            ("W", "imbalance", -6 * 60),
            ("W", "discount", 35 * 4),
        ],
    }


def two_lawful_prices():
    """Rounded, these prices average 50.005; exact, 50.001. G is 100 MWh long, and earns no premium."""
    actions = [(number, "50.006" if number > 3 else "49.996", 1, 1, 1, "G", 0) for number in range(1, 7)]
    return {"acceptances": actions, "positions": [("G", 100, 0)]}
