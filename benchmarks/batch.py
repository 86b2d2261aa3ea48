"""The command line on a stream: two processes beside one, and memory."""

import filecmp
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import circlegraphs as cg
from benchmarks.harness import Row, agree, best_time, peak_megabytes

PROGRAM = [sys.executable, "-m", "circlegraphs"]
CENSUS = "`geng 9 \\| circlegraphs recognize -`"


def recognize(geng: str, jobs: int, output: Path) -> None:
    """Pipe the graphs on 9 vertices through the command, into a file."""
    graphs = subprocess.Popen([geng, "-q", "9"], stdout=subprocess.PIPE)
    with graphs, output.open("wb") as file:
        command = [*PROGRAM, "recognize", "-", "--jobs", str(jobs)]
        subprocess.run(command, stdin=graphs.stdout, stdout=file, check=True)


def census_row(folder: Path) -> Row:
    """Time the census with two processes and with one, and check both."""
    geng = shutil.which("geng") or shutil.which("nauty-geng")
    if geng is None:
        return Row(CENSUS, None, result="not run: nauty's geng is missing")
    one, two = folder / "one", folder / "two"
    one_time, _ = best_time(partial(recognize, geng, 1, one), runs=1)
    before = os.times().children_user
    two_time, _ = best_time(partial(recognize, geng, 2, two), runs=1)
    cores = (os.times().children_user - before) / two_time  # well under 2 on a busy machine
    agree(CENSUS, filecmp.cmp(one, two, shallow=False), True)
    with two.open() as lines:
        verdicts = [": circle graph" in line for line in lines]
    agree(CENSUS, (len(verdicts), sum(verdicts)), (274_668, 127_954))  # OEIS A000088, A156809
    speedup = f"{one_time / two_time:.2f} times as fast, on {cores:.2f} cores"
    return Row(f"{CENSUS} with `--jobs 2`", two_time, "`--jobs 1`", one_time, speedup)


def stream_megabytes(folder: Path, words: int, jobs: int) -> float:
    """The peak memory of the main process while it counts a stream of words.

    The words are long enough for a few thousand of them to load Numba, which is a fixed cost.
    """
    path = folder / "words.dow"
    path.write_text((" ".join(map(str, cg.random_diagram(20, seed=0).to_word())) + "\n") * words)
    arguments = ["count", str(path), "--jobs", str(jobs)]
    return peak_megabytes(
        "import contextlib, circlegraphs.cli\n"
        f"with contextlib.redirect_stdout(open({os.devnull!r}, 'w')):\n"
        f"    assert not circlegraphs.cli.program.main({arguments!r}, standalone_mode=False)"
    )


def rows() -> Iterator[Row]:
    """Yield the rows of the table."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for jobs in (1, 2):
            short, long = (stream_megabytes(folder, words, jobs) for words in (5_000, 50_000))
            work = f"Peak memory of `count --jobs {jobs}` on 50,000 words"
            yield Row(work, None, "5,000 words", None, f"{long:.0f} MB beside {short:.0f} MB")
        yield census_row(folder)
