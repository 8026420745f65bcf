"""Each period's obligations and difference charges, taken in order so that the stop-loss limits can be kept."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator
from copy import copy
from fractions import Fraction

from attrs import evolve

from dassa.engine.case.calendar import duration, period_start
from dassa.engine.contract import PartRun, Rows
from dassa.engine.markets.capacity.holdings import DAY, Holdings, summed
from dassa.engine.markets.capacity.lines import CHARGES, OBLIGATIONS, Line
from dassa.engine.markets.figures import cited, grouped, keyed, to_the_cent, worked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits

_FACT_TABLES = ("units", "strike_prices", "periods", "performance", "stop_loss")
_UNIT_TABLES = ("energy_trades", "performance")
_SPANS = ("week", "year")


def position(rules: RulesInForce, facts: Facts, obligation: Step, trades: Rows | None) -> dict[str, Step]:
    """The highest position, and the charges on the trades that led to it. `trades` is None if they are missing."""
    gap = "`energy_trades` has no row for this period" if trades is None else ""
    now = peak = Fraction(0)
    charges, sales = [], []
    for trade in sorted(trades or (), key=lambda trade: trade["sequence"]):
        own = {**facts, **trade, "position_mwh": now, "peak_mwh": peak}
        charges.append(rules["energy_trade"].trace("trade_charge_eur", own, {"obligation_mwh": obligation}))
        sales.append(cited("energy_trades", trade, "mwh", f"sold in the {trade['venue']}", "MWh"))
        now += Fraction(trade["mwh"])
        peak = max(peak, now)
    highest = summed(rules, "capacity.position", "peak_mwh", "MWh", sales, gap)
    return {
        "peak_mwh": highest if gap else evolve(highest, value=peak, shown=f"{digits(peak)} MWh"),
        "trade_charges_eur": summed(rules, "capacity.position", "trade_charges_eur", "EUR", charges, gap),
    }


class Losses:
    """What each unit has been charged for undelivered capacity, so far in the week and in the year."""

    def __init__(self, run: PartRun) -> None:
        self.limits = limits = keyed(run, "stop_loss")
        self._sums = {
            (unit, span): Fraction(row[f"{span}_before_eur"]) for unit, row in limits.items() for span in _SPANS
        }
        self._gaps: dict[str, str] = {}
        self._next: dt.datetime | None = None
        self._week: dt.date | None = None

    def copy(self) -> Losses:
        other = copy(self)
        other._sums, other._gaps = dict(self._sums), dict(self._gaps)
        return other

    def enter(self, day: dt.date, period: int, rules: RulesInForce) -> None:
        start = period_start(day, period, rules)
        week = day - (day.isoweekday() - int(rules.number("billing_week_starts"))) % 7 * DAY
        if self._week not in (None, week):
            self._sums |= {(unit, "week"): Fraction(0) for unit in self.limits}
        if self._next not in (None, start) and rules.value("periods_left_out") == "unknown":
            gap = f"`periods` skips some before period {period} of {day}, so the charges so far are not known"
            self._gaps = dict.fromkeys(self.limits, gap) | self._gaps
        self._next, self._week = start + duration(rules.number("period_hours")), week

    def add(self, unit: str, amount: Fraction | None) -> None:
        if amount is None:
            self._gaps.setdefault(unit, "an earlier charge is not known")
        elif unit in self.limits:
            for span in _SPANS:
                self._sums[unit, span] += amount

    def so_far(self, unit: str, rules: RulesInForce) -> Iterator[Step]:
        gap = self._gaps.get(unit, "") if unit in self.limits else "`stop_loss` has no row for it"
        for span in _SPANS:
            if gap:
                yield worked(rules, "capacity.stop-loss", None, "EUR", name=f"{span}_so_far_eur", gap=gap)
                continue
            row, eur = self.limits[unit], self._sums[unit, span]
            before = cited("stop_loss", row, f"{span}_before_eur", "charged before the case's first period", "EUR")
            limit = digits(row[f"{span}_limit_eur"], 2)
            said = f"Of its stop-loss limit of {limit} EUR for the {span}, {digits(eur, 2)} EUR is already used."
            yield worked(rules, "capacity.stop-loss", eur, "EUR", before, name=f"{span}_so_far_eur", said=said)


def published_losses(run: PartRun) -> Iterator[tuple[dt.date, Losses]]:
    """At the start of each day, by the published charges."""
    losses = Losses(run)
    for day in run.case.store.days(*run.case.files):
        yield day, losses.copy()
        periods = sorted(run.case.store.get("periods", day)["period"])
        for period in periods:
            losses.enter(day, period, run.book.on(day))
        for row in run.rows(CHARGES, day):
            if row["kind"] == "undelivered" and row["period"] in periods:
                losses.add(row["unit"], Fraction(row["amount_eur"]))


def period_lines(
    run: PartRun, holdings: Holdings, holders: Collection[str], losses: Losses, *, as_published: bool
) -> Iterator[Line]:
    """`as_published` builds on the published obligations and earlier charges, where they are given."""
    units, limits, strikes = keyed(run, "units"), losses.limits, keyed(run, "strike_prices")
    blank = {name: None for table in _FACT_TABLES for name in run.case.layout.columns(table)}
    last = max(run.selection.days, default=dt.date.max)
    for day in (day for day in run.case.store.days("periods", OBLIGATIONS, CHARGES) if day <= last):
        rules, periods = run.book.on(day), keyed(run, "periods", day)
        shared = {**blank, **holdings.terms, **strikes.get(day.replace(day=1), {})}
        tables = [grouped(run.rows(table, day), "period") for table in (OBLIGATIONS, CHARGES, *_UNIT_TABLES)]
        for period in sorted({*periods, *tables[0], *tables[1]}):
            obligations, charges, trades, performance = (grouped(each.get(period, ()), "unit") for each in tables)
            if period in periods:
                losses.enter(day, period, rules)
            for unit in sorted({*holders, *obligations, *charges}):
                held, stated = holdings.held(unit, day), obligations.get(unit, [{}])[0]
                facts = {**shared, **units.get(unit, {}), **limits.get(unit, {}), **periods.get(period, {})}
                facts |= {**performance.get(unit, [{}])[0], "held_mw": held.value, "obligated_mwh": 0, **stated}
                facts |= {"unit": unit, "trading_day": day, "period": period, "amount_eur": 0}
                when = facts["place"] = f"period {period} of {day}"
                matter = f"the obligation of {unit} in {when}"
                yield Line("obligation", day, {**facts, "matter": matter}, {"held_mw": held})

                obligation = rules["obligation"].trace("obligation_mwh", facts, {"held_mw": held})
                if as_published and stated:
                    obligation = cited(OBLIGATIONS, stated, "obligated_mwh", "the published obligation", "MWh")
                facts["obligation_mwh"] = obligation.value
                origins = position(rules, facts, obligation, trades.get(unit, ()) if trades else None)
                origins |= {"obligation_mwh": obligation, **{step.name: step for step in losses.so_far(unit, rules)}}
                facts |= {name: step.value for name, step in origins.items()}
                billed = {row.pop("kind"): row for row in charges.get(unit, ())}
                for kind in run.book.lists["kind"]:
                    matter = f"the {kind} capacity of {unit} in {when}"
                    yield Line(kind, day, {**facts, "matter": matter, **billed.get(kind, {})}, origins)
                if period in periods and as_published and CHARGES in run.case.files:
                    losses.add(unit, Fraction(billed.get("undelivered", facts)["amount_eur"]))
                elif period in periods:
                    losses.add(unit, to_the_cent(rules["undelivered"].number("due_eur", facts)))
