"""Reads a whole case, and refuses it with every problem listed if it cannot be used."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Literal

import polars as pl
from attrs import evolve

from dassa.engine.case.aside import set_aside
from dassa.engine.case.calendar import periods_in
from dassa.engine.case.case import DAY, PLACE, Case, Focus
from dassa.engine.case.corrections import Changes, Corrections
from dassa.engine.case.layout import Layout, load_layout, squashed
from dassa.engine.case.mapping import Mapping as Plan
from dassa.engine.case.mapping import load_mapping
from dassa.engine.case.mapping_reader import MappedReader
from dassa.engine.case.origins import part_and_row, part_of, row_named
from dassa.engine.case.problems import Problems
from dassa.engine.case.references import References, homes
from dassa.engine.case.semopx import Results, take_results
from dassa.engine.case.sorting import Sorted, in_groups, is_published, sort_sources, together, with_sheets_named
from dassa.engine.case.sources import UNREADABLE, Source, find_sources, unreadable
from dassa.engine.case.store import Store, stacked
from dassa.engine.case.table import Blocks, Keep, TableReader
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.parameters import COMMAND_LINE, Override
from dassa.rules.problems import InputError, Problem, quoted

CaseCheck = Callable[[Case, Rulebook, Problems], None]
Sources = Mapping[str, list[Source]]


def read_case(
    path: Path,
    book: Rulebook,
    settings: Mapping[str, str],
    check: CaseCheck,
    *,
    published: bool = True,
    corrections: Corrections | None = None,
    focus: Focus | None = None,
    mapping: Path | None = None,
) -> tuple[Case, Rulebook]:
    """The case, and the rulebook with the case's overrides and then `settings` put on it."""
    layout, problems = load_layout(book.market), Problems()
    reader = TableReader(layout, book.lists, problems)
    found = _own_sources(path, corrections.within(path) if corrections else (), reader)
    plan = load_mapping(mapping, found, book)
    reader.remarks |= dict.fromkeys(plan.remarks)
    found = with_sheets_named(found, plan)
    problems.extend(
        plan.unmatched(found, [name for name, each in layout.tables.items() if published or not each.stage])
    )
    found, results = take_results(found, book, reader)
    held = sort_sources(found, reader, plan)
    reader.mapped = mapped = MappedReader(book, problems, reader.remarks, plan, settings, held.tables)
    reader.neighbours = [evolve(each, stem=name) for name, own in held.tables.items() for each in own]
    sources = {name: own for name, own in held.tables.items() if published or not layout.tables[name].stage}
    unknown_published = tuple(each.label for each in held.unread if published and is_published(each))
    _account_for_the_rest(held, reader)
    _check_needed(path, sources, held.unread, plan, reader)

    labels = {name: together(each.label for each in own) for name, own in sources.items()}
    labels = {name: labels.get(name) or results.label(name) for name in layout.tables if name in {*labels, *results}}
    # The corrections' files come after these, so that a row has the same number with and without them.
    problems.origins.parts = {name: [each.label for each in own] for name, own in sources.items() if len(own) > 1}
    changes = read_changes(corrections, reader) if corrections and corrections.applied else Changes()
    files = {name: name for name in changes.added} | labels
    store = _fill(reader, sources, results, files, changes, focus)
    for (_, label), headings in mapped.originals.items():
        problems.origins.headings.setdefault(label, {}).update(headings)
    hashes = changes.hashes | reader.hashes | plan.hashes
    for source in {source.file: source for own in sources.values() for source in own}.values():
        try:
            hashes[source.file] = source.sha256()
        except UNREADABLE as error:
            problems.extend([unreadable(source.label, error)])
    reader.compare_files()
    remarks, doubts = tuple(reader.remarks), tuple(reader.doubts)
    case = Case(
        path.resolve(), layout, store, files, hashes, remarks, unknown_published, changes, doubts, problems.origins
    )
    case = evolve(case, rough_times=reader.rough_times, mapping_path=mapping.resolve() if mapping else None)
    for name in files:
        _check_keys(case, name, problems)
    overrides = list(_overrides(case, book, settings, problems))
    book = book.with_case_terms(each for each in overrides if each.name not in settings)
    book = book.overridden(each for each in overrides if each.origin == COMMAND_LINE)
    _check_periods(case, book, problems)
    check(case, book, problems)
    problems.raise_any()
    return case, book


