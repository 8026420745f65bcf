"""What an audit covers, and the published material that it cannot place."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

from attrs import evolve

from dassa.engine.auction.day import names_auctions
from dassa.engine.case.case import Case
from dassa.engine.findings import Finding
from dassa.engine.judge import Fault, Judge
from dassa.engine.market import KEY
from dassa.engine.naming import listed
from dassa.rules.book import Rulebook
from dassa.rules.problems import quoted

_RULE = "audit.published-in-full"
# Tables whose rows count only for a known unit, with the stages that read each.
_READ_BY = {
    "self_lapses": ("settlement", "commitments", "rad"),
    "responses": ("settlement", "rad"),
    "forecast_lapses": ("settlement",),
    "incidents": ("settlement", "rad"),
    "history": ("settlement",),
    "published_scalars": ("settlement",),
}


def with_known_units(case: Case, book: Rulebook) -> Case:
    """Where bids are withheld, the known units are those that have a bid or an order in the case."""
    days = case.store.days("bids", "trade_orders")
    if not any(book.on(day).value("bids_withheld") for day in days):
        return case
    units = {unit for day in days for name in ("bids", "trade_orders") for unit in case.store.get(name, day)["unit"]}
    return evolve(case, known_units=tuple(sorted(units)))


def unknown_tables(case: Case, book: Rulebook) -> list[Finding]:
    judge = Judge(book.on(dt.date.max))
    messages = (f"the published table {quoted(label)} is not one that is known" for label in case.unknown_published)
    return [judge.remark("unchecked", "case", _RULE, None, message).finding for message in messages]


def unplaced(case: Case, book: Rulebook, days: Sequence[dt.date]) -> list[Finding]:
    judge = Judge(book.on(min(days, default=dt.date.max)))
    faults = [Fault(finding) for finding in unknown_tables(case, book)]
    for name in case.published:
        table = case.layout.tables[name]
        if table.belongs_to:
            link = case.layout.tables[table.belongs_to].key[0]
            if strays := listed(map(quoted, sorted(set(case.store.get(name)[link])))):
                message = f"`{name}` has results for {strays}, which `{table.belongs_to}` does not hold"
                faults.append(judge.remark("unchecked", table.stage, _RULE, None, message))
    if case.known_units is not None:
        message = "other parties' bids are withheld, so whatever is published of their units is unchecked"
        faults.append(judge.remark("unchecked", "case", "withheld.explains", None, message))
    keyed = [name for name in case.files if names_auctions(name) and set(KEY) <= set(case.store.get(name).columns)]
    held = {day.replace(day=1) for day in case.store.days(*keyed)}
    if months := sorted(set(case.store.get("published_scalars")["month"]) - held):
        named = listed(f"{month:%Y-%m}" for month in months)
        message = f"`published_scalars` has {named}, of which the case holds no auction"
        faults.append(judge.remark("unchecked", "settlement", _RULE, None, message))
    faults += _strangers(case, judge)
    if "published_payments" in case.files:
        # A factor that is not given matters only to a line that needs it, and that line says so.
        faults += [each for each in judge.row("penalty_factors", {}) if each.severity != "unchecked"]
    return [fault.finding for fault in faults]


def _strangers(case: Case, judge: Judge) -> Iterator[Fault]:
    """A row for a unit that is not known may be a known unit's, misspelt, and would then change its money."""
    in_scope = {case.layout.tables[name].stage for name in case.published}
    known = set(case.store.get("units")["unit"])
    for name, stages in _READ_BY.items():
        if name in case.files and (stage := next((each for each in stages if each in in_scope), None)):
            frames = [case.rows(name), *(case.rows(name, day) for day in case.store.days(name))]
            units = {unit for frame in frames for unit in frame["unit"].unique()}
            if strangers := listed(map(quoted, sorted(units - known))):
                message = (
                    f"`{name}` has rows for {strangers}, which `units` does not hold, so their effect is not known"
                )
                yield judge.remark("unchecked", stage, _RULE, None, message)
