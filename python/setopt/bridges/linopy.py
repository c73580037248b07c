"""Problems from linopy's models, and so from PyPSA's."""
from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from importlib import import_module
from itertools import compress
from typing import Any

import numpy as np

from ..arrays import Array, Number
from ..errors import InputError
from ..problem import Problem
from .source import Linear, Part, Source, comes_from, require_known

MASKED = -1  # the label of an entry that does not exist
INTEGRALITY = {"B": 1, "I": 1, "S": 2}


class Namer:
    """Calls an entry NAME[coordinate,coordinate]. Most arrays share their axes, whose text is therefore kept."""

    def __init__(self) -> None:
        self.known: list[tuple[Any, list[str]]] = []

    def _texts(self, index: Any) -> list[str]:
        for other, texts in self.known:
            if other.dtype == index.dtype and other.equals(index):
                return texts
        levels = [index.get_level_values(k).astype(str).tolist() for k in range(index.nlevels)]
        self.known.append((index, [",".join(entry) for entry in zip(*levels)]))
        return self.known[-1][1]

    def names(self, stem: str, labels: Any, wanted: Array) -> list[str]:
        """Of the entries that are wanted, in row-major order."""
        names = [stem]
        for k, dimension in enumerate(labels.dims):
            before, after = "," if k else "[", "]" if k == labels.ndim - 1 else ""
            parts = [f"{before}{text}{after}" for text in self._texts(labels.get_index(dimension))]
            names = [start + part for start in names for part in parts]
        return names if wanted.all() else list(compress(names, wanted.ravel().tolist()))


def checked(model: Any) -> Any:
    if not comes_from("linopy", model) or not isinstance(model, import_module("linopy").Model):
        hint = "; a network's is network.optimize.create_model()" if comes_from("pypsa", model) else ""
        raise TypeError(f"model must be a linopy.Model, not {type(model).__name__}{hint}")
    return model


def places_of(labels: Array) -> Array:
    """The place of each label, and MASKED for any other. The last entry stands for all that are larger."""
    places = np.full(labels.max(initial=0) + 2, MASKED)
    places[labels] = np.arange(len(labels))
    return places


