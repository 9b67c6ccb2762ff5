"""What each argument of the public calls may be. Those in `_READERS` mean the same in all."""

import inspect
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from functools import partial, wraps
from typing import (
    Annotated,
    Any,
    ParamSpec,
    SupportsFloat,
    SupportsIndex,
    TypeAlias,
    TypeVar,
    Unpack,
    get_args,
    get_origin,
)

P = ParamSpec("P")
R = TypeVar("R")

Symbols: TypeAlias = Any
"""A name such as "u16", or an unsigned type of NumPy's."""
Morphism: TypeAlias = Mapping[Any, Any]
"""Each letter's image, as in {"a": "ab", "b": "a"}. The word grows from the first letter."""


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def whole(name: str, value: SupportsIndex) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise wrong_type(name, "a whole number", value) from None


def count(name: str, value: SupportsIndex, most: int = 2**64 - 1) -> int:
    """`value` as the library takes a whole number."""
    if not 0 <= (number := whole(name, value)) <= most:
        raise ValueError(f"{name} is {number}, but must be a whole number from 0 to {most}")
    return number


def seconds(time: float | None) -> timedelta | None:
    """`time` as the library takes it. A century is as good as for ever."""
    return None if time is None else timedelta(seconds=min(time, 3e9))


def _instance(kind: Any, expected: str, name: str, value: Any) -> Any:
    if not isinstance(value, kind):
        raise wrong_type(name, expected, value)
    return value


_string = partial(_instance, str, "a str")


def _names(name: str, value: Any) -> str:
    """One name, or several with commas between them."""
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return ",".join(_string(name, it) for it in (value if several else [value]))


def _flag(name: str, value: Any) -> bool:
    # NumPy's booleans are numbers only to `float`.
    return bool(_instance(SupportsFloat | None, "True or False", name, value))


def _real(name: str, value: Any) -> float:
    try:
        return float(_instance(SupportsFloat, "", name, value))
    except OverflowError:
        return float("inf" if value > 0 else "-inf")
    except (TypeError, ValueError):
        raise wrong_type(name, "a number", value) from None


def _time(name: str, value: Any) -> float:
    if not (time := _real(name, value)) >= 0:
        raise ValueError(f"{name} is {value}, but must be a number of seconds, 0 or more")
    return time


def _shard(name: str, value: Any) -> tuple[int, int]:
    try:
        number, parts = value
    except (TypeError, ValueError):
        raise wrong_type(name, "a pair (i, n)", value) from None
    return count(name, number), count(name, parts)


def _symbols(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    import numpy

    is_scalar_type = isinstance(value, type) and issubclass(value, numpy.generic)
    if not (is_scalar_type or isinstance(value, numpy.dtype)):
        raise wrong_type(name, 'a name such as "u16", or a type such as numpy.uint16', value)
    if (dtype := numpy.dtype(value)).kind != "u" or dtype.str.startswith(">"):
        raise ValueError(
            f"{name} is {dtype}, but must be unsigned and little-endian; for other integers, pass "
            "numpy.fromfile(path, dtype) as the text"
        )
    return f"u{8 * dtype.itemsize}"


def _family(name: str, value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    return ",".join(f"{_word(name, letter)}:{_word(name, it)}" for letter, it in value.items())


def _word(name: str, value: Any) -> str:
    """A letter or an image of a morphism. A number is the digit that writes it."""
    if isinstance(value, bytes):
        value = value.decode("latin-1")
    letters = [*map(str, value if isinstance(value, Iterable) else [value])]
    if not all(len(it) == 1 and it not in ",:" and not it.isspace() for it in letters):
        raise ValueError(f"{name} has {value!r}, but its letters must be ASCII letters or digits")
    return "".join(letters)


_READERS: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(["direction", "format", "from_format", "name", "style"], _string),
    **dict.fromkeys(["index", "sets"], _names),
    **dict.fromkeys(["counts", "decompress", "exact", "fasta", "fit", "mmap"], _flag),
    **dict.fromkeys(["lines", "one_based", "prefix_closed", "trust"], _flag),
    **dict.fromkeys(["budget", "column", "length", "max_len", "order"], count),
    **dict.fromkeys(["prefixes", "seed", "threads"], count),
    "family": _family,
    "path": partial(_instance, str | bytes | os.PathLike, "a str or a pathlib.Path"),
    "rate": _real,
    "shard": _shard,
    "symbols": _symbols,
    "time": _time,
}


def checked(function: Callable[P, R]) -> Callable[P, R]:
    """Check the arguments that `_READERS` knows, and pass them on in their plain form.

    `**keywords: Unpack[SomeTypedDict]` stands for the keys of that dict. `help` lists each with its
    default, which is `None` unless the key is `Annotated[type, default]`, and others are refused.
    """
    signature = inspect.signature(function)
    parameters = dict(signature.parameters)
    rest = next((it for it in parameters.values() if it.kind == it.VAR_KEYWORD), None)
    is_unpacked = rest is not None and get_origin(rest.annotation) is Unpack
    if rest is not None and is_unpacked:
        del parameters[rest.name]
        for name, kind in get_args(rest.annotation)[0].__annotations__.items():
            kind, default = get_args(kind) if get_origin(kind) is Annotated else (kind, None)
            parameters[name] = inspect.Parameter(
                name, rest.KEYWORD_ONLY, default=default, annotation=kind
            )
    positional = [name for name, it in parameters.items() if it.kind <= it.POSITIONAL_OR_KEYWORD]

    def read(name: str, value: Any) -> Any:
        # A parser's options may have any name, and are not ours to check.
        if name not in parameters and is_unpacked:
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
        is_kept = (
            name not in _READERS or name not in parameters or value is parameters[name].default
        )
        return value if is_kept else _READERS[name](name, value)

    @wraps(function)
    def call(*values: Any, **named: Any) -> R:
        first = *map(read, positional, values), *values[len(positional) :]
        return function(*first, **{name: read(name, value) for name, value in named.items()})

    call.__signature__ = signature.replace(parameters=[*parameters.values()])  # type: ignore[attr-defined]
    return call
