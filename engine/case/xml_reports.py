"""Reads a flat XML report, an element a row, as a grid. Rows are counted from the first such element."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from xml.parsers import expat

import polars as pl
from attrs import define, field

from dassa.engine.case.grids import MAX_COLUMNS, ROW, Grid
from dassa.engine.case.layout import squashed
from dassa.engine.case.packing import UNREADABLE, unreadable
from dassa.engine.case.sources import Source
from dassa.rules.problems import InputError, Problem, quoted

MAX_BYTES = 2**27
MAX_DEPTH = 20
MAX_CELLS = 10_000_000
MAX_KINDS = 500
_BLOCK = 2**16
_AS_CSV = "export it with an element for each row, or as CSV"

Record = dict[str, str]
Kind = tuple[str, ...]


@define
class _Element:
    name: str
    fields: Record
    text: list[str] = field(factory=list)
    has_children: bool = False


@define
class _Report:
    """Each element that has fields, by its path. A field is an attribute, or a child that holds only a value."""

    source: Source
    records: dict[Kind, list[Record]] = field(factory=dict)
    first_child: str = ""
    _open: list[_Element] = field(factory=list)
    _cells: int = 0
    _parser: expat.XMLParserType = field(factory=expat.ParserCreate)

    def read(self) -> Iterator[None]:
        """Pauses after each block, so that the start of a file can be looked at alone."""
        parser, size = self._parser, 0
        parser.buffer_text = True
        # Entities, and addresses to fetch them from, can be declared only in a DOCTYPE.
        parser.StartDoctypeDeclHandler = lambda *_: self._refuse("a DOCTYPE is not allowed", "export it without one")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = lambda text: self._open[-1].text.append(text)
        try:
            with self.source.open() as stream:
                while block := stream.read(max(_BLOCK, size)):
                    if max(size := size + len(block), self.source.size) > MAX_BYTES:
                        self._refuse(f"an XML report may not be larger than {MAX_BYTES:,} bytes", "split it")
                    parser.Parse(block)
                    yield
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            self._refuse(f"this is not valid XML ({expat.ErrorString(error.code)})", "download it again")
        except UNREADABLE as error:
            raise InputError([unreadable(self.source.label, error)]) from None
        except (LookupError, ValueError):
            self._refuse("its encoding is not known", "export it as UTF-8")

    def _refuse(self, cause: str, hint: str = _AS_CSV) -> None:
        raise InputError([Problem(self.source.label, cause, hint, line=self._parser.CurrentLineNumber)])

    def _start(self, name: str, attributes: Record) -> None:
        name = name.rpartition(":")[2]
        self._cells += 1 + len(attributes)
        if len(self._open) >= MAX_DEPTH:
            self._refuse(f"the report nests more than {MAX_DEPTH} deep")
        if self._cells > MAX_CELLS or len(self.records) > MAX_KINDS:
            self._refuse(f"the report has more than {MAX_CELLS:,} values or {MAX_KINDS} kinds of element", "split it")
        if self._open:
            self._open[-1].has_children = True
            self.first_child = self.first_child or name
        own = {key: text for key, text in attributes.items() if key.partition(":")[0] not in ("xmlns", "xsi")}
        self._open.append(_Element(name, own))

    def _end(self, _: str) -> None:
        kind, element = tuple(each.name for each in self._open), self._open.pop()
        text = "".join(element.text).strip()
        if text and element.has_children:
            self._refuse(f"{quoted(element.name)} holds both text and elements")
        if self._open and not element.has_children and (text or element.fields.keys() <= {"v"}):
            own = {element.name: text or element.fields.pop("v", "")}
            own |= {f"{element.name} {key}": value for key, value in element.fields.items()}
            if self._open[-1].fields.keys() & own.keys():
                self._refuse(f"{quoted(element.name)} is given twice in one {quoted(self._open[-1].name)}")
            self._open[-1].fields |= own
        elif element.fields:
            self.records.setdefault(kind, []).append(element.fields)


def row_element(source: Source) -> str:
    """The name of the first element inside the root; empty where there is none, or the file cannot be read."""
    report = _Report(source)
    with suppress(InputError):
        for _ in report.read():
            if report.first_child:
                break
    return report.first_child


def read_report(source: Source, columns: Collection[str], element: str = "") -> Grid:
    """A field of the report as a whole, such as its date, is given to each row if it is among `columns`."""
    report, wanted = _Report(source), {squashed(name) for name in columns}
    list(report.read())
    headings = {
        kind: tuple(dict.fromkeys(name for row in rows for name in row)) for kind, rows in report.records.items()
    }
    scores = {kind: len(wanted & set(map(squashed, names))) for kind, names in headings.items()}
    kinds = [kind for kind in headings if len(kind) > 1 and element in ("", kind[-1])]
    if not kinds:
        cause = f"the report has no {quoted(element)} rows" if element else "the report has no rows"
        raise InputError([Problem(source.label, cause, "if there were none, give a CSV file of headings alone")])
    kind = max(kinds, key=lambda each: (len(report.records[each]) > 1, scores[each], len(each)))
    rows, names = report.records.pop(kind), headings[kind]
    for other, records in report.records.items():
        rival = len(records) > 1 or scores[other] >= max(scores[kind], 1)
        if other[: len(kind)] == kind or (other in kinds and other != kind[: len(other)] and rival):
            cause = f"the report is not flat: it has both {quoted(kind[-1])} and {quoted(other[-1])} elements"
            raise InputError([Problem(source.label, cause, f"name the rows' `element` in the mapping, or {_AS_CSV}")])
        if other == kind[: len(other)] and len(records) > 1:
            cause = f"the report is not flat: its rows are grouped in {quoted(other[-1])} elements"
            raise InputError([Problem(source.label, cause, _AS_CSV)])
    if len(names) > MAX_COLUMNS or len(names) * len(rows) > MAX_CELLS:
        cause = f"the report has more than {MAX_COLUMNS} columns or {MAX_CELLS:,} cells"
        raise InputError([Problem(source.label, cause, "split it")])
    lacking = wanted - set(map(squashed, names))
    outer = (records[0] for other, records in report.records.items() if other == kind[: len(other)])
    whole = {name: text for record in outer for name, text in record.items() if squashed(name) in lacking}
    cells = [[row.get(name) for row in rows] for name in names] + [[text] * len(rows) for text in whole.values()]
    frame = pl.DataFrame([pl.Series(str(index), each, pl.String) for index, each in enumerate(cells)])
    return Grid((*names, *whole), 0, frame.with_columns(pl.int_range(1, len(rows) + 1, dtype=pl.Int64).alias(ROW)))
