"""DASSA under the contract: its parts, and the scalars, charges and records that cross them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import DAY, Selection
from dassa.engine.case.store import Store, stacked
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
from dassa.engine.markets.dassa.example.faults import plant_faults
from dassa.engine.markets.dassa.example.settlement import example
from dassa.engine.markets.dassa.inputs.checks import check_case
from dassa.engine.markets.dassa.keys import KEY, KEY_SCHEMA
from dassa.engine.markets.dassa.procedure.worksheets import record_sheets
from dassa.engine.markets.dassa.run import DassaRun
from dassa.engine.markets.dassa.settlement.months import monthly_scalars
from dassa.engine.markets.dassa.settlement.rad_report import by_month
from dassa.engine.markets.dassa.settlement.scalars import SCALARS, Scalars, months_before
from dassa.rules.book import Rulebook
from dassa.rules.problems import InputError, Problem

# Each table of steps, with the published results that can stand in for it.
_STOOD_ON = {
    "bids": ("published_orders", "published_prices"),
    "rad_offers": ("published_orders", "published_prices", "published_rad_orders"),
}


@frozen
class ScalarFocus:
    """Scalars tie the selected auctions to the same products' other periods, in the months from `since` to `until`.

    With `own_bids_only`, those periods are wanted only for their volumes, which the published awards give.
    """

    selection: Selection
    since: dt.date
    until: dt.date
    own_bids_only: bool

    def rows(self, table: str, keys: pl.DataFrame, read: Store, given: Collection[str]) -> pl.Series:
        """`keys` holds a block's columns of an auction's key. A row is kept if one of them cannot be read."""
        keys = keys.with_row_index()
        wanted = self.selection.apply(keys)
        if DAY in keys.columns and ("availability" in given or "published_payments" in given):
            products = evolve(self.selection, days=frozenset(), periods=frozenset()).apply(keys)
            products = products.filter(pl.col(DAY).dt.month_start().is_between(self.since, self.until))
            if self.own_bids_only and table in _STOOD_ON and all(name in given for name in _STOOD_ON[table]):
                # A TSO order is valid only in scarcity, which takes the bids to tell.
                orders = [read.get("trade_orders", day).filter(unit="TSO") for day in read.days("trade_orders")]
                scarce = pl.concat([pl.DataFrame(schema=KEY_SCHEMA), *(each.select(KEY) for each in orders)])
                products = products.join(scarce, on=KEY, how="semi")
            wanted = pl.concat([wanted, products])
        kept = pl.col("index").is_in(wanted["index"].implode()) | pl.any_horizontal(pl.all().is_null())
        return keys.select(kept).to_series()


def focus_on(selection: Selection, book: Rulebook, *, and_later: bool) -> ScalarFocus:
    """One day's selection, with the months behind its scalars and, `and_later`, those whose scalars it is behind."""
    if not selection.days:
        return ScalarFocus(Selection(frozenset({dt.date.max})), dt.date.max, dt.date.max, own_bids_only=True)
    month, reach = min(selection.days).replace(day=1), len(book.lists["month_back"]) - 1
    return ScalarFocus(selection, months_before(month, reach), months_before(month, -reach * and_later), not and_later)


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
