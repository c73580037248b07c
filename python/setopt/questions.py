"""One answer without the whole front, and questions about single decisions. All let other Python threads run."""
from __future__ import annotations

import numbers
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from . import arrays
from .arrays import Array, Number, Numbers, labels, same_order
from .errors import InputError, Unfinished, warn
from .options import Options
from .problem import Priority, Problem, SetProblem, checked, checked_path, find, relaxation_of
from .result import Choice, Evaluation, Minimizer, typed


def in_order(argument: str, given: Numbers, names: list[str], part: str) -> list[Any]:
    """An entry for each name, from a list, or from a dict or a Series by name. Those that are left out are None."""
    if hasattr(given, "iloc") and given.ndim == 1 and all(isinstance(key, str) for key in given.index):
        given = given.to_dict()
    if isinstance(given, Mapping):
        find(argument, list(given), names, part)  # which refuses repeats
        by_place = {k: entry for key, entry in given.items() for k in find(argument, [key], names, part)}
        return [by_place.get(k) for k in range(len(names))]
    arrays.refuse_masked(argument, given)
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"{argument} must be a list, or a dict by name, not {type(given).__name__}")
    entries = list(given)
    if len(entries) != len(names):
        raise InputError(f"{argument} has {len(entries)} entries, but needs {len(names)}: one for each {part}")
    return entries


def whole(argument: str, given: Numbers, names: list[str], part: str) -> Numbers:
    """A dict by name as a list. Anything else counts by position."""
    if not isinstance(given, Mapping):
        return given
    entries = in_order(argument, given, names, part)
    for name in (name for name, entry in zip(names, entries) if entry is None):
        raise InputError(f"{argument} has no value for the {part} {name!r}")
    return entries


def outcomes(points: Numbers, problem: Problem) -> Array:
    same_order(points=labels(points, 1), objectives=problem.objectives)
    if isinstance(points, (Mapping, list, tuple)):
        points = [whole("points", point, problem.objectives, "objective")
                  for point in ([points] if isinstance(points, Mapping) else points)]
    return arrays.array("points", points, (None, len(problem.objectives)), problem.exact)


def priorities_of(order: Any, problem: Problem) -> list[Priority]:
    """From the argument `lexicographic`."""
    names = problem.objectives
    given: Sequence[Any]
    if isinstance(order, (bool, np.bool_)):
        given = relaxation_of(problem).priorities
        if len(given) > 1 and len({own.level for own in given}) == 1:
            warn(["the file gives all objectives one priority, so they form a weighted sum; to order them, list them "
                  "in lexicographic"])
    elif isinstance(order, Mapping) or (arrays.is_nested(order) and any(isinstance(own, Priority) for own in order)):
        given = [Priority() if own is None else own for own in in_order("lexicographic", order, names, "objective")]
    else:
        first = find("lexicographic", order, names, "objective")
        ranked = first + [k for k in range(len(names)) if k not in first]
        given = [Priority(-ranked.index(k)) for k in range(len(names))]
    if not all(isinstance(own, Priority) and isinstance(own.level, numbers.Integral) for own in given):
        raise TypeError("lexicographic must be True, a list of objectives, or a Priority for each, with a whole level")
    return [Priority(int(own.level), *(arrays.number("lexicographic", entry, problem.exact)
                                       for entry in (own.weight, own.absolute, own.relative))) for own in given]


def as_choice(problem: Problem, fields: dict[str, Any], reach: Array | None) -> Choice:
    fields = typed(fields)
    fields.update({name: None for name in ("outcome", "nearest", "extents") if np.size(fields.get(name, ())) == 0})
    choice = Choice(problem, **fields, reach=reach)
    shown = len(problem.variables)  # so without the column that carries constants
    choice = replace(choice, minimizers=[Minimizer(own.x[:shown], own.value) for own in choice.minimizers])
    if choice.status == "stopped":
        raise Unfinished(choice)
    return choice


