"""Every smallest parse, and every smallest attractor."""

from collections.abc import Iterator
from typing import Any, Unpack

from . import _native, _texts
from ._arguments import checked
from ._job import started
from ._parse import Parse
from ._progress import Show, warn


@checked
def smallest_parses(
    text: _texts.Text,
    *,
    time: float | None = None,
    progress: Show = None,
    **reading: Unpack[_texts.ReadingKeywords],
) -> Iterator[Parse]:
    """A smallest parse for each set of cuts that has one, lazily. `b_count` is their number.

    Each takes a SAT search, so this is for short texts. `time` runs from this call; if it ends the
    list early, there is a warning. The other arguments are as for `parse`.
    """
    with started(time=time, progress=progress) as job:
        native, kind = _texts.load(job.worker, text, reading)
        parses = _each(_native.Optima.parses(job, native), "parses")
    return (Parse._of(parse, kind, "optimal") for parse in parses)


@checked
def smallest_attractors(
    text: _texts.Text,
    *,
    time: float | None = None,
    progress: Show = None,
    **reading: Unpack[_texts.ReadingKeywords],
) -> Iterator[tuple[int, ...]]:
    """The positions of each smallest attractor, lazily. The measure `gamma_count` counts them.

    Positions count from 0, and ascend. The arguments are as for `smallest_parses`.
    """
    with started(time=time, progress=progress) as job:
        native, _ = _texts.load(job.worker, text, reading)
        return map(tuple, _each(_native.Optima.attractors(job, native), "attractors"))


def _each(optima: _native.Optima, plural: str) -> Iterator[Any]:
    listed = 0
    while (found := optima.next()) is not None:
        listed += 1
        yield found
    if not optima.is_complete():
        warn(f"time or memory ran out after {listed} of the smallest {plural}; there may be more")
