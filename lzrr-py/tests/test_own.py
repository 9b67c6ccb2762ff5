"""Parsers and measures that are written in Python."""

import random
import threading
import traceback
from fractions import Fraction
from itertools import repeat

import numpy as np
import pytest

import lzrr
from lzrr import Copy, Literal

TEXT = b"abracadabra"
CALLS = {
    "parse": lambda name: lzrr.parse(b"abab", name),
    "compare": lambda name: lzrr.compare(b"abab", ["lz77", name]),
    "measure": lambda name: lzrr.measure(b"abab", [name]),
    "refute": lambda name: lzrr.refute(f"{name} <= n"),
}


def shared(one, other):
    return max(length for length in range(len(one) + 1) if other.startswith(one[:length]))


def texts():
    generator = random.Random(1)
    return [b"", *(bytes(generator.choices(b"ab", k=length)) for length in range(1, 40, 3))]


@pytest.mark.parametrize("text", texts())
def test_the_index_follows_the_definitions(text):
    index, order = lzrr.Index(text), sorted(range(len(text)), key=lambda at: text[at:])
    assert (len(index), list(index.suffix_array)) == (len(text), order)
    for rank, at in enumerate(order):
        found = [Copy(other, shared(text[at:], text[other:])) for other in order]
        before, after = found[:rank], found[rank + 1 :]
        assert (index.ranks[at], index.lcp[rank]) == (rank, before[-1].length if before else 0)
        assert (index.previous(at), index.next(at)) == ([None, *before][-1], [*after, None][0])
        walk = list(index.candidates(at))
        assert sorted(walk) == sorted(before + after)
        assert walk == sorted(walk, key=lambda it: -it.length)
        for longest, side in (index.longest_previous, -1), (index.longest_next, 1):
            length = max((it.length for it in walk if (it.source - at) * side > 0), default=0)
            assert (longest(at).length if longest(at) else 0) == length


@pytest.mark.parametrize("direction", ["forward", "reverse", "best"])
@pytest.mark.parametrize(
    "text", [TEXT, "naïve naïve", [None, "a", None, "a", 1], np.array([-1, 2**40, -1])]
)
def test_lzrr_in_python_is_lzrr(mine, text, direction):
    assert lzrr.parse(text, mine, direction=direction) == lzrr.parse(text, direction=direction)
    literals = lzrr.parse(text, lambda index: map(Literal, index.text), direction=direction)
    assert list(literals.decode()) == list(text)


def test_it_works_wherever_a_built_in_does(mine):
    assert lzrr.check_parser(mine, max_len=60, samples=20) is None
    assert [row["phrases"] for row in lzrr.compare(b"aaabaa", ["lz77", mine, "mine"])] == [4, 5, 5]
    assert lzrr.measure(b"aaabaa", [mine]) == {"mine": 5}
    assert lzrr.refute("mine <= lz77").counterexample == b"aaabaa"
    assert not lzrr.refute("height(mine) == height(lzrr)", budget=200, max_len=20).refuted
    assert lzrr.list()["parsers"][-1]["name"] == lzrr.compare(TEXT)[-1]["algorithm"] == "mine"


def test_a_partial_parse_refuses_a_cycle():
    partial = lzrr.PartialParse(lzrr.Index(b"abab"))
    partial.push(Copy(2, 2))
    assert (partial.position, partial.source(1), partial.longest_from(0)) == (2, 3, 0)
    with pytest.raises(ValueError, match="cycle"):
        partial.push(Copy(0, 2))
    assert partial.phrases == [Copy(2, 2)]
    assert partial.finish().phrases == [Copy(2, 2), Literal(97), Literal(98)]
    with pytest.raises(ValueError, match="finished"):
        partial.longest_phrase()


def test_a_scheme_takes_copies_in_any_order():
    scheme = lzrr.Scheme(lzrr.Index("abcabc"))
    scheme.place(4, Copy(1, 2))
    assert (len(scheme), scheme.room(2), scheme.room(5), scheme.source(5)) == (5, 2, 0, 2)
    assert (scheme.longest_at(0), scheme.longest_from(1, 4)) == (Copy(3, 1), 0)
    with pytest.raises(ValueError, match="cycle"):
        scheme.place(1, Copy(4, 1))
    scheme.place(0, Copy(3, 1))
    assert scheme.finish().phrases == [Copy(3, 1), *map(Literal, "bca"), Copy(1, 2)]


@pytest.mark.parametrize("position", [-1, 4, 2**62])
def test_a_position_outside_the_text_is_an_index_error(position):
    index = lzrr.Index(b"abab")
    partial, scheme = lzrr.PartialParse(index), lzrr.Scheme(index)
    for method in [
        *(index.candidates, index.previous, index.next, index.longest_previous, index.longest_next),
        *(partial.source, partial.longest_from, scheme.room, scheme.source, scheme.longest_at),
    ]:
        with pytest.raises(IndexError, match="text of 4 symbols"):
            method(position)


