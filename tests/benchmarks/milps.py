#!/usr/bin/env python3
"""The MILP back ends of a program with HiGHS, in processor seconds: on the corpus, and on a model that needs cuts."""
from __future__ import annotations

import argparse
import random
import tempfile
from pathlib import Path

from tables import print_head, print_row
from timing import Command, compare

BACK_ENDS = ("auto", "built-in", "glpk", "highs")
ROUGH = "--relative-epsilon 0.01"
CASES = ("integer/knapsack-3-20-1", "integer/assignment-3-10-1", "integer/covering-2-11A", "integer/multiknapsack-2-50",
         "integer/mixed-2-40-6", "integer/location-2-16-1",
         f"models/pyomo/sites --minimize cost --minimize c_u_co2_ {ROUGH}",
         f"models/pypsa/grid-48-modular --minimize obj --minimize c3252 {ROUGH}",
         f"models/pypsa/grid-48-committable --minimize obj --minimize c3583 {ROUGH}")


def triangles(count: int) -> str:
    """Two values for each corner, and one corner of each triangle. Rows for the edges alone relax that badly."""
    dice = random.Random(1)
    corners = range(3 * count)
    goals = [f" {name}: " + " + ".join(f"{dice.randint(10, 14)} x{j}" for j in corners) for name in ("first", "second")]
    edges = [f" x{j} + x{j - j % 3 + (j + 1) % 3} <= 1" for j in corners]
    return "\n".join(["Maximize multi-objectives", *goals, "Subject To", *edges, "Binaries",
                      *(f" x{j}" for j in corners), "End", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--limit", type=float, default=60, help="processor seconds for each run")
    given = parser.parse_args()
    print_head("Model", *BACK_ENDS)
    with tempfile.TemporaryDirectory() as scratch:
        weak = Path(scratch, "triangles.lp")
        weak.write_text(triangles(40))
        cases = [(given.corpus.resolve() / f"{words[0]}.lp.gz", words[1:]) for words in map(str.split, CASES)]
        cases.append((weak, []))
        for path, options in cases:
            arguments = [str(given.program.resolve()), "solve", str(path), *options, "--threads=1", "--output=out"]
            commands = [Command(name, [*arguments, "--milp", name], "out", lambda _: 0, by_processor=True)
                        for name in BACK_ENDS]
            print_row(path.name.partition(".")[0], *compare(commands, 1, given.limit))


if __name__ == "__main__":
    main()
