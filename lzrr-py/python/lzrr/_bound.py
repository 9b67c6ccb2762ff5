"""Bounds on b*, the size of a smallest parse."""

import json
import os
from collections.abc import Mapping
from typing import Any, Unpack

from . import _files, _texts
from ._arguments import checked, wrong_type
from ._job import started
from ._parse import Parse
from ._progress import Show
from ._values import Report


class Bounds(Report):
    """`lower` <= b* <= `upper`, in a dict with the keys of `lzrr bound --json`."""

    lower: int
    """No valid parse is smaller than this."""
    upper: int
    """The size of `parse`."""
    parse: Parse
    """The smallest parse that was found."""
    certificate: dict[str, Any]
    """The proof of the bound `certified`. `json.dump` writes its file."""


@checked
def bound(
    text: _texts.Text,
    *,
    seed: int = 0,
    index: str = "auto",
    threads: int = 0,
    time: float | None = None,
    progress: Show = None,
    **reading: Unpack[_texts.ReadingKeywords],
) -> Bounds:
    """Close in on b* from both sides, until the bounds meet or `time` is up.

    `seed` seeds the search for small parses. The other arguments are as for `parse`.
    """
    with started(index, threads, time, progress) as job:
        native, kind = _texts.load(job.worker, text, reading)
        record, parse, certificate = job.bound(native, seed)
    bounds = Bounds(json.loads(record))
    bounds.parse, bounds.certificate = Parse._of(parse, kind, "bound"), json.loads(certificate)
    return bounds


@checked
def check_certificate(
    text: _texts.Text,
    certificate: Mapping[str, Any] | _files.Location,
    *,
    progress: Show = None,
    **reading: Unpack[_texts.ReadingKeywords],
) -> int:
    """The lower bound on b* that a certificate, or the file of one, proves for `text`.

    It is a `ValueError` if it proves nothing. The other arguments are as for `parse`.
    """
    if isinstance(certificate, Mapping):
        content = json.dumps(dict(certificate)).encode()
    elif isinstance(certificate, str | bytes | os.PathLike):
        with open(certificate, "rb") as file:
            content = file.read()
    else:
        raise wrong_type("certificate", "a dict, or the path of a file", certificate)
    with started(progress=progress) as job:
        loaded = _texts.load(job.worker, text, reading)
        return job.check_certificate(loaded.native, content)
