"""Vector and set problems, from arrays and from files."""
from __future__ import annotations

import copy
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Union

import numpy as np

from . import _native, arrays
from .arrays import Array, Number, Numbers, Rows, labels, same_order
from .errors import InputError, warn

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


@dataclass(frozen=True)
class Priority:
    """An objective's place in a lexicographic order, as Gurobi has it. The highest level comes first.

    The objectives of one level form a weighted sum, which lower levels may worsen by `absolute`, or by the share
    `relative` of its optimum.
    """

    level: int = 0
    weight: Number = 1
    absolute: Number = 0
    relative: Number = 0


def checked_sense(name: str, sense: object) -> Sense:
    if sense not in ("min", "max"):
        raise InputError(f"{name} has {sense!r}, but a sense is 'min' or 'max'")
    return "min" if sense == "min" else "max"


def find(argument: str, items: Columns, names: list[str], part: str) -> list[int]:
    """The places of indices, names and patterns among the names."""
    if not isinstance(items, Iterable):
        raise TypeError(f"{argument} must be a list of indices or names, not {type(items).__name__}")
    place = dict(zip(reversed(names), range(len(names) - 1, -1, -1)))
    found: list[int] = []
    for item in [items] if isinstance(items, str) else items:
        if isinstance(item, str):
            try:
                found += [place[item]] if item in place else _native.places_named(names, item, part)
            except InputError as error:
                raise InputError(f"{argument}: {error}") from None
        elif not isinstance(item, numbers.Integral) or isinstance(item, bool):
            raise TypeError(f"{argument} must hold indices or names, not {type(item).__name__}")
        elif not 0 <= int(item) < len(names):
            raise InputError(f"{argument} has the index {item}, but there are {len(names)} {part}s")
        else:
            found.append(int(item))
    if len(set(found)) < len(found):
        raise InputError(f"{argument} has {'an' if part == 'objective' else 'a'} {part} twice")
    return found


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

    # For a problem that was pickled without them, too.
    integrality: Array = np.zeros(0, int)
    priorities: Sequence[Priority] = ()  #: those of a file's objectives
    _objectives_are_chosen = False  # and not the model's own, so that one may be a row with limits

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
                if np.shape(b if A is None else A)[:1] == (0,):
                    continue
                raise InputError(f"A_{kind} and b_{kind} go together, but only one is given")
            if A is not None:
                part = Rows.of(f"A_{kind}", A, n, self.exact)
                upper = arrays.right_side(f"b_{kind}", b, len(part), self.exact)
                same_order(**{f"A_{kind}": labels(A, 0), f"b_{kind}": labels(b, 0 if len(labels(b, 0)) > 1 else 1)})
                self.B = self.B.above(part)
                lower = upper if kind == "eq" else np.full(len(part), -np.inf)
                self.rows = np.vstack([self.rows, np.column_stack([lower, upper])])
        self.columns = arrays.linprog_bounds(bounds, n, self.exact)
        self.integrality = checked_integrality(integrality, n)
        self.row_names: list[str] = []
        self.column_names = arrays.names("variables", variables, n)
        self.objective_names = arrays.names("objectives", objectives, q)
        self._order(sense, cone, c)
        same_order(P=labels(P, 1), A_ub=labels(A_ub, 1), A_eq=labels(A_eq, 1), bounds=labels(bounds, 0),
                   integrality=labels(integrality, 0), variables=self.column_names)
        same_order(P=labels(P, 0), c=labels(c, 0), sense=labels(sense, 0), objectives=self.objective_names)

    def _order(self, sense: Sense | Sequence[Sense], cone: Cone | None, c: Numbers) -> None:
        q = len(self.P)
        self.sense: Sense | list[Sense]
        sense = np.asarray(sense).tolist() if hasattr(sense, "__array__") else sense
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

    @property
    def constraints(self) -> list[str]:
        """The names of the rows of B; row1, row2, ... if they have none."""
        return [name or f"row{i + 1}" for i, name in enumerate(self.row_names or [""] * len(self.B))]

    def _find(self, argument: str, items: Columns, part: str = "variable") -> list[int]:
        return find(argument, items, self.variables if part == "variable" else self.constraints, part)

    def freed(self, rows: Columns) -> VectorProblem:
        """A copy in which these constraints have no limits."""
        twin = copy.copy(self)
        twin.rows = self.rows.copy()
        twin.rows[self._find("rows", rows, "constraint")] = -np.inf, np.inf
        return twin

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


def relaxation_of(problem: Problem) -> VectorProblem:
    if not isinstance(problem, (VectorProblem, SetProblem)):
        raise TypeError(f"problem must be a setopt.VectorProblem or SetProblem, not {type(problem).__name__}")
    return problem.relaxation if isinstance(problem, SetProblem) else problem


def checked(problem: Problem, exact: bool | None) -> Problem:
    return problem if exact in (None, relaxation_of(problem).exact) else problem.converted(bool(exact))


def checked_path(path: str | os.PathLike[str]) -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be a string or a path, not {type(path).__name__}")
    os.stat(path)  # for Python's own FileNotFoundError
    return os.fsencode(path)


def read(path: str | os.PathLike[str], *, objectives: Mapping[str, Sense] | None = None,
         decisions: Columns | None = None, free: Columns | None = None, relax: bool = False,
         exact: bool = False) -> Problem:
    """Reads any problem file that the program does, or an .ine or .ext file.

    `objectives`, such as {"cost": "min", "wind = 2 cap_wind* + 5": "max"}, names rows, variables or expressions that
    replace the file's own. `decisions` makes a set problem. The constraints in `free` lose their limits. `relax` takes
    integer and semi-continuous variables as continuous.
    """
    if objectives is not None and not (isinstance(objectives, Mapping)
                                       and all(isinstance(key, str) for key in objectives)):
        raise TypeError("objectives must map names to 'min' or 'max'")
    senses = {name: checked_sense("objectives", sense) for name, sense in (objectives or {}).items()}
    native = arrays.native(exact)
    parts, own_decisions, priorities, remarks = native.read(checked_path(path), senses, bool(relax))
    warn(remarks)
    problem = VectorProblem._from_native(parts, exact)
    problem.priorities = [Priority(**own) for own in priorities]
    problem._objectives_are_chosen = bool(senses)
    if free is not None:
        problem = problem.freed(problem._find("free", free, "constraint"))
    if decisions is None:
        return problem if own_decisions is None else SetProblem(problem, own_decisions)
    decided = SetProblem(problem, decisions)
    warn(native.split_flux_warnings(problem, decided.decisions))
    return decided
