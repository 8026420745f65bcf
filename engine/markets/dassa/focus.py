"""Which rows of a long case are worth reading, for a question about a few auctions."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.case import DAY, Selection
from dassa.engine.case.store import Store
from dassa.engine.markets.dassa.keys import KEY, KEY_SCHEMA
from dassa.engine.markets.dassa.settlement.scalars import months_before
from dassa.rules.book import Rulebook

# Each table of steps, with the published results that can stand in for it.
_STOOD_ON = {
    "bids": ("published_orders", "published_prices"),
    "rad_offers": ("published_orders", "published_prices", "published_rad_orders"),
}


@frozen
class ScalarFocus:
    """Scalars tie the selected auctions to the same products' other periods, in the months from `since` to `until`.

    With `own_bids_only`, those periods are wanted only for their volumes, which the published awards give.
    """

    selection: Selection
    since: dt.date
    until: dt.date
    own_bids_only: bool

    def rows(self, table: str, keys: pl.DataFrame, read: Store, given: Collection[str]) -> pl.Series:
        """`keys` holds a block's columns of an auction's key. A row is kept if one of them cannot be read."""
        keys = keys.with_row_index()
        wanted = self.selection.apply(keys)
        if DAY in keys.columns and ("availability" in given or "published_payments" in given):
            products = evolve(self.selection, days=frozenset(), periods=frozenset()).apply(keys)
            products = products.filter(pl.col(DAY).dt.month_start().is_between(self.since, self.until))
            if self.own_bids_only and table in _STOOD_ON and all(name in given for name in _STOOD_ON[table]):
                # A TSO order is valid only in scarcity, which takes the bids to tell.
                orders = [read.get("trade_orders", day).filter(unit="TSO") for day in read.days("trade_orders")]
                scarce = pl.concat([pl.DataFrame(schema=KEY_SCHEMA), *(each.select(KEY) for each in orders)])
                products = products.join(scarce, on=KEY, how="semi")
            wanted = pl.concat([wanted, products])
        kept = pl.col("index").is_in(wanted["index"].implode()) | pl.any_horizontal(pl.all().is_null())
        return keys.select(kept).to_series()


def focus_on(selection: Selection, book: Rulebook, *, and_later: bool) -> ScalarFocus:
    """One day's selection, with the months behind its scalars and, `and_later`, those whose scalars it is behind."""
    if not selection.days:
        return ScalarFocus(Selection(frozenset({dt.date.max})), dt.date.max, dt.date.max, own_bids_only=True)
    month, reach = min(selection.days).replace(day=1), len(book.lists["month_back"]) - 1
    return ScalarFocus(selection, months_before(month, reach), months_before(month, -reach * and_later), not and_later)
