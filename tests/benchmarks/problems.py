"""The files that the benchmarks make for themselves."""
from __future__ import annotations

import json
import math
import random
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

Row = dict[int, float]


def entries(letter: str, rows: Sequence[Row]) -> list[str]:
    return [f"{letter} {i + 1} {j + 1} {value!r}" for i, row in enumerate(rows) for j, value in row.items() if value]


def vlp(sense: str, rows: Sequence[tuple[Row, str]], columns: Sequence[str], objectives: Sequence[Row],
        dual_cone: Sequence[Row] = ()) -> str:
    a, o, k = entries("a", [row for row, _ in rows]), entries("o", objectives), entries("k", dual_cone)
    header = f"p vlp {sense} {len(rows)} {len(columns)} {len(a)} {len(objectives)} {len(o)}"
    if dual_cone:
        header += f" dualcone {len(dual_cone[0])} {len(k)}"
    i = [f"i {index + 1} {bounds}" for index, (_, bounds) in enumerate(rows)]
    j = [f"j {index + 1} {bounds}" for index, bounds in enumerate(columns)]
    return "\n".join([header, *a, *o, *k, *i, *j, "e", ""])


def as_row(numbers: Sequence[float | str]) -> Row:
    return {j: float(Fraction(number)) for j, number in enumerate(numbers)}


def relaxation(path: Path) -> str:
    """The vectorial relaxation of a .slp or JSON set problem."""
    if path.suffix == ".slp":
        lines = path.read_text().splitlines(keepends=True)
        return "".join(line.replace("p slp", "p vlp") for line in lines if not line.startswith("x"))
    problem = json.loads(path.read_text())
    n, q = len(problem["A"][0]), len(problem["B"][0])
    rows = [(as_row(x + y), f"l {float(Fraction(b))!r}") for x, y, b in zip(problem["A"], problem["B"], problem["b"])]
    return vlp(problem.get("sense", "min"), rows, ["f"] * (n + q), [{n + i: 1.0} for i in range(q)],
               [as_row(row) for row in problem.get("Z", [])])


def paraboloid(side: int) -> str:
    """Minimize (-s, -t, f(s) + f(t)), whose image has side^2 vertices, for any side from 2 to 513.

    f interpolates the square at the multiples of 1/512. It is s - sum g_k / 4^k, where g_k folds g_(k-1) by the tent
    map, so the LP always has 36 rows and 20 columns, and `side` changes only the upper bounds of s and t.
    """
    levels = 9
    rows: list[tuple[Row, str]] = []
    columns: list[str] = []
    height: Row = {}
    for first in (0, levels + 1):
        columns += [f"d 0 {(side - 1) / 2**levels!r}"] + ["l 0"] * levels
        height[first] = 1.0
        for k in range(1, levels + 1):
            rows += [({first + k: 1.0, first + k - 1: -2.0}, "u 0"), ({first + k: 1.0, first + k - 1: 2.0}, "u 2")]
            height[first + k] = -(4.0**-k)
    return vlp("min", rows, columns, [{0: -1.0}, {levels + 1: -1.0}, height])


def objective_columns(path: Path) -> list[str]:
    """Of a .vlp file in which each objective is one column, in the order of the objectives."""
    entries = [line.split() for line in path.read_text().splitlines() if line.startswith("o ")]
    return [entry[2] for entry in sorted(entries, key=lambda entry: int(entry[1]))]


def half_redundant(count: int, dimension: int) -> str:
    """An .ine file. Half of its rows touch a ball, and each of the others is the sum of three of those, or weaker."""
    dice = random.Random(1)
    normals = [[dice.randint(-100, 100) for _ in range(dimension)] for _ in range(count // 2)]
    facets = [[round(10 * math.hypot(*normal)), *normal] for normal in normals]
    sums = [[sum(column) for column in zip(*dice.sample(facets, 3))] for _ in facets]
    rows = facets + [[row[0] + dice.randint(0, 20), *row[1:]] for row in sums]
    dice.shuffle(rows)
    lines = [" ".join(map(str, row)) for row in rows]
    return "\n".join(["H-representation", "begin", f"{len(rows)} {dimension + 1} integer", *lines, "end", ""])


def for_normaliz(path: Path) -> str:
    """The homogeneous cone of an .ine or .ext file."""
    head, body = path.read_text().split("begin")
    count, width, _, *words = body.split("end")[0].split()
    linear = [word for line in head.splitlines() if line.startswith("linearity") for word in line.split()[2:]]
    blocks: dict[str, list[str]] = {}
    for i in range(int(count)):
        row = [Fraction(word) for word in words[i * int(width):(i + 1) * int(width)]]
        scale = math.lcm(*(entry.denominator for entry in row))
        kind = "cone" if path.suffix == ".ext" else "equations" if str(i + 1) in linear else "inequalities"
        blocks.setdefault(kind, []).append(" ".join(str(entry * scale) for entry in row))
    if path.suffix == ".ine":
        blocks["inequalities"].append(" ".join(["1"] + ["0"] * (int(width) - 1)))
    return f"amb_space {width}\n" + "".join(f"{kind} {len(rows)}\n" + "\n".join(rows) + "\n"
                                            for kind, rows in blocks.items())


def packing(objectives: int, rows: int, columns: int) -> str:
    """Dense and seeded. From about seven objectives on, it does not finish."""
    dice = random.Random(1)
    lines: list[Row] = [{j: dice.randint(1, 100) for j in range(columns)} for _ in range(rows + objectives)]
    return vlp("max", [(line, "u 1000") for line in lines[:rows]], ["l 0"] * columns, lines[rows:])


def knapsack(objectives: int, items: int) -> str:
    """An LP file with binary variables, of which about half fit."""
    dice = random.Random(1)
    *values, weight = (" + ".join(f"{dice.randint(1, 100)} x{j}" for j in range(items)) for _ in range(objectives + 1))
    return "\n".join(["Maximize multi-objectives", *(f" value{i}: {own}" for i, own in enumerate(values)), "Subject To",
                      f" weight: {weight} <= {25 * items}", "Binaries", *(f" x{j}" for j in range(items)), "End", ""])
