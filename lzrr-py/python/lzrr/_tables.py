"""Rows of figures, for one text or for the members of a family."""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias, cast, overload

from . import _native
from ._arguments import Morphism, Symbols, checked, seconds
from ._catalogue import F, Named, Names, each, register
from ._job import silent, started
from ._numbers import restored
from ._parse import Parse, in_kind
from ._progress import Show, warn
from ._texts import Reading, Text, listed

Row: TypeAlias = dict[str, Any]
Orders: TypeAlias = range | str | int


def series(family: str | Morphism | None, orders: Orders | None) -> _native.Series | None:
    if family is None and orders is None:
        return None
    if family is None or orders is None:
        raise TypeError('family and orders go together: family="fibonacci", orders=range(3, 10)')
    if isinstance(orders, range):
        if orders.step != 1:
            raise ValueError(f"orders is {orders}, but must go in steps of 1")
        orders = f"{orders.start}..{orders.stop - 1}"
    elif not isinstance(orders, str) and not hasattr(orders, "__index__"):
        raise TypeError(f'orders is {orders!r}, but must be like range(3, 10), "3..9" or 5')
    return _native.Series(str(family), str(orders))


def _are_files(text: object) -> bool:
    is_list = isinstance(text, list | tuple) and len(text) > 0
    return is_list and all(isinstance(it, os.PathLike) for it in cast(list[object], text))


def _texts(
    job: _native.Job, text: Text | None, members: _native.Series | None
) -> Iterator[tuple[Text, Row]]:
    """Each text, with the columns that say which it is."""
    if text is not None and members is None:
        for it in cast(list[Text], text) if _are_files(text) else [text]:
            yield it, {"file": os.fsdecode(it) if isinstance(it, os.PathLike) else "text"}
    elif text is None and members is not None:
        for order in members.orders():
            yield members.text(job.worker, order), {"file": f"{members} {order}", "k": order}
    else:
        raise TypeError("give either a text, or family and orders")


@checked
def generate(
    family: str | Morphism,
    order: int,
    *,
    length: int | None = None,
    rate: float | None = None,
    seed: int | None = None,
) -> bytes:
    """A member of a family, such as "fibonacci", or of a morphism, as "a:ab,b:a" or a dict.

    For "mutated-copies", `order` is the number of copies, `length` the genome's, and `rate` the
    chance that a base differs from the genome's.
    """
    return _native.Series(str(family), str(order), length, rate, seed).text(silent(), order)


@overload
def measure(text: F, *, name: str | None = None) -> F: ...
@overload
def measure(*, name: str) -> Callable[[F], F]: ...
@overload
def measure(
    text: Text,
    only: Named | Iterable[Named] | None = None,
    *,
    exact: bool = False,
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str = "auto",
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
) -> Row: ...
@overload
def measure(
    *,
    family: str | Morphism,
    orders: Orders,
    only: Named | Iterable[Named] | None = None,
    exact: bool = False,
    index: str = "auto",
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
) -> list[Row]: ...
@checked
def measure(
    text: Any = None,
    only: Named | Iterable[Named] | None = None,
    *,
    name: str | None = None,
    family: str | Morphism | None = None,
    orders: Orders | None = None,
    exact: bool = False,
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str = "auto",
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
) -> Any:
    """Measure a text: a dict with the keys of `lzrr measure --json`.

    As a decorator, it puts a function in the catalogue as a measure, just as `parser` does for a
    parser. The function gets an `Index`, and returns a real number of any type.

    Args:
        text: As for `parse`, like the arguments from `symbols` on. `time` is for each text.
            A list of paths gives a list of rows.
        only: The measures to take; a parser stands for the size of its parse. By default they are
            n, sigma, r, delta, z, v and lower_bound.
        name: For the decorator: the measure's name, in place of the function's.
        family: In place of a text, a family or a morphism. The result is then a list of rows.
        orders: The orders of its members: `range(3, 10)`, or "3..9".
        exact: Add gamma and b, by SAT. One that is not proven in time is `None`, and `b_bounds` or
            `gamma_bounds` says how far the search came.
    """
    if callable(text) or (text is None and name is not None):
        return register(text, name, is_parser=False)
    if name is not None:
        raise TypeError("name is for the decorator; to choose measures, pass only=")
    text = listed(text)
    is_table = family is not None or _are_files(text)
    wanted = each(_native.USUAL_MEASURES if only is None else only)
    wanted += _native.EXACT_MEASURES if exact else []
    with started(index, threads, None, progress) as job:
        names, rows = Names(job), []
        choices = [it for named in wanted for it in names.choose("only", named, only_parsers=False)]
        for member, lead in _texts(job, text, series(family, orders)):
            loaded = names.load(member, Reading(symbols, fasta, decompress, column, mmap))
            row = json.loads(job.measure(loaded.native, choices, seconds(time)))
            rows.append((lead if is_table else {}) | restored(row, [it.label for it in choices]))
    return rows if is_table else rows[0]


@checked
def compare(
    text: Text | None = None,
    parsers: Named | Iterable[Named | Parse] | None = None,
    *,
    family: str | Morphism | None = None,
    orders: Orders | None = None,
    direction: str = "forward",
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str = "auto",
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
) -> list[Row]:
    """Run parsers side by side: a dict for each, with the keys of `lzrr compare --json`.

    A built-in parser that fails says why under `error`. One of yours that fails raises.

    Args:
        text: As for `parse`, like the arguments from `direction` on. `time` is for each search.
            It may also be a list of paths, of which one that cannot be read gives failed rows.
        parsers: Names and functions; by default all but the searches. A `Parse` among them is
            verified, and gets a row after theirs.
        family: In place of a text, a family or a morphism. Each row then has its order, `k`.
        orders: The orders of its members: `range(3, 10)`, or "3..9".
    """
    text = listed(text)
    with started(index, threads, None, progress) as job:
        names, rows = Names(job), list[Row]()
        wanted = each(job.usual_parsers() if parsers is None else parsers)
        choices = [
            it
            for named in wanted
            if not isinstance(named, Parse)
            for it in names.choose("parsers", named)
        ]
        for member, lead in _texts(job, text, series(family, orders)):
            try:
                native, kind = names.load(member, Reading(symbols, fasta, decompress, column, mmap))
            except (OSError, ValueError) as error:
                if not _are_files(text):
                    raise
                warn(f"{lead['file']} was not compared: {error}")
                labels = [it.label for it in choices]
                labels += [it._label for it in wanted if isinstance(it, Parse)]
                rows += map(json.loads, _native.failed_rows(lead["file"], labels, str(error)))
                continue
            parses = [(it._label, in_kind(it, kind)) for it in wanted if isinstance(it, Parse)]
            found = job.compare(native, lead["file"], choices, parses, direction, seconds(time))
            rows += [lead | json.loads(row) for row in found]
    return rows
