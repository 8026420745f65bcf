"""Keeps our use of HiGHS apart from any other in the process."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def own_scheduler() -> Iterator[None]:
    """HiGHS keeps the count of threads of its first solve, and refuses any later model that asks for another."""
    from highspy import Highs

    Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        Highs.resetGlobalScheduler(True)
