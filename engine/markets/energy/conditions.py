"""The rows on which an order is judged over all its periods."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import count, product

from attrs import frozen

from dassa.engine.judging.judge import Judge, Origins
from dassa.engine.judging.naming import listed
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.energy.orders import Order
from dassa.engine.markets.energy.period import VOLUMES, Period
from dassa.engine.markets.energy.rows import cell, sections_of
from dassa.engine.markets.figures import grouped, total, worked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

_TOTALS = {
    **dict.fromkeys(("accepted_eur", "surplus_eur", "whole_surplus_eur", "income_eur"), "EUR"),
    **dict.fromkeys(("volume_mwh", "accepted_mwh"), "MWh"),
    "run_gain": "EUR/MWh",
}


@frozen(eq=False, slots=False)
class Conditions:
    rules: RulesInForce
    orders: Mapping[str, Order]
    periods: Mapping[int, Period]

    def _worth(self, order: Order, volumes: Mapping[int, Fraction | None]) -> Fraction | None:
        prices = ((volume, self.periods[at].sure_price(order.facts["zone"])) for at, volume in volumes.items())
        return total(None if v is None or price is None else v * price for v, price in prices if v != 0)

    def _gain(self, order: Order, volumes: Mapping[int, Fraction]) -> Fraction | None:
        """Of a block, which has one limit."""
        margins = ((volume, self._margin(order, order.rows[0], at)) for at, volume in volumes.items() if volume)
        return total(None if margin is None else volume * margin for volume, margin in margins)

    def _margin(self, order: Order, pair: Facts, at: int) -> Fraction | None:
        price = self.periods[at].sure_price(order.facts["zone"])
        return self.rules["pair"].number("margin", {**pair, "market_price": price})

    def _accepted(self, order: Order) -> dict[int, Fraction]:
        return {at: order.published(at) for at in order.pairs}

    def _valued(self, order: Order) -> Facts:
        """The facts of `block` that do not depend on other blocks."""
        accepted, offered = self._accepted(order), {at: order.offered(at) for at in order.pairs}
        # Volume in a period that the block does not cover counts as more than the whole.
        shares = [accepted[at] / offered[at] if offered[at] else 2 for at in offered if offered[at] or accepted[at]]
        return {
            **order.facts,
            "least_share": min(shares),
            "most_share": max(shares),
            "accepted_eur": self._worth(order, accepted),
            "surplus_eur": self._gain(order, accepted),
            "whole_surplus_eur": self._gain(order, offered),
            **dict.fromkeys(("children_eur", "parent_accepted", "rival_accepted")),
        }

    @cached_property
    def _alone(self) -> dict[str, Facts]:
        blocks = ((name, order) for name, order in self.orders.items() if order.facts["order_type"] == "block")
        return {name: self._valued(order) for name, order in blocks}

    def _is_accepted(self, name: str) -> bool | None:
        accepted = self.rules["block"].value("accepted", self._alone[name]) if name in self._alone else None
        return None if accepted is None else bool(accepted)

    @cached_property
    def _blocks(self) -> list[Facts]:
        return [block for name, block in self._alone.items() if self.orders[name].admitted]

    @cached_property
    def _winners(self) -> dict[str, list[str] | None]:
        """None where it is not known of some block of the group."""
        winners = {}
        for group, blocks in grouped(self._blocks, "exclusive_group").items():
            accepted = {block["order_id"]: self._is_accepted(block["order_id"]) for block in blocks if group}
            winners[group] = None if None in accepted.values() else sorted(filter(accepted.get, accepted))
        return winners

    @cached_property
    def _children(self) -> dict[str, list[Facts]]:
        return grouped(self._blocks, "parent_id")

    @cached_property
    def blocks(self) -> dict[str, Facts]:
        """Children are valued before their parents."""
        names = {block["order_id"] for block in self._blocks}
        family = [block for block in self._blocks if block["parent_id"] not in names]
        for block in family:
            family += self._children.get(block["order_id"], ())
        rows: dict[str, Facts] = {}
        for block in reversed(family):
            children = (rows[child["order_id"]] for child in self._children.get(block["order_id"], ()))
            winners = self._winners[block["exclusive_group"]]
            rows[block["order_id"]] = {
                **block,
                "children_eur": total(self.rules["block"].number("passed_up_eur", child) for child in children),
                "parent_accepted": bool(block["parent_id"]) and self._is_accepted(block["parent_id"]),
                "rival_accepted": None if winners is None else bool({*winners} - {block["order_id"]}),
            }
        return rows

    def _in_the_money(self, order: Order, at: int) -> Fraction | None:
        price = {"market_price": self.periods[at].sure_price(order.facts["zone"])}
        return total(self.rules["pair"].number("firm_mwh", {**pair, **price}) for pair in order.pairs[at])

    def _income(self, order: Order) -> Facts:
        volumes = {at: order.published(at) if order.running else self._in_the_money(order, at) for at in order.pairs}
        sums = {"volume_mwh": total(volumes.values()), "income_eur": self._worth(order, volumes)}
        return {**order.facts, **sums, "running": order.running}

    def _runs(self, order: Order) -> Iterator[Facts]:
        """Each run of periods whose volumes could rise or fall together within the load gradient."""
        for rising, first in product((True, False), sorted(order.pairs)):
            margins = []
            for last in count(first):
                if (pair := order.next_pair(last, rising=rising)) is None:
                    break
                margins.append(self._margin(order, pair, last))
                if not order.barred(first, last)["cannot_rise" if rising else "cannot_fall"]:
                    gain = total(margins)
                    run = {"first_period": first, "last_period": last, "rising": rising}
                    yield {**order.facts, **run, "run_gain": gain if rising or gain is None else -gain}

    def _worst_run(self, order: Order) -> list[Facts]:
        """A fault in one period, or in the gradient itself, has its own finding and leaves none here."""
        holds = Judge(self.rules).holds
        if all(map(order.is_free, order.pairs)) or not all(holds("published_ramp", r) for r in order.ramps.values()):
            return []
        runs = sorted(self._runs(order), key=lambda run: (run["run_gain"] is None, -(run["run_gain"] or 0)))
        if any((run["run_gain"] or 0) > 0 and run["first_period"] == run["last_period"] for run in runs):
            return []
        long = [run for run in runs if run["first_period"] < run["last_period"]]
        return ([run for run in long if not holds("ramp_run", run)] or long)[:1]

    def _origins(self, facts: Facts) -> Origins:
        order, rule = self.orders[facts["order_id"]], "energy.block-totals"
        inputs = [self.periods[at].price_step(facts["zone"]) for at in sorted(order.pairs)]
        inputs += [
            cell(row, VOLUMES, "accepted_mwh", "MWh", f"accepted in period {at}")
            for at, row in (order.results or {}).items()
        ]
        gap = "one of its periods has no published price that stands"
        steps = {
            name: worked(self.rules, rule, facts[name], unit, *inputs, gap=gap)
            for name, unit in _TOTALS.items()
            if name in facts
        }
        children = (self.blocks[child["order_id"]] for child in self._children.get(facts["order_id"], ()))
        passed = (self.rules["block"].trace("passed_up_eur", child) for child in children)
        return steps | {"children_eur": worked(self.rules, rule, facts.get("children_eur"), "EUR", *passed)}

    def sheets(self, order: Order) -> Iterator[Worksheet]:
        day, name = order.facts["trading_day"], order.facts["order_id"]
        whole = {"stands_for": {VOLUMES: [row[f"{VOLUMES}_row"] for row in (order.results or {}).values()]}}
        if not order.admitted:
            accepted = self._accepted(order)
            sums = {"accepted_mwh": total(accepted.values()), "accepted_eur": self._worth(order, accepted)}
            # Where a simple order would have been admitted, the fault is in its type.
            mistyped = self.rules["submission"].value("admitted", {**order.facts, "order_type": "simple"})
            sections = sections_of(order.facts["auction"])
            cited = {"falls_under": sections[::-1] if mistyped else sections}
            yield Worksheet("refused_order", day, [{**order.facts, **sums, **whole, **cited}], self._origins)
        elif order.is_a("block"):
            yield Worksheet("block", day, [{**self.blocks[name], **whole}], self._origins, ("accepted",))
        elif order.is_a("complex"):
            if order.has_income:
                yield Worksheet("income", day, [self._income(order)], self._origins, ("needed_eur",))
            yield Worksheet("published_ramp", day, list(order.ramps.values()))
            yield Worksheet("ramp_run", day, self._worst_run(order), self._origins)

    def group_sheets(self, selected: set[str]) -> Iterator[Worksheet]:
        for group, blocks in grouped(self._blocks, "exclusive_group").items():
            if group and any(block["order_id"] in selected for block in blocks):
                winners = self._winners[group]
                facts = {**blocks[0], "order_id": None, "unit": None, "party": None, "matter": group}
                facts["members"] = [block["order_id"] for block in blocks]
                if winners is not None:
                    facts |= {"accepted_blocks": len(winners), "names": listed(winners)}
                yield Worksheet("group", blocks[0]["trading_day"], [facts])
