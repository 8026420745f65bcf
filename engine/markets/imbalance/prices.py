"""The five-minute prices of a half hour, and their average."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from attrs import evolve, frozen

from dassa.engine.judging.judge import Judge, Origins
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import filled
from dassa.engine.markets.figures import total, worked
from dassa.engine.markets.imbalance.tagging import RankedSet
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step

Tables = Mapping[str, Sequence[Facts]]
FIVE_MINUTE_PRICES, SETTLEMENT_PRICES = "published_imbalance_prices", "published_settlement_prices"


def _published(rows: Sequence[Facts]) -> Facts:
    return {**rows[0], "published_price": Fraction(rows[0]["price_eur_mwh"])} if rows else {"published_price": None}


@frozen(eq=False, slots=False)
class FiveMinutes:
    """`place` holds its day, period and number, and `tables` its own rows.

    If `trusting`, a scarcity price is used as it was applied, lawful or not.
    """

    rules: RulesInForce
    place: Facts
    tables: Tables
    trusting: bool = False

    @property
    def matter(self) -> str:
        return f"pricing period {self.place['pricing_period']}"

    @cached_property
    def ranked(self) -> RankedSet | None:
        """None where the case does not hold its acceptances."""
        rows = self.tables["acceptances"]
        return RankedSet(self.rules, rows, {**self.place, "matter": self.matter}) if rows else None

    @cached_property
    def given(self) -> Facts:
        """The facts as the case states them."""
        facts = {**filled(self.rules["published_five_minutes"], self.place), "matter": self.matter}
        for row in (*self.tables["backup_prices"], *self.tables["scarcity_prices"]):
            facts |= row
        return {**facts, **_published(self.tables[FIVE_MINUTE_PRICES]), **(self.ranked.facts if self.ranked else {})}

    def _scarcity_faults(self, price: Fraction | None) -> set[str]:
        faults = [] if price is None else Judge(self.rules).row("scarcity", {**self.given, "scarcity_price": price})
        return {fault.severity for fault in faults}

    @cached_property
    def unlawful(self) -> bool:
        """Whether a scarcity price was applied that breaks a rule."""
        return "breach" in self._scarcity_faults(self.given["scarcity_price"])

    @cached_property
    def facts(self) -> Facts:
        if self.trusting or not self.unlawful:
            return self.given
        moved = self.rules.value("scarcity_out_of_range") == "nearest_end"
        price = self.rules["scarcity"].number("price_in_range", self.given) if moved else None
        return {**self.given, "scarcity_price": None if "breach" in self._scarcity_faults(price) else price}

    @cached_property
    def as_applied(self) -> FiveMinutes:
        return evolve(self, trusting=True) if self.unlawful else self

    @cached_property
    def unproven(self) -> bool:
        """Whether our price may rest on a scarcity price that the case does not show to be lawful."""
        without = {**self.facts, "scarcity_price": None}
        return "unchecked" in self._scarcity_faults(self.facts["scarcity_price"]) and (
            self.ours is None or self.ours != self.rules["five_minutes"].number("imbalance_price", without)
        )

    @property
    def stands(self) -> bool:
        """A published price stands if the rules give the same, or if the case holds nothing against it."""
        return self.agrees if self.ranked else self.published is not None and not self.unlawful

    @property
    def published(self) -> Fraction | None:
        price: Fraction | None = self.facts["published_price"]
        return price

    @cached_property
    def ours(self) -> Fraction | None:
        return self.rules["five_minutes"].number("imbalance_price", self.facts)

    @cached_property
    def unrounded(self) -> Fraction | None:
        return self.rules["five_minutes"].number("unrounded_price", self.facts)

    @cached_property
    def agrees(self) -> bool:
        """Whether the published price is ours, however it was rounded."""
        return self.published is not None and Judge(self.rules).holds("published_five_minutes", self.facts)

    def origins(self, _: Facts) -> Origins:
        if self.ranked:
            return self.ranked.price_origins()
        return dict.fromkeys(("total_mwh", "total_eur"), self.rules["five_minutes"].trace("niv_mwh", self.facts))

    def step(self, *, published: bool) -> Step:
        """The published price, or ours with its working."""
        if published:
            step = self.rules["published_five_minutes"].trace("published_price", self.facts)
            return evolve(step, about=f"the published price of {self.matter}")
        step = self.rules["five_minutes"].trace("imbalance_price", self.facts, self.origins(self.facts))
        return evolve(step, about=f"The price of {self.matter}")


@frozen(eq=False, slots=False)
class Average:
    """A settlement price, from the published price of each pricing period in `taken` and our own of the rest.

    In those of `trusted`, our own uses any scarcity price as it was applied.
    """

    half_hour: HalfHour
    taken: Sequence[FiveMinutes]
    trusted: Sequence[FiveMinutes] = ()

    def _own(self, part: FiveMinutes) -> FiveMinutes:
        return part.as_applied if part in self.trusted else part

    @cached_property
    def facts(self) -> Facts:
        parts = self.half_hour.parts
        prices = (each.published if each in self.taken else self._own(each).ours for each in parts)
        return {**self.half_hour.place, "pricing_periods": len(parts), "price_total": total(prices)}

    @cached_property
    def price(self) -> Fraction | None:
        return self.half_hour.rules["half_hour"].number("settlement_price", self.facts)

    @cached_property
    def _total(self) -> Step:
        rules, parts = self.half_hour.rules, self.half_hour.parts
        steps = [self._own(each).step(published=each in self.taken) for each in parts]
        unknown = [str(each.place["pricing_period"]) for each in parts if each.ours is None and each not in self.taken]
        named = listed(unknown, len(unknown))
        gap = f"no price is known for pricing period{'s' * (len(unknown) > 1)} {named}" if unknown else ""
        value = self.facts["price_total"]
        return worked(rules, "imbalance.half-hour", value, "EUR/MWh", *steps, name="price_total", gap=gap)

    def origins(self, _: Facts) -> Origins:
        return {"price_total": self._total}

    def step(self) -> Step:
        return self.half_hour.rules["half_hour"].trace("settlement_price", self.facts, self.origins(self.facts))


@frozen(eq=False, slots=False)
class HalfHour:
    """`place` holds its day and period, and `tables` its own rows."""

    rules: RulesInForce
    place: Facts
    tables: Tables

    def __str__(self) -> str:
        return str(self.place["half_hour"])

    @cached_property
    def parts(self) -> list[FiveMinutes]:
        return [self._five_minutes(int(number)) for number in self.rules.lists["pricing_period"]]

    def _five_minutes(self, number: int) -> FiveMinutes:
        own = {name: [row for row in rows if row.get("pricing_period") == number] for name, rows in self.tables.items()}
        return FiveMinutes(self.rules, {**self.place, "pricing_period": number}, own)

    @cached_property
    def published(self) -> Facts:
        return _published(self.tables[SETTLEMENT_PRICES])

    @cached_property
    def rerun(self) -> Average:
        return Average(self, ())

    @cached_property
    def audited(self) -> Average:
        """Each stage is checked against what was published of the one before."""
        return Average(self, [each for each in self.parts if each.published is not None], self.parts)

    @cached_property
    def disputed(self) -> Average:
        return Average(self, [each for each in self.parts if each.stands])

    def put_right(self, wrong: FiveMinutes) -> Average:
        others = [each for each in self.parts if each is not wrong]
        return Average(self, [each for each in others if each.published is not None], others)

    @property
    def settled_price(self) -> Fraction | None:
        """The price that payments should have used."""
        price: Fraction | None = self.published["published_price"]
        return self.audited.price if price is None else price

    @cached_property
    def right_price(self) -> Fraction | None:
        """The settled price, if some lawful way of rounding gives it. Otherwise ours."""
        facts = {**self.facts, **self.disputed.facts, "published_price": self.settled_price}
        stands = Judge(self.rules).holds("published_half_hour", facts)
        return self.settled_price if stands else self.disputed.price

    @property
    def proven_price(self) -> Fraction | None:
        """The right price, for a dispute, which takes no scarcity price on trust."""
        return None if any(each.unproven for each in self.parts) else self.right_price

    @property
    def other_price(self) -> Fraction | None:
        """A second price at which a payment is no fault of its own."""
        if self.right_price != self.settled_price:
            return self.audited.price if self.right_price is None else self.right_price
        if self.tables[SETTLEMENT_PRICES]:
            return None
        # With none published, the price used may have been the average of the exact ones.
        unrounded = {**self.facts, "price_total": self.facts["exact_total"]}
        return self.rules["half_hour"].number("settlement_price", unrounded)

    @property
    def announced_price(self) -> Fraction | None:
        """The settlement price, if published figures alone give it."""
        whole = self.tables[SETTLEMENT_PRICES] or len(self.audited.taken) == len(self.parts)
        return self.settled_price if whole else None

    def settled_step(self) -> Step:
        if self.published["published_price"] is None:
            return self.audited.step()
        facts = {**self.published, "settlement_price": self.settled_price}
        return self.rules["settled"].trace("settlement_price", facts)

    @cached_property
    def facts(self) -> Facts:
        """Those of `published_half_hour`."""
        others: dict[str, Fraction | None] = {"moved_eur": None}
        sums = {"rerun": self.rerun.facts["price_total"], "exact": total(each.unrounded for each in self.parts)}
        for name, price_total in sums.items():
            facts = {**self.rerun.facts, "price_total": price_total}
            average = self.rules["half_hour"].number("unrounded_average", facts)
            others |= {f"{name}_total": price_total, f"{name}_average": average}
        return {**self.audited.facts, **self.published, **others, "matter": "settlement price"}
