"""Gathers what is wrong with a case, so that one run lists it all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import polars as pl

from dassa.rules.problems import InputError, Problem

# Past this many in one column, the rest are counted rather than listed.
LISTED = 100


class Problems:
    def __init__(self) -> None:
        self._listed: list[Problem] = []
        self._counts: Counter[tuple[str, str]] = Counter()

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
        self.extend(
            Problem(f"the corrections to {file}" if each[row] < 0 else file, *say(each), abs(each[row]), column)
            for each in first.iter_rows(named=True)
        )
        self._counts[file, column] += offenders.height - first.height

    def count(self, file: str) -> int:
        return sum(count for (each, _), count in self._counts.items() if each == file)

    def raise_any(self) -> None:
        more = [
            Problem(file, f"{count - LISTED:,} more rows have a problem", "mend those above first", column=column)
            for (file, column), count in self._counts.items()
            if count > LISTED
        ]
        if self._listed:
            in_order = sorted(self._listed, key=lambda problem: (problem.file, problem.row or problem.line or 0))
            raise InputError([*in_order, *more])
