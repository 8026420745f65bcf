"""Whether a notice is complete and in time, and what must happen next."""

from __future__ import annotations

import datetime as dt
from fractions import Fraction
from typing import Any

from dassa.engine.findings import lines_of, sentence
from dassa.explain.disputes.dossier import NextStep
from dassa.explain.disputes.notice import Notice
from dassa.rules.book import Rulebook
from dassa.rules.language.trace import Step
from dassa.rules.language.values import to_datetime
from dassa.rules.language.working_days import is_working_day

_LEAD = "publication_lead_days"
_RUNS_FROM = {"pricing": "published_on", "settlement": "response_on", "general": "aware_on"}


def _date(step: Step) -> dt.date | None:
    return to_datetime(step.value * 24).date() if isinstance(step.value, Fraction) else None


def timing(notice: Notice, book: Rulebook) -> dict[str, Any]:
    """The dossier's fields on these matters. The rules in force when the notice was given apply."""
    subject, day, taken = book.on(notice.raised_on)["dispute"], notice.trading_day, ""
    facts: dict[str, Any] = notice.model_dump() | {
        "dispute_type": notice.type,
        "missing_items": len(notice.lacks()),
        "parties": 1 + max(len(notice.counterparties), 1),
    }
    lead = book.on(day).value(_LEAD) if day and _LEAD in book.parameters else None
    if day and isinstance(lead, Fraction) and notice.type == "pricing" and not notice.published_on:
        facts["published_on"] = day - dt.timedelta(days=int(lead))
        taken = f" The price is taken as published on {facts['published_on']}, as the file gives no `published_on`."
    elif day and isinstance(lead, Fraction) and notice.published_on and (day - notice.published_on).days > lead:
        taken = f" Check `published_on`: {notice.published_on} is before the auction for {day} was run."
    if day and notice.type == "general" and not notice.occurred_on:
        facts["occurred_on"] = day
        taken = f" The event is taken to be on the trading day, {day}, as the file gives no `occurred_on`."

    in_time, deadline = subject.trace("in_time", facts), _date(subject.trace("deadline", facts))
    timely = in_time.value
    if notice.type == "settlement" and notice.query_unresolved:
        said = "no notice was needed, as the TSOs left the Settlement Query unresolved"
    elif notice.type == "pricing" and deadline and notice.raised_on < facts["published_on"]:
        timely, said = None, f"the notice is dated {notice.raised_on}, before the price was published"
    elif deadline is None:
        said = f"the deadline is not known, as {'; '.join(in_time.gaps())}"
        if notice.type == "general" and facts["occurred_on"] and facts["occurred_on"] <= notice.raised_on:
            # The party learnt of the event between its happening and the notice.
            ends = {subject.value("in_time", facts | {"aware_on": facts[end]}) for end in ("occurred_on", "raised_on")}
            if len(ends) == 1 and (timely := ends.pop()) is not None:
                said += f". Whenever the party learnt of the event, the notice is {'in' if timely else 'out of'} time"
    else:
        said = f"the notice was given on {notice.raised_on}, and the last day for it was {deadline}"
    start = facts[_RUNS_FROM[notice.type]]
    span = (start + dt.timedelta(days=n + 1) for n in range((deadline - start).days)) if deadline and start else ()
    steps = {
        sentence(entry.about.removeprefix("the last day for "))[:-1]: subject.trace(name, facts)
        for name, entry in book.subjects["dispute"].results.items()
        if entry.type == "date" and name != "deadline"
    }
    return {
        "complete": subject.value("complete", facts),
        "notice_lacks": tuple(notice.lacks()),
        "in_time": timely,
        "deadline": deadline,
        "timing": sentence(said) + taken,
        "holidays": tuple(each for each in span if each.isoweekday() <= 5 and not is_working_day(each)),
        "timing_derivation": lines_of(in_time),
        "timetable": tuple(NextStep(step=about, clause=step.clause, by=_date(step)) for about, step in steps.items()),
    }
