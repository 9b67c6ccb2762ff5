"""The index that a function of your own gets. Positions count from 0."""

from array import array
from collections.abc import Iterator
from functools import cached_property
from itertools import starmap
from typing import Any, Self

from . import _native, _texts
from ._job import started
from ._kinds import Kind
from ._phrases import Copy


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
            native, self._kind = _texts.load(job.worker, text, {})
            self._native = job.index(native)

    @classmethod
    def _of(cls, native: _native.Index, kind: Kind) -> Self:
        index = object.__new__(cls)
        index._native, index._kind = native, kind
        return index

    def __deepcopy__(self, _memo: object) -> Self:
        # It never changes, and a search's states may each hold it.
        return self

    def __len__(self) -> int:
        return len(self._native)

    def __repr__(self) -> str:
        return f"<lzrr.Index: {len(self)} symbols>"

    @cached_property
    def text(self) -> Any:
        """The text, as `Parse.decode` would give it. In claims and checks that is `bytes`."""
        return self._kind.text(self._native.file(self._kind.notation))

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
