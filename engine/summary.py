"""The head of an audit: its opinion, its scope and what it relied on."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from dassa.engine.case.case import Case, Selection
from dassa.engine.findings import Finding, Record, euro
from dassa.rules.book import Rulebook
from dassa.rules.language.values import show

Opinion = Literal["compliant", "breach", "incomplete"]
EXIT_STATUS: dict[Opinion, int] = {"compliant": 0, "breach": 1, "incomplete": 3}


class StageScope(Record):
    stage: str
    title: str
    status: Literal["checked", "partly unchecked", "out of scope"]
    basis: str
    breaches: int
    unchecked: int


class OverrideUsed(Record):
    name: str
    value: str
    rulebook_value: str
    origin: Literal["case", "--set"]


class ReadingUsed(Record):
    name: str
    choice: str
    alternatives: tuple[str, ...]
    breaches_resting_on_it: int


class RuleRuns(Record):
    ran: int
    failed: int


class Work(NamedTuple):
    """What an audit went through. `ran` and `failed` count rows, by rule."""

    auctions: int
    confirmed: int
    proved: int
    gaps: Mapping[str, str]
    ran: Mapping[str, int]
    failed: Mapping[str, int]


class Summary(Record):
    market: str
    opinion: Opinion
    exit_status: int
    breaches: int
    unchecked: int
    notes: int
    # The sum of the breaches' amounts, and how many breaches have none.
    money_at_stake_eur: str
    breaches_without_amount: int
    trading_days: tuple[dt.date, ...]
    # What `auctions` counts: in a neighbouring market it may be another thing, such as a pricing period.
    counts: str
    auctions: int
    auctions_in_breach: int
    auctions_confirmed_by_z3: int
    # Those with a certificate of least cost, and the exact gap of each whose proof reached its work limit.
    auctions_proved: int
    unproved_gaps_eur: dict[str, str]
    selection: str
    stages: tuple[StageScope, ...]
    overrides: tuple[OverrideUsed, ...]
    amendments: tuple[str, ...]
    readings: tuple[ReadingUsed, ...]
    assumed: dict[str, str]
    # Tables of happenings that the case lacks, taken to mean that none happened.
    taken_as_empty: tuple[str, ...]
    rule_runs: dict[str, RuleRuns]


def in_order(findings: Sequence[Finding], book: Rulebook) -> tuple[Finding, ...]:
    severities, stages = ["breach", "unchecked", "note"], list(book.stages)
    services = book.lists.get("service", ())

    def rank(each: Finding) -> tuple[object, ...]:
        return (
            severities.index(each.severity),
            each.trading_day or dt.date.min,
            each.period or 0,
            services.index(each.service) if each.service in services else -1,
            each.direction != "up",
            stages.index(each.stage) if each.stage in stages else -1,
            *(text or "" for text in (each.unit, each.reference, each.rule, each.message)),
        )

    return tuple(sorted(findings, key=rank))


def summarise(
    case: Case,
    book: Rulebook,
    selection: Selection,
    findings: Sequence[Finding],
    days: Sequence[dt.date],
    work: Work,
) -> Summary:
    counts = Counter(finding.severity for finding in findings)
    breaches = [finding for finding in findings if finding.severity == "breach"]
    amounts = [Fraction(each.impact_eur) for each in breaches if each.impact_eur is not None]
    opinion: Opinion = "breach" if breaches else "incomplete" if counts["unchecked"] else "compliant"
    stages = [_stage(case, book, stage, findings) for stage in book.stages]
    # A later stage of the market relies on the readings of all that come before it.
    apart = {table.stage or table.checked_in for table in case.layout.tables.values() if table.alone}
    in_scope = [stage.stage for stage in stages if stage.status != "out of scope"]
    last = max((index for index, name in enumerate(book.stages) if name in {*in_scope} - apart), default=-1)
    relied = {"", *in_scope, *list(book.stages)[: last + 1], *(finding.stage for finding in findings)}
    first = min(days, default=dt.date.max)
    return Summary(
        market=book.market,
        opinion=opinion,
        exit_status=EXIT_STATUS[opinion],
        breaches=len(breaches),
        unchecked=counts["unchecked"],
        notes=counts["note"],
        money_at_stake_eur=euro(sum(amounts)),
        breaches_without_amount=len(breaches) - len(amounts),
        trading_days=tuple(days),
        counts=book.about.counts,
        auctions=work.auctions,
        auctions_in_breach=len({key for each in breaches for key in each.auctions() if None not in key}),
        auctions_confirmed_by_z3=work.confirmed,
        auctions_proved=work.proved,
        unproved_gaps_eur=dict(work.gaps),
        rule_runs={name: RuleRuns(ran=n, failed=work.failed.get(name, 0)) for name, n in sorted(work.ran.items()) if n},
        selection=str(selection),
        stages=tuple(stages),
        overrides=overrides_used(book, first),
        amendments=book.amendments,
        readings=_readings(book, first, relied, breaches),
        assumed=_assumed(book, first, relied),
        taken_as_empty=tuple(
            name
            for name, table in case.layout.tables.items()
            if table.happenings and table.happenings in relied and name not in case.files
        ),
    )


def _stage(case: Case, book: Rulebook, stage: str, findings: Sequence[Finding]) -> StageScope:
    own = [name for name, table in case.layout.tables.items() if table.stage == stage]
    checked_inputs = [name for name, table in case.layout.tables.items() if table.checked_in == stage]
    given = [name for name in own + checked_inputs if name in case.files]
    counts = Counter(finding.severity for finding in findings if finding.stage == stage)
    # An auction that could not be cleared has no checked price either.
    blocked = sum(each.severity == "unchecked" and stage in each.also_unchecked for each in findings)
    unchecked = counts["unchecked"] + blocked
    return StageScope(
        stage=stage,
        title=book.stages[stage],
        status="out of scope" if not given else "partly unchecked" if unchecked else "checked",
        basis=", ".join(given)
        if given
        else f"the case has no {(own + checked_inputs)[0]}" + " or the like" * (len(own + checked_inputs) > 1),
        breaches=counts["breach"],
        unchecked=unchecked if given else counts["unchecked"],
    )


def overrides_used(book: Rulebook, day: dt.date) -> tuple[OverrideUsed, ...]:
    used = []
    for name, override in sorted(book.overrides.items()):
        owner, _, key = name.partition(".")
        parameter = book.parameters[owner]
        before = parameter.on(day, {}).settings.get(key)
        used.append(
            OverrideUsed(
                name=name,
                value=show(parameter.read(override.text), parameter.type),
                rulebook_value=show(before.value, parameter.type) if before else "none",
                origin="--set" if override.origin == "--set" else "case",
            )
        )
    return tuple(used)


def _readings(
    book: Rulebook, day: dt.date, stages: Collection[str], breaches: Sequence[Finding]
) -> tuple[ReadingUsed, ...]:
    rules, resting = book.on(day), Counter(name for breach in breaches for name in breach.readings)
    return tuple(
        ReadingUsed(
            name=name,
            choice=str(rules.value(name)),
            alternatives=tuple(choice for choice in reading.choices if choice != rules.value(name)),
            breaches_resting_on_it=resting[name],
        )
        for name, reading in book.readings.items()
        if book.stage_of[name] in stages
    )


def _assumed(book: Rulebook, day: dt.date, stages: Collection[str]) -> dict[str, str]:
    return {
        f"{name}.{key}".rstrip("."): show(setting.value, parameter.type)
        for name, parameter in book.on(day).parameters.items()
        for key, setting in parameter.settings.items()
        if setting.status == "assumed" and book.stage_of[name] in stages
    }
