"""`dassa.explain_unit`: why a unit won what it did, and at what price."""

from __future__ import annotations

import datetime as dt

from dassa.api.inputs import Overlays, PathLike, Settings, open_case, select
from dassa.api.work import plan, tables_of
from dassa.engine.auction.audit import audit_auctions
from dassa.engine.auction.day import AuctionDay
from dassa.engine.clearing.solve import Solver
from dassa.engine.judge import Judge
from dassa.explain.unit import Explanation, auction_account
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted


def explain_unit(
    case: PathLike,
    *,
    unit: str,
    day: dt.date | str,
    period: int,
    service: str | None = None,
    direction: str | None = None,
    rules: Overlays = (),
    settings: Settings | None = None,
) -> Explanation:
    """Covers each auction of the period in which the unit took part. Raises InputError where there is none."""
    opened, book = open_case(case, rules, settings)
    selection = select(book, [day], [period], [service] if service else [], [direction] if direction else [])
    tables = next(tables_of(opened, plan(opened, selection)))
    auctions, solver = AuctionDay(tables, Judge(book.on(tables.day))), Solver()
    services = book.lists["service"]
    audits = sorted(
        audit_auctions(auctions, solver),
        key=lambda each: (services.index(each.key.service), each.key.direction != "up"),
    )
    accounts = tuple(filter(None, (auction_account(auctions, audit, unit, solver) for audit in audits)))
    if not accounts:
        units = tables["units"]["unit"].to_list()
        hint = "try another period or service" if unit in units else suggest(unit, units)
        hint = hint if unit in units or hint.endswith("?") else "`units` lists the units"
        raise InputError([Problem("--unit", f"{quoted(unit)} has no bid and no order for {selection}", hint)])
    return Explanation(unit=unit, trading_day=tables.day, period=period, auctions=accounts, files=dict(opened.files))
