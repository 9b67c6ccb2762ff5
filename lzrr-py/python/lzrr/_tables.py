"""Rows of figures, for one text or for many."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from . import _native
from ._arguments import Symbols, checked, seconds
from ._catalogue import F, Named, Names, each, register
from ._functions import Function
from ._job import started
from ._numbers import restored
from ._parse import Parse, in_kind
from ._progress import Show, warn
from ._selection import Family, Item, Orders, Selection, Texts, Where, name_of_text
from ._shards import Cluster, check_one_way, merged_rows, numbered
from ._texts import Reading, Text, listed
from ._values import Report

if TYPE_CHECKING:
    from concurrent.futures import Executor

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
        if not job.has_family(name) or (length, rate, seed) != (None, None, None):
            return _native.generate(job.worker, name, order, length, rate, seed)
        [member] = Selection(None, name, order, None, None, None, None, None).items(names)
        return names.runner.text(_text_of(member))


@checked
def arrays(
    text: Text,
    *,
    one_based: bool = False,
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
) -> Report:
    """The lists `sa`, `isa`, `lcp`, `bwt`, `lpf` and `lnf` of a short text, in a dict.

    They are those of `lzrr arrays --json`: `bwt` has the symbols as numbers, and `None` for the
    terminator. `one_based` counts positions and ranks from 1, as papers do. The other arguments are
    as for `parse`. An `Index` has the arrays of a text of any length.
    """
    with started() as job:
        loaded = Names(job).load(text, Reading(symbols, fasta, decompress, column))
        return Report(json.loads(job.arrays(loaded.native, one_based)))


def _text_of(item: Item) -> _native.Text:
    if isinstance(item.text, Exception):
        raise item.text
    return item.text


def _joined(text: Any, selection: Selection) -> tuple[Selection, bool]:
    """`selection` with the argument `text` in it, and whether that is all that was asked for."""
    if text is None:
        return selection, False
    if selection.texts is not None:
        raise TypeError("give either text or texts")
    is_list = isinstance(text := listed(text), list | tuple) and len(text) > 0
    if is_list and all(isinstance(it, os.PathLike) for it in text):
        return selection._replace(texts=text), False
    if is_list and all(isinstance(it, str) and os.path.isfile(it) for it in text):
        warn("a list of str is one text of tokens; for the files of those names, pass pathlib.Path")
    is_alone = all(it is None for it in selection[:-1])
    return selection._replace(texts={name_of_text(text, "text"): text}), is_alone


def _alone(names: Names, selection: Selection) -> Iterator[Item]:
    """As `selection.items` for just one text, without the cost of two threads."""
    assert isinstance(selection.texts, dict)
    for file, text in selection.texts.items():
        yield Item(0, {"file": file}, names.load(text, selection.reading).native)


@overload
def measure(text: F, *, name: str | None = None) -> F: ...
@overload
def measure(*, name: str) -> Callable[[F], F]: ...
@overload
def measure(
    text: Text | None = None,
    only: Named | Iterable[Named] | None = None,
    *,
    texts: Texts | None = None,
    family: Family | None = None,
    orders: Orders | None = None,
    alphabet: int | None = None,
    words: str | Function | None = None,
    max_len: int | None = None,
    prefixes: int | None = None,
    where: Where | None = None,
    exact: bool = False,
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str = "auto",
    executor: "Executor | None" = None,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    merge: Iterable[Iterable[Row]] | None = None,
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
) -> Any: ...
@checked
def measure(
    text: Any = None,
    only: Named | Iterable[Named] | None = None,
    *,
    name: str | None = None,
    texts: Texts | None = None,
    family: Family | None = None,
    orders: Orders | None = None,
    alphabet: int | None = None,
    words: str | Function | None = None,
    max_len: int | None = None,
    prefixes: int | None = None,
    where: Where | None = None,
    exact: bool = False,
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str = "auto",
    executor: "Executor | None" = None,
    shards: int | None = None,
    shard: tuple[int, int] | None = None,
    merge: Iterable[Iterable[Row]] | None = None,
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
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
        family: The members of a family, a morphism, or a function from an order to a text.
        orders: The orders of those members: `range(3, 10, 2)`, a list, or "3..9:2".
        alphabet: The words over this many letters, from "a" on.
        words: Only the words of a class, such as "lyndon", or those that a function accepts.
        max_len: The length of the longest of those words.
        prefixes: This many evenly spaced prefixes of each text, in its place.
        where: Only the texts for which a claim holds, or which a function accepts; or several.
        exact: Add gamma and b, by SAT. One that is not proven in time is `None`, and `b_bounds` or
            `gamma_bounds` says how far the search came.
        executor: Share the texts out, as `refute` does. The rows are those of one process.
        shards: How many parts the executor gets.
        shard: `(i, n)`: measure only part `i` of `n` of the texts, from 0, as in a job array. Each
            row then starts with `shard` and `row`, as those of `lzrr measure --shard --json` do.
        merge: The lists of rows of all `n` parts, in any order, to join in place of measuring.
    """
    if callable(text) or (text is None and name is not None):
        return register(text, name, "measure")
    if name is not None:
        raise TypeError("name is for the decorator; to choose measures, pass only=")
    check_one_way(executor, shard, merge)
    if merge is not None:
        return merged_rows(merge)
    wanted = each(_native.USUAL_MEASURES if only is None else only)
    wanted += _native.EXACT_MEASURES if exact else []
    reading = Reading(symbols, fasta, decompress, column, mmap)
    selection = Selection(texts, family, orders, alphabet, words, max_len, prefixes, where, reading)
    selection, is_alone = _joined(text, selection)
    cluster = Cluster.of(executor, shards, index, threads, None, progress)
    with started(index, threads, None, progress) as job:
        names = Names(job)
        if shard is not None:
            rows = _measure_shard(selection, wanted, time, names, shard)
            return [numbered(shard, number, columns | values) for number, columns, values in rows]
        if cluster is None:
            items = _alone(names, selection) if is_alone else selection.items(names)
            rows = list(_measure(names, wanted, items, family is not None, time))
        else:
            # Mistakes are found here, and so are the functions that must go along.
            selection = selection.repeatable()
            selection.in_library(names)
            list(_measure(names, wanted, [], family is not None, time))
            parts = cluster.run(names, partial(_measure_shard, selection, wanted, time))
            rows = sorted((row for part in parts for row in part), key=lambda row: row[0])
    return rows[0][2] if is_alone else [columns | values for _, columns, values in rows]


