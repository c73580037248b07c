#!/usr/bin/env python3
"""A model with integer and continuous variables, beside the loop that users write: ten limits on a second objective.

usage: mixed.py PROGRAM PYTHON FILE NAME [OPTION...]

The options go to `setopt solve`. PYTHON must have highspy. The loop minimizes the file's own objective, and limits the
row or column NAME, with HiGHS's default gap of 0.01 %. Both run on one thread, and are timed by the processor.
"""
from __future__ import annotations

import gzip
import importlib
import json
import sys
from pathlib import Path

from timing import Command, compare

POINTS = 10


def loop(path: Path, name: str) -> None:
    highspy = importlib.import_module("highspy")
    plain = Path(path.name.removesuffix(".gz"))
    plain.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
    highs = highspy.Highs()
    highs.setOptionValue("threads", 1)
    highs.readModel(str(plain))
    model = highs.getLp()
    if name in model.row_names_:
        row = model.row_names_.index(name)
        highs.changeRowBounds(row, -highspy.kHighsInf, highspy.kHighsInf)
        _, columns, values = highs.getRowEntries(row)
    else:
        columns, values = [model.col_names_.index(name)], [1.0]
    first, second = list(model.col_cost_), [0.0] * model.num_col_
    for column, value in zip(columns, values):
        second[column] = value

    def second_at_best(cost: list[float]) -> float:
        highs.changeColsCost(len(cost), list(range(len(cost))), cost)
        highs.run()
        return float(sum(a * b for a, b in zip(second, highs.getSolution().col_value)))

    least, most = second_at_best(second), second_at_best(first)
    highs.addRow(-highspy.kHighsInf, most, len(columns), columns, values)
    points = [most]
    for k in range(1, POINTS):
        highs.changeRowBounds(model.num_row_, -highspy.kHighsInf, most + (least - most) * k / (POINTS - 1))
        points.append(second_at_best(first))
    Path("points").write_text(json.dumps(points))


def main() -> None:
    if len(sys.argv) == 4 and sys.argv[1] == "--loop":
        return loop(Path(sys.argv[2]), sys.argv[3])
    if len(sys.argv) < 5:
        raise SystemExit(__doc__)
    program, python, file, name, *options = sys.argv[1:]
    path = Path(file).resolve()
    arguments = [Path(program).resolve(), "solve", path, *options, "--threads", "1", "--json", "--output", "front"]
    own = Command("setopt", [str(word) for word in arguments], "front",
                  lambda front: len(json.loads(front.read_text())["front"]), by_processor=True)
    peer = Command("loop", [python, Path(__file__).resolve(), "--loop", path, name], "points",
                   lambda points: len(json.loads(points.read_text())), by_processor=True)
    ours, theirs = compare([own, peer], 1, 300)
    print(f"| {path.name} | {ours.vertices} pieces | {ours} | {theirs.vertices} points | {theirs} |")


if __name__ == "__main__":
    main()
