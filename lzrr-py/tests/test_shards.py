"""A search on an executor finds what one process finds."""

import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import lzrr

# The first fails on a short text, and the second only on one that no enumeration reaches.
CLAIMS = ["mine <= lz77", "mine < 8"]
LIMITS = {"budget": 1000, "max_len": 24}


@pytest.fixture(scope="module")
def dask():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("dask").get_executor()
        return
    is_threads, spawn = request.param == "threads", multiprocessing.get_context("spawn")
    with ThreadPoolExecutor(2) if is_threads else ProcessPoolExecutor(2, spawn) as pool:
        yield pool


@pytest.mark.parametrize("claim", CLAIMS)
def test_the_counterexample_is_that_of_one_process(mine, executor, claim):
    alone = lzrr.refute(claim, **LIMITS)
    assert alone.refuted
    report = lzrr.refute(claim, executor=executor, shards=3, **LIMITS)
    assert report.counterexample == alone.counterexample
    assert (report.sides, report.proven_shortest) == (alone.sides, alone.proven_shortest)


def test_a_parser_that_is_defined_again_is_sent_again(mine, executor):
    assert lzrr.refute("mine == n", executor=executor, **LIMITS).counterexample == b"aaa"
    lzrr.parser(lambda index: map(lzrr.Literal, index.text), name="mine")
    assert lzrr.refute("mine == z", executor=executor, **LIMITS).counterexample == b"aaa"


