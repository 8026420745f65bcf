"""All that a case holds of the charge and the procedures."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.case.case import Case
from dassa.engine.codes.charges import Charges
from dassa.engine.codes.deferrals import deferral_sheets
from dassa.engine.codes.joins import Joins
from dassa.engine.codes.procedure import procedure_sheets
from dassa.engine.findings import Finding
from dassa.engine.worksheet import Worksheet
from dassa.rules.book import Rulebook


def code_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet | Finding]:
    joins = Joins(case, book)
    yield from Charges(case, book).sheets()
    yield from deferral_sheets(joins)
    yield from procedure_sheets(joins)
