#!/usr/bin/env python3
"""Whole fronts of integer models, beside other programs that take a file and print one line for each point.

A peer ends its standard error with its own time, as in "1.5 s", so that the start of an interpreter does not count.
"""
from __future__ import annotations

import argparse
import json
import statistics
from pathlib import Path

from timing import Command, compare


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--peer", action="append", default=[], help="a shell command, to which the file is added")
    parser.add_argument("--limit", type=float, default=60, help="processor seconds for each run")
    parser.add_argument("--repeats", type=int, default=1)
    given = parser.parse_args()
    ratios = []
    print("| File | Points | setopt |", *(f"{peer} |" for peer in given.peer), "Ratio |")
    for path in (Path(file).resolve() for file in given.files):
        arguments = [given.program.resolve(), "solve", path, "--threads", "1", "--json", "--output", "front.json"]
        own = Command("setopt", arguments, "front.json", lambda file: len(json.loads(file.read_text())["front"]),
                      by_processor=True)
        peers = [Command(peer, ["sh", "-c", f'{peer} "$0" > points 2> log', path], "points",
                         lambda file: len(file.read_text().splitlines()),
                         lambda file: float(file.with_name("log").read_text().split()[-2]), by_processor=True)
                 for peer in given.peer]
        ours, *theirs = compare([own, *peers], given.repeats, given.limit)
        best = min((timing for timing in theirs if not timing.failed), key=lambda timing: timing.seconds, default=None)
        ratio = ""
        if best and ours.finished:
            ratios.append(best.seconds / ours.seconds)
            ratio = f"{'> ' if best.cut_off else ''}{ratios[-1]:.3g}"
            if best.finished and best.vertices != ours.vertices:
                ratio += f", but {best.vertices} points"
        print(f"| {path.name} | {ours.vertices} | {ours} |", *(f"{timing} |" for timing in theirs), f"{ratio} |")
    if ratios:
        print(f"Geometric mean of {len(ratios)} ratios: at least {statistics.geometric_mean(ratios):.3g}")


if __name__ == "__main__":
    main()
