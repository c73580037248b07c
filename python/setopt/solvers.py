"""Solving, projecting and verifying. All let other Python threads run."""
from __future__ import annotations

import copy
import sys
from collections.abc import Iterable, Mapping
from typing import Any, overload

from . import arrays
from .arrays import Number
from .errors import InputError, Interrupted, warn
from .options import Options
from .polyhedron import Polyhedron
from .problem import Columns, Problem, SetProblem, VectorProblem, checked, relaxation_of
from .questions import Explorer, choose, evaluate  # noqa: F401  (programs import them from here too)
from .result import Result, SetResult, VectorResult, Verdict, typed


def run(problem: Problem, options: Options) -> tuple[Any, bool]:
    """The result, and whether Ctrl-C has stopped it."""
    try:
        fields, is_interrupted, remarks = arrays.native(problem.exact).solve(
            problem, options, relaxation_of(problem)._objectives_are_chosen)
    finally:
        if options.progress is True:
            print(file=sys.stderr)
    warn(remarks)
    if fields["checkpoint_failure"]:
        warn([fields["checkpoint_failure"]], RuntimeWarning)
    if isinstance(problem, SetProblem):
        return SetResult(problem, **typed(fields)), is_interrupted
    return VectorResult(problem, **typed(fields, problem.B.width - len(problem.variables))), is_interrupted


@overload
def solve(problem: VectorProblem, *, exact: bool | None = None, **options: Any) -> VectorResult: ...


@overload
def solve(problem: SetProblem, *, exact: bool | None = None, **options: Any) -> SetResult: ...


def solve(problem: Problem, *, exact: bool | None = None, **options: Any) -> Result:
    """Solves a problem. The keywords are the fields of `Options`; `exact` overrides the problem's own scalar.

    Ctrl-C and the time limit end the solve with the status "stopped", and the result holds what was found.
    """
    result: Result
    result, is_interrupted = run(checked(problem, exact), Options(**options))
    if is_interrupted:
        warn([f"the solve was interrupted, and its status is {result.status!r}"], RuntimeWarning)
    return result


class Projection(Polyhedron):
    """A polyhedron whose coordinates have `names`. Its `status` is "infeasible" if it is empty, and else "solved"."""

    def __init__(self, result: VectorResult) -> None:
        assert result.image is not None
        super().__init__(result.image._native)
        self._result = result
        self._names = self.names = result.problem.objectives
        self.status = "infeasible" if self.is_empty else "solved"

    def to_frame(self, columns: Columns | None = None) -> Any:
        """A pandas DataFrame of the vertices. After `project(pre_images=True)` it has a point behind each too."""
        return self._result.to_frame(columns)

    def plot(self, ax: Any = None, **style: Any) -> Any:
        if self.is_empty:
            raise InputError("there is nothing to draw, since the problem is infeasible")
        return super().plot(ax, **style)

    def __reduce__(self) -> tuple[Any, ...]:
        return Projection, (self._result,)

    def __repr__(self) -> str:
        size = "infeasible" if self.is_empty else f"{len(self.vertices)} vertices"
        return f"<Projection onto {', '.join(self.names)}: {size}>"


Axes = Columns | Mapping[str, str]


def projection(problem: Problem, onto: Axes | None = None, within: Number | None = None) -> VectorProblem:
    """The problem whose image `project` gives. Solve it to get a point for each vertex, or a partial result."""
    own = copy.copy(relaxation_of(problem))
    share = None if within is None else arrays.number("within", within, own.exact)
    if share is not None and share < 0:
        raise InputError("within must not be negative")
    axes = []
    if isinstance(onto, Mapping):
        axes = [f"{name} = {expression}" for name, expression in onto.items()]
    elif isinstance(onto, Iterable):
        axes = [item if isinstance(item, str) else f"column:{own._find('onto', [item])[0] + 1}"
                for item in ([onto] if isinstance(onto, str) else onto)]
    elif onto is not None:
        raise TypeError(f"onto must be a list of indices, names or expressions, not {type(onto).__name__}")
    if onto is not None:
        if not axes:
            raise InputError("onto is empty")
        own.column_names = own.column_names or own.variables
    parts, remarks = arrays.native(own.exact).projection(own, axes, share, Options())
    warn(remarks)
    projected = VectorProblem._from_native(parts, own.exact)
    # The row that `within` adds is meant to cut.
    projected._objectives_are_chosen = within is None and (onto is not None or own._objectives_are_chosen)
    return projected


def project(problem: Problem, onto: Axes | None = None, within: Number | None = None, *, exact: bool | None = None,
            **options: Any) -> Projection:
    """All outcomes, without an ordering cone; or all values of the variables and expressions `onto`.

    A pattern alone is an axis for each of its variables, and "wind = cap_wind*" or {"wind": "cap_wind*"} is their sum.
    With `within`, only where the first objective is within that fraction of its optimum.
    """
    options.setdefault("pre_images", False)
    result, is_interrupted = run(projection(checked(problem, exact), onto, within), Options(**options))
    if is_interrupted:
        raise KeyboardInterrupt
    if result.status == "stopped":
        raise Interrupted("stopped before the projection was complete")
    if result.status == "infeasible":
        warn(["the problem is infeasible, so its projection is empty; solve(conflict=True) shows why"])
    return Projection(result)


def verify(problem: Problem, result: Result, **options: Any) -> Verdict:
    """Confirms or refutes a result, with LPs of its own. If it can do neither, it raises `Undecided`."""
    if not isinstance(result, SetResult if isinstance(checked(problem, None), SetProblem) else VectorResult):
        raise TypeError(f"result must be that of a {type(problem).__name__}, not a {type(result).__name__}")
    problem = checked(problem, result.problem.exact)
    return Verdict(**typed(arrays.native(problem.exact).verify(problem, result, Options(**options))))
