"""The published rows that the checks really compared, which is what coverage is counted from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache, partial

import polars as pl
from attrs import define, field

from dassa.rules.in_force import Check
from dassa.rules.language import to_polars
from dassa.rules.language.interpret import Interpreter
from dassa.rules.language.tree import Fact, Operation, children, walk

_PUBLISHED = "published_"


@lru_cache(maxsize=4096)
def _cited(check: Check) -> dict[str, list[str]]:
    """The facts that the check requires something of, or reports as published, by the table that they name."""
    facts = defaultdict(list)
    bodies = [each.body.node for each in check.node.provision.family()]
    bodies += [each.published.node for each in check.wordings.values() if each.published]
    # Asking whether a figure is given compares it with nothing.
    reading = (each for each in walk(*bodies) if not (isinstance(each, Operation) and each.operator == "given"))
    for node in dict.fromkeys([*bodies, *(child for each in reading for child in children(each))]):
        if isinstance(node, Fact) and node.table:
            facts[node.table].append(node.name)
    return facts


@define
class Compared:
    """A row counts once a check of its table's stage applied to it, read a filled cell of it, and was decided.

    `stages` holds each stage in which some check did so for any row, published or not.
    """

    stages: set[str] = field(factory=set)
    _single: dict[tuple[str, str], set[int]] = field(factory=partial(defaultdict, set))
    _bulk: dict[tuple[str, str], list[pl.Series]] = field(factory=partial(defaultdict, list))

    def add_rows(self, stage: str, table: str, rows: Iterable[int | None] | pl.Series) -> None:
        """For a procedure that compares rows itself."""
        self.stages.add(stage)
        if isinstance(rows, pl.Series):
            self._bulk[stage, table].append(rows.drop_nulls().cast(pl.Int64))
        else:
            self._single[stage, table].update(row for row in rows if row is not None)

    def add_check(self, stage: str, check: Check, row: Interpreter) -> None:
        when, facts = check.node.provision.when, row.facts
        if when and not row.value(when.node):
            return
        self.stages.add(stage)
        for alias, names in _cited(check).items():
            table, number = facts.get(f"{alias}_table") or alias, facts.get(f"{alias}_row")
            if number is not None and table.startswith(_PUBLISHED) and any(facts.get(n) is not None for n in names):
                self._single[stage, table].add(number)

    def add_frame(self, stage: str, check: Check, frame: pl.DataFrame, verdicts: pl.Series) -> None:
        cited = {
            alias: names
            for alias, names in _cited(check).items()
            if f"{alias}_row" in frame.columns and (alias.startswith(_PUBLISHED) or f"{alias}_table" in frame.columns)
            if alias.startswith(_PUBLISHED) or frame[f"{alias}_table"].cast(pl.String).str.starts_with(_PUBLISHED).any()
        }
        if stage in self.stages and not cited:
            return
        decided = verdicts.is_not_null()
        if when := check.node.provision.when:
            decided &= to_polars.evaluate(frame, {"check applies": when.node})["check applies"]
        if decided.any():
            self.stages.add(stage)
        for alias, names in cited.items():
            filled = pl.any_horizontal(False, *(pl.col(name).is_not_null() for name in names if name in frame.columns))
            table = pl.col(f"{alias}_table") if f"{alias}_table" in frame.columns else pl.lit(alias)
            rows = frame.filter(decided, filled).select(row=f"{alias}_row", table=table.fill_null(alias))
            for (name,), own in rows.partition_by("table", as_dict=True).items():
                self.add_rows(stage, name, own["row"])

    def add(self, other: Compared) -> None:
        self.stages |= other.stages
        for key in {*other._single, *other._bulk}:
            self._bulk[key].append(other.rows(*key))

    def rows(self, stage: str, table: str) -> pl.Series:
        single = pl.Series(sorted(self._single.get((stage, table), ())), dtype=pl.Int64)
        return pl.concat([single, *self._bulk.get((stage, table), ())]).unique()
