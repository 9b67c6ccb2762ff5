"""Every kind of text goes in, and the same kind comes out."""

import gzip
import io
import mmap
import pickle
import tracemalloc
from array import array
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lzrr

TEXT = b"abracadabra"
NUMBERS = [3, 1, 4, 1, 5, 3, 1, 4, 1, 0]


@pytest.mark.parametrize(
    "text",
    [
        *(TEXT, b"", bytes(range(256)) * 2, bytearray(TEXT)),
        *("abracadabra", "", "\0a\0", "\ufeffnaïve 🙂 naïve\r\n", "a\udc80a\udc80", ">x\nACGÜ\n"),
        *([], NUMBERS, tuple(NUMBERS), [-1, 2, -1, 2], [2**64 - 1, 0], [2**64 - 1, -1], [10**5000]),
        *(["to", "be", "or", "to", "be"], [None, "a", 1, (2, 3), None, "a"], [0.5, 1.5], [True]),
        *(array("B", TEXT), array("h", [-3, 7, -3]), array("Q", [2**63, 1])),
    ],
    ids=lambda text: type(text).__name__,
)
def test_a_text_comes_back_as_it_was(text):
    parse = lzrr.parse(text)
    for each in (parse, pickle.loads(pickle.dumps(parse))):
        assert (type(each.decode()), each.decode()) == (type(text), text)
        assert each.extract(len(text) // 2, len(text) - len(text) // 2) == text[len(text) // 2 :]
        assert each == parse
    assert lzrr.Parse(text, parse.phrases) == parse
    assert lzrr.Parse(text, parse.to_numpy()) == parse
    assert lzrr.Index(text).text == text


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("code", ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"])
@pytest.mark.parametrize("step", [1, 2, -1])
def test_an_array_of_any_sign_width_order_and_stride(order, code, step):
    limits = np.iinfo(code)
    values = [limits.min, 1, 2, limits.max - 1, 5, limits.max]
    text = np.array([values[number] for number in NUMBERS * 2], order + code)[::step]
    parse = lzrr.parse(text, "lex")
    assert (parse.decode().dtype, parse.decode().tolist()) == (text.dtype, text.tolist())
    # The lex-parse depends on the order of the symbols, so this shows that it is kept.
    ranks = bytes(sorted(values).index(value) for value in text.tolist())
    assert [it.source for it in parse] == [it.source for it in lzrr.parse(ranks, "lex")]
    assert {rest for source, rest in parse.to_numpy().tolist() if source < 0} == set(text.tolist())
    parse.save("x.lzrr")
    assert lzrr.load("x.lzrr").decode().dtype == text.dtype


@pytest.mark.parametrize(
    "text",
    [
        np.array([True, False, True]),
        np.array(["to", "be", "to"]),
        np.array([], int),
        np.array([], np.uint8),
        np.broadcast_to(np.int16(7), 9),
        np.frombuffer(b"\0" + array("i", NUMBERS).tobytes(), np.int32, offset=1),
        pd.Series(NUMBERS),
        pd.MultiIndex.from_tuples([(1, 2), (1, 2)]),
        pd.Series(["to", "be", "to"]),
    ],
)
def test_other_vectors(text):
    parse = lzrr.parse(text)
    assert parse.decode().tolist() == text.tolist()
    assert lzrr.Parse(text, parse.phrases) == parse


def test_views_and_maps_are_bytes():
    with mmap.mmap(-1, len(TEXT)) as mapped:
        mapped.write(TEXT)
        assert lzrr.parse(mapped).decode() == TEXT
    assert lzrr.parse(memoryview(TEXT)[::2]).decode() == TEXT[::2]
    assert lzrr.parse(memoryview(array("i", NUMBERS))).decode().tolist() == NUMBERS


@pytest.mark.parametrize("view", [bytes, memoryview])
def test_bytes_are_not_copied(view):
    text = view(b"ab" * 500_000)
    lzrr.measure(text[:9], "n")
    tracemalloc.start()
    try:
        assert lzrr.measure(text, "n") == {"n": 1_000_000}
        assert tracemalloc.get_traced_memory()[1] < 500_000
    finally:
        tracemalloc.stop()


def test_a_path_has_the_readers_of_the_command_line():
    Path("x.gz").write_bytes(gzip.compress(b">one\nacgt\nAC\n"))
    Path("numbers").write_text("3, -1, 3")
    np.save("x.npy", np.array(NUMBERS, ">i2"))
    assert lzrr.parse(Path("x.gz"), fasta=True).decode() == b"ACGTAC\n"
    assert lzrr.parse(Path("x.gz").read_bytes(), fasta=True).decode() == b"ACGTAC\n"
    assert lzrr.parse(Path("numbers"), symbols="decimal").decode() == [3, -1, 3]
    assert lzrr.parse("naïve".encode(), symbols="utf8").decode() == "naïve"
    assert lzrr.parse(b"\1\0\0\1", symbols="u16").decode().tolist() == [1, 256]
    assert lzrr.parse(Path("x.npy"), symbols="npy").decode().tolist() == NUMBERS
    with pytest.warns(UserWarning, match="looks like FASTA.*pass fasta=True") as caught:
        assert lzrr.parse(Path("x.gz"), decompress=True).decode().startswith(b">one")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        (None, TypeError, "not NoneType"),
        (7, TypeError, "not int"),
        ({1, 2}, TypeError, "not set"),
        (io.BytesIO(TEXT), TypeError, "not BytesIO"),
        ([[1], [2]], TypeError, "unhashable"),
        ([Path("a"), Path("b")], TypeError, "list of files"),
        (np.array([0.5]), TypeError, "float64"),
        (array("d", [0.5]), TypeError, "float64"),
        (np.zeros((2, 2), int), ValueError, "ravel"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
        (Path("absent"), FileNotFoundError, "absent"),
        (Path(), IsADirectoryError, "directory"),
    ],
)
def test_what_is_no_text_is_refused(text, error, message):
    with pytest.raises(error, match=message):
        lzrr.parse(text)


def test_an_index_column_is_named_and_can_be_left_out():
    Path("b-file").write_text("0 0\n1 1\n2 1\n3 0\n4 1\n")
    with pytest.raises(ValueError, match="pass column=2"):
        lzrr.parse(Path("b-file"), symbols="decimal")
    assert lzrr.parse(Path("b-file"), column=2).decode() == [0, 1, 1, 0, 1]


@pytest.mark.parametrize(
    ("content", "keywords", "setting"),
    [
        (gzip.compress(TEXT), {}, "decompress=True"),
        (gzip.compress(b"3 1"), {"symbols": "decimal"}, "decompress=True"),
        (b"3 1 4", {}, 'symbols="decimal"'),
        (b"0110", {"symbols": "decimal"}, 'symbols="u8"'),
        (b"\xe9", {"symbols": "utf8"}, 'symbols="u8"'),
        (b"abc", {"symbols": "npy"}, 'symbols="u16" or "u32"'),
        (b">a", {"symbols": "u16", "fasta": True}, "leave out symbols"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_hints_name_keywords_and_no_flags(content, keywords, setting):
    Path("x").write_bytes(content)
    with pytest.raises((UserWarning, ValueError), match=setting) as raised:
        lzrr.parse(Path("x"), **keywords)
    assert "--" not in str(raised.value)
