"""Long calls let other threads run, show progress, and stop on Ctrl-C."""

import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import lzrr

NOISE = np.random.default_rng(1).integers(0, 4, 200_000, np.uint8).tobytes()


@pytest.mark.parametrize(
    "call",
    [
        "lzrr.parse(text, 'refine', time=1000, progress=started)",
        "lzrr.compare(text, 'refine', time=1000, progress=started)",
        "lzrr.measure(text, 'b', time=1000, progress=started)",
        "lzrr.bound(text, time=1000, progress=started)",
        "lzrr.refute('z <= n', time=1000, progress=started)",
        "lzrr.refute('z <= n', time=1000, progress=started, executor=ThreadPoolExecutor(2))",
        "lzrr.parse(text, endless)",
        "lzrr.refute('endless <= n')",
        "lzrr.check_parser(endless)",
    ],
)
def test_ctrl_c_stops_a_call_and_leaves_the_package_usable(python, call):
    child = python(f"""
        import functools, random, signal
        from concurrent.futures import ThreadPoolExecutor

        signal.signal(signal.SIGINT, signal.default_int_handler)
        text = bytes(random.Random(1).choices(b"ab", k=1000))
        announce = functools.cache(lambda: print("started"))

        def started(progress):
            announce()

        @lzrr.parser
        def endless(index):
            while True:
                announce()

        try:
            {call}
        except KeyboardInterrupt:
            print("stopped", len(lzrr.parse(b"abracadabra")))
    """)
    assert child.stdout.readline() == "started\n"
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=60)[0].endswith("stopped 8\n")
    assert child.returncode == 0


def test_the_command_dies_by_the_signal_and_keeps_its_statuses(script):
    with subprocess.Popen([script, "generate", "fibonacci", "40"], stdout=subprocess.PIPE) as child:
        child.stdout.read(1)
        child.terminate()
        assert child.wait(60) == -signal.SIGTERM
    for arguments, status in (["--version"], 0), (["refute", "n < 1"], 1), (["pars"], 2):
        assert subprocess.run([script, *arguments], capture_output=True).returncode == status


def test_ctrl_c_gives_the_command_s_search_its_result(script):
    announce = "mine=touch begun; sleep 600"
    arguments = [script, "refute", "mine >= 1", "--time", "600", "--with", announce]
    with subprocess.Popen(
        arguments,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        while not Path("begun").exists():
            assert child.poll() is None
        child.send_signal(signal.SIGINT)
        said = child.communicate(timeout=60)[1]
    assert b"stopping with the best result" in said
    assert b"KeyboardInterrupt" not in said


def test_another_thread_runs_meanwhile(python):
    # With this interval, a thread that holds the lock is never made to give it up.
    child = python("""
        import os, sys, threading, time

        sys.setswitchinterval(1000)
        search = {"claim": "z <= n", "time": 1000}
        threading.Thread(target=lzrr.refute, kwargs=search, daemon=True).start()
        time.sleep(0.5)
        print("running")
    """)
    assert (child.communicate(timeout=60)[0], child.returncode) == ("running\n", 0)


def test_threads_do_not_mix_their_results(mine):
    texts = [NOISE[start : start + 300] for start in range(16)]
    with ThreadPoolExecutor(4) as pool:
        rows = pool.map(lambda text: lzrr.compare(text, [mine])[0]["phrases"], texts)
        assert list(rows) == [len(lzrr.parse(text)) for text in texts]


def test_a_buffer_that_changes_meanwhile_does_no_harm():
    text, is_done = np.frombuffer(NOISE, np.uint8).copy(), threading.Event()

    def scribble():
        while not is_done.wait(0.001):
            np.subtract(255, text, out=text)

    with ThreadPoolExecutor(1) as pool:
        pool.submit(scribble)
        try:
            with suppress(BufferError):
                assert len(lzrr.parse(memoryview(text).toreadonly(), "lex").decode()) == len(text)
        finally:
            is_done.set()


def test_progress_goes_to_a_function_or_to_standard_error(capsys):
    seen = []
    lzrr.parse(NOISE, "lex", progress=seen.append)
    assert any(progress.stage == "sorting suffixes" for progress in seen)
    assert all(0 <= progress.done <= progress.total for progress in seen)
    assert capsys.readouterr().err == ""
    lzrr.refute("z <= n", time=1, progress=True)
    assert "%" in capsys.readouterr().err


def test_an_exception_in_the_progress_function_ends_the_call():
    with pytest.raises(ZeroDivisionError):
        lzrr.refute("z <= n", time=1000, progress=lambda progress: 1 / 0)
