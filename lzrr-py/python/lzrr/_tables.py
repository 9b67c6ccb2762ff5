"""Rows of figures, for one text or for many."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Annotated, Any, TypeAlias, Unpack, overload

from . import _native
from ._arguments import checked, seconds
from ._catalogue import F, Named, Names, each, register
from ._functions import Runner
from ._job import started
from ._numbers import restored
from ._parse import Parse, in_kind
from ._progress import Show, warn
from ._selection import Family, Selection, Which
from ._shards import Sharing, Step, run
from ._texts import ReadingKeywords, Text, listed
from ._values import Report

Row: TypeAlias = dict[str, Any]


@checked
def generate(
    family: Family,
    order: int,
    *,
    length: int | None = None,
    rate: float | None = None,
    seed: int | None = None,
) -> Any:
    """A member of a family, such as "fibonacci", or of a morphism, as "a:ab,b:a" or a dict.

    It is `bytes`, unless the family is one of yours that gives something else. For
    "mutated-copies", `order` is the number of copies, `length` the genome's, and `rate` the chance
    that a base differs from the genome's.
    """
    with started() as job:
        names = Names(job)
        name = names.name_of("family", family, "family")
        fields = {"family": name, "order": order, "length": length, "rate": rate, "seed": seed}
        return names.runner.text(_native.generate(job, json.dumps(fields)))


@checked
def arrays(text: Text, *, one_based: bool = False, **reading: Unpack[ReadingKeywords]) -> Report:
    """The lists `sa`, `isa`, `lcp`, `bwt`, `lpf` and `lnf` of a short text, in a dict.

    They are those of `lzrr arrays --json`: `bwt` has the symbols as numbers, and `None` for the
    terminator. `one_based` counts positions and ranks from 1, as papers do. The other arguments are
    as for `parse`. An `Index` has the arrays of a text of any length.
    """
    with started() as job:
        return Report(json.loads(job.arrays(Names(job).load(text, reading).native, one_based)))


def _selection(text: Any, keywords: Mapping[str, Any]) -> tuple[Selection, bool]:
    """The texts that `text` and the keywords name, and whether that is `text` alone."""
    if text is None:
        return Selection.of(keywords), False
    if keywords.get("texts") is not None:
        raise TypeError("give either text or texts")
    is_list = isinstance(text := listed(text), list | tuple) and len(text) > 0
    if is_list and all(isinstance(it, os.PathLike) for it in text):
        return Selection.of({**keywords, "texts": text}), False
    if is_list and all(isinstance(it, str) and os.path.isfile(it) for it in text):
        warn("a list of str is one text of tokens; for the files of those names, pass pathlib.Path")
    name = os.fsdecode(text) if isinstance(text, os.PathLike) else "text"
    selection = Selection.of({**keywords, "texts": {name: text}})
    return selection, not any(selection.which.values())


def _loaded(selection: Selection, names: Names) -> tuple[Selection, int]:
    """A selection of one text with that loaded, and its length. A short one needs no thread."""
    [(name, text)] = selection.entries or ()
    loaded = names.load(text, selection.reading)
    return selection._replace(entries=[(name, loaded)]), len(loaded.native)


def _others(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that are fields of a request just as they are."""
    special = {*Which.__annotations__, *ReadingKeywords.__annotations__, *Sharing.__annotations__}
    return {key: it for key, it in keywords.items() if key not in special and key != "time"}


class MeasureKeywords(Which, ReadingKeywords, Sharing, total=False):
    """A field of the library's `request::Measure` needs only its line here."""

    exact: Annotated[bool, False]
    fit: Annotated[bool, False]
    index: Annotated[str, "auto"]
    trust: Annotated[bool, False]
    time: float | None


