"""DASSA under the contract: its parts, and the scalars, charges and records that cross them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import polars as pl
from attrs import evolve

from dassa.engine.case.store import stacked
from dassa.engine.contract import Checks, Market, Part, Purpose, Results, Runner
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.auction.parts import plan
from dassa.engine.markets.dassa.auction.price_properties import PROVERS
from dassa.engine.markets.dassa.audit.common_factors import merge_common_factors
from dassa.engine.markets.dassa.audit.later_stages import NEED_SCALARS, Carried
from dassa.engine.markets.dassa.audit.scope import with_known_units
from dassa.engine.markets.dassa.audit.whole_case import RecordChecks, RegisterChecks, ScalarChecks, on_true_scalars
from dassa.engine.markets.dassa.charges.supplier_charge import Charges
from dassa.engine.markets.dassa.example.case import example
from dassa.engine.markets.dassa.example.faults import plant_faults
from dassa.engine.markets.dassa.focus import focus_on
from dassa.engine.markets.dassa.inputs.checks import check_case
from dassa.engine.markets.dassa.keys import KEY
from dassa.engine.markets.dassa.procedure.worksheets import record_sheets
from dassa.engine.markets.dassa.run import DassaRun
from dassa.engine.markets.dassa.settlement.months import monthly_scalars
from dassa.engine.markets.dassa.settlement.rad_report import by_month
from dassa.engine.markets.dassa.settlement.scalars import SCALARS, Scalars
from dassa.rules.problems import InputError, Problem

_CHARGES = {"published_charge_rates": "rate_eur", "published_charges": "amount", "published_monthly_charges": "amount"}
# The tables that make each purpose need the months' scalars.
_NEED_SCALARS = {"audit": NEED_SCALARS, "results": ("availability", "published_payments"), "payments": ("units",)}


class Dassa(Market[Scalars, Carried]):
    part_run = DassaRun
    priced_by = tuple(KEY)
    reduces = True
    provers = PROVERS
    # These repeat other tables, so a figure changed by hand would be two faults.
    not_in_example = ("published_volumes", "published_rad_report")
    check_case = staticmethod(check_case)
    as_audited = staticmethod(with_known_units)
    focus = staticmethod(focus_on)
    example = staticmethod(example)
    plant_faults = staticmethod(plant_faults)

    @cached_property
    def _parts(self) -> list[Part]:
        return plan(self.case, self.selection)

    def parts(self) -> list[Part]:
        return self._parts

    def days(self) -> list[dt.date]:
        return sorted({day for part in self._parts for day in part.selection.days})

    def _months(self) -> list[dt.date]:
        """The last audited day of each."""
        return list({day.replace(day=1): day for day in self.days()}.values())

    def prepare(self, runner: Runner, purpose: Purpose) -> Scalars:
        needed = any(name in self.case.files for name in _NEED_SCALARS[purpose])
        return monthly_scalars(self.case, self.book, self.days(), self.selection, runner, needed=needed)

    def case_checks(self, shared: Scalars, carried: Sequence[Carried]) -> Iterator[Checks]:
        def on(day: dt.date) -> Market:
            return Dassa(self.case, self.book, evolve(self.selection, days=frozenset({day})), self.options)

        yield from (RegisterChecks(on(day)) for day in self.days())
        yield from (ScalarChecks(on(day), shared, carried) for day in self._months())
        yield RecordChecks(self, carried)

    def reconciled(self, findings: list[Finding], shared: Scalars, carried: Sequence[Carried]) -> list[Finding]:
        # An entry of the register that is in force for a month is still one fault.
        register = {(each.identity, each.rule, each.message): each for each in findings if each.stage == "register"}
        findings = [each for each in findings if each.stage != "register"]
        if changes := [frame for part in carried for frame in part.record_changes]:
            findings = on_true_scalars(findings, self.case, self.book, shared.with_changes(changes), self._months())
        zones = dict(self.case.store.get("units").select("unit", "zone").iter_rows())
        return [*register.values(), *merge_common_factors(findings, zones)]

    def case_results(self, shared: Scalars, tables: Mapping[str, pl.DataFrame]) -> Results:
        frames, omissions = {}, []
        for name, frame in Charges(self.case, self.book).published_tables().items():
            frames[name] = self.selection.apply(frame).drop_nulls(_CHARGES[name])
            if untold := self.selection.apply(frame)[_CHARGES[name]].null_count():
                omissions.append(f"{untold:,} row(s) of {name} lack a quantity, a forecast or a rate")
        if not (frames or tables):
            raise InputError([Problem(self.case.name, "the case holds no inputs from which to work out a result")])
        if "availability" in self.case.files and tables:
            months = {day.replace(day=1): self.book.on(day) for day in self._months()}
            scalars = [shared.of(month, rules).with_columns(month=month) for month, rules in months.items()]
            columns = list(self.case.layout.columns("published_scalars"))
            frames["published_scalars"] = stacked(
                [self.selection.apply(each).drop_nulls(SCALARS).select(columns) for each in scalars]
            )
        if "rad_months" in tables:
            frames["rad_months"] = by_month(tables["rad_months"])
        return Results(frames, omissions)

    def worksheets(self) -> Iterator[Worksheet]:
        return (sheet for sheet in record_sheets(self.case, self.book) if isinstance(sheet, Worksheet))


MARKET = Dassa
