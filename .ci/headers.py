#!/usr/bin/env python3
"""Compiles each header alone with clang++.

So that Eigen is not parsed each time, a few hubs are precompiled. A header gets a hub only if it includes it anyway.

usage: headers.py FLAG ...
"""
from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include"
HUBS = [f"setopt/{name}.hpp" for name in (
    "vector/detail/integer/solver", "vector/detail/vector_solver", "set/detail/decision", "verify/detail/outcomes",
    "vector/detail/benson/payoff_table", "vector/detail/run", "vector/detail/oracle/interface", "plot/detail/scene",
    "lp/auto", "vector/problem", "polyhedron/polyhedron", "polyhedron/detail/dual_pair", "lp/interface", "core/scalar")]


@cache
def reached(header: str) -> frozenset[str]:
    """All that the header includes, directly or through others of the project."""
    if not (INCLUDE / header).is_file():
        return frozenset()
    direct = frozenset(re.findall(r"^#include <(.+?)>", (INCLUDE / header).read_text(), re.MULTILINE))
    return direct.union(*map(reached, direct))


def compiles(*arguments: str | Path) -> bool:
    return subprocess.run(["clang++", *sys.argv[1:], "-x", "c++-header", *arguments]).returncode == 0


def main() -> int:
    headers = sorted(str(path.relative_to(INCLUDE)) for path in INCLUDE.rglob("*.hpp"))
    headers = [header for header in headers if "highs" not in header or "-DSETOPT_WITH_HIGHS" in sys.argv]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(int(os.environ.get("JOBS", 1))) as pool:
        stored = {hub: Path(folder, f"{index}.pch") for index, hub in enumerate(HUBS)}

        def check(header: str) -> bool:
            hub = max(reached(header).intersection(HUBS), key=lambda name: (len(reached(name)), name), default=None)
            return compiles(*(["-include-pch", str(stored[hub])] if hub else []), "-fsyntax-only", INCLUDE / header)

        if not all(pool.map(lambda hub: compiles("-fpch-instantiate-templates", INCLUDE / hub, "-o", stored[hub]),
                            HUBS)):
            return 1
        passed = list(pool.map(check, headers))
    print(f"{sum(passed)} of {len(passed)} headers compile alone.")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
