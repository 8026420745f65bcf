"""Drafts a mapping for files that are not known. Its guesses are only ever printed, never applied."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

import polars as pl

from dassa.engine.case.aside import set_aside
from dassa.engine.case.cells import Converter
from dassa.engine.case.grids import ROW, TITLE_ROWS, Grid, marked_encoding
from dassa.engine.case.layout import Column, load_layout, squashed
from dassa.engine.case.mapping import MAPPING, NUMBER, STEP, UNDECIDED, load_mapping
from dassa.engine.case.mapping_reader import MappedReader, edge_of, grids_of
from dassa.engine.case.moments import OFFSET
from dassa.engine.case.packing import UNREADABLE
from dassa.engine.case.problems import Problems
from dassa.engine.case.semopx import take_results
from dassa.engine.case.sorting import sort_sources, with_sheets_named
from dassa.engine.case.sources import TABLE_SUFFIXES, Source, find_sources
from dassa.engine.case.table import TableReader
from dassa.rules.book import Rulebook
from dassa.rules.problems import InputError

_MOST_KINDS = 50
_MOST_VALUES = 12
_ALIKE = 0.5
# The head start of a table that every case has.
_NEEDED = 0.2
# Words that operators use for those in our headings.
_WORDS = {
    "unit": "resource asset generator",
    "party": "participant company owner",
    "id": "ref reference",
    "submitted": "received sent submission timestamp",
    "day": "date",
    "trading": "trade",
    "service": "product",
    "mw": "volume quantity qty",
    "zone": "jurisdiction area region",
    "awarded": "cleared award",
    "direction": "dir",
    "required": "minimum requirement",
    "technology": "fuel",
}
_OURS = {theirs: ours for ours, words in _WORDS.items() for theirs in words.split()}
_TOP = f"""\
# A draft mapping for the files that are not known. It is all guesses, and none of it has been applied.
# Check every line, put a value in place of each {UNDECIDED}, and save it in the case as {MAPPING} (docs/mapping.md).
"""


def draft(path: Path, given: Path | None, book: Rulebook) -> str:
    layout = load_layout(book.market)
    converter = Converter(book.lists, layout.spellings, ".")
    entries: dict[str, list[str]] = {}
    unknown = []
    for (files, sheet), (source, named) in list(_strangers(path, given, book).items())[:_MOST_KINDS]:
        with suppress(InputError, *UNREADABLE):
            grid = next(grids_of(source, _headings(source)))
            fits = {name: _fit(name, source, grid, layout.columns(name)) for name in layout.tables}
            likest = sorted(fits, key=lambda name: -fits[name] - _NEEDED * layout.tables[name].needed)
            table = named or likest[0]
            alike = named or fits[table] >= _ALIKE
            if not alike or table in entries:
                like = f"may be more of `{table}`" if alike else "is like no table"
                unknown.append(f"# {_text(source.label)} {like}. Its headings: {', '.join(map(_text, grid.headings))}")
                continue
            where = [f"files: {_text(files)}", *[f"sheet: {_text(sheet)}"] * bool(sheet)]
            where += [] if named else [f"# Is this the right table? Next most like it: {', '.join(likest[1:4])}"]
            entries[table] = [*where, *_entry(grid, layout.columns(table), converter)]
    lines = [f"{table}:\n" + "".join(f"  {line}\n" for line in entry) for table, entry in entries.items()]
    return "".join([_TOP, *lines, *(f"{each}\n" for each in unknown)]) if lines or unknown else ""


def _strangers(path: Path, given: Path | None, book: Rulebook) -> dict[tuple[str, str], tuple[Source, str]]:
    """One file for each pattern of name and sheet that is not read, with any table that it is named after."""
    found, reader = find_sources(path), TableReader(load_layout(book.market), book.lists, Problems())
    aside = set_aside(found)
    found = [each for each in found if each.file not in aside]
    mapping = load_mapping(given, found, book)
    held = sort_sources(take_results(with_sheets_named(found, mapping), book, reader)[0], reader, mapping)
    named = [(each, name) for name, own in held.tables.items() for each in own if not mapping.entry_of(name, each)]
    kinds: dict[tuple[str, str], tuple[Source, str]] = {}
    for source, name in (*named, *((each, "") for each in held.unread if each.suffix in TABLE_SUFFIXES)):
        kinds.setdefault((_pattern(source.file), _pattern(source.sheet or "")), (source, name))
    mapped = MappedReader(book, reader.problems, {})
    return {kind: each for kind, each in kinds.items() if not _has_our_headings(*each, mapped)}


def _has_our_headings(source: Source, table: str, mapped: MappedReader) -> bool:
    with suppress(InputError):
        if table:
            needed = {squashed(name) for name, each in mapped.layout.columns(table).items() if not each.optional}
            return needed <= set(map(squashed, next(mapped.grids(table, source))[0].headings))
    return False


def _pattern(name: str) -> str:
    return re.sub(r"[0-9](?:[0-9_T-]*[0-9])?", "*", name)


def _text(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


def _headings(source: Source) -> Sequence[str]:
    """The first row with the most words in it, as nothing is known to look for."""
    if source.suffix in (".xml", ".parquet", ".xlsx"):
        grid = next(grids_of(source, ()))
        rows = [grid.headings, *(grid.cells.drop(ROW).head(TITLE_ROWS).rows() if source.suffix == ".xlsx" else ())]
    else:
        with source.open() as stream:
            start = stream.read(2**16)
        lines = start.decode(marked_encoding(start) or "utf-8", "replace").splitlines()[:TITLE_ROWS]
        rows = [tuple(re.split(r"[,;\t|]", line)) for line in lines]
    return max(([cell for cell in row if cell and re.search("[A-Za-z]{2}", cell)] for row in rows), key=len, default=[])


def _words(heading: str) -> set[str]:
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", heading[:100].replace(NUMBER, ""))
    return {_OURS.get(word.lower(), word.lower()) for word in words} - {"at", "name"}


def _likeness(name: str, heading: str) -> float:
    ours, theirs = _words(name), _words(heading)
    spelt = SequenceMatcher(None, squashed(name), squashed(heading[:100])).ratio()
    return max(2 * len(ours & theirs) / (len(ours) + len(theirs) or 1), spelt * (spelt > 0.8))


def _guesses(grid: Grid, columns: dict[str, Column]) -> dict[str, str]:
    """A heading for each column that is like one, the likest first. Numbered headings are taken as one."""
    shapes = [re.sub(r"[0-9]+(?=[^0-9]*$)", NUMBER, each) for each in grid.headings]
    headings = dict.fromkeys(
        shape if STEP in columns and shapes.count(shape) > 1 else heading
        for heading, shape in zip(grid.headings, shapes, strict=True)
        if not edge_of(heading)
    )
    pairs = ((_likeness(name, heading), name, heading) for name in columns for heading in headings)
    guesses: dict[str, str] = {}
    for likeness, name, heading in sorted(pairs, key=lambda each: -each[0]):
        if likeness >= _ALIKE and name not in guesses and heading not in guesses.values():
            guesses[name] = heading
    return guesses


def _fit(table: str, source: Source, grid: Grid, columns: dict[str, Column]) -> float:
    guesses, needed = _guesses(grid, columns), {name for name, each in columns.items() if not each.optional}
    met = {*guesses, STEP, *(("trading_day", "period") if any(map(edge_of, grid.headings)) else ())}
    stem = re.sub("[0-9]", "", squashed(source.stem))
    named = 2 if stem == squashed(table) else _likeness(table, source.stem) / 4
    return named + len(needed & met) / (len(needed) or 1) * min(1, (len(guesses) + 1) / min(len(grid.headings) or 1, 8))


def _entry(grid: Grid, columns: dict[str, Column], converter: Converter) -> Iterator[str]:
    def cells(heading: str) -> pl.Series:
        return grid.cells[str(grid.headings.index(heading))].str.strip_chars().replace("", None).drop_nulls()

    def zone(heading: str) -> str:
        return "" if cells(heading).str.contains(OFFSET).all() else f', zone: "{UNDECIDED}"'

    guesses = _guesses(grid, columns)
    steps = {name: guesses.pop(name) for name in list(guesses) if guesses[name] not in grid.headings}
    edge = next(filter(None, map(edge_of, grid.headings)), None) if "period" in columns.keys() - guesses else None
    met = {*steps, *[STEP] * bool(steps), *(("trading_day", "period") if edge else ())}
    lines: dict[str, list[str]] = {"columns": [], "steps": [], "values": []}
    for name, column in columns.items():
        if name in steps:
            lines["steps"].append(f"{name}: {_text(steps[name])}  # {column.about}")
        elif heading := guesses.get(name):
            zoned = zone(heading) if column.type == "time" else ""
            said = f"{{column: {_text(heading)}{zoned}}}" if zoned else _text(heading)
            lines["columns"].append(f"{name}: {said}  # {column.about}")
            chosen = column.type == "flag" or column.type in converter.lists
            if chosen and (strange := sorted(converter.convert(cells(heading), column)[1])[:_MOST_VALUES]):
                pairs = ", ".join(f'{_text(each)}: "{UNDECIDED}"' for each in strange)
                choices = ", ".join(converter.lists.get(column.type, ("true", "false")))
                lines["values"].append(f"{name}: {{{pairs}}}  # One of {choices}")
        elif not column.optional and name not in met:
            lines["columns"].append(f'{name}: "{UNDECIDED}"  # {column.about}. Or give it under `constants`.')
    for key, own in lines.items():
        yield from [f"{key}:", *(f"  {line}" for line in own)] if own else ()
    timed = next((each for each in grid.headings if edge and squashed(each) == edge[0]), "")
    if edge:
        yield f"period_from: {{column: {_text(timed)}{zone(timed)}, marks: {edge[1]}}}"
    rest = [each for each in grid.headings if each.strip() and each != timed and each not in guesses.values()]
    rest = [each for each in rest if re.sub(r"[0-9]+(?=[^0-9]*$)", NUMBER, each) not in steps.values()]
    for heading in (each for each in rest if _words(each) & {"version", "run", "revision"}):
        yield f"# latest_by: {_text(heading)}"
    if rest:
        yield f"# Not used: {', '.join(map(_text, rest))}"
