#!/usr/bin/env python3
"""Runs what the manual shows, in a scratch folder that holds examples/problems/.

A ```cpp block is a whole program, and so is compiled and run. In a ```console block, each line that starts with
`$ setopt` is run. All must exit with 0. If an ```output block follows a program, it must be what the program prints.
Links to files must lead somewhere. The README's first program is built as a user would, and timed; the others are
compiled as one file, on the precompiled templates.

usage: snippets.py BUILD_FOLDER
"""
from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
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


def build_as_one(programs: Sequence[Program], flags: Sequence[str], folder: Path) -> float:
    """Leaves ./main, whose argument picks a program, and returns the processor time of the build."""
    include = re.compile(r"^#include .*", re.MULTILINE)
    lines = [line for program in programs for line in include.findall(program.source)]
    for index, program in enumerate(programs):
        body = include.sub("", program.source).rstrip().removesuffix("}") + "return 0; }"
        lines += [f"namespace program_{index} {{", f'#line 1 "a program in {program.page.name}"', body, "}"]
    cases = [f'if (std::string(argv[1]) == "{k}") return program_{k}::main();' for k in range(len(programs))]
    (folder / "main.cpp").write_text("\n".join([*lines, "int main(int, char** argv) {", *cases, "}"]))
    run(["time", "-f", "%U %S", "-o", "seconds", *COMPILER, *flags, "main.cpp", *LIBRARIES, "-o", "main"], folder)
    return sum(map(float, (folder / "seconds").read_text().split()))


def check_programs(programs: Sequence[Program], flags: Sequence[str], folder: Path) -> float:
    seconds = build_as_one(programs, flags, folder)
    for index, program in enumerate(programs):
        output = run(["./main", str(index)], folder)
        if program.output is not None and output.split() != program.output.split():
            raise Failure(f"a program in {program.page} prints\n{output}but the page shows\n{program.output}")
    return seconds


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
    precompiled = (build / "precompiled-Release.txt").read_text().replace(";", "\n").splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(ROOT / "examples/problems", folder / "examples/problems")
        try:
            first, *others = [program for page in pages for program in check_page(page, build, folder)]
            check_programs(others, precompiled, folder)
            seconds = check_programs([first], ["-O2"], folder)
        except (Failure, subprocess.TimeoutExpired) as failure:
            print(failure)
            return 1
    print(f"{len(pages)} pages pass. The README's first example compiles in {seconds:.1f} s of processor time.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
