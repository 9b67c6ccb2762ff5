"""From Python's values to the library's texts."""

import errno
import os
import stat
import sys
from array import array
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, NamedTuple, TypeAlias, TypedDict

from . import _missing, _native
from ._arguments import Symbols, wrong_type
from ._job import silent
from ._kinds import Kind, as_array, as_characters, as_numpy

# Any other buffer will do as well, but before Python 3.12 there is no type for one.
Text: TypeAlias = bytes | bytearray | memoryview | str | os.PathLike[str] | Iterable[Hashable]

_BYTES, _CHARACTERS = _native.Notation("u8"), _native.Notation("utf8")
_BYTE_ORDER = "<" if sys.byteorder == "little" else ">"


class ReadingKeywords(TypedDict, total=False):
    """How to read a file: `parse` describes each keyword."""

    symbols: Annotated[Symbols, "u8"]
    fasta: Annotated[bool, False]
    decompress: Annotated[bool, False]
    column: int | None
    mmap: bool | None


class Loaded(NamedTuple):
    native: _native.Text
    kind: Kind


def load(worker: _native.Worker, text: Text, reading: ReadingKeywords) -> Loaded:
    """`text` as the library takes it. With any `reading`, a buffer stands for a file."""
    if isinstance(text, os.PathLike):
        if stat.S_ISDIR(os.stat(text).st_mode):
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(text))
        native = _native.Text.load(worker, os.fsdecode(text), reading)
        return Loaded(native, Kind(native.notation, files=(os.path.abspath(text),)))
    has_kind = reading.get("symbols", "u8") != "u8" or reading.get("column") is not None
    if has_kind or reading.get("fasta") or reading.get("decompress"):
        return _loaded(_native.Text.read(worker, _as_file(text), reading))
    if isinstance(text, str):
        return _characters(worker, text)
    if hasattr(text, "__array__") and not isinstance(text, bytes):
        return _numpy_array(worker, text)
    if (view := _view(text)) is not None:
        return _buffer(worker, text, view)
    # A stream yields lines, and the others have no order.
    if (
        not isinstance(text, Iterable)
        or isinstance(text, AbstractSet | Mapping)
        or hasattr(text, "read")
    ):
        kinds = "bytes or another buffer, a str, an array of integers, a list or a pathlib.Path"
        raise wrong_type("text", kinds, text)
    container = next((kind for kind in (tuple, deque) if isinstance(text, kind)), None)
    return _items(worker, list(text), container)


def listed(text: Any) -> Any:
    """`text` in a form that can be gone through more than once."""
    return list(text) if isinstance(text, Iterator) and not hasattr(text, "read") else text


def _loaded(native: _native.Text, container: Any = None, alphabet: Any = None) -> Loaded:
    return Loaded(native, Kind(native.notation, container, alphabet))


def _view(text: Any) -> memoryview | None:
    try:
        return memoryview(text)
    except TypeError:
        return None


def _contiguous(view: memoryview) -> memoryview:
    return view if view.c_contiguous else memoryview(view.tobytes())


def _as_file(text: Any) -> memoryview:
    # The buffer of an array of objects holds their addresses.
    if (view := _view(text)) is None or view.format.endswith("O"):
        raise TypeError(
            "symbols, fasta, decompress and column are for a file: pass a pathlib.Path or its "
            f"bytes as the text, not {type(text).__name__}"
        )
    if hasattr(text, "__array__"):
        _missing.refuse_masked(text)
    return _contiguous(view)


def _characters(worker: _native.Worker, text: str, container: Any = None) -> Loaded:
    try:
        encoded = str.encode(text)
    except UnicodeEncodeError:
        # A lone surrogate is no character to the library.
        return _tokens(worker, list(text), partial(as_characters, container))
    if text.isascii():
        return _loaded(_native.Text(encoded, _CHARACTERS), container)
    # The reader's hints are about files.
    return _loaded(_native.Text.read(silent(), encoded, {"symbols": "utf8"}), container)


def _buffer(worker: _native.Worker, text: Any, view: memoryview) -> Loaded:
    container = partial(as_array, text.typecode) if isinstance(text, array) else None
    element = view.format.lstrip("@=<>!")
    if element in ("B", "c") and view.ndim == 1 and container is None:
        native = _native.Text(_contiguous(view), _BYTES)
        return _loaded(native, bytearray if isinstance(text, bytearray) else None)
    if element in ("u", "w") and view.ndim == 1:
        codec = f"utf-{8 * view.itemsize}-{sys.byteorder[0]}e"
        return _characters(worker, view.tobytes().decode(codec, "surrogatepass"), container)
    loaded = _numpy_array(worker, view)
    return loaded if container is None else _loaded(loaded.native, container)


def _numpy_array(worker: _native.Worker, text: Any) -> Loaded:
    import numpy

    vector = numpy.asarray(text)
    _missing.refuse_gaps(text, vector)
    if sum(length != 1 for length in vector.shape) > 1:
        raise ValueError(f"the array has the shape {vector.shape}; pass one row, or a.ravel()")
    if vector.dtype.kind in "OSTU" and vector.ndim > 0:
        return _tokens(worker, vector.reshape(-1).tolist(), partial(as_numpy, vector.dtype))
    if vector.dtype.kind not in "biu":
        raise TypeError(
            f"text holds {vector.dtype}, not integers; pass a.astype(int) if that is exact, "
            "or else a.tolist()"
        )
    elements = numpy.ascontiguousarray(vector.reshape(-1)).data
    return _loaded(_native.Text.from_array(worker, elements, vector.dtype.str, "npy"))


def _integers(worker: _native.Worker, numbers: "array[int]", kind: str) -> _native.Text:
    dtype = f"{_BYTE_ORDER}{'i' if numbers.typecode.islower() else 'u'}{numbers.itemsize}"
    return _native.Text.from_array(worker, numbers, dtype, kind)


def _items(worker: _native.Worker, items: list[Any], container: Any) -> Loaded:
    """Integers that 64 bits hold are their own symbols, so a stored parse keeps them."""
    if all(type(item) is int for item in items):
        for typecode in "qQ":
            with suppress(OverflowError):
                return _loaded(_integers(worker, array(typecode, items), "decimal"), container)
    if items and all(isinstance(item, os.PathLike) for item in items):
        raise TypeError("text is a list of files; make a call for each, or use compare or measure")
    return _tokens(worker, items, container)


def _tokens(worker: _native.Worker, tokens: list[Hashable], container: Any) -> Loaded:
    """Parsers depend on the symbols' order: the tokens' own, or else that of first occurrence."""
    alphabet: list[Any] = _missing.distinct(tokens)
    with suppress(TypeError):
        alphabet = sorted(alphabet)
    places = {token: place for place, token in enumerate(alphabet)}
    numbers = array("I", map(places.__getitem__, tokens))
    return _loaded(_integers(worker, numbers, "npy"), container, tuple(alphabet))
