"""A parse, in memory and in files."""

import json
import os
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Self, Unpack, overload

from . import _files, _native, _texts
from ._arguments import Symbols, checked, count, whole, wrong_type
from ._job import silent, started
from ._kinds import Kind
from ._phrases import Phrase
from ._values import Report

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Svg(str):
    """A picture, which a notebook shows."""

    _source: "tuple[list[Parse], str] | None" = None

    @classmethod
    def _of(cls, parses: "list[Parse]", style: str) -> Self:
        picture = cls(_drawn(parses, style, as_tikz=False))
        picture._source = parses, style
        return picture

    def _repr_svg_(self) -> str:
        return str(self)

    def to_tikz(self) -> str:
        """The same picture for LaTeX, which needs only the package `tikz`."""
        if self._source is None:
            raise ValueError("this SVG has no parses to draw as TikZ; use lzrr.draw or Parse.draw")
        return _drawn(*self._source, as_tikz=True)

    @checked
    def save(self, path: _files.Location) -> None:
        """Write the picture to a file, which it replaces: as TikZ to a .tex file, else as SVG."""
        extension = os.path.splitext(os.fsdecode(path))[1].lower()
        if extension in (".eps", ".jpeg", ".jpg", ".pdf", ".png"):
            raise ValueError(
                f"the picture is SVG, not {extension[1:]}; name a .svg file, and convert it with "
                "rsvg-convert or Inkscape, or a .tex file for TikZ"
            )
        _files.write(path, (self.to_tikz() if extension == ".tex" else self).encode())


def _drawn(parses: "list[Parse]", style: str, as_tikz: bool) -> str:
    return _native.draw(silent(), [(it._label, it._native) for it in parses], style, as_tikz)


class Parse:
    """A text cut into phrases, each a `Literal` or a `Copy` from the left or the right.

    It is an immutable sequence of its phrases, so `len` gives its size. Two are equal if their
    rows (see `to_numpy`) and their alphabets are. A notebook shows one as a picture.
    """

    __slots__ = ("_kind", "_label", "_native")

    def __init__(self, text: _texts.Text, phrases: Iterable[Phrase | Iterable[Any]]) -> None:
        """The parse of `text` with these phrases. `ValueError` if it is not valid.

        A phrase may also be a row of `to_numpy`, a pair (symbol, 0) for a literal, or a textbook's
        triple (distance, length, next symbol).
        """
        if not isinstance(phrases, Iterable):
            raise wrong_type("phrases", "a list of phrases or rows", phrases)
        with started() as job:
            native, self._kind = _texts.load(job.worker, text, {})
            self._native = job.verified(native, unchecked(phrases, self._kind, len(native)))
        self._label = "parse"

    @classmethod
    def _of(cls, native: _native.Parse, kind: Kind, label: str = "parse") -> Self:
        parse = object.__new__(cls)
        parse._native, parse._kind, parse._label = native, kind, label
        return parse

    @property
    def text_len(self) -> int:
        """The length of the text."""
        return self._native.text_len

    @property
    def phrases(self) -> list[Phrase]:
        """The phrases, in text order."""
        return list(self)

    @property
    def alphabet(self) -> Sequence[Hashable] | None:
        """For a list of tokens, the distinct ones. Rows and files hold their places in this."""
        return self._kind.alphabet

    def __len__(self) -> int:
        return len(self._native)

    def __iter__(self) -> Iterator[Phrase]:
        return (self._kind.phrase(self._native[number]) for number in range(len(self)))

    @overload
    def __getitem__(self, number: int) -> Phrase: ...
    @overload
    def __getitem__(self, number: slice) -> list[Phrase]: ...
    def __getitem__(self, number: int | slice) -> Phrase | list[Phrase]:
        chosen = range(len(self))[number if isinstance(number, slice) else whole("number", number)]
        if isinstance(chosen, range):
            return [self._kind.phrase(self._native[each]) for each in chosen]
        return self._kind.phrase(self._native[chosen])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parse):
            return NotImplemented
        return self._native == other._native and self.alphabet == other.alphabet

    def __hash__(self) -> int:
        return hash(self._native)

    def __repr__(self) -> str:
        return f"<lzrr.Parse ({self._label}): {len(self)} phrases, {self.text_len} symbols>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._native.write("", "lzrr"), self._kind.container, self.alphabet, self._label

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        file, container, alphabet, self._label = state
        self._native = _native.Parse.read(silent(), file, "the pickle", "lzrr", None)
        self._kind = Kind(self._native.notation, container, alphabet)

    def to_numpy(self) -> "NDArray[Any]":
        """A row for each phrase, as in the JSON format: (source, length) or (-1, symbol).

        The type is `int64`, or `object` if a symbol is 2^63 or more.
        """
        import numpy

        if (packed := self._native.packed()) is not None:
            return numpy.frombuffer(packed, numpy.int64).reshape(-1, 2).copy()
        rows = (self._native[number] for number in range(len(self)))
        return numpy.array([(-1 if at is None else at, rest) for at, rest in rows], object)

    def decode(self) -> Any:
        """The text, as the kind of thing that was parsed."""
        return self._kind.text(self._native.decode(silent()))

    def extract(self, start: int, length: int) -> Any:
        """The `length` symbols from `start`, as `decode` gives them, without decoding the rest."""
        start, length = whole("start", start), whole("length", length)
        if min(start, length) < 0 or start + length > self.text_len:
            raise IndexError(
                f"cannot extract {length} symbols from position {start} of a text of "
                f"{self.text_len}: positions count from 0, and the part must end within the text"
            )
        return self._kind.text(self._native.extract(start, length))

    @checked
    def verify(self, text: _texts.Text, **reading: Unpack[_texts.ReadingKeywords]) -> None:
        """Raise `ValueError`, naming the phrase or the cycle, unless this is a parse of `text`.

        The other arguments are as for `parse`.
        """
        with started() as job:
            loaded = _texts.load(job.worker, text, reading)
            job.verified(loaded.native, in_kind(self, loaded.kind))

    def bits(self) -> int:
        """Its size in bits under Elias's δ code, as `bits(P)` in an expression gives it."""
        return self._native.bits(silent())

    def inspect(self) -> Report:
        """The keys of `lzrr inspect --json`: `height`, `literals`, `left`, `right` and more."""
        return Report(json.loads(self._native.inspect(silent())))

    @checked
    def draw(self, style: str = "auto") -> Svg:
        """A picture: "arcs" for a short text, a "plot" for a long one, or "auto" for either."""
        return Svg._of([self], style)

    def _repr_svg_(self) -> str:
        return str(self.draw())

    @checked
    def save(
        self, path: _files.Location, format: str | None = None, *, numbers_only: bool = False
    ) -> None:
        """Write the parse to a file, which it replaces. The file appears whole or not at all.

        `format` is "lzrr", "pairs", "json" or "text"; by default that of the extension, or "lzrr".
        A file holds no words or other tokens, so their parse is refused, unless `numbers_only` asks
        for their places in `alphabet`. A pickle keeps the tokens too.
        """
        if not isinstance(numbers_only, bool):
            raise wrong_type("numbers_only", "True or False", numbers_only)
        if self.alphabet is not None and not numbers_only:
            raise ValueError(
                "a file would lose the tokens; pickle the parse, or pass numbers_only=True, keep "
                "parse.alphabet, and give that to load"
            )
        _files.write(path, self._native.write(os.fsdecode(path), format), self._kind.files)