def _measure_shard(
    selection: Selection, wanted: list[Named], time: Any, names: Names, shard: tuple[int, int]
) -> list[tuple[int, Row, Row]]:
    items = selection.items(names, shard)
    return list(_measure(names, wanted, items, selection.family is not None, time))


def _measure(
    names: Names, wanted: list[Named], items: Iterable[Item], is_family: bool, time: float | None
) -> Iterator[tuple[int, Row, Row]]:
    """Each text's number, the columns that say which it is, and its values."""
    own = [[] if isinstance(it, str) else names.choose("only", it, role="measure") for it in wanted]

    def columns(order: int | None) -> list[_native.Choice]:
        pairs = zip(wanted, own, strict=True)
        return [
            it for named, found in pairs for it in found or names.job.columns(str(named), order)
        ]

    choices = columns(0 if is_family else None)
    for item in items:
        if is_family:
            choices = columns(item.columns["k"])
        values = json.loads(names.job.measure(_text_of(item), choices, seconds(time)))
        yield item.number, item.columns, restored(values, [it.label for it in choices])


@checked
def compare(
    text: Text | None = None,
    parsers: Named | Parse | Iterable[Named | Parse] | None = None,
    *,
    texts: Texts | None = None,
    family: Family | None = None,
    orders: Orders | None = None,
    alphabet: int | None = None,
    words: str | Function | None = None,
    max_len: int | None = None,
    prefixes: int | None = None,
    where: Where | None = None,
    direction: str = "forward",
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str | Iterable[str] = "auto",
    sets: str | Iterable[str] | None = None,
    counts: bool = False,
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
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
    reading = Reading(symbols, fasta, decompress, column, mmap)
    selection = Selection(texts, family, orders, alphabet, words, max_len, prefixes, where, reading)
    selection, is_alone = _joined(text, selection)
    with started("auto", threads, None, progress) as job:
        names, rows = Names(job), list[Row]()
        wanted = each(job.usual_parsers() if parsers is None else parsers)
        parses = [it for it in wanted if isinstance(it, Parse)]
        named = [it for it in wanted if not isinstance(it, Parse)]
        choices = [choice for it in named for choice in names.choose("parsers", it)]
        comparison = _native.Comparison(
            job, choices, direction, seconds(time), _split(index), _split(sets), counts
        )
        for item in _alone(names, selection) if is_alone else selection.items(names):
            file, error = item.columns["file"], item.text
            is_users = hasattr(error, "lzrr_text") or family is not None
            if isinstance(error, OSError | ValueError) and not is_users:
                warn(f"{file} was not compared: {error}")
                stored = [(it._label, it._native) for it in parses]
                found = comparison.failed_rows(file, stored, str(error))
            else:
                stored = [(it._label, in_kind(it, names.runner.kind)) for it in parses]
                found = comparison.rows(job, _text_of(item), file, stored)
            rows += [item.columns | json.loads(row) for row in found]
    return rows


def _split(names: object) -> list[str]:
    """`checked` has joined a list of them."""
    return [] if names is None else [name.strip() for name in str(names).split(",")]
