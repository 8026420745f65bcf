"""A party's statement. Nothing in it names, or comes from the lines of, another party."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from dassa.engine.judging.terms import overrides_used
from dassa.explain.explainer import explainer_for
from dassa.explain.statement import totals
from dassa.reports.folder import Folder
from dassa.reports.manifest import fingerprint
from dassa.reports.pages import write_page, write_pdf
from dassa.reports.sheets import write_workbook
from dassa.rules.book import Rulebook

_DATED = {"By unit": "unit", "By day": "trading_day", "By month": "month"}
_UNDATED = {"By unit": "unit", "By kind": "kind"}
_SCREEN_LINES, _PRINT_LINES = 5000, 200


def write_statement(
    party: str, days: Sequence[dt.date], lines: pl.DataFrame, book: Rulebook, out: Path, *, pdf: bool
) -> list[str]:
    form, groups = explainer_for(book.market).statement_form, _UNDATED if lines["trading_day"].has_nulls() else _DATED
    sums = {title: totals(lines, [by], form.charges) for title, by in groups.items()}
    context = {
        "market": book.about.title,
        "form": form,
        "party": party,
        "days": days,
        "whole": totals(lines, [], form.charges).to_dicts(),
        "totals": {title: (groups[title], frame.to_dicts()) for title, frame in sums.items()},
        "counts": dict(lines["status"].value_counts().iter_rows()),
        "queries": lines.filter(pl.col("status").is_in(["differs", "unchecked"])),
        "lines": lines,
        "overrides": overrides_used(book, min(days, default=dt.date.max)),
        "amendments": book.amendments,
        "rulebook_hash": fingerprint(book.files),
    }
    with Folder(out, "statement-manifest.json", {"party": party, "rulebook": context["rulebook_hash"]}) as folder:
        write_workbook({"Lines": lines, **sums}, folder.path("statement.xlsx"))
        write_page(folder.path("statement.html"), "statement.html.j2", **context, limit=_SCREEN_LINES)
        return (
            write_pdf(folder.path("statement.pdf"), "statement.html.j2", **context, limit=_PRINT_LINES) if pdf else []
        )
