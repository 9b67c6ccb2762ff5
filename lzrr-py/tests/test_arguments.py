"""Arguments as users type them."""

import inspect
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import lzrr

TEXT = b"abab"
PARSE = lzrr.parse(TEXT)
INDEX = lzrr.Index(TEXT)
PARTIAL, SCHEME = lzrr.PartialParse(INDEX), lzrr.Scheme(INDEX)
FAMILY = {"family": "fibonacci", "orders": 3}

# What a call needs besides the argument that is tried.
GOOD = {"text": TEXT, "claim": "n < 1", "expression": "n", "parser": "lz77", "path": "x.lzrr"}
GOOD |= {"family": "fibonacci", "order": 3, "certificate": {}, "phrases": PARSE, "index": INDEX}
GOOD |= {"start": 0, "length": 1, "position": 0, "source": 0, "copy": (2, 2)}
GOOD |= {"parse": PARSE, "to": 1}
WORDS = {"text": None, "max_len": 2}
BESIDE = {"texts": {"text": None}, "alphabet": WORDS, "words": WORDS}
BESIDE |= {"family": FAMILY | {"text": None}, "orders": FAMILY | {"text": None}}
BESIDE |= {"shards": {"executor": ThreadPoolExecutor(1)}}


def arguments():
    calls = [
        it for name in [*lzrr.__all__, "count"] if inspect.isfunction(it := getattr(lzrr, name))
    ]
    calls += [lzrr.Parse, lzrr.Index, lzrr.PartialParse, lzrr.Scheme]
    for owner in PARSE, PARSE.draw(), INDEX, PARTIAL, SCHEME:
        names = [name for name in vars(type(owner)) if not name.startswith("_")]
        calls += filter(inspect.ismethod, (getattr(owner, name) for name in names))
    for call in calls:
        for it in inspect.signature(call).parameters.values():
            if it.kind != it.VAR_KEYWORD:
                yield pytest.param(call, it.name, id=f"{call.__qualname__}-{it.name}")


@pytest.mark.parametrize(("call", "name"), list(arguments()))
def test_an_argument_of_a_wrong_type_is_named(call, name):
    PARSE.save("x.lzrr")
    parameters = inspect.signature(call).parameters
    needed = [key for key, it in parameters.items() if it.default is it.empty or key == "text"]
    given = {key: GOOD[key] for key in needed if key in GOOD}
    given |= {key: it for key, it in BESIDE.get(name, {}).items() if key in parameters}
    with pytest.raises(TypeError, match=rf"\b{name}\b"):
        call(**given | {name: object()})


@pytest.mark.parametrize(
    ("name", "value"),
    [("threads", None), ("threads", 1.5), ("time", "1"), ("fasta", "no"), ("symbols", int)],
)
def test_a_near_miss_is_named_too(name, value):
    with pytest.raises(TypeError, match=f"{name} must be"):
        lzrr.parse(TEXT, **{name: value})


@pytest.mark.parametrize("symbols", [np.uint16, np.dtype("<u2")])
def test_symbols_may_be_a_type_of_numpys(symbols):
    Path("text").write_bytes(b"\1\0\0\1")
    assert lzrr.parse(Path("text"), symbols=symbols).decode().tolist() == [1, 256]
    assert lzrr.parse("ab", symbols=np.uint8, threads=np.int8(1), time=np.int64(9)).decode() == "ab"


@pytest.mark.parametrize("symbols", [np.int16, np.dtype(">u2"), np.float32])
def test_a_type_that_would_be_misread_is_refused(symbols):
    with pytest.raises(ValueError, match="fromfile"):
        lzrr.parse(b"\1\0\0\1", symbols=symbols)


def test_a_morphism_may_be_a_dict():
    assert lzrr.generate({"a": "ab", "b": "a"}, 4) == b"abaab"
    assert lzrr.generate({b"a": b"ab", b"b": b"a"}, 4) == b"abaab"
    assert lzrr.generate({0: [0, 1], 1: [0]}, 4) == b"01001"
    assert lzrr.measure(family={"a": ["a", "a"]}, orders=4, only="n")[0]["n"] == 8
    assert lzrr.refute("n < 8", family={"a": "aa"}, orders="1..9").counterexample == b"a" * 8
    for wrong in {"a": "a,b:a"}, {0: [0, 10]}, {"ab": "a"}:
        with pytest.raises(ValueError, match="letter"):
            lzrr.generate(wrong, 2)


def test_shared_keywords_are_in_the_signature_and_no_others_pass():
    parameters = inspect.signature(lzrr.measure).parameters
    assert [parameters[name].default for name in ("symbols", "exact", "time")] == [
        "u8",
        False,
        None,
    ]
    with pytest.raises(TypeError, match="unexpected keyword argument 'exactly'"):
        lzrr.measure(TEXT, exactly=True)
