"""Running parsers for their parses."""

import json
from collections.abc import Iterable
from typing import Any

from . import _native
from ._arguments import Symbols, checked, wrong_type
from ._catalogue import Named, Names, each
from ._job import started
from ._parse import Parse, Svg, in_kind
from ._progress import Show
from ._texts import ReadingKeywords, Text, listed


@checked
def parse(
    text: Text,
    algorithm: Named | None = None,
    *,
    direction: str = "forward",
    start: Parse | None = None,
    symbols: Symbols = "u8",
    fasta: bool = False,
    decompress: bool = False,
    column: int | None = None,
    mmap: bool | None = None,
    index: str = "auto",
    trust: bool = False,
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
    **options: Any,
) -> Parse:
    """Parse a text. `lzrr.list()` shows every parser with its options.

    Args:
        text: `bytes` or another buffer, a `str`, an array of integers, a list of hashables, or a
            `pathlib.Path`. A `str` is always the text itself, never a file's name.
        algorithm: A parser's name, or a function of your own; "lzrr" by default.
        direction: "forward", "reverse" or "best". The result is a parse of the text as given.
        start: A parse of the text to improve, with "refine".
        symbols: What a file's symbols are: "u8", "u16", "u32", "u64", "utf8", "npy" or "decimal".
            An unsigned type of NumPy's, such as `numpy.uint16`, will do too.
        fasta: Read a file as FASTA or FASTQ, plain or compressed.
        decompress: Read what a gzip, xz, zstd or bzip2 file holds.
        column: Read typed integers from just this column of a table, counting from 1.
        mmap: Whether to map a file of plain bytes instead of reading it. By default it is mapped
            only if it is over a quarter of the free memory. It is then a private copy.
        index: The index back end.
        trust: Skip the check of an outside index or union-find against the built-in ones.
        threads: The most threads to use; 0 means one for each core.
        time: End a search after this many seconds, with its best result.
        progress: `True` to show progress, or a function that takes a `Progress`.
        **options: The parser's own, such as `threshold=5`.
    """
    if not isinstance(start, Parse | None):
        raise TypeError(f"start must be a parse, not {type(start).__name__}; lzrr.load reads one")
    reading = ReadingKeywords(
        symbols=symbols, fasta=fasta, decompress=decompress, column=column, mmap=mmap
    )
    with started("auto", threads, time, progress) as job:
        names = Names(job)
        usual = "lzrr" if start is None else "refine"
        algorithm = names.listed("algorithm", usual if algorithm is None else algorithm, options)
        request = json.dumps(
            {"algorithm": algorithm, "direction": direction, "index": index, "trust": trust}
        )
        label = job.parser(request, start is not None)
        native, kind = names.load(text, reading)
        valid = None if start is None else job.verified(native, in_kind(start, kind))
        return Parse._of(job.parse(request, native, valid), kind, label)


@checked
def draw(
    text: Text | Parse | list[Parse],
    parsers: Named | Parse | Iterable[Named | Parse] | None = None,
    *,
    style: str = "auto",
    **settings: Any,
) -> Svg:
    """Picture the parses of a text, with a panel for each parser; by default for "lzrr".

    A `Parse` among the parsers is verified and drawn. One in place of the text, or a list of them,
    is drawn as it is. `style` is as for `Parse.draw`, and `settings` are as for `parse`.
    The picture is SVG; its `to_tikz()` or `save("figure.tex")` gives it for LaTeX.
    """
    parses = each(text) if isinstance(text, Parse | list | tuple) else []
    if parses and all(isinstance(it, Parse) for it in parses):
        if parsers is not None:
            # The first parse stands for its text.
            parses += _parses(parses[0].decode(), parsers, settings)
    else:
        parses = _parses(text, "lzrr" if parsers is None else parsers, settings)
    return Svg._of(parses, style)


def _parses(text: Any, parsers: Any, settings: dict[str, Any]) -> list[Parse]:
    # Each panel reads the text anew.
    text = listed(text)
    parses = []
    for parser in each(parsers):
        if isinstance(parser, Parse):
            parser.verify(
                text,
                **{key: settings[key] for key in settings.keys() & ReadingKeywords.__annotations__},
            )
            parses.append(parser)
        elif isinstance(parser, str):
            parses += [parse(text, call, **settings) for call in _native.calls(parser)]
        elif callable(parser):
            parses.append(parse(text, parser, **settings))
        else:
            raise wrong_type("parsers", "names, functions or parses", parser)
    return parses
