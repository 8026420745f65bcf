"""What a mapping may hold, and which table it gives each of an operator's files to."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

from attrs import evolve, field, frozen
from pydantic import AfterValidator, BeforeValidator, RootModel

from dassa.engine.case.layout import load_layout
from dassa.engine.case.mapping_times import zone_named
from dassa.engine.case.packing import UNREADABLE, unreadable
from dassa.engine.case.sources import Source
from dassa.engine.case.xml_reports import row_element
from dassa.rules.book import Rulebook
from dassa.rules.document import MAX_BYTES, Place, read_document
from dassa.rules.language.signatures import suggest
from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.schema import Entry, Text, Texts

# Also the name under which a mapping is hashed, wherever it came from.
MAPPING = "mapping.yaml"
STEP = "step"
NUMBER = "{n}"
# What a draft has where the user must decide.
UNDECIDED = "???"


def _zone(name: str) -> str:
    zone_named(name)
    return name


def _numbered(heading: str) -> str:
    if heading.count(NUMBER) != 1:
        raise ValueError(f"{quoted(heading)} needs one `{NUMBER}`, where the step's number is")
    return heading


Zone = Annotated[str, AfterValidator(_zone)]
_HEADING_ALONE = BeforeValidator(lambda value: {"column": value} if isinstance(value, str) else value)
_ANY_COLUMN = "*"


class Heading(Entry):
    column: Text
    zone: Zone = ""


class PeriodFrom(Heading):
    marks: Literal["start", "end"] = "start"
    # The column that says which equal part of the period it is.
    part: str = ""


class LatestBy(Entry):
    column: Text
    # The versions' names, earliest first, where they are neither numbers nor times.
    order: Texts = ()
    # The columns whose rows a version replaces together, in place of the table's key.
    per: Texts = ()


class TableMapping(Entry):
    files: Texts = ()
    sheet: Texts = ()
    element: str = ""
    optional: bool = False
    columns: dict[str, Annotated[Heading, _HEADING_ALONE]] = {}
    period_from: Annotated[PeriodFrom | None, _HEADING_ALONE] = None
    zone: Annotated[dict[str, Zone], BeforeValidator(lambda v: {_ANY_COLUMN: v} if isinstance(v, str) else v)] = {}
    dates: Literal["day-first", "month-first", ""] = ""
    values: dict[str, dict[str, str]] = {}
    constants: dict[str, str] = {}
    steps: dict[str, Annotated[Text, AfterValidator(_numbered)]] = {}
    latest_by: Annotated[LatestBy | None, _HEADING_ALONE] = None
    where: dict[str, Texts] = {}
    distinct: bool = False
    ignore: Texts = ()

    def zone_of(self, name: str) -> str:
        own = self.columns[name].zone if name in self.columns else ""
        return own or self.zone.get(name) or self.zone.get(_ANY_COLUMN, "")

    @property
    def headings(self) -> list[str]:
        """Those that it reads, bar the steps'."""
        named = (*self.columns.values(), self.period_from, self.latest_by)
        return [*(each.column for each in named if each), *self.where]


Entries = dict[str, TableMapping]


class _File(RootModel[Entries]):
    pass


class _Reports(RootModel[dict[str, Entries]]):
    pass


@frozen
class Mapping:
    """The user's `tables`, and the market's own mappings of `reports`, by an XML report's row element."""

    tables: Entries = field(factory=dict)
    reports: dict[str, Entries] = field(factory=dict)
    place: Place | None = None
    hashes: dict[str, str] = field(factory=dict)
    # The case's files that are mappings, and so not tables.
    files: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    _elements: dict[str, str] = field(factory=dict)

    def tables_of(self, source: Source) -> Entries:
        """The tables that a file is given to, which may be several. Empty where only its name can say."""
        if claimed := {name: entry for name, entry in self.tables.items() if _claims(entry, source)}:
            return claimed
        if source.suffix != ".xml" or not self.reports:
            return {}
        if source.file not in self._elements:
            self._elements[source.file] = row_element(source)
        return self.reports.get(self._elements[source.file], {})

    def entry_of(self, table: str, source: Source) -> TableMapping | None:
        """An entry that names no files is for those named after its table."""
        own = self.tables.get(table)
        return self.tables_of(source).get(table) or (own if own and not (own.files or own.sheet) else None)

    def unmatched(self, found: Sequence[Source], tables: Sequence[str]) -> Iterator[Problem]:
        """A slip in a pattern must not leave a table out."""
        for name, entry in self.tables.items():
            key = "files" if entry.files else "sheet"
            for each in getattr(entry, key) if name in tables and not entry.optional else ():
                if self.place and not any(_claims(entry.model_copy(update={key: (each,)}), one) for one in found):
                    sheet = f" with the sheet {quoted(', '.join(entry.sheet))}" * bool(entry.files and entry.sheet)
                    hint = "correct it; or, if the table is rightly absent, add `optional: yes`"
                    yield self.place.at(name, key).problem(f"nothing in the case matches {quoted(each)}{sheet}", hint)


