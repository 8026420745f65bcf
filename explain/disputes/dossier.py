"""The panel's dossier, in the form in which it is stored. Null means that it could not be told."""

from __future__ import annotations

import datetime as dt

from dassa.engine.findings import Finding, Line, Record
from dassa.engine.summary import OverrideUsed


class NextStep(Record):
    step: str
    clause: str
    by: dt.date | None


class PriceChange(Record):
    """`replicated` is what the rules give on the inputs as they stood. One not `counted` is no part of the test."""

    place: str
    category: str
    published: str | None
    replicated: str | None
    corrected: str | None
    change: str | None
    change_percent: str | None
    threshold: str | None
    material: bool | None
    counted: bool = True
    derivation: tuple[Line, ...] = ()


class Correction(Record):
    table: str
    row: str
    change: str
    party: str | None = None


class BidShown(Record):
    place: str
    unit: str
    party: str
    category: str
    steps: str
    awarded_mw: str | None
    corrected_mw: str | None


class MoneyChange(Record):
    """One line of the resettlement. A charge is negative, so a positive change is owed to the party."""

    place: str
    unit: str
    party: str
    kind: str
    # The kind, or "scalars" for a line of another period that only a scalar moves.
    through: str
    currency: str
    before: str | None
    after: str | None
    change_eur: str | None


class PartyChange(Record):
    party: str
    through_eur: dict[str, str]
    total_eur: str
    unknown_lines: int


class ScalarChange(Record):
    unit: str
    party: str
    product: str
    month: str
    scalar: str
    before: str | None
    after: str | None


class OtherReading(Record):
    setting: str
    meaning: str
    material: bool | None
    figures: str
    changes_outcome: bool


class Outcome(Record):
    """What a market's replication finds."""

    prices: tuple[PriceChange, ...] = ()
    findings: tuple[Finding, ...] = ()
    corrections: tuple[Correction, ...] = ()
    bids: tuple[BidShown, ...] = ()
    lines: tuple[MoneyChange, ...] = ()
    scalars: tuple[ScalarChange, ...] = ()
    cautions: tuple[str, ...] = ()


class Dossier(Outcome):
    format: int = 1
    market: str
    type: str
    in_time: bool | None
    deadline: dt.date | None
    material: bool | None
    complete: bool
    # For the variant that hides the figures of all but the party that raises the dispute.
    redacted: bool = False

    reference: str | None
    party: str | None
    raised_on: dt.date
    subject: str
    notice: dict[str, str]
    notice_lacks: tuple[str, ...]
    timing: str
    holidays: tuple[dt.date, ...]
    timing_derivation: tuple[Line, ...]
    timetable: tuple[NextStep, ...]
    materiality: str
    materiality_derivation: tuple[Line, ...]
    parties: tuple[PartyChange, ...]
    readings_tried: int
    other_readings: tuple[OtherReading, ...]
    overrides: tuple[OverrideUsed, ...]
    amendments: tuple[str, ...]
    files: dict[str, str]

    def for_the_party(self) -> Dossier:
        """Without anything that names, or shows a figure of, another party's unit. Prices are public, and stay."""
        own = {
            name: tuple(each for each in getattr(self, name) if self.party and each.party == self.party)
            for name in ("corrections", "bids", "lines", "scalars", "parties")
        }
        keep = "severity", "stage", "rule", "clause", "trading_day", "period", "service", "direction"
        findings = tuple(
            Finding(**{name: getattr(each, name) for name in keep}, message="The details are in the panel's copy.")
            for each in self.findings
            if each.severity != "note"
        )
        hidden = len(self.corrections) - len(own["corrections"])
        cautions = [f"{hidden} corrected row(s), not of this party's units, are hidden."] * bool(hidden)
        cautions += [f"The panel's copy has {len(self.cautions)} caution(s) on the replication."] * bool(self.cautions)
        prices = tuple(each.model_copy(update={"derivation": ()}) for each in self.prices)
        return self.model_copy(
            update={**own, "findings": findings, "prices": prices, "cautions": tuple(cautions), "redacted": True}
        )
