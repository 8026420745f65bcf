"""The checks that belong to no one part: the register, each month's scalars, and the records."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Case
from dassa.engine.case.store import stacked
from dassa.engine.contract import Checks, Market
from dassa.engine.judging.checks import Check
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.markets.dassa.audit.effects import with_effects
from dassa.engine.markets.dassa.audit.later_stages import Carried, audit_later_stages, follow_as_settled
from dassa.engine.markets.dassa.audit.monitor import monitor_days
from dassa.engine.markets.dassa.audit.replica import Replica
from dassa.engine.markets.dassa.audit.scope import unplaced
from dassa.engine.markets.dassa.keys import ENTRY, key_frame
from dassa.engine.markets.dassa.procedure.worksheets import record_sheets
from dassa.engine.markets.dassa.register.entries import check_register
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.engine.markets.dassa.settlement.published_scalars import check_scalars
from dassa.engine.markets.dassa.settlement.scalars import Scalars
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook

_SCALED = ("payment.published-amount", "scalar.published-availability")


class _OfOneDay(Checks):
    """A derivation here shows every reading that was consulted, so only those are tried."""

    def __init__(self, market: Market) -> None:
        super().__init__(market.case, market.book, market.selection, market.options)
        (self.day,) = market.selection.days

    def faults(self, judge: Judge) -> list[Fault]:
        raise NotImplementedError

    def checks(self) -> list[Fault]:
        return self.faults(self.work.judge(self.book.on(self.day)))

    def readings_behind(self, breach: Finding) -> Sequence[str]:
        return breach.readings

    def again(self, book: Rulebook, breaches: Sequence[Finding], known: Sequence[Finding]) -> list[Finding]:
        return [fault.finding for fault in self.faults(Judge(book.on(self.day)))]


class RegisterChecks(_OfOneDay):
    def faults(self, judge: Judge) -> list[Fault]:
        services = self.selection.services
        faults = check_register(self.case.on(self.day), judge)
        return [fault for fault in faults if not services or fault.finding.service in services]


class ScalarChecks(_OfOneDay):
    """The published scalars of the day's month, each wrong one with the lines that it moved."""

    def __init__(self, market: Market, scalars: Scalars, carried: Sequence[Carried]) -> None:
        super().__init__(market)
        self._scalars, self._moved = scalars, [frame for part in carried for frame in part.scalar_changes]

    def faults(self, judge: Judge) -> list[Fault]:
        return check_scalars(self._scalars, self.day.replace(day=1), judge)

    def checks(self) -> list[Fault]:
        faults, valued = super().checks(), set()
        for index, fault in enumerate(faults):
            own = {name: fault.facts[name] for name in ENTRY}
            # Where both of a unit's scalars are wrong, the money is counted on the first.
            if fault.severity == "breach" and self._moved and tuple(own.values()) not in valued:
                valued.add(tuple(own.values()))
                month = pl.col("trading_day").dt.month_start() == self.day.replace(day=1)
                moved = stacked(self._moved).filter(month, **own)
                faults[index] = evolve(fault, finding=with_effects(fault.finding, moved))
        return faults


class RecordChecks(Checks):
    """The charges, the procedures, each day's notes for the monitor, and the rows that belong to no auction."""

    def __init__(self, market: Market, carried: Sequence[Carried]) -> None:
        super().__init__(market.case, market.book, market.selection, market.options)
        self._days, self._carried = market.days(), carried

    def checks(self) -> Iterator[Check]:
        yield from record_sheets(self.case, self.book)
        yield from monitor_days(self._carried)
        yield from unplaced(self.case, self.book, self.selection, self._days)

    def readings_behind(self, breach: Finding) -> Sequence[str]:
        return ()


def on_true_scalars(
    findings: Sequence[Finding], case: Case, book: Rulebook, true: Scalars, months: Sequence[dt.date]
) -> list[Finding]:
    """A wrong volume moves a unit's scalar for months. Lines and scalars that fit the `true` record are not blamed."""
    suspects = [each for each in findings if each.severity == "breach" and each.rule in _SCALED]
    faults = [
        each for day in months if suspects for each in check_scalars(true, day.replace(day=1), Judge(book.on(day)))
    ]
    for day in sorted({each.trading_day for each in suspects if each.trading_day}):
        tables = case.on(day).only(key_frame({each.auction for each in suspects if each.trading_day == day}))
        replica = Replica(tables, book, Solver())
        ledger = follow_as_settled(Ledger(replica.as_published, true))
        earlier = [fault for audit in replica.audits for fault in audit.all_faults()]
        faults += audit_later_stages(ledger, earlier, Carried())
    remaining = {fault.finding.identity for fault in faults}
    excused = {id(each) for each in suspects if each.identity not in remaining}
    return [each for each in findings if id(each) not in excused]
