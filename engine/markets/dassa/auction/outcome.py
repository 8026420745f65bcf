"""Checks one auction's published allocation and prices against an independent clear."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from attrs import define, field

from dassa.engine.judging.findings import Displacement
from dassa.engine.judging.judge import Fault, Judge, Origins, UncheckableError
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.auction.auction import Auction, require_modelled
from dassa.engine.markets.dassa.auction.pricing import Pricing, price_allocation
from dassa.engine.markets.dassa.auction.published import Published
from dassa.engine.markets.dassa.auction.ties import Claim, allocation_giving
from dassa.engine.markets.dassa.inputs.working import fact
from dassa.engine.optimise.problem import Awards, GaveUpError
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits
from dassa.rules.schema import Severity

_NAMED_UNITS = 3


@define(eq=False, slots=False)
class Outcome:
    """`pricing` is of the allocation that the published figures were judged against."""

    auction: Auction
    published: Published
    judge: Judge
    solver: Solver
    faults: list[Fault] = field(factory=list)
    pricing: Pricing | None = None

    @cached_property
    def lots(self) -> Awards | None:
        """The published awards, if they lie within the standing bids."""
        return self.auction.lots(self.published.orders or {})

    def rerun(self) -> Pricing:
        return price_allocation(self.auction, self.solver.solve(self.auction.problem).awards, self.solver)

    def category_volumes(self) -> list[Fraction]:
        """The published awards in each category, leaving out any made on no standing bid."""
        if self.lots is not None:
            return self.auction.volumes(self.lots)
        awarded, volumes = self.published.awarded_mw, [Fraction(0)] * len(self.auction.categories)
        for bid in self.auction.bids:
            volumes[bid.offer.category] += max(awarded.get(bid.unit, Fraction(0)), Fraction(0))
        return volumes

    def check(self) -> None:
        """`faults` starts with those of the single awards."""
        if self.published.orders is None:
            self._check_without_awards()
            return
        self._check_requirements()
        awards = self.lots
        sound = awards is not None and self.auction.problem.is_feasible(awards)
        if awards is not None and sound:
            self._check_cost(awards)
        elif not any(fault.severity == "breach" for fault in self.faults):
            cause = "the rules in force allow awards that the clear cannot model, so their cost is not compared"
            self._remark("unchecked", "clearing", "clear.optimisation", cause)
        self.pricing = None if awards is None else price_allocation(self.auction, awards, self.solver)
        # A fault in the awards is reported once: figures that are right for the true awards are not blamed again.
        if not sound and (self.published.prices is not None or self.published.volumes is not None):
            claims = self.claims()
            if self.pricing is None or not all(claim.holds(self.pricing) for claim in claims):
                true = allocation_giving(self.rerun(), claims, self.solver)
                if all(claim.holds(true) for claim in claims):
                    self.pricing = true
                    return
        if self.pricing is not None:
            self._check_figures(self.pricing)
        elif self.published.prices is not None or self.published.volumes is not None:
            stage = "clearing" if self.published.prices is None else "pricing"
            cause = "the prices and volumes are unchecked, as the published awards do not fit the valid bids"
            self._remark("unchecked", stage, "price.marginal-step", cause)

    def _remark(self, severity: Severity, stage: str, rule: str, message: str) -> None:
        self.faults.append(self.judge.remark(severity, stage, rule, self.auction.key, message))

    def _check_without_awards(self) -> None:
        self.pricing = allocation_giving(self.rerun(), self.claims(), self.solver)
        require_modelled(self.auction, self.pricing.awards)
        before = len(self.faults)
        self._check_figures(self.pricing)
        if self.auction.rules.number("cost_tolerance") and not all(each.holds(self.pricing) for each in self.claims()):
            del self.faults[before:]
            cause = "no least-cost allocation gives the published figures, and one within `cost_tolerance` might"
            raise UncheckableError("price.any-tied-allocation", cause)
        self.faults[before:] = [
            fault.but(
                message=f"{fault.finding.message[:-1]}, and no tied allocation explains it.",
                readings=tuple(sorted({*fault.finding.readings, "ties"})),
            )
            if fault.severity == "breach"
            else fault
            for fault in self.faults[before:]
        ]

    def claims(self) -> list[Claim]:
        published, claims = self.published, []
        for index, category in enumerate(self.auction.categories):
            if (price := published.price(category)) is not None:
                claims.append(Claim("price", index, price))
            elif published.prices is not None:
                claims.append(Claim("volume", index, Fraction(0)))
            if published.volumes is not None:
                claims.append(Claim("volume", index, published.volume(category)))
        return sorted(dict.fromkeys(claims), key=lambda claim: claim.kind)

    def requirement_facts(self, index: int, volumes: Sequence[Fraction]) -> Facts:
        requirement = self.auction.requirements[index]
        awarded = sum(volumes[category] for category in requirement.scope.covers)
        facts = {**self.auction.requirement_facts(requirement, awarded), "position": index}
        # The price only values a fault, and costs a pricing of the re-run.
        if not self.judge.holds("cleared_requirement", facts):
            facts["lowest_price_eur"] = self._lowest_price(requirement.scope.covers)
        return facts

    def _lowest_price(self, categories: frozenset[int]) -> Fraction | None:
        try:
            prices = map(self.rerun().price, categories)
        except GaveUpError:
            return None
        return min((price for price in prices if price is not None), default=None)

    def _check_requirements(self) -> None:
        auction, volumes = self.auction, self.category_volumes()

        def origins(facts: Facts) -> Origins:
            return {"to_clear_mw": auction.requirements[facts["position"]].trace("to_clear_mw", auction.rules)}

        faults = [
            fault
            for index in range(len(auction.requirements))
            for fault in self.judge.row("cleared_requirement", self.requirement_facts(index, volumes), origins)
        ]
        short = [fault for fault in faults if fault.finding.rule == "clear.requirement-met"]
        self.faults += [fault for fault in faults if fault not in short]
        if not short:
            return
        # Volume given to a unit with no valid bid is one fault, not also a shortfall.
        awarded = self.published.awarded_mw
        strays = sum(awarded[unit] for unit in awarded.keys() - {bid.unit for bid in auction.bids})
        gap = {fault: fault.facts["to_clear_mw"] - fault.facts["awarded_mw"] for fault in short}
        if max(gap.values()) > strays or not any(fault.severity == "breach" for fault in self.faults):
            worst = max(short, key=lambda fault: gap[fault])
            others = [str(fault.finding.reference) for fault in short if fault is not worst]
            also = f"; also short: the {', the '.join(others)}." if others else "."
            self.faults.append(worst.but(message=worst.finding.message[:-1] + also))

    def _check_cost(self, awards: Awards) -> None:
        auction, grain = self.auction, self.auction.grain
        least = self.solver.solve(auction.problem)
        cost = least.cost if awards == least.awards else auction.problem.cost(awards)
        try:
            require_modelled(auction, least.awards if cost > least.cost else None)
        except UncheckableError as error:
            self._remark(
                "unchecked", "clearing", error.rule, f"the cost of the awards is not compared, as {error.cause}"
            )
            return
        if cost < least.cost:
            raise UncheckableError("clear.optimisation", "HiGHS called an allocation least-cost, and it is not")
        facts = {**auction.facts, "cost_eur": grain.eur(cost), "least_cost_eur": grain.eur(least.cost)}
        faults = self.judge.row("allocation", facts, self._cost_origins)
        moved = sorted(
            (bid.unit, given * grain.lot_mw, due * grain.lot_mw)
            for bid, given, due in zip(auction.bids, awards, least.awards, strict=True)
            if given != due
        )
        table = tuple(
            Displacement(unit=u, published_mw=digits(given), cheaper_mw=digits(due)) for u, given, due in moved
        )
        for fault in faults:
            if fault.finding.rule == "clear.least-cost":
                losers = [f"{unit} by {digits(due - given)} MW" for unit, given, due in moved if due > given]
                who = f"displaced: {listed(losers, _NAMED_UNITS)}" if losers else "it buys more than is needed"
                fault = fault.but(message=f"{fault.finding.message[:-1]}; {who}.", displaced=table)
            self.faults.append(fault)
        if moved and cost == least.cost:
            cause = f"a tie is broken differently from the re-run, at the same cost, among {len(moved)} unit(s)"
            self._remark("note", "clearing", "clear.least-cost", cause)

    def _cost_origins(self, facts: Facts) -> Origins:
        rules, cost = self.auction.rules, facts["least_cost_eur"]
        volumes = []
        for each in self.auction.requirements:
            about, row = f"the {each.scope.name}", each.facts["requirements_row"]
            volumes.append(fact("to_clear_mw", each.to_clear_mw, "MW", about, table="requirements", row=row))
        shown = f"{digits(cost, 2)} EUR"
        return {
            "least_cost_eur": rules.procedure("clear.optimisation", shown, *volumes, name="least_cost_eur", value=cost)
        }

    def price_facts(self, pricing: Pricing, index: int, volume: Fraction) -> Facts:
        row = (self.published.prices or {}).get(self.auction.categories[index], {})
        published = {"price_eur": row.get("price_eur"), "published_prices_row": row.get("published_prices_row")}
        return {**pricing.facts(index), **published, "position": index, "awarded_mw": volume}

    def _check_figures(self, pricing: Pricing) -> None:
        auction, published = self.auction, self.published
        for index, volume in enumerate(auction.volumes(pricing.awards)):
            category = auction.categories[index]
            if published.volumes is not None and (volume or category in published.volumes):
                row = published.volumes.get(category, {}).get("published_volumes_row")
                figures = {"cleared_mw": published.volume(category), "awarded_mw": volume, "published_volumes_row": row}
                self.faults += self.judge.row(
                    "cleared_volume", {**auction.facts, "category": str(category), "position": index, **figures}
                )
            if published.prices is not None and (volume or category in published.prices):
                facts = self.price_facts(pricing, index, volume)
                self.faults += self.judge.row("published_price", facts, lambda row: pricing.origins(row["position"]))