def test_an_index_outlives_its_call_which_runs_on_the_calling_thread():
    kept = []
    lzrr.measure(
        bytearray(b"banana"), lambda index: kept.append((index, threading.get_ident())) or 0
    )
    [(index, thread)] = kept
    assert (list(index.suffix_array), thread) == ([5, 3, 1, 0, 4, 2], threading.get_ident())


def test_defining_it_again_replaces_it(mine):
    old = mine

    @lzrr.parser
    def mine(index):
        return map(Literal, index.text)

    assert [row["phrases"] for row in lzrr.compare(TEXT, [old, "mine", mine])] == [8, 11, 11]
    assert lzrr.refute("mine <= lz77").counterexample == b"aaa"
    assert [card["name"] for card in lzrr.list()["parsers"]].count("mine") == 1


def test_defaults_are_typed_options():
    seen = []

    @lzrr.parser(name="tuned")
    def _parser(index, window=4, *, rate=0.5, lazy=False, mode="a"):
        """Has options.

        And more to say.
        """
        seen.append((window, rate, lazy, mode))
        return lzrr.parse(index.text)

    lzrr.parse(TEXT, _parser, window=-2, lazy=True)
    lzrr.parse(TEXT, "tuned(rate=2, mode='x, y')")
    assert seen == [(-2, 0.5, True, "a"), (4, 2.0, False, "x, y")]
    assert lzrr.list()["parsers"][-1]["description"] == "Has options."
    with pytest.raises(ValueError, match="must be a whole number"):
        lzrr.parse(TEXT, "tuned", window=0.5)


def test_a_function_that_cannot_be_listed_is_refused():
    with pytest.raises(ValueError, match="name="):
        lzrr.parser(lambda index: [])
    with pytest.raises(TypeError, match="must take the index"):
        lzrr.parser(name="x")(lambda index, window: [])


def test_measures():
    @lzrr.measure
    def third(index):
        return Fraction(len(index), 3)

    lzrr.measure(name="repeat")(lambda index: np.max(index.lcp))
    values = lzrr.measure("banana", [third, "repeat", lambda index: -0.5])
    assert values == {"third": 2, "repeat": 3, "anonymous": -0.5}
    assert not lzrr.refute("3 * third == n", budget=200, max_len=20).refuted
    assert lzrr.refute("repeat < 2").counterexample == b"aaa"
    with pytest.raises(TypeError, match="returned 'x', not a number"):
        lzrr.measure(TEXT, lambda index: "x")


@pytest.mark.parametrize("call", [*CALLS.values(), lzrr.check_parser], ids=[*CALLS, "check"])
def test_an_exception_comes_back_with_its_traceback_and_the_text(call):
    @lzrr.parser
    def broken(index):
        return [Literal(symbol) for symbol in index.text if 1 / (index.text != b"abab")]

    with pytest.raises(ZeroDivisionError) as caught:
        call("broken")
    shown = "".join(traceback.format_exception(caught.value))
    assert "in broken" in shown
    assert "broken failed on the text b'abab'" in shown
    assert caught.value.lzrr_text == b"abab"


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize(
    "phrases",
    [
        lambda index: [Copy(0, len(index))],
        lambda index: [Copy(9, len(index))],
        lambda index: [Literal(0)] * len(index),
        lambda index: [],
        lambda index: None,
    ],
)
def test_an_invalid_parse_names_the_parser(call, phrases):
    lzrr.parser(phrases, name="wrong")
    with pytest.raises((ValueError, TypeError), match="wrong failed on the text"):
        call("wrong")


def test_the_kit_finds_a_cycle_on_a_minimal_text():
    def blind(index):
        at = 0
        while at < len(index):
            found = next(index.candidates(at), Copy(0, 0))
            yield (phrase := found if found.length else Literal(index.text[at]))
            at += phrase.length

    with pytest.raises(AssertionError, match=r'(?s)input: "aa".*blind.*cycle'):
        lzrr.check_parser(blind)


def test_endless_recursion_and_exit_are_exceptions():
    def again(index):
        return lzrr.parse(index.text, again)

    def leave(index):
        raise SystemExit(3)

    with pytest.raises(RecursionError):
        lzrr.parse(b"a", again)
    with pytest.raises(SystemExit):
        lzrr.check_parser(leave)


@pytest.mark.parametrize(
    ("phrase", "message"), [(Literal(97), "phrase 4 ends past the text"), (Copy(0, 0), "length 0")]
)
def test_endless_phrases_are_an_error_at_the_first_wrong_one(phrase, message):
    with pytest.raises(ValueError, match=message):
        lzrr.parse(b"aaaa", lambda index: repeat(phrase))
    with pytest.raises(ValueError, match=message):
        lzrr.Parse(b"aaaa", repeat(phrase))
