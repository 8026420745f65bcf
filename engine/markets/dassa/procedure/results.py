"""The facts of the operators' own records, each with the inputs and results of its auction."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.auction.requirements import scope_of_row
from dassa.engine.markets.dassa.inputs.lookup import Lookup, auction_of, cited, irish, taken, total
from dassa.engine.markets.dassa.keys import CATEGORY, ENTRY, KEY, PRODUCT, TSO, AuctionKey, Category
from dassa.engine.markets.dassa.register.entries import in_force_on
from dassa.rules.language.interpret import Facts

_CONFIRMATIONS = "published_confirmations"
_RAD_ORDERS = "published_rad_orders"
_PRICES = {"dassa": "published_prices", "rad": "published_rad_prices"}


def publications(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("publications"):
        row |= {f"{name}_local": irish(row[f"{name}_at"]) for name in ("requirements", "auction", "results")}
        suspended = {AuctionKey.of(each) for each in lookup.find("suspensions", row)}
        held = {
            AuctionKey.of(each) for table in ("requirements", "published_orders") for each in lookup.find(table, row)
        }
        row["auction_run"] = not suspended or bool(held - suspended)
        if lookup.case.store.get("requirements", row["trading_day"]).height:
            absent = lookup.absent_auctions(row["trading_day"])
            row |= {"absent_auctions": len(absent), "first_absent": str(absent[0]) if absent else None}
        yield row


def threshold_forecasts(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("threshold_forecasts"):
        name = f"{row['service']} {row['direction']} {scope_of_row(lookup.book.on(row['starts_on']), row).name}"
        yield {**row, "matter": f"the threshold for the {name} from {row['starts_on']}"}


def thresholds_used(lookup: Lookup) -> Iterator[Worksheet]:
    """The latest forecast counts, and of two with the same date the one for that very period."""
    for day in lookup.case.store.days("requirements") if "threshold_forecasts" in lookup else ():
        rows, rules = [], lookup.book.on(day)
        for row in lookup.case.store.get("requirements", day).iter_rows(named=True):
            scope = scope_of_row(rules, row)
            forecasts = [
                each
                for each in lookup.find("threshold_forecasts", row, *PRODUCT, "zone", "response")
                if each["starts_on"] <= day
                and each["period"] in (None, row["period"])
                and scope_of_row(rules, each).covers == scope.covers
            ]
            latest = max(forecasts, key=lambda each: (each["starts_on"], each["period"] or 0), default={})
            rows.append({**row, "requirement": scope.name, **taken(latest, "threshold_forecasts", "forecast_mw")})
        yield Worksheet("threshold_used", day, rows)


def energy_positions(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("energy_positions"):
        if lookup.find(_CONFIRMATIONS, row, "period") and lookup.shows(row["unit"]):
            for direction in lookup.book.lists["direction"]:
                own = lookup.find(_CONFIRMATIONS, {**row, "direction": direction}, "unit", "period", "direction")
                largest = max(own, key=lambda each: each["confirmed_mw"], default={})
                row |= {f"{direction}_mw": largest.get("confirmed_mw", 0), **cited(direction, _CONFIRMATIONS, largest)}
        yield row


def _availability(lookup: Lookup, row: Facts) -> Facts:
    return taken(lookup.one("availability", row, "unit", *KEY), "availability", "available_mw")


def assessments(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("incident_assessments"):
        for table, volume, within in ((_CONFIRMATIONS, "confirmed_mw", KEY), (_RAD_ORDERS, "assigned_mw", [])):
            if lookup.find(table, row, *within) and lookup.shows(row["unit"]):
                row |= taken(lookup.one(table, row, "unit", *KEY) or {volume: 0}, table, volume)
        yield {**row, **_availability(lookup, row)}


def declarations(lookup: Lookup) -> Iterator[Facts]:
    return ({**row, **_availability(lookup, row)} for row in lookup.rows("declarations"))


def rejections(lookup: Lookup) -> Iterator[Facts]:
    """Each rejected bid, and each other notice."""
    notices, results = {row["bid_id"]: row for row in lookup.rows("rejection_notices")}, "published_bid_status"
    for result in lookup.rows(results):
        if result["status"] == "rejected" or result["bid_id"] in notices:
            notice = notices.pop(result["bid_id"], {"bid_id": result["bid_id"]})
            yield {**notice, **auction_of(result), "status": result["status"], **cited("result", results, result)}
    yield from notices.values()


def approvals(lookup: Lookup) -> Iterator[Facts]:
    """Each bilateral trade, and each approval of a trade that the case does not hold."""
    records = {row["trade_id"]: row for row in lookup.rows("bilateral_approvals")}
    results = "published_bilateral_status"
    for trade in lookup.rows("bilateral_trades"):
        record = records.pop(trade["trade_id"], {"trade_id": trade["trade_id"]})
        result = taken(lookup.one(results, trade, "trade_id"), results, "status")
        yield {**record, **auction_of(trade), **result, "validated": lookup.holds(trade)}
    yield from ({**record, "validated": False} for record in records.values())


def trading_limits(lookup: Lookup) -> Iterator[Facts]:
    for row in lookup.rows("trading_limits"):
        held = {
            each["unit"]: each["confirmed_mw"] + each["lapsed_mw"] for each in lookup.find(_CONFIRMATIONS, row, *KEY)
        } or _held_after_trading(lookup, row)
        if held and lookup.shows():
            parties = {lookup.party_of(unit) for unit, mw in held.items() if mw}
            row |= {"held_mw": total(held.values()), "holders": len(parties)}
        yield {**row, **_trading(lookup, row), "validated": lookup.holds(row)}


def _held_after_trading(lookup: Lookup, auction: Facts) -> dict[str, Decimal]:
    """From the published awards and trades; nothing, if the outcome of any trading is not published."""
    held = defaultdict(
        Decimal, {row["unit"]: row["awarded_mw"] for row in lookup.find("published_orders", auction, *KEY)}
    )
    orders = {row["order_id"]: row for row in lookup.find("trade_orders", auction, *KEY)}
    if not held or (orders and "published_trades" not in lookup):
        return {}
    trades = [row for row in lookup.find("published_trades", auction, *KEY) if row["traded_mw"]]
    stated = {(row["batch_at"], row["order_id"]) for row in trades}
    for row in trades:
        # One row may stand for both sides of a match.
        other = None if (row["batch_at"], row["counter_order_id"]) in stated else row["counter_order_id"]
        for order in filter(None, map(orders.get, (row["order_id"], other))):
            held[order["unit"]] += row["traded_mw"] if order["side"] == "buy" else -row["traded_mw"]
    for row in lookup.find("bilateral_trades", auction, *KEY):
        if not (result := lookup.one("published_bilateral_status", row, "trade_id")):
            return {}
        if result["status"] == "accepted":
            held[row["seller"]] -= row["mw"]
            held[row["buyer"]] += row["mw"]
    return {unit: mw for unit, mw in held.items() if unit != TSO}


def _trading(lookup: Lookup, auction: Facts) -> Facts:
    """The sizes of what was accepted in one auction, and how many parties bought."""
    orders = [each for each in lookup.find("trade_orders", auction, *KEY) if each["unit"] != TSO]
    trades = lookup.find("bilateral_trades", auction, *KEY)
    traded = {each["order_id"] for each in lookup.find("published_trades", auction, *KEY) if each["traded_mw"]}
    order_results = [lookup.one("published_order_status", each, "order_id").get("status") for each in orders]
    trade_results = [lookup.one("published_bilateral_status", each, "trade_id").get("status") for each in trades]
    done = [each for each, status in zip(trades, trade_results, strict=True) if status == "accepted"]
    accepted = [("bilateral_trades", each) for each in done] + [
        ("trade_orders", each)
        for each, status in zip(orders, order_results, strict=True)
        if status == "accepted" or each["order_id"] in traded
    ]
    facts: dict[str, object] = {}
    for name, extreme in (("smallest", min), ("largest", max)) if accepted else ():
        table, row = extreme(accepted, key=lambda each: Decimal(each[1]["mw"]))
        facts |= {f"{name}_mw": row["mw"], **cited(name, table, row)}
    if lookup.shows() and lookup.find("requirements", auction, *KEY) and all(trade_results):
        facts["all_decided"] = all(order_results) or None
        if "published_trades" in lookup or not orders:
            bought = [each["unit"] for each in orders if each["side"] == "buy" and each["order_id"] in traded]
            facts["buyers"] = len({lookup.party_of(unit) for unit in (*bought, *(each["buyer"] for each in done))})
    return facts


def posted_results(lookup: Lookup) -> Iterator[Facts]:
    """Each row, and each price that has none: RAD's, and the auction's on a day for which any is posted."""
    lacking = (
        {**auction_of(price), **{name: price[name] for name in CATEGORY}, "priced_in": auction}
        for auction, table in _PRICES.items()
        for price in lookup.rows(table)
        if auction == "rad" or lookup.find("posted_results", {**price, "priced_in": auction}, "priced_in")
        if not lookup.one("posted_results", {**price, "priced_in": auction}, "priced_in", *KEY, *CATEGORY)
    )
    for row in map(dict, (*lookup.rows("posted_results"), *lacking)):
        table = _PRICES[row["priced_in"]]
        price = lookup.one(table, row, *KEY, *CATEGORY)
        row |= {"category": str(Category.of(row)), "price_eur": price.get("price_eur"), **cited("price", table, price)}
        rate = taken(lookup.one("days", row), "days", "gbp_per_eur", "days_table")
        yield {**row, **rate, "assigned_mw": _assigned(lookup, row)}


def _assigned(lookup: Lookup, row: Facts) -> Decimal | None:
    if not (lookup.find(_RAD_ORDERS, row) and lookup.shows()):
        return None
    volumes = []
    for order in lookup.find(_RAD_ORDERS, row, *KEY):
        unit = lookup.one("units", order, "unit")
        entries = [
            each for each in lookup.find("qualifications", order, *ENTRY) if in_force_on(each, row["trading_day"])
        ]
        if not unit or len(entries) != 1:
            return None
        if Category.of({**entries[0], **unit}) == Category.of(row):
            volumes.append(order["assigned_mw"])
    return total(volumes)
