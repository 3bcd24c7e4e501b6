"""The compiled part of the package, from `python/src`."""

from typing import Any, Generic, TypeVar, final

from ._keywords import Words
from ._sources import Input

__all__ = ["VERSION", "Answer", "Graph", "Task", "ask", "commands", "explore", "keywords_of", "load", "run_program"]

_Outcome = TypeVar("_Outcome")

VERSION: str

@final
class Task(Generic[_Outcome]):
    """Work that runs on threads of its own."""

    def wait(self, milliseconds: int) -> tuple[_Outcome] | None:
        """Gives the outcome if it comes in time, or raises the failure. Other threads run meanwhile."""

    def warnings(self) -> list[str]:
        """Gives those that have come since the last call."""

    def progress_line(self) -> str: ...
    def cancel(self) -> None: ...

@final
class Graph:
    def has_node(self, name: str) -> bool: ...
    def description(self) -> str: ...

@final
class Answer:
    def names(self) -> list[str]: ...
    def field(self, name: str) -> Any: ...
    def take_block(self) -> bytes | None:
        """Gives away the next rows of a matrix, as little-endian doubles."""

    def text(self, extension: str | None) -> Task[str]:
        """Writes it as for a file with this extension, or else for the screen."""

    def save(self, path: str) -> Task[None]: ...

def load(input: Input, keywords: Words) -> Task[Graph]: ...
def ask(graph: Graph | None, command: str, keywords: Words, selection: str | None) -> Task[Answer | None]:
    """Starts a command. `selection` is a selection's JSON. There is no answer if `output` names a file."""

def explore(input: Input, keywords: Words) -> Answer | None:
    """Runs the explorer, which takes over the process for good."""

def run_program(arguments: list[str]) -> int: ...
def commands() -> list[str]: ...
def keywords_of(command: str) -> list[tuple[str, int, bool, bool]]:
    """Gives each keyword's name, the words of one use, and whether it is repeated and is for reading."""
