"""Every method gives the command's document, and saves the command's file."""

import re
import shlex
from pathlib import Path

import numpy
import ohmscope
import pandas
import pytest
from conftest import assert_is_document, document, run
from ohmscope import _native

TRIP = {"sources": "Sunwell", "targets": ["Highcairn", "Kingsmere"]}
TRIP_FLAGS = "--from Sunwell --to Highcairn --to Kingsmere"

# A command line without its graph, and the same as the arguments of a method.
CALLS = [
    ("summary", (), {}),
    ("summary --teleport 0.15 --demand population", (), {"teleport": 0.15, "demand": "population"}),
    ("rank", (), {}),
    (
        "rank --objective hitting --where 'population>9000' --top 7",
        (),
        {"objective": "hitting", "where": "population>9000", "top": 7},
    ),
    ("rank --estimate --samples 32 --seed 4", (), {"estimate": True, "samples": 32, "seed": 4}),
    ("pair Sunwell 'Abbot Row'", ("Sunwell", "Abbot Row"), {}),
    ("pair Sunwell Kingsmere Sunwell Sunwell", (), {"pairs": [("Sunwell", "Kingsmere"), ("Sunwell", "Sunwell")]}),
    (f"flow {TRIP_FLAGS} --give-up 0", (), {**TRIP, "give_up": 0}),
    (
        f"flow {TRIP_FLAGS} --give-up 0.2 --direct --routes 2 --top 9",
        (),
        {**TRIP, "give_up": 0.2, "direct": True, "routes": 2, "top": 9},
    ),
    ("near Sunwell", ("Sunwell",), {}),
    ("communities --resolution 2", (), {"resolution": 2}),
    ("select -k 4", (4,), {}),
    (
        "select -k 3 --strategy random --seed 5 --pin Sunwell --exclude Kingsmere,Highcairn",
        (3,),
        {"strategy": "random", "seed": 5, "pin": "Sunwell", "exclude": ["Kingsmere", "Highcairn"]},
    ),
    ("group Sunwell Kingsmere --voltage Highcairn", (("Sunwell", "Kingsmere"),), {"voltage": "Highcairn"}),
    ("absorb region=Crownlands Sunwell", (["region=Crownlands", "Sunwell"],), {}),
    ("arcs", (), {}),
    (
        "whatif --close Kingsmere --cut Sunwell 'Ember Wells'",
        (),
        {"close": "Kingsmere", "cut": ("Sunwell", "Ember Wells")},
    ),
    (f"whatif --add Sunwell Highcairn 2 {TRIP_FLAGS}", (), {"add": [("Sunwell", "Highcairn", 2)], **TRIP}),
    ("compare -k 3 --strategy greedy,random", (3,), {"strategy": ["greedy", "random"]}),
    ("matrix", (), {}),
    ("matrix --measure hitting --nodes Sunwell,Kingsmere", ("hitting",), {"nodes": ["Sunwell", "Kingsmere"]}),
    ("map", (), {}),
    (f"map --by current {TRIP_FLAGS} --give-up 0.1", (), {"by": "current", **TRIP, "give_up": 0.1}),
]


def words_of(line):
    command, *flags = shlex.split(line)
    return [command, "@example", *flags]


@pytest.mark.parametrize(("line", "arguments", "keywords"), CALLS, ids=[call[0] for call in CALLS])
def test_a_method_gives_the_commands_document(example, line, arguments, keywords):
    words = words_of(line)
    answer = getattr(example, words[0])(*arguments, **keywords)
    assert_is_document(answer, document(*words))
    for extension in ("json", "csv", "txt"):
        answer.save(f"ours.{extension}")
        run(*words, "-o", f"theirs.{extension}")
        assert Path(f"ours.{extension}").read_bytes() == Path(f"theirs.{extension}").read_bytes()
    shown = repr(answer)
    assert 2 <= len(shown.split("\n")) <= 61
    assert not re.search(r"--[a-z]|`ohmscope", shown)


