"""A whole synthetic case: what happens after an auction is made up from its awards."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterator, Mapping

import polars as pl

from dassa.engine.markets.dassa.example.inputs import Recipe, daily_tables, standing_tables
from dassa.engine.markets.dassa.example.settlement import later_tables, record_tables
from dassa.rules.book import Rulebook


def example(
    book: Rulebook, rerun: Callable[[], Mapping[str, pl.DataFrame]], recipe: Recipe | None = None
) -> Iterator[tuple[str, pl.DataFrame]]:
    recipe, requirements = recipe or Recipe(), {}
    days = [recipe.first_day + dt.timedelta(days=offset) for offset in range(recipe.days)]
    yield from standing_tables(recipe, book.on(days[0])).items()
    for day in days:
        tables = daily_tables(recipe, day, book.on(day))
        requirements[day] = tables["requirements"]
        yield from tables.items()
    if recipe.settled:
        awards = rerun()["published_orders"]
        yield from record_tables(recipe, book.on(days[0])).items()
        for day in days:
            own = awards.filter(trading_day=day)
            yield from later_tables(recipe, day, book.on(day), requirements[day], own).items()
