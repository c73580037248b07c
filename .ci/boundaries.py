#!/usr/bin/env python3
"""Checks that includes follow the layering, and that a path tells whether a header is public."""
from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "include/setopt"
LAYERS = ["core", "lp", "milp", "enumeration", "polyhedron", "vector", "set", "model", "choice", "verify", "plot", "io",
          "mpi"]


def faults_of_header(header: Path) -> Iterator[str]:
    text = header.read_text()
    folders = header.relative_to(LIBRARY).parts[:-1]
    if not folders or folders[0] == "compiled":
        return
    for layer in re.findall(r"^#include <setopt/(\w+)/", text, re.MULTILINE):
        if layer in LAYERS[LAYERS.index(folders[0]) + 1:]:
            yield f"includes {layer}/, which comes later"
    is_public = re.search(r"^namespace setopt(::(io|lp|milp|enumeration|mpi))? \{", text, re.MULTILINE) is not None
    if is_public == ("detail" in folders):
        yield "declares public names in a detail/ folder" if is_public else "belongs in a detail/ folder"


def main() -> int:
    faults = [f"{header} {fault}" for header in sorted(LIBRARY.rglob("*.hpp")) for fault in faults_of_header(header)]
    faults += [f"{source} uses the library's internals" for source in sorted(ROOT.glob("examples/**/*.[ch]pp"))
               if re.search(r"setopt::detail|(?<!:)\bdetail::|/detail/", source.read_text())]
    print(*faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
