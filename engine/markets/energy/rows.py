"""Exact rows, and the steps that lead a derivation back to them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from dassa.engine.case.case import Case
from dassa.engine.markets.figures import shown
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import IRISH_TIME

Tables = Mapping[str, list[Facts]]


def tables_on(case: Case, day: dt.date) -> Tables:
    """In fractions, since Decimal rounds a long product."""
    return {
        name: [
            {column: Fraction(cell) if isinstance(cell, Decimal) else cell for column, cell in row.items()}
            for row in case.store.get(name, day).iter_rows(named=True)
        ]
        for name in case.layout.tables
        if case.store.is_daily(name)
    }


def sections_of(auction: str) -> tuple[str, ...]:
    """The auctions share their rules, which cite the day-ahead sections first."""
    return () if auction == "DAM" else ("ISEM-4.4.5", "ISEM-4.4.8", "ISEM-4.4.7", "ISEM-4.4.6")


def local(moment: dt.datetime | None) -> dt.datetime | None:
    return moment and moment.astimezone(IRISH_TIME).replace(tzinfo=None)


def cell(row: Facts, table: str, column: str, unit: str, about: str) -> Step:
    return Step("fact", column, row[column], shown(row[column], unit), about, table=table, row=row[f"{table}_row"])
