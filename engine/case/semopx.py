"""Reads SEMOpx's day-ahead results file, as published, for the day-ahead prices and the exchange rate.

The file is a run of short sections, with semicolons and decimal commas. Under each market's name, the line
`Index prices;30;EUR` is followed by a line of start times and a line of prices.
"""

from __future__ import annotations

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NoReturn

import polars as pl
from attrs import frozen

from dassa.engine.case.calendar import duration, period_start
from dassa.engine.case.grids import marked_encoding
from dassa.engine.case.moments import read_time
from dassa.engine.case.numbers import read_number
from dassa.engine.case.packing import UNREADABLE, unreadable
from dassa.engine.case.sorting import in_groups, together
from dassa.engine.case.sources import Source
from dassa.engine.case.table import Blocks, TableReader
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.language.values import decimal_places
from dassa.rules.problems import InputError, Problem, quoted

MAX_BYTES = 2**25
# The column that the file gives in each table.
FIGURES = {"days": "gbp_per_eur", "dam_prices": "price_eur_mwh"}
_FIRST_LINE = re.compile(r'\s*"?(?:Auction|Area set)"?[;,\t]"?(SEM-\w+)([^\r\n]*)', re.IGNORECASE)
_FEW = 5
_MARKETS = ("ROI-DA", "NI-DA")
_DOWNLOAD = "download it again from SEMOpx, and do not save it from Excel"


@frozen
class _Figure:
    """`key` is the trading day, with the period for a price."""

    key: tuple[Any, ...]
    value: Decimal
    file: str
    row: int

    @property
    def about(self) -> str:
        day, *period = self.key
        return f"the price of {day} period {period[0]}" if period else f"the exchange rate of {day}"


@frozen
class Results:
    """The figures that SEMOpx's files give for each table."""

    reader: TableReader
    figures: dict[str, dict[tuple[Any, ...], _Figure]]

    def __iter__(self) -> Iterator[str]:
        return (table for table, given in self.figures.items() if given)

    def label(self, table: str) -> str:
        return together(dict.fromkeys(each.file for each in self.figures[table].values()))

    def merged(self, table: str, label: str, blocks: Blocks) -> Blocks:
        return _merged(self.reader, table, label, self.figures[table], blocks) if table in self else blocks


def take_results(found: list[Source], book: Rulebook, reader: TableReader) -> tuple[list[Source], Results]:
    """The other sources, and what is to be added to the case's own tables, or to stand alone."""
    results = Results(reader, {table: {} for table in FIGURES})
    if not FIGURES.keys() <= reader.layout.tables.keys():
        return found, results
    others, read, ignored = [], {}, defaultdict(list)
    for source in found:
        auction = _auction_of(source)
        if auction == "SEM-DA":
            read[source.label] = _take(source, book, reader, results.figures)
        elif auction:
            ignored[auction].append(source)
        else:
            others.append(source)
    if len(read) > _FEW and (days := sorted({day for day, _ in results.figures["dam_prices"]})):
        read = {together(read): f"SEMOpx's day-ahead results for {len(days):,} days, from {days[0]} to {days[-1]}"}
    reader.remarks |= {f"{label} was read as {what}": None for label, what in read.items()}
    for auction, sources in ignored.items():
        for names in in_groups(sources):
            reader.remarks[f"{names} holds SEMOpx's {auction} results, not day-ahead, and was ignored"] = None
    return others, results


def _text(data: bytes) -> str:
    return data.decode(marked_encoding(data) or "utf-8", "replace")


def _auction_of(source: Source) -> str:
    """Empty for any other file. One that cannot be opened is left for the reader to report."""
    text = "" if source.workbook else _text(source.start(400))
    if start := _FIRST_LINE.match(text):
        return start[1].upper()
    return "interconnector" if source.suffix == ".xml" and "<InterconnectorFlowCapacityDocument" in text else ""


def _take(
    source: Source, book: Rulebook, reader: TableReader, figures: dict[str, dict[tuple[Any, ...], _Figure]]
) -> str:
    """Says what it was read as."""
    try:
        results = _Results(source, book)
        prices = results.prices()
        day = prices[0].key[0]
        taken = {"dam_prices": prices, "days": results.rates(day)}
        reader.hashes[source.file] = source.sha256()
    except UNREADABLE as error:
        reader.problems.extend([unreadable(source.label, error)])
    except InputError as error:
        reader.problems.extend(error.problems)
    else:
        for table, each in [(name, figure) for name in taken for figure in taken[name]]:
            earlier = figures[table].setdefault(each.key, each)
            if earlier.value != each.value:
                reader.problems.extend([Problem(each.file, _conflict(each.value, earlier), "keep one file", each.row)])
        rate = "the exchange rate" if taken["days"] else "no exchange rate"
        hourly = ", each hour's price for both its periods," if results.hourly else ""
        return f"SEMOpx's day-ahead results for {day}: prices for {len(prices)} periods{hourly} and {rate}"
    return ""


def _conflict(value: Decimal, other: _Figure) -> str:
    return f"{other.about} is {value.normalize():f} here, and {other.value:f} in {other.file}, row {other.row}"


