"""What the package does to its process: signal handlers, mapped files and a lack of memory."""

import sys
from pathlib import Path

import pytest

import lzrr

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
            maps = Path("/proc/self/maps").read_text().splitlines()
            return any("r--s" in line and line.endswith("(deleted)") for line in maps)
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


@pytest.mark.parametrize("mmap", [None, True])
def test_a_file_that_shrinks_during_a_call_does_no_harm(python, mmap):
    Path("text").write_bytes(b"ab" * 100_000)
    child = python(f"""{PROBES}
        def shrink(index):
            os.truncate("text", 0)
            return [lzrr.Literal(97), lzrr.Literal(98), lzrr.Copy(0, len(index) - 2)]

        print(lzrr.parse(Path("text"), shrink, mmap={mmap}).decode() == b"ab" * 100_000)
    """)
    assert output(child) == ["True"]


@pytest.mark.parametrize("kind", ["RLIMIT_DATA", "RLIMIT_AS"])
def test_a_job_that_cannot_fit_is_a_memory_error_with_the_amount(python, kind):
    child = python(f"""{PROBES}
        text = random.Random(1).randbytes(50_000_000)
        limit(resource.{kind}, 150 << 20)
        try:
            lzrr.parse(text, "lex", index="libsais")
        except MemoryError as error:
            print("MiB needed" in str(error))
        print(lzrr.compare(text[:20_000], "lex")[0]["peak_bytes"] > 0)
    """)
    assert output(child) == ["True", "True"]


def test_a_solver_survives_a_thread_that_changes_the_environment(python):
    child = python(f"""{PROBES}
        def churn():
            while True:
                for number in range(2000):
                    os.environ[f"CHURN_{{number}}"] = "x"
                for number in range(2000):
                    del os.environ[f"CHURN_{{number}}"]

        threading.Thread(target=churn, daemon=True).start()
        print(sum(row["words"] for row in lzrr.count("b_count", alphabet=2, max_len=7)) > 0)
    """)
    assert output(child) == ["True"]


def test_save_appends_to_a_redirected_output(python):
    Path("log").write_text("before\n")
    child = python("""
        import os

        os.dup2(os.open("log", os.O_WRONLY | os.O_APPEND), 1)
        print("printed")
        lzrr.parse(b"a").save("/dev/stdout", "json")
    """)
    assert output(child) == []
    assert Path("log").read_text().startswith("before\nprinted\n{")


def test_save_keeps_the_mode_of_a_private_file():
    Path("private").touch(0o600)
    lzrr.parse(b"secret").save("private")
    assert Path("private").stat().st_mode & 0o777 == 0o600
    assert lzrr.load("private").decode() == b"secret"
