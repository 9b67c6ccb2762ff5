"""Putting claims and parsers to the test."""

import json
from collections import deque
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Morphism, checked, count, wrong_type
from ._catalogue import Named, Names
from ._job import started
from ._progress import Show, warn
from ._shards import Parcel, Plan, Task, scatter, workers
from ._stop import StopSign
from ._tables import Orders, Row
from ._values import Report

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Refutation(Report):
    """What a search found, in a dict with the keys of `lzrr refute --json`. It prints in words."""

    counterexample: bytes | None
    """The shortest text found on which the claim fails. `None` is no proof."""
    refuted: bool
    """Whether there is one."""
    proven_shortest: bool | None
    """Whether no shorter text fails, over any alphabet."""
    coverage: dict[str, Any]
    """What was tried."""
    _words: str

    def __repr__(self) -> str:
        return self._words

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(self._words)


def _refutation(found: tuple[str, str, bytes | None, str | None]) -> Refutation:
    record, words, counterexample, _ = found
    report = Refutation(json.loads(record), counterexample=counterexample)
    report._words = words
    return report


@checked
def refute(
    claim: str,
    *,
    time: float | None = None,
    budget: int | None = None,
    max_len: int | None = None,
    seed: int = 0,
    family: str | Morphism | None = None,
    orders: Orders | None = None,
    executor: "Executor | None" = None,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    threads: int = 0,
    progress: Show = None,
) -> Refutation:
    """Search for a shortest text on which a claim, such as "lzrr <= lz77", fails.

    Args:
        claim: It may name your own parsers and measures.
        time: Search for this many seconds, in each shard. By default it is at most 25.
        budget: Enumerate at most this many texts, in all shards together, however long it takes.
        max_len: Try no longer text.
        seed: Seeds the random stages.
        family: Try the members of this family or morphism instead. The claim may then use `k`.
        orders: The orders of those members: `range(3, 10)`, or "3..9".
        executor: Run the search in shards on this `concurrent.futures.Executor`, or Dask client.
            Your functions that the claim names go along. The counterexample is the one that a
            single process finds, unless time runs out.
        shards: How many parts the executor gets; by default one for each of its workers.
        shard: `(i, n)`: do only part `i` of `n`, from 0, as in a job array.
        threads: The most threads to use; 0 means one for each core, or one for each shard.
        progress: `True` to show progress, or a function that takes a `Progress`.
    """
    plan = Plan(seed, budget, max_len, family, orders)
    if executor is None:
        if shards is not None:
            raise TypeError("shards is for an executor; to do one part here, pass shard=(i, n)")
        with started("auto", threads, time, progress) as job:
            Names(job)
            return _refutation(plan.search(job).refute(claim, shard))
    if shard is not None:
        raise TypeError("an executor runs every shard; leave out shard, or pass shards=n")
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor()
    if not hasattr(executor, "submit"):
        raise wrong_type("executor", "a concurrent.futures.Executor or a Dask client", executor)
    if (parts := count("shards", workers(executor) if shards is None else shards, 10**5)) == 0:
        raise ValueError("shards is 0, but must be 1 or more")
    with started("auto", threads, None, progress) as job:
        names, search = Names(job), plan.search(job)
        search.read(claim)
        task = Task(claim, plan, Parcel(names.chosen()), threads or 1, time, StopSign())
        return _refutation(search.merge(claim, scatter(executor, task, parts, progress)))


@checked
def maximize(
    expression: str,
    *,
    time: float | None = None,
    budget: int | None = None,
    max_len: int | None = None,
    seed: int = 0,
    family: str | Morphism | None = None,
    orders: Orders | None = None,
    threads: int = 0,
    progress: Show = None,
) -> list[Row]:
    """For each length, the text found that makes an expression, such as "lz77 / lzrr", greatest.

    The rows are those of `lzrr refute --maximize --json`. The arguments are as for `refute`.
    """
    with started("auto", threads, time, progress) as job:
        Names(job)
        record = Plan(seed, budget, max_len, family, orders).search(job).maximize(expression)
    report = json.loads(record)
    for omission in report["coverage"]["omissions"]:
        warn(omission)
    return [row | {"text": row["text"] and row["text"].encode()} for row in report["maxima"]]


@checked
def check_parser(
    parser: Named,
    *,
    seed: int = 0,
    samples: int | None = None,
    max_len: int | None = None,
    **options: Any,
) -> None:
    """Run the conformance kit: the parser must give valid parses, of one size for each text.

    It tries every short text, awkward bytes, and `samples` repetitive texts (200 by default) of up
    to `max_len` symbols (600). `options` are the parser's own.

    Raises:
        AssertionError: The law that is broken, on a minimal text. If the parser itself raised on
            that text, then it is that exception.
    """
    # The kit holds all its texts at once, and its oracles take quadratic time.
    samples = None if samples is None else count("samples", samples, 10**6)
    max_len = None if max_len is None else count("max_len", max_len, 10**5)
    last_raised: deque[Exception] = deque(maxlen=1)
    with started() as job:
        names = Names(job)
        names.runner.on_error = last_raised.append
        try:
            choice = names.choose_one("parser", parser, options)
            broken = _native.check_parser(job, choice, seed, samples, max_len)
        finally:
            raised = last_raised.pop() if last_raised else None
    if broken is not None:
        if raised is not None and f"{type(raised).__qualname__}: " in broken:
            raise raised
        raise AssertionError(broken)
