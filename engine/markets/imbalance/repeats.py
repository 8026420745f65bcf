"""SEMO prints an acceptance once for each constraint that bears on it. It counts once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from operator import itemgetter

import polars as pl

from dassa.engine.case.case import Case
from dassa.engine.case.origins import row_named
from dassa.engine.case.read import frames_of
from dassa.engine.markets.figures import Row, grouped
from dassa.engine.markets.strays import Refusal
from dassa.rules.language.interpret import Facts

_PLACE = ("trading_day", "period", "pricing_period")
_OWN = ("unit", "price", "mwh", "so_flag", "non_marginal_flag", "emergency_flag", "eligible_mwh", "settled_at")
_ACCEPTANCE = itemgetter(*_PLACE, *_OWN)
TAGS = "published_tags"
_MUST_AGREE = {"acceptances": _OWN, TAGS: ("imbalance_price_flag", "niv_tag", "par_tag", "imbalance_price_tag")}


def counted_once(rows: Sequence[Row]) -> list[Row]:
    """The first row of each acceptance."""
    firsts: dict[object, Row] = {}
    seen: Counter[object] = Counter()
    for index, row in enumerate(rows):
        key: object = index
        if row["rank"] is not None:
            key = (*(row[name] for name in _PLACE), row["rank"])
        elif constraint := row["constraint_id"]:
            # Twin acceptances are each printed under the same constraint.
            seen[cells := _ACCEPTANCE(row), constraint] += 1
            key = cells, seen[cells, constraint]
        firsts.setdefault(key, row)
    return list(firsts.values())


def lookalikes(rows: Sequence[Facts]) -> Iterator[str]:
    """A sentence for each set of rows that may be one acceptance, though nothing shows it."""
    bare = (row for row in rows if row["unit"] and row["mwh"] and row["rank"] is None and not row["constraint_id"])
    for first, *others in grouped(bare, *_PLACE, *_OWN).values():
        if others:
            yield (
                f"{len(others) + 1} acceptances of {first['unit']} in pricing period {first['pricing_period']} are "
                "identical, and each is counted; if they are one, repeated for each constraint, add the column `rank`"
            )


def disagreements(case: Case) -> Iterator[Refusal]:
    key = [*_PLACE, "rank"]
    for table, columns in _MUST_AGREE.items():
        for frame in frames_of(case, table):
            ranked = frame.drop_nulls("rank").with_columns(first=pl.col(f"{table}_row").first().over(key))
            for column in columns:
                differs = pl.col(column).ne_missing(pl.col(column).first().over(key))
                for row in ranked.filter(differs).to_dicts():
                    cause = f"this differs from {row_named(table, row['first'])}, which has the same rank"
                    hint = "rows of one rank are one acceptance: ask the operator which is right"
                    yield Refusal(table, row, column, cause, hint)
