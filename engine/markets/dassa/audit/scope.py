"""What an audit covers, and the published material that it cannot place."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

from attrs import evolve

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.origins import row_named
from dassa.engine.judging.coverage import RULE
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.auction.day import auction_days, auction_keys
from dassa.engine.markets.dassa.keys import KEY, TSO, key_frame
from dassa.rules.book import Rulebook
from dassa.rules.problems import quoted
from dassa.rules.schema import Severity

# The stages that read each table whose rows count only for a known unit.
_READ_BY = {
    "self_lapses": ("settlement", "commitments", "rad"),
    "responses": ("settlement", "rad"),
    "forecast_lapses": ("settlement",),
    "incidents": ("settlement", "rad"),
    "history": ("settlement",),
    "published_scalars": ("settlement",),
    "trade_orders": ("settlement", "commitments", "rad", "trading"),
    "bilateral_trades": ("settlement", "commitments", "rad", "trading"),
    # A known unit that lacks one of these is unchecked on its own account.
    "availability": (),
    "gate_positions": (),
}
# Where its result is published, a trade with an unknown unit is a matter for its validation.
_VALIDATED_IN = {"trade_orders": "published_order_status", "bilateral_trades": "published_bilateral_status"}
# A row of these shows that its auction took place. The others describe a unit, which a wider file may do.
_SHOW_AN_AUCTION = (
    *("trade_orders", "bilateral_trades", "self_lapses"),
    *("forecast_lapses", "realtime_requirements", "rad_offers"),
)
_DESCRIBE_A_UNIT = ("availability", "gate_positions")


def with_known_units(case: Case, book: Rulebook) -> Case:
    """Where bids are withheld, the known units are those that have a bid or an order in the case."""
    days = case.store.days("bids", "trade_orders")
    if not any(book.on(day).value("bids_withheld") for day in days):
        return case
    units = {unit for day in days for name in ("bids", "trade_orders") for unit in case.store.get(name, day)["unit"]}
    return evolve(case, known_units=tuple(sorted(units)))


def unplaced(case: Case, book: Rulebook, selection: Selection, days: Sequence[dt.date]) -> list[Fault]:
    judge = Judge(book.on(min(days, default=dt.date.max)))
    faults = []
    for name in case.published:
        table = case.layout.tables[name]
        if table.belongs_to:
            link = case.layout.tables[table.belongs_to].key[0]
            if strays := listed(map(quoted, sorted(set(case.store.get(name)[link])))):
                message = f"`{name}` has results for {strays}, which `{table.belongs_to}` does not hold"
                faults.append(judge.remark("unchecked", table.stage, RULE, None, message))
    if case.known_units is not None:
        message = "other parties' bids are withheld, so whatever is published of their units is unchecked"
        faults.append(judge.remark("unchecked", "case", "withheld.explains", None, message))
    held = {day.replace(day=1) for day in auction_days(case)}
    if months := sorted(set(case.store.get("published_scalars")["month"]) - held):
        named = listed(f"{month:%Y-%m}" for month in months)
        message = f"`published_scalars` has {named}, of which the case holds no auction"
        faults.append(judge.remark("unchecked", "settlement", RULE, None, message))
    faults += [*_unknown_units(case, judge), *_absent_auctions(case, selection, judge)]
    if "published_payments" in case.files:
        # A factor that is not given matters only to a line that needs it, and that line says so.
        faults += [each for each in judge.row("penalty_factors", {}) if each.severity != "unchecked"]
    return [Fault(fault.finding) for fault in faults]


def _unknown_units(case: Case, judge: Judge) -> Iterator[Fault]:
    """A row for a unit that is not known may be a known unit's, misspelt, and would then change its money."""
    in_scope = {case.layout.tables[name].stage for name in case.published}
    known = {*case.store.get("units")["unit"], TSO}
    for name in (name for name in _READ_BY if name in case.files and _VALIDATED_IN.get(name) not in case.files):
        frames = [case.rows(name), *(case.rows(name, day) for day in case.store.days(name))]
        columns = (frame[each] for frame in frames for each in ("unit", "seller", "buyer") if each in frame.columns)
        if unknown := listed(map(quoted, sorted({unit for column in columns for unit in column.unique()} - known))):
            stage = next((each for each in _READ_BY[name] if each in in_scope), None)
            effect = "their effect is not known" if stage else "they were not used"
            message = f"`{name}` has rows for {unknown}, which `units` does not hold, so {effect}"
            yield judge.remark("unchecked" if stage else "note", stage or "case", RULE, None, message, reference=name)


def _absent_auctions(case: Case, selection: Selection, judge: Judge) -> Iterator[Fault]:
    """Rows for an auction that has no bid, requirement or result: one finding for each table and day."""
    for day in case.store.days(*_SHOW_AN_AUCTION, *_DESCRIBE_A_UNIT):
        if not selection.covers({"trading_day": day}):
            continue
        tables = case.on(day)
        held = key_frame(auction_keys(tables))
        for name in (*_SHOW_AN_AUCTION, *_DESCRIBE_A_UNIT):
            key = [column for column in KEY if column in tables[name].columns]
            rows = selection.apply(tables[name]).join(held, on=key, how="anti").sort(f"{name}_row")
            if rows.height:
                places = rows.select(key).unique().sort(key)
                named = listed(f"period {' '.join(map(str, place[1:]))}" for place in places.iter_rows())
                files = f"`{name}`" if name in case.origins.parts else case.files[name]
                message = (
                    f"{files} has {rows.height:,} row(s), from {row_named(name, rows[f'{name}_row'][0])}, for {named}, "
                    "of which the case holds no bid, requirement or result"
                )
                place = {column: places[column][0] for column in key if places[column].n_unique() == 1}
                if name in _SHOW_AN_AUCTION:
                    message += ", so an auction may have been left out"
                severity: Severity = "unchecked" if name in _SHOW_AN_AUCTION else "note"
                yield judge.remark(severity, "case", RULE, None, message, reference=name, **place)
