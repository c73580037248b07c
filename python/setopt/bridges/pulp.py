"""Problems from PuLP's models."""
from __future__ import annotations

from collections.abc import Iterable, Mapping
from importlib import import_module
from itertools import accumulate, chain
from typing import Any
from weakref import WeakKeyDictionary

from ..arrays import Number
from ..errors import InputError
from ..problem import Problem
from .source import Linear, Part, Source, comes_from, require_known

#: For each model, the variables that only setopt's objectives have. A model knows just those that it uses itself.
OUTSIDERS: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


def constraints_of(model: Any) -> Mapping[str, Any]:
    if not comes_from("pulp", model) or not isinstance(model, import_module("pulp").LpProblem):
        raise TypeError(f"model must be a pulp.LpProblem, not {type(model).__name__}")
    # Since PuLP 3.3, only the private mapping has the names that were made up for constraints without one.
    constraints: Mapping[str, Any] = model._constraints if hasattr(model, "_constraints") else model.constraints
    return constraints


class PulpSource(Source):
    tool = "pulp"
    senses = {1: "min", -1: "max"}
    keeps_unused = False

    def __init__(self, model: Any, exact: bool) -> None:
        super().__init__(exact)
        constraints = constraints_of(model)
        self.model, self.pulp = model, import_module("pulp")
        for name in chain(model.sos1, model.sos2):
            raise InputError(f"model has the special ordered set {name!r}, which is not linear")
        self.place: dict[int, int] = {}  # by id, since == on variables makes a constraint
        self.variables: list[Any] = []
        self._add(model.variables())
        self.known = len(self.variables)
        rows = list(constraints.values())
        self.row_place = {id(row): i for i, row in enumerate(rows)}
        terms = [getattr(row, "expr", row) for row in rows]
        self.add_rows(list(constraints), [0, *accumulate(map(len, terms))],
                      list(map(self.place.__getitem__, map(id, chain.from_iterable(terms)))),
                      list(chain.from_iterable(own.values() for own in terms)),
                      [row.getLb() for row in rows], [row.getUb() for row in rows])

    def _add(self, variables: Iterable[Any]) -> None:
        new = [variable for variable in variables if id(variable) not in self.place]
        if new:
            self.place.update(zip(map(id, new), range(len(self.place), len(self.place) + len(new))))
            self.variables += new
            self.add_columns([own.name for own in new], [own.lowBound for own in new], [own.upBound for own in new],
                             [own.cat != self.pulp.LpContinuous for own in new])

    def _columns(self, variables: list[Any]) -> list[int]:
        self._add(variables)
        return [self.place[id(variable)] for variable in variables]

    def own_objectives(self) -> list[Any]:
        return [] if self.model.objective is None else [self.model.objective]

    def named(self, name: str) -> Any:
        objective = self.model.objective
        return objective if objective is not None and name == (objective.name or "OBJ") else None

    def linear(self, item: Any, subject: str) -> Linear | None:
        if isinstance(item, self.pulp.LpVariable):
            return Linear(self._columns([item]), [1], name=item.name)
        if item is self.model.objective and item is not None:
            return Linear(self._columns(list(item.keys())), list(item.values()), item.constant, item.name or "OBJ",
                          self.senses[self.model.sense])
        if isinstance(item, self.pulp.LpConstraint):  # whose constant has become a part of its limit
            return self.row(self._row(item))
        if isinstance(item, self.pulp.LpAffineExpression):
            return Linear(self._columns(list(item)), list(item.values()), item.constant, item.name or "")
        return None

    def _row(self, constraint: Any) -> int:
        if id(constraint) not in self.row_place:
            raise InputError(f"{constraint.name or str(constraint)!r} is no constraint of this model")
        return self.row_place[id(constraint)]

    def indices(self, item: Any, part: Part) -> Iterable[int] | None:
        if part == "variable":
            return self._columns([item]) if isinstance(item, self.pulp.LpVariable) else None
        return [self._row(item)] if isinstance(item, self.pulp.LpConstraint) else None


def from_pulp(model: Any, objectives: Any = None, *, decisions: Any = None, free: Any = None, relax: bool = False,
              exact: bool = False) -> Problem:
    """A problem with the constraints of a `pulp.LpProblem`, under PuLP's names. The model is only read.

    `objectives` is a list, or a dict by name, of expressions, variables or constraints, each alone or as
    (expression, sense). `decisions`, which are variables or lists and dicts of them, make a set problem. The
    constraints in `free` lose their limits. `relax` takes integer variables as continuous.
    """
    source = PulpSource(model, exact)
    problem = source.problem(objectives, decisions, free, relax)
    OUTSIDERS.setdefault(model, {}).update((own.name, own) for own in source.variables[source.known:])
    return problem


def load(model: Any, point: Mapping[str, Number]) -> None:
    constraints = constraints_of(model)
    variables = {**OUTSIDERS.get(model, {}), **{own.name: own for own in model.variables()}}
    require_known(point, variables)
    for name, value in point.items():
        variables[name].varValue, variables[name].dj = float(value), None
    for constraint in constraints.values():  # what an earlier solve has left no longer holds
        constraint.pi = constraint.slack = None
