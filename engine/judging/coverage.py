"""How many rows of each published table were checked, counted from what the checks compared."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from dassa.engine.case.case import DAY, PLACE, Case, Selection
from dassa.engine.case.layout import Table
from dassa.engine.case.origins import number_of, part_and_row, part_of
from dassa.engine.case.read import frames_of
from dassa.engine.judging.compared import Compared
from dassa.engine.judging.findings import Finding, Record
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.naming import listed
from dassa.rules.book import Rulebook
from dassa.rules.problems import quoted

RULE = "audit.published-in-full"


class TableCoverage(Record):
    table: str
    rows: int
    checked: int
    unchecked: int


def count_coverage(
    case: Case,
    book: Rulebook,
    selection: Selection,
    days: Sequence[dt.date],
    compared: Compared,
    found: Sequence[Finding],
) -> tuple[tuple[TableCoverage, ...], list[Finding]]:
    """Each table's counts, and a finding on the rows that nothing compared and that no other finding accounts for."""
    coverage, findings = [], []
    grave = [each for each in found if each.severity != "note"]
    for name in case.published:
        table = case.layout.tables[name]
        rows = pl.concat(_selected(case, name, selection, days, compared.rows(table.stage, name)))
        checked = rows.filter("compared", ~pl.col("row").is_in(_in_doubt(rows, name, table, grave).implode())).height
        coverage.append(TableCoverage(table=name, rows=rows.height, checked=checked, unchecked=rows.height - checked))
        passed_over = rows.filter(~pl.col("compared"))
        passed_over = passed_over.filter(~pl.col("row").is_in(_accounted_for(passed_over, table, grave).implode()))
        by_file = passed_over.sort("row").with_columns(part=part_of(pl.col("row")))
        for (day, blank, _), own in by_file.partition_by(DAY, "blank", "part", as_dict=True).items():
            place = {column: own[column][0] for column in PLACE if column in own and own[column].n_unique() == 1}
            what = "no figure to check" if blank else "nothing in the case to be checked against"
            file, numbers = case.place(name, own["row"][0])[0], (str(part_and_row(each)[1]) for each in own["row"])
            message = f"{file} has {what} in row{'s' * (own.height > 1)} {listed(numbers)}"
            judge = Judge(book.on(day or min(days, default=dt.date.max)))
            findings.append(
                judge.remark("unchecked", table.stage, RULE, None, message, reference=name, **place).finding
            )
    return tuple(coverage), findings


def unknown_material(case: Case, book: Rulebook) -> list[Finding]:
    """What the case holds and the reader could not take, or could not be sure of."""
    judge = Judge(book.on(dt.date.max))
    causes = [
        ("case", f"the published table {quoted(label)} is not one that is known") for label in case.unknown_published
    ]
    return [judge.remark("unchecked", stage, RULE, None, said).finding for stage, said in (*causes, *case.doubts)]


def _selected(
    case: Case, name: str, selection: Selection, days: Sequence[dt.date], compared: pl.Series
) -> Iterator[pl.DataFrame]:
    """The place and key of each selected row, whether it was compared, and whether it is blank."""
    key, columns = case.layout.tables[name].key, case.layout.columns(name)
    figures = (pl.col(each).is_null() for each in columns if each not in (*key, *PLACE))
    blank = pl.all_horizontal(*figures, bool(columns.keys() - {*key, *PLACE}))
    for frame in frames_of(case, name):
        named = [each for each in dict.fromkeys((*PLACE, "unit", *key)) if each in frame.columns]
        texts = [each for each in named if each in PLACE or each == "month" or frame.schema[each] == pl.String]
        rows = selection.apply(frame).select(
            *texts,
            *([] if DAY in texts else [pl.repeat(None, pl.len(), dtype=pl.Date).alias(DAY)]),
            row=f"{name}_row",
            blank=blank & pl.col(f"{name}_row").is_not_null(),
        )
        rows = rows.with_columns(compared=pl.col("row").is_in(compared.implode()))
        if str(selection) and not case.store.is_daily(name):
            # A row of no one day is selected if it was looked at, or is of a month that was.
            months = pl.col("month").is_in([day.replace(day=1) for day in days]) if "month" in texts else False
            rows = rows.filter(pl.col("compared") | months)
        yield rows


def _at(rows: pl.DataFrame, places: Sequence[dict[str, Any]]) -> pl.Series:
    """The numbers of the rows that agree with any of these places."""
    by_columns: dict[tuple[str, ...], set[tuple[Any, ...]]] = defaultdict(set)
    for place in places if rows.height else ():
        by_columns[tuple(place)].add(tuple(place.values()))
    found = [rows.clear()]
    for columns, values in by_columns.items():
        wanted = pl.DataFrame(list(values), schema=rows.select(columns).schema, orient="row") if columns else None
        found.append(rows if wanted is None else rows.join(wanted, on=columns, how="semi"))
    return pl.concat(found)["row"]


def _place(finding: Finding, *more: str) -> dict[str, Any]:
    return {name: value for name in (*PLACE, *more) if (value := getattr(finding, name)) is not None}


def _in_doubt(rows: pl.DataFrame, name: str, table: Table, findings: Sequence[Finding]) -> pl.Series:
    """Rows that some check passed, though another that bears on them could not be made."""
    places = []
    names = [each for each in table.key if each not in (*PLACE, "unit") and rows.schema.get(each) == pl.String]
    for each in findings:
        place = _place(each, "unit")
        if each.severity == "unchecked" and table.stage in (each.stage, *each.also_unchecked):
            if each.reference is None or each.stage != table.stage:
                places += [place] * bool(place)
            else:
                places += [{**place, column: each.reference} for column in names]
            lines = (line for line in each.derivation if line.depth == 1 and line.table == name)
            places += [{"row": line.row and number_of(line.part, line.row)} for line in lines]
    return _at(rows, [place for place in places if place.keys() <= {*rows.columns}])


def _accounted_for(rows: pl.DataFrame, table: Table, findings: Sequence[Finding]) -> pl.Series:
    """A fault in a place may rightly keep its other figures from being compared."""
    dated = {name for name in PLACE if name in rows and rows[name].null_count() < rows.height}
    places = ((each, {name: value for name, value in _place(each).items() if name in dated}) for each in findings)
    stage_wide = (table.stage, "case")
    return _at(
        rows,
        [
            place
            for each, place in places
            if DAY in place or (each.stage in stage_wide and (place or each.severity == "unchecked" or not dated))
        ],
    )
