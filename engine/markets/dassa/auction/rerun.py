"""The auction stages' published tables, worked out from the inputs alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

import polars as pl

from dassa.engine.case.frames import exact_frame
from dassa.engine.judging.judge import UncheckableError
from dassa.engine.markets.dassa.auction.auction import Auction, require_modelled
from dassa.engine.markets.dassa.auction.day import AuctionDay, solving
from dassa.engine.markets.dassa.auction.pricing import Pricing, price_allocation
from dassa.engine.markets.dassa.inputs.columns import CATEGORY_SCHEMA, EUR, MW
from dassa.engine.markets.dassa.keys import KEY_SCHEMA, AuctionKey
from dassa.engine.optimise.solve import Solver

ORDERS = {"unit": pl.String(), **KEY_SCHEMA, **CATEGORY_SCHEMA, "awarded_mw": MW}
VOLUMES = {**KEY_SCHEMA, **CATEGORY_SCHEMA, "cleared_mw": MW}
PRICES = {**KEY_SCHEMA, **CATEGORY_SCHEMA, "price_eur": EUR}


def ready(day: AuctionDay, key: AuctionKey) -> Auction:
    """Raises UncheckableError where the inputs do not allow a clear."""
    if key in day.suspended:
        raise UncheckableError("fallback.no-results", "the auction was suspended")
    for fault in day.check_setup(key):
        if fault.severity == "unchecked":
            raise UncheckableError(fault.finding.rule, fault.cause)
    return day.auction(key)


def clear(day: AuctionDay, key: AuctionKey, solver: Solver) -> Pricing:
    return cleared(ready(day, key), solver)


def cleared(auction: Auction, solver: Solver) -> Pricing:
    with solving():
        awards = solver.solve(auction.problem).awards
        require_modelled(auction, awards)
        return price_allocation(auction, awards, solver)


def bid_statuses(day: AuctionDay) -> pl.DataFrame:
    told = day.book.bids.filter(pl.col("valid").is_not_null())
    return told.select("bid_id", status=pl.when("valid").then(pl.lit("accepted")).otherwise(pl.lit("rejected")))


def orders(clears: Iterable[Pricing]) -> pl.DataFrame:
    rows = [
        (bid.unit, *each.auction.key, *each.auction.categories[bid.offer.category], award * each.auction.grain.lot_mw)
        for each in clears
        for bid, award in sorted(zip(each.auction.bids, each.awards, strict=True))
        if award
    ]
    return exact_frame(rows, ORDERS)


def _awarded_categories(clears: Iterable[Pricing]) -> Iterator[tuple[Pricing, int, tuple[object, ...], Fraction]]:
    for each in clears:
        for index, volume in enumerate(each.auction.volumes(each.awards)):
            if volume:
                yield each, index, (*each.auction.key, *each.auction.categories[index]), volume


def volumes(clears: Iterable[Pricing]) -> pl.DataFrame:
    return exact_frame([(*place, volume) for _, _, place, volume in _awarded_categories(clears)], VOLUMES)


def prices(clears: Iterable[Pricing]) -> pl.DataFrame:
    """A price that cannot be worked out is null."""
    return exact_frame([(*place, each.price(index)) for each, index, place, _ in _awarded_categories(clears)], PRICES)


def clearable(day: AuctionDay) -> Iterator[Auction]:
    for key in day.keys:
        with suppress(UncheckableError):
            yield ready(day, key)
