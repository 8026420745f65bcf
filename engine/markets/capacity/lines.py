"""The figures of settlement: each payment, obligation and difference charge."""

from __future__ import annotations

import datetime as dt
from typing import NamedTuple

from dassa.engine.case.case import Case
from dassa.engine.judging.judge import Origins, OriginsOf
from dassa.engine.judging.worksheet import Worksheet
from dassa.rules.language.interpret import Facts

PAYMENTS, OBLIGATIONS, CHARGES = "published_capacity_payments", "published_obligations", "published_difference_charges"
# Each kind of line, with its published table and the result that it is worked out to.
LINES = {
    "payment": (PAYMENTS, "due_eur"),
    "obligation": (OBLIGATIONS, "obligation_mwh"),
    "delivered": (CHARGES, "due_eur"),
    "undelivered": (CHARGES, "due_eur"),
}


class Line(NamedTuple):
    """One figure of settlement. `subject` works it out, and `published_<subject>` checks it."""

    subject: str
    day: dt.date
    facts: Facts
    origins: Origins | OriginsOf

    def sheet(self, case: Case) -> Worksheet:
        table, result = LINES[self.subject]
        subject = f"published_{self.subject}" if table in case.files else self.subject
        working = self.origins
        return Worksheet(
            subject, self.day, [self.facts], working if callable(working) else lambda _: working, (result,)
        )
