"""Takes out of a grid the rows that are no data: repeated headings, totals, rules and trailers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import polars as pl
from attrs import evolve

from dassa.engine.case.grids import ROW, Grid
from dassa.engine.case.layout import squashed
from dassa.engine.case.moments import from_1904
from dassa.engine.case.sources import Source
from dassa.rules.problems import Problem, quoted

_TOTAL = r"(?i)^\s*((grand |sub[ -]?)?totals?( (for|of) .*| \(?(amount|mwh?|eur|gbp)\)?)?|.* total|sum):?\s*$"
_COUNT = r"\(?([0-9,]+) (?:rows?|records?|row\(s\))(?: affected| selected| returned| exported)?[.)]?"
_FOOTER = r"(?:ftr|trl|trailer|footer|eof|(?:row|record) ?count)(?:[ :=|,]+([0-9]+))?:?"
_ENDING = r"end of (?:report|file|data)|page [0-9]+ of [0-9]+|completion time:.*|(?:report )?generated (?:on|at|by)\b.*"
_TRAILER = rf"(?i)^[\s*<=-]*(?:{_COUNT}|{_FOOTER}|{_ENDING})[\s*>=-]*$"
_RULE = r"^\s*[-=_+]{3,}[-=_+ ]*$"
_FIGURE = re.compile(r"[-+(€£ ]*[0-9][0-9.,' ]*[)€ ]*")
_MARK = "\ufeff"


def tidied(
    source: Source, grids: Iterable[Grid], is_dated: Callable[[str], bool], remarks: dict[str, None]
) -> Iterator[Grid]:
    """A file's grids with only their data, and the day numbers under each dated heading counted from 1900."""
    for whole in grids:
        grid, left_out = (whole, []) if source.suffix in (".parquet", ".xml") else _data_only(source.label, whole)
        remarks |= dict.fromkeys(left_out)
        if source.workbook and source.workbook.counts_from_1904:
            dated = (grid.cells[str(index)] for index, heading in enumerate(grid.headings) if is_dated(heading))
            grid = evolve(grid, cells=grid.cells.with_columns(map(from_1904, dated)))
        yield grid


def _data_only(label: str, grid: Grid) -> tuple[Grid, list[str]]:
    """The grid, with any problem that such rows show, and a remark on each kind that was left out."""
    places = [str(index) for index, heading in enumerate(grid.headings) if heading.strip()]
    if not places or grid.cells.is_empty():
        return grid, []
    headings = [squashed(grid.headings[int(place)]) for place in places]
    empty = grid.cells.select(pl.col(places).str.len_bytes().fill_null(0) == 0)
    usual = [place for place in places if empty[place].sum() * 2 <= empty.height + 1 and not empty[place].all()]
    gaps = empty.select(pl.sum_horizontal(pl.repeat(0, pl.len()), *usual)).to_series()
    first = pl.col(places[0])
    spelt = [each for text in grid.headings if text.strip() for each in (text, text.strip(), _MARK + text)]
    starts = grid.cells[places[0]].unique()
    odd = starts.filter(starts.is_in(spelt) | starts.str.contains(f"{_RULE}|(?:{_TRAILER})"))
    suspects = [
        grid.cells.with_columns(gaps=gaps).filter(first.is_in(odd.implode())),
        grid.cells.with_columns(gaps=gaps)
        .filter(pl.col("gaps") > 0)
        .filter(pl.any_horizontal(pl.col(places).str.contains(_TOTAL))),
    ]
    skipped: dict[str, list[int]] = defaultdict(list)
    problems = []
    for number, missing, *cells in pl.concat(suspects).select(ROW, "gaps", *places).unique().sort(ROW).iter_rows():
        filled = [cell.strip() for cell in cells if cell and cell.strip()]
        words = [cell for cell in filled if not _FIGURE.fullmatch(cell)]
        names = [squashed(cell or "") for cell in cells]
        if names == headings:
            skipped["the headings again"].append(number)
        elif sum(name in headings for name in names) > max(1, len(names) / 2):
            cause = "other headings start here, so the rows below have other columns"
            problems.append(Problem(label, cause, "move this row and those below it to a file of their own", number))
        elif all(re.fullmatch(r"[-=_+ ]+", cell) for cell in filled):
            skipped["a ruled line"].append(number)
        elif (trailer := re.match(_TRAILER, filled[0])) and len(words) <= max(1, missing - 1):
            skipped["a trailer"].append(number)
            # A database counts its rows alone; a footer may count every line of the file.
            stated = trailer[1] or trailer[2] or (filled[1] if len(filled) == 2 else "")
            room = number - grid.heading_row - 1 if trailer[1] else number
            if re.fullmatch("[0-9]{1,9}", count := stated.replace(",", "")) and int(count) > room:
                cause = f"the trailer {quoted(filled[0])} counts {int(count):,} rows, and fewer lie above it"
                problems.append(Problem(label, cause, "rows are missing: get the whole file", number))
        # A unit may be called Total, but its row says more than figures.
        elif missing and any(re.match(_TOTAL, cell) for cell in words) and len(words) <= max(1, missing // 2 + 1):
            skipped["a total"].append(number)
    gone = [number for numbers in skipped.values() for number in numbers] + [each.row for each in problems]
    if not gone:
        return grid, []
    remarks = [f"{label}: {_rows(numbers)} taken for {what}, and left out" for what, numbers in skipped.items()]
    cells_left = grid.cells.filter(~pl.col(ROW).is_in(gone))
    return evolve(grid, cells=cells_left, problems=(*grid.problems, *problems)), remarks


def _rows(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 5:,} more" * (len(numbers) > 5)
    return f"rows {', '.join(map(str, numbers[:5]))}{more} were" if len(numbers) > 1 else f"row {numbers[0]} was"
