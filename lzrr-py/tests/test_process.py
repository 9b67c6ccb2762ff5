"""What the package does to its process: signal handlers, mapped files and a lack of memory."""

import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they read /proc")

PROBES = """
        import os, random, resource, signal, threading, time
        from pathlib import Path

        def status(label):
            lines = Path("/proc/self/status").read_text().splitlines()
            return next(line.split()[1] for line in lines if line.startswith(label))

        def limit(kind, room):
            used = int(status("VmData" if kind == resource.RLIMIT_DATA else "VmSize")) << 10
            resource.setrlimit(kind, (used + room, resource.RLIM_INFINITY))

        def is_mapped(index=None):
            return os.path.abspath("text") in Path("/proc/self/maps").read_text()
"""


def output(child):
    printed = child.communicate(timeout=300)[0]
    assert child.returncode == 0
    return printed.split()


def test_ordinary_calls_map_no_file_and_catch_no_signal(python):
    Path("text").write_bytes(b"ab" * (1 << 20))
    child = python(f"""{PROBES}
        def caught():
            return {{it for it in range(1, 32) if int(status("SigCgt"), 16) >> it - 1 & 1}}

        print(caught() <= {{signal.SIGINT}}, lzrr.measure(Path("text"), is_mapped)["is_mapped"])
        lzrr.refute("z <= n", budget=100), lzrr.check_parser("lz77", samples=2, max_len=9)
        print(caught() <= {{signal.SIGINT}})
        print(lzrr.measure(Path("text"), is_mapped, mmap=True)["is_mapped"])
    """)
    assert output(child) == ["True", "0", "True", "1"]


def test_a_file_that_would_not_fit_is_mapped_unless_that_is_forbidden(python):
    with open("text", "wb") as file:
        file.truncate(200 << 20)
    child = python(f"""{PROBES}
        limit(resource.RLIMIT_DATA, 100 << 20)
        print(lzrr.measure(Path("text"), "n")["n"])
        try:
            lzrr.measure(Path("text"), "n", mmap=False)
        except MemoryError:
            print("refused")
    """)
    assert output(child) == [str(200 << 20), "refused"]


@pytest.mark.parametrize("when", ["before", "meanwhile"])
def test_a_mapped_file_that_shrinks_is_an_error_even_under_faulthandler(python, when):
    Path("text").write_bytes(b"ab" * 100_000)
    child = python(f"""{PROBES}
        import faulthandler

        def shrink(index):
            if {when == "meanwhile"}:
                faulthandler.enable()
            os.truncate("text", 0)
            return [lzrr.Literal(97), lzrr.Literal(98), lzrr.Copy(0, len(index) - 2)]

        lzrr.measure(Path("text"), "n", mmap=True)
        if {when == "before"}:
            faulthandler.enable()
        try:
            lzrr.parse(Path("text"), shrink, mmap=True)
        except ValueError as error:
            print(error)
    """)
    assert output(child)[:3] == ["the", "file", "changed"]


@pytest.mark.parametrize("kind", ["RLIMIT_DATA", "RLIMIT_AS"])
def test_a_call_that_is_refused_memory_ends_alone_and_leaves_no_thread(python, monkeypatch, kind):
    if kind == "RLIMIT_AS":
        # Otherwise glibc has 64 MiB of addresses ready for each thread.
        monkeypatch.setenv("MALLOC_ARENA_MAX", "1")
    child = python(f"""{PROBES}
        from concurrent.futures import ThreadPoolExecutor

        text, is_done, is_started = random.Random(1).randbytes(200_000), False, threading.Event()

        def go_on(progress):
            is_started.set()
            if is_done:
                raise InterruptedError

        with ThreadPoolExecutor(1) as pool:
            search = {{"time": 1000, "alphabet": 2, "threads": 1, "progress": go_on}}
            other = pool.submit(lzrr.refute, "z <= n", **search)
            is_started.wait()
            threads, refusals = status("Threads"), 0
            lzrr.parse(text[:20_000])
            for room in range(1 << 20, 200 << 20, 1 << 20):
                limit(resource.{kind}, room)
                try:
                    lzrr.parse(text, "lex").inspect()
                    break
                except MemoryError:
                    refusals += 1
                finally:
                    resource.setrlimit(resource.{kind}, (resource.RLIM_INFINITY,) * 2)
            print(refusals > 0, room < 199 << 20, status("Threads") <= threads)
            is_done = True
            print(type(other.exception()).__name__)
        print(lzrr.compare(text, "lex")[0]["peak_bytes"] > 0)
    """)
    assert output(child) == ["True", "True", "True", "InterruptedError", "True"]


def test_short_calls_go_on_beside_one_that_is_refused_and_after_it(python):
    child = python(f"""{PROBES}
        from concurrent.futures import ThreadPoolExecutor

        text, is_done = random.Random(1).randbytes(1_000_000), False

        def short_calls():
            while not is_done:
                assert lzrr.parse(text[:20_000], "lz77").decode() == text[:20_000]

        with ThreadPoolExecutor(1) as pool:
            other = pool.submit(short_calls)
            lzrr.parse(text[:20_000])
            limit(resource.RLIMIT_DATA, 22 << 20)
            try:
                lzrr.parse(text, "lex")
            except MemoryError:
                print("refused")
            is_done = True
            print(other.exception())
        print(lzrr.parse(text[:300_000], "lz77").text_len)
    """)
    assert output(child) == ["refused", "None", "300000"]
