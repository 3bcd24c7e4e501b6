"""The `ohmscope` command."""

import signal
import sys

from . import _native


def main() -> None:
    # Python's handler would wait for the command to end. An ignored signal stays ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run_program(["ohmscope", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
