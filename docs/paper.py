#!/usr/bin/env python3
"""Redraws the paper's table of sizes and its two figures with ohmscope."""

import argparse
import itertools
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

MODELS = {"Watts-Strogatz": "ws", "Erdős-Rényi": "er", "Scale-free": "sf"}
# Each network's file, as SNAP or KONECT names it, packed or not.
NETWORKS = {
    "email-Eu-core": r"email-eu-core\.txt(\.gz)?",
    "Air traffic control": r"out\.maayan-faa|.*maayan-faa\.tar\.bz2",
    "Wiki-Vote": r"wiki-vote\.txt(\.gz)?",
    "Advogato": r"out\.advogato|.*advogato\.tar\.bz2",
}
MODEL_OPTIONS = ["-k", "6", "--time-limit", "60"]
NETWORK_OPTIONS = ["-k", "50", "--strategy", "greedy,top-degree,min-res,random"]


def run(program: str, *arguments: str | Path) -> str:
    done = subprocess.run([program, *arguments], capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        sys.exit(done.stderr.strip())
    return done.stdout


def find(folder: Path, name: str) -> Path:
    for path in sorted(folder.rglob("*")):
        if path.is_file() and re.fullmatch(NETWORKS[name], path.name, re.IGNORECASE):
            return path
    sys.exit(f"{folder} does not hold {name}; docs/paper.md says where to download it")


def generate(program: str, model: str, folder: Path) -> Path:
    """The model's first seed that is strongly connected, as the paper's graphs are."""
    path = folder / f"{model}.json"
    for seed in itertools.count():
        run(program, "generate", model, "--seed", str(seed), "-o", path)
        if json.loads(path.read_text(encoding="utf-8"))["graph"]["components"] == 1:
            break
    return path


def table_row(name: str, comparison: dict[str, Any]) -> str:
    """The sizes, and then each strategy's group resistance at the largest k."""
    sizes = [f"{comparison['graph'][size]:,}" for size in ("input_nodes", "input_arcs", "nodes", "arcs")]
    last = {curve["strategy"]: curve["resistance"][-1] for curve in comparison["strategies"]}
    values = [last.get(strategy) for strategy in ("optimum", "greedy", "top-degree", "min-res", "random")]
    shown = ["" if value is None else f"{value:.5g}" for value in values]
    return "| " + " | ".join([name, *sizes, str(comparison["k"]), *shown]) + " |"


def two_abreast(charts: list[str]) -> str:
    """One SVG that holds all the charts."""
    sizes = [re.findall(r'(?:width|height)="(\d+)"', chart)[:2] for chart in charts]
    width, height = (max(int(size[axis]) for size in sizes) for axis in (0, 1))
    panels = "".join(
        f'<g transform="translate({place % 2 * width} {place // 2 * height})">\n{chart}</g>\n'
        for place, chart in enumerate(charts)
    )
    frame = f'width="{2 * width}" height="{(len(charts) + 1) // 2 * height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>\n<rect {frame} fill="#fff"/>\n{panels}</svg>\n'


def draw(program: str, graphs: dict[str, Path], options: list[str], figure: Path) -> None:
    """Prints a table row for each graph, and writes their charts as one figure."""
    charts = []
    for name, graph in graphs.items():
        print(table_row(name, json.loads(run(program, "compare", graph, *options, "--json"))), flush=True)
        run(program, "compare", graph, *options, "-o", figure)
        charts.append(figure.read_text(encoding="utf-8").replace(f">{graph.name}<", f">{name}<"))
    figure.write_text(two_abreast(charts), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder that holds the four public networks")
    parser.add_argument("--program", default="ohmscope", help="the ohmscope to run (default: the one on PATH)")
    parser.add_argument("--figures", type=Path, default=Path(__file__).parent, help="where they go (default: docs)")
    arguments = parser.parse_args()
    networks = {name: find(arguments.data, name) for name in NETWORKS}
    arguments.figures.mkdir(parents=True, exist_ok=True)

    print("| network | n | m | n′ | m′ | k | optimum | greedy | top-degree | min-res | random |")
    print("|---|" + "--:|" * 10)
    with tempfile.TemporaryDirectory() as scratch:
        models = {name: generate(arguments.program, model, Path(scratch)) for name, model in MODELS.items()}
        draw(arguments.program, models, MODEL_OPTIONS, arguments.figures / "paper-models.svg")
    draw(arguments.program, networks, NETWORK_OPTIONS, arguments.figures / "paper-networks.svg")


if __name__ == "__main__":
    main()
