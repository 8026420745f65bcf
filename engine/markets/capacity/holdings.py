"""The capacity that each unit holds, and what it earns each month."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any

import polars as pl
from attrs import evolve

from dassa.engine.contract import PartRun, Rows
from dassa.engine.judging.judge import Origins
from dassa.engine.markets.capacity.lines import PAYMENTS, Line
from dassa.engine.markets.figures import grouped, keyed, total, worked
from dassa.rules.book import Rulebook
from dassa.rules.in_force import RulesInForce, SubjectRules
from dassa.rules.language.interpret import Facts
from dassa.rules.language.trace import Step
from dassa.rules.language.values import digits, round_half_away

DAY = dt.timedelta(days=1)


def holding(table: str, row: Facts, mw: Any, price: Any, starts: dt.date, ends: dt.date) -> Facts:
    place = {"holding_table": table, "holding_row": row[f"{table}_row"], "starts_on": starts, "ends_on": ends}
    return {**place, "unit": row["unit"], "holding_mw": Fraction(mw), "holding_price_eur": price}


def _last_day(month: dt.date) -> dt.date:
    return (month + 31 * DAY).replace(day=1) - DAY


def summed(rules: RulesInForce, rule: str, name: str, unit: str, parts: Sequence[Step], gap: str = "") -> Step:
    """A sum with its working. It is missing if a part is, or if there is a `gap`."""
    value = None if gap else total(part.value if isinstance(part.value, Fraction) else None for part in parts)
    step = worked(rules, rule, value, unit, *parts, name=name, gap=gap)
    return step if value is None else evolve(step, shown=f"{digits(round_half_away(value, 6))} {unit}")


class Holdings:
    """One account of what is held. `unknown` gives the units whose awards are not known, each with the reason."""

    def __init__(self, book: Rulebook, terms: Facts, held: Iterable[Facts], unknown: Mapping[str, str]) -> None:
        self._book, self.terms, self._unknown = book, terms, unknown
        self._held: dict[str, list[Facts]] = defaultdict(list, grouped(held, "unit"))
        self.units = {*self._held, *unknown}

    def with_entries(self, rows: Rows, doubted: Collection[str] = ()) -> Holdings:
        """These holdings and rows of the register. Nothing is known of a unit while an entry of its is `doubted`."""
        entries = (
            {**holding("register", row, row["mw"], row["price_eur"], row["starts_on"], row["ends_on"])}
            | {"doubt": f"its entry {row['entry']} in `register` may be unlawful" * (row["entry"] in doubted)}
            for row in rows
        )
        return Holdings(self._book, self.terms, chain(*self._held.values(), entries), self._unknown)

    def _gap(self, unit: str, first: dt.date, last: dt.date) -> str:
        if last < self.terms["year_starts"] or first > self.terms["year_ends"]:
            return "it is outside the auction's capacity year"
        doubts = (
            each.get("doubt") for each in self._held[unit] if each["starts_on"] <= last and first <= each["ends_on"]
        )
        return self._unknown.get(unit) or next(filter(None, doubts), "")

    def _in_force(self, unit: str, day: dt.date) -> Iterator[Facts]:
        return (each for each in self._held[unit] if each["starts_on"] <= day <= each["ends_on"])

    def held(self, unit: str, day: dt.date) -> Step:
        rules = self._book.on(day)
        parts = [rules["holding_month"].trace("holding_mw", each) for each in self._in_force(unit, day)]
        return summed(rules, "capacity.holdings", "held_mw", "MW", parts, self._gap(unit, day, day))

    def mw(self, unit: str, day: dt.date) -> Fraction | None:
        held = (each["holding_mw"] for each in self._in_force(unit, day))
        return None if self._gap(unit, day, day) else sum(held, Fraction(0))

    def _in_month(self, unit: str, month: dt.date) -> Iterator[tuple[SubjectRules, Facts]]:
        """Each holding, with the rules of its days: an amendment within the month cuts it in two."""
        last, starts, book = _last_day(month), self.terms["year_starts"], self._book
        year = starts.replace(year=starts.year + 1, day=1) - starts.replace(day=1)
        for first, after in pairwise([month, *(day for day in book.change_days if month < day <= last), last + DAY]):
            for each in self._held[unit]:
                if (days := (min(after - DAY, each["ends_on"]) - max(first, each["starts_on"])).days + 1) > 0:
                    facts = {**each, "days_held": days, "month_days": last.day, "year_days": year.days}
                    yield book.on(first)["holding_month"], facts

    def _working(self, facts: Facts) -> Origins:
        unit, month = facts["unit"], facts["month"]
        parts = [rules.trace("earned_eur", each) for rules, each in self._in_month(unit, month)]
        rules, gap = self._book.on(month), self._gap(unit, month, _last_day(month))
        return {"all_earned_eur": summed(rules, "capacity.holdings", "all_earned_eur", "EUR", parts, gap)}

    def payments(self, run: PartRun, holders: Collection[str]) -> Iterator[Line]:
        """Every month of the year or, where some are published, those from the first to the last."""
        units, published = keyed(run, "units"), keyed(run, PAYMENTS)
        billed = sorted(month for _, month in published) or [self.terms["year_starts"], self.terms["year_ends"]]
        first, last = max(billed[0], self.terms["year_starts"]), min(billed[-1], self.terms["year_ends"])
        owed = pl.date_range(first.replace(day=1), last, "1mo", eager=True)
        for unit, month in sorted({*published, *((unit, month) for month in owed for unit in holders)}):
            facts = {**units.get(unit, {}), "unit": unit, "month": month, "place": f"{month:%Y-%m}", "amount_eur": 0}
            facts["matter"] = f"the payment to {unit} for {facts['place']}"
            parts = [rules.number("earned_eur", each) for rules, each in self._in_month(unit, month)]
            earned = None if self._gap(unit, month, _last_day(month)) else total(parts)
            facts |= {**published.get((unit, month), {}), "all_earned_eur": earned}
            yield Line("payment", month, facts, self._working)
