"""Settlement from the awards as published and from the right ones, and the choice between them for an audit."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from dassa.engine.judge import Judge, UncheckableError
from dassa.engine.markets import Market
from dassa.engine.markets.capacity.awards import AWARDS, Awards
from dassa.engine.markets.capacity.charges import CHARGES, OBLIGATIONS, period_lines
from dassa.engine.markets.capacity.holdings import Holdings, Line, holding
from dassa.engine.worksheet import Worksheet
from dassa.rules.language.interpret import Facts

# Each kind of line, with its published table and the result that it is worked out to.
LINES = {
    "payment": ("published_capacity_payments", "due_eur"),
    "obligation": (OBLIGATIONS, "obligation_mwh"),
    "delivered": (CHARGES, "due_eur"),
    "undelivered": (CHARGES, "due_eur"),
}
Ledger = Mapping[tuple[Any, ...], Line]


class Settlement:
    """Works out only what these `stages` need."""

    def __init__(
        self,
        market: Market,
        terms: Facts,
        units: Mapping[str, Facts],
        awards: Awards | UncheckableError,
        stages: Collection[str],
    ) -> None:
        self._market, self._terms, self._units, self._awards = market, terms, units, awards
        self._year = terms["year_starts"], terms["year_ends"]
        self._given, self._stages = AWARDS in market.case.files, stages

    def _unknown(self, why: str) -> Holdings:
        bidders = (row["unit"] for row in self._market.rows("offers"))
        return Holdings(self._market, self._terms, (), dict.fromkeys(bidders, f"its award is not known, as {why}"))

    def _rerun(self, price: Fraction | None = None) -> Holdings:
        awards = self._awards
        if isinstance(awards, UncheckableError):
            return self._unknown(awards.cause)
        try:
            cleared = awards.right()
        except UncheckableError as error:
            return self._unknown(error.cause)
        price = awards.auction.price if price is None else price
        held = (
            holding("offers", step.facts, mw, awards.auction.award_price(step, price), *self._year)
            for step, mw in cleared.items()
        )
        return Holdings(self._market, self._terms, held, {})

    @cached_property
    def _holdings(self) -> tuple[Holdings, Holdings]:
        """As published, and as they should be."""
        if not self._given:
            return self._rerun(
                self._awards.published_price if isinstance(self._awards, Awards) else None
            ), self._rerun()
        rows = self._market.rows(AWARDS)
        held = (
            holding(AWARDS, row, row["cleared_mw"], row["awarded_price_eur"], *self._year)
            for row in rows
            if row["cleared_mw"]
        )
        return Holdings(self._market, self._terms, held, {}), self._rerun()

    def _ledger(self, holdings: Holdings, *, as_published: bool) -> Ledger:
        holders = {unit for each in (*self._holdings, holdings) for unit in each.units}
        lines = list(holdings.payments(self._units, holders)) if "payments" in self._stages else []
        if "obligations" in self._stages or "charges" in self._stages:
            lines += period_lines(holdings, self._units, holders, as_published=as_published)
        return {(line.subject, line.day, line.facts.get("period"), line.facts["unit"]): line for line in lines}

    @cached_property
    def published(self) -> Ledger:
        return self._ledger(self._holdings[0], as_published=True)

    @cached_property
    def right(self) -> Ledger:
        return self._ledger(self._holdings[1], as_published=False)

    @cached_property
    def _in_doubt(self) -> Ledger:
        why = f"the figure does not fit the re-run's awards, others may tie with them, and the case has no `{AWARDS}`"
        return self._ledger(self._unknown(why), as_published=True)

    def value(self, line: Line) -> Fraction | None:
        return self._market.book.on(line.day)[line.subject].number(LINES[line.subject][1], line.facts)

    def _holds(self, line: Line) -> bool:
        return Judge(self._market.book.on(line.day)).holds(f"published_{line.subject}", line.facts)

    def _moved(self, key: tuple[Any, ...]) -> Fraction | None:
        """What a wrong obligation does to its period's charges."""
        moved = Fraction(0)
        for kind in self._market.book.lists["kind"]:
            wrong, right = (self.value(ledger[kind, *key[1:]]) for ledger in (self.published, self.right))
            if wrong is None or right is None:
                return None
            moved += abs(wrong - right)
        return moved

    def selected(self) -> Iterator[tuple[tuple[Any, ...], Line]]:
        """A selection of days takes in their months' payments."""
        selection = self._market.selection
        months = {day.replace(day=1) for day in selection.days}
        for key, line in self.published.items():
            if selection.covers(line.facts) and (not months or line.day.replace(day=1) in months):
                yield key, line

    def sheets(self) -> Iterator[Worksheet]:
        if "payments" in self._stages:
            holdings = self._holdings[0] if self._given else self._unknown(f"the case has no `{AWARDS}`")
            yield Worksheet("holder", self._year[0], list(holdings.holders(self._units)))
        for key, first in self.selected():
            table, result = LINES[first.subject]
            line, checked = first, table in self._market.case.files
            if checked and not self._holds(line):
                line = self.right[key] if self._holds(self.right[key]) else line if self._given else self._in_doubt[key]
                if line.subject == "obligation":
                    line = line._replace(facts={**line.facts, "moved_eur": self._moved(key)})
            yield line.sheet(result, checked=checked)
