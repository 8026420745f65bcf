"""The balancing market's imbalance prices and payments."""

from __future__ import annotations

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.problems import Problems
from dassa.engine.case.read import frames_of
from dassa.engine.markets.imbalance.run import ImbalanceRun
from dassa.engine.markets.parts import DailyMarket
from dassa.engine.markets.refusals import Refusal
from dassa.engine.markets.strays import EmptyTables
from dassa.rules.book import Rulebook
from dassa.rules.language.values import digits


def check_case(case: Case, book: Rulebook, problems: Problems) -> None:
    """What must be true of the acceptances before any rule can be applied."""
    whole, hint = pl.col("mwh"), "give it the sign of `mwh`, and no greater size"
    outside = ~pl.col("eligible_mwh").is_between(pl.min_horizontal(whole, 0), pl.max_horizontal(whole, 0))
    for row in (row for frame in frames_of(case, "acceptances") for row in frame.filter(outside).to_dicts()):
        cause = f"{digits(row['eligible_mwh'])} MWh is not a part of the {digits(row['mwh'])} MWh accepted"
        problems.extend([Refusal("acceptances", row, "eligible_mwh", cause, hint).problem(case)])


class Imbalance(DailyMarket):
    part_run = ImbalanceRun
    priced_by = ("trading_day", "period")
    check_case = staticmethod(check_case)

    def case_checks(self, shared: None, carried: object) -> list[EmptyTables]:
        tables = ImbalanceRun(self.case, self.book, self.selection).unproven_empty()
        cause = "the case holds too little to show that it should have none"
        return [EmptyTables(self, "imbalance.strays", dict.fromkeys(tables, cause))]


MARKET = Imbalance
