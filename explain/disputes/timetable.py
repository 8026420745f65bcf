"""What kind of dispute it is, whether it is complete and in time, and what must happen next."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from dassa.engine.judging.findings import lines_of, sentence
from dassa.explain.disputes.dossier import NextStep
from dassa.explain.disputes.notice import Notice
from dassa.explain.disputes.records import Recorded
from dassa.rules.book import Rulebook
from dassa.rules.in_force import SubjectRules
from dassa.rules.language.trace import Step
from dassa.rules.language.values import to_datetime
from dassa.rules.language.working_days import is_working_day

_LEAD = "publication_lead_days"
_RUNS_FROM = {"pricing": "published_on", "settlement": "response_on", "general": "aware_on"}
_EXTENSIONS = ("meeting_extended_until", "referral_extended_until", "decision_extended_until")
_TAKEN_ON = {
    "meet_by": "first_meeting_on",
    "refer_by": "referred_on",
    "appoint_by": "appointed_on",
    "decide_by": "decided_on",
}
_LOGGED = {
    "notify_by": "dispute_notified",
    "assess_by": "materiality_assessed",
    "decide_by": "decided",
    "object_by": "dissatisfaction_notified",
}


def _date(step: Step) -> dt.date | None:
    return to_datetime(step.value * 24).date() if isinstance(step.value, Fraction) else None


def _facts(recorded: Recorded) -> dict[str, Any]:
    notice, events = recorded.notice, recorded.events
    parties = 1 + max(len(notice.counterparties), 1)
    parties = max(parties, 3) if "large_board_appointed" in events else 2 if "board_appointed" in events else parties
    unreferred = events.get("dispute_ended", recorded.log_ends) if notice.first_meeting_on else None
    return notice.model_dump() | {
        **{name: events.get(name) for name in _EXTENSIONS},
        "moves_price": False,
        "stated_type": notice.type,
        "dispute_type": notice.type,
        "logged_as_pricing": "pricing_dispute_received" in events,
        "query_answered": notice.response_on is not None,
        "missing_items": len(notice.lacks()),
        "parties": parties,
        "seen_on": notice.referred_on or notice.appointed_on or notice.decided_on or unreferred,
        "steps_dated": bool(notice.first_meeting_on and notice.referred_on) or None,
    }


def treated_as(recorded: Recorded, book: Rulebook, *, moves_price: bool) -> tuple[str, str]:
    """The kind of dispute, and what makes it so where that is not its label."""
    facts = _facts(recorded) | {"moves_price": moves_price}
    step = book.on(recorded.notice.raised_on)["dispute"].trace("treated_as", facts)
    causes = [each.about.removeprefix("whether ") for each in step.inputs if each.value is True]
    return str(step.value or recorded.notice.type), ": ".join([f"the rule `{step.rule}` ({step.clause})", *causes[:1]])


def timing(recorded: Recorded, book: Rulebook) -> dict[str, Any]:
    """The dossier's fields on these matters. The rules in force when the notice was given apply."""
    notice, facts = recorded.notice, _facts(recorded)
    subject, day = book.on(notice.raised_on)["dispute"], notice.trading_day
    lead = book.on(day).value(_LEAD) if day and _LEAD in book.parameters else None
    usual = day - dt.timedelta(days=int(lead)) if day and isinstance(lead, Fraction) else None
    notes: list[str] = []
    if notice.type != "pricing":
        notes += _on_long_stop(subject, facts)
    elif "published_on" in recorded.on_record:
        notes.append(f"the price was published on {notice.published_on}, by the case's record")
    elif notice.published_on:
        notes.append(
            f"the case has no record of when the price was published, so {notice.published_on} is the party's word"
        )
        notes += [f"it was due out on {usual}"] * (usual not in (None, notice.published_on))
    elif usual:
        facts["published_on"] = usual
        notes.append(f"the price is taken as published on {usual}, as neither the case nor the file says when")

    in_time, deadline = subject.trace("in_time", facts), _date(subject.trace("deadline", facts))
    timely, deemed, start = in_time.value, subject.value("deemed", facts), facts[_RUNS_FROM[notice.type]]
    if deemed:
        said = "no notice was needed, as the TSOs left the Settlement Query unresolved"
    elif deadline is None:
        said = f"the deadline is not known, as {'; '.join(subject.trace('deadline', facts).gaps())}"
        if notice.type == "general" and (occurred := notice.occurred_on) and timely is None:
            # The party learnt of the event between its happening and the notice.
            ends = min(occurred, day or occurred), notice.raised_on
            if len(answers := {subject.value("in_time", facts | {"aware_on": end}) for end in ends}) == 1:
                timely = answers.pop()
            if timely is not None:
                said += f". Whenever the party learnt of the event, it is {'in' if timely else 'out of'} time"
    else:
        said = f"the notice was given on {notice.raised_on}, and the last day for it was {deadline}"
    if early := _too_early(notice, start, usual):
        timely, notes = timely and None, [*notes, early]

    span = (start + dt.timedelta(days=n + 1) for n in range((deadline - start).days)) if deadline and start else ()
    withdrawn = subject.value("withdrawn", facts)
    steps = {
        name: NextStep(
            step=sentence(entry.about.removeprefix("the last day for "))[:-1],
            clause=(step := subject.trace(name, facts)).clause,
            by=_date(step),
            taken_on=recorded.events.get(_LOGGED.get(name, "")) or facts.get(_TAKEN_ON.get(name, "")),
        )
        for name, entry in book.subjects["dispute"].results.items()
        if entry.type == "date" and name not in ("deadline", "long_stop")
    }
    complete, standing = subject.value("complete", facts), list(steps).index("refer_by") + 1 if withdrawn else None
    return {
        "complete": complete,
        "notice_lacks": () if complete else tuple(notice.lacks()),
        "deemed": deemed,
        "withdrawn": withdrawn,
        "in_time": timely,
        "deadline": deadline,
        "timing": " ".join(map(sentence, (said, *notes, *_on_referral(subject, facts)))),
        "holidays": tuple(each for each in span if each.isoweekday() <= 5 and not is_working_day(each)),
        "timing_derivation": lines_of(in_time),
        "timetable": tuple(steps.values())[:standing],
    }


