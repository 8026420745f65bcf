"""Package bids: their rows joined, and each tested against the restrictions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import field, frozen

from dassa.engine.judge import Judge, Origins
from dassa.engine.markets import Rows
from dassa.engine.markets.ds3_package.polytope import Vector, dot
from dassa.engine.markets.figures import cited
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
    # Why it is invalid.
    defect: str | None = None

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
    """In order of name, so that the order of the rows decides no tie."""
    packages: dict[tuple[str, str], list[Mapping[str, Any]]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: (row["bidder"], row["bid_id"], row["service"])):
        packages[row["bidder"], row["bid_id"]].append(row)
    rivals = defaultdict(list)
    for lines in packages.values():
        rivals[_package(lines)].append((_availabilities(lines), lines[0]["amount"]))
    subject, judge = rules["package_bid"], Judge(rules)
    yearly = subject.number("yearly_factor", {}) or Fraction(0)
    tariffs = [Fraction(row["tariff"]) for row in services.values()]

    for (bidder, bid_id), lines in packages.items():
        first, same = lines[0], rivals[_package(lines)]
        quantities = {line["service"]: Fraction(line["quantity"]) for line in lines}
        shares = {line["service"]: Fraction(line["availability"]) for line in lines}
        expected = tuple(quantities[name] * shares[name] if name in shares else Fraction(0) for name in services)
        facts = {
            **first,
            **_limits(lines, services, capabilities),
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
        amount, compared = (subject.number(name, facts) or Fraction(0) for name in ("hourly_amount", "compared_amount"))
        defect = None
        if not judge.holds("package_bid", facts):
            fault = judge.row("package_bid", facts)[0]
            defect = f"it {fault.cause.removeprefix(f'bid {bid_id} of {bidder} ')}"
        yield Bid(bidder, bid_id, amount, compared, expected, quantities, facts, defect)


def _package(lines: Rows) -> tuple[Any, ...]:
    terms = (lines[0][name] for name in ("bidder", "start_year", "contract_years"))
    return *terms, *((line["service"], line["quantity"]) for line in lines if line["quantity"])


def _availabilities(lines: Rows) -> list[Any]:
    return [line["availability"] for line in lines if line["quantity"]]


def _limits(lines: Rows, services: Keyed, capabilities: Keyed | None) -> dict[str, Any]:
    """The services that come nearest to the bidder's capability and to the cap, or pass them by most."""
    facts: dict[str, Any] = {"capability": None, "max_quantity": None}
    if capabilities is not None:
        declared = [(line, capabilities.get((line["bidder"], line["service"]), {"capability": 0})) for line in lines]
        line, row = max(declared, key=lambda pair: pair[0]["quantity"] - pair[1]["capability"])
        facts |= {**row, "tightest_service": line["service"], "tightest_quantity": line["quantity"]}
    if capped := [(line, row) for line in lines if (row := services[line["service"]])["max_quantity"] is not None]:
        line, row = max(capped, key=lambda pair: pair[0]["quantity"] - pair[1]["max_quantity"])
        facts |= {**row, "capped_service": line["service"], "capped_quantity": line["quantity"]}
    return facts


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
