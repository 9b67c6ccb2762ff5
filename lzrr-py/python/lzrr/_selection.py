"""Which texts a call takes. The same keywords say so for every table and every search."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Annotated, Any, NamedTuple, Self, TypeAlias, TypedDict, cast

from . import _native, _texts
from ._arguments import Morphism, count, wrong_type
from ._catalogue import Names, each
from ._functions import Function
from ._job import silent, started
from ._kinds import Kind
from ._progress import warn
from ._texts import ReadingKeywords, Text

Family: TypeAlias = str | Morphism | Function
Orders: TypeAlias = Iterable[int] | str | int
Texts: TypeAlias = Iterable[Text] | Mapping[str, Text]
Where: TypeAlias = str | Function | Iterable[str | Function]
Entry: TypeAlias = tuple[str, Any]
"""A text's name, and the text."""

# An iterator that must be listed may be endless.
_MOST_LISTED = 1 << 21
_LONGEST_NAME = 60


class Which(TypedDict, total=False):
    """Which texts: `measure` describes each keyword."""

    texts: Texts | None
    lines: Annotated[bool, False]
    family: Family | None
    orders: Orders | None
    alphabet: int | None
    words: str | Function | None
    max_len: int | None
    prefixes: int | None
    where: Where | None


class Selection(NamedTuple):
    """The keywords that name and read the texts, with the caller's own texts by name."""

    which: dict[str, Any]
    reading: ReadingKeywords
    entries: Iterable[Entry] | None
    files: list[str]
    """The names of the entries, if all are files."""
    digest: str | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Self:
        which = {
            key: keywords[key] for key in Which.__annotations__ if keywords.get(key) is not None
        }
        reading = {key: keywords[key] for key in keywords.keys() & ReadingKeywords.__annotations__}
        has_words = "alphabet" in which or "words" in which
        if ("family" in which) != ("orders" in which):
            raise TypeError('family and orders go together: family="fibonacci", orders=range(3, 9)')
        if ("texts" in which) + ("family" in which) + has_words > 1:
            raise TypeError("give only one of these: texts; family and orders; alphabet and words")
        if which.get("max_len") == 0:
            raise ValueError("max_len is 0, but must be 1 or more: the empty text is not tried")
        entries = _entries(which.pop("texts")) if "texts" in which else None
        listed = entries if isinstance(entries, list) else []
        files = [
            name for name, it in listed if isinstance(it, os.PathLike) and os.fsdecode(it) == name
        ]
        if len(files) < len(listed):
            files = []
        if which.get("lines") and not files:
            raise TypeError("lines is for files; for a str, pass texts=text.splitlines()")
        if "orders" in which:
            which["orders"] = _orders(which["orders"])
        if "where" in which:
            which["where"] = each(which["where"])
        return cls(which, cast(ReadingKeywords, reading), entries, files)

    def check_is_finite(self) -> None:
        """Refuse all words with no bound on them, which only a search can take."""
        if ("max_len" in self.which) == (self.entries is not None or "family" in self.which):
            raise TypeError("give a text or texts; or family and orders; or alphabet and max_len")

    def for_shards(self) -> Self:
        """The same in a form that other processes can go through, and tell from other texts."""
        if self.entries is None:
            return self
        entries = self.entries
        if (
            not isinstance(entries, list)
            and len(entries := [*islice(entries, _MOST_LISTED)]) == _MOST_LISTED
        ):
            raise ValueError("texts seems endless, so it cannot be split into shards; pass a list")
        entries = [(name, _texts.listed(text)) for name, text in entries]
        digest = None if self.files else _digest(entries, self.reading)
        # A worker may have another current directory.
        return self._replace(entries=[(name, _absolute(it)) for name, it in entries], digest=digest)

    def request(self, names: Names, *, skips_unread: bool = False) -> dict[str, Any]:
        """The fields of the library's `Selection`. The job gets the caller's texts and functions.

        With `skips_unread`, a text that cannot be read gets a warning and does not raise.
        """
        fields: dict[str, Any] = self.which | {
            "files": [*map(_encodable, self.files)],
            "digest": self.digest,
        }
        if self.entries is not None:
            entries = self.entries
            if self.which.get("lines"):
                entries = _lines(entries, self.reading, names.on_warning)
            names.job.give_texts(_getter(entries, names, self.reading, skips_unread), self.reading)
        if "family" in fields:
            names.runner.reading = self.reading
            fields["family"] = names.name_of("family", fields["family"], "family")
        if "words" in fields:
            fields["words"] = names.name_of("words", fields["words"], "class")
        if "alphabet" in fields:
            fields["alphabet"] = count("alphabet", fields["alphabet"])
        return fields | {"where": [names.claim("where", it) for it in fields.get("where", [])]}


