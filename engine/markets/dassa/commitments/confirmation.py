"""For each holder: what was confirmed, what lapsed and what was unavailable."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

import polars as pl

from dassa.engine.case.calendar import duration, period_start
from dassa.engine.case.case import Tables
from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Fault, Judge, Origins
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.inputs.columns import MW, NO_NUMBER, either, with_unit_facts
from dassa.engine.markets.dassa.inputs.working import cell, fact
from dassa.engine.markets.dassa.keys import BIDDER, CATEGORY, ENTRY, KEY, AuctionKey, key_frame, rows_by_auction
from dassa.engine.markets.dassa.register.entries import entries_in_force
from dassa.engine.markets.dassa.trading.day import TradingDay
from dassa.engine.markets.dassa.trading.holdings import Holdings
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, exact

RESULTS = ("lapsed_mw", "own_lapse_mw", "unavailable_mw", "own_unavailable_mw", "provided_mw", "removed_mw")


class Commitments:
    """`frame` has a row for each holder. Its `confirmed_mw` is the published one, where there is one.

    A unit that is published as confirmed for volume that it never held is taken to hold it, in its own category.
    """

    def __init__(self, trading: TradingDay, tables: Tables, judge: Judge) -> None:
        parcels = self.parcels = trading.parcels
        self._traded = {key: each.state.holdings for key, each in trading.auctions.items()}
        self.tables, self.judge, self.rules = tables, judge, judge.rules
        published = tables["published_confirmations"].join(key_frame(trading.unknown), on=KEY, how="anti")
        named = published.select(*BIDDER, mw=pl.lit(0, pl.Decimal(38, 0)), seller=pl.lit(None, pl.String))
        held = (
            stacked([parcels.select(*BIDDER, "mw", "seller"), named])
            .group_by(BIDDER)
            .agg(held_mw=pl.col("mw").sum(), bought_mw=pl.col("mw").filter(pl.col("seller").is_not_null()).sum())
            .sort(BIDDER)
        )
        published = published.rename({"confirmed_mw": "published_confirmed_mw", "lapsed_mw": "published_lapsed_mw"})
        self._facts = self._with_facts(held).join(published, on=BIDDER, how="left", maintain_order="left")
        subject = self.rules["commitment"]
        own = subject.define(self._facts, "confirmed_mw").rename({"confirmed_mw": "own_confirmed_mw"})
        own = own.with_columns(confirmed_mw=either(own, "published_confirmed_mw", "own_confirmed_mw"))
        own = own.with_columns(as_published=pl.col("confirmed_mw").ne_missing(pl.col("own_confirmed_mw")))
        self.frame = subject.define(self._with_unheld(own), *RESULTS, "own_bid_removed")

    def _with_unheld(self, frame: pl.DataFrame) -> pl.DataFrame:
        unheld = frame.filter(pl.col("held_mw") == 0, pl.col("confirmed_mw") > 0)
        if unheld.is_empty():
            return frame
        entries = entries_in_force(self.tables).filter(pl.len().over(ENTRY) == 1)
        known = unheld.drop_nulls("zone").join(entries.select(*ENTRY, "response", "ffr_category"), on=ENTRY)
        source = {"table": pl.lit("published_confirmations"), "row": pl.col("published_confirmations_row")}
        parcels = known.select(*BIDDER, *CATEGORY, mw="confirmed_mw", gained_mw="confirmed_mw", **source)
        blank = self.parcels.drop("mw", "gained_mw").clear()
        self.parcels = stacked([self.parcels, pl.concat([blank, parcels], how="diagonal").select(self.parcels.columns)])
        frame = frame.join(parcels.select(*BIDDER, "mw"), on=BIDDER, how="left", maintain_order="left")
        return frame.with_columns(held_mw=either(frame, "mw", "held_mw")).drop("mw")

    def _timed(self, frame: pl.DataFrame) -> pl.DataFrame:
        first, length = period_start(self.tables.day, 1, self.rules), duration(self.rules.number("period_hours"))
        start = pl.lit(first, pl.Datetime("us", "UTC")) + pl.lit(length, pl.Duration("us")) * (pl.col("period") - 1)
        return frame.with_columns(period_start=start, period_end=start + length)

    @cached_property
    def _notices(self) -> pl.DataFrame:
        subject = self.rules["self_lapse"]
        notices = self._timed(self.tables["self_lapses"]).sort("submitted_at", "tso_caused", "mw")
        lapsed: dict[tuple[AuctionKey, str], Fraction] = {}
        reach = []
        for row in notices.iter_rows(named=True):
            key, unit, held = AuctionKey.of(row), row["unit"], None
            if key in self._traded and (held := _held_before_buying(self._traded[key], row)) is not None:
                before = lapsed.get((key, unit), Fraction(0))
                held = max(held - before, Fraction(0))
                lapsed[key, unit] = before + (subject.number("counted_mw", {**row, "held_then_mw": held}) or 0)
            reach.append((held,))
        return subject.define(notices.hstack(exact_frame(reach, {"held_then_mw": MW})), "counted_mw")

    def _with_facts(self, held: pl.DataFrame) -> pl.DataFrame:
        tables = self.tables
        by_tso = pl.col("tso_caused").fill_null(False)
        notices = self._notices.group_by(BIDDER).agg(
            own_notice_mw=pl.col("counted_mw").filter(~by_tso).sum(),
            tso_notice_mw=pl.col("counted_mw").filter(by_tso).sum(),
        )
        units = tables["units"].drop("party", "zone", "units_row")
        frame = with_unit_facts(self.rules["gate"].define(self._timed(held), "gate_closure"), tables)
        for other, key in (
            (units.rename({"min_mw": "unit_min_mw", "max_mw": "unit_max_mw"}), ["unit"]),
            (tables["gate_positions"], ["unit", "trading_day", "period"]),
            (notices, BIDDER),
            (tables["availability"], BIDDER),
        ):
            frame = frame.join(other, on=key, how="left", maintain_order="left")
        for name in ("min_mw", "max_mw"):
            own = pl.col(name).is_not_null()
            frame = frame.with_columns(
                either(frame, name, f"unit_{name}").alias(name),
                pl.when(own).then(pl.lit("gate_positions")).otherwise(pl.lit("units")).alias(f"{name}_table"),
                pl.when(own).then("gate_positions_row").otherwise("units_row").alias(f"{name}_row"),
            )
        frame = self._with_response(frame, "response_by_gate", "gate_closure", at_that_instant=True)
        frame = self._with_response(frame, "response_by_end", "period_end", at_that_instant=False)
        noticed = pl.col("own_notice_mw", "tso_notice_mw").fill_null(0)
        return frame.with_columns(noticed, as_published=False, agreed_tso_mw=NO_NUMBER).drop("gate_closure")

    def _with_response(self, frame: pl.DataFrame, name: str, by: str, *, at_that_instant: bool) -> pl.DataFrame:
        """The frame is in order of period, as the search for the last response needs."""
        responses = self.tables["responses"].sort("at").rename({"at": name, "responses_row": f"{name}_row"})
        joined = frame.join_asof(
            responses, left_on=by, right_on=name, by="unit", allow_exact_matches=at_that_instant, check_sortedness=False
        )
        return joined.with_columns(pl.lit("responses").alias(f"{name}_table"))

    def facts_of(self, row: Facts, subject: str) -> Facts:
        """A row of `frame` as its rules' inputs, with the confirmed volume fixed where the published one prevails."""
        facts = dict(self.rules[subject].inputs(row))
        if row["confirmed_mw"] != row["own_confirmed_mw"]:
            facts["confirmed_mw"] = row["confirmed_mw"]
        return facts

    def origins(self, facts: Facts) -> Origins:
        place = {name: facts[name] for name in BIDDER}
        held = facts["held_mw"]
        parcels = map(parcel_step, self.parcels.filter(**place).to_dicts() if held else ())
        shown = f"{digits(held)} MW"
        step = self.rules.procedure("trading.holdings", shown, *parcels, name="held_mw", value=exact(held))
        origins = {"held_mw": step}
        notices, subject = self._notices.filter(**place).to_dicts(), self.rules["self_lapse"]
        for name, by_tso in (("own_notice_mw", False), ("tso_notice_mw", True)):
            own = [row for row in notices if bool(row["tso_caused"]) == by_tso]
            if steps := [subject.trace("counted_mw", subject.inputs(row)) for row in own]:
                about = "self-lapses that the TSO caused" if by_tso else "the unit's own self-lapses"
                origins[name] = fact(name, facts[name], "MW", about, *steps)
        if "confirmed_mw" in facts:
            about = "the published confirmed volume"
            origins["confirmed_mw"] = cell("confirmed_mw", "MW", about, "published_confirmations", facts)
        return origins

    def check(self) -> list[Fault]:
        faults = self.judge.frame("confirmation", self._facts.drop_nulls("published_confirmed_mw"), self.origins)
        # A holder that is not in `units` has its finding in the trade that made it one.
        unlisted = self.frame.filter(pl.col("published_confirmed_mw").is_null(), pl.col("zone").is_not_null())
        for key, rows in rows_by_auction(unlisted.select(*BIDDER, "confirmed_mw")).items():
            if known := listed(row["unit"] for row in rows if row["confirmed_mw"] is not None):
                faults += self.judge.row("confirmations", {**key._asdict(), "left_out": known})
            else:
                units = listed(row["unit"] for row in rows)
                message = f"the confirmed volume of {units} is neither published nor known"
                faults.append(self.judge.remark("unchecked", "commitments", "commitment.every-holder", key, message))
        return faults


def _held_before_buying(holdings: Holdings, notice: Facts) -> Fraction | None:
    """What the unit held when it sent the notice; None unless it bought afterwards."""
    unit = notice["unit"]
    later = [each for each in holdings.bought if each.held_from and each.held_from > notice["submitted_at"]]
    bought = sum(each.mw for each in later if each.unit == unit)
    return holdings.held(unit) - bought + sum(each.mw for each in later if each.seller == unit) if bought else None


def parcel_step(parcel: Facts) -> Step:
    if parcel["seller"]:
        source = f"bought from {parcel['seller']}"
    elif parcel["table"] == "published_confirmations":
        source = "that is published as confirmed, though it neither won nor bought it"
    else:
        source = "won in the auction" if parcel["row"] else "won in the re-run"
    if parcel["mw"] != parcel["gained_mw"]:
        source = f"left unsold of the {digits(parcel['gained_mw'])} MW {source}"
    return fact("mw", parcel["mw"], "MW", source, table=parcel["table"], row=parcel["row"])
