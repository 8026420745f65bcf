"""What the audit of one part of a case gives."""

from __future__ import annotations

import datetime as dt
from collections import Counter

import polars as pl
from attrs import define, field

from dassa.engine.judging.compared import Compared
from dassa.engine.judging.findings import Finding
from dassa.engine.markets.dassa.keys import AuctionKey
from dassa.explain.markets.dassa.curves import Curve
from dassa.rules.language.interpret import Facts


@define
class PartAudit:
    """`ran` and `failed` count the rows that each rule was applied to."""

    findings: list[Finding] = field(factory=list)
    auctions: list[AuctionKey] = field(factory=list)
    suspended: list[str] = field(factory=list)
    curves: list[Curve] = field(factory=list)
    ran: Counter[str] = field(factory=Counter)
    failed: Counter[str] = field(factory=Counter)
    compared: Compared = field(factory=Compared)
    confirmed: int = 0
    certificates: list[bytes] = field(factory=list)
    # The exact gap, in euro, of each auction whose proof reached its work limit.
    gaps: dict[str, str] = field(factory=dict)
    structures: list[Facts] = field(factory=list)
    lapses: list[pl.DataFrame] = field(factory=list)
    without_minimums: Counter[dt.date] = field(factory=Counter)
    scalar_changes: list[pl.DataFrame] = field(factory=list)
    record_changes: list[pl.DataFrame] = field(factory=list)

    def add(self, other: PartAudit) -> None:
        """All but the certificates, which are too bulky to gather."""
        self.findings += other.findings
        self.auctions += other.auctions
        self.suspended += other.suspended
        self.curves += other.curves
        self.ran += other.ran
        self.failed += other.failed
        self.compared.add(other.compared)
        self.confirmed += other.confirmed
        self.gaps |= other.gaps
        self.structures += other.structures
        self.lapses += other.lapses
        self.without_minimums += other.without_minimums
        self.scalar_changes += other.scalar_changes
        self.record_changes += other.record_changes
