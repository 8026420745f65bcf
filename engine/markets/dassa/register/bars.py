"""The times in which each unit is barred, from the table of bars and from the dated log."""

from __future__ import annotations

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Collection, Iterator

import polars as pl
from attrs import frozen

from dassa.engine.case.case import Tables
from dassa.rules.language.values import IRISH_TIME

# The events of the log that bar a unit. An order is logged when it is issued, and takes effect when it says.
BARRING_EVENTS = {
    "deregistration_effective": "deregistered",
    "termination_effective": "terminated",
    "termination_ordered": "terminated",
    "suspension_ordered": "suspended",
}
_ADMISSION_EVENTS = ["accession_effective", "party_accepted", "qualification_refused"]
_LONG_AGO = dt.date(2000, 1, 1)


@frozen
class Bar:
    """One that is not `sure` may or may not have been in force."""

    kind: str
    starts: dt.datetime
    ends: dt.datetime | None
    words: str
    table: str
    row: int
    sure: bool = True

    def touches(self, first: dt.datetime, last: dt.datetime) -> bool:
        return self.starts <= last and (self.ends is None or first < self.ends)


def bars_by_unit(tables: Tables) -> dict[str, list[Bar]]:
    """A bar names a unit, or a party and so all of its units. The sure come first, and a suspension after others."""
    units: dict[str, list[str]] = defaultdict(list)
    parties = dict(tables["units"].select("unit", "party").iter_rows())
    for unit, party in parties.items():
        for name in {unit, party}:
            units[name].append(unit)
    bars: dict[str, list[Bar]] = defaultdict(list)
    for row in tables["bars"].iter_rows(named=True):
        since = row["starts_at"].astimezone(IRISH_TIME)
        words = f"{row['matter']} is barred ({row['bar'].replace('_', ' ')}) from {since:%Y-%m-%d %H:%M}"
        for unit in units.get(row["matter"], ()):
            bars[unit].append(Bar(row["bar"], row["starts_at"], row["ends_at"], words, "bars", row["bars_row"]))
    for unit, bar in [*_logged(tables, units, parties, bars), *_not_admitted(tables, units, parties)]:
        bars[unit].append(bar)
    return {
        unit: sorted(own, key=lambda bar: (not bar.sure, bar.kind == "suspended", bar.starts, bar.words))
        for unit, own in bars.items()
    }


def _logged(
    tables: Tables, units: dict[str, list[str]], parties: dict[str, str], listed: dict[str, list[Bar]]
) -> Iterator[tuple[str, Bar]]:
    rows = [row for row in tables["procedure_log"].iter_rows(named=True) if row["event"] in BARRING_EVENTS]
    dated = {row["matter"] for row in rows if row["event"] == "termination_effective"}
    for row in rows:
        event, date, kind = row["event"], row["date"], BARRING_EVENTS[row["event"]]
        if event == "termination_ordered" and row["matter"] in dated:
            continue
        names = _about(row["matter"], units, parties)
        named = [unit for name in names for unit in units[name]]
        which_known = event != "deregistration_effective" or len(named) == len(names)
        starts = _midnight(date + dt.timedelta(days=event == "termination_ordered"))
        words = f"the log of {row['matter']} has {event} on {date}"
        for unit in named:
            # `bars` gives the very time, so it prevails.
            begun = [bar.starts.astimezone(IRISH_TIME).date() for bar in listed.get(unit, ()) if bar.kind == kind]
            if date in begun or (event.endswith("_ordered") and any(day > date for day in begun)):
                continue
            ends = _readmitted(tables, unit, parties[unit], kind, date)
            sure = which_known and event != "suspension_ordered"
            yield unit, Bar(kind, starts, ends, words, "procedure_log", row["procedure_log_row"], sure)


def _not_admitted(tables: Tables, units: dict[str, list[str]], parties: dict[str, str]) -> Iterator[tuple[str, Bar]]:
    """Before a party's first admission, or after a unit's refusal. Neither is sure: the log may not show them all."""
    seen = set()
    rows = tables["procedure_log"].filter(pl.col("event").is_in(_ADMISSION_EVENTS)).sort("date", "matter")
    for matter, event, date, row in rows.select("matter", "event", "date", "procedure_log_row").iter_rows():
        for unit in (unit for name in _about(matter, units, parties) for unit in units[name]):
            if event == "qualification_refused":
                starts, ends = _midnight(date), _readmitted(tables, unit, parties[unit], "deregistered", date)
                settled = all(tables["qualifications"].filter(unit=unit)["valid_from"])
            else:
                starts, ends = _midnight(_LONG_AGO), _midnight(date)
                earlier = tables["party_register"].filter(pl.col("effective_on") < date, matter=parties[unit])
                settled = (unit, event) in seen or not earlier.is_empty()
                seen.add((unit, event))
            if not settled:
                words = f"the log of {matter} has {event} on {date}"
                yield unit, Bar("deregistered", starts, ends, words, "procedure_log", row, sure=False)


def _about(matter: str, units: Collection[str], parties: dict[str, str]) -> list[str]:
    """Where a matter names a unit and its party, it is about that unit."""
    names = names_in(matter, units)
    return [name for name in names if name in parties] or names


def names_in(matter: str, names: Collection[str]) -> list[str]:
    """The units and parties that a matter's title names, as whole words."""
    if matter in names or not names:
        return [matter] if names else []
    choices = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return sorted(set(re.findall(rf"(?<!\w)(?:{choices})(?!\w)", matter)))


def _readmitted(tables: Tables, unit: str, party: str, kind: str, since: dt.date) -> dt.datetime | None:
    """A later registration of the party, or qualification of the unit, ends what the log shows."""
    if kind == "deregistered":
        dates = tables["qualifications"].filter(unit=unit)["valid_from"]
    else:
        dates = tables["party_register"].filter(matter=party)["effective_on"]
    return min((_midnight(date) for date in dates.drop_nulls() if date > since), default=None)


def _midnight(date: dt.date) -> dt.datetime:
    return dt.datetime.combine(date, dt.time(), IRISH_TIME).astimezone(dt.UTC)
