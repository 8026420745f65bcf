"""The traceability report of a rulebook."""

from __future__ import annotations

from pathlib import Path

from dassa.reports.rule_runs import read_runs
from dassa.reports.traceability import write_report
from dassa.rules.book import Rulebook


def write_traceability(book: Rulebook, out: Path, *, audit: Path | None = None, pdf: bool = True) -> list[str]:
    """Write the report as HTML, PDF and xlsx, with spec_traceability.csv. Returns warnings.

    `audit` is a folder that `dassa audit` wrote. Raises InputError where its findings cannot be read.
    """
    return write_report(book, None if audit is None else read_runs(audit), out, pdf=pdf)
