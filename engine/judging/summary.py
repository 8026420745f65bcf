"""The head of an audit: its opinion, its scope and what it relied on."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Literal

from dassa.engine.case.case import PLACE, Case, Selection
from dassa.engine.judging.coverage import RULE, TableCoverage, count_coverage
from dassa.engine.judging.findings import Finding, Record, cited, euro
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.terms import OverrideUsed, changes_by_case, overrides_used, terms_findings
from dassa.engine.judging.work import Work
from dassa.rules.book import Rulebook
from dassa.rules.language.values import show

Opinion = Literal["compliant", "breach", "incomplete"]
EXIT_STATUS: dict[Opinion, int] = {"compliant": 0, "breach": 1, "incomplete": 3}
StageStatus = Literal["checked", "partly unchecked", "unchecked", "declared", "out of scope"]
_OPINIONS: dict[Opinion, str] = {
    "compliant": "everything published was checked and holds",
    "breach": "the published results do not follow the rules",
    "incomplete": "no breach, but not everything published could be checked",
}


class StageScope(Record):
    stage: str
    title: str
    status: StageStatus
    basis: str
    breaches: int
    unchecked: int


class ReadingUsed(Record):
    name: str
    choice: str
    alternatives: tuple[str, ...]
    breaches_resting_on_it: int


class RuleRuns(Record):
    ran: int
    failed: int


class Summary(Record):
    market: str
    opinion: Opinion
    exit_status: int
    # The opinion as one sentence, with any change that the case made to the rules.
    verdict: str = ""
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
    # The auctions that the case says were not run, and whose clear and prices were therefore not checked.
    suspended: tuple[str, ...] = ()
    # Those with a certificate of least cost, and the exact gap of each whose proof reached its work limit.
    auctions_proved: int
    unproved_gaps_eur: dict[str, str]
    selection: str
    stages: tuple[StageScope, ...]
    coverage: tuple[TableCoverage, ...] = ()
    # The rules that only read the audited party's own yes or no, with how many rows each read.
    declared: dict[str, int] = {}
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
    counted: int,
    proved: int,
) -> tuple[Summary, tuple[Finding, ...]]:
    """The summary, and the findings in order, with those on what was not covered and on the audit's terms."""
    findings = [*findings, *terms_findings(book, days)]
    coverage, passed_over = count_coverage(case, book, selection, days, work.compared, findings)
    findings = in_order(cited([*findings, *passed_over], case), book)
    overrides = overrides_used(book, *days)
    declares = {placed.rule.id: placed.rule.for_each or "" for placed in book.rules if placed.rule.declared}
    declared = {name: work.ran[name] for name in sorted(declares) if work.ran.get(name)}
    declared_in = {book.subjects[declares[name]].stage for name in declared}
    if not (work.compared.stages or declared or any(each.severity != "note" for each in findings)):
        message = "no rule found anything in the case to compare, so there is nothing to give an opinion on"
        judge = Judge(book.on(min(days, default=dt.date.max)))
        findings = (judge.remark("unchecked", "case", RULE, None, message).finding, *findings)
    counts = Counter(finding.severity for finding in findings)
    breaches = [finding for finding in findings if finding.severity == "breach"]
    amounts = [Fraction(each.impact_eur) for each in breaches if each.impact_eur is not None]
    opinion: Opinion = "breach" if breaches else "incomplete" if counts["unchecked"] else "compliant"
    stages = [
        _stage(case, book, stage, findings, stage in work.compared.stages, stage in declared_in)
        for stage in book.stages
    ]
    # A later stage of the market relies on the readings of all that come before it.
    apart = {table.stage or table.checked_in for table in case.layout.tables.values() if table.alone}
    in_scope = [stage.stage for stage in stages if stage.status != "out of scope" or _given(case, stage.stage)]
    last = max((index for index, name in enumerate(book.stages) if name in {*in_scope} - apart), default=-1)
    relied = {"", *in_scope, *list(book.stages)[: last + 1], *(finding.stage for finding in findings)}
    first = min(days, default=dt.date.max)
    places = (dict(zip(PLACE, key, strict=True)) | {"unit": each.unit} for each in breaches for key in each.auctions())
    in_breach = {tuple(place[name] for name in book.about.counted_by) for place in places}
    summary = Summary(
        market=book.market,
        opinion=opinion,
        exit_status=EXIT_STATUS[opinion],
        verdict=_verdict(opinion, overrides, sum(declared.values())),
        suspended=tuple(work.suspended),
        coverage=coverage,
        declared=declared,
        breaches=len(breaches),
        unchecked=counts["unchecked"],
        notes=counts["note"],
        money_at_stake_eur=euro(sum(amounts)),
        breaches_without_amount=len(breaches) - len(amounts),
        trading_days=tuple(days),
        counts=book.about.counts,
        auctions=counted,
        auctions_in_breach=min(sum(None not in key for key in in_breach), counted),
        auctions_confirmed_by_z3=work.confirmed or 0,
        auctions_proved=proved,
        unproved_gaps_eur=dict(work.gaps),
        rule_runs={name: RuleRuns(ran=n, failed=work.failed.get(name, 0)) for name, n in sorted(work.ran.items()) if n},
        selection=str(selection),
        stages=tuple(stages),
        overrides=overrides,
        amendments=book.amendments,
        readings=_readings(book, first, relied, breaches),
        assumed=_assumed(book, first, relied),
        taken_as_empty=tuple(
            name
            for name, table in case.layout.tables.items()
            if table.happenings and table.happenings in relied and name not in case.files
        ),
    )
    return summary, findings


def _verdict(opinion: Opinion, overrides: Sequence[OverrideUsed], declared: int) -> str:
    said = _OPINIONS[opinion]
    if declared:
        said += f"; {declared:,} condition{' is' if declared == 1 else 's are'} only declared by the audited party"
    if changes := changes_by_case(overrides):
        said += f", under rules that the case itself changed: {'; '.join(changes)}"
    return f"{said}."


def _tables(case: Case, stage: str) -> list[str]:
    """Those published for the stage, and then the records that are audited in it."""
    tables = case.layout.tables
    return [name for name in tables if tables[name].stage == stage] + [
        name for name in tables if tables[name].checked_in == stage
    ]


def _given(case: Case, stage: str) -> list[str]:
    return [name for name in _tables(case, stage) if name in case.files]


def _stage(
    case: Case, book: Rulebook, stage: str, findings: Sequence[Finding], compared: bool, declared: bool
) -> StageScope:
    """A stage is checked only if something was compared."""
    tables, given = _tables(case, stage), _given(case, stage)
    counts = Counter(finding.severity for finding in findings if finding.stage == stage)
    # An auction that could not be cleared has no checked price either.
    blocked = sum(each.severity == "unchecked" and stage in each.also_unchecked for each in findings)
    unchecked, basis = counts["unchecked"] + blocked * bool(given), ", ".join(given)
    status: StageStatus
    if not given:
        status, basis = "out of scope", f"the case has no {tables[0]}" + " or the like" * (len(tables) > 1)
    elif compared or counts["breach"]:
        status = "partly unchecked" if unchecked else "checked"
    elif unchecked or declared:
        status = "unchecked" if unchecked else "declared"
    else:
        status, basis = "out of scope", f"there is nothing to compare in {basis}"
    return StageScope(
        stage=stage,
        title=book.stages[stage],
        status=status,
        basis=basis,
        breaches=counts["breach"],
        unchecked=unchecked,
    )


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
