"""Settlement from the awards as published and from the right ones, and the choice between them for an audit."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from dassa.engine.contract import PartRun, Payment
from dassa.engine.judging.judge import Judge, UncheckableError
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.capacity.awards import AWARDS, Awards
from dassa.engine.markets.capacity.charges import Losses, period_lines, published_losses
from dassa.engine.markets.capacity.holdings import Holdings, holding
from dassa.engine.markets.capacity.lines import LINES, Line
from dassa.engine.markets.capacity.register import Register
from dassa.engine.markets.figures import money_moved, to_the_cent, with_verdict
from dassa.rules.language.interpret import Facts

_KINDS = {"payment": "capacity payment", "delivered": "delivered charge", "undelivered": "undelivered charge"}
# A line's subject, day, period and unit.
Key = tuple[str, dt.date, int | None, str]
Ledger = Mapping[Key, Line]


class AsPublished(NamedTuple):
    """What a day's checks rest on. `losses` are those at the start of each day."""

    holdings: Holdings
    holders: Collection[str]
    losses: Mapping[dt.date, Losses]


class Settlement:
    """Works out only what these `stages` need."""

    def __init__(self, run: PartRun, terms: Facts, awards: Awards | UncheckableError, stages: Collection[str]) -> None:
        self._run, self._terms, self._awards = run, terms, awards
        self._year = terms["year_starts"], terms["year_ends"]
        self._given, self._stages = AWARDS in run.case.files, stages
        self._register = Register(run, terms)

    def _unknown(self, why: str) -> Holdings:
        bidders = (row["unit"] for row in self._run.rows("offers"))
        return Holdings(self._run.book, self._terms, (), dict.fromkeys(bidders, f"its award is not known, as {why}"))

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
        return Holdings(self._run.book, self._terms, held, {})

    @cached_property
    def _awarded(self) -> tuple[Holdings, Holdings]:
        """As published, and as they should be."""
        if not self._given:
            price = self._awards.published_price if isinstance(self._awards, Awards) else None
            return self._rerun(price), self._rerun()
        rows = (row for row in self._run.rows(AWARDS) if row["cleared_mw"])
        held = (holding(AWARDS, row, row["cleared_mw"], row["awarded_price_eur"], *self._year) for row in rows)
        return Holdings(self._run.book, self._terms, held, {}), self._rerun()

    @cached_property
    def unlawful(self) -> tuple[set[str], set[str]]:
        """The register's trades that are left out of what is right, and those that leave it in doubt."""
        return self._register.unlawful(self._awarded[1])

    @cached_property
    def _holdings(self) -> tuple[Holdings, Holdings]:
        (published, right), (void, doubted), rows = self._awarded, self.unlawful, self._register.rows
        return published.with_entries(rows), right.with_entries([r for r in rows if r["entry"] not in void], doubted)

    def _holders(self, *others: Holdings) -> set[str]:
        return {unit for each in (*self._holdings, *others) for unit in each.units}

    def as_published(self) -> AsPublished:
        return AsPublished(self._holdings[0], self._holders(), dict(published_losses(self._run)))

    def _ledger(self, holdings: Holdings, *, as_published: bool) -> Ledger:
        run, holders = self._run, self._holders(holdings)
        lines = list(holdings.payments(run, holders)) if "payments" in self._stages else []
        if "obligations" in self._stages or "charges" in self._stages:
            lines += period_lines(run, holdings, holders, Losses(run), as_published=as_published)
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
        value = self._run.book.on(line.day)[line.subject].number(LINES[line.subject][1], line.facts)
        return value if line.subject == "obligation" else to_the_cent(value)

    def _holds(self, line: Line) -> bool:
        return Judge(self._run.book.on(line.day)).holds(f"published_{line.subject}", line.facts)

    def _moved(self, key: Key) -> Fraction | None:
        """What a wrong obligation does to its period's charges."""
        keys = [(kind, *key[1:]) for kind in self._run.book.lists["kind"]]
        return money_moved(*([self.value(ledger[each]) for each in keys] for ledger in (self.published, self.right)))

    def _selected(self) -> Iterator[tuple[Key, Line]]:
        """A selection of days takes in their months' payments."""
        selection = self._run.selection
        months = {day.replace(day=1) for day in selection.days}
        for key, line in self.published.items():
            if selection.covers(line.facts) and (not months or line.day.replace(day=1) in months):
                yield key, line

    def sheets(self, passed: Collection[dt.date] = ()) -> Iterator[Worksheet]:
        if "register" in self._stages and (rows := self._register.rows):
            published, right = (each.with_entries(rows) for each in self._awarded)
            yield from self._register.sheets(published, right, published if self._given else self._may_tie)
        for key, line in self._selected():
            if line.subject == "payment" or line.day not in passed:
                yield self._audited(key).sheet(self._run.case)

    def _audited(self, key: Key) -> Line:
        """A figure passes if it follows from the published awards, or from the right ones."""
        line = self.published[key]
        if LINES[line.subject][0] not in self._run.case.files or self._holds(line):
            return line
        line = self.right[key] if self._holds(self.right[key]) else line if self._given else self._in_doubt[key]
        moved = {"moved_eur": self._moved(key)} if line.subject == "obligation" else {}
        return line._replace(facts={**line.facts, **moved})

    def payments(self) -> Iterator[Payment]:
        for key, line in self._selected():
            monthly, facts = line.subject == "payment", line.facts
            # A dispute about a day or a period is not about its month's payment.
            if line.subject in _KINDS and not (monthly and str(self._run.selection)):
                paid = Fraction(facts["amount_eur"]) if LINES[line.subject][0] in self._run.case.files else None
                # A published figure that is exact, or lawfully rounded, is the right one.
                right = paid if paid is not None and self._holds(self.right[key]) else self.value(self.right[key])
                published, ours, due = (
                    each and (each if monthly else -each) for each in (paid, right, self.value(line))
                )
                party, kind = facts.get("party") or "", _KINDS[line.subject]
                payment = Payment(facts["place"], facts["unit"], party, kind, published, ours, due)
                payment = payment._replace(follows_from=("pricing", "clearing") if monthly else ("obligations",))
                subject = self._run.book.on(line.day)[f"published_{line.subject}"]
                yield with_verdict(payment, subject, self._audited(key).facts, "amount_eur")
