"""Measurements on models that other people wrote."""
from __future__ import annotations

import json
import re
import statistics
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

import problems
from highs import highs_optimum
from suite import Suite
from tables import print_head, print_mean, print_row, ratio
from timing import Command, Timing, run_once


def listed_rows(path: Path) -> int:
    return int(path.read_text().split("begin")[1].split()[0])


class ModelBenchmarks(Suite):
    def cold(self) -> None:
        """Both times leave out the reading of the file."""
        print_head("File", "setopt", "HiGHS", "Ratio", "The optima differ by")
        pairs = []
        for case in self.model_files():
            ours, theirs = [], []
            for _ in range(self.repeats):
                command: list[str | Path] = [self.program, "solve", case.path, "--threads", "1", "--json"]
                result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
                ours.append(result["statistics"]["seconds"])
                optimum, seconds = highs_optimum(case.path)
                theirs.append(seconds)
            pairs.append((Timing(statistics.median(ours)), Timing(statistics.median(theirs))))
            difference = abs(result["image"]["vertices"][0][0] - optimum) / max(1, abs(optimum))
            print_row(case.name, *pairs[-1], ratio(*pairs[-1]), f"{difference:.0e}")
        print_mean(pairs, "our time over HiGHS's")

    def entropy(self) -> None:
        if not self.inner:
            raise SystemExit("this measurement needs --inner")
        print_head("File", "setopt", "MB", "Vertices", "inner", "Vertices", "Ratio")
        pairs = []
        for case in self.model_files():
            ours, theirs = self.compare(self.lean(case), *self.inners(case))
            print_row(case.name, ours, ours.megabytes, ours.vertices, theirs, theirs.vertices, ratio(theirs, ours))
            pairs.append((theirs, ours))
        print_mean([pair for pair in pairs if pair[1].finished], "the ratio where setopt finishes")

    def sets(self) -> None:
        baselines = [replace(self, program=self.baseline)] if self.baseline else []
        print_head("File", "setopt", "MB", "Vertices", *["Baseline", "Ratio"] * len(baselines))
        pairs = []
        for case in self.cases(["real"]) + self.cases(["set"], ["network-2-100-100"]):
            if case.path.suffix == ".slp":
                ours, *others = self.compare(*(suite.ours(case) for suite in [self, *baselines]))
                print_row(case.name, ours, ours.megabytes, ours.vertices,
                          *(cell for theirs in others for cell in (theirs, ratio(theirs, ours))))
                pairs += [(theirs, ours) for theirs in others]
        print_mean(pairs)

    def convert(self) -> None:
        print_head("File", "setopt", "Rows", "lrs", "Normaliz", "Ratio to the faster")
        pairs = []
        for case in self.cases(["hard"]):
            if case.path.suffix not in (".ine", ".ext"):
                continue
            with tempfile.TemporaryDirectory() as scratch:
                # Options after the rows would have lrs only estimate.
                plain, other = Path(scratch, case.path.name), Path(scratch, "cone.in")
                plain.write_text(re.split(r"(?m)^end", case.path.read_text())[0] + "end\n")
                other.write_text(problems.for_normaliz(plain))
                peers = [Command("lrs", ["lrs", plain, "out"], "out", lambda _: 0),
                         Command("Normaliz", ["normaliz", "-x=1", "-s", "--OutputDir=.", other], "cone.out",
                                 lambda _: 0)]
                ours = self.compare(Command("setopt", [self.program, "convert", plain, "--threads", "1", "--output",
                                                       "out"], "out", listed_rows))[0]
                lrs, normaliz = (run_once(peer, self.limit) for peer in self.clocked(peers))
            faster = min(lrs, normaliz, key=lambda timing: (timing.failed, timing.seconds))
            print_row(case.name, ours, ours.vertices, lrs, normaliz, ratio(faster, ours))
            pairs.append((faster, ours))
        print_mean(pairs)
