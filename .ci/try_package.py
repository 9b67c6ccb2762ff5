"""Tries the installed package, with the C and C++ that it links, and its command."""

import subprocess
import sysconfig
from importlib.metadata import files
from pathlib import Path
from tempfile import TemporaryDirectory

import lzrr

text = lzrr.generate("fibonacci", 21)
parse = lzrr.parse(text, index="libsais")
assert (len(parse), parse.decode()) == (5, text)
assert lzrr.measure("abbbabbababab", "b_count")["b_count"] == 7

with TemporaryDirectory() as folder:
    command, stored = Path(sysconfig.get_path("scripts"), "lzrr"), Path(folder, "text.lzrr")
    subprocess.run([command, "parse", "-", "-o", stored], input=text, check=True)
    assert lzrr.load(stored) == parse

assert any(file.name == "THIRD-PARTY-NOTICES.txt" for file in files("lzrr") or [])
