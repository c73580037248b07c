"""Whole fronts against both of Bensolve's algorithms: the times, and whether the answers agree."""
from __future__ import annotations

import importlib
import json
import math
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from suite import Case, Suite
from tables import print_head, print_mean, print_row, ratio
from timing import Timing

AGREEMENT = 1e-6  # the largest distance at which two fronts count as the same

Points = list[list[float]]


@dataclass(frozen=True)
class Front:
    """An image under the orthant, negated for `max`: its vertices, and the non-negative normals of its facets."""

    vertices: Points
    normals: Points


def oriented(case: Case, vertices: Points, normals: Points) -> Front:
    with case.path.open() as lines:
        sign = -1 if next(line for line in lines if line.startswith("p ")).split()[2] == "max" else 1
    return Front([[sign * y for y in vertex] for vertex in vertices], [[abs(w) for w in normal] for normal in normals])


def our_front(case: Case, folder: Path) -> Front:
    image = json.loads((folder / "result.json").read_text()).get("image") or {}
    return oriented(case, image.get("vertices", []), [facet[:-1] for facet in image.get("facets", [])])


def bensolve_front(case: Case, folder: Path) -> Front:
    """A vertex of the dual image holds all but the last entry of a normal, whose entries add up to 1."""
    primal, dual = ([[float(word) for word in line.split()[1:]]
                     for line in (folder / f"out_img_{side}.sol").read_text().splitlines() if line.startswith("1 ")]
                    for side in "pd")
    return oriented(case, primal, [[*vertex[:-1], 1 - sum(abs(w) for w in vertex[:-1])] for vertex in dual])


def distance(ours: Front, theirs: Front) -> float:
    """The largest difference of a weighted sum's optima, over the normals of both.

    Each objective is measured in its range over our vertices, or where it has none, in its size, at least 1.
    """
    if not (ours.vertices and theirs.vertices):
        return math.inf if ours.vertices or theirs.vertices else 0
    units: list[float] = [max(column) - min(column) or max(1, abs(column[0]))
                          for column in zip(*ours.vertices)]
    first, second = (importlib.import_module("numpy").array(front.vertices) for front in (ours, theirs))
    return max(abs(float((first @ weights).min() - (second @ weights).min()))
               / sum(weight * unit for weight, unit in zip(weights, units))
               for weights in ours.normals + theirs.normals)


@dataclass(frozen=True)
class Race:
    ours: Timing
    theirs: Timing
    distance: float | None  # if both finished

    @property
    def cells(self) -> list[object]:
        return [self.theirs, self.theirs.vertices, "-" if self.distance is None else f"{self.distance:.0e}",
                ratio(self.theirs, self.ours)]


def print_summary(rival: str, races: Sequence[Race]) -> None:
    ends = [(race.ours.finished, race.theirs.finished) for race in races]
    print(f"\nAgainst {rival}, of {len(races)} files: both finish {ends.count((True, True))}, only setopt "
          f"{ends.count((True, False))}, only Bensolve {ends.count((False, True))}, "
          f"neither {ends.count((False, False))}.")
    for subject, bound in (("the ratio where both finish", math.inf), ("those where the fronts agree", AGREEMENT)):
        print_mean([(race.theirs, race.ours) for race in races if race.distance is not None and race.distance <= bound],
                   subject)


class FrontBenchmarks(Suite):
    def races(self, case: Case) -> list[Race]:
        """Against the primal algorithm, and the dual one."""
        commands = [self.lean(case), *self.bensolves(case)]
        with tempfile.TemporaryDirectory() as scratch:
            folders = [Path(scratch, command.name) for command in commands]
            ours, *rivals = self.compare(*(replace(command, keep=folder) for command, folder in zip(commands, folders)))
            return [Race(ours, theirs, distance(our_front(case, folders[0]), bensolve_front(case, folder))
                         if ours.finished and theirs.finished else None) for theirs, folder in zip(rivals, folders[1:])]

    def fronts(self) -> None:
        if not self.bensolve:
            raise SystemExit("this measurement needs --bensolve")
        columns = ["Vertices", "Distance", "Ratio"]
        print_head("File", "setopt", "MB", "Vertices", "Primal", *columns, "Dual", *columns)
        rows = []
        for case in self.model_files():
            primal, dual = self.races(case)
            print_row(case.name, primal.ours, primal.ours.megabytes, primal.ours.vertices, *primal.cells, *dual.cells)
            rows.append((primal, dual))
        print_summary("the primal algorithm", [primal for primal, _ in rows])
        print_summary("the dual algorithm", [dual for _, dual in rows])
        print_summary("the faster of the two on each file",
                      [min(row, key=lambda race: (not race.theirs.finished, race.theirs.seconds)) for row in rows])