def test_an_exception_comes_back_from_a_worker(executor):
    lzrr.measure(lambda index: 1 // (index.text != b"aba"), name="brittle")
    with pytest.raises(ZeroDivisionError, match="brittle failed on the text b'aba'"):
        lzrr.refute("brittle == 1", executor=executor, **LIMITS)


def test_only_what_the_claim_names_is_sent(executor):
    lock = threading.Lock()
    lzrr.measure(lambda index: lock.locked(), name="unsendable")
    report = lzrr.refute("n <= k", family="a:ab,b:a", orders=range(1, 9), executor=executor)
    assert report.counterexample == b"abaab"


def test_the_shards_are_disjoint_and_cover_the_search():
    def enumerated(**part):
        texts = []
        lzrr.measure(lambda index: texts.append(index.text) or 0, name="spy")
        report = lzrr.refute("spy == 0", budget=200, max_len=4, threads=1, **part)
        return texts[: report.coverage["enumerated"]]

    parts = [text for number in range(3) for text in enumerated(shard=(number, 3))]
    assert sorted(parts) == sorted(set(enumerated()))
    assert len(parts) == 1 + 3 + 13 + 75


def test_a_dask_worker_that_is_killed_part_way_costs_only_time(mine, dask, tmp_path):
    marker, driver = tmp_path / "killed", os.getpid()

    @lzrr.parser
    def mortal(index):
        # One shard has this text, and some shorter ones before it.
        if index.text == b"abba" and os.getpid() != driver and not marker.exists():
            marker.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return mine(index)

    workers = set(dask.run(os.getpid).values())
    report = lzrr.refute("mortal <= lz77", executor=dask, shards=4, **LIMITS)
    assert int(marker.read_text()) in workers
    assert (report.counterexample, report.proven_shortest) == (b"aaabaa", True)


def test_a_search_that_is_given_up_frees_the_workers(executor, tmp_path):
    @lzrr.measure
    def started(index):
        (tmp_path / f"{os.getpid()}-{threading.get_ident()}").touch()
        return 0

    def interrupt(progress):
        if len(os.listdir(tmp_path)) >= 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lzrr.refute("started == 0", executor=executor, shards=5, time=3600, progress=interrupt)
    # Each shard of this one waits for the other, so both workers must be free.
    meeting = tmp_path / "meeting"
    meeting.mkdir()

    @lzrr.measure
    def company(index):
        (meeting / f"{os.getpid()}-{threading.get_ident()}").touch()
        for _ in range(1200):
            if len(os.listdir(meeting)) >= 2:
                return 2
            time.sleep(0.05)
        raise TimeoutError

    assert not lzrr.refute("company == 2", executor=executor, shards=2, **LIMITS).refuted


every_table = pytest.mark.parametrize(
    "call",
    [
        lambda **it: lzrr.maximize("mine / z", alphabet=2, max_len=6, budget=200, **it),
        lambda **it: lzrr.count("mine - z", alphabet=2, max_len=6, **it),
        lambda **it: lzrr.count(len, texts=("ab" * (n % 3 + 1) for n in range(9)), **it),
        lambda **it: lzrr.measure(
            family=lambda k: "ab" * k, orders=range(1, 9), prefixes=2, only=["mine / k", len], **it
        ),
        lambda **it: lzrr.measure(texts=iter(["a", [1, 2], b"abab"]), where="mine > 1", **it),
    ],
    ids=["maximize", "count", "count-texts", "measure-family", "measure-texts"],
)


@every_table
def test_shards_merge_to_the_rows_of_one_process(mine, executor, call):
    assert call(executor=executor, shards=3) == call() != []


@every_table
@pytest.mark.parametrize("parts", [1, 5])
def test_the_jobs_of_an_array_merge_to_the_rows_of_one_process(mine, call, parts):
    stored = [json.dumps(call(shard=(number, parts))) for number in range(parts)]
    assert call(merge=map(json.loads, reversed(stored))) == call() != []


JOBS = {
    "refute": (lzrr.refute, "lzrr <= z", {"budget": 1000}, ["refute"]),
    "maximize": (lzrr.maximize, "log2(r) / z", {"budget": 1000}, ["refute", "--maximize"]),
    "count": (lzrr.count, "lzrr / z", {}, ["count"]),
    "measure": (lambda only, **it: lzrr.measure(only=only, **it), "n,z", {}, ["measure", "--only"]),
}


@pytest.mark.parametrize("job", JOBS)
def test_parts_come_from_a_cluster_a_pickle_or_the_command(dask, job):
    function, formula, limits, command = JOBS[job]
    options = {"alphabet": 2, "max_len": 7, **limits}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [sys.executable, "-m", "lzrr", *command, formula, *flags, "--json", "--shard=2/3"]
    parts = [
        dask.submit(lambda: function(formula, shard=(0, 3), **options)).result(),
        pickle.loads(pickle.dumps(function(formula, shard=(1, 3), **options))),
        json.loads(subprocess.run(command, capture_output=True).stdout),
    ]
    merged, alone = function(formula, merge=parts, **options), function(formula, **options)
    if job == "refute":
        # Each shard goes on until it finds a counterexample of its own.
        del merged["coverage"], alone["coverage"]
    assert merged == alone


@pytest.mark.parametrize("job", JOBS)
def test_wrong_parts_are_refused(job):
    function, formula, limits, _ = JOBS[job]

    def call(**how):
        return function(formula, **{"alphabet": 2, "max_len": 4, **limits, **how})

    first, second = call(shard=(0, 2)), call(shard=(1, 2))
    for parts in [], [first], [first, first], [first, second, second], [first, call(shard=(1, 3))]:
        with pytest.raises(ValueError, match="each shard once"):
            call(merge=parts)
    for other in call(), "part-1.json", None:
        with pytest.raises(ValueError, match="did not give with shard="):
            call(merge=[first, other])
    if job != "measure":
        with pytest.raises(ValueError, match="is no part of"):
            call(merge=[first, call(shard=(1, 2), max_len=3)])
    with pytest.raises(ValueError, match="no shard 2/2"):
        call(shard=(2, 2))
    with pytest.raises(TypeError, match="merge must be a list"):
        call(merge="part-1.json")
    with pytest.raises(TypeError, match="pass one of the two"):
        call(shard=(0, 2), merge=[first, second])
    with ThreadPoolExecutor(1) as pool, pytest.raises(TypeError, match="runs every shard"):
        call(shard=(0, 2), executor=pool)


def test_a_workers_warning_reaches_the_caller(executor, tmp_path):
    (tmp_path / "table").write_text("0 0\n1 1\n2 1\n3 0\n4 1\n")
    with pytest.warns(UserWarning, match="column=2"):
        lzrr.measure([tmp_path / "table"], "n", symbols="decimal", executor=executor)