def _claims(entry: TableMapping, source: Source) -> bool:
    path = source.file.casefold().split("/")
    patterns = ([part for part in re.split(r"[\\/]", each.casefold()) if part != "."] for each in entry.files)
    if entry.files and not any(_ends_with(path, each) for each in patterns):
        return False
    if not entry.sheet:
        return bool(entry.files)
    return any(_like((source.sheet or "").casefold(), each.casefold()) for each in entry.sheet) and bool(source.sheet)


def _like(name: str, pattern: str) -> bool:
    return fnmatchcase(name, pattern.replace("[", "[[]")) or fnmatchcase(name, pattern)


def _ends_with(path: list[str], pattern: list[str]) -> bool:
    """A pattern is for the end of a path, as a zip often adds a folder in front."""
    ends = {len(path)}
    for part in reversed(pattern):
        if part == "**":
            ends = set(range(max(ends, default=-1) + 1))
        else:
            ends = {end - 1 for end in ends if end and _like(path[end - 1], part)}
    return bool(ends)


@cache
def _built_in(market: str) -> dict[str, Entries]:
    path = Path(__file__).parents[1] / "markets" / market.replace("-", "_") / "mappings.yaml"
    return read_document(path.name, path.read_bytes()).validate(_Reports).root if path.is_file() else {}


def load_mapping(given: Path | None, found: Sequence[Source], book: Rulebook) -> Mapping:
    """The mapping that was given, or else the one among the case's files. With neither, only the market's own."""
    own = [each for each in found if re.fullmatch(r"(.*/)?mapping\.ya?ml(\.txt)?", each.file, re.IGNORECASE)]
    mapping = Mapping(reports=_built_in(book.market), files=tuple(each.file for each in own))
    if not (given or own):
        return mapping
    if own[1:] and not given:
        raise InputError([Problem(own[1].file, f"the case has another mapping, {own[0].file}", "keep one")])
    if given and not given.is_file():
        raise InputError([Problem(str(given), "there is no such file", "check the path after --mapping")])
    name = given.name if given else own[0].file
    try:
        with given.open("rb") if given else own[0].open() as stream:
            data = stream.read(MAX_BYTES + 1)
    except UNREADABLE as error:
        raise InputError([unreadable(name, error)]) from None
    document = read_document(name, data)
    place = Place(document)
    if undecided := [place.at(*path) for path in _undecided(document.content)]:
        said = f"`{UNDECIDED}` is left from the draft", "put the right value in its place"
        raise InputError(each.problem(*said) for each in undecided)
    content = document.content or {}
    if isinstance(content, dict):
        content = {table: entry or {} for table, entry in content.items()}
    tables = document.validate(_File, content).root
    if problems := [each for table, entry in tables.items() for each in _faults(table, entry, place.at(table), book)]:
        raise InputError(problems)
    remarks = [f"The files were read through the mapping {name}"] * bool(tables)
    remarks += [f"The case's own {each.file} gave way to --mapping" for each in own if given]
    hashes = {MAPPING: hashlib.sha256(data).hexdigest()}
    return evolve(mapping, tables=tables, place=place, hashes=hashes, remarks=tuple(remarks))


def _undecided(value: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[str | int, ...]]:
    if UNDECIDED in (value, *path[-1:]):
        yield path
    elif not isinstance(value, str):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _undecided(each, (*path, key))


def _faults(table: str, entry: TableMapping, place: Place, book: Rulebook) -> Iterator[Problem]:
    layout = load_layout(book.market)
    if table not in layout.tables:
        yield place.problem(f"{quoted(table)} is not a known table", suggest(table, list(layout.tables)))
        return
    columns, part = layout.columns(table), entry.period_from.part if entry.period_from else ""
    zoned = [*entry.zone.keys() - {_ANY_COLUMN}, *(name for name, each in entry.columns.items() if each.zone)]
    named = {key: list(getattr(entry, key)) for key in ("columns", "constants", "steps", "values")}
    named |= {"zone": zoned, "latest_by": list(entry.latest_by.per if entry.latest_by else ())}
    named["period_from"] = ["trading_day", *filter(None, [part])] if entry.period_from else []
    named["steps"] += [STEP] * bool(entry.steps)
    given: dict[str, str] = {}
    for key, names in named.items():
        for name in names:
            at = place.at(key, name)
            if name not in columns:
                ours = next((each for each, heading in entry.columns.items() if heading.column in columns), None)
                hint = "write the table's column first, and then the file's heading" if ours == name else ""
                yield at.problem(f"`{table}` has no column {quoted(name)}", hint or suggest(name, list(columns)))
            elif key == "zone" and columns[name].type != "time":
                yield at.problem(f"`{name}` is not a column of times, so it has no time zone", "leave the zone out")
            elif key in ("columns", "constants", "steps") and given.setdefault(name, key) != key:
                yield at.problem(f"`{name}` is given by both `{given[name]}` and `{key}`", "keep one")
    if part in columns and columns[part].type not in book.lists:
        yield place.at("period_from").problem(f"`{part}` does not number the parts of a period", "leave `part` out")
    if entry.latest_by and not (entry.latest_by.per or layout.tables[table].key):
        yield place.at("latest_by").problem(f"`{table}` has no key", "say with `per` which columns a version is of")
