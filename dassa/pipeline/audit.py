"""`dassa.audit`: check a case's published results against the rules."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Literal

from attrs import field, frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.summary import Summary, Work, summarise
from dassa.engine.markets.dassa.audit.auctions import (
    audit_part,
    audit_register,
    audit_scalars,
    without_echoes,
)
from dassa.engine.markets.dassa.audit.factors import merge_common_factors
from dassa.engine.markets.dassa.audit.money import NEED_SCALARS
from dassa.engine.markets.dassa.audit.monitor import monitor_days
from dassa.engine.markets.dassa.audit.scope import unknown_tables, unplaced
from dassa.engine.markets.dassa.procedure.sheets import code_sheets
from dassa.explain.part import PartAudit
from dassa.explain.sheets import audit_market, audit_sheets
from dassa.pipeline.inputs import DASSA, Overlays, PathLike, Settings, open_case, select
from dassa.pipeline.months import monthly_scalars
from dassa.pipeline.neighbours import open_market
from dassa.reports.audit import AuditReport, write_audit
from dassa.reports.folder import Spool
from dassa.rules.book import Rulebook
from dassa.rules.problems import InputError, Problem
from dassa.runner.parts import Progress, is_long, plan
from dassa.runner.resuming import Checkpoints
from dassa.runner.workers import Crew


@frozen
class Audit:
    summary: Summary
    findings: tuple[Finding, ...]
    _report: AuditReport = field(repr=False)
    _checkpoints: Checkpoints | None = field(repr=False)

    @property
    def resumed(self) -> bool:
        """Whether some of the work was taken over from an interrupted run."""
        return bool(self._checkpoints and self._checkpoints.resumed)

    def write(self, out: PathLike, *, pdf: bool = True) -> list[str]:
        """Write the findings, the report and the manifest. Returns warnings, such as why there is no PDF."""
        warnings = write_audit(self._report, Path(out), pdf=pdf)
        if self._checkpoints:
            self._checkpoints.discard()
        return warnings


def audit(
    case: PathLike,
    *,
    market: str = DASSA,
    rules: Overlays = (),
    settings: Settings | None = None,
    days: Iterable[dt.date | str] = (),
    periods: Iterable[int] = (),
    services: Iterable[str] = (),
    z3: Literal["findings", "all"] = "findings",
    reduce: bool = True,
    monitor: bool = True,
    workers: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
    progress: Progress | None = None,
) -> Audit:
    """Raises InputError where the case cannot be used or holds nothing published."""
    if z3 not in ("findings", "all"):
        raise InputError([Problem("--z3", f"`{z3}` is not a choice", "use findings or all")])
    opened, book = open_case(case, rules, settings, market=market)
    _require_published(opened)
    selection = select(book, days, periods, services)
    if market != DASSA:
        return _audit_neighbour(opened, book, selection)
    parts = plan(opened, selection)
    audited_days = sorted({part.day for part in parts})

    whole = PartAudit()
    register: dict[object, Finding] = {}
    for day in audited_days:
        checked = audit_register(opened.on(day), book)
        # An entry that is in force for a month is still one fault.
        register |= {
            (finding.identity, finding.rule, finding.message): finding
            for finding in checked.findings
            if not selection.services or finding.service in selection.services
        }
        whole.add(PartAudit(ran=checked.ran, failed=checked.failed, compared=checked.compared))
    saved = Checkpoints(opened, book, "audit", selection, z3, reduce, monitor) if resume and is_long(parts) else None
    certificates = Spool()
    with Crew(workers, scheduler, saved) as crew:
        scalars = monthly_scalars(opened, book, parts, crew, needed=any(name in opened.files for name in NEED_SCALARS))
        job = partial(audit_part, book=book, scalars=scalars, z3_all=z3 == "all", reduce=reduce, monitor=monitor)
        for part in crew.work("audit", job, opened, parts, progress):
            whole.add(part)
            certificates.add(part.certificates)

    months = list({day.replace(day=1): day for day in audited_days}.values())
    for day in months:
        whole.add(audit_scalars(scalars, day, book, whole.scalar_changes))
    if whole.record_changes:
        whole.findings = without_echoes(
            whole.findings, opened, book, scalars.with_changes(whole.record_changes), months
        )

    sheets = chain(code_sheets(opened, book), monitor_days(whole, book))
    whole.add(audit_sheets(sheets, book, selection))

    zones = dict(opened.store.get("units").select("unit", "zone").iter_rows())
    merged = merge_common_factors(whole.findings, zones)
    findings = [*register.values(), *merged, *unplaced(opened, book, selection, audited_days)]
    proved = certificates.lines - len(whole.gaps)
    work = Work(
        len(whole.auctions),
        whole.confirmed,
        proved,
        whole.gaps,
        whole.ran,
        whole.failed,
        whole.compared,
        whole.suspended,
    )
    if not (parts or findings or whole.ran.total()):
        raise InputError([Problem(opened.name, "no rule applies to anything in the case or the selection")])
    summary, found = summarise(opened, book, selection, findings, audited_days, work)
    return Audit(summary, found, AuditReport(opened, book, summary, found, whole, certificates), saved)


def _audit_neighbour(case: Case, book: Rulebook, selection: Selection) -> Audit:
    market = open_market(case, book, selection)
    whole = audit_market(lambda other: market if other is book else open_market(case, other, selection), book)
    findings = [*whole.findings, *unknown_tables(case, book)]
    work = Work(market.count(), 0, 0, {}, whole.ran, whole.failed, whole.compared)
    summary, found = summarise(case, book, selection, findings, market.days(), work)
    if not (found or whole.ran.total()):
        raise InputError([Problem(case.name, "no rule applies to anything in the case or the selection")])
    return Audit(summary, found, AuditReport(case, book, summary, found, whole, Spool()), None)


def _require_published(case: Case) -> None:
    records = [name for name, table in case.layout.tables.items() if table.alone and table.checked_in]
    says_none = any(case.layout.tables[name].may_be_empty for name in case.published)
    if not (says_none or any(case.store.rows[name] for name in (*case.published, *records))):
        tables = ", ".join(name for name, table in case.layout.tables.items() if table.stage)
        hint = f"add rows to any of {tables}; `dassa rerun` works results out from the inputs alone"
        raise InputError([Problem(case.name, "the case holds nothing published to audit", hint)])
