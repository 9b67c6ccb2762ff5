"""The search for separations."""

from concurrent.futures import ThreadPoolExecutor
from itertools import groupby

import pytest

import lzrr

QUICK = {"budget": 30, "max_len": 200}


def test_a_known_separation_is_found_and_its_claim_holds():
    best = lzrr.separate("z / v", **QUICK)[0]
    assert (best["growth"], best["rate"], best["limit"]) == ("unbounded", "log n", None)
    orders = range(best["from"], best["to"] + 3)
    assert not lzrr.refute(best["claim"], family=best["family"], orders=orders).refuted


def test_a_function_of_your_own_is_searched_on_a_family_of_your_own():
    def runs(text):
        return len([*groupby(text)])

    def alternating(k):
        return b"ab" * k

    [row] = lzrr.separate(runs, family=alternating, budget=1)
    assert (row["family"], row["rate"], [*row["formulas"].values()]) == (
        "alternating",
        "n",
        ["2*k"],
    )


def test_shards_give_what_one_process_does():
    whole = lzrr.separate("z / v", **QUICK)
    parts = [lzrr.separate("z / v", shard=(i, 2), **QUICK) for i in range(2)]
    assert lzrr.separate("z / v", merge=parts, **QUICK) == whole
    with ThreadPoolExecutor(2) as executor:
        assert lzrr.separate("z / v", executor=executor, **QUICK) == whole


def test_steps_follow_a_family():
    assert lzrr.generate("fibonacci | drop-last | reverse", 5) == b"babaaba"


def test_a_wrong_call_raises():
    with pytest.raises(ValueError, match="2 to 26"):
        lzrr.separate("z", alphabet=1)
