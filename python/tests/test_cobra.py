"""Beside cobrapy, which uses GLPK in the same process."""
import math
from fractions import Fraction
from importlib.resources import files
from types import SimpleNamespace

import cobra
import numpy as np
import optlang.interface
import pytest
import setopt
from cobra.flux_analysis import pfba, production_envelope


def load(name):
    return cobra.io.read_sbml_model(str(files("cobra") / "data" / f"{name}.xml.gz"))


@pytest.mark.parametrize("name, growth",
                         [("textbook", "Biomass_Ecoli_core"), ("iJO1366", "BIOMASS_Ec_iJO1366_core_53p95M")])
def test_the_envelope_is_that_of_cobrapy(name, growth):
    model = load(name)
    model.solver = "glpk"
    before = model.slim_optimize()
    envelope = setopt.project(setopt.from_cobra(model, ["EX_ac_e", model.reactions.get_by_id(growth)]))
    assert model.slim_optimize() == pytest.approx(before)
    assert envelope.vertices[:, 1].max() == pytest.approx(before)
    grid = production_envelope(model, ["EX_ac_e"], objective=growth, points=8).dropna(subset=["flux_maximum"])
    assert len(grid) >= 7
    for acetate, lowest, highest in grid[["EX_ac_e", "flux_minimum", "flux_maximum"]].to_numpy():
        line = envelope & setopt.Polyhedron.from_inequalities([[1, 0], [-1, 0]], [acetate - 1e-7, -acetate - 1e-7])
        assert [-line.support([0, -1]), line.support([0, 1])] == pytest.approx([lowest, highest], abs=1e-5)


def test_added_constraints_count():
    model = load("textbook")
    uptake = model.reactions.EX_o2_e
    model.add_cons_vars(model.problem.Constraint(uptake.flux_expression, lb=-5, name="little_air"))
    result = setopt.solve(setopt.from_cobra(model, {"Biomass_Ecoli_core": "max", "EX_ac_e": "min"}))
    assert result.to_frame().iloc[:, 0].max() == pytest.approx(model.slim_optimize())
    with pytest.raises(ValueError, match="EX_ac_e"):
        setopt.from_cobra(model, ["EX_ac"])
    model.add_cons_vars(model.problem.Constraint(uptake.reverse_variable, ub=3, name="one_way"))
    problem = setopt.from_cobra(model, ["Biomass_Ecoli_core", "EX_ac_e"])
    assert problem.variables[len(model.reactions):] == ["reverse(EX_o2_e)"]
    assert setopt.solve(problem).image.vertices[:, 0].max() == pytest.approx(model.slim_optimize())


def test_a_frame_has_each_flux_once():
    model = load("textbook")
    frame = setopt.solve(setopt.from_cobra(model, ["Biomass_Ecoli_core", "EX_ac_e"])).to_frame()
    assert sorted(frame.columns) == sorted(reaction.id for reaction in model.reactions)
    assert frame["Biomass_Ecoli_core"].max() == pytest.approx(model.slim_optimize())
    with pytest.raises(setopt.InputError, match="Biomass_Ecoli_core"):
        setopt.from_cobra(model, ["biomass"])


def test_each_form_of_a_sum_of_fluxes():
    model = load("textbook")
    acetate, formate = model.reactions.EX_ac_e, model.reactions.EX_for_e
    expected = np.zeros(len(model.reactions))
    expected[[model.reactions.index(acetate), model.reactions.index(formate)]] = 2, 1
    for form in ("2 EX_ac_e + EX_for*", {acetate: 2, "EX_for_e": 1}, [acetate, acetate, formate],
                 2 * (acetate.flux_expression + formate.flux_expression / 2)):
        problem = setopt.from_cobra(model, {"acids": form})
        assert problem.P.tolist() == [expected.tolist()] and problem.sense == "max" and problem.objectives == ["acids"]
    problem = setopt.from_cobra(model, [model.objective, (acetate, "min")], decisions=[formate, "EX_o2*"])
    assert problem.objectives == ["Biomass_Ecoli_core", "EX_ac_e"] and problem.variables == ["EX_for_e", "EX_o2_e"]
    with pytest.raises(setopt.InputError, match="'odd', which is not linear"):
        setopt.from_cobra(model, {"odd": acetate.flux_expression * formate.flux_expression})


@pytest.mark.parametrize("exact", [False, True])
def test_total_flux_is_that_of_pfba(exact):
    model = load("textbook")
    result = setopt.solve(setopt.from_cobra(model, ["Biomass_Ecoli_core", setopt.TotalFlux()], exact=exact))
    frame = result.to_frame().astype(float)
    assert frame.total_flux.iloc[-1] == pytest.approx(pfba(model).objective_value)
    assert frame[[own.id for own in model.reactions]].abs().sum(axis=1).values == pytest.approx(frame.total_flux.values)
    with pytest.raises(setopt.InputError, match="can only be minimized"):
        setopt.from_cobra(model, [(setopt.TotalFlux(), "max")])


