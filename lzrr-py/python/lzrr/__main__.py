"""The `lzrr` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command with this process's arguments, and return its exit status."""
    if hasattr(signal, "SIGXFSZ"):
        # Python ignores it, which the programs of `--with` would inherit.
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.command(["lzrr", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
