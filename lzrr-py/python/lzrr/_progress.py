"""What long work tells its caller."""

import os
import sys
import time
import warnings
from collections.abc import Callable
from typing import NamedTuple, TypeAlias


class Progress(NamedTuple):
    """How far a call has come. `progress=` takes a function of this, or `True` to print it."""

    stage: str
    """What is being done, such as "sorting suffixes"."""
    done: int = 0
    """The units of this stage that are done."""
    total: int = 0
    """The units of this stage in all, or 0 if that is not known."""
    bounds: tuple[int, int] | None = None
    """The lower and the upper bound that a search has reached."""

    def __str__(self) -> str:
        share = f" {self.done / self.total:.0%}" if self.total else ""
        bounds = f", between {self.bounds[0]} and {self.bounds[1]}" if self.bounds else ""
        return f"{self.stage}{share}{bounds}"


Show: TypeAlias = bool | Callable[[Progress], object] | None


class Line:
    """Progress as one line of standard error, once a call has taken long enough to wonder."""

    def __init__(self) -> None:
        self.due = time.monotonic() + 0.2
        self.width = 0

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() >= self.due:
            self.due = time.monotonic() + 0.1
            self.write("".join(it if it.isprintable() else "?" for it in str(progress))[:79])

    def write(self, line: str) -> None:
        if line or self.width:
            print(line.ljust(self.width), end="\r", file=sys.stderr, flush=True)
        self.width = len(line)


class Watcher:
    """Takes the library's events, on the calling thread."""

    def __init__(self, show: Show, on_warning: Callable[[str], None] | None = None) -> None:
        if not (show is None or isinstance(show, bool) or callable(show)):
            raise TypeError("progress must be True, or a function that takes a lzrr.Progress")
        self.show = Line() if show is True else None if show is False else show
        self.progress = Progress("starting")
        self.warn = on_warning or warn

    def stage(self, name: str) -> None:
        if self.show is not None:
            self.progress = Progress(name)
            self.show(self.progress)

    def bounds(self, lower: int, upper: int) -> None:
        self.progress = self.progress._replace(bounds=(lower, upper))

    def tick(self, done: int, total: int) -> None:
        if self.show is not None:
            self.show(self.progress._replace(done=done, total=total))

    def note(self, message: str) -> None:
        if "hint: " in message:
            self.warn(message)
        else:
            import logging

            logging.getLogger("lzrr").info("%s", message)

    def close(self) -> None:
        if isinstance(self.show, Line):
            self.show.write("")


def warn(message: str) -> None:
    """Warn at the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
