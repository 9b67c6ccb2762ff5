"""Pictures as TikZ, sizes in bits, and the arrays of an example."""

import pickle
import subprocess
import sys

import pytest

import lzrr


def test_a_picture_as_tikz_is_the_commands(tmp_path):
    word = "ab$ab%ab$a"
    command = ["draw", "--word", word, "-a", "lz77,lzrr", "-o", tmp_path / "command.tex"]
    subprocess.run([sys.executable, "-m", "lzrr", *command], check=True)
    expected = (tmp_path / "command.tex").read_text()
    picture = lzrr.draw(word.encode(), ["lz77", "lzrr"])
    picture.save(tmp_path / "python.TEX")
    assert r"\begin{tikzpicture}" in expected
    assert (tmp_path / "python.TEX").read_text() == picture.to_tikz() == expected
    assert pickle.loads(pickle.dumps(picture)).to_tikz() == expected


def test_tikz_keeps_the_style_and_needs_parses(tmp_path):
    parse = lzrr.parse("abracadabra")
    assert parse.draw().to_tikz() == parse.draw("arcs").to_tikz() != parse.draw("plot").to_tikz()
    with pytest.raises(ValueError, match="no parses to draw"):
        lzrr.Svg("<svg/>").save(tmp_path / "figure.tex")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("text", [b"abracadabra", "αβραγαδαβρα", [*"abracadabra"]])
def test_a_parse_has_the_bits_of_the_expression(text):
    assert lzrr.parse(text).bits() == lzrr.measure(text, "bits(lzrr)")["bits(lzrr)"] == 49


def test_the_arrays_of_banana():
    arrays = lzrr.arrays("banana")
    assert arrays == {
        "sa": [5, 3, 1, 0, 4, 2],
        "isa": [3, 2, 5, 1, 4, 0],
        "lcp": [0, 1, 3, 0, 0, 2],
        "bwt": [*b"nnb", None, *b"aa"],
        "lpf": [0, 0, 0, 3, 2, 1],
        "lnf": [0, 3, 2, 1, 0, 0],
    }
    later = {"sa": [6, 4, 2, 1, 5, 3], "isa": [4, 3, 6, 2, 5, 1]}
    assert lzrr.arrays(b"banana", one_based=True) == arrays | later
    with pytest.raises(ValueError, match="arrays"):
        lzrr.arrays(bytes(10_001))
