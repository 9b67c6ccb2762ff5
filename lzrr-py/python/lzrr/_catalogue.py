"""Parsers, measures, families and classes of words by name: the library's, and the user's."""

import json
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeAlias, TypeVar, overload

from . import _native, _texts
from ._arguments import checked, wrong_type
from ._functions import Definition, Function, Role, Runner, define
from ._job import silent
from ._parse import Parse
from ._values import Report

F = TypeVar("F", bound=Function)
Named: TypeAlias = str | Function
"""A name, with any options as in "lcpcomp(threshold=5)", or a function of your own."""

# In the order of their definition, since the library lets a later name replace one like it.
DEFINITIONS: dict[str, Definition] = {}
# On a worker: the caller's functions, which replace any that the worker has of those names.
SENT: ContextVar[Iterable[Definition]] = ContextVar("SENT", default=())


def _namespace(role: Role) -> str:
    """A name replaces another only in the same namespace."""
    return "family" if role == "family" else "class" if role.endswith("class") else "measure"


def register(function: F | None, name: str | None, role: Role) -> F | Callable[[F], F]:
    """Both forms of a decorator: bare, and with arguments."""

    def add(function: F) -> F:
        definition = define(function, name or getattr(function, "__name__", ""), role)
        key = f"{_namespace(role)} {definition.name}"
        DEFINITIONS.pop(key, None)
        DEFINITIONS[key] = definition
        with suppress(AttributeError):
            function._lzrr_listed_as = definition.name, role  # type: ignore[attr-defined]
        return function

    if function is not None and not callable(function):
        raise TypeError('the decorator takes a function; to name it, write @lzrr.parser(name="x")')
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
    return register(function, name, "parser")


@overload
def family(function: F, *, name: str | None = None) -> F: ...
@overload
def family(*, name: str | None = None) -> Callable[[F], F]: ...
@checked
def family(function: F | None = None, *, name: str | None = None) -> F | Callable[[F], F]:
    """Put a function from an order to a text in the catalogue, for `family=`.

    It must give the same text each time. Names and options are as for `parser`.
    """
    return register(function, name, "family")


@overload
def word_class(function: F, *, name: str | None = None, prefix_closed: bool = False) -> F: ...
@overload
def word_class(*, name: str | None = None, prefix_closed: bool = False) -> Callable[[F], F]: ...
@checked
def word_class(
    function: F | None = None, *, name: str | None = None, prefix_closed: bool = False
) -> F | Callable[[F], F]:
    """Put a test of a word, which is `bytes`, in the catalogue as a class, for `words=`.

    With `prefix_closed`, every prefix of a member must be a member. The class is then generated
    letter by letter, and not filtered from all words. Names and options are as for `parser`.
    """
    return register(function, name, "prefix-closed class" if prefix_closed else "class")


class Names:
    """The catalogue of one job."""

    def __init__(
        self,
        job: _native.Job,
        definitions: Iterable[Definition] | None = None,
        on_warning: Callable[[str], None] | None = None,
    ) -> None:
        self.job, self.on_warning = job, on_warning
        self.runner = Runner()
        self._unnamed = 0
        # Another thread may define one meanwhile.
        self.definitions = (
            [*DEFINITIONS.values(), *SENT.get()] if definitions is None else [*definitions]
        )
        for definition in self.definitions:
            job.define(*self._entry(definition))

    def _entry(self, definition: Definition) -> tuple[Definition, Function]:
        return definition, partial(self.runner.run, definition)

    def load(self, text: _texts.Text, reading: _texts.ReadingKeywords) -> _texts.Loaded:
        """The text that the functions get next."""
        return self.runner.load(self.job.worker, text, reading)

    def listed(
        self,
        argument: str,
        named: Named,
        options: Mapping[str, Any] | None = None,
        *,
        role: Role = "parser",
    ) -> str:
        """How a request lists `named`, which was given as `argument`, with these options.

        A function gets a name that only this job knows, so it hides no other of its own name.
        """
        given = [(key, _written(it)) for key, it in (options or {}).items() if it is not None]
        if isinstance(named, str):
            return self.job.choose(named, given, None) if given else named
        definition = _defined(argument, named, role)
        if role == "parser" and definition.role != "parser":
            raise ValueError(f"expected a parser, not the measure {definition.name}")
        return self.job.choose(definition.name, given, self._entry(definition))

    def name_of(self, argument: str, named: Any, role: Role) -> str:
        """`named` if that is a name; or else the function's, which this job then knows."""
        if isinstance(named, str):
            return named
        definition = _defined(argument, named, role)
        if definition.role in ("test", "value"):
            # Its own name might hide a measure, or be a word of the language.
            self._unnamed += 1
            definition = definition._replace(name=f"{role}_{self._unnamed}")
        self.job.define(*self._entry(definition))
        return definition.name

    def claim(self, argument: str, claim: Any) -> str:
        """A claim, or a test of a text as one."""
        return claim if isinstance(claim, str) else f"{self.name_of(argument, claim, 'test')} != 0"


def _defined(argument: str, function: Any, role: Role) -> Definition:
    """A function that was passed as `argument`. If it is in the catalogue, it keeps its role."""
    if not callable(function):
        raise wrong_type(argument, "a str or a function", function)
    name, own_role = getattr(function, "_lzrr_listed_as", (getattr(function, "__name__", ""), role))
    role = own_role if _namespace(own_role) == _namespace(role) else role
    return define(function, name if _native.is_name(name) else "anonymous", role)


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

    _words: str

    def __repr__(self) -> str:
        return self._words.rstrip()

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(repr(self))


def list_names() -> Catalogue:
    """Every parser and measure, yours too, with its options and a line about it.

    It is a dict with the keys `parsers`, `measures`, `indexes`, `families` and `word_classes`, and
    prints as a table.
    """
    keys, words = Names(_native.Job(silent(), "auto")).job.listing()
    catalogue = Catalogue(json.loads(keys))
    catalogue._words = words
    return catalogue
