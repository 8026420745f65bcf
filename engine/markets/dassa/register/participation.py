"""Whether a unit may take part, in what, and when: the one set of facts that every stage asks.

`Participation.facts` gives the facts of the subject `participant` for one unit, auction and moment, and `attach`
gives them as columns. A subject that `includes: participant` can then read `may_bid`, `may_buy`, `may_sell` and
`may_be_assigned`, each missing where it cannot be told, and `barred_by`, which says in words why not.
`entries` is the register with each volume cut to what was tested and allowed.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from typing import cast

import polars as pl

from dassa.engine.case.calendar import period_start
from dassa.engine.case.case import Tables
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.keys import CATEGORY, ENTRY, PRODUCT, AuctionKey
from dassa.engine.markets.dassa.register.bars import Bar, bars_by_unit
from dassa.engine.markets.dassa.register.entries import Entry, entries_in_force, in_force
from dassa.engine.markets.dassa.register.evidence import EVIDENCE, Evidence
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

_FLAG, _TEXT, _ROW = pl.Boolean(), pl.String(), pl.Int64()
_OF_THE_ENTRY: dict[str, pl.DataType] = {
    **dict.fromkeys(("unit_registered", "qualified", "in_matrix", "supported"), _FLAG),
    **dict.fromkeys(("units_row", "qualifications_row", "trading_register_row", "test_reports_row"), _ROW),
    **dict.fromkeys(("unsupported_by", "why_entry"), _TEXT),
}
_OF_THE_MOMENT: dict[str, pl.DataType] = {
    **dict.fromkeys(("under_a_bar", "party_current_when_sent", "party_current_on_the_day"), _FLAG),
    **dict.fromkeys(("bar_row", "party_register_row"), _ROW),
    **dict.fromkeys(("moment_bar", "bar_table", "why_moment"), _TEXT),
}
_OF_THE_PERIOD: dict[str, pl.DataType] = {
    "barred_in_period": _FLAG,
    "period_bar_row": _ROW,
    "period_bar_from": pl.Datetime("us"),
    **dict.fromkeys(("period_bar", "period_bar_table", "why_period"), _TEXT),
}
_WHY = ("why_moment", "why_period", "why_entry")


class Participation:
    def __init__(self, tables: Tables, judge: Judge) -> None:
        self._tables, self._rules = tables, judge.rules
        self._units = {row["unit"]: row for row in tables["units"].iter_rows(named=True)}
        self.zones: dict[str, str] = {unit: row["zone"] for unit, row in self._units.items()}
        self.parties: dict[str, str] = {unit: row["party"] for unit, row in self._units.items()}
        self._bars = bars_by_unit(tables)
        # Whether the records can change a unit's standing within the day.
        self.varies = bool(self._bars) or "party_register" in tables
        self._registrations = tables["party_register"].rows_by_key("matter", named=True)
        self._matrix = tables["trading_register"].filter(in_force(tables.day)).rows_by_key(ENTRY, named=True)
        # When the day's results were published, if the case says.
        self.results_at: dt.datetime | None = next(iter(tables["publications"]["results_at"]), None)
        given = {name: tables[name] for name in EVIDENCE if name in tables}
        self._evidence = Evidence(given, tables["units"], self._rules.lists["service"]) if given else None
        self._of_entry = cache(self._entry_facts)

    @cached_property
    def entries(self) -> pl.DataFrame:
        """The register's entries in force, each with its `qualified_mw` cut to what the unit may use."""
        entries = entries_in_force(self._tables)
        limits = _joined(entries, ENTRY, self._limits(), self._of_entry)
        return entries.with_columns(qualified_mw=self._rules["tested_volume"].define(limits, "usable_mw")["usable_mw"])

    @cached_property
    def register(self) -> pl.DataFrame:
        """The registered units' `entries`, in order of category. One that is not `alone` has no known volume."""
        entries = self.entries.join(self._tables["units"].select("unit", "zone"), on="unit").sort(CATEGORY)
        alone = pl.len().over(ENTRY) == 1
        return entries.with_columns(alone=alone, qualified_mw=pl.when(alone).then("qualified_mw"))

    def facts(self, unit: str, key: AuctionKey, at: dt.datetime | None = None) -> Facts:
        """`at` is when the unit acts; with none, the start of the period."""
        at = at or period_start(key.trading_day, key.period, self._rules)
        facts = {**key._asdict(), "unit": unit, **self._of_entry(unit, key.service, key.direction)}
        facts |= {**self._moment_facts(unit, at), **self._period_facts(unit, key.period)}
        return facts | {"barred_by": "; ".join(dict.fromkeys(filter(None, map(facts.pop, _WHY)))) or None}

    def attach(self, frame: pl.DataFrame, unit: str = "unit", at: str | None = "submitted_at") -> pl.DataFrame:
        """The frame, which has an auction's key, with each fact for which it has no column yet."""
        periods = () if at else set(frame["period"])
        starts = {period: period_start(self._tables.day, period, self._rules) for period in periods}
        moment = pl.col(at) if at else pl.col("period").replace_strict(starts, default=None)
        keys = frame.select("period", *PRODUCT, unit=unit, at=moment.cast(pl.Datetime("us", "UTC")))
        keys = _joined(keys, ENTRY, _OF_THE_ENTRY | self._limits(), self._of_entry)
        if self.varies:
            keys = _joined(keys, ["unit", "at"], _OF_THE_MOMENT, self._moment_facts)
            keys = _joined(keys, ["unit", "period"], _OF_THE_PERIOD, self._period_facts)
        else:
            free = {**self._moment_facts("", dt.datetime.now(dt.UTC)), **self._period_facts("", 1)}
            schema = _OF_THE_MOMENT | _OF_THE_PERIOD
            keys = keys.with_columns(pl.lit(free[name], dtype).alias(name) for name, dtype in schema.items())
        in_period = pl.when(pl.col("why_period").ne_missing(pl.col("why_moment"))).then("why_period")
        why = pl.concat_str("why_moment", in_period, "why_entry", separator="; ", ignore_nulls=True)
        keys = keys.with_columns(barred_by=why.replace("", None)).drop("at", *_WHY)
        return frame.hstack(keys.drop(frame.columns, strict=False))

    def _limits(self) -> dict[str, pl.DataType]:
        reports = self._tables["test_reports"].schema
        return {"tested_mw": reports["approved_mw"], "distribution_mw": reports["distribution_limit_mw"]}

    @cached_property
    def _entries(self) -> Mapping[tuple[str, ...], list[Entry]]:
        rows = entries_in_force(self._tables).rows_by_key(ENTRY, named=True, include_key=True)
        return cast("Mapping[tuple[str, ...], list[Entry]]", rows)

    def _entry_facts(self, unit: str, service: str, direction: str) -> Facts:
        place = unit, service, direction
        entries, listed = self._entries.get(place, []), self._matrix.get(place, [])
        report = self._evidence.report_on(entries[0], self._tables.day) if self._evidence and entries else {}
        # Of competing entries, one that the records support is enough.
        supported, cause = min(map(self._support, entries), key=lambda each: each[0] is False, default=(True, None))
        # An overlay's own version of the matrix's rule is applied to the records instead.
        applies = "trading_register" in self._tables and "trading.in-the-matrix" not in self._rules.amended
        in_matrix = bool(listed) if applies else None
        why = [
            f"{unit} is not a registered unit" if unit not in self._units else None,
            f"{unit} is not qualified for {service} {direction} on {self._tables.day}" if not entries else cause,
            f"{unit} is not in the Eligibility Matrix for {service} {direction}" if in_matrix is False else None,
        ]
        return {
            "unit_registered": unit in self._units,
            "units_row": self._units.get(unit, {}).get("units_row"),
            "qualified": bool(entries),
            "qualifications_row": entries[0]["qualifications_row"] if entries else None,
            "in_matrix": in_matrix,
            "trading_register_row": listed[0]["trading_register_row"] if listed else None,
            "supported": supported,
            "unsupported_by": cause,
            "tested_mw": report.get("approved_mw"),
            "distribution_mw": report.get("distribution_limit_mw"),
            "test_reports_row": report.get("test_reports_row"),
            "why_entry": "; ".join(filter(None, why)) or None,
        }

    def _support(self, entry: Entry) -> tuple[bool | None, str | None]:
        """Whether the records keep their own rules, and the first that they break. Those are reported elsewhere."""
        day, judge = self._tables.day, Judge(self._rules)
        behind = self._evidence.behind(entry, day) if self._evidence else ()
        faults = [fault for subject, facts in behind for fault in Worksheet(subject, day, [facts]).faults(judge)]
        if broken := [fault.cause for fault in faults if fault.severity == "breach"]:
            return False, broken[0]
        return None if any(fault.severity == "unchecked" for fault in faults) else True, None

    def _moment_facts(self, unit: str, at: dt.datetime) -> Facts:
        bar, party = self._bar(unit, at, at), self.parties.get(unit)
        days = at.astimezone(IRISH_TIME).date(), self._tables.day
        (when_sent, _), (on_the_day, row) = (self._registration(party, day) for day in days)
        standing = zip(days, (when_sent, on_the_day), strict=True)
        lapsed = [f"{party} has no registration in force on {day}" for day, current in standing if current is False]
        return {
            "under_a_bar": _in_force(bar),
            "moment_bar": bar and bar.kind,
            "bar_table": bar and bar.table,
            "bar_row": bar and bar.row,
            "party_current_when_sent": when_sent,
            "party_current_on_the_day": on_the_day,
            "party_register_row": row,
            "why_moment": bar.words if bar else next(iter(lapsed), None),
        }

    def _registration(self, party: str | None, day: dt.date) -> tuple[bool | None, int | None]:
        """Whether the party is registered, and the row that shows it. With no register, it is taken to be."""
        if party is None or "party_register" not in self._tables:
            return True, None
        begun = [row for row in self._registrations.get(party, ()) if row["effective_on"] <= day]
        if not begun:
            return False, None
        last = max(begun, key=lambda row: (row["expires_on"] or day, row["expires_on"] is not None))
        return last["expires_on"] and day <= last["expires_on"], last["party_register_row"]

    def _period_facts(self, unit: str, period: int) -> Facts:
        bar = None
        if unit in self._bars:
            starts, ends = (period_start(self._tables.day, each, self._rules) for each in (period, period + 1))
            bar = self._bar(unit, starts, ends - dt.timedelta.resolution)
        return {
            "barred_in_period": _in_force(bar),
            "period_bar": bar and bar.kind,
            "period_bar_from": bar and bar.starts.astimezone(IRISH_TIME).replace(tzinfo=None),
            "period_bar_table": bar and bar.table,
            "period_bar_row": bar and bar.row,
            "why_period": bar and bar.words,
        }

    def _bar(self, unit: str, first: dt.datetime, last: dt.datetime) -> Bar | None:
        return next((bar for bar in self._bars.get(unit, ()) if bar.touches(first, last)), None)


def _in_force(bar: Bar | None) -> bool | None:
    return False if bar is None else bar.sure or None


def _joined(
    keys: pl.DataFrame, on: list[str], schema: dict[str, pl.DataType], facts: Callable[..., Facts]
) -> pl.DataFrame:
    distinct = keys.select(on).unique()
    found = pl.DataFrame([facts(*row) for row in distinct.iter_rows()], schema=schema)
    return keys.join(distinct.hstack(found), on=on, how="left", maintain_order="left")
