"""Which texts a call takes. The same arguments say so for every table and every search."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from . import _native, _texts
from ._arguments import Morphism, count, wrong_type
from ._catalogue import Names, each
from ._functions import Function
from ._job import started
from ._texts import Reading, Text

Family: TypeAlias = str | Morphism | Function
Orders: TypeAlias = Iterable[int] | str | int
Texts: TypeAlias = Iterable[Text] | Mapping[str, Text]
Where: TypeAlias = str | Function | Iterable[str | Function]

# The library refuses fewer, so an endless list of orders ends in its message.
_MOST_ORDERS = 1 << 21
_LONGEST_NAME = 60


class Item(NamedTuple):
    """One of the texts."""

    number: int
    columns: dict[str, Any]
    """Those that say which it is: `file`, and perhaps `k` and `prefix`."""
    text: _native.Text | Exception


class Selection(NamedTuple):
    """`measure` describes the fields."""

    texts: Texts | None
    family: Family | None
    orders: Orders | None
    alphabet: int | None
    words: str | Function | None
    max_len: int | None
    prefixes: int | None
    where: Where | None
    reading: Reading = Reading()

    def repeatable(self) -> "Selection":
        """The same with lists for iterators, so that every shard can go through them."""
        return Selection(*map(_texts.listed, self))

    def in_library(self, names: Names) -> _native.Texts:
        job, has_words = names.job, self.alphabet is not None or self.words is not None
        if (self.family is None) != (self.orders is None):
            raise TypeError('family and orders go together: family="fibonacci", orders=range(3, 9)')
        if (self.texts is not None) + (self.family is not None) + has_words > 1:
            raise TypeError("give only one of these: texts; family and orders; alphabet and words")
        if self.max_len == 0:
            raise ValueError("max_len is 0, but must be 1 or more: the empty text is not tried")
        if self.texts is not None:
            texts = _native.Texts.given(job, _Given(self.texts, names, self.reading).get)
        elif self.family is not None:
            names.runner.reading = self.reading
            family = names.name_of("family", self.family, "family")
            texts = _native.Texts.family(job, family, _orders(self.orders))
        else:
            words = None if self.words is None else names.name_of("words", self.words, "class")
            letters = None if self.alphabet is None else count("alphabet", self.alphabet)
            texts = _native.Texts.words(job, letters, words, self.max_len)
        claims = [] if self.where is None else each(self.where)
        return texts.narrowed(job, self.prefixes, [names.claim("where", it) for it in claims])

    def items(self, names: Names, shard: tuple[int, int] = (0, 1)) -> Iterator[Item]:
        """Each text of a shard. While it is the latest, `names.runner.kind` is its kind."""
        if (self.max_len is None) == (self.texts is None and self.family is None):
            raise TypeError("give a text or texts; or family and orders; or alphabet and max_len")
        cursor = self.in_library(names).shard(names.job, *shard)
        for number, file, order, prefix, text in iter(cursor.next, None):
            columns = {"file": file, "k": order, "prefix": prefix}
            yield Item(number, {key: it for key, it in columns.items() if it is not None}, text)


def _orders(orders: Any) -> str | list[int]:
    if isinstance(orders, str):
        return orders
    listed = islice(orders, _MOST_ORDERS) if isinstance(orders, Iterable) else [orders]
    return [count("orders", order) for order in listed]


def name_of_text(text: Text, otherwise: str) -> str:
    return os.fsdecode(text) if isinstance(text, os.PathLike) else otherwise


class _Given:
    """The caller's texts, each loaded when the library asks for it."""

    def __init__(self, texts: Texts, names: Names, reading: Reading) -> None:
        if isinstance(texts, str | bytes | bytearray) or not isinstance(texts, Iterable):
            raise wrong_type("texts", "a list or another iterable of texts", texts)
        self.runner, self.reading, self.on_warning = names.runner, reading, names.on_warning
        self.labels = [*map(str, texts)] if isinstance(texts, Mapping) else None
        self.find = _finder(list(texts.values()) if isinstance(texts, Mapping) else texts)

    def get(self, number: int) -> tuple[str, _native.Text | Exception] | None:
        if not (found := self.find(number)):
            return None
        [text] = found
        name = self.labels[number] if self.labels else name_of_text(text, _name(text, number))
        try:
            # The worker of the call that asks is busy.
            with started(on_warning=self.on_warning) as job:
                return name, self.runner.load(job.worker, text, self.reading).native
        except (OSError, ValueError) as error:
            return name, error


def _finder(texts: Iterable[Text]) -> Callable[[int], list[Text]]:
    """Gives the text of a number in a list, if there is one. An iterator needs rising numbers."""
    if isinstance(texts, Sequence):
        return lambda number: [texts[number]] if number < len(texts) else []
    numbered = enumerate(texts)
    return lambda number: list(islice((text for at, text in numbered if at == number), 1))


def _name(text: Text, number: int) -> str:
    """A short word is its own name, as on the command line."""
    if isinstance(text, str | bytes) and 0 < len(text) <= _LONGEST_NAME:
        word = text if isinstance(text, str) else text.decode("latin-1")
        if word.isascii() and word.isprintable():
            return word
    return f"text {number}"
