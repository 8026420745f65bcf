"""RAD's term and its extensions, from the dated log, whatever matters they are logged under."""

from __future__ import annotations

import datetime as dt
from typing import TypedDict, cast

import polars as pl

from dassa.engine.markets.dassa.inputs.lookup import cited
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import to_datetime

_STARTS = ("rad_term_started", "rad_extension_starts")
_EVENTS = (*_STARTS, "rad_extension_approved", "rad_last_day")


class LogEntry(TypedDict):
    matter: str
    event: str
    date: dt.date
    procedure_log_row: int


def log_entries(log: pl.DataFrame) -> list[LogEntry]:
    return cast("list[LogEntry]", log.sort("date", "event", "matter").to_dicts())


def dated(name: str, entry: Facts | None) -> dict[str, object]:
    """A date as a fact that cites its row of the log."""
    return {name: (entry or {}).get("date"), **cited(name, "procedure_log", entry or {})}


class RadTerms:
    """An extension that lacks its approval is a breach of its own, so its days are not faulted again."""

    def __init__(self, log: pl.DataFrame, rules: RulesInForce) -> None:
        self._rules = rules
        self.entries = log_entries(log.filter(pl.col("event").is_in(_EVENTS)))
        self.starts = self._logged(*_STARTS)
        started = {each["matter"] for each in self._logged("rad_extension_starts")}
        for approval in self._logged("rad_extension_approved"):
            if self.starts and self.starts[-1]["date"] < approval["date"] and approval["matter"] not in started:
                # With no start logged, an extension follows on from the term before.
                follows_on = self._end(self.starts[-1]) + dt.timedelta(days=1)
                self.starts.append({**approval, "date": max(follows_on, approval["date"])})

    def _logged(self, *events: str) -> list[LogEntry]:
        return [each for each in self.entries if each["event"] in events]

    def _end(self, start: LogEntry) -> dt.date:
        days = self._rules["rad_term"].number("term_ends", {"term_starts": start["date"]})
        return start["date"] if days is None else to_datetime(days * 24).date()

    def term_of(self, day: dt.date) -> LogEntry | None:
        """The latest term or extension to have started by this day."""
        return next((each for each in reversed(self.starts) if each["date"] <= day), None)

    def _stop(self, term: LogEntry | None) -> LogEntry | None:
        return next((each for each in self._logged("rad_last_day") if self.term_of(each["date"]) is term), None)

    def runs_until(self) -> dt.date | None:
        term = self.starts[-1] if self.starts else None
        stop = self._stop(term)
        return stop["date"] if stop else self._end(term) if term else None

    def facts(self, day: dt.date) -> dict[str, object]:
        term, began = self.term_of(day), next(iter(self._logged("rad_term_started")), None)
        return {
            "trading_day": day,
            **dated("term_starts", term),
            **dated("rad_began", began if term is None else None),
            **dated("rad_stopped", self._stop(term)),
        }


def rad_may_run(log: pl.DataFrame, day: dt.date, rules: RulesInForce) -> bool:
    """False only where the log shows that no term covers the day."""
    return log.is_empty() or rules["rad_day"].value("rad_in_term", RadTerms(log, rules).facts(day)) is not False
