"""Listing, checking, proving and tracing the rulebook."""

from __future__ import annotations

import datetime as dt
from pathlib import Path

from attrs import frozen

from dassa.engine.case.read import with_settings
from dassa.explain.proofs import Proof, prove_all
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_rulebook
from dassa.reports.rule_runs import read_runs
from dassa.reports.traceability import write_report
from dassa.rules.examples import failed_examples
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem
from dassa.rules.soundness import overlapping_exceptions


@frozen
class RuleInfo:
    """One version of a rule. `start` and `until` are None where it has no such limit."""

    id: str
    clauses: tuple[str, ...]
    status: str
    title: str
    start: dt.date | None
    until: dt.date | None
    file: str
    line: int
    # Whether the check only reads a yes or no that the audited party supplies.
    declared: bool = False


def list_rules(*, market: str = DEFAULT_MARKET, rules: Overlays = ()) -> list[RuleInfo]:
    """Every version of every rule; where two share an id and a day, the later in the list prevails."""
    return [
        RuleInfo(
            rule.id,
            rule.clause,
            rule.status,
            rule.title,
            rule.start,
            rule.until,
            place.document.name,
            place.line,
            rule.declared,
        )
        for rule, place in ((placed.rule, placed.place) for placed in open_rulebook(rules, market).rules)
    ]


def check_rules(*, market: str = DEFAULT_MARKET, rules: Overlays = ()) -> list[Problem]:
    """Load the rulebook, run each rule's examples and look for exceptions that overlap. Empty means sound."""
    try:
        book, base = open_rulebook(rules, market), open_rulebook(market=market)
        for day in book.change_days:
            list(book.on(day).subjects)
    except InputError as error:
        return list(error.problems)
    # A built-in example speaks of the built-in values, which an overlay may rightly change.
    problems = [
        problem
        for placed in book.rules
        if placed.rule.status != "withdrawn"
        for problem in failed_examples(book if placed.overlay else base, placed)
    ]
    return [*problems, *dict.fromkeys(overlapping_exceptions(book))]


def prove_rules(*, market: str = DEFAULT_MARKET, rules: Overlays = (), settings: Settings | None = None) -> list[Proof]:
    """What z3 shows of the rulebook for every input. It is sound if no proof `is_fault`."""
    texts = {name: str(value) for name, value in (settings or {}).items()}
    return prove_all(with_settings(open_rulebook(rules, market), texts))


def write_traceability(
    out: PathLike,
    *,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    audit: PathLike | None = None,
    pdf: bool = True,
) -> list[str]:
    """Write the traceability report. `audit` is an audit's folder, for how often each rule ran. Returns warnings."""
    book = open_rulebook(rules, market)
    return write_report(book, None if audit is None else read_runs(user_path(audit)), Path(out), pdf=pdf)
