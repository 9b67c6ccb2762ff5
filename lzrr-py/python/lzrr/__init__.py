"""Bidirectional (macro-scheme) parsing: LZRR, its rivals, and parsers of your own.

>>> import lzrr
>>> parse = lzrr.parse(b"abracadabra")
>>> len(parse), parse.decode()
(8, b'abracadabra')

Each command of `lzrr` is a function here: `parse`, `measure`, `compare`, `bound`, `refute`,
`separate`, `count`, `generate`, `draw`, `arrays` and `list`. `@parser`, `@measure`, `@family` and
`@word_class` add a function of your own to them all.
"""

from ._bound import Bounds, bound, check_certificate
from ._builders import PartialParse, Scheme
from ._catalogue import family, list_names, parser, word_class
from ._index import Index
from ._native import VERSION, Checkpoint
from ._optima import smallest_attractors, smallest_parses
from ._parse import Parse, Svg, load
from ._parsing import draw, parse
from ._phrases import Copy, Literal, Phrase
from ._progress import Progress
from ._search import Refutation, check_parser, maximize, refute
from ._search import count as count
from ._separate import separate
from ._tables import arrays, compare, generate, measure

__version__ = VERSION

# This and `count` stay out of `__all__`, where they would hide the standard library's.
list = list_names

__all__ = [
    "Bounds",
    "Checkpoint",
    "Copy",
    "Index",
    "Literal",
    "Parse",
    "PartialParse",
    "Phrase",
    "Progress",
    "Refutation",
    "Scheme",
    "Svg",
    "arrays",
    "bound",
    "check_certificate",
    "check_parser",
    "compare",
    "draw",
    "family",
    "generate",
    "load",
    "maximize",
    "measure",
    "parse",
    "parser",
    "refute",
    "separate",
    "smallest_attractors",
    "smallest_parses",
    "word_class",
]

# Tracebacks, `help` and pickles then show the public names, whichever file a class moves to.
for _name in (*__all__, "count"):
    if _name != "Phrase":
        globals()[_name].__module__ = __name__
