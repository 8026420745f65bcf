"""Every line of money for part of a trading day, and the working behind each."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Origins
from dassa.engine.markets.dassa.auction.bids import BIDDER
from dassa.engine.markets.dassa.commitments.adjusted_prices import AdjustedPrices
from dassa.engine.markets.dassa.commitments.confirmation import parcel_step, with_unit_facts
from dassa.engine.markets.dassa.keys import CATEGORY, CATEGORY_SCHEMA, KEY, KEY_SCHEMA, AuctionKey, Category
from dassa.engine.markets.dassa.rad.day import eligible_units
from dassa.engine.markets.dassa.register.entries import ENTRY
from dassa.engine.markets.dassa.settlement.facts_read import facts_read
from dassa.engine.markets.dassa.settlement.incidents import incidents_in
from dassa.engine.markets.dassa.settlement.scalars import SCALARS, Scalars
from dassa.engine.markets.dassa.settlement.stages import Stages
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
_UNPRICED = "no source gives the penalty for failing to deliver a RAD assignment"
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
_ADJUSTED = frozenset(["has_adjusted_price", "adjusted_price_eur"])
_TOTALS = {"held_value_eur": "parcel_value_eur", "held_compensation_eur": "parcel_compensation_eur"}


@frozen(eq=False, slots=False)
class Ledger:
    stages: Stages
    scalars: Scalars

    def _with_scalars(self, frame: pl.DataFrame) -> pl.DataFrame:
        scalars = self.scalars.of(self.stages.tables.day.replace(day=1), self.stages.judge.rules)
        return frame.join(
            scalars.select(*ENTRY, *SCALARS, "printed_scalar"), on=ENTRY, how="left", maintain_order="left"
        )

    def _with_worst_score(self, frame: pl.DataFrame) -> pl.DataFrame:
        stages = self.stages
        worst = (
            incidents_in(stages.keys, stages.tables, stages.judge.rules).group_by(BIDDER).agg(worst_q=pl.col("q").max())
        )
        return frame.join(worst, on=BIDDER, how="left", maintain_order="left").with_columns(
            pl.col("worst_q").fill_null(0)
        )

    @cached_property
    def _holders(self) -> pl.DataFrame:
        """`owed` is true where the rules cannot tell a holder's charges without its prices."""
        frame = self._with_worst_score(self.stages.commitments.frame.filter(pl.col("held_mw") > 0))
        unpriced = dict.fromkeys((*_TOTALS, *SCALARS), pl.lit(None, pl.Decimal(38, 0)))
        charges = [f"{kind}_amount" for kind in OWED_BY_THE_UNIT]
        frame = self.stages.judge.rules["payment"].define(
            frame.with_columns(**unpriced), "compensated_mw", "penalised_mw", "penalty_removed_mw", *charges
        )
        return frame.with_columns(owed=pl.any_horizontal(pl.col(charges).is_null())).drop(*unpriced, *charges)

    def reads(self, *, owed: bool) -> frozenset[str]:
        """The facts of a parcel that the rules in force may read."""
        names = self.stages.judge.rules["parcel"].names
        return facts_read(names["parcel_value_eur"]) | (facts_read(names["parcel_compensation_eur"]) if owed else set())

    @cached_property
    def uses_adjusted_prices(self) -> bool:
        return bool(self.reads(owed=True) & _ADJUSTED)

    @cached_property
    def penalty_prices(self) -> AdjustedPrices:
        """The adjusted prices at which one-off penalties are valued."""
        stages, frame = self.stages, self._holders
        if frame.filter(pl.col("penalty_removed_mw").ne_missing(pl.col("removed_mw"))).is_empty():
            return stages.adjusted
        return AdjustedPrices(
            stages.results, stages.commitments, {}, frame.with_columns(removed_mw="penalty_removed_mw")
        )

    def _category_facts(
        self, key: AuctionKey, category: Category, prices: AdjustedPrices, owed: bool
    ) -> tuple[object, ...]:
        """The re-clear and RAD are run only where the rules may read their prices."""
        stages, read = self.stages, self.reads(owed=owed)
        scarcity = stages.judge.rules["category_price"].number("scarcity_price_eur", stages.day.facts(key))
        adjusted = prices.of(key, category) if read & _ADJUSTED else (None, None)
        rad_price = stages.rad.price_for_compensation(key, category) if "rad_price_eur" in read else None
        return *key, *category, stages.results.price(key, category), scarcity, *adjusted, rad_price

    def _priced(self, prices: AdjustedPrices) -> pl.DataFrame:
        holders = self._holders.select(*BIDDER, "intraday_margin", "gate_positions_row", "owed")
        parcels = self.stages.commitments.parcels.join(holders, on=BIDDER, maintain_order="left")
        wanted = parcels.group_by(*KEY, *CATEGORY).agg(pl.col("owed").any())
        facts = [
            self._category_facts(AuctionKey(*row[:4]), Category(*row[4:7]), prices, row[7])
            for row in wanted.sort(*KEY, *CATEGORY).iter_rows()
        ]
        parcels = parcels.join(
            exact_frame(facts, _CATEGORY_FACTS), on=[*KEY, *CATEGORY], nulls_equal=True, maintain_order="left"
        )
        return self.stages.judge.rules["parcel"].define(parcels, *_TOTALS.values())

    @cached_property
    def parcels(self) -> pl.DataFrame:
        """Each parcel with the facts of the subject `parcel`, and its value."""
        return self._priced(self.stages.adjusted)

    @cached_property
    def _penalty_parcels(self) -> pl.DataFrame:
        return self.parcels if self.penalty_prices is self.stages.adjusted else self._priced(self.penalty_prices)

    def _totalled(self, parcels: pl.DataFrame) -> pl.DataFrame:
        totals = parcels.group_by(BIDDER).agg(
            pl.when(pl.col(part).null_count() == 0).then(pl.col(part).sum()).alias(total)
            for total, part in _TOTALS.items()
        )
        frame = self._with_scalars(self._holders.join(totals, on=BIDDER, maintain_order="left"))
        return self.stages.judge.rules["payment"].define(frame, "dassa_amount", "compensation_amount", "penalty_amount")

    @cached_property
    def payments(self) -> pl.DataFrame:
        return self._totalled(self.parcels)

    @cached_property
    def _penalties(self) -> pl.DataFrame:
        return self.payments if self._penalty_parcels is self.parcels else self._totalled(self._penalty_parcels)

    @cached_property
    def unpriced_penalties(self) -> pl.DataFrame:
        """The units that owe a penalty on a RAD assignment."""
        rows = self.rad_payments.filter("owes_penalty") if "rad" in self._kinds() else self._holders.clear()
        return rows.select(*BIDDER, kind=pl.lit("penalty"))

    @cached_property
    def rad_payments(self) -> pl.DataFrame:
        rows = []
        for key, auction in self.stages.rad.auctions.items():
            categories = {unit: auction.category_of(unit) for unit in auction.assigned}
            prices = {category: category and auction.price(category) for category in set(categories.values())}
            rows += [(*key, unit, mw, prices[categories[unit]]) for unit, mw in auction.assigned.items()]
        frame = self._with_scalars(with_unit_facts(exact_frame(rows, _RAD), self.stages.tables))
        return self.stages.judge.rules["rad_payment"].define(
            self._with_worst_score(frame), "rad_amount", "owes_penalty"
        )

    @cached_property
    def fallback_payments(self) -> pl.DataFrame:
        stages = self.stages
        keys = [
            key for key in stages.keys if key in stages.day.suspended and not stages.day.suspended[key]["rad_available"]
        ]
        frame = with_unit_facts(eligible_units(stages.results, keys).drop("zone", "units_row"), stages.tables)
        frame = stages.judge.rules["fallback_payment"].define(frame, "fallback_mw", "fallback_amount")
        told = pl.col("may_be_assigned") | (pl.col("fallback_amount") == 0)
        return frame.with_columns(fallback_amount=pl.when(told).then("fallback_amount"))

    def holdings(self) -> pl.DataFrame:
        """Who holds each MW when trading closes, from whom, and at which category and price."""
        names = self.stages.judge.rules["parcel"].names
        price = parse("round(parcel_value_eur / mw, 12)", names.__getitem__).node
        parcels = to_polars.evaluate(self.parcels, {"price": price})
        prices = exact_frame([(each,) for each in parcels["price"]], {"price_eur": _PRICE})
        return parcels.select(*BIDDER, *CATEGORY, "mw", bought_from="seller", won_by="winner").hstack(prices)

    def rows_of(self, kind: str) -> pl.DataFrame:
        """The rows from which lines of this kind come, with all their factors."""
        if kind in ("rad", "fallback"):
            return self.rad_payments if kind == "rad" else self.fallback_payments
        return self._penalties if kind == "penalty" else self.payments

    def facts_of(self, row: Facts, kind: str) -> Facts:
        """One of those rows, as its rules' inputs."""
        subject = self.stages.judge.rules[KINDS[kind][0]]
        return self.stages.commitments.facts_of(row, "payment") if subject.name == "payment" else subject.inputs(row)

    def _kinds(self) -> Iterator[str]:
        tables = self.stages.tables
        yield from ("dassa", "compensation", "penalty")
        yield from ["rad"] if not tables["realtime_requirements"].is_empty() else []
        yield from ["fallback"] if self.stages.day.suspended else []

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
        if (unpriced := self.unpriced_penalties).height:
            lines = pl.concat([lines.join(unpriced, on=LINE, how="anti"), unpriced], how="diagonal")
        return with_unit_facts(lines.sort(LINE), self.stages.tables)

    def scaled(self, rows: pl.DataFrame, kind: str, **scalars: str) -> pl.DataFrame:
        """The lines of these rows of one kind, with other columns as their scalars."""
        rows = rows.drop(f"{kind}_amount").with_columns(**scalars)
        amounts = self.stages.judge.rules[KINDS[kind][0]].define(rows, f"{kind}_amount")
        return amounts.select(*BIDDER, kind=pl.lit(kind), due=f"{kind}_amount")

    def in_euro(self) -> pl.DataFrame:
        """The lines with `due_eur`, which is for adding up across currencies and is paid to nobody."""
        names = self.stages.judge.rules["published_payment"].names
        return to_polars.evaluate(
            self.lines, {"due_eur": parse("round(due / exchange_rate, 6)", names.__getitem__).node}
        )

    def trace(self, key: AuctionKey, unit: str, kind: str) -> Step | None:
        """None where the unit has nothing of this kind in the auction."""
        stages, subject, month = self.stages, KINDS[kind][0], key.trading_day.replace(day=1)
        rows = self.rows_of(kind).filter(unit=unit, **key._asdict()).to_dicts() if kind in self._kinds() else []
        if kind == "penalty" and self.unpriced_penalties.filter(unit=unit, **key._asdict()).height:
            return Step("fact", "penalty_amount", None, "missing", "the penalty", gap=_UNPRICED)
        if not rows:
            return None
        rules = stages.judge.rules
        origins = dict(self.scalars.published_origins(rows[0], month, rules)) if kind in ("dassa", "rad") else {}
        facts = self.facts_of(rows[0], kind)
        if subject == "payment":
            origins |= {**stages.commitments.origins(facts), **self._totals(key, facts, kind)}
        elif kind == "rad":
            auction = stages.rad.auctions[key]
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
        if kind == "penalty" and self.unpriced_penalties.filter(unit=unit, **key._asdict()).height:
            return _UNPRICED
        if (key, unit, kind) not in self._untold:
            return self.stages.trading.unknown.get(key, "the amount is not known")
        row, subject = self._untold[key, unit, kind], self.stages.judge.rules[KINDS[kind][0]]
        facts = self.facts_of(row, kind)
        step = subject.trace(f"{kind}_amount", facts)
        if kind == "fallback" and row["may_be_assigned"] is None:
            step = subject.trace("may_be_assigned", facts)
        if (
            total := next((each for each in step.walk() if each.gap and each.shown == "missing"), None)
        ) and total.name in _TOTALS:
            step = self._totals(key, facts, kind)[total.name]
        return next(iter(step.gaps()), "the amount is not known")

    def _totals(self, key: AuctionKey, facts: Facts, kind: str) -> Origins:
        stages, subject = self.stages, self.stages.judge.rules["parcel"]
        parts: dict[str, list[Step]] = {total: [] for total in _TOTALS}
        parcels, prices = (
            (self._penalty_parcels, self.penalty_prices) if kind == "penalty" else (self.parcels, stages.adjusted)
        )
        for parcel in parcels.filter(unit=facts["unit"], **key._asdict()).iter_rows(named=True):
            category = Category.of(parcel)
            origins = {"mw": parcel_step(parcel), "clearing_price_eur": stages.results.trace_price(key, category)}
            if parcel["tso_bid_eur"] is not None:
                origins["scarcity_price_eur"] = stages.judge.rules["category_price"].trace(
                    "scarcity_price_eur", stages.day.facts(key)
                )
            if self.reads(owed=parcel["owed"]) & _ADJUSTED:
                origins |= prices.origins(key, category)
            if parcel["rad_price_eur"] and key in stages.rad.auctions:
                origins["rad_price_eur"] = stages.rad.auctions[key].trace_price(category)
            for total, part in _TOTALS.items():
                parts[total].append(subject.trace(part, subject.inputs(parcel), origins))
        names = stages.judge.rules["payment"].names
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
