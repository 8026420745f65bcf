"""Sets a month's published scalars against ours."""

from __future__ import annotations

import datetime as dt
from functools import partial

import polars as pl

from dassa.engine.judging.judge import Fault, Judge
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.keys import ENTRY
from dassa.engine.markets.dassa.settlement.derivations import scalar_origins
from dassa.engine.markets.dassa.settlement.scalars import AVAILABILITY_CHECK, PUBLISHED, Scalars
from dassa.engine.markets.dassa.settlement.stages import TIED_RECORD, as_unchecked
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Interpreter

_CHECKED = {AVAILABILITY_CHECK: "availability_scalar", "scalar.published-event": "event_scalar"}


def check_scalars(scalars: Scalars, month: dt.date, judge: Judge, **place: str) -> list[Fault]:
    """Every unit's, or those of the unit and product that `place` gives."""
    rules, published, category = judge.rules, scalars.tables["published_scalars"], f"{month:%Y-%m}"
    frame = scalars.beside_published(month, rules).drop_nulls("published_scalars_row").filter(True, **place)
    frame = frame.with_columns(category=pl.lit(category))
    faults = judge.frame("published_scalar", frame, partial(scalar_origins, scalars, month, rules))
    faults = [as_unchecked(each, TIED_RECORD) if _may_be_tied(each, scalars, month, rules) else each for each in faults]
    if place or published.is_empty():
        return faults
    holders = scalars.record.filter(pl.col("confirmed_mw") > 0, month=month)
    left_out = holders.join(published, on=[*ENTRY, "month"], how="anti").select(ENTRY).sort(ENTRY)
    names = listed(" ".join(row) for row in left_out.iter_rows())
    return faults + judge.row("scalar_list", {**dict.fromkeys(ENTRY), "category": category, "left_out": names})


def _may_be_tied(fault: Fault, scalars: Scalars, month: dt.date, rules: RulesInForce) -> bool:
    if fault.severity != "breach" or fault.check is None or not (scalar := _CHECKED.get(fault.check.id)):
        return False
    ends = scalars.tied_range(month, rules).filter(**{name: fault.facts[name] for name in ENTRY})
    pairs = ends.select(f"least_{scalar}", f"most_{scalar}").drop_nulls().iter_rows()
    nearest = (min(max(fault.facts[PUBLISHED[scalar]], least), most) for least, most in pairs)
    return any(Interpreter({**fault.facts, scalar: each}).value(fault.check.node) for each in nearest)
