"""Problems from cobrapy's metabolic models."""
from __future__ import annotations

import difflib
import math
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from . import arrays
from .arrays import Number
from .errors import InputError
from .model import Expression, Model, Relation
from .problem import Columns, Problem, Sense, SetProblem


def limits_of(item: Any, exact: bool) -> tuple[Number, Number]:
    """Those of a solver's variable or constraint. A copy of a GLPK model has the largest float for no limit."""
    lower, upper = (absent if side is None or abs(side) >= sys.float_info.max else arrays.number(item.name, side, exact)
                    for side, absent in ((item.lb, -math.inf), (item.ub, math.inf)))
    return lower, upper


def flux_limits(reaction: Any, exact: bool) -> tuple[Number, Number]:
    """A flux is its forward variable less its reverse one. `reaction.bounds` misses what was set on those directly."""
    parts = reaction.forward_variable, reaction.reverse_variable
    for part in parts:
        if part.type != "continuous":
            raise InputError(f"model has the {part.type} variable {part.name!r}, but fluxes must be continuous")
    forward, reverse = (limits_of(part, exact) for part in parts)
    return forward[0] - reverse[1], forward[1] - reverse[0]


def from_cobra(model: Any, objectives: Iterable[Any] | Mapping[Any, Sense], *, decisions: Columns | None = None,
               exact: bool = False) -> Problem:
    """A problem with a variable for each reaction, under its id. The model is only read.

    `objectives` are reactions or their ids, whose fluxes are maximized; a dict gives each a sense. `decisions` makes a
    set problem. Constraints that were added to the model count too, if they are linear and on net fluxes. So do bounds
    on a reaction's forward or reverse variable.
    """
    if not hasattr(model, "reactions") or not hasattr(model, "constraints"):
        raise TypeError(f"model must be a cobra.Model, not {type(model).__name__}")
    if isinstance(objectives, str) or not isinstance(objectives, Iterable):
        raise TypeError("objectives must be a list or a dict of reactions")
    built = Model(exact=exact)
    fluxes = {reaction.id: built.auxiliary(reaction.id, flux_limits(reaction, exact)) for reaction in model.reactions}
    reverse_of = {reaction.id: reaction.reverse_id for reaction in model.reactions}
    for constraint in model.constraints:
        if not constraint.is_Linear or constraint.indicator_variable is not None:
            raise InputError(f"model has the constraint {constraint.name!r}, which is not linear")
        factors = {variable.name: float(factor)
                   for variable, factor in constraint.get_linear_coefficients(constraint.variables).items() if factor}
        net = {name: factor for name, factor in factors.items() if name in fluxes}
        if factors != {**net, **{reverse_of[name]: -factor for name, factor in net.items()}}:
            raise InputError(f"model has the constraint {constraint.name!r}, which is not on net fluxes alone")
        total = Expression([(fluxes[name], factor) for name, factor in net.items()])
        built.require(constraint.name, Relation(total, limits_of(constraint, exact)))
    for reaction in objectives:
        name = getattr(reaction, "id", reaction)
        if name not in fluxes:
            nearest = ", ".join(difflib.get_close_matches(str(name), fluxes)) or "none"
            raise InputError(f"objectives: no reaction is called {name!r}; the nearest: {nearest}")
        built.objective(name, fluxes[name], objectives[reaction] if isinstance(objectives, Mapping) else "max")
    problem = built.vector_problem()
    return problem if decisions is None else SetProblem(problem, decisions)
