"""`dassa.explain_unit`: why a unit won what it did, at what price, and what it was paid."""

from __future__ import annotations

import datetime as dt
from itertools import islice

from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.auction.audit import audit_auctions
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.audit.auctions import chain_after
from dassa.engine.markets.dassa.audit.money import audit_money
from dassa.engine.markets.dassa.audit.pairings import follow_as_settled
from dassa.engine.markets.dassa.procedure.sheets import code_sheets
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.optimise.solve import Solver
from dassa.explain.markets.dassa.payments import is_settled
from dassa.explain.markets.dassa.unit import Explanation, auction_account
from dassa.explain.matters import MatterExplanation, matter_accounts
from dassa.pipeline.inputs import DASSA, Overlays, PathLike, Settings, open_case, open_rulebook, select
from dassa.pipeline.months import focus_on, monthly_scalars
from dassa.pipeline.neighbours import open_market
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted
from dassa.runner.parts import plan, tables_of

_MOST_ACCOUNTS = 500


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
    book = open_rulebook(rules)
    selection = select(book, [day], [period], [service] if service else [], [direction] if direction else [])
    opened, book = open_case(case, rules, settings, focus=focus_on(selection, book, and_later=False))
    parts = plan(opened, selection)
    if not parts:
        raise InputError(
            [Problem(opened.name, f"the case holds no auction for {selection}", "for a charge, use --matter")]
        )
    tables = next(tables_of(opened, parts))
    judge, solver, services = Judge(book.on(tables.day)), Solver(), book.lists["service"]
    auctions = AuctionDay(tables, judge)
    audits = sorted(
        audit_auctions(auctions, solver),
        key=lambda each: (services.index(each.key.service), each.key.direction != "up"),
    )
    scalars = monthly_scalars(opened, book, parts, needed=is_settled(tables))
    ledger = follow_as_settled(Ledger(chain_after(auctions, audits, solver), scalars))
    findings = audit_money(ledger, [fault.finding for each in audits for fault in each.all_faults()]).findings
    accounts = tuple(filter(None, (auction_account(ledger, audit, findings, unit) for audit in audits)))
    if not accounts:
        units = tables["units"]["unit"].to_list()
        hint = "try another period or service" if unit in units else suggest(unit, units)
        hint = hint if unit in units or hint.endswith("?") else "`units` lists the units"
        raise InputError([Problem("--unit", f"{quoted(unit)} has no bid and no order for {selection}", hint)])
    return Explanation(unit=unit, trading_day=tables.day, period=period, auctions=accounts, files=dict(opened.files))


def explain_matter(
    case: PathLike,
    *,
    matter: str | None = None,
    market: str = DASSA,
    day: dt.date | str | None = None,
    period: int | None = None,
    rules: Overlays = (),
    settings: Settings | None = None,
) -> MatterExplanation:
    """The rules applied to one unit, party or matter, or to all of a period. Raises InputError where there is none."""
    opened, book = open_case(case, rules, settings, market=market)
    selection = select(book, [day] if day else [], [period] if period else [])
    found = code_sheets(opened, book) if market == DASSA else open_market(opened, book, selection).sheets()
    selected = (sheet.select(selection) for sheet in found if isinstance(sheet, Worksheet))
    sheets = (sheet.about(matter) if matter else sheet for sheet in selected)
    if not (accounts := tuple(islice(matter_accounts(sheets, book), _MOST_ACCOUNTS + 1))):
        cause = (
            "the case has no row" + f" of {quoted(matter)}" * bool(matter) + f" for {selection}" * bool(str(selection))
        )
        raise InputError([Problem("--matter", cause, "give it as the case's tables or the findings name it")])
    if len(accounts) > _MOST_ACCOUNTS:
        raise InputError(
            [Problem("--matter", f"it has over {_MOST_ACCOUNTS} rows", "choose some with --day, --period or --matter")]
        )
    return MatterExplanation(
        title=", ".join(filter(None, (matter, str(selection)))) or opened.name,
        accounts=accounts,
        files=dict(opened.files),
        caveat=book.about.caveat,
    )
