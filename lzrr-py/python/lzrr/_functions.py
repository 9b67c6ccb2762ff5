"""A user's function, as the library calls it."""

import reprlib
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from . import _native, _numbers
from ._index import Index
from ._kinds import Kind
from ._parse import Parse, in_kind, unchecked

Function: TypeAlias = Callable[..., Any]
Setting: TypeAlias = bool | int | float | str

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 200
_SHORT.maxlist = _SHORT.maxtuple = _SHORT.maxarray = 40


class Definition(NamedTuple):
    """A function, and what the catalogue says about it."""

    name: str
    description: str
    is_parser: bool
    options: list[tuple[str, str, Setting]]
    function: Function


def define(function: Function, name: str, is_parser: bool) -> Definition:
    """The first line of its docstring describes it, and parameters with defaults are options."""
    import inspect

    if not _native.is_name(name):
        raise ValueError(
            f"{name!r} cannot be a name: that is a letter, then letters, digits, _ and -; "
            "choose one with name="
        )
    signature = inspect.signature(function)
    try:
        first = next(iter(signature.bind(None).arguments))
    except TypeError:
        raise TypeError(f"{name} must take the index, and have a default for all else") from None
    options = [
        (it.name, f"[default: {it.default}]", it.default)
        for it in signature.parameters.values()
        if isinstance(it.default, Setting) and it.name != first and it.kind != it.POSITIONAL_ONLY
    ]
    description = (inspect.getdoc(function) or "").partition("\n")[0]
    return Definition(name, description, is_parser, options, function)


class Runner:
    """Runs the functions of one call, on texts of one kind at a time."""

    def __init__(self) -> None:
        self.kind = Kind(_native.Notation("u8"))
        # An exception that was kept here would hold its job in a cycle that Python cannot collect.
        self.on_error: Callable[[Exception], object] = lambda _: None

    def run(
        self, definition: Definition, native: _native.Index, options: list[tuple[str, Setting]]
    ) -> object:
        index = Index._of(native, self.kind)
        try:
            result = definition.function(index, **dict(options))
            if definition.is_parser:
                return self._parse(definition.name, result, len(index))
            return _number(definition.name, result)
        except Exception as error:
            # The function may have changed its own copy of the text.
            text = Index._of(native, self.kind).text
            shown = _SHORT.repr(text[:400])
            error.add_note(f"{definition.name} failed on the text {shown} ({len(text)} symbols)")
            vars(error)["lzrr_text"] = text
            self.on_error(error)
            raise

    def _parse(self, name: str, result: object, text_len: int) -> _native.Parse:
        if isinstance(result, Parse):
            return in_kind(result, self.kind)
        if isinstance(result, Iterable):
            return unchecked(result, self.kind, text_len)
        raise TypeError(
            f"{name} returned {_SHORT.repr(result)}, not a parse; return partial.finish(), "
            "scheme.finish() or a list of phrases"
        )


def _number(name: str, result: object) -> _numbers.Number:
    if (number := _numbers.to_library(result)) is None:
        raise TypeError(f"{name} returned {_SHORT.repr(result)}, not a number")
    return number
