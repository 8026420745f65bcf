"""One RAD auction: its requirements, its final offers, its assignments and its prices."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import ceil
from typing import Any

from attrs import evolve, frozen

from dassa.engine.judging.judge import Fault, Judge, Origins, UncheckableError, require_followed, require_kept
from dassa.engine.markets.dassa.auction.auction import Grain
from dassa.engine.markets.dassa.auction.day import solving
from dassa.engine.markets.dassa.auction.requirements import Scope
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.keys import AuctionKey, Category, categories_of
from dassa.engine.optimise.allocation_terms import another_as_cheap
from dassa.engine.optimise.problem import ClearingProblem, Offer
from dassa.rules.language.interpret import Facts
from dassa.rules.language.linear import Linear, bounds
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

Row = Mapping[str, Any]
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
    providers: Mapping[str, Row]
    published_orders: Mapping[str, Row] | None
    published_prices: Mapping[Category, Row]

    @property
    def in_use(self) -> bool:
        return any(need.mw for need in self.needs)

    @cached_property
    def categories(self) -> tuple[Category, ...]:
        return categories_of(self.key.service, self.results.day.rules.lists)

    @cached_property
    def _limited(self) -> dict[str, Offer]:
        """Each final offer, as far as the checks in force let it be assigned."""
        rules, offers = self.results.day.rules, {}
        # A fixed shuffle, as most final offers tie at the default price.
        for unit in sorted(self.offers, key=lambda unit: hashlib.blake2s(f"RAD {self.key}{unit}".encode()).digest()):
            offer, most = self.offers[unit], None
            if rules.amends("rad_assignment"):
                facts = self._assignment_facts(unit, Linear({"lots": self.grain.lot_mw}))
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
        subject, volumes = self.results.day.rules["rad_cleared_requirement"], []
        for need, most in zip(self.needs, self._offered, strict=True):
            found = subject.constraints(self._need_facts(need, most, Linear({"lots": self.grain.lot_mw})))
            volumes.append(min(max(bounds(found, "lots")[0] or 0, 0), most))
        covers = tuple(need.scope.covers for need in self.needs)
        return ClearingProblem(tuple(self._limited.values()), tuple(volumes), covers)

    @cached_property
    def cheapest(self) -> dict[str, Fraction]:
        """The re-run's assignments. Raises UncheckableError where the optimiser cannot follow the rules in force."""
        rules = self.results.day.rules
        require_followed(rules, CLEAR)
        with solving(CLEAR):
            awards = self.results.solver.solve(self.problem).awards
        pairs = sorted(zip(self._limited, awards, strict=True))
        assigned = {unit: lots * self.grain.lot_mw for unit, lots in pairs if lots}
        if any(map(rules.amends, SUBJECTS)):
            rows = (
                (self._assignment_facts(unit, mw) for unit, mw in assigned.items()),
                (facts for _, facts in self._toward(assigned)),
                [self._allocation_facts(assigned, self._cost(assigned))],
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
        if self.published_orders is not None:
            return False
        least = self.results.solver.solve(self.problem)
        return another_as_cheap(self.problem, least.core, least.awards)

    def _final_mw(self, unit: str) -> Fraction:
        return (self.offers[unit].ends[-1] if unit in self.offers else 0) * self.grain.lot_mw

    def _assignment_facts(self, unit: str, assigned_mw: object) -> Facts:
        standing = self.results.day.participation.facts(unit, self.key)
        return {**standing, "assigned_mw": assigned_mw, "residual_mw": self._final_mw(unit)}

    def _need_facts(self, need: Need, offered: int, assigned_mw: object) -> Facts:
        own = {"requirement": need.scope.name, "rad_required_mw": need.mw, "offered_mw": offered * self.grain.lot_mw}
        return {**self.key._asdict(), **own, "assigned_mw": assigned_mw}

    def _toward(self, assigned: Mapping[str, Fraction]) -> Iterator[tuple[Need, Facts]]:
        categories = {unit: self.category_of(unit) for unit in assigned}
        for need, most in zip(self.needs, self._offered, strict=True):
            covered = [self.categories[index] for index in need.scope.covers]
            given = sum(mw for unit, mw in assigned.items() if categories[unit] in covered)
            yield need, self._need_facts(need, most, given)

    def _cost(self, assigned: Mapping[str, Fraction]) -> Fraction | None:
        """At offer prices. Volume beyond a final offer has none."""
        if any(mw > self._final_mw(unit) for unit, mw in assigned.items()):
            return None
        return self.grain.eur(
            sum(self.offers[unit].cost(ceil(mw / self.grain.lot_mw)) for unit, mw in assigned.items())
        )

    def _allocation_facts(self, assigned: Mapping[str, Fraction], least_cost_eur: Fraction | None) -> Facts:
        costs = {"cost_eur": self._cost(assigned), "least_cost_eur": least_cost_eur}
        return {**self.key._asdict(), "in_use": self.in_use, "assigned_mw": sum(assigned.values()), **costs}

    def category_of(self, unit: str) -> Category | None:
        return (
            self.categories[self.offers[unit].category]
            if unit in self.offers
            else self.results.day.category_of(unit, self.key)
        )

    @cached_property
    def _dearest(self) -> dict[Category, tuple[Fraction, str]]:
        dearest: dict[Category, tuple[Fraction, str]] = {}
        for unit, mw in self.assigned.items():
            if offer := self.offers.get(unit):
                price = (
                    offer.prices[offer.last_step(min(ceil(mw / self.grain.lot_mw), offer.ends[-1]))]
                    * self.grain.tick_eur
                )
                category = self.categories[offer.category]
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
            # A scarce category has a price, even where a missing fact hides it.
            return self.results.pricing(self.key).facts(self.categories.index(category))["in_scarcity"], None
        except UncheckableError:
            return None, None

    def own_price(self, category: Category) -> Fraction | None:
        return self.results.day.rules["rad_category"].number("rad_price_eur", self.price_facts(category))

    def price(self, category: Category) -> Fraction | None:
        row = self.published_prices.get(category)
        return self.own_price(category) if row is None else Fraction(row["price_eur"])

    def priced_categories(self) -> list[Category]:
        return [category for category in self.categories if category in self._dearest]

    def price_origins(self, category: Category) -> Origins:
        origins = (
            {"dassa_price_eur": self.results.trace_price(self.key, category)} if self._dassa_price(category)[0] else {}
        )
        if category in self._dearest:
            price, unit = self._dearest[category]
            about = f"the dearest offer assigned in the category, from {unit}"
            origins["highest_offer_eur"] = Step("fact", "highest_offer_eur", price, f"{digits(price, 2)} EUR/MW", about)
        return origins

    def trace_price(self, category: Category) -> Step:
        row = self.published_prices.get(category)
        if row is None or row["price_eur"] == self.own_price(category):
            return self.results.day.rules["rad_category"].trace(
                "rad_price_eur", self.price_facts(category), self.price_origins(category)
            )
        price, about = Fraction(row["price_eur"]), f"the published RAD price of {category}"
        return Step(
            "fact",
            "rad_price_eur",
            price,
            f"{digits(price, 2)} EUR/MW",
            about,
            table="published_rad_prices",
            row=row["published_rad_prices_row"],
        )

    def _trace_need(self, need: Need) -> Step:
        step = self.results.day.rules["rad_requirement"].trace("rad_required_mw", need.facts)
        return evolve(step, about=f"What RAD buys for the {need.scope.name}")

    def _need_origins(self, need: Need, _: Facts) -> Origins:
        return {"rad_required_mw": self._trace_need(need)}

    def _price_origins(self, category: Category, _: Facts) -> Origins:
        return self.price_origins(category)

    def trace_assignment(self, unit: str) -> Step:
        rules, mw = self.results.day.rules, self.assigned[unit]
        working = [self._trace_need(need) for need in self.needs if need.mw]
        if unit in self.providers:
            working.append(
                rules["rad_provider"].trace("residual_mw", rules["rad_provider"].inputs(self.providers[unit]))
            )
        step = rules.procedure(CLEAR, f"{digits(mw)} MW", *working, name="assigned_mw", value=mw)
        row = (self.published_orders or {}).get(unit)
        return step if row is None else evolve(step, table="published_rad_orders", row=row["published_rad_orders_row"])

    def check_assignments(self, judge: Judge) -> list[Fault]:
        faults: list[Fault] = []
        for unit, row in sorted((self.published_orders or {}).items()):
            # With nothing to buy there are no final offers, and the total speaks for whatever is assigned.
            if self.in_use or self.offers or row["assigned_mw"] <= 0:
                found = judge.row("rad_assignment", {**row, **self._assignment_facts(unit, row["assigned_mw"])})
                faults += sorted(found, key=lambda fault: fault.severity != "breach")[:1]
        if not _breached(faults):
            for need, facts in self._toward(self.assigned):
                short = judge.row("rad_cleared_requirement", facts, partial(self._need_origins, need))
                faults = [each for each in faults if not (short and each.subject == short[0].subject)] + short
        if _breached(faults):
            return faults
        least, origins = None, {}
        try:
            least = self._cost(self.cheapest)
        except UncheckableError as error:
            origins["least_cost_eur"] = Step("fact", "least_cost_eur", None, "missing", "the cost", gap=error.cause)
        whole = judge.row("rad_allocation", self._allocation_facts(self.assigned, least), lambda _: origins)
        if _breached(whole):
            rows = (row["published_rad_orders_row"] for row in (self.published_orders or {}).values())
            judge.compared.add_rows("rad", "published_rad_orders", rows)
        return faults + whole

    def check_prices(self, judge: Judge) -> list[Fault]:
        faults = []
        for category in self.categories:
            if category in self._dearest or category in self.published_prices:
                volume = sum(mw for unit, mw in self.assigned.items() if self.category_of(unit) == category)
                row = self.published_prices.get(category, {"price_eur": None})
                facts = {**row, **self.price_facts(category), "assigned_mw": volume}
                faults += judge.row("published_rad_price", facts, partial(self._price_origins, category))
        return faults

    def prices_wrong_either_way(self, judge: Judge) -> list[Fault]:
        """After a breach in the assignments: the prices that fit neither them nor the least-cost ones."""
        faults, own = self.check_prices(judge), evolve(self, published_orders=None)
        try:
            wrong = {each.finding.reference for each in own.check_prices(Judge(judge.rules))}
        except UncheckableError:
            return []
        faults = [each for each in faults if each.severity == "breach" and each.finding.reference in wrong]
        return [] if faults and own.may_tie() else faults


def _breached(faults: Sequence[Fault]) -> bool:
    return any(fault.severity == "breach" for fault in faults)
