"""Editing a finished parse."""

import pytest

import lzrr
from lzrr import Copy


@pytest.mark.parametrize("text", [b"abcabcabc", "αβγαβγαβγ", ["x", "y", "z"] * 3, [7, -1, 9] * 3])
def test_a_loaded_parse_is_listed_and_comes_back(text):
    parse = lzrr.parse(text, "lz77")
    scheme = lzrr.Scheme.from_parse(lzrr.Index(text), parse)
    assert scheme.copies() == [(3, Copy(0, 6))]
    assert [scheme.copy_at(position) for position in (2, 3, 8)] == [None, *scheme.copies() * 2]
    assert scheme.size() == len(scheme) == len(parse)
    assert scheme.finish() == parse


def test_a_parse_of_another_text_is_refused():
    index = lzrr.Index(b"abab")
    for other in b"abcb", b"ababa":
        with pytest.raises(ValueError, match="the text"):
            lzrr.Scheme.from_parse(index, lzrr.parse(other))


def test_a_cut_moves_and_rolls_back():
    scheme = lzrr.Scheme(lzrr.Index(b"abcabcabc"))
    scheme.place(3, (0, 3))
    scheme.place(6, (0, 3))
    before, copies = scheme.checkpoint(), scheme.copies()
    scheme.move_cut(6, 8)
    assert scheme.copies() == [(3, Copy(0, 5)), (8, Copy(2, 1))]
    scheme.move_cut(8, 9)
    assert scheme.copies() == [(3, Copy(0, 6))]
    scheme.roll_back(before)
    assert scheme.copies() == copies


@pytest.mark.parametrize(
    ("position", "to", "reason"),
    [(2, 3, "cycle"), (1, 2, "no two phrases"), (3, 2, "literal"), (2, 9, "range"), (2, -1, "-1")],
)
def test_a_cut_that_cannot_move_changes_nothing(position, to, reason):
    scheme = lzrr.Scheme(lzrr.Index(b"aaaaa"))
    scheme.place(0, (2, 2))
    scheme.place(4, (0, 1))
    with pytest.raises(ValueError, match=reason):
        scheme.move_cut(position, to)
    assert scheme.copies() == [(0, Copy(2, 2)), (4, Copy(0, 1))]
