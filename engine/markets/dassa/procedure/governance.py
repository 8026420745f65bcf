"""The facts of the Modifications Committee's records."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator

from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.inputs.lookup import Lookup, cited
from dassa.engine.markets.dassa.procedure.log import last_date
from dassa.rules.language.interpret import Facts


def committees(lookup: Lookup) -> Iterator[Worksheet]:
    """A derivation cites the first row of a date's list."""
    members, book = lookup.case.store.get("committee_members"), lookup.book
    for (day,), listed in members.partition_by("date", as_dict=True).items():
        held, rules = Counter(listed["seat"]), book.on(day)
        empty = [seat for seat in book.lists["seat"] if held[seat] < rules.number(f"seats.{seat}")]
        facts = {"matter": f"the committee of {day}", "members": listed.height, "empty_seats": ", ".join(empty) or None}
        yield Worksheet("committee", day, [{**facts, "committee_members_row": listed["committee_members_row"][0]}])


def meetings(lookup: Lookup) -> Iterator[Facts]:
    held = sorted(lookup.rows("committee_meetings"), key=lambda row: (row["held_on"], row["matter"]))
    ends = last_date(lookup.case, lookup.book)
    for previous, row, following in zip([{}, *held], held, [*held[1:], {}], strict=False):
        yield {
            **row,
            "log_ends": ends,
            "previous_on": previous.get("held_on"),
            "next_on": following.get("held_on"),
            **cited("previous_meeting", "committee_meetings", previous),
            **cited("next_meeting", "committee_meetings", following),
        }


def proposals(lookup: Lookup) -> Iterator[Facts]:
    sizes = Counter(row["date"] for row in lookup.rows("committee_members"))
    held = [row["held_on"] for row in lookup.rows("committee_meetings")]
    for row in lookup.rows("modification_proposals"):
        listed = max((day for day in sizes if row["voted_on"] and day <= row["voted_on"]), default=None)
        # The meeting that sets a group up is owed no report.
        since, until = row["group_from"], row["group_until"] or dt.date.max
        met = sum(since < day <= until for day in held) if held and since else None
        yield {**row, "voters": sizes.get(listed), "group_meetings": met}
