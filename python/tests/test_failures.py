"""Bad input raises an exception that names the cause, and advises keywords that work."""

import re
from pathlib import Path

import networkx
import numpy
import ohmscope
import pandas
import pytest
import scipy.sparse
from conftest import torus
from ohmscope import InputError, NodeError, OutOfMemoryError, OutputError, RequestError

CHAIN = {"source": ["a", "b"], "target": ["b", "c"]}


def assert_fails(kind, pattern, call):
    with pytest.raises(kind, match=pattern) as caught:
        call()
    assert isinstance(caught.value, ohmscope.Error)
    assert not re.search(r"(?<!\w)--?[a-z]", str(caught.value))


def with_entry(value):
    return numpy.array([[0, 1, 0], [0, 0, value], [1, 0, 0]])


def beyond_its_shape():
    matrix = scipy.sparse.csr_array(with_entry(1.0))
    matrix.indices[0] = -1
    return matrix


@pytest.mark.parametrize(
    ("data", "pattern"),
    [
        (numpy.ones((4, 3)), "4 rows and 3 columns"),
        (scipy.sparse.csr_array((2, 3)), "2 rows and 3 columns"),
        (numpy.ones(3), "two axes"),
        (numpy.zeros((0, 0)), "no arcs"),
        (with_entry(1j), "complex128"),
        (with_entry(numpy.nan), "NaN.* is not a number.*missing=0"),
        (scipy.sparse.csr_array(with_entry(numpy.nan)), "NaN.* is not a number"),
        (scipy.sparse.coo_array(with_entry(-2.0)), "-2.0.* is negative.*skip_negative=True"),
        (with_entry(numpy.inf), "outside the range"),
        (beyond_its_shape(), "indices do not fit"),
        (pandas.DataFrame({**CHAIN, "weight": [1, numpy.nan]}), "line 2: the weight is empty"),
        (pandas.DataFrame({**CHAIN, "weight": [-1, 1]}), "line 1: .* is negative"),
        (pandas.DataFrame(), "no arcs"),
        ({"source": [1], "target": [1, 2]}, "equally long"),
        ({"a": {"b": 1}}, "must be a column"),
        (networkx.DiGraph([(1, 2, {"weight": numpy.nan})]), "is not a number"),
        (networkx.DiGraph([(1, "1")]), 'two nodes have the id "1"'),
        (networkx.DiGraph([("\ud800", "a")]), "not valid Unicode"),
        ("no-such-file.csv", "there is no such file"),
        (None, "cannot be read from a NoneType"),
    ],
)
def test_bad_input_is_named(data, pattern):
    assert_fails(InputError, pattern, lambda: ohmscope.load(data))


@pytest.mark.parametrize(
    ("kind", "pattern", "call"),
    [
        (NodeError, "Sunwel.*Sunwell", lambda it: it.near("Sunwel")),
        (RequestError, "k cannot be .-1.; give a number", lambda it: it.select(-1)),
        (RequestError, "k .*144", lambda it: it.select(1000)),
        (RequestError, "teleport cannot be .2.; give a chance", lambda it: it.rank(teleport=2)),
        (RequestError, "(teleport|component) cannot be used with", lambda it: it.rank(teleport=0.1, component=1)),
        (RequestError, "no keyword teleprot; did you mean teleport", lambda it: it.rank(teleprot=0.1)),
        (RequestError, "no keyword teleprot; did you mean teleport", lambda _: ohmscope.load("@example", teleprot=1)),
        (RequestError, "give it to load", lambda it: it.rank(undirected=True)),
        (RequestError, "save", lambda it: it.rank(output="ranking.csv")),
        (RequestError, "give True or False", lambda it: it.rank(estimate="no")),
        (RequestError, "top takes one value", lambda it: it.rank(top=[1, 2])),
        (RequestError, "also needs targets", lambda it: it.map(sources="Sunwell")),
        (RequestError, "also needs members", lambda it: it.group()),
        (RequestError, "targets is empty", lambda it: it.absorb([])),
        (RequestError, "not valid text", lambda it: it.near("\ud800")),
        (RequestError, "either two nodes", lambda it: it.pair(pairs=["Sunwell", "Kingsmere"])),
        (RequestError, "no partner", lambda it: it.pair("Sunwell")),
        (RequestError, "give_up=", lambda it: it.flow("Sunwell", "Kingsmere", teleport=0.1)),
        (RequestError, "say what would change", lambda it: it.whatif()),
        (RequestError, "cut takes a tuple of 2", lambda it: it.whatif(cut="Sunwell")),
        (RequestError, "add .*give a positive weight", lambda it: it.whatif(add=("Sunwell", "Kingsmere", -1))),
        (RequestError, "what select", lambda it: it.group(selection=it.summary())),
        (RequestError, "FILE.gexf", lambda it: it.export("graph")),
        (RequestError, "writes .txt, .json, .csv", lambda it: it.rank().save("ranking.png")),
        (RequestError, "no keyword rewire", lambda _: ohmscope.generate("er", rewire=0.5)),
        (RequestError, "needs a terminal", lambda it: it.explore()),
        (OutputError, "its folder does not exist", lambda it: it.rank().save("nowhere/ranking.json")),
    ],
)
def test_a_bad_question_is_named_and_the_graph_still_answers(example, kind, pattern, call):
    assert_fails(kind, pattern, lambda: call(example))
    assert example.rank(top=1).nodes["id"] == ["Kingsmere"]


def test_the_advice_for_a_graph_with_no_cycle_works():
    graph = ohmscope.load(CHAIN)
    assert_fails(InputError, r"teleport=0\.15.*absorb\(\).*load with undirected=True", graph.rank)
    assert len(graph.rank(teleport=0.15).nodes["id"]) == 3
    assert len(ohmscope.load(CHAIN, undirected=True).rank().nodes["id"]) == 3
    assert graph.absorb().targets["id"] == ["c"]


def test_work_that_is_too_large_is_refused():
    graph = ohmscope.load(torus(100))
    assert_fails(OutOfMemoryError, "raise memory_limit", lambda: graph.rank(memory_limit="1M"))
    assert_fails(MemoryError, 'nodes=.*output="FILE.npy"', lambda: graph.matrix(memory_limit=200_000_000))
    assert graph.matrix(nodes=[0, 1], memory_limit=200_000_000).rows.shape == (2, 2)


def test_a_warning_comes_once_from_the_callers_line():
    arcs = pandas.DataFrame({"source": [1, 2], "target": [2, 1], "distance": [3.0, 4.0]})
    with pytest.warns(ohmscope.Warning, match="load with invert_weights=True") as caught:
        graph = ohmscope.load(arcs, weight="distance")
    assert [warning.filename for warning in caught] == [__file__]
    # Any further warning is an error in these tests.
    assert "conductance" in graph.summary().notes[0]


def test_an_answer_never_replaces_its_input():
    Path("arcs.csv").write_text("a,b\nb,a\n")
    ranking = ohmscope.load("arcs.csv").rank()
    assert_fails(OutputError, "also the input", lambda: ranking.save("arcs.csv"))
    assert Path("arcs.csv").read_text() == "a,b\nb,a\n"
