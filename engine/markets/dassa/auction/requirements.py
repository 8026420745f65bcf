"""What each requirement covers, what is offered toward it, and how much the auction must buy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from attrs import frozen

from dassa.engine.judging.judge import UncheckableError, decide
from dassa.engine.markets.dassa.keys import WHOLE_ISLAND, Category, categories_of
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts, Interpreter
from dassa.rules.language.trace import Step
from dassa.rules.problems import InputError, Problem

_AREA_NAMES = {"NI": "Northern Ireland", "IE": "Ireland", WHOLE_ISLAND: "all-island"}


@frozen
class Scope:
    """`covers` and `shares_scarcity` hold positions among the service's categories."""

    area: str
    response: str
    slowest: int | None
    covers: frozenset[int]
    shares_scarcity: frozenset[int]
    is_total: bool

    @property
    def name(self) -> str:
        if self.is_total:
            return "all-island total"
        response = "" if self.response == "any" else f" {self.response}"
        speed = f" for sub-category {self.slowest}{' or faster' * (self.slowest > 1)}" if self.slowest else ""
        return f"{_AREA_NAMES[self.area]}{response} minimum{speed}"

    @property
    def rank(self) -> tuple[int, bool, bool, int]:
        """Narrowest first: the order in which requirements are tested for binding."""
        return list(_AREA_NAMES).index(self.area), self.response == "any", not self.slowest, self.slowest or 0


@frozen(eq=False)
class Requirement:
    """`facts` are those of the subject `supply`."""

    scope: Scope
    facts: Facts
    shortfall_mw: Fraction
    scarce: bool
    to_clear_mw: Fraction

    def trace(self, name: str, rules: RulesInForce) -> Step:
        return rules["supply"].trace(name, self.facts)


@lru_cache(maxsize=4096)
def scope_of(rules: RulesInForce, service: str, area: str, response: str, slowest: int | None) -> Scope:
    categories = categories_of(service, rules.lists)
    facts = {"area": area, "required_response": response, "slowest_category": slowest}

    def those(name: str) -> frozenset[int]:
        try:
            return frozenset(
                n for n, each in enumerate(categories) if decide(rules["cover"], name, facts | each._asdict())
            )
        except UncheckableError as error:
            raise InputError([Problem(f"the rule {error.rule}", error.cause, "every auction needs it")]) from None

    covers = those("covered")
    return Scope(area, response, slowest, covers, those("shares_scarcity"), len(covers) == len(categories))


def scope_of_row(rules: RulesInForce, row: Facts) -> Scope:
    return scope_of(rules, row["service"], row["zone"], row["response"], row["ffr_category"])


def requirement_facts(rows: Sequence[Facts], rules: RulesInForce) -> list[tuple[Scope, Facts]]:
    """An auction's requirement rows under the names that the rules use, narrowest first."""
    found: list[tuple[Scope, Facts]] = []
    for row in rows:
        scope = scope_of_row(rules, row)
        named = {"area": scope.area, "required_response": scope.response, "slowest_category": scope.slowest}
        found.append((scope, {**row, **named, "requirement": scope.name}))
    return sorted(found, key=lambda pair: pair[0].rank)


def assess_supply(
    published: Sequence[tuple[Scope, Facts]], offered_mw: Mapping[int, Fraction], rules: RulesInForce
) -> tuple[Requirement, ...]:
    """`offered_mw` is by category."""
    supply, measured = rules["supply"], []
    for scope, facts in published:
        # A requirement that no category can meet is a fault of its own, and no part of the clear.
        if scope.covers:
            offered = {**facts, "offered_mw": sum(offered_mw.get(category, 0) for category in scope.covers)}
            interpreter = Interpreter(offered)
            shortfall = interpreter.number(supply.names["shortfall_mw"])
            scarce = interpreter.value(supply.names["scarce"])
            if shortfall is None or scarce is None:
                raise _untold("insufficiency.scarce", scope, supply.trace("scarce", offered))
            measured.append((scope, offered, shortfall, bool(scarce)))

    requirements, shortfalls = [], [(scope, shortfall) for scope, _, shortfall, scarce in measured if scarce]
    for scope, offered, shortfall, scarce in measured:
        for name, area in (("scarce_island_mw", WHOLE_ISLAND), ("scarce_ie_mw", "IE"), ("scarce_ni_mw", "NI")):
            inside = (short for each, short in shortfalls if each.area == area and each.covers < scope.covers)
            offered[name] = max(inside, default=0)
        to_clear = supply.number("to_clear_mw", offered)
        if to_clear is None:
            raise _untold("insufficiency.volume-to-clear", scope, supply.trace("to_clear_mw", offered))
        requirements.append(Requirement(scope, offered, shortfall, scarce, to_clear))
    return tuple(requirements)


def _untold(rule: str, scope: Scope, step: Step) -> UncheckableError:
    return UncheckableError(rule, f"the volume to buy for the {scope.name} is not known, as {'; '.join(step.gaps())}")


def in_scarcity(requirements: Sequence[Requirement], categories: Sequence[Category]) -> list[list[Requirement]]:
    """For each category, the scarce requirements that reach it."""
    scarce = [requirement for requirement in requirements if requirement.scarce]
    return [[each for each in scarce if index in each.scope.shares_scarcity] for index in range(len(categories))]
