"""Python's operators for the library's model builder, which makes a problem of named variables and expressions."""
from __future__ import annotations

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Union, get_args

from . import arrays
from .arrays import Number, Numbers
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


class Model:
    """Variables, constraints and objectives, each with a name. Without `bounds`, a variable is free."""

    def __init__(self, *, exact: bool = False) -> None:
        self.exact = exact
        self._native = arrays.native(exact).Model()
        self._calls: list[tuple[str, tuple[Any, ...]]] = []  # from which a copy or a pickle builds its own
        self._senses: list[Sense] = []

    def auxiliary(self, name: str, bounds: Numbers = (None, None), kind: Kind = "continuous") -> Variable:
        """A variable that stays open once the decisions are fixed."""
        return self._variable(name, bounds, kind, False)

    def decision(self, name: str, bounds: Numbers = (None, None), kind: Kind = "continuous") -> Variable:
        """The next entry of x."""
        return self._variable(name, bounds, kind, True)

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
        limits = arrays.limits(f"limits of {name!r}", relation.limits, 1, self.exact)
        self._add("require", name, self._terms(repr(name), relation.expression), limits)

    def objective(self, name: str, expression: Operand, sense: Sense = "min") -> None:
        """The next coordinate of the outcomes."""
        sense = checked_sense("sense", sense)
        self._add("objective", name, self._terms(repr(name), expression))
        self._senses.append(sense)

    def minimize(self, name: str, expression: Operand) -> None:
        self.objective(name, expression, "min")

    def maximize(self, name: str, expression: Operand) -> None:
        self.objective(name, expression, "max")

    def vector_problem(self, cone: Cone | None = None) -> VectorProblem:
        """The vector problem in all variables, decisions or not, in the order in which they were added."""
        problem = VectorProblem._from_native(self._native.vector_problem(), self.exact)
        problem._order(self._senses[0] if len(set(self._senses)) == 1 else self._senses, cone, None)
        return problem

    def set_problem(self, cone: Cone | None = None) -> SetProblem:
        return SetProblem(self.vector_problem(cone), self._native.decisions())

    def value(self, expression: Expression, x: Numbers) -> Number:
        """The value at a set problem's decision x, or at one of a vector problem's points."""
        if given := arrays.labels(x, 0):
            names = [arguments[0] for method, arguments in self._calls if method == "variable"]
            decided = [names[column] for column in self._native.decisions()]
            arrays.same_order(x=given, variables=names if len(given) == len(names) else decided)
        total: Number = self._native.value(self._terms("expression", expression),
                                           arrays.array("x", x, (None,), self.exact))
        return total

    def _variable(self, name: str, bounds: Numbers, kind: Kind, is_decision: bool) -> Variable:
        pair = arrays.limits(f"bounds of {name!r}", bounds, 1, self.exact)
        if kind not in get_args(Kind):
            raise InputError(f"kind must be one of {get_args(Kind)}, not {kind!r}")
        if kind == "binary":
            pair, kind = arrays.limits("bounds", (max(pair[0, 0], 0), min(pair[0, 1], 1)), 1, self.exact), "integer"
        return Variable(self, name, self._add("variable", name, pair, kind, is_decision))

    def _add(self, method: str, name: str, *arguments: Any) -> Any:
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {type(name).__name__}")
        if name == CONSTANT:
            raise InputError(f"the name {name!r} is taken")
        answer = getattr(self._native, method)(name, *arguments)
        self._calls.append((method, (name, *arguments)))
        return answer

    def _terms(self, subject: str, expression: Operand) -> tuple[list[tuple[int, Number]], Number]:
        terms, constant = (Expression() + expression)._terms(self.exact, subject)
        for variable, _ in terms:
            if variable._model is not self:
                raise InputError(f"{subject} uses {variable.name!r} of another model")
        return [(variable._column, factor) for variable, factor in terms], constant

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _calls=list(state["_calls"]), _senses=list(state["_senses"]))
        self._native = arrays.native(self.exact).Model()
        for method, arguments in self._calls:
            getattr(self._native, method)(*arguments)