def unchecked(
    phrases: Iterable[Phrase | Iterable[Any]], kind: Kind, text_len: int
) -> _native.Parse:
    return _native.Parse(kind.rows(phrases), kind.notation, text_len)


def in_kind(parse: Parse, kind: Kind) -> _native.Parse:
    """The phrases of `parse`, with their literals numbered as those of `kind` are."""
    is_alike = parse._kind.notation == kind.notation and parse.alphabet == kind.alphabet
    return parse._native if is_alike else unchecked(parse, kind, parse.text_len)


@checked
def load(
    path: _files.Location,
    format: str | None = None,
    *,
    from_format: str | None = None,
    symbols: Symbols = None,
    alphabet: Iterable[Hashable] | None = None,
    max_size: int | None = 4 << 30,
) -> Parse:
    """Read a stored parse in any format, and check that no chain of its copies loops.

    Args:
        path: The file.
        format: "lzrr", "pairs", "json" or "text"; by default it is detected. Another factoriser's
            file may be "pairs32", "pairs40" or "pairs64", with (symbol, 0) for a literal, or typed
            "triples" of distance, length and next symbol.
        from_format: The same as `format`, by the command line's name for it.
        symbols: What the literals are, as for `parse`, if the file does not say. A file that
            says otherwise is refused.
        alphabet: That of a parse of tokens, to have those back in place of their numbers.
        max_size: Refuse a parse whose text has more bytes. With `None` there is no limit and no
            search for loops, so that `extract` can read from a text of any length.
    """
    if not isinstance(alphabet, Iterable | None):
        raise wrong_type("alphabet", "a list of tokens", alphabet)
    if format is not None and from_format is not None:
        raise TypeError("format and from_format are the same; pass one of them")
    name, format = os.fsdecode(path), from_format if format is None else format
    with open(path, "rb") as file:
        native = _native.Parse.read(silent(), file.read(), name, format, symbols)
    if max_size is not None:
        native.validate(silent(), name, count("max_size", max_size))
    tokens = None if alphabet is None else tuple(alphabet)
    kind = Kind(native.notation, None, tokens, (os.path.abspath(name),))
    if kind.alphabet is not None:
        rows = (native[number] for number in range(len(native)))
        if any(source is None and rest >= len(kind.alphabet) for source, rest in rows):
            raise ValueError(
                f"{name}: a literal is past the end of the alphabet; is it this file's?"
            )
    return Parse._of(native, kind, os.path.basename(name))
