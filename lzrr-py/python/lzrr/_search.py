"""Putting claims and parsers to the test."""

import json
from collections import deque
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Unpack

from . import _arguments, _native
from ._arguments import checked
from ._catalogue import Named, Names
from ._functions import Function
from ._job import started
from ._progress import warn
from ._selection import Selection, Which
from ._shards import Sharing, Step, run
from ._values import Report


class Counting(Which, Sharing, total=False):
    """The keywords of `count`: `refute` describes each."""

    time: float | None


class Searching(Counting, total=False):
    """The keywords of `refute` and `maximize`."""

    budget: int | None
    seed: Annotated[int, 0]
    index: Annotated[str, "auto"]
    sets: str | None
    trust: Annotated[bool, False]


class Refutation(Report):
    """What a search found, in a dict with the keys of `lzrr refute --json`. It prints in words."""

    counterexample: Any
    """The shortest text found on which the claim fails. `None` is no proof.

    It is `bytes`, unless it is your own `str` beyond ASCII, or a list of numbers. One of your own
    texts is given only if it has at most 65,536 symbols; `file` names it in any case.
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


def _search(question: str, formula: str | Function, keywords: Mapping[str, Any]) -> Any:
    """The keys of the command's JSON, with `words`, `texts` and `omissions` beside them."""
    own = Searching.__annotations__.keys() - Counting.__annotations__.keys()
    fields = {key: keywords[key] for key in own & keywords.keys()}
    prepare = partial(_prepare, question, formula, fields)
    return run(prepare, Selection.of(keywords), keywords, keywords.get("time"))


def _prepare(
    question: str,
    formula: str | Function,
    fields: dict[str, Any],
    selection: Selection,
    names: Names,
) -> Step:
    names.runner.is_batched = True
    if question == "refute":
        written = names.claim("claim", formula)
    else:
        written = names.name_of("expression", formula, "value")
    request = json.dumps(fields | selection.request(names) | {"question": {question: written}})
    names.job.check("search", request)

    def step(shards: tuple[int, int] | list[str] | None) -> Any:
        found = _native.search(names.job, request, shards)
        return json.loads(found.pop("json")) | found

    return step


@checked
def refute(claim: str | Function, **keywords: Unpack[Searching]) -> Refutation:
    """Search for a shortest text on which a claim, such as "lzrr <= lz77", fails.

    The arguments from `texts` to `where` say which texts to try, as for `measure`. By default they
    are all words. With a family, the claim may use `k`.

    Args:
        claim: It may name your own parsers and measures, or be any function that tests a text.
        time: Search for this many seconds, in each shard. By default it is at most 25.
        budget: Enumerate at most this many texts, in all shards together, however long it takes.
        seed: Seeds the random stages.
        index: The back end that indexes every text.
        sets: The union-find of `lzrr`.
        trust: Do not check a back end of your own against the built-in ones.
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
    found = _search("refute", claim, keywords)
    words, [text], _ = found.pop("words"), found.pop("texts"), found.pop("omissions")
    report = Refutation(found, counterexample=text)
    report._words = words
    return report


@checked
def maximize(expression: str | Function, **keywords: Unpack[Searching]) -> Any:
    """For each length, the text found that makes an expression, such as "lz77 / lzrr", greatest.

    It may also be a function from a text to a number. The rows are those of
    `lzrr refute --maximize --json`, and texts that were left out get a warning. The arguments are
    as for `refute`. With `shard`, the result is that command's whole dict, for `merge`.
    """
    found = _search("maximize", expression, keywords)
    texts, report = found["texts"], _report(found)
    if keywords.get("shard") is not None:
        return report
    return [row | {"text": text} for row, text in zip(report.maxima, texts, strict=True)]


@checked
def count(expression: str | Function, **keywords: Unpack[Counting]) -> Any:
    """How many texts of each length have each value: rows of `n`, `value` and `words`.

    Words need `alphabet` and `max_len`. The arguments are as for `refute`. With `shard`, the result
    is a dict for `merge`, with this part's rows under `counts`.
    """
    report = _report(_search("count", expression, keywords))
    return report.counts if keywords.get("shard") is None else report


def _report(found: Any) -> Report:
    """Rows cannot say what is missing from them, so warnings do."""
    for omission in found.pop("omissions"):
        warn(omission)
    del found["words"], found["texts"]
    return Report(found)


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
