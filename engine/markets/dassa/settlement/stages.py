"""The stages from awards to RAD for part of a trading day, each worked out when it is first needed."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from attrs import evolve, field, frozen

from dassa.engine.case.case import Tables
from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.pricing import Pricing
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.commitments.adjusted_prices import AdjustedPrices
from dassa.engine.markets.dassa.commitments.confirmation import Commitments
from dassa.engine.markets.dassa.keys import AuctionKey, key_frame
from dassa.engine.markets.dassa.rad.day import RadDay
from dassa.engine.markets.dassa.trading.day import TradingDay
from dassa.engine.optimise.solve import Solver

TIED_RECORD = "the unit's scalars rest on awards, trades or RAD assignments that are not published, and could tie"
TIED_RAD = "no RAD assignments are published, and offers tie"


@frozen(eq=False, slots=False)
class Stages:
    """Each stage stands on what `tables` publishes of the stage before, or else on our own result for it.

    `pricings` and `adjusted_pricings` hold allocations already chosen among ties.
    """

    day: AuctionDay
    tables: Tables
    keys: list[AuctionKey]
    judge: Judge
    solver: Solver
    pricings: Mapping[AuctionKey, Pricing] = field(factory=dict)
    adjusted_pricings: Mapping[AuctionKey, Pricing] = field(factory=dict)
    checking: bool = False

    @classmethod
    def of(cls, tables: Tables, judge: Judge, solver: Solver) -> Stages:
        day = AuctionDay(tables, judge)
        return cls(day, tables, day.keys, judge, solver)

    def only(self, keys: list[AuctionKey]) -> Stages:
        """These auctions, to be worked out afresh by a judge whose counts are not kept."""
        return evolve(self, tables=self.tables.only(key_frame(keys)), keys=keys, judge=Judge(self.judge.rules))

    @cached_property
    def results(self) -> AuctionResults:
        return AuctionResults(self.day, self.tables, self.keys, self.solver, dict(self.pricings))

    @cached_property
    def trading(self) -> TradingDay:
        return TradingDay(self.results, self.judge, checking=self.checking)

    @cached_property
    def commitments(self) -> Commitments:
        return Commitments(self.trading, self.tables, self.judge)

    @cached_property
    def adjusted(self) -> AdjustedPrices:
        return AdjustedPrices(self.results, self.commitments, self.adjusted_pricings)

    @cached_property
    def rad(self) -> RadDay:
        return RadDay(self.results, self.commitments, self.judge, self.trading.unknown)

    def uncertainty(self, key: AuctionKey) -> str | None:
        """Why the holdings that the operators settled might rightly not be ours."""
        secondary = self.trading.auctions.get(key)
        if secondary and secondary.uncertainty:
            return secondary.uncertainty
        return "no awards are published, and bids tie" if self.results.may_tie(key) else None

    def most_held(self, key: AuctionKey) -> dict[str, Fraction]:
        """For each unit whose holding a tie could change, the most that it could be."""
        won, most = self.results.awarded(key), {}
        if not self.results.is_published(key) and key not in self.day.suspended:
            auction = self.results.pricing(key).auction
            core = zip(auction.bids, self.solver.solve(auction.problem).core, strict=True)
            most = {bid.unit: high * auction.grain.lot_mw for bid, (low, high) in core if low < high}
        if secondary := self.trading.auctions.get(key):
            gains = [(row["unit"], row["mw"] if row["side"] == "buy" else 0) for row in secondary.given.orders]
            gains += [
                each for row in secondary.given.bilaterals for each in ((row["buyer"], row["mw"]), (row["seller"], 0))
            ]
            for unit, mw in gains:
                most[unit] = most.get(unit, won.get(unit, Fraction(0))) + Fraction(max(mw, 0))
        return most


def as_unchecked(fault: Fault, uncertainty: str) -> Fault:
    """A figure that a tie in an unpublished stage could explain is unchecked, not a breach."""
    message = f"{fault.finding.message[:-1]}; this is unchecked, as {uncertainty}."
    return evolve(fault, check=None).but(severity="unchecked", impact_eur=None, message=message)
