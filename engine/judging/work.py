"""What an audit went through, beside what it found."""

from __future__ import annotations

from collections import Counter
from typing import Any

from attrs import define, field

from dassa.engine.judging.compared import Compared
from dassa.engine.judging.judge import Judge
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts


@define
class Work:
    """`ran` and `failed` count the rows that each rule was applied to."""

    ran: Counter[str] = field(factory=Counter)
    failed: Counter[str] = field(factory=Counter)
    compared: Compared = field(factory=Compared)
    # The place of each auction, for the report's map, and the names of those that were suspended.
    auctions: list[tuple[Any, ...]] = field(factory=list)
    suspended: list[str] = field(factory=list)
    # A row of figures for the monitor on each auction.
    structures: list[Facts] = field(factory=list)
    # How many of the things counted z3 confirmed, where the market asks it about each.
    confirmed: int | None = None
    certificates: list[bytes] = field(factory=list)
    # The exact gap, in euro, of each certificate whose proof reached its work limit.
    gaps: dict[str, str] = field(factory=dict)

    def judge(self, rules: RulesInForce) -> Judge:
        return Judge(rules, self.ran, self.failed, self.compared)

    def add(self, other: Work) -> None:
        """All but the certificates, which are too bulky to gather."""
        self.ran.update(other.ran)
        self.failed.update(other.failed)
        self.compared.add(other.compared)
        self.auctions += other.auctions
        self.suspended += other.suspended
        self.structures += other.structures
        if other.confirmed is not None:
            self.confirmed = (self.confirmed or 0) + other.confirmed
        self.gaps |= other.gaps