def test_a_weighted_total_flux_is_a_budget_in_a_projection():
    model = two_reactions()
    model.reactions.source.upper_bound = 4
    cost = setopt.TotalFlux({"source": 2, "sink": 1})
    shape = setopt.project(setopt.from_cobra(model, {"sink": "max", "cost": cost}))
    assert shape.vertices.tolist() == [[-10, 30], [0, 0], [4, 12]] and shape.directions.tolist() == [[0, 1]]


@pytest.mark.parametrize("solver", ["glpk", "scipy"])
def test_an_enzyme_pool_and_added_variables(solver):
    model = load("textbook")
    dice = np.random.default_rng(1)
    pool, boost = model.problem.Variable("pool", lb=0, ub=90), model.problem.Variable("boost", lb=-1, ub=1)
    used = sum(dice.uniform(0.01, 0.2) * (own.forward_variable + own.reverse_variable) for own in model.reactions)
    model.add_cons_vars([pool, boost, model.problem.Constraint(used - pool - 2 * boost + 1, ub=0, name="enzymes")])
    twin = model.copy()
    twin.solver = solver
    result = setopt.solve(setopt.from_cobra(twin, [twin.objective, (pool, "min")]))
    assert len(result.image.vertices) > 2 and result.problem.objectives == ["Biomass_Ecoli_core", "pool"]
    for growth, size in result.image.vertices:
        pool.ub = size + 1e-9
        assert model.slim_optimize() == pytest.approx(growth, abs=1e-6)


def test_an_added_binary_variable_switches_a_reaction():
    model = two_reactions()
    on = model.problem.Variable("on", type="binary")
    model.add_cons_vars([on, model.problem.Constraint(model.reactions.source.forward_variable - 7 * on, ub=0)])
    result = setopt.solve(setopt.from_cobra(model, ["sink", (on, "min")], decisions=on))
    assert [piece.vertices.tolist() for piece in result.front] == [[[0, 0]], [[7, 1]]]
    assert result.point(1)["source"] == pytest.approx(7)


def two_reactions():
    """What `source` makes, `sink` takes."""
    model, stuff = cobra.Model(), cobra.Metabolite("stuff")
    model.add_reactions([cobra.Reaction("source", lower_bound=-10, upper_bound=10),
                         cobra.Reaction("sink", lower_bound=-math.inf, upper_bound=math.inf)])
    model.reactions.source.add_metabolites({stuff: 1})
    model.reactions.sink.add_metabolites({stuff: -1})
    model.objective = "sink"
    return model


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("forward, reverse, expected", [
    ((0, 3), (0, 10), (-10, 3)), ((0, 10), (0, 2), (-2, 10)), ((4, 10), (0, 1), (3, 10)), ((0, 20), (5, 6), (-6, 15)),
    ((0.3, 0.3), (0.1, 0.2), (Fraction(1, 10), Fraction(1, 5)))])
def test_bounds_on_the_forward_and_reverse_variables_count(forward, reverse, expected, exact):
    model = two_reactions()
    model.reactions.source.forward_variable.set_bounds(*forward)
    model.reactions.source.reverse_variable.set_bounds(*reverse)
    ends = tuple(setopt.project(setopt.from_cobra(model, ["sink"], exact=exact)).vertices.flat)
    assert ends == (expected if exact else pytest.approx(expected))
    assert ends == pytest.approx([model.optimize(sense).objective_value for sense in ("minimize", "maximize")])


def test_a_copy_keeps_its_fluxes_unbounded():
    assert setopt.from_cobra(two_reactions().copy(), ["sink"]).columns.tolist() == [[-10, 10], [-math.inf, math.inf]]


def test_what_is_not_continuous_or_linear_is_refused():
    model = two_reactions()
    model.reactions.source.forward_variable.type = "integer"
    with pytest.raises(setopt.InputError, match="integer variable 'source'"):
        setopt.from_cobra(model, ["sink"])
    # GLPK takes no such constraints, but other solvers do.
    model, flux = two_reactions(), optlang.interface.Variable("source")
    switch = optlang.interface.Variable("switch", type="binary")
    for constraint in (optlang.interface.Constraint(flux**2, ub=1, name="odd"),
                       optlang.interface.Constraint(flux, ub=1, name="odd", indicator_variable=switch)):
        with pytest.raises(setopt.InputError, match="'odd', which is not linear"):
            setopt.from_cobra(SimpleNamespace(reactions=model.reactions, constraints=[constraint]), ["sink"])
