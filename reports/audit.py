"""The files of an audit."""

from __future__ import annotations

import datetime as dt
import json
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import polars as pl
from attrs import frozen

from dassa import __version__
from dassa.engine.case.calendar import periods_in
from dassa.engine.case.case import PLACE, Case
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.summary import Summary
from dassa.engine.judging.terms import changes_by_case
from dassa.engine.judging.work import Work
from dassa.engine.optimise.checker import CERTIFICATES
from dassa.explain.curves import Curve
from dassa.reports.charts import chart_of
from dassa.reports.folder import Folder, Spool
from dassa.reports.manifest import fingerprint, provenance
from dassa.reports.pages import write_page, write_pdf
from dassa.reports.sheets import write_csv
from dassa.rules.book import Rulebook
from dassa.rules.language.values import digits

FINDINGS_FORMAT = 1
_SIGNS = "monitoring"
_LARGEST = 5
_STRUCTURE = (*PLACE, "parties", "concentration", "pivotal", "at_cap", "cap_share")
_CSV_COLUMNS = (
    *("severity", "stage", "rule", "clause", "trading_day", "period", "service", "direction", "unit"),
    *("published", "expected", "impact_eur", "readings", "message", "reference", "removed_by", "remedies"),
)


@frozen
class Limits:
    """How much a page shows. The findings files always hold everything."""

    findings: int
    in_full: int
    charts: int
    maps: int


# A browser slows past a few thousand findings; WeasyPrint, far sooner.
SCREEN, PRINT = Limits(3000, 3000, 600, 62), Limits(150, 25, 25, 7)


@frozen
class AuditReport:
    case: Case
    book: Rulebook
    summary: Summary
    findings: Sequence[Finding]
    work: Work
    curves: Sequence[Curve]
    certificates: Spool


def write_audit(report: AuditReport, out: Path, *, pdf: bool) -> list[str]:
    made_from = provenance(report.case, report.book, report.summary.selection, out)
    with Folder(out, "manifest.json", made_from) as folder:
        _write_findings(report, folder)
        report.certificates.copy_to(folder.path(CERTIFICATES))
        if report.work.structures:
            rows = [[_figure(row[name]) for name in _STRUCTURE] for row in report.work.structures]
            frame = pl.DataFrame(rows, schema=dict.fromkeys(_STRUCTURE, pl.String), orient="row")
            write_csv(frame, folder.path("monitoring.csv"), for_excel=True)
        write_page(folder.path("report.html"), "audit.html.j2", **_context(report, SCREEN))
        return write_pdf(folder.path("report.pdf"), "audit.html.j2", **_context(report, PRINT)) if pdf else []


def _write_findings(report: AuditReport, folder: Folder) -> None:
    summary = json.dumps(report.summary.model_dump(mode="json"), indent=1)
    with folder.path("findings.json").open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{{"format": {FINDINGS_FORMAT}, "summary": {summary}, "findings": [')
        file.writelines(f"{',' * bool(index)}\n{each.model_dump_json()}" for index, each in enumerate(report.findings))
        file.write("\n]}\n")
    rows = [[_cell(getattr(finding, name)) for name in _CSV_COLUMNS] for finding in report.findings]
    frame = pl.DataFrame(rows, schema=dict.fromkeys(_CSV_COLUMNS, pl.String), orient="row")
    write_csv(frame, folder.path("findings.csv"), for_excel=True)


def _cell(value: object) -> str | None:
    return ("; ".join(value) or None) if isinstance(value, tuple) else None if value is None else str(value)


def _figure(value: object) -> str | None:
    return digits(value) if isinstance(value, Fraction) else _cell(value)


def anchor(auction: Sequence[Any]) -> str:
    return "a-" + "-".join(str(part) for part in auction if part is not None)


def _context(report: AuditReport, limits: Limits) -> dict[str, Any]:
    book, findings = report.book, report.findings
    # The monitor's signs have a table of their own, so that they do not bury the findings.
    signs = Counter(each.rule for each in findings if each.stage == _SIGNS)
    findings = [each for each in findings if each.stage != _SIGNS]
    shown = list(findings[: limits.findings])
    numbers: dict[tuple[Any, ...], list[int]] = {}
    for number, finding in enumerate(shown, 1):
        for auction in finding.auctions():
            numbers.setdefault(auction, []).append(number)
    curves = {tuple(curve.key): curve for curve in report.curves}
    in_full = [each for each in shown[: limits.in_full] if limits is SCREEN or each.severity != "note"]
    charted = [key for key in dict.fromkeys(each.auction for each in in_full) if key in curves][: limits.charts]
    breaches = [(number, each) for number, each in enumerate(findings, 1) if each.severity == "breach"]
    return {
        "case": report.case,
        "book": book,
        "summary": report.summary,
        "case_changes": changes_by_case(report.summary.overrides),
        "rules": {placed.rule.id: placed.rule for placed in book.rules},
        "findings": shown,
        "in_full": len(in_full),
        "not_shown": len(findings) - len(shown),
        "largest": sorted(breaches, key=lambda pair: -Fraction(pair[1].impact_eur or 0))[:_LARGEST],
        "curable": sum(bool(finding.removed_by) for finding in findings),
        "relied": {reading.name for reading in report.summary.readings},
        "numbers": numbers,
        "charts": {key: (curves[key], chart_of(curves[key])) for key in charted},
        "maps": _maps(report, limits),
        "signs": signs,
        "day_signs": [each for each in report.findings if each.stage == _SIGNS and not each.period][: limits.findings],
        "concentrated": sorted(report.work.structures, key=lambda row: -row["concentration"])[: 2 * _LARGEST],
        "anchor": anchor,
        "version": __version__,
        "rulebook_hash": fingerprint(book.files),
    }


def _maps(report: AuditReport, limits: Limits) -> list[dict[str, Any]]:
    """For each day, each product's row of periods, marked with its gravest finding."""
    book = report.book
    if not report.work.auctions:
        return []
    marks: dict[tuple[Any, ...], str] = dict.fromkeys(report.work.auctions, "holds")
    findings = (each for each in reversed(report.findings) if each.stage != _SIGNS)
    marks |= {key: each.severity for each in findings for key in each.auctions() if None not in key}
    troubled = {key[0] for key, mark in marks.items() if mark in ("breach", "unchecked")}
    days: list[dt.date] = sorted(report.summary.trading_days, key=lambda day: day not in troubled)[: limits.maps]
    products = [(service, direction) for service in book.lists["service"] for direction in book.lists["direction"]]
    maps = []
    for day in sorted(days):
        periods = range(1, periods_in(day, book.on(day)) + 1)
        rows = {
            " ".join(product): [(key, marks.get(key)) for key in ((day, period, *product) for period in periods)]
            for product in products
        }
        maps.append({"day": day, "periods": periods, "rows": rows})
    return maps
