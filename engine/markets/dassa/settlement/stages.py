"""The stages from awards to RAD for part of a trading day, each worked out when it is first needed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property

import polars as pl
from attrs import field, frozen

from dassa.engine.case.case import Tables
from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.bids import BIDDER
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.markets.dassa.auction.pricing import Pricing
from dassa.engine.markets.dassa.auction.results import AuctionResults
from dassa.engine.markets.dassa.commitments.adjusted_prices import AdjustedPrices
from dassa.engine.markets.dassa.commitments.confirmation import Commitments
from dassa.engine.markets.dassa.keys import KEY, KEY_SCHEMA, AuctionKey, key_frame
from dassa.engine.markets.dassa.rad.day import RadDay, qualified_units
from dassa.engine.markets.dassa.register.entries import ENTRY
from dassa.engine.markets.dassa.settlement.incidents import incidents_in
from dassa.engine.markets.dassa.settlement.scalars import RECORD, TIED, VOID
from dassa.engine.markets.dassa.trading.day import TradingDay
from dassa.engine.optimise.solve import Solver
from dassa.rules.language.interpret import Facts

_NOTHING = pl.lit(None, pl.Decimal(38, 0))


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

    @cached_property
    def results(self) -> AuctionResults:
        return AuctionResults(self.day, self.tables, self.keys, self.solver, self.pricings)

    @cached_property
    def trading(self) -> TradingDay:
        return TradingDay(self.results, self.judge, checking=self.checking)

    @cached_property
    def commitments(self) -> Commitments:
        traded = {key: secondary.state.holdings for key, secondary in self.trading.auctions.items()}
        return Commitments(self.trading.parcels, traded, self.tables, self.judge, list(self.trading.unknown))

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

    def record(self, keys: list[AuctionKey] | None = None) -> pl.DataFrame:
        """What these periods, or just some auctions of them, add to each unit's month."""
        known = pl.col("own_unavailable_mw").is_not_null() & pl.col("confirmed_mw").is_not_null()
        holders = self.commitments.frame.select(
            *KEY,
            "unit",
            confirmed_mw=pl.when(known).then("confirmed_mw"),
            unavailable_mw=pl.when(known).then("own_unavailable_mw"),
            doubtful_mw=pl.when(~known).then(pl.coalesce("confirmed_mw", "held_mw")),
        )
        frames = [holders]
        if self.trading.unknown:
            anyone = qualified_units(self.results, list(self.trading.unknown))
            frames.append(
                anyone.select(*KEY, "unit", confirmed_mw=_NOTHING, unavailable_mw=_NOTHING, doubtful_mw="qualified_mw")
            )
        rows = stacked(frames).with_columns(**dict.fromkeys(TIED, _NOTHING))
        if any(name in self.tables for name in ("published_payments", "published_scalars")):
            rows = stacked([rows, *self._tied(holders, self.keys if keys is None else keys)])
        rows = rows.with_columns(**dict.fromkeys(VOID, _NOTHING))
        if (incidents := self._incident_record(self.keys if keys is None else keys)).height:
            blank = {name: _NOTHING for name in rows.columns if name not in incidents.columns}
            rows = stacked([rows, incidents.with_columns(**blank).select(rows.columns)])
        rows = rows if keys is None else rows.join(key_frame(keys), on=KEY, how="semi")
        sums = rows.drop("trading_day", "period").group_by(ENTRY).sum()
        return sums.with_columns(month=pl.lit(self.tables.day.replace(day=1))).select(list(RECORD))

    def _tied(self, holders: pl.DataFrame, keys: list[AuctionKey]) -> Iterator[pl.DataFrame]:
        """How far a tie could move each unit's sums."""
        reach = [
            (*key, *each)
            for key in keys
            if key not in self.trading.unknown and self.uncertainty(key)
            for each in self.most_held(key).items()
        ]
        if reach:
            frame = exact_frame(reach, {**KEY_SCHEMA, "unit": pl.String(), "most_mw": pl.Decimal(38, 3)})
            frame = frame.join(holders, on=BIDDER, how="left").join(self.tables["availability"], on=BIDDER, how="left")
            short = pl.col("most_mw") - pl.col("available_mw").fill_null(0)
            yield frame.select(
                *BIDDER,
                **dict.fromkeys(("confirmed_mw", "unavailable_mw", "doubtful_mw"), _NOTHING),
                tied_confirmed_mw="confirmed_mw",
                tied_unavailable_mw="unavailable_mw",
                most_confirmed_mw="most_mw",
                most_unavailable_mw=pl.when(short > 0).then(short),
            )

    def _incident_record(self, keys: list[AuctionKey]) -> pl.DataFrame:
        """For each incident in these auctions, what it adds to the sums in `VOID`."""
        rows = []
        for row, tied in self._incident_facts(keys):
            counts = self.judge.rules["incident"].value("counts", row)
            sums = int(not counts), 0 if counts else row["q"], int(counts is None), int(tied)
            rows.append((*AuctionKey.of(row), row["unit"], *sums))
        return exact_frame(rows, {**KEY_SCHEMA, "unit": pl.String(), **dict.fromkeys(VOID, pl.Decimal(38, 0))})

    def _incident_facts(self, keys: list[AuctionKey]) -> Iterator[tuple[Facts, bool]]:
        """Those of the subject `incident`, and whether a result that is not published could make them otherwise."""
        tables, subject = self.tables, self.judge.rules["incident"]
        holders = self.commitments.frame.select(*BIDDER, "confirmed_mw", "provided_mw", holds=pl.lit(True))
        frame = incidents_in(keys, tables, self.judge.rules).join(holders, on=BIDDER, how="left")
        for row in frame.join(tables["published_rad_orders"], on=BIDDER, how="left").iter_rows(named=True):
            key, unit = AuctionKey.of(row), row["unit"]
            if not row["holds"] and key not in self.trading.unknown:
                row |= {"confirmed_mw": 0, "provided_mw": 0}
            tied = key not in self.trading.unknown and bool(self.uncertainty(key)) and unit in self.most_held(key)
            if tables.publishes("published_rad_orders", key):
                row["assigned_mw"] = row["assigned_mw"] or 0
            # RAD is run only where the answer turns on it.
            elif subject.value("counts", row) is None and key not in self.rad.unknown:
                auction = self.rad.auctions.get(key)
                row["assigned_mw"] = auction.assigned.get(unit, 0) if auction else 0
                tied |= auction is None or (unit in auction.offers and auction.may_tie())
            yield row, tied

    def most_held(self, key: AuctionKey) -> dict[str, Fraction]:
        """For each unit whose holding a tie could change, the most that it could be."""
        awards = self.results.orders.filter(**key._asdict()).select("unit", "awarded_mw")
        won, most = {unit: Fraction(mw) for unit, mw in awards.iter_rows()}, {}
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
