"""Builds a problem from named variables and linear expressions."""
from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Union, get_args

import numpy as np

from . import arrays
from .arrays import Number, Numbers, Rows
from .errors import InputError
from .problem import CONSTANT, Cone, Sense, SetProblem, VectorProblem, checked_sense

Operand = Union["Expression", Number]
#: The first four are in the order of `integrality`. A semi variable is 0 or within its bounds.
Kind = Literal["continuous", "integer", "semi_continuous", "semi_integer", "binary"]


def checked(operand: Number) -> Number:
    if not isinstance(operand, numbers.Real):
        raise TypeError(f"an expression takes real numbers, not {type(operand).__name__}")
    return operand


class Expression:
    """A constant plus multiples of variables. It takes +, -, *, / and `sum`; <=, >= and == give a `Relation`."""

    __array_priority__ = 100  # so that NumPy's numbers leave the operators to this class

    def __init__(self, parts: Sequence[tuple[Expression, Number]] = (), constant: Number = 0) -> None:
        # A sum only points to its parts, so that a long one takes linear time.
        self._parts, self._constant = parts, constant

    def _terms(self, exact: bool, name: str) -> tuple[list[tuple[Variable, Number]], Number]:
        terms: list[tuple[Variable, Number]] = []
        constant: Number = 0
        pending: list[tuple[Expression, Number]] = [(self, Fraction(1) if exact else 1.0)]
        while pending:
            part, factor = pending.pop()
            constant += factor * arrays.number(name, part._constant, exact)
            if isinstance(part, Variable):
                terms.append((part, factor))
            pending += [(inner, factor * arrays.number(name, own, exact)) for inner, own in part._parts]
        return terms, constant

    def _plus(self, sign: int, other: Operand) -> Expression:
        if isinstance(other, Expression):
            return Expression([(self, 1), (other, sign)])
        return Expression([(self, 1)], sign * checked(other))

    def __add__(self, other: Operand) -> Expression:
        return self._plus(1, other)

    def __radd__(self, other: Number) -> Expression:
        return self._plus(1, other)

    def __sub__(self, other: Operand) -> Expression:
        return self._plus(-1, other)

    def __rsub__(self, other: Number) -> Expression:
        return (-self)._plus(1, other)

    def __neg__(self) -> Expression:
        return self * -1

    def __mul__(self, factor: Number) -> Expression:
        if isinstance(factor, Expression):
            raise TypeError("a product of two expressions is not linear")
        return Expression([(self, checked(factor))])

    def __rmul__(self, factor: Number) -> Expression:
        return self * factor

    def __truediv__(self, divisor: Number) -> Expression:
        return self * (1 / arrays.number("a divisor", divisor, True))

    def __le__(self, other: Operand) -> Relation:
        return Relation(self - other, (None, 0))

    def __ge__(self, other: Operand) -> Relation:
        return Relation(self - other, (0, None))

    def __eq__(self, other: Operand) -> Relation:  # type: ignore[override]
        return Relation(self - other, (0, 0))

    __hash__ = object.__hash__


class Variable(Expression):
    """A variable, as `Model.decision` and `Model.auxiliary` return it."""

    def __init__(self, model: Model, name: str, column: int) -> None:
        super().__init__()
        self.name, self._model, self._column = name, model, column

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True, eq=False)
class Relation:
    """Limits (lower, upper) on an expression. None is no limit."""

    expression: Expression
    limits: tuple[Number | None, Number | None]

    def __bool__(self) -> bool:
        raise TypeError("a relation is neither true nor false; for a range, write Relation(expression, (lower, upper))")


def rows_of(lines: Iterable[Mapping[int, Number]], width: int) -> Rows:
    listed = [sorted(line.items()) for line in lines]
    return Rows(np.cumsum([0, *map(len, listed)]), np.array([j for line in listed for j, _ in line], int),
                np.array([value for line in listed for _, value in line], object), width)


