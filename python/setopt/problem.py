"""Vector and set problems, from arrays and from files."""
from __future__ import annotations

import copy
import difflib
import numbers
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Union

import numpy as np

from . import arrays
from .arrays import Array, Numbers, Rows, labels, same_order
from .errors import InputError

Sense = Literal["min", "max"]
#: Indices from 0, names, or names in which * stands for any text.
Columns = Union[str, Iterable[Union[int, str]]]
#: The last column of a model whose objectives have constants.
CONSTANT = "(constant)"


@dataclass(frozen=True, eq=False)
class Cone:
    """An ordering cone. Make one with `from_generators`, `from_inequalities` or `zero`."""

    matrix: Array
    has_generators: bool

    @staticmethod
    def from_generators(G: Numbers) -> Cone:
        """The non-negative combinations of the columns of G."""
        return Cone(arrays.array("G", G, (None, None), arrays.has_fractions(G)), True)

    @staticmethod
    def from_inequalities(Z: Numbers) -> Cone:
        """All y with Z.T @ y >= 0."""
        return Cone(arrays.array("Z", Z, (None, None), arrays.has_fractions(Z)), False)

    @staticmethod
    def zero(dimension: int) -> Cone:
        """{0}, under which a set is better only by being larger."""
        return Cone(np.zeros((dimension, 0)), True)


def checked_sense(name: str, sense: object) -> Sense:
    if sense not in ("min", "max"):
        raise InputError(f"{name} has {sense!r}, but a sense is 'min' or 'max'")
    return "min" if sense == "min" else "max"


def checked_integrality(given: Numbers, count: int) -> Array:
    """One code for all variables, or one each."""
    shape = () if np.ndim(given) == 0 else (1,) if np.shape(given) == (1,) else (count,)
    codes = arrays.array("integrality", 0 if given is None else given, shape, False)
    if not np.isin(codes, range(4)).all():
        raise InputError("integrality must hold 0 (continuous), 1 (integer), 2 (semi-continuous) or 3 (semi-integer)")
    return np.full(count, codes, int)


