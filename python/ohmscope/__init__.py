"""Resistance distance and random walks on directed graphs.

`load` gives a `Graph`, which has a method for each command and a keyword for each flag:

    graph = ohmscope.load("@example")
    hubs = graph.select(5, objective="hitting")
    hubs.value, hubs.steps["id"]
"""

from ._answer import Answer
from ._errors import (
    Error,
    InputError,
    NodeError,
    OutOfMemoryError,
    OutputError,
    RangeError,
    RequestError,
    Warning,
)
from ._graph import Graph, generate, load
from ._native import VERSION

__version__: str = VERSION
del VERSION

__all__ = [
    "Answer",
    "Error",
    "Graph",
    "InputError",
    "NodeError",
    "OutOfMemoryError",
    "OutputError",
    "RangeError",
    "RequestError",
    "Warning",
    "generate",
    "load",
]

# Tracebacks and `help` then show the names that a program uses.
for _name in __all__:
    globals()[_name].__module__ = __name__
