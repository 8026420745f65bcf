"""Each corrected row beside the one that it replaces."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

import polars as pl
from attrs import evolve

from dassa.engine.case.case import Case
from dassa.engine.case.layout import Displaces
from dassa.engine.case.read import frames_of
from dassa.engine.case.store import Store, stacked
from dassa.explain.disputes.dossier import Correction
from dassa.explain.disputes.records import RECORDS
from dassa.rules.language.interpret import Facts
from dassa.rules.language.values import IRISH_TIME, digits
from dassa.rules.problems import InputError, Problem


def _cell(value: object) -> str:
    if isinstance(value, dt.datetime):
        return value.astimezone(IRISH_TIME).isoformat(" ")
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "empty" if value is None else digits(value) if isinstance(value, Decimal) else str(value)


def parties_of(case: Case) -> dict[str, str]:
    """Each unit's party, in a market that has a table of them."""
    known = "units" in case.layout.tables and "party" in case.layout.columns("units")
    return dict(case.store.get("units").select("unit", "party").drop_nulls().iter_rows()) if known else {}


def _stands_for(new: Facts, rows: Sequence[Facts], displaces: Displaces) -> Sequence[Facts]:
    if displaces.overlapping:
        start, end = displaces.overlapping

        def starts_by_the_end(first: Facts, second: Facts) -> bool:
            return (first[start] or dt.date.min) <= (second[end] or dt.date.max)

        rows = [row for row in rows if starts_by_the_end(row, new) and starts_by_the_end(new, row)]
    return [row for row in rows if all(row[name] == new[name] for name in displaces.preferring)] or rows


def _displaced(corrected: Case, original: Case, table: str, displaces: Displaces) -> pl.DataFrame:
    shared, key = displaces.same, original.layout.tables[table].key
    new, number = corrected.changes.added[table], f"{table}_row"
    old, kept = (
        stacked([part.join(new, on=shared, how="semi") for part in frames_of(case, table)])
        for case in (original, corrected)
    )
    kept = kept.filter(pl.col(number) > 0)
    numbers = [
        each[number]
        for row in new.join(old, on=key, how="anti", nulls_equal=True).iter_rows(named=True)
        for each in _stands_for(row, kept.filter(**{name: row[name] for name in shared}).to_dicts(), displaces)
    ]
    return kept.filter(pl.col(number).is_in(numbers)).sort(number)


def without_displaced(original: Case, corrected: Case) -> Case:
    """Where its table says so, a corrected row replaces old ones even though its key differs, or both would count."""
    changes = corrected.changes
    found = {
        name: _displaced(corrected, original, name, table.displaces)
        for name, table in original.layout.tables.items()
        if table.displaces and name in changes.added
    }
    gone = {name: rows for name, rows in found.items() if rows.height}
    kept = {
        name: [
            each.join(rows, on=f"{name}_row", how="anti", maintain_order="left") for each in frames_of(corrected, name)
        ]
        for name, rows in gone.items()
    }
    removed = {name: stacked([changes.removed.get(name, rows.clear()), rows]) for name, rows in gone.items()}
    return evolve(with_tables(corrected, kept), changes=evolve(changes, removed=changes.removed | removed))


def with_tables(case: Case, tables: Mapping[str, Iterable[pl.DataFrame] | None]) -> Case:
    """The case with these tables in place of its own. None takes one away."""
    if not tables:
        return case
    store = Store({name: case.store.get(name).clear() for name in case.layout.tables})
    for name in case.layout.tables:
        for frame in (tables[name] or ()) if name in tables else frames_of(case, name):
            store.add(name, frame)
    files = {name: label for name, label in case.files.items() if tables.get(name, ()) is not None}
    return evolve(case, store=store, files=files)


def only_of_inputs(original: Case, corrected: Case) -> tuple[Case, list[str]]:
    """Without the corrections to results, and to the records of when things happened, whose tables are returned."""
    changes = corrected.changes
    names = [name for name in changes.added | changes.removed if name in RECORDS or original.layout.tables[name].stage]
    added, removed = (
        {n: rows for n, rows in each.items() if n not in names} for each in (changes.added, changes.removed)
    )
    case = with_tables(
        corrected, {name: frames_of(original, name) if name in original.files else None for name in names}
    )
    return evolve(case, changes=evolve(changes, added=added, removed=removed), known_units=original.known_units), names


def _replaced_together(original: Case, table: str, new: pl.DataFrame, parties: dict[str, str]) -> Iterator[Correction]:
    """The rows that a table with repeats loses and gains."""
    key, columns = original.layout.tables[table].key, list(original.layout.columns(table))
    old = (part.join(new, on=key, how="semi", maintain_order="left") for part in frames_of(original, table))
    before = Counter(row for part in old for row in part.select(columns).iter_rows())
    after = Counter(new.select(columns).iter_rows())
    for verb, rows in (("removed", before - after), ("added", after - before)):
        for row in (dict(zip(columns, cells, strict=True)) for cells in rows.elements()):
            cells = (f"{name} {_cell(cell)}" for name, cell in row.items() if name not in key and cell is not None)
            yield Correction(
                table=table,
                row=", ".join(f"{name} {_cell(row[name])}" for name in key),
                change=f"{verb}: {', '.join(cells)}",
                party=parties.get(row.get("unit", "")),
            )


def corrections_made(original: Case, corrected: Case) -> Iterator[Correction]:
    """Raises InputError where a row to be removed is not in the case."""
    parties = parties_of(original)
    for removing, frames in ((False, corrected.changes.added), (True, corrected.changes.removed)):
        for table, frame in frames.items():
            key, columns = original.layout.tables[table].key, original.layout.columns(table)
            if original.layout.tables[table].repeats:
                if removing:
                    hint = f"give in the corrections every row that should stand for its {', '.join(key)}"
                    raise InputError([Problem(f"the removals from {table}", "these rows cannot be told apart", hint)])
                yield from _replaced_together(original, table, frame, parties)
                continue
            earlier = {
                tuple(row[name] for name in key): row
                for part in frames_of(original, table)
                for row in part.join(frame, on=key, how="semi", nulls_equal=True).iter_rows(named=True)
            }
            for row in frame.iter_rows(named=True):
                old = earlier.get(tuple(row[name] for name in key))
                others = [name for name in columns if name not in key]
                if removing and old is None:
                    cause, hint = "the case has no such row", f"a row is found by its {', '.join(key)}"
                    file, number = corrected.origins.place(table, row[f"{table}_row"], f"the removals from {table}")
                    raise InputError([Problem(file, cause, hint, number)])
                if old is None:
                    change = "added: " + ", ".join(f"{n} {_cell(row[n])}" for n in others if row[n] is not None)
                else:
                    changes = (f"{n} from {_cell(old[n])} to {_cell(row[n])}" for n in others if old[n] != row[n])
                    change = "removed" if removing else "; ".join(changes) or "the same as in the case"
                owners = {parties.get(each.get("unit", "")) for each in (row, old) if each}
                yield Correction(
                    table=table,
                    row=", ".join(f"{name} {_cell(row[name])}" for name in key if row[name] is not None),
                    change=change,
                    party=owners.pop() if len(owners) == 1 else None,
                )
