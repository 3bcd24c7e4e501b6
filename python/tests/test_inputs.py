"""Data in memory gives the graph that its file would, and is left as it was."""

import copy
import json
import pickle
from pathlib import Path

import networkx
import numpy
import ohmscope
import pandas
import pyarrow
import pytest
import scipy.sparse
from conftest import document, run

SIZE = 12


@pytest.fixture
def weights():
    """A ring with some more arcs, a loop among them."""
    random = numpy.random.default_rng(1)
    chords = random.random((SIZE, SIZE)) * (random.random((SIZE, SIZE)) < 0.3)
    chords[3, 3] = 0.5
    return chords + numpy.roll(numpy.eye(SIZE), 1, axis=1) / 3


def arcs_of(weights):
    sources, targets = weights.nonzero()
    return pandas.DataFrame({"source": sources, "target": targets, "weight": weights[sources, targets]})


def fingerprint(data, **options):
    return ohmscope.load(data, **options).summary().graph["fingerprint"]


FORMS = {
    "array": lambda it: it,
    "array by columns": numpy.asfortranarray,
    "big-endian array": lambda it: it.astype(">f8"),
    "masked array": lambda it: numpy.ma.masked_equal(it + 7 * (it == 0), 7),
    **{name: getattr(scipy.sparse, f"{name}_array") for name in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")},
    "csr_matrix": scipy.sparse.csr_matrix,
    "frame of arcs": arcs_of,
    "shuffled frame": lambda it: arcs_of(it).sample(frac=1, random_state=0),
    "frame indexed by its ends": lambda it: arcs_of(it).set_index(["source", "target"]),
    "frame without names": lambda it: arcs_of(it).set_axis(range(3), axis=1),
    "frame of other types": lambda it: arcs_of(it).astype({"source": "category", "target": str, "weight": "Float64"}),
    "frame of objects": lambda it: (
        arcs_of(it).astype({"source": str}).astype(object).assign(tags=lambda it: [[]] * len(it))
    ),
    "frame as a matrix": pandas.DataFrame,
    "Arrow table": lambda it: pyarrow.Table.from_pandas(arcs_of(it)),
    "dict of columns": lambda it: arcs_of(it).to_dict("list"),
    "DiGraph": lambda it: networkx.from_numpy_array(it, create_using=networkx.DiGraph),
    "MultiDiGraph": lambda it: networkx.from_numpy_array(it, create_using=networkx.MultiDiGraph),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("flags", [[], ["reverse", "invert_weights"]])
def test_each_form_has_the_fingerprint_of_the_edge_list(weights, form, flags):
    arcs_of(weights).to_csv("arcs.csv", index=False)
    expected = document("summary", "arcs.csv", *(f"--{flag.replace('_', '-')}" for flag in flags))
    assert fingerprint(FORMS[form](weights), **dict.fromkeys(flags, True)) == expected["graph"]["fingerprint"]


@pytest.mark.parametrize("options", [{"unweighted": True}, {"skip_negative": True, "missing": 2}])
@pytest.mark.filterwarnings("ignore::ohmscope.Warning")
def test_odd_entries_of_a_sparse_matrix_are_read_as_those_of_its_file(weights, options):
    weights[0, 0], weights[1, 5], weights[2, 7] = numpy.nan, numpy.nan, -1
    matrix = scipy.sparse.csr_array(numpy.pad(weights, (0, 2)))
    scipy.sparse.save_npz("matrix.npz", matrix)
    held, read = (ohmscope.load(it, teleport=0.1, **options).summary() for it in (matrix, "matrix.npz"))
    assert held.graph["nodes"] == SIZE + 2
    assert (held.graph["fingerprint"], held.notes) == (read.graph["fingerprint"], read.notes)


def test_the_input_is_never_changed_and_later_changes_to_it_do_nothing(weights):
    # Its rows are not sorted, and it has a repeat and a stored zero. SciPy tidies all these in place.
    untidy = scipy.sparse.csr_array(([1.0, 2.0, 0.0, 3.0, 4.0], [1, 1, 0, 1, 0], [0, 3, 5]), shape=(2, 2))
    for data in (untidy, weights, arcs_of(weights)):
        before = pickle.dumps(data)
        graph = ohmscope.load(data, reverse=True)
        graph.select(1)
        assert pickle.dumps(data) == before
    network = FORMS["DiGraph"](weights)
    untouched = copy.deepcopy(network)
    ohmscope.load(network).rank()
    assert networkx.utils.graphs_equal(network, untouched)

    graph, expected = ohmscope.load(weights), fingerprint(weights)
    weights[:] = 1
    assert graph.summary().graph["fingerprint"] == expected


def test_a_networkx_graph_is_read_as_its_graphml():
    network = networkx.karate_club_graph()
    networkx.write_graphml(network, "club.graphml")
    held, read = (ohmscope.load(it).rank(where="club=Officer") for it in (network, "club.graphml"))
    assert held.graph["fingerprint"] == read.graph["fingerprint"]
    assert (held.nodes["id"], held.nodes["attributes"]) == (read.nodes["id"], read.nodes["attributes"])
    assert len(held.nodes["id"]) == 17


def test_a_node_is_any_object_whose_str_is_its_id():
    grid = networkx.grid_2d_graph(2, 2)
    networkx.set_node_attributes(grid, {node: node for node in grid}, "pos")
    graph = ohmscope.load(grid)
    assert graph.pair((0, 0), (1, 1)).pairs["resistance"][0] == pytest.approx(1)
    assert graph.pair((0, 0), (1, 1), cut=((0, 0), (0, 1))).pairs["resistance"][0] == pytest.approx(2)
    assert graph.group((0, 1)).members == ["(0, 1)"]
    assert graph.group(((0, 1), (1, 0))).members == ["(0, 1)", "(1, 0)"]
    assert list(graph.map().nodes["y"]) == [0, 1, 0, 1]
    assert ohmscope.load(grid, close=(0, 0)).summary().graph["nodes"] == 3

    awkward = ["-x", "--", "a,b", 'q"\n\\', "é"]
    ring = ohmscope.load(networkx.cycle_graph(awkward))
    assert set(ring.group(awkward[:4]).members) == set(awkward[:4])
    assert ring.select(2, pin=awkward[1:3]).steps["id"] == awkward[1:3]
    assert ohmscope.load(numpy.ones((3, 3))).group(numpy.array([0, 2])).members == ["0", "2"]


def test_a_node_table_may_be_a_data_frame(weights):
    table = pandas.DataFrame({"code": range(SIZE), "town": list("abcdefghijkl"), "people": numpy.arange(SIZE) * 1.5})
    table.to_csv("nodes.csv", index=False)
    arcs_of(weights).to_csv("arcs.csv", index=False)
    options = {"label": "town", "demand": "people"}
    expected = ohmscope.load("arcs.csv", node_table="nodes.csv", **options).rank()
    for data, nodes, key in [
        ("arcs.csv", table[::-1], {"node_key": "code"}),
        (weights, table.drop(columns="code"), {}),
        (weights, table[::-1].reset_index(drop=True), {}),
        (arcs_of(weights), table.set_index("code"), {}),
    ]:
        found = ohmscope.load(data, node_table=nodes, **options, **key).rank()
        assert (found.nodes["label"], found.nodes["attributes"]) == (
            expected.nodes["label"],
            expected.nodes["attributes"],
        )
        numpy.testing.assert_array_equal(found.nodes["resistance"], expected.nodes["resistance"])


def test_a_selection_from_a_matrix_opens_on_the_same_graph_from_a_file(weights):
    arcs_of(weights).to_csv("arcs.csv", index=False)
    picks = ohmscope.load(scipy.sparse.csr_array(weights)).select(2)
    picks.save(Path("picks.json"))
    group = json.loads(run("group", "arcs.csv", "--selection", "picks.json", "--json"))
    assert group["resistance"] == pytest.approx(picks.value, rel=1e-9)
    assert not any("fingerprints differ" in note for note in group["notes"])


@pytest.mark.filterwarnings("ignore::ohmscope.Warning")
@pytest.mark.parametrize("name", [int, "n{}".format])
def test_odd_rows_far_down_a_frame_are_read_as_those_of_its_file(name):
    ring = [(name(node), name((node + 1) % 500), 0.5 + node) for node in range(500)]
    odd = [(name(-3), name(4), 2.0), (name(4), name(-3), 1.0), (name(5), name(9), 0.0), (name(6), name(9), -1.0)]
    frame = pandas.DataFrame(ring[:400] + odd + ring[400:], columns=["source", "target", "weight"])
    frame.to_csv("arcs.csv", index=False)
    assert fingerprint(frame, skip_negative=True) == fingerprint("arcs.csv", skip_negative=True)
