"""From what a caller passes to a case, a rulebook and a selection."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path

from dassa.engine.case.case import Case, Focus, Selection
from dassa.engine.case.corrections import Corrections
from dassa.engine.case.moments import read_date
from dassa.engine.case.read import read_case
from dassa.engine.contract import Market, Options, market_named
from dassa.rules.book import Rulebook
from dassa.rules.language.types import LanguageError
from dassa.rules.load import DEFAULT_MARKET as DEFAULT_MARKET
from dassa.rules.load import load_rulebook
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem, quoted

PathLike = str | os.PathLike[str]
Overlays = PathLike | Iterable[PathLike]
Settings = Mapping[str, str | int | Decimal]


def open_rulebook(rules: Overlays = (), market: str = DEFAULT_MARKET) -> Rulebook:
    folders = [rules] if isinstance(rules, str | os.PathLike) else rules
    return load_rulebook([Path(folder) for folder in folders], market)


def open_case(
    case: PathLike,
    rules: Overlays = (),
    settings: Settings | None = None,
    *,
    published: bool = True,
    market: str = DEFAULT_MARKET,
    corrections: Corrections | None = None,
    focus: Focus | None = None,
    mapping: PathLike | None = None,
) -> tuple[Case, Rulebook]:
    texts = {name: str(value) for name, value in (settings or {}).items()}
    given = None if mapping is None else user_path(mapping)
    try:
        book = open_rulebook(rules, market)
    except InputError as faulty:
        # The case is still read, so that one run lists every problem.
        try:
            built_in = load_rulebook(market=market)
            read_case(
                user_path(case), built_in, {}, market_named(market).check_case, published=published, mapping=given
            )
        except InputError as also:
            raise InputError([*faulty.problems, *also.problems]) from None
        raise
    kind = market_named(market)
    opened, book = read_case(
        user_path(case),
        book,
        texts,
        kind.check_case,
        published=published,
        corrections=corrections,
        focus=focus,
        mapping=given,
    )
    return kind.as_audited(opened, book), book


def open_market(case: Case, book: Rulebook, selection: Selection, options: Options | None = None) -> Market:
    kind = market_named(book.market)
    if options and not (options.reduce or kind.reduces):
        raise InputError([Problem("--no-reduce", "this market has no optimiser", "leave it out")])
    return kind(case, book, selection, options)


def select(
    book: Rulebook,
    days: Iterable[dt.date | str] = (),
    periods: Iterable[int] = (),
    services: Iterable[str] = (),
    directions: Iterable[str] = (),
) -> Selection:
    problems, dates = [], set()
    for day in [days] if isinstance(days, str) else days:
        try:
            dates.add(read_date(day) if isinstance(day, str) else day)
        except LanguageError as error:
            problems.append(Problem("--day", error.cause, error.hint))

    def chosen(option: str, texts: Iterable[str]) -> frozenset[str]:
        known = {choice.lower(): choice for choice in book.lists[option]} if option in book.about.counted_by else {}
        wanted = [texts] if isinstance(texts, str) else list(texts)
        for text in wanted:
            if text.lower() not in known:
                hint = f"use one of {', '.join(known.values())}" if known else "this market has none to choose by"
                problems.append(Problem(f"--{option}", f"{quoted(text)} is not a known {option}", hint))
        return frozenset(known.get(text.lower(), "") for text in wanted)

    selection = Selection(
        frozenset(dates), frozenset(periods), chosen("service", services), chosen("direction", directions)
    )
    if problems:
        raise InputError(problems)
    return selection
