"""Says which table each of a case's files and sheets holds, and accounts for those that hold none."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from difflib import get_close_matches

import polars as pl
from attrs import define, evolve, field

from dassa.engine.case.aside import top_of
from dassa.engine.case.grids import marked_encoding, read_grids
from dassa.engine.case.layout import Layout, squashed
from dassa.engine.case.mapping import Mapping
from dassa.engine.case.sources import TABLE_SUFFIXES, Source, stem_of
from dassa.engine.case.table import TableReader
from dassa.rules.problems import InputError, Problem, quoted

# A date or a part number, squashed. A word such as `old` or `v2` is neither: it may mark rows that do not stand.
_DATE_OR_PART = re.compile(
    r"(?:[0-9](?:st|nd|rd|th|of|to|t|z|utc)?|(?:part|pt|p|no|page|sheet|file|batch|day|d|week|wk|w|month|m|q|h)(?=[0-9])"
    r"|jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?"
    r"|(?:nov|dec)(?:ember)?|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)*"
)
_DOCUMENTS = re.compile(r"\.(md|rst|pdf|docx?|odt|rtf|pptx?|html?|png|jpe?g|gif|svg|ya?ml|toml|py|sh|bat|ps1|sha256)")
_FEW = 5


def together(labels: Iterable[str]) -> str:
    first, *others = labels
    return ", ".join([first, *others[:2]]) + f" and {len(others) - 2:,} more" * (len(others) > 2)


@define
class Sorted:
    """`unread` may be tables, and `others` are not."""

    tables: dict[str, list[Source]] = field(factory=dict)
    unread: list[Source] = field(factory=list)
    others: list[Source] = field(factory=list)


def sort_sources(found: list[Source], reader: TableReader, plan: Mapping) -> Sorted:
    layout, top = reader.layout, top_of(found)
    names = {squashed(name): name for name in layout.tables}
    tables: dict[str, list[Source]] = defaultdict(list)
    result, rest = Sorted(), []
    for source in found:
        if claims := plan.tables_of(source):
            for table in claims:
                tables[table].append(source)
        elif source.suffix in TABLE_SUFFIXES and (name := _table_of(source, names, layout)):
            tables[name].append(source)
        else:
            rest.append(source)
    absent = sorted(each for each, name in names.items() if name not in tables)
    for source in rest:
        stem, on_top = squashed(source.stem), "/" not in source.file.removeprefix(top) and source.file[:1] != "."
        if on_top and stem in absent and source.suffix not in TABLE_SUFFIXES:
            cause = f"a table cannot be read from a {quoted(source.suffix)} file"
            hint = "save it as .xlsx, or export it as .csv or .parquet"
            reader.problems.extend([Problem(source.label, cause, hint)])
        elif on_top and source.suffix in TABLE_SUFFIXES and not is_published(source):
            for close in get_close_matches(stem, absent, n=1, cutoff=0.88):
                cause = f"this is nearly the name of the table `{names[close]}`, which the case lacks"
                reader.problems.extend([Problem(source.label, cause, "rename it, or move it out of the case")])
        (result.unread if _may_be_a_table(source, names) else result.others).append(source)
    result.tables = {name: tables[name] for name in layout.tables if name in tables}
    return result


def with_sheets_named(found: list[Source], plan: Mapping) -> list[Source]:
    """A workbook of one sheet goes by its file's name, unless the mapping asks for the sheet."""

    def named(source: Source) -> Source:
        with suppress(InputError):
            if source.workbook and source.sheet is None and (filled := source.workbook.filled_sheets):
                sheet = evolve(source, sheet=filled[0])
                return sheet if any(each.sheet for each in plan.tables_of(sheet).values()) else source
        return source

    by_sheet = any(each.sheet for each in plan.tables.values())
    return [named(each) if by_sheet else each for each in found if each.file not in plan.files]


def is_published(source: Source) -> bool:
    return squashed(source.stem).startswith("published")


def _named(text: str, names: dict[str, str]) -> str | None:
    """The table whose name this is, with any date or part number before or after it."""
    plain = squashed(text)
    if plain in names:
        return names[plain]
    for short, name in names.items():
        before, found, after = plain.partition(short)
        if found and _DATE_OR_PART.fullmatch(before) and _DATE_OR_PART.fullmatch(after):
            return name
    return None


def _table_of(source: Source, names: dict[str, str], layout: Layout) -> str | None:
    """Where a sheet or a file has only a date or a number for a name, what holds it names the table."""
    *folders, file = source.file.split("/")
    if any(part.startswith(".") and part not in (".", "..") for part in (*folders, file)):
        return None
    if source.sheet is not None and (name := _named(source.sheet, names)):
        return name
    for text in (stem_of(file), *(re.sub(r"(?i)\.zip$", "", each) for each in reversed(folders))):
        if name := _named(text, names):
            return name if source.sheet is None or _is_a_part(source, name, layout) else None
        if not _DATE_OR_PART.fullmatch(squashed(text)):
            break
    with suppress(InputError):
        if source.workbook and source.sheet is None:
            return _named("".join(source.workbook.filled_sheets), names)
    return None


def _is_a_part(sheet: Source, table: str, layout: Layout) -> bool:
    """Of the sheets in a workbook that is named for a table: those that show most of its headings."""
    columns = layout.columns(table)
    needed = {squashed(name) for name, column in columns.items() if not column.optional}
    with suppress(InputError):
        headings = {squashed(each) for each in next(read_grids(sheet, columns)).headings}
        return 2 * len(needed & headings) > len(needed)
    return False


def _may_be_a_table(source: Source, names: dict[str, str]) -> bool:
    """Only what is plainly something else is let pass: a document, a picture, prose, or a blank sheet."""
    if source.workbook:
        with suppress(InputError):
            sheets = [source.sheet] if source.sheet else source.workbook.sheets
            return is_published(source) or any(_has_rows(source.workbook.cells(each)) for each in sheets)
        return True
    if is_published(source) or _named(source.stem, names):
        return True
    if _DOCUMENTS.fullmatch(source.suffix):
        return False
    if not (start := source.start(2**14)):
        return bool(source.size)
    text = start.decode(marked_encoding(start) or "utf-8", "replace")
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if source.suffix not in (".txt", ".log", ".text", "") or "\0" in text:
        return bool(lines)
    # Prose has a space after each comma, and few of its lines have as many as each other.
    cuts = Counter(len(re.findall(r"[;\t|]|,(?! [a-z]+ )|  +", line)) for line in lines)
    return any(count and rows > 1 and 2 * rows >= len(lines) for count, rows in cuts.items())


def _has_rows(cells: pl.DataFrame) -> bool:
    filled = pl.sum_horizontal(pl.all().str.strip_chars() != "")
    return not cells.is_empty() and cells.filter(filled > 1).height > 1


def in_groups(sources: Iterable[Source]) -> list[str]:
    """Each one's name, or one phrase for the many of a folder."""
    folders = defaultdict(list)
    for each in sources:
        folders[each.file.rpartition("/")[0]].append(each.label)
    return [text for labels in folders.values() for text in ([together(labels)] if len(labels) > _FEW else labels)]
