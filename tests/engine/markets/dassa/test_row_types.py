"""The typed rows that pass between stages name only columns that their tables have."""

import pytest

from dassa.engine.case.layout import load_layout
from dassa.engine.markets.dassa.rad.term import LogEntry
from dassa.engine.markets.dassa.register.entries import Entry
from dassa.engine.markets.dassa.trading.rows import BilateralRow, LapseRow, OrderRow, TradeRow

TYPES = {
    "qualifications": Entry,
    "trade_orders": OrderRow,
    "bilateral_trades": BilateralRow,
    "self_lapses": LapseRow,
    "published_trades": TradeRow,
    "procedure_log": LogEntry,
}


@pytest.mark.parametrize("table", TYPES)
def test_a_row_type_agrees_with_its_table(table):
    columns = load_layout("dassa").columns(table)
    fields = {name: kind.__forward_arg__ for name, kind in TYPES[table].__annotations__.items()}
    fields.pop(f"{table}_row", None)
    assert fields.keys() <= columns.keys()
    may_be_empty = {name for name in fields if columns[name].optional or columns[name].blank}
    assert {name for name, kind in fields.items() if kind.endswith("| None")} == may_be_empty
