"""What is given is what is decoded, whatever holds it and whoever may write to it."""

import ctypes
import mmap
import pickle
import random
from array import array, typecodes
from collections import deque
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import lzrr

CHARACTERS = "\0a\x7f\xe9\u20ac\ud800\udc00\ufeff\U0001f642"


def unpickled(vector):
    """Past a size, NumPy lets the array write into the `bytes` of its pickle."""
    return pickle.loads(pickle.dumps(vector, 4))


def mapped(vector):
    memory = mmap.mmap(-1, vector.nbytes + 1)
    memory[1:] = vector.tobytes()
    return np.frombuffer(memory, vector.dtype, len(vector), 1)


OWNERS = [
    np.copy,
    unpickled,
    mapped,
    lambda vector: np.frombuffer(vector.tobytes(), vector.dtype),
    lambda vector: np.frombuffer(bytearray(vector.tobytes()), vector.dtype),
    lambda vector: np.repeat(vector, 2)[::2],
    lambda vector: vector[::-1].copy()[::-1],
]


def read_only(vector):
    vector.flags.writeable = False
    return vector


def integers(generator, length):
    """A container of integers, the same as a list, the type that it decodes to, and a writer."""
    dtype = np.dtype(generator.choice("<>") + generator.choice("?BBBBbHhIiQq"))
    least, most = (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    alphabet = generator.sample([least, most, 0, 1, most // 2, least // 2], 3)
    vector = generator.choice(OWNERS)(np.array(generator.choices(alphabet, k=length), dtype))
    values, writer, native = vector.tolist(), vector[:], vector.astype(dtype.newbyteorder("="))
    viewed = bytes if dtype == np.uint8 else np.ndarray
    ways = [
        (lambda: vector, np.ndarray),
        (lambda: read_only(vector), np.ndarray),
        (lambda: vector.reshape(-1, 1), np.ndarray),
        (lambda: np.ma.array(vector, mask=False), np.ndarray),
        (lambda: memoryview(vector), viewed),
        (lambda: memoryview(read_only(vector)).toreadonly(), viewed),
        (lambda: pickle.PickleBuffer(vector), viewed),
        (lambda: np.ctypeslib.as_ctypes(native), viewed),
        (lambda: pd.Series(native), np.ndarray),
        (lambda: pd.Categorical(native), np.ndarray),
        (lambda: list(vector), list),
        (lambda: iter(values), list),
        *((lambda kind=kind: kind(values), kind) for kind in (list, tuple, deque)),
    ]
    if dtype.kind != "b":
        ways.append((lambda: array(dtype.char, values), array))
    make, kind = generator.choice(ways)
    return make(), values, kind, writer


def characters(generator, length):
    values = generator.choices(generator.sample(CHARACTERS, 3), k=length)
    text = "".join(values)
    ways = [(text, str), (values, list), (np.array(values, object), np.ndarray)]
    if ctypes.sizeof(ctypes.c_wchar) == 4:
        code = "w" if "w" in typecodes else "u"
        ways += [(array(code, text), array), (memoryview(array(code, text)), str)]
        ways.append(((ctypes.c_wchar * length)(*values), str))
    given, kind = generator.choice(ways)
    return given, values, kind, np.zeros(0)


@pytest.mark.parametrize("seed", range(8))
def test_any_container_decodes_to_what_it_held_at_the_call(seed):
    generator = random.Random(seed)
    for case in range(100):
        make = generator.choice([integers, integers, integers, characters])
        given, values, kind, writer = make(generator, generator.choice([0, 1, 2, 30, 1500]))

        def scribble(progress, writer=writer):
            if writer.flags.writeable and progress.stage not in ("starting", "reading"):
                writer[:] = 1

        parse = lzrr.parse(given, generator.choice(["lzrr", "lex"]), progress=scribble)
        for decoded in parse.decode(), pickle.loads(pickle.dumps(parse)).decode():
            assert (case, type(decoded), list(decoded)) == (case, kind, values)
        assert list(parse.extract(len(values) // 2, len(values) // 2)) == [
            *values[len(values) // 2 :][: len(values) // 2]
        ]
        if isinstance(given, array):
            assert parse.decode().typecode == given.typecode


def test_an_unpickled_array_may_be_written_to_meanwhile(python):
    child = python("""
        import pickle, threading
        import numpy as np

        noise = np.random.default_rng(1).integers(0, 4, 500_000, np.uint8)
        text, is_done = pickle.loads(pickle.dumps(noise, 4)), threading.Event()
        writer = text[:]
        text.flags.writeable = False

        def scribble():
            while not is_done.is_set():
                np.subtract(255, writer, out=writer)

        threading.Thread(target=scribble).start()
        print(len(lzrr.parse(text, "lex", index="libsais").decode()))
        is_done.set()
    """)
    assert (child.communicate(timeout=120)[0], child.returncode) == ("500000\n", 0)


@pytest.mark.parametrize(
    "text",
    [
        np.array([1, np.nan] * 50).tolist(),
        np.array([1, np.nan]),
        np.array([1, np.nan], object),
        np.array(["2020", "NaT"], "datetime64[Y]"),
        [np.datetime64("2020"), np.datetime64("NaT")],
        list(np.ma.array([1, 2], mask=[0, 1])),
        array("d", [1, np.nan]),
        *([1, gap] for gap in (pd.NA, pd.NaT, np.float32("nan"), complex("nan"))),
        *([1, Decimal(gap)] for gap in ("NaN", "sNaN")),
        [(1, 2), (1, float("nan"))],
        *(pd.Series([1, None], dtype=dtype) for dtype in (float, object, "Int64", "category")),
        *(pd.Series(["a", None], dtype=dtype) for dtype in (None, object, "string", "category")),
        pd.Series([True, None], dtype="boolean"),
        pd.Series(pd.to_datetime(["2020", None])),
        pd.Index(["a", None]),
        pd.DataFrame({"column": ["a", None]}),
    ],
    ids=lambda text: type(text).__name__,
)
def test_a_missing_value_is_refused_with_its_position(text):
    with pytest.raises(ValueError, match="missing value at position 1"):
        lzrr.parse(text)


def test_none_in_a_list_is_a_symbol_with_a_warning():
    with pytest.warns(UserWarning, match="None, first at position 1.*missing value"):
        assert lzrr.parse([1, None, 1, None]).decode() == [1, None, 1, None]


def test_what_a_buffer_hides_is_not_read_as_a_file():
    with pytest.raises(TypeError, match="for a file"):
        lzrr.parse(np.array([1, 2], object), symbols="u64")
    with pytest.raises(ValueError, match="masked"):
        lzrr.parse(np.ma.array([1, 2], mask=[0, 1]), symbols="u64")