def test_every_command_with_a_document_is_among_the_calls():
    others = {"export", "completions", "man"}
    commands = {name for name in _native.commands() if not name.startswith("generate")}
    assert {call[0].split()[0] for call in CALLS} == commands - others


@pytest.mark.parametrize(
    ("line", "keywords"),
    [
        ("ws --neighbors 3 --rewire 0.2", {"neighbors": 3, "rewire": 0.2}),
        ("er -n 20 -p 0.3 --seed 2", {"nodes": 20, "probability": 0.3, "seed": 2}),
        ("sf -m 400 --alpha-in 0.2", {"arcs": 400, "alpha_in": 0.2}),
    ],
)
def test_generate_gives_the_commands_graph(line, keywords):
    answer = ohmscope.generate(line.split()[0], **keywords)
    assert_is_document(answer, document("generate", *line.split()))
    assert ohmscope.load(answer.edges).summary().graph["fingerprint"] == answer.graph["fingerprint"]


def test_pictures_and_graph_files_are_the_commands(example):
    example.export("ours.gexf", resolution=2)
    example.matrix("affinity", output="ours.png")
    example.map(by="region").save("ours.svg")
    example.matrix().save("ours.npy")
    for line, extension in [
        ("export --resolution 2", "gexf"),
        ("matrix --measure affinity", "png"),
        ("map --by region", "svg"),
        ("matrix", "npy"),
    ]:
        run(*words_of(line), "-o", f"theirs.{extension}")
        assert Path(f"ours.{extension}").read_bytes() == Path(f"theirs.{extension}").read_bytes()


def test_a_selection_opens_in_the_commands_and_in_the_methods(example):
    hubs = example.select(3, objective="hitting", teleport=0.1)
    hubs.save("hubs.json")
    expected = document("group", "@example", "--selection", "hubs.json")
    assert expected["graph"]["options"]["teleport"] == 0.1
    assert set(expected["members"]) == set(hubs.steps["id"])
    assert_is_document(example.group(selection=hubs), expected)
    assert_is_document(example.group(selection=Path("hubs.json")), expected)
    expected = document("whatif", "@example", "--selection", "hubs.json", "--close", "Sunwell")
    assert_is_document(example.whatif(selection=hubs, close="Sunwell"), expected)


def test_the_keywords_of_load_hold_until_a_method_gives_its_own():
    graph = ohmscope.load("@example", teleport=0.2, close="Sunwell")
    closed = ["summary", "@example", "--close", "Sunwell"]
    assert_is_document(graph.summary(), document(*closed, "--teleport", "0.2"))
    assert_is_document(graph.summary(teleport=None), document(*closed))
    both = document(*closed, "--teleport", "0.3", "--close", "Kingsmere")
    assert_is_document(graph.summary(teleport=0.3, close="Kingsmere"), both)
    change = graph.whatif(close="Kingsmere")
    assert (change.before["nodes"], change.after["nodes"]) == (143, 142)


def test_columns_suit_pandas_and_numpy(example):
    ranking = pandas.DataFrame(example.rank().nodes)
    assert (len(ranking), ranking["id"][0], ranking["rank"].dtype) == (144, "Kingsmere", numpy.int64)
    assert example.matrix().rows.shape == (144, 144)
    assert numpy.isnan(example.select(2).steps["gain"][0])
    leaks = example.flow("Sunwell", "Highcairn", give_up=0).leaks
    assert (leaks, len(leaks["effect"])) == ({}, 0)
    with pytest.raises(AttributeError, match="its fields are .*kemeny"):
        _ = example.summary().kemney


def test_a_matrix_of_several_blocks_is_put_together():
    size = 2400
    ring = {"source": numpy.arange(size), "target": (numpy.arange(size) + 1) % size}
    ahead = (numpy.arange(size)[None, :] - numpy.arange(size)[:, None]) % size
    numpy.testing.assert_allclose(ohmscope.load(ring).matrix("hitting").rows, ahead, rtol=1e-9)
