"""One LP of a .vlp file, solved by the HiGHS inside SciPy."""
from __future__ import annotations

import importlib
import math
import time
from pathlib import Path

Limits = tuple[float, float]


def limits(kind: str, *words: str) -> Limits:
    numbers = [float(word) for word in words]
    return numbers[0] if kind in "lds" else -math.inf, numbers[-1] if kind in "uds" else math.inf


def highs_optimum(path: Path) -> tuple[float, float]:
    """The minimum of the only objective, and the seconds that the dual simplex method took."""
    optimize, sparse = (importlib.import_module(f"scipy.{part}") for part in ("optimize", "sparse"))
    lines = [line.split() for line in path.read_text().splitlines()]
    m, n = next((int(line[3]), int(line[4])) for line in lines if line[0] == "p")
    bounds: dict[str, list[Limits]] = {"i": [(-math.inf, math.inf)] * m, "j": [(0, 0)] * n}
    matrix, cost = sparse.lil_matrix((m, n)), [0.0] * n
    for tag, *words in lines:
        if tag in bounds:
            bounds[tag][int(words[0]) - 1] = limits(*words[1:])
        elif tag == "a":
            matrix[int(words[0]) - 1, int(words[1]) - 1] = float(words[2])
        elif tag == "o":
            cost[int(words[1]) - 1] = float(words[2])
    matrix, rows = matrix.tocsr(), bounds["i"]
    equal = [i for i, (lower, upper) in enumerate(rows) if lower == upper]
    below = [i for i, (lower, upper) in enumerate(rows) if lower < upper < math.inf]
    above = [i for i, (lower, upper) in enumerate(rows) if -math.inf < lower < upper]
    parts = (sparse.vstack([matrix[below], -matrix[above]]), [rows[i][1] for i in below] + [-rows[i][0] for i in above],
             matrix[equal], [rows[i][0] for i in equal])
    start = time.perf_counter()
    answer = optimize.linprog(cost, *parts, bounds=bounds["j"], method="highs-ds")
    return answer.fun, time.perf_counter() - start
