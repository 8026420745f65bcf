"""The neighbouring markets' share of each public function. A DASSA case never comes here."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.case.read import frames_of
from dassa.engine.contract import PartRun, Payment, market_named
from dassa.engine.judging.checks import judged
from dassa.engine.judging.findings import Finding, lines_of
from dassa.engine.judging.summary import in_order
from dassa.engine.judging.work import Work
from dassa.explain.disputes.corrections import with_tables
from dassa.explain.disputes.dossier import MoneyChange, Outcome, PriceChange
from dassa.explain.disputes.materiality import figure, price_change
from dassa.explain.disputes.notice import Notice
from dassa.explain.explainer import Explainer
from dassa.rules.book import Rulebook
from dassa.rules.language.values import round_half_away


def open_market(case: Case, book: Rulebook, selection: Selection) -> PartRun:
    market = market_named(book.market)(case, book, selection)
    market.parts()
    return market.run()


@frozen(eq=False, slots=False)
class DisputedMarket:
    """`cases` and `books` hold the case as it stood, and then as corrected."""

    notice: Notice
    selection: Selection
    cases: tuple[Case, Case]
    books: tuple[Rulebook, Rulebook]
    # Whether it is treated as a pricing dispute, whatever the notice's label.
    reopens: bool

    def _markets(self, books: Iterable[Rulebook]) -> list[PartRun]:
        return [open_market(case, book, self.selection) for case, book in zip(self.cases, books, strict=True)]

    def _prices(self, before: PartRun, after: PartRun) -> Iterator[PriceChange]:
        corrected = {each[:2]: each for each in after.prices()}
        for was in before.prices():
            now = corrected.get(was[:2])
            change = price_change(before.book.on(self.notice.raised_on), *was[:4], now.ours if now else None)
            yield change.model_copy(update={"derivation": lines_of(now.working) if now and now.working else ()})

    def _replicated(self, before: PartRun, after: PartRun) -> Outcome:
        prices, paid, due = tuple(self._prices(before, after)), list(before.payments()), list(after.payments())
        if not self.reopens and any(each.published not in (None, each.corrected) for each in prices):
            # With no amounts published, a market takes each line to follow from the published prices.
            unpaid = open_market(_without_amounts(after.case), after.book, self.selection)
            due = [each._replace(ours=each.published) for each in unpaid.payments()]
        if not self.reopens and self.notice.party not in (None, *(each.party for each in (*paid, *due))):
            due.append(Payment("any period", "", "", "payment", None, None))
        return Outcome(prices=prices, lines=tuple(payment_changes(paid, due)))

    @cached_property
    def _versions(self) -> list[PartRun]:
        return self._markets(self.books)

    def _audit(self, market: PartRun) -> list[Finding]:
        return [Explainer().finding(each) for each in judged(market.checks(), market.book, self.selection, Work())]

    @cached_property
    def _brought_in(self) -> list[Finding]:
        """What the rules say of the inputs alone as corrected, and did not say before."""
        if self.cases[1] is self.cases[0]:
            return []
        before, after = (
            self._audit(open_market(with_tables(case, dict.fromkeys(case.published)), book, self.selection))
            for case, book in zip(self.cases, self.books, strict=True)
        )
        known = {(each.identity, each.rule) for each in before}
        return [each for each in after if (each.identity, each.rule) not in known]

    @cached_property
    def outcome(self) -> Outcome:
        borrowed = "This market's sources give no dispute procedure, so that of the draft System Services Code is used."
        slips = (f"With the corrections: {each.message}" for each in self._brought_in if each.severity != "breach")
        findings = in_order([each for each in self._audit(self._versions[0]) if each.severity != "note"], self.books[0])
        update = {"findings": findings, "cautions": (borrowed, *slips)}
        return self._replicated(*self._versions).model_copy(update=update)

    @cached_property
    def unlawful(self) -> dict[str, list[str]]:
        """By place, each breach that the corrections bring in. The market leaves out the inputs that were in breach."""
        said = [each.message for each in self._brought_in if each.severity == "breach"]
        places = [each.place for each in self.outcome.prices] + [each.place for each in self.outcome.lines]
        return dict.fromkeys(places, said) if said else {}

    def days(self) -> list[dt.date]:
        return self._versions[0].days()

    def repriced(self) -> list[dt.date] | None:
        """The days on which the corrections move a price, which may have no day; None if they move none."""
        return self.days() if any(each.moved_by_corrections() for each in self._prices(*self._versions)) else None

    def curve(self) -> None:
        return None

    def readings(self) -> list[str]:
        return list(self.books[0].readings)

    def under(self, reading: str, choice: str) -> Outcome:
        return self._replicated(*self._markets(book.under(reading, choice) for book in self.books))


def _without_amounts(case: Case) -> Case:
    tables: dict[str, list[pl.DataFrame] | None] = {}
    for name in case.published:
        for heading, column in case.layout.columns(name).items():
            if heading.startswith("amount"):
                blanked = (
                    each.with_columns(pl.when(False).then(heading).alias(heading)) for each in frames_of(case, name)
                )
                tables[name] = list(blanked) if column.optional else None
    return with_tables(case, tables)


def payment_changes(before: list[Payment], after: list[Payment]) -> Iterator[MoneyChange]:
    paid = {each[:4]: each.ours if each.published is None else each.published for each in before}
    # A unit keeps the party that it had, so that claiming another's unit does not show its money.
    owners = {each.unit: each.party for each in before}
    due = {(each.place, each.unit, owners.get(each.unit, each.party), each.kind): each.ours for each in after}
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
