"""A cell at odds with the rest of its case, which must be mended before any rule can be applied."""

from __future__ import annotations

from typing import NamedTuple

from dassa.engine.case.case import Case
from dassa.rules.language.interpret import Facts
from dassa.rules.problems import Problem


class Refusal(NamedTuple):
    table: str
    row: Facts
    column: str
    cause: str
    hint: str

    def problem(self, case: Case) -> Problem:
        number = self.row[f"{self.table}_row"]
        file = "the corrections to " * (number < 0) + case.files[self.table]
        return Problem(file, self.cause, self.hint, abs(number), self.column)
