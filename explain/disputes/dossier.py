"""The panel's dossier, in the form in which it is stored. Null means that it could not be told."""

from __future__ import annotations

import datetime as dt
from decimal import Decimal
from fractions import Fraction
from typing import Any

from dassa.engine.judging.findings import Finding, Line, Record
from dassa.engine.judging.terms import OverrideUsed
from dassa.rules.language.values import digits


def figure(value: Fraction | Decimal | None, places: int = 2) -> str | None:
    return None if value is None else digits(value, places)


class NextStep(Record):
    step: str
    clause: str
    by: dt.date | None
    taken_on: dt.date | None = None


class Conflict(Record):
    """Something that the notice says, and that was not used."""

    item: str
    stated: str
    used: str
    source: str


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

    def moved_by_corrections(self) -> bool:
        return self.corrected not in (self.published, self.replicated)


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
    total_eur: str | None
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
    # The type whose limit and test apply, which may not be the notice's label.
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
    conflicts: tuple[Conflict, ...] = ()
    notice: dict[str, str] = {}
    notice_lacks: tuple[str, ...]
    # Whether it arose with no notice, and whether it stands withdrawn for want of a timely referral.
    deemed: bool | None = False
    withdrawn: bool | None = False
    timing: str
    holidays: tuple[dt.date, ...]
    timing_derivation: tuple[Line, ...]
    timetable: tuple[NextStep, ...]
    materiality: str
    materiality_derivation: tuple[Line, ...] = ()
    # What the case sets for itself, in words for the verdict.
    terms: str = ""
    parties: tuple[PartyChange, ...] = ()
    readings_tried: int
    other_readings: tuple[OtherReading, ...] = ()
    overrides: tuple[OverrideUsed, ...]
    amendments: tuple[str, ...]
    files: dict[str, str]

    def for_the_party(self) -> Dossier:
        """Built up from what is public and what is the party's own, so a field that is not listed stays out."""
        shown: dict[str, Any] = {name: getattr(self, name) for name in _PUBLIC}
        for name in _BY_PARTY:
            shown[name] = tuple(each for each in getattr(self, name) if self.party and each.party == self.party)
        for name, (public, filled) in _IN_PART.items():
            rows = getattr(self, name)
            shown[name] = tuple(type(each)(**{n: getattr(each, n) for n in public}, **filled) for each in rows)
        # The test is on prices, or on the named party's own money. With no party it is on anyone's.
        if self.type == "pricing" or self.party:
            shown |= {"materiality": self.materiality, "materiality_derivation": self.materiality_derivation}
        hidden = len(self.corrections) - len(shown["corrections"])
        cautions = [f"{hidden} corrected row(s), not of this party's units, are hidden."] * bool(hidden)
        cautions += [f"The panel's copy has {len(self.cautions)} caution(s)."] * bool(self.cautions)
        return Dossier(**{"materiality": _HIDDEN, **shown}, cautions=tuple(cautions), redacted=True)


_HIDDEN = "The details are in the panel's copy."
# These are worked out from dates, the rulebook and its settings, and never from a bid or a payment.
_PUBLIC = (
    *("market", "type", "in_time", "deadline", "material", "complete", "reference", "party", "raised_on", "subject"),
    *("conflicts", "notice_lacks", "deemed", "withdrawn", "timing", "holidays", "timing_derivation", "timetable"),
    *("terms", "readings_tried", "overrides", "amendments", "files"),
)
_BY_PARTY = ("corrections", "bids", "lines", "scalars", "parties")
# Rows of which only some fields are public, with what stands in for the others that a row must have.
_IN_PART: dict[str, tuple[tuple[str, ...], dict[str, str]]] = {
    "prices": (
        (
            *("place", "category", "published", "replicated", "corrected"),
            *("change", "change_percent", "threshold", "material", "counted"),
        ),
        {},
    ),
    "findings": (
        ("severity", "stage", "rule", "clause", "trading_day", "period", "service", "direction"),
        {"message": _HIDDEN},
    ),
    "other_readings": (("setting", "meaning", "material", "changes_outcome"), {"figures": _HIDDEN}),
}
