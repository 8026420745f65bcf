"""The figures of the monthly RAD report (SSC 9.6.1)."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from fractions import Fraction

import polars as pl

from dassa.engine.case.frames import exact_frame
from dassa.engine.judging.judge import Fault
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.inputs.columns import frames_by_auction, sum_if_known
from dassa.engine.markets.dassa.keys import KEY_SCHEMA, AuctionKey, Category, rows_by_auction
from dassa.engine.markets.dassa.settlement.payments import Ledger
from dassa.rules.language.values import round_half_away

FIGURES = (
    *("realtime_mw", "dassa_mw", "traded_mw", "tso_bought_mw", "tso_unfilled_mw", "at_gate_mw", "available_mw"),
    *("steady_mw", "own_unavailable_mw", "tso_unavailable_mw", "rad_mw", "rad_paid_eur"),
)
# These come straight from the inputs, so no tie can change them.
FIXED_FIGURES = ("realtime_mw", "at_gate_mw", "available_mw", "steady_mw")
RAD_FIGURES = ("rad_mw", "rad_paid_eur")
_PRICES = ("highest_dassa_price_eur", "highest_rad_price_eur")


def _total(frame: pl.DataFrame | None, figure: pl.Expr) -> Fraction | None:
    """None if any part of it is missing."""
    if frame is None:
        return Fraction(0)
    values = frame.select(figure).to_series()
    return None if values.null_count() else Fraction(values.sum())


def report_figures(ledger: Ledger, also: Collection[AuctionKey] = ()) -> pl.DataFrame:
    """A row for each auction in which RAD was used, and for any of `also` in which it had nothing to buy."""
    stages = ledger.stages
    used = [key for key, auction in stages.rad.auctions.items() if auction.in_use or key in also]
    units = frames_by_auction(stages.results.eligible_units(used))
    awards, holders = frames_by_auction(stages.results.orders), frames_by_auction(stages.commitments.frame)
    paid = ledger.in_euro().filter(kind="rad")
    own = pl.col("own_lapse_mw") + pl.col("own_unavailable_mw")
    at_gate, available = pl.col("at_gate_mw"), pl.col("available_mw")
    both = pl.when(at_gate <= available).then(at_gate).when(at_gate > available).then(available)
    rows = []
    for key in used:
        auction, secondary = stages.rad.auctions[key], stages.trading.auctions.get(key)
        amounts = paid.filter(**key._asdict())["due_eur"]
        won = set(map(Category.of, awards[key].iter_rows(named=True))) if key in awards else set()
        prices = [
            [stages.results.price(key, each) for each in won],
            list(map(auction.price, auction.priced_categories())),
        ]
        rows.append(
            (
                *key,
                next((need.facts["realtime_mw"] for need in auction.needs if need.scope.is_total), None),
                _total(awards.get(key), pl.col("awarded_mw")),
                *(
                    (secondary.traded_mw, secondary.tso_bought_mw, secondary.tso_unfilled_mw)
                    if secondary
                    else (0, 0, 0)
                ),
                *(_total(units.get(key), figure) for figure in (at_gate, available, both)),
                _total(holders.get(key), own),
                _total(holders.get(key), pl.col("lapsed_mw") + pl.col("unavailable_mw") - own),
                sum(auction.assigned.values()),
                None if amounts.null_count() else round_half_away(Fraction(amounts.sum()), 2),
                *(max((price for price in each if price is not None), default=None) for each in prices),
            )
        )
    return exact_frame(
        rows, {**KEY_SCHEMA, **{name: pl.Decimal(38, 3 if name.endswith("mw") else 2) for name in (*FIGURES, *_PRICES)}}
    )


def by_month(figures: pl.DataFrame) -> pl.DataFrame:
    """Totals and price trends, over the days that the case holds."""
    return (
        figures.group_by(pl.col("trading_day").dt.to_string("%Y-%m").alias("month"), "service", "direction")
        .agg(
            periods_used=pl.len(),
            rad_mw=pl.col("rad_mw").sum(),
            rad_paid_eur=sum_if_known("rad_paid_eur"),
            **{f"{end}_{name}": getattr(pl.col(name), end)() for name in _PRICES for end in ("min", "max")},
        )
        .sort("month", "service", "direction")
    )


def check_report(ledger: Ledger) -> Iterator[Fault]:
    stages, judge = ledger.stages, ledger.stages.judge
    published = rows_by_auction(stages.tables["published_rad_report"])
    ours = {AuctionKey.of(row): row for row in report_figures(ledger, published).iter_rows(named=True)}
    # Published assignments or prices have their own finding where RAD cannot be run.
    told = "published_rad_orders" in stages.tables or "published_rad_prices" in stages.tables
    for key in sorted(published.keys() | ours.keys() | (set() if told else stages.rad.unknown.keys())):
        if key not in ours:
            message = f"the RAD report is unchecked for this auction: {stages.rad.unknown[key]}"
            yield judge.remark("unchecked", "rad", "rad.report", key, message)
        elif key not in published:
            message = "RAD was used in this auction, and the RAD report leaves it out"
            yield judge.remark("breach", "rad", "rad.report", key, message)
        else:
            row = published[key][0]
            for name in (name for name in FIGURES if row[name] is not None):
                yield from judge.row(
                    "rad_report_figure", {**row, "category": name, "reported": row[name], "figure": ours[key][name]}
                )
            owed = stages.rad.auctions[key].in_use or all(row[name] is None for name in FIGURES)
            empty = listed(name for name in FIGURES if row[name] is None and ours[key][name] is not None)
            if owed and empty:
                message = f"the RAD report has no figure for {empty}, which it must give"
                yield judge.remark("unchecked", "rad", "rad.report", key, message)