def _own_sources(path: Path, claimed: Iterable[str], reader: TableReader) -> list[Source]:
    found = find_sources(path)
    aside = set_aside(found, claimed)
    reader.remarks |= {
        f"{what}, which is no part of the case, and was ignored": None for what in aside.values() if what
    }
    return [each for each in found if each.file not in aside]


def _account_for_the_rest(held: Sorted, reader: TableReader) -> None:
    """Ignoring a table of happenings would mean that none happened, and one of results that none is wrong."""
    for names in in_groups(held.others):
        reader.remarks[f"{names} is not a known table, and was ignored"] = None
    for names in in_groups(each for each in held.unread if not is_published(each)):
        said = f"what is in {names} may be a table, and was not read: name it for its table, map it, or move it out"
        reader.remarks[said] = reader.doubts["case", said] = None


def _check_needed(path: Path, sources: Sources, unread: list[Source], plan: Plan, reader: TableReader) -> None:
    layout = reader.layout
    # A case of records alone, such as a dated log, needs none of the auction's tables. Nor do an operator's reports.
    audited = [table for name, table in layout.tables.items() if name in sources and (table.stage or table.alone)]
    reports = any(
        name in plan.tables_of(each) for name, own in sources.items() if name not in plan.tables for each in own
    )
    if reports or (audited and all(table.alone for table in audited)):
        return
    for name in (name for name, table in layout.tables.items() if table.needed and name not in sources):
        hint = f"add {name}.csv or fill in its sheet, with the columns {', '.join(layout.columns(name))}"
        likely = [each.label for each in unread if squashed(name) in squashed(each.label)]
        hint += f"; not read, as the name is not just a table's: {together(likely)}" if likely else ""
        reader.problems.extend([Problem(path.name or str(path), f"the table `{name}` is missing", hint)])


def _blocks(
    reader: TableReader, table: str, own: list[Source], keep: Keep | None = None, references: References | None = None
) -> Blocks:
    """A table's rows from all its files, each with a number that says which."""
    for source in own:
        numbering = [reader.problems.origins.numbering(table, source.label)] if len(own) > 1 else []
        for block in reader.read(table, source, keep):
            numbered = block.with_columns(numbering)
            yield references.matched(table, source.label, numbered) if references else numbered
        for name, heading in reader.unknown_figures:
            said = f"{source.label} has figures in the column {quoted(heading)}, which is not one that is known"
            reader.doubts[reader.layout.tables[name].stage, said] = None
        reader.unknown_figures.clear()


def read_changes(corrections: Corrections, reader: TableReader) -> Changes:
    changes = Changes()
    for folder, frames in ((corrections.rows, changes.added), (corrections.removals, changes.removed)):
        if folder is None:
            continue
        found = _own_sources(folder, corrections.within(folder), reader)
        held = sort_sources([evolve(each, file=f"{folder.name}/{each.file}") for each in found], reader, Plan())
        # Elsewhere a stray file is left unchecked. Here that would lose a party's claim.
        for label in [each.label for each in held.unread] or ([] if held.tables else [str(folder)]):
            reader.problems.extend([Problem(label, "no known table is here", "name each file after its table")])
        for name, own in held.tables.items():
            frames[name] = stacked([reader.empty(name), *_blocks(reader, name, own)])
            for source in own:
                with suppress(*UNREADABLE):
                    changes.hashes[source.file] = source.sha256()
    return changes


