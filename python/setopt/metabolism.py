"""Problems from cobrapy's metabolic models.

cobrapy splits a flux v into a forward and a reverse variable, v = f - r. Here the column is v itself. Where a
constraint or an objective counts the two in another way, as an enzyme pool does, r gets a column too, and f is v + r.
"""
from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import numpy as np

from . import arrays
from .arrays import Array, Number, Numbers
from .bridges.source import Linear, Part, Source, comes_from
from .errors import InputError
from .problem import Problem


@dataclass(frozen=True)
class TotalFlux:
    """An objective for `from_cobra`: the sum of the fluxes' magnitudes, which is minimized.

    `reactions` are all by default. A dict gives each a weight, such as the enzyme mass that a unit of its flux needs.
    """

    reactions: Iterable[Any] | Mapping[Any, Number] | None = None


def limits_of(items: Iterable[Any]) -> tuple[Array, Array]:
    """Of a solver's variables or constraints. A copy of a GLPK model has the largest float for no limit."""
    pairs = np.array([(item.lb, item.ub) for item in items], float).reshape(-1, 2)
    lower, upper = np.where(abs(pairs) < sys.float_info.max, pairs, [-math.inf, math.inf]).T
    return lower, upper


def terms_of(expression: Any, subject: str) -> tuple[list[str], list[float], float]:
    """The variables' names, their factors, and the constant."""
    terms = expression.as_coefficients_dict()
    if not all(key.is_Symbol or key.is_Number for key in terms):
        terms = expression.expand().as_coefficients_dict()  # which is slow for a long sum
    linear = {key.name: float(factor) for key, factor in terms.items() if key.is_Symbol}
    constants = [float(key * factor) for key, factor in terms.items() if key.is_Number]
    if len(linear) + len(constants) < len(terms):
        raise InputError(f"{subject}, which is not linear")
    return list(linear), list(linear.values()), sum(constants)


def matrix_of(model: Any) -> tuple[list[int], list[str], list[float], list[float]]:
    """The start of each constraint's terms, their variables' names, their factors, and each constraint's constant."""
    starts, constants = [0], []
    names: list[str] = []
    factors: list[float] = []
    constraints = model.constraints
    if type(getattr(model, "solver", None)).__module__.startswith("optlang.glpk"):
        # optlang would build a symbolic sum from each row, which takes twenty times as long.
        glpk, lp = import_module("swiglpk"), model.solver.problem
        size = glpk.glp_get_num_cols(lp) + 1
        name_of = ["", *(glpk.glp_get_col_name(lp, j) for j in range(1, size))]
        columns, values = glpk.intArray(size), glpk.doubleArray(size)
        for constraint in constraints:
            entries = range(1, glpk.glp_get_mat_row(lp, glpk.glp_find_row(lp, constraint.name), columns, values) + 1)
            names += [name_of[columns[k]] for k in entries]
            factors += [values[k] for k in entries]
            starts.append(len(names))
        return starts, names, factors, [0] * len(constraints)
    for constraint in constraints:
        subject = f"model has the constraint {constraint.name!r}"
        if constraint.indicator_variable is not None:
            raise InputError(f"{subject}, which is not linear")
        own_names, own_factors, constant = terms_of(constraint.expression, subject)
        names += own_names
        factors += own_factors
        starts.append(len(names))
        constants.append(constant)
    return starts, names, factors, constants


