"""A parse, in memory and in files."""

import json
import os
import struct
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lzrr
from lzrr import Copy, Literal

TEXT = b"abracadabra"


def spelt(rows):
    """The text of valid rows, by following each position's chain."""
    links = [
        link for at, rest in rows for link in ([-1 - rest] if at < 0 else range(at, at + rest))
    ]

    def symbol(position):
        return -1 - links[position] if links[position] < 0 else symbol(links[position])

    return bytes(map(symbol, range(len(links))))


@pytest.mark.parametrize("name", [card["name"] for card in lzrr.list()["parsers"]])
def test_every_parser_of_the_catalogue_spells_the_text(name):
    assert spelt(lzrr.parse(TEXT, name, time=1).to_numpy().tolist()) == TEXT


def test_rows_are_those_of_the_command(command):
    Path("text").write_bytes(text := lzrr.generate("thue-morse", 9))
    flags = "-a", "lcpcomp(threshold=5)", "--direction", "reverse", "--format", "json"
    parse = lzrr.parse(text, "lcpcomp", threshold=5, direction="reverse")
    assert parse.to_numpy().tolist() == command("parse", "text", *flags)["factors"]
    assert parse == lzrr.parse(text, "lcpcomp(threshold=5)", direction="reverse")
    parse.save("x.lzrr")
    assert parse.inspect() == command("inspect", "x.lzrr", "--json")


def test_it_is_a_sequence_of_phrases():
    parse = lzrr.parse("abab", "lz77")
    assert parse.phrases == list(parse) == [Literal("a"), Literal("b"), Copy(0, 2)]
    assert (parse[-1], parse[:1], parse.text_len) == (Copy(0, 2), [Literal("a")], 4)
    assert [(it.source, it.length) for it in parse] == [(None, 1), (None, 1), (0, 2)]
    assert lzrr.parse(b"").to_numpy().shape == (0, 2)
    with pytest.raises(IndexError):
        parse[3]


def test_equality_is_of_phrases():
    assert len({lzrr.parse(TEXT), lzrr.parse(TEXT), lzrr.parse(TEXT, "lz77")}) == 2
    assert lzrr.parse(["a", "b"]) != lzrr.parse(["c", "d"])
    assert lzrr.parse(TEXT) != TEXT


@pytest.mark.parametrize("name", ["x.lzrr", "x.pairs", "x.json", "x.txt", "x"])
def test_a_saved_parse_loads(name):
    Path(name).write_text("what was there")
    lzrr.parse(TEXT).save(name)
    assert (lzrr.load(name), lzrr.load(Path(name)).decode()) == (lzrr.parse(TEXT), TEXT)
    assert os.listdir() == [name]


def test_the_format_follows_the_extension_or_the_argument():
    parse = lzrr.parse(TEXT)
    parse.save("x.json")
    parse.save("y.json", "pairs")
    assert json.loads(Path("x.json").read_text())["factors"] == parse.to_numpy().tolist()
    assert Path("y.json").read_bytes()[:16] == struct.pack("<QQ", 7, 4)


def test_a_failed_save_loses_nothing():
    Path("x").write_text("kept")
    with pytest.raises(ValueError, match="unknown format"):
        lzrr.parse(TEXT).save("x", "yaml")
    with pytest.raises(ValueError, match="only for reading"):
        lzrr.parse(TEXT).save("x", "triples")
    with pytest.raises(FileNotFoundError, match="absent/x"):
        lzrr.parse(TEXT).save("absent/x")
    assert (os.listdir(), Path("x").read_text()) == (["x"], "kept")


def test_tokens_are_saved_as_numbers_only_on_request():
    parse = lzrr.parse(words := ["to", "be", "to"])
    with pytest.raises(ValueError, match="numbers_only=True"):
        parse.save("x.lzrr")
    assert os.listdir() == []
    parse.save("x.lzrr", numbers_only=True)
    assert list(lzrr.load("x.lzrr").decode()) == [1, 0, 1]
    assert lzrr.load("x.lzrr", alphabet=parse.alphabet).decode() == words
    with pytest.raises(ValueError, match="past the end of the alphabet"):
        lzrr.load("x.lzrr", alphabet=["be"])


def test_a_file_that_names_its_symbols_is_not_read_as_others():
    lzrr.parse(TEXT).save("x.lzrr")
    with pytest.raises(ValueError, match='its symbols are u8, not u32; pass symbols="u8"'):
        lzrr.load("x.lzrr", symbols="u32")
    assert lzrr.load("x.lzrr", symbols="u8").decode() == TEXT


@pytest.mark.skipif(os.name != "posix", reason="modes are Unix's")
def test_a_saved_parse_is_as_private_as_the_file_that_it_came_from():
    Path("text").write_bytes(TEXT)
    Path("text").chmod(0o600)
    lzrr.parse(Path("text")).save("x.lzrr")
    lzrr.load("x.lzrr").save("x.json")
    assert [os.stat(name).st_mode & 0o777 for name in ("x.lzrr", "x.json")] == [0o600] * 2


def test_a_bad_file_is_refused():
    lzrr.parse(TEXT).save("x.lzrr")
    Path("x.lzrr").write_bytes(Path("x.lzrr").read_bytes()[:-3])
    Path("loop.json").write_text('{"factors": [[1, 1], [0, 1]]}')
    Path("empty.lzrr").touch()
    for name, message in [("x.lzrr", "damaged"), ("loop.json", "cycle"), ("empty.lzrr", "empty")]:
        with pytest.raises(ValueError, match=message):
            lzrr.load(name)


