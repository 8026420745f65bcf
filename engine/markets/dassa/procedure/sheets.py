"""All that a case holds of the charge and the procedures."""

from __future__ import annotations

from collections.abc import Iterator

from dassa.engine.case.case import Case
from dassa.engine.judging.findings import Finding
from dassa.engine.judging.worksheet import Worksheet
from dassa.engine.markets.dassa.charges.supplier_charge import Charges
from dassa.engine.markets.dassa.procedure.deferrals import deferral_sheets
from dassa.engine.markets.dassa.procedure.joins import Joins
from dassa.engine.markets.dassa.procedure.procedure import procedure_sheets
from dassa.rules.book import Rulebook


def code_sheets(case: Case, book: Rulebook) -> Iterator[Worksheet | Finding]:
    joins = Joins(case, book)
    yield from Charges(case, book).sheets()
    yield from deferral_sheets(joins)
    yield from procedure_sheets(joins)
