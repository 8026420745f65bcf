"""The dated log, as rows for its rules."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

import polars as pl
from attrs import frozen

from dassa.engine.case.case import Case
from dassa.engine.case.table import MANY_FILES
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.inputs.lookup import Lookup, cited, taken
from dassa.engine.markets.dassa.rad.term import LogEntry, RadTerms, dated, log_entries
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

# A matter's entries, by event.
Events = dict[str, LogEntry]

_TOWARD_EXTENSION = ("rad_reviewed", "rad_phase_out_planned", "rad_extension_proposed", "rad_extension_approved")

# The rows of each table that show that RAD was run.
_RAD_RESULTS = {
    "published_rad_orders": pl.col("assigned_mw") != 0,
    "published_rad_prices": pl.lit(True),
    "published_rad_report": pl.any_horizontal(pl.col("rad_mw", "rad_paid_eur").fill_null(1) != 0),
    "published_rad_status": pl.col("status") == "accepted",
    "published_payments": (pl.col("kind") == "rad") & (pl.col("amount") != 0),
    "posted_results": pl.col("priced_in") == "rad",
}


def last_date(case: Case, book: Rulebook) -> dt.date | None:
    """The latest date in any table, bar those that may have been set ahead."""
    dates = case.store.days(*(name for name in case.files if name not in MANY_FILES))
    # SEMOpx's zip runs to the end of its year, however short the case.
    for name in MANY_FILES:
        dates += [day for day in case.store.days(name) if name in case.store.get(name, day)[f"{name}_table"]]
    for table in (name for name in case.files if name in case.layout.tables):
        rows = case.store.get(table)
        if table == "procedure_log":
            rows = rows.filter(~pl.col("event").is_in(book.lists["planned_event"]))
        for column in rows.select(pl.col(pl.Date), pl.col(pl.Datetime("us", "UTC"))):
            latest = column.max()
            if isinstance(latest, dt.date) and not column.name.endswith(("_due", *book.lists["planned_column"])):
                dates.append(latest.astimezone(IRISH_TIME).date() if isinstance(latest, dt.datetime) else latest)
    return max(dates, default=None)


def _pairs(rules: RulesInForce, name: str) -> list[tuple[str, str, str]]:
    """Each event of one of the rulebook's tables, with the event that it gives and the clause."""
    return [(event, str(each.value), each.clause) for event, each in rules.parameters[name].settings.items()]


@frozen(eq=False)
class _Sequences(Worksheet):
    """One rule serves every procedure, so a finding takes its clause from its pair of events."""

    def faults(self, judge: Judge) -> list[Fault]:
        return [fault.but(clause=fault.facts["clause"] or fault.finding.clause) for fault in super().faults(judge)]


