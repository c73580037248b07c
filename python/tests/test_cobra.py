"""Beside cobrapy, which uses GLPK in the same process."""
import math
from fractions import Fraction
from importlib.resources import files
from types import SimpleNamespace

import cobra
import optlang.interface
import pytest
import setopt
from cobra.flux_analysis import production_envelope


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


def test_added_constraints_count_or_are_refused():
    model = load("textbook")
    uptake = model.reactions.EX_o2_e
    model.add_cons_vars(model.problem.Constraint(uptake.flux_expression, lb=-5, name="little_air"))
    result = setopt.solve(setopt.from_cobra(model, {"Biomass_Ecoli_core": "max", "EX_ac_e": "min"}))
    assert result.to_frame().iloc[:, 0].max() == pytest.approx(model.slim_optimize())
    with pytest.raises(ValueError, match="EX_ac_e"):
        setopt.from_cobra(model, ["EX_ac"])
    model.add_cons_vars(model.problem.Constraint(uptake.reverse_variable, ub=3, name="one_way"))
    with pytest.raises(ValueError, match="one_way"):
        setopt.from_cobra(model, ["EX_ac_e"])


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
