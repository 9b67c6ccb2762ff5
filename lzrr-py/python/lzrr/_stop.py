"""Telling the workers of an executor that their search was given up.

Cancelling a future does not stop a task that has started, so each task looks for a sign itself.
"""

import os
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from concurrent.futures import Future

# A task asks Dask's scheduler at most this often, in seconds.
_DASK_INTERVAL = 2.0


class StopSign:
    """Threads share this object, local processes look for a file, and Dask's workers ask it."""

    def __init__(self) -> None:
        import tempfile

        self.is_up = False
        # Being random, the name also keeps Dask from taking two equal searches for one.
        self.path = os.path.join(tempfile.gettempdir(), f"lzrr-{os.urandom(16).hex()}.stop")

    def put_up(self, futures: Iterable["Future[Any]"]) -> None:
        """Give up all `futures`. The file stays until those that had started are done."""
        self.is_up = True
        running = [future for future in futures if not (future.cancel() or future.done())]
        if running:
            with suppress(OSError):
                open(self.path, "x").close()

        def take_down(_: object) -> None:
            if all(future.done() for future in running):
                with suppress(OSError):
                    os.unlink(self.path)

        for future in running:
            future.add_done_callback(take_down)

    def lookout(self) -> Callable[[object], None]:
        """On a worker: a function for `progress`, which raises once the search is given up."""
        is_cancelled_by_dask = _dask_lookout()

        def look(_: object) -> None:
            if self.is_up or os.path.exists(self.path) or is_cancelled_by_dask():
                raise InterruptedError("the search was given up")

        return look


def _dask_lookout() -> Callable[[], bool]:
    """Dask's scheduler forgets a running task when no client wants it, or its client is gone."""
    try:
        dask = sys.modules["distributed"]
        worker = dask.get_worker()
        task = worker.get_current_task()
    except (AttributeError, KeyError, ValueError):
        return lambda: False
    due = time.monotonic() + _DASK_INTERVAL

    def is_cancelled() -> bool:
        nonlocal due
        if time.monotonic() < due:
            return False
        running = dask.get_client().processing([worker.address])
        due = time.monotonic() + _DASK_INTERVAL
        return task not in running.get(worker.address, ())

    return is_cancelled