class LinopySource(Source):
    tool = "linopy"

    def __init__(self, model: Any, exact: bool) -> None:
        super().__init__(exact)
        self.model, self.linopy = checked(model), import_module("linopy")
        for name, variable in model.variables.items():
            if "sos_type" in variable.attrs:
                raise InputError(f"model has a special ordered set on {name!r}, which is not linear")
        for name, constraint in model.constraints.items():
            if getattr(constraint, "is_indicator", False):
                raise InputError(f"model has the indicator constraint {name!r}, which is not linear")
        matrices = model.matrices
        self.places = {"variable": places_of(matrices.vlabels), "constraint": places_of(matrices.clabels)}
        namer = Namer()
        self.add_columns(self._names(namer, model.variables, "variable"), matrices.lb, matrices.ub,
                         sum(code * (matrices.vtypes == kind) for kind, code in INTEGRALITY.items()))
        if (A := matrices.A) is not None:
            A, b, sense = A.tocsr(), matrices.b, matrices.sense
            self.add_rows(self._names(namer, model.constraints, "constraint"), A.indptr, A.indices, A.data,
                          np.where(sense == "<", -math.inf, b), np.where(sense == ">", math.inf, b))
            for i in np.searchsorted(A.indptr, np.flatnonzero(A.indices < 0)[:1], "right") - 1:
                raise InputError(f"the constraint {self.row_names[i]!r} has a variable that is not in the model")

    def _places(self, labels: Any, part: Part) -> Array:
        places: Array = self.places[part][np.minimum(labels, len(self.places[part]) - 1)]
        return places

    def _names(self, namer: Namer, items: Any, part: Part) -> list[str]:
        names = np.empty(np.count_nonzero(self.places[part] != MASKED), object)
        for stem, item in items.items():
            labels = item.labels
            places = self._places(labels.values, part)
            names[places[places != MASKED]] = namer.names(stem, labels, np.asarray(places != MASKED))
        return list(names.tolist())

    def _require_own(self, item: Any, subject: str) -> None:
        if item.model is not self.model:
            raise InputError(f"{subject} belongs to another model")

    def own_objectives(self) -> list[Any]:
        return [self.model.objective] if np.any(self.model.objective.expression.vars.values != MASKED) else []

    def named(self, name: str) -> Any:
        for items in (self.model.variables, self.model.constraints, getattr(self.model, "expressions", ())):
            if name in items:
                return items[name]
        return self.model.objective if name == "objective" else None

    def linear(self, item: Any, subject: str) -> Linear | None:
        """An array of expressions stands for their sum, as it does in linopy's own objective."""
        if not self.is_own(item) or not hasattr(item, "model") or isinstance(item, self.linopy.Constraints):
            return None
        self._require_own(item, subject)
        if (rows := self.indices(item, "constraint")) is not None:
            terms = [self.row(i) for i in rows]
            return Linear([j for own in terms for j in own.columns], [a for own in terms for a in own.factors],
                          name=terms[0].name if len(terms) == 1 else item.name)
        if (columns := self.indices(item, "variable")) is not None:
            columns = list(columns)
            return Linear(columns, [1] * len(columns),
                          name=self.column_names[columns[0]] if len(columns) == 1 else getattr(item, "name", ""))
        if isinstance(item, self.linopy.objective.Objective):
            own = self.linear(item.expression, subject)
            return own and Linear(own.columns, own.factors, own.constant, "objective", item.sense)
        if isinstance(item, self.linopy.QuadraticExpression):
            raise InputError(f"{subject} is not linear")
        if isinstance(item, self.linopy.expressions.ScalarLinearExpression):
            item = item.to_linexpr()
        if not isinstance(item, self.linopy.LinearExpression):
            return None
        labels, factors = (own.values.ravel() for own in import_module("xarray").broadcast(item.vars, item.coeffs))
        exists = labels != MASKED
        places = self._places(labels[exists], "variable")
        if np.any(places == MASKED):
            raise InputError(f"{subject} has a variable that was removed from the model")
        constants = item.const.values.ravel()
        constant = self.numbers(constants[~np.isnan(constants)], lambda _: subject).sum()
        return Linear(places, factors[exists], constant, item.attrs.get("name", ""))

    def indices(self, item: Any, part: Part) -> Iterable[int] | None:
        variables, constraints = self.linopy.variables, self.linopy.constraints
        if isinstance(item, variables.Variables if part == "variable" else constraints.Constraints):
            return [index for _, member in item.items() for index in self.indices(member, part) or ()]
        kinds = ((variables.Variable, variables.ScalarVariable) if part == "variable" else
                 getattr(constraints, "ConstraintBase", constraints.Constraint))
        if not isinstance(item, kinds):
            return None
        self._require_own(item, f"a {part}")
        labels = np.ravel(item.label if isinstance(item, variables.ScalarVariable) else item.labels.values)
        places = self._places(labels[labels != MASKED], part)
        # linopy leaves out a constraint's rows that have no variable.
        if np.any(places == MASKED) if part == "variable" else item.name not in self.model.constraints:
            raise InputError(f"the {part} {getattr(item, 'name', None) or item!r} is not in the model")
        return list(places[places != MASKED])


def from_linopy(model: Any, objectives: Any = None, *, decisions: Any = None, free: Any = None, relax: bool = False,
                exact: bool = False) -> Problem:
    """A problem with the constraints of a `linopy.Model`, such as PyPSA's `network.optimize.create_model()`.

    An entry is called NAME[coordinate,coordinate]. `objectives` is a list, or a dict by name, of expressions,
    variables, constraints or `model.objective`, each alone or as (expression, sense); an array stands for its sum.
    `decisions`, which are variables, make a set problem. The constraints in `free` lose their limits. `relax` takes
    integer and semi-continuous variables as continuous. The model is only read.
    """
    return LinopySource(model, exact).problem(objectives, decisions, free, relax)


def load(model: Any, point: Mapping[str, Number]) -> None:
    """Leaves the model as a solve does, but without duals."""
    namer, exists, names = Namer(), {}, {}
    for stem, variable in checked(model).variables.items():
        exists[stem] = np.asarray(variable.labels.values != MASKED)
        names[stem] = namer.names(stem, variable.labels, exists[stem])
    require_known(point, {name for own in names.values() for name in own})
    model.reset_solution()
    model.status, model.termination_condition = "ok", "optimal"
    for stem, variable in model.variables.items():
        values = np.full(exists[stem].shape, math.nan)
        values[exists[stem]] = [point.get(name, math.nan) for name in names[stem]]
        variable.solution = variable.labels.copy(data=values)
    model.objective.set_value(model.objective.expression.solution.sum())
