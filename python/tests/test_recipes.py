"""Runs the code on the manual's page for Python, and checks what it finds."""

from pathlib import Path

import numpy
import pandas
import pytest
from conftest import document

PAGE = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")


def recipe(heading):
    """The variables that the code under this heading leaves behind."""
    code = PAGE.split(f"# {heading}\n")[1].split("```python\n")[1].split("```")[0]
    variables = {}
    exec(code, variables)  # noqa: S102
    return variables


def test_each_block_of_code_has_a_test():
    assert PAGE.count("```python") == 4


def test_the_first_steps():
    hubs = recipe("Python")["hubs"]
    assert set(document("group", "@example", "--selection", "hubs.json")["members"]) == set(hubs.steps["id"])


def test_the_fates_of_cells_are_the_gamblers_ruin():
    fates = recipe("The fates of cells")["fates"]
    for cell in (1, 2, 10):
        expected = (1 - (2 / 3) ** cell) / (1 - (2 / 3) ** 19)
        assert fates.loc[str(cell), "fate=Beta"] == pytest.approx(expected, rel=1e-9)


def test_the_current_map_is_kirchhoffs():
    found = recipe("A current map")
    a, b, conductance = found["a"], found["b"], found["in_series"]
    size = found["current"].size
    weights = numpy.zeros((size, size))
    weights[a, b] = weights[b, a] = conductance
    laplacian = numpy.diag(weights.sum(1)) - weights
    inflow = numpy.zeros(size)
    inflow[[0, 39]] = 1, -1
    voltage = numpy.linalg.solve(laplacian + 1 / size, inflow)
    through = (numpy.abs(weights * (voltage[:, None] - voltage)).sum(1) + numpy.abs(inflow)) / 2
    numpy.testing.assert_allclose(found["current"].ravel(), through, atol=1e-8)


def test_a_graph_from_parquet_is_that_of_the_same_csv():
    stops = [f"stop {number}" for number in range(9)]
    rows = [(stops[at], stops[(at + step) % 9], 10 * at + step) for at in range(9) for step in (1, 4)]
    trips = pandas.DataFrame(rows, columns=["start", "end", "riders"]).assign(day=pandas.Timestamp("2025-05-01"))
    trips.to_parquet("trips.parquet")
    trips.to_csv("trips.csv", index=False)
    depots = recipe("A graph from Parquet")["depots"]
    flags = "-k 3 --objective hitting --source start --target end --weight riders"
    expected = document("select", "trips.csv", *flags.split())
    assert (depots.graph["fingerprint"], depots.value) == (expected["graph"]["fingerprint"], expected["value"])
    assert Path("depots.png").read_bytes().startswith(b"\x89PNG")
