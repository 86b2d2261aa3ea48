"""Fixed costs: one call in a census, a command's start, and compiling after an install."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import igraph

import circlegraphs as cg
from benchmarks.harness import Row, agree, best_time, cost

PENTAGON = Path(__file__).parent.parent / "examples" / "pentagon.txt"
BIG_JOB = (
    "import circlegraphs as cg, numpy as np\n"
    "chords = np.random.default_rng(0).permutation(100_000).reshape(-1, 2)\n"
    "print(cg.maximum_planar_matchings(cg.ChordModel(chords)).count)"
)


def census(m: int, calls: int = 20_000) -> Row:
    """Our time starts from the list of chords. igraph is handed the finished graph."""
    work = f"Weight and count, {m} chords, one call of many"
    models = [cg.random_diagram(m, seed) for seed in range(calls)]
    chord_lists = [model.chords for model in models]
    graphs = [igraph.Graph(m, list(cg.CircleGraph(model).to_networkx().edges)) for model in models]

    def ours() -> list[tuple[object, int]]:
        solved = (cg.maximum_planar_matchings(cg.ChordModel(chords)) for chords in chord_lists)
        return [(found.weight, found.count) for found in solved]

    def theirs() -> list[tuple[int, int]]:
        listed = (graph.largest_independent_vertex_sets() for graph in graphs)
        return [(len(optima[0]), len(optima)) for optima in listed]

    (our_time, answers), (their_time, expected) = best_time(ours), best_time(theirs)
    agree(work, answers, expected)
    return Row(work, our_time / calls, "igraph, from the finished graph", their_time / calls)


def python(*arguments: object, **variables: str) -> bytes:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, env=os.environ | variables)


def cold_command() -> Row:
    """Time a whole small job beside a bare import, both with their bytecode cached."""
    work = "`circlegraphs count` on 5 chords, start to finish"
    with tempfile.TemporaryDirectory() as cache:
        run = partial(python, PYTHONPYCACHEPREFIX=cache, PYTHONDONTWRITEBYTECODE="")
        ours, output = best_time(partial(run, "-m", "circlegraphs", "count", PENTAGON), runs=10)
        bare, _ = best_time(partial(run, "-c", "import click"), runs=10)
    agree(work, output.splitlines()[2].split(), [b"count", b"5"])
    return cost(work, ours, "Python importing click", bare)


def first_big_job() -> Row:
    work = "A new process that counts 50,000 chords, the first time after an install"
    with tempfile.TemporaryDirectory() as cache:
        job = partial(python, "-c", BIG_JOB, NUMBA_CACHE_DIR=cache)
        (first, count), (later, again) = best_time(job, runs=1), best_time(job)
    agree(work, count, again)
    return cost(work, first, "every later time", later)


def rows() -> Iterator[Row]:
    """Yield the rows of the table."""
    yield census(10)
    yield cold_command()
    yield first_big_job()
