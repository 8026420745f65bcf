"""What must be true across the rows and tables of a capacity case before any rule can be applied."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.contract import Rows
from dassa.engine.markets.capacity.auction import enclosing
from dassa.engine.markets.capacity.awards import PRICE
from dassa.engine.markets.strays import Refusal, all_rows
from dassa.rules.book import Rulebook
from dassa.rules.language.interpret import Facts
from dassa.rules.language.signatures import suggest
from dassa.rules.language.values import digits
from dassa.rules.problems import Problem, quoted


def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
    checks = _Checks(case, book, problems)
    for table in ("auction", "demand_curve", "offers"):
        if table in checks.sound and not case.store.get(table).height:
            hint = "the auction cannot be run without it"
            problems.extend([Problem(case.files[table], "the table has no rows", hint)])
    problems.extend(each.problem(case) for each in checks.refusals())


class _Checks:
    def __init__(self, case: Case, book: Rulebook, problems: Problems) -> None:
        self._case, self._book = case, book
        # A table with a cell that could not be read is not judged further, nor is anything against it.
        self.sound = {
            name for name, file in case.files.items() if not problems.count(file, *case.origins.parts.get(name, ()))
        }

    def _rows(self, table: str) -> Rows:
        return all_rows(self._case, table) if table in self.sound else ()

    def refusals(self) -> Iterator[Refusal]:
        for row in self._rows("auction")[1:]:
            yield Refusal("auction", row, "", "a case holds one auction", "put other auctions' awards in `register`")
        for table, first, last in (
            ("auction", "held_on", "year_starts"),
            ("auction", "year_starts", "year_ends"),
            ("register", "starts_on", "ends_on"),
        ):
            for row in (row for row in self._rows(table) if row[first] and row[last] < row[first]):
                yield Refusal(table, row, last, f"{row[last]} is before {row[first]}", "check both dates")
        for row in (row for row in self._rows("stop_loss") if row["week_before_eur"] > row["year_before_eur"]):
            cause = "more was charged in the week than in the year"
            yield Refusal("stop_loss", row, "week_before_eur", cause, "the year's sum includes the week's")
        for terms in self._rows("auction")[:1]:
            yield from self._against(terms)
        yield from self._curve()
        yield from self._names()

    def _against(self, terms: Facts) -> Iterator[Refusal]:
        starts, ends = terms["year_starts"], terms["year_ends"]
        for table, column, last in (("periods", "trading_day", ends), (PRICE, "year_starts", starts)):
            for row in (row for row in self._rows(table) if starts <= ends and not starts <= row[column] <= last):
                cause = f"{row[column]} does not fit the auction's capacity year, which runs from {starts} to {ends}"
                yield Refusal(table, row, column, cause, "a case holds one auction and its year")
        lot = self._book.on(terms["held_on"] or starts).number("lot_mw")
        for table, column in (("offers", "mw"), ("local_constraints", "required_mw"), ("demand_curve", "mw")):
            for row in (row for row in self._rows(table) if Fraction(row[column]) % lot):
                cause = f"{digits(row[column])} MW is not a whole number of lots of {digits(lot)} MW"
                yield Refusal(table, row, column, cause, "round it, or give a smaller `lot_mw` with --set")

    def _curve(self) -> Iterator[Refusal]:
        for left, right in pairwise(sorted(self._rows("demand_curve"), key=lambda row: row["point"])):
            for column, sign, word in (("mw", 1, "less"), ("price_eur", -1, "more")):
                if sign * right[column] < sign * left[column]:
                    cause = f"{digits(right[column])} is {word} than at point {left['point']}"
                    hint = "from point to point, the quantity never falls and the price never rises"
                    yield Refusal("demand_curve", right, column, cause, hint)

    def _names(self) -> Iterator[Refusal]:
        links = [("units", "area", "local_constraints"), ("local_constraints", "within", "local_constraints")]
        links += [(table, "unit", "units") for table in ("register", "energy_trades", "performance", "stop_loss")]
        for table, column, home in links:
            if home in self.sound or (home != "units" and home not in self._case.files):
                known = {row[self._case.layout.tables[home].key[0]] for row in self._rows(home)}
                unknown = {row[column]: row for row in reversed(self._rows(table)) if row[column] not in known}
                for name in (name for name in unknown if name is not None):
                    hint = suggest(name, sorted(known)[:200]) if known else f"add it to `{home}`"
                    yield Refusal(table, unknown[name], column, f"`{home}` has no {quoted(name)}", hint)
        areas = {row["area"]: row for row in self._rows("local_constraints")}
        for name, row in areas.items():
            if name in enclosing(row["within"], areas):
                cause = f"{quoted(name)} lies within itself"
                yield Refusal("local_constraints", row, "within", cause, "leave it empty for an outermost area")
