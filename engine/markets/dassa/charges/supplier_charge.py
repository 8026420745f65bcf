"""The supplier charge: each tariff year's rate, each period's charge and each month's sum."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import polars as pl
from attrs import evolve, frozen

from dassa.engine.case.calendar import periods_in
from dassa.engine.case.case import Case
from dassa.engine.case.frames import exact_frame
from dassa.engine.case.store import stacked
from dassa.engine.judging.judge import Judge, Origins
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.inputs.columns import EUR
from dassa.engine.markets.dassa.inputs.lookup import days_of
from dassa.engine.markets.dassa.inputs.working import cell, fact, missing
from dassa.engine.markets.dassa.keys import CURRENCIES
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, round_half_away
from dassa.rules.language.working_days import is_working_day

_RATES = {"zone": pl.String(), "rate": EUR, "per_eur": EUR, "adjusted_factor": EUR}
_PUBLISHED = {"k_factor_eur": "published_k_eur", "rate_eur": "published_rate_eur", "rate_gbp": "published_rate_gbp"}
_PERIOD = ["unit", "trading_day", "period"]


@frozen(eq=False, slots=False)
class Charges:
    case: Case
    book: Rulebook

    def _rows(self, table: str) -> list[dict[str, Any]]:
        return self.case.store.get(table).to_dicts()

    def _forward_rates(self, starts: dt.date) -> Sequence[Facts | None]:
        """Those of the last business days of the last such month before the year."""
        rules = self.book.on(starts)
        month = int(rules.number("forward_rate_month"))
        year = starts.year - (starts.month <= month)
        days = days_of(dt.date(year, month, 1))
        given = {row["date"]: row for row in self._rows("forward_rates")}
        count = int(rules.number("forward_rate_days"))
        return [given.get(day) for day in filter(is_working_day, days)][-count:]

    @cached_property
    def years(self) -> dict[dt.date, Facts]:
        """The facts of `published_charge_rate`, by the first day of the year."""
        years: dict[dt.date, dict[str, Any]] = {row["year_starts"]: row for row in self._rows("charge_years")}
        for row in self._rows("published_charge_rates"):
            years.setdefault(row["year_starts"], {}).update({_PUBLISHED.get(name, name): row[name] for name in row})
        for starts, facts in years.items():
            rates = self._forward_rates(starts)
            total = None if None in rates else sum(row["gbp_per_eur"] for row in rates if row)
            facts |= {"matter": f"the year from {starts}", "forward_total": total}
        return {
            starts: next(Worksheet("published_charge_rate", starts, [years[starts]]).facts(self.book.on(starts)))
            for starts in sorted(years)
        }

    def _year_of(self, day: dt.date) -> dt.date | None:
        def holds(starts: dt.date) -> bool:
            return starts <= day and (day.year - 1, day.month, day.day) < (starts.year, starts.month, starts.day)

        return max(filter(holds, self.years), default=None)

    def _year_origins(self, facts: Facts) -> Origins:
        if (total := facts["forward_total"]) is None:
            return {}
        rows = filter(None, self._forward_rates(facts["year_starts"]))
        steps = (cell("gbp_per_eur", "", f"on {row['date']}", "forward_rates", row) for row in rows)
        return {"forward_total": fact("forward_total", total, "", "the sum of the forward rates", *steps)}

    def _rate(self, day: dt.date, zone: str) -> Step | None:
        """The published rate where there is one, and otherwise ours."""
        if (starts := self._year_of(day)) is None:
            return None
        facts, origins = dict(self.years[starts]), dict(self._year_origins(self.years[starts]))
        for name, unit in (("rate_eur", "EUR/MWh"), ("rate_gbp", "GBP/MWh")):
            if (rate := facts[_PUBLISHED[name]]) is not None:
                facts[name] = rate
                origins[name] = cell(name, unit, "the published rate", "published_charge_rates", facts)
        return self.book.on(starts)["charge_year"].trace(f"rate_{CURRENCIES[zone].lower()}", facts, origins)

    def _factor(self, day: dt.date) -> Facts:
        starts = self._year_of(day) or dt.date.max
        within = (row for row in self._rows("charge_factors") if starts <= row["starts_on"] <= day)
        return max(within, key=lambda row: row["starts_on"], default={})

    def _per_eur(self, day: dt.date, zone: str) -> Fraction | None:
        """Only to put a sterling fault in euro."""
        starts = self._year_of(day)
        total = starts and self.years[starts]["forward_total"]
        if CURRENCIES[zone] == "EUR":
            return Fraction(1)
        return round_half_away(Fraction(total) / self.book.on(day).number("forward_rate_days"), 12) if total else None

    def periods(self, day: dt.date) -> pl.DataFrame:
        """The facts of `supplier_period`."""
        factor = self._factor(day)
        rates = [
            (zone, (rate := self._rate(day, zone)) and rate.value, self._per_eur(day, zone), factor.get("factor"))
            for zone in self.book.lists["zone"]
        ]
        return (
            self.case.store.get("supplier_demand", day)
            .join(exact_frame(rates, _RATES), on="zone")
            .with_columns(
                charge_factors_row=pl.lit(factor.get("charge_factors_row"), pl.Int64),
                currency=pl.col("zone").replace_strict(CURRENCIES, return_dtype=pl.String),
            )
            .sort(_PERIOD)
        )

    def _charged(self, day: dt.date) -> pl.DataFrame:
        return self.book.on(day)["supplier_period"].define(self.periods(day), "charge")

    def _period_origins(self, facts: Facts) -> Origins:
        rate = self._rate(facts["trading_day"], facts["zone"])
        return {"rate": rate} if rate else {}

    def _charge_origins(self, facts: Facts) -> Origins:
        if facts["zone"] is None:
            return {}
        subject = self.book.on(facts["trading_day"])["supplier_period"]
        return {"charge": subject.trace("charge", subject.inputs(facts), self._period_origins(facts))}

    def _beside_published(self, day: dt.date) -> pl.DataFrame:
        published = self.case.store.get("published_charges", day).rename({"published_charges_row": "published_row"})
        return (
            self._charged(day)
            .join(published, on=_PERIOD, how="full", coalesce=True)
            .with_columns(
                pl.col("amount").fill_null(0),
                published_table=pl.lit("published_charges"),
                matter=pl.format("period {} of {}", "period", "trading_day"),
            )
            .sort(_PERIOD)
        )

    @cached_property
    def months(self) -> dict[tuple[str, dt.date], Facts]:
        """Each unit's sums. `charge` is missing unless the case holds every period of the month."""
        sums: dict[tuple[str, dt.date], dict[str, Any]] = {}
        for day in self.case.store.days("supplier_demand"):
            columns = "unit", "charge", "amount", "currency", "per_eur"
            by_unit = self._beside_published(day).select(columns).group_by("unit", maintain_order=True)
            for unit, charge, amount, count, currency, per_eur in by_unit.agg(
                pl.col("charge", "amount").sum(),
                pl.col("charge").count().alias("count"),
                pl.col("currency", "per_eur").first(),
            ).iter_rows():
                own = sums.setdefault((unit, day.replace(day=1)), {"charge": 0, "billed": 0, "periods": 0})
                own |= {"charge": own["charge"] + Fraction(charge), "billed": own["billed"] + Fraction(amount)}
                own |= {"periods": own["periods"] + count, "currency": currency, "per_eur": per_eur}
        for (_, month), own in sums.items():
            if own["periods"] < sum(periods_in(day, self.book.on(day)) for day in days_of(month)):
                own["charge"] = None
        return dict(sorted(sums.items()))

    def _month_origins(self, month: dt.date, facts: Facts) -> Origins:
        if facts["charge"] is None:
            gap = "the case lacks a quantity or a rate for some period of this month"
            return {"charge": missing("charge", "the month's charge", gap)}
        shown = f"{digits(facts['charge'], 2)} {facts['currency']}"
        step = self.book.on(month).procedure("charge.month", shown, name="charge", value=facts["charge"])
        return {"charge": evolve(step, about=f"{step.about}: {facts['periods']:,} periods")}

    def _month_sheets(self) -> Iterator[Worksheet]:
        table = "published_monthly_charges"
        published = {(row["unit"], row["month"]): row for row in self._rows(table)}
        # A month of which nothing is published is not yet billed.
        billed = {month for _, month in published}
        for unit, month in sorted(key for key in {*published, *self.months} if key[1] in billed):
            row = published.get((unit, month), {"amount": 0})
            facts = {**self.months.get((unit, month), {"charge": None}), "unit": unit, "amount": row["amount"]}
            facts |= {"matter": f"{month:%Y-%m}", "published_row": row.get(f"{table}_row"), "published_table": table}
            facts["falls_under"] = self.book.on(month).rules["charge.month"].clause[0]
            # A wrong period is one fault, and not also a fault in the sum that follows from it.
            if facts["charge"] is not None and "published_charges" in self.case.files:
                judge = Judge(self.book.on(month))
                if judge.holds("published_charge", {**facts, "charge": facts["billed"]}):
                    facts["charge"] = facts["billed"]
            yield Worksheet("published_charge", month, [facts], partial(self._month_origins, month))

    def sheets(self) -> Iterator[Worksheet]:
        for starts, facts in self.years.items():
            subject = "charge_year" if facts["published_rate_eur"] is None else "published_charge_rate"
            yield Worksheet(subject, starts, [facts], self._year_origins, ("rate_eur", "rate_gbp"))
        for row in self._rows("charge_factors"):
            yield Worksheet(
                "charge_factor", row["starts_on"], [{**row, "matter": f"the factor from {row['starts_on']}"}]
            )
        for day in self.case.store.days("supplier_demand", "published_charges"):
            if "published_charges" in self.case.files:
                yield Worksheet("published_charge", day, self._beside_published(day), self._charge_origins)
            else:
                yield Worksheet("supplier_period", day, self.periods(day), self._period_origins, ("charge",))
        yield from self._month_sheets()

    def published_tables(self) -> dict[str, pl.DataFrame]:
        """What the inputs give. A figure that cannot be worked out is null."""
        tables = {}
        if self.years:
            rows = [
                (starts, *(self.book.on(starts)["charge_year"].number(name, facts) for name in _PUBLISHED))
                for starts, facts in self.years.items()
            ]
            schema = {"year_starts": pl.Date(), **dict.fromkeys(_PUBLISHED, EUR)}
            tables["published_charge_rates"] = exact_frame(rows, schema)
        if days := self.case.store.days("supplier_demand"):
            tables["published_charges"] = stacked(
                [self._charged(day).select(*_PERIOD, amount="charge") for day in days]
            )
            months = [(*key, own["charge"] and round_half_away(own["charge"], 2)) for key, own in self.months.items()]
            tables["published_monthly_charges"] = exact_frame(
                months, {"unit": pl.String(), "month": pl.Date(), "amount": EUR}
            )
        return tables
