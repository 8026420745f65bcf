"""The rows that a table of records lacks, and those of its rows that point at something which the case lacks."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import polars as pl

from dassa.engine.case.calendar import duration, period_start
from dassa.engine.case.case import DAY
from dassa.engine.case.read import frames_of
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.inputs.lookup import Lookup
from dassa.engine.markets.dassa.keys import KEY, PRODUCT
from dassa.engine.markets.dassa.procedure.versions import DAYS
from dassa.engine.markets.dassa.register.bars import BARRING_EVENTS, names_in
from dassa.rules.language.interpret import Facts


def _distinct(lookup: Lookup, tables: Iterable[str], *columns: str) -> Iterator[Facts]:
    for frame in (frame for table in tables for frame in frames_of(lookup.case, table)):
        yield from frame.select(columns).unique().iter_rows(named=True)


def _months(lookup: Lookup, *tables: str) -> list[Facts]:
    return [{"month": day.replace(day=1)} for day in lookup.case.store.days(*tables)]


def _holders_without_fpn(lookup: Lookup) -> Iterator[Facts]:
    units = lookup.case.store.get("units")
    silent = units.filter(~pl.col("submits_fpn").fill_null(~pl.col("priority_dispatch").fill_null(False)))["unit"]
    for frame in frames_of(lookup.case, "published_confirmations"):
        held = frame.filter(pl.col("unit").is_in(silent.implode()), pl.col("confirmed_mw") > 0)
        yield from held.select("unit", DAY, "period").unique().iter_rows(named=True)


def _incidents(lookup: Lookup) -> Iterator[Facts]:
    """Those in an auction that the case holds."""
    for row in lookup.rows("incidents"):
        for day in {row["at"].date() + dt.timedelta(days=later) for later in (0, 1)}.intersection(lookup.days):
            rules = lookup.book.on(day)
            period = (row["at"] - period_start(day, 1, rules)) // duration(rules.number("period_hours")) + 1
            if lookup.holds(auction := {DAY: day, "period": period, **{name: row[name] for name in PRODUCT}}):
                yield {"unit": row["unit"], **auction}


def _months_billed(lookup: Lookup) -> Iterator[Facts]:
    """A month may be not yet billed, but not if it was invoiced or a later one is."""
    last = max((row["month"] for row in lookup.rows("published_monthly_charges")), default=dt.date.min)
    invoiced = {row["month"] for row in lookup.rows("billing_months") if row["invoiced_on"]}
    return (row for row in _months(lookup, "supplier_demand") if row["month"] < last or row["month"] in invoiced)


# For each table that is given, the rows that it must have. The others' subjects find their own missing rows.
_NEEDED: dict[str, Callable[[Lookup], Iterable[Facts]]] = {
    "unit_eligibility": lambda lookup: _distinct(lookup, ["qualifications"], "unit"),
    "party_register": lambda lookup: (
        {"matter": row["party"]} for row in lookup.rows("units") if lookup.find("qualifications", row, "unit")
    ),
    "publications": lambda lookup: ({DAY: day} for day in lookup.case.store.days("requirements")),
    "declarations": lambda lookup: _distinct(lookup, ["availability"], "unit", *KEY),
    "energy_positions": _holders_without_fpn,
    "incident_assessments": _incidents,
    "billing_months": lambda lookup: (
        *_months(lookup, "published_payments"),
        *_distinct(lookup, ["published_deferrals", "published_monthly_charges"], "month"),
    ),
    "rad_months": lambda lookup: _months(lookup, "published_rad_orders"),
    "cost_forecasts": lambda lookup: _distinct(lookup, ["charge_years"], "year_starts"),
    "published_monthly_charges": _months_billed,
    "published_charge_rates": lambda lookup: _distinct(lookup, ["charge_years"], "year_starts"),
}
# The column by which a record names something, with the tables that may hold it.
_POINTS_AT = {
    "unit": ("units",),
    "party": ("units",),
    "bid_id": ("bids", "rad_offers"),
    "trade_id": ("bilateral_trades",),
}


def lacking(lookup: Lookup) -> Iterator[Facts]:
    for table, needed in _NEEDED.items():
        if table in lookup:
            yield from _grouped(lookup, table, (row for row in needed(lookup) if not lookup.find(table, row, *row)))


def strays(lookup: Lookup) -> Iterator[Facts]:
    """A case of records alone holds nothing for them to point at."""
    for table, entry in lookup.case.layout.tables.items():
        if (
            "units" in lookup
            and table in lookup
            and (entry.checked_in == "procedure" or table == "published_deferrals")
        ):
            for column in sorted(_POINTS_AT.keys() & lookup.case.layout.columns(table).keys()):
                known = {row[column] for row in _distinct(lookup, _POINTS_AT[column], column)}
                unknown = (row for row in _distinct(lookup, [table], column) if row[column] not in known)
                yield from ({**row, "holder": _POINTS_AT[column][0]} for row in _grouped(lookup, table, unknown))
    # A bar in the log that names nobody could be on any unit.
    names = {row[name] for row in lookup.rows("units") for name in ("unit", "party")}
    last = max(lookup.days, default=None)
    bars = (
        row for row in lookup.rows("procedure_log") if row["event"] in BARRING_EVENTS and last and row["date"] <= last
    )
    nameless = ({"matter": row["matter"]} for row in bars if not names_in(row["matter"], names))
    yield from ({**row, "holder": "units"} for row in _grouped(lookup, "procedure_log", nameless))


def _grouped(lookup: Lookup, table: str, rows: Iterable[Facts]) -> Iterator[Facts]:
    """One row for each auction, or period, that names all that is wrong in it."""
    names: dict[tuple[tuple[str, object], ...], set[str]] = defaultdict(set)
    for row in rows:
        name, value = next(iter(row.items()))
        place = tuple((each, row[each]) for each in KEY if each in row)
        names[place].add(f"{value:%Y-%m}" if name == "month" else str(value))
    for place in sorted(names):
        facts = {**dict(place), "matter": table, "rows": len(names[place]), "names": listed(sorted(names[place]))}
        yield facts | {DAYS: [facts[DAY]] if DAY in facts else lookup.days}