def _once(reader: TableReader, table: str, label: str, blocks: Blocks) -> Blocks:
    """A register that comes again with each day's files says nothing new. Rows that differ are left to be refused."""
    whole = stacked([reader.empty(table), *blocks])
    cells, row = [name for name in whole.columns if name != f"{table}_row"], pl.col(f"{table}_row")
    distinct = whole.filter(part_of(row) == part_of(row).first().over(cells))
    if count := whole.height - distinct.height:
        reader.remarks[f"{label}: {count:,} row(s) are the same as in an earlier file, and count once"] = None
    yield distinct


def _fill(
    reader: TableReader,
    sources: Sources,
    results: Results,
    files: Mapping[str, str],
    changes: Changes,
    focus: Focus | None,
) -> Store:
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
    references = References(reader, store)
    referred_to = {name: [each for _, own in homes(reader.layout, name).values() for each in own] for name in files}

    def depth(name: str) -> int:
        return max((1 + depth(each) for each in referred_to[name] if each in files), default=0)

    # A focus chooses bids by what the other tables hold.
    for name in sorted(files, key=lambda name: (bool(tables[name].belongs_to), depth(name), name == "bids", name)):
        own, dated, table = sources.get(name, []), store.is_daily(name), tables[name]
        keep = partial(focus.rows, name, read=store, given=sources) if focus and dated and name not in results else None
        blocks = _blocks(reader, name, own, keep, references)
        if len(own) > 1 and (name == "days" or not (dated or table.stage or table.happenings or table.repeats)):
            blocks = _once(reader, name, files[name], blocks)
        for frames in (each for each in (changes.added, changes.removed) if name in each):
            frames[name] = references.matched(name, f"the corrections to {files[name]}", frames[name])
        for frame in changes.applied(name, table.key, results.merged(name, files[name], blocks)):
            store.add(name, placed(name, frame))
            if name in parents:
                places[name].append(_places(reader.layout, name, frame))
        if len(own) > 1 or name in changes.added:
            references.check_twins(name, files[name])
        if name in parents:
            _check_one_day(files[name], name, table.key[0], pl.concat(places[name]), reader.problems)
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
            f"{quoted(each[link])} is also used for another trading day, in {row_named(table, each['first'])}",
            "give each its own reference",
        ),
    )


def frames_of(case: Case, table: str) -> Iterator[pl.DataFrame]:
    """A table's rows, a trading day at a time."""
    for day in (None, *case.store.days(table)):
        yield case.store.get(table, day)


def _check_keys(case: Case, table: str, problems: Problems) -> None:
    entry, row = case.layout.tables[table], pl.col(f"{table}_row")
    # Rows with no name of their own may be alike in one file. In two, they are a copy.
    key = list(case.layout.columns(table) if entry.repeats else entry.key)

    def say(each: dict[str, Any]) -> tuple[str, str]:
        cells = ", ".join(quoted(each[name]) for name in key if each[name] is not None)
        hint = "if one is a copy or is out of date, delete it; if both are real, restore what tells them apart"
        if entry.repeats:
            hint = "if one is a copy, delete it; if both are real, put them in one file"
        elif part_and_row(each["first"])[0] != part_and_row(each[f"{table}_row"])[0]:
            hint += "; all of a table's files are read as one, but not those in a folder named `corrections`"
        return f"this repeats {row_named(table, each['first'])}: {cells}", hint

    for frame in frames_of(case, table) if key and (table in case.origins.parts or not entry.repeats) else ():
        repeats = frame.filter(frame.select(key).is_duplicated()).with_columns(first=row.min().over(key))
        later = part_of(row) != part_of(pl.col("first")) if entry.repeats else row != pl.col("first")
        column = "" if entry.repeats else ", ".join(key)
        problems.add_rows(case.files[table], column, repeats.filter(later), f"{table}_row", say)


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
    rows = case.store.get("parameters").select("name", "value", "parameters_row").rows()
    given: list[tuple[str, str, str, int | None]] = []
    for name, text, number in rows:
        label, own_row = case.place("parameters", number)
        given.append((label if number > 0 else case.files["parameters"], name, text, own_row))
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
