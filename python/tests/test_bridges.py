"""Models of Pyomo, PuLP, linopy and PyPSA. Each tool builds the same ones, whose answers are known."""
import math
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import setopt

pytestmark = pytest.mark.filterwarnings("error::UserWarning:test_bridges")
ROOT = Path(__file__).resolve().parents[2]


def in_pyomo(tool):
    pyo = tool("pyomo.environ")
    model = pyo.ConcreteModel()

    def add(name, component):
        model.add_component(name, component)
        return component
    return SimpleNamespace(
        model=model, bridge=setopt.from_pyomo, value=pyo.value,
        variable=lambda name, lower=None, upper=None, integer=False: add(
            name, pyo.Var(bounds=(lower, upper), domain=pyo.Integers if integer else pyo.Reals)),
        require=lambda name, relation: add(name, pyo.Constraint(expr=relation)),
        maximize=lambda expression: add("own", pyo.Objective(expr=expression, sense=pyo.maximize)))


def in_pulp(tool):
    pulp = tool("pulp")
    model = pulp.LpProblem("test", pulp.LpMaximize)
    return SimpleNamespace(
        model=model, bridge=setopt.from_pulp, value=pulp.value, maximize=model.setObjective,
        variable=lambda name, lower=None, upper=None, integer=False: model.add_variable(
            name, lower, upper, cat="Integer" if integer else "Continuous"),
        require=lambda name, relation: model.addConstraint(relation, name) or relation)


def in_linopy(tool):
    model = tool("linopy").Model()
    return SimpleNamespace(
        model=model, bridge=setopt.from_linopy, value=lambda expression: float(expression.solution),
        variable=lambda name, lower=-math.inf, upper=math.inf, integer=False: model.add_variables(
            lower, upper, name=name, integer=integer),
        require=lambda name, relation: model.add_constraints(relation, name=name),
        maximize=lambda expression: model.add_objective(expression, sense="max"))


@pytest.fixture(params=[in_pyomo, in_pulp, in_linopy])
def build(request, tool):
    return lambda: request.param(tool)


@pytest.fixture
def plant(build):
    """What is built can be used, and each unit that is used saves one of the 10 units of dirt."""
    own = build()
    own.built, own.used = own.variable("built", 0, 10), own.variable("used", 0, 8)
    own.require("capacity", own.used + 1 <= own.built + 1)
    own.cost, own.dirt = 3 * own.built + own.used + 5, 10 - own.used
    return own


@pytest.mark.parametrize("exact", [False, True])
def test_names_constants_and_senses_are_kept(plant, exact):
    problem = plant.bridge(plant.model, {"cost": plant.cost, "clean": (-plant.dirt, "max")}, exact=exact)
    assert problem.row_names == ["capacity"] and problem.sense == ["min", "max"] and problem.exact == exact
    frame = setopt.solve(problem).to_frame()
    assert list(frame.columns) == ["cost", "clean", "built", "used"]
    assert frame.to_numpy(float) == pytest.approx(np.array([[5, -10, 0, 0], [37, -2, 8, 8]]))
    assert isinstance(frame.cost[1], Fraction) == exact


def test_each_form_of_an_objective(plant):
    plant.maximize(2 * plant.used)

    def read(objectives):
        problem = plant.bridge(plant.model, objectives)
        return problem.objectives, problem.P.tolist(), problem.sense
    assert read(None)[1:] == ([[0, 2]], "max")
    assert read([plant.built, (plant.used, "max")]) == (["built", "used"], [[1, 0], [0, 1]], ["min", "max"])
    assert read([plant.built + plant.used, "capacity"]) == (["y1", "capacity"], [[1, 1], [-1, 1]], "min")
    assert read({"all = 2 b* - used + 1": "max"}) == (["all"], [[2, -1, 1]], "max")
    assert read({"both": [plant.built, "used"], "mix": {"built": 2, "used": 3}})[1] == [[1, 1], [2, 3]]
    assert read(plant.cost)[1] == [[3, 1, 5]]
    with pytest.warns(UserWarning, match="'none' is empty"):
        assert read({"none": plant.used - plant.used + 1})[1] == [[0, 0, 1]]


