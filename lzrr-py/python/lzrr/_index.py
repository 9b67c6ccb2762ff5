"""What a parser of your own is written with. Positions count from 0."""

from array import array
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import starmap
from typing import Any, Self

from . import _native, _texts
from ._arguments import count, wrong_type
from ._job import started
from ._kinds import Kind
from ._parse import Parse
from ._phrases import Copy, Phrase


def _copy(found: tuple[int, int] | None) -> Copy | None:
    return None if found is None else Copy(*found)


class Index:
    """A text with its suffixes in sorted order; `len` gives the text's length.

    No sentinel is added, and a suffix that is a prefix of another sorts first. A match with another
    suffix comes as a `Copy`: where that suffix starts, and how many symbols the two share.
    """

    def __init__(self, text: _texts.Text) -> None:
        """Index `text`, to try a parser by hand."""
        with started() as job:
            native, self._kind = _texts.load(job.worker, text, _texts.Reading())
            self._native = job.index(native)

    @classmethod
    def _of(cls, native: _native.Index, kind: Kind) -> Self:
        index = object.__new__(cls)
        index._native, index._kind = native, kind
        return index

    def __len__(self) -> int:
        return len(self._native)

    def __repr__(self) -> str:
        return f"<lzrr.Index: {len(self)} symbols>"

    @cached_property
    def text(self) -> Any:
        """The text, as `Parse.decode` would give it. In claims and checks that is `bytes`."""
        return self._kind.text(self._native.text(self._kind.notation))

    @cached_property
    def suffix_array(self) -> "array[int]":
        """SA: where the suffix of each rank starts."""
        return array("q", self._native.suffix_array())

    @cached_property
    def ranks(self) -> "array[int]":
        """ISA: the rank of the suffix that starts at each position."""
        return array("q", self._native.ranks())

    @cached_property
    def lcp(self) -> "array[int]":
        """LCP: how much the suffix of each rank shares with the one before it; 0 at rank 0."""
        return array("q", self._native.lcp())

    def candidates(self, position: int) -> Iterator[Copy]:
        """Every other suffix, from the longest match with the one at `position` down to length 0.

        The walk goes outward on both sides, in the order that breaks LZRR's ties.
        """
        return starmap(Copy, self._native.candidates(position))

    def previous(self, position: int) -> Copy | None:
        """The next smaller suffix, unless the one at `position` is the smallest."""
        return _copy(self._native.previous(position))

    def next(self, position: int) -> Copy | None:
        """The next larger suffix, unless the one at `position` is the largest."""
        return _copy(self._native.next(position))

    def longest_previous(self, position: int) -> Copy | None:
        """A longest match that starts before `position`, if there is any: LZ77's phrase."""
        return _copy(self._native.longest_previous(position))

    def longest_next(self, position: int) -> Copy | None:
        """A longest match that starts after `position`, if there is any."""
        return _copy(self._native.longest_next(position))


def _checked(index: Index) -> Index:
    if not isinstance(index, Index):
        raise TypeError(
            f"index must be an Index, not {type(index).__name__}; pass lzrr.Index(text)"
        )
    return index


class PartialParse:
    """A valid parse of a prefix of the text, whose copies may reach into the rest.

    It refuses any phrase that would make it invalid. Pushing `longest_phrase()` until it is
    complete is all of LZRR.
    """

    def __init__(self, index: Index) -> None:
        """No phrases yet."""
        self._native, self._kind = _native.PartialParse(_checked(index)._native), index._kind

    @property
    def position(self) -> int:
        """Where the next phrase starts."""
        return self._native.position()

    @property
    def phrases(self) -> list[Phrase]:
        """The phrases so far."""
        return [self._kind.phrase(row) for row in self._native.phrases()]

    def is_complete(self) -> bool:
        """Whether the phrases cover the whole text."""
        return self._native.is_complete()

    def source(self, position: int) -> int:
        """The literal or unparsed position at which the chain of copies from `position` ends."""
        return self._native.source(position)

    def longest_from(self, source: int) -> int:
        """The length of the longest valid next phrase that copies from `source`, or 0: LF."""
        return self._native.longest_from(source)

    def longest_phrase(self) -> Phrase | None:
        """The longest valid next phrase, a literal only if no copy is valid: LP.

        It is `None` once the parse is complete.
        """
        row = self._native.longest_phrase()
        return None if row is None else self._kind.phrase(row)

    def push(self, phrase: Phrase | Iterable[int]) -> None:
        """Append `phrase`. If it is not valid here, raise `ValueError` and change nothing."""
        self._native.push(self._kind.row(phrase))

    def finish(self) -> Parse:
        """The parse, with a literal for each position still unparsed. This ends its use."""
        return Parse._of(self._native.finish(self._kind.notation), self._kind)


class Scheme:
    """A valid parse in the making, in which copies are placed anywhere and in any order.

    Every position that no copy covers is a literal; `len` gives the number of phrases so far.
    """

    def __init__(self, index: Index) -> None:
        """No copies yet."""
        self._native, self._kind = _native.Scheme(_checked(index)._native), index._kind

    def __len__(self) -> int:
        return self._native.size()

    def room(self, start: int) -> int:
        """How many positions from `start` on are literals still: 0 inside a copy."""
        return self._native.room(start)

    def source(self, position: int) -> int:
        """The literal at which the chain of copies from `position` ends."""
        return self._native.source(position)

    def longest_from(self, start: int, source: int) -> int:
        """The length of the longest copy from `source` that could be placed at `start`, or 0."""
        return self._native.longest_from(start, source)

    def longest_at(self, start: int) -> Copy | None:
        """The longest copy that could be placed at `start`, if any. Ties go as in LZRR."""
        return _copy(self._native.longest_at(start))

    def place(self, start: int, copy: tuple[int, int]) -> None:
        """Place `copy` at `start`. If it is invalid there, raise `ValueError` and do nothing."""
        try:
            source, length = copy
        except (TypeError, ValueError):
            raise wrong_type("copy", "a Copy, or a source and a length", copy) from None
        self._native.place(
            start, count("a copy's source", source), count("a copy's length", length)
        )

    def finish(self) -> Parse:
        """The parse with these copies, and literals everywhere else. This ends its use."""
        return Parse._of(self._native.finish(self._kind.notation), self._kind)
