"""Reads a whole case, and refuses it with every problem listed if it cannot be used."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Literal

import polars as pl
from attrs import evolve

from dassa.engine.case.calendar import periods_in
from dassa.engine.case.case import DAY, PLACE, Case, Focus
from dassa.engine.case.corrections import Changes, Corrections
from dassa.engine.case.layout import Layout, load_layout, squashed
from dassa.engine.case.problems import Problems
from dassa.engine.case.semopx import take_results
from dassa.engine.case.sources import TABLE_SUFFIXES, UNREADABLE, Source, find_sources, unreadable
from dassa.engine.case.store import Store, stacked
from dassa.engine.case.table import TableReader
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.parameters import COMMAND_LINE, Override
from dassa.rules.problems import InputError, Problem, quoted

CaseCheck = Callable[[Case, Rulebook, Problems], None]


def read_case(
    path: Path,
    book: Rulebook,
    settings: Mapping[str, str],
    check: CaseCheck,
    *,
    published: bool = True,
    corrections: Corrections | None = None,
    focus: Focus | None = None,
) -> tuple[Case, Rulebook]:
    """The case, and the rulebook with the case's overrides and then `settings` put on it."""
    layout, problems = load_layout(book.market), Problems()
    reader = TableReader(layout, book.lists, problems)
    reader.neighbours = take_results(find_sources(path), book, reader)
    found = [each for each in reader.neighbours if published or not squashed(each.stem).startswith("published")]
    sources, unknown_published = _match(found, layout, reader)
    # A case of records alone, such as a dated log, needs none of the auction's tables.
    audited = [table for name, table in layout.tables.items() if name in sources and (table.stage or table.alone)]
    without_auctions = audited and all(table.alone for table in audited)
    for name, table in layout.tables.items():
        if table.needed and name not in sources and not without_auctions:
            hint = f"add {name}.csv or fill in its sheet, with the columns {', '.join(layout.columns(name))}"
            problems.extend([Problem(path.name or str(path), f"the table `{name}` is missing", hint)])

    changes = read_changes(corrections, reader) if corrections else Changes()
    store = _fill(reader, sources, changes, focus)
    files = {name: name for name in changes.added} | {name: source.label for name, source in sources.items()}
    hashes = changes.hashes | reader.hashes
    for source in {source.file: source for source in sources.values()}.values():
        try:
            hashes[source.file] = source.sha256()
        except UNREADABLE as error:
            problems.extend([unreadable(source.label, error)])
    remarks, figures = tuple(reader.remarks), tuple(reader.unknown_figures)
    case = Case(path.resolve(), layout, store, files, hashes, remarks, unknown_published, changes, figures)
    case = evolve(case, rough_times=reader.rough_times)
    reader.compare_files()
    for name in files:
        _check_keys(case, name, problems)
    overrides = list(_overrides(case, book, settings, problems))
    book = book.with_case_terms(each for each in overrides if each.name not in settings)
    book = book.overridden(each for each in overrides if each.origin == COMMAND_LINE)
    _check_periods(case, book, problems)
    check(case, book, problems)
    problems.raise_any()
    return case, book


def _match(found: list[Source], layout: Layout, reader: TableReader) -> tuple[dict[str, Source], tuple[str, ...]]:
    names = {squashed(name): name for name in layout.tables}
    sources: dict[str, Source] = {}
    unknown_published = []
    for source in found:
        stem = squashed(source.stem)
        name = names.get(stem)
        if name and source.suffix not in TABLE_SUFFIXES:
            cause = f"a table cannot be read from a {quoted(source.suffix)} file"
            reader.problems.extend([Problem(source.label, cause, "save it as .csv, .xlsx or .parquet")])
        elif name in sources:
            cause = f"the table `{name}` is also in {sources[name].label}"
            reader.problems.extend([Problem(source.label, cause, "keep one")])
        elif name:
            sources[name] = source
        elif stem.startswith("published"):
            unknown_published.append(source.label)
        elif source.suffix in TABLE_SUFFIXES:
            absent = names.keys() - {squashed(each.stem) for each in found}
            # Ignoring a misnamed table of happenings would mean that none happened.
            if close := get_close_matches(stem, sorted(absent), n=1, cutoff=0.88):
                cause = f"this is nearly the name of the table `{names[close[0]]}`, which the case lacks"
                reader.problems.extend([Problem(source.label, cause, "rename it, or move it out of the case")])
            reader.remarks[f"{source.label} is not a known table, and was ignored"] = None
    return {name: sources[name] for name in layout.tables if name in sources}, tuple(unknown_published)


def read_changes(corrections: Corrections, reader: TableReader) -> Changes:
    changes = Changes()
    for folder, frames in ((corrections.rows, changes.added), (corrections.removals, changes.removed)):
        found = [evolve(each, file=f"{folder.name}/{each.file}") for each in find_sources(folder)] if folder else []
        sources, _ = _match(found, reader.layout, reader)
        # Elsewhere a stray file is ignored. Here that would lose a party's claim.
        strays = [each.label for each in found if each.suffix in TABLE_SUFFIXES and each not in sources.values()]
        for label in strays or ([str(folder)] if folder and not sources else []):
            reader.problems.extend([Problem(label, "no known table is here", "name each file after its table")])
        for name, source in sources.items():
            frames[name] = stacked([reader.empty(name), *reader.read(name, source)])
            with suppress(*UNREADABLE):
                changes.hashes[source.file] = source.sha256()
    return changes