def _too_early(notice: Notice, start: dt.date | None, auction_day: dt.date | None) -> str | None:
    """A notice cannot come before what it disputes, so one of the dates is wrong."""
    if start and notice.raised_on < start:
        return f"the notice is dated before {start}, from which its time runs"
    day = notice.trading_day
    if (
        day
        and notice.type == "settlement"
        and min(notice.queried_on or start or notice.raised_on, notice.raised_on) < day
    ):
        return f"the query, its answer or the notice is dated before the trading day, {day}"
    if day and notice.type == "general" and notice.raised_on < min(auction_day or day, notice.occurred_on or day):
        return f"the notice is dated before the trading day, {day}, and names no earlier event"
    return None


def _on_long_stop(subject: SubjectRules, facts: dict[str, Any]) -> Iterator[str]:
    step, last = subject.trace("within_long_stop", facts), _date(subject.trace("long_stop", facts))
    if last is None:
        yield "the long stop cannot be tested, as the file gives neither `trading_day` nor `occurred_on`"
        return
    gaps = f", and {'; '.join(step.gaps())}" * (step.value is None)
    passed = " It had passed by the date of the notice" if facts["raised_on"] > last else ""
    yield f"the long stop is {last}, counted from {facts['occurred_on']}.{passed}{gaps}"
    if passed and step.value:
        yield "the Settlement Query was raised before then"


def _on_referral(subject: SubjectRules, facts: dict[str, Any]) -> Iterator[str]:
    step, last = subject.trace("referred_late", facts), _date(subject.trace("refer_by", facts))
    if step.value:
        lapsed = ", so the notice stands withdrawn" * bool(subject.value("withdrawn", facts))
        yield f"the referral on {facts['referred_on']} was late, as it was due by {last}{lapsed}"
    elif step.value is None:
        yield f"a referral was due by {last} and may be late or missing: {'; '.join(step.gaps())}"
