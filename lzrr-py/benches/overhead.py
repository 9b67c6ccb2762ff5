"""Time a built-in parser from Python against the command line. Both must be release builds."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import lzrr

LIMIT = 1.1


def best_times(runs: int, works: list[Callable[[], object]]) -> list[float]:
    """The works take turns, so that a slow spell of the machine falls on all of them."""
    best = [float("inf")] * len(works)
    for _ in range(runs):
        for number, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def times_for(path: Path, binary: Path, algorithm: str, runs: int) -> list[float]:
    command, text = [str(binary.resolve()), "parse", str(path), "-a", algorithm], path.read_bytes()
    return best_times(
        runs,
        [
            lambda: subprocess.run(command, check=True, capture_output=True),
            lambda: lzrr.parse(path, algorithm),
            lambda: lzrr.parse(text, algorithm),
        ],
    )


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("binary", type=Path, help="the lzrr that cargo built")
    arguments.add_argument("files", type=Path, nargs="+")
    arguments.add_argument("-a", "--algorithm", default="lzrr")
    arguments.add_argument("--runs", type=int, default=5)
    given = arguments.parse_args()

    print("| Text | Command line | From a `Path` | From `bytes` |\n|---|--:|--:|--:|")
    worst = 0.0
    for path in given.files:
        command, *calls = times_for(path, given.binary, given.algorithm, given.runs)
        cells = [f"{call:.2f} s ({call / command:.2f})" for call in calls]
        print(f"| `{path.name}` | {command:.2f} s | {' | '.join(cells)} |", flush=True)
        worst = max(worst, max(calls) / command)
    print(f"\nThe worst ratio is {worst:.2f}, and the limit is {LIMIT}.")
    return worst > LIMIT


if __name__ == "__main__":
    sys.exit(main())