def _fill(reader: TableReader, sources: Mapping[str, Source], changes: Changes, focus: Focus | None) -> Store:
    """A table that belongs to another takes its auction from it, so that it is cut up with the rest."""
    tables = reader.layout.tables
    parents = {table.belongs_to for table in tables.values()} - {""}
    places = {name: [_places(reader.layout, name, reader.empty(name))] for name in parents}

    def placed(name: str, frame: pl.DataFrame) -> pl.DataFrame:
        if not (parent := tables[name].belongs_to):
            return frame
        link = tables[parent].key[0]
        if len(places[parent]) > 1:
            places[parent] = [pl.concat(places[parent]).unique(link, keep="first", maintain_order=True)]
        how: Literal["inner", "left"] = "inner" if focus else "left"
        return frame.join(places[parent][0].drop(f"{parent}_row"), on=link, how=how, maintain_order="left")

    store = Store({name: placed(name, reader.empty(name)) for name in tables})
    # A focus chooses bids by what the other tables hold.
    for name in sorted(
        {*sources, *changes.added}, key=lambda name: (bool(tables[name].belongs_to), name == "bids", name)
    ):
        source, dated = sources.get(name), store.is_daily(name)
        keep = partial(focus.rows, name, read=store, given=sources) if focus and dated else None
        for frame in changes.applied(name, tables[name].key, reader.read(name, source, keep) if source else ()):
            store.add(name, placed(name, frame))
            if name in parents:
                places[name].append(_places(reader.layout, name, frame))
        if name in parents:
            _check_one_day(
                source.label if source else name, name, tables[name].key[0], pl.concat(places[name]), reader.problems
            )
    return store


def _places(layout: Layout, table: str, frame: pl.DataFrame) -> pl.DataFrame:
    link = layout.tables[table].key[0]
    return frame.select(link, *PLACE, f"{table}_row").unique([link, DAY], keep="first", maintain_order=True)


def _check_one_day(label: str, table: str, link: str, places: pl.DataFrame, problems: Problems) -> None:
    row = f"{table}_row"
    firsts = places.with_columns(first=pl.col(row).first().over(link), first_day=pl.col(DAY).first().over(link))
    problems.add_rows(
        label,
        link,
        firsts.filter(pl.col(DAY) != pl.col("first_day")),
        row,
        lambda each: (
            f"{quoted(each[link])} is also used for another trading day, in row {each['first']}",
            "give each its own reference",
        ),
    )


def frames_of(case: Case, table: str) -> Iterator[pl.DataFrame]:
    """A table's rows, a trading day at a time."""
    for day in (None, *case.store.days(table)):
        yield case.store.get(table, day)


def _check_keys(case: Case, table: str, problems: Problems) -> None:
    key, row = list(case.layout.tables[table].key), f"{table}_row"
    for frame in frames_of(case, table) if key and not case.layout.tables[table].repeats else ():
        repeats = frame.filter(frame.select(key).is_duplicated()).with_columns(first=pl.col(row).min().over(key))
        problems.add_rows(
            case.files[table],
            ", ".join(key),
            repeats.filter(pl.col(row) != pl.col("first")),
            row,
            lambda each: (
                f"this repeats row {each['first']}: {', '.join(quoted(each[n]) for n in key if each[n] is not None)}",
                "keep the right one and delete the other",
            ),
        )


def _check_periods(case: Case, book: Rulebook, problems: Problems) -> None:
    """A market that uses periods has the parameters `day_starts` and `period_hours`."""
    for table in (name for name in case.files if "period" in case.layout.tables[name].groups):
        for day in case.store.days(table):
            last = periods_in(day, book.on(day))
            absent = case.store.get(table, day).filter(~pl.col("period").is_between(1, last))
            problems.add_rows(case.files[table], "period", absent, f"{table}_row", partial(_no_such_period, last))


def _no_such_period(last: int, row: Mapping[str, object]) -> tuple[str, str]:
    return f"{row[DAY]} has no period {row['period']}", f"its periods run from 1 to {last}"


def _overrides(case: Case, book: Rulebook, settings: Mapping[str, str], problems: Problems) -> Iterator[Override]:
    label = case.files.get("parameters", "")
    rows = case.store.get("parameters").select("name", "value", "parameters_row").rows()
    given: list[tuple[str, str, str, int | None]] = [(label, name, text, row) for name, text, row in rows]
    given += [(COMMAND_LINE, name, text, None) for name, text in settings.items()]
    for origin, name, text, row in given:
        try:
            book.check_override(name, text)
        except LanguageError as error:
            column = "" if row is None else "name" if quoted(name) in error.cause else "value"
            place = origin if row else f"--set {name}"
            problems.extend([Problem(place, error.cause, error.hint, row, column)])
        else:
            yield Override(name, text, origin)


def with_settings(book: Rulebook, settings: Mapping[str, str]) -> Rulebook:
    """The rulebook under `--set`, where there is no case."""
    problems = []
    for name, text in settings.items():
        try:
            book.check_override(name, text)
        except LanguageError as error:
            problems.append(Problem(f"--set {name}", error.cause, error.hint))
    if problems:
        raise InputError(problems)
    return book.overridden(Override(name, text, COMMAND_LINE) for name, text in settings.items())
