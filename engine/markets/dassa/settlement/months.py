"""The one step that crosses days: each unit's monthly record, for the scalars."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from functools import partial

import polars as pl
from attrs import evolve

from dassa.engine.case.calendar import period_start
from dassa.engine.case.case import Case, Selection, Tables
from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.contract import Runner, in_turn
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.parts import plan
from dassa.engine.markets.dassa.inputs.columns import BIDDER_SCHEMA, MW, NO_NUMBER
from dassa.engine.markets.dassa.keys import BIDDER, ENTRY, KEY, KEY_SCHEMA, PRODUCT, AuctionKey, key_frame
from dassa.engine.markets.dassa.settlement.scalars import RECORD, TIED, VOID, Scalars, months_before
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.engine.optimise.solve import Solver
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce

_UNDATED = ("qualifications", "history", "incidents", "published_scalars")


def record_of(stages: Stages, keys: list[AuctionKey] | None = None) -> pl.DataFrame:
    """What these periods, or just some auctions of them, add to each unit's month."""
    known = pl.col("own_unavailable_mw").is_not_null() & pl.col("confirmed_mw").is_not_null()
    holders = stages.commitments.frame.select(
        *KEY,
        "unit",
        confirmed_mw=pl.when(known).then("confirmed_mw"),
        unavailable_mw=pl.when(known).then("own_unavailable_mw"),
        doubtful_mw=pl.when(~known).then(pl.coalesce("confirmed_mw", "held_mw")),
    )
    frames = [holders]
    if stages.trading.unknown:
        anyone = stages.results.qualified_units(list(stages.trading.unknown))
        frames.append(
            anyone.select(*KEY, "unit", confirmed_mw=NO_NUMBER, unavailable_mw=NO_NUMBER, doubtful_mw="qualified_mw")
        )
    rows = stacked(frames).with_columns(**dict.fromkeys(TIED, NO_NUMBER))
    if any(name in stages.tables for name in ("published_payments", "published_scalars")):
        rows = stacked([rows, *_tied(stages, holders, stages.keys if keys is None else keys)])
    rows = rows.with_columns(**dict.fromkeys(VOID, NO_NUMBER))
    if (incidents := _incident_record(stages, stages.keys if keys is None else keys)).height:
        blank = {name: NO_NUMBER for name in rows.columns if name not in incidents.columns}
        rows = stacked([rows, incidents.with_columns(**blank).select(rows.columns)])
    rows = rows if keys is None else rows.join(key_frame(keys), on=KEY, how="semi")
    sums = rows.drop("trading_day", "period").group_by(ENTRY).sum()
    return sums.with_columns(month=pl.lit(stages.tables.day.replace(day=1))).select(list(RECORD))


def _tied(stages: Stages, holders: pl.DataFrame, keys: list[AuctionKey]) -> Iterator[pl.DataFrame]:
    """How far a tie could move each unit's sums."""
    reach = [
        (*key, *each)
        for key in keys
        if key not in stages.trading.unknown and stages.uncertainty(key)
        for each in stages.most_held(key).items()
    ]
    if reach:
        frame = exact_frame(reach, {**BIDDER_SCHEMA, "most_mw": MW})
        frame = frame.join(holders, on=BIDDER, how="left").join(stages.tables["availability"], on=BIDDER, how="left")
        short = pl.col("most_mw") - pl.col("available_mw").fill_null(0)
        yield frame.select(
            *BIDDER,
            **dict.fromkeys(("confirmed_mw", "unavailable_mw", "doubtful_mw"), NO_NUMBER),
            tied_confirmed_mw="confirmed_mw",
            tied_unavailable_mw="unavailable_mw",
            most_confirmed_mw="most_mw",
            most_unavailable_mw=pl.when(short > 0).then(short),
        )


def _incident_record(stages: Stages, keys: list[AuctionKey]) -> pl.DataFrame:
    """For each incident in these auctions, what it adds to the sums in `VOID`.

    It is `tied` where a result that is not published could make its facts otherwise.
    """
    tables, subject, rows = stages.tables, stages.judge.rules["incident"], []
    holders = stages.commitments.frame.select(*BIDDER, "confirmed_mw", "provided_mw", holds=pl.lit(True))
    frame = incidents_in(keys, tables, stages.judge.rules).join(holders, on=BIDDER, how="left")
    for row in frame.join(tables["published_rad_orders"], on=BIDDER, how="left").iter_rows(named=True):
        key, unit = AuctionKey.of(row), row["unit"]
        if not row["holds"] and key not in stages.trading.unknown:
            row |= {"confirmed_mw": 0, "provided_mw": 0}
        tied = key not in stages.trading.unknown and bool(stages.uncertainty(key)) and unit in stages.most_held(key)
        if tables.publishes("published_rad_orders", key):
            row["assigned_mw"] = row["assigned_mw"] or 0
        # RAD is run only where the answer turns on it.
        elif subject.value("counts", row) is None and key not in stages.rad.unknown:
            auction = stages.rad.auctions.get(key)
            row["assigned_mw"] = auction.assigned.get(unit, 0) if auction else 0
            tied |= auction is None or (unit in auction.offers and auction.may_tie())
        counts = subject.value("counts", row)
        rows.append((*key, unit, int(not counts), 0 if counts else row["q"], int(counts is None), int(tied)))
    return exact_frame(rows, {**BIDDER_SCHEMA, **dict.fromkeys(VOID, pl.Decimal(38, 0))})


def _record(book: Rulebook, case: Case, selection: Selection) -> pl.DataFrame:
    (day,) = selection.days
    return record_of(Stages.of(case.on(day).select(selection), Judge(book.on(day)), Solver()))


def monthly_scalars(
    case: Case, book: Rulebook, days: Sequence[dt.date], selection: Selection, runner: Runner = in_turn, *, needed: bool
) -> Scalars:
    """From all of the case's periods in the months that bear on these days, whichever of them are selected."""
    record = pl.DataFrame(schema=RECORD)
    products = evolve(selection, days=frozenset(), periods=frozenset()) if days else Selection()
    if needed and days:
        reach = range(len(book.lists["month_back"]))
        months = {months_before(day.replace(day=1), count) for day in days for count in reach}
        for sums in runner(
            "record", partial(_record, book), case, plan(case, products, whole_days=True, within=months)
        ):
            record = stacked([record, sums]).group_by(*ENTRY, "month").sum()
    return Scalars(record, undated(case, products))


def undated(case: Case, products: Selection) -> dict[str, pl.DataFrame]:
    return {name: products.apply(case.rows(name)) for name in _UNDATED}


def incidents_in(keys: list[AuctionKey], tables: Tables, rules: RulesInForce) -> pl.DataFrame:
    """The incidents in the periods of these auctions, each with its auction's key."""
    first, second = (period_start(tables.day, period, rules) for period in (1, 2))
    since = (pl.col("at") - first).dt.total_microseconds()
    period = since // ((second - first) // (second - first).resolution) + 1
    return (
        tables["incidents"]
        .with_columns(period=period.cast(KEY_SCHEMA["period"], strict=False))
        .join(key_frame(keys), on=["period", *PRODUCT])
    )
