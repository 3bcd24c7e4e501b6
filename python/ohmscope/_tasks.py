"""Waits for work that runs on other threads, and meanwhile shows its progress and its warnings."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import time
import warnings
from types import FrameType
from typing import TypeVar

from . import _native
from ._errors import Error, Warning

Outcome = TypeVar("Outcome")

# Python handles a signal between two waits of this many milliseconds, and the bar is redrawn.
POLL_MILLISECONDS = 100
# Work that takes fewer seconds than this shows no bar.
PATIENCE_SECONDS = 0.5
# Cancelled work gets this many milliseconds to free its memory. After that it ends unwatched.
STOPPING_MILLISECONDS = 400


def finish(task: _native.Task[Outcome]) -> Outcome:
    """Gives the task's outcome. Any exception meanwhile, such as that of Ctrl-C, stops the task."""
    bar = ProgressBar()
    is_running = True
    try:
        while True:
            try:
                outcome = task.wait(POLL_MILLISECONDS)
                is_running = outcome is None
            except Error:
                is_running = False
                raise
            finally:
                # The warnings that came before a failure may be its true cause.
                for message in task.warnings():
                    bar.erase()
                    warnings.warn(message, Warning, stacklevel=frames_to_caller())
            if outcome is not None:
                return outcome[0]
            bar.show(task.progress_line())
    finally:
        if is_running:
            task.cancel()
            with contextlib.suppress(Error):
                task.wait(STOPPING_MILLISECONDS)
        bar.erase()


def frames_to_caller() -> int:
    """The `stacklevel` at which a warning names the line that called this package."""
    frame: FrameType | None = sys._getframe(1)
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame = frame.f_back
        level += 1
    return level


class ProgressBar:
    """One line of standard error that is written over. A notebook obeys no escape sequence, so it uses none."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.shown = ""

    def show(self, line: str) -> None:
        if time.monotonic() - self.start >= PATIENCE_SECONDS and is_watched():
            line = line[: shutil.get_terminal_size().columns - 1]
            write("\r" + line.ljust(len(self.shown)))
            self.shown = line

    def erase(self) -> None:
        if self.shown:
            # The two more spaces cover the terminal's echo of Ctrl-C.
            write("\r" + " " * min(len(self.shown) + 2, shutil.get_terminal_size().columns - 1) + "\r")
            self.shown = ""


def is_watched() -> bool:
    """Whether standard error goes to a terminal or a notebook."""
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return True
    try:
        return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    except (AttributeError, ValueError):
        # There is no standard error, or it is closed.
        return False


def write(text: str) -> None:
    # The work can do without its bar.
    with contextlib.suppress(OSError, ValueError):
        sys.stderr.write(text)
        sys.stderr.flush()