class Model:
    """Variables, constraints and objectives, each with a name. Without `bounds`, a variable is free."""

    def __init__(self, *, exact: bool = False) -> None:
        self.exact = exact
        self._bounds: dict[str, Any] = {}
        self._integrality: dict[str, int] = {}
        self._decisions: list[int] = []
        self._rows: dict[str, tuple[dict[int, Number], Any]] = {}
        self._objectives: dict[str, tuple[dict[int, Number], Number, Sense]] = {}

    def auxiliary(self, name: str, bounds: Numbers = (None, None), kind: Kind = "continuous") -> Variable:
        """A variable that stays open once the decisions are fixed."""
        pair = arrays.limits(f"bounds of {self._new(name, self._bounds)}", bounds, 1, self.exact)[0]
        if kind not in get_args(Kind):
            raise InputError(f"kind must be one of {get_args(Kind)}, not {kind!r}")
        if kind == "binary":
            pair, kind = arrays.limits("bounds", (max(pair[0], 0), min(pair[1], 1)), 1, self.exact)[0], "integer"
        self._bounds[name], self._integrality[name] = pair, get_args(Kind).index(kind)
        return Variable(self, name, len(self._bounds) - 1)

    def decision(self, name: str, bounds: Numbers = (None, None), kind: Kind = "continuous") -> Variable:
        """The next entry of x."""
        variable = self.auxiliary(name, bounds, kind)
        self._decisions.append(variable._column)
        return variable

    def auxiliaries(self, name: str, count: int, bounds: Numbers = (None, None),
                    kind: Kind = "continuous") -> list[Variable]:
        """Several auxiliary variables, called name[0], name[1], ..."""
        return [self.auxiliary(f"{name}[{k}]", pair, kind)
                for k, pair in enumerate(arrays.limits("bounds", bounds, count, self.exact))]

    def decisions(self, name: str, count: int, bounds: Numbers = (None, None),
                  kind: Kind = "continuous") -> list[Variable]:
        """Several decisions, called name[0], name[1], ..."""
        return [self.decision(f"{name}[{k}]", pair, kind)
                for k, pair in enumerate(arrays.limits("bounds", bounds, count, self.exact))]

    def require(self, name: str, relation: Relation) -> None:
        """A constraint, such as `used <= built`."""
        if not isinstance(relation, Relation):
            raise TypeError(f"relation must compare expressions, but that of {name!r} is a {type(relation).__name__}")
        entries, constant = self._entries(self._new(name, self._rows), relation.expression)
        self._rows[name] = entries, arrays.limits(f"limits of {name!r}", relation.limits, 1, self.exact)[0] - constant

    def objective(self, name: str, expression: Operand, sense: Sense = "min") -> None:
        """The next coordinate of the outcomes."""
        self._objectives[name] = (*self._entries(self._new(name, self._objectives), expression),
                                  checked_sense("sense", sense))

    def minimize(self, name: str, expression: Operand) -> None:
        self.objective(name, expression, "min")

    def maximize(self, name: str, expression: Operand) -> None:
        self.objective(name, expression, "max")

    def vector_problem(self, cone: Cone | None = None) -> VectorProblem:
        """The vector problem in all variables, decisions or not, in the order in which they were added."""
        if not self._objectives:
            raise InputError("the model has no objective")
        entries, constants, senses = zip(*self._objectives.values())
        bounds = {**self._bounds, CONSTANT: (1, 1)} if any(constants) else self._bounds
        if any(constants):
            entries = tuple({**own, len(self._bounds): constant} for own, constant in zip(entries, constants))
        problem = VectorProblem(np.asarray(rows_of(entries, len(bounds))),
                                bounds=[tuple(pair) for pair in bounds.values()],
                                sense=senses[0] if len(set(senses)) == 1 else senses, cone=cone,
                                objectives=list(self._objectives), variables=list(bounds), exact=self.exact,
                                integrality=[self._integrality.get(name, 0) for name in bounds])
        problem.B = Rows.of("B", rows_of((own for own, _ in self._rows.values()), len(bounds)), len(bounds), self.exact)
        problem.rows = arrays.limits("rows", [tuple(pair) for _, pair in self._rows.values()], len(self._rows),
                                     self.exact)
        problem.row_names = list(self._rows)
        return problem

    def set_problem(self, cone: Cone | None = None) -> SetProblem:
        return SetProblem(self.vector_problem(cone), self._decisions)

    def value(self, expression: Expression, x: Numbers) -> Number:
        """The value at a set problem's decision x, or at one of a vector problem's points."""
        if given := arrays.labels(x, 0):
            names = list(self._bounds)
            decided = [names[column] for column in self._decisions]
            arrays.same_order(x=given, variables=names if len(given) == len(names) else decided)
        x = arrays.array("x", x, (None,), self.exact)
        if len(x) not in (len(self._decisions), len(self._bounds)):
            raise InputError(f"x has {len(x)} entries, but needs {len(self._decisions)} or {len(self._bounds)}")
        known = dict(zip(range(len(x)) if len(x) == len(self._bounds) else self._decisions, x))
        entries, total = self._entries("expression", expression)
        for column, factor in entries.items():
            if column not in known:
                raise InputError(f"expression has {list(self._bounds)[column]!r}, which a decision does not fix")
            total += factor * known[column]
        return total

    @staticmethod
    def _new(name: str, taken: Mapping[str, object]) -> str:
        """Checks that the name is free, and returns it quoted for messages."""
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {type(name).__name__}")
        if name in ("", CONSTANT) or name in taken:
            raise InputError(f"the name {name!r} is empty or taken")
        return repr(name)

    def _entries(self, name: str, expression: Operand) -> tuple[dict[int, Number], Number]:
        terms, constant = (Expression() + expression)._terms(self.exact, name)
        entries: dict[int, Number] = {}
        for variable, factor in terms:
            if variable._model is not self:
                raise InputError(f"{name} uses {variable.name!r} of another model")
            entries[variable._column] = entries.get(variable._column, 0) + factor
        return entries, constant
