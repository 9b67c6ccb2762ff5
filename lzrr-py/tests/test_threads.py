"""The threads on which an index is built."""

import multiprocessing
import random

import pytest

import lzrr


def phrases(index, threads):
    draw = random.Random(1)
    version, text = bytearray(draw.choices(b"acgt", k=20_000)), bytearray()
    for _ in range(20):
        version[draw.randrange(len(version))] = draw.choice(b"acgt")
        text += version
    return list(lzrr.parse(bytes(text), index=index, threads=threads))


@pytest.mark.parametrize("index", ["libsais", "run-length"])
def test_the_parse_is_the_same_on_any_number_of_threads(index):
    expected = phrases(index, 1)
    assert all(phrases(index, threads) == expected for threads in (2, 3, 16))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.parametrize("index", ["libsais", "run-length"])
def test_a_forked_child_builds_an_index_after_its_parent_has(index):
    expected = phrases(index, 2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(phrases, (index, 2)).get(timeout=120) == expected
