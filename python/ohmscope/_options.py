"""The types of the keywords that several calls share. `ohmscope --help` says what each does."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, TypedDict

Objective = Literal["resistance", "hitting"]
Strategy = Literal["greedy", "optimum", "top-degree", "min-res", "random"]
Measure = Literal["resistance", "commute", "hitting", "affinity", "laplacian", "pseudoinverse", "normalized-laplacian"]
Order = Literal["rank", "cluster", "id"]
Color = Literal["auto", "truecolor", "256", "16", "never"]

# Any object whose `str` is a node's id or label. Where several may be given: also a condition, or a list of these.
Nodes = object


class ExplorerOptions(TypedDict, total=False):
    """What is made of the input, and the limits on the work."""

    teleport: float | None
    demand: str | None
    component: int | None
    strict: bool
    cut: Iterable[object] | None
    add: Iterable[object] | None
    close: Nodes
    estimate: bool
    samples: int | None
    threads: int | None
    memory_limit: int | str | None


class Options(ExplorerOptions, total=False):
    """What every question takes. Given to `load`, each holds until a question gives its own."""

    seed: int | None


class LoadOptions(Options, total=False):
    """Those, and how the input is read."""

    format: str | None
    member: str | None
    separator: str | None
    source: str | int | Iterable[str] | None
    target: str | int | Iterable[str] | None
    weight: str | int | None
    invert_weights: bool
    unweighted: bool
    skip_negative: bool
    missing: float | None
    remainder: Nodes
    undirected: bool
    reverse: bool
    node_table: object
    node_key: str | int | None
    label: str | int | None
    id: str | int | None