@pytest.mark.parametrize("call, kind, cause", [
    (lambda own: ([],), setopt.InputError, "objectives is empty"),
    (lambda own: (None,), setopt.InputError, "no active objective"),
    (lambda own: ("used",), TypeError, "objectives must be a list"),
    (lambda own: ([3],), TypeError, "must be an expression of the model, not int"),
    (lambda own: ([(own.used, own.built, own.used)],), TypeError, "a list stands for a sum"),
    (lambda own: ([(own.used, "most")],), setopt.InputError, "'most', but a sense is"),
    (lambda own: ({"used": "maximize"},), setopt.InputError, "'maximize', but a sense is"),
    (lambda own: ([own.used, own.used],), setopt.InputError, "two objectives are called 'used'"),
    (lambda own: (["USE"],), setopt.InputError, "'used'"),
    (lambda own: ([own.used], [own.cost]), TypeError, "decisions must hold variables"),
    (lambda own: ([own.used], ["buil"]), setopt.InputError, "decisions: .*'built'"),
    (lambda own: ([own.used], [own.built, "b*"]), setopt.InputError, "decisions has a variable twice")])
def test_a_wrong_argument_is_named(plant, call, kind, cause):
    objectives, decisions, *_ = *call(plant), None
    with pytest.raises(kind, match=cause):
        plant.bridge(plant.model, objectives, decisions=decisions)


def test_a_wrong_model_is_refused(plant, build):
    with pytest.raises(TypeError, match="model must be"):
        plant.bridge("model.lp", ["cost"])
    result = setopt.solve(plant.bridge(plant.model, [plant.cost]))
    with pytest.raises(setopt.InputError, match="model has no variable 'built'"):
        result.load_into(build().model)
    with pytest.raises(TypeError, match="model must be"):
        result.load_into({})


@pytest.mark.parametrize("decided", [False, True])
def test_a_solution_is_loaded_back(plant, decided):
    bonus = plant.variable("bonus", 0, 2)  # which no constraint has
    cost = plant.cost - bonus
    problem = plant.bridge(plant.model, {"cost": cost, "dirt": plant.dirt}, decisions=plant.built if decided else None)
    assert problem.variables == (["built"] if decided else ["built", "used", "bonus"])
    result = pickle.loads(pickle.dumps(setopt.solve(problem)))
    for row, outcome in enumerate([(3, 10), (35, 2)]):
        result.load_into(plant.model, row)
        assert (plant.value(cost), plant.value(plant.dirt)) == pytest.approx(outcome)
    setopt.choose(problem, limits={"dirt": 6}).load_into(plant.model)
    assert [plant.value(own) for own in (plant.built, plant.used, bonus)] == pytest.approx([4, 4, 2])


def test_a_constraint_is_an_objective_and_can_be_freed(plant):
    budget = plant.require("budget", 3 * plant.built + plant.used <= 16)
    objectives = {"cost": budget, "dirt": plant.dirt}
    with pytest.warns(UserWarning, match="free='budget' drops that bound"):
        assert setopt.solve(plant.bridge(plant.model, objectives)).image.vertices[-1] == pytest.approx([16, 6])
    for free in (budget, "bud*", ["budget"]):
        freed = plant.bridge(plant.model, objectives, free=free)
        assert setopt.solve(freed).image.vertices[-1] == pytest.approx([32, 2])


