"""What the tests share. They run against the installed wheel, and its `ohmscope` command."""

import json
import math
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy
import ohmscope
import pytest

PROGRAM = str(Path(sysconfig.get_path("scripts")) / "ohmscope")
# A test that has waited for this many seconds is taken to hang.
HANG_SECONDS = 120


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


@pytest.fixture
def example():
    return ohmscope.load("@example")


def run(*words):
    """What the command writes to standard output."""
    done = subprocess.run([PROGRAM, *words], capture_output=True, text=True, check=False, timeout=HANG_SECONDS)
    assert done.returncode == 0, done.stderr
    return done.stdout


def document(*words):
    return json.loads(run(*words, "--json"))


def python(script):
    """What a script prints in an interpreter of its own."""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False, timeout=HANG_SECONDS
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_same(found, expected, path="answer"):
    """Holds a field of an answer to its JSON, to the last bit."""
    if isinstance(expected, list) and expected and all(isinstance(row, dict) for row in expected):
        assert list(found) == list(dict.fromkeys(name for row in expected for name in row)), path
        for name, column in found.items():
            assert_same_column(column, [row.get(name) for row in expected], f"{path}.{name}")
    elif isinstance(expected, list):
        assert_same_column(found, expected, path)
    elif isinstance(expected, dict):
        assert list(found) == list(expected), path
        for name, value in expected.items():
            assert_same(found[name], value, f"{path}.{name}")
    else:
        assert (found, type(found)) == (expected, type(expected)), path


def assert_same_column(found, expected, path):
    assert len(found) == len(expected), path
    if expected and all(value is None or isinstance(value, (int, float)) for value in expected):
        assert isinstance(found, numpy.ndarray), path
        numpy.testing.assert_array_equal(found, [math.nan if it is None else it for it in expected], path)
    else:
        for place, value in enumerate(expected):
            assert_same(found[place], value, f"{path}[{place}]")


def assert_is_document(answer, expected):
    assert set(dir(answer)) == {*expected, "save"}
    for name, value in expected.items():
        assert_same(getattr(answer, name), value, name)


def torus(side):
    """A sparse matrix that takes a while to factor."""
    import scipy.sparse

    ring = scipy.sparse.diags([1.0] * 4, [1, -1, side - 1, 1 - side], shape=(side, side))
    return scipy.sparse.kronsum(ring, ring, format="csr")
