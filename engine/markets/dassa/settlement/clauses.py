"""The clause that a wrong line of money breaks: that of the rule which decided the line."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import frozen

from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.keys import BIDDER, AuctionKey
from dassa.engine.markets.dassa.settlement.payments import KINDS, Ledger
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Tracer
from dassa.rules.language.tree import Definition

RULE = "payment.published-amount"
# For each kind of line, the terms that may bear on it. Each has the name whose rule sets it, and the figure that is
# changed to leave it out, with the figure or the number that then stands in.
_SCALED = ("event_scalar", "event_scalar", 1)
_TERMS: Mapping[str, tuple[tuple[str, str, str | int], ...]] = {
    "dassa": (
        ("provided_mw", "confirmed_mw", "held_mw"),
        ("unavailable_mw", "unavailable_mw", 0),
        ("availability_scalar", "availability_scalar", 1),
        _SCALED,
    ),
    "compensation": (
        ("own_lapse_mw", "own_lapse_mw", "lapsed_mw"),
        ("own_unavailable_mw", "own_unavailable_mw", "unavailable_mw"),
    ),
    "penalty": (("own_unavailable_mw", "own_unavailable_mw", "unavailable_mw"),),
    "rad": (_SCALED,),
}


@frozen(eq=False, slots=False)
class Clauses:
    """`wrong` holds the lines that may be asked about."""

    ledger: Ledger
    wrong: pl.DataFrame

    def _by_holder(self, frame: pl.DataFrame) -> dict[tuple[object, ...], list[Facts]]:
        own = frame.join(self.wrong, on=BIDDER, how="semi", maintain_order="left")
        return {key: [*rows] for key, rows in own.rows_by_key(BIDDER, named=True, include_key=True).items()}

    @cached_property
    def _rows(self) -> dict[str, dict[tuple[object, ...], list[Facts]]]:
        return {kind: self._by_holder(self.ledger.rows_of(kind)) for kind in self.wrong["kind"].unique()}

    @cached_property
    def _parcels(self) -> dict[tuple[object, ...], list[Facts]]:
        return self._by_holder(self.ledger.parcels)

    def of(self, line: Facts) -> str | None:
        """The term whose omission gives the published amount; or else the one that bears on the line.

        None where several do, or an overlay changes the check itself: the check's own clause then stands.
        """
        rules, kind, place = self.ledger.rules, line["kind"], tuple(line[name] for name in BIDDER)
        subject, rows = rules[KINDS[kind][0]], self._rows[kind].get(place)
        if RULE in rules.amended:
            return None
        facts = self.ledger.facts_of(rows[0], kind) if rows else dict.fromkeys(subject.inputs(subject.names))
        bearing = []
        for name, figure, instead in (*_TERMS.get(kind, ()), ("", "exchange_rate", 1)) if rows else ():
            value = subject.value(instead, facts) if isinstance(instead, str) else instead
            other = subject.number(f"{kind}_amount", {**facts, figure: value})
            if other is not None and line["due"] is not None and other != Fraction(line["due"]):
                clause = self._clause(subject.name, name, facts) if name else self._cited("payment.published-currency")
                if Judge(rules).holds("published_payment", {**line, "due": other, "due_as_printed": None}):
                    return clause
                bearing += [clause] if name else []
        whole, parcels = self._clause(subject.name, f"{kind}_amount", facts), self._parcels.get(place, [])
        if kind in ("rad", "fallback") or rules.amended & _family(subject.names[f"{kind}_amount"]):
            return whole
        if kind == "penalty":
            return self._clause("payment", "failed_after_gate_mw", facts)
        if kind == "compensation" and line["due"] and line["amount"]:
            return self._of_parcels("compensation_rate", parcels)
        if bearing:
            return bearing[0] if len(bearing) == 1 else None
        if kind == "compensation":
            unavailable = line["due"] and not subject.value("lapsed_mw", facts)
            return self._clause("payment", "own_unavailable_mw", facts) if unavailable else whole
        secondary = self.ledger.stages.trading.auctions.get(AuctionKey.of(line))
        traded = secondary and any(line["unit"] in (each.unit, each.seller) for each in secondary.state.holdings.bought)
        if traded and not any(parcel["tso_bid_eur"] is not None for parcel in parcels):
            return self._cited("trading.holdings")
        return self._of_parcels("parcel_value_eur", parcels)

    def _cited(self, rule: str) -> str | None:
        entry = self.ledger.rules.rules.get(rule)
        return entry.clause[0] if entry else None

    def _clause(self, subject: str, name: str, facts: Facts) -> str | None:
        """That of the rule, or the exception to it, which gives this name its value."""
        rules = self.ledger.rules
        if isinstance(node := rules[subject].names[name], Definition):
            return (Tracer(facts).applying(node.provision) or node.provision).clause
        scalar = rules["scalars"].names[name]
        return scalar.provision.clause if isinstance(scalar, Definition) else None

    def _of_parcels(self, name: str, parcels: list[Facts]) -> str | None:
        """An exception that applies to any parcel comes before the rule."""
        subject = self.ledger.rules["parcel"]
        name = name if name in subject.names else "parcel_compensation_eur"
        usual = self._clause("parcel", name, dict.fromkeys(subject.inputs(subject.names)))
        found = {self._clause("parcel", name, subject.inputs(parcel)) for parcel in parcels}
        return min(filter(None, found - {usual}), default=usual)


def _family(node: object) -> set[str]:
    return {each.rule for each in node.provision.family()} if isinstance(node, Definition) else set()
