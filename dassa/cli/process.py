"""The command's own process: its standard streams, and Ctrl-C."""

from __future__ import annotations

import _thread
import errno
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any, TextIO, cast

INTERRUPTED = 130
_SECONDS_TO_STOP = 3


class Stream:
    """A standard stream that never raises, as the libraries that print would exit with 1, which means a breach.

    `failure` is why output was lost. A reader that has stopped reading is no failure.
    """

    def __init__(self, stream: Any) -> None:
        self._stream = stream or Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115 - kept to the end
        self.failure: OSError | None = None
        if hasattr(self._stream, "reconfigure"):
            self._stream.reconfigure(errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def write_utf8(self, text: str) -> None:
        self.flush()
        if hasattr(self._stream, "buffer"):
            self._attempt(self._stream.buffer.write, text.encode(errors="backslashreplace"))
        else:
            self.write(text)

    def _attempt(self, action: Callable[..., object], *arguments: object) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # Windows reports a closed pipe as EINVAL.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                self.failure = error
            with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[Stream]:
    """Gives standard output."""
    out, err = Stream(sys.stdout), Stream(sys.stderr)
    with redirect_stdout(cast(TextIO, out)), redirect_stderr(cast(TextIO, err)):
        try:
            yield out
        finally:
            out.flush()
            err.flush()


@contextmanager
def stopping_on_ctrl_c() -> Iterator[threading.Event]:
    """Gives an event that Ctrl-C sets. Python cannot interrupt a solver, so a run that is slow to stop is ended."""
    pressed, over = threading.Event(), threading.Event()
    heard, told = socket.socketpair()
    told.setblocking(False)

    def watch() -> None:
        with heard:
            while signals := heard.recv(1):
                if signals[0] == signal.SIGINT:
                    pressed.set()
                    if not over.wait(_SECONDS_TO_STOP):
                        os._exit(INTERRUPTED)

    def unraisable(event: sys.UnraisableHookArgs) -> None:
        """Python drops an interrupt that comes during a finaliser, of which z3 has many."""
        if event.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, lambda: None if over.is_set() else _thread.interrupt_main()).start()
        else:
            usual(event)

    with ExitStack() as stack:
        stack.enter_context(told)
        stack.callback(over.set)
        # Only the main thread has signals.
        with suppress(ValueError):
            stack.callback(signal.set_wakeup_fd, signal.set_wakeup_fd(told.fileno(), warn_on_full_buffer=False))
        usual, sys.unraisablehook = sys.unraisablehook, unraisable
        stack.callback(setattr, sys, "unraisablehook", usual)
        threading.Thread(target=watch, daemon=True).start()
        yield pressed