@overload
def measure(text: F, *, name: str | None = None) -> F: ...
@overload
def measure(*, name: str) -> Callable[[F], F]: ...
@overload
def measure(
    text: Text | None = None,
    only: Named | Iterable[Named] | None = None,
    **keywords: Unpack[MeasureKeywords],
) -> Any: ...
@checked
def measure(
    text: Any = None,
    only: Named | Iterable[Named] | None = None,
    *,
    name: str | None = None,
    **keywords: Unpack[MeasureKeywords],
) -> Any:
    """Measure a text: a dict with the keys of `lzrr measure --json`. Many texts give a list.

    As a decorator, it puts a function in the catalogue as a measure, just as `parser` does for a
    parser. The function gets an `Index`, and returns a real number of any type.

    Args:
        text: As for `parse`, like the arguments from `symbols` on; or a list of paths. `time` is
            for each text.
        only: The columns: measures, parsers for their sizes, or expressions such as "lzrr / z". By
            default they are n, sigma, r, delta, z, v and lower_bound.
        name: For the decorator: the measure's name, in place of the function's.
        texts: Any iterable of texts, or a dict of them by their names.
        lines: Take each line of each file as a text, without its line break.
        family: The members of a family, a morphism, or a function from an order to a text.
        orders: The orders of those members: `range(3, 10, 2)`, a list, or "3..9:2".
        alphabet: The words over this many letters, from "a" on.
        words: Only the words of a class, such as "lyndon", or those that a function accepts.
        max_len: The length of the longest of those words.
        prefixes: This many evenly spaced prefixes of each text, in its place.
        where: Only the texts for which a claim holds, or which a function accepts; or several.
        exact: Add gamma and b, by SAT. One that is not proven in time is `None`, and `b_bounds` or
            `gamma_bounds` says how far the search came.
        fit: In place of a family's rows, give a formula in k for each column, as dicts of `column`,
            `formula`, `from`, `to` and `claim`. It is computed on those orders and not proven, so
            pass the claim to `refute` with further ones. The last four are `None` if none fits.
        executor: Share the texts out, as `refute` does. The rows are those of one process.
        shards: How many parts the executor gets.
        shard: `(i, n)`: measure only part `i` of `n` of the texts, from 0, as in a job array. The
            result is what `lzrr measure --shard --json` writes: a dict with the part's `rows`, each
            of which starts with `shard` and `row`.
        merge: The results of all `n` parts, in any order, to join in place of measuring.
    """
    if callable(text) or (text is None and name is not None):
        return register(text, name, "measure")
    if name is not None:
        raise TypeError("name is for the decorator; to choose measures, pass only=")
    selection, is_alone = _selection(text, keywords)
    if keywords.get("merge") is None:
        selection.check_is_finite()
    is_here = all(keywords.get(key) is None for key in ("executor", "shard", "merge"))
    columns = None if only is None else each(only)
    prepare = partial(
        _measuring, columns, _others(keywords), keywords.get("time"), is_alone and is_here
    )
    found = run(prepare, selection, keywords)
    if keywords.get("shard") is not None:
        return Report(found)
    rows = [*map(restored, found)]
    return {key: rows[0][key] for key in [*rows[0]][1:]} if is_alone else rows


def _measuring(
    columns: list[Named] | None,
    fields: dict[str, Any],
    time: float | None,
    is_alone: bool,
    selection: Selection,
    names: Names,
) -> Step:
    only = None if columns is None else [names.listed("only", it, role="measure") for it in columns]
    selection, length = _loaded(selection, names) if is_alone else (selection, None)
    request = json.dumps(fields | selection.request(names) | {"only": only})
    names.job.check("measure", request)
    step = partial(_native.measure, names.job, request, (length, seconds(time)))
    return lambda shards: json.loads(step(shards))


class CompareKeywords(Which, ReadingKeywords, total=False):
    """A field of the library's `request::Compare` needs only its line here."""

    direction: Annotated[str, "forward"]
    index: Annotated[str | Iterable[str], "auto"]
    sets: str | Iterable[str] | None
    counts: Annotated[bool, False]
    trust: Annotated[bool, False]
    threads: Annotated[int, 0]
    time: float | None
    progress: Show


@checked
def compare(
    text: Text | None = None,
    parsers: Named | Parse | Iterable[Named | Parse] | None = None,
    **keywords: Unpack[CompareKeywords],
) -> list[Row]:
    """Run parsers side by side: a dict for each, with the keys of `lzrr compare --json`.

    A built-in parser that fails says why under `error`. One of yours that fails raises. The
    arguments that name the texts are as for `measure`, and the others as for `parse`.

    Args:
        text: A text, or a list of paths. Of several, one that cannot be read gives failed rows.
        parsers: Names and functions; by default all but the searches. A `Parse` among them is
            verified, and gets a row after theirs.
        index: One back end or several, on each of which every parser runs.
        sets: Union-finds, on each of which a parser runs if it has the option `sets`.
        counts: Add `steps`, `finds` and `unions`: what each parser asked of the index and of the
            union-find. For one of yours, that is what it asked of its `Index` and its builders.
        time: For each search on each text.
    """
    selection, is_alone = _selection(text, keywords)
    selection.check_is_finite()
    with started("auto", keywords.get("threads", 0), None, keywords.get("progress")) as job:
        names, wanted = Names(job), [] if parsers is None else each(parsers)
        named = [names.listed("parsers", it) for it in wanted if not isinstance(it, Parse)]
        made = [
            (it._label, partial(_in_kind, it, names.runner))
            for it in wanted
            if isinstance(it, Parse)
        ]
        selection, length = _loaded(selection, names) if is_alone else (selection, None)
        request = _others(keywords) | selection.request(names, skips_unread=True)
        request["algorithm"] = None if parsers is None else named
        scope = length, seconds(keywords.get("time"))
        rows = _native.compare(job, json.dumps(request), scope, made)
    return list(json.loads(rows))


def _in_kind(parse: Parse, runner: Runner) -> _native.Parse:
    """`parse` in the symbols of the text that was loaded last."""
    return in_kind(parse, runner.kind)
