"""Work in parts, on someone else's executor."""

import os
from collections.abc import Callable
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
                raise TypeError("shards is for an executor; refute does one part with shard=(i, n)")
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
