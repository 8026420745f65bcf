"""CfDs and FTRs, at the prices of their reference markets."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from dassa.engine.judging.judge import Origins
from dassa.engine.markets.energy.auction import Auction
from dassa.engine.markets.energy.coupling import SEM, other_zone
from dassa.engine.markets.energy.period import Period
from dassa.engine.markets.energy.rows import Tables, cell
from dassa.engine.markets.figures import ZERO
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step

# A market, a period and a zone.
Reference = tuple[str, int, str]


@frozen(eq=False, slots=False)
class Contracts:
    """`kind` is cfd or ftr."""

    rules: RulesInForce
    kind: str
    tables: Tables
    auctions: Mapping[str, Auction]

    @property
    def table(self) -> str:
        return f"published_{self.kind}_payments"

    @property
    def rows(self) -> list[Facts]:
        return self.tables[f"{self.kind}s"]

    @cached_property
    def published(self) -> dict[tuple[str, int], Facts]:
        return {(row["contract_id"], row["period"]): row for row in self.tables[self.table]}

    def strays(self) -> list[Facts]:
        held = {(row["contract_id"], row["period"]) for row in self.rows}
        return [row for key, row in self.published.items() if key not in held]

    def _references(self, row: Facts) -> dict[str, Reference]:
        if self.kind == "cfd":
            return {"reference_price": (row["market"], row["period"], SEM)}
        zones = {"from_price": row["from_zone"], "to_price": other_zone(row["from_zone"])}
        return {name: ("DAM", row["period"], zone) for name, zone in zones.items()}

    @cached_property
    def _given(self) -> dict[Reference, Facts]:
        return {(row["market"], row["period"], row["zone"]): row for row in self.tables["reference_prices"]}

    def _period(self, reference: Reference) -> Period | None:
        market, number, _ = reference
        return self.auctions[market].periods.get(number) if market in self.auctions else None

    def _price(self, reference: Reference, way: str) -> Fraction | None:
        if reference in self._given:
            return Fraction(self._given[reference]["price_eur_mwh"])
        if (period := self._period(reference)) is None:
            return None
        zone = reference[2]
        if way == "right":
            return period.price(zone) if period.due[zone] is None else period.right_price(zone)
        return period.used_price(zone)

    def lacks_price(self, row: Facts) -> bool:
        return any(each not in self._given and self._period(each) is None for each in self._references(row).values())

    def facts(self, row: Facts, way: str = "published") -> Facts:
        """`way` is published or right: which auction prices are used."""
        return {**row, **{name: self._price(reference, way) for name, reference in self._references(row).items()}}

    def amount(self, row: Facts, way: str = "published", name: str = "amount_eur") -> Fraction | None:
        return self.rules[self.kind].number(name, self.facts(row, way))

    def published_facts(self, row: Facts) -> Facts:
        result = self.published.get((row["contract_id"], row["period"]), {})
        return {
            **self.facts(row),
            "matter": row["contract_id"],
            "unit": row.get("seller") or row["holder"],
            "party": row.get("buyer"),
            f"{self.table}_row": result.get(f"{self.table}_row"),
            "published_eur": result.get("amount_eur", ZERO),
            "repriced_eur": self.amount(row, "right", "unrounded_eur"),
        }

    def _step(self, reference: Reference) -> Step | None:
        if reference in self._given:
            return cell(self._given[reference], "reference_prices", "price_eur_mwh", "EUR/MWh", "the given price")
        if (period := self._period(reference)) is None:
            return None
        zone = reference[2]
        return period.published_step(zone) if zone in period.prices else period.due_step(zone)

    def origins(self, facts: Facts) -> Origins:
        known = {name: reference for name, reference in self._references(facts).items() if facts[name] is not None}
        return {name: step for name, reference in known.items() if (step := self._step(reference))}
