"""The records on which a register entry rests: the unit's eligibility, its capability and its test reports."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import polars as pl

from dassa.engine.markets.dassa.keys import ENTRY

Row = dict[str, Any]
EVIDENCE = ("unit_eligibility", "capabilities", "test_reports")


class Evidence:
    """`frames` holds those of the `EVIDENCE` tables that the case gives."""

    def __init__(self, frames: Mapping[str, pl.DataFrame], units: pl.DataFrame, services: Collection[str]) -> None:
        self._rows = {
            name: frame.rows_by_key(["unit"] if name == "unit_eligibility" else ENTRY, named=True, include_key=True)
            for name, frame in frames.items()
        }
        self._units = {row["unit"]: row for row in units.iter_rows(named=True)}
        self._services = services

    def _of(self, table: str, entry: Row) -> list[Row]:
        key = entry["unit"] if table == "unit_eligibility" else tuple(entry[name] for name in ENTRY)
        return self._rows.get(table, {}).get(key, [])

    def eligibility(self, row: Row, services: Collection[str] | None) -> Row:
        """The facts of `eligibility`, for a unit that is qualified for these services, if they are known."""
        unit = self._units.get(row["unit"], {})
        facts = {**row, "technology": unit.get("technology"), "units_row": unit.get("units_row")}
        if services is None:
            return facts
        return (
            facts
            | {f"gives_{each.lower()}": each in services for each in self._services}
            | {"qualified": bool(services)}
        )

    def capability(self, entry: Row) -> Row:
        """The unit's tested capability for the product that is nearest to the entry's quality; empty if none."""

        def distance(row: Row) -> tuple[bool, bool, int]:
            slower = (row["ffr_category"] or 0) - (entry["ffr_category"] or 0)
            return row["response"] != entry["response"], slower > 0, abs(slower)

        return min(self._of("capabilities", entry), key=distance, default={})

    def entry(self, entry: Row) -> Row:
        """The facts of `evidenced_entry`."""
        tested = self.capability(entry)
        return _registered(entry) | {
            "has_capability": bool(tested) if "capabilities" in self._rows else None,
            "tested_response": tested.get("response"),
            "tested_category": tested.get("ffr_category"),
            "capabilities_row": tested.get("capabilities_row"),
        }

    def reports(self, entry: Row) -> list[Row]:
        return sorted(self._of("test_reports", entry), key=lambda report: report["approved_on"])

    def report_on(self, entry: Row, day: dt.date) -> Row:
        """The report that stands on that day, or else the first to come; empty if there is none."""
        reports = self.reports(entry)
        return next((each for each in reversed(reports) if each["approved_on"] <= day), reports[0] if reports else {})

    def tested(self, entry: Row, report: Row) -> Row:
        """The facts of `tested_entry`."""
        return {**report, **_registered(entry), "paired": bool(report)}

    def behind(self, entry: Row, day: dt.date) -> Iterator[tuple[str, Row]]:
        """Each subject that must hold for the entry to count on that day, with its facts."""
        if "unit_eligibility" in self._rows:
            row = next(iter(self._of("unit_eligibility", entry)), {"unit": entry["unit"]})
            yield "eligibility", self.eligibility(row, [entry["service"]])
        yield "evidenced_entry", self.entry(entry)
        if tested := self.capability(entry):
            yield "capability", tested
        if "test_reports" in self._rows:
            # Too great a volume limits the unit to what was tested, and does not shut it out.
            yield (
                "tested_entry",
                self.tested({**entry, "valid_from": day, "qualified_mw": 0}, self.report_on(entry, day)),
            )


def _registered(entry: Row) -> Row:
    facts = {name: entry[name] for name in (*ENTRY, "qualified_mw", "valid_from", "valid_to", "qualifications_row")}
    return facts | {"registered_response": entry["response"], "registered_category": entry["ffr_category"]}
