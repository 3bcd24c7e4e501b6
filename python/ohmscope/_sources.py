"""Copies a matrix, a data frame or a networkx graph into plain records for the compiled module.

The copy is what keeps the caller's data unchanged, and the graph apart from later changes to it.
No library but NumPy is imported: each is known by what its objects can do. NumPy itself is imported
only when it is needed, so that the command starts without it.
"""

from __future__ import annotations

import contextlib
import io
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Union

from ._errors import InputError


class File(NamedTuple):
    path: str


class Sparse(NamedTuple):
    shape: tuple[int, int]
    # Whether `rows` has the place where each row starts, and not the row of each entry.
    is_compressed: bool
    rows: bytes
    columns: bytes
    values: bytes


class Dense(NamedTuple):
    shape: tuple[int, int]
    npy: bytes


class Floats(NamedTuple):
    numbers: bytes


class Integers(NamedTuple):
    numbers: bytes


class Coded(NamedTuple):
    # The place of each cell among the values, or -1 if it is empty.
    codes: bytes
    # The text of each distinct value, and whether it is a number or a truth value.
    values: list[tuple[str, bool]]


Column = Union[Floats, Integers, Coded]


class Frame(NamedTuple):
    rows: int
    names: list[str]
    columns: list[Column]


class Attributed(NamedTuple):
    is_directed: bool
    ids: list[str]
    nodes: Frame
    ends: bytes
    edges: Frame


class Input(NamedTuple):
    graph: File | Sparse | Dense | Frame | Attributed
    nodes: Frame | None


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def input_of(data: Any, node_frame: Any) -> Input:
    graph: File | Sparse | Dense | Frame | Attributed
    if is_path(data):
        graph = File(os.fsdecode(data))
    elif hasattr(data, "tocoo"):
        graph = sparse(data)
    elif hasattr(data, "is_directed") and hasattr(data, "adj"):
        graph = attributed(data)
    elif is_frame(data):
        graph = frame(data, keeps_row_numbers=False)
    elif hasattr(data, "__array__"):
        graph = dense(data)
    else:
        raise InputError(
            f"a graph cannot be read from a {type(data).__name__}; "
            "give a path, a SciPy or NumPy matrix, a data frame of arcs or a networkx graph"
        )
    if node_frame is None:
        return Input(graph, None)
    if not is_frame(node_frame):
        raise InputError(f"node_table cannot be a {type(node_frame).__name__}; give a path or a data frame")
    # The rows of a table may stand for those of a matrix.
    return Input(graph, frame(node_frame, keeps_row_numbers=isinstance(graph, (Sparse, Dense))))


def packed(values: Any, kind: str) -> bytes:
    import numpy

    return numpy.asarray(values, dtype=kind).tobytes()


def shape_of(matrix: Any) -> tuple[int, int]:
    if len(matrix.shape) != 2:
        raise InputError(f"the array has the shape {matrix.shape}, but a graph's matrix has two axes")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"the matrix has entries of type {matrix.dtype}; make them real, as with astype(float)")
    return matrix.shape[0], matrix.shape[1]


def sparse(matrix: Any) -> Sparse:
    def indices(array: Any) -> bytes:
        # An index that is negative or past 32 bits becomes one that no matrix has, and is refused.
        return packed(array, "<i4") if array.dtype.itemsize <= 4 else packed(array.clip(-1, 2**32 - 1), "<u4")

    shape = shape_of(matrix)
    if getattr(matrix, "format", None) == "csr":
        return Sparse(shape, True, packed(matrix.indptr, "<u8"), indices(matrix.indices), packed(matrix.data, "<f8"))
    entries = matrix.tocoo()
    return Sparse(shape, False, indices(entries.row), indices(entries.col), packed(entries.data, "<f8"))


def dense(matrix: Any) -> Dense:
    import numpy

    # A masked entry is no arc.
    array = numpy.asarray(numpy.ma.filled(matrix, 0))
    shape = shape_of(array)
    file = io.BytesIO()
    numpy.save(file, array.astype(float) if array.dtype.itemsize > 8 else array)
    return Dense(shape, file.getvalue())


def is_frame(value: object) -> bool:
    """A data frame of pandas or polars, a table of Arrow, or a dict of columns."""
    return isinstance(value, Mapping) or hasattr(value, "columns")


def frame(table: Any, keeps_row_numbers: bool) -> Frame:
    if hasattr(table, "iloc"):
        names, series = pandas_columns(table, keeps_row_numbers)
    else:
        keys = list(table if isinstance(table, Mapping) else getattr(table, "column_names", None) or table.columns)
        names, series = [str(key) for key in keys], [table[key] for key in keys]
        if any(isinstance(it, (str, Mapping)) or not hasattr(it, "__len__") for it in series):
            raise InputError("a dict is read as a table, so each of its values must be a column")
        if keeps_row_numbers and series:
            names, series = ["", *names], [range(len(series[0])), *series]
    lengths = {len(it) for it in series}
    if len(lengths) > 1:
        raise InputError(f"the columns have from {min(lengths)} to {max(lengths)} rows; make them equally long")
    return Frame(max(lengths, default=0), names, [column(it) for it in series])


