"""Measurements of the solver outside the plain program: on MPI's ranks, and in Python."""
from __future__ import annotations

import os
import shutil
from dataclasses import replace

from suite import Case, Suite
from tables import print_head, print_mean, print_row, ratio
from timing import Command

# It writes the seconds for reading and solving, which leave out the start of the interpreter and NumPy.
SOLVE_IN_PYTHON = """import sys, time, setopt
start = time.perf_counter()
setopt.solve(setopt.read(sys.argv[1]), threads=1)
open("out", "w").write(str(time.perf_counter() - start))"""


class HostBenchmarks(Suite):
    def on_ranks(self, case: Case, count: int) -> Command:
        command = replace(self, program=self.program.with_name("setopt-mpi")).ours(case)
        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        return replace(command, arguments=["mpirun", *as_root, "--oversubscribe", "-n", str(count), *command.arguments])

    def ranks(self) -> None:
        if not shutil.which("mpirun"):
            raise SystemExit("this measurement needs mpirun")
        print_head("File", "One rank", "Two ranks", "Speed-up")
        for case in self.model_files("*.[sv]lp"):
            one, two = self.compare(self.on_ranks(case, 1), self.on_ranks(case, 2))
            print_row(case.name, one, two, ratio(one, two))

    def python(self) -> None:
        if not (self.portable and self.interpreter):
            raise SystemExit("this measurement needs --portable and --interpreter")
        print_head("File", "Portable program", "Python", "Ratio")
        pairs = []
        for case in self.cases(["real"]):
            script = Command("Python", [self.interpreter, "-c", SOLVE_IN_PYTHON, case.path], "out", lambda _: 0,
                             own_seconds=lambda out: float(out.read_text()))
            program, package = self.compare(replace(self, program=self.portable).ours(case), script)
            print_row(case.name, program, package, ratio(package, program))
            pairs.append((package, program))
        print_mean(pairs)
