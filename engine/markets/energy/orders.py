"""An auction's orders, each with the volumes that are taken as accepted."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from itertools import product
from operator import itemgetter

from attrs import frozen

from dassa.engine.case.calendar import periods_in
from dassa.engine.judging.judge import UncheckableError, decide
from dassa.engine.markets.energy.coupling import sold
from dassa.engine.markets.energy.rows import local
from dassa.engine.markets.figures import ZERO, grouped
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

CONDITIONS = {
    "block": ("parent_id", "exclusive_group"),
    "complex": ("fixed_eur", "variable_eur_mwh", "stop_periods", "increase_mwh", "decrease_mwh"),
}


def periods_of(market: str, row: Facts, rules: RulesInForce) -> int:
    hours = rules.number("day_ahead_hours" if market == "DAM" else "period_hours")
    return periods_in(row["trading_day"], rules) * rules.number("period_hours") // hours


@frozen(eq=False, slots=False)
class Order:
    """`results` holds its published row for each period, and is None where no volumes are published.

    One that is `struck` is taken as rejected, whatever was published.
    """

    rules: RulesInForce
    rows: list[Facts]
    conditions: Facts
    results: Mapping[int, Facts] | None
    struck: bool = False

    @cached_property
    def facts(self) -> Facts:
        first = min(self.rows, key=itemgetter("period"))
        return {
            **first,
            **dict.fromkeys(name for names in CONDITIONS.values() for name in names),
            **self.conditions,
            "period": None,
            "matter": first["order_id"],
            "submitted_local": local(first["submitted_at"]),
            "periods_left": periods_of(first["auction"], first, self.rules) - first["period"] + 1,
        }

    @cached_property
    def pairs(self) -> dict[int, list[Facts]]:
        """Each period's, the keenest first."""
        keenest = sorted(self.rows, key=lambda pair: (sold(pair, pair["price"]), pair["step"]))
        return {period: [] for period in self.results or ()} | grouped(keenest, "period")

    @cached_property
    def admitted(self) -> bool:
        return bool(self.rules["submission"].value("admitted", self.facts))

    @cached_property
    def undecided(self) -> str:
        """Why the rules cannot say whether it is admitted, or whether its load gradient binds."""
        try:
            decide(self.rules["submission"], "admitted", self.facts)
            for ramp, name in product(self.ramps.values(), ("at_increase", "at_decrease")):
                decide(self.rules["ramp"], name, ramp)
        except UncheckableError as error:
            return f"the rule {error.rule} cannot be applied: {error.cause}"
        return ""

    def is_a(self, order_type: str) -> bool:
        return self.admitted and self.facts["order_type"] == order_type

    def offered(self, period: int) -> Fraction:
        return sum((pair["mwh"] for pair in self.pairs.get(period, ())), ZERO)

    def stated(self, period: int) -> Fraction:
        return Fraction((self.results or {}).get(period, {}).get("accepted_mwh", 0))

    def published(self, period: int) -> Fraction:
        return ZERO if self.struck else self.stated(period)

    @property
    def has_income(self) -> bool:
        return any(self.facts.get(name) is not None for name in ("fixed_eur", "variable_eur_mwh"))

    def _stopping(self, period: int) -> list[Facts]:
        pairs = self.pairs[period] if period <= (self.facts.get("stop_periods") or 0) else []
        return pairs[:1] if self.rules.value("scheduled_stop") == "cheapest_pair" else pairs

    @cached_property
    def running(self) -> bool:
        """False where it is rejected for its minimum income."""
        beyond = (self.published(at) > sum(pair["mwh"] for pair in self._stopping(at)) for at in self.pairs)
        return not self.has_income or any(beyond)

    def live(self, period: int) -> list[Facts]:
        """The pairs that the price decides."""
        return self.pairs[period] if self.running else self._stopping(period)

    @cached_property
    def ramps(self) -> dict[int, Facts]:
        """The facts of `ramp`, by the later period."""
        if not self.running or all(self.facts.get(name) is None for name in ("increase_mwh", "decrease_mwh")):
            return {}
        periods = [row["period"] for row in self.rows]
        return {
            at: {**self.facts, "period": at, "before_mwh": self.published(at - 1), "after_mwh": self.published(at)}
            for at in range(min(periods) + 1, max(periods) + 1)
        }

    def barred(self, period: int, last: int | None = None) -> dict[str, bool]:
        """For one period, or for all from it to `last` moving together."""
        after = (last or period) + 1

        def binds(name: str, at: int) -> bool:
            return at in self.ramps and bool(self.rules["ramp"].value(name, self.ramps[at]))

        return {
            "cannot_rise": binds("at_increase", period) or binds("at_decrease", after),
            "cannot_fall": binds("at_decrease", period) or binds("at_increase", after),
        }

    def next_pair(self, period: int, *, rising: bool) -> Facts | None:
        """The pair that a little more volume, or a little less, would come from."""
        left = self.published(period)
        for pair in self.pairs.get(period, ()):
            if (0 <= left < pair["mwh"]) if rising else (0 < left <= pair["mwh"]):
                return pair
            left -= pair["mwh"]
        return None

    def is_free(self, period: int) -> bool:
        """Is its volume for the re-clear to decide?"""
        if self.results is None:
            return self.is_a("simple")
        return self.admitted and not self.is_a("block") and not any(self.barred(period).values())
