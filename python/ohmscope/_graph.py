"""The public calls: `load`, a method of `Graph` for each command, and `generate`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, overload

from . import _native
from ._answer import Answer
from ._errors import RequestError
from ._keywords import members_of, to_words
from ._loaded import Loaded
from ._options import Color, ExplorerOptions, LoadOptions, Measure, Nodes, Objective, Options, Order, Strategy
from ._sources import is_path
from ._tasks import finish

if TYPE_CHECKING:
    from typing_extensions import Unpack

    Path = str | os.PathLike[str]


def load(data: object, **options: Unpack[LoadOptions]) -> Graph:
    """Reads a graph: a path or "@example", a SciPy or NumPy matrix, a data frame of arcs, or a networkx graph.

    Each keyword is the flag of the same name, such as `weight="km"`, `undirected=True` or `teleport=0.15`.
    `node_table` takes a path or a data frame. A matrix has an arc from each row to each column, and
    its ids count from 0. `data` is copied, and never changed.
    """
    return Graph(Loaded(data, options))


class Graph:
    """A graph that `load` has read. Each method is the command of the same name, and gives its document.

    The first question factors the graph, and later ones reuse the factors. Every method also takes
    `teleport`, `demand`, `component`, `strict`, `estimate`, `samples`, `seed`, `threads` and
    `memory_limit`, in place of what `load` was given; and the edits `cut`, `add` and `close`, after those of `load`.

    A node is any object whose `str` is its id or label. Where several may be given, a list of them
    will do, and so will a condition such as "region=North".
    """

    def __init__(self, loaded: Loaded) -> None:
        """Graphs come from `load`."""
        self._loaded = loaded

    def __repr__(self) -> str:
        return f"<ohmscope.Graph from {self._loaded.graph.description()}>"

    def summary(self, **options: Unpack[Options]) -> Answer:
        """The sizes in `graph`, the Kirchhoff indices, and Kemeny's constant in `kemeny`."""
        return self._loaded.ask("summary", options)

    def rank(
        self,
        *,
        objective: Objective | None = None,
        where: str | None = None,
        top: int | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """The `nodes` by their resistance to all others, the most central first. "hitting" ranks hubs."""
        return self._loaded.ask("rank", options, objective=objective, where=where, top=top)

    def select(
        self,
        k: int,
        *,
        objective: Objective | None = None,
        strategy: Strategy | None = None,
        pin: Nodes = None,
        exclude: Nodes = None,
        where: str | None = None,
        time_limit: float | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """The k nodes that together lie closest to all others: `steps`, their `value` and its `lower_bound`.

        The answer can be given as `selection` to other methods.
        """
        return self._loaded.ask(
            "select",
            options,
            k=k,
            objective=objective,
            strategy=strategy,
            pin=pin,
            exclude=exclude,
            where=where,
            time_limit=time_limit,
        )

    def compare(
        self,
        k: int,
        *,
        objective: Objective | None = None,
        strategy: Strategy | Iterable[Strategy] | None = None,
        pin: Nodes = None,
        exclude: Nodes = None,
        where: str | None = None,
        time_limit: float | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """What each of the `strategies` reaches with 1 to k nodes. Saved as .svg, it is a chart."""
        return self._loaded.ask(
            "compare",
            options,
            k=k,
            objective=objective,
            strategy=strategy,
            pin=pin,
            exclude=exclude,
            where=where,
            time_limit=time_limit,
        )

    def group(
        self,
        members: Nodes = None,
        *,
        selection: Answer | Path | None = None,
        voltage: Nodes = None,
        top: int | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """How close all `nodes` are to these members, or to a selection's.

        `voltage` adds the chance of meeting that node before the group.
        """
        return self._loaded.ask("group", options, members=members, selection=selection, voltage=voltage, top=top)

    def pair(
        self, *nodes: Nodes, pairs: Iterable[Iterable[Nodes]] | Path | None = None, **options: Unpack[Options]
    ) -> Answer:
        """The resistance, walk times and escape probabilities between two nodes, as a row of `pairs`.

        For many at once, give a list of pairs or the path of a file as `pairs`.
        """
        if pairs is None or is_path(pairs):
            return self._loaded.ask("pair", options, nodes=list(nodes) or None, pairs=pairs)
        rows = [members_of(pair) or [] for pair in members_of(pairs) or []]
        if nodes or not rows or any(len(row) != 2 for row in rows):
            raise RequestError("give either two nodes, or pairs=[(A, B), ...]")
        return self._loaded.ask("pair", options, nodes=[node for row in rows for node in row])

    def near(
        self, node: Nodes, *, where: str | None = None, top: int | None = None, **options: Unpack[Options]
    ) -> Answer:
        """The `nodes` most like this one, by affinity."""
        return self._loaded.ask("near", options, node=node, where=where, top=top)

    def communities(self, *, resolution: float | None = None, **options: Unpack[Options]) -> Answer:
        """Which `nodes` belong together, and their `communities`. A `resolution` above 1 gives smaller ones."""
        return self._loaded.ask("communities", options, resolution=resolution)

    @overload
    def matrix(
        self,
        measure: Measure | None = None,
        *,
        nodes: Nodes = None,
        order: Order | None = None,
        output: None = None,
        **options: Unpack[Options],
    ) -> Answer: ...

    @overload
    def matrix(
        self,
        measure: Measure | None = None,
        *,
        nodes: Nodes = None,
        order: Order | None = None,
        output: Path,
        **options: Unpack[Options],
    ) -> None: ...

    def matrix(
        self,
        measure: Measure | None = None,
        *,
        nodes: Nodes = None,
        order: Order | None = None,
        output: Path | None = None,
        **options: Unpack[Options],
    ) -> Answer | None:
        """A measure over pairs of nodes, by default the resistance: `rows` is an array, in the order of `ids`.

        With `output` it is written to that file or picture and never held, so it may be of any size.
        """
        document = self._loaded.run("matrix", options, measure=measure, nodes=nodes, order=order, output=output)
        return None if document is None else Answer(document)

    def map(
        self,
        *,
        by: str | None = None,
        x: str | None = None,
        y: str | None = None,
        selection: Answer | Path | None = None,
        sources: Nodes = None,
        targets: Nodes = None,
        give_up: float | None = None,
        direct: bool = False,
        color: Color | None = None,
        ascii: bool = False,
        **options: Unpack[Options],
    ) -> Answer:
        """Where the `nodes` are. Saved as .png, .svg or .txt, it is a drawing that is shaded `by` a result or column."""
        trips = {"sources": sources, "targets": targets, "give_up": give_up, "direct": direct}
        return self._loaded.ask("map", options, by=by, x=x, y=y, selection=selection, color=color, ascii=ascii, **trips)

    def flow(
        self,
        sources: Nodes,
        targets: Nodes,
        *,
        give_up: float | None = None,
        direct: bool = False,
        routes: int | None = None,
        top: int | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """Which way walks go from the sources to the targets: `chance`, `steps`, `routes`, `nodes`, `arcs`, `leaks`.

        `give_up` is the chance of giving up before each step. With `direct`, a walk that comes back to a source is lost.
        """
        trips = {"sources": sources, "targets": targets, "give_up": give_up, "direct": direct}
        return self._loaded.ask("flow", options, routes=routes, top=top, **trips)

    def absorb(
        self,
        targets: Nodes = None,
        *,
        selection: Answer | Path | None = None,
        top: int | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """At which `targets` the walks from all `nodes` end, and after how many steps. A condition is one target.

        With none given, the targets are the places that no walk leaves.
        """
        return self._loaded.ask("absorb", options, targets=targets, selection=selection, top=top)

    def arcs(self, *, top: int | None = None, **options: Unpack[Options]) -> Answer:
        """The `arcs` that the graph can least afford to lose."""
        return self._loaded.ask("arcs", options, top=top)

    def whatif(
        self,
        *,
        selection: Answer | Path | None = None,
        sources: Nodes = None,
        targets: Nodes = None,
        give_up: float | None = None,
        direct: bool = False,
        top: int | None = None,
        **options: Unpack[Options],
    ) -> Answer:
        """What `cut=(A, B)`, `add=(A, B, WEIGHT)` or `close=NODE` would do: `before`, `after` and the `nodes`.

        Each edit may be a list. The measure is that of the trips or the selection, if one is given.
        """
        trips = {"sources": sources, "targets": targets, "give_up": give_up, "direct": direct}
        return self._loaded.ask("whatif", options, selection=selection, top=top, **trips)

    def export(
        self,
        output: Path,
        *,
        selection: Answer | Path | None = None,
        resolution: float | None = None,
        sources: Nodes = None,
        targets: Nodes = None,
        give_up: float | None = None,
        direct: bool = False,
        **options: Unpack[Options],
    ) -> None:
        """Writes the graph with its results as .gexf or .graphml, for Gephi, Cytoscape or networkx."""
        trips = {"sources": sources, "targets": targets, "give_up": give_up, "direct": direct}
        self._loaded.run("export", options, output=output, selection=selection, resolution=resolution, **trips)

    def explore(
        self,
        *,
        selection: Answer | Path | None = None,
        objective: Objective | None = None,
        color: Color | None = None,
        ascii: bool = False,
        **options: Unpack[ExplorerOptions],
    ) -> Answer | None:
        """Opens the explorer in the terminal. Gives the selection that it is left with, or None if that is empty."""
        return self._loaded.explore(options, selection=selection, objective=objective, color=color, ascii=ascii)


def generate(
    model: Literal["ws", "er", "sf"],
    *,
    nodes: int | None = None,
    seed: int | None = None,
    neighbors: int | None = None,
    rewire: float | None = None,
    outward: float | None = None,
    probability: float | None = None,
    arcs: int | None = None,
    alpha_out: float | None = None,
    alpha_in: float | None = None,
) -> Answer:
    """The `nodes` and `edges` of a random digraph. `load` takes the edges.

    Watts-Strogatz ("ws") has `neighbors`, `rewire` and `outward`. Erdos-Renyi ("er") has `probability`.
    The scale-free model ("sf") has `arcs`, `alpha_out` and `alpha_in`.
    """
    keywords = {name: value for name, value in locals().items() if name != "model"}
    command = f"generate {model}"
    if command not in _native.commands():
        raise RequestError(f'model cannot be {model!r}; use "ws", "er" or "sf"')
    document = finish(_native.ask(None, command, to_words(command, keywords, lambda _: False), None))
    assert document is not None, "only a call with `output` has no answer"
    return Answer(document)
