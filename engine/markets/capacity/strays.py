"""Rows that point at something which the case lacks, and published tables that nothing can be set against."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.contract import PartRun
from dassa.engine.judging.findings import Finding
from dassa.engine.markets.capacity.awards import AWARDS
from dassa.engine.markets.capacity.lines import CHARGES, LINES, OBLIGATIONS
from dassa.engine.markets.figures import keyed
from dassa.engine.markets.strays import all_rows, periods_held, stray_rows, unchecked, unproven_empty


def strays(run: PartRun) -> Iterator[Finding]:
    yield from _unknown_zeros(run)
    yield from unproven_empty(run, (OBLIGATIONS, CHARGES), "periods")
    periods = periods_held(run, "periods")
    for table in ("energy_trades", "performance", OBLIGATIONS, CHARGES):
        lacking = (f"period {period} of {day}" for day, period in sorted(periods_held(run, table) - periods))
        stage = run.case.layout.tables[table].stage
        matters = bool(stage) or CHARGES in run.case.files
        yield from stray_rows(run, table, lacking, "`periods` does not hold", stage or "charges", matters=matters)


def _unknown_zeros(run: PartRun) -> Iterator[Finding]:
    """A row of zero passes every rule, and may still stand for a figure that went to the wrong name."""
    steps, units = keyed(run, "offers"), keyed(run, "units")
    for table in dict.fromkeys((AWARDS, *(table for table, _ in LINES.values()))):
        unknown = {
            (row["unit"], f"step {row['step']} of " if table == AWARDS else "")
            for row in all_rows(run.case, table)
            if run.selection.covers(row)
            and not any(row.get(figure) for figure in ("cleared_mw", "amount_eur", "obligated_mwh"))
            and ((row["unit"], row["step"]) not in steps if table == AWARDS else row["unit"] not in units)
        }
        home = "offers" if table == AWARDS else "units"
        for unit, step in sorted(unknown):
            message = f"`{table}` has a row of zero for {step}{unit}, which is not in `{home}`"
            yield unchecked(run, table, message, unit=unit)
