"""Rows that point at something which the case lacks, and published tables that nothing can be set against."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from dassa.engine.contract import PartRun
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.engine.markets.capacity.awards import AWARDS
from dassa.engine.markets.capacity.charges import CHARGES, OBLIGATIONS
from dassa.engine.markets.capacity.settlement import LINES

_RULE = "audit.published-in-full"


def all_rows(market: PartRun, table: str) -> list[dict[str, Any]]:
    store = market.case.store
    return [row for day in (store.days(table) if store.is_daily(table) else [None]) for row in market.rows(table, day)]


def unplaced(market: PartRun) -> Iterator[Finding]:
    yield from _strangers(market)
    tables, periods = market.case.layout.tables, _periods(market, "periods")
    for table in ("energy_trades", "performance", OBLIGATIONS, CHARGES):
        stage, given = tables[table].stage, table in market.case.files
        if stage and given and not (periods or market.case.store.rows[table]):
            message = f"`{table}` has no rows, and the case has no `periods` to show that none is owed"
            yield market.remark("unchecked", stage, _RULE, message)
        if lacking := listed(f"period {period} of {day}" for day, period in sorted(_periods(market, table) - periods)):
            matters = stage or CHARGES in market.case.files
            message = f"`{table}` has rows for {lacking}, which `periods` does not hold"
            yield market.remark("unchecked" if matters else "note", stage or "charges", _RULE, message, reference=table)


def _periods(market: PartRun, table: str) -> set[tuple[Any, ...]]:
    return {(row["trading_day"], row["period"]) for row in all_rows(market, table) if market.selection.covers(row)}


def _strangers(market: PartRun) -> Iterator[Finding]:
    """A row of zero passes every rule, and may still stand for a figure that went to the wrong name."""
    steps = {(row["unit"], row["step"]) for row in market.rows("offers")}
    units = {row["unit"] for row in market.rows("units")}
    for table in dict.fromkeys((AWARDS, *(table for table, _ in LINES.values()))):
        unknown = {
            (row["unit"], f"step {row['step']} of " if table == AWARDS else "")
            for row in all_rows(market, table)
            if market.selection.covers(row)
            and not any(row.get(figure) for figure in ("cleared_mw", "amount_eur", "obligated_mwh"))
            and ((row["unit"], row["step"]) not in steps if table == AWARDS else row["unit"] not in units)
        }
        stage, home = market.case.layout.tables[table].stage, "offers" if table == AWARDS else "units"
        for unit, step in sorted(unknown):
            message = f"`{table}` has a row of zero for {step}{unit}, which is not in `{home}`"
            yield market.remark("unchecked", stage, _RULE, message, unit=unit)