class VectorProblem:
    """Optimize P @ u subject to A_ub @ u <= b_ub, A_eq @ u == b_eq and the bounds, as in `scipy.optimize.linprog`.

    P has a row for each objective. `sense` is one for all, or a list with one each. `c` is the direction along which
    an epsilon is measured. The problem is exact if `exact` says so, or by default if it holds a Fraction.

    `integrality` is as in `scipy.optimize.milp`, one for all or one each: 0 for a continuous variable, 1 for an integer
    one, 2 for one that is 0 or within its bounds, and 3 for an integer one that is.

    It keeps all constraints as `B`, with a pair of limits for each in `rows`, and the bounds in `columns`.
    """

    integrality: Array = np.zeros(0, int)  # for a problem that was pickled without any

    def __init__(self, P: Numbers, A_ub: Numbers = None, b_ub: Numbers = None, A_eq: Numbers = None,
                 b_eq: Numbers = None, bounds: Numbers = (0, None), *, sense: Sense | Sequence[Sense] = "min",
                 cone: Cone | None = None, c: Numbers = None, objectives: Sequence[str] | None = None,
                 variables: Sequence[str] | None = None, exact: bool | None = None,
                 integrality: Numbers = None) -> None:
        if exact is None:
            exact = arrays.has_fractions(P, A_ub, b_ub, A_eq, b_eq, bounds, c, getattr(cone, "matrix", None))
        self.exact = exact
        self.P = arrays.array("P", P, (None, None), self.exact)
        q, n = self.P.shape
        self.B = Rows.of("B", [], n, self.exact)
        self.rows = arrays.limits("rows", [], 0, self.exact)
        for kind, A, b in (("ub", A_ub, b_ub), ("eq", A_eq, b_eq)):
            if (A is None) != (b is None):
                raise InputError(f"A_{kind} and b_{kind} go together, but only one is given")
            if A is not None:
                part = Rows.of(f"A_{kind}", A, n, self.exact)
                upper = arrays.array(f"b_{kind}", b, (len(part),), self.exact)
                same_order(**{f"A_{kind}": labels(A, 0), f"b_{kind}": labels(b, 0)})
                self.B = self.B.above(part)
                lower = upper if kind == "eq" else np.full(len(part), -np.inf)
                self.rows = np.vstack([self.rows, np.column_stack([lower, upper])])
        self.columns = arrays.limits("bounds", (0, None) if bounds is None else bounds, n, self.exact)
        self.integrality = checked_integrality(integrality, n)
        self.row_names: list[str] = []
        self.column_names = arrays.names("variables", variables, n)
        self.objective_names = arrays.names("objectives", objectives, q)
        self._order(sense, cone, c)
        same_order(P=labels(P, 1), A_ub=labels(A_ub, 1), A_eq=labels(A_eq, 1), bounds=labels(bounds, 0),
                   integrality=labels(integrality, 0), variables=self.column_names)
        same_order(P=labels(P, 0), c=labels(c, 0), objectives=self.objective_names)

    def _order(self, sense: Sense | Sequence[Sense], cone: Cone | None, c: Numbers) -> None:
        q = len(self.P)
        self.sense: Sense | list[Sense]
        if isinstance(sense, str) or not isinstance(sense, Sequence):
            self.sense = checked_sense("sense", sense)
        elif len(sense) != q or cone is not None:
            raise InputError(f"a list as sense needs {q} entries, one for each objective, and no cone")
        else:
            self.sense = [checked_sense("sense", own) for own in sense]
        if cone is not None and not isinstance(cone, Cone):
            raise TypeError(f"cone must be a setopt.Cone, not {type(cone).__name__}")
        self.cone = cone and Cone(arrays.array("cone", cone.matrix, (q, None), self.exact), cone.has_generators)
        self.c = None if c is None else arrays.array("c", c, (q,), self.exact)

    @staticmethod
    def _from_native(parts: dict[str, Any], exact: bool) -> VectorProblem:
        problem = VectorProblem.__new__(VectorProblem)
        vars(problem).update(parts, exact=exact, B=Rows(**parts["B"]))
        problem.rows, problem.columns = (np.array(parts[name], object if exact else float).reshape(-1, 2)
                                         for name in ("rows", "columns"))
        problem.cone = None if parts["cone"] is None else Cone(parts["cone"], True)
        return problem

    def converted(self, exact: bool) -> VectorProblem:
        """A copy in Fractions or in floats. A float becomes the decimal that it prints as."""
        twin = copy.copy(self)
        twin.exact = exact
        twin.P = arrays.array("P", self.P, (None, self.B.width), exact)
        twin.B = Rows.of("B", self.B, self.B.width, exact)
        twin.rows = arrays.limits("rows", self.rows, len(self.B), exact)
        twin.columns = arrays.limits("columns", self.columns, self.B.width, exact)
        twin._order(self.sense, self.cone, self.c)
        return twin

    @property
    def objectives(self) -> list[str]:
        """The names of the objectives; y1, y2, ... if they have none."""
        return self.objective_names or [f"y{i + 1}" for i in range(len(self.P))]

    @property
    def variables(self) -> list[str]:
        """The names of the entries of a point; x1, x2, ... if they have none."""
        names = self.column_names or [f"x{j + 1}" for j in range(self.B.width)]
        return names[:-1] if names[-1:] == [CONSTANT] else names

    @property
    def is_continuous(self) -> bool:
        return not np.any(self.integrality)

    def _find(self, name: str, columns: Columns) -> list[int]:
        if not isinstance(columns, Iterable):
            raise TypeError(f"{name} must be a list of indices or names, not {type(columns).__name__}")
        variables, found = self.variables, []
        for column in [columns] if isinstance(columns, str) else columns:
            if isinstance(column, str):
                pattern = re.compile(".*".join(map(re.escape, column.split("*"))), re.DOTALL)
                fits = [variables.index(column)] if column in variables else [
                    j for j, variable in enumerate(variables) if pattern.fullmatch(variable)]
                if not fits:
                    nearest = ", ".join(difflib.get_close_matches(column, variables)) or "none"
                    raise InputError(f"{name}: no variable is called {column!r}; the nearest: {nearest}")
                found += fits
            elif not isinstance(column, numbers.Integral) or isinstance(column, bool):
                raise TypeError(f"{name} must hold indices or names, not {type(column).__name__}")
            elif not 0 <= int(column) < len(variables):
                raise InputError(f"{name} has the index {column}, but there are {len(variables)} variables")
            else:
                found.append(int(column))
        if len(set(found)) < len(found):
            raise InputError(f"{name} has a variable twice")
        return found

    def __repr__(self) -> str:
        return f"<VectorProblem: {len(self.P)} objectives, {len(self.B)} constraints, {len(self.variables)} variables>"


