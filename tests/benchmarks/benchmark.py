#!/usr/bin/env python3
"""Times the setopt program, and prints a Markdown table for each measurement. Times are in seconds.

  fronts      each .vlp file of --models against both of Bensolve's algorithms, and how far the fronts differ
  cold        each .vlp file of --models, with one objective, against HiGHS's dual simplex method
  entropy     each .vlp file of --models against inner
  sets        the real set problems, and the same with the program given as --baseline, if any
  stages      each two-stage .lp file of --models against its phase 1, and verify against the solve
  near        the same with a relative epsilon and a minimality gap of 0.01
  convert     the hard polyhedra against lrs and Normaliz
  textbook    the defaults against the paper's algorithm on GLPK and cddlib
  peers       the vector solver against the fastest of the peers
  relaxation  a whole set problem, without values, against Bensolve on its relaxation alone
  threads     two threads against one, on the five files that are slowest on one
  ranks       two ranks against one, on each .vlp or .slp file of --models
  python      the package, as installed for --interpreter, against the program given as --portable
  growth      time and memory as the vertices grow tenfold, at a fixed size of the LP
  exact       rationals against doubles
  backends    the tuned back ends against GLPK, and against cddlib
  verify      checking a result against finding it
  projections a metabolic model onto some fluxes, and a power system's near-optimal capacities
  polytopes   the corpus's polytopes: project against convert, and with the volume against Normaliz
  reduce      dropping redundant rows, against cddlib's redcheck
  builds      a build without -march=native against this one
  compiling   the README's first example at -O2, against a file that only includes Eigen

The corpus is a folder with set/, vector/, real/ and hard/, and a table expected.tsv with each file's options.
"""
from __future__ import annotations

import argparse
import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

import problems
from fronts import FrontBenchmarks
from hosts import HostBenchmarks
from models import ModelBenchmarks
from suite import Case, lines_starting
from tables import print_head, print_mean, print_row, ratio
from timing import Command, Timing, run_once
from two_stage import TwoStageBenchmarks

ROOT = Path(__file__).resolve().parents[2]
PEER_FILES = """ex07 ex09 ex10 assignment-3-40 assignment-4-14 assignment-5-10 zonotope-4-70 packing-2-200-400
    packing-3-30-100 packing-4-15-40 packing-6-8-16 entropy-10-12-853-a entropy-10-12-877-a entropy-10-338-3725-a
    entropy-19-376-1917-a entropy-22-22-88-d""".split()
RELAXATION_FILES = "network-2-30-25 network-2-100-100 risk-2-10-100 dense-2-100-300 dense-3-12-120".split()


def twice_at_once(command: Command) -> Command:
    return replace(command, arguments=["sh", "-c", '"$@" & "$@" && wait $!', "sh", *command.arguments])


