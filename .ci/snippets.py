#!/usr/bin/env python3
"""Runs what the manual shows, in a scratch folder that holds examples/problems/.

A ```cpp block is a whole program, and so is compiled and run. In a ```console block, each line that starts with
`$ setopt` is run. All must exit with 0. If an ```output block follows a program, it must be what the program prints.
Links to files must lead somewhere. The README's first program is built as a user would, and timed; the others share
the precompiled templates.

usage: snippets.py BUILD_FOLDER [PAGE ...]
"""
from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMPILER = ["g++", "-std=c++20", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{ROOT}/include",
            "-isystem", "/usr/include/eigen3"]
LIBRARIES = ["-lglpk", "-lcddgmp", "-lgmpxx", "-lgmp", "-pthread"]


class Failure(Exception):
    pass


def blocks(page: Path) -> list[tuple[str, str]]:
    """The language and the text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def run(command: Sequence[str | Path], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    if done.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} exits with {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def run_program(source: str, expected: str | None, flags: Sequence[str], folder: Path) -> float:
    """Returns the processor time of the build."""
    (folder / "main.cpp").write_text(source)
    run(["time", "-f", "%U %S", "-o", "seconds", *COMPILER, *flags, "main.cpp", *LIBRARIES, "-o", "main"], folder)
    output = run(["./main"], folder)
    if expected is not None and output.split() != expected.split():
        raise Failure(f"a program prints\n{output}but the page shows\n{expected}")
    return sum(map(float, (folder / "seconds").read_text().split()))


def check_blocks(page: Path, build: Path, folder: Path) -> None:
    precompiled = (build / "precompiled-Release.txt").read_text().replace(";", "\n").splitlines()
    as_a_user = page.name == "README.md"
    found = blocks(page)
    for (language, text), (next_language, next_text) in zip(found, [*found[1:], ("", "")]):
        if language == "console":
            for command in re.findall(r"^\$ (setopt .*)", text.replace("\\\n", " "), re.MULTILINE):
                run(["bash", "-o", "pipefail", "-c", f'PATH="$0:$PATH"; {command}', build], folder)
        elif language == "cpp":
            expected = next_text if next_language == "output" else None
            seconds = run_program(text, expected, ["-O2"] if as_a_user else precompiled, folder)
            if as_a_user:
                print(f"The README's first example compiles in {seconds:.1f} s of processor time.")
            as_a_user = False


def check_page(page: Path, build: Path) -> bool:
    try:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
        for link in re.findall(r"\]\(([^)#:]+)[)#]", prose):
            if not (page.parent / link).exists():
                raise Failure(f"the link to {link} leads nowhere")
        with tempfile.TemporaryDirectory() as scratch:
            shutil.copytree(ROOT / "examples/problems", Path(scratch, "examples/problems"))
            check_blocks(page, build, Path(scratch))
    except (Failure, subprocess.TimeoutExpired) as failure:
        print(f"{page}: {failure}")
        return False
    return True


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    pages = [Path(name) for name in sys.argv[2:]] or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    with ThreadPoolExecutor(int(os.environ.get("JOBS", 1))) as pool:
        passed = list(pool.map(lambda page: check_page(page, build), pages))
    print(f"{sum(passed)} of {len(passed)} pages pass.")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
