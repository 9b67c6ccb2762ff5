"""What a search gives back, and which shards it merges."""

import json
import os
import subprocess
import sys

import pytest

import lzrr

WORDS = ["ab", "aab", "abab", "aaabaa", "abc", "abba", "baab"]


def test_a_set_of_texts_is_split_alike_in_every_process():
    script = (
        "import json, sys, lzrr; "
        f"print(json.dumps(lzrr.count('n', texts={set(WORDS)}, shard=(int(sys.argv[1]), 3))))"
    )
    parts = [
        subprocess.check_output(
            [sys.executable, "-c", script, str(index)],
            env=os.environ | {"PYTHONHASHSEED": str(index + 1)},
        )
        for index in range(3)
    ]
    merged = lzrr.count("n", texts=set(WORDS), merge=[json.loads(part) for part in parts])
    assert merged == lzrr.count("n", texts=WORDS)


def test_shards_of_different_lists_are_refused():
    # Long texts have no names but their numbers. Neither shard meets the counterexample.
    one = ["a" * 100, "ab" * 50]
    parts = [
        lzrr.refute("sigma == 1", texts=one, shard=(0, 2)),
        lzrr.refute("sigma == 1", texts=one[::-1], shard=(1, 2)),
    ]
    assert not any(part.refuted for part in parts)
    with pytest.raises(ValueError, match="differ in their texts"):
        lzrr.refute("sigma == 1", texts=one, merge=parts)


@pytest.mark.parametrize(
    ("text", "shown"),
    [([-7, -7, -7], "-7 -7 -7"), ([1, 1, 1], "1 1 1"), (b"xxx", "xxx"), ("ééé", "ééé")],
)
def test_a_counterexample_comes_back_in_its_own_symbols(text, shown):
    report = lzrr.refute("max_edit(z) <= z + 1", texts=[text])
    assert report.counterexample == text
    assert f"counterexample of length 3: {shown}\n" in repr(report)
    assert lzrr.maximize("z", texts=[text])[0]["text"] == text


def test_a_search_takes_a_back_end():
    report = lzrr.refute("lzrr <= z", index="run-length", sets="links", trust=True, budget=5000)
    assert report.counterexample == b"aaabaa"
    with pytest.raises(ValueError, match="unknown index"):
        lzrr.refute("lzrr <= z", index="nowhere")
    with pytest.raises(ValueError, match="sets cannot be"):
        lzrr.maximize("lzrr", sets="nowhere")
