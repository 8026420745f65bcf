"""The register's secondary trades: whether each balances, and what they leave each unit holding."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from dassa.engine.contract import PartRun, Rows
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.capacity.holdings import DAY, Holdings
from dassa.engine.markets.figures import grouped, keyed
from dassa.rules.language.interpret import Facts


def _net(rows: Rows, day: dt.date) -> Fraction:
    return sum((Fraction(row["mw"]) for row in rows if row["starts_on"] <= day <= row["ends_on"]), Fraction(0))


class Register:
    def __init__(self, run: PartRun, terms: Facts) -> None:
        self._book, self._units = run.book, keyed(run, "units")
        self._first, self._last = terms["year_starts"], terms["year_ends"]
        self.rows = sorted(run.rows("register"), key=lambda row: (row["entry"], row["unit"]))
        self._entries = grouped(self.rows, "entry")
        self._trades = {entry: rows for entry, rows in self._entries.items() if not self._is_award(rows)}

    def _is_award(self, rows: Rows) -> bool:
        facts = {
            "source": next((row["source"] for row in rows if row["source"]), None),
            "passes_on": any(row["mw"] < 0 for row in rows),
            "part_year": any(
                self._first < row["starts_on"] <= self._last or self._first <= row["ends_on"] < self._last
                for row in rows
            ),
        }
        return bool(self._book.on(self._starts(rows))["entry_kind"].value("is_award", facts))

    def _starts(self, rows: Rows) -> dt.date:
        starts: dt.date = max(self._first, min(row["starts_on"] for row in rows))
        return starts

    def _balances(self) -> dict[str, Worksheet]:
        """Each entry on the day when it is furthest out. The two sides of a trade may be entries of their own."""
        traded = [row for rows in self._trades.values() for row in rows]
        changes = {row["starts_on"] for row in traded} | {
            min(row["ends_on"], dt.date.max - DAY) + DAY for row in traded
        }
        uneven = [day for day in sorted(changes) if _net(traded, day)]
        sheets = {}
        for entry, rows in self._entries.items():
            day = max(uneven, key=lambda day: abs(_net(rows, day)), default=self._first)
            facts = {"entry": entry, "matter": entry, "units": " and ".join(row["unit"] for row in rows), "day": day}
            facts |= {"traded": entry in self._trades, "unmatched_mw": _net(rows, day) if uneven else 0}
            facts["prices"] = len({row["price_eur"] for row in rows})
            facts["in_year"] = any(row["starts_on"] <= self._last and self._first <= row["ends_on"] for row in rows)
            sheets[entry] = Worksheet("register_entry", self._starts(rows), [facts])
        return sheets

    def _days(self, row: Facts) -> set[dt.date]:
        starts, ends = max(self._first, row["starts_on"]), min(self._last, row["ends_on"])
        return {starts + n * DAY for n in range((ends - starts).days + 1)}

    def _holder(self, unit: str, holdings: Holdings, rows: Rows) -> Iterator[Worksheet]:
        """One row for each span of the rules in which these entries of the unit are in force."""
        taking, passing = ({day for row in rows if sign * row["mw"] > 0 for day in self._days(row)} for sign in (1, -1))
        held = {day: holdings.mw(unit, day) for day in sorted(taking | passing)}
        known, derated = {day: mw for day, mw in held.items() if mw is not None}, self._units[unit]["derated_mw"]
        spans = defaultdict(list)
        for day in held:
            spans[self._book.on(day)].append(day)
        for days in spans.values():
            facts = {**self._units[unit], "matter": f"the secondary trades of {unit}"}
            facts |= {"takes_on": not taking.isdisjoint(days), "passes_on": not passing.isdisjoint(days)}
            if len(known) == len(held):
                low = min(days, key=lambda day: (day not in passing, known[day]))
                facts |= {"least_held_mw": known[low], "lowest_on": low}
                facts["most_held_mw"] = max((known[day] for day in days if day in taking), default=0)
                if derated is not None:
                    facts["days_above"] = sum(known[day] > Fraction(derated) for day in taking if day <= days[-1])
            yield Worksheet("holder", days[0], [facts])

    def _breaks(self, *sheets: Worksheet) -> bool:
        return any("breach" in sheet.severities(self._book.on(sheet.day)) for sheet in sheets)

    def sheets(self, published: Holdings, right: Holdings, otherwise: Holdings) -> Iterator[Worksheet]:
        """A unit's trades may rest on the published awards or on the right ones. If on neither, `otherwise` is used."""
        yield from self._balances().values()
        for unit, rows in sorted(grouped(self.rows, "unit").items()):
            known = (each for each in (published, right) if each.mw(unit, self._first) is not None)
            lawful = (each for each in known if not self._breaks(*self._holder(unit, each, rows)))
            yield from self._holder(unit, next(lawful, otherwise), rows)

    def unlawful(self, awards: Holdings) -> tuple[set[str], set[str]]:
        """The trades that break a rule, and those that break one together, so that any of them may be at fault."""
        void = {entry for entry, sheet in self._balances().items() if self._breaks(sheet)}
        while True:
            rows = [row for row in self.rows if row["entry"] not in void]
            holdings, suspects = awards.with_entries(rows), []
            for unit, own in grouped(rows, "unit").items():
                if self._breaks(*self._holder(unit, holdings, own)):
                    trades = [row for row in own if row["entry"] in self._trades]
                    alone = {row["entry"] for row in trades if self._breaks(*self._holder(unit, holdings, [row]))}
                    suspects.append(alone or {row["entry"] for row in trades})
            if not (sure := {entry for entries in suspects if len(entries) == 1 for entry in entries}):
                return void, {entry for entries in suspects for entry in entries}
            void |= sure
