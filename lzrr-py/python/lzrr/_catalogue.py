"""Parsers and measures by name: the library's, and the user's."""

import json
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias, TypeVar, overload

from . import _native, _texts
from ._arguments import checked, wrong_type
from ._functions import Definition, Function, Runner, define
from ._job import silent
from ._parse import Parse
from ._values import Report

F = TypeVar("F", bound=Function)
Named: TypeAlias = str | Function
"""A name, with any options as in "lcpcomp(threshold=5)", or a function of your own."""

# In the order of their definition, since the library lets a later name replace one like it.
DEFINITIONS: dict[str, Definition] = {}


def register(function: F | None, name: str | None, is_parser: bool) -> F | Callable[[F], F]:
    """Both forms of a decorator: bare, and with arguments."""

    def add(function: F) -> F:
        definition = define(function, name or getattr(function, "__name__", ""), is_parser)
        DEFINITIONS.pop(definition.name, None)
        DEFINITIONS[definition.name] = definition
        with suppress(AttributeError):
            function._lzrr_listed_as = definition.name, is_parser  # type: ignore[attr-defined]
        return function

    return add if function is None else add(function)


@overload
def parser(function: F, *, name: str | None = None) -> F: ...
@overload
def parser(*, name: str | None = None) -> Callable[[F], F]: ...
@checked
def parser(function: F | None = None, *, name: str | None = None) -> F | Callable[[F], F]:
    """Put a function in the catalogue as a parser, under its own name or `name`.

    It gets an `Index`, and returns a `Parse` or its phrases. Each parameter whose default is a
    `bool`, an `int`, a `float` or a `str` becomes an option, as in "mine(window=64)". Defining a
    name again replaces it.

    Every parse is verified, and an invalid one is a `ValueError` that names the parser. An
    exception comes back as it was raised, with the text in a note and as its `lzrr_text`.
    """
    if function is not None and not callable(function):
        raise TypeError('@lzrr.parser takes a function; to name it, write @lzrr.parser(name="x")')
    return register(function, name, is_parser=True)


class Names:
    """The catalogue of one job."""

    def __init__(self, job: _native.Job, definitions: Iterable[Definition] | None = None) -> None:
        self.job = job
        self.runner = Runner()
        # Another thread may define one meanwhile.
        self.definitions = list(DEFINITIONS.values() if definitions is None else definitions)
        for definition in self.definitions:
            job.define(*self._entry(definition))

    def _entry(self, definition: Definition) -> tuple[Definition, Function]:
        return definition, partial(self.runner.run, definition)

    def load(self, text: _texts.Text, reading: _texts.Reading) -> _texts.Loaded:
        """The text that the functions get next."""
        loaded = _texts.load(self.job.worker, text, reading)
        self.runner.kind = loaded.kind
        return loaded

    def choose(
        self,
        argument: str,
        named: Named,
        options: Mapping[str, Any] | None = None,
        *,
        only_parsers: bool = True,
    ) -> list[_native.Choice]:
        """What `named`, given as `argument`, stands for. Commas in it separate several names."""
        given = [(key, _written(it)) for key, it in (options or {}).items() if it is not None]
        if isinstance(named, str):
            return self.job.choose(named, given, only_parsers, None)
        if not callable(named):
            raise wrong_type(argument, "a name or a function", named)
        own_name = getattr(named, "__name__", "")
        unlisted = own_name if _native.is_name(own_name) else "anonymous", only_parsers
        definition = define(named, *getattr(named, "_lzrr_listed_as", unlisted))
        return self.job.choose(definition.name, given, only_parsers, self._entry(definition))

    def choose_one(self, argument: str, named: Named, options: Mapping[str, Any]) -> _native.Choice:
        choice, *others = self.choose(argument, named, options)
        if others:
            raise ValueError(f"{named!r} names several parsers; name one, or use compare")
        return choice

    def chosen(self) -> list[Definition]:
        """The user's functions that a call or a claim has named."""
        names = self.job.chosen()
        return [definition for definition in self.definitions if definition.name in names]


def each(named: Any) -> list[Any]:
    """One name, function or parse, or several."""
    is_one = isinstance(named, str | bytes | Parse) or not isinstance(named, Iterable)
    return [named] if is_one else list(named)


def _written(value: Any) -> str:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return str(value)
    return f"[{', '.join(map(str, value))}]"


class Catalogue(Report):
    """The keys of `lzrr list --json`, shown as a table."""

    def __repr__(self) -> str:
        lines = []
        for heading in ("parsers", "measures"):
            lines.append(f"{heading.capitalize()}:")
            for card in self[heading]:
                lines.append(f"  {card['name']:<14} {card['description']}".rstrip())
                for option in card["options"]:
                    values = "|".join(option.get("choices", [option["type"].upper()]))
                    lines.append(f"      {option['name']}={values}  {option['description']}")
        return "\n".join([*lines, f"Indexes: {', '.join(self['indexes'])}"])

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(repr(self))


def list_names() -> Catalogue:
    """Every parser and measure, yours too, with its options and a line about it.

    It is a dict with the keys `parsers`, `measures` and `indexes`, and prints as a table.
    """
    return Catalogue(json.loads(Names(_native.Job(silent(), "auto")).job.listing()))
