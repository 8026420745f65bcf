"""Settlement from the awards as published and from the right ones, and the choice between them for an audit."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from dassa.engine.contract import PartRun
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.capacity.awards import AWARDS, Awards
from dassa.engine.markets.capacity.charges import CHARGES, OBLIGATIONS, period_lines
from dassa.engine.markets.capacity.holdings import Holdings, Line, holding, to_the_cent
from dassa.engine.markets.capacity.register import Register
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
        market: PartRun,
        terms: Facts,
        units: Mapping[str, Facts],
        awards: Awards | UncheckableError,
        stages: Collection[str],
    ) -> None:
        self._market, self._terms, self._units, self._awards = market, terms, units, awards
        self._year = terms["year_starts"], terms["year_ends"]
        self._given, self._stages = AWARDS in market.case.files, stages
        self._register = Register(market, terms, units)

    def _unknown(self, why: str) -> Holdings:
        bidders = (row["unit"] for row in self._market.rows("offers"))
        return Holdings(self._market, self._terms, (), dict.fromkeys(bidders, f"its award is not known, as {why}"))

    def _rerun(self, price: Fraction | None = None) -> Holdings:
        awards = self._awards
        if isinstance(awards, UncheckableError):
            return self._unknown(awards.cause)
        price = awards.auction.price if price is None else price
        try:
            held = [
                holding("offers", step.facts, mw, awards.auction.award_price(step, price), *self._year)
                for step, mw in awards.right().items()
            ]
        except UncheckableError as error:
            return self._unknown(error.cause)
        return Holdings(self._market, self._terms, held, {})

    @cached_property
    def _awarded(self) -> tuple[Holdings, Holdings]:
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

    @cached_property
    def unlawful(self) -> tuple[set[str], set[str]]:
        """The register's trades that are left out of what is right, and those that leave it in doubt."""
        return self._register.unlawful(self._awarded[1])

    @cached_property
    def _holdings(self) -> tuple[Holdings, Holdings]:
        (published, right), (void, doubted), rows = self._awarded, self.unlawful, self._register.rows
        return published.with_entries(rows), right.with_entries([r for r in rows if r["entry"] not in void], doubted)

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
    def _may_tie(self) -> Holdings:
        why = f"the figure does not fit the re-run's awards, others may tie with them, and the case has no `{AWARDS}`"
        return self._unknown(why).with_entries(self._register.rows)

    @cached_property
    def _in_doubt(self) -> Ledger:
        return self._ledger(self._may_tie, as_published=True)

    def value(self, line: Line) -> Fraction | None:
        value = self._market.book.on(line.day)[line.subject].number(LINES[line.subject][1], line.facts)
        return value if line.subject == "obligation" else to_the_cent(value)

    def holds(self, line: Line) -> bool:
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
        if "register" in self._stages and (rows := self._register.rows):
            published, right = (each.with_entries(rows) for each in self._awarded)
            yield from self._register.sheets(published, right, published if self._given else self._may_tie)
        for key, first in self.selected():
            table, result = LINES[first.subject]
            line, checked = first, table in self._market.case.files
            if checked and not self.holds(line):
                line = self.right[key] if self.holds(self.right[key]) else line if self._given else self._in_doubt[key]
                if line.subject == "obligation":
                    line = line._replace(facts={**line.facts, "moved_eur": self._moved(key)})
            yield line.sheet(result, checked=checked)
