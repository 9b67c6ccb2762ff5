"""The reports are those of the command line."""

import json
from pathlib import Path

import pandas as pd
import pytest

import lzrr

TEXT = b"abracadabra"


@pytest.fixture(autouse=True)
def _text_file(_fresh):
    Path("text").write_bytes(TEXT)


def steady(rows):
    """The rows without the values that differ from run to run."""
    return [{key: "seconds" in key or "bytes" in key or row[key] for key in row} for row in rows]


def test_list(command):
    assert lzrr.list() == command("list", "--json")
    assert "threshold=COUNT" in repr(lzrr.list())


def test_measure(command):
    assert lzrr.measure(TEXT, exact=True) == command("measure", "text", "--exact", "--json")
    assert lzrr.measure(TEXT, "z,lcpcomp(threshold=5)") == {"z": 8, "lcpcomp(threshold=5)": 11}


@pytest.mark.parametrize("name", [card["name"] for card in lzrr.list()["measures"]])
def test_every_measure_of_the_catalogue_has_a_value(name):
    assert lzrr.measure(TEXT, [name])[name] > 0


def test_compare(command):
    rows = lzrr.compare(Path("text"), direction="best")
    assert steady(rows) == steady(command("compare", "text", "--direction", "best", "--json"))
    assert rows[0]["peak_bytes"] > 0
    assert pd.DataFrame(rows).set_index("algorithm")["phrases"]["lz77"] == 8


def test_compare_takes_parses_and_keeps_a_built_in_failure_as_a_row():
    parsers = [lzrr.parse(TEXT, "lcpcomp", threshold=5), "attractor(positions=[0])"]
    failed, stored = lzrr.compare(TEXT, parsers)
    assert (failed["phrases"], stored["phrases"]) == (None, 11)
    assert "attractor" in failed["error"]


def test_families(command):
    flags = "--family", "a:ab,b:a", "--orders", "3..5", "--json"
    rows = lzrr.measure(family="a:ab,b:a", orders=range(3, 6), only=["n", "z"])
    assert rows == command("measure", "--only", "n,z", *flags)
    rows = lzrr.compare(parsers="lex", family="a:ab,b:a", orders="3..5")
    assert steady(rows) == steady(command("compare", "-a", "lex", *flags))


def test_generate():
    assert lzrr.generate("a:ab,b:a", 4) == b"abaab"
    one, two = (lzrr.generate("mutated-copies", 2, length=50, rate=0, seed=it) for it in (1, 2))
    assert one[: len(one) // 2] * 2 == one != two
    for arguments, message in [(("fibonaci", 3), "fibonacci"), (("fibonacci", 99), "limit")]:
        with pytest.raises(ValueError, match=message):
            lzrr.generate(*arguments)


def test_bound_comes_with_its_parse_and_its_proof(command):
    bounds = lzrr.bound(TEXT, time=5)
    assert bounds["lower"] == bounds.lower == bounds.upper == len(bounds.parse) == 8
    assert bounds.parse.decode() == TEXT
    assert list(bounds) == list(command("bound", "text", "--json"))
    Path("proof").write_text(json.dumps(bounds.certificate))
    for certificate in bounds.certificate, "proof":
        assert lzrr.check_certificate(TEXT, certificate) == bounds.certified
    with pytest.raises(ValueError, match="load"):
        lzrr.check_certificate(TEXT, {"scale": 1, "rows": [[0, 2, 5]]})


def test_refute(command):
    report = lzrr.refute("lzrr <= lz77")
    assert (report.counterexample, report.proven_shortest) == (b"aaabaa", True)
    assert report | {"counterexample": "aaabaa"} == command("refute", "lzrr <= lz77", "--json")
    assert str(report).startswith("refuted: lzrr <= lz77")
    assert lzrr.refute("z <= n", budget=200).counterexample is None
    assert lzrr.refute("n <= k", family="a:ab,b:a", orders=range(1, 9)).counterexample == b"abaab"
    with pytest.raises(ValueError, match="lz77"):
        lzrr.refute("lzrr <= lz7")


def test_maximize():
    rows = lzrr.maximize("z", max_len=3, budget=200)
    assert [(row["n"], row["value"], len(row["text"])) for row in rows] == [
        (n, n, n) for n in (1, 2, 3)
    ]


def test_several_files_give_the_commands_rows(command):
    Path("other").write_bytes(b"abab")
    with pytest.warns(UserWarning, match="absent was not compared"):
        rows = lzrr.compare(map(Path, ["text", "absent", "other"]), "lz77,lex")
    theirs = command("compare", "text", "absent", "other", "-a", "lz77,lex", "--json")
    assert [bool(row.pop("error")) for row in rows] == [bool(row.pop("error")) for row in theirs]
    assert steady(rows) == steady(theirs)
    with pytest.warns(UserWarning, match="pass pathlib.Path"):
        assert lzrr.measure(["text", "other"], "n") == {"n": 2}
    rows = lzrr.measure([Path("text"), Path("other")], "n")
    assert rows == [{"file": "text", "n": 11}, {"file": "other", "n": 4}]


def test_draw_takes_parses_as_the_command_does():
    lex, lz77 = lzrr.parse(TEXT, "lex"), lzrr.parse(TEXT, "lz77")
    both = lzrr.draw(TEXT, "lex,lz77")
    assert (
        lzrr.draw(TEXT, [lex, "lz77"]) == lzrr.draw([lex, lz77]) == lzrr.draw(lex, "lz77") == both
    )
    assert lzrr.draw(TEXT, lex) == lzrr.draw(lex) == lex.draw() != both
    with pytest.raises(ValueError, match="differs"):
        lzrr.draw(TEXT[::-1], lex)
    with pytest.raises(ValueError, match="SVG, not pdf"):
        both.save("x.pdf")


def test_maximize_warns_of_what_it_left_out():
    with pytest.warns(UserWarning, match="2 texts.*variant limit"):
        assert lzrr.maximize("max_edit(lzrr)", family="fibonacci", orders=range(18, 20)) == []


def test_back_ends_and_union_finds_give_the_commands_rows(command):
    flags = "--index", "libsais,run-length", "--sets", "links,rank", "--counts", "--json"
    choices = {"index": ["libsais", "run-length"], "sets": "links,rank", "counts": True}
    rows = lzrr.compare(Path("text"), "lzrr,lex", **choices)
    assert steady(rows) == steady(command("compare", "text", "-a", "lzrr,lex", *flags))
    assert [row["sets"] for row in rows] == ["links", "rank", None] * 2


@pytest.mark.parametrize(("direction", "passes"), [("forward", 1), ("best", 2)])
def test_the_counts_of_ones_own_parser_are_what_it_asked(direction, passes):
    def frugal(index):
        index.previous(0), index.next(0), index.lcp
        partial = lzrr.PartialParse(index)
        partial.source(0), partial.source(1)
        return partial.finish()

    [row] = lzrr.compare(TEXT, frugal, counts=True, direction=direction)
    assert (row["steps"], row["finds"], row["unions"]) == (passes * (2 + len(TEXT)), passes * 2, 0)


def test_lzrr_in_python_joins_as_many_positions_as_lzrr(mine):
    ours, theirs = lzrr.compare(lzrr.generate("thue-morse", 8), ["lzrr", mine], counts=True)
    assert ours["unions"] == theirs["unions"] > 0
    assert min(theirs["steps"], theirs["finds"]) > 0