class Log:
    def __init__(self, lookup: Lookup) -> None:
        self._lookup, self._book = lookup, lookup.book
        self._frame = lookup.case.store.get("procedure_log")
        self._entries = log_entries(self._frame)

    def sheets(self) -> Iterator[Worksheet]:
        if not self._entries:
            return
        # A log of nothing but plans shows that no deadline has passed.
        ends = last_date(self._lookup.case, self._book) or self._entries[0]["date"] - dt.timedelta(days=1)
        rules = self._book.on(ends)
        terms = RadTerms(self._frame, rules)
        shared = {"log_ends": ends, "rad_runs_until": terms.runs_until()}
        for matter, events in sorted(self._matters().items()):
            yield from self._matter(matter, events, terms, shared)
        for previous, event, _ in _pairs(rules, "recurs_as"):
            yield from self._series(previous, event, rules, shared)
        yield from self._rad_days(terms) if terms.entries else ()

    def _matters(self) -> dict[str, Events]:
        matters: dict[str, Events] = defaultdict(dict)
        for entry in self._entries:
            matters[entry["matter"]][entry["event"]] = entry
        _gather_extensions(matters, self._entries)
        return {matter: events for matter, events in matters.items() if events}

    def _matter(self, matter: str, logged: Events, terms: RadTerms, shared: Facts) -> Iterator[Worksheet]:
        day = min(entry["date"] for entry in logged.values())
        rules, events = self._book.on(day), dict(logged)
        for event, step, _ in _pairs(rules, "counts_as"):
            if event in logged and (step not in events or logged[event]["date"] < events[step]["date"]):
                events[step] = logged[event]
        board = self._lookup.one("dispute_boards", {"matter": matter}, "matter")
        facts = {"matter": matter, **shared, "board_parties": board.get("parties"), **taken(board, "dispute_boards")}
        for event in events.keys() - rules.parameters["recurs_as"].settings.keys():
            facts |= dated(event, events[event])
        if "rad_last_day" in events:
            facts |= dated("rad_term_from", terms.term_of(events["rad_last_day"]["date"]))
        yield Worksheet("matter", day, [facts])
        rows = [
            {"matter": matter, "clause": clause, "later_event": later, "earlier_event": earlier}
            | {"later_on": logged[later]["date"], "earlier_on": events[earlier]["date"] if earlier in events else None}
            | cited("later", "procedure_log", logged[later])
            | cited("earlier", "procedure_log", events.get(earlier, {}))
            for earlier, later, clause in _sequences(logged, events, rules)
        ]
        yield _Sequences("sequence", day, rows)

    def _series(self, previous: str, event: str, rules: RulesInForce, shared: Facts) -> Iterator[Worksheet]:
        """Each occasion of a duty that recurs, with the next."""
        own = [each for each in self._entries if each["event"] in (previous, event)]
        alike = {name for name, step, _ in _pairs(rules, "counts_as") if step == event}
        others = [each for each in self._entries if own and each["event"] in alike and each["date"] > own[0]["date"]]
        series = [entry for _, entry in sorted({each["date"]: each for each in (*others, *reversed(own))}.items())]
        for entry, following in zip_longest(series, series[1:]):
            facts = {"matter": (following or entry)["matter"], **dated(previous, entry), **dated(event, following)}
            yield Worksheet("matter", entry["date"], [{**facts, **shared}])

    def _rad_days(self, terms: RadTerms) -> Iterator[Worksheet]:
        case = self._lookup.case
        results: dict[dt.date, dict[str, object]] = {}
        for table, shows in _RAD_RESULTS.items():
            for day in case.store.days(table):
                if day not in results and (rows := case.rows(table, day).filter(shows)).height:
                    results[day] = cited("rad_result", table, rows.row(0, named=True))
        # A month's run stands for its days where the case has none of them. One with a term starting in it is covered.
        months = {day.replace(day=1) for day in (*results, *(each["date"] for each in terms.starts))}
        for row in self._lookup.rows("rad_months"):
            if row["run_at"] and row["month"] not in months:
                results[row["month"]] = cited("rad_result", "rad_months", row)
        for day, result in sorted(results.items()):
            yield Worksheet("rad_day", day, [RadTerms(self._frame, self._book.on(day)).facts(day) | result])


def _gather_extensions(matters: Mapping[str, Events], entries: Sequence[LogEntry]) -> None:
    """Moves each step toward extending RAD to the matter of the next extension to start."""
    # RAD has one first term, so to start another is to extend it.
    terms = [each for each in entries if each["event"] == "rad_term_started"]
    for entry in (each for each in terms if each["date"] > terms[0]["date"]):
        matters[entry["matter"]].setdefault("rad_extension_starts", entry)
    starts = [events["rad_extension_starts"] for events in matters.values() if "rad_extension_starts" in events]
    steps = [each for each in reversed(entries) if each["event"] in _TOWARD_EXTENSION]
    for entry in steps:
        ahead = (each for each in starts if each["date"] >= entry["date"])
        # Steps that no start follows go together, with the last of them.
        home = matters[min(ahead, key=lambda each: each["date"], default=steps[0])["matter"]]
        own, event = matters[entry["matter"]], entry["event"]
        if "rad_extension_starts" not in own and event not in home:
            home[event] = own.pop(event)


def _sequences(logged: Events, events: Events, rules: RulesInForce) -> Iterator[tuple[str, str, str]]:
    """Each logged event with the nearest before it in the Code's order; then, once each, the steps left out."""
    before = defaultdict(list)
    for later, earlier, clause in _pairs(rules, "comes_after"):
        before[later].append((earlier, clause))
    for earlier, later, clause in (*_pairs(rules, "comes_before"), *_pairs(rules, "recurs_as")):
        before[later].append((earlier, clause))
    for later in logged:
        seen, waiting = {later}, list(before[later])
        for earlier, clause in waiting:
            if earlier not in seen:
                seen.add(earlier)
                if earlier in events:
                    yield earlier, later, clause
                else:
                    waiting += [(event, clause) for event, _ in before[earlier]]
    needs = {later: (earlier, clause) for later, earlier, clause in _pairs(rules, "presupposes")}
    missing = {needs[later][0]: later for later in reversed(logged) if later in needs and needs[later][0] not in events}
    yield from ((earlier, later, needs[later][1]) for earlier, later in missing.items())
