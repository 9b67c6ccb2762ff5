"""The `lzrr` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command with this process's arguments, and return its exit status."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        # The command answers Ctrl-C, and Python must not raise an exception for it afterwards.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        # Python ignores it, which the programs of `--with` would inherit.
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.command(["lzrr", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
