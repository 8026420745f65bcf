"""Rows and figures that a market's procedures work with. Any figure may be missing."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter
from typing import Any, TypeVar

from attrs import evolve

from dassa.engine.contract import Checks, Payment, Verdict
from dassa.engine.judging.worksheet import filled
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.trace import Step
from dassa.rules.language.tree import Fact, Node, walk
from dassa.rules.language.values import digits, round_half_away

Row = TypeVar("Row", bound=Facts)
ZERO = Fraction(0)


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """By the cell of one column, or by those of several."""
    key, groups = itemgetter(*columns), defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def keyed(run: Checks, table: str, day: dt.date | None = None) -> dict[Any, Facts]:
    """A table's rows by its own key, less the day."""
    key = itemgetter(*(name for name in run.case.layout.tables[table].key if name != "trading_day"))
    return {key(row): row for row in run.rows(table, day)}


def total(values: Iterable[Fraction | Decimal | None]) -> Fraction | None:
    """Missing if any one is."""
    listed = list(values)
    return None if None in listed else sum((Fraction(each) for each in listed if each), ZERO)


def money_moved(wrong: Iterable[Fraction | None], right: Iterable[Fraction | None]) -> Fraction | None:
    return total(None if was is None or due is None else abs(was - due) for was, due in zip(wrong, right, strict=True))


def shown(value: Fraction | None, unit: str) -> str:
    return "missing" if value is None else f"{digits(value, 2 * unit.startswith('EUR'))} {unit}"


def cited(table: str, row: Facts, column: str, about: str, unit: str = "") -> Step:
    """A cell that a procedure read."""
    value = Fraction(row[column])
    return Step("fact", column, value, f"{digits(value)} {unit}".rstrip(), about, table=table, row=row[f"{table}_row"])


def worked(rules: RulesInForce, rule: str, value: Fraction | None, unit: str, *inputs: Step, **fields: Any) -> Step:
    """The step for a figure that the procedure `rule` found. `fields` are any others of the step's."""
    return evolve(rules.procedure(rule, shown(value, unit), *inputs), value=value, **fields)


def to_the_cent(amount: Fraction | None) -> Fraction | None:
    return amount and round_half_away(amount, 2)


@lru_cache(maxsize=64)
def _checks_of(subject: SubjectRules, figure: str) -> list[Node]:
    nodes = (check.node for check in subject.checks)
    return [node for node in nodes if any(isinstance(each, Fact) and each.name == figure for each in walk(node))]


def with_verdict(payment: Payment, subject: SubjectRules, facts: Facts, figure: str) -> Payment:
    """With its place and stage, and what the subject's checks of the fact `figure` say of it."""
    verdict: Verdict = "not published"
    if payment.published is not None:
        held = set(map(Interpreter(filled(subject, facts)).value, _checks_of(subject, figure)))
        verdict = (
            "differs" if False in held else "agrees" if held == {True} and payment.due is not None else "unchecked"
        )
    day, period = facts.get("trading_day"), facts.get("period")
    return payment._replace(verdict=verdict, stage=subject.stage, trading_day=day, period=period)
