"""The notice, set against the case's own records. Where the two differ, the record is used."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence

import polars as pl
from attrs import frozen

from dassa.engine.case.case import Case
from dassa.engine.case.layout import squashed
from dassa.engine.judging.naming import listed
from dassa.explain.disputes.dossier import Conflict
from dassa.explain.disputes.notice import Notice
from dassa.rules.language.values import IRISH_TIME

# The tables that say when things happened, which no correction may change.
RECORDS = ("procedure_log", "publications", "billing_months")
_RAISED = ("dispute_served", "pricing_dispute_received", "dispute_received")
# The events of the log that give each date of a notice. The first that is logged counts.
_LOGGED_AS = {
    "queried_on": ("settlement_query_raised",),
    "response_on": ("settlement_query_answered",),
    "raised_on": _RAISED,
    "first_meeting_on": ("first_meeting",),
    "referred_on": ("referred", "referral_received"),
    "appointed_on": ("board_appointed", "large_board_appointed"),
    "decided_on": ("decision_received", "decided"),
}


@frozen
class Recorded:
    """`notice` has the dates to be used, and `events` those that the log gives for its matter."""

    notice: Notice
    conflicts: tuple[Conflict, ...]
    cautions: tuple[str, ...]
    events: Mapping[str, dt.date]
    # The notice's fields that a record gave.
    on_record: frozenset[str]
    log_ends: dt.date | None


def against_records(notice: Notice, case: Case, days: Sequence[dt.date] = ()) -> Recorded:
    """`days` are the trading days whose price, or else whose money, is in dispute. The earliest sets the limit."""
    log = case.store.get("procedure_log").to_dicts() if "procedure_log" in case.files else []
    reference = squashed(notice.reference or "")
    own = [row for row in log if row["matter"] == notice.reference]
    own = own or [row for row in log if reference and squashed(row["matter"]) == reference]
    events = {row["event"]: row["date"] for row in sorted(own, key=lambda row: row["date"])}
    found = {
        name: (events[event], f"`procedure_log`, event `{event}`")
        for name, names in _LOGGED_AS.items()
        for event in reversed(names)
        if event in events
    }
    if "queried_on" in found and (notice.aware_on or dt.date.min) > found["queried_on"][0]:
        found["aware_on"] = found["queried_on"]
    if days:
        found |= _of_the_day(notice, case, min(days))
    conflicts = [
        Conflict(item=name, stated=str(stated), used=str(day), source=source)
        for name, (day, source) in found.items()
        if (stated := getattr(notice, name)) not in (None, day)
    ]
    used = notice.model_copy(update={name: day for name, (day, _) in found.items()})
    if used.query_unresolved and used.response_on:
        source = found["response_on"][1] if "response_on" in found else "the dispute file's own `response_on`"
        answer = f"answered on {used.response_on}"
        conflicts.append(Conflict(item="query_unresolved", stated="yes", used=answer, source=source))
        used = used.model_copy(update={"query_unresolved": False})
    # An invoice is only the latest that the event can be, so a party may have learnt of it sooner.
    cautions = [f"The dates run backwards: {said}." for first, _, said in used.backwards() if first != "occurred_on"]
    if not own and (others := listed(sorted({row["matter"] for row in log if row["event"] in _RAISED}))):
        cautions.append(
            f"The log has no matter with this notice's `reference`, so the dates of its steps are the party's word."
            f" It does have {others}."
        )
    log_ends = (
        max(row["date"] for row in log if not row["event"].endswith("_until")) if events.keys() & _RAISED else None
    )
    return Recorded(used, tuple(conflicts), tuple(cautions), events, frozenset(found), log_ends)


def _of_the_day(notice: Notice, case: Case, day: dt.date) -> dict[str, tuple[dt.date, str]]:
    found = {}
    if "publications" in case.files:
        for at in case.store.get("publications", day)["results_at"].drop_nulls():
            found["published_on"] = at.astimezone(IRISH_TIME).date(), f"`publications`, `results_at` for {day}"
    # What went wrong may be earlier than the case shows, such as a registration, but cannot be later.
    latest = day, "the trading day in dispute"
    if "billing_months" in case.files:
        month = case.store.get("billing_months").filter(pl.col("month") == day.replace(day=1))
        for invoiced in month["invoiced_on"].drop_nulls():
            latest = invoiced, f"`billing_months`, `invoiced_on` for {day:%Y-%m}"
    if (notice.occurred_on or latest[0]) >= latest[0]:
        found["occurred_on"] = latest
    return found
