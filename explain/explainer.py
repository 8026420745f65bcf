"""Adds the evidence to what an audit found. A market may add to this in `explain/markets/NAME/explainer.py`."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from typing import ClassVar

import polars as pl

from dassa.engine.contract import Checks, Market, PartRun
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.judge import Fault
from dassa.explain.accounts import Explanation
from dassa.explain.alternatives import with_alternatives
from dassa.explain.at_stake import with_money_at_stake
from dassa.explain.conflicts import conflict_of
from dassa.explain.curves import Curve
from dassa.explain.disputes.disputed import Disputed
from dassa.explain.statement import Form, statement_lines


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