@pytest.mark.parametrize("seed", range(3))
def test_a_random_model_has_the_optima_of_its_arrays(build, seed):
    dice, own = np.random.default_rng(seed), build()
    A, P = dice.integers(-4, 5, (4, 6)), dice.integers(-5, 6, (2, 6))
    integer = dice.permutation([True, False] * 3)
    b = A @ dice.integers(0, 3, 6) + [2, -2, 0, 3]
    x = [own.variable(f"x{j}", -1.5, 3.5, bool(integer[j])) for j in range(6)]

    def total(row):
        return sum(float(factor) * variable for factor, variable in zip(row, x))
    for i, relation in enumerate(("__le__", "__ge__", "__eq__", "__le__")):
        own.require(f"r{i}", getattr(total(A[i]) + 7, relation)(float(b[i] + 7)))
    rows = scipy.optimize.LinearConstraint(A, [-np.inf, b[1], b[2], -np.inf], [b[0], np.inf, b[2], b[3]])
    for relax in (False, True):
        image = setopt.solve(own.bridge(own.model, [total(P[0]), total(P[1])], relax=relax), supported=True).image
        for w in dice.random((3, 2)):
            is_integer = integer & (not relax)
            bounds = scipy.optimize.Bounds(np.where(is_integer, -1, -1.5), np.where(is_integer, 3, 3.5))
            theirs = scipy.optimize.milp(w @ P, constraints=rows, integrality=is_integer, bounds=bounds,
                                         options={"mip_rel_gap": 0})
            assert (image.vertices @ w).min() == pytest.approx(theirs.fun, abs=1e-5)


def test_pyomo_s_blocks_parameters_and_fixed_variables(tool):
    pyo = tool("pyomo.environ")
    m = pyo.ConcreteModel()
    m.price = pyo.Param(initialize=2, mutable=True)
    m.size = pyo.Var(["a b", "c,d"], [1], bounds=(0, m.price))
    m.rate, m.unused = pyo.Var(domain=pyo.Binary), pyo.Var(domain=pyo.Integers)
    m.rate.fix(1)
    m.alias = pyo.Reference(m.size[:, 1])
    m.site = pyo.Block([0, 1])
    for block in m.site.values():
        block.flow = pyo.Var(domain=pyo.NonNegativeReals)
        block.limit = pyo.Constraint(expr=(-1, m.rate * block.flow - m.size["a b", 1] + m.price, 2 * m.price))
    m.site[1].deactivate()
    m.off = pyo.Constraint([0, 1], rule=lambda m, k: m.site[0].flow <= 9 * k)
    m.off[0].deactivate()
    m.total = pyo.Expression(expr=m.price * sum(m.size.values()) + m.rate)
    m.goals = pyo.ObjectiveList()
    m.goals.add(m.total)
    m.goals.add(m.site[0].flow, sense=pyo.maximize)
    m.goals.deactivate()
    problem = setopt.from_pyomo(m, m.goals, decisions=m.size[:, 1])
    assert problem.variables == [own.name for own in m.size.values()] and problem.is_continuous
    assert problem.relaxation.variables[2:] == ["rate", "site[0].flow"]
    assert problem.objectives == ["goals[1]", "goals[2]"]
    assert problem.relaxation.row_names == ["off[1]", "site[0].limit"]
    result = setopt.solve(problem)
    assert result.image.vertices == pytest.approx(np.array([[1, 2], [5, 4]]))
    result.load_into(m, 1)
    assert pyo.value(m.total) == pytest.approx(5) and m.unused.value is None
    same = setopt.from_pyomo(m, ["total", (m.site[0].flow, pyo.maximize)], decisions="size")
    assert same.decisions == problem.decisions and setopt.solve(same).image == result.image
    assert setopt.from_pyomo(m, {"goals[2]": "min", "sum": m.size[:, 1], "all": "size[*]"}).P.tolist() == [
        [0, 0, 0, 1], [1, 1, 0, 0], [1, 1, 0, 0]]
    assert setopt.from_pyomo(m.site[0], [m.size]).row_names == ["site[0].limit"]


@pytest.mark.parametrize("make, cause", [
    (lambda pyo, gdp, m: pyo.Constraint(expr=m.x[0] * m.x[1] <= 1), "constraint 'odd': it is not linear"),
    (lambda pyo, gdp, m: pyo.Constraint(expr=abs(m.x[0]) <= 1), "constraint 'odd': it is not linear"),
    (lambda pyo, gdp, m: pyo.Constraint(expr=math.nan * m.x[0] <= 1), "constraint 'odd' holds nan"),
    (lambda pyo, gdp, m: pyo.Constraint(expr=m.x[0] <= m.other.y), "constraint 'odd': 'y' is no .*variable of this"),
    (lambda pyo, gdp, m: pyo.Objective(expr=pyo.exp(m.x[0])), "objective 'odd': it is not linear"),
    (lambda pyo, gdp, m: pyo.SOSConstraint(var=m.x, sos=1), "SOSConstraint 'odd'"),
    (lambda pyo, gdp, m: pyo.LogicalConstraint(expr=m.truth), "LogicalConstraint 'odd'"),
    (lambda pyo, gdp, m: gdp.Disjunction(expr=[[m.x[0] <= 0], [m.x[1] <= 0]]), "Disjunct.* 'odd"),
    (lambda pyo, gdp, m: pyo.Var(domain=pyo.RangeSet(0, 8, 2)), "variable 'odd' has a domain")])
