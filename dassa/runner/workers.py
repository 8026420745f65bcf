"""Who does the work: this process, local workers or a Dask cluster. The results are the same, and in order."""

from __future__ import annotations

import pickle
import socket
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import ExitStack
from functools import cached_property
from typing import Any, Self, TypeVar
from urllib.parse import urlsplit

from dassa.engine.case.case import Case, Selection
from dassa.engine.contract import Part, in_turn
from dassa.rules.problems import InputError, Problem, quoted
from dassa.runner.pool import AT_WORK, ctrl_c_held_back, local_pool, most_workers
from dassa.runner.resuming import Checkpoints, code_fingerprint

T = TypeVar("T")
# Told how many auctions, or whatever the market counts, are done so far, and how many there are.
Progress = Callable[[int, int], None]
CONNECT_SECONDS = 30


class Workers:
    """Workers start when they are first needed, and stop when the `with` block ends."""

    def __init__(self, workers: int = 1, scheduler: str | None = None, checkpoints: Checkpoints | None = None) -> None:
        if workers < 1:
            raise InputError([Problem("--workers", f"{workers} is not a number of workers", "give 1 or more")])
        if scheduler and workers > 1:
            raise InputError([Problem("--workers", "a cluster has its own workers", "give this or --scheduler")])
        self._workers, self._scheduler, self._checkpoints = min(workers, most_workers()), scheduler, checkpoints
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @cached_property
    def _executor(self) -> Executor:
        if self._scheduler:
            return self._cluster(self._scheduler)
        return self._stack.enter_context(local_pool(self._workers))

    def _cluster(self, address: str) -> Executor:
        try:
            from distributed import Client
        except ImportError:
            hint = "install this project with its `dask` extra, here and on each worker"
            raise InputError([Problem("--scheduler", "Dask is not installed", hint)]) from None
        try:
            # Dask would try a wrong address for minutes.
            place = urlsplit(address if "://" in address else f"tcp://{address}")
            if place.scheme not in ("tcp", "tls") or not (place.hostname and place.port):
                raise ValueError(address)
            socket.create_connection((place.hostname, place.port), CONNECT_SECONDS).close()
            client = self._stack.enter_context(Client(address, timeout=CONNECT_SECONDS, set_as_default=False))
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except (OSError, ValueError):
            cause = f"no scheduler with a worker answers at {quoted(address)}"
            raise InputError([Problem("--scheduler", cause, "give it as tcp://HOST:PORT")]) from None
        self._workers = len(client.nthreads())
        executor: Executor = client.get_executor(pure=False)
        return executor

    def __call__(
        self,
        name: str,
        job: Callable[[Case, Selection], T],
        case: Case,
        parts: Sequence[Part],
        progress: Progress | None = None,
    ) -> Iterator[T]:
        """The job's result for each part. `name` tells its checkpoints from another job's."""
        report, done, total = progress or (lambda done, total: None), 0, sum(part.size for part in parts)
        report(done, total)
        saved, names = self._checkpoints, [f"{name}-{index}" for index in range(len(parts))]
        finished = {each for each in names if saved and saved.has(each)}
        left = [part for part, each in zip(parts, names, strict=True) if each not in finished]
        here = not self._scheduler and min(self._workers, len(left)) <= 1
        selections = [part.selection for part in left]
        fresh = in_turn(name, job, case, left) if here else self._elsewhere(job, case, selections)
        for part, each in zip(parts, names, strict=True):
            result: T = saved.load(each) if saved and each in finished else next(fresh)
            if saved and each not in finished:
                saved.keep(each, result)
            done += part.size
            report(done, total)
            yield result

    def _elsewhere(
        self, job: Callable[[Case, Selection], T], case: Case, selections: Sequence[Selection]
    ) -> Iterator[T]:
        waiting: deque[Future[Any]] = deque()
        for cut, selection in zip(case.cuts(selections), selections, strict=True):
            # Each task carries all that it needs, so a worker that dies takes nothing with it.
            task = zlib.compress(pickle.dumps((job, cut, selection)), 1 if self._scheduler else 0)
            executor = self._executor
            with ctrl_c_held_back():
                waiting.append(executor.submit(_do, code_fingerprint(), task))
            if len(waiting) > 2 * self._workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _do(code: str, task: bytes) -> Any:
    if code != code_fingerprint():
        cause = "a worker has another version of dassa-audit or of its solvers"
        raise InputError([Problem("--scheduler", cause, "install the same on each, with constraints.txt")])
    with AT_WORK:
        job, *arguments = pickle.loads(zlib.decompress(task))
        return job(*arguments)
