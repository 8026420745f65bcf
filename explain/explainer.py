"""Adds the evidence to what an audit found. A market may add to this in `explain/markets/NAME/explainer.py`."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from typing import ClassVar

import polars as pl

from dassa.engine.contract import Checks, Market, PartRun, Payment
from dassa.engine.judging.findings import Effect, Finding, euro
from dassa.engine.judging.judge import Fault
from dassa.explain.accounts import Explanation
from dassa.explain.alternatives import with_alternatives
from dassa.explain.conflicts import conflict_of
from dassa.explain.curves import Curve
from dassa.explain.disputes.disputed import Disputed
from dassa.explain.statement import Form, statement_lines
from dassa.rules.language.values import digits


class Explainer:
    # Whether `unit` is provided. Without it, a unit is explained as any other matter is, from its worksheets.
    has_unit_accounts: ClassVar[bool] = False
    disputed: ClassVar[type[Disputed]] = Disputed
    # By kind of payment, what a dossier calls it.
    titles: ClassVar[Mapping[str, str]] = {}
    statement_form: ClassVar[Form] = Form()

    def finding(self, fault: Fault) -> Finding:
        """With the clauses and figures that conflict."""
        explained = fault.severity == "breach" and fault.check
        return fault.finding.but(conflict=conflict_of(fault)) if explained else fault.finding

    def at_stake(self, run: PartRun, findings: list[Finding]) -> list[Finding]:
        """With what each breach did to each party's money."""
        return with_money_at_stake(findings, run.payments())

    def statement(self, run: PartRun, party: str) -> pl.DataFrame:
        """The party's lines in one part, with the columns that `statement_form` names."""
        return statement_lines(each for each in run.payments() if each.party == party)

    def curves(self, run: PartRun, findings: Sequence[Finding]) -> list[Curve]:
        """The supply curves that go with the findings of one part."""
        return []

    def unit(self, market: Market, unit: str) -> Explanation:
        """One unit in the period that is selected."""
        raise NotImplementedError


@cache
def explainer_for(market: str) -> Explainer:
    folder = f"dassa.explain.markets.{market.replace('-', '_')}"
    explainer: Explainer = import_module(f"{folder}.explainer").EXPLAINER if find_spec(folder) else Explainer()
    return explainer


def findings_of(checks: Checks) -> list[Finding]:
    """Each with its evidence, and each breach with its money and the other readings that would remove it."""
    book, explainer = checks.book, explainer_for(checks.book.market)
    findings, day = [explainer.finding(fault) for fault in checks.audited()], min(checks.days(), default=dt.date.max)
    if isinstance(checks, PartRun) and any(each.severity == "breach" for each in findings):
        findings = explainer.at_stake(checks, findings)
    return with_alternatives(findings, book, day, partial(checks.again, known=findings), checks.readings_behind)


def with_money_at_stake(findings: Sequence[Finding], payments: Iterable[Payment]) -> list[Finding]:
    breaches = {number: each for number, each in enumerate(findings) if each.severity == "breach"}
    errors: dict[int, list[tuple[str, Fraction | None]]] = defaultdict(list)
    for line in payments:
        for causes, error in _errors(line, breaches):
            if len(causes) == 1:
                errors[causes[0]].append((line.party, error / line.per_euro if error and line.per_euro else None))
    return [_with_effects(each, errors[number]) if number in errors else each for number, each in enumerate(findings)]


def _errors(line: Payment, breaches: Mapping[int, Finding]) -> Iterator[tuple[list[int], Fraction | None]]:
    """Each part of the line's error, which may not be known, with the breaches that may be its cause."""

    def here(stages: Sequence[str]) -> list[int]:
        return [number for number, each in breaches.items() if each.stage in stages and _covers(each, line)]

    if line.verdict == "differs" and line.published is not None and line.due is not None:
        own = [number for number in here([line.stage]) if breaches[number].unit == line.unit]
        if len(own) > 1:
            shown = {digits(sign * line.published, places) for sign in (1, -1) for places in (0, 2)}
            own = [number for number in own if breaches[number].published in shown]
        yield own, line.published - line.due
    if line.due is None or line.ours is None:
        yield here(line.follows_from), None
    elif line.due != line.ours and not line.on_right_result:
        yield here(line.follows_from), line.due - line.ours


def _covers(breach: Finding, line: Payment) -> bool:
    pairs = (breach.trading_day, line.trading_day), (breach.period, line.period)
    return all(None in pair or pair[0] == pair[1] for pair in pairs)


def _with_effects(breach: Finding, errors: Sequence[tuple[str, Fraction | None]]) -> Finding:
    """Where one of its lines is not known, a sum of the others would pass for the whole."""
    sums: dict[str, Fraction] = defaultdict(Fraction)
    for party, eur in errors:
        if eur is None:
            return breach
        sums[party] += eur
    effects = tuple(Effect(party=party, amount_eur=euro(eur)) for party, eur in sorted(sums.items()) if eur)
    whole = euro(sum((abs(eur) for _, eur in errors if eur), Fraction(0)))
    return breach.but(effects=effects, impact_eur=breach.impact_eur or whole)
