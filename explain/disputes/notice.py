"""The dispute file: a Notice of Dispute, and what the party says should be corrected."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from dassa.engine.case.layout import load_layout, squashed
from dassa.engine.case.moments import read_date
from dassa.engine.case.numbers import currency_of, read_number
from dassa.rules import DEFAULT_MARKET
from dassa.rules.document import MAX_BYTES, Document, Place, read_document
from dassa.rules.language.types import LanguageError
from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.schema import Entry, Text, Texts


def _reading(read: Callable[[str], Any]) -> BeforeValidator:
    def convert(value: Any) -> Any:
        try:
            return read(value.strip()) if isinstance(value, str) else value
        except LanguageError as error:
            raise ValueError(f"{error.cause}; {error.hint}") from None

    return BeforeValidator(convert)


def _amount(text: str) -> Decimal:
    amount = read_number(text, None)
    if amount < 0 or currency_of(text) == "GBP":
        raise LanguageError(f"{quoted(text)} cannot be a threshold", "give a sum in euro, of zero or more")
    return amount


def _period(text: str) -> int:
    number = read_number(text, None)
    if number % 1 or currency_of(text):
        raise LanguageError(f"{quoted(text)} is not a whole number", "write it as 36")
    return int(number)


def _choice(text: str) -> str:
    """Any spelling that a table may use."""
    spellings = load_layout(DEFAULT_MARKET).spellings
    return next((choice for choice, others in spellings.items() if squashed(text) in others), text.replace(" ", ""))


def _folder(text: str) -> str:
    return text.replace("\\", "/")


Date = Annotated[dt.date, _reading(read_date)]
_IN_ORDER = (
    ("published_on", "raised_on"),
    ("queried_on", "response_on", "raised_on"),
    ("occurred_on", "aware_on", "raised_on", "first_meeting_on", "referred_on", "appointed_on", "decided_on"),
)


class Notice(Entry):
    type: Annotated[Literal["pricing", "settlement", "general"], _reading(str.lower)]
    raised_on: Date
    reference: Text | None = None
    # Who raises it, as `units` names the party.
    party: Text | None = None

    # What is disputed. A pricing dispute gives all four; another may give fewer, to cover more.
    trading_day: Date | None = None
    period: Annotated[int, _reading(_period)] | None = None
    service: Annotated[Text, _reading(_choice)] | None = None
    direction: Annotated[Text, _reading(_choice)] | None = None
    corrections: Annotated[Text, _reading(_folder)] | None = None
    removals: Annotated[Text, _reading(_folder)] | None = None
    materiality_eur: Annotated[Decimal, _reading(_amount)] | None = None

    # What SSC 3.4 asks of the notice.
    details: Text | None = None
    clauses: Texts = ()
    documents: Texts = ()
    counterparties: Texts = ()
    negotiation: Text | None = None
    remedy: Text | None = None

    # What the deadline runs from, and the steps already taken.
    published_on: Date | None = None
    queried_on: Date | None = None
    response_on: Date | None = None
    query_unresolved: bool = False
    aware_on: Date | None = None
    occurred_on: Date | None = None
    first_meeting_on: Date | None = None
    referred_on: Date | None = None
    appointed_on: Date | None = None
    decided_on: Date | None = None

    def lacks(self) -> list[str]:
        items = "details", "clauses", "documents", "counterparties", "negotiation", "remedy"
        return [name for name in items if not getattr(self, name)]

    def backwards(self) -> Iterator[tuple[str, str, str]]:
        """Each pair of dates that is in the wrong order, with that in words."""
        for names in _IN_ORDER:
            dates = [(name, day) for name in names if (day := getattr(self, name))]
            for (first, earlier), (second, later) in pairwise(dates):
                if later < earlier:
                    yield first, second, f"`{second}` ({later}) is before `{first}` ({earlier})"


def read_notice(path: Path, needed_for_pricing: tuple[str, ...]) -> Notice:
    try:
        with path.open("rb") as file:
            document = read_document(path.name, file.read(MAX_BYTES + 1), prose=_is_prose)
    except OSError as error:
        raise InputError(
            [Problem(str(path), f"the file cannot be read ({error.strerror})", "check the path")]
        ) from None
    notice = document.validate(Notice, _by_field(document))
    if problems := list(_faults(notice, Place(document), path.parent, needed_for_pricing)):
        raise InputError(problems)
    return notice


def _is_prose(name: str) -> bool:
    words = "details", "negotiation", "remedy", "reference", "party", "clauses", "documents", "counterparties"
    return squashed(name) in words


def _by_field(document: Document) -> Any:
    """Names in any case or spacing, as in a table's headings. An empty value is one not given."""
    if not isinstance(document.content, dict):
        return document.content
    fields, content = {squashed(name): name for name in Notice.model_fields}, {}
    for name, value in document.content.items():
        if (field := fields.get(squashed(name), str(name))) in content:
            raise InputError([Place(document).at(name).problem(f"{quoted(name)} is given twice", "keep one")])
        document.lines[field,] = document.lines[name,]
        content[field] = value
    return {name: value for name, value in content.items() if value not in ("", "~", "null")}


def _faults(notice: Notice, place: Place, home: Path, needed_for_pricing: tuple[str, ...]) -> Iterator[Problem]:
    narrowed = any(getattr(notice, name) for name in ("period", "service", "direction", "corrections", "removals"))
    for name in needed_for_pricing if notice.type == "pricing" else ("trading_day",) * narrowed:
        if getattr(notice, name) is None:
            yield place.problem(f"`{name}` is missing", "add it, to say what is disputed")
    for name in ("corrections", "removals"):
        if (folder := getattr(notice, name)) and not os.path.exists(home / folder):  # noqa: PTH110 (Path.exists can raise)
            yield place.at(name).problem(
                f"there is no {quoted(folder)}", "give its path from the dispute file's folder"
            )
    for _, name, said in notice.backwards():
        yield place.at(name).problem(said, "check both")
