#!/usr/bin/env python3
"""Runs what the manual shows, in a scratch folder that holds examples/problems/.

A ```cpp block is a whole program, and so is compiled and run. In a ```console block, each line that starts with
`$ setopt` is run. All must exit with 0. If an ```output block follows a program, it must be what the program prints.
Links to files must lead somewhere. Each program is compiled alone, against the build's compiled library.

usage: snippets.py BUILD_FOLDER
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
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Program:
    page: Path
    source: str
    output: str | None


def check_program(program: Program, flags: Sequence[str], folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source, executable = Path(scratch, "main.cpp"), Path(scratch, "main")
        source.write_text(f'#line 1 "a program in {program.page.name}"\n{program.source}')
        run([*COMPILER, *flags, source, *LIBRARIES, "-o", executable], folder)
        output = run([executable], folder)
    if program.output is not None and output.split() != program.output.split():
        raise Failure(f"a program in {program.page} prints\n{output}but the page shows\n{program.output}")


def check_page(page: Path, build: Path, folder: Path) -> list[Program]:
    """Checks the links and the commands, and returns the programs."""
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for link in re.findall(r"\]\(([^)#:]+)[)#]", prose):
        if not (page.parent / link).exists():
            raise Failure(f"the link from {page} to {link} leads nowhere")
    found = blocks(page)
    programs = []
    for (language, text), (next_language, next_text) in zip(found, [*found[1:], ("", "")]):
        if language == "console":
            for command in re.findall(r"^\$ (setopt .*)", text.replace("\\\n", " "), re.MULTILINE):
                run(["bash", "-o", "pipefail", "-c", f'PATH="$0:$PATH"; {command}', build], folder)
        elif language == "cpp":
            programs.append(Program(page, text, next_text if next_language == "output" else None))
    return programs


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    flags = (build / "compiled-Release.txt").read_text().replace(";", "\n").splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(ROOT / "examples/problems", folder / "examples/problems")
        try:
            programs = [program for page in pages for program in check_page(page, build, folder)]
            with ThreadPoolExecutor(int(os.environ.get("JOBS", 1))) as pool:
                list(pool.map(lambda program: check_program(program, flags, folder), programs))
        except (Failure, subprocess.TimeoutExpired) as failure:
            print(failure)
            return 1
    print(f"{len(pages)} pages and {len(programs)} programs pass.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