class CobraSource(Source):
    tool = "cobra"
    default_sense = "max"

    def __init__(self, model: Any, exact: bool) -> None:
        if not hasattr(model, "reactions") or not hasattr(model, "constraints"):
            raise TypeError(f"model must be a cobra.Model, not {type(model).__name__}")
        super().__init__(exact)
        self.model = model
        starts, names, factors, constants = matrix_of(model)
        self._read_variables()
        self.constraints = {own.name: i for i, own in enumerate(model.constraints)}
        rows = list(self.constraints)
        owners = np.repeat(np.arange(len(rows)), np.diff(starts))
        values = self.numbers(factors, lambda k: f"the constraint {rows[owners[k]]!r}")
        owners, columns, values = self._on_columns(owners, names, values)
        self.add_rows(rows, np.searchsorted(owners, np.arange(len(rows) + 1)), columns, values,
                      *limits_of(model.constraints), constants)
        self._add_forward_limits()

    def _read_variables(self) -> None:
        added = {variable.name: variable for variable in self.model.variables}
        self.reactions = {reaction.id: j for j, reaction in enumerate(self.model.reactions)}
        parts = [added.pop(name) for reaction in self.model.reactions for name in (reaction.id, reaction.reverse_id)]
        for part in parts:
            if part.type != "continuous":
                raise InputError(f"model has the {part.type} variable {part.name!r}, but fluxes must be continuous")
        # `reaction.bounds` misses what was set on the two variables directly.
        limits = self._limits("variable", [part.name for part in parts], *limits_of(parts))
        self.forward, self.reverse = limits[0::2], limits[1::2]
        self.add_columns(list(self.reactions), self.forward[:, 0] - self.reverse[:, 1],
                         self.forward[:, 1] - self.reverse[:, 0], 0)
        lower, upper = limits_of(added.values())
        is_binary = np.array([own.type == "binary" for own in added.values()], bool)
        self.add_columns(list(added), np.where(is_binary, np.maximum(lower, 0), lower),
                         np.where(is_binary, np.minimum(upper, 1), upper),
                         [own.type != "continuous" for own in added.values()])
        # A variable's code is twice its column, plus 1 for a reverse one.
        self.codes = {**{part.name: code for code, part in enumerate(parts)},
                      **{name: len(parts) + 2 * k for k, name in enumerate(added)}}
        self.reverse_column = np.full(len(self.reactions), -1)
        self.unlimited: list[int] = []  # reactions whose reverse column is there, but not yet the row that limits f

    def _on_columns(self, owners: Array, names: list[str], values: Array) -> tuple[Array, Array, Array]:
        """Turns terms in cobrapy's variables into terms in columns, by a f + b r = a v + (a + b) r.

        `owners` tell the sums apart. The terms that result are in their order.
        """
        try:
            columns, is_reverse = np.divmod(np.array([self.codes[name] for name in names], int), 2)
        except KeyError as error:
            raise InputError(f"the variable {error} is not in the model") from None
        is_flux = columns < len(self.reactions)
        r_owners, reactions, factors = summed(owners[is_flux], columns[is_flux], values[is_flux])
        # A flux that runs one way needs no second column: r is 0, or else f is, and r is -v.
        has_reverse, has_forward = ((part[reactions] != 0).any(axis=1) for part in (self.reverse, self.forward))
        self._add_reverse_columns(reactions[has_reverse & has_forward])
        r_columns = np.where(has_forward, self.reverse_column[reactions], reactions)
        return summed(np.append(owners[is_reverse == 0], r_owners[has_reverse]),
                      np.append(columns[is_reverse == 0], r_columns[has_reverse]),
                      np.append(values[is_reverse == 0], np.where(has_forward, factors, -factors)[has_reverse]))

    def _add_reverse_columns(self, reactions: Array) -> None:
        new = np.unique(reactions[self.reverse_column[reactions] < 0])
        self.reverse_column[new] = len(self.column_names) + np.arange(len(new))
        self.add_columns([f"reverse({self.column_names[j]})" for j in new], self.reverse[new, 0], self.reverse[new, 1],
                         0)
        self.unlimited += new.tolist()

    def _add_forward_limits(self) -> None:
        new, self.unlimited = np.array(self.unlimited, int), []
        self.add_rows([f"forward({self.column_names[j]})" for j in new], 2 * np.arange(len(new) + 1),
                      np.column_stack([new, self.reverse_column[new]]).ravel(), [1] * (2 * len(new)),
                      *self.forward[new].T)

    def _form(self, names: list[str], factors: Numbers, constant: Number, subject: str) -> Linear:
        values = self.numbers(factors, lambda _: subject)
        _, columns, values = self._on_columns(np.zeros(len(names), int), names, values)
        self._add_forward_limits()
        return Linear(columns, values, constant)

    def _reaction(self, item: Any, argument: str) -> int:
        name = getattr(item, "id", item)
        if not isinstance(name, str):
            raise TypeError(f"{argument} must hold reactions or their ids, not {type(item).__name__}")
        if name not in self.reactions:
            self._assembled()._find(argument, [name])  # which suggests the nearest names
            raise InputError(f"{argument}: {name!r} is no reaction")
        return self.reactions[name]

    def _total_flux(self, total: TotalFlux, name: str) -> Linear:
        """A new variable that is at least the total. The sum of f and r could rise without any change of flux."""
        given = list(self.reactions) if total.reactions is None else total.reactions
        weights = (given.items() if isinstance(given, Mapping) else
                   [(own, 1) for own in ([given] if isinstance(given, str) else given)])
        variables = list(self.codes)
        names = [variables[2 * self._reaction(own, "TotalFlux") + k] for own, _ in weights for k in (0, 1)]
        factors = [arrays.number("TotalFlux", weight, self.exact) for _, weight in weights for _ in (0, 1)]
        if min(factors, default=0) < 0:
            raise InputError("TotalFlux has a negative weight")
        form = self._form(names, factors, 0, "TotalFlux")
        column = len(self.column_names)
        self.add_columns([name], [None], [None], 0)
        self.add_rows([f"sum({name})"], [0, len(form.columns) + 1], [*form.columns, column], [*form.factors, -1],
                      [None], [0])
        return Linear([column], [1], name=name, sense="min")

    def _objective(self, name: str, item: Any, sense: Any) -> Linear:
        if not isinstance(item, TotalFlux):
            return super()._objective(name, item, sense)
        if sense not in (None, "min"):
            raise InputError("a TotalFlux can only be minimized, since magnitudes are not linear")
        return self._total_flux(item, name or "total_flux")

    def is_own(self, item: object) -> bool:
        return isinstance(item, TotalFlux) or (super().is_own(item) and not isinstance(item, list))

    def own_objectives(self) -> list[Any]:
        return [self.model.objective]

    def named(self, name: str) -> Any:
        return self.model.reactions[self.reactions[name]] if name in self.reactions else None

    def linear(self, item: Any, subject: str) -> Linear | None:
        if self.is_own(item) and hasattr(item, "reverse_id"):
            return Linear([self._reaction(item, "objectives")], [1], name=item.id)
        if comes_from("optlang", item) and hasattr(item, "expression"):  # an objective or a constraint
            own = self._form(*terms_of(item.expression, f"objectives has {item.name!r}"), subject)
            if not hasattr(item, "direction"):
                return replace(own, name=item.name)
            is_flux = len(own.columns) == 1 and own.factors[0] == 1 and own.constant == 0
            name = self.column_names[own.columns[0]] if is_flux else "objective"
            return replace(own, name=name, sense=item.direction)
        if hasattr(item, "as_coefficients_dict"):
            own = self._form(*terms_of(item, f"objectives has {subject}"), subject)
            is_added = item.is_Symbol and self.codes[item.name] >= 2 * len(self.reactions)
            return replace(own, name=item.name if is_added else "")
        return None

    def indices(self, item: Any, part: Part) -> Iterable[int] | None:
        name = getattr(item, "id", None) if self.is_own(item) else getattr(item, "name", None)
        if part == "constraint":
            is_constraint = hasattr(item, "constraint") or hasattr(item, "indicator_variable")
            return [self.constraints[name]] if is_constraint and name in self.constraints else None
        if self.is_own(item):
            return [self._reaction(item, "decisions")] if hasattr(item, "reverse_id") else None
        if comes_from("optlang", item) and self.codes.get(str(name), 0) >= 2 * len(self.reactions):
            return [self.codes[item.name] // 2]
        return None


def summed(rows: Array, columns: Array, values: Array) -> tuple[Array, Array, Array]:
    """The entries in row-major order, with one in each place, and none that is 0."""
    order = np.lexsort((columns, rows))
    rows, columns = rows[order], columns[order]
    firsts = np.flatnonzero(np.diff(rows, prepend=-1) | np.diff(columns, prepend=-1))
    sums = np.add.reduceat(values[order], firsts) if len(firsts) > 0 else values
    return rows[firsts][sums != 0], columns[firsts][sums != 0], sums[sums != 0]


def from_cobra(model: Any, objectives: Any = None, *, decisions: Any = None, free: Any = None, relax: bool = False,
               exact: bool = False) -> Problem:
    """A problem with a variable for each reaction, under its id, and for each variable that was added to the model.

    `objectives` is a list, or a dict by name, of reactions, ids, sums of them, optlang's expressions or `TotalFlux()`,
    each alone or as (expression, sense). They are maximized by default; {reaction: "min"} gives a sense too.
    `decisions` makes a set problem. The constraints in `free` lose their limits. Added constraints count, and so do
    bounds on a reaction's forward or reverse variable. The model is only read.
    """
    return CobraSource(model, exact).problem(objectives, decisions, free, relax)
