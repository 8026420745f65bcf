"""Settings for a process that is ours: the command, or one of its workers."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """An audit makes millions of small tuples and few cycles, and the default spends a tenth of its time on them."""
    gc.set_threshold(200_000, 3, 3)
    # Nor need they be searched for cycles as the process ends.
    atexit.register(gc.freeze)
