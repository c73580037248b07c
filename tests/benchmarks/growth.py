#!/usr/bin/env python3
"""Times the program on inputs of two sizes, of which the second is ten times the first, and times two stops.

usage: growth.py PROGRAM
"""
from __future__ import annotations

import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

Input = tuple[str, str, list[str]]  # the file's name, its text, and the command


def polygon(size: int) -> Input:
    """Every other row is redundant."""
    rows = "".join(f"{1 + i % 2} {math.cos(math.tau * i / size)} {math.sin(math.tau * i / size)}\n"
                   for i in range(size))
    return "in.ine", f"begin\n{size} 3 real\n{rows}end\n", ["convert", "--reduce"]


def names(size: int) -> Input:
    columns = [f"x{j}" for j in range(size)]
    text = "Minimize\n cost: " + "\n + ".join(columns) + "\nSubject To\n row: x0 + x1 >= 1\nEnd\n"
    return "in.lp", text, ["convert", "--output", "out.slp", "--decisions", ",".join(columns)]


def one_row(size: int) -> Input:
    columns = "".join(f"a 1 {j} 1\no {1 + j % 2} {j} 1\nj {j} d 0 1\n" for j in range(1, 2 * size + 1))
    text = f"p vlp min 1 {2 * size} {2 * size} 2 {2 * size}\ni 1 l 1\n{columns}e\n"
    return "in.vlp", text, ["solve", "--threads", "1", "--decisions", f"1-{size}"]


def two_columns(size: int) -> Input:
    shares = {i: i / (size + 1) for i in range(1, size + 1)}
    rows = "".join(f"a {i} 1 {1 - t}\na {i} 2 {t}\ni {i} l {t * (1 - t)}\n" for i, t in shares.items())
    text = f"p vlp min {size} 2 {2 * size} 2 2\n{rows}o 1 1 1\no 2 2 1\nj 1 l 0\nj 2 l 0\ne\n"
    return "in.vlp", text, ["solve", "--threads", "1"]


def seconds(program: Path, given: Input, status: int = 0) -> float:
    name, text, command = given
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(text)
        start = time.perf_counter()
        run = subprocess.run([str(program), *command, name], cwd=folder, capture_output=True, text=True, check=False)
        if run.returncode != status:
            raise SystemExit(f"{command[0]} ended with status {run.returncode}: {run.stderr}")
        return time.perf_counter() - start


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    program = Path(sys.argv[1]).resolve()
    for family in (polygon, names, one_row, two_columns):
        small, large = (seconds(program, family(size)) for size in (1_000, 10_000))
        print(f"{family.__name__}: {small:.2f} s for 1,000 and {large:.2f} s for 10,000")
    for command in ("solve --time-limit 1", "solve --time-limit 1 --exact"):
        stopped = ("in.vlp", "p vlp min 1 1 0 1000 0\ne\n", command.split())
        print(f"1,000 objectives, {command}: {seconds(program, stopped, 3):.2f} s")


if __name__ == "__main__":
    main()
