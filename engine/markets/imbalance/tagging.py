"""One pricing period's acceptances: ranked, summed in rank order, and tagged by the rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import itemgetter
from typing import Any

from attrs import evolve

from dassa.engine.case.origins import row_named
from dassa.engine.judging.judge import Origins, UncheckableError, decide, needed
from dassa.engine.markets.figures import total, worked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

_RULE = "imbalance.ranking"
_SHARED = ("niv_mwh", "unflagged_mwh", "marginal_price", "total_mwh", "total_eur")
_CELLS = itemgetter("price", "mwh", "so_flag", "non_marginal_flag")


def labelled(row: Facts) -> dict[str, Any]:
    number = row["acceptances_row"]
    place = "corrected " * (number < 0) + row_named("acceptances", number)
    return {**row, "label": f"{row['unit']}, {place}" if row["unit"] else place}


class RankedSet:
    """`actions` holds the facts of each `acceptance`, and `facts` what they give to `five_minutes`."""

    def __init__(self, rules: RulesInForce, rows: Sequence[Facts], place: Facts) -> None:
        self._rules, self._subject = rules, rules["acceptance"]
        self.facts: dict[str, Any] = {**place, **dict.fromkeys((*_SHARED, "volumes", "dearest_price"))}
        self.actions: list[dict[str, Any]] = [
            labelled(row) | self.facts | {"queued_mwh": None, "dearer_mwh": None} for row in rows
        ]
        self._ranked: list[dict[str, Any]] = []
        self._unflagged: list[dict[str, Any]] = []
        self._counted: list[dict[str, Any]] = []
        self._marginal: Facts | None = None
        self._gap = ""
        try:
            self._rank()
            self._tag()
        except UncheckableError as error:
            self._gap = f"the rule {error.rule} cannot be applied: {error.cause}"

    def _is(self, name: str, action: Facts) -> bool:
        return decide(self._subject, name, action)

    def _rank_by(self, name: str, actions: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
        """The highest first. Equals keep their order."""
        return sorted(actions, key=lambda action: needed(self._subject, name, action), reverse=True)

    def _share(self, name: str, value: Fraction | None) -> None:
        for facts in (self.facts, *self.actions):
            facts[name] = value

    def _rank(self) -> None:
        held = [each for each in self.actions if self._is("ranked", each)]
        self._share("niv_mwh", total(each["mwh"] for each in held))
        self.facts["volumes"] = len(held)
        if any(each.get("emergency_flag") == 0 and self._is("unflagged", each) for each in held):
            raise UncheckableError("imbalance.flags", "the sources do not say what an emergency flag of 0 does")
        # Equal prices go by the operator's rank, or else by size and flag, so that the order of the rows never matters.
        held.sort(key=lambda each: (abs(each["mwh"]), not self._is("unflagged", each), *_CELLS(each)))
        held.sort(key=lambda each: each.get("rank") or 0, reverse=self.facts["niv_mwh"] > 0)
        self._ranked = self._rank_by("dearness", held)
        self._unflagged = [each for each in self._ranked if self._queue(each) == (True, True)]
        self._share("unflagged_mwh", total(each["mwh"] for each in self._unflagged))
        self._marginal = next((each for each in self._ranked if self._is("may_be_marginal", each)), None)
        self._share("marginal_price", Fraction(self._marginal["price"]) if self._marginal else None)

    def _queue(self, action: Facts) -> tuple[bool, bool]:
        return self._is("on_priced_side", action), self._is("unflagged", action)

    def _tag(self) -> None:
        number, queues = self._subject.number, defaultdict(list)
        for each in self._ranked:
            queues[self._queue(each)].append(each)
        for (_, unflagged), queue in queues.items():
            queued = Fraction(0)
            for each in self._rank_by("niv_rank", queue if unflagged else reversed(queue)):
                each["queued_mwh"] = queued
                queued += abs(Fraction(each["mwh"]))
        dearer: Fraction | None = Fraction(0)
        for each in self._rank_by("par_rank", self._ranked):
            each["dearer_mwh"] = dearer
            dearer = total((dearer, number("niv_kept_mwh", each)))
        self._counted = [each for each in self._ranked if number("weight_mwh", each) != 0]
        if self._counted and number("weight_mwh", self._counted[0]):
            self.facts["dearest_price"] = self._counted[0]["price"]
        self.facts["total_mwh"] = total(number("weight_mwh", each) for each in self._counted)
        self.facts["total_eur"] = total(number("weighted_eur", each) for each in self._counted)

    def _found(self, name: str, facts: Facts, unit: str, about: str, *inputs: Step) -> Step:
        return worked(self._rules, _RULE, facts[name], unit, *inputs, name=name, about=about, gap=self._gap)

    @cached_property
    def _shared(self) -> dict[str, Step]:
        volumes = {
            id(each): evolve(self._subject.trace("mwh", each), about=f"the volume at {digits(each['price'], 2)}")
            for each in self.actions
        }
        ranked = (volumes[id(each)] for each in self.actions if self._subject.value("ranked", each))
        unflagged = (volumes[id(each)] for each in self._unflagged)
        steps = [
            self._found("niv_mwh", self.facts, "MWh", "The net imbalance volume (QNIV)", *ranked),
            self._found("unflagged_mwh", self.facts, "MWh", "The unflagged volume of that sign", *unflagged),
        ]
        if self._marginal:
            known = {step.name: step for step in steps}
            chosen = (self._subject.trace(name, self._marginal, known) for name in ("may_be_marginal", "price"))
            steps.append(self._found("marginal_price", self.facts, "EUR/MWh", "The marginal action's price", *chosen))
        return {step.name: step for step in steps}

    def balance_origins(self, _: Facts) -> Origins:
        return self._shared

    def action_origins(self, action: Facts) -> Origins:
        return self._shared | {
            name: self._found(name, action, "MWh", f"The volume that {tagging} tagging reaches before it")
            for name, tagging in (("queued_mwh", "NIV"), ("dearer_mwh", "PAR"))
        }

    def price_origins(self) -> Origins:
        """Only the actions that count are worked out."""
        terms = [self._subject.trace("weighted_eur", each, self.action_origins(each)) for each in self._counted]
        weights = (step for term in terms for step in term.inputs if step.name == "weight_mwh")
        return self._shared | {
            "total_mwh": self._found("total_mwh", self.facts, "MWh", "The sum of the weights", *weights),
            "total_eur": self._found("total_eur", self.facts, "EUR", "The sum of the weighted prices", *terms),
        }
