"""Solving, projecting, verifying, and questions about single decisions. All let other Python threads run."""
from __future__ import annotations

import copy
import sys
import warnings
from typing import Any, overload

import numpy as np

from . import arrays
from .arrays import Number, Numbers, labels, same_order
from .errors import InputError, Interrupted, Unfinished
from .options import Options
from .polyhedron import Polyhedron
from .problem import Columns, Cone, Problem, SetProblem, VectorProblem
from .result import Evaluation, Result, SetResult, VectorResult, Verdict, typed


def checked(problem: Problem, exact: bool | None) -> Problem:
    if not isinstance(problem, (VectorProblem, SetProblem)):
        raise TypeError(f"problem must be a setopt.VectorProblem or SetProblem, not {type(problem).__name__}")
    return problem if exact in (None, problem.exact) else problem.converted(bool(exact))


def run(problem: Problem, options: Options) -> tuple[Any, bool]:
    """The result, and whether Ctrl-C has stopped it."""
    try:
        fields, is_interrupted = arrays.native(problem.exact).solve(problem, options)
    finally:
        if options.progress is True:
            print(file=sys.stderr)
    if fields["checkpoint_failure"]:
        warnings.warn(fields["checkpoint_failure"], RuntimeWarning, stacklevel=3)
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
        warnings.warn(f"the solve was interrupted, and its status is {result.status!r}", RuntimeWarning, stacklevel=2)
    return result


def projection(problem: Problem, onto: Columns | None = None, within: Number | None = None) -> VectorProblem:
    """The problem whose image `project` gives. Solve it to get a point for each vertex, or a partial result."""
    problem = checked(problem, None)
    own = copy.copy(problem.relaxation if isinstance(problem, SetProblem) else problem)
    if within is not None:
        share = arrays.number("within", within, own.exact)
        if share < 0:
            raise InputError("within must not be negative")
        own = VectorProblem._from_native(arrays.native(own.exact).near_optimal(own, share, Options()), own.exact)
    if onto is not None:
        columns = own._find("onto", onto)
        own.objective_names = [own.variables[j] for j in columns]
        own.P = arrays.array("onto", np.equal.outer(columns, np.arange(own.B.width)), (None, None), own.exact)
    own._order("min", Cone.zero(len(own.P)), None)
    return own


def project(problem: Problem, onto: Columns | None = None, within: Number | None = None, *, exact: bool | None = None,
            **options: Any) -> Polyhedron:
    """All outcomes, without an ordering cone; or all values of the variables `onto`.

    With `within`, only where the first objective is within that fraction of its optimum.
    """
    options.setdefault("pre_images", False)
    result, is_interrupted = run(projection(checked(problem, exact), onto, within), Options(**options))
    if is_interrupted:
        raise KeyboardInterrupt
    if result.status == "stopped":
        raise Interrupted("stopped before the projection was complete")
    image: Polyhedron = result.image
    return image


def verify(problem: Problem, result: Result, **options: Any) -> Verdict:
    """Confirms or refutes a result, with LPs of its own. If it can do neither, it raises `Undecided`."""
    if not isinstance(result, SetResult if isinstance(checked(problem, None), SetProblem) else VectorResult):
        raise TypeError(f"result must be that of a {type(problem).__name__}, not a {type(result).__name__}")
    problem = checked(problem, result.problem.exact)
    return Verdict(**typed(arrays.native(problem.exact).verify(problem, result, Options(**options))))


class Explorer:
    """Answers questions about single decisions. Keep one for many, since each starts from what the others have found.

    The time limit holds for each question, and raises `Unfinished` with what is known by then.
    """

    def __init__(self, problem: SetProblem, *, exact: bool | None = None, **options: Any) -> None:
        own = checked(problem, exact)
        if not isinstance(own, SetProblem):
            raise TypeError("problem must be a setopt.SetProblem: name its decisions")
        self.problem = own
        self._native = arrays.native(own.exact).Explorer(own, Options(**options))

    def evaluate(self, x: Numbers) -> Evaluation:
        """The value of x, whether it is a minimizer, and if not, one that beats it."""
        same_order(x=labels(x, 0), decisions=self.problem.variables)
        x = arrays.array("x", x, (len(self.problem.decisions),), self.problem.exact)
        answer = Evaluation(**typed(self._native.evaluate(x)))
        if answer.is_stopped:
            raise Unfinished(answer)
        return answer

    def choose(self, points: Numbers) -> SetResult:
        """A minimizer whose value holds all the outcomes, one a row. The image is all that stays within reach too."""
        same_order(points=labels(points, 1), objectives=self.problem.objectives)
        points = arrays.array("points", points, (None, len(self.problem.objectives)), self.problem.exact)
        answer = SetResult(self.problem, **typed(self._native.choose(points)))
        if answer.status == "stopped":
            raise Unfinished(answer)
        return answer


def evaluate(problem: SetProblem, x: Numbers, **options: Any) -> Evaluation:
    """`Explorer.evaluate`, for one question."""
    return Explorer(problem, **options).evaluate(x)


def choose(problem: SetProblem, points: Numbers, **options: Any) -> SetResult:
    """`Explorer.choose`, for one question."""
    return Explorer(problem, **options).choose(points)
