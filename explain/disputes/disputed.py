"""A dispute's replication, from a market's prices and payments. A market's explainer may name a subclass."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import ClassVar

from attrs import frozen

from dassa.engine.case.case import Case, Selection
from dassa.engine.contract import Market, PartRun, Payment, in_turn, market_named
from dassa.engine.judging.findings import Finding, lines_of
from dassa.engine.judging.judge import Fault
from dassa.engine.judging.summary import in_order
from dassa.explain.curves import Curve
from dassa.explain.disputes.corrections import parties_of, with_tables
from dassa.explain.disputes.dossier import Outcome, PriceChange
from dassa.explain.disputes.materiality import price_change
from dassa.explain.disputes.notice import Notice
from dassa.explain.disputes.resettlement import NOTHING_KNOWN, money_changes
from dassa.rules.book import Rulebook

_BORROWED = "This market's sources give no dispute procedure, so that of the draft System Services Code is used."


def _at_published_price(line: Payment) -> Payment:
    """The checks accept a line that follows from the right price, but where the price stands that is not enough."""
    moved = line.verdict == "agrees" and line.ours != line.due
    return line._replace(ours=line.due, verdict="differs" if moved else line.verdict)


@frozen(eq=False, slots=False)
class Version:
    """What is disputed of one case, under one rulebook."""

    market: Market

    @classmethod
    def of(cls, case: Case, book: Rulebook, selection: Selection) -> Version:
        return cls(market_named(book.market)(case, book, selection))

    @cached_property
    def shared(self) -> object:
        return self.market.prepare(in_turn, "audit")

    @cached_property
    def runs(self) -> list[PartRun]:
        return list(self.market.runs(self.shared))

    def findings(self, explained: Callable[[Fault], Finding]) -> list[Finding]:
        found = [explained(fault) for run in self.runs for fault in run.audited()]
        carried = [run.carried() for run in self.runs]
        found += [
            explained(each) for checks in self.market.case_checks(self.shared, carried) for each in checks.audited()
        ]
        return self.market.reconciled(found, self.shared, carried)


@frozen(eq=False, slots=False)
class Disputed:
    """`cases` and `books` hold the case as it stood, and then as corrected."""

    # Whether a notice that names no trading day leaves nothing to replicate. Otherwise it disputes the whole case.
    needs_a_day: ClassVar[bool] = False

    notice: Notice
    selection: Selection
    cases: tuple[Case, Case]
    books: tuple[Rulebook, Rulebook]
    # Whether it is treated as a pricing dispute, whatever the notice's label.
    reopens: bool
    explained: Callable[[Fault], Finding]

    def _under(self, books: tuple[Rulebook, ...]) -> list[Version]:
        return [Version.of(case, book, self.selection) for case, book in zip(self.cases, books, strict=True)]

    @cached_property
    def _versions(self) -> list[Version]:
        return self._under(self.books)

    def _price_changes(self, before: Version, after: Version) -> Iterator[PriceChange]:
        rules = before.market.book.on(self.notice.raised_on)
        corrected = {(each.place, each.name): each for run in after.runs for each in run.prices()}
        for was in (each for run in before.runs for each in run.prices()):
            now = corrected.get((was.place, was.name))
            change = price_change(rules, was.place, was.name, was.published, was.ours, now.ours if now else None)
            yield change.model_copy(update={"derivation": lines_of(now.working) if now and now.working else ()})

    def _replicated(self, before: Version, after: Version) -> Outcome:
        prices = tuple(self._price_changes(before, after))
        paid, due = ([each for run in version.runs for each in run.payments()] for version in (before, after))
        if not self.reopens and any(each.published not in (None, each.corrected) for each in prices):
            paid, due = ([_at_published_price(each) for each in lines] for lines in (paid, due))
        if not (paid or due):
            paid = due = [NOTHING_KNOWN]
        elif not self.reopens and self.notice.party not in (None, *(each.party for each in (*paid, *due))):
            due.append(NOTHING_KNOWN)
        return Outcome(prices=prices, lines=tuple(money_changes(paid, due, parties_of(self.cases[0]))))

    @cached_property
    def _brought_in(self) -> list[Finding]:
        """What the rules say of the inputs alone as corrected, and did not say before."""
        if self.cases[1] is self.cases[0]:
            return []
        before, after = (
            Version.of(with_tables(case, dict.fromkeys(case.published)), book, self.selection).findings(self.explained)
            for case, book in zip(self.cases, self.books, strict=True)
        )
        known = {(each.identity, each.rule) for each in before}
        return [each for each in after if (each.identity, each.rule) not in known]

    @cached_property
    def outcome(self) -> Outcome:
        slips = (f"With the corrections: {each.message}" for each in self._brought_in if each.severity != "breach")
        findings = [each for each in self._versions[0].findings(self.explained) if each.severity != "note"]
        update = {"findings": in_order(findings, self.books[0]), "cautions": (_BORROWED, *slips)}
        return self._replicated(*self._versions).model_copy(update=update)

    @cached_property
    def unlawful(self) -> dict[str, list[str]]:
        """By place, each breach that the corrections bring in. The market leaves out the inputs that were in breach."""
        said = [each.message for each in self._brought_in if each.severity == "breach"]
        places = [each.place for each in self.outcome.prices] + [each.place for each in self.outcome.lines]
        return dict.fromkeys(places, said) if said else {}

    def days(self) -> list[dt.date]:
        return self._versions[0].market.days()

    def repriced(self) -> list[dt.date] | None:
        """The days on which the corrections move a price, which may have no day; None if they move none."""
        moved = any(each.moved_by_corrections() for each in self._price_changes(*self._versions))
        return self.days() if moved else None

    def curve(self) -> Curve | None:
        return None

    def readings(self) -> list[str]:
        """Those that could bear on the test."""
        return list(self.books[0].readings)

    def under(self, reading: str, choice: str) -> Outcome:
        """Enough for the materiality test."""
        return self._replicated(*self._under(tuple(book.under(reading, choice) for book in self.books)))
