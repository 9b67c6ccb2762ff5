"""A user's function, as the library calls it."""

import inspect
import reprlib
from collections import deque
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _native, _numbers, _texts
from ._index import Index
from ._job import silent
from ._kinds import Kind
from ._parse import Parse, in_kind, unchecked

Function: TypeAlias = Callable[..., Any]
Setting: TypeAlias = bool | int | float | str
Role: TypeAlias = Literal[
    "parser", "measure", "test", "value", "family", "class", "prefix-closed class"
]
"""A test and a value are measures that get the text itself, and so need no index."""

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 200
_SHORT.maxlist = _SHORT.maxtuple = _SHORT.maxarray = 40


class Definition(NamedTuple):
    """A function, and what the catalogue says about it."""

    name: str
    description: str
    role: Role
    options: list[tuple[str, str, Setting]]
    function: Function


def define(function: Function, name: str, role: Role) -> Definition:
    """The first line of its docstring describes it, and parameters with defaults are options."""
    if not _native.is_name(name):
        raise ValueError(
            f"{name!r} cannot be a name: that is a letter, then letters, digits, _ and -; "
            "choose one with name="
        )
    signature = inspect.signature(function)
    try:
        first = next(iter(signature.bind(None).arguments))
    except TypeError:
        argument = {"parser": "index", "measure": "index", "family": "order"}.get(role, "text")
        raise TypeError(
            f"{name} must take the {argument}, and have a default for all else"
        ) from None
    options = [
        (it.name, f"[default: {it.default}]", it.default)
        for it in signature.parameters.values()
        if isinstance(it.default, Setting) and it.name != first and it.kind != it.POSITIONAL_ONLY
    ]
    description = (inspect.getdoc(function) or "").partition("\n")[0]
    return Definition(name, description, role, options, function)


class Runner:
    """Runs the functions of one call."""

    def __init__(self) -> None:
        self.kind = Kind(_native.Notation("u8"))
        self.reading: _texts.ReadingKeywords = {}
        """How the members of a family are read."""
        self.is_batched = False
        """Whether the library may load further texts before it runs a function on one."""
        self._has_loaded = False
        # An exception that was kept here would hold its job in a cycle that Python cannot collect.
        self.on_error: Callable[[Exception], object] = lambda _: None

    def load(
        self, worker: _native.Worker, text: _texts.Text, reading: _texts.ReadingKeywords
    ) -> _texts.Loaded:
        """A text that the functions get next."""
        loaded = text if isinstance(text, _texts.Loaded) else _texts.load(worker, text, reading)
        kind = loaded.kind
        if self.is_batched:
            # One kind must serve all texts of a batch, and plain numbers serve any.
            is_new = self._has_loaded and kind.notation != self.kind.notation
            is_plain = is_new or kind.alphabet is not None
            kind = Kind(_native.Notation("decimal") if is_plain else kind.notation)
        self.kind, self._has_loaded = kind, True
        return loaded

    def text(self, native: _native.Text | _native.Index) -> Any:
        return self.kind.text(native.file(self.kind.notation))

    def run(self, definition: Definition, given: Any, options: list[tuple[str, Setting]]) -> object:
        """`given` is an order, a word, or a native text or index, as the role has it."""
        name, role = definition.name, definition.role
        argument = Index._of(given, self.kind) if role in ("parser", "measure") else given
        try:
            argument = self.text(given) if role in ("test", "value") else argument
            result = definition.function(argument, **dict(options))
            if role == "parser":
                return self._parse(name, result, len(given))
            if role == "family":
                return self.load(silent(), result, self.reading).native
            return _number(name, result) if role in ("measure", "value") else _truth(name, result)
        except Exception as error:
            self._blame(name, given, error)
            self.on_error(error)
            raise

    def _blame(self, name: str, given: Any, error: Exception) -> None:
        if isinstance(given, int):
            error.add_note(f"{name} failed on the order {given}")
            return
        # The function may have changed its own copy of the text.
        text = given if isinstance(given, bytes) else self.text(given)
        shown = _SHORT.repr(text if isinstance(text, deque) else text[:400])
        error.add_note(f"{name} failed on the text {shown} ({len(text)} symbols)")
        vars(error)["lzrr_text"] = text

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


def _truth(name: str, result: object) -> bool:
    if result is None:
        raise TypeError(f"{name} returned None; a test of a text returns True or False")
    return bool(result)
