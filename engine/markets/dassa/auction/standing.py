"""A day's standing bids as whole numbers, handed out an auction at a time."""

from __future__ import annotations

from fractions import Fraction

import polars as pl

from dassa.engine.judging.judge import UncheckableError
from dassa.engine.markets.dassa.auction.auction import Bid, Grain
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, categories_of
from dassa.engine.optimise.problem import Offer
from dassa.rules.in_force import RulesInForce

_OF_A_STEP = ("net", "ends", "divisible", "step", "bids_row")


class StandingBids:
    """`steps` holds each bid's steps together and in order."""

    def __init__(self, steps: pl.DataFrame, rules: RulesInForce) -> None:
        self._rules = rules
        # The fewest places that hold every price, so that a refused bid's stray digits change nothing.
        prices = pl.concat([steps[name].unique().cast(pl.String) for name in ("price_eur", "net_price_eur")])
        places = max(2, *prices.str.extract(r"\.([0-9]*[1-9])").str.len_bytes().drop_nulls().unique(), 0)
        self.grain = Grain(rules.number("volume_step"), Fraction(1, 10**places))
        dtype = steps.schema["cumulative_mw"]
        ratio = Fraction(1, 10**dtype.scale if isinstance(dtype, pl.Decimal) else 1) / self.grain.lot_mw
        volume = pl.col("cumulative_mw").to_physical() * pl.lit(ratio.numerator, pl.Int128)
        per_lot, net, ends = pl.lit(ratio.denominator, pl.Int128), pl.col("net"), pl.col("ends")
        opens = pl.col("bid_id").ne_missing(pl.col("bid_id").shift())
        steps = steps.with_columns(
            ticks=pl.col("price_eur").cast(pl.Decimal(38, places)).to_physical(),
            net=pl.col("net_price_eur").cast(pl.Decimal(38, places)).to_physical(),
            ends=volume // per_lot,
            whole=volume % per_lot == 0,
        ).with_columns(
            usable=pl.all_horizontal("whole", pl.col("ticks", "net", "qualifications_row", "units_row").is_not_null()),
            rises=pl.when(opens).then(ends > 0).otherwise((net >= net.shift()) & (ends > ends.shift())),
        )
        self._faults = {
            AuctionKey.of(row): row for row in steps.filter(~(pl.col("usable") & pl.col("rises"))).reverse().to_dicts()
        }
        # Prices are their own net prices unless the value function is in use.
        names = _OF_A_STEP if steps["ticks"].equals(steps["net"]) else (*_OF_A_STEP, "ticks")
        self._columns = [tuple(_narrowed(steps[name]).to_list()) for name in names]
        firsts = steps.with_row_index("start").filter(opens)
        firsts = firsts.with_columns(end=pl.col("start").shift(-1, fill_value=steps.height))
        self._bids = firsts.select(*KEY, "unit", "bid_id", "start", "end", *CATEGORY).partition_by(
            KEY, as_dict=True, include_key=False
        )

    def of(self, key: AuctionKey) -> list[Bid]:
        if (fault := self._faults.get(key)) is not None:
            cause = "fall" if fault["usable"] else "stand with no category, price or whole lots"
            raise UncheckableError("clear.optimisation", f"the rules in force let bid {fault['bid_id']} {cause}")
        if key not in self._bids:
            return []
        position = {tuple(each): index for index, each in enumerate(categories_of(key.service, self._rules.lists))}
        units, names, firsts, lasts, *category = map(pl.Series.to_list, self._bids[key])
        spans = list(map(slice, firsts, lasts))
        net, ends, divisible, steps, rows, *ticks = ([column[span] for span in spans] for column in self._columns)
        offers = map(Offer, [position[each] for each in zip(*category, strict=True)], net, ends, divisible)
        return list(map(Bid, units, names, offers, ticks[0] if ticks else net, steps, rows))


def _narrowed(column: pl.Series) -> pl.Series:
    """Python reads 64-bit integers several times faster."""
    narrow = column.cast(pl.Int64, strict=False) if column.dtype == pl.Int128 else column
    return narrow if narrow.null_count() == column.null_count() else column
