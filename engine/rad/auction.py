"""One RAD auction: its requirements, its final offers, its assignments and its prices."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import ceil
from typing import Any

from attrs import evolve, frozen

from dassa.engine.auction.auction import Grain
from dassa.engine.auction.requirements import Scope
from dassa.engine.auction.results import AuctionResults
from dassa.engine.clearing.logic import another_as_cheap
from dassa.engine.clearing.problem import ClearingProblem, Offer
from dassa.engine.judge import Fault, Judge, Origins
from dassa.engine.market import AuctionKey, Category, categories_of
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

Row = Mapping[str, Any]


@frozen
class Need:
    """`facts` are those of the subject `rad_requirement`."""

    scope: Scope
    facts: Facts
    mw: Fraction


@frozen(eq=False, slots=False)
class RadAuction:
    """`providers` holds the facts of `rad_provider` for each unit with a final offer.

    `published_orders` is None where no assignments are published. `dassa_categories` are those with a DASSA price.
    """

    key: AuctionKey
    results: AuctionResults
    grain: Grain
    needs: Sequence[Need]
    offers: Mapping[str, Offer]
    providers: Mapping[str, Row]
    published_orders: Mapping[str, Row] | None
    published_prices: Mapping[Category, Row]
    dassa_categories: frozenset[Category]

    @property
    def in_use(self) -> bool:
        return any(need.mw for need in self.needs)

    @cached_property
    def categories(self) -> tuple[Category, ...]:
        return categories_of(self.key.service, self.results.day.rules.lists)

    @cached_property
    def units(self) -> list[str]:
        """A fixed shuffle, as most final offers tie at the default price."""
        return sorted(self.offers, key=lambda unit: hashlib.blake2s(f"RAD {self.key}{unit}".encode()).digest())

    @cached_property
    def problem(self) -> ClearingProblem:
        offers, covers = (
            tuple(self.offers[unit] for unit in self.units),
            tuple(need.scope.covers for need in self.needs),
        )
        offered = ClearingProblem(offers, (0,) * len(covers), covers).toward([offer.ends[-1] for offer in offers])
        volumes = (min(ceil(need.mw / self.grain.lot_mw), most) for need, most in zip(self.needs, offered, strict=True))
        return ClearingProblem(offers, tuple(volumes), covers)

    @cached_property
    def assigned(self) -> dict[str, Fraction]:
        """The published assignments, or else the re-run's."""
        if self.published_orders is not None:
            return {
                unit: Fraction(row["assigned_mw"])
                for unit, row in self.published_orders.items()
                if row["assigned_mw"] > 0
            }
        awards = self.results.solver.solve(self.problem).awards
        return {unit: lots * self.grain.lot_mw for unit, lots in sorted(zip(self.units, awards, strict=True)) if lots}

    def may_tie(self) -> bool:
        least = self.results.solver.solve(self.problem)
        return self.published_orders is None and another_as_cheap(self.problem, least.core, least.awards)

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
        has_price = category in self.dassa_categories
        return {
            **self.key._asdict(),
            "category": str(category),
            "highest_offer_eur": self._dearest.get(category, (None,))[0],
            "has_dassa_price": has_price,
            "dassa_price_eur": self.results.price(self.key, category) if has_price else None,
        }

    def own_price(self, category: Category) -> Fraction | None:
        return self.results.day.rules["rad_category"].number("rad_price_eur", self.price_facts(category))

    def price(self, category: Category) -> Fraction | None:
        row = self.published_prices.get(category)
        return self.own_price(category) if row is None else Fraction(row["price_eur"])

    def priced_categories(self) -> list[Category]:
        return [category for category in self.categories if category in self._dearest]

    def price_origins(self, category: Category) -> Origins:
        origins = (
            {"dassa_price_eur": self.results.trace_price(self.key, category)}
            if category in self.dassa_categories
            else {}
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
        step = rules.procedure("rad.clear", f"{digits(mw)} MW", *working, name="assigned_mw", value=mw)
        row = (self.published_orders or {}).get(unit)
        return step if row is None else evolve(step, table="published_rad_orders", row=row["published_rad_orders_row"])

    def check_assignments(self, judge: Judge) -> list[Fault]:
        place, lot = self.key._asdict(), self.grain.lot_mw
        faults: list[Fault] = []
        total = {
            **place,
            "in_use": self.in_use,
            "assigned_mw": sum(self.assigned.values()),
            "cost_eur": 0,
            "least_cost_eur": 0,
        }
        for unit, row in (self.published_orders or {}).items():
            # With nothing to buy there are no final offers, and the total speaks for whatever is assigned.
            if self.in_use or row["assigned_mw"] < 0:
                offered_mw = self.offers[unit].ends[-1] * lot if unit in self.offers else 0
                faults += judge.row("rad_assignment", {**row, "residual_mw": offered_mw})
        if not self.in_use:
            return faults + judge.row("rad_allocation", total)
        if faults:
            return faults
        awards = [int(self.assigned.get(unit, 0) / lot) for unit in self.units]
        offered = self.problem.toward([offer.ends[-1] for offer in self.problem.offers])
        for need, most, given in zip(self.needs, offered, self.problem.toward(awards), strict=True):
            facts = {
                **place,
                "requirement": need.scope.name,
                "rad_required_mw": need.mw,
                "offered_mw": most * lot,
                "assigned_mw": given * lot,
            }
            faults += judge.row("rad_cleared_requirement", facts, partial(self._need_origins, need))
        if faults:
            return faults[-1:]
        costs = self.problem.cost(awards), self.results.solver.solve(self.problem).cost
        return judge.row(
            "rad_allocation",
            {**total, "cost_eur": self.grain.eur(costs[0]), "least_cost_eur": self.grain.eur(costs[1])},
        )

    def check_prices(self, judge: Judge) -> list[Fault]:
        faults = []
        for category in self.categories:
            if category in self._dearest or category in self.published_prices:
                volume = sum(mw for unit, mw in self.assigned.items() if self.category_of(unit) == category)
                row = self.published_prices.get(category, {"price_eur": None})
                facts = {**row, **self.price_facts(category), "assigned_mw": volume}
                faults += judge.row("published_rad_price", facts, partial(self._price_origins, category))
        return faults
