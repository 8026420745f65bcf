"""The capacity that each unit holds, and what it earns each month."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from attrs import evolve

from dassa.engine.judge import Origins, OriginsOf
from dassa.engine.markets import Market
from dassa.engine.worksheet import Worksheet
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, round_half_away

DAY = dt.timedelta(days=1)


class Line(NamedTuple):
    """One figure of settlement. `subject` works it out, and `published_<subject>` checks it."""

    subject: str
    day: dt.date
    facts: Facts
    origins: OriginsOf

    def sheet(self, result: str, *, checked: bool) -> Worksheet:
        subject = f"published_{self.subject}" if checked else self.subject
        return Worksheet(subject, self.day, [self.facts], self.origins, (result,))


def holding(table: str, row: Facts, mw: Any, price: Any, starts: dt.date, ends: dt.date) -> Facts:
    place = {"holding_table": table, "holding_row": row[f"{table}_row"], "starts_on": starts, "ends_on": ends}
    return {**place, "unit": row["unit"], "holding_mw": Fraction(mw), "holding_price_eur": price}


def months(first: dt.date, last: dt.date) -> Iterator[dt.date]:
    month = first.replace(day=1)
    while month <= last:
        yield month
        month = _next(month)


def _next(month: dt.date) -> dt.date:
    return (month + 31 * DAY).replace(day=1)


def summed(rules: RulesInForce, rule: str, name: str, unit: str, parts: Sequence[Step], gap: str = "") -> Step:
    """A sum with its working. It is missing if a part is, or if there is a `gap`."""
    known = [part.value for part in parts if isinstance(part.value, Fraction)]
    step = rules.procedure(rule, "missing", *parts, name=name)
    if gap or len(known) < len(parts):
        return evolve(step, value=None, gap=gap)
    value = sum(known, Fraction(0))
    return evolve(step, value=value, shown=f"{digits(round_half_away(value, 6))} {unit}")


class Holdings:
    """One account of what is held. `unknown` gives the units whose awards are not known, each with the reason."""

    def __init__(self, market: Market, terms: Facts, awards: Iterable[Facts], unknown: Mapping[str, str]) -> None:
        self.market, self.terms, self._unknown = market, terms, unknown
        self._held: dict[str, list[Facts]] = defaultdict(list)
        entries = (
            holding("register", row, row["mw"], row["price_eur"], row["starts_on"], row["ends_on"])
            for row in market.rows("register")
        )
        for each in (*awards, *entries):
            self._held[each["unit"]].append(each)
        self.units = {*self._held, *unknown}

    def _gap(self, unit: str, first: dt.date, last: dt.date) -> str:
        outside = last < self.terms["year_starts"] or first > self.terms["year_ends"]
        return "it is outside the auction's capacity year" if outside else self._unknown.get(unit, "")

    def _in_force(self, unit: str, day: dt.date) -> Iterator[Facts]:
        return (each for each in self._held[unit] if each["starts_on"] <= day <= each["ends_on"])

    def held(self, unit: str, day: dt.date) -> Step:
        rules = self.market.book.on(day)
        parts = [rules["holding_month"].trace("holding_mw", each) for each in self._in_force(unit, day)]
        return summed(rules, "capacity.holdings", "held_mw", "MW", parts, self._gap(unit, day, day))

    def holders(self, units: Mapping[str, Facts]) -> Iterator[Facts]:
        """Each unit that takes on capacity in the register, over the days of the year on which it does."""
        first, last = self.terms["year_starts"], self.terms["year_ends"]
        days: dict[str, set[dt.date]] = defaultdict(set)
        for row in (row for row in self.market.rows("register") if row["mw"] > 0):
            starts, ends = max(first, row["starts_on"]), min(last, row["ends_on"])
            days[row["unit"]] |= {starts + n * DAY for n in range((ends - starts).days + 1)}
        for unit in sorted(days):
            facts = {**units[unit], "matter": f"the secondary trades of {unit}"}
            if unit not in self._unknown:
                held = [sum(each["holding_mw"] for each in self._in_force(unit, day)) for day in days[unit]]
                derated = facts["derated_mw"]
                above = None if derated is None else sum(mw > Fraction(derated) for mw in held)
                facts |= {"most_held_mw": max(held, default=0), "days_above": above}
            yield facts

    def _in_month(self, unit: str, month: dt.date) -> Iterator[Facts]:
        last, starts = _next(month) - DAY, self.terms["year_starts"]
        year = starts.replace(year=starts.year + 1, day=1) - starts.replace(day=1)
        for each in self._held[unit]:
            if (days := (min(last, each["ends_on"]) - max(month, each["starts_on"])).days + 1) > 0:
                yield {**each, "days_held": days, "month_days": last.day, "year_days": year.days}

    def _earned(self, unit: str, month: dt.date) -> Fraction | None:
        rules = self.market.book.on(month)["holding_month"]
        parts = [rules.number("earned_eur", each) for each in self._in_month(unit, month)]
        if None in parts or self._gap(unit, month, _next(month) - DAY):
            return None
        return sum(filter(None, parts), Fraction(0))

    def _working(self, facts: Facts) -> Origins:
        unit, month = facts["unit"], facts["month"]
        rules, gap = self.market.book.on(month), self._gap(unit, month, _next(month) - DAY)
        parts = [rules["holding_month"].trace("earned_eur", each) for each in self._in_month(unit, month)]
        return {"all_earned_eur": summed(rules, "capacity.holdings", "all_earned_eur", "EUR", parts, gap)}

    def payments(self, units: Mapping[str, Facts], holders: Collection[str]) -> Iterator[Line]:
        """Every month of the year or, where some are published, those from the first to the last."""
        published = {(row["unit"], row["month"]): row for row in self.market.rows("published_capacity_payments")}
        billed = sorted(month for _, month in published) or [self.terms["year_starts"], self.terms["year_ends"]]
        owed = months(max(billed[0], self.terms["year_starts"]), min(billed[-1], self.terms["year_ends"]))
        for unit, month in sorted({*published, *((unit, month) for month in owed for unit in holders)}):
            facts = {**units.get(unit, {}), "unit": unit, "month": month, "place": f"{month:%Y-%m}", "amount_eur": 0}
            facts["matter"] = f"the payment to {unit} for {facts['place']}"
            facts |= {**published.get((unit, month), {}), "all_earned_eur": self._earned(unit, month)}
            yield Line("payment", month, facts, self._working)
