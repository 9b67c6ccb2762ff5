"""The same arguments name the texts of every table and every search."""

import itertools
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

import lzrr


def binary_words(longest):
    lengths = range(1, longest + 1)
    return [bytes(word) for n in lengths for word in itertools.product(b"ab", repeat=n)]


@pytest.fixture
def clipped():
    @lzrr.family
    def clipped(k, less=1):
        return lzrr.generate("fibonacci", k)[:-less]

    return clipped


def test_a_family_of_ones_own_has_any_orders_and_any_columns(clipped):
    only = ["n", "lzrr", "rev(lzrr)", "lzrr / z", "n + k"]
    rows = lzrr.measure(family=clipped, orders=range(7, 12, 2), only=only)
    assert [(row["file"], row["k"]) for row in rows] == [(f"clipped {k}", k) for k in (7, 9, 11)]
    for row in rows:
        text = clipped(row["k"])
        sizes = len(lzrr.parse(text)), len(lzrr.parse(text[::-1])), len(lzrr.parse(text, "lz77"))
        expected = [len(text), *sizes[:2], sizes[0] / sizes[2], len(text) + row["k"]]
        assert [row[key] for key in only] == pytest.approx(expected)
    assert lzrr.measure(family="clipped", orders="7..11:2", only=only) == rows
    assert lzrr.generate("clipped(less=2)", 4) == lzrr.generate(lambda k: b"aba", 0) == b"aba"
    assert lzrr.refute("n < k", family=clipped, orders=[2, 3, 9]).counterexample == clipped(9)
    assert lzrr.list()["families"][-1]["name"] == "clipped"


def test_a_member_may_be_any_kind_of_text():
    def tokens(k):
        return ["to", "be"] * k

    def to_count(index):
        return index.text.count("to")

    assert lzrr.measure(family=tokens, orders=3, only=to_count)[0]["to_count"] == 3
    assert lzrr.generate(tokens, 1) == ["to", "be"]


def test_words_prefixes_and_conditions_give_the_commands_rows(command):
    flags = "--alphabet", "2", "--words", "lyndon", "--max-len", "4", "--where", "z < 4"
    rows = lzrr.measure(only="z", alphabet=2, words="lyndon", max_len=4, where="z < 4")
    assert rows == command("measure", "--only", "z", *flags, "--json")
    assert [row["file"] for row in rows] == ["a", "b", "ab", "aab", "abb", "aaab", "abbb"]
    Path("text").write_bytes(b"abracadabra")
    rows = lzrr.measure(Path("text"), "n,z", prefixes=3)
    assert rows == command("measure", "text", "--only", "n,z", "--prefixes", "3", "--json")
    rows = lzrr.compare("abracadabra", "lz77", prefixes=3, where=lambda text: "c" in text)
    assert [(row["prefix"], row["phrases"]) for row in rows] == [(8, 8), (11, 8)]


def test_texts_may_be_any_iterable_of_any_texts():
    texts = ["abab", b"\0\0", [5, -1, 5], ["x", "y"]]
    rows = lzrr.measure(texts=iter(texts), only=["n", lambda index: index.text in texts])
    assert [tuple(row.values()) for row in rows] == [
        *(("abab", 4, 1), ("text 1", 2, 1), ("text 2", 3, 1), ("text 3", 2, 1))
    ]
    assert lzrr.measure(texts={"one": "a"}, only="n") == [{"file": "one", "n": 1}]
    report = lzrr.refute("n < 100", texts=("a" * n for n in itertools.count(1)))
    assert (report.counterexample, report.file) == (b"a" * 100, "text 99")
    report = lzrr.refute("sigma < 3", texts=[[1, 2], [1, 2**40, 3]])
    assert (report.refuted, report.counterexample, report.file) == (True, [1, 1 << 40, 3], "text 1")


