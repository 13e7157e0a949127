"""The `clayplane` command."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # Python's handler only sets a flag, which nothing would look at until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _core.command_line([os.fsencode(word) for word in ["clayplane", *sys.argv[1:]]])


if __name__ == "__main__":
    sys.exit(main())
