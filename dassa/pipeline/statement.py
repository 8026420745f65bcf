"""`dassa.statement`: one party's payments and charges.

Nothing in it names, or comes from the lines of, another party.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import polars as pl
from attrs import field, frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.store import stacked
from dassa.engine.judging.terms import overrides_used
from dassa.explain.disputes.corrections import parties_of
from dassa.explain.explainer import explainer_for
from dassa.explain.statement import totals
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_market, select
from dassa.reports.folder import Folder
from dassa.reports.manifest import fingerprint
from dassa.reports.pages import write_page, write_pdf
from dassa.reports.sheets import write_workbook
from dassa.rules.book import Rulebook
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted
from dassa.runner.workers import Progress, Workers

_TEMPLATE = "statement.html.j2"
_DATED = {"By unit": "unit", "By day": "trading_day", "By month": "month"}
_UNDATED = {"By unit": "unit", "By kind": "kind"}
_SCREEN_LINES, _PRINT_LINES = 5000, 200


@frozen
class Statement:
    """`lines` has a row for each payment and charge, with its factors. Charges are negative."""

    party: str
    days: tuple[dt.date, ...]
    lines: pl.DataFrame
    _book: Rulebook = field(repr=False)

    def write(self, out: PathLike, *, pdf: bool = True) -> list[str]:
        """Write the statement as HTML, PDF and xlsx. Returns warnings, such as why there is no PDF."""
        party, days, lines, book = self.party, self.days, self.lines, self._book
        form = explainer_for(book.market).statement_form
        groups = _UNDATED if lines["trading_day"].has_nulls() else _DATED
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
        made_from = {"party": party, "rulebook": context["rulebook_hash"]}
        with Folder(Path(out), "statement-manifest.json", made_from) as folder:
            write_workbook({"Lines": lines, **sums}, folder.path("statement.xlsx"))
            write_page(folder.path("statement.html"), _TEMPLATE, **context, limit=_SCREEN_LINES)
            return write_pdf(folder.path("statement.pdf"), _TEMPLATE, **context, limit=_PRINT_LINES) if pdf else []


def statement(
    case: PathLike,
    *,
    party: str,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
    days: Iterable[dt.date | str] = (),
    workers: int = 1,
    progress: Progress | None = None,
) -> Statement:
    """Raises InputError where the case cannot be used or has no such party."""
    opened, book = open_case(case, rules, settings, market=market, mapping=mapping)
    if owners := set(parties_of(opened).values()):
        _require(party, owners, "`units` has no party")
    whole = open_market(opened, book, select(book, days))
    if not (parts := whole.parts()):
        raise InputError([Problem(opened.name, f"the case holds no {book.about.counts}")])
    with Workers(workers) as runner:
        shared = whole.prepare(runner, "payments")
        lines = stacked(list(runner("statement", partial(_lines, book, shared, party), opened, parts, progress)))
    if lines.is_empty() and not owners:
        paid = {each.party for run in whole.runs(shared) for each in run.payments()}
        _require(party, paid, "the case has no payment or charge for")
    return Statement(party, tuple(whole.days()), lines, book)


def _require(party: str, known: set[str], cause: str) -> None:
    if party not in known:
        raise InputError([Problem("--party", f"{cause} {quoted(party)}", suggest(party, sorted(known)[:200]))])


def _lines(book: Rulebook, shared: object, party: str, case: Case, selection: Selection) -> pl.DataFrame:
    return explainer_for(book.market).statement(open_market(case, book, selection).run(shared), party)
