"""Builds the auctions of a trading day, or of part of one, from its inputs alone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import polars as pl

from dassa.engine.auction.auction import Auction, StandingBids
from dassa.engine.auction.bid_results import doubts
from dassa.engine.auction.bids import validate_bids
from dassa.engine.auction.register import ENTRY, entries_in_force
from dassa.engine.auction.requirements import requirement_facts
from dassa.engine.case.case import Tables
from dassa.engine.clearing.problem import GaveUpError
from dassa.engine.judge import Fault, Judge, UncheckableError
from dassa.engine.market import KEY, AuctionKey, Category, rows_by_auction
from dassa.rules.language.ask import UndecidedError


def auction_keys(tables: Tables) -> list[AuctionKey]:
    """Every auction that any table speaks of."""
    frames = [frame.select(KEY).unique() for frame in tables.frames.values() if set(KEY) <= set(frame.columns)]
    return sorted(AuctionKey(*row) for row in pl.concat(frames).unique().iter_rows())


@contextmanager
def solving() -> Iterator[None]:
    """A solver that gives up leaves its auction unchecked."""
    try:
        yield
    except GaveUpError as error:
        raise UncheckableError("clear.optimisation", str(error)) from error
    except UndecidedError as error:
        raise UncheckableError(
            "price.any-tied-allocation", "z3 reached its work limit among the tied allocations"
        ) from error


class AuctionDay:
    def __init__(self, tables: Tables, judge: Judge) -> None:
        self.tables, self.judge, self.rules = tables, judge, judge.rules
        self.keys = auction_keys(tables)
        self.book = validate_bids(tables, judge)
        self.standing_steps = self.book.standing_steps()
        self._doubts = doubts(self.book, judge)
        self._standing = StandingBids(self.standing_steps, self.rules)
        self._requirements = {
            key: requirement_facts(rows, self.rules) for key, rows in rows_by_auction(tables["requirements"]).items()
        }
        self._bid_counts = {AuctionKey(*key): count for *key, count in self.book.bids.group_by(KEY).len().iter_rows()}
        self._dam_prices = {row["period"]: row for row in tables["dam_prices"].iter_rows(named=True)}

    @cached_property
    def register(self) -> pl.DataFrame:
        """The category and the qualified volume of each registered unit that has one entry for a product."""
        entries = entries_in_force(self.tables).filter(pl.len().over(ENTRY) == 1)
        return entries.join(self.tables["units"].select("unit", "zone"), on="unit", maintain_order="left")

    def category_of(self, unit: str, key: AuctionKey) -> Category | None:
        rows = self.register.filter(unit=unit, service=key.service, direction=key.direction)
        return Category.of(rows.row(0, named=True)) if rows.height else None

    def check_setup(self, key: AuctionKey) -> list[Fault]:
        requirements = self._requirements.get(key, [])
        setup = {
            **key._asdict(),
            "has_total": any(scope.is_total for scope, _ in requirements),
            "bids": self._bid_counts.get(key, 0),
        }
        faults = self.judge.row("auction_setup", setup)
        return faults + [fault for _, facts in requirements for fault in self.judge.row("requirement", facts)]

    def auction(self, key: AuctionKey) -> Auction:
        """Raises UncheckableError where the inputs do not settle what is to be cleared."""
        if key in self._doubts:
            raise self._doubts[key]
        dam = self._dam_prices.get(key.period, {})
        facts = {**key._asdict(), "dam_price": dam.get("price_eur_mwh"), "dam_prices_row": dam.get("dam_prices_row")}
        bids, requirements = self._standing.of(key), self._requirements.get(key, [])
        return Auction.of(key, self.rules, self._standing.grain, bids, requirements, facts)