class SetProblem:
    """Optimize the map F(x) = {P @ u : u is feasible, and its `decisions` equal x}."""

    def __init__(self, relaxation: VectorProblem, decisions: Columns) -> None:
        if not isinstance(relaxation, VectorProblem):
            raise TypeError(f"relaxation must be a setopt.VectorProblem, not {type(relaxation).__name__}")
        self.relaxation = relaxation
        self.decisions = relaxation._find("decisions", decisions)

    @staticmethod
    def from_graph(A: Numbers, B: Numbers, b: Numbers, *, sense: Sense | Sequence[Sense] = "min",
                   cone: Cone | None = None, exact: bool | None = None) -> SetProblem:
        """The paper's form: y is in F(x) if A @ x + B @ y >= b."""
        exact = arrays.has_fractions(A, B, b, getattr(cone, "matrix", None)) if exact is None else exact
        same_order(A=labels(A, 0), B=labels(B, 0), b=labels(b, 0))
        left = arrays.array("A", A, (None, None), exact)
        right = arrays.array("B", B, (len(left), None), exact)
        n, q = left.shape[1], right.shape[1]
        relaxation = VectorProblem(np.eye(q, n + q, n), -np.hstack([left, right]),
                                   -arrays.array("b", b, (len(left),), exact),
                                   bounds=(None, None), sense=sense, cone=cone, exact=exact)
        return SetProblem(relaxation, range(n))

    def converted(self, exact: bool) -> SetProblem:
        """A copy in Fractions or in floats."""
        return SetProblem(self.relaxation.converted(exact), self.decisions)

    @property
    def exact(self) -> bool:
        return self.relaxation.exact

    @property
    def is_continuous(self) -> bool:
        return self.relaxation.is_continuous

    @property
    def objectives(self) -> list[str]:
        return self.relaxation.objectives

    @property
    def variables(self) -> list[str]:
        """The names of the entries of x."""
        names = self.relaxation.column_names
        return [names[column] if names else f"x{k + 1}" for k, column in enumerate(self.decisions)]

    def __repr__(self) -> str:
        return f"<SetProblem: {len(self.decisions)} decisions in {self.relaxation!r}>"


Problem = Union[VectorProblem, SetProblem]


def read(path: str | os.PathLike[str], *, objectives: Mapping[str, Sense] | None = None,
         decisions: Columns | None = None, relax: bool = False, exact: bool = False) -> Problem:
    """Reads any problem file that the program does, or an .ine or .ext file.

    `objectives`, such as {"cost": "min", "output": "max"}, names rows or variables that replace the file's own.
    `decisions` makes a set problem. `relax` takes integer and semi-continuous variables as continuous.
    """
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be a string or a path, not {type(path).__name__}")
    if objectives is not None and not (isinstance(objectives, Mapping)
                                       and all(isinstance(key, str) for key in objectives)):
        raise TypeError("objectives must map names to 'min' or 'max'")
    os.stat(path)  # for Python's own FileNotFoundError
    senses = {name: checked_sense("objectives", sense) for name, sense in (objectives or {}).items()}
    parts, own_decisions, remarks = arrays.native(exact).read(os.fsencode(path), senses, bool(relax))
    for remark in remarks:
        warnings.warn(remark, stacklevel=2)
    problem = VectorProblem._from_native(parts, exact)
    chosen = own_decisions if decisions is None else decisions
    return problem if chosen is None else SetProblem(problem, chosen)
