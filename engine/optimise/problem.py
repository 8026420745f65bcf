"""The problem that a clear solves. Prices are in ticks and volumes in lots, so every figure is a whole number."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from attrs import evolve, frozen

Awards = tuple[int, ...]
# The least and the most that each offer may be awarded.
Box = tuple[tuple[int, int], ...]


class Piece(NamedTuple):
    """The part of a step that a box leaves open."""

    start: int
    end: int
    price: int
    divisible: bool


class Offer(NamedTuple):
    """Steps at prices that never fall. `ends` holds the cumulative volume at the end of each."""

    category: int
    prices: tuple[int, ...]
    ends: tuple[int, ...]
    divisible: tuple[bool, ...]

    def start(self, step: int) -> int:
        return self.ends[step - 1] if step else 0

    def last_step(self, award: int) -> int:
        """The step in which a positive award ends."""
        return bisect_left(self.ends, award)

    def cost(self, award: int) -> int:
        cost = start = 0
        for price, end in zip(self.prices, self.ends, strict=True):
            if award <= end:
                return cost + price * (award - start)
            cost, start = cost + price * (end - start), end
        raise ValueError("the award is more than the offer")

    def around(self, award: int) -> tuple[int, int]:
        """The nearest awards at or below, and at or above, that split no non-divisible step."""
        step = self.last_step(award)
        if self.divisible[step] or award in (0, self.ends[step]):
            return award, award
        return self.start(step), self.ends[step]

    def allows(self, award: int) -> bool:
        return not award or (0 < award <= self.ends[-1] and self.around(award)[0] == award)

    def pieces(self, low: int, high: int) -> Iterator[Piece]:
        start = 0
        for price, end, divisible in zip(self.prices, self.ends, self.divisible, strict=True):
            if start >= high:
                return
            if end > low and low < high:
                yield Piece(max(start, low), min(end, high), price, divisible)
            start = end

    def cut_to(self, volume: int) -> Offer:
        """The offer's first `volume` lots. A non-divisible step that is cut stays non-divisible."""
        kept = self.last_step(volume) + 1
        return Offer(self.category, self.prices[:kept], (*self.ends[: kept - 1], volume), self.divisible[:kept])


@frozen(cache_hash=True)
class ClearingProblem:
    """Requirement r asks for `volumes[r]` from offers in the categories `covers[r]`."""

    offers: tuple[Offer, ...]
    volumes: tuple[int, ...]
    covers: tuple[frozenset[int], ...]

    def whole_box(self) -> Box:
        return tuple((0, offer.ends[-1]) for offer in self.offers)

    def by_category(self, awards: Sequence[int]) -> dict[int, int]:
        totals: dict[int, int] = {}
        for offer, award in zip(self.offers, awards, strict=True):
            totals[offer.category] = totals.get(offer.category, 0) + award
        return totals

    def toward(self, awards: Sequence[int]) -> list[int]:
        """The volume that counts toward each requirement."""
        totals = self.by_category(awards)
        return [sum(totals.get(category, 0) for category in cover) for cover in self.covers]

    def meets(self, awards: Sequence[int]) -> bool:
        return all(given >= wanted for given, wanted in zip(self.toward(awards), self.volumes, strict=True))

    def is_feasible(self, awards: Sequence[int]) -> bool:
        return all(map(Offer.allows, self.offers, awards)) and self.meets(awards)

    def cost(self, awards: Sequence[int]) -> int:
        return sum(offer.cost(award) for offer, award in zip(self.offers, awards, strict=True) if award)

    def without(self, requirements: frozenset[int]) -> ClearingProblem:
        volumes = tuple(0 if index in requirements else volume for index, volume in enumerate(self.volumes))
        return evolve(self, volumes=volumes)


class GaveUpError(Exception):
    """A solver gave no answer that the exact check accepts. The message says how it stopped."""