def choose(problem: Problem, points: Numbers = None, *, weights: Numbers = None, lexicographic: Any = False,
           near: Numbers = None, limits: Numbers = None, exact: bool | None = None, **options: Any) -> Choice:
    """One nondominated outcome, and a decision that reaches it. Entries are in the objectives' order, or by name.

    The outcome is best in the sum with these `weights`, each objective in its own sense; or it falls short of `near`
    least; or it is best in `lexicographic` order. That is True for the file's priorities or else the objectives' order,
    a list of objectives, or a `Priority` for each. It is no worse than `limits`, which alone imply `lexicographic`.

    The decision's value holds all `points`, one a row. If they are alone, `image` is all that stays within reach too.
    """
    problem = checked(problem, exact)

    def entries(argument: str, given: Numbers) -> list[Number | None]:
        listed = [] if given is None else in_order(argument, given, problem.objectives, "objective")
        return [None if entry is None else arrays.number(argument, entry, problem.exact) for entry in listed]

    is_ordered = bool(lexicographic) if isinstance(lexicographic, (bool, np.bool_)) else lexicographic is not None
    if all(given is None for given in (points, weights, near, limits)) and not is_ordered:
        raise TypeError("choose needs points, weights, lexicographic, near or limits")
    order = lexicographic if is_ordered else True
    uses_order = is_ordered or (limits is not None and weights is None and near is None)
    reach = None if points is None else outcomes(points, problem)
    question = SimpleNamespace(
        weights=arrays.array("weights", [entry or 0 for entry in entries("weights", weights)], (None,), problem.exact),
        lexicographic=is_ordered, priorities=priorities_of(order, problem) if uses_order else [],
        near=entries("near", near), limits=entries("limits", limits), reach=reach)
    chosen = Options(**options)
    try:
        return as_choice(problem, arrays.native(problem.exact).choose(problem, question, chosen), reach)
    finally:
        if chosen.progress is True:
            print(file=sys.stderr)


def checked_set_problem(problem: Problem, exact: bool | None) -> SetProblem:
    own = checked(problem, exact)
    if not isinstance(own, SetProblem):
        raise TypeError("problem must be a setopt.SetProblem: name its decisions")
    return own


class Explorer:
    """Answers questions about single decisions. Keep one for many, since each starts from what the others have found.

    The time limit holds for each question, and raises `Unfinished` with what is known by then.
    """

    def __init__(self, problem: SetProblem, *, exact: bool | None = None, **options: Any) -> None:
        self.problem, self._options = checked_set_problem(problem, exact), options
        self._native = arrays.native(self.problem.exact).Explorer(self.problem, Options(**options))

    def evaluate(self, x: Numbers) -> Evaluation:
        """The value of x, whether it is a minimizer, and if not, one that beats it. x may be a dict by name."""
        same_order(x=labels(x, 0), decisions=self.problem.variables)
        x = whole("x", x, self.problem.variables, "decision")
        x = arrays.array("x", x, (len(self.problem.decisions),), self.problem.exact)
        answer = Evaluation(**typed(self._native.evaluate(x)))
        if answer.is_stopped:
            raise Unfinished(answer)
        return answer

    def choose(self, points: Numbers) -> Choice:
        """A minimizer whose value holds all the outcomes, one a row. The image is all that stays within reach too."""
        reach = outcomes(points, self.problem)
        choice = as_choice(self.problem, self._native.choose(reach), reach)
        if choice.status == "infeasible":
            return choose(self.problem, reach, **self._options)  # which finds the nearest that can be reached
        return choice


def evaluate(problem: SetProblem, x: Numbers, **options: Any) -> Evaluation:
    """`Explorer.evaluate`, for one question."""
    return Explorer(problem, **options).evaluate(x)


def read_decision(path: str | os.PathLike[str], problem: SetProblem, number: int | None = None) -> Array:
    """An x from a result in JSON, a CSV file, or `NAME VALUE` lines. `number` picks among several, from 1."""
    problem = checked_set_problem(problem, None)
    if number is not None and not isinstance(number, numbers.Integral):
        raise TypeError(f"number must be an integer, not {type(number).__name__}")
    x: Array = arrays.native(problem.exact).read_decision(checked_path(path), problem, number)
    return x
