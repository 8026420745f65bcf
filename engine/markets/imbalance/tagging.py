"""One pricing period's acceptances: ranked, summed in rank order, and tagged by the rules."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from attrs import evolve

from dassa.engine.judge import Origins
from dassa.engine.markets.figures import total, worked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

Row = dict[str, Any]
_RULE = "imbalance.ranking"


def labelled(row: Facts) -> Row:
    number = row["acceptances_row"]
    place = f"row {number}" if number > 0 else f"corrected row {-number}"
    return {**row, "label": f"{row['unit']}, {place}" if row["unit"] else place}


class RankedSet:
    """`actions` holds the facts of each `acceptance`, and `facts` what they give to `five_minutes`."""

    def __init__(self, rules: RulesInForce, rows: Sequence[Facts], place: Facts) -> None:
        self._rules, self._subject = rules, rules["acceptance"]
        value, number = self._subject.value, self._subject.number
        shared: Row = {**place, "niv_mwh": total(row["mwh"] for row in rows), "marginal_price": None}
        blank = dict.fromkeys(("unflagged_mwh", "queued_mwh", "dearer_mwh"), Fraction(0))
        self.actions = [labelled(row) | shared | blank for row in rows]

        # Equal prices go by size and flag, so that the order of the rows never matters.
        ranked = sorted(
            (each for each in self.actions if value("on_priced_side", each)),
            key=lambda each: (number("dearness", each), -abs(each["mwh"]), value("unflagged", each)),
            reverse=True,
        )
        self._unflagged = [each for each in ranked if value("unflagged", each)]
        flagged = [each for each in reversed(ranked) if not value("unflagged", each)]
        self._marginal = next((each for each in ranked if value("may_be_marginal", each)), None)
        shared["marginal_price"] = Fraction(self._marginal["price"]) if self._marginal else None
        shared["unflagged_mwh"] = total(each["mwh"] for each in self._unflagged)
        for each in self.actions:
            each.update(shared)

        for queue in (self._unflagged, flagged):
            queued = Fraction(0)
            for each in queue:
                each["queued_mwh"] = queued
                queued += abs(Fraction(each["mwh"]))
        dearer: Fraction | None = Fraction(0)
        for each in ranked:
            each["dearer_mwh"] = dearer
            dearer = total((dearer, number("niv_kept_mwh", each)))

        self._counted = [each for each in ranked if number("weight_mwh", each) != 0]
        self.facts = shared | {
            "total_mwh": total(number("weight_mwh", each) for each in self._counted),
            "total_eur": total(number("weighted_eur", each) for each in self._counted),
        }

    def _found(self, name: str, facts: Facts, unit: str, about: str, *inputs: Step) -> Step:
        return evolve(worked(self._rules, _RULE, facts[name], unit, *inputs, name=name), about=about)

    @cached_property
    def _shared(self) -> dict[str, Step]:
        volumes = {
            id(each): evolve(self._subject.trace("mwh", each), about=f"the volume at {digits(each['price'], 2)}")
            for each in self.actions
        }
        unflagged = (volumes[id(each)] for each in self._unflagged)
        steps = [
            self._found("niv_mwh", self.facts, "MWh", "The net imbalance volume (QNIV)", *volumes.values()),
            self._found("unflagged_mwh", self.facts, "MWh", "The unflagged volume of that sign", *unflagged),
        ]
        if self._marginal:
            known = {step.name: step for step in steps}
            chosen = (self._subject.trace(name, self._marginal, known) for name in ("may_be_marginal", "price"))
            steps.append(self._found("marginal_price", self.facts, "EUR/MWh", "The marginal action's price", *chosen))
        return {step.name: step for step in steps}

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
