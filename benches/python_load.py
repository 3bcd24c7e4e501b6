"""Times `ohmscope.load` on a CSR matrix and on the same edge list from a file, in turn.

usage: python benches/python_load.py [ARCS]

Either way the components are found by the first question, so that time is not in it.
It needs SciPy, and the wheel of a release build.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import ohmscope
from scipy.sparse import csr_matrix

TURNS = 5
ARCS_PER_NODE = 10


def seconds_to_load(data: object) -> float:
    start = time.perf_counter()
    graph = ohmscope.load(data)
    seconds = time.perf_counter() - start
    # Freeing it is not part of the time.
    del graph
    return seconds


def compare(what: str, matrix: csr_matrix, file: Path) -> None:
    entries = matrix.tocoo()
    with open(file, "w") as out:
        out.write("source target weight\n")
        arcs = zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist())
        out.writelines(f"{source} {target} {weight}\n" for source, target, weight in arcs)
    turns = [(seconds_to_load(matrix), seconds_to_load(file)) for _ in range(TURNS)]
    ratio = statistics.median(held / read for held, read in turns)
    held, read = (statistics.median(times) for times in zip(*turns))
    print(f"{matrix.nnz:,} arcs, {what}: {ratio:.2f} times the time ({held:.2f} s against {read:.2f} s)", flush=True)


def main() -> None:
    arcs = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000_000
    nodes = arcs // ARCS_PER_NODE
    random = np.random.default_rng(0)
    ends = np.repeat(np.arange(nodes), ARCS_PER_NODE), random.integers(nodes, size=nodes * ARCS_PER_NODE)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "arcs.txt"
        real, counts = 1 + random.random(len(ends[0])), random.integers(1, 100, size=len(ends[0]))
        compare("real weights", csr_matrix((real, ends), shape=(nodes, nodes)), file)
        compare("counts", csr_matrix((counts, ends), shape=(nodes, nodes)), file)


if __name__ == "__main__":
    main()
