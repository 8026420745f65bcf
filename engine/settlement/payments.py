"""Every line of money for part of a trading day, and the working behind each."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from dassa.engine.auction.bids import BIDDER
from dassa.engine.auction.register import ENTRY
from dassa.engine.case.store import stacked
from dassa.engine.chain import Chain
from dassa.engine.frames import exact_frame
from dassa.engine.judge import Origins
from dassa.engine.market import CATEGORY, CATEGORY_SCHEMA, KEY, KEY_SCHEMA, AuctionKey, Category
from dassa.engine.rad.day import eligible_units
from dassa.engine.settlement.commitments import parcel_step, with_unit_facts
from dassa.engine.settlement.scalars import SCALARS, Scalars
from dassa.rules.language import to_polars
from dassa.rules.language.interpret import Facts
from dassa.rules.language.parse import parse
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, exact

LINE = [*BIDDER, "kind"]
# Each kind of line: the subject that gives it, and the volume that it is for.
KINDS = {
    "dassa": ("payment", "provided_mw"),
    "compensation": ("payment", "compensated_mw"),
    "penalty": ("payment", "penalised_mw"),
    "rad": ("rad_payment", "assigned_mw"),
    "fallback": ("fallback_payment", "fallback_mw"),
}
OWED_BY_THE_UNIT = ("compensation", "penalty")
_PRICE = pl.Decimal(38, 2)
_CATEGORY_FACTS = {
    **KEY_SCHEMA,
    **CATEGORY_SCHEMA,
    "clearing_price_eur": _PRICE,
    "scarcity_price_eur": _PRICE,
    "has_adjusted_price": pl.Boolean(),
    "adjusted_price_eur": _PRICE,
    "rad_price_eur": _PRICE,
}
_RAD = {**KEY_SCHEMA, "unit": pl.String(), "assigned_mw": pl.Decimal(38, 3), "rad_price_eur": _PRICE}
_TOTALS = {"held_value_eur": "parcel_value_eur", "held_compensation_eur": "parcel_compensation_eur"}


@frozen(eq=False, slots=False)
class Ledger:
    chain: Chain
    scalars: Scalars

    def _with_scalars(self, frame: pl.DataFrame) -> pl.DataFrame:
        scalars = self.scalars.of(self.chain.tables.day.replace(day=1), self.chain.judge.rules)
        return frame.join(
            scalars.select(*ENTRY, *SCALARS, "printed_scalar"), on=ENTRY, how="left", maintain_order="left"
        )

    @cached_property
    def _holders(self) -> pl.DataFrame:
        chain, frame = self.chain, self.chain.commitments.frame.filter(pl.col("held_mw") > 0)
        incidents = frame.select(*BIDDER, "period_start", "period_end").join(
            chain.tables["incidents"].select(*ENTRY, "at", "q"), on=ENTRY
        )
        worst = (
            incidents.filter(pl.col("at").is_between("period_start", "period_end", closed="left"))
            .group_by(BIDDER)
            .agg(worst_q=pl.col("q").max())
        )
        frame = frame.join(worst, on=BIDDER, how="left", maintain_order="left").with_columns(
            pl.col("worst_q").fill_null(0)
        )
        return chain.judge.rules["payment"].define(frame, "compensated_mw", "penalised_mw")

    def _category_facts(self, key: AuctionKey, category: Category, *, owed: bool, from_tso: bool) -> tuple[object, ...]:
        """The re-clear and RAD are run only for an auction in which someone may owe on them."""
        chain, option = self.chain, str(self.chain.judge.rules.value("compensation"))
        scarcity = (
            chain.judge.rules["category_price"].number("scarcity_price_eur", chain.day.facts(key)) if from_tso else None
        )
        adjusted = chain.adjusted.of(key, category) if owed and option.startswith("adjusted") else (None, None)
        rad_price = None
        if owed and option == "rad_price":
            rad_price = chain.rad.price_for_compensation(key, category)
        return *key, *category, chain.results.price(key, category), scarcity, *adjusted, rad_price

    @cached_property
    def parcels(self) -> pl.DataFrame:
        """Each parcel with the facts of the subject `parcel`, and its value."""
        owing = pl.col("compensated_mw").ne_missing(0) | pl.col("penalised_mw").ne_missing(0)
        holders = self._holders.select(*BIDDER, "intraday_margin", "gate_positions_row", owed=owing)
        parcels = self.chain.commitments.parcels.join(holders, on=BIDDER, maintain_order="left")
        wanted = parcels.group_by(*KEY, *CATEGORY).agg(
            pl.col("owed").any(), from_tso=pl.col("tso_bid_eur").is_not_null().any()
        )
        facts = [
            self._category_facts(AuctionKey(*row[:4]), Category(*row[4:7]), owed=row[7], from_tso=row[8])
            for row in wanted.sort(*KEY, *CATEGORY).iter_rows()
        ]
        parcels = parcels.join(
            exact_frame(facts, _CATEGORY_FACTS), on=[*KEY, *CATEGORY], nulls_equal=True, maintain_order="left"
        )
        return self.chain.judge.rules["parcel"].define(parcels, *_TOTALS.values())

    @cached_property
    def payments(self) -> pl.DataFrame:
        totals = self.parcels.group_by(BIDDER).agg(
            pl.when(pl.col(part).null_count() == 0).then(pl.col(part).sum()).alias(total)
            for total, part in _TOTALS.items()
        )
        frame = self._with_scalars(self._holders.join(totals, on=BIDDER, maintain_order="left"))
        return self.chain.judge.rules["payment"].define(frame, "dassa_amount", "compensation_amount", "penalty_amount")

    @cached_property
    def rad_payments(self) -> pl.DataFrame:
        rows = []
        for key, auction in self.chain.rad.auctions.items():
            categories = {unit: auction.category_of(unit) for unit in auction.assigned}
            prices = {category: category and auction.price(category) for category in set(categories.values())}
            rows += [(*key, unit, mw, prices[categories[unit]]) for unit, mw in auction.assigned.items()]
        frame = self._with_scalars(with_unit_facts(exact_frame(rows, _RAD), self.chain.tables))
        return self.chain.judge.rules["rad_payment"].define(frame, "rad_amount")

    @cached_property
    def fallback_payments(self) -> pl.DataFrame:
        chain = self.chain
        keys = [
            key for key in chain.keys if key in chain.day.suspended and not chain.day.suspended[key]["rad_available"]
        ]
        frame = with_unit_facts(eligible_units(chain.results, keys).drop("zone", "units_row"), chain.tables)
        frame = chain.judge.rules["fallback_payment"].define(frame, "fallback_mw", "fallback_amount")
        told = pl.col("may_be_assigned") | (pl.col("fallback_amount") == 0)
        return frame.with_columns(fallback_amount=pl.when(told).then("fallback_amount"))

    def holdings(self) -> pl.DataFrame:
        """Who holds each MW when trading closes, from whom, and at which category and price."""
        names = self.chain.judge.rules["parcel"].names
        price = parse("round(parcel_value_eur / mw, 12)", names.__getitem__).node
        parcels = to_polars.evaluate(self.parcels, {"price": price})
        prices = exact_frame([(each,) for each in parcels["price"]], {"price_eur": _PRICE})
        return parcels.select(*BIDDER, *CATEGORY, "mw", bought_from="seller", won_by="winner").hstack(prices)

    def rows_of(self, kind: str) -> pl.DataFrame:
        """The rows from which lines of this kind come, with all their factors."""
        return self.rad_payments if kind == "rad" else self.fallback_payments if kind == "fallback" else self.payments

    def _kinds(self) -> Iterator[str]:
        tables = self.chain.tables
        yield from ("dassa", "compensation", "penalty")
        yield from ["rad"] if not tables["realtime_requirements"].is_empty() else []
        yield from ["fallback"] if self.chain.day.suspended else []

    @cached_property
    def lines(self) -> pl.DataFrame:
        """Each line that is due, in the unit's currency; null where it cannot be worked out."""
        frames = [
            self.rows_of(kind)
            .select(*BIDDER, kind=pl.lit(kind), due=pl.col(f"{kind}_amount"))
            .filter(pl.col("due").ne_missing(0))
            for kind in self._kinds()
        ]
        lines = stacked([*frames, exact_frame([], {**frames[0].schema, "due": _PRICE})])
        return with_unit_facts(lines.sort(LINE), self.chain.tables)

    def dassa_at(self, rows: pl.DataFrame, scalar: str) -> pl.DataFrame:
        """The DASSA lines of these rows of `payments`, with another column as their availability scalar."""
        rows = rows.drop("dassa_amount").with_columns(availability_scalar=scalar)
        amounts = self.chain.judge.rules["payment"].define(rows, "dassa_amount")
        return amounts.select(*BIDDER, kind=pl.lit("dassa"), due="dassa_amount")

    def in_euro(self) -> pl.DataFrame:
        """The lines with `due_eur`, which is for adding up across currencies and is paid to nobody."""
        names = self.chain.judge.rules["published_payment"].names
        return to_polars.evaluate(
            self.lines, {"due_eur": parse("round(due / exchange_rate, 6)", names.__getitem__).node}
        )

    def trace(self, key: AuctionKey, unit: str, kind: str) -> Step | None:
        """None where the unit has nothing of this kind in the auction."""
        chain, subject, month = self.chain, KINDS[kind][0], key.trading_day.replace(day=1)
        rows = self.rows_of(kind).filter(unit=unit, **key._asdict()).to_dicts() if kind in self._kinds() else []
        if not rows:
            return None
        rules = chain.judge.rules
        origins = dict(self.scalars.published_origins(rows[0], month, rules)) if kind in ("dassa", "rad") else {}
        facts = rules[subject].inputs(rows[0])
        if subject == "payment":
            facts = chain.commitments.facts_of(rows[0], subject)
            origins |= {**chain.commitments.origins(facts), **self._totals(key, facts)}
        elif kind == "rad":
            auction = chain.rad.auctions[key]
            origins["assigned_mw"] = auction.trace_assignment(unit)
            if category := auction.category_of(unit):
                origins["rad_price_eur"] = auction.trace_price(category)
        return rules[subject].trace(f"{kind}_amount", facts, origins)

    @cached_property
    def _untold(self) -> dict[tuple[object, ...], Facts]:
        rows = (
            (kind, row)
            for kind in self._kinds()
            for row in self.rows_of(kind).filter(pl.col(f"{kind}_amount").is_null()).iter_rows(named=True)
        )
        return {(AuctionKey.of(row), row["unit"], kind): row for kind, row in rows}

    def why_missing(self, key: AuctionKey, unit: str, kind: str) -> str:
        """The first cause alone, and from the row alone: a whole day may lack one fact."""
        if (key, unit, kind) not in self._untold:
            return self.chain.trading.unknown.get(key, "the amount is not known")
        row, subject = self._untold[key, unit, kind], self.chain.judge.rules[KINDS[kind][0]]
        facts = self.chain.commitments.facts_of(row, "payment") if subject.name == "payment" else subject.inputs(row)
        step = subject.trace(f"{kind}_amount", facts)
        if kind == "fallback" and row["may_be_assigned"] is None:
            step = subject.trace("may_be_assigned", facts)
        if (
            total := next((each for each in step.walk() if each.gap and each.shown == "missing"), None)
        ) and total.name in _TOTALS:
            step = self._totals(key, facts)[total.name]
        return next(iter(step.gaps()), "the amount is not known")

    def _totals(self, key: AuctionKey, facts: Facts) -> Origins:
        chain, subject = self.chain, self.chain.judge.rules["parcel"]
        parts: dict[str, list[Step]] = {total: [] for total in _TOTALS}
        for parcel in self.parcels.filter(unit=facts["unit"], **key._asdict()).iter_rows(named=True):
            category = Category.of(parcel)
            origins = {"mw": parcel_step(parcel), "clearing_price_eur": chain.results.trace_price(key, category)}
            if parcel["tso_bid_eur"] is not None:
                origins["scarcity_price_eur"] = chain.judge.rules["category_price"].trace(
                    "scarcity_price_eur", chain.day.facts(key)
                )
            if parcel["owed"] and str(chain.judge.rules.value("compensation")).startswith("adjusted"):
                origins |= chain.adjusted.origins(key, category)
            if parcel["rad_price_eur"]:
                origins["rad_price_eur"] = chain.rad.auctions[key].trace_price(category)
            for total, part in _TOTALS.items():
                parts[total].append(subject.trace(part, subject.inputs(parcel), origins))
        names = chain.judge.rules["payment"].names
        return {
            total: evolve(steps[0], name=total)
            if len(steps) == 1
            else Step(
                "fact",
                total,
                exact(facts[total]),
                "missing" if facts[total] is None else f"{digits(facts[total], 2)} EUR",
                getattr(names[total], "about", ""),
                inputs=tuple(steps),
            )
            for total, steps in parts.items()
        }
