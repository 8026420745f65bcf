"""What must be true across a day's rows and tables before any rule can be applied."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.case.case import Case
from dassa.engine.case.origins import row_named
from dassa.engine.case.problems import Problems
from dassa.engine.markets.energy.book import MOST_SLICES
from dassa.engine.markets.energy.orders import CONDITIONS, periods_of
from dassa.engine.markets.energy.rows import Tables, tables_on
from dassa.engine.markets.strays import Refusal
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import quoted

_SAME = ("unit", "party", "zone", "side", "order_type", "submitted_at")


def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
    for day in case.store.days(*case.files):
        problems.extend(each.problem(case) for each in _refusals(tables_on(case, day), book.on(day)))


def _refusals(tables: Tables, rules: RulesInForce) -> Iterator[Refusal]:
    for table, rows in tables.items():
        for row in rows:
            hourly = "ftr" in table or "DAM" in (row.get("auction"), row.get("market"))
            if hourly and row.get("period", 0) > (last := periods_of("DAM", row, rules)):
                cause = f"the day-ahead market has no period {row['period']}"
                hint = f"it has {last}; for half hours, set `day_ahead_hours` to 0.5"
                yield Refusal(table, row, "period", cause, hint)
    yield from _auction_orders(tables)
    for row in tables["capacities"]:
        if row["loss_factor"] is not None and row["has_losses"] not in (None, row["loss_factor"] > 0):
            cause = "this is at odds with `loss_factor`"
            yield Refusal("capacities", row, "has_losses", cause, "leave one of them empty")
    for row in tables["intraday_orders"]:
        yield from (Refusal("intraday_orders", row, *each) for each in _intraday_order(row, rules))
    cleared = {(row["auction"], row["period"], row["zone"]) for row in tables["auction_orders"]}
    for row in tables["reference_prices"]:
        if (row["market"], row["period"], row["zone"]) in cleared:
            cause = "`auction_orders` holds the orders behind this price"
            yield Refusal("reference_prices", row, "market", cause, "move the price to `published_auction_prices`")


def _auction_orders(tables: Tables) -> Iterator[Refusal]:
    firsts: dict[tuple[str, str], Facts] = {}
    conditions = {(row["auction"], row["order_id"]): row for row in tables["order_conditions"]}
    seen = set()
    for row in tables["auction_orders"]:
        key, block = (row["auction"], row["order_id"]), row["order_type"] == "block"
        first = firsts.setdefault(key, row)
        for column in (*_SAME, *("price",) * block):
            if row[column] != first[column]:
                cause = (
                    f"this differs from {row_named('auction_orders', first['auction_orders_row'])}, of the same order"
                )
                yield Refusal("auction_orders", row, column, cause, "make them agree, or use another order_id")
        if block and (key, row["period"]) in seen:
            cause = "this block has another row for the period"
            yield Refusal("auction_orders", row, "step", cause, "give it only one")
        seen.add((key, row["period"]))
        if (row["assumed_mwh"] or 0) > row["mwh"]:
            yield Refusal("auction_orders", row, "assumed_mwh", "this is more than the row's `mwh`", "check both")
        if row is first and row["order_type"] == "complex" and key not in conditions:
            cause = "this complex order has no row in `order_conditions`"
            hint = "add its minimum income or load gradient there, or make it simple"
            yield Refusal("auction_orders", row, "order_type", cause, hint)
    for row in conditions.values():
        yield from (Refusal("order_conditions", row, *each) for each in _conditions(row, firsts, conditions))


def _conditions(
    row: Facts, orders: dict[tuple[str, str], Facts], conditions: dict[tuple[str, str], Facts]
) -> Iterator[tuple[str, str, str]]:
    auction, name, parent = row["auction"], row["order_id"], row["parent_id"]
    if (order := orders.get((auction, name))) is None:
        return
    for order_type, columns in CONDITIONS.items():
        for column in (each for each in columns if row[each] is not None and order["order_type"] != order_type):
            cause = f"only a {order_type} order has this, and {quoted(name)} is {order['order_type']}"
            yield column, cause, "check both"
    for column in ("fixed_eur", "variable_eur_mwh"):
        if row[column] is not None and order["side"] == "buy":
            yield column, "an order to buy has no income", "leave it empty"
    if (auction, parent) in orders and orders[auction, parent]["order_type"] != "block":
        yield "parent_id", f"`auction_orders` has no {auction} block {quoted(parent)} on this day", "check the name"
    line = set()
    while parent and parent not in line:
        line.add(parent)
        parent = conditions.get((auction, parent), {}).get("parent_id")
    if name in line:
        yield "parent_id", f"the parents of {quoted(name)} lead back to it", "one block of a family has no parent"


def _intraday_order(row: Facts, rules: RulesInForce) -> Iterator[tuple[str, str, str]]:
    if row["last_period"] is not None:
        last = periods_of("continuous", row, rules)
        if not row["period"] <= row["last_period"] <= last:
            yield "last_period", f"a block cannot end in period {row['last_period']}", f"use {row['period']} to {last}"
    if row["good_till"] and row["good_till"] < row["submitted_at"]:
        yield "good_till", "this is before the order was submitted", "check both"
    if row["peak_mwh"] and row["mwh"] > MOST_SLICES * row["peak_mwh"]:
        yield "peak_mwh", f"this cuts the order into over {MOST_SLICES:,} slices", "check that it is in MWh"
