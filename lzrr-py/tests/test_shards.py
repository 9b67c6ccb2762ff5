"""A search on an executor finds what one process finds."""

import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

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


def test_a_search_that_is_given_up_frees_the_workers(executor, tmp_path, monkeypatch):
    if type(executor).__module__.startswith("distributed"):
        # As on a cluster, the workers see no file of the caller's.
        monkeypatch.setattr(tempfile, "tempdir", "/no/such/folder")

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


def test_a_workers_warning_reaches_the_caller(executor):
    with pytest.warns(UserWarning, match="its own terminator"):
        lzrr.measure(texts=["banana$"], only="r", executor=executor)


@pytest.mark.parametrize("call", [lzrr.measure, lambda **it: lzrr.refute("n < 9", **it)])
def test_shards_of_different_lists_do_not_merge(call):
    one, other = [[1, 2], [3], [4]], [[1, 2], [3], [5]]
    parts = [call(texts=one, shard=(0, 2)), call(texts=other, shard=(1, 2))]
    with pytest.raises(ValueError, match="is no part of"):
        call(texts=one, merge=parts)


def test_a_set_of_texts_has_one_order_in_every_process():
    texts = {"a" * n for n in range(1, 20)}
    code = "import json, lzrr; print(json.dumps(lzrr.measure(texts={}, only='n', shard={})))"
    parts = []
    for number in range(3):
        command = [sys.executable, "-c", code.format(texts, (number, 3))]
        seeded = os.environ | {"PYTHONHASHSEED": str(number)}
        parts.append(json.loads(subprocess.check_output(command, env=seeded)))
    assert lzrr.measure(texts=texts, only="n", merge=parts) == lzrr.measure(texts=texts, only="n")


def test_a_relative_path_is_the_callers_file(executor, monkeypatch):
    for folder, text in ("first", "a"), ("second", "abc"):
        Path(folder).mkdir()
        Path(folder, "x").write_text(text)
    for folder, length in ("first", 1), ("../second", 3):
        monkeypatch.chdir(folder)
        rows = lzrr.measure(texts=[Path("x")], only="n", executor=executor)
        assert rows == [{"file": "x", "n": length}]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_function_that_another_names_is_the_current_one_on_a_forked_worker():
    lzrr.measure(lambda index: 1, name="inner")
    lzrr.measure(lambda index: lzrr.measure(index.text, "inner")["inner"], name="outer")
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:

        def outer():
            return lzrr.measure(texts=["a"], only="outer", executor=pool)[0]["outer"]

        assert outer() == 1
        lzrr.measure(lambda index: 2, name="inner")
        assert outer() == 2
        lock = threading.Lock()
        lzrr.measure(lambda index: lock.locked(), name="inner")
        with pytest.raises(ValueError, match="cannot be sent"):
            outer()


def test_the_parts_of_the_last_release_merge_if_they_are_whole():
    def part(number, *rows):
        return [{"shard": f"{number}/2", "row": at, "file": it, "n": len(it)} for at, it in rows]

    call = {"texts": ["a", "bb", "ccc"], "only": "n"}
    first, second = part(0, (0, "a"), (2, "ccc")), part(1, (1, "bb"))
    assert lzrr.measure(**call, merge=[first, second]) == lzrr.measure(**call)
    with pytest.raises(ValueError, match="ccc has no row"):
        lzrr.measure(**call, merge=[first[:1], second])
