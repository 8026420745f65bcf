"""Every line of money for part of a trading day."""

from __future__ import annotations

import datetime as dt
from functools import cached_property

import polars as pl
from attrs import frozen

from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.markets.dassa.commitments.adjusted_prices import AdjustedPrices
from dassa.engine.markets.dassa.inputs.columns import CATEGORY_SCHEMA, EUR, NO_NUMBER, sum_if_known, with_unit_facts
from dassa.engine.markets.dassa.keys import BIDDER, CATEGORY, ENTRY, KEY, KEY_SCHEMA, AuctionKey, Category
from dassa.engine.markets.dassa.settlement.months import incidents_in
from dassa.engine.markets.dassa.settlement.scalars import SCALARS, Scalars, facts_read
from dassa.engine.markets.dassa.settlement.stages import Stages
from dassa.rules.in_force import RulesInForce
from dassa.rules.language import to_polars
from dassa.rules.language.interpret import Facts
from dassa.rules.language.parse import parse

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
_CATEGORY_FACTS = {
    **KEY_SCHEMA,
    **CATEGORY_SCHEMA,
    "clearing_price_eur": EUR,
    "scarcity_price_eur": EUR,
    "has_adjusted_price": pl.Boolean(),
    "adjusted_price_eur": EUR,
    "rad_price_eur": EUR,
}
ADJUSTED_FACTS = frozenset(["has_adjusted_price", "adjusted_price_eur"])
TOTALS = {"held_value_eur": "parcel_value_eur", "held_compensation_eur": "parcel_compensation_eur"}


