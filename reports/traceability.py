"""The regulator's traceability report: from each provision to its rules, and from each rule to its source."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

from dassa import __version__
from dassa.engine.judging.terms import overrides_used
from dassa.reports.folder import Folder
from dassa.reports.manifest import fingerprint
from dassa.reports.pages import write_page, write_pdf
from dassa.reports.rule_runs import AuditRuns
from dassa.reports.sheets import write_workbook
from dassa.reports.traceability_entries import rule_entries, users, value_entries
from dassa.reports.traceability_sheets import sheets
from dassa.rules.book import Rulebook
from dassa.rules.schema import Status
from dassa.rules.traceability import STATES, Coverage, citations, coverage, traceability_csv

_TEMPLATE = "traceability.html.j2"
_OUTPUTS = ("spec_traceability.csv", "traceability.xlsx", "traceability.html", "traceability.pdf")


def write_report(book: Rulebook, audit: AuditRuns | None, out: Path, *, pdf: bool) -> list[str]:
    provisions, rules, digest = coverage(book), rule_entries(book, audit), fingerprint(book.files)
    values, warnings = value_entries(book, rules), _doubts(audit, digest)
    listed = {each.provision.clause for each in provisions}
    in_force = {each.rule.id: each for each in rules if each.in_force}
    context = {
        "book": book,
        "version": __version__,
        "rulebook_hash": digest,
        "overrides": overrides_used(book, book.change_days[-1]),
        "states": STATES,
        "provisions": provisions,
        "by_source": _by_source(book, provisions),
        "listed": listed,
        "unlisted": {clause: cited for clause, cited in sorted(citations(book).items()) if clause not in listed},
        "rules": rules,
        "in_force": in_force,
        "statuses": (*get_args(Status), "replaced"),
        "rule_counts": Counter((each.status, each.kind) for each in rules),
        "values": values,
        "users": {name: users(name, rules) for name in book.readings},
        "audit": audit,
        "doubts": warnings,
        "strangers": sorted({*audit.findings, *(audit.runs or ())} - {*in_force}) if audit else [],
    }
    about = [
        *(("Market", book.market), ("Rulebook SHA-256", digest), ("Written by", f"dassa-audit {__version__}")),
        *((name, f"{each.publisher}, {each.title}, {each.issued}") for name, each in book.sources.items()),
        *(("Overlay", each) for each in book.amendments),
        *(("Overridden", f"{name} = {each.text}") for name, each in book.overrides.items()),
        *([("Audit of", audit.case)] if audit else []),
        *(("Warning", each) for each in warnings),
    ]
    with Folder(out, "traceability-manifest.json", {"market": book.market, "rulebook": digest}) as folder:
        csv, workbook, page, printed = map(folder.path, _OUTPUTS)
        csv.write_text(traceability_csv(book), encoding="utf-8", newline="\n")
        write_workbook(sheets(book, about, provisions, rules, values, audited=audit is not None), workbook)
        write_page(page, _TEMPLATE, **context)
        return [*warnings, *(write_pdf(printed, _TEMPLATE, **context) if pdf else [])]


def _by_source(book: Rulebook, provisions: Sequence[Coverage]) -> dict[str, list[Coverage]]:
    grouped = defaultdict(list)
    for each in provisions:
        grouped[each.provision.clause.partition("-")[0]].append(each)
    return {source: grouped[source] for source in (*book.sources, *grouped) if source in grouped}


def _doubts(audit: AuditRuns | None, digest: str) -> list[str]:
    if audit is None:
        return []
    doubts = []
    if not audit.rulebook:
        doubts.append("The audit's manifest.json is missing or unreadable, so the rulebook that it used is not known.")
    elif audit.rulebook != digest:
        doubts.append(
            f"The audit used another rulebook ({audit.rulebook[:12]}, where this one is {digest[:12]}), "
            "so its counts may be of rules that read differently."
        )
    if audit.runs is None:
        doubts.append("The audit kept no count of how often each check ran, so only its findings are counted.")
    return doubts
