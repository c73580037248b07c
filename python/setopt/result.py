"""What the solvers return. docs/reference.md says more about each field."""
from __future__ import annotations

import copy
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import Any, Literal

import numpy as np

from . import _native, arrays, bridges, plotting
from .arrays import Array, Number, Rows
from .errors import InputError, NumericalError
from .polyhedron import Polyhedron
from .problem import CONSTANT, Columns, Problem, SetProblem, VectorProblem, find, relaxation_of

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


@dataclass(frozen=True, eq=False)
class TradeOff:
    """The prices along `image.facets[facet]`, whose corners are these `vertices`, in units of one objective.

    `rates` has its change for one more of each other objective. `multipliers` has its change for one more of a row's
    limit, where that is not 0; they need `solve(multipliers=True)`. All other objectives are held in either case.
    """

    facet: int
    vertices: list[int]
    rates: dict[str, Number]
    multipliers: dict[str, Number]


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

    def _decisions(self) -> Any:
        """A decision for each vertex of the image; none if they are not known."""
        raise NotImplementedError

    def _table(self) -> tuple[Array, Any]:
        """The outcomes of `to_frame`, and a decision for each if they are known."""
        if self.front:
            return np.vstack([piece.vertices for piece in self.front]), [x for own in self.front for x in own.points]
        if self.image is None:
            return np.empty((0, len(self.problem.objectives))), []
        return self.image.vertices, self._decisions()

    def to_frame(self, columns: Columns | None = None, *, numbered: bool = False) -> Any:
        """A pandas DataFrame with a row for each vertex: its objectives, and a decision that reaches it.

        `columns` are the variables to show; one that an objective merely repeats is left out. `numbered` adds the
        `minimizer` of a set problem, from 1 as in reports and pictures.

        The vertices are those of the `front`, if there is one. Unless all its pieces are points, two last columns give
        the index of the `piece`, and whether the vertex is `dominated`.
        """
        outcomes, decisions = self._table()
        more: dict[str, list[Any]] = {}
        if numbered:
            more["minimizer"] = self._numbers(decisions)
        if self.front and len(outcomes) > len(self.front):
            more["piece"] = [k for k, piece in enumerate(self.front) for _ in piece.vertices]
            more["dominated"] = [mark for piece in self.front for mark in piece.dominated]
        shown = None if columns is None else find("columns", columns, self.problem.variables, "variable")
        names, entries = arrays.native(self.problem.exact).table_columns(
            self.problem, shown if len(decisions) > 0 else [], list(more))
        table = np.hstack([outcomes, [x[entries] for x in decisions]]) if entries else outcomes.copy()
        frame = import_module("pandas").DataFrame(table, columns=names[:table.shape[1]])
        return frame.assign(**dict(zip(names[table.shape[1]:], more.values())))

    def _numbers(self, decisions: Any) -> list[int | None]:
        raise InputError("numbered is for set problems, since only they have minimizers")

    def point(self, row: int = 0) -> dict[str, Number]:
        """The values of all variables, by name, behind this row of `to_frame()`.

        A set problem's result holds only the decisions, so the others are then found by another solve.
        """
        outcomes, decisions = self._table()
        if len(decisions) == 0:
            raise InputError(f"this result has no decisions: its status is {self.status!r}" +
                             (", and pre_images was off" if len(outcomes) > 0 else ""))
        if not isinstance(row, (int, np.integer)):
            raise TypeError(f"row must be an integer, not {type(row).__name__}")
        if not -len(outcomes) <= row < len(outcomes):
            raise InputError(f"row is {row}, but the result has {len(outcomes)} rows")
        x = decisions[row]
        whole = completed(self.problem, x, outcomes[row]) if isinstance(self.problem, SetProblem) else x
        return dict(zip(relaxation_of(self.problem).variables, whole.tolist()))

    def load_into(self, model: Any, row: int = 0) -> None:
        """Sets the variables of the Pyomo, PuLP or linopy model that the problem came from to `point(row)`."""
        bridges.load(model, self.point(row))

    def _prices(self, unit: int | str) -> tuple[int, list[TradeOff], list[str]]:
        """The unit's index, the trade-offs, and the names of all rows in them."""
        if self.status != "solved":
            raise InputError(f"only a solved problem has prices, but the status is {self.status!r}")
        if not self.problem.is_continuous:
            raise InputError("a model with integer variables has no prices; relax=True gives those of its relaxation")
        objectives = _native.distinct(self.problem.objectives)
        rows = _native.distinct(relaxation_of(self.problem).constraints)
        index, *others = find("unit", [unit], objectives, "objective")
        if others:
            raise InputError(f"unit must be one objective, but {unit!r} fits several")
        found = arrays.native(self.problem.exact).trade_offs(self.problem, self, index, isinstance(self, VectorResult))
        return index, [
            TradeOff(facet, vertices, {objectives[i]: rate for i, rate in enumerate(rates.tolist()) if i != index},
                     {rows[i]: price for i, price in zip(row["indices"], row["values"].tolist()) if price != 0})
            for facet, vertices, rates, row in found], rows

    def trade_offs(self, unit: int | str = 0) -> list[TradeOff]:
        """The prices on each facet of the image, in units of this objective."""
        return self._prices(unit)[1]

    def prices(self, unit: int | str = 0) -> Any:
        """The `trade_offs` as a pandas DataFrame, with columns such as "cost per co2" and "cost per row demand"."""
        index, offs, rows = self._prices(unit)
        priced = {row for off in offs for row in off.multipliers}
        shown = [i for i, row in enumerate(rows) if row in priced]
        header = arrays.native(self.problem.exact).price_names(relaxation_of(self.problem), shown, index)
        table = [[off.vertices, *off.rates.values(), *(off.multipliers.get(rows[i], 0) for i in shown)] for off in offs]
        frame = import_module("pandas").DataFrame(table, [off.facet for off in offs], ["vertices", *header])
        return frame.rename_axis("facet")

    def explain_conflict(self) -> list[str]:
        """The `conflict` that `solve(conflict=True)` finds, as in "row co2 <= 5", with its likeliest causes first."""
        problem = relaxation_of(self.problem)
        parts = {True: ("row", problem.constraints, problem.rows),
                 False: ("variable", [*problem.variables, CONSTANT], problem.columns)}
        lines = []
        for own in arrays.native(problem.exact).telling_first(problem, self.conflict):
            kind, names, limits = parts[own["is_row"]]
            relation, limit = ("<=", limits[own["index"], 1]) if own["is_upper"] else (">=", limits[own["index"], 0])
            lines.append(f"{kind} {names[own['index']]} {relation} {limit}")
        return lines

    def to_json(self) -> str:
        """As `setopt solve --json` writes it."""
        return str(arrays.native(self.problem.exact).json(self.problem, self))

    def to_svg(self, *, title: str = "", labels: Sequence[str] | None = None) -> str:
        """The program's picture. `labels` are those of the axes."""
        return str(arrays.native(self.problem.exact).svg(
            self.problem, self, str(title), arrays.names("labels", labels, len(self.problem.objectives))))

    def plot(self, ax: Any = None, *, title: str | None = None, labels: Sequence[str] | None = None,
             **style: Any) -> Any:
        """Draws the image or the front on Matplotlib's axes, and returns those. `labels` replace the objectives' names.

        Four or more objectives get parallel axes, with a line across them for each vertex.
        """
        if self.image is None or self.image.is_empty:
            raise InputError(f"this result has no image to draw; its status is {self.status!r}")
        labels = plotting.axis_labels(labels, self.problem.objectives, len(self.problem.objectives))
        if len(labels) > 3:
            ax = plotting.plot_parallel(self._table()[0], ax, style)
        elif self.problem.is_continuous:
            ax = self.image.plot(ax, **style)
            ax.plot(*self.image.vertices.astype(float).T, "k.")
        else:
            ax = plotting.plot_pieces(self._pieces(self.image), ax, style)
        return plotting.annotate(ax, title, labels)

    def _pieces(self, image: Polyhedron) -> list[Piece]:
        """Without a front, the vertices of the convex hull are all the outcomes that are known."""
        return self.front or [Piece(y[None], Rows.of("x", [], 0, False), [False], y[None][:0]) for y in image.vertices]

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self.image is not None and self.image._can_be_drawn else None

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

    def _decisions(self) -> Any:
        return self.points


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

    def _decisions(self) -> Any:
        return [self.minimizers[k].x for k in self.reached_by]

    def _numbers(self, decisions: Any) -> list[int | None]:
        """A piece of a front may have a decision that the convex hull does not need."""
        number = {tuple(minimizer.x): k + 1 for k, minimizer in enumerate(self.minimizers)}
        return [number.get(tuple(x)) for x in decisions] or [None] * len(self._table()[0])

    def plot(self, ax: Any = None, *, title: str | None = None, labels: Sequence[str] | None = None,
             **style: Any) -> Any:
        """Draws the image. For two objectives it outlines up to 20 values too, where k stands for minimizers[k - 1]."""
        ax = super().plot(ax, title=title, labels=labels, **style)
        if self.image is not None and self.image.ambient_dimension == 2:
            vertices = self.image.vertices.astype(float)
            frame = plotting.frame_of(vertices)  # with two objectives, the front's too
            for colour, k in enumerate(range(0, len(self.minimizers), len(self.minimizers) // 20 + 1)):
                if (value := self.minimizers[k].value) is not None:
                    plotting.plot(value, ax, {"fill": False, "edgecolor": f"C{colour}", "linewidth": 0.8,
                                              "label": f"minimizer {k + 1}"}, frame)
                if k in self.reached_by:
                    ax.annotate(str(k + 1), vertices[self.reached_by.index(k)], (-4, -4), textcoords="offset points",
                                ha="right", va="top", color=f"C{colour}", weight="bold")
        return ax


@dataclass(frozen=True, eq=False, repr=False)
class Choice(SetResult):
    """One nondominated `outcome`, and the decision `x` that reaches it: all variables, in a vector problem.

    If only outcomes to `reach` were given, `image` is all that stays within reach with them. If they or the limits are
    too much, the status is infeasible, and `nearest` has a row for each that can be reached instead. `shortfall` is how
    far that, or the outcome, falls short in the worst objective, in units of `extents`.
    """

    problem: Problem  # type: ignore[assignment]
    outcome: Array | None = None
    nearest: Array | None = None
    extents: Array | None = None
    shortfall: Number | None = None
    reach: Array | None = None

    @property
    def x(self) -> Array | None:
        return self.minimizers[0].x if self.minimizers else None

    def _table(self) -> tuple[Array, Any]:
        return super()._table() if self.outcome is None else (self.outcome[None], [self.x])

    def point(self, row: int = 0) -> dict[str, Number]:
        """The values of all variables, by name, at the outcome; without one, at this row of `reach`."""
        if self.outcome is not None or self.x is None or self.reach is None:
            return super().point(row)
        return replace(self, outcome=self.reach[row]).point()

    def to_json(self) -> str:
        """As `setopt choose --json` writes it."""
        return str(arrays.native(self.problem.exact).choice_json(self.problem, self))

    def to_svg(self, *, title: str = "", labels: Sequence[str] | None = None) -> str:
        own = self.problem
        decided = own if isinstance(own, SetProblem) else SetProblem(own, range(len(own.variables)))
        return Result.to_svg(replace(self, problem=decided), title=title, labels=labels)

    def __repr__(self) -> str:
        def named(outcome: Array) -> str:
            return ", ".join(f"{name}={float(y):.10g}" for name, y in zip(self.problem.objectives, outcome))
        if self.nearest is not None:
            return f"<Choice: {self.status}; the nearest is {' with '.join(map(named, self.nearest))}>"
        return super().__repr__() if self.outcome is None else f"<Choice: {self.status}, {named(self.outcome)}>"


def completed(problem: SetProblem, x: Array, outcome: Array) -> Array:
    """A whole point with these decisions that reaches the outcome."""
    from .questions import choose
    relaxation = problem.relaxation
    fixed = copy.copy(relaxation)
    fixed.columns, fixed.integrality = relaxation.columns.copy(), np.zeros_like(relaxation.integrality)
    # In floats, a decision on the edge of the domain can miss it by its rounding.
    for share in (0,) if problem.exact else (0, 1e-14, 1e-12, 1e-9):
        room = share * np.where(relaxation.integrality[problem.decisions] == 0, np.maximum(abs(x), 1), 0)
        fixed.columns[problem.decisions] = np.column_stack([x - room, x + room])
        with suppress(NumericalError):
            if (point := choose(fixed, near=outcome, threads=1).x) is not None:
                point[problem.decisions] = x
                return point
    raise NumericalError("no values of the other variables were found for these decisions; try exact=True")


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