def _merged(
    reader: TableReader, table: str, label: str, given: dict[tuple[Any, ...], _Figure], blocks: Blocks
) -> Blocks:
    """The case's own row stands where the two agree, and gives way where its cell is empty."""
    key, name, row = reader.layout.tables[table].key, FIGURES[table], f"{table}_row"
    waiting = dict(given)
    for block in blocks:
        kept = []
        for each in block.iter_rows(named=True):
            figure = given.get(tuple(each[column] for column in key))
            kept.append(figure is None or each[name] is not None)
            if figure and kept[-1]:
                waiting.pop(figure.key, None)
                if figure.value != each[name]:
                    hint = "correct or delete this row, or take SEMOpx's file out of the case"
                    file, number = reader.problems.origins.place(table, each[row], label)
                    reader.problems.extend([Problem(file, _conflict(each[name], figure), hint, number, name)])
        yield block.filter(pl.Series(kept, dtype=pl.Boolean))
    places = max((decimal_places(each.value.as_integer_ratio()[1]) or 0 for each in waiting.values()), default=0)
    rows = [
        {**dict(zip(key, each.key, strict=True)), name: each.value, f"{table}_table": each.file, row: each.row}
        for each in waiting.values()
    ]
    yield pl.DataFrame(rows, schema={**reader.empty(table).schema, name: pl.Decimal(38, places)})


class _Results:
    def __init__(self, source: Source, book: Rulebook) -> None:
        self.label, self.book, self.hourly = source.label, book, False
        if source.size > MAX_BYTES:
            self._refuse(f"the file is larger than {MAX_BYTES:,} bytes, unlike any of SEMOpx's", None)
        with source.open() as stream:
            self._lines = re.split(r"\r\n|\r|\n", _text(stream.read()))
        # Where the comma separates columns, Excel splits each number at it and drops a leading zero.
        first = next(line for line in self._lines if line.strip())
        if ";" not in first or "," in first:
            self._refuse("SEMOpx's file has been saved again by a spreadsheet, which changes its numbers", 1)

    def _refuse(self, cause: str, row: int | None) -> NoReturn:
        raise InputError([Problem(self.label, cause, _DOWNLOAD, row)])

    def _cells(self, row: int) -> list[str]:
        line = self._lines[row - 1] if row <= len(self._lines) else ""
        return [cell.strip(' "') for cell in line.rstrip("; ").split(";", 1000)]

    def _rows(self, *starts: str) -> Iterator[tuple[int, list[str]]]:
        for row, line in enumerate(self._lines, 1):
            if line.lstrip('" ').startswith(starts):
                yield row, self._cells(row)

    def _number(self, text: str, row: int) -> Decimal:
        if not re.fullmatch(r"-?[0-9]{1,8}([.,][0-9]{1,20})?", text):
            self._refuse(f"{quoted(text)} is not a number", row)
        return read_number(text.replace(",", "."), ".")

    def rates(self, day: dt.date) -> list[_Figure]:
        rows = [(row, cells) for row, cells in self._rows("EUR") if cells[:2] == ["EUR", "GBP"]]
        rates = [_Figure((day,), self._number(";".join(cells[2:]), row), self.label, row) for row, cells in rows]
        for each in rates:
            if each.value <= 0:
                self._refuse("the exchange rate must be above 0", each.row)
        return rates

    def prices(self) -> list[_Figure]:
        """The island has one price, so where both markets give it they must agree."""
        market, found = "", []
        for row, cells in self._rows("Market", "Index prices"):
            if cells[0] in ("Market", "Market Area"):
                market = cells[-1]
            elif market in _MARKETS and cells[0] == "Index prices" and cells[2:] == ["EUR"]:
                found.append((_MARKETS.index(market), self._section(row, cells[1])))
        if not found:
            self._refuse(f"there are no index prices in euro for {' or '.join(_MARKETS)}", None)
        prices, *others = (section for _, section in sorted(found, key=lambda each: each[0]))
        for section in others:
            if [(each.key, each.value) for each in section] != [(each.key, each.value) for each in prices]:
                self._refuse(f"these prices differ from those in row {prices[0].row}", section[0].row)
        return prices

    def _section(self, row: int, minutes: str) -> list[_Figure]:
        times, texts = self._cells(row + 1), self._cells(row + 2)
        if len(times) != len(texts) or row + 2 > len(self._lines):
            self._refuse(f"there are {len(times)} times, and {len(list(filter(None, texts)))} prices for them", row + 2)
        try:
            starts = [read_time(text) for text in times]
        except LanguageError as error:
            self._refuse(error.cause, row + 1)
        day = starts[0].date() + dt.timedelta(days=1)
        while starts[0] < self._start(day):
            day -= dt.timedelta(days=1)
        period = duration(self.book.on(day).number("period_hours"))
        length = dt.timedelta(minutes=int(minutes) if re.fullmatch("[0-9]{1,3}", minutes) else 0)
        if not length or length % period:
            cause = f"a price for every {quoted(minutes)} minutes does not give one for each trading period"
            raise InputError([Problem(self.label, cause, "give `dam_prices` as a table instead", row)])
        self.hourly |= length > period
        first, stray = divmod(starts[0] - self._start(day), period)
        if stray or starts != [starts[0] + count * length for count in range(len(starts))]:
            self._refuse(f"the times do not run in steps of {minutes} minutes from the start of a period", row + 1)
        if starts[-1] + length > self._start(day + dt.timedelta(days=1)):
            self._refuse(f"the times run past the end of the trading day {day}", row + 1)
        values = [self._number(text, row + 2) for text in texts for _ in range(length // period)]
        return [_Figure((day, number), value, self.label, row + 2) for number, value in enumerate(values, first + 1)]

    def _start(self, day: dt.date) -> dt.datetime:
        return period_start(day, 1, self.book.on(day))
