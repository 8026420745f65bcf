"""What each breach did to each party's money: the ledger is run again with that one figure put right."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Tables
from dassa.engine.judging.findings import Effect, Finding, euro
from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.keys import CATEGORY, KEY, AuctionKey, Category, key_frame
from dassa.engine.markets.dassa.settlement.lines import SIGN, holdings_at_price
from dassa.engine.markets.dassa.settlement.payments import LINE, Ledger

_WHOLE_STAGES = {
    "clearing": ("published_orders", "published_prices"),
    "trading": ("published_order_status", "published_bilateral_status", "published_trades"),
    "rad": ("published_rad_orders", "published_rad_prices"),
}
# These repeat the volumes of earlier stages, and would hide a correction from the payments.
_LATER = ("published_confirmations", "published_adjusted_prices", *_WHOLE_STAGES["rad"])
_ONE_ROW = {
    "price.clearing-price": "published_prices",
    "price.scarcity-paid": "published_prices",
    "rad.published-price": "published_rad_prices",
    "compensation.published-price": "published_adjusted_prices",
    "commitment.published": "published_confirmations",
}
_MOVE_NO_MONEY = ("clear.published-volume", "rad.report")


def rounds(breaches: Sequence[Finding]) -> list[list[Finding]]:
    """Auctions do not touch each other, so one run can put right a breach in each."""
    queues: dict[tuple[object, ...], dict[object, Finding]] = {}
    for each in breaches:
        if each.rule in _ONE_ROW or (each.stage in _WHOLE_STAGES and each.rule not in _MOVE_NO_MONEY):
            queues.setdefault(each.auction, {}).setdefault(each.identity if each.rule in _ONE_ROW else each.stage, each)
    return [list(filter(None, each)) for each in zip_longest(*(queue.values() for queue in queues.values()))]


def _without(tables: Tables, breaches: Sequence[Finding], *, and_later: bool) -> Tables:
    tables = tables.only(key_frame(each.auction for each in breaches))
    frames, aside = dict(tables.frames), set()
    for breach in breaches:
        here = pl.all_horizontal(pl.col(name) == value for name, value in zip(KEY, breach.auction, strict=True))
        if table := _ONE_ROW.get(breach.rule):
            frame = frames[table]
            rows = frame.filter(here).to_dicts()
            own = [
                row
                for row in rows
                if (str(Category.of(row)) == breach.reference if CATEGORY[0] in row else row["unit"] == breach.unit)
            ]
            frames[table] = frame.filter(~pl.col(f"{table}_row").is_in([row[f"{table}_row"] for row in own]))
        else:
            for table in _WHOLE_STAGES[breach.stage] + (_LATER if and_later and breach.stage != "rad" else ()):
                frames[table] = frames[table].filter(~here)
                aside.add((table, breach.auction))
    return evolve(tables, frames=frames, set_aside=frozenset(aside))


def put_right(ledger: Ledger, breaches: Sequence[Finding], *, and_later: bool) -> Ledger:
    """The ledger of the breaches' auctions, with our own figure in place of each wrong one."""
    stages, recleared = ledger.stages, {each.auction for each in breaches if each.stage == "clearing"}
    other = evolve(
        stages,
        tables=_without(stages.tables, breaches, and_later=and_later),
        keys=sorted(AuctionKey(*each.auction) for each in breaches),
        judge=Judge(stages.judge.rules),
        pricings={key: pricing for key, pricing in stages.pricings.items() if key not in recleared},
        checking=not and_later,
    )
    return Ledger(other, ledger.scalars)


def _money(ledger: Ledger, *, settled: bool) -> pl.DataFrame:
    """Each line in euro, with charges negative; or, where nothing is settled, each holding at its price."""
    if settled:
        return ledger.in_euro().select(*LINE, "party", eur=pl.col("due_eur") * SIGN)
    return holdings_at_price(ledger).select(*LINE, "party", eur="due")


def changes(ledger: Ledger, other: Ledger, *, settled: bool) -> pl.DataFrame:
    """Each line that differs between two ledgers, and by how much. A line that either cannot tell is left out."""
    keys = [
        key
        for key in other.stages.keys
        if key not in ledger.stages.trading.unknown and key not in other.stages.trading.unknown
    ]
    ours, theirs = (
        _money(each, settled=settled)
        .join(key_frame(keys), on=KEY, how="semi")
        .with_columns(told=pl.col("eur").is_not_null())
        for each in (ledger, other)
    )
    both = ours.join(theirs, on=[*LINE, "party"], how="full", coalesce=True, nulls_equal=True)
    both = both.filter(pl.col("told").fill_null(True), pl.col("told_right").fill_null(True))
    return both.select(*LINE, "party", eur=pl.col("eur").fill_null(0) - pl.col("eur_right").fill_null(0)).filter(
        pl.col("eur") != 0
    )


def with_effects(breach: Finding, changed: pl.DataFrame) -> Finding:
    """`changed` holds the lines that this breach moved."""
    parties = changed.group_by("party").agg(pl.col("eur").sum()).filter(pl.col("eur") != 0).sort("party")
    effects = tuple(Effect(party=party or "", amount_eur=euro(Fraction(eur))) for party, eur in parties.iter_rows())
    # A wrong figure is worth what it did to payments; a wrong allocation keeps its own measure, if it has one.
    if breach.impact_eur is None or (breach.rule in _ONE_ROW and changed.height):
        breach = breach.but(impact_eur=euro(Fraction(changed["eur"].abs().sum())))
    return breach.but(effects=effects)