def test_a_huge_text_can_be_read_in_part_but_not_decoded():
    Path("x.json").write_text(json.dumps({"factors": [[-1, 97], [-1, 98], [0, 2**50]]}))
    with pytest.raises(ValueError, match="max_size"):
        lzrr.load("x.json")
    parse = lzrr.load("x.json", max_size=None)
    assert parse.extract(2**49 + 1, 3) == b"bab"
    for too_much in (parse.decode, lambda: parse.extract(0, 2**50)):
        with pytest.raises(MemoryError, match="not enough memory"):
            too_much()


@pytest.mark.parametrize(("start", "length"), [(-1, 1), (0, -1), (11, 1), (0, 2**70)])
def test_extract_stays_within_the_text(start, length):
    with pytest.raises(IndexError, match="within the text"):
        lzrr.parse(TEXT).extract(start, length)


@pytest.mark.parametrize(
    ("phrases", "message"),
    [
        ([Copy(1, 1), Copy(0, 1)], "cycle"),
        ([Literal(97), Literal(98)], "phrase 1 differs"),
        ([Literal(97)], "cover 1 symbols"),
        ([Literal(97), Copy(0, 0)], "length 0"),
        ([Literal(97), Copy(5, 1)], "out of range"),
        ([Literal(97), Copy(-2, 1)], "source is -2"),
        ([Literal(97), Literal(256)], "no symbol"),
        ([(0, 0, 97), (2, 1, None)], "distance 2 at position 1"),
        ([(97, 0), (1, 1)], "seem to count from 1"),
    ],
)
def test_invalid_phrases_make_no_parse(phrases, message):
    with pytest.raises(ValueError, match=message):
        lzrr.Parse(b"aa", phrases)


def test_verify_knows_its_text():
    lzrr.parse(TEXT).verify(TEXT)
    with pytest.raises(ValueError, match="differs"):
        lzrr.parse(TEXT).verify(TEXT[::-1])


def test_refine_starts_from_a_parse():
    literals = lzrr.Parse(TEXT, map(Literal, TEXT))
    assert len(lzrr.parse(TEXT, start=literals, moves=2000)) == 8
    with pytest.raises(ValueError, match="is for refine"):
        lzrr.parse(TEXT, "lz77", start=literals)


def test_pictures_are_svg_in_which_text_stays_text():
    for picture in lzrr.parse("<a>&<a>")._repr_svg_(), lzrr.draw(TEXT * 20, ["lz77", "lex"]):
        assert ElementTree.fromstring(picture).tag.endswith("svg")
    assert "lz77: " in picture
    assert "lex: " in picture._repr_svg_()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "lz7"}, "similar value exists: 'lz77'"),
        ({"algorithm": "delta"}, "not the measure"),
        ({"algorithm": "lz77,lex"}, "several"),
        ({"algorithm": "lcpcomp", "treshold": 1}, "exists: 'threshold'"),
        ({"algorithm": "lcpcomp", "threshold": -1}, "0 or more"),
        ({"algorithm": "attractor", "positions": [0]}, "attractor"),
        ({"direction": "up"}, "unknown direction"),
        ({"index": "tree"}, "unknown index"),
        ({"symbols": "u7"}, "unknown symbol type"),
        ({"threads": -1}, "threads is -1"),
        ({"time": float("nan")}, "time is nan"),
    ],
)
def test_a_wrong_call_says_what_is_right(arguments, message):
    with pytest.raises(ValueError, match=message):
        lzrr.parse(TEXT, **arguments)


@pytest.mark.parametrize(
    ("format", "file"),
    [
        (None, b"97 0\n98 0\n0 2\n"),
        ("pairs64", struct.pack("<6Q", 97, 0, 98, 0, 0, 2)),
        ("pairs32", struct.pack("<6I", 97, 0, 98, 0, 0, 2)),
        ("pairs40", b"".join(it.to_bytes(5, "little") for it in (97, 0, 98, 0, 0, 2))),
        ("triples", b"[(0, 0, 'a'), (0, 0, 'b'), (2, 1, 'b')]"),
    ],
)
def test_another_factorisers_file_loads(format, file):
    Path("x").write_bytes(file)
    assert lzrr.load("x", format).decode() == b"abab"
    assert lzrr.load("x", from_format=format) == lzrr.load("x", format)


def test_a_file_of_triples_names_the_argument_that_reads_it():
    Path("x").write_text("[(0, 0, 'z'), (1, 4, 'i')]")
    with pytest.raises(ValueError, match='pass from_format="triples"'):
        lzrr.load("x")


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        (b"zzzzzi", [(122, 0), (0, 4), (105, 0)]),
        ("zzzzzi", [("z", 0), (0, 4), ("i", 0)]),
        ("zzzzzi", [(0, 0, "z"), (1, 4, "i")]),
        ([0, 0, 0, 0, 0, 7], [[0, 0, 0], [1, 4, 7]]),
        (["to"] * 5 + ["be"], [(0, 0, "to"), (1, 4, "be")]),
        ("zzzzzii", [(0, 0, "z"), (1, 4, "i"), (1, 1, None)]),
    ],
)
def test_another_factorisers_list_is_a_parse(text, phrases):
    assert lzrr.Parse(text, phrases)[:3] == [Literal(text[0]), Copy(0, 4), Literal(text[5])]
    assert lzrr.parse(text, lambda index: phrases).decode() == text
