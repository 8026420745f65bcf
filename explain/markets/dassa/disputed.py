"""A DASSA dispute's replication: the disputed auctions, and the other periods that their scalars reach."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from functools import cached_property
from operator import attrgetter

import polars as pl
from attrs import evolve, field, frozen

from dassa.engine.case.case import Selection
from dassa.engine.contract import Options
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.naming import listed
from dassa.engine.judging.summary import in_order
from dassa.engine.markets.dassa.auction.day import auction_keys
from dassa.engine.markets.dassa.auction.parts import plan
from dassa.engine.markets.dassa.audit.replica import Replica, unlawful_thresholds, with_sound_scalars
from dassa.engine.markets.dassa.keys import KEY, AuctionKey, key_frame
from dassa.engine.markets.dassa.run import DassaRun
from dassa.engine.markets.dassa.settlement.lines import payments_of
from dassa.engine.markets.dassa.settlement.months import monthly_scalars, undated
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.scalars import Scalars, months_before
from dassa.engine.optimise.solve import Solver
from dassa.explain.curves import Curve
from dassa.explain.disputes.corrections import parties_of
from dassa.explain.disputes.disputed import Disputed
from dassa.explain.disputes.dossier import MoneyChange, Outcome, PriceChange, ScalarChange
from dassa.explain.disputes.resettlement import money_changes, unknown_line
from dassa.explain.explainer import findings_of
from dassa.explain.markets.dassa.replicate import Replication, scalar_changes
from dassa.rules.book import Rulebook

# Each other reading repeats the replication, so past this many auctions none is tried.
MOST_AUCTIONS_FOR_READINGS = 24
_BY_TIME = attrgetter("trading_day", "period", "place", "unit", "kind", "currency")
_SCALAR_INPUTS = ("history", "incidents")
_SETTLEMENT_INPUTS = (
    *_SCALAR_INPUTS,
    "self_lapses",
    "gate_positions",
    "responses",
    "realtime_requirements",
    "rad_offers",
)


@frozen(eq=False, slots=False)
class DisputedAuctions(Disputed):
    needs_a_day = True

    solver: Solver = field(factory=Solver)

    @cached_property
    def keys(self) -> dict[dt.date, list[AuctionKey]]:
        """A pricing dispute reopens one auction. Another also takes in each auction that a corrected row names."""
        original, corrected = self.cases
        plan(original, self.selection)
        rows = [
            row
            for frames in (corrected.changes.added, corrected.changes.removed)
            for frame in frames.values()
            if "trading_day" in frame.columns and self.notice.type != "pricing"
            for row in frame.select(name for name in KEY if name in frame.columns).unique().iter_rows(named=True)
        ]
        keys = {
            day: [
                key
                for key in auction_keys(original.on(day))
                if self.selection.covers(key._asdict()) or any(row.items() <= key._asdict().items() for row in rows)
            ]
            for day in sorted({*self.selection.days, *(row["trading_day"] for row in rows)})
        }
        return {day: own for day, own in keys.items() if own}

    @cached_property
    def _settled(self) -> bool:
        return any(name in case.files for case in self.cases for name in ("availability", "published_payments"))

    @cached_property
    def _changed(self) -> list[tuple[str, pl.DataFrame]]:
        return [*self.cases[1].changes.added.items(), *self.cases[1].changes.removed.items()]

    @cached_property
    def _needs_settlement(self) -> bool:
        """Is more in dispute than who holds what, and at what price?"""
        later = any(name in _SETTLEMENT_INPUTS for name, _ in self._changed)
        return not self.reopens and (self.notice.type == "settlement" or later)

    @cached_property
    def _months(self) -> list[dt.date]:
        """From the first that is disputed to the last whose scalars look back to one."""
        reach = range(len(self.books[0].lists["month_back"]))
        return sorted({months_before(day.replace(day=1), -count) for day in self.keys for count in reach})

    @cached_property
    def _products(self) -> Selection:
        keys = [key for own in self.keys.values() for key in own]
        return Selection(services=frozenset(k.service for k in keys), directions=frozenset(k.direction for k in keys))

    @cached_property
    def _scalars(self) -> Scalars:
        return monthly_scalars(self.cases[0], self.books[0], self._months, self._products, needed=self._settled)

    def _replications(self, books: tuple[Rulebook, Rulebook]) -> list[Replication]:
        return [
            Replication(
                *(
                    Replica(case.on(day).only(key_frame(keys)), book, self.solver, self.reopens)
                    for case, book in zip(self.cases, books, strict=True)
                )
            )
            for day, keys in self.keys.items()
        ]

    def _changes(self, before: Ledger, after: Ledger, *, published: bool) -> Iterator[MoneyChange]:
        was, now = (payments_of(each, published=published) for each in (before, after))
        # Published amounts are known even where the holdings behind them are not.
        known = (each for each in was if each.unit or not (published and "published_payments" in before.stages.tables))
        return money_changes(known, now, parties_of(self.cases[0]), _BY_TIME)

    def _money(self, runs: list[Replication], book: Rulebook) -> tuple[list[MoneyChange], Scalars]:
        scalars = evolve(self._scalars, tables=undated(self.cases[1], self._products))
        if self._settled:
            scalars = scalars.with_changes([change for run in runs for change in run.record_changes(scalars)])
        scalars = with_sound_scalars(scalars, self._months, book)
        ledgers = (
            (Ledger(run.original.as_published, self._scalars), Ledger(run.corrected.put_right(scalars), scalars))
            for run in runs
        )
        lines = [line for before, after in ledgers for line in self._changes(before, after, published=True)]
        if self._needs_settlement and not self._settled:
            lines += [unknown_line(key) for own in self.keys.values() for key in own]
        return lines, scalars

    def _through_scalars(self, scalars: Scalars, moved: list[ScalarChange]) -> Iterator[MoneyChange]:
        case, book = self.cases[1], self.books[1]
        wanted = {(each.month, each.product) for each in moved}
        for day in (day for day in case.store.days(*case.files) if f"{day:%Y-%m}" in {month for month, _ in wanted}):
            keys = [
                key
                for key in auction_keys(case.on(day))
                if (f"{day:%Y-%m}", f"{key.service} {key.direction}") in wanted and key not in self.keys.get(day, ())
            ]
            if keys:
                stages = Replica(case.on(day).only(key_frame(keys)), book, self.solver).unaudited
                before, after = (Ledger(stages, each.corrected()) for each in (self._scalars, scalars))
                units = {each.unit for each in moved}
                for line in self._changes(before, after, published=False):
                    if line.unit in units and line.kind in ("dassa", "rad"):
                        yield line.model_copy(update={"through": "scalars"})

    def _findings(self, runs: list[Replication]) -> list[Finding]:
        found = []
        for tables in (run.original.tables for run in runs):
            part = DassaRun(self.cases[0], self.books[0], Selection(frozenset({tables.day})), Options(monitor=False))
            part.tables, part.shared = tables, self._scalars
            found += [each for each in findings_of(part) if each.severity != "note"]
        return [*found, *(each for _, each in self._unlawful(0) if each not in found)]

    def _unlawful(self, version: int) -> list[tuple[AuctionKey, Finding]]:
        """The inputs that break a rule, each with an auction that rests on it."""
        keys = {key for own in self.keys.values() for key in own}
        thresholds = unlawful_thresholds(self.cases[version], self.books[version], self.keys, self._products)
        runs = [(run.original, run.corrected)[version] for run in self._runs]
        found = [(AuctionKey(*each.auction), each) for each in thresholds]
        return [each for each in found if each[0] in keys] + [each for run in runs for each in run.unlawful_inputs()]

    @cached_property
    def unlawful(self) -> dict[str, list[str]]:
        """By place, what is wrong with the inputs as corrected."""
        found = self._unlawful(1)
        return {str(key): [each.message for other, each in found if other == key] for key, _ in found}

    def days(self) -> list[dt.date]:
        return list(self.keys)

    @cached_property
    def _prices(self) -> dict[dt.date, list[PriceChange]]:
        rules = self.books[0].on(self.notice.raised_on)
        return {day: list(run.prices(rules)) for day, run in zip(self.keys, self._runs, strict=True)}

    def repriced(self) -> list[dt.date] | None:
        return [day for day, own in self._prices.items() if any(each.moved_by_corrections() for each in own)] or None

    @cached_property
    def _runs(self) -> list[Replication]:
        return self._replications(self.books)

    @cached_property
    def outcome(self) -> Outcome:
        runs = self._runs
        lines, scalars = self._money(runs, self.books[1])
        parties = parties_of(self.cases[1]) | parties_of(self.cases[0])
        moved = list(scalar_changes(self._scalars, scalars, self._months, self.books, parties)) if self._settled else []
        single = self._single()
        return Outcome(
            prices=tuple(each for own in self._prices.values() for each in own),
            findings=in_order(self._findings(runs), self.books[0]),
            bids=tuple(runs[0].bids(single)) if single else (),
            lines=(*lines, *self._through_scalars(scalars, moved)),
            scalars=tuple(moved),
            cautions=tuple(self._cautions(bool(moved))),
        )

    def _single(self) -> AuctionKey | None:
        keys = [key for own in self.keys.values() for key in own]
        return keys[0] if len(keys) == 1 else None

    def curve(self) -> Curve | None:
        key = self._single()
        return self._runs[0].curve(key) if key else None

    def _cautions(self, scalars_moved: bool) -> Iterator[str]:
        original = self.cases[0]
        if "published_prices" not in original.files and self.reopens:
            yield "The case has no published prices, so the replicated prices stand in for them."
        if self._needs_settlement and not self._settled:
            yield "The case has no availability or payments, so what is disputed cannot be settled."
        elif not self._settled:
            yield "The case has no availability or payments, so the resettlement is each holding at its price."
        elif "published_payments" not in original.files:
            yield "The case has no published payments, so the change is from what the published results would pay."
        if scalars_moved:
            yield "A changed scalar is valued on the case's periods alone. Others in its month will move too."
        for run in self._runs:
            yield from (f"With the corrections, {key}: {said}" for key, said in run.corrected.unknowns())
        yield from self._slips()
        if wider := list(dict.fromkeys(name for name, frame in self._changed if not self._within(name, frame))):
            yield f"The corrections to {', '.join(wider)} may bear on other auctions too, which are not resettled here."

    def _slips(self) -> Iterator[str]:
        """Corrections that may not do what the party meant."""
        original, corrected = self.cases
        added, was, now = corrected.changes.added, parties_of(original), parties_of(corrected)
        named = {unit for frame in added.values() if "unit" in frame.columns for unit in frame["unit"]}
        if strangers := listed(sorted(named - {*now, "TSO"})):
            yield f"The corrections name {strangers}, which `units` does not hold."
        if moved := listed(unit for unit in was if now.get(unit, was[unit]) != was[unit]):
            yield f"The corrections give {moved} another party. Bids and money are still shown under the case's."
        own = set(added["bids"]["bid_id"]) if "bids" in added else set()
        for audit in (audit for run in self._runs for audit in run.corrected.audits):
            for fault, bid in audit.bid_faults:
                if bid.broken and bid.facts["bid_id"] in own:
                    yield f"With the corrections: {fault.finding.message}"

    def _within(self, name: str, frame: pl.DataFrame) -> bool:
        if name in _SCALAR_INPUTS:
            since = pl.col("month") if name == "history" else pl.col("at").dt.date()
            return self._products.apply(frame).filter(since >= self._months[0]).height == frame.height
        if self.notice.type != "pricing":
            return "trading_day" in frame.columns
        return set(KEY) <= set(frame.columns) and self.selection.apply(frame).height == frame.height

    def readings(self) -> list[str]:
        """None where there are too many auctions to try them."""
        book, stages = self.books[0], list(self.books[0].stages)
        last = stages.index("pricing" if self.reopens else "settlement")
        few = sum(map(len, self.keys.values())) <= MOST_AUCTIONS_FOR_READINGS
        return [name for name in book.readings if book.stage_of[name] in ("", *stages[: last + 1])] if few else []

    def under(self, reading: str, choice: str) -> Outcome:
        """What the scalars do to other periods is kept as it was."""
        first, second = (book.under(reading, choice) for book in self.books)
        runs = self._replications((first, second))
        if self.reopens:
            return Outcome(prices=tuple(each for run in runs for each in run.prices(first.on(self.notice.raised_on))))
        others = (line for line in self.outcome.lines if line.through == "scalars")
        return Outcome(lines=(*self._money(runs, second)[0], *others))
