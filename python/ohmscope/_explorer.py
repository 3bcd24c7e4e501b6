"""Runs the explorer in a process of its own.

It takes over the signals and the terminal of its process for good, which the caller's must not lose.
"""

from __future__ import annotations

import contextlib
import pickle
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from . import _native
from ._answer import Transcript
from ._errors import Error, RequestError
from ._keywords import Words
from ._sources import Input

# The child is given its caller's `sys.path`, so that it finds this very package.
CHILD = "import sys; sys.path[:] = sys.argv[2:]; from ohmscope._explorer import serve; serve(sys.argv[1])"


def explore(input: Input, keywords: Words, selection: str | None) -> Transcript | None:
    """`selection` is the JSON of one to open with. Gives the one that the user leaves with."""
    if sys.__stdout__ is None or not sys.__stdout__.isatty() or "ipykernel" in type(sys.stdout).__module__:
        raise RequestError("the explorer needs a terminal; in a notebook or a pipe, call rank(), select() or map()")
    with tempfile.TemporaryDirectory(prefix="ohmscope-") as name:
        folder = Path(name)
        if selection is not None:
            (folder / "selection.json").write_bytes(selection.encode())
            keywords = [*keywords, ("selection", [[str(folder / "selection.json")]])]
        with open(folder / "request", "wb") as file:
            pickle.dump((input, keywords), file)
        sys.stdout.flush()
        child = subprocess.Popen([sys.executable, "-c", CHILD, name, *sys.path])
        try:
            child.wait()
        except BaseException:
            # On this signal the explorer keeps the user's work, and gives the terminal back.
            child.terminate()
            with contextlib.suppress(KeyboardInterrupt):
                child.wait()
            raise
        if not (folder / "reply").exists():
            raise Error(f"the explorer ended early, with status {child.returncode}")
        reply: Transcript | Error | None = pickle.loads((folder / "reply").read_bytes())
    if isinstance(reply, Error):
        raise reply
    return reply


def serve(name: str) -> None:
    """The child's part: it reads the request in the folder of this name, and leaves the reply there."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    folder = Path(name)
    reply: Transcript | Error | None
    try:
        selection = _native.explore(*pickle.loads((folder / "request").read_bytes()))
        reply = None if selection is None else Transcript(selection)
    except Error as error:
        reply = error
    (folder / "reply").write_bytes(pickle.dumps(reply))
