#!/usr/bin/env python3
"""Large models, which setopt decomposes. The options go to setopt.

usage: large.py PROGRAM highs PYTHON FILE [OPTION...]   beside the faster of HiGHS's simplex and interior point methods
       large.py PROGRAM scenarios FILE...               time and memory to 1 %, from each file to the next
       large.py PROGRAM workers FILE [OPTION...]        two threads, and two ranks, against one

PYTHON must have highspy. HiGHS solves one LP, for the file's first objective. With --within and --onto, setopt
projects, and HiGHS goes on to the least and the largest value of each of those columns. Its time leaves out the reading
of the file.
"""
from __future__ import annotations

import gzip
import importlib
import json
import re
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from tables import print_head, print_row, ratio
from timing import Command, Timing, run_once

LIMIT = 900


def time_highs(path: Path, method: str, options: Sequence[str]) -> None:
    highspy = importlib.import_module("highspy")
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    first_objective = r"(?s)(Minimize) multi-objectives(\s+\w+:[^:]*?)\s+\w+:.*?(\nSubject To)"
    Path("one.lp").write_text(re.sub(first_objective, r"\1\2\3", text, count=1))
    highs = highspy.Highs()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("solver", method)
    highs.readModel("one.lp")
    start = time.process_time()
    highs.run()
    if "--within" in options:
        within, onto = (options[options.index(name) + 1] for name in ("--within", "--onto"))
        model, optimum = highs.getLp(), highs.getObjectiveValue()
        columns = list(range(model.num_col_))
        highs.addRow(-highspy.kHighsInf, optimum + float(within) * abs(optimum), len(columns), columns, model.col_cost_)
        for column in map(model.col_names_.index, onto.split(",")):
            for sign in (1.0, -1.0):
                highs.changeColsCost(len(columns), columns, [sign * (j == column) for j in columns])
                highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        Path("seconds").write_text(str(time.process_time() - start))


def ours(start: Sequence[str | Path], file: str, options: Sequence[str], threads: int = 1,
         wall: bool = False) -> Timing:
    """By the processor, unless it is by the wall clock."""
    kind, key = ("project", "polyhedron") if "--onto" in options else ("solve", "image")
    arguments = [*start, kind, Path(file).resolve(), *options, "--threads", str(threads), "--json", "--output", "out"]
    command = Command("setopt", arguments, "out", lambda out: len(json.loads(out.read_text())[key]["vertices"]),
                      by_processor=not wall)
    return run_once(command, LIMIT, count=True)


def beside_highs(program: Path, python: str, file: str, *options: str) -> None:
    own, best = ours([program], file, options), Timing(LIMIT, cut_off=True)
    for method in ("ipm", "simplex"):
        arguments = [python, str(Path(__file__).resolve()), "--highs", str(Path(file).resolve()), method, *options]
        peer = Command("HiGHS", arguments, "seconds", lambda _: 0, lambda out: float(out.read_text()), True)
        theirs = run_once(peer, best.seconds)
        best = theirs if theirs.finished else best
    print_head("File", "setopt", "MB", "Vertices", "HiGHS", "Ratio")
    print_row(Path(file).name, own, own.megabytes, own.vertices, best, ratio(own, best))


def scenarios(program: Path, *files: str) -> None:
    print_head("File", "Time", "MB", "Vertices", "Time grows by", "Memory grows by")
    before: Timing | None = None
    for file in files:
        now = ours([program], file, ["--relative-epsilon", "0.01", "--no-pre-images"])
        growth = [ratio(now, before), f"{now.megabytes / before.megabytes:.1f}"] if before else ["", ""]
        print_row(Path(file).name, now, now.megabytes, now.vertices, *growth)
        before = now if now.finished else None


def workers(program: Path, file: str, *options: str) -> None:
    mpi: list[str | Path] = ["mpirun", "--bind-to", "none", "-n", "2", program.with_name("setopt-mpi")]
    one, two = (ours([program], file, options, threads, wall=True) for threads in (1, 2))
    ranks = ours(mpi, file, options, wall=True)
    print_head("File", "One thread", "Two threads", "Speed-up", "Two ranks", "Speed-up")
    print_row(Path(file).name, one, two, ratio(one, two), ranks, ratio(one, ranks))


def main() -> None:
    if len(sys.argv) < 4:
        raise SystemExit(__doc__)
    program, measurement, *rest = sys.argv[1:]
    if program == "--highs":
        time_highs(Path(measurement), rest[0], rest[1:])
    elif measurement == "highs":
        beside_highs(Path(program).resolve(), *rest)
    elif measurement == "scenarios":
        scenarios(Path(program).resolve(), *rest)
    elif measurement == "workers":
        workers(Path(program).resolve(), *rest)
    else:
        raise SystemExit(__doc__)


if __name__ == "__main__":
    main()