def test_what_pyomo_has_beyond_linear_models_is_refused(tool, make, cause):
    pyo = tool("pyomo.environ")
    m, other = pyo.ConcreteModel(), pyo.ConcreteModel()
    m.x, m.truth, other.y = pyo.Var([0, 1], bounds=(0, 1)), pyo.BooleanVar(), pyo.Var()
    m.other = SimpleNamespace(y=other.y, model=other)
    m.cost = pyo.Objective(expr=m.x[0])
    m.odd = make(pyo, tool("pyomo.gdp"), m)
    with pytest.raises(setopt.InputError, match=cause):
        setopt.from_pyomo(m)


@pytest.mark.parametrize("seed", range(4))
def test_a_nested_expression_of_pyomo_has_its_value(tool, seed):
    pyo, dice = tool("pyomo.environ"), np.random.default_rng(seed)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), initialize=lambda _, k: dice.uniform(1, 2))
    m.x[3].fix()
    m.p, m.named = pyo.Param(initialize=1.5, mutable=True), pyo.Expression(expr=2 * m.x[0] + 1)
    steps = [lambda a, b: a + b, lambda a, b: a - b, lambda a, b: -a, lambda a, b: m.p * a + 2, lambda a, b: a / m.p,
             lambda a, b: a * m.x[3] - m.p**2, lambda a, b: m.x[3] * a + np.float32(3) * b]
    pool = [*m.x.values(), m.named, m.p]
    for step in dice.choice(steps, 30):
        pool.append(step(*(pool[k] for k in dice.integers(len(pool), size=2))))
    m.rows = pyo.Constraint(range(len(pool)), rule=lambda _, k: pool[k] + sum(m.x.values()) <= 0)
    problem = setopt.from_pyomo(m, [m.x[0]])
    slack = problem.rows[:, 1] - np.asarray(problem.B) @ [own.value for own in m.x.values()]
    assert slack == pytest.approx([row.uslack() for row in m.rows.values()])


def test_a_transformed_disjunction_of_pyomo(tool):
    pyo, gdp = tool("pyomo.environ"), tool("pyomo.gdp")
    m = pyo.ConcreteModel()
    m.x = pyo.Var([0, 1], bounds=(0, 4))
    m.either = gdp.Disjunction(expr=[[m.x[0] <= 1], [m.x[1] <= 2]])
    pyo.TransformationFactory("gdp.bigm").apply_to(m)
    result = setopt.solve(setopt.from_pyomo(m, [(own, "max") for own in m.x.values()]))
    assert [piece.vertices.tolist() for piece in result.front] == [[[1, 4]], [[4, 2]]]


def test_pulp_s_containers_and_refusals(tool):
    pulp = tool("pulp")
    model = pulp.LpProblem("test")
    opened = model.add_variable_dicts("open", (["a", "b"], [1]), cat="Binary")
    model += opened["a"][1] + opened["b"][1] >= 1
    model += 2 * opened["a"][1] + opened["b"][1] + 4, "cost"
    problem = setopt.from_pulp(model, ["cost", (opened["a"][1], pulp.LpMaximize)], decisions=opened)
    assert problem.variables == ["open_a_1", "open_b_1"] and problem.relaxation.row_names == ["_C1"]
    assert [piece.vertices.tolist() for piece in setopt.solve(problem).front] == [[[5, 0]], [[6, 1]]]
    with pytest.raises(setopt.InputError, match="two variables are called 'open_a_1'"):
        setopt.from_pulp(model, [pulp.LpProblem().add_variable("open_a_1")])
    model.sos1["one"] = {opened["a"][1]: 1, opened["b"][1]: 2}
    with pytest.raises(setopt.InputError, match="special ordered set 'one'"):
        setopt.from_pulp(model)


