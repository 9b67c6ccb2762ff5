"""A parser that searches: before each phrase, it runs a beam search a few phrases ahead.

`python beam_search.py FILE` compares it with LZRR.
"""

import sys
from itertools import islice
from pathlib import Path

import lzrr


def beam(index: lzrr.Index, width: int = 4, depth: int = 3) -> lzrr.Parse:
    partial = lzrr.PartialParse(index)
    while not partial.is_complete():
        here = partial.checkpoint()
        # Ways to go on from here, each with the position that it reaches. The best is first.
        ways: list[tuple[int, list[lzrr.Phrase]]] = [(partial.position, [])]
        while len(ways[0][1]) < depth and ways[0][0] < len(index):
            longer = []
            for end, way in ways:
                for phrase in way:
                    partial.push(phrase)
                phrases = list(islice(partial.longest_phrases(), width))
                # A shorter phrase can leave a source free for the next.
                if isinstance(first := phrases[0], lzrr.Copy) and first.length > 1:
                    phrases.append(lzrr.Copy(first.source, first.length - 1))
                longer += [(end + phrase.length, [*way, phrase]) for phrase in phrases]
                partial.roll_back(here)
            ways = sorted(longer, key=lambda it: -it[0])[:width]
        partial.push(ways[0][1][0])
    return partial.finish()


if __name__ == "__main__":
    for row in lzrr.compare(Path(sys.argv[1]), ["lzrr", beam]):
        print(f"{row['algorithm']}: {row['phrases']} phrases in {row['seconds']:.2f} s")
