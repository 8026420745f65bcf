"""`dassa.audit`: check a case's published results against the rules."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

from attrs import field, frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.contract import Options, market_named
from dassa.engine.judging.coverage import unknown_material
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.summary import Summary, summarise
from dassa.engine.judging.work import Work
from dassa.explain.curves import Curve
from dassa.explain.explainer import explainer_for, findings_of
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_market, select
from dassa.reports.audit import AuditReport, write_audit
from dassa.reports.folder import Spool
from dassa.rules.book import Rulebook
from dassa.rules.problems import InputError, Problem
from dassa.runner.resuming import Checkpoints
from dassa.runner.workers import Progress, Workers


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


class PartAudit(NamedTuple):
    findings: list[Finding]
    work: Work
    curves: list[Curve]
    carried: Any


def audit(
    case: PathLike,
    *,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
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
    opened, book = open_case(case, rules, settings, market=market, mapping=mapping)
    _require_published(opened)
    selection, options = select(book, days, periods, services), Options(z3 == "all", reduce, monitor)
    whole = open_market(opened, book, selection, options)
    parts = whole.parts()
    saved = Checkpoints.of(opened, book, parts, "audit", selection, options) if resume else None

    findings, curves, carried, work, certificates = [], [], [], Work(), Spool()
    with Workers(workers, scheduler, saved) as runner:
        shared = whole.prepare(runner, "audit")
        for part in runner("audit", partial(audit_part, book, options, shared), opened, parts, progress):
            findings += part.findings
            curves += part.curves
            carried.append(part.carried)
            work.add(part.work)
            certificates.add(part.work.certificates)
    for checks in whole.case_checks(shared, carried):
        findings += findings_of(checks)
        work.add(checks.work)
    counted, proved = sum(part.size for part in parts), certificates.lines - len(work.gaps)
    if options.z3_all and work.confirmed is None:
        work.confirmed = counted * all(each.severity != "unchecked" for each in findings)
    findings = [*whole.reconciled(findings, shared, carried), *unknown_material(opened, book)]
    if not (findings or work.auctions or work.ran.total() or any(opened.store.rows[name] for name in opened.published)):
        raise InputError([Problem(opened.name, "no rule applies to anything in the case or the selection")])
    summary, found = summarise(opened, book, selection, findings, whole.days(), work, counted, proved)
    return Audit(summary, found, AuditReport(opened, book, summary, found, work, curves, certificates), saved)


def audit_part(book: Rulebook, options: Options, shared: Any, case: Case, selection: Selection) -> PartAudit:
    run = market_named(book.market)(case, book, selection, options).run(shared)
    findings = findings_of(run)
    return PartAudit(findings, run.work, explainer_for(book.market).curves(run, findings), run.carried())


def _require_published(case: Case) -> None:
    records = [name for name, table in case.layout.tables.items() if table.alone and table.checked_in]
    says_none = any(case.layout.tables[name].may_be_empty for name in case.published)
    if not (says_none or any(case.store.rows[name] for name in (*case.published, *records))):
        tables = ", ".join(name for name, table in case.layout.tables.items() if table.stage)
        hint = f"add rows to any of {tables}; `dassa rerun` works results out from the inputs alone"
        raise InputError([Problem(case.name, "the case holds nothing published to audit", hint)])