@pytest.mark.parametrize("freeze", [False, True])
def test_linopy_s_coordinates_masks_and_kinds(tool, freeze):
    model = tool("linopy").Model(freeze_constraints=freeze)
    sites, hours = pd.Index(["a", "b"], name="site"), pd.Index([0, 1], name="hour")
    size = model.add_variables(2, 5, coords=[sites], name="size", semi_continuous=True)
    run = model.add_variables(0, coords=[hours, sites], name="run",
                              mask=pd.DataFrame([[True, True], [False, True]], hours, sites))
    model.add_constraints(size - run >= 0, name="limit", mask=run.labels >= 0)
    model.add_constraints(run.sum("site") <= pd.Series([math.inf, 1], hours), name="grid")
    model.add_objective(size.sum())
    objectives = {"size": model.objective, "output": (run + 1, "max")}
    problem = setopt.from_linopy(model, objectives, decisions=[size.sel(site="b"), size.at["a"]])
    assert problem.variables == ["size[b]", "size[a]"] and list(problem.relaxation.integrality[:3]) == [2, 2, 0]
    assert problem.relaxation.variables[2:] == ["run[0,a]", "run[0,b]", "run[1,b]"]
    assert problem.relaxation.row_names == ["limit[a,0]", "limit[b,0]", "limit[b,1]", "grid[0]", "grid[1]"]
    assert setopt.from_linopy(model, objectives, relax=True).columns[0].tolist() == [0, 5]
    assert setopt.from_linopy(model, decisions=model.variables.semi_continuous).variables == ["size[a]", "size[b]"]
    result = setopt.solve(problem)
    constant = float((run + 1).sum().const)
    assert result.image.vertices - [0, constant] == pytest.approx(np.array([[0, 0], [2, 3], [10, 11]]))
    result.load_into(model, -1)
    assert run.solution.values == pytest.approx(np.array([[5, 5], [math.nan, 1]]), nan_ok=True)
    assert model.objective.value == pytest.approx(10)


def test_what_linopy_has_beyond_linear_models_is_refused(tool):
    linopy = tool("linopy")
    model = linopy.Model()
    x, on = model.add_variables(0, 1, coords=[pd.RangeIndex(2, name="k")], name="x"), model.add_variables(binary=True)
    with pytest.raises(setopt.InputError, match="objective 'odd' is not linear"):
        setopt.from_linopy(model, {"odd": x * x})
    with pytest.raises(setopt.InputError, match="objective 'odd' belongs to another model"):
        setopt.from_linopy(model, {"odd": 2 * linopy.Model().add_variables()})
    model.add_indicator_constraints(on, 1, x.sum() <= 1, name="odd")
    with pytest.raises(setopt.InputError, match="indicator constraint 'odd'"):
        setopt.from_linopy(model, [x])
    model.add_sos_constraints(x, 1, "k")
    with pytest.raises(setopt.InputError, match="special ordered set on 'x'"):
        setopt.from_linopy(model, [x])


def test_no_tool_is_imported_before_it_is_needed():
    code = "import setopt, sys; print({'pyomo', 'pulp', 'linopy', 'cobra', 'pandas', 'scipy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "set()\n"


@pytest.mark.parametrize("section, module", [("Pyomo", "pyomo"), ("PuLP", "pulp"), ("linopy", "linopy"),
                                             ("PyPSA", "pypsa"), ("cobrapy", "cobra")])
def test_the_recipes_of_the_manual(tool, section, module):
    tool(module)
    text = (ROOT / "docs/bridges.md").read_text().partition(f"\n## {section}\n")[2].partition("\n## ")[0]
    code = "\n".join(re.findall(r"^```python\n(.*?)^```$", text, re.MULTILINE | re.DOTALL))
    assert f"import {module}" in code and "assert" in code
    exec(code, {})
