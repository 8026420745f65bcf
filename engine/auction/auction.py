"""One auction, ready to clear: its standing bids and its requirements."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import polars as pl
from attrs import frozen

from dassa.engine.auction.requirements import Requirement, Scope, assess_supply
from dassa.engine.clearing.problem import Awards, ClearingProblem, Offer
from dassa.engine.judge import UncheckableError
from dassa.engine.market import CATEGORY, KEY, AuctionKey, Category, categories_of
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts


class Bid(NamedTuple):
    """A standing bid. `offer` carries the net prices, and `prices` those that were bid, in ticks."""

    unit: str
    bid_id: str
    offer: Offer
    prices: tuple[int, ...]
    steps: tuple[int, ...]
    rows: tuple[int, ...]

    def cut_to(self, lots: int) -> Bid:
        offer = self.offer.cut_to(min(lots, self.offer.ends[-1]))
        kept = len(offer.ends)
        return Bid(self.unit, self.bid_id, offer, self.prices[:kept], self.steps[:kept], self.rows[:kept])


@frozen
class Grain:
    """The lot and the tick, in which an auction's volumes and prices are whole numbers."""

    lot_mw: Fraction
    tick_eur: Fraction

    def eur(self, cost: int) -> Fraction:
        return cost * self.lot_mw * self.tick_eur


@frozen(eq=False)
class Auction:
    key: AuctionKey
    rules: RulesInForce
    grain: Grain
    categories: tuple[Category, ...]
    bids: tuple[Bid, ...]
    requirements: tuple[Requirement, ...]
    problem: ClearingProblem
    # The auction's key and its period's day-ahead price.
    facts: Facts

    @classmethod
    def of(
        cls,
        key: AuctionKey,
        rules: RulesInForce,
        grain: Grain,
        bids: Sequence[Bid],
        requirements: Sequence[tuple[Scope, Facts]],
        facts: Facts,
    ) -> Auction:
        offered: dict[int, int] = {}
        for bid in bids:
            if any(low > high for low, high in pairwise(bid.offer.prices)) or any(
                low >= high for low, high in pairwise((0, *bid.offer.ends))
            ):
                cause = f"the clear needs pairs that rise, and the rules in force let bid {bid.bid_id} fall"
                raise UncheckableError("clear.optimisation", cause)
            offered[bid.offer.category] = offered.get(bid.offer.category, 0) + bid.offer.ends[-1]
        assessed = assess_supply(requirements, {c: lots * grain.lot_mw for c, lots in offered.items()}, rules)
        # A fixed shuffle: the same in any order of rows, and no unit wins every tie.
        ordered = sorted(bids, key=lambda bid: hashlib.blake2s(f"{key}{bid.unit}".encode()).digest())
        problem = ClearingProblem(
            tuple(bid.offer for bid in ordered),
            tuple(ceil(each.to_clear_mw / grain.lot_mw) for each in assessed),
            tuple(each.scope.covers for each in assessed),
        )
        return cls(key, rules, grain, categories_of(key.service, rules.lists), tuple(ordered), assessed, problem, facts)

    def with_bids(self, bids: Sequence[Bid]) -> Auction:
        published = [(each.scope, each.facts) for each in self.requirements]
        return Auction.of(self.key, self.rules, self.grain, bids, published, self.facts)

    def step_facts(self, bid: Bid, awarded_mw: object) -> Iterator[Facts]:
        """Those of the subject `award_step`."""
        for index, step in enumerate(bid.steps):
            yield {
                **self.facts,
                "unit": bid.unit,
                "step": step,
                "divisible": bid.offer.divisible[index],
                "previous_mw": bid.offer.start(index) * self.grain.lot_mw,
                "cumulative_mw": bid.offer.ends[index] * self.grain.lot_mw,
                "net_price_eur": bid.offer.prices[index] * self.grain.tick_eur,
                "awarded_mw": awarded_mw,
            }

    def volumes(self, awards: Awards) -> list[Fraction]:
        """The MW awarded in each category."""
        totals = self.problem.by_category(awards)
        return [totals.get(index, 0) * self.grain.lot_mw for index in range(len(self.categories))]

    def lots(self, awarded_mw: Mapping[str, Fraction]) -> Awards | None:
        """Published awards as lots; None if one lies outside every bid or between two lots."""
        lots = [awarded_mw.get(bid.unit, 0) / self.grain.lot_mw for bid in self.bids]
        strays = awarded_mw.keys() - {bid.unit for bid in self.bids}
        fits = all(n.denominator == 1 and 0 <= n <= bid.offer.ends[-1] for n, bid in zip(lots, self.bids, strict=True))
        return tuple(map(int, lots)) if fits and not any(awarded_mw[unit] for unit in strays) else None


class StandingBids:
    """A day's standing bids as whole numbers, handed out an auction at a time."""

    def __init__(self, steps: pl.DataFrame, rules: RulesInForce) -> None:
        self._rules = rules
        # The fewest places that hold every price, so that a refused bid's stray digits change nothing.
        prices = pl.concat([steps[name].unique().cast(pl.String) for name in ("price_eur", "net_price_eur")])
        places = max(2, *prices.str.extract(r"\.([0-9]*[1-9])").str.len_bytes().drop_nulls().unique(), 0)
        self.grain = Grain(rules.number("volume_step"), Fraction(1, 10**places))
        ratio = Fraction(1, 10 ** _places(steps, "cumulative_mw")) / self.grain.lot_mw
        volume = pl.col("cumulative_mw").to_physical() * pl.lit(ratio.numerator, pl.Int128)
        per_lot = pl.lit(ratio.denominator, pl.Int128)
        bids = steps.group_by("bid_id", maintain_order=True).agg(
            pl.col(*KEY, "unit", *CATEGORY).first(),
            "divisible",
            "step",
            "bids_row",
            pl.col("price_eur", "net_price_eur").cast(pl.Decimal(38, places)).to_physical(),
            ends=volume // per_lot,
            usable=(
                (volume % per_lot == 0) & pl.col("net_price_eur").is_not_null() & pl.col("price_eur").is_not_null()
            ).all()
            & pl.col("qualifications_row", "units_row").first().is_not_null().pipe(pl.all_horizontal),
        )
        self._frames = {AuctionKey(*key): part for key, part in bids.partition_by(KEY, as_dict=True).items()}

    def of(self, key: AuctionKey) -> list[Bid]:
        if key not in self._frames:
            return []
        frame, categories = self._frames[key], categories_of(key.service, self._rules.lists)
        if not frame["usable"].all():
            name = frame.filter(~pl.col("usable"))["bid_id"][0]
            cause = f"the rules in force let bid {name} stand, but give it no category, price or whole lots"
            raise UncheckableError("clear.optimisation", cause)
        position = {tuple(category): index for index, category in enumerate(categories)}
        columns = ("unit", "bid_id", "net_price_eur", "ends", "divisible", "price_eur", "step", "bids_row", *CATEGORY)
        return [
            Bid(
                unit,
                name,
                Offer(position[tuple(category)], tuple(net), tuple(ends), tuple(divisible)),
                tuple(prices),
                tuple(steps),
                tuple(rows),
            )
            for unit, name, net, ends, divisible, prices, steps, rows, *category in frame.select(columns).iter_rows()
        ]


def _places(frame: pl.DataFrame, column: str) -> int:
    dtype = frame.schema[column]
    return dtype.scale if isinstance(dtype, pl.Decimal) else 0
