"""All that a case holds of the charge and the procedures."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.case.case import Case
from dassa.engine.codes.charges import Charges
from dassa.engine.codes.procedure import procedure_sheets
from dassa.engine.worksheet import Worksheet
from dassa.rules.book import Rulebook


def code_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet]:
    yield from Charges(case, book).sheets()
    yield from procedure_sheets(case, book)
