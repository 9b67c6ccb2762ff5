"""Time LZRR in Python that tries three phrases ahead, and takes them back, at every step.

The package must be a release build. The limit is for Alice's Adventures in Wonderland.
"""

import argparse
import sys
import time
from pathlib import Path

import lzrr

LIMIT = 1.0


def looking_ahead(index: lzrr.Index, ahead: int = 3) -> lzrr.Parse:
    partial = lzrr.PartialParse(index)
    while (phrase := partial.longest_phrase()) is not None:
        before = partial.checkpoint()
        for _ in range(ahead):
            if (tried := partial.longest_phrase()) is not None:
                partial.push(tried)
        partial.roll_back(before)
        partial.push(phrase)
    return partial.finish()


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("file", type=Path)
    arguments.add_argument("--runs", type=int, default=5)
    given = arguments.parse_args()

    best, expected = float("inf"), lzrr.parse(given.file)
    for _ in range(given.runs):
        start = time.perf_counter()
        parse = lzrr.parse(given.file, looking_ahead)
        best = min(best, time.perf_counter() - start)
        if parse != expected:
            sys.exit("looking ahead changed the parse")
    print(f"{given.file.name}: {len(parse)} phrases in {best:.2f} s; the limit is {LIMIT} s.")
    return best > LIMIT


if __name__ == "__main__":
    sys.exit(main())
