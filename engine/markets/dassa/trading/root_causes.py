"""Which of an auction's trading faults stand on their own, and which only repeat another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from dassa.engine.judging.judge import Fault
from dassa.engine.markets.dassa.trading.state import Order
from dassa.rules.in_force import RulesInForce


class BatchFault(NamedTuple):
    """`orders` are those that the fault is about. What is left of those in `upset` afterwards is our guess."""

    fault: Fault
    orders: Set[Order]
    upset: Set[Order] = frozenset()


def root_causes(batch_faults: Sequence[BatchFault], misjudged: Set[Order]) -> Iterator[Fault]:
    """`batch_faults` are in time order. The `misjudged` orders already have a finding for their validation."""
    blamed: set[Order] = set()
    upset: set[Order] = set()
    for fault, orders, guessed in (each for each in batch_faults if each.fault.subject != "match"):
        known = blamed | misjudged if fault.facts.get("kept_out_by") else blamed
        if not (orders <= known or orders & upset):
            yield fault
        blamed |= orders
        upset |= guessed
    # An order that one fault leaves unmatched, or trades at the wrong time, spoils the match of other batches too.
    blamed |= upset | misjudged
    for fault, orders, _ in (each for each in batch_faults if each.fault.subject == "match"):
        if not orders & blamed:
            yield fault
        blamed |= orders


def citing(fault: Fault, rules: RulesInForce, rule: str | None) -> Fault:
    """A check that serves several provisions cites the one that was broken."""
    if rule is None or rule not in rules.rules or fault.finding.rule in rules.amended:
        return fault
    return fault.but(clause=rules.rules[rule].clause[0])


def as_one(faults: Sequence[Fault]) -> Fault:
    """The first, naming the orders of the rest."""
    first = faults[0].finding
    others = [str(name) for name in dict.fromkeys(each.finding.reference for each in faults) if name != first.reference]
    return faults[0].but(message=f"{first.message[:-1]}; likewise {', '.join(others)}.") if others else faults[0]
