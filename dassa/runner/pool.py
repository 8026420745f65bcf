"""Local workers, which end when their parent stops or dies."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from dassa.runner.memory import collect_garbage_rarely

# Pyomo takes over a process's standard streams, so a worker with many threads still does one part at a time.
AT_WORK = threading.Lock()
_MOST_ON_WINDOWS = 61


def most_workers() -> int:
    """Windows can wait on only so many. Elsewhere each costs open files, and past the cores it gains nothing."""
    if sys.platform == "win32":
        return _MOST_ON_WINDOWS
    return min(max(os.cpu_count() or 1, _MOST_ON_WINDOWS), max(1, os.sysconf("SC_OPEN_MAX") // 4 - 8))


@contextmanager
def local_pool(workers: int) -> Iterator[Executor]:
    # Spawned, because a forked process hangs after its parent has run a threaded solve.
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    # `held` is closed first, so that the pool need not wait for work that nobody wants.
    with lifeline:
        pool = ProcessPoolExecutor(workers, context, _start, (lifeline,))
        try:
            with held:
                yield pool
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def ctrl_c_held_back() -> Iterator[None]:
    """A worker that is started meanwhile is deaf to it from birth, where the system allows."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(lifeline: Connection) -> None:
    # Ctrl-C reaches every process of a console, and it is for the parent to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_rarely()
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()


def _end_with(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    parent = multiprocessing.parent_process()
    # A living parent would wait for ever for the rest of a result that was half sent.
    while parent and parent.is_alive() and not AT_WORK.locked():
        time.sleep(0.05)
    os._exit(1)
