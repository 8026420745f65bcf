"""Rows that point at an order, a contract or an auction which the case lacks."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.engine.markets.energy.continuous import TRADES
from dassa.engine.markets.energy.day import Day
from dassa.engine.markets.energy.period import VOLUMES
from dassa.engine.markets.figures import grouped
from dassa.engine.markets.strays import IN_FULL
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import quoted
from dassa.rules.schema import Severity

_RULE = "energy.strays"


def strays(day: Day) -> Iterator[Finding]:
    def remark(severity: Severity, stage: str, rule: str, message: str, name: str, period: int | None) -> Finding:
        return day.run.remark(severity, stage, rule, message, trading_day=day.day, period=period, reference=name)

    for table, row, name, lacking in _unknown_names(day):
        message = f"in row {abs(row[f'{table}_row'])}, `{table}` names {quoted(name)}, for which `{lacking}` has no row"
        stage = day.run.case.layout.tables[table].stage
        yield remark("unchecked", stage or "volumes", IN_FULL if stage else _RULE, message, name, row.get("period"))
    # A capacity is there whether or not anything was traded, and a contract whether or not it is audited.
    for name, rows in grouped(filter(day.run.selection.covers, day.tables["capacities"]), "auction").items():
        if idle := sorted(row["period"] for row in rows if row["period"] not in day.audited[name].periods):
            message = f"`capacities` has {name} period {listed(map(str, idle))}, of which the case holds nothing else"
            yield remark("note", "volumes", _RULE, message, f"{name} capacity", idle[0])
    for each in day.contracts(day.audited):
        unaudited = filter(day.run.selection.covers, each.rows if each.table not in day.given else ())
        for name, rows in grouped(filter(each.lacks_price, unaudited), "contract_id").items():
            unpriced = sorted(row["period"] for row in rows)
            message = f"the case holds no price for {quoted(name)} in period {listed(map(str, unpriced))}"
            yield remark("note", each.kind, _RULE, message, name, unpriced[0])


def _unknown_names(day: Day) -> Iterator[tuple[str, Facts, str, str]]:
    """The table, the row, what it names and the table that lacks that."""
    for period in day.periods(day.audited):
        yield from ((VOLUMES, row, row["order_id"], "auction_orders") for row in period.strays)
    for row in day.tables["order_conditions"]:
        for name in sorted({row["order_id"], row["parent_id"]} - {None, *day.audited[row["auction"]].orders}):
            yield "order_conditions", row, name, "auction_orders"
    orders = {row["order_id"] for row in day.tables["intraday_orders"]}
    for row in day.tables[TRADES]:
        for name in sorted({row["buy_order_id"], row["sell_order_id"]} - orders)[:1]:
            yield TRADES, row, name, "intraday_orders"
    for each in day.contracts(day.audited):
        yield from ((each.table, row, row["contract_id"], f"{each.kind}s") for row in each.strays())
