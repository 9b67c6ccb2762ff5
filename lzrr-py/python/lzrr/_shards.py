"""A job in one process, on someone else's executor, or as the jobs of an array."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, TypeAlias, TypedDict

from ._arguments import count, wrong_type
from ._catalogue import SENT, Names
from ._functions import Definition, Function
from ._job import started
from ._progress import Show, Watcher, warn
from ._selection import Selection
from ._stop import StopSign

if TYPE_CHECKING:
    from concurrent.futures import Executor

Step: TypeAlias = Callable[[tuple[int, int] | list[str] | None], Any]
"""Does the whole job; or a part (i, n), which it gives as plain data; or merges the parts' JSON."""
Prepare: TypeAlias = Callable[[Selection, Names], Step]
"""Checks a request and looks up its names, so that the job knows which functions it needs."""


class Sharing(TypedDict, total=False):
    """Where a job runs: `refute` describes each keyword."""

    executor: "Executor | None"
    shards: int | None
    shard: tuple[int, int] | None
    merge: Iterable[Any] | None
    threads: Annotated[int, 0]
    progress: Show


def run(
    prepare: Prepare, selection: Selection, keywords: Mapping[str, Any], time: float | None = None
) -> Any:
    """Run a job as the `Sharing` keywords say. `time` is for the whole job, or for each shard."""
    executor, shard, merge = (keywords.get(key) for key in ("executor", "shard", "merge"))
    threads, progress = keywords.get("threads", 0), keywords.get("progress")
    if executor is not None and (shard is not None or merge is not None):
        raise TypeError("an executor runs every shard and merges them; pass just shards=n with it")
    if shard is not None and merge is not None:
        raise TypeError("shard does one part, and merge joins them all; pass one of the two")
    if executor is None and keywords.get("shards") is not None:
        raise TypeError("shards is for an executor; to do one part here, pass shard=(i, n)")
    if isinstance(merge, str | bytes | Mapping) or not isinstance(merge, Iterable | None):
        raise wrong_type("merge", "a list of what each shard gave", merge)
    merges = executor is not None or merge is not None
    if merges or shard is not None:
        selection = selection.for_shards()
    with started("auto", threads, None if merges else time, progress) as job:
        step = prepare(selection, names := Names(job))
        if executor is not None:
            parcel = Parcel((prepare, selection, _to_send(names)))
            task = Task(parcel, threads or 1, time, StopSign())
            merge = _on_executor(executor, keywords.get("shards"), task, progress)
        return step(shard if merge is None else [json.dumps(it, default=repr) for it in merge])


class Parcel:
    """A job and the user's functions, on their way to the workers.

    Those of a notebook have no module that a worker could import, so they go by `cloudpickle`,
    whichever pickler the executor uses. For a pool of threads nothing is pickled.
    """

    def __init__(self, content: Any) -> None:
        self.content = content

    def __reduce__(self) -> tuple[Callable[[bytes], "Parcel"], tuple[bytes]]:
        return Parcel, (self._pickled,)

    @cached_property
    def _pickled(self) -> bytes:
        import cloudpickle

        return self.content if isinstance(self.content, bytes) else cloudpickle.dumps(self.content)

    def open(self) -> Any:
        """Unpickle it inside the task, so that a missing module cannot kill the worker."""
        import pickle

        return pickle.loads(self.content) if isinstance(self.content, bytes) else self.content


class Spare(Parcel):
    """A function that the job does not name, but that one of its functions may.

    It is opened only if it is called, and only then is it an error that it could not be sent.
    """

    def __reduce__(self) -> tuple[Callable[[bytes], "Spare"], tuple[bytes]]:
        try:
            return Spare, (self._pickled,)
        except Exception:
            return Spare, (b"",)

    @cached_property
    def _function(self) -> Function:
        if self.content == b"":
            raise ValueError("a function that was called by its name cannot be sent to the workers")
        return self.open()  # type: ignore[no-any-return]

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self._function(*arguments, **options)


def _to_send(names: Names) -> list[Definition]:
    """The user's functions, if the job names any. A forked worker's own may be out of date."""
    chosen = names.job.chosen()
    return [
        it if it.name in chosen else it._replace(function=Spare(it.function))
        for it in (names.definitions if chosen else [])
    ]


class Task(NamedTuple):
    """All that a worker needs but its shard."""

    parcel: Parcel
    threads: int
    time: float | None
    stop: StopSign


def run_shard(task: Task, shard: tuple[int, int]) -> tuple[Any, list[str]]:
    """A shard's result and warnings. It has no side effects, so an executor may do it twice."""
    (prepare, selection, definitions), warnings = task.parcel.open(), list[str]()
    # A shard that was already queued may start after the job was given up.
    (look := task.stop.lookout())(None)
    before = SENT.set(definitions)
    try:
        with started("auto", task.threads, task.time, look, warnings.append) as job:
            names = Names(job, definitions, warnings.append)
            return prepare(selection, names)(shard), warnings
    finally:
        SENT.reset(before)


def _on_executor(executor: Any, shards: int | None, task: Task, show: Show) -> list[Any]:
    """The result of every shard. The first error, or Ctrl-C, gives up the rest."""
    from concurrent.futures import FIRST_COMPLETED, wait

    if not hasattr(executor, "submit"):
        raise wrong_type("executor", "a concurrent.futures.Executor or a Dask client", executor)
    if (parts := count("shards", _workers(executor) if shards is None else shards, 10**5)) == 0:
        raise ValueError("shards is 0, but must be 1 or more")
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor()
    watcher, futures = Watcher(show), []
    try:
        watcher.stage("shards")
        for number in range(parts):
            futures.append(executor.submit(run_shard, task, (number, parts)))
        waiting = set(futures)
        while waiting:
            done, waiting = wait(waiting, 0.1, FIRST_COMPLETED)
            # `wait` does not count a future that was cancelled before it ran.
            for future in done | {it for it in waiting if it.cancelled()}:
                future.result()
            watcher.tick(parts - len(waiting), parts)
    finally:
        task.stop.put_up(futures)
        watcher.close()
    for warning in dict.fromkeys(it for future in futures for it in future.result()[1]):
        warn(warning)
    return [future.result()[0] for future in futures]


def _workers(executor: Any) -> int:
    """How many tasks it runs at once. `Executor` has no way to ask, so this is a guess."""
    if type(executor).__module__ == "distributed.cfexecutor":
        with suppress(ValueError):
            executor = sys.modules["distributed"].default_client()
    known = sum(executor.nthreads().values()) if hasattr(executor, "nthreads") else None
    return known or getattr(executor, "_max_workers", None) or os.cpu_count() or 1
