"""Files that appear whole or not at all."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TypeAlias

from . import _native

Location: TypeAlias = str | os.PathLike[str]


def write(path: Location, content: bytes, inputs: Iterable[Location] = ()) -> None:
    """Replace the file at `path`, with no wider permissions than any of `inputs`.

    A device, a pipe or `/dev/stdout` is written in place.
    """
    # What was printed before must come first, if this goes to the same place.
    with suppress(AttributeError, OSError, ValueError):
        sys.stdout.flush()
    _native.write_file(os.fsdecode(path), content, [*map(os.fsdecode, inputs)])
