#!/usr/bin/env python3
"""Compiles each header alone with clang++.

To parse Eigen once and not for every header, each is precompiled on top of the heaviest one that it includes anyway.
So none gets to see more than its own includes give it.

usage: headers.py FLAG ...
"""
from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include"


@cache
def reached(header: str) -> frozenset[str]:
    """All that the header includes, directly or through others of the project."""
    if not (INCLUDE / header).is_file():
        return frozenset()
    direct = frozenset(re.findall(r"^#include <(.+?)>", (INCLUDE / header).read_text(), re.MULTILINE))
    return direct.union(*map(reached, direct))


def weight(header: str) -> int:
    return sum(50 if name.startswith(("Eigen/", "nlohmann/")) else 1 for name in reached(header))


def precompile(header: str, base: Future[Path] | None, folder: Path) -> Path:
    output = folder / f"{header.replace('/', '-')}.pch"
    on_top = ["-include-pch", str(base.result())] if base else []
    subprocess.run(["clang++", *sys.argv[1:], *on_top, "-fpch-instantiate-templates", "-x", "c++-header",
                    INCLUDE / header, "-o", output], check=True)
    return output


def main() -> int:
    headers = sorted((str(path.relative_to(INCLUDE)) for path in INCLUDE.rglob("*.hpp")), key=weight)
    jobs: dict[str, Future[Path]] = {}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(int(os.environ.get("JOBS", 1))) as pool:
        for header in headers:
            bases = [jobs[other] for other in jobs if other in reached(header)]
            jobs[header] = pool.submit(precompile, header, bases[-1] if bases else None, Path(folder))
    failed = [header for header, job in jobs.items() if job.exception()]
    print(f"{len(jobs) - len(failed)} of {len(jobs)} headers compile alone.", *failed, sep="\n")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
