"""One RAD auction: its requirements, its final offers, its assignments and its prices."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil

from attrs import evolve, frozen

from dassa.engine.judging.judge import Origins, UncheckableError, require_followed, require_kept
from dassa.engine.markets.dassa.auction.auction import Grain
from dassa.engine.markets.dassa.auction.day import solving
from dassa.engine.markets.dassa.auction.requirements import Scope
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.inputs.working import cell, fact
from dassa.engine.markets.dassa.keys import AuctionKey, Category, categories_of
from dassa.engine.optimise.problem import ClearingProblem, Offer
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.linear import Linear, bounds
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

CLEAR = "rad.clear"
# The subjects whose checks the assignments must keep.
SUBJECTS = ("rad_assignment", "rad_cleared_requirement", "rad_allocation")


@frozen
class Need:
    """`facts` are those of the subject `rad_requirement`."""

    scope: Scope
    facts: Facts
    mw: Fraction


@frozen(eq=False, slots=False)
class RadAuction:
    """`providers` holds the facts of `rad_provider` for each unit with a final offer.

    `published_orders` is None where no assignments are published.
    """

    key: AuctionKey
    results: AuctionResults
    grain: Grain
    needs: Sequence[Need]
    offers: Mapping[str, Offer]
    providers: Mapping[str, Facts]
    published_orders: Mapping[str, Facts] | None
    published_prices: Mapping[Category, Facts]

    @property
    def rules(self) -> RulesInForce:
        return self.results.day.rules

    @property
    def in_use(self) -> bool:
        return any(need.mw for need in self.needs)

    @cached_property
    def categories(self) -> tuple[Category, ...]:
        return categories_of(self.key.service, self.rules.lists)

    @cached_property
    def _limited(self) -> dict[str, Offer]:
        """Each final offer, as far as the checks in force let it be assigned."""
        rules, offers = self.rules, {}
        # A fixed shuffle, as most final offers tie at the default price.
        for unit in sorted(self.offers, key=lambda unit: hashlib.blake2s(f"RAD {self.key}{unit}".encode()).digest()):
            offer, most = self.offers[unit], None
            if rules.amends("rad_assignment"):
                facts = self.assignment_facts(unit, Linear({"lots": self.grain.lot_mw}))
                found = rules["rad_assignment"].constraints(facts, rules.rules[CLEAR].assumes)
                most = bounds(found, "lots")[1] if all(each.terms for each in found) else 0
            if most is None or most > 0:
                offers[unit] = offer if most is None else offer.cut_to(min(most, offer.ends[-1]))
        return offers

    @cached_property
    def _offered(self) -> list[int]:
        offers = self._limited.values()
        return [sum(each.ends[-1] for each in offers if each.category in need.scope.covers) for need in self.needs]

    @cached_property
    def problem(self) -> ClearingProblem:
        subject, volumes = self.rules["rad_cleared_requirement"], []
        for need, most in zip(self.needs, self._offered, strict=True):
            found = subject.constraints(self._need_facts(need, most, Linear({"lots": self.grain.lot_mw})))
            volumes.append(min(max(bounds(found, "lots")[0] or 0, 0), most))
        covers = tuple(need.scope.covers for need in self.needs)
        return ClearingProblem(tuple(self._limited.values()), tuple(volumes), covers)

    @cached_property
    def cheapest(self) -> dict[str, Fraction]:
        """The re-run's assignments. Raises UncheckableError where the optimiser cannot follow the rules in force."""
        rules = self.rules
        require_followed(rules, CLEAR)
        with solving(CLEAR):
            awards = self.results.solver.solve(self.problem).awards
        pairs = sorted(zip(self._limited, awards, strict=True))
        assigned = {unit: lots * self.grain.lot_mw for unit, lots in pairs if lots}
        if any(map(rules.amends, SUBJECTS)):
            rows = (
                (self.assignment_facts(unit, mw) for unit, mw in assigned.items()),
                (facts for _, facts in self.toward(assigned)),
                [self.allocation_facts(assigned, self.cost(assigned))],
            )
            for subject, own in zip(SUBJECTS, rows, strict=True):
                require_kept(rules, CLEAR, subject, own)
        return assigned

    @cached_property
    def assigned(self) -> dict[str, Fraction]:
        """The published assignments, or else the re-run's."""
        if self.published_orders is None:
            return self.cheapest
        rows = sorted(self.published_orders.items())
        return {unit: Fraction(row["assigned_mw"]) for unit, row in rows if row["assigned_mw"] > 0}

    def may_tie(self) -> bool:
        return self.published_orders is None and self.results.has_tie(self.problem)

    def _final_mw(self, unit: str) -> Fraction:
        return (self.offers[unit].ends[-1] if unit in self.offers else 0) * self.grain.lot_mw

    def assignment_facts(self, unit: str, assigned_mw: object) -> Facts:
        standing = self.results.day.participation.facts(unit, self.key)
        return {**standing, "assigned_mw": assigned_mw, "residual_mw": self._final_mw(unit)}

    def _need_facts(self, need: Need, offered: int, assigned_mw: object) -> Facts:
        own = {"requirement": need.scope.name, "rad_required_mw": need.mw, "offered_mw": offered * self.grain.lot_mw}
        return {**self.key._asdict(), **own, "assigned_mw": assigned_mw}

    def toward(self, assigned: Mapping[str, Fraction]) -> Iterator[tuple[Need, Facts]]:
        categories = {unit: self.category_of(unit) for unit in assigned}
        for need, most in zip(self.needs, self._offered, strict=True):
            covered = [self.categories[index] for index in need.scope.covers]
            given = sum(mw for unit, mw in assigned.items() if categories[unit] in covered)
            yield need, self._need_facts(need, most, given)

    def cost(self, assigned: Mapping[str, Fraction]) -> Fraction | None:
        """At offer prices. Volume beyond a final offer has none."""
        if any(mw > self._final_mw(unit) for unit, mw in assigned.items()):
            return None
        return self.grain.eur(
            sum(self.offers[unit].cost(ceil(mw / self.grain.lot_mw)) for unit, mw in assigned.items())
        )

    def allocation_facts(self, assigned: Mapping[str, Fraction], least_cost_eur: Fraction | None) -> Facts:
        costs = {"cost_eur": self.cost(assigned), "least_cost_eur": least_cost_eur}
        return {**self.key._asdict(), "in_use": self.in_use, "assigned_mw": sum(assigned.values()), **costs}

    def category_of(self, unit: str) -> Category | None:
        offer = self.offers.get(unit)
        return self.categories[offer.category] if offer else self.results.day.category_of(unit, self.key)

    @cached_property
    def _dearest(self) -> dict[Category, tuple[Fraction, str]]:
        dearest: dict[Category, tuple[Fraction, str]] = {}
        for unit, mw in self.assigned.items():
            if offer := self.offers.get(unit):
                step = offer.last_step(min(ceil(mw / self.grain.lot_mw), offer.ends[-1]))
                price, category = offer.prices[step] * self.grain.tick_eur, self.categories[offer.category]
                dearest[category] = max(dearest.get(category, (price, unit)), (price, unit))
        return dearest

    def price_facts(self, category: Category) -> Facts:
        has_price, price = self._dassa_price(category)
        return {
            **self.key._asdict(),
            "category": str(category),
            "highest_offer_eur": self._dearest.get(category, (None,))[0],
            "has_dassa_price": has_price,
            "dassa_price_eur": price,
        }

    def _dassa_price(self, category: Category) -> tuple[bool | None, Fraction | None]:
        """Whether the category has one, whatever it won, and that price."""
        if self.key in self.results.day.suspended:
            return False, None
        if (price := self.results.price(self.key, category)) is not None:
            return True, price
        try:
            return self.results.pricing(self.key).has_price(self.categories.index(category)), None
        except UncheckableError:
            return None, None

    def own_price(self, category: Category) -> Fraction | None:
        return self.rules["rad_category"].number("rad_price_eur", self.price_facts(category))

    def price(self, category: Category) -> Fraction | None:
        row = self.published_prices.get(category)
        return self.own_price(category) if row is None else Fraction(row["price_eur"])

    def priced_categories(self) -> list[Category]:
        return [category for category in self.categories if category in self._dearest]

    def price_origins(self, category: Category) -> Origins:
        origins = {}
        if self._dassa_price(category)[0]:
            origins["dassa_price_eur"] = self.results.trace_price(self.key, category)
        if category in self._dearest:
            price, unit = self._dearest[category]
            about = f"the dearest offer assigned in the category, from {unit}"
            origins["highest_offer_eur"] = fact("highest_offer_eur", price, "EUR/MW", about)
        return origins

    def trace_price(self, category: Category) -> Step:
        row = self.published_prices.get(category)
        if row is None or row["price_eur"] == self.own_price(category):
            return self.rules["rad_category"].trace(
                "rad_price_eur", self.price_facts(category), self.price_origins(category)
            )
        about = f"the published RAD price of {category}"
        return cell("rad_price_eur", "EUR/MW", about, "published_rad_prices", row, "price_eur")

    def trace_need(self, need: Need) -> Step:
        step = self.rules["rad_requirement"].trace("rad_required_mw", need.facts)
        return evolve(step, about=f"What RAD buys for the {need.scope.name}")

    def trace_assignment(self, unit: str) -> Step:
        rules, mw = self.rules, self.assigned[unit]
        working = [self.trace_need(need) for need in self.needs if need.mw]
        if unit in self.providers:
            working.append(
                rules["rad_provider"].trace("residual_mw", rules["rad_provider"].inputs(self.providers[unit]))
            )
        step = rules.procedure(CLEAR, f"{digits(mw)} MW", *working, name="assigned_mw", value=mw)
        row = (self.published_orders or {}).get(unit)
        return step if row is None else evolve(step, table="published_rad_orders", row=row["published_rad_orders_row"])
