"""Who holds each MW of one auction, and how they came by it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from dassa.engine.markets.dassa.keys import Category
from dassa.engine.markets.dassa.trading.choices import Choices


class Parcel(NamedTuple):
    """`category` is the order's, which trading never changes. A parcel from the TSO has no `winner`."""

    unit: str
    category: Category
    mw: Fraction
    winner: str | None
    seller: str | None
    tso_bid_eur: Fraction | None
    # The input row that gave it to this holder.
    table: str
    row: int | None
    # Its volume then, before any of it was sold on.
    gained_mw: Fraction
    # None for an award.
    held_from: dt.datetime | None = None


class Holdings:
    """Each unit's parcels, oldest first. `bought` has every parcel that changed hands, as it was then."""

    def __init__(self, awards: Iterable[Parcel]) -> None:
        self._parcels: dict[str, list[Parcel]] = {}
        self.bought: list[Parcel] = []
        self._lapsed: dict[str, Fraction] = {}
        self.changes = 0
        for award in awards:
            self.add(award)

    def __iter__(self) -> Iterator[Parcel]:
        return (parcel for parcels in self._parcels.values() for parcel in parcels)

    def add(self, parcel: Parcel) -> None:
        self._parcels.setdefault(parcel.unit, []).append(parcel)
        self.bought += [parcel] if parcel.seller else []
        self.changes += 1

    def held(self, unit: str) -> Fraction:
        return sum((parcel.mw for parcel in self._parcels.get(unit, ())), Fraction(0))

    def lapse(self, unit: str, mw: Fraction) -> None:
        """A notice takes nothing out of the ledger, and reaches no more than the unit holds."""
        self._lapsed[unit] = min(self.lapsed(unit) + mw, self.held(unit))
        self.changes += 1

    def lapsed(self, unit: str) -> Fraction:
        return min(self._lapsed.get(unit, Fraction(0)), self.held(unit))

    def arrange_newest(self, unit: str, at: dt.datetime, choices: Choices) -> None:
        """Parcels that came in one batch are of one age, so any of them may be sold first."""
        parcels = self._parcels.get(unit, [])
        newest = [each for each in parcels if each.held_from == at]
        if len({(each.category, each.winner, each.tso_bid_eur) for each in newest}) > 1:
            mixed = len({each.category for each in newest}) > 1
            parcels[-len(newest) :] = choices.arrange(newest, in_trading=mixed)

    def kinds(self, unit: str) -> set[tuple[Category, str | None, Fraction | None]]:
        """What later stages can tell the unit's parcels apart by."""
        return {(each.category, each.winner, each.tso_bid_eur) for each in self._parcels.get(unit, ())}

    def closing(self) -> frozenset[tuple[object, Fraction]]:
        """What each unit holds, whatever the order and the sizes of its parcels."""
        volumes: dict[object, Fraction] = {}
        for each in self:
            kind = each.unit, each.category, each.winner, each.tso_bid_eur, each.held_from
            volumes[kind] = volumes.get(kind, 0) + each.mw
        return frozenset(volumes.items())

    def oldest(self, unit: str, mw: Fraction) -> list[tuple[Category, Fraction]]:
        """The categories of the first `mw` that the unit would sell."""
        runs: list[tuple[Category, Fraction]] = []
        for parcel in self._parcels.get(unit, ()):
            if (part := min(parcel.mw, mw)) > 0:
                before = runs.pop()[1] if runs and runs[-1][0] == parcel.category else 0
                runs.append((parcel.category, before + part))
                mw -= part
        return runs

    def transfer(
        self, seller: str, buyer: str, category: Category, mw: Fraction, table: str, row: int, at: dt.datetime
    ) -> None:
        kept, moved = [], []
        for parcel in self._parcels[seller]:
            part = min(parcel.mw, mw) if parcel.category == category else Fraction(0)
            mw -= part
            if part:
                sold = parcel._replace(unit=buyer, seller=seller, table=table, row=row, held_from=at)
                moved.append(sold._replace(mw=part, gained_mw=part))
            kept += [parcel._replace(mw=parcel.mw - part)] if part < parcel.mw else []
        if mw:
            raise AssertionError(f"{seller} sold more than it held")
        self._parcels[seller] = kept
        for parcel in moved:
            self.add(parcel)