@frozen(eq=False, slots=False)
class Ledger:
    stages: Stages
    scalars: Scalars

    @property
    def rules(self) -> RulesInForce:
        return self.stages.judge.rules

    @property
    def month(self) -> dt.date:
        return self.stages.tables.day.replace(day=1)

    def _with_scalars(self, frame: pl.DataFrame) -> pl.DataFrame:
        scalars = self.scalars.of(self.month, self.rules)
        return frame.join(
            scalars.select(*ENTRY, *SCALARS, "printed_scalar"), on=ENTRY, how="left", maintain_order="left"
        )

    def _with_worst_score(self, frame: pl.DataFrame) -> pl.DataFrame:
        incidents = incidents_in(self.stages.keys, self.stages.tables, self.rules)
        worst = incidents.group_by(BIDDER).agg(worst_q=pl.col("q").max())
        frame = frame.join(worst, on=BIDDER, how="left", maintain_order="left")
        return frame.with_columns(pl.col("worst_q").fill_null(0))

    @cached_property
    def _holders(self) -> pl.DataFrame:
        """`owed` is true where the rules cannot tell a holder's charges without its prices."""
        frame = self._with_worst_score(self.stages.commitments.frame.filter(pl.col("held_mw") > 0))
        unpriced = dict.fromkeys((*TOTALS, *SCALARS), NO_NUMBER)
        charges = [f"{kind}_amount" for kind in OWED_BY_THE_UNIT]
        frame = self.rules["payment"].define(
            frame.with_columns(**unpriced), "compensated_mw", "penalised_mw", "penalty_removed_mw", *charges
        )
        return frame.with_columns(owed=pl.any_horizontal(pl.col(charges).is_null())).drop(*unpriced, *charges)

    def facts_needed(self, *, owed: bool) -> frozenset[str]:
        """The facts of a parcel that the rules in force may read."""
        names = self.rules["parcel"].names
        return facts_read(names["parcel_value_eur"]) | (facts_read(names["parcel_compensation_eur"]) if owed else set())

    @cached_property
    def uses_adjusted_prices(self) -> bool:
        return bool(self.facts_needed(owed=True) & ADJUSTED_FACTS)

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
        stages, read = self.stages, self.facts_needed(owed=owed)
        scarcity = self.rules["category_price"].number("scarcity_price_eur", stages.day.facts(key))
        adjusted = prices.of(key, category) if read & ADJUSTED_FACTS else (None, None)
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
        return self.rules["parcel"].define(parcels, *TOTALS.values())

    @cached_property
    def parcels(self) -> pl.DataFrame:
        """Each parcel with the facts of the subject `parcel`, and its value."""
        return self._priced(self.stages.adjusted)

    @cached_property
    def penalty_parcels(self) -> pl.DataFrame:
        return self.parcels if self.penalty_prices is self.stages.adjusted else self._priced(self.penalty_prices)

    def _totalled(self, parcels: pl.DataFrame) -> pl.DataFrame:
        totals = parcels.group_by(BIDDER).agg(sum_if_known(part).alias(total) for total, part in TOTALS.items())
        frame = self._with_scalars(self._holders.join(totals, on=BIDDER, maintain_order="left"))
        return self.rules["payment"].define(frame, "dassa_amount", "compensation_amount", "penalty_amount")

    @cached_property
    def payments(self) -> pl.DataFrame:
        return self._totalled(self.parcels)

    @cached_property
    def _penalties(self) -> pl.DataFrame:
        return self.payments if self.penalty_parcels is self.parcels else self._totalled(self.penalty_parcels)

    @cached_property
    def unpriced_penalties(self) -> pl.DataFrame:
        """The units that owe a penalty on a RAD assignment."""
        rows = self.rad_payments.filter("owes_penalty") if "rad" in self.kinds else self._holders.clear()
        return rows.select(*BIDDER, kind=pl.lit("penalty"))

    @cached_property
    def rad_payments(self) -> pl.DataFrame:
        frame = self._with_scalars(with_unit_facts(self.stages.rad.assignments(), self.stages.tables))
        return self.rules["rad_payment"].define(self._with_worst_score(frame), "rad_amount", "owes_penalty")

    @cached_property
    def fallback_payments(self) -> pl.DataFrame:
        stages = self.stages
        keys = [key for key in stages.keys if key in stages.day.without_rad]
        frame = with_unit_facts(stages.results.eligible_units(keys).drop("zone", "units_row"), stages.tables)
        frame = self.rules["fallback_payment"].define(frame, "fallback_mw", "fallback_amount")
        told = pl.col("may_be_assigned") | (pl.col("fallback_amount") == 0)
        return frame.with_columns(fallback_amount=pl.when(told).then("fallback_amount"))

    def holdings(self) -> pl.DataFrame:
        """Who holds each MW when trading closes, from whom, and at which category and price."""
        names = self.rules["parcel"].names
        price = parse("round(parcel_value_eur / mw, 12)", names.__getitem__).node
        parcels = to_polars.evaluate(self.parcels, {"price": price})
        prices = exact_frame([(each,) for each in parcels["price"]], {"price_eur": EUR})
        return parcels.select(*BIDDER, *CATEGORY, "mw", bought_from="seller", won_by="winner").hstack(prices)

    def rows_of(self, kind: str) -> pl.DataFrame:
        """The rows from which lines of this kind come, with all their factors."""
        if kind in ("rad", "fallback"):
            return self.rad_payments if kind == "rad" else self.fallback_payments
        return self._penalties if kind == "penalty" else self.payments

    def facts_of(self, row: Facts, kind: str) -> Facts:
        """One of those rows, as its rules' inputs."""
        subject = self.rules[KINDS[kind][0]]
        return self.stages.commitments.facts_of(row, "payment") if subject.name == "payment" else subject.inputs(row)

    @property
    def kinds(self) -> list[str]:
        rad, fallback = not self.stages.tables["realtime_requirements"].is_empty(), bool(self.stages.day.suspended)
        return ["dassa", "compensation", "penalty", *["rad"] * rad, *["fallback"] * fallback]

    @cached_property
    def lines(self) -> pl.DataFrame:
        """Each line that is due, in the unit's currency; null where it cannot be worked out."""
        frames = [
            self.rows_of(kind)
            .select(*BIDDER, kind=pl.lit(kind), due=pl.col(f"{kind}_amount"))
            .filter(pl.col("due").ne_missing(0))
            for kind in self.kinds
        ]
        lines = stacked([*frames, exact_frame([], {**frames[0].schema, "due": EUR})])
        if (unpriced := self.unpriced_penalties).height:
            lines = pl.concat([lines.join(unpriced, on=LINE, how="anti"), unpriced], how="diagonal")
        return with_unit_facts(lines.sort(LINE), self.stages.tables)

    def scaled(self, rows: pl.DataFrame, kind: str, **scalars: str) -> pl.DataFrame:
        """The lines of these rows of one kind, with other columns as their scalars."""
        rows = rows.drop(f"{kind}_amount").with_columns(**scalars)
        amounts = self.rules[KINDS[kind][0]].define(rows, f"{kind}_amount")
        return amounts.select(*BIDDER, kind=pl.lit(kind), due=f"{kind}_amount")

    def in_euro(self) -> pl.DataFrame:
        """The lines with `due_eur`, which is for adding up across currencies and is paid to nobody."""
        names = self.rules["published_payment"].names
        return to_polars.evaluate(
            self.lines, {"due_eur": parse("round(due / exchange_rate, 6)", names.__getitem__).node}
        )

    @cached_property
    def untold(self) -> dict[tuple[object, ...], Facts]:
        """The row of each line whose amount is not known."""
        return {
            (AuctionKey.of(row), row["unit"], kind): row
            for kind in self.kinds
            for row in self.rows_of(kind).filter(pl.col(f"{kind}_amount").is_null()).iter_rows(named=True)
        }
