"""The two ways to build a parse that cannot be invalid. Positions count from 0."""

import copy
from collections.abc import Iterable, Iterator
from typing import Any, Generic, Self, TypeVar

from . import _native
from ._arguments import count, wrong_type
from ._index import Index
from ._native import Checkpoint
from ._parse import Parse, in_kind
from ._phrases import Copy, Phrase

Native = TypeVar("Native", _native.PartialParse, _native.Scheme)


class Builder(Generic[Native]):
    """What both can do."""

    _native: Native

    def __init__(self, index: Index, native: type[Native]) -> None:
        if not isinstance(index, Index):
            raise wrong_type("index", "a lzrr.Index(text)", index)
        self._native, self._kind = native(index._native), index._kind

    def __copy__(self) -> Self:
        other = object.__new__(type(self))
        vars(other).update(vars(self), _native=self._native.copy())
        return other

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        other = memo[id(self)] = copy.copy(self)
        # These are a subclass's.
        for name in vars(self).keys() - {"_native", "_kind"}:
            vars(other)[name] = copy.deepcopy(vars(self)[name], memo)
        return other

    def checkpoint(self) -> Checkpoint:
        """The present moment, to roll back to as often as wanted. It takes constant time.

        Let go of it when you are done: what can no longer be undone is kept in a faster form.
        """
        return self._native.checkpoint()

    def roll_back(self, checkpoint: Checkpoint) -> None:
        """Undo all since `checkpoint`, in time that goes by what is undone.

        Later checkpoints become stale. A stale one is a `ValueError`, and so is another builder's,
        even if this is a copy of that builder.
        """
        if not isinstance(checkpoint, Checkpoint):
            raise wrong_type("checkpoint", "what checkpoint() returned", checkpoint)
        self._native.roll_back(checkpoint)

    def finish(self) -> Parse:
        """The parse, with a literal wherever there is no phrase yet. This ends its use."""
        return Parse._of(self._native.finish(self._kind.notation), self._kind)


class PartialParse(Builder[_native.PartialParse]):
    """A valid parse of a prefix of the text, whose copies may reach into the rest.

    It refuses any phrase that would make it invalid. Pushing `longest_phrase()` until it is
    complete is all of LZRR. `copy.copy` gives an independent one, at the cost of its pushes.
    """

    def __init__(self, index: Index) -> None:
        """No phrases yet."""
        super().__init__(index, _native.PartialParse)

    @property
    def position(self) -> int:
        """Where the next phrase starts."""
        return self._native.position()

    @property
    def phrases(self) -> list[Phrase]:
        """The phrases so far."""
        return [self._kind.phrase(row) for row in map(self._native.row, range(len(self._native)))]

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

    def longest_phrases(self) -> Iterator[Phrase]:
        """Every longest valid next phrase, lazily; the first is `longest_phrase()`.

        You may push between two of them if you roll back before you ask for the next.
        """
        return map(self._kind.phrase, self._native.longest_phrases())

    def push(self, phrase: Phrase | Iterable[Any]) -> None:
        """Append `phrase`. If it is not valid here, raise `ValueError` and change nothing."""
        self._native.push(self._kind.row(phrase))


class Scheme(Builder[_native.Scheme]):
    """A valid parse in the making, in which copies are placed anywhere and in any order.

    Every position that no copy covers is a literal; `len` and `size` give the number of phrases.
    `copy.copy` gives an independent one.
    """

    def __init__(self, index: Index) -> None:
        """No copies yet."""
        super().__init__(index, _native.Scheme)

    def __len__(self) -> int:
        return self._native.size()

    @classmethod
    def from_parse(cls, index: Index, parse: Parse) -> Self:
        """The copies of `parse`. `ValueError` unless it is a valid parse of the indexed text."""
        if not isinstance(parse, Parse):
            raise wrong_type("parse", "a lzrr.Parse", parse)
        scheme = cls(index)
        scheme._native.load(in_kind(parse, index._kind))
        return scheme

    def size(self) -> int:
        """The number of phrases that `finish` would give, as `len` does."""
        return len(self)

    def copies(self) -> list[tuple[int, Copy]]:
        """The copies from left to right, each with its start."""
        return [(start, Copy(*found)) for start, found in self._native.copies()]

    def copy_at(self, position: int) -> tuple[int, Copy] | None:
        """The copy that covers `position`, with its start, or `None` at a literal."""
        found = self._native.copy_at(position)
        return None if found is None else (found[0], Copy(*found[1]))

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
        found = self._native.longest_at(start)
        return None if found is None else Copy(*found)

    def place(self, start: int, copy: tuple[int, int]) -> None:
        """Place `copy` at `start`. If it is invalid there, raise `ValueError` and do nothing."""
        try:
            source, length = copy
        except (TypeError, ValueError):
            raise wrong_type("copy", "a Copy, or a source and a length", copy) from None
        self._native.place(
            start, count("a copy's source", source), count("a copy's length", length)
        )

    def remove(self, start: int) -> Copy:
        """Remove the copy that starts at `start`, and return it. `ValueError` if there is none."""
        return Copy(*self._native.remove(start))

    def move_cut(self, position: int, to: int) -> None:
        """Move the cut before `position` to before `to`, in time that goes by how far it moves.

        The copy on one side grows. Its neighbour shrinks or goes, and so do any literals beyond. If
        that is not valid, or a literal would have to grow, raise `ValueError` and do nothing.
        """
        self._native.move_cut(position, count("to", to))
