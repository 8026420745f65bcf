"""The Capacity Market: one primary auction, and the settlement of its capacity year."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.contract import Market, PartRun, Payment, Price, Results, Rows
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.capacity.auction import Auction
from dassa.engine.markets.capacity.awards import AWARDS, PRICE, Awards
from dassa.engine.markets.capacity.checks import Checks
from dassa.engine.markets.capacity.example import example, plant_faults
from dassa.engine.markets.capacity.offers import Offer, offer_sheets, read_offers
from dassa.engine.markets.capacity.settlement import LINES, Settlement
from dassa.engine.markets.capacity.unplaced import all_rows, unplaced
from dassa.engine.markets.dating import date_needed
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts

STATUS = "published_offer_status"
_KINDS = {"payment": "capacity payment", "delivered": "delivered charge", "undelivered": "undelivered charge"}


class CapacityRun(PartRun):
    @cached_property
    def _terms(self) -> Facts:
        return self.rows("auction")[0]

    @cached_property
    def _units(self) -> Mapping[str, Facts]:
        return {row["unit"]: row for row in self.rows("units")}

    @cached_property
    def _day(self) -> dt.date:
        """An auction is held by the start of its year."""
        day: dt.date = self._terms["held_on"] or self._terms["year_starts"]
        return day

    @cached_property
    def _undated(self) -> UncheckableError | None:
        cause = not self._terms["held_on"] and date_needed(self.book, self._day, ("offers", "pricing", "clearing"), ())
        return UncheckableError("capacity.auction-date", cause) if cause else None

    @cached_property
    def _offers(self) -> Mapping[str, Offer]:
        return read_offers(self, self._units, self.book.on(self._day))

    def _favour(self) -> dict[str, Fraction]:
        """With no awards published, what each unit is settled for, by MW offered, shows how a tie was broken."""
        table, figure = "published_capacity_payments", "amount_eur"
        if table not in self.case.files:
            table, figure = "published_obligations", "obligated_mwh"
        shares: dict[str, Fraction] = defaultdict(Fraction)
        for row in all_rows(self, table) if AWARDS not in self.case.files else ():
            if offer := self._offers.get(row["unit"]):
                shares[row["unit"]] += Fraction(row[figure]) / sum(Fraction(step["mw"]) for step in offer.steps)
        return shares

    @cached_property
    def _awards(self) -> Awards | UncheckableError:
        if self._undated:
            return self._undated
        curve, areas = map(self.rows, ("demand_curve", "local_constraints"))
        try:
            auction = Auction(self.book.on(self._day), self._terms, self._offers, curve, areas, self._favour())
        except UncheckableError as error:
            return error
        return Awards(self, auction, self._day)

    @cached_property
    def _settlement(self) -> Settlement:
        return Settlement(self, self._terms, self._units, self._awards, self.book.stages)

    def count(self) -> int:
        """A selection is of periods, and holds nothing if none of them is in the case."""
        tables = "periods", *(table for table, _ in LINES.values())
        rows = (row for day in self.days() for table in tables for row in self.rows(table, day) if "period" in row)
        return len(self._offers) if not str(self.selection) or any(map(self.selection.covers, rows)) else 0

    def _unchecked(self, error: UncheckableError, *tables: str) -> Iterator[Finding]:
        for table in (table for table in tables if table in self.case.files):
            message = f"the table `{table}` could not be checked in full: {error.cause}"
            entry = self.case.layout.tables[table]
            yield self.remark("unchecked", entry.stage or entry.checked_in, error.rule, message)

    def _at_stake(self, unit: str) -> Fraction | None:
        return self._awards.at_stake(unit) if isinstance(self._awards, Awards) else None

    def _offer_sheets(self, at_stake: Callable[[str], Fraction | None]) -> Iterator[Worksheet | Finding]:
        if self._undated:
            return self._unchecked(self._undated, STATUS if STATUS in self.case.files else "offers")
        return offer_sheets(self, self._units, self._offers, self._day, at_stake)

    def _auction_sheets(self, *, explained: bool) -> Iterator[Worksheet | Finding]:
        if isinstance(self._awards, UncheckableError):
            yield from self._unchecked(self._awards, PRICE, AWARDS)
            return
        try:
            yield self._awards.price_sheet()
            yield from self._awards.sheets(explained=explained)
        except UncheckableError as error:
            yield from self._unchecked(error, AWARDS)

    def checks(self) -> Iterator[Worksheet | Finding]:
        yield from self._offer_sheets(self._at_stake)
        yield from self._auction_sheets(explained=True)
        yield from self._settlement.sheets()
        yield from unplaced(self)

    def checks_again(self, breaches: Sequence[Finding]) -> Iterator[Worksheet | Finding]:
        stages = {each.stage for each in breaches}
        if "offers" in stages:
            yield from self._offer_sheets(lambda _: None)
        if stages & {"pricing", "clearing"}:
            yield from self._auction_sheets(explained=False)
        if stages & {"register", "payments", "obligations", "charges"}:
            yield from Settlement(self, self._terms, self._units, self._awards, stages).sheets()

    def results(self) -> Results:
        known = {unit: offer.valid for unit, offer in self._offers.items() if offer.valid is not None}
        statuses = [{"unit": unit, "status": "accepted" if valid else "rejected"} for unit, valid in known.items()]
        tables: dict[str, list[dict[str, Any]]] = {} if self._undated else {STATUS: statuses}
        if isinstance(self._awards, UncheckableError):
            return Results(tables, [f"the auction has no result: {self._awards.cause}"])
        auction = self._awards.auction
        tables[PRICE] = [{**self._terms, "clearing_price_eur": auction.price}]
        try:
            tables[AWARDS] = [
                {**step.facts, "cleared_mw": mw, "awarded_price_eur": auction.award_price(step, auction.price)}
                for step, mw in sorted(self._awards.right().items(), key=lambda each: (each[0].unit, each[0].step))
            ]
        except UncheckableError as error:
            return Results(tables, [f"the constrained auction has no result: {error.cause}"])
        untold = Counter[str]()
        for line in self._settlement.right.values():
            table, value = LINES[line.subject][0], self._settlement.value(line)
            untold[table] += value is None
            if value is not None:
                rows = tables.setdefault(table, [])
                rows += (
                    [{**line.facts, "kind": line.subject, "amount_eur": value, "obligated_mwh": value}] if value else []
                )
        omissions = [f"{count:,} row(s) of {table} lack a fact" for table, count in untold.items() if count]
        for entries, fate in zip(self._settlement.unlawful, ("left out", "not settled"), strict=True):
            omissions += [f"trades in `register` that break a rule are {fate}: {listed(sorted(entries))}"] * bool(
                entries
            )
        return Results(tables, omissions)

    def prices(self) -> Iterator[Price]:
        published = next((Fraction(row["clearing_price_eur"]) for row in self.rows(PRICE)), None)
        price = Price(f"the year from {self._terms['year_starts']}", "the auction clearing price", published, None)
        if isinstance(self._awards, Awards):
            price = price._replace(ours=self._awards.auction.price, working=self._awards.auction.price_working)
        yield price

    def payments(self) -> Iterator[Payment]:
        """Where a line is not published, what was paid is taken to follow from what is."""
        settlement = self._settlement
        for key, line in settlement.selected():
            # A dispute about a day or a period is not about its month's payment.
            if line.subject in _KINDS and not (line.subject == "payment" and str(self.selection)):
                billed = LINES[line.subject][0] in self.case.files
                paid = Fraction(line.facts["amount_eur"]) if billed else settlement.value(line)
                sign, due = 1 if line.subject == "payment" else -1, settlement.value(settlement.right[key])
                # A published figure that is exact, or lawfully rounded, is the right one.
                due = paid if billed and settlement.holds(settlement.right[key]) else due
                who = line.facts["unit"], line.facts.get("party") or ""
                yield Payment(line.facts["place"], *who, _KINDS[line.subject], paid and sign * paid, due and sign * due)


class Capacity(Market):
    part_run = CapacityRun
    plant_faults = staticmethod(plant_faults)

    @staticmethod
    def example(book: Rulebook, rerun: object) -> Iterable[tuple[str, Rows]]:
        return example().items()

    @staticmethod
    def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
        problems.extend(Checks(case, book, problems).problems())


MARKET = Capacity
