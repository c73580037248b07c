"""Measurements on two-stage models, whose phase 1 is the same file without its decisions."""
from __future__ import annotations

import tempfile
from dataclasses import replace
from pathlib import Path

from suite import Case, Suite
from tables import print_head, print_mean, print_row, ratio
from timing import Command


class TwoStageBenchmarks(Suite):
    def stages(self, *options: str) -> None:
        print_head("File", "Phase 1", "MB", "Set problem", "MB", "Vertices", "Ratio", "Verify", "Over the solve")
        solves, checks = [], []
        objectives = [word for name in self.minimize for word in ("--minimize", name)]
        for model in self.model_files("*.lp*"):
            case = Case(model.path, [*objectives, "--decisions", self.decisions])
            with tempfile.TemporaryDirectory() as scratch:
                result = Path(scratch, "result.json")
                first = self.ours(Case(model.path, objectives), *options, "--no-pre-images")
                solve = self.ours(case, *options)
                solve = replace(solve, arguments=[*solve.arguments[:-1], result], product=str(result))
                check = Command("verify", [self.program, "verify", case.path, result, *case.options, "--threads", "1",
                                           "--output", "verdict"], "verdict", lambda _: 0)
                relaxed, whole, verdict = self.compare(first, solve, check)
            print_row(model.name, relaxed, relaxed.megabytes, whole, whole.megabytes, whole.vertices,
                      ratio(whole, relaxed), verdict, ratio(verdict, whole))
            solves.append((whole, relaxed))
            checks.append((verdict, whole))
        print_mean(solves, "the set problem over phase 1")
        print_mean(checks, "verify over the solve")

    def near(self) -> None:
        self.stages("--relative-epsilon", "0.01", "--minimality-gap", "0.01")
