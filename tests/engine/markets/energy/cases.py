"""Small energy cases. A row is a line of words, with `-` for an empty cell; it may stop short."""

import csv

import dassa

DAY = "2027-06-15"
_COLUMNS = {
    "auction_orders": "order_id period zone side price mwh order_type step submitted_at assumed_mwh",
    "order_conditions": "order_id parent_id exclusive_group fixed_eur variable_eur_mwh stop_periods increase_mwh "
    "decrease_mwh",
    "capacities": "period sem_to_gb_mw gb_to_sem_mw loss_factor has_losses has_ramp_limit",
    "intraday_orders": "order_id submitted_at side price mwh restriction peak_mwh good_till period last_period",
    "reference_prices": "period zone price_eur_mwh market",
    "cfds": "contract_id period strike_price mwh market seller buyer",
    "ftrs": "contract_id period from_zone mw loss_factor holder",
    "published_auction_prices": "period zone price_eur_mwh",
    "published_auction_volumes": "order_id period accepted_mwh amount_eur",
    "published_flows": "period flow_mwh rent_eur",
    "published_intraday_trades": "buy_order_id sell_order_id mwh price",
    "published_cfd_payments": "contract_id period amount_eur",
    "published_ftr_payments": "contract_id period amount_eur",
}
_DEFAULTS = {"order_type": "simple", "step": 1, "period": 20, "market": "DAM", "seller": "Gen", "buyer": "Supplier"}


def _row(table, number, line, auction):
    cells = {name: word for name, word in zip(_COLUMNS[table].split(), line.split(), strict=False) if word != "-"}
    row = {name: cells.get(name, _DEFAULTS.get(name, "")) for name in _COLUMNS[table].split()}
    for name in {"submitted_at", "good_till"} & cells.keys():
        row[name] = cells[name] if "T" in cells[name] else f"2027-06-14T{cells[name]}"
    if table.endswith("_orders"):
        row["unit"] = f"U_{row['order_id']}"
    if "auction" in table or table in ("order_conditions", "capacities", "published_flows"):
        row["auction"] = auction
    extra = {"ftrs": {"holder": "Gen"}, "published_intraday_trades": {"trade_id": f"T{number}"}}
    return {"trading_day": DAY, **row, **extra.get(table, {})}


def write(folder, auction="DAM", **tables):
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.csv"):
        old.unlink()
    for table, lines in tables.items():
        with (folder / f"{table}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(_row(table, 0, "", auction)))
            writer.writeheader()
            writer.writerows(_row(table, number, line, auction) for number, line in enumerate(lines))
    return folder


def audit(folder, settings=None, rules=(), **tables):
    return dassa.audit(write(folder, **tables), market="energy", settings=settings, rules=rules)


def rerun(folder, settings=None, rules=(), **tables):
    return dassa.rerun(write(folder, **tables), market="energy", settings=settings, rules=rules)


def said(result):
    """A breach is its rule; anything else has its severity in front."""
    return [f"{each.severity} {each.rule}".removeprefix("breach ").replace("energy.", "") for each in result.findings]


def congested():
    """Worked by hand. SEM exports its limit of 20 and clears at 30, and GB clears at 45."""
    return {
        "auction_orders": [
            *("W 1 SEM sell 10 50", "G 1 SEM sell 30 50", "P 1 SEM sell 90 50", "D 1 SEM buy 200 60"),
            *("X 1 GB sell 45 100", "Y 1 GB buy 200 70"),
        ],
        "capacities": ["1 20 20"],
        "published_auction_prices": ["1 SEM 30", "1 GB 45"],
        "published_auction_volumes": ["W 1 50 1500", "G 1 30", "D 1 60 -1800", "X 1 50", "Y 1 70"],
        "published_flows": ["1 20 300"],
    }


def changed(tables, *swaps):
    """Each swap is a line and what replaces it; None removes it."""
    swaps = dict(swaps)
    assert all(any(old in lines for lines in tables.values()) for old in swaps)
    return {name: [swaps.get(line, line) for line in lines if swaps.get(line, line)] for name, lines in tables.items()}
