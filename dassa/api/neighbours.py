"""The neighbouring markets' share of each public function. A DASSA case never comes here."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from pathlib import Path

import polars as pl
from attrs import frozen

from dassa.api.inputs import open_case
from dassa.engine.case.case import Case, Selection
from dassa.engine.findings import lines_of
from dassa.engine.markets import Market, Payment, Rows, market_named
from dassa.engine.summary import in_order
from dassa.explain.disputes.dossier import MoneyChange, Outcome
from dassa.explain.disputes.materiality import figure, price_change
from dassa.explain.disputes.notice import Notice
from dassa.explain.sheets import audit_sheets
from dassa.reports.folder import Folder
from dassa.reports.sheets import write_csv
from dassa.rules.book import Rulebook
from dassa.rules.language.values import digits, round_half_away
from dassa.rules.problems import InputError, Problem


def open_market(case: Case, book: Rulebook, selection: Selection) -> Market:
    market = market_named(book.market)(case, book, selection)
    dated = any(case.store.is_daily(name) for name in case.files)
    absent = selection.days - set(market.days())
    if absent or (str(selection) and not (dated and market.count())):
        raise InputError([Problem(case.name, f"the case holds nothing for {selection}")])
    return market


def published_tables(market: Market) -> tuple[dict[str, pl.DataFrame], list[str]]:
    tables, omissions = market.results()
    return {name: market.selection.apply(market.frame(name, rows)) for name, rows in tables.items()}, list(omissions)


def write_tables(folder: Folder, name: str, *, faults: bool) -> list[str]:
    """A market's synthetic case. Returns the faults planted."""
    kind = market_named(name)
    for table, rows in kind.example().items():
        _write_rows(rows, folder.path(f"{table}.csv"))
    opened, book = open_case(folder.staging, published=False, market=name)
    for table, frame in published_tables(kind(opened, book, Selection()))[0].items():
        if not folder.path(f"{table}.csv").exists():
            write_csv(frame, folder.path(f"{table}.csv"))
    if not faults:
        return []
    cells = {
        path.stem: pl.read_csv(path, infer_schema=False).to_dicts() for path in sorted(folder.staging.glob("*.csv"))
    }
    planted = kind.plant_faults(cells)
    for table, rows in cells.items():
        if rows:
            _write_rows(rows, folder.path(f"{table}.csv"))
    return planted


def _write_rows(rows: Rows, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows({k: digits(v) if isinstance(v, Fraction) else v for k, v in row.items()} for row in rows)


@frozen(eq=False, slots=False)
class DisputedMarket:
    """`cases` and `books` hold the case as it stood, and then as corrected."""

    notice: Notice
    selection: Selection
    cases: tuple[Case, Case]
    books: tuple[Rulebook, Rulebook]

    def _replicated(self, first: Rulebook, second: Rulebook) -> Outcome:
        before = open_market(self.cases[0], first, self.selection)
        after = open_market(self.cases[1], second, self.selection)
        corrected, prices = {each[:2]: each for each in after.prices()}, []
        for was in before.prices():
            now = corrected.get(was[:2])
            change = price_change(first.on(self.notice.raised_on), *was[:4], now.ours if now else None)
            prices.append(
                change.model_copy(update={"derivation": lines_of(now.working) if now and now.working else ()})
            )
        return Outcome(
            prices=tuple(prices), lines=tuple(payment_changes(list(before.payments()), list(after.payments())))
        )

    @cached_property
    def outcome(self) -> Outcome:
        book = self.books[0]
        found = audit_sheets(open_market(self.cases[0], book, self.selection).sheets(), book, self.selection).findings
        borrowed = "This market's sources give no dispute procedure, so that of the draft System Services Code is used."
        findings = in_order([each for each in found if each.severity != "note"], book)
        return self._replicated(*self.books).model_copy(update={"findings": findings, "cautions": (borrowed,)})

    def curve(self) -> None:
        return None

    def readings(self) -> list[str]:
        return list(self.books[0].readings)

    def under(self, reading: str, choice: str) -> Outcome:
        return self._replicated(*(book.under(reading, choice) for book in self.books))


def payment_changes(before: list[Payment], after: list[Payment]) -> Iterator[MoneyChange]:
    paid = {each[:4]: each.ours if each.published is None else each.published for each in before}
    due = {each[:4]: each.ours for each in after}
    if not (paid or due):
        # With nothing to go by, no change must not read as a change of nothing.
        paid = due = {("any period", "", "", "payment"): None}
    for line in sorted({*paid, *due}):
        was, now = paid.get(line, Fraction(0)), due.get(line, Fraction(0))
        if was is None or now is None or was != now:
            change = None if was is None or now is None else round_half_away(now - was, 2)
            place, unit, party, kind = line
            figures = {"before": figure(was), "after": figure(now), "change_eur": figure(change)}
            yield MoneyChange(place=place, unit=unit, party=party, kind=kind, through=kind, currency="EUR", **figures)
