"""Every command has its method, and every flag its keyword and its type."""

import inspect
import re
import typing
from pathlib import Path

import ohmscope
import pytest
from conftest import run
from ohmscope import _native, _options

# These print for a shell.
NO_METHOD = {"completions", "man"}
# An answer has `save` and both lists of rows, in place of the flags that choose what is printed.
PRINTING = {"help", "version", "json", "csv"}
RENAMED = {"from": "sources", "to": "targets"}


def commands_in_help():
    listing = run("--help").split("Examples:")[1].split("Arguments:")[0]
    return set(re.findall(r"^  (?!ohmscope)([a-z]+) ", listing, re.MULTILINE))


def flags_in_help(command):
    flags = re.findall(r"^  (?:-\w, |    )--([\w-]+)|^  -(\w) <", run(*command.split(), "--help"), re.MULTILINE)
    names = {(long or short).replace("-", "_") for long, short in flags}
    return {RENAMED.get(name, name) for name in names} - PRINTING


def typed_keywords(function):
    """The names of its parameters, and those of the dict that types its `**options`."""
    names = set()
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            names |= set(getattr(_options, re.fullmatch(r"Unpack\[(\w+)\]", parameter.annotation)[1]).__annotations__)
        elif parameter.name != "self":
            assert parameter.annotation is not parameter.empty
            names.add(parameter.name)
    return names


def test_the_methods_are_the_commands():
    methods = {name for name in dir(ohmscope.Graph) if not name.startswith("_")}
    assert methods == commands_in_help() - NO_METHOD - {"generate"} | {"explore"}
    assert all(getattr(ohmscope.Graph, name).__doc__ for name in methods)


@pytest.mark.parametrize("method", [name for name in dir(ohmscope.Graph) if not name.startswith("_")])
def test_each_flag_is_a_keyword_of_its_method_or_of_load(method):
    command = "" if method == "explore" else method
    table = {name: is_for_reading for name, _, _, is_for_reading in _native.keywords_of(command)}
    assert flags_in_help(command) <= set(table)
    expected = {name for name, is_for_reading in table.items() if not is_for_reading}
    if method not in ("matrix", "export"):
        expected.discard("output")
    if method == "flow":
        expected.remove("arcs")
    assert typed_keywords(getattr(ohmscope.Graph, method)) == expected
    assert set(table) - expected - {"output", "arcs"} <= typed_keywords(ohmscope.load)


@pytest.mark.parametrize("method", [name for name in dir(ohmscope.Graph) if not name.startswith("_")])
def test_a_method_passes_on_each_of_its_parameters(method):
    class Recorder:
        def ask(self, *_, **keywords):
            self.keywords = keywords

        run = explore = ask

    recorder, function = Recorder(), getattr(ohmscope.Graph, method)
    parameters = list(inspect.signature(function).parameters.values())[1:]
    given = {it.name: f"value of {it.name}" for it in parameters if it.kind not in (it.VAR_KEYWORD, it.VAR_POSITIONAL)}
    function(ohmscope.Graph(recorder), **given)
    assert {name: value for name, value in recorder.keywords.items() if value is not None} == given


def test_load_and_generate_have_the_flags_of_their_commands():
    assert typed_keywords(ohmscope.load) == flags_in_help("summary") - {"output"} | {"data"}
    models = [name for name in _native.commands() if name.startswith("generate ")]
    assert typed_keywords(ohmscope.generate) == set().union(*map(flags_in_help, models)) - {"output"} | {"model"}


@pytest.mark.parametrize(
    ("choices", "method", "keywords"),
    [
        (_options.Objective, "rank", {"objective": "?"}),
        (_options.Strategy, "select", {"k": 1, "strategy": "?"}),
        (_options.Measure, "matrix", {"measure": "?"}),
        (_options.Order, "matrix", {"order": "?"}),
        (_options.Color, "map", {"color": "?"}),
    ],
)
def test_the_typed_choices_are_the_commands(example, choices, method, keywords):
    with pytest.raises(ohmscope.RequestError) as caught:
        getattr(example, method)(**keywords)
    assert set(str(caught.value).split("use one of ")[1].split(", ")) == set(typing.get_args(choices))


def test_the_package_is_typed_and_has_the_programs_version():
    assert {"py.typed", "_native.pyi"} <= {path.name for path in Path(ohmscope.__file__).parent.iterdir()}
    assert run("--version") == f"ohmscope {ohmscope.__version__}\n"
