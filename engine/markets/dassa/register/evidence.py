"""The records on which a register entry rests: the unit's eligibility, its capability and its test reports."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator, Mapping, Sequence

import polars as pl

from dassa.engine.markets.dassa.keys import ENTRY
from dassa.engine.markets.dassa.register.entries import Entry
from dassa.rules.language.interpret import Facts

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

    def _of(self, table: str, entry: Entry) -> Sequence[Facts]:
        key = entry["unit"] if table == "unit_eligibility" else (entry["unit"], entry["service"], entry["direction"])
        return self._rows.get(table, {}).get(key, [])

    def eligibility(self, row: Facts, services: Collection[str] | None) -> Facts:
        """The facts of `eligibility`, for a unit that is qualified for these services, if they are known."""
        unit = self._units.get(row["unit"], {})
        facts = {**row, "technology": unit.get("technology"), "units_row": unit.get("units_row")}
        if services is not None:
            facts |= {f"gives_{each.lower()}": each in services for each in self._services}
            facts["qualified"] = bool(services)
        return facts

    def capability(self, entry: Entry) -> Facts:
        """The unit's tested capability for the product that is nearest to the entry's quality; empty if none."""

        def distance(row: Facts) -> tuple[bool, bool, int]:
            slower = (row["ffr_category"] or 0) - (entry["ffr_category"] or 0)
            return row["response"] != entry["response"], slower > 0, abs(slower)

        return min(self._of("capabilities", entry), key=distance, default={})

    def entry(self, entry: Entry) -> Facts:
        """The facts of `evidenced_entry`."""
        tested = self.capability(entry)
        return {
            **_registered(entry),
            "has_capability": bool(tested) if "capabilities" in self._rows else None,
            "tested_response": tested.get("response"),
            "tested_category": tested.get("ffr_category"),
            "capabilities_row": tested.get("capabilities_row"),
        }

    def reports(self, entry: Entry) -> list[Facts]:
        return sorted(self._of("test_reports", entry), key=lambda report: report["approved_on"])

    def report_on(self, entry: Entry, day: dt.date) -> Facts:
        """The report that stands on that day, or else the first to come; empty if there is none."""
        reports = self.reports(entry)
        return next((each for each in reversed(reports) if each["approved_on"] <= day), reports[0] if reports else {})

    def tested(self, entry: Entry, report: Facts) -> Facts:
        """The facts of `tested_entry`."""
        return {**report, **_registered(entry), "paired": bool(report)}

    def behind(self, entry: Entry, day: dt.date) -> Iterator[tuple[str, Facts]]:
        """Each subject that must hold for the entry to count on that day, with its facts."""
        if "unit_eligibility" in self._rows:
            row = next(iter(self._of("unit_eligibility", entry)), {"unit": entry["unit"]})
            yield "eligibility", self.eligibility(row, [entry["service"]])
        yield "evidenced_entry", self.entry(entry)
        if tested := self.capability(entry):
            yield "capability", tested
        if "test_reports" in self._rows:
            # Too great a volume limits the unit to what was tested, and does not shut it out.
            facts = self.tested(entry, self.report_on(entry, day))
            yield "tested_entry", {**facts, "valid_from": day, "qualified_mw": 0}


def _registered(entry: Facts) -> Facts:
    facts = {name: entry[name] for name in (*ENTRY, "qualified_mw", "valid_from", "valid_to", "qualifications_row")}
    return facts | {"registered_response": entry["response"], "registered_category": entry["ffr_category"]}
