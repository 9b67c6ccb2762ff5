"""Putting claims and parsers to the test."""

import json
from collections import deque
from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from . import _arguments, _native
from ._arguments import checked
from ._catalogue import Named, Names
from ._functions import Function
from ._job import started
from ._progress import Show, warn
from ._selection import Family, Orders, Selection, Texts, Where
from ._shards import Step, run
from ._values import Report

if TYPE_CHECKING:
    from concurrent.futures import Executor

Parts: TypeAlias = Iterable[Mapping[str, Any]]


class Refutation(Report):
    """What a search found, in a dict with the keys of `lzrr refute --json`. It prints in words."""

    counterexample: bytes | None
    """The shortest text found on which the claim fails. `None` is no proof.

    One of your own texts is given only if it is at most 65,536 bytes; `file` names it in any case.
    """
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


class Plan(NamedTuple):
    """What every shard of a search must agree on."""

    kind: Literal["refute", "maximize", "count"]
    formula: str | Function
    seed: int = 0
    budget: int | None = None

    def prepare(self, selection: Selection, names: Names) -> Step:
        names.runner.is_batched = True
        if is_claim := self.kind == "refute":
            formula = names.claim("claim", self.formula)
        else:
            formula = names.name_of("expression", self.formula, "value")
        texts, max_len = json.dumps(selection.request(names)), selection.which.get("max_len")
        search = partial(_native.Search, names.job, texts, self.seed, self.budget, max_len)
        search(None).read(formula, is_claim)

        def step(shard: tuple[int, int] | None, parts: list[str] | None) -> Any:
            if parts is not None:
                whole = map(json.loads, parts)
                parts = [json.dumps(isinstance(it, dict) and it.get("shard")) for it in whole]
            found = getattr(search(shard), self.kind)(formula, parts)
            return json.loads(found["json"]) if shard else found

        return step

    def run(self, keywords: Mapping[str, Any]) -> Any:
        return run(self.prepare, Selection.of(keywords), keywords, keywords["time"])


@checked
def refute(
    claim: str | Function,
    *,
    time: float | None = None,
    budget: int | None = None,
    seed: int = 0,
    texts: Texts | None = None,
    family: Family | None = None,
    orders: Orders | None = None,
    alphabet: int | None = None,
    words: str | Function | None = None,
    max_len: int | None = None,
    prefixes: int | None = None,
    where: Where | None = None,
    executor: "Executor | None" = None,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    merge: Parts | None = None,
    threads: int = 0,
    progress: Show = None,
) -> Refutation:
    """Search for a shortest text on which a claim, such as "lzrr <= lz77", fails.

    The arguments from `texts` to `where` say which texts to try, as for `measure`. By default they
    are all words. With a family, the claim may use `k`.

    Args:
        claim: It may name your own parsers and measures, or be any function that tests a text.
        time: Search for this many seconds, in each shard. By default it is at most 25.
        budget: Enumerate at most this many texts, in all shards together, however long it takes.
        seed: Seeds the random stages.
        executor: Run the search in shards on this `concurrent.futures.Executor`, or Dask client.
            Your functions that the claim names go along. The counterexample is the one that a
            single process finds, unless time runs out.
        shards: How many parts the executor gets; by default one for each of its workers.
        shard: `(i, n)`: do only part `i` of `n`, from 0, as in a job array. The result can be
            pickled, and has the key `shard` for merging.
        merge: The results of all `n` parts, in any order, to join in place of searching. The other
            arguments must be those of the parts. What `lzrr refute --shard --json` wrote will do,
            after `json.load`.
        threads: The most threads to use; 0 means one for each core, or one for each shard.
        progress: `True` to show progress, or a function that takes a `Progress`.
    """
    keywords = dict(locals())
    plan = Plan("refute", claim, seed, budget)
    found = plan.run(keywords)
    if shard is not None:
        return Refutation(found)
    report = Refutation(json.loads(found["json"]), counterexample=found["texts"][0])
    report._words = found["words"]
    return report


@checked
def maximize(
    expression: str | Function,
    *,
    time: float | None = None,
    budget: int | None = None,
    seed: int = 0,
    texts: Texts | None = None,
    family: Family | None = None,
    orders: Orders | None = None,
    alphabet: int | None = None,
    words: str | Function | None = None,
    max_len: int | None = None,
    prefixes: int | None = None,
    where: Where | None = None,
    executor: "Executor | None" = None,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    merge: Parts | None = None,
    threads: int = 0,
    progress: Show = None,
) -> Any:
    """For each length, the text found that makes an expression, such as "lz77 / lzrr", greatest.

    It may also be a function from a text to a number. The rows are those of
    `lzrr refute --maximize --json`, and texts that were left out get a warning. The arguments are
    as for `refute`. With `shard`, the result is that command's whole dict, for `merge`.
    """
    keywords = dict(locals())
    plan = Plan("maximize", expression, seed, budget)
    found = plan.run(keywords)
    if shard is not None:
        return Report(found)
    pairs = zip(_report(found).maxima, found["texts"], strict=True)
    return [row | {"text": row["text"] and text} for row, text in pairs]


@checked
def count(
    expression: str | Function,
    *,
    time: float | None = None,
    texts: Texts | None = None,
    family: Family | None = None,
    orders: Orders | None = None,
    alphabet: int | None = None,
    words: str | Function | None = None,
    max_len: int | None = None,
    prefixes: int | None = None,
    where: Where | None = None,
    executor: "Executor | None" = None,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    merge: Parts | None = None,
    threads: int = 0,
    progress: Show = None,
) -> Any:
    """How many texts of each length have each value: rows of `n`, `value` and `words`.

    Words need `alphabet` and `max_len`. The arguments are as for `refute`. With `shard`, the result
    is a dict for `merge`, with this part's rows under `counts`.
    """
    keywords = dict(locals())
    plan = Plan("count", expression)
    found = plan.run(keywords)
    return _report(found).counts if shard is None else Report(found)


def _report(found: Any) -> Report:
    """Rows cannot say what is missing from them, so warnings do."""
    for omission in found["omissions"]:
        warn(omission)
    return Report(json.loads(found["json"]))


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
    samples = None if samples is None else _arguments.count("samples", samples, 10**6)
    max_len = None if max_len is None else _arguments.count("max_len", max_len, 10**5)
    last_raised: deque[Exception] = deque(maxlen=1)
    with started() as job:
        names = Names(job)
        names.runner.on_error = last_raised.append
        try:
            choice = names.listed("parser", parser, options)
            broken = _native.check_parser(job, choice, seed, samples, max_len)
        finally:
            raised = last_raised.pop() if last_raised else None
    if broken is not None:
        if raised is not None and f"{type(raised).__qualname__}: " in broken:
            raise raised
        raise AssertionError(broken)
