"""One call into the library, with its limits and its progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import _native
from ._arguments import seconds
from ._progress import Show, Watcher


@contextmanager
def started(
    index: str = "auto",
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
    on_warning: Callable[[str], None] | None = None,
) -> Iterator[_native.Job]:
    watcher = Watcher(progress, on_warning)
    try:
        yield _native.Job(_native.Worker(watcher, threads, seconds(time)), index)
    finally:
        watcher.close()


def silent() -> _native.Worker:
    """A worker that still stops on Ctrl-C, for work that has nothing to say."""
    return _native.Worker(None, 0, None)