class Benchmarks(FrontBenchmarks, ModelBenchmarks, HostBenchmarks, TwoStageBenchmarks):
    def textbook(self) -> None:
        print_head("File", "Defaults", "MB", "Textbook", "Ratio")
        pairs = []
        for case in self.cases(["set"]):
            baseline = self.ours(case, "--method", "textbook", "--lp", "glpk", "--enumeration", "cdd")
            fast, slow = self.compare(self.ours(case), baseline)
            print_row(case.name, fast, fast.megabytes, slow, ratio(slow, fast))
            pairs.append((slow, fast))
        print_mean(pairs)

    def peers(self) -> None:
        if not (self.bensolve or self.inner):
            raise SystemExit("this measurement needs --bensolve or --inner")
        print_head("File", "setopt", "MB", "Vertices", "Fastest peer", "Time", "MB", "Vertices", "Ratio")
        pairs = []
        for case in self.cases(["vector"], PEER_FILES):
            ours, theirs, peer = self.against(self.ours(case), self.inners(case) + self.bensolves(case))
            print_row(case.name, ours, ours.megabytes, ours.vertices, peer, theirs, theirs.megabytes, theirs.vertices,
                      ratio(theirs, ours))
            if theirs.finished:
                pairs.append((theirs, ours))
        print_mean(pairs)

    def relaxation(self) -> None:
        if not self.bensolve:
            raise SystemExit("this measurement needs --bensolve")
        print_head("File", "setopt, set problem", "Vertices", "Peer", "Relaxation", "Vertices", "Ratio")
        pairs = []
        for case in self.cases(["set"], RELAXATION_FILES):
            with tempfile.TemporaryDirectory() as scratch:
                relaxed = Case(Path(scratch, "relaxation.vlp"))
                relaxed.path.write_text(problems.relaxation(case.path))
                ours, theirs, peer = self.against(self.ours(case, "--no-values"), self.bensolves(relaxed))
            print_row(case.name, ours, ours.vertices, peer, theirs, theirs.vertices, ratio(ours, theirs))
            if theirs.finished:
                pairs.append((ours, theirs))
        print_mean(pairs, "our time over Bensolve's")

    def threads(self) -> None:
        print_head("File", "One thread", "Two threads", "Ratio", "Ceiling")
        cases = self.cases(["set", "vector", "real", "hard"] if self.only else ["set", "vector"])
        if len(cases) > 5:
            cases.sort(key=lambda case: -run_once(self.ours(case), self.limit).seconds)
        pairs, ceilings = [], []
        for case in cases[:5]:
            one, two, both = self.compare(self.ours(case), self.ours(case, threads=2), twice_at_once(self.ours(case)))
            pairs.append((one, two))
            ceilings.append((one, replace(both, seconds=both.seconds / 2)))
            print_row(case.name, one, two, ratio(one, two), ratio(*ceilings[-1]))
        print_mean(pairs)
        print_mean(ceilings, "the ceiling, which is what two separate solves gain from the second core")

    def growth(self) -> None:
        print_head("Vertices", "Found", "Time", "MB", "Time grows by", "Memory grows by")
        sides = (45, 142, 448)
        with tempfile.TemporaryDirectory() as scratch:
            cases = [Case(Path(scratch, f"paraboloid-{side}.vlp")) for side in sides]
            for side, case in zip(sides, cases):
                case.path.write_text(problems.paraboloid(side))
            timings = self.compare(*map(self.ours, cases))
        for side, before, now in zip(sides, [Timing(0, failed=True), *timings], timings):
            memory = f"{now.megabytes / before.megabytes:.2f}" if before.finished and now.finished else "-"
            print_row(side**2, now.vertices, now, now.megabytes, ratio(now, before), memory)

    def exact(self) -> None:
        print_head("File", "Doubles", "Vertices", "Exact", "Vertices", "Ratio")
        pairs = []
        for case in self.cases(["set", "vector"]):
            doubles, rationals = self.compare(self.ours(case), self.ours(case, "--exact"))
            print_row(case.name, doubles, doubles.vertices, rationals, rationals.vertices, ratio(rationals, doubles))
            pairs.append((rationals, doubles))
        print_mean([pair for pair in pairs if pair[0].finished], "the ratio where the exact run finishes")

    def backends(self) -> None:
        print_head("File", "Defaults", "With GLPK", "Ratio", "With cddlib", "Ratio")
        for case in self.cases(["vector"]):
            tuned, glpk, cdd = self.compare(self.ours(case), self.ours(case, "--lp", "glpk"),
                                            self.ours(case, "--enumeration", "cdd"))
            print_row(case.name, tuned, glpk, ratio(glpk, tuned), cdd, ratio(cdd, tuned))

    def verify(self) -> None:
        print_head("File", "Solve", "Verify", "Ratio")
        for case in self.cases(["set", "vector", "real"] if self.only else ["set", "vector"]):
            with tempfile.TemporaryDirectory() as scratch:
                solve = self.ours(case)
                subprocess.run(solve.arguments, cwd=scratch, check=True, stderr=subprocess.DEVNULL)
                check = Command("verify", [self.program, "verify", case.path, Path(scratch, solve.product),
                                           "--threads", "1", "--output", "verdict"], "verdict", lambda _: 0)
                solving, checking = self.compare(solve, check)
            print_row(case.name, solving, checking, ratio(checking, solving))

    def projections(self) -> None:
        if not self.power_system:
            raise SystemExit("this measurement needs --power-system")
        flux = self.cases(["real"], ["flux-5-iJO1366"])[0].path
        fluxes = problems.objective_columns(flux)
        cases = [Case(flux, ["--onto", ",".join(fluxes[:count])]) for count in (2, 3, 5)]
        cases.append(Case(self.power_system, "--onto 1-6 --within 0.05 --relative-epsilon 0.01".split()))
        print_head("Projection", "Vertices", "Time", "MB", "With the volume")
        for case in cases:
            command: list[str | Path] = [self.program, "project", case.path, *case.options, "--threads", "1"]
            bare, measured = self.compare(
                Command("project", [*command, "--output", "out.ext"], "out.ext", lines_starting("1 ")),
                Command("volume", [*command, "--volume", "--output", "out"], "out", lambda _: 0))
            print_row(case.name, bare.vertices, bare, bare.megabytes, measured)

    def polytopes(self) -> None:
        print_head("File", "Vertices", "convert", "project", "With the volume", "Exactly", "Normaliz's volume")
        for case in self.cases(["polyhedra", "hard"], ["transport-12", "cube12", "cross8", "ccp6", "cyclic16-10"]):
            def ours(command: str, output: str, *options: str, path: Path = case.path) -> Command:
                return Command(command, [self.program, command, path, "--threads", "1", *options, "--output", output],
                               output, lines_starting("1 "))

            with tempfile.TemporaryDirectory() as scratch:
                cone = Path(scratch, "cone.in")
                cone.write_text(problems.for_normaliz(case.path) + "grading\nunit_vector 1\nVolume\n")
                timings = self.compare(
                    ours("convert", "out"), ours("project", "out.ext"), ours("project", "out", "--volume"),
                    ours("project", "out", "--volume", "--exact"),
                    Command("Normaliz", ["normaliz", "-x=1", "--OutputDir=.", cone], "cone.out", lambda _: 0))
            print_row(case.name, timings[1].vertices, *timings)

    def reduce(self) -> None:
        print_head("Rows kept", "setopt", "redcheck", "Ratio")
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "rows.ine")
            path.write_text(problems.half_redundant(1000, 30))
            ours, theirs = self.compare(
                Command("setopt", [self.program, "convert", path, "--reduce", "--output", "out"], "out",
                        lambda out: int(out.read_text().split("begin")[1].split()[0])),
                Command("redcheck", ["sh", "-c", 'redcheck "$0" >out', path], "out", lambda _: 0))
        print_row(ours.vertices, ours, theirs, ratio(theirs, ours))

    def builds(self) -> None:
        if not self.portable:
            raise SystemExit("this measurement needs --portable")
        print_head("File", "This build", "Portable", "Ratio")
        pairs = []
        for case in self.cases(["vector"], PEER_FILES):
            native, portable = self.compare(self.ours(case), replace(self, program=self.portable).ours(case))
            print_row(case.name, native, portable, ratio(portable, native))
            pairs.append((portable, native))
        print_mean(pairs)

    def compiling(self) -> None:
        print_head("Compiler", "Eigen alone", "setopt.hpp", "MB", "Ratio", "setopt::compiled", "Ratio")
        example = (ROOT / "README.md").read_text().split("```cpp\n")[1].split("```")[0]
        texts = ["#include <Eigen/SparseCore>\n", example, "#define SETOPT_COMPILED\n" + example]
        flags = ["-std=c++20", "-O2", f"-I{ROOT}/include", "-I/usr/include/eigen3", "-c", "-o", "out.o"]
        with tempfile.TemporaryDirectory() as scratch:
            files = [Path(scratch, f"{index}.cpp") for index in range(len(texts))]
            for file, text in zip(files, texts):
                file.write_text(text)
            for compiler in filter(shutil.which, ("g++", "clang++")):
                builds = [Command(compiler, [compiler, *flags, file], "out.o", lambda _: 0) for file in files]
                eigen, whole, part = self.compare(*builds)
                print_row(compiler, eigen, whole, whole.megabytes, ratio(whole, eigen), part, ratio(part, eigen))


