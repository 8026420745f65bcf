"""The dated log and the other records of the Code's procedures, as rows for their rules."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.read import frames_of
from dassa.engine.worksheet import Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME

Row = dict[str, Any]


def procedure_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet]:
    yield from _matters(case.store.get("procedure_log"))
    yield from _committees(case.store.get("committee_members"), book)
    for name, table in case.layout.tables.items():
        if table.subject and table.checked_in and name in case.files:
            rows = [row for frame in frames_of(case, name) for row in frame.to_dicts()]
            for row in _MORE_FACTS.get(name, lambda rows, _: rows)(rows, case):
                # A record with no date of its own is judged by the latest rules.
                yield Worksheet(table.subject, row.get(table.dated_by) or dt.date.max, [row])


def _matters(log: pl.DataFrame) -> Iterator[Worksheet]:
    """A matter is judged by the rules in force when it began."""
    ends = log["date"].max()
    for (matter,), entries in log.sort("matter", "date").partition_by("matter", as_dict=True).items():
        facts: Row = {"matter": matter, "log_ends": ends}
        for event, day, row in entries.select("event", "date", "procedure_log_row").iter_rows():
            facts |= {event: day, f"{event}_row": row, f"{event}_table": "procedure_log"}
        yield Worksheet("matter", entries["date"][0], [facts])


def _committees(members: pl.DataFrame, book: Rulebook) -> Iterator[Worksheet]:
    for (day,), listed in members.sort("date").partition_by("date", as_dict=True).items():
        held, rules = Counter(listed["seat"]), book.on(day)
        empty = [seat for seat in book.lists["seat"] if held[seat] < rules.number(f"seats.{seat}")]
        facts = {"matter": f"the committee of {day}", "members": listed.height, "empty_seats": ", ".join(empty) or None}
        yield Worksheet("committee", day, [facts])


def _with_local_times(rows: list[Row], _: Case) -> list[Facts]:
    def local(moment: dt.datetime | None) -> dt.datetime | None:
        return moment and moment.astimezone(IRISH_TIME).replace(tzinfo=None)

    return [
        {**row, "requirements_local": local(row["requirements_at"]), "results_local": local(row["results_at"])}
        for row in rows
    ]


def _with_register(rows: list[Row], case: Case) -> list[Facts]:
    technologies = dict(case.store.get("units").select("unit", "technology").iter_rows())
    register = case.store.get("qualifications")
    services = {unit: set(own) for unit, own in register.group_by("unit").agg("service").iter_rows()}
    return [
        {
            **row,
            "technology": technologies.get(row["unit"]),
            **{
                f"gives_{service.lower()}": service in services[row["unit"]] if row["unit"] in services else None
                for service in ("FFR", "POR", "SOR", "TOR1", "TOR2", "RR")
            },
        }
        for row in rows
    ]


def _with_previous_meeting(rows: list[Row], _: Case) -> list[Facts]:
    rows = sorted(rows, key=lambda row: row["held_on"])
    return [{**row, "previous_on": rows[n - 1]["held_on"] if n else None} for n, row in enumerate(rows)]


_MORE_FACTS: dict[str, Callable[[list[Row], Case], Any]] = {
    "publications": _with_local_times,
    "unit_eligibility": _with_register,
    "committee_meetings": _with_previous_meeting,
}
