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
    milps: int = 0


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


@dataclass(frozen=True, eq=False)
class Piece:
    """Outcomes that one choice of the integers reaches: the convex hull of the `vertices`, plus the `directions`.

    `points[i]` reaches vertex i. `dominated[i]` says that it is an open end, which another piece beats.
    """

    vertices: Array
    points: Rows
    dominated: list[bool]
    directions: Array


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`image` holds all outcomes that some decision reaches or beats. It is None only if the status is unbounded.

    With integer variables it is their convex hull, and `front` has the nondominated outcomes, unless `supported` is on.
    """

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
    front: list[Piece] | None = field(default=None, kw_only=True)

    def _decisions(self) -> Array | None:
        """A decision for each vertex, if they are known."""
        raise NotImplementedError

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each vertex: its objectives, and a decision that reaches it.

        The vertices are those of the `front`, if there is one. Unless all its pieces are points, two last columns give
        the index of the `piece`, and whether the vertex is `dominated`.
        """
        front = self.front or []
        if front:
            outcomes = np.vstack([piece.vertices for piece in front])
            decisions = np.vstack([np.asarray(piece.points) for piece in front]) if len(front[0].points) > 0 else None
        else:
            outcomes = np.empty((0, len(self.problem.objectives))) if self.image is None else self.image.vertices
            decisions = self._decisions()
        names = self.problem.objectives + ([] if decisions is None else self.problem.variables)
        table = outcomes.copy() if decisions is None else np.hstack([outcomes, decisions])
        frame = import_module("pandas").DataFrame(table, columns=names)
        if len(outcomes) > len(front) > 0:
            for name, column in (("piece", [k for k, piece in enumerate(front) for _ in piece.vertices]),
                                 ("dominated", [mark for piece in front for mark in piece.dominated])):
                frame.insert(len(frame.columns), name, column, allow_duplicates=True)
        return frame

    def to_json(self) -> str:
        """As `setopt solve --json` writes it."""
        return str(arrays.native(self.problem.exact).json(self.problem, self))

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the image or the front on Matplotlib's axes, for two or three objectives, and returns those."""
        if self.image is None:
            raise InputError("this result has no image to draw")
        if self.problem.is_continuous:
            ax = self.image.plot(ax, **style)
            ax.plot(*self.image.vertices.astype(float).T, "k.")
        else:
            ax = plotting.plot_pieces(self._pieces(self.image), ax, style)
        ax.set(**{f"{axis}label": name.replace("$", r"\$") for axis, name in zip("xyz", self.problem.objectives)})
        return ax

    def _pieces(self, image: Polyhedron) -> list[Piece]:
        """Without a front, the vertices of the convex hull are all the outcomes that are known."""
        return self.front or [Piece(y[None], Rows.of("x", [], 0, False), [False], y[None][:0]) for y in image.vertices]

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
            frame = plotting.frame_of(self.image.vertices.astype(float))  # with two objectives, the front's too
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
        if name == "front":
            return [piece(own) for own in part]
        if name not in kinds:
            return part
        return [kinds[name](**typed(own)) for own in part] if isinstance(part, list) else kinds[name](**typed(part))

    def piece(own: dict[str, Any]) -> Piece:
        vertices = np.array(own["vertices"])
        directions = np.array(own["directions"], vertices.dtype).reshape(-1, vertices.shape[1])
        return Piece(vertices, convert("points", own["points"]), own["dominated"], directions)

    kinds: dict[str, Any] = {"statistics": Statistics, "witness": Witness, "conflict": Restriction, "better": Minimizer,
                             "minimizers": Minimizer, "directions": Minimizer}
    return {name: convert(name, part) for name, part in fields.items()}
