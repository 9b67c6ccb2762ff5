"""A search in parts, on someone else's executor."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._arguments import Morphism
from ._catalogue import Names
from ._functions import Definition
from ._job import started
from ._progress import Show, Watcher
from ._stop import StopSign
from ._tables import Orders, series

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Plan(NamedTuple):
    """What every shard of a search must agree on."""

    seed: int
    budget: int | None
    max_len: int | None
    family: str | Morphism | None
    orders: Orders | None

    def search(self, job: _native.Job) -> _native.Search:
        if self.max_len == 0:
            raise ValueError("max_len is 0, but must be 1 or more: the empty text is not tried")
        members = series(self.family, self.orders)
        return _native.Search(job, self.seed, self.budget, self.max_len, members)


class Parcel:
    """The user's functions on their way to the workers.

    Those of a notebook have no module that a worker could import, so they go by `cloudpickle`,
    whichever pickler the executor uses. For a pool of threads nothing is pickled.
    """

    def __init__(self, definitions: list[Definition] | bytes) -> None:
        self.content = definitions

    def __reduce__(self) -> tuple[Callable[[bytes], "Parcel"], tuple[bytes]]:
        import cloudpickle

        content = self.content
        return Parcel, (content if isinstance(content, bytes) else cloudpickle.dumps(content),)

    def open(self) -> list[Definition]:
        """Unpickle them inside the task, so that a missing module cannot kill the worker."""
        import pickle

        return pickle.loads(self.content) if isinstance(self.content, bytes) else self.content


class Task(NamedTuple):
    """All that a worker needs but its shard."""

    claim: str
    plan: Plan
    parcel: Parcel
    threads: int
    time: float | None
    stop: StopSign


def run_shard(task: Task, shard: tuple[int, int]) -> str:
    """What a worker does. It has no side effects, so an executor may well do it twice."""
    with started("auto", task.threads, task.time, task.stop.lookout()) as job:
        Names(job, task.parcel.open())
        return task.plan.search(job).refute(task.claim, shard)[3] or ""


def workers(executor: Any) -> int:
    """How many tasks it runs at once. `Executor` has no way to ask, so this is a guess."""
    client = getattr(executor, "_client", None)
    known = sum(client.nthreads().values()) if hasattr(client, "nthreads") else None  # type: ignore[union-attr]
    return known or getattr(executor, "_max_workers", None) or os.cpu_count() or 1


def scatter(executor: "Executor", task: Task, shards: int, show: Show) -> list[str]:
    """The report of every shard. The first error, or Ctrl-C, gives up the rest."""
    from concurrent.futures import FIRST_COMPLETED, wait

    watcher, futures = Watcher(show), []
    try:
        watcher.stage("shards")
        for number in range(shards):
            futures.append(executor.submit(run_shard, task, (number, shards)))
        waiting = set(futures)
        while waiting:
            done, waiting = wait(waiting, 0.1, FIRST_COMPLETED)
            # `wait` does not count a future that was cancelled before it ran.
            for future in done | {it for it in waiting if it.cancelled()}:
                future.result()
            watcher.tick(shards - len(waiting), shards)
        return [future.result() for future in futures]
    finally:
        task.stop.put_up(futures)
        watcher.close()
