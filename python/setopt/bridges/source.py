"""What all bridges share: the forms of their arguments, the checks of the numbers, and the assembly of the problem."""
from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any, Literal

import numpy as np

from .. import arrays
from ..arrays import Array, Number, Numbers, Rows
from ..errors import InputError, warn
from ..problem import CONSTANT, Problem, Sense, SetProblem, VectorProblem, checked_sense

Part = Literal["variable", "constraint"]


def comes_from(tool: str, item: object) -> bool:
    return any(kind.__module__.partition(".")[0] == tool for kind in type(item).__mro__)


def require_known(point: Mapping[str, Number], names: Collection[str]) -> None:
    if unknown := next((name for name in point if name not in names), None):
        raise InputError(f"model has no variable {unknown!r}, so it is not the one that was solved")


@dataclass(frozen=True)
class Linear:
    """A constant plus multiples of columns, which may repeat. `name` and `sense` are the tool's, if it has any."""

    columns: Numbers
    factors: Numbers
    constant: Number = 0
    name: str = ""
    sense: Sense | None = None


class Source:
    """A model as it is read. A bridge adds its columns and rows in bulk, and says what its tool's objects stand for."""

    tool: str  #: the package that the model's classes come from
    default_sense: Sense = "min"
    senses: Mapping[object, Sense] = {}  #: the tool's own words for them
    keeps_unused = True  #: the variables that nothing refers to, and that are not fixed

    def __init__(self, exact: bool) -> None:
        self.exact = exact
        self.column_names: list[str] = []
        self.row_names: list[str] = []
        self.columns = self.rows = arrays.limits("bounds", [], 0, exact)
        self.integrality = np.zeros(0, int)
        self.B = Rows.of("B", [], 0, exact)

    def is_own(self, item: object) -> bool:
        return comes_from(self.tool, item)

    def own_objectives(self) -> list[Any]:
        raise NotImplementedError

    def linear(self, item: Any, subject: str) -> Linear | None:
        """One of the tool's expressions, variables, objectives or constraints; None for anything else."""
        raise NotImplementedError

    def indices(self, item: Any, part: Part) -> Iterable[int] | None:
        """Those of one of the tool's variables or constraints; None for anything else."""
        raise NotImplementedError

    def named(self, name: str) -> Any:
        """What the model calls so, if that is more than a row or a column."""
        return None

    def members(self, item: Any) -> list[Any]:
        """The objectives that an item stands for."""
        return [item]

    def add_columns(self, names: list[str], lower: Numbers, upper: Numbers, integrality: Numbers) -> None:
        self.columns = np.vstack([self.columns, self._limits("variable", names, lower, upper)])
        self.integrality = np.append(self.integrality, np.full(len(names), integrality, int))
        self.column_names += names

    def add_rows(self, names: list[str], starts: Numbers, columns: Numbers, factors: Numbers, lower: Numbers,
                 upper: Numbers, constants: Numbers = None) -> None:
        """Compressed sparse rows, each plus its constant within its limits."""
        values = self.numbers(factors, lambda k: f"the constraint {names[np.searchsorted(starts, k, 'right') - 1]!r}")
        limits = self._limits("constraint", names, lower, upper)
        if constants is not None:
            limits -= self.numbers(constants, lambda k: f"the constraint {names[k]!r}")[:, None]
        self.B = self.B.above(Rows(np.asarray(starts, int), np.asarray(columns, int), values, 0))
        self.rows = np.vstack([self.rows, limits])
        self.row_names += names

    def row(self, index: int) -> Linear:
        own = slice(self.B.starts[index], self.B.starts[index + 1])
        return Linear(self.B.indices[own], self.B.values[own], name=self.row_names[index])

    def numbers(self, given: Numbers, owner: Callable[[int], str], absent: float = math.nan) -> Array:
        """In the problem's scalar. `absent` is the one infinity that may be among them."""
        floats = np.asarray(given, float)
        for k in np.flatnonzero(~np.isfinite(floats) & (floats != absent))[:1]:
            raise InputError(f"{owner(int(k))} holds {floats[k]}")
        return arrays.array("model", given, (None,), True, may_be_infinite=True) if self.exact else floats

    def _limits(self, part: Part, names: list[str], lower: Numbers, upper: Numbers) -> Array:
        def side(given: Numbers, absent: float) -> Array:
            filled = [absent if own is None else own for own in given] if isinstance(given, list) else given
            return self.numbers(filled, lambda k: f"a bound of the {part} {names[k]!r}", absent)
        return np.column_stack([side(lower, -math.inf), side(upper, math.inf)])

    def problem(self, objectives: Any, decisions: Any, free: Any, relax: bool) -> Problem:
        chosen = [self._objective(*own) for own in self._listed(objectives)]
        if not chosen:
            raise InputError("objectives is empty" if objectives is not None else
                             "the model has no active objective; name some in objectives")
        decided = [] if decisions is None else self._selected("decisions", decisions, "variable")
        if free is not None:
            self.rows[self._selected("free", free, "constraint")] = -math.inf, math.inf
        if relax:
            self._relax()
        kept = np.full(len(self.column_names), self.keeps_unused) | (self.columns[:, 0] == self.columns[:, 1])
        for used in (self.B.indices, decided, *(own.columns for own in chosen)):
            kept[np.asarray(used, int)] = True
        problem = self._assembled(chosen, kept)
        problem._objectives_are_chosen = objectives is not None
        warn(f"the objective {name!r} is empty: no variable changes it"
             for name, row in zip(problem.objectives, problem.P) if not row[:np.count_nonzero(kept)].any())
        for part, names in (("variables", problem.column_names), ("objectives", problem.objective_names)):
            if len(set(names)) < len(names):
                raise InputError(f"two {part} are called {Counter(names).most_common(1)[0][0]!r}")
        return problem if decisions is None else SetProblem(problem, (np.cumsum(kept) - 1)[decided])

    def _relax(self) -> None:
        is_semi = self.integrality >= 2  # so 0 is allowed beside the bounds
        zero = arrays.number("zero", 0, self.exact)
        self.columns[is_semi & (self.columns[:, 0] > 0), 0] = zero
        self.columns[is_semi & (self.columns[:, 1] < 0), 1] = zero
        self.integrality[:] = 0

    def _listed(self, objectives: Any) -> Iterator[tuple[str, Any, Any]]:
        """The name, the expression and the sense of each, as far as they are given."""
        def is_sense(word: object) -> bool:
            return isinstance(word, str) and word.lower() in ("min", "max", "minimize", "maximize")

        if objectives is None:
            objectives = self.own_objectives()
        elif self.is_own(objectives):
            objectives = [objectives]
        elif isinstance(objectives, str) or not isinstance(objectives, Iterable):
            raise TypeError("objectives must be a list or a dict, with an entry for each objective")
        for name, item in objectives.items() if isinstance(objectives, Mapping) else zip(repeat(""), objectives):
            if isinstance(objectives, Mapping) and is_sense(item):
                name, item = "", (name, item)
            elif not isinstance(name, str):
                raise InputError(f"objectives has {item!r} for {name}, but a sense is 'min' or 'max'")
            if isinstance(item, tuple) and len(item) != 2:
                raise TypeError("a tuple in objectives must be (expression, sense); a list stands for a sum")
            item, sense = item if isinstance(item, tuple) else (item, None)
            for member in [item] if name else self.members(item):
                yield name, member, sense

    def _objective(self, name: str, item: Any, sense: Any) -> Linear:
        own = self._sum(item, f"the objective {name!r}" if name else "an objective")
        if sense is not None:
            sense = checked_sense("objectives", self.senses.get(sense, sense) if isinstance(sense, int) else sense)
        return replace(own, name=name or own.name, sense=sense or own.sense or self.default_sense)

    def _sum(self, item: Any, subject: str) -> Linear:
        item = self._resolved(item)
        if isinstance(item, str):
            name, row, constant, remarks = arrays.native(self.exact).parse_expression(self._assembled(), item)
            warn(remarks)
            return Linear(row["indices"], row["values"], constant, name)
        if (own := self.linear(item, subject)) is not None:
            factors = self.numbers([*own.factors, own.constant], lambda _: subject)
            return replace(own, factors=factors[:-1], constant=factors[-1])
        if not isinstance(item, (list, Mapping)):
            raise TypeError(f"{subject} must be an expression of the model, not {type(item).__name__}")
        weighted = item.items() if isinstance(item, Mapping) else [(term, 1) for term in item]
        terms = [(self._sum(term, subject), arrays.number(subject, weight, self.exact)) for term, weight in weighted]
        return Linear([j for term, _ in terms for j in term.columns],
                      [weight * factor for term, weight in terms for factor in term.factors],
                      sum(weight * term.constant for term, weight in terms))

    def _resolved(self, item: Any) -> Any:
        found = self.named(item) if isinstance(item, str) else None
        return item if found is None else found

    def _selected(self, argument: str, given: Any, part: Part) -> list[int]:
        def leaves(item: Any) -> Iterator[Any]:
            item = self._resolved(item)
            if (found := self.indices(item, part)) is not None:
                yield from map(int, found)
            elif isinstance(item, (str, int, np.integer)):
                yield item
            elif isinstance(item, Iterable) and not self.is_own(item):
                for inner in item.values() if isinstance(item, Mapping) else item:
                    yield from leaves(inner)
            else:
                raise TypeError(f"{argument} must hold {part}s of the model or their names, not {type(item).__name__}")
        listed = list(leaves(given))
        return self._assembled()._find(argument, listed, part)

    def _assembled(self, objectives: Sequence[Linear] = (Linear((), (), 0, CONSTANT, "min"),),
                   kept: Array | None = None) -> VectorProblem:
        """By default with an objective that is only there since a problem needs one."""
        problem = VectorProblem.__new__(VectorProblem)
        names, columns, integrality, B = self.column_names, self.columns, self.integrality, self.B
        place = np.arange(len(names))
        if kept is not None and not kept.all():
            place = np.cumsum(kept) - 1
            names, columns, integrality = [names[j] for j in np.flatnonzero(kept)], columns[kept], integrality[kept]
            B = replace(B, indices=place[B.indices])
        has_constants = any(own.constant for own in objectives)
        if has_constants:
            names, integrality = [*names, CONSTANT], np.append(integrality, 0)
            columns = np.vstack([columns, arrays.limits("bounds", (1, 1), 1, self.exact)])
        P = np.full((len(objectives), len(names)), arrays.number("zero", 0, self.exact))
        for row, own in zip(P, objectives):
            np.add.at(row, place[np.asarray(own.columns, int)], np.asarray(own.factors, row.dtype))
            if has_constants:
                row[-1] += own.constant
        senses = [own.sense for own in objectives]
        vars(problem).update(
            exact=self.exact, P=P, B=replace(B, width=len(names)), rows=self.rows, columns=columns, cone=None, c=None,
            integrality=integrality, row_names=self.row_names, column_names=names,
            objective_names=[own.name or f"y{i + 1}" for i, own in enumerate(objectives)],
            sense=senses if len(set(senses)) > 1 else senses[0])
        return problem
