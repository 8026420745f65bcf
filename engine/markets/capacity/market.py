"""The Capacity Market: one primary auction, and the settlement of its capacity year."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from dassa.engine.contract import PartRun, Payment, Price, Purpose, Results
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.capacity.auction import Auction
from dassa.engine.markets.capacity.awards import AWARDS, PRICE, Awards
from dassa.engine.markets.capacity.charges import period_lines
from dassa.engine.markets.capacity.checks import check_case
from dassa.engine.markets.capacity.lines import CHARGES, LINES, OBLIGATIONS, PAYMENTS
from dassa.engine.markets.capacity.offers import Offer, offer_sheets, read_offers
from dassa.engine.markets.capacity.settlement import AsPublished, Settlement
from dassa.engine.markets.dating import date_needed
from dassa.engine.markets.figures import keyed
from dassa.engine.markets.parts import AuctionMarket, AuctionRun, ContractDay
from dassa.engine.markets.strays import all_rows, periods_held, stray_rows, unchecked, unproven_empty
from dassa.rules.language.interpret import Facts

STATUS = "published_offer_status"


def strays(run: PartRun) -> Iterator[Finding]:
    """Rows that point at something which the case lacks, and published tables that nothing can be set against."""
    yield from _unknown_zeros(run)
    yield from unproven_empty(run, (OBLIGATIONS, CHARGES), "periods")
    periods = periods_held(run, "periods")
    for table in ("energy_trades", "performance", OBLIGATIONS, CHARGES):
        lacking = (f"period {period} of {day}" for day, period in sorted(periods_held(run, table) - periods))
        stage = run.case.layout.tables[table].stage
        matters = bool(stage) or CHARGES in run.case.files
        yield from stray_rows(run, table, lacking, "`periods` does not hold", stage or "charges", matters=matters)


def _unknown_zeros(run: PartRun) -> Iterator[Finding]:
    """A row of zero passes every rule, and may still stand for a figure that went to the wrong name."""
    steps, units = keyed(run, "offers"), keyed(run, "units")
    for table in dict.fromkeys((AWARDS, *(table for table, _ in LINES.values()))):
        unknown = {
            (row["unit"], f"step {row['step']} of " if table == AWARDS else "")
            for row in all_rows(run.case, table)
            if run.selection.covers(row)
            and not any(row.get(figure) for figure in ("cleared_mw", "amount_eur", "obligated_mwh"))
            and ((row["unit"], row["step"]) not in steps if table == AWARDS else row["unit"] not in units)
        }
        home = "offers" if table == AWARDS else "units"
        for unit, step in sorted(unknown):
            message = f"`{table}` has a row of zero for {step}{unit}, which is not in `{home}`"
            yield unchecked(run, table, message, unit=unit)


class CapacityRun(AuctionRun):
    @cached_property
    def _terms(self) -> Facts:
        return self.rows("auction")[0]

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
        return read_offers(self, self.book.on(self._day))

    def _settled_shares(self) -> dict[str, Fraction]:
        """With no awards published, what each unit is settled for, by MW offered, shows how a tie was broken."""
        table, figure = (PAYMENTS, "amount_eur") if PAYMENTS in self.case.files else (OBLIGATIONS, "obligated_mwh")
        shares: dict[str, Fraction] = defaultdict(Fraction)
        for row in all_rows(self.case, table) if AWARDS not in self.case.files else ():
            if offer := self._offers.get(row["unit"]):
                shares[row["unit"]] += Fraction(row[figure]) / sum(Fraction(step["mw"]) for step in offer.steps)
        return shares

    @cached_property
    def _awards(self) -> Awards | UncheckableError:
        if self._undated:
            return self._undated
        curve, areas = map(self.rows, ("demand_curve", "local_constraints"))
        try:
            auction = Auction(self.book.on(self._day), self._terms, self._offers, curve, areas, self._settled_shares())
        except UncheckableError as error:
            return error
        return Awards(self, auction, self._day)

    @cached_property
    def settlement(self) -> Settlement:
        return self._settled(self.book.stages)

    def _settled(self, stages: Collection[str]) -> Settlement:
        return Settlement(self, self._terms, self._awards, stages)

    def count(self) -> int:
        """A selection is of periods, and holds nothing if none of them is in the case."""
        held = not str(self.selection) or periods_held(self, "periods", OBLIGATIONS, CHARGES)
        return len(self._offers) if held else 0

    def _unchecked(self, error: UncheckableError, *tables: str) -> Iterator[Finding]:
        for table in (table for table in tables if table in self.case.files):
            yield unchecked(self, table, f"the table `{table}` could not be checked in full: {error.cause}", error.rule)

    def _offer_sheets(self, *, explained: bool) -> Iterator[Worksheet | Finding]:
        if self._undated:
            return self._unchecked(self._undated, STATUS if STATUS in self.case.files else "offers")
        at_stake = self._awards.at_stake if explained and isinstance(self._awards, Awards) else lambda _: None
        return offer_sheets(self, self._offers, self._day, at_stake)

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
        yield from self._offer_sheets(explained=True)
        yield from self._auction_sheets(explained=True)
        all_passed = self.passed and set(self.days()) <= set(self.passed)
        yield from (self._settled(("register", "payments")) if all_passed else self.settlement).sheets(self.passed)
        yield from strays(self)

    def checks_again(self, breaches: Sequence[Finding]) -> Iterator[Worksheet | Finding]:
        stages = {each.stage for each in breaches}
        if "offers" in stages:
            yield from self._offer_sheets(explained=False)
        if stages & {"pricing", "clearing"}:
            yield from self._auction_sheets(explained=False)
        if stages & {"register", "payments", "obligations", "charges"}:
            yield from self._settled(stages).sheets()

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
        for line in self.settlement.right.values():
            table, value = LINES[line.subject][0], self.settlement.value(line)
            untold[table] += value is None
            if value is not None:
                row = {**line.facts, "kind": line.subject, "amount_eur": value, "obligated_mwh": value}
                tables.setdefault(table, []).extend([row] if value else [])
        omissions = [f"{count:,} row(s) of {table} lack a fact" for table, count in untold.items() if count]
        for entries, fate in zip(self.settlement.unlawful, ("left out", "not settled"), strict=True):
            if entries:
                omissions.append(f"trades in `register` that break a rule are {fate}: {listed(sorted(entries))}")
        return Results(tables, omissions)

    def prices(self) -> Iterator[Price]:
        published = next((Fraction(row["clearing_price_eur"]) for row in self.rows(PRICE)), None)
        price = Price(f"the year from {self._terms['year_starts']}", "the auction clearing price", published, None)
        if isinstance(self._awards, Awards):
            price = price._replace(ours=self._awards.auction.price, working=self._awards.auction.price_working)
        yield price

    def payments(self) -> Iterator[Payment]:
        return self.settlement.payments()


class CapacityDay(ContractDay):
    shared: AsPublished

    def sheets(self) -> Iterator[Worksheet]:
        holdings, holders, losses = self.shared
        lines = period_lines(self, holdings, holders, losses[self.days()[0]].copy(), as_published=True)
        return (line.sheet(self.case) for line in lines)

    def results(self) -> Results:
        raise AssertionError("a re-run reads no published charges, and so is one part")


class Capacity(AuctionMarket[CapacityRun]):
    part_run = CapacityRun
    day_run = CapacityDay
    check_case = staticmethod(check_case)

    def days_are_independent(self) -> bool:
        """Unless the charges are published, a day's stop-loss limits are known only by working out all before it."""
        return CHARGES in self.case.files

    def for_each_day(self, purpose: Purpose) -> AsPublished:
        return self.whole.settlement.as_published()


MARKET = Capacity
