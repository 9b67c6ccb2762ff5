"""Work in parts: on someone else's executor, or as the jobs of an array."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias

from ._arguments import count, wrong_type
from ._catalogue import Names
from ._functions import Definition
from ._job import started
from ._progress import Show, Watcher, warn
from ._stop import StopSign

if TYPE_CHECKING:
    from concurrent.futures import Executor

Work: TypeAlias = Callable[[Names, tuple[int, int]], Any]
"""Does part i of n, with the names of a job."""


def check_one_way(executor: object, shard: object, merge: object) -> None:
    if executor is not None and (shard is not None or merge is not None):
        raise TypeError("an executor runs every shard and merges them; pass just shards=n with it")
    if shard is not None and merge is not None:
        raise TypeError("shard does one part, and merge joins them all; pass one of the two")


def parts_of(merge: object) -> list[Any]:
    if isinstance(merge, str | bytes | Mapping) or not isinstance(merge, Iterable):
        raise wrong_type("merge", "a list of what each shard gave", merge)
    return list(merge)


def numbered(shard: tuple[int, int], number: int, row: dict[str, Any]) -> dict[str, Any]:
    """A row of `measure`, led by what `merged_rows` needs."""
    if "shard" in row or "row" in row:
        raise ValueError("a shard's rows need the columns shard and row; rename your measure")
    return {"shard": "{}/{}".format(*shard), "row": number} | row


def merged_rows(merge: object) -> list[dict[str, Any]]:
    """The rows of one process. A shard with no texts has no rows, so only its place counts."""
    parts = parts_of(merge)
    try:
        # Only the command writes and needs `for_merge`.
        parts = [
            [{key: row[key] for key in row if key != "for_merge"} for row in it] for it in parts
        ]
        given = [shard for part in parts for shard in {row.pop("shard") for row in part}]
        rows = [(int(row.pop("row")), row) for part in parts for row in part]
    except (KeyError, TypeError, ValueError):
        raise ValueError("merge has a part that measure did not give with shard=") from None
    wanted = {f"{number}/{len(parts)}" for number in range(len(parts))}
    if not parts or len(wanted.intersection(given)) < len(given):
        raise ValueError(f"merging needs each shard once, not {len(parts)} parts with {given}")
    return [row for _, row in sorted(rows, key=lambda it: it[0])]


class Parcel:
    """Work and the user's functions, on their way to the workers.

    Those of a notebook have no module that a worker could import, so they go by `cloudpickle`,
    whichever pickler the executor uses. For a pool of threads nothing is pickled.
    """

    def __init__(self, content: tuple[Work, list[Definition]] | bytes) -> None:
        self.content = content

    def __reduce__(self) -> tuple[Callable[[bytes], "Parcel"], tuple[bytes]]:
        return Parcel, (self._pickled,)

    @cached_property
    def _pickled(self) -> bytes:
        import cloudpickle

        return self.content if isinstance(self.content, bytes) else cloudpickle.dumps(self.content)

    def open(self) -> tuple[Work, list[Definition]]:
        """Unpickle them inside the task, so that a missing module cannot kill the worker."""
        import pickle

        return pickle.loads(self.content) if isinstance(self.content, bytes) else self.content


class Task(NamedTuple):
    """All that a worker needs but its shard."""

    parcel: Parcel
    backend: str
    threads: int
    time: float | None
    stop: StopSign


def run_shard(task: Task, shard: tuple[int, int]) -> tuple[Any, list[str]]:
    """A shard's result and warnings. It has no side effects, so an executor may do it twice."""
    (work, definitions), warnings = task.parcel.open(), list[str]()
    # A shard that was already queued may start after the search was given up.
    (look := task.stop.lookout())(None)
    with started(task.backend, task.threads, task.time, look, warnings.append) as job:
        return work(Names(job, definitions, warnings.append), shard), warnings


class Cluster(NamedTuple):
    """An executor, and the settings of each shard on it."""

    executor: "Executor"
    shards: int
    backend: str
    threads: int
    time: float | None
    show: Show

    @classmethod
    def of(
        cls,
        executor: Any,
        shards: int | None,
        backend: str,
        threads: int,
        time: float | None,
        show: Show,
    ) -> Self | None:
        if executor is None:
            if shards is not None:
                raise TypeError("shards is for an executor; to do one part here, pass shard=(i, n)")
            return None
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor()
        if not hasattr(executor, "submit"):
            raise wrong_type("executor", "a concurrent.futures.Executor or a Dask client", executor)
        if (parts := count("shards", _workers(executor) if shards is None else shards, 10**5)) == 0:
            raise ValueError("shards is 0, but must be 1 or more")
        return cls(executor, parts, backend, threads or 1, time, show)

    def run(self, names: Names, work: Work) -> list[Any]:
        """The result of every shard. The first error, or Ctrl-C, gives up the rest."""
        from concurrent.futures import FIRST_COMPLETED, wait

        parcel = Parcel((work, names.chosen()))
        task = Task(parcel, self.backend, self.threads, self.time, StopSign())
        watcher, futures = Watcher(self.show), []
        try:
            watcher.stage("shards")
            for number in range(self.shards):
                futures.append(self.executor.submit(run_shard, task, (number, self.shards)))
            waiting = set(futures)
            while waiting:
                done, waiting = wait(waiting, 0.1, FIRST_COMPLETED)
                # `wait` does not count a future that was cancelled before it ran.
                for future in done | {it for it in waiting if it.cancelled()}:
                    future.result()
                watcher.tick(self.shards - len(waiting), self.shards)
        finally:
            task.stop.put_up(futures)
            watcher.close()
        for warning in dict.fromkeys(it for future in futures for it in future.result()[1]):
            warn(warning)
        return [future.result()[0] for future in futures]


def _workers(executor: Any) -> int:
    """How many tasks it runs at once. `Executor` has no way to ask, so this is a guess."""
    client = getattr(executor, "_client", None)
    known = sum(client.nthreads().values()) if hasattr(client, "nthreads") else None  # type: ignore[union-attr]
    return known or getattr(executor, "_max_workers", None) or os.cpu_count() or 1
