"""Cuts a case into parts that do not depend on each other, and works through them."""

from __future__ import annotations

import datetime as dt
import multiprocessing
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, TypeVar

from attrs import evolve, frozen

from dassa.engine.auction.day import auction_keys, names_auctions
from dassa.engine.case.case import Case, Selection, Tables
from dassa.engine.market import KEY
from dassa.rules.problems import InputError, Problem

# Fixed, so that the result is the same for any number of workers.
PERIODS_IN_A_PART = 6

T = TypeVar("T")
# Told the number of auctions done so far, and the number in all.
Progress = Callable[[int, int], None]


@frozen
class Part:
    day: dt.date
    selection: Selection
    auctions: int


def plan(case: Case, selection: Selection, *, whole_days: bool = False) -> list[Part]:
    keyed = [name for name in case.files if names_auctions(name) and set(KEY) <= set(case.store.get(name).columns)]
    days = case.store.days(*keyed)
    parts, found = [], set[object]()
    for day in (day for day in days if not selection.days or day in selection.days):
        groups: dict[int, list[int]] = {}
        for key in auction_keys(case.on(day).select(selection)):
            groups.setdefault(0 if whole_days else (key.period - 1) // PERIODS_IN_A_PART, []).append(key.period)
            found.update(key)
        parts += [Part(day, evolve(selection, periods=frozenset(each)), len(each)) for each in groups.values()]
    # Asking for something that is not there must not look like a pass.
    asked: dict[str, frozenset[Any]] = {
        "day": selection.days,
        "period": selection.periods,
        "service": selection.services,
    }
    absent = [f"{name} {value}" for name, values in asked.items() for value in sorted(values) if value not in found]
    # Records that stand alone are audited whatever is selected.
    if not days and any(case.layout.tables[name].alone for name in case.files):
        return []
    if not parts or absent:
        held = f"it runs from {days[0]} to {days[-1]}" if days else "`bids` and `requirements` have no rows"
        what = f" for {', '.join(absent) if parts else selection}" if str(selection) else ""
        raise InputError([Problem(case.name, f"the case holds no auction{what}", held)])
    return parts


def tables_of(case: Case, parts: Iterable[Part]) -> Iterator[Tables]:
    whole = None
    for part in parts:
        if whole is None or whole.day != part.day:
            whole = case.on(part.day)
        yield whole.select(part.selection)


def work_through(
    job: Callable[[Tables], T], case: Case, parts: Sequence[Part], workers: int, progress: Progress | None
) -> Iterator[T]:
    """The job's result for each part, in order."""
    if workers < 1:
        raise InputError([Problem("--workers", f"{workers} is not a number of workers", "give 1 or more")])
    report, done, total = progress or (lambda done, total: None), 0, sum(part.auctions for part in parts)
    report(done, total)
    inputs, workers = tables_of(case, parts), min(workers, len(parts))
    for part, result in zip(
        parts, _in_processes(job, inputs, workers) if workers > 1 else map(job, inputs), strict=True
    ):
        done += part.auctions
        report(done, total)
        yield result


def _in_processes(job: Callable[[Tables], T], inputs: Iterable[Tables], workers: int) -> Iterator[T]:
    # Spawned, because a forked process hangs after its parent has run a threaded solve.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
    waiting: deque[Future[T]] = deque()
    try:
        for tables in inputs:
            waiting.append(pool.submit(job, tables))
            if len(waiting) > 2 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