def _orders(orders: Any) -> str | list[int]:
    if isinstance(orders, str):
        return orders
    # The library refuses fewer than this, so an endless list of orders ends in its message.
    listed = islice(orders, _MOST_LISTED) if isinstance(orders, Iterable) else [orders]
    return [count("orders", order) for order in listed]


def _entries(texts: Any) -> Iterable[Entry]:
    """A list, unless `texts` is an iterator, which may be endless."""
    if isinstance(texts, str | bytes | bytearray) or not isinstance(texts, Iterable):
        raise wrong_type("texts", "a list or another iterable of texts", texts)
    if isinstance(texts, Mapping):
        return [(str(name), text) for name, text in texts.items()]
    if isinstance(texts, set | frozenset):
        # A set's own order differs from one process to the next.
        texts = sorted(texts, key=repr)
    entries = ((_name(text, number), text) for number, text in enumerate(texts))
    return list(entries) if isinstance(texts, Collection) else entries


def _name(text: Text, number: int) -> str:
    """A file or a short word is its own name, as on the command line."""
    if isinstance(text, os.PathLike):
        return os.fsdecode(text)
    if isinstance(text, str | bytes) and 0 < len(text) <= _LONGEST_NAME:
        word = text if isinstance(text, str) else text.decode("latin-1")
        if word.isascii() and word.isprintable():
            return word
    return f"text {number}"


def _encodable(name: str) -> str:
    """A file's name with the bytes that are not UTF-8 escaped."""
    return os.fsencode(name).decode(errors="backslashreplace")


def _absolute(text: Any) -> Any:
    from pathlib import Path

    return Path(os.fsdecode(text)).absolute() if isinstance(text, os.PathLike) else text


def _digest(entries: list[Entry], reading: ReadingKeywords) -> str:
    """A hash of the names and the texts. A file counts by its name."""
    import hashlib

    digest = hashlib.sha256()
    for name, text in entries:
        if isinstance(text, os.PathLike):
            content, tokens = os.fsencode(text), []
        else:
            native, kind = _texts.load(silent(), text, reading)
            # Other objects may show their addresses.
            tokens = [it for it in kind.alphabet or () if isinstance(it, str | bytes | int | float)]
            content = native.file(kind.notation)
        digest.update(ascii((name, tokens, len(content))).encode())
        digest.update(content)
    return digest.hexdigest()


def _lines(
    files: Iterable[Entry], reading: ReadingKeywords, on_warning: Callable[[str], None] | None
) -> Iterator[Entry]:
    for name, path in files:
        with started(on_warning=on_warning) as job:
            lines = _native.lines(job.worker, os.fsdecode(path), reading)
        for number, line in enumerate(lines, 1):
            yield f"{name}:{number}", _texts.Loaded(line, Kind(line.notation))


def _getter(
    entries: Iterable[Entry], names: Names, reading: ReadingKeywords, skips_unread: bool
) -> Callable[[int], tuple[str, _native.Text | str] | None]:
    """Loads the text of a number when the library asks for it. An iterator needs rising numbers."""
    # The job keeps `get`, so `get` must not keep the job.
    runner, on_warning, numbered = names.runner, names.on_warning, enumerate(entries)

    def get(number: int) -> tuple[str, _native.Text | str] | None:
        if isinstance(entries, Sequence):
            entry = entries[number] if number < len(entries) else None
        else:
            entry = next((entry for at, entry in numbered if at == number), None)
        if entry is None:
            return None
        name = _encodable(entry[0])
        if isinstance(entry[1], _texts.Loaded):
            return name, runner.load(silent(), entry[1], reading).native
        try:
            # The worker of the call that asks is busy.
            with started(on_warning=on_warning) as job:
                return name, runner.load(job.worker, entry[1], reading).native
        except (OSError, ValueError) as error:
            if not skips_unread:
                raise
            warn(f"{name} was not compared: {error}")
            return name, str(error)

    return get
