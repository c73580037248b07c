"""What the solvers return. docs/reference.md says more about each field."""
from __future__ import annotations

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal

import numpy as np

from . import arrays, plotting
from .arrays import Array, Number, Rows
from .errors import InputError
from .polyhedron import Polyhedron
from .problem import Problem, SetProblem, VectorProblem

Status = Literal["solved", "infeasible", "unbounded", "no_solution", "stopped"]


@dataclass(frozen=True)
class Statistics:
    """The work of a solve, and how often it raised its precision."""

    lps: int
    minimality_lps: int
    seconds: float
    refined_lps: int
    exact_lps: int
    exact_hulls: int
    exact_decisions: int
    exact_solves: int


@dataclass(frozen=True, eq=False)
class Witness:
    """Moving the decision along x lets the outcomes move along y."""

    x: Array
    y: Array


@dataclass(frozen=True)
class Restriction:
    """The lower or the upper limit of a constraint, or of a variable."""

    is_row: bool
    index: int
    is_upper: bool


@dataclass(frozen=True, eq=False)
class Minimizer:
    """A decision x, with the set of outcomes that it reaches, unless `values` was off."""

    x: Array
    value: Polyhedron | None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`image` holds all outcomes that some decision reaches or beats. It is None only if the status is unbounded."""

    problem: Problem
    status: Status
    image: Polyhedron | None
    accuracy: float | None
    c: Array
    epsilon: Number
    gap: Number | None
    centre: Array
    witness: Witness | None
    conflict: list[Restriction]
    natural_cone: Polyhedron | None
    statistics: Statistics
    checkpoint_failure: str

    def _decisions(self) -> Array | None:
        """A decision for each vertex, if they are known."""
        raise NotImplementedError

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each vertex: its objectives, and a decision that reaches it."""
        outcomes = np.empty((0, len(self.problem.objectives))) if self.image is None else self.image.vertices
        decisions = self._decisions()
        if decisions is None:
            return import_module("pandas").DataFrame(outcomes.copy(), columns=self.problem.objectives)
        return import_module("pandas").DataFrame(np.hstack([outcomes, decisions]),
                                                 columns=self.problem.objectives + self.problem.variables)

    def to_json(self) -> str:
        """As `setopt solve --json` writes it."""
        return str(arrays.native(self.problem.exact).json(self.problem, self))

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the image on Matplotlib's axes, for two or three objectives, and returns those."""
        if self.image is None:
            raise InputError("this result has no image to draw")
        ax = self.image.plot(ax, **style)
        ax.plot(*self.image.vertices.astype(float).T, "k.")
        ax.set(**{f"{axis}label": name.replace("$", r"\$") for axis, name in zip("xyz", self.problem.objectives)})
        return ax

    def _repr_svg_(self) -> str | None:
        drawable = self.image is not None and self.image._can_be_drawn
        return str(arrays.native(self.problem.exact).svg(self.problem, self)) if drawable else None

    def __repr__(self) -> str:
        count = 0 if self.image is None else len(self.image.vertices)
        return f"<{type(self).__name__}: {self.status}, {count} vertices>"


@dataclass(frozen=True, eq=False, repr=False)
class VectorResult(Result):
    """`points[i]` is a feasible point whose outcome is `image.vertices[i]`."""

    problem: VectorProblem
    points: Rows
    directions: Rows
    multipliers: Rows
    incidence: list[list[int]]
    has_points: bool

    def _decisions(self) -> Array | None:
        return np.asarray(self.points) if len(self.points) > 0 else None


@dataclass(frozen=True, eq=False, repr=False)
class SetResult(Result):
    """The value of `minimizers[reached_by[i]]` holds `image.vertices[i]`."""

    problem: SetProblem
    minimizers: list[Minimizer]
    directions: list[Minimizer]
    proven: list[bool]
    reached_by: list[int]
    minimality_gaps: list[float | None] = field(default_factory=list)
    minimality_gap: float | None = None

    def _decisions(self) -> Array | None:
        return np.array([self.minimizers[k].x for k in self.reached_by]) if self.reached_by else None

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the image, and for two objectives the outlines of up to 20 values too."""
        ax = super().plot(ax, **style)
        if self.image is not None and self.image.ambient_dimension == 2:
            frame = plotting.frame_of(self.image.vertices.astype(float))
            for k, minimizer in enumerate(self.minimizers[::len(self.minimizers) // 20 + 1]):
                if minimizer.value is not None:
                    plotting.plot(minimizer.value, ax, {"fill": False, "edgecolor": f"C{k}", "linewidth": 0.8}, frame)
        return ax


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A decision's value. Unless it is a minimizer, `better` is one that beats it, or `witness` shows there is none."""

    x: Array
    value: Polyhedron
    is_minimizer: bool
    better: Minimizer | None
    witness: Witness | None
    statistics: Statistics
    accuracy: float
    minimality_gap: float | None = None
    is_stopped: bool = False
    gain: float = 0.0


@dataclass(frozen=True, eq=False)
class Verdict:
    """True if every claim holds. Otherwise `refuted` is the kind of the first false one."""

    refuted: str | None
    message: str
    witness: Witness

    def __bool__(self) -> bool:
        return self.refuted is None


def typed(fields: dict[str, Any], hidden: int = 0) -> dict[str, Any]:
    """Turns the native module's plain data into the classes above."""
    def convert(name: str, part: Any) -> Any:
        if part is None:
            return None
        if name in ("image", "value", "natural_cone"):
            return Polyhedron(part)
        if isinstance(part, dict) and "starts" in part:
            return Rows(**part, hidden=0 if name == "multipliers" else min(hidden, part["width"]))
        if name not in kinds:
            return part
        return [kinds[name](**typed(own)) for own in part] if isinstance(part, list) else kinds[name](**typed(part))

    kinds: dict[str, Any] = {"statistics": Statistics, "witness": Witness, "conflict": Restriction, "better": Minimizer,
                             "minimizers": Minimizer, "directions": Minimizer}
    return {name: convert(name, part) for name, part in fields.items()}