def test_a_claim_or_an_expression_may_be_a_function_of_the_text():
    assert lzrr.refute(lambda text: b"abba" not in text).counterexample == b"abba"
    assert lzrr.refute(lambda text: "é" not in text, texts=["e", "é"]).file == "text 1"
    rows = lzrr.maximize(lambda text: Fraction(text.count(b"ab"), 3), alphabet=2, max_len=4)
    assert [row["exact"] for row in rows] == ["0", "1/3", "1/3", "2/3"]
    with pytest.raises(TypeError, match="returned None"):
        lzrr.refute(lambda text: None)


def test_a_class_of_ones_own_is_generated_if_it_is_prefix_closed():
    tested = []

    @lzrr.word_class(prefix_closed=True)
    def sorted_words(word):
        tested.append(word)
        return b"ba" not in word

    rows = lzrr.count("n", alphabet=2, words="sorted_words", max_len=12)
    assert [row["words"] for row in rows] == [n + 1 for n in range(1, 13)]
    assert not any(b"ba" in word[:-1] for word in tested)
    report = lzrr.refute("n < 3", alphabet=2, max_len=6, words=lambda word: word.endswith(b"ba"))
    assert report.counterexample == b"aba"


def test_count_counts_every_word(command):
    expected = Counter((len(word), len(lzrr.parse(word, "lz77"))) for word in binary_words(6))
    rows = lzrr.count("z", alphabet=2, max_len=6)
    assert {(row["n"], row["value"]): row["words"] for row in rows} == expected
    assert rows == command("count", "z", "--alphabet", "2", "--max-len", "6", "--json")


@pytest.mark.parametrize(
    "call", [lzrr.measure, lzrr.compare, lambda **it: lzrr.refute("n > 0", **it)]
)
@pytest.mark.parametrize(
    "which",
    [
        lambda: {"family": lambda k: 1 / 0, "orders": 1},
        lambda: {"texts": (1 / 0 for _ in "a")},
        lambda: {"texts": ["a"], "where": lambda text: 1 / 0},
        lambda: {"alphabet": 2, "max_len": 2, "words": lambda word: 1 / 0},
    ],
)
def test_an_exception_in_making_the_texts_comes_back(call, which):
    with pytest.raises(ZeroDivisionError):
        call(**which())


@pytest.mark.parametrize(
    "which",
    [
        {},
        {"texts": "abab"},
        {"text": "a", "texts": ["a"]},
        {"text": "a", "alphabet": 2},
        {"text": "a", "max_len": 2},
        {"alphabet": 2},
        {"family": "fibonacci"},
    ],
)
def test_texts_must_be_named_in_one_way(which):
    with pytest.raises(TypeError, match=r"text|orders"):
        lzrr.measure(**which)


def test_each_line_of_a_file_is_a_text(command):
    Path("words").write_bytes(b"abab\r\naaa\r\n")
    rows = lzrr.measure(Path("words"), "n,z", lines=True)
    assert rows == [{"file": "words:1", "n": 4, "z": 3}, {"file": "words:2", "n": 3, "z": 2}]
    assert rows == command("measure", "words", "--lines", "--only", "n,z", "--json")
    Path("numbers").write_text("1 -2\n3\n")
    rows = lzrr.measure(Path("numbers"), lambda it: sum(it.text), lines=True, symbols="decimal")
    assert [row["anonymous"] for row in rows] == [-1, 3]
    with pytest.raises(TypeError, match="splitlines"):
        lzrr.measure("a\nb", lines=True)


def test_a_fit_gives_a_claim_for_further_orders():
    def blocks(k):
        return "".join("a" * n + "b" for n in range(k))

    [fit] = lzrr.measure(family=blocks, orders=range(1, 12), only="n", fit=True)
    assert (fit["column"], fit["from"], fit["to"]) == ("n", 1, 11)
    assert not lzrr.refute(fit["claim"], family=blocks, orders=range(1, 30)).refuted
    with pytest.raises(ValueError, match="fit needs"):
        lzrr.measure("abab", fit=True)
