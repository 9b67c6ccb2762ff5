"""What a text's symbols stand for, and so the way back to Python's values."""

import io
import operator
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence, Sized
from functools import cached_property
from typing import Any

from . import _native
from ._arguments import count, whole
from ._phrases import Copy, Literal, Phrase

Row = tuple[int | None, int]
Triple = tuple[int, int, int | None]


class Kind:
    """The library's notation for a text, and what Python adds to that.

    With an `alphabet`, the library sees each token's place in it. `container` turns the usual
    value for the notation, such as `bytes` or a list, into the type that the text came in. A
    saved parse gets no wider permissions than the `files` that the text was read from.
    """

    def __init__(
        self,
        notation: _native.Notation,
        container: Callable[[Any], Any] | None = None,
        alphabet: Sequence[Hashable] | None = None,
        files: Sequence[str] = (),
    ) -> None:
        self.notation = notation
        self.container = container
        self.alphabet = alphabet
        self.files = files
        self.name = notation.kind

    def text(self, file: bytes) -> Any:
        """The text that the library writes as `file`."""
        text = _READERS.get(self.name, self._integers)(file)
        if self.alphabet is not None:
            numbers = text if isinstance(text, bytes | list) else text.tolist()
            text = [self.alphabet[number] for number in numbers]
        return text if self.container is None else self.container(text)

    def _integers(self, file: bytes) -> Any:
        import numpy

        return numpy.frombuffer(file, f"<u{int(self.name[1:]) // 8}").copy()

    def phrase(self, row: Row) -> Phrase:
        source, rest = row
        if source is not None:
            return Copy(source, rest)
        value = self.notation.value(rest)
        if self.alphabet is not None:
            return Literal(self.alphabet[value])
        return Literal(chr(value) if self.name == "utf8" else value)

    def row(self, phrase: Phrase | Iterable[Any]) -> Row:
        """Also takes the rows of `to_numpy`, and (symbol, 0) for a literal."""
        if isinstance(phrase, Literal):
            return None, self._symbol(self._value(phrase.symbol))
        try:
            source, rest = phrase
            rest = operator.index(rest)
            is_symbol = rest == 0 and source != -1 and not isinstance(phrase, Copy)
            source = source if is_symbol else operator.index(source)
        except (TypeError, ValueError):
            raise TypeError(
                f"{phrase!r} is no phrase; use lzrr.Copy(source, length) or lzrr.Literal(symbol)"
            ) from None
        if is_symbol:
            return self.row(Literal(source))
        if 0 <= source < 1 << 64 and 0 <= rest < 1 << 64:
            return source, rest
        if source == -1:
            return None, self._symbol(rest)
        return count("a copy's source", source), count("a copy's length", rest)

    def rows(self, phrases: Iterable[Phrase | Iterable[Any]]) -> Iterator[Row | Triple]:
        """Also takes triples (distance, length, next symbol), of which the last may have none."""
        for phrase in phrases:
            if not (isinstance(phrase, Sized) and len(phrase) == 3):
                yield self.row(phrase)
                continue
            distance, length, symbol = phrase
            has_symbol = symbol not in (None, "", b"") or symbol in self._places
            yield (
                0 if length == 0 else count("a triple's distance", distance),
                count("a triple's length", length),
                self._symbol(self._value(symbol)) if has_symbol else None,
            )

    def _value(self, symbol: Any) -> int:
        if self.alphabet is not None:
            if symbol not in self._places:
                raise ValueError(f"the literal {symbol!r} is no symbol of the text")
            return self._places[symbol]
        if isinstance(symbol, str | bytes) and len(symbol) == 1:
            return ord(symbol)
        # NumPy's booleans are no integers to `operator.index`.
        return whole("a literal's symbol", symbol.item() if hasattr(symbol, "item") else symbol)

    def _symbol(self, value: int) -> int:
        limit = 1 << 64 if self.alphabet is None else len(self.alphabet)
        symbol = self.notation.symbol(value) if abs(value) < limit else None
        if symbol is None:
            raise ValueError(f"the literal {value} is no symbol of the text")
        return symbol

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {token: place for place, token in enumerate(self.alphabet or ())}


def _read_npy(file: bytes) -> Any:
    import numpy

    return numpy.load(io.BytesIO(file))


_READERS: dict[str, Callable[[bytes], Any]] = {
    "u8": bytes,
    "utf8": bytes.decode,
    "npy": _read_npy,
    "decimal": lambda file: [int(number) for number in file.split()],
}


def as_array(typecode: str, text: Any) -> Any:
    return array(typecode, text if isinstance(text, str) else text.tobytes())


def as_characters(container: Callable[[str], Any] | None, tokens: list[str]) -> Any:
    return (container or str)("".join(tokens))


def as_numpy(dtype: Any, tokens: list[Hashable]) -> Any:
    import numpy

    return numpy.fromiter(tokens, object, len(tokens)).astype(dtype)
