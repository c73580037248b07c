"""Problems from Pyomo's models."""
from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from importlib import import_module
from itertools import repeat
from typing import Any

from ..arrays import Number
from ..errors import InputError
from ..problem import Problem
from .source import Linear, Part, Source, comes_from, require_known

#: The components that restrict nothing by themselves. An active one of another kind, such as a Disjunction, is refused.
HARMLESS = ("Block", "Constraint", "Expression", "ExternalFunction", "Objective", "Param", "RangeSet", "Set", "Suffix",
            "Var")
PLAIN = (int, float)


def named_members(components: Iterable[Any]) -> Iterator[tuple[str, Any]]:
    """Much quicker than asking each member for its name. A reference has only members of other components."""
    index_repr = import_module("pyomo.core.base.component_namer").index_repr
    for component in components:
        stem = component.name
        if component.is_reference():
            yield from ((member.name, member) for member in component.values())
        elif component.is_indexed():
            yield from ((stem + index_repr(index), member) for index, member in component.items())
        else:
            yield from ((stem, member) for member in component.values())


def distinct(members: Iterable[tuple[str, Any]]) -> dict[int, tuple[str, Any]]:
    return {id(pair[1]): pair for pair in members}


def is_slice(item: Any) -> bool:
    """Such as model.x[:, 1]."""
    return type(item).__name__ == "IndexedComponent_slice"


def variables_of(model: Any) -> dict[int, tuple[str, Any]]:
    """A block's constraints may use any variable of the whole model, also one on a block that is not active."""
    core = import_module("pyomo.core")
    if not comes_from("pyomo", model) or not isinstance(model, core.base.block.BlockData):
        raise TypeError(f"model must be a ConcreteModel or a block of Pyomo, not {type(model).__name__}")
    if not model.parent_component().is_constructed():
        raise InputError("model is abstract; give it data with create_instance()")
    blocks = core.Block, import_module("pyomo.gdp").Disjunct
    return distinct(named_members((model.model() or model).component_objects(core.Var, descend_into=blocks)))