def pandas_columns(table: Any, keeps_row_numbers: bool) -> tuple[list[str], list[Any]]:
    """The names and the columns, after the index unless that only numbers the rows."""

    def name_of(heading: object) -> str:
        parts = heading if isinstance(heading, tuple) else [heading]
        return " ".join(str(part) for part in parts if part is not None)

    index = table.index
    names = [name_of(heading) for heading in table.columns]
    series = [table.iloc[:, place] for place in range(len(names))]
    is_matrix = len(index) == len(names) and set(index) == set(table.columns)
    if keeps_row_numbers or is_matrix or index.names != [None] or index.dtype.kind not in "iu":
        levels = [index.get_level_values(level) for level in range(index.nlevels)]
        # An index that repeats a column, as after `set_index(drop=False)`, adds nothing.
        levels = [level for level in levels if is_matrix or level.name is None or name_of(level.name) not in names]
        return [name_of(level.name) for level in levels] + names, levels + series
    is_unnamed = list(table.columns) == list(range(len(names)))
    return [] if is_unnamed else names, series


def column(series: Any) -> Column:
    import numpy

    if isinstance(getattr(series, "dtype", None), numpy.dtype) and getattr(series, "ndim", 1) == 1:
        if series.dtype.kind == "f":
            return Floats(packed(series, "<f8"))
        if series.dtype.kind in "iu" and numpy.can_cast(series.dtype, "<i8"):
            return Integers(packed(series, "<i8"))
    if hasattr(series, "factorize"):
        # pandas cannot factorize lists.
        with contextlib.suppress(TypeError):
            codes, distinct = series.factorize()
            # In a column of any objects, it takes 1, 1.0 and True for one value.
            if series.dtype != object or all(isinstance(value, str) for value in distinct):
                return Coded(packed(codes, "<i4"), [cell(value) for value in distinct])
        return coded(None if is_missing else value for value, is_missing in zip(series, series.isna()))
    for to_list in ("to_pylist", "to_list"):
        if hasattr(series, to_list):
            series = getattr(series, to_list)()
            break
    return coded(None if isinstance(value, float) and numpy.isnan(value) else value for value in series)


def coded(values: Iterable[object]) -> Coded:
    """None is an empty cell."""
    places: dict[tuple[str, bool], int] = {}
    codes = [-1 if value is None else places.setdefault(cell(value), len(places)) for value in values]
    return Coded(packed(codes, "<i4"), list(places))


def cell(value: object) -> tuple[str, bool]:
    if isinstance(value, str):
        return as_unicode(value), False
    # NumPy's truth values are of a class of their own, which is `bool_` or `bool` by its version.
    if type(value).__name__ in ("bool", "bool_"):
        return "true" if value else "false", True
    return as_unicode(str(value)), isinstance(value, numbers.Real)


def as_unicode(text: str) -> str:
    if not text.isascii():
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError(f"the name {text!a} is not valid Unicode; correct it") from None
    return text


def attributed(graph: Any) -> Attributed:
    places = {node: place for place, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = packed([places[end] for edge in edges for end in edge[:2]], "<u4")
    nodes = attributes([with_coordinates(data) for _, data in graph.nodes(data=True)])
    ids = [as_unicode(str(node)) for node in graph]
    return Attributed(graph.is_directed(), ids, nodes, ends, attributes([edge[2] for edge in edges]))


def with_coordinates(data: Mapping[object, Any]) -> Mapping[object, Any]:
    """networkx keeps a node's place in `pos`, and a map looks for it in `x` and `y`."""
    place = data.get("pos", ())
    if isinstance(place, str) or not hasattr(place, "__len__") or len(place) != 2:
        return data
    x, y = place
    return {"x": x, "y": y, **{name: value for name, value in data.items() if name != "pos"}}


def attributes(rows: list[Mapping[object, Any]]) -> Frame:
    """A column for each name that some row has. A NaN stays one, since it is no weight that was left out."""
    names = list({name: None for row in rows for name in row})
    columns: list[Column] = []
    for name in names:
        values = [row.get(name) for row in rows]
        # NaN is the one float that is not at least minus infinity.
        if all(isinstance(value, float) and value >= float("-inf") for value in values):
            columns.append(Floats(packed(values, "<f8")))
        else:
            columns.append(coded(values))
    return Frame(len(rows), [str(name) for name in names], columns)
