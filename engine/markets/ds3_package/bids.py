"""Package bids: their rows joined, and each tested against the restrictions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice, product
from operator import itemgetter
from typing import Any

from attrs import field, frozen

from dassa.engine.contract import Rows
from dassa.engine.judging.judge import Judge, Origins, UncheckableError, needed
from dassa.engine.markets.ds3_package.polytope import Vector, dot
from dassa.engine.markets.figures import cited, grouped
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import digits, round_half_away

Keyed = Mapping[Any, Mapping[str, Any]]
# Prices and amounts need not end, so they are written to this many places.
PLACES = 6


@frozen(cache_hash=True)
class Bid:
    """`expected` is quantity times availability, in the order of the services. Amounts are hourly."""

    bidder: str
    bid_id: str
    amount: Fraction
    compared: Fraction
    expected: Vector
    quantities: Mapping[str, Fraction] = field(factory=dict, eq=False)
    facts: Facts = field(factory=dict, eq=False)
    # Why it is invalid, and under which clause.
    defect: str | None = None
    clause: str | None = None

    def __str__(self) -> str:
        return f"{self.bid_id} of {self.bidder}"

    def payoff(self, prices: Vector) -> Fraction:
        return dot(self.expected, prices) - self.amount


Bids = tuple[Bid, ...]


def supplied(bids: Sequence[Bid], services: int) -> Vector:
    return tuple(sum((bid.expected[index] for bid in bids), Fraction(0)) for index in range(services))


def hourly(amount: Fraction) -> str:
    return f"{digits(round_half_away(amount, PLACES), 2)} EUR/h"


def read_bids(rows: Rows, services: Keyed, capabilities: Keyed | None, rules: RulesInForce) -> Iterator[Bid]:
    """In order of name, so that the order of the rows decides no tie. Raises UncheckableError."""
    packages = grouped(sorted(rows, key=itemgetter("bidder", "bid_id", "service")), "bidder", "bid_id")
    rivals = defaultdict(list)
    for lines in packages.values():
        rivals[_package(lines)].append((_availabilities(lines), lines[0]["amount"]))
    subject, judge = rules["package_bid"], Judge(rules)
    yearly = needed(subject, "yearly_factor", {})
    tariffs = [Fraction(row["tariff"]) for row in services.values()]

    for (bidder, bid_id), lines in packages.items():
        first, same = lines[0], rivals[_package(lines)]
        quantities = {line["service"]: Fraction(line["quantity"]) for line in lines}
        shares = {line["service"]: Fraction(line["availability"]) for line in lines}
        expected = tuple(quantities[name] * shares[name] if name in shares else Fraction(0) for name in services)
        facts = {
            **first,
            "service": None,
            "unit": bidder,
            "matter": bid_id,
            "lines": lines,
            "expected_at_tariffs": dot(expected, tariffs),
            "whole_at_tariffs": dot([quantities.get(name, Fraction(0)) for name in services], tariffs),
            "same_quantities": len(same) - 1,
            "cheaper_twins": sum(amount < first["amount"] and own == _availabilities(lines) for own, amount in same),
            "discount_factor": first["start_year"] and yearly ** (first["start_year"] - 1),
        }
        # An amended check may bind in another service than the one with least to spare.
        tried = islice(_limits(lines, services, capabilities), None if rules.amends("package_bid") else 1)
        views = [{**facts, **each} for each in tried]
        faults = [fault for view in views for fault in judge.row("package_bid", view)]
        fault = min(faults, key=lambda fault: fault.severity == "unchecked", default=None)
        amount, compared = (needed(subject, name, views[0]) for name in ("hourly_amount", "compared_amount"))
        if fault is None:
            yield Bid(bidder, bid_id, amount, compared, expected, quantities, views[0])
        elif fault.severity == "unchecked":
            raise UncheckableError(fault.finding.rule, f"bid {bid_id} of {bidder} cannot be validated: {fault.cause}")
        else:
            own, cause = fault.cause.removeprefix(f"bid {bid_id} of {bidder} "), fault.cause
            defect = f"it {own}" if own != cause else f"it is invalid, as {cause}"
            yield Bid(bidder, bid_id, amount, compared, expected, quantities, fault.facts, defect, fault.finding.clause)


def _package(lines: Rows) -> tuple[Any, ...]:
    terms = (lines[0][name] for name in ("bidder", "start_year", "contract_years"))
    return *terms, *((line["service"], line["quantity"]) for line in lines if line["quantity"])


def _availabilities(lines: Rows) -> list[Any]:
    return [line["availability"] for line in lines if line["quantity"]]


def _limits(lines: Rows, services: Keyed, capabilities: Keyed | None) -> Iterator[Facts]:
    """Each service beside the bidder's capability, with each beside the cap. Those with least to spare come first."""
    declared, capped = [], []
    for line in lines:
        name, quantity = line["service"], line["quantity"]
        if capabilities is not None:
            row = capabilities.get((line["bidder"], name), {"capability": 0})
            declared.append({**row, "tightest_service": name, "tightest_quantity": quantity})
        if services[name]["max_quantity"] is not None:
            capped.append({**services[name], "capped_service": name, "capped_quantity": quantity})
    declared.sort(key=lambda row: row["capability"] - row["tightest_quantity"])
    capped.sort(key=lambda row: row["max_quantity"] - row["capped_quantity"])
    blank = dict.fromkeys(("tightest_service", "tightest_quantity", "capped_service", "capped_quantity"))
    for own, cap in product(declared or [{"capability": None}], capped or [{"max_quantity": None}]):
        yield {**blank, **own, **cap}


def bid_origins(services: Keyed, rules: RulesInForce, facts: Facts) -> Origins:
    inputs = [
        step
        for line in facts["lines"]
        for step in (
            cited("package_bids", line, "quantity", f"the quantity of {line['service']}"),
            cited("package_bids", line, "availability", f"the availability for {line['service']}"),
            cited("volume_requirements", services[line["service"]], "tariff", f"the tariff of {line['service']}"),
        )
    ]
    return {
        name: rules.procedure("ds3.package", hourly(facts[name]), *inputs, name=name, value=facts[name])
        for name in ("expected_at_tariffs", "whole_at_tariffs")
    }