def existing(name: str) -> Path:
    if not Path(name).exists():
        raise argparse.ArgumentTypeError(f"{name} does not exist")
    return Path(name).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=existing)
    parser.add_argument("measurements", nargs="+",
                        choices=["textbook", "peers", "relaxation", "threads", "growth", "exact", "backends", "verify",
                                 "projections", "polytopes", "reduce", "builds", "compiling", "fronts", "cold",
                                 "entropy", "sets", "convert", "ranks", "python", "stages", "near"])
    parser.add_argument("--corpus", type=existing, metavar="FOLDER")
    parser.add_argument("--bensolve", type=existing, metavar="EXECUTABLE")
    parser.add_argument("--inner", type=existing, metavar="EXECUTABLE")
    parser.add_argument("--portable", type=existing, metavar="EXECUTABLE")
    parser.add_argument("--interpreter", metavar="PYTHON")
    parser.add_argument("--baseline", type=existing, metavar="EXECUTABLE")
    parser.add_argument("--models", type=existing, metavar="FOLDER")
    parser.add_argument("--power-system", type=existing, metavar="FILE", help="its first six columns are capacities")
    parser.add_argument("--decisions", default="now_*", metavar="NAMES", help="of the two-stage models (default now_*)")
    parser.add_argument("--minimize", nargs="+", default=(), metavar="NAME", help="in place of their own objectives")
    parser.add_argument("--only", nargs="+", metavar="PART", help="only the files with one of these in their names")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of (default 3)")
    parser.add_argument("--limit", type=float, default=120, metavar="SECONDS", help="the cut-off (default 120)")
    parser.add_argument("--processor-time", action="store_true",
                        help="time and cut off processes by their user plus system time, as a busy machine needs")
    arguments = vars(parser.parse_args())
    if not shutil.which("time"):
        parser.error("GNU time is missing (on Debian: time)")
    measurements = arguments.pop("measurements")
    for measurement in measurements:
        print(f"\n### {measurement}\n")
        getattr(Benchmarks(**arguments), measurement)()


if __name__ == "__main__":
    main()