class PyomoSource(Source):
    tool = "pyomo"
    senses = {1: "min", -1: "max"}
    keeps_unused = False

    def __init__(self, model: Any, exact: bool) -> None:
        super().__init__(exact)
        variables = variables_of(model)
        self.model, self.core = model, import_module("pyomo.core")
        self.expand = import_module("pyomo.repn").generate_standard_repn
        self.may_vary = import_module("pyomo.core.expr.numvalue").is_potentially_variable
        self.places = {"variable": dict(zip(variables, range(len(variables))))}
        self._refuse_other_components()
        self._read_variables(variables.values())
        self._read_constraints()

    def _refuse_other_components(self) -> None:
        harmless = {getattr(self.core, name) for name in HARMLESS} | {import_module("pyomo.network").Port}
        categorize = import_module("pyomo.repn.util").categorize_valid_components
        for kind, components in categorize(self.model, active=True, valid=harmless)[1].items():
            raise InputError(f"model has the {kind.__name__} {components[0].name!r}, which is not linear; "
                             "transform or deactivate it")

    def _read_variables(self, variables: Iterable[tuple[str, Any]]) -> None:
        names, bounds, steps = [], [], []
        step_of: dict[int, int] = {}
        for name, variable in variables:
            names.append(name)
            if variable.fixed:
                if variable.value is None:
                    raise InputError(f"the variable {name!r} is fixed, but has no value")
                bounds.append((variable.value, variable.value))
                steps.append(0)
                continue
            if (step := step_of.get(id(variable.domain))) is None:
                first, _, step = variable.domain.get_interval()
                if step not in (0, 1) or (step == 1 and first is not None and first % 1 != 0):
                    raise InputError(f"the variable {name!r} has a domain that is no range of reals or of integers")
                step_of[id(variable.domain)] = step
            bounds.append(variable.bounds)
            steps.append(step)
        self.add_columns(names, [pair[0] for pair in bounds], [pair[1] for pair in bounds], steps)

    def _read_constraints(self) -> None:
        components = self.model.component_objects(self.core.Constraint, active=True)
        constraints = distinct(pair for pair in named_members(components) if pair[1].active)
        self.places["constraint"] = dict(zip(constraints, range(len(constraints))))
        names, starts, lower, upper, constants = [], [0], [], [], []
        columns: list[int] = []
        factors: list[Number] = []
        for name, constraint in constraints.values():
            try:
                least, body, most = constraint.to_bounded_expression(True)
                own_columns, own_factors, constant = self._terms(body)
            except (ValueError, ArithmeticError) as error:
                raise InputError(f"the constraint {name!r}: {error}") from error
            columns += own_columns
            factors += own_factors
            names.append(name)
            starts.append(len(columns))
            lower.append(least)
            upper.append(most)
            constants.append(constant)
        self.add_rows(names, starts, columns, factors, lower, upper, constants)

    def _terms(self, expression: Any) -> tuple[list[int], list[Number], Number]:
        """Parameters and fixed variables count as their values.

        Sums and multiples are taken apart here, since Pyomo's general method is slower than its own export.
        """
        def value(fixed: Any) -> float:
            return float(self.core.value(fixed))

        places, kinds = self.places["variable"], self.core.expr
        columns, factors = [], []
        constant: Number = 0
        pending: list[tuple[Number, Any]] = [(1, expression)]
        for scale, node in pending:  # which grows
            if type(node) is kinds.MonomialTermExpression:
                factor, node = node.args
                scale *= factor if type(factor) in PLAIN else value(factor)
            if scale == 0:
                continue
            if (column := places.get(id(node))) is not None and not node.fixed:
                columns.append(column)
                factors.append(scale)
            elif type(node) in PLAIN:
                constant += scale * node
            elif column is not None or not self.may_vary(node):
                constant += scale * value(node)
            elif isinstance(node, kinds.SumExpression):
                pending += zip(repeat(scale), node.args)
            elif type(node) is kinds.NegationExpression:
                pending.append((-scale, node.args[0]))
            elif type(node) is kinds.ProductExpression and not self.may_vary(node.args[0]):
                pending.append((scale * value(node.args[0]), node.args[1]))
            elif (form := self.expand(node, quadratic=False)).nonlinear_expr is None:
                columns += self._places(form.linear_vars, "variable")
                factors += [scale * float(factor) for factor in form.linear_coefs]
                constant += scale * float(form.constant)
            else:
                raise InputError("it is not linear")
        return columns, factors, constant

    def _places(self, members: Iterable[Any], part: Part) -> list[int]:
        places = self.places[part]
        try:
            return [places[id(member)] for member in members]
        except KeyError:
            stranger = next(member for member in members if id(member) not in places)
            raise InputError(f"{stranger.name!r} is no active {part} of this model") from None

    def _has_kind(self, item: Any, *kinds: str) -> bool:
        return self.is_own(item) and any(getattr(item, "ctype", None) is getattr(self.core, kind) for kind in kinds)

    def own_objectives(self) -> list[Any]:
        return list(self.model.component_data_objects(self.core.Objective, active=True))

    @cached_property
    def _by_name(self) -> dict[str, Any]:
        """`find_component` would not do, since it reads patterns in its own way, and can add a member to the model."""
        kinds = self.core.Expression, self.core.Objective, self.core.Constraint
        whole = {own.name: own for own in self.model.component_objects((*kinds, self.core.Var))}
        return {**dict(named_members(self.model.component_objects(kinds))), **whole}

    def named(self, name: str) -> Any:
        return self._by_name.get(name)

    def members(self, item: Any) -> list[Any]:
        found = self._resolved(item)
        return list(found.values()) if self._has_kind(found, "Objective") and found.is_indexed() else [item]

    def linear(self, item: Any, subject: str) -> Linear | None:
        if not self.is_own(item):
            return None
        is_named = self._has_kind(item, "Var", "Expression", "Objective", "Constraint")
        name = item.name if is_named else ""
        members = list(item if is_slice(item) else item.values() if is_named and item.is_indexed() else [item])
        bodies = [member.body if self._has_kind(member, "Constraint") else
                  member.expr if self._has_kind(member, "Expression", "Objective") else member for member in members]
        if not all(getattr(body, "is_numeric_type", bool)() for body in bodies if self.is_own(body)):
            return None
        try:
            terms = self._terms(bodies[0] if len(bodies) == 1 else self.core.quicksum(bodies))
        except (ValueError, ArithmeticError) as error:
            raise InputError(f"{f'the objective {name!r}' if name else subject}: {error}") from error
        senses = {self.senses[int(member.sense)] for member in members if self._has_kind(member, "Objective")}
        if len(senses) > 1:
            raise InputError(f"{subject} is the sum of objectives with different senses")
        return Linear(*terms, name, senses.pop() if senses else None)

    def indices(self, item: Any, part: Part) -> Iterable[int] | None:
        if is_slice(item):
            return self._places(list(item), part)
        if not self._has_kind(item, "Var" if part == "variable" else "Constraint"):
            return None
        return self._places([own for own in item.values() if own.active] if item.is_indexed() else [item], part)


def from_pyomo(model: Any, objectives: Any = None, *, decisions: Any = None, free: Any = None, relax: bool = False,
               exact: bool = False) -> Problem:
    """A problem with the active constraints of a Pyomo model, under Pyomo's names. The model is only read.

    `objectives` is a list, or a dict by name, of expressions, variables, objectives or constraints, each alone or as
    (expression, sense). By default they are the active objectives. `decisions`, which are variables, make a set
    problem. The constraints in `free` lose their limits. `relax` takes integer variables as continuous.
    """
    with import_module("pyomo.common.gc_manager").PauseGC():  # as Pyomo's own writers do
        return PyomoSource(model, exact).problem(objectives, decisions, free, relax)


def load(model: Any, point: Mapping[str, Number]) -> None:
    variables = dict(variables_of(model).values())
    require_known(point, variables)
    for name, value in point.items():
        if not variables[name].fixed:
            variables[name].set_value(float(value), skip_validation=True)
