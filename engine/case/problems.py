"""Gathers what is wrong with a case, so that one run lists it all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import polars as pl
from attrs import evolve

from dassa.engine.case.origins import Origins
from dassa.rules.problems import InputError, Problem

# Past this many in one column, the rest are counted rather than listed.
LISTED = 100


class Problems:
    def __init__(self) -> None:
        self._listed: list[Problem] = []
        self._counts: Counter[tuple[str, str]] = Counter()
        self.origins = Origins()

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self._counts[problem.file, problem.column] += 1
            if self._counts[problem.file, problem.column] <= LISTED:
                self._listed.append(problem)

    def add_rows(
        self,
        file: str,
        column: str,
        offenders: pl.DataFrame,
        row: str,
        say: Callable[[dict[str, Any]], tuple[str, str]],
    ) -> None:
        """A problem for each offending row; `say` gives its cause and its hint."""
        first = offenders.sort(row).head(LISTED)
        for each in first.iter_rows(named=True):
            label, number = self.origins.place(row.removesuffix("_row"), each[row], file)
            self.extend([Problem(label, *say(each), number, column)])
        if rest := offenders.height - first.height:
            self._counts[label, column] = max(self._counts[label, column], LISTED) + rest

    def count(self, *files: str) -> int:
        return sum(count for (each, _), count in self._counts.items() if each in files)

    def raise_any(self) -> None:
        more = [
            Problem(file, f"{count - LISTED:,} more rows have a problem", "mend those above first", column=column)
            for (file, column), count in self._counts.items()
            if count > LISTED
        ]
        if self._listed:
            in_order = sorted(self._listed, key=lambda problem: (problem.file, problem.row or problem.line or 0))
            raise InputError(map(self._in_original_terms, [*in_order, *more]))

    def _in_original_terms(self, problem: Problem) -> Problem:
        headings = self.origins.headings.get(problem.file, {})
        column = ", ".join(dict.fromkeys(headings.get(name, name) for name in problem.column.split(", ")))
        return evolve(problem, cause=self.origins.spelt(problem.cause), column=column)
